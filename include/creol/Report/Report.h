// Shows a study to people and to scripts.

#ifndef CREOL_REPORT_REPORT_H
#define CREOL_REPORT_REPORT_H

#include "creol/Analysis/Result.h"
#include "creol/Support/Diagnostics.h"

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace creol::report {

/// For a terminal: each result in full, or one table for several schedulers,
/// or the ranges of a sweep.
void printText(const analysis::Study &S, llvm::raw_ostream &OS);

/// One JSON document; docs/creol-check.md lists its keys.
void printJson(const analysis::Study &S, llvm::raw_ostream &OS);

/// One page that needs no other file, no script and no network.
void printHtml(const analysis::Study &S, llvm::raw_ostream &OS);

/// Warns of each violation that a question about a line keeps from making the
/// study as a whole violated. Source is the file that was studied.
void warnOfUncounted(const analysis::Study &S, FileId Source,
                     Diagnostics &Diags);

} // namespace creol::report

#endif // CREOL_REPORT_REPORT_H
