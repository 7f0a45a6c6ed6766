// The automata of the methods: the part of the model that the paper gives.

#ifndef CREOL_LIB_LOWER_METHODS_METHODS_H
#define CREOL_LIB_LOWER_METHODS_METHODS_H

#include "Plan/Plan.h"

namespace creol::lower {

/// What a query needs to name a method's process and its locations.
struct MethodNames {
  std::string Process;
  /// One for each point.
  std::vector<std::string> Locations;
};
using EmittedMethods = std::map<MethodRef, MethodNames>;

EmittedMethods emitMethods(const Plan &Whole, NetworkBuilder &B);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_METHODS_METHODS_H
