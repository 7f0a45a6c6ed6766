// Gives times to a maximal run. It follows the transitions with zones that are
// never widened, and finds the constraints under which a real run takes them.

#include "Replay.h"
#include "Semantics/Predicates.h"
#include "Semantics/Stays.h"
#include "Steps.h"
#include "Timing.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// How far a loop is unrolled in the hope that its times come to repeat.
constexpr size_t MostRounds = 64, MostSteps = 100'000;

constexpr size_t NoChoice = SIZE_MAX;

namespace {
/// Where a formula is not convex, the run branches. Each method that extends it
/// returns false if no branch is left, or the budget runs out.
class ExactRun {
public:
  ExactRun(const ZoneModel &Searched, Budget &Limits)
      : Zones(Searched.Net, Searched.Floor,
              widestSpace(Searched.Floor.clocks())),
        Space(Zones.Space), Steps(Zones, Limits), Memory(Limits) {}

  /// Enters the initial state. In each method, Kept holds in the new stage.
  bool start(const Formula &Kept);
  /// Takes a transition with the same parts as this one.
  bool take(const TransitionList &Path, size_t I, bool Ticks,
            const Formula &Kept);
  /// Takes no transition, but begins a stage at a moment when Trigger holds.
  bool await(const Formula &Trigger, const Formula &Kept);
  /// Keeps the branches that can end the last stage so.
  bool end(Continuation How);

  /// A stretch in one discrete state. Stage N lies between the instants N and
  /// N + 1 of the timeline.
  struct Stage {
    /// What begins it; no moves for `start` and `await`.
    Step Taken;
    std::vector<ClockReset> Resets;
    std::vector<zone::Constraint> Invariants;
    bool MayDelay = false;
  };
  const std::vector<Stage> &stages() const { return Stages; }
  /// The constraints of one branch.
  Timeline timeline() const;
  /// It holds the last discrete state, surveyed.
  const Stepper &steps() const { return Steps; }

private:
  /// What one branch requires of a stage.
  struct Choice {
    size_t Previous;
    /// Just before the stage, and all along it.
    std::vector<zone::Constraint> Guard, Cuts;
  };
  /// Cuts holds the guard of the next stage, as far as it is known.
  struct Branch : Piece {
    size_t LastChoice;
  };

  bool enter(Stage Next, const Formula &Kept);

  ZoneModel Zones;
  const zone::Space &Space;
  Stepper Steps;
  Reservation Memory;
  std::vector<Stage> Stages;
  std::vector<Choice> Choices;
  std::vector<Branch> Branches;
  const Formula *LastKept = nullptr;
};
} // namespace

/// The branches hold the values just before the stage.
bool ExactRun::enter(Stage Next, const Formula &Kept) {
  constexpr size_t BytesPerChoice = 1024;
  Steps.survey();
  for (Branch &From : std::exchange(Branches, {})) {
    for (ClockReset R : Next.Resets)
      zone::assign(Space, From.Zone, R.Clock, R.Value);
    Stays Here(Steps);
    if (!Steps.Failure && Here.find(Kept, From.Zone)) {
      Next.Invariants = Here.Invariants;
      Next.MayDelay = Here.MayDelay;
    } else if (Steps.Failure) {
      // A fault ends the run at once.
      Here.All = {Piece(Space, From.Zone)};
      Next.Invariants.clear();
      Next.MayDelay = false;
    }
    for (Piece &Stay : Here.All) {
      Choices.push_back(
          {From.LastChoice, From.Cuts, std::exchange(Stay.Cuts, {})});
      addUnlessIncluded(Space, Branches,
                        Branch{std::move(Stay), Choices.size() - 1});
    }
  }
  Stages.push_back(std::move(Next));
  LastKept = &Kept;
  return Memory.cover(Choices.size() * BytesPerChoice) &&
         Steps.hasRoomForPieces(Branches.size()) && !Steps.Limits.hasEnded() &&
         !Branches.empty();
}

bool ExactRun::start(const Formula &Kept) {
  Branches = {{Piece(Space, zone::OwnedZone(Space)), NoChoice}};
  return enter({}, Kept);
}

bool ExactRun::take(const TransitionList &Path, size_t I, bool Ticks,
                    const Formula &Kept) {
  Stage Next;
  Next.Taken.Moves = movesOf(Steps.Net, Path, I);
  zone::Clock Tick = Zones.Floor.TickClock;
  TransitionList List;
  for (Branch &From : std::exchange(Branches, {})) {
    if (Ticks && !From.narrow(Space, tickGuard(Tick)))
      continue;
    if (!Steps.list(From.Zone, List))
      return false;
    for (size_t J = 0; J != List.size(); ++J)
      if (hasMoves(Steps.Net, List, J, Next.Taken.Moves) &&
          !Branches.emplace_back(From).narrow(Space, List.guards(J)))
        Branches.pop_back();
  }
  size_t Writes = Steps.VM.trail().size();
  Steps.take(Path, I);
  Next.Taken.Changes = changesSince(Writes, Steps);
  Next.Resets.assign(Steps.VM.Resets.begin(), Steps.VM.Resets.end());
  if (Ticks)
    Next.Resets.push_back({Tick, 0});
  return enter(std::move(Next), Kept);
}

bool ExactRun::await(const Formula &Trigger, const Formula &Kept) {
  for (Branch &From : std::exchange(Branches, {})) {
    std::vector<Piece> Pieces;
    if (!findPieces(Trigger, Steps, From.Zone, Pieces))
      return false;
    for (Piece &Each : Pieces)
      Branches.push_back({std::move(Each), From.LastChoice});
  }
  return enter({}, Kept);
}

bool ExactRun::end(Continuation How) {
  for (Branch &From : std::exchange(Branches, {})) {
    // This finds where the formula is false in the future of the branch.
    Stays Here(Steps);
    if (!Here.find(*LastKept, From.Zone))
      return false;
    std::vector<Piece> Ends;
    if (How == Continuation::Delay && Here.isEndless(From))
      Ends.push_back(From);
    if (How == Continuation::Deadlock && !Here.findDeadlocks(From, Ends))
      return false;
    for (Piece &Each : Ends)
      Branches.push_back({std::move(Each), From.LastChoice});
  }
  return !Branches.empty();
}

Timeline ExactRun::timeline() const {
  std::vector<const Choice *> Made;
  for (size_t At = Branches.front().LastChoice; At != NoChoice;
       At = Choices[At].Previous)
    Made.push_back(&Choices[At]);
  Timeline Line(Space.Dimension - 1);
  for (const Stage &S : Stages) {
    const Choice &C = *Made.back();
    Made.pop_back();
    Line.require(C.Guard);
    Line.reset(S.Resets);
    Line.require(C.Cuts);
    Line.advance(S.MayDelay, S.Invariants);
    Line.require(C.Cuts);
  }
  Line.require(Branches.front().Cuts);
  return Line;
}

/// The stages before End, of which the one at Trigger starts the formula.
static Trace traceOf(const ExactRun &Run, const Timeline::Times &Times,
                     size_t Trigger, size_t End) {
  Trace Result;
  Result.Denominator = Times.Denominator;
  for (size_t I = 0; I != End; ++I)
    if (!Run.stages()[I].Taken.Moves.empty())
      Result.Steps.emplace_back(Run.stages()[I].Taken).Time = Times.Instants[I];
  Result.EndTime = Times.Instants[End];
  Result.StartStep = Trigger ? Trigger - 1 : 0;
  Result.StartTime = Times.Instants[Trigger];
  return Result;
}

/// Finds two of the stages First, First + Length, ... such that the clocks at
/// the start of the later can repeat all that they did from the earlier.
static std::optional<std::pair<size_t, size_t>>
findRepetition(const ExactRun &Run, const Timeline::Times &Times, size_t First,
               size_t Length, const Precision &Tests) {
  Valuation Clocks = {Times.Denominator, 0,
                      std::vector<int64_t>(Tests.clocks() + 1)};
  std::vector<Valuation> Earlier;
  for (size_t I = 0; I != Run.stages().size(); ++I) {
    Clocks.Now = Times.Instants[I];
    for (ClockReset R : Run.stages()[I].Resets)
      Clocks.set(R.Clock, R.Value);
    if (I < First || (I - First) % Length != 0)
      continue;
    for (size_t Round = Earlier.size(); Round-- != 0;)
      if ((!Tests.TickClock || Earlier[Round].Now < Clocks.Now) &&
          simulates(Clocks, Earlier[Round], Tests))
        return std::pair(First + Round * Length, I);
    Earlier.push_back(Clocks);
  }
  return std::nullopt;
}

/// What decides whether the network can repeat a loop from this state.
static Precision testsOfLoop(const Stepper &Steps, Precision Tests,
                             const Formula &Kept) {
  Tests.Symmetric = Steps.Net.HasPriorities || mentionsDeadlock(Kept);
  if (Tests.TickClock)
    Tests.Lower[Tests.TickClock] = zone::NoLimit;
  for (const Outline *O : Steps.where().current())
    for (ClockLimit Limit : O->Place->Limits)
      Tests.raise(Limit);
  Tests.balance();
  return Tests;
}

std::optional<Trace> engine::timeLasso(const CompiledQuery &Asked,
                                       const TransitionList *Prefix,
                                       const Lasso &Found,
                                       const ZoneModel &Searched,
                                       Budget &Limits) {
  const Formula Anything, &Kept = *Asked.Kept;
  ExactRun Run(Searched, Limits);
  bool Valid = Run.start(Prefix ? Anything : Kept);
  for (size_t I = 0; Valid && Prefix && I != Prefix->size(); ++I)
    Valid = Run.take(*Prefix, I, /*Ticks=*/false, Anything);
  Valid = Valid && (!Prefix || Run.await(Asked.Sought, Kept));
  size_t Trigger = Run.stages().size() - 1;
  auto TakeFrom = [&](size_t First) {
    for (size_t I = First; Valid && I != Found.Path.size(); ++I)
      Valid = Run.take(Found.Path, I, Found.Ticks[I], Kept);
  };
  auto Solve = [&] {
    return Valid ? Run.timeline().solve(Limits) : std::nullopt;
  };
  TakeFrom(0);

  if (Found.Then != Continuation::Loop) {
    Valid = Valid && (Found.Then == Continuation::None || Run.end(Found.Then));
    std::optional<Timeline::Times> Times = Solve();
    if (!Times)
      return std::nullopt;
    Trace Result = traceOf(Run, *Times, Trigger, Run.stages().size());
    Result.Then = Found.Then;
    return Result;
  }

  Precision Tests = testsOfLoop(Run.steps(), Searched.Floor, Kept);
  size_t First = Trigger + Found.LoopStart;
  size_t Length = Found.Path.size() - Found.LoopStart;
  for (size_t Rounds = 1;; Rounds *= 2) {
    std::optional<Timeline::Times> Times = Solve();
    if (!Times)
      return std::nullopt;
    auto Repeated = findRepetition(Run, *Times, First, Length, Tests);
    if (Repeated || Rounds == MostRounds || Rounds * Length > MostSteps) {
      auto [From, To] = Repeated.value_or(std::pair(First, First + Length));
      Trace Result = traceOf(Run, *Times, Trigger, To + 1);
      Result.EndTime = Times->Instants[To];
      Result.Then = Continuation::Loop;
      Result.LoopStart = Result.Steps.size() - (To - From);
      if (Repeated)
        Result.Period = Times->Instants[To] - Times->Instants[From];
      return Result;
    }
    for (size_t I = 0; I != Rounds; ++I)
      TakeFrom(Found.LoopStart);
  }
}
