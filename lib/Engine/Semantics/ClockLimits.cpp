#include "ClockLimits.h"
#include "Support/Budget.h"
#include "creol/Engine/Limits.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// Calls Note with what a test on single clocks asks of each of them.
template <typename F> static void forEachLimit(const ClockTest &T, F Note) {
  auto Cap = [](int64_t Constant) {
    return int32_t(
        std::clamp<int64_t>(Constant, zone::NoLimit, limits::TimeConstant));
  };
  if (T.Y.High == 0)
    for (zone::Clock X = T.X.Low; X <= T.X.High; ++X)
      Note(ClockLimit{X, zone::NoLimit, Cap(T.Limit.High)});
  else if (T.X.High == 0)
    for (zone::Clock Y = T.Y.Low; Y <= T.Y.High; ++Y)
      Note(ClockLimit{Y, Cap(-T.Limit.Low), zone::NoLimit});
}

namespace {
/// A limit that a location needs for its own invariant or guards.
struct Need {
  zone::Clock Clock;
  bool IsUpper;
  int32_t Constant;
  unsigned Location;
};
} // namespace

static std::vector<Need> ownNeeds(const Process &P) {
  std::vector<Need> Needs;
  for (unsigned At = 0; At != P.Locations.size(); ++At) {
    auto Note = [&](ArrayRef<ClockTest> Tests, bool AlsoNegated) {
      for (const ClockTest &T : Tests)
        forEachLimit(T, [&](ClockLimit Limit) {
          int32_t Constant = std::max(Limit.Lower, Limit.Upper);
          for (bool IsUpper : {false, true})
            if (Constant >= 0 && (AlsoNegated || IsUpper == (Limit.Upper >= 0)))
              Needs.push_back({Limit.Clock, IsUpper, Constant, At});
        });
    };
    const Location &L = P.Locations[At];
    Note(L.Tests, false);
    for (const Edge &E : L.Initiating)
      Note(E.Tests, false);
    // A broadcast passes a process by exactly if its guards are false.
    for (const Edge &E : L.Receiving)
      Note(E.Tests, E.Broadcast);
  }
  return Needs;
}

/// Spreads each need backwards until an edge sets the clock. Taking the largest
/// constants first visits a location once for each clock and side.
bool engine::findClockLimits(Process &P, Budget &Limits) {
  std::vector<Need> Needs = ownNeeds(P);
  llvm::sort(Needs, [](const Need &A, const Need &B) {
    return std::tie(A.Clock, B.Constant) < std::tie(B.Clock, A.Constant);
  });
  std::vector<SmallVector<const Edge *, 2>> Entering(P.Locations.size());
  for (const Location &L : P.Locations)
    for (const Edge &E : concat<const Edge>(L.Initiating, L.Receiving))
      Entering[E.Target].push_back(&E);

  uint64_t Entries = 0;
  SmallVector<unsigned> Work;
  for (const Need &N : Needs) {
    for (Work.push_back(N.Location); !Work.empty();) {
      unsigned At = Work.pop_back_val();
      std::vector<ClockLimit> &Known = P.Locations[At].Limits;
      if (Known.empty() || Known.back().Clock != N.Clock) {
        Known.push_back({N.Clock});
        if (++Entries % 4096 == 0 && !Limits.charge(4096 * sizeof(ClockLimit)))
          return false;
      }
      int32_t &Limit = N.IsUpper ? Known.back().Upper : Known.back().Lower;
      if (Limit != zone::NoLimit)
        continue;
      Limit = N.Constant;
      for (const Edge *E : Entering[At])
        if (!is_contained(E->Resets, N.Clock))
          Work.push_back(E->Source);
    }
  }
  return true;
}

static size_t positionOf(ArrayRef<Difference> All, zone::Constraint Ordered) {
  const Difference *Found = partition_point(All, [&](const Difference &D) {
    return std::tie(D.X, D.Y) < std::tie(Ordered.X, Ordered.Y);
  });
  CREOL_CHECK(Found != All.end() && Found->X == Ordered.X &&
                  Found->Y == Ordered.Y,
              "testing a difference of clocks that the compiler did not list");
  return Found - All.begin();
}

bool Precision::lacksCut(zone::Constraint C) const {
  if (C.X == 0 || C.Y == 0 || C.X == C.Y)
    return false;
  C = ordered(C);
  const Difference &D = Differences[positionOf(Differences, C)];
  return !std::binary_search(D.Cuts.begin(), D.Cuts.end(), C.Limit);
}

Precision::Precision(const Network &Net, ArrayRef<zone::Constraint> Cuts)
    : Lower(Net.clocks() + 1, zone::NoLimit), Upper(Lower),
      Symmetric(Net.HasPriorities), Differences(Net.Differences) {
  raise({0, 0, 0});
  for (zone::Constraint C : Cuts)
    if (lacksCut(C)) {
      C = ordered(C);
      std::vector<zone::Bound> &Known =
          Differences[positionOf(Differences, C)].Cuts;
      Known.insert(lower_bound(Known, C.Limit), C.Limit);
    }
  // Setting one clock turns a test of a difference into a test of the other.
  for (const Difference &D : Differences) {
    if (D.Cuts.empty())
      continue;
    int32_t Constant = std::max(-zone::constantOf(D.Cuts.front()),
                                zone::constantOf(D.Cuts.back()));
    for (auto [Own, Other] : {std::pair(D.X, D.Y), std::pair(D.Y, D.X)}) {
      int32_t Limit = Constant + Net.LargestReset[Other];
      Limit = std::max(Limit, Net.LargestReset[Own]);
      raise({Own, Limit, Limit});
    }
  }
}

void Precision::raise(ClockLimit Limit) {
  Lower[Limit.Clock] = std::max(Lower[Limit.Clock], Limit.Lower);
  Upper[Limit.Clock] = std::max(Upper[Limit.Clock], Limit.Upper);
}

void Precision::balance() {
  for (zone::Clock X = 0; Symmetric && X <= clocks(); ++X)
    raise({X, Upper[X], Lower[X]});
}

void Precision::addTickClock() {
  Lower.push_back(1);
  Upper.push_back(zone::NoLimit);
  TickClock = clocks();
}

void Precision::observe(ArrayRef<ClockTest> Tests) {
  for (const ClockTest &T : Tests)
    forEachLimit(T, [&](ClockLimit Limit) { raise(Limit); });
}

Precision engine::flatten(const Network &Net, Precision P) {
  for (const Process &Each : Net.Processes)
    for (const Location &L : Each.Locations)
      for (ClockLimit Limit : L.Limits)
        P.raise(Limit);
  P.balance();
  return P;
}

bool engine::simulates(const Valuation &Strong, const Valuation &Weak,
                       const Precision &Tests) {
  int64_t Unit = Strong.Denominator;
  for (zone::Clock X = 1; X <= Tests.clocks(); ++X)
    if ((Strong[X] < Weak[X] && Strong[X] <= Tests.Lower[X] * Unit) ||
        (Strong[X] > Weak[X] && Weak[X] <= Tests.Upper[X] * Unit))
      return false;
  for (const Difference &D : Tests.Differences)
    for (zone::Bound Limit : D.Cuts)
      if (zone::Constraint Cut = {D.X, D.Y, Limit};
          Strong.satisfies(Cut) != Weak.satisfies(Cut))
        return false;
  return true;
}

zone::Space engine::widestSpace(unsigned Clocks, const zone::Target &Target) {
  return {Clocks, int64_t(1) << 56, limits::ClockSetting, Target};
}

static std::vector<int32_t> ceilings(const Network &Net, const Precision &P) {
  Precision Largest = flatten(Net, P);
  std::vector<int32_t> Result;
  for (auto [Lower, Upper] : zip(Largest.Lower, Largest.Upper))
    Result.push_back(std::max({Lower, Upper, 0}) + 1);
  return Result;
}

/// An entry of a zone is the length of a path that visits each clock once, and
/// each step of it is within that clock's ceiling. Looking for deadlocks makes
/// such paths out of entries.
static zone::Space spaceFor(ArrayRef<int32_t> Ceiling, bool Deadlocks,
                            const zone::Target &Target) {
  int32_t Largest = *std::max_element(Ceiling.begin(), Ceiling.end());
  int64_t Magnitude = 2 * int64_t(Largest);
  for (int32_t Each : Ceiling)
    Magnitude += Each;
  if (Deadlocks)
    Magnitude *= Ceiling.size();
  return {unsigned(Ceiling.size() - 1), Magnitude, Largest - 1, Target};
}

ZoneModel::ZoneModel(const Network &Net, const Precision &P,
                     const zone::Target &Target)
    : Net(Net), Floor(P), Ceiling(ceilings(Net, P)),
      Space(P.Wide ? widestSpace(P.clocks(), Target)
                   : spaceFor(Ceiling, P.Symmetric, Target)) {}
