// The constants and types that UPPAAL declares in every model.

#ifndef CREOL_LIB_CTA_BUILTINS_H
#define CREOL_LIB_CTA_BUILTINS_H

#include "creol/CTA/Model.h"

namespace creol::cta {

bool isBuiltin(llvm::StringRef Name);

/// Declares a builtin that is used at Loc, unless M has a global of that name.
/// Later passes then need no knowledge of it.
void declareBuiltin(Model &M, llvm::StringRef Name, SourceLoc Loc);

} // namespace creol::cta

#endif // CREOL_LIB_CTA_BUILTINS_H
