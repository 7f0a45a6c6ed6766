// The protocol's terms: its places, the parameters of a message, and what an
// editor understands.

#ifndef CREOL_LIB_SERVER_PROTOCOL_H
#define CREOL_LIB_SERVER_PROTOCOL_H

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

namespace creol::server {

/// Both count from 0, and Character in UTF-16 code units.
struct Position {
  int64_t Line = 0, Character = 0;
};

struct PositionRange {
  Position Start, End;
};

bool fromJSON(const llvm::json::Value &From, Position &To,
              llvm::json::Path Path);
bool fromJSON(const llvm::json::Value &From, PositionRange &To,
              llvm::json::Path Path);
llvm::json::Value toJSON(Position At);
llvm::json::Value toJSON(PositionRange Range);

int64_t countUnits(llvm::StringRef Text);

/// The bytes before At, in a text with any line ends. A position past the end
/// of its line, or of the text, is that end.
size_t offsetOf(llvm::StringRef Text, Position At);

/// The path of a `file:` URI. Any other URI serves as a name.
std::string pathOf(llvm::StringRef Uri);
std::string uriOf(llvm::StringRef Path);

/// A JSON string that owns its text, which need not be valid UTF-8.
llvm::json::Value toText(const llvm::Twine &Text);

/// Reads the parameters of a message, and remembers the first fault in them.
/// A Path is a list of keys and indices, with a dot between them.
class Parameters {
public:
  explicit Parameters(const llvm::json::Value *Given) : Given(Given) {}

  /// Null if there is nothing at Path.
  const llvm::json::Value *find(llvm::StringRef Path) const {
    const llvm::json::Value *At = Given;
    for (llvm::StringRef Key : llvm::split(Path, '.'))
      At = At ? partOf(*At, Key) : nullptr;
    return At;
  }
  /// A value that must be there.
  template <typename T> bool get(llvm::StringRef Path, T &Value) {
    return read(Path, Value) || fail("'" + Path + "' is missing or malformed");
  }
  /// A value that may be missing or malformed.
  template <typename T> T getOr(llvm::StringRef Path, T Default) const {
    T Value = {};
    return read(Path, Value) ? Value : Default;
  }
  bool fail(const llvm::Twine &Why) {
    if (Fault.empty())
      Fault = Why.str();
    return false;
  }

  std::string Fault;

private:
  static const llvm::json::Value *partOf(const llvm::json::Value &Whole,
                                         llvm::StringRef Key) {
    size_t Index = 0;
    if (const llvm::json::Array *List = Whole.getAsArray())
      return llvm::to_integer(Key, Index) && Index < List->size()
                 ? &(*List)[Index]
                 : nullptr;
    return Whole.getAsObject() ? Whole.getAsObject()->get(Key) : nullptr;
  }
  template <typename T> bool read(llvm::StringRef Path, T &Value) const {
    const llvm::json::Value *Found = find(Path);
    llvm::json::Path::Root Root;
    return Found && fromJSON(*Found, Value, Root);
  }

  const llvm::json::Value *Given;
};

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

/// What an editor has said that it understands. It is sent nothing else.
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

#endif // CREOL_LIB_SERVER_PROTOCOL_H
