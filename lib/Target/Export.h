// What the writers of UPPAAL's files share.

#ifndef CREOL_LIB_TARGET_EXPORT_H
#define CREOL_LIB_TARGET_EXPORT_H

#include "creol/CTA/Model.h"

namespace creol::uppaal {

/// M as UPPAAL will take it: with no reserved name, and with a system.
cta::Model adaptToUppaal(cta::Model M);

} // namespace creol::uppaal

#endif // CREOL_LIB_TARGET_EXPORT_H
