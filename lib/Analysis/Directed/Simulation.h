// Runs a class through a scenario: the rules of core::Step over numbers. A step
// costs the logarithm of the queue's length, where one of the network costs the
// number of its processes.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_SIMULATION_H
#define CREOL_LIB_ANALYSIS_DIRECTED_SIMULATION_H

#include "Answers.h"
#include "Core/Step.h"
#include "Scenario.h"

namespace creol::analysis {

/// What a run has shown. It ends with its target, at a miss, at a fault, or
/// after too many steps.
struct Observation {
  explicit Observation(const core::Class &Code) : Seen(Code) {}

  std::vector<Lifespan> Lives;
  core::Sightings Seen;
  /// The most activations alive at once, an implicit `init` aside.
  unsigned Peak = 0;
  /// Whether it made a choice on abstracted data.
  bool Guessed = false;
  uint64_t Steps = 0;
  /// Whether its target has ended, and the time of its last event.
  bool Ended = false;
  Ticks End = 0;
  /// Of the target's chain: when its longest piece began, after the chain's
  /// call, and how many pieces had then begun.
  Ticks LongestPieceAt = 0;
  unsigned LongestPiece = 0;
  /// Its actions are kept only on request.
  Script Made;
};

/// The part is a class alone, with a built-in policy, that is not opaque.
Observation simulate(const core::Part &Of, const Scenario &Plan,
                     uint64_t MostSteps);
/// The same run with its actions, up to the end of one activation if one is
/// named.
Observation record(const core::Part &Of, const Scenario &Plan,
                   uint64_t MostSteps, std::optional<unsigned> Until = {});

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_SIMULATION_H
