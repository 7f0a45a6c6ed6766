// The drawings and policies that a program or a flag names.

#ifndef CREOL_LIB_AST_NAMEDFILES_H
#define CREOL_LIB_AST_NAMEDFILES_H

#include "creol/AST/AST.h"

namespace creol::ast {

/// The path of a file that P names.
std::string besideSource(const Program &P, llvm::StringRef Path,
                         const Diagnostics &Files);

/// These refuse each output that is such a file, even if the run would never
/// come to read it, and then return false.
bool admitNamedFiles(const Program &P, Diagnostics &Diags);
bool admitScheduler(llvm::StringRef Name, Diagnostics &Diags);

} // namespace creol::ast

#endif // CREOL_LIB_AST_NAMEDFILES_H
