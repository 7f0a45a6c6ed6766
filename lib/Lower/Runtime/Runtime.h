// What runs the methods: the queues, schedulers and policies, and their state.

#ifndef CREOL_LIB_LOWER_RUNTIME_RUNTIME_H
#define CREOL_LIB_LOWER_RUNTIME_RUNTIME_H

#include "Plan/Plan.h"

namespace creol::lower {

/// The process that begins the run, and the scheduler and policy of each
/// object.
void emitSchedulers(const Plan &Whole, NetworkBuilder &B);

/// The global declarations, and the automata that serve all objects.
void emitDeclarations(const Plan &Whole, NetworkBuilder &B);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_RUNTIME_RUNTIME_H
