// Turns what the network has shown into answers.

#ifndef CREOL_LIB_ANALYSIS_STRATEGIES_FINDINGS_H
#define CREOL_LIB_ANALYSIS_STRATEGIES_FINDINGS_H

#include "Case.h"
#include "Explain/Replay.h"

namespace creol::analysis {

/// Records a run that violates a claim: as its refutation if it is Certain, and
/// as a doubt if it depends on abstracted data.
void recordViolation(Case &C, QuestionId Claim, Replay &Seen, bool Certain);

/// Whether a query speaks of the runs on which time goes on for ever.
inline bool isAboutWaits(const lower::Question &Q) {
  return Q.Asks == lower::Question::Kind::Enabled ||
         Q.Asks == lower::Question::Kind::Resumed;
}

/// One search of one lowering.
struct Exploration {
  std::shared_ptr<const lower::Network> Net;
  /// Whether the model has the runs that depend on abstracted data.
  bool HasAllRuns = true;
  uint64_t Work = 0;
  /// With an answer for each query; one that was not asked is Inconclusive.
  engine::Outcome Found;

  llvm::ArrayRef<lower::Question> queries() const {
    return Net->Legend.Questions;
  }
  const engine::Answer &operator[](const lower::Question &Q) const {
    return Found.Answers[lower::queryOf(Q.Id)];
  }
  TraceContext context(const Case &C) const {
    return {C.Sys.P, C.Diags, *Net, Found.Names};
  }
};

/// What a run shows is certain at once. That something never happens is proved
/// only if the engine says so, and says the same of every premise.
void recordSearch(Case &C, const Exploration &Done);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_STRATEGIES_FINDINGS_H
