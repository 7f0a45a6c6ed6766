// Executes the scripts that strategies have made.

#ifndef CREOL_LIB_ANALYSIS_STRATEGIES_SCRIPTS_H
#define CREOL_LIB_ANALYSIS_STRATEGIES_SCRIPTS_H

#include "Directed/Follow.h"
#include "Findings.h"

#include "creol/Support/Invariant.h"

namespace creol::analysis {

/// Null if the network does not follow.
inline std::unique_ptr<NetworkRun> execute(const Case &C, const Script &Made) {
  std::unique_ptr<NetworkRun> Net = follow(Made, C.Sys, C.Asked.Lower, C.Diags);
  checkpoint();
  CREOL_CHECK(Net || !C.Asked.ExecuteAllRuns,
              "the network cannot follow a script");
  return Net;
}

/// Records the miss that the script of a class alone has ended with.
inline void recordMiss(Case &C, const NetworkRun &Net) {
  Replay Told = Net.replay();
  recordViolation(C, C.Objects.front().Deadlines, Told,
                  !Told.state().isGuessed());
}

/// The run up to the end of the activation that the script measures.
inline std::optional<Run> tell(const Case &C, const Script &Made) {
  std::unique_ptr<NetworkRun> Net = execute(C, Made);
  if (!Net)
    return std::nullopt;
  const core::Class &Code = *C.Sys.Objects.front().Code;
  return upToEndOf(Net->replay().Story,
                   *Made.Measured - Code.hasImplicitInit());
}

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_STRATEGIES_SCRIPTS_H
