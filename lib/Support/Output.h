// Keeps a tool's outputs apart from each other and from its inputs.

#ifndef CREOL_LIB_SUPPORT_OUTPUT_H
#define CREOL_LIB_SUPPORT_OUTPUT_H

#include "creol/Support/Diagnostics.h"

namespace creol {

/// Checks and reserves the file of each flag that is marked NamesOutput.
/// Returns false after an error.
bool reserveOutputs(Diagnostics &Diags);

/// Returns false, after an error at NamedAt, if Path is a reserved file. Here
/// "-" is standard input. Several threads may ask at once.
bool admitInput(llvm::StringRef Path, Diagnostics &Diags, SourceLoc NamedAt);

} // namespace creol

#endif // CREOL_LIB_SUPPORT_OUTPUT_H
