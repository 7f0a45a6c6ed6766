#include "ExactRun.h"
#include "Semantics/Predicates.h"
#include "Semantics/RestrictedGraph.h"
#include "Steps.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

constexpr size_t NoChoice = SIZE_MAX;

ExactRun::ExactRun(const Network &Net, const Precision &Searched,
                   Budget &Limits)
    : Zones(Searched, {}, widestSpace(Searched.clocks())), Space(Zones.Space),
      Steps(Net, Zones, Limits), Memory(Limits) {}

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
    Line.require(S.Invariants);
    Line.require(C.Cuts);
    Line.advance(S.MayDelay);
    Line.require(S.Invariants);
    Line.require(C.Cuts);
  }
  Line.require(Branches.front().Cuts);
  return Line;
}
