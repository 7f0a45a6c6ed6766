// What writing the outputs and reserving them know of each other.

#ifndef CREOL_LIB_SUPPORT_OUTPUT_H
#define CREOL_LIB_SUPPORT_OUTPUT_H

#include "creol/Support/Diagnostics.h"

#include <system_error>

namespace creol {

// Output.cpp. In each path, "-" is standard output.

/// The file that writing to Path replaces or creates, past all links.
std::string targetOf(llvm::StringRef Path);

/// Why Path cannot be written, as far as that shows without changing it.
std::error_code probeOutput(llvm::StringRef Path);

void reportUnwritable(llvm::StringRef Path, const llvm::Twine &Reason,
                      Diagnostics &Diags, SourceLoc Loc = {});

// Reservations.cpp.

/// Checks and reserves the file of each flag that is marked NamesOutput.
/// Returns false after an error.
bool reserveOutputs(Diagnostics &Diags);

/// Returns false, after an error at NamedAt, if Path is a reserved file. Here
/// "-" is standard input. Several threads may ask at once.
bool admitInput(llvm::StringRef Path, Diagnostics &Diags, SourceLoc NamedAt);

/// Whether admitInput has refused the file that is reserved as Path.
bool isAlsoInput(llvm::StringRef Path);

} // namespace creol

#endif // CREOL_LIB_SUPPORT_OUTPUT_H
