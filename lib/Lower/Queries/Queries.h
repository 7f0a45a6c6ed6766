// The questions about a class or a system, as queries of its model.

#ifndef CREOL_LIB_LOWER_QUERIES_QUERIES_H
#define CREOL_LIB_LOWER_QUERIES_QUERIES_H

#include "Methods/Methods.h"

namespace creol::lower {

/// The functions behind `--deadlock`, and the automaton that calls them.
void emitDeadlockDetector(const Plan &Whole, NetworkBuilder &B);

/// Holds where an automaton that may stop time does so, or refuses what it must
/// take. The network and its legend are complete.
Term stallCondition(const NetworkBuilder &B);

/// The network and its legend are complete.
void emitQueries(const Plan &Whole, const EmittedMethods &Methods,
                 NetworkBuilder &B);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_QUERIES_QUERIES_H
