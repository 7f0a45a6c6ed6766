// What the writers of UPPAAL's files and of pictures share.

#ifndef CREOL_LIB_TARGET_EXPORT_H
#define CREOL_LIB_TARGET_EXPORT_H

#include "creol/CTA/Model.h"

namespace creol::uppaal {

/// M as UPPAAL will take it: with no reserved name, and with a system.
cta::Model adaptToUppaal(cta::Model M);

/// Breaks a long label into the lines that layOut leaves room for.
std::string wrapLabel(llvm::StringRef Text);

/// Completes the drawing of T, a template of M, in O(n log n). What it places
/// overlaps nothing else that it places, and no edge of those crosses a label
/// or a location. What has coordinates keeps them.
void layOut(const cta::Model &M, cta::Template &T);

} // namespace creol::uppaal

#endif // CREOL_LIB_TARGET_EXPORT_H
