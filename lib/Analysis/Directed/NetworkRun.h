// A lowered network that is executed one transition at a time, and seen in the
// terms of the source.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_NETWORKRUN_H
#define CREOL_LIB_ANALYSIS_DIRECTED_NETWORKRUN_H

#include "Explain/Replay.h"
#include "Lower/Network.h"

#include "creol/Engine/Simulator.h"

namespace creol::analysis {

class NetworkRun {
public:
  using Transition = engine::Simulator::Transition;

  /// Null if the model is past a limit. It has nothing for other questions than
  /// the deadlines.
  static std::unique_ptr<NetworkRun> open(const core::System &Sys,
                                          LowerOptions Size, Ticks Denominator,
                                          const Diagnostics &Files);

  const lower::Legend &legend() const { return Net.Legend; }
  lower::StateView state() const { return {*Layout, Steps->values()}; }
  /// What the sender's edge does.
  const lower::EdgeMeaning &meaning(const Transition &T) const {
    return Net.Legend.edge(T[0].Process, T[0].Edge);
  }
  /// The slot of the call that the last step has added to a queue, if any.
  std::optional<lower::Slot> newcomer() const;
  /// The run so far. It must not go on while the result is in use.
  Replay replay() const {
    return {{P, Files, Net, Steps->layout()}, Steps->trace()};
  }

  std::optional<engine::Simulator> Steps;

private:
  NetworkRun(const ast::Program &P, const Diagnostics &Files, Lowered Net)
      : P(P), Files(Files), Net(std::move(Net)) {}

  const ast::Program &P;
  const Diagnostics &Files;
  Lowered Net;
  std::optional<lower::StateLayout> Layout;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_NETWORKRUN_H
