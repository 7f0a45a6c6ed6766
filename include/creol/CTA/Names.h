// Which names a model may use, and which it does use.

#ifndef CREOL_CTA_NAMES_H
#define CREOL_CTA_NAMES_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace creol::cta {

/// Whether `.cta` can use Text as a name: it is well formed and no keyword.
bool isIdentifier(llvm::StringRef Text);

/// As isIdentifier, but UPPAAL lets a location have some keywords as its name,
/// such as `select`.
bool isLocationName(llvm::StringRef Text);

/// Whether UPPAAL keeps Name for itself, in models or in queries. This covers
/// every keyword of `.cta`, and built-in functions, constants and types.
bool isReservedName(llvm::StringRef Name);

/// Whether Name is one of UPPAAL's floating-point functions, such as `sqrt`.
bool isRealFunction(llvm::StringRef Name);
/// Whether it is one that gives a `double`, as `fint` and `isnan` do not.
bool returnsReal(llvm::StringRef Name);

/// The calls of `abs` and of floating-point functions, where M has no function
/// or process of that name.
std::vector<ExprId> builtinCalls(const Model &M);

/// Calls Visit on every name in M, where it is declared and where it is used.
/// The names of queries are in a space of their own, and are left out.
void forEachName(Model &M, llvm::function_ref<void(std::string &)> Visit);
void forEachName(const Model &M,
                 llvm::function_ref<void(const std::string &)> Visit);

} // namespace creol::cta

#endif // CREOL_CTA_NAMES_H
