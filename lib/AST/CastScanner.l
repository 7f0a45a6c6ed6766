/* The tokens of `.cast`. Most keywords count only at the start of a line, so
   that they remain names elsewhere. */

%top{
#include "CastGrammar.h"
#include "creol/AST/Limits.h"

#include "llvm/ADT/StringMap.h"
}

%option reentrant noyywrap nounput noinput nodefault batch never-interactive
%option prefix="creolCast" 8bit

%{
using namespace creol::ast;
using Token = CastParser::token;
using Symbol = CastParser::symbol_type;

#define YY_DECL static Symbol scan(CastReader &Reader, yyscan_t yyscanner)
#define YY_USER_ACTION Reader.advance(TEXT);
#define TEXT llvm::StringRef(yytext, yyleng)

static Symbol keywordOrName(llvm::StringRef Word) {
  static const llvm::StringMap<int> Keywords = [] {
    llvm::StringMap<int> All;
    for (int Keyword = Token::IF; Keyword <= Token::WHILE; ++Keyword)
      All[Symbol(Keyword).name()] = Keyword;
    return All;
  }();
  int Keyword = Keywords.lookup(Word);
  return Keyword ? Symbol(Keyword) : CastParser::make_NAME(Word.str());
}
%}

%s START
NAME     [A-Za-z_][A-Za-z0-9_'@]*
RESERVED if|then|else|end|this|true|false
POSITION [0-9]+:[0-9]+

%%

%{
  BEGIN(Reader.AtLineStart ? START : INITIAL);
%}

[ \t]+|\xc2\xa0|"//".*    {}
<START>\n        {}
\n               return Token::EOL;

<START>{
{RESERVED}/" :="    return Token::YYUNDEF;
{RESERVED}/[:,?<!]  return Token::YYUNDEF;
{NAME}/" :="     return CastParser::make_NAME(yytext);
{NAME}/[:,?<!]   return CastParser::make_NAME(yytext);
}

true|false       return CastParser::make_BOOL(yytext[0] == 't');
{RESERVED}       return keywordOrName(TEXT);
<START>{NAME}|assume-enabled|await-call|do-while  return keywordOrName(TEXT);
{NAME}           return CastParser::make_NAME(yytext);
-?[0-9]+         return CastParser::make_INT(Reader.number(TEXT));
"@"{POSITION}    return CastParser::make_AT(Reader.position(TEXT.substr(1)));
"<"{POSITION}">" return CastParser::make_PLACE(Reader.position(TEXT.trim("<>")));
\"([^"\\\n]|\\["\\]|\\[0-9A-F]{2})*\" {
  return CastParser::make_STRING(Reader.unquote(TEXT));
}

":="             return Token::ASSIGN;
"->"             return Token::ARROW;
".."             return Token::DOTS;
"..inf"          return Token::OPEN_END;
"/\\"|"∧"        return Token::AND;
"\\/"|"∨"        return Token::OR;
"/="             return Token::NE;
"<="             return Token::LE;
">="             return Token::GE;
"<=>"            return Token::IFF;
"=>"             return Token::IMPLIES;
"**"             return Token::POWER;
[-+*/%^~=<>(){}\[\],.:!?]  return yytext[0];
"¬"|"∼"          return '~';
[\xc2-\xf4][\x80-\xbf]+ {
  Reader.error("unexpected character '" + TEXT + "'; outside strings and "
               "comments, .cast is in ASCII");
  return Token::YYerror;
}
.                return Token::YYUNDEF;
<<EOF>>          return Reader.AtLineStart ? Token::YYEOF : Token::EOL;

%%

Symbol creol::ast::nextCastToken(CastReader &Reader, size_t StackSize) {
  if (StackSize > limits::ParserStack) {
    Reader.error("this is nested more than " + llvm::Twine(limits::Nesting) +
                 " deep");
    return Token::YYerror;
  }
  if (Reader.P.Stmts.size() > limits::Statements ||
      Reader.P.Exprs.size() > limits::Expressions) {
    Reader.error("the program is too large: the limits are " +
                 llvm::Twine(limits::Statements) + " statements and " +
                 llvm::Twine(limits::Expressions) + " expressions");
    return Token::YYerror;
  }
  Symbol Next = scan(Reader, Reader.Scanner);
  Reader.AtLineStart = Next.kind() == CastParser::symbol_kind::S_EOL;
  return Next;
}

void creol::ast::parseCastText(llvm::StringRef Text, CastReader &Reader) {
  yylex_init(&Reader.Scanner);
  yy_scan_bytes(Text.data(), Text.size(), Reader.Scanner);
  CastParser(Reader).parse();
  yylex_destroy(Reader.Scanner);
}
