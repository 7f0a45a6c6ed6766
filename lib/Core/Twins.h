// Two methods are twins if they are called at the same instants, by nobody but
// the outside, and swapping them, along with some fields, maps the class and
// its first state to themselves. In a state that the swap leaves as it is, a
// call of the second leads to the mirror image of what a call of the first
// leads to. So the second may wait for the first, if each figure is then taken
// over all twins.

#ifndef CREOL_LIB_CORE_TWINS_H
#define CREOL_LIB_CORE_TWINS_H

#include "Core/Questions.h"

namespace creol::core {

/// Only a class alone has any.
struct Twins {
  /// Each field that changes places, and the one that it changes with.
  using Swap = std::map<unsigned, unsigned>;
  struct Pair {
    RoutineId First, Second;
    Swap Fields;
  };
  /// Each has at least two, in the order of the class.
  std::vector<std::vector<RoutineId>> Groups;
  /// Each twin with the next of its group.
  std::vector<Pair> Pairs;
};

Twins findTwins(const System &Sys, const Wishes &Asked);

} // namespace creol::core

#endif // CREOL_LIB_CORE_TWINS_H
