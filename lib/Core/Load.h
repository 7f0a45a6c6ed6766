// How much of each processor the calls from outside can take up.

#ifndef CREOL_LIB_CORE_LOAD_H
#define CREOL_LIB_CORE_LOAD_H

#include "Core/System.h"

namespace creol::core {

/// For each object, a share of its processor that some run needs in the long
/// run, unless a call misses its deadline. It counts only the work that each
/// call brings whatever the data. Above 1, a miss is certain.
Table<ObjectId, double> certainLoads(const System &Sys);

/// With room for rounding.
inline bool isOverload(double Load) { return Load > 1 + 1e-9; }

} // namespace creol::core

#endif // CREOL_LIB_CORE_LOAD_H
