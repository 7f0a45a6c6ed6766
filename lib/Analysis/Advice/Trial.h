// A check of a changed program that asks only whether it is schedulable.

#ifndef CREOL_LIB_ANALYSIS_ADVICE_TRIAL_H
#define CREOL_LIB_ANALYSIS_ADVICE_TRIAL_H

#include "Solver.h"

namespace creol::analysis {

/// The verdict on all objects together.
struct Trial {
  Verdict Says = Verdict::Inconclusive;
  /// If Unschedulable: a run that misses, and the activation that does.
  Run Miss = {};
  unsigned Late = 0;
};

/// What is known of a case so far.
Trial verdictOf(const Case &C);

/// Gives turns until there is a verdict.
void runToVerdict(const Case &C, Turns &Solving);

/// Checks Changed in place of the case's program, within what is left of the
/// user's limits. No search does more than Work.
Trial tryProgram(Case &C, const ast::Program &Changed, uint64_t Work,
                 const llvm::Twine &Name);

/// Whether the time is up or the user has interrupted, which the case then
/// records.
bool mustStop(Case &C);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_ADVICE_TRIAL_H
