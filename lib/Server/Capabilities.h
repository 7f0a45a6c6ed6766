// What an editor has said that it understands. It is sent nothing else.

#ifndef CREOL_LIB_SERVER_CAPABILITIES_H
#define CREOL_LIB_SERVER_CAPABILITIES_H

#include "Parameters.h"

namespace creol::server {

enum class Markup { PlainText, Markdown };

/// A MarkupContent. Markdown may use paragraphs, lists and code spans.
llvm::json::Value markUp(llvm::StringRef Markdown, Markup As);

/// Some values of SymbolKind, or of CompletionItemKind.
struct KindSet {
  /// Both had this many values in the protocol's first version.
  static constexpr int Original = 18;

  /// Kind if the editor knows it, and otherwise Substitute, an original one.
  int choose(int Kind, int Substitute) const {
    return Kind <= Original || llvm::is_contained(Listed, Kind) ? Kind
                                                                : Substitute;
  }

  std::vector<int> Listed;
};

struct Capabilities {
  /// From the parameters of `initialize`. What is malformed is not offered.
  static Capabilities read(const Parameters &Params);

  /// Otherwise a quick fix is a command, for which the server sends the edit.
  bool TakesCodeActions = false;
  bool AppliesEdits = false;
  bool NestsSymbols = false;
  bool RefreshesLenses = false;
  bool ShowsRelatedPlaces = false;
  Markup Hovers = Markup::PlainText, Documentation = Markup::PlainText;
  KindSet SymbolKinds, CompletionKinds;
};

} // namespace creol::server

#endif // CREOL_LIB_SERVER_CAPABILITIES_H
