// Puts what a search found into words: what happened, where, and what to do.

#ifndef CREOL_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H
#define CREOL_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H

#include "Replay.h"
#include "Support/Budget.h"

#include "creol/Analysis/Result.h"

namespace creol::analysis {

/// " of NAME" where there are several objects.
std::string ofObject(const lower::Legend &Key, unsigned Object);

/// A run that ends in a miss, with its conclusion.
Run explainMiss(Replay &Seen);

/// What the model lacks, for a question of kind Gap or one of Legend::Gaps.
Cause explainGap(SourceLoc Loc, llvm::StringRef Gap);

/// Why a premise of the model fails on this run.
Cause explainPremise(const lower::Question &Failed, Replay &Seen,
                     bool QueueWasGiven);

/// Why What, seen on this run, is not certain. Also lists the unknowns that the
/// property itself reads.
Cause explainDoubt(llvm::StringRef What, Replay &Seen,
                   std::vector<const ast::Expr *> Also = {});

/// An invalid evaluation, at the end of a run if there is one.
Cause explainEvaluation(const TraceContext &In, llvm::StringRef Reason,
                        SourceLoc At, const std::optional<engine::Trace> &Run);

Cause explainLimit(Limit Which, const engine::Progress &Covered);

/// Why a search ended before it had covered every run, unless that was by
/// choice or at a limit of the user's.
std::optional<Cause> explainEnding(const TraceContext &In,
                                   const engine::Outcome &Found);

/// Fills in who waits for what, and the run. With Detected, the detector has
/// listed the activations; else they are those of a cycle of objects.
void explainDeadlock(Property &Deadlock, Replay &Seen, bool Detected);

/// The same for a run that goes on for ever while the watched activation waits.
/// If it is Stuck it is never enabled; else it is passed over.
void explainEndlessWait(Property &Deadlock, Replay &Seen,
                        const engine::Trace &Trace, bool Stuck);

Breach explainBreach(Replay &Seen);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H
