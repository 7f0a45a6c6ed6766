#include "Ranking.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace creol;
using namespace creol::analysis;

/// How many precedences one search may look at.
constexpr uint64_t MostWork = 5'000'000;

Ranking analysis::renumber(Ranking R) {
  std::set<int64_t> Levels(R.begin(), R.end());
  for (int64_t &Level : R)
    Level = std::distance(Levels.begin(), Levels.find(Level)) + 1;
  return R;
}

namespace {

/// Backtracks over which precedence of each conflict to break.
struct Repairer {
  bool raise(Ranking &R);
  std::optional<Ranking> solve(Ranking R);

  llvm::ArrayRef<Conflict> Conflicts;
  std::vector<Precedence> Chosen = {};
  uint64_t Work = 0;
};

} // namespace

/// Bellman and Ford's method. It fails if the choices form a strict cycle.
bool Repairer::raise(Ranking &R) {
  for (size_t Pass = 0; Pass <= R.size(); ++Pass) {
    bool Stable = true;
    Work += Chosen.size();
    for (const Precedence &P : Chosen)
      if (!P.holdsIn(R)) {
        R[P.High] = R[P.Low] + P.Strictly;
        Stable = false;
      }
    if (Stable)
      return true;
  }
  return false;
}

std::optional<Ranking> Repairer::solve(Ranking R) {
  if (Work > MostWork || !raise(R))
    return std::nullopt;
  const Conflict *Shortest = nullptr;
  for (const Conflict &Each : Conflicts) {
    Work += Each.size();
    if ((!Shortest || Each.size() < Shortest->size()) &&
        llvm::all_of(Each, [&](const Precedence &P) { return P.holdsIn(R); }))
      Shortest = &Each;
  }
  if (!Shortest)
    return R;
  size_t Before = Chosen.size();
  for (const Precedence &P : *Shortest) {
    Chosen.push_back(P.opposite());
    if (std::optional<Ranking> Found = solve(R))
      return Found;
    Chosen.back() = P;
  }
  Chosen.resize(Before);
  return std::nullopt;
}

Repair analysis::avoidConflicts(Ranking Preferred,
                                llvm::ArrayRef<Conflict> Conflicts) {
  // With room between the levels, passing one method makes no tie with another.
  for (int64_t &Level : Preferred)
    Level *= Preferred.size();
  Repairer Search = {Conflicts};
  if (std::optional<Ranking> Found = Search.solve(std::move(Preferred)))
    return {renumber(std::move(*Found))};
  return {std::nullopt, Search.Work > MostWork};
}
