// The part of verifyProgram that only the core needs.

#ifndef CREOL_LIB_AST_VERIFYCORE_H
#define CREOL_LIB_AST_VERIFYCORE_H

#include "creol/AST/AST.h"

namespace creol::ast {

/// Checks names and types. P's depth and node kinds must have been checked.
void verifyCore(const Program &P, Diagnostics &Diags);

} // namespace creol::ast

#endif // CREOL_LIB_AST_VERIFYCORE_H
