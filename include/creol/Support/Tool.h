// What every tool shares: start-up, exit codes and output.

#ifndef CREOL_SUPPORT_TOOL_H
#define CREOL_SUPPORT_TOOL_H

#include "creol/Support/Diagnostics.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <atomic>

namespace llvm::cl {
class OptionCategory;
} // namespace llvm::cl

namespace creol {

enum ExitStatus {
  ExitHolds = 0,
  ExitViolated = 1,
  ExitBadInput = 2,
  ExitInconclusive = 3,
};

/// The category of a tool's own options: `--help` shows no others.
llvm::cl::OptionCategory &toolOptions();

/// Parses the command line; bad usage, or an output that must not or cannot be
/// written, exits with ExitBadInput. From here on, running out of memory is an
/// error message and a closed pipe is quiet.
void initTool(int Argc, char **Argv, llvm::StringRef Overview);

/// Makes Ctrl-C and SIGTERM set the returned flag. A Ctrl-C after that ends the
/// process, and so does running on for ten seconds after SIGTERM.
const std::atomic<bool> &catchInterrupt();

struct OutputFile {
  /// "-" is standard output.
  llvm::StringRef Path;
  llvm::function_ref<void(llvm::raw_ostream &)> Write;
};

/// Writes the files in order. No regular file is replaced until all of them are
/// written. Returns false after an error.
bool writeOutputs(llvm::ArrayRef<OutputFile> Files, Diagnostics &Diags);

inline bool writeOutput(llvm::StringRef Path, Diagnostics &Diags,
                        llvm::function_ref<void(llvm::raw_ostream &)> Write) {
  return writeOutputs({{Path, Write}}, Diags);
}

} // namespace creol

#endif // CREOL_SUPPORT_TOOL_H
