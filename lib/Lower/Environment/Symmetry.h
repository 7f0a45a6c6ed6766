// Lets the calls of twins come in one order where all orders are alike.

#ifndef CREOL_LIB_LOWER_ENVIRONMENT_SYMMETRY_H
#define CREOL_LIB_LOWER_ENVIRONMENT_SYMMETRY_H

#include "Core/Twins.h"
#include "Emit/NetworkBuilder.h"

namespace creol::lower {

/// What its twins add to a method's call from outside.
struct Turn {
  std::optional<Term> Guard;
  std::vector<Term> Updates;
};
using Turns = std::map<RoutineId, Turn>;

/// Adds the variables that the turns use to Globals, and the twins to the
/// legend.
Turns orderTwins(NetworkBuilder &B, const core::Twins &Found,
                 std::vector<cta::Decl> &Globals);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_ENVIRONMENT_SYMMETRY_H
