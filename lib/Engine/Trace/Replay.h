// Turns a state that a search came by into a run with concrete times.

#ifndef CREOL_LIB_ENGINE_TRACE_REPLAY_H
#define CREOL_LIB_ENGINE_TRACE_REPLAY_H

#include "Search/Findings.h"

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

class Replayer {
public:
  /// The search that the spots come from is still alive.
  Replayer(const Network &Net, const ZoneModel &Zones, Budget &Limits)
      : Net(Net), Zones(Zones), Limits(Limits) {}

  /// Both give nothing if the budget runs out.
  std::optional<TransitionList> pathTo(Spot Where);
  std::optional<Trace> runTo(const Destination &End);

  /// Whether the run to End shows that its measure has no upper bound. Tests
  /// keeps the truth of every constraint of the network and the query.
  bool provesUnbounded(const Destination &End, const Precision &Tests);

private:
  const Network &Net;
  const ZoneModel &Zones;
  Budget &Limits;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_TRACE_REPLAY_H
