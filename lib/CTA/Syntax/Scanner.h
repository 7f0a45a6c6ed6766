// Turns text into tokens: positions, comments, and the words that are keywords
// only in some places. Tokens.l has the patterns.

#ifndef CREOL_LIB_CTA_SYNTAX_SCANNER_H
#define CREOL_LIB_CTA_SYNTAX_SCANNER_H

#include "Grammar.h"

#include <array>

namespace creol::cta {

class Scanner {
public:
  using Token = Grammar::symbol_type;

  /// Start is the first token, which tells the grammar what to read.
  Scanner(llvm::StringRef Text, SourceLoc At,
          llvm::ArrayRef<Fragment::Anchor> Anchors, int Start, ParseActions &B);
  Scanner(const Scanner &) = delete;
  Scanner &operator=(const Scanner &) = delete;
  ~Scanner();

  /// The next token, for a parser that holds OpenSymbols.
  Token next(size_t OpenSymbols);
  /// Reports that the last token is none of those Expected.
  void unexpected(SourceLoc Loc, llvm::ArrayRef<std::string> Expected);

  // For Tokens.l. Each acts on the current match, and some extend it.
  void advance(size_t Length);
  size_t length() const { return Offset - MatchOffset; }
  SourceLoc loc() const { return MatchLoc; }
  Token token(int Kind) const { return Token(Kind, MatchLoc); }
  void lineComment();
  void blockComment();
  /// Gives nothing for a block that is passed over.
  std::optional<Token> word();
  Token number();
  Token string();
  Token punctuation();
  Token stray();
  Token end();

private:
  llvm::StringRef match() const { return Text.slice(MatchOffset, Offset); }
  llvm::StringRef rest() const { return Text.drop_front(Offset); }
  void extend(size_t Length);
  bool extendOverWord(llvm::StringRef Word);
  std::optional<llvm::StringRef> extendThrough(char Closer);
  bool skipBlock();
  bool skipSignature();
  Token formula(char Closer);
  llvm::StringRef modernSpelling() const;
  Token invalid(const llvm::Twine &Message, llvm::StringRef Fix = "");

  llvm::StringRef Text;
  llvm::ArrayRef<Fragment::Anchor> Anchors;
  ParseActions &B;
  void *State;
  const int Start;
  bool Started = false;

  size_t Offset = 0, MatchOffset = 0;
  SourceLoc Here, MatchLoc;
  /// Just after the last token, and after the one before it.
  SourceLoc TokenEnd, PreviousEnd;
  /// The text of the last three tokens, the latest first.
  std::array<llvm::StringRef, 3> Recent;

  unsigned OpenBraces = 0;
  /// The next token starts something at the top level of a file.
  bool AtItem;
  /// Between `query` and its formula.
  bool InQueryHead = false;

  /// The run of comment lines that ends on CommentLine.
  std::string Comment;
  uint32_t CommentLine = 0;
};

/// Text without the white space and comments that it starts with.
llvm::StringRef skipTrivia(llvm::StringRef Text);

/// The word that Text starts with; may be empty.
llvm::StringRef leadingWord(llvm::StringRef Text);

/// The position of the first Closer outside brackets, comments and strings.
size_t findOutsideBrackets(llvm::StringRef Text, char Closer);

/// Whether a `;` after Line, and nothing before it, would end the query.
bool isOneFormula(llvm::StringRef Line);

/// The token for a word that is a keyword everywhere.
std::optional<int> keywordToken(llvm::StringRef Word);

// Flex's state, and its scanning function.
void *openTokens(Scanner &Owner, llvm::StringRef Text, bool InFormula);
void closeTokens(void *State);
Grammar::symbol_type scanToken(void *State);

} // namespace creol::cta

#endif // CREOL_LIB_CTA_SYNTAX_SCANNER_H
