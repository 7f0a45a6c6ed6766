// Turns a state or a maximal run that a search came by into a run with concrete
// times.

#ifndef CREOL_LIB_ENGINE_TRACE_REPLAY_H
#define CREOL_LIB_ENGINE_TRACE_REPLAY_H

#include "Search/MaximalRuns.h"

namespace creol::engine {

/// What a run has to end in.
struct Destination {
  Spot Where;
  /// Null for a fault in or before that state.
  const CompiledQuery *Asked = nullptr;
  /// If not null, a measure of a clock, whose score is to be above Beyond.
  const Measure *Measured = nullptr;
  Score Beyond = NoScore;

  bool operator==(const Destination &Other) const {
    return Where.From == Other.Where.From &&
           Where.Ordinal == Other.Where.Ordinal && Asked == Other.Asked &&
           Measured == Other.Measured && Beyond == Other.Beyond;
  }
};

// The search that a spot comes from is still alive. Each of these gives nothing
// if the budget runs out.

std::optional<TransitionList> pathTo(Spot Where, const ZoneModel &Zones,
                                     Budget &Limits);
std::optional<Trace> runTo(const Destination &End, const ZoneModel &Zones,
                           Budget &Limits);

/// Whether the run to End shows that its measure has no upper bound. Tests
/// keeps the truth of every constraint of the network and the query.
bool provesUnbounded(const Destination &End, const Precision &Tests,
                     const ZoneModel &Zones, Budget &Limits);

/// Run keeps to Asked.Kept. For `-->`, Prefix leads to the state of
/// Asked.Sought in which it starts; else Prefix is null.
std::optional<Trace> timeLasso(const CompiledQuery &Asked,
                               const TransitionList *Prefix, const Lasso &Run,
                               const ZoneModel &Searched, Budget &Limits);

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_TRACE_REPLAY_H
