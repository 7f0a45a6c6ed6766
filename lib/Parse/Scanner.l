/* Creol's tokens. Each rule returns, so that Lexer can keep the position. */

%top{
#include "Grammar.h"

#include "llvm/Support/MemAlloc.h"
}

%option reentrant noyywrap nounput noinput nodefault batch never-interactive
%option prefix="creolSource" 8bit noyyalloc

%{
using Kind = creol::parse::Grammar::token;
%}

DIGITS   [0-9]+
EXPONENT [eE][-+]?{DIGITS}

%%

[ \t\n\r\f\v]+                   return Kind::SPACE;
("//"|"--").*                    return Kind::COMMENT;
"/*"([^*]|\*+[^*/])*\*+"/"       return Kind::COMMENT;
"/*"([^*]|\*+[^*/])*\**          return Kind::STRAY;

and         return Kind::AND_WORD;
as          return Kind::AS;
assert      return Kind::ASSERT;
await       return Kind::AWAIT;
begin       return Kind::BEGIN_WORD;
caller      return Kind::CALLER;
class       return Kind::CLASS;
contracts   return Kind::CONTRACTS;
datatype    return Kind::DATATYPE;
do          return Kind::DO;
else        return Kind::ELSE;
end         return Kind::END;
ensures     return Kind::ENSURES;
exists|forall|some  return Kind::QUANTIFIER;
external    return Kind::EXTERNAL;
false       return Kind::FALSE;
fi          return Kind::FI;
function    return Kind::FUNCTION;
history|nil|now|null  return Kind::DATA;
if          return Kind::IF;
implements  return Kind::IMPLEMENTS;
in          return Kind::IN;
inherits    return Kind::INHERITS;
interface   return Kind::INTERFACE;
inv         return Kind::INV;
measure     return Kind::MEASURE;
method|op   return Kind::OP;
new         return Kind::NEW;
od          return Kind::OD;
or          return Kind::OR_WORD;
out         return Kind::OUT;
posit       return Kind::POSIT;
pragma      return Kind::PRAGMA;
prove       return Kind::PROVE;
release     return Kind::RELEASE;
requires    return Kind::REQUIRES;
skip        return Kind::SKIP;
then        return Kind::THEN;
this        return Kind::THIS;
true        return Kind::TRUE;
var         return Kind::VAR;
while       return Kind::WHILE;
with        return Kind::WITH;

not|"¬"|"∼"|"˜"     return '~';
"_"                 return '_';
[A-Za-z_][A-Za-z0-9_']*  return Kind::NAME;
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

void *creol::parse::openScanner(llvm::StringRef Text) {
  yyscan_t Scanner;
  yylex_init(&Scanner);
  yy_scan_bytes(Text.data(), Text.size(), Scanner);
  return Scanner;
}

int creol::parse::scanToken(void *Scanner, size_t &Length) {
  int Found = yylex(Scanner);
  Length = Found ? yyget_leng(Scanner) : 0;
  return Found;
}

void creol::parse::closeScanner(void *Scanner) { yylex_destroy(Scanner); }

/// Running out of memory is then the same here as anywhere.
void *yyalloc(yy_size_t Size, yyscan_t) { return llvm::safe_malloc(Size); }
