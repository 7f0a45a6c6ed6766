// Source positions, and located messages about them.

#ifndef CREOL_SUPPORT_DIAGNOSTICS_H
#define CREOL_SUPPORT_DIAGNOSTICS_H

#include "llvm/ADT/StringRef.h"
#include "llvm/ADT/Twine.h"

#include <cstdint>
#include <deque>
#include <set>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace creol {

/// A file that a Diagnostics knows. 0 is no file.
using FileId = uint32_t;

/// Lines and columns count from 1, columns in bytes of the decoded text.
/// Line 0 stands for the file as a whole.
struct SourceLoc {
  FileId File = 0;
  uint32_t Line = 0;
  uint32_t Column = 0;
};

/// Owns the text of the input files and prints `file:line:col: error: ...`
/// with the line, a caret and the fix. One thread at a time may use it.
class Diagnostics {
public:
  explicit Diagnostics(llvm::raw_ostream &OS) : OS(OS) {}

  /// Registers decoded text. A file that is known only by name has none.
  FileId addFile(llvm::StringRef Name, std::string Text = "");
  llvm::StringRef fileName(FileId File) const;
  /// Stays valid as long as this object, and is followed by a NUL.
  llvm::StringRef text(FileId File) const;
  /// The line that holds Loc, without its end; empty if it is not known.
  llvm::StringRef lineText(SourceLoc Loc) const;

  /// Fix, if any, is text to write at Loc; it is shown under the caret.
  void error(SourceLoc Loc, const llvm::Twine &Message,
             llvm::StringRef Fix = "");
  /// A warning that was given before, for the same place, is left out.
  void warning(SourceLoc Loc, const llvm::Twine &Message,
               llvm::StringRef Fix = "");
  /// Adds to the error or warning before it.
  void note(SourceLoc Loc, const llvm::Twine &Message,
            llvm::StringRef Fix = "");

  /// Prints what another Diagnostics wrote, perhaps on another thread.
  void relay(llvm::StringRef Messages, bool AsError);

  unsigned errorCount() const { return Errors; }
  bool hasErrors() const { return Errors != 0; }

private:
  struct Source {
    std::string Name;
    std::string Text;
    mutable std::vector<uint32_t> LineStarts;
  };
  enum class Severity { Error, Warning, Note };

  void print(Severity Level, SourceLoc Loc, const llvm::Twine &Message,
             llvm::StringRef Fix);

  llvm::raw_ostream &OS;
  std::deque<Source> Files;
  unsigned Errors = 0;
  std::set<std::string> Warnings;
  bool Muted = false;
};

} // namespace creol

#endif // CREOL_SUPPORT_DIAGNOSTICS_H
