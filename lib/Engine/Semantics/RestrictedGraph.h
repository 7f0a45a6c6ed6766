// The part of a zone graph in which a formula holds at every instant.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_RESTRICTEDGRAPH_H
#define CREOL_LIB_ENGINE_SEMANTICS_RESTRICTEDGRAPH_H

#include "ZoneGraph.h"

namespace creol::engine {

/// The guard of a tick: a transition that also sets Precision::TickClock to 0.
/// Time diverges on a run exactly if it can be given endlessly many ticks.
inline zone::Constraint tickGuard(zone::Clock TickClock) {
  return {0, TickClock, zone::atMost(-1)};
}

/// It stops where a maximal run can end. With a tick clock, only runs on which
/// time diverges count; without one, the precision must be symmetric.
class RestrictedGraph final : public ZoneGraph {
public:
  RestrictedGraph(const ZoneModel &Zones, const Formula &Kept, Budget &Limits)
      : ZoneGraph(Zones, Limits), Kept(Kept) {
    SkipsUntimed = false;
  }

  /// Like `initial`, for the discrete state that From holds and the values Z.
  bool start(const Machine &From, const zone::Zone *Z, StateVisitor &Out);

  /// Whether the first transition from the expanded state is a tick.
  bool Ticks = false;
  /// How a run can end in the state at which the graph has stopped.
  Continuation End = Continuation::None;

private:
  bool leave(zone::Zone *Z) override;
  bool arrive(zone::Zone *Z) override;

  const Formula &Kept;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_RESTRICTEDGRAPH_H
