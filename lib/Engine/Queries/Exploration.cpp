#include "Exploration.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;

Ending Exploration::run() {
  if (!Search)
    Search.emplace(Zones, Objectives, V.Opts, V.Limits, V.Meter);
  return Search->run();
}

void Exploration::conclude(Verification &Into, Ending End, Budget &ForRuns) {
  for (auto [P, Visited] : llvm::zip(V.Net.Processes, Into.Result.Visited))
    for (size_t I = 0; I != P.Locations.size(); ++I)
      if (Search->hasEntered(P.Locations[I].Number))
        Visited[I] = true;
  llvm::append_range(Into.Cuts, Search->MissingCuts);
  if (End == Ending::Fault)
    Into.noteFault(Search->Failure, runTo({Search->FailedAt}, ForRuns));
}

std::optional<Trace> Exploration::runTo(const Destination &End,
                                        Budget &ForRuns) {
  auto Known = llvm::find_if(Built, [&](auto &B) { return B.first == End; });
  if (Known != Built.end())
    return Known->second;
  std::optional<Trace> Run = engine::runTo(End, Zones, ForRuns);
  if (Run && V.Limits.reached() == Limit::Work)
    Built.emplace_back(End, *Run);
  return Run;
}
