// Checks names and types, and builds the tables of labels and methods.

#ifndef CREOL_SEMA_SEMA_H
#define CREOL_SEMA_SEMA_H

#include "creol/AST/AST.h"

namespace creol {

/// Brings a parsed program to Stage::Checked. Returns false after errors.
bool checkProgram(ast::Program &P, Diagnostics &Diags);

} // namespace creol

#endif // CREOL_SEMA_SEMA_H
