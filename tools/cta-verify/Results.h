// The outcome of cta-verify as its user sees it.

#ifndef CREOL_TOOLS_CTA_VERIFY_RESULTS_H
#define CREOL_TOOLS_CTA_VERIFY_RESULTS_H

#include "creol/Engine/Verify.h"
#include "creol/Support/Tool.h"

namespace creol::tool {

struct Results {
  const cta::Model &M;
  const Diagnostics &Files;
  /// With none, the whole state space was to be explored.
  std::vector<engine::Goal> Goals;
  engine::Outcome Found;

  const cta::Query &query(size_t Answer) const {
    return M.Queries[Goals[Answer].Query];
  }
  /// The verdict on exploring with no goal.
  engine::Verdict exploration() const;
  /// `file:line:col` for why the search ended; empty if there is no such place.
  std::string reasonPlace() const;
  ExitStatus exitStatus() const;
};

/// A goal for each query that is no heading.
std::vector<engine::Goal> goalsOf(const cta::Model &M);

/// A failed premise is inconclusive, and so is all that was satisfied.
void applyPremises(Results &R);

const char *nameOf(engine::Verdict V);

/// What a trace shows of one process's part in a step.
struct MoveView {
  MoveView(const Results &R, const engine::Move &Move);

  const std::string &Process, &From, &To;
  const cta::Edge &Edge;
  /// The edge's, or else that of the location that it leaves.
  const cta::Origin &Origin;
};

void printText(const Results &R, llvm::raw_ostream &OS);
void printStatistics(const Results &R, llvm::raw_ostream &OS);
void printJson(const Results &R, bool Statistics, llvm::raw_ostream &OS);

} // namespace creol::tool

#endif // CREOL_TOOLS_CTA_VERIFY_RESULTS_H
