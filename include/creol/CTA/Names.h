// The names that have a meaning before a model declares anything.

#ifndef CREOL_CTA_NAMES_H
#define CREOL_CTA_NAMES_H

#include "llvm/ADT/StringRef.h"

namespace creol::cta {

/// Whether `.cta` can use Text as a name: it is well formed and no keyword.
bool isIdentifier(llvm::StringRef Text);

/// Whether UPPAAL keeps Name for itself, in models or in queries. This covers
/// every keyword of `.cta`, and built-in functions, constants and types.
bool isReservedName(llvm::StringRef Name);

/// Whether Name is one of UPPAAL's floating-point functions, such as `sqrt`.
bool isRealFunction(llvm::StringRef Name);

} // namespace creol::cta

#endif // CREOL_CTA_NAMES_H
