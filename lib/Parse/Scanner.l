/* Creol's tokens. Each rule returns, so that Lexer can keep the position. */

%top{
#include "Grammar.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/MemAlloc.h"
}

%option reentrant noyywrap nounput noinput nodefault batch never-interactive
%option prefix="creolSource" 8bit noyyalloc

%{
using creol::parse::Grammar;
using creol::parse::Lexer;
using Kind = Grammar::token;

static int keywordOrName(llvm::StringRef Word) {
  static const llvm::StringMap<int> Keywords = [] {
    llvm::StringMap<int> All;
    for (int Keyword = Kind::AND_WORD; Keyword <= Kind::WITH; ++Keyword)
      All[Grammar::symbol_type(Keyword, creol::parse::Span()).name()] = Keyword;
    return All;
  }();
  int Keyword = Keywords.lookup(Word);
  return Keyword ? Keyword : Kind::NAME;
}
%}

DIGITS   [0-9]+
EXPONENT [eE][-+]?{DIGITS}

%%

[ \t\n\r\f\v]+                   return Kind::SPACE;
("//"|"--").*                    return Kind::COMMENT;
"/*"([^*]|\*+[^*/])*\*+"/"       return Kind::COMMENT;
"/*"([^*]|\*+[^*/])*\**          return Kind::STRAY;

exists|forall|some    return Kind::QUANTIFIER;
history|nil|now|null  return Kind::DATA;
method                return Kind::OP;
not|"¬"|"∼"|"˜"     return '~';
"_"                 return '_';
[A-Za-z_][A-Za-z0-9_']*  return keywordOrName({yytext, size_t(yyleng)});
{DIGITS}("."{DIGITS})?[num]?s  return Kind::TIME;
{DIGITS}                 return Kind::INT;
{DIGITS}("."[0-9]*{EXPONENT}?|{EXPONENT})  return Kind::DATA;
\"([^"\\\n]|\\.)*\"      return Kind::STRING;
\"([^"\\\n]|\\.)*        return Kind::STRAY;

":="|"≔"            return Kind::ASSIGN;
"=="                return Kind::EQUALS;
"/="|"!="|"≠"       return Kind::NE;
"<="|"≤"            return Kind::LE;
">="|"≥"            return Kind::GE;
"/\\"|"&&"|"∧"      return Kind::AND;
"\\/"|"||"|"∨"      return Kind::OR;
"<=>"|"⇔"           return Kind::IFF;
"=>"|"⇒"            return Kind::IMPLIES;
"[]"|"□"            return Kind::BOX;
"−"                 return '-';
"×"|"∗"             return '*';
"**"                return Kind::POWER;
"|||"               return Kind::MERGE;
":>"                return Kind::ABOVE;
"<:"                return Kind::BELOW;
"|-"|"|-|"          return Kind::APPEND;
"-|"                return Kind::PREPEND;
"|->"               return Kind::MAPS_TO;
"{|"                return Kind::OPEN_MAP;
"|}"                return Kind::CLOSE_MAP;
[-+*/%^~=<>(){}\[\],.:;!?@#|`\\]  return yytext[0];

[\xc0-\xff][\x80-\xbf]*|.  return Kind::STRAY;

%%

Lexer::Lexer(llvm::StringRef Text, SourceLoc Start) : Rest(Text), Loc(Start) {
  yylex_init(&Scanner);
  yy_scan_bytes(Text.data(), Text.size(), Scanner);
}

Lexer::~Lexer() { yylex_destroy(Scanner); }

creol::parse::Token Lexer::scan() {
  int Found = yylex(Scanner);
  return {Found, Rest.take_front(Found ? yyget_leng(Scanner) : 0), {Loc, Count}};
}

/// Running out of memory is then the same here as anywhere.
void *yyalloc(yy_size_t Size, yyscan_t) { return llvm::safe_malloc(Size); }
