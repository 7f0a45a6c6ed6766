// Turns claims that the checker accepts into answers.

#ifndef CREOL_LIB_ANALYSIS_STRATEGIES_PROOFS_H
#define CREOL_LIB_ANALYSIS_STRATEGIES_PROOFS_H

#include "Case.h"
#include "Dispatch/Search.h"

namespace creol::analysis {

/// Whether the queue that the user has fixed, if any, is long enough.
bool fitsQueue(const Case &C, ObjectId Id, const prover::Guarantee &Kept);

/// Has the claims checked, and records what they prove. Returns whether they
/// are accepted.
bool recordProof(Case &C, prover::Claims Claimed,
                 prover::Searched Search = nullptr);

/// Whether the dispatch search can be tried on the part of these tasks.
bool isSearchable(const prover::TaskSet &Set);
/// What the runs that it has seen keep to.
prover::Guarantee guaranteeOf(const prover::TaskSet &Set,
                              const dispatch::Search &Done);
/// Lets it go on, and shows and records how far it gets.
dispatch::Search::Ending resume(Case &C, dispatch::Search &Search,
                                Budget &Share);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_STRATEGIES_PROOFS_H
