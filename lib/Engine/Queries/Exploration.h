// A search of all states, with what it refers to and the runs that it gives.

#ifndef CREOL_LIB_ENGINE_QUERIES_EXPLORATION_H
#define CREOL_LIB_ENGINE_QUERIES_EXPLORATION_H

#include "Trace/Replay.h"
#include "Verification.h"

namespace creol::engine {

class Exploration {
public:
  Exploration(const Verification &V, const Precision &Needed)
      : Zones(V.Net, Needed, V.Target), V(V) {}

  /// Starts to look for the objectives, or goes on.
  Ending run();
  /// Records the locations and cuts that it met, and a fault of the network.
  void conclude(Verification &Into, Ending End, Budget &ForRuns);
  /// While the search may go on, it keeps the runs that it has built.
  std::optional<Trace> runTo(const Destination &End, Budget &ForRuns);

  const ZoneModel Zones;
  std::vector<Objective> Objectives;
  std::optional<Reachability> Search;

private:
  const Verification &V;
  std::vector<std::pair<Destination, Trace>> Built;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_QUERIES_EXPLORATION_H
