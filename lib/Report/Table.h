// Columns of text, lined up.

#ifndef CREOL_LIB_REPORT_TABLE_H
#define CREOL_LIB_REPORT_TABLE_H

#include "llvm/ADT/StringRef.h"

#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace creol::report {

using Table = std::vector<std::vector<std::string>>;

/// Align has `l` or `r` for each column; its last letter serves the rest.
void printTable(const Table &Rows, llvm::StringRef Align,
                llvm::raw_ostream &OS);

} // namespace creol::report

#endif // CREOL_LIB_REPORT_TABLE_H
