#include "Replay.h"
#include "Semantics/Predicates.h"
#include "Steps.h"
#include "Timing.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>
#include <map>

using namespace creol;
using namespace creol::engine;
using namespace llvm;

namespace {

/// Finds the transitions to a destination by expanding its ancestors again.
class PathFinder final : StateVisitor {
public:
  PathFinder(const ZoneModel &Zones, Budget &Limits)
      : Graph(Zones, Limits), Steps(Graph.Steps), Memory(Limits) {}

  bool find(const Destination &End);

  TransitionList Path;
  /// Constraints on the states after so many transitions.
  std::map<size_t, std::vector<zone::Constraint>> SidesBefore;
  /// The run ends where any one of these holds.
  std::vector<std::vector<zone::Constraint>> Endings;
  zone::Clock MeasuredClock = 0;

private:
  bool visit(const zone::Zone *Z) override;
  bool emit(const zone::Zone *) override { return Graph.ordinal() != Wanted; }
  void findEndings(const zone::Zone *Z);

  ZoneGraph Graph;
  Stepper &Steps;
  /// Covers the run that will be built from the path.
  Reservation Memory;
  uint32_t Wanted = 0;
  const Destination *Last = nullptr;
};

/// A path with its times.
struct Run {
  Trace Steps;
  Timeline Line;
  /// For each step, the clocks that it sets, and the discrete state after it.
  std::vector<SmallVector<ClockReset, 2>> Resets;
  std::vector<std::vector<uint64_t>> States;
  zone::Clock MeasuredClock = 0;
};

} // namespace

void PathFinder::findEndings(const zone::Zone *Z) {
  std::vector<Piece> Pieces;
  if (evaluate(Last->Asked->Sought, Steps, Z, Pieces) == Extent::Everywhere)
    Endings.emplace_back();
  for (Piece &Each : Pieces)
    Endings.push_back(std::move(Each.Cuts));
  if (!Last->Measured || Steps.run(Last->Measured->Code) != Status::True)
    return;
  MeasuredClock = Steps.VM[Last->Measured->Result];
  zone::Constraint Within = {MeasuredClock, 0, Last->Beyond};
  if (Last->Asked->Kind == cta::QueryKind::Inf)
    std::swap(Within.X, Within.Y);
  for (std::vector<zone::Constraint> &Each : Endings)
    Each.push_back(Within.negated());
}

bool PathFinder::visit(const zone::Zone *Z) {
  if (Graph.ordinal() == Wanted && Last && Last->Asked)
    findEndings(Z);
  return Graph.ordinal() != Wanted;
}

bool PathFinder::find(const Destination &End) {
  constexpr size_t BytesPerStep = 512;
  std::vector<const Node *> Ancestors;
  for (const Node *N = End.Where.From; N; N = N->Parent)
    Ancestors.push_back(N);
  for (size_t I = Ancestors.size(); I-- != 0 && !Steps.Limits.hasEnded();) {
    Last = I == 0 ? &End : nullptr;
    Wanted = I == 0 ? End.Where.Ordinal : Ancestors[I - 1]->Ordinal;
    Graph.next(Ancestors[I]->state(), *this);
    if (!Graph.Sides.empty())
      SidesBefore[Path.size()] = Graph.Sides;
    Graph.appendPath(Path);
    Memory.cover(Path.size() * BytesPerStep);
  }
  if (!End.Asked)
    Endings.push_back(Steps.Failure ? Steps.Failure->Guard
                                    : std::vector<zone::Constraint>());
  return !Steps.Limits.hasEnded();
}

/// Takes the path from the initial state, and ends at a new instant. Only the
/// last transition or state can have a fault.
static void follow(const PathFinder &Found, Stepper &Steps, bool KeepStates,
                   Run &Result) {
  const TransitionList &Path = Found.Path;
  Machine &VM = Steps.VM;
  Timeline &Line = Result.Line;
  std::vector<uint64_t> Words(Steps.Net.Code.words());
  for (size_t I = 0;; ++I) {
    Steps.survey();
    bool Valid = !Steps.Failure && Steps.checkInvariants() == Status::True;
    if (!Valid)
      VM.Constraints.clear();
    bool MayDelay = Valid && Steps.canDelay() == Status::True;
    Line.advance(MayDelay, VM.Constraints);
    if (auto Sides = Found.SidesBefore.find(I);
        Sides != Found.SidesBefore.end())
      Line.require(Sides->second);
    if (I == Path.size() || !Valid)
      return;

    Line.require(Path.guards(I));
    Steps.take(Path, I);
    Line.reset(VM.Resets);
    Result.Steps.Steps.push_back(
        {0, movesOf(Steps.Net, Path, I), changesSince(0, Steps)});
    VM.pack(Words.data());
    VM.load(Words.data(), Words.data() + Steps.Net.Code.ComparedWords);
    if (KeepStates) {
      Result.Resets.emplace_back(VM.Resets.begin(), VM.Resets.end());
      Result.States.push_back(Words);
    }
  }
}

static std::optional<Run> replay(const ZoneModel &Zones, Budget &Limits,
                                 const Destination &End, bool KeepStates) {
  PathFinder Finder(Zones, Limits);
  if (!Finder.find(End))
    return std::nullopt;
  Run Result = {
      {}, Timeline(Zones.Floor.clocks()), {}, {}, Finder.MeasuredClock};
  Stepper Steps(Zones, Limits);
  follow(Finder, Steps, KeepStates, Result);

  // The stored zones are wider than the exact ones, so only some of the endings
  // need be within reach.
  std::optional<Timeline::Times> Best;
  const Timeline Common = Result.Line;
  for (const std::vector<zone::Constraint> &Ending : Finder.Endings) {
    Timeline Line = Common;
    Line.require(Ending);
    std::optional<Timeline::Times> Times = Line.solve(Limits);
    if (Times && (!Best || Times->Denominator < Best->Denominator)) {
      Best = std::move(Times);
      Result.Line = std::move(Line);
    }
    if (Limits.hasEnded() || (Best && Best->Denominator == 1))
      break;
  }
  if (!Best || Limits.hasEnded())
    return std::nullopt;
  Result.Steps.Denominator = Best->Denominator;
  Result.Steps.EndTime = Best->Instants.back();
  for (size_t I = 0; I != Result.Steps.Steps.size(); ++I)
    Result.Steps.Steps[I].Time = Best->Instants[I + 1];
  return Result;
}

std::optional<TransitionList> engine::pathTo(Spot Where, const ZoneModel &Zones,
                                             Budget &Limits) {
  PathFinder Finder(Zones, Limits);
  if (!Finder.find({Where}))
    return std::nullopt;
  return std::move(Finder.Path);
}

std::optional<Trace> engine::runTo(const Destination &End,
                                   const ZoneModel &Zones, Budget &Limits) {
  std::optional<Run> Found = replay(Zones, Limits, End, /*KeepStates=*/false);
  if (!Found)
    return std::nullopt;
  return std::move(Found->Steps);
}

/// Whether, since the measured clock was last set, the run has a stretch that
/// takes time and that can be repeated any number of times.
static bool hasRepeatableStretch(const Run &R, const Precision &Tests) {
  constexpr size_t VisitsKept = 16;
  const Trace &T = R.Steps;
  std::map<std::vector<uint64_t>, std::deque<Valuation>> Visits;
  Valuation Values = {T.Denominator, 0,
                      std::vector<int64_t>(Tests.clocks() + 1)};
  for (size_t I = 0; I != T.Steps.size(); ++I) {
    Values.Now = T.Steps[I].Time;
    for (ClockReset Reset : R.Resets[I])
      Values.set(Reset.Clock, Reset.Value);
    if (I + 1 < R.Line.lastSetting(R.MeasuredClock).Instant)
      continue;
    auto &Earlier = Visits[R.States[I]];
    for (const Valuation &Then : Earlier)
      if (Then[R.MeasuredClock] < Values[R.MeasuredClock] &&
          simulates(Values, Then, Tests))
        return true;
    if (Earlier.size() == VisitsKept)
      Earlier.pop_front();
    Earlier.push_back(Values);
  }
  return false;
}

bool engine::provesUnbounded(const Destination &End, const Precision &Tests,
                             const ZoneModel &Zones, Budget &Limits) {
  std::optional<Run> Found = replay(Zones, Limits, End, /*KeepStates=*/true);
  return Found && (Found->Line.isUnbounded(Found->MeasuredClock) ||
                   hasRepeatableStretch(*Found, Tests));
}
