// The flags and the progress line of a search, for each tool that makes one.

#ifndef CREOL_TOOLS_CTA_VERIFY_SEARCHFLAGS_H
#define CREOL_TOOLS_CTA_VERIFY_SEARCHFLAGS_H

#include "creol/Engine/Verify.h"
#include "creol/Support/Flags.h"

#include "llvm/Support/CommandLine.h"

namespace creol {

/// Rewrites the last line of a terminal; in a pipe, does nothing.
inline void showStatus(const llvm::Twine &Text) {
  if (llvm::errs().is_displayed())
    llvm::errs() << "\r\033[K" << Text;
}

struct SearchFlags {
  llvm::cl::cat Mine{toolOptions()};
  NumberFlag<unsigned> Threads{"threads",
                               llvm::cl::desc("Threads to search with"),
                               llvm::cl::value_desc("n"), Mine};
  NumberFlag<double> Timeout{"timeout",
                             llvm::cl::desc("Give up after this time"),
                             llvm::cl::value_desc("seconds"), Mine};
  NumberFlag<unsigned> Memory{"memory",
                              llvm::cl::desc("Give up at this much memory"),
                              llvm::cl::value_desc("MiB"), Mine};

  /// Threads is left as it is unless the flag is given.
  void fill(engine::Options &Options, Diagnostics &Diags) const {
    constexpr unsigned MostThreads = 1024;
    if (Threads.getNumOccurrences())
      Options.Threads = Threads;
    if (Threads.getNumOccurrences() && (Threads < 1 || Threads > MostThreads))
      Diags.error({}, "--threads must lie in 1.." + llvm::Twine(MostThreads));
    if (!(Timeout >= 0))
      Diags.error({}, "--timeout must not be negative");
    Options.TimeoutSeconds = Timeout;
    Options.MemoryMiB = Memory;
    Options.OnProgress = [](const engine::Progress &P) {
      showStatus(llvm::Twine(P.Stored) + " states, " + llvm::Twine(P.Waiting) +
                 " waiting, " + llvm::Twine(P.Bytes >> 20) + " MiB, " +
                 llvm::Twine(unsigned(P.Seconds)) + " s");
    };
  }
};

} // namespace creol

#endif // CREOL_TOOLS_CTA_VERIFY_SEARCHFLAGS_H
