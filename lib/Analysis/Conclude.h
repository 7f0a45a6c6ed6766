// What the parts of conclude() share.

#ifndef CREOL_LIB_ANALYSIS_CONCLUDE_H
#define CREOL_LIB_ANALYSIS_CONCLUDE_H

#include "Case.h"

namespace creol::analysis {

/// The periods, queues, variables and so on that seem to multiply the states of
/// a search most, and what to do about each.
struct TooLarge {
  explicit TooLarge(const Case &C);

  std::vector<Remark> Weightiest;
  /// To follow other advice.
  std::string Advice;
};

/// The cause where no strategy has given one.
Cause untried(const Case &C);

/// For a figure that seeks the least value. With no proof, its bound is 0.
Estimate leastValue(const Figure &F);

/// Completes the conclusion of the run behind a greatest value, which began at
/// Since. What is such as "its worst response".
void sayHowClose(Run &Told, Ticks Since, const Figure &Greatest,
                 llvm::StringRef What, llvm::StringRef Noun);

/// These need the results of the objects. Least is the first of a latency's two
/// questions.
LatencyResult concludeLatency(const Case &C, QuestionId Least,
                              const Result &SoFar);
std::vector<Pattern> concludePatterns(const Case &C, const Result &SoFar);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_CONCLUDE_H
