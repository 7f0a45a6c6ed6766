// Reads the parameters of a message, and remembers the first fault in them.

#ifndef CREOL_LIB_SERVER_PARAMETERS_H
#define CREOL_LIB_SERVER_PARAMETERS_H

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

namespace creol::server {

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

} // namespace creol::server

#endif // CREOL_LIB_SERVER_PARAMETERS_H
