#include "NetworkRun.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::analysis;

std::unique_ptr<NetworkRun> NetworkRun::open(const core::System &Sys,
                                             LowerOptions Size,
                                             Ticks Denominator,
                                             const Diagnostics &Files) {
  if (Size.Queue > limits::Queue || Size.SpareTickets > limits::SpareTickets)
    return nullptr;
  Size.Deadlock = Size.Best = false;
  Size.Latencies.clear();
  // The user has not asked for a model of this size, so is not told of errors.
  Diagnostics Quiet = Files.fork();
  std::optional<lower::Network> Net = lower::lowerSystem(Sys, Size, Quiet);
  if (!Net)
    return nullptr;
  std::unique_ptr<NetworkRun> New(
      new NetworkRun(Sys.P, Files, std::move(*Net)));
  std::optional<engine::CompiledModel> Compiled =
      engine::compile(New->Net.Model, {}, {}, Quiet);
  if (!Compiled || !Compiled->Net)
    return nullptr;
  New->Steps.emplace(*Compiled, Denominator);
  New->Layout =
      lower::StateLayout::of(New->legend(), New->Steps->layout().Cells);
  return New;
}

std::optional<lower::Slot> NetworkRun::newcomer() const {
  for (const engine::Move &M : Steps->trace().Steps.back().Moves)
    if (legend().edge(M.Process, M.Edge).Does == lower::EdgeKind::Arrive) {
      unsigned Object = legend()[lower::ProcessId{M.Process}].Object;
      return state().queued(Object, state().queueLength(Object) - 1);
    }
  return std::nullopt;
}
