#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;

Solvers analysis::allSolvers(Case &C) {
  Solvers All;
  for (auto Add : {addBounds, addCriticalInstants, addSearches, addFullLoad,
                   addDispatchSearches, addParts})
    Add(C, All);
  return All;
}

std::vector<std::string> analysis::stageNames() {
  return {"bounds",     "parts",      "critical-instants", "short-search",
          "full-load",  "dispatch",   "forget-phases",     "search",
          "long-queue", "no-guesses", "past-misses",       "figures"};
}

uint64_t analysis::workOfLowering(const core::System &Sys, unsigned Queue) {
  constexpr uint64_t ForAny = 2'000'000, ForEachPart = 50'000;
  uint64_t Parts = 0;
  for (const core::Object &O : Sys.Objects)
    Parts += O.Code->StatementCount + O.Code->Routines.size() +
             O.Sources.size() + Queue;
  return ForAny + ForEachPart * Parts;
}
