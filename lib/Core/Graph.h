// Orders the graphs of calls.

#ifndef CREOL_LIB_CORE_GRAPH_H
#define CREOL_LIB_CORE_GRAPH_H

#include "llvm/ADT/ArrayRef.h"

#include <vector>

namespace creol::core {

/// The nodes of a graph, each after those that have an edge to it. It leaves
/// out the nodes on a cycle, and all that they lead to.
inline std::vector<unsigned>
topologicalOrder(llvm::ArrayRef<std::vector<unsigned>> Successors) {
  std::vector<unsigned> Waiting(Successors.size()), Order;
  for (const std::vector<unsigned> &Edges : Successors)
    for (unsigned Next : Edges)
      ++Waiting[Next];
  for (unsigned Node = 0; Node != Successors.size(); ++Node)
    if (!Waiting[Node])
      Order.push_back(Node);
  for (size_t Done = 0; Done != Order.size(); ++Done)
    for (unsigned Next : Successors[Order[Done]])
      if (!--Waiting[Next])
        Order.push_back(Next);
  return Order;
}

} // namespace creol::core

#endif // CREOL_LIB_CORE_GRAPH_H
