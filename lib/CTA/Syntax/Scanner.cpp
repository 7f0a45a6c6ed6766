// Turns text into tokens, and words the errors about them.

#include "Scanner.h"

#include "creol/CTA/Limits.h"
#include "creol/CTA/Names.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

using TokenKind = Grammar::token;
using Kind = Grammar::symbol_kind;

StringRef cta::skipTrivia(StringRef Text) {
  while (true) {
    Text = Text.ltrim();
    if (Text.consume_front("//"))
      Text = Text.split('\n').second;
    else if (startsWith(Text, "/*") && Text.drop_front(2).contains("*/"))
      Text = Text.drop_front(2).split("*/").second;
    else
      return Text;
  }
}

StringRef cta::leadingWord(StringRef Text) {
  return Text.take_while(
      [](char C) { return isAlnum(C) || C == '_' || C == '$' || C == '#'; });
}

size_t cta::findOutsideBrackets(StringRef Text, char Closer) {
  size_t Open = 0;
  for (size_t At = 0; At < Text.size(); ++At) {
    StringRef Rest = Text.drop_front(At);
    char C = Rest.front();
    if (C == Closer && !Open)
      return At;
    if (StringRef("([{").contains(C))
      ++Open;
    else if (StringRef(")]}").contains(C) && Open)
      --Open;
    else if (C == '"')
      At = Text.find('"', At + 1);
    else if (startsWith(Rest, "//"))
      At = Text.find('\n', At);
    else if (startsWith(Rest, "/*"))
      At = std::min(Text.find("*/", At + 2), Text.size()) + 1;
    if (At == StringRef::npos)
      break;
  }
  return StringRef::npos;
}

std::optional<int> cta::keywordToken(StringRef Word) {
  static const StringMap<int> Keywords = [] {
    StringMap<int> All;
    for (int T = TokenKind::TOK_ASSERT; T <= TokenKind::TOK_XOR; ++T) {
      StringRef Quoted = Grammar::symbol_name(Scanner::Token(T, {}).kind());
      All[Quoted.trim('\'')] = T;
    }
    return All;
  }();
  auto Found = Keywords.find(Word);
  return Found == Keywords.end() ? std::nullopt : std::optional(Found->second);
}

Scanner::Scanner(StringRef Text, SourceLoc At,
                 ArrayRef<Fragment::Anchor> Anchors, int Start, ParseActions &B)
    : Text(Text), Anchors(Anchors), B(B),
      State(openTokens(*this, Text, B.InFormula)), Start(Start), Here(At),
      MatchLoc(At), AtItem(Start == TokenKind::TOK_START_FILE) {}

Scanner::~Scanner() { closeTokens(State); }

Scanner::Token Scanner::next(size_t OpenSymbols) {
  if (!std::exchange(Started, true))
    return token(Start);
  if (OpenSymbols > limits::OpenSymbols)
    B.tooDeep(MatchLoc);
  if (B.stopped())
    return token(TokenKind::TOK_END);

  Token Next = scanToken(State);
  if (!Comment.empty() && MatchLoc.Line == CommentLine + 1)
    B.addComment(MatchLoc, StringRef(Comment).rtrim());
  Comment.clear();
  PreviousEnd = std::exchange(TokenEnd, Here);
  Recent = {match(), Recent[0], Recent[1]};
  bool EndsItem = match() == ";" || match() == "}" ||
                  Next.kind() == Kind::S_NUMBER ||
                  Next.kind() == Kind::S_FORMULA;
  AtItem = Start == TokenKind::TOK_START_FILE && !OpenBraces && EndsItem;
  return Next;
}

void Scanner::advance(size_t Length) {
  MatchOffset = Offset;
  MatchLoc = Here;
  extend(Length);
}

void Scanner::extend(size_t Length) {
  for (char C : rest().take_front(Length)) {
    ++Offset;
    ++Here.Column;
    if (C == '\n') {
      ++Here.Line;
      Here.Column = 1;
    }
    for (; !Anchors.empty() && Anchors.front().Offset <= Offset;
         Anchors = Anchors.drop_front())
      Here = Anchors.front().Loc;
  }
}

bool Scanner::extendOverWord(StringRef Word) {
  StringRef Next = skipTrivia(rest());
  if (leadingWord(Next) != Word)
    return false;
  extend(rest().size() - Next.size() + Word.size());
  return true;
}

/// Returns the text before Closer.
std::optional<StringRef> Scanner::extendThrough(char Closer) {
  StringRef Rest = rest();
  size_t At = findOutsideBrackets(Rest, Closer);
  if (At == StringRef::npos) {
    B.fatal(MatchLoc, Twine("found no '") + Twine(Closer) +
                          "' to end this; check its brackets");
    return std::nullopt;
  }
  extend(At + 1);
  return Rest.take_front(At);
}

void Scanner::lineComment() {
  if (MatchLoc.Line == TokenEnd.Line)
    return;
  if (MatchLoc.Line != CommentLine + 1)
    Comment.clear();
  StringRef Line = match().drop_front(2);
  Line.consume_front(" ");
  Comment += Line.rtrim();
  Comment += '\n';
  CommentLine = MatchLoc.Line;
}

void Scanner::blockComment() {
  size_t At = rest().find("*/");
  if (At == StringRef::npos)
    B.fatal(MatchLoc, "this comment has no end");
  extend(std::min(At, rest().size()) + 2);
}

bool Scanner::skipBlock() {
  StringRef Next = skipTrivia(rest());
  if (!startsWith(Next, "{"))
    return false;
  extend(rest().size() - Next.size() + 1);
  extendThrough('}');
  return true;
}

/// Ecdar lists the inputs and outputs of a process as `IO P { a?, b! }`.
bool Scanner::skipSignature() {
  StringRef Next = skipTrivia(rest()), Process = leadingWord(Next);
  if (!isIdentifier(Process) ||
      !startsWith(skipTrivia(Next.drop_front(Process.size())), "{"))
    return false;
  B.warning(MatchLoc, "Ecdar's IO declarations are ignored; the system "
                      "is read as a closed network");
  return extendOverWord(Process) && skipBlock();
}

std::optional<Scanner::Token> Scanner::word() {
  StringRef Word = match();
  if (Word == "chan" && AtItem && extendOverWord("priority"))
    return token(TokenKind::TOK_CHAN_PRIORITY);
  if (Word == "hybrid" && extendOverWord("clock"))
    return token(TokenKind::TOK_HYBRID_CLOCK);
  std::optional<int> Keyword = keywordToken(Word);
  if (Keyword && !InQueryHead)
    return token(*Keyword);
  if (!AtItem)
    return Grammar::make_NAME(Word.str(), MatchLoc);

  if (Word == "query") {
    InQueryHead = true;
    return token(TokenKind::TOK_QUERY);
  }
  if ((Word == "gantt" || Word == "progress") && skipBlock())
    return std::nullopt;
  if ((Word == "before_update" || Word == "after_update") && skipBlock()) {
    noteOmitted(B.M, "before_update and after_update blocks", MatchLoc);
    return std::nullopt;
  }
  if (Word == "IO" && skipSignature())
    return std::nullopt;
  if (Word == "import")
    B.fatal(MatchLoc, "imported functions are unsupported");
  if (Word == "dynamic")
    B.fatal(MatchLoc, "dynamic templates are unsupported");
  return Grammar::make_NAME(Word.str(), MatchLoc);
}

Scanner::Token Scanner::number() {
  // The checker sees to it that 2^31 has a minus sign.
  int64_t Value = 0;
  if (match().getAsInteger(10, Value) || Value > -int64_t(INT32_MIN)) {
    B.error(MatchLoc, "this number is too large; the limit is 2147483647");
    Value = 0;
  }
  return Grammar::make_NUMBER(Value, MatchLoc);
}

Scanner::Token Scanner::string() {
  std::string Value;
  for (StringRef Rest = match().drop_front(); !Rest.empty();) {
    if (Rest.front() == '"')
      return Grammar::make_STRING(std::move(Value), MatchLoc);
    if (Rest.consume_front("\\") && Rest.size() > 1 && isHexDigit(Rest[0]) &&
        isHexDigit(Rest[1])) {
      Value += hexFromNibbles(Rest[0], Rest[1]);
      Rest = Rest.drop_front(2);
    } else {
      Value += Rest.front();
      Rest = Rest.drop_front();
    }
  }
  return invalid("this string has no closing quote");
}

/// Formulas are handed over whole, because only some of them can be parsed.
Scanner::Token Scanner::formula(char Closer) {
  InQueryHead = false;
  SourceLoc At = Here;
  return Grammar::make_FORMULA(extendThrough(Closer).value_or("").str(), At);
}

Scanner::Token Scanner::punctuation() {
  char C = match().front();
  if (InQueryHead && (C == ':' || C == '{'))
    return formula(C == ':' ? ';' : '}');
  if (C == ';')
    InQueryHead = false;
  else if (C == '{')
    ++OpenBraces;
  else if (C == '}' && OpenBraces)
    --OpenBraces;
  return token(C);
}

/// What to write for a character that typesetting puts in place of ASCII.
static StringRef asciiFor(StringRef Character) {
  return StringSwitch<StringRef>(Character)
      .Case("∧", "&&")
      .Case("∨", "||")
      .Cases("¬", "∼", "~", "!")
      .Cases("≤", "⩽", "<=")
      .Cases("≥", "⩾", ">=")
      .Case("≠", "!=")
      .Case("→", "->")
      .Cases("⇒", "⟹", "imply")
      .Cases("−", "–", "—", "‐", "-")
      .Cases("×", "∗", "·", "*")
      .Cases("“", "”", "\"")
      .Cases("’", "′", "'")
      .Case("≔", "=")
      .Case("∀", "forall")
      .Case("∃", "exists")
      .Case("□", "[]")
      .Cases("◇", "♦", "◊", "<>")
      .Case("ﬁ", "fi")
      .Case("ﬂ", "fl")
      .Default("");
}

Scanner::Token Scanner::stray() {
  const UTF8 *Bytes = match().bytes_begin();
  UTF32 Code = *Bytes;
  convertUTF8Sequence(&Bytes, match().bytes_end(), &Code, strictConversion);
  std::string Name;
  raw_string_ostream(Name) << "U+"
                           << format_hex_no_prefix(Code, 4, /*Upper=*/true);
  if (Code >= ' ')
    Name = "'" + match().str() + "' (" + Name + ")";
  StringRef Fix = asciiFor(match());
  if (!Fix.empty())
    Name += "; write '" + Fix.str() + "'";
  return invalid("unexpected character " + Name, Fix);
}

Scanner::Token Scanner::invalid(const Twine &Message, StringRef Fix) {
  B.error(MatchLoc, Message, Fix);
  return Grammar::make_YYerror(MatchLoc);
}

Scanner::Token Scanner::end() {
  advance(0);
  if (TokenEnd.Line)
    MatchLoc = TokenEnd;
  return token(TokenKind::TOK_END);
}

/// Words a set of tokens, or gives nothing if there are too many to help.
static std::string describe(ArrayRef<std::string> Expected) {
  auto Has = [&](StringRef Name) { return is_contained(Expected, Name); };
  if (Has("'process'") || Has("'state'"))
    return "a declaration";
  if (Has("'while'"))
    return Has("'bool'") ? "a statement" : "a name";
  if (Has("'forall'"))
    return "an expression";
  if (Has("'bool'"))
    return "a type";
  if (Has("'!'"))
    return "'!' or '?'";
  if (Has("'init'"))
    return "'init'";
  std::vector<StringRef> Names;
  for (StringRef Name : Expected)
    if (!Has("'**'") || Name == "the end of the text" ||
        (Name.size() == 3 && StringRef(";,:)]}").contains(Name[1])))
      Names.push_back(Name);
  if (Names.empty() || Names.size() > 7)
    return "";
  StringRef Last = Names.back();
  Names.pop_back();
  return join(Names, ", ") + (Names.empty() ? "" : " or ") + Last.str();
}

/// What to write now, if the last tokens are in the syntax of UPPAAL 3.
StringRef Scanner::modernSpelling() const {
  if (Recent[2] == "const" && isIdentifier(Recent[1]) && Recent[0] != "=" &&
      !keywordToken(Recent[0]))
    return "a constant with its type, as in 'const int N = 4;'";
  if (Recent[1] == "=" && Recent[1].end() == Recent[0].begin() &&
      (Recent[0] == "<" || Recent[0] == ">"))
    return "'<=' and '>='";
  return "";
}

void Scanner::unexpected(SourceLoc Loc, ArrayRef<std::string> Expected) {
  if (StringRef Modern = modernSpelling(); !Modern.empty() && !B.InFormula)
    return B.oldSyntax(Loc, Modern);
  std::string Found = match().empty()
                          ? "the end of the text"
                          : "'" + match().take_front(40).str() + "'";
  if (keywordToken(match()) && is_contained(Expected, "a name"))
    Found = "the keyword " + Found;
  std::string Wanted = describe(Expected);
  bool EndedLine = PreviousEnd.Line && PreviousEnd.Line < Loc.Line;
  if (Wanted == "'!' or '?'" && (match().empty() || match() == ";"))
    B.error(Loc, "expected '!' or '?', found " + Found +
                     "; synchronisations in the style of CSP are unsupported");
  else if (StringRef(Wanted).contains("';'") && (EndedLine || match() == "}"))
    B.error(PreviousEnd, "expected " + Wanted + " before " + Found, ";");
  else if (Wanted.empty())
    B.error(Loc, "did not expect " + Found);
  else
    B.error(Loc, "expected " + Wanted + ", found " + Found);
}
