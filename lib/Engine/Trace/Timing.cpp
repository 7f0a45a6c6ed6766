#include "Timing.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

constexpr unsigned NoInstant = UINT_MAX;

void Timeline::advance(bool MayDelay, ArrayRef<zone::Constraint> Invariants) {
  require(Invariants);
  ++Now;
  Gaps.push_back({Now - 1, Now, zone::atMost(0)});
  if (!MayDelay)
    Gaps.push_back({Now, Now - 1, zone::atMost(0)});
  require(Invariants);
}

void Timeline::require(ArrayRef<zone::Constraint> Constraints) {
  for (zone::Constraint C : Constraints) {
    Setting X = lastSetting(C.X), Y = lastSetting(C.Y);
    Gaps.push_back({Y.Instant, X.Instant, C.Limit + 2 * (Y.Value - X.Value)});
  }
}

void Timeline::reset(ArrayRef<ClockReset> Resets) {
  for (ClockReset R : Resets)
    Settings[R.Clock] = {Now, R.Value};
}

static bool hasCycle(ArrayRef<unsigned> Next) {
  std::vector<unsigned> SeenFrom(Next.size(), NoInstant);
  for (unsigned Start = 0; Start != Next.size(); ++Start) {
    unsigned At = Start;
    for (; At != NoInstant && SeenFrom[At] == NoInstant; At = Next[At])
      SeenFrom[At] = Start;
    if (At != NoInstant && SeenFrom[At] == Start)
      return true;
  }
  return false;
}

/// Bellman and Ford's algorithm, sweeping forwards and backwards in turn. There
/// is no solution if instants come to push each other in a circle.
bool Timeline::solveOnGrid(Times &Result, Budget &Limits) const {
  std::vector<int64_t> &Time = Result.Instants;
  Time.assign(Now + 1, 0);
  std::vector<unsigned> PushedBy(Now + 1, NoInstant);
  bool Moved = true, Overflow = false;
  auto Push = [&](const Gap &G) {
    int64_t Longest = 0, Earliest = 0;
    Overflow |=
        MulOverflow(zone::constantOf(G.Limit), Result.Denominator, Longest) ||
        SubOverflow(Time[G.Late], Longest - zone::isStrict(G.Limit), Earliest);
    if (Time[G.Early] >= Earliest)
      return;
    Time[G.Early] = Earliest;
    PushedBy[G.Early] = G.Late;
    Moved = true;
  };
  while (std::exchange(Moved, false)) {
    for_each(Gaps, Push);
    for_each(reverse(Gaps), Push);
    if (Overflow || Time[0] != 0 || hasCycle(PushedBy) || !Limits.spend(0))
      return false;
  }
  return true;
}

/// A cycle has no more strict gaps than there are instants, so a grid that fine
/// has a solution if any has.
std::optional<Timeline::Times> Timeline::solve(Budget &Limits) const {
  for (Times Result; Result.Denominator <= 2 * (int64_t(Now) + 1);
       Result.Denominator *= 2)
    if (solveOnGrid(Result, Limits))
      return Result;
  return std::nullopt;
}

bool Timeline::isUnbounded(zone::Clock X) const {
  std::vector<SmallVector<unsigned, 4>> Bounds(Now + 1);
  for (const Gap &G : Gaps)
    Bounds[G.Early].push_back(G.Late);
  std::vector<bool> Bounded(Now + 1);
  for (SmallVector<unsigned> Work = {Settings[X].Instant}; !Work.empty();)
    if (unsigned At = Work.pop_back_val(); !Bounded[At]) {
      Bounded[At] = true;
      Work.append(Bounds[At]);
    }
  return !Bounded[Now];
}
