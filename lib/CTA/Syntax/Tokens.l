/* The tokens of timed automata. Scanner holds the state and does the work. */

%top{
#include "Syntax/Scanner.h"

#include "llvm/Support/MemAlloc.h"
}

%option reentrant prefix="cta_" extra-type="creol::cta::Scanner *" noyyalloc
%option 8bit batch never-interactive nodefault noinput nounput noyywrap nounistd

%{
using namespace creol::cta;
using TokenKind = Grammar::token;

#define YY_DECL Grammar::symbol_type creol::cta::scanToken(void *yyscanner)
#define YY_USER_ACTION yyextra->advance(yyleng);
#define S (*yyextra)

// Extends the match over what Scanner has read beyond it.
#define RESUME yyless(S.length())
%}

/* Besides ASCII: no-break, typographic and zero-width spaces. */
blank  [ \t\r\f\v\n]|\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xef\xbb\xbf
name   [A-Za-z_][A-Za-z0-9_$#]*
digits [0-9]+

/* Outside a formula, `n-->0` compares. */
%s FORMULA

%%

({blank}|\\[ \t]*\n)+ {}
"//"[^\n]*    { S.lineComment(); }
"/*"          { S.blockComment(); RESUME; }

{name}        { std::optional<Grammar::symbol_type> Word = S.word();
                RESUME;
                if (Word)
                  return std::move(*Word); }
{digits}      { return S.number(); }
{digits}("."{digits})?([eE][+-]?{digits})? { return Grammar::make_REAL(yytext, S.loc()); }
\"([^"\\\n]|\\.)*\"? { return S.string(); }

<FORMULA>"-->" { return S.token(TokenKind::TOK_LEADS_TO); }
"->"          { return S.token(TokenKind::TOK_ARROW); }
"-u->"        { return S.token(TokenKind::TOK_GAME_ARROW); }
"[["          { return S.token(TokenKind::TOK_ATTRIBUTES); }
"'"           { return S.token(TokenKind::TOK_PRIME); }
"&&"          { return S.token(TokenKind::TOK_AND); }
"||"          { return S.token(TokenKind::TOK_OR); }
"=="          { return S.token(TokenKind::TOK_EQ); }
"!="          { return S.token(TokenKind::TOK_NE); }
"<="          { return S.token(TokenKind::TOK_LE); }
">="          { return S.token(TokenKind::TOK_GE); }
"<?"          { return S.token(TokenKind::TOK_MIN); }
">?"          { return S.token(TokenKind::TOK_MAX); }
"<<"          { return S.token(TokenKind::TOK_SHL); }
">>"          { return S.token(TokenKind::TOK_SHR); }
"**"          { return S.token(TokenKind::TOK_POWER); }
"++"          { return S.token(TokenKind::TOK_INCREMENT); }
"--"          { return S.token(TokenKind::TOK_DECREMENT); }
":="          { return S.token('='); }
"+="          { return Grammar::make_COMPOUND(Operator::Add, S.loc()); }
"-="          { return Grammar::make_COMPOUND(Operator::Subtract, S.loc()); }
"*="          { return Grammar::make_COMPOUND(Operator::Multiply, S.loc()); }
"/="          { return Grammar::make_COMPOUND(Operator::Divide, S.loc()); }
"%="          { return Grammar::make_COMPOUND(Operator::Remainder, S.loc()); }
"&="          { return Grammar::make_COMPOUND(Operator::BitAnd, S.loc()); }
"|="          { return Grammar::make_COMPOUND(Operator::BitOr, S.loc()); }
"^="          { return Grammar::make_COMPOUND(Operator::BitXor, S.loc()); }
"<<="         { return Grammar::make_COMPOUND(Operator::ShiftLeft, S.loc()); }
">>="         { return Grammar::make_COMPOUND(Operator::ShiftRight, S.loc()); }
[-+*/%&|^<>=!?:;,.()\[\]{}] { Grammar::symbol_type Mark = S.punctuation();
                              RESUME;
                              return Mark; }

[\xc0-\xff][\x80-\xbf]*|. { return S.stray(); }
<<EOF>>       { return S.end(); }

%%

void *creol::cta::openTokens(Scanner &Owner, llvm::StringRef Text,
                             bool InFormula) {
  yyscan_t State = nullptr;
  cta_lex_init_extra(&Owner, &State);
  cta__scan_bytes(Text.data(), Text.size(), State);
  auto *yyg = static_cast<yyguts_t *>(State);
  BEGIN(InFormula ? FORMULA : INITIAL);
  return State;
}

void creol::cta::closeTokens(void *State) { cta_lex_destroy(State); }

/// Running out of memory is then the same here as anywhere.
void *yyalloc(yy_size_t Size, yyscan_t) { return llvm::safe_malloc(Size); }
