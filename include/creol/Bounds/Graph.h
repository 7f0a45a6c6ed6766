// Orders the graphs of calls.

#ifndef CREOL_BOUNDS_GRAPH_H
#define CREOL_BOUNDS_GRAPH_H

#include "llvm/ADT/ArrayRef.h"

#include <vector>

namespace creol::bounds {

/// The nodes of a graph, each after those that have an edge to it. It leaves
/// out the nodes on a cycle, and all that they lead to.
std::vector<unsigned>
topologicalOrder(llvm::ArrayRef<std::vector<unsigned>> Successors);

} // namespace creol::bounds

#endif // CREOL_BOUNDS_GRAPH_H
