// The ways to settle questions.

#ifndef CREOL_LIB_ANALYSIS_STRATEGIES_STRATEGIES_H
#define CREOL_LIB_ANALYSIS_STRATEGIES_STRATEGIES_H

#include "Solver.h"

namespace creol::analysis {

using Solvers = std::vector<std::unique_ptr<Solver>>;

/// Those of every strategy.
Solvers allSolvers(Case &C);

/// Response-time analysis of a class alone: proofs and upper bounds.
void addBounds(Case &C, Solvers &Into);
/// The same for a system, object by object; with searches of the objects that
/// bounds do not settle.
void addParts(Case &C, Solvers &Into);
/// For each task, the run from its critical instant: misses and lower bounds.
void addCriticalInstants(Case &C, Solvers &Into);
/// The model checker: up to a miss, on the runs that do not depend on
/// abstracted data, and past misses.
void addSearches(Case &C, Solvers &Into);
/// The run in which calls come as soon, and all else as late, as can be.
void addFullLoad(Case &C, Solvers &Into);
/// The dispatch search of a class alone, with and without its phases.
void addDispatchSearches(Case &C, Solvers &Into);

/// The work of lowering and compiling a network.
uint64_t workOfLowering(const core::System &Sys, unsigned Queue);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_STRATEGIES_STRATEGIES_H
