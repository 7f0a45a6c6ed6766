// Writes timed automata for Graphviz.

#ifndef CREOL_TARGET_DOT_H
#define CREOL_TARGET_DOT_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/ArrayRef.h"

namespace creol::dot {

/// Writes one graph, with a cluster for each of these templates of M.
void writeDot(const cta::Model &M, llvm::ArrayRef<cta::Template> Templates,
              llvm::raw_ostream &OS);

} // namespace creol::dot

#endif // CREOL_TARGET_DOT_H
