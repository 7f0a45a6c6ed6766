// The one place where input is read and decoded.

#ifndef CREOL_SUPPORT_SOURCETEXT_H
#define CREOL_SUPPORT_SOURCETEXT_H

#include "creol/Support/Diagnostics.h"

#include <optional>

namespace creol {

/// Registers Bytes as UTF-8 with `\n` line ends and no byte-order mark. It
/// accepts UTF-8, UTF-16 and UTF-32, and takes any other byte as Windows-1252,
/// a superset of Latin-1. Binary data is an error.
std::optional<FileId> addSource(llvm::StringRef Name, llvm::StringRef Bytes,
                                Diagnostics &Diags);

/// Reads and decodes a file, or standard input for "-". If that fails, the
/// error points at NamedAt.
std::optional<FileId> readSource(llvm::StringRef Path, Diagnostics &Diags,
                                 SourceLoc NamedAt = {});

/// Whether Text begins with Prefix; LLVM 14 and 19 share no name for it.
inline bool startsWith(llvm::StringRef Text, llvm::StringRef Prefix) {
  return Text.consume_front(Prefix);
}

inline bool endsWith(llvm::StringRef Text, llvm::StringRef Suffix) {
  return Text.consume_back(Suffix);
}

} // namespace creol

#endif // CREOL_SUPPORT_SOURCETEXT_H
