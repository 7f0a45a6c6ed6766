// Gives coordinates to whatever has none.

#ifndef CREOL_LIB_TARGET_LAYOUT_H
#define CREOL_LIB_TARGET_LAYOUT_H

#include "creol/CTA/Model.h"

namespace creol {

/// Breaks a long label into the lines that layOut leaves room for.
std::string wrapLabel(llvm::StringRef Text);

/// Completes the drawing of T, a template of M, in O(n log n). What it places
/// overlaps nothing else that it places, and no edge of those crosses a label
/// or a location. What has coordinates keeps them.
void layOut(const cta::Model &M, cta::Template &T);

} // namespace creol

#endif // CREOL_LIB_TARGET_LAYOUT_H
