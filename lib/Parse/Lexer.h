// Splits Creol into tokens and comments.

#ifndef CREOL_LIB_PARSE_LEXER_H
#define CREOL_LIB_PARSE_LEXER_H

#include "creol/Parse/SourceMap.h"
#include "creol/Support/Diagnostics.h"

namespace creol::parse {

/// Counts tokens. An annotation finds its owner by the token that it follows.
using Anchor = uint32_t;

/// Where a token or a phrase starts, and which is its last token.
struct Span {
  SourceLoc Begin;
  Anchor Last = 0;
};

struct Token {
  /// A Grammar::token.
  int Kind = 0;
  llvm::StringRef Text;
  Span Where;
};

struct Comment {
  /// Without its delimiters.
  llvm::StringRef Text;
  SourceLoc Loc;
  /// The last token before it that is not `;`, `then` or `do`.
  Anchor After = 0;
  /// It is a comment within a comment, so it goes with code that is left out.
  bool IsCommentedOut = false;
  /// Code that is left out stands between it and the token that it follows.
  bool FollowsCode = false;
};

/// The place that follows Text, which starts at Loc.
SourceLoc advanced(SourceLoc Loc, llvm::StringRef Text);

/// The length of the white space character that Text starts with, or 0.
size_t spaceLength(llvm::StringRef Text);

class Lexer {
public:
  Lexer(llvm::StringRef Text, SourceLoc Start);
  Lexer(const Lexer &) = delete;
  Lexer &operator=(const Lexer &) = delete;
  ~Lexer();

  /// The next token, or the next comment as a token of its own kind.
  Token next();
  /// What a comment here follows: the last token but `;`, `then` and `do`.
  Anchor anchor() const { return After; }

private:
  /// What Rest starts with, white space too. Scanner.l defines this.
  Token scan();
  int classifyEquals(int Kind);

  void *Scanner;
  llvm::StringRef Rest;
  SourceLoc Loc;
  Anchor Count = 0, After = 0;
  bool InHeader = false;
  int64_t Parentheses = 0;
};

/// The comments, each split around the comments within it.
std::vector<Comment> findComments(llvm::StringRef Text, SourceLoc Start);

SourceMap::Token::Role roleOf(const Token &T);

/// The first token after any comments.
llvm::StringRef firstWord(llvm::StringRef Text);

/// Whether a word is not reserved.
bool isName(llvm::StringRef Word);

/// Reports a token that is no part of Creol, and what to write instead.
void reportStray(const Token &Stray, Diagnostics &Diags);

} // namespace creol::parse

#endif // CREOL_LIB_PARSE_LEXER_H
