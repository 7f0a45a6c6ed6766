// Finds the comments, and the code that is commented out within them.

#include "Grammar.h"
#include "Lexer.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::parse;
using namespace llvm;
using Kind = Grammar::token;

/// Whether a line of a comment reads as Creol, and not as prose.
static bool looksLikeCode(StringRef Line) {
  Lexer Tokens(Line, {});
  Token First = Tokens.next(), Last = First;
  for (Token T = Tokens.next(); T.Kind != Kind::YYEOF; T = Tokens.next()) {
    bool IsCall = T.Kind == '(' && Last.Kind == Kind::NAME &&
                  Last.Text.end() == T.Text.begin();
    if (T.Kind == Kind::ASSIGN || T.Kind == Kind::EQUALS || IsCall)
      return true;
    Last = T;
  }
  static constexpr int Openers[] = {Kind::OP,       Kind::VAR,     Kind::SKIP,
                                    Kind::AWAIT,    Kind::RELEASE, Kind::ASSERT,
                                    Kind::INTERFACE};
  static constexpr int Closers[] = {
      ';', Kind::THEN, Kind::DO, Kind::FI, Kind::OD, Kind::SKIP, Kind::RELEASE};
  bool IsWait = First.Kind == Kind::NAME && Last.Kind == '?' &&
                First.Text.end() == Last.Text.begin();
  return is_contained(Openers, First.Kind) ||
         is_contained(Closers, Last.Kind) || IsWait ||
         (First.Kind == Kind::WITH && Line.contains(" op "));
}

/// The first comment within the text of a comment; empty, at its end, if there
/// is none. The marks of a line comment also occur in prose, so only the first
/// of a line counts, and only after code or nothing.
static StringRef findInnerComment(StringRef Text, bool AtLineStart) {
  // A reference to LLVM 14's own npos defines it twice, unless it is inlined.
  constexpr size_t None = StringRef::npos;
  size_t LineStart = AtLineStart ? 0 : None;
  bool MayClose = true;
  for (size_t At = 0; At != Text.size(); ++At) {
    StringRef Rest = Text.substr(At);
    if (Text[At] == '\n') {
      LineStart = At + 1;
    } else if (Text[At] == '@' && (At == 0 || !isAlnum(Text[At - 1]))) {
      LineStart = None;
    } else if (startsWith(Rest, "*/")) {
      // It closes what was opened on an earlier line.
      return Text.take_front(At + 2);
    } else if (startsWith(Rest, "/*")) {
      if (size_t Close = MayClose ? Rest.find("*/", 2) : StringRef::npos;
          Close != StringRef::npos)
        return Rest.take_front(Close + 2);
      if (At == 0 || !isAlnum(Text[At - 1]) || startsWith(Rest, "/*@"))
        return Rest;
      MayClose = false;
    } else if (LineStart != None && At && Text[At - 1] != ':' &&
               (startsWith(Rest, "//") || startsWith(Rest, "--"))) {
      StringRef Before = Text.slice(std::exchange(LineStart, None), At);
      bool IsDoubled = Before.trim().empty() && startsWith(Rest, "// ");
      if (IsDoubled || looksLikeCode(Before))
        return Rest.split('\n').first;
    }
  }
  return Text.take_back(0);
}

namespace {

/// What a line of a comment says before its first annotation.
class LineHead {
public:
  explicit LineHead(StringRef Line);

  /// Within a method's body, the words that declare also occur in prose.
  bool isDeclaration(bool InBody) const;
  bool isStatement() const { return !IsProse && looksLikeCode(Text); }

  /// It has words that cannot stand so in Creol.
  bool IsProse = false;
  /// The parentheses that it leaves open.
  int Open = 0;

private:
  bool has(size_t At, int Wanted) const {
    return At < Words.size() && Words[At].Kind == Wanted;
  }

  StringRef Text;
  SmallVector<Token> Words;
};

/// Splits comments where code that is commented out begins and ends.
class CommentSplitter {
public:
  void see(const Token &Code);
  void add(const Token &Whole, Anchor After);

  std::vector<Comment> Comments;

private:
  size_t findCode(StringRef Text, bool StartsLine);

  uint64_t LineOfCode = 0;
  bool InBody = false;
  /// After the last token came a declaration that is commented out, or a part
  /// of a statement.
  bool CodeGoesOn = false;
};

} // namespace

LineHead::LineHead(StringRef Line)
    : Text(Line.ltrim(" \t*/-").split('@').first) {
  static constexpr int Operands[] = {Kind::NAME, Kind::INT, Kind::SKIP,
                                     Kind::RELEASE, ')'};
  Lexer Tokens(Text, {});
  for (Token T = Tokens.next(); T.Kind != Kind::YYEOF; T = Tokens.next()) {
    if (T.Kind == Kind::COMMENT || startsWith(T.Text, "/*"))
      continue;
    IsProse |= (T.Kind == Kind::NAME || T.Kind == Kind::INT) &&
               !Words.empty() && is_contained(Operands, Words.back().Kind);
    Open += (T.Kind == '(') - (T.Kind == ')');
    Words.push_back(T);
  }
  IsProse |=
      !Open && !Words.empty() && StringRef(":,.").contains(Words.back().Text);
}

bool LineHead::isDeclaration(bool InBody) const {
  size_t At = has(0, Kind::WITH) && has(1, Kind::NAME) ? 2 : 0;
  if (!has(At + 1, Kind::NAME))
    return false;
  if (Words[At].Text == "op")
    return !InBody || !IsProse;
  if (IsProse)
    return false;
  if (has(At, Kind::VAR))
    return has(At + 2, ':') || has(At + 2, ',');
  if (has(At, Kind::OP))
    return !InBody || Text.contains("==");
  return !InBody && has(At, Kind::INTERFACE);
}

void CommentSplitter::see(const Token &Code) {
  LineOfCode = Code.Where.Begin.Line;
  CodeGoesOn = false;
  InBody = Code.Kind == Kind::EQUALS ||
           (InBody && roleOf(Code) < SourceMap::Token::Member);
}

/// Where the first line that is code starts in a comment's text, or its end.
/// A statement beside other code, or after prose, describes what it follows.
size_t CommentSplitter::findCode(StringRef Text, bool StartsLine) {
  if (CodeGoesOn)
    return 0;
  bool MayBeStatement = StartsLine && InBody;
  for (StringRef Line : split(Text, '\n')) {
    LineHead Head(Line);
    bool Declares = Head.isDeclaration(InBody);
    bool States = MayBeStatement && Head.isStatement();
    CodeGoesOn =
        (Declares && StartsLine && !Head.IsProse) || (States && Head.Open > 0);
    if (Declares || States)
      return Line.begin() - Text.begin();
    MayBeStatement &= Line.trim(" \t\r*").empty();
  }
  return Text.size();
}

void CommentSplitter::add(const Token &Whole, Anchor After) {
  StringRef Text =
      Whole.Text.drop_front(2).drop_back(startsWith(Whole.Text, "/*") ? 2 : 0);
  SourceLoc Loc = advanced(Whole.Where.Begin, Whole.Text.take_front(2));
  const char *Code = Text.begin() + findCode(Text, Loc.Line != LineOfCode);
  auto TakeUpTo = [&](const char *End, bool IsCommentedOut) {
    if (End <= Text.begin())
      return;
    StringRef Part = Text.take_front(End - Text.begin());
    Comments.push_back(
        {Part, Loc, After, IsCommentedOut, Part.begin() >= Code});
    Loc = advanced(Loc, Part);
    Text = Text.drop_front(Part.size());
  };
  for (bool IsFirst = true; !Text.empty(); IsFirst = false) {
    StringRef Inner = findInnerComment(Text, IsFirst);
    TakeUpTo(std::min(Code, Inner.begin()), false);
    TakeUpTo(Inner.begin(), false);
    TakeUpTo(Inner.end(), true);
  }
}

std::vector<Comment> parse::findComments(StringRef Text, SourceLoc Start) {
  CommentSplitter Splitter;
  Lexer Tokens(Text, Start);
  for (Token T = Tokens.next(); T.Kind != Kind::YYEOF; T = Tokens.next())
    if (T.Kind == Kind::COMMENT)
      Splitter.add(T, Tokens.anchor());
    else
      Splitter.see(T);
  return std::move(Splitter.Comments);
}
