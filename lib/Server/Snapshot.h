// What the front end knows of one version of a file.

#ifndef CREOL_LIB_SERVER_SNAPSHOT_H
#define CREOL_LIB_SERVER_SNAPSHOT_H

#include "Protocol.h"
#include "creol/AST/Lookup.h"
#include "creol/Parse/Parse.h"

namespace creol::server {

class Snapshot {
public:
  using Token = SourceMap::Token;

  /// Runs the front end as far as the errors allow.
  Snapshot(llvm::StringRef Uri, std::string Text);
  Snapshot(const Snapshot &) = delete;
  Snapshot &operator=(const Snapshot &) = delete;

  const ast::Program &tree() const { return Parsed.Tree; }
  const SourceMap &map() const { return Parsed.Map; }

  SourceLoc locate(Position At) const;
  Position position(SourceLoc Loc) const;
  PositionRange range(SourceRange Range) const {
    return {position(Range.Begin), position(Range.End)};
  }
  llvm::json::Value location(SourceRange Range) const;
  /// The code of a line, without the space and the comments around it.
  SourceRange codeOn(unsigned Line) const;

  /// The tokens of the declaration or member that Loc is in, from the last one
  /// before it that starts such a thing.
  llvm::ArrayRef<Token> extent(SourceLoc Loc, Token::Role Of) const;
  /// The element of List whose name is in Extent, or null.
  template <typename T>
  static const T *declaredIn(const std::vector<T> &List,
                             llvm::ArrayRef<Token> Extent) {
    if (Extent.size() < 2)
      return nullptr;
    SourceLoc Name = Extent[1].Range.Begin;
    auto Found = llvm::partition_point(
        List, [&](const T &Each) { return precedes(Each.Loc, Name); });
    return Found == List.end() || precedes(Name, Found->Loc) ? nullptr
                                                             : &*Found;
  }

  const std::string Uri;
  /// As the editor has it, with its own line ends.
  const std::string Text;
  Diagnostics Diags;
  const FileId File;

private:
  PartialParse read();
  void checkDeadlines(const PartialParse &Read);

  const PartialParse Parsed;

public:
  const ast::Declarations Index;
};

/// The piece that Loc is in, or at whose end it is; null if there is none.
template <typename T>
const T *pieceAt(const std::vector<T> &Pieces, SourceLoc Loc) {
  auto After = llvm::partition_point(
      Pieces, [&](const T &Each) { return !precedes(Loc, Each.Range.Begin); });
  return After == Pieces.begin() || precedes(After[-1].Range.End, Loc)
             ? nullptr
             : &After[-1];
}

template <typename T> SourceRange nameOf(const T &Declaration) {
  return SourceRange::of(Declaration.Loc, Declaration.Name.size());
}

} // namespace creol::server

#endif // CREOL_LIB_SERVER_SNAPSHOT_H
