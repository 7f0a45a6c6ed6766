// Gives the scanner's tokens their places, and explains stray characters.

#include "Lexer.h"

#include "Grammar.h"
#include "Support/Budget.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace creol;
using namespace creol::parse;
using namespace llvm;
using Kind = Grammar::token;

SourceLoc parse::advanced(SourceLoc Loc, StringRef Text) {
  size_t LastBreak = Text.rfind('\n');
  Loc.Line += Text.count('\n');
  Loc.Column = LastBreak == StringRef::npos ? Loc.Column + Text.size()
                                            : Text.size() - LastBreak;
  return Loc;
}

static UTF32 firstCharacter(StringRef Text) {
  const UTF8 *Start = Text.bytes_begin();
  UTF32 Code = 0;
  convertUTF8Sequence(&Start, Text.bytes_end(), &Code, lenientConversion);
  return Code;
}

size_t parse::spaceLength(StringRef Text) {
  if (Text.empty() || isASCII(Text.front()))
    return !Text.empty() && isSpace(Text.front());
  UTF32 Code = firstCharacter(Text);
  bool IsSpace = Code == 0xa0 || (Code >= 0x2000 && Code <= 0x200b) ||
                 Code == 0x202f || Code == 0x3000 || Code == 0xfeff;
  return IsSpace ? getNumBytesForUTF8(Text.front()) : 0;
}

/// The first `==` outside the parentheses of a header starts the body. Any
/// other compares.
int Lexer::classifyEquals(int Found) {
  if (Found == Kind::OP || Found == Kind::FUNCTION) {
    InHeader = true;
    Parentheses = 0;
  }
  if (Found == Kind::INV || Found == Kind::CLASS || Found == Kind::INTERFACE)
    InHeader = false;
  Parentheses += (Found == '(') - (Found == ')');
  if (Found != Kind::EQUALS)
    return Found;
  if (!InHeader || Parentheses > 0)
    return '=';
  InHeader = false;
  return Kind::EQUALS;
}

Token Lexer::next() {
  checkpoint();
  while (true) {
    Token Result = scan();
    int Found = Result.Kind;
    Rest = Rest.drop_front(Result.Text.size());
    Loc = advanced(Loc, Result.Text);
    if (Found == Kind::SPACE ||
        (Found == Kind::STRAY && spaceLength(Result.Text)))
      continue;
    if (Found != Kind::COMMENT)
      Result.Where.Last = ++Count;
    if (Found != Kind::COMMENT && Found != ';' && Found != Kind::THEN &&
        Found != Kind::DO)
      After = Count;
    Result.Kind = classifyEquals(Found);
    return Result;
  }
}

SourceMap::Token::Role parse::roleOf(const Token &T) {
  switch (T.Kind) {
  case Kind::NAME:
    return SourceMap::Token::Name;
  case Kind::OP:
  case Kind::WITH:
    return SourceMap::Token::Member;
  case Kind::CLASS:
  case Kind::INTERFACE:
  case Kind::DATATYPE:
  case Kind::FUNCTION:
    return SourceMap::Token::Declaration;
  default:
    return SourceMap::Token::Other;
  }
}

StringRef parse::firstWord(StringRef Text) {
  Lexer Tokens(Text, {});
  Token First = Tokens.next();
  while (First.Kind == Kind::COMMENT)
    First = Tokens.next();
  return First.Text;
}

bool parse::isName(StringRef Word) {
  return Lexer(Word, {}).next().Kind == Kind::NAME;
}

namespace {
struct Lookalike {
  UTF32 First, Last;
  StringLiteral Name, Replacement;
};
} // namespace

static constexpr Lookalike Lookalikes[] = {
    {'&', '&', "ampersand", "&&"},
    {0x2010, 0x2015, "dash", "-"},
    {0x2018, 0x2019, "curly quote", "'"},
    {0x201c, 0x201e, "curly quote", "\""},
    {0x2044, 0x2044, "fraction slash", "/"},
    {0x2215, 0x2215, "division slash", "/"},
    {0x2216, 0x2216, "set minus", "\\"},
    {0x2208, 0x2208, "element of", "in"},
    {0x2223, 0x2223, "divides", "|"},
    {0x2236, 0x2236, "ratio", ":"},
    {0x2261, 0x2261, "identical to", "=="},
    {0x02c6, 0x02c6, "circumflex", "^"},
    {0x037e, 0x037e, "Greek question mark", ";"},
    {0xfb00, 0xfb00, "ligature", "ff"},
    {0xfb01, 0xfb01, "ligature", "fi"},
    {0xfb02, 0xfb02, "ligature", "fl"},
    {0xfb03, 0xfb03, "ligature", "ffi"},
    {0xfb04, 0xfb04, "ligature", "ffl"},
};

void parse::reportStray(const Token &Stray, Diagnostics &Diags) {
  SourceLoc Loc = Stray.Where.Begin;
  if (startsWith(Stray.Text, "/*"))
    return Diags.error(Loc, "this comment has no closing '*/'");
  if (startsWith(Stray.Text, "\""))
    return Diags.error(Loc, "this string has no closing quote");

  UTF32 Code = firstCharacter(Stray.Text);
  std::string Digits = utohexstr(Code);
  std::string Message =
      "unexpected character " +
      (Code < ' ' || Code == 0x7f ? "" : "'" + Stray.Text.str() + "' ") +
      "(U+" + std::string(4 - std::min<size_t>(4, Digits.size()), '0') + Digits;
  SourceRange Whole = SourceRange::of(Loc, Stray.Text.size());
  for (const Lookalike &Known : Lookalikes)
    if (Known.First <= Code && Code <= Known.Last)
      return Diags.report(Severity::Error, Whole,
                          Message + ", " + Known.Name + "); write '" +
                              Known.Replacement + "'",
                          {Known.Replacement.str(), Whole});
  Diags.error(Loc, Message + (Code < 0x80 ? ")" : "); names are in ASCII"));
}
