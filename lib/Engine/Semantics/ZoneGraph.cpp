#include "ZoneGraph.h"
#include "Pieces.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// A committed state is stored after all if this many lead up to it, which ends
/// cycles. So is one with a choice of transitions, as diamonds would repeat
/// work.
constexpr unsigned MaxDepth = 64;

ZoneGraph::ZoneGraph(const ZoneModel &Zones, Budget &Limits)
    : Zones(Zones), Space(Zones.Space), Steps(Zones, Limits),
      Entered(Zones.Net.LocationCount), LevelMemory(Limits),
      Lower(Space.Dimension + zone::Slack, zone::NoLimit), Upper(Lower) {}

/// Null if memory has run out.
inline ZoneGraph::Level *ZoneGraph::level(unsigned Number) {
  while (Number >= Levels.size()) {
    if (!LevelMemory.cover((Levels.size() + 1) * Space.ZoneBytes))
      return nullptr;
    Levels.push_back(std::make_unique<Level>(Space));
  }
  return Levels[Number].get();
}

zone::ClockLimits ZoneGraph::currentLimits() {
  bool Raised = Steps.where().any(Outline::LimitsClocks);
  if (std::exchange(AtFloor, !Raised) && !Raised)
    return {Lower.data(), Upper.data()};
  llvm::copy(Zones.Floor.Lower, Lower.begin());
  llvm::copy(Zones.Floor.Upper, Upper.begin());
  for (const Outline *O : Steps.where().current())
    for (ClockLimit Limit : O->Place->Limits) {
      Lower[Limit.Clock] = std::max(Lower[Limit.Clock], Limit.Lower);
      Upper[Limit.Clock] = std::max(Upper[Limit.Clock], Limit.Upper);
    }
  if (Zones.Floor.Symmetric)
    for (zone::Clock X = 0; X != Space.Dimension; ++X)
      Lower[X] = Upper[X] = std::max(Lower[X], Upper[X]);
  return {Lower.data(), Upper.data()};
}

zone::KeyInfo ZoneGraph::writeKey(const zone::Zone *Z, zone::Key *Out) {
  zone::KeyInfo Info = zone::abstract(Space, Z, currentLimits(), Out);
  Steps.VM.Work += Info.Bytes / 2;
  return Info;
}

void ZoneGraph::appendPath(TransitionList &Path) const {
  for (unsigned I = 0; I != Depth; ++I) {
    Path.addParts(Levels[I]->Transitions, Levels[I]->Taken);
    Path.finish(Levels[I]->Transitions.guards(Levels[I]->Taken));
  }
}

/// The constraints that put a zone on one side of each cut.
static SmallVector<zone::Constraint, 2> between(const Difference &D,
                                                size_t Side) {
  SmallVector<zone::Constraint, 2> Result;
  if (Side != D.Cuts.size())
    Result.push_back({D.X, D.Y, D.Cuts[Side]});
  if (Side != 0)
    Result.push_back(zone::Constraint{D.X, D.Y, D.Cuts[Side - 1]}.negated());
  return Result;
}

inline bool ZoneGraph::constrainAll(zone::Zone *Z,
                                    ArrayRef<zone::Constraint> All) {
  for (zone::Constraint C : All)
    if (!zone::implies(Space, Z, C) && !zone::constrain(Space, Z, C))
      return false;
  return true;
}

bool ZoneGraph::begin(StateVisitor &Out) {
  Visitor = &Out;
  Depth = Ordinal = 0;
  Steps.VM.Constraints.clear();
  return level(0);
}

bool ZoneGraph::initial(StateVisitor &Out) {
  if (!begin(Out))
    return false;
  Steps.VM.loadInitial();
  zone::OwnedZone Z(Space);
  Steps.survey();
  Status Valid = Steps.checkInvariants();
  if (Valid == Status::Faulted)
    return false;
  if (Valid == Status::False || !constrainAll(Z, Steps.VM.Constraints)) {
    Steps.Failure = {{Fault::NoStart, {}}, {}};
    return false;
  }
  for (const Process &P : Steps.Net.Processes)
    Entered[P.Locations[P.Initial].Number] = true;
  return arrive(Z);
}

bool ZoneGraph::next(const PackedState &State, StateVisitor &Out) {
  if (!begin(Out))
    return false;
  Level *First = Levels[0].get();
  Steps.VM.load(State.Compared, State.Meta);
  Steps.survey();
  zone::restore(Space, First->Zone, currentLimits(), State.Key);
  Sides.clear();
  for (const Difference &D : Zones.Floor.Differences)
    append_range(Sides, between(D, Steps.VM[D.Side]));
  constrainAll(First->Zone, Sides);
  if (!Steps.spend(Space.ZoneBytes) || !Out.visit(First->Zone))
    return false;
  ++Ordinal;
  return leave(First->Zone);
}

bool ZoneGraph::leave(zone::Zone *Z) {
  return Steps.list(Z, Levels[0]->Transitions) && takeAll(Z);
}

/// Takes the transitions of the current level, and uses Z up.
bool ZoneGraph::takeAll(zone::Zone *Z) {
  Level &From = *Levels[Depth], *Next = level(Depth + 1);
  if (!Next)
    return false;
  ++Depth;
  size_t Count = From.Transitions.size(), Mark = Steps.VM.trail().size();
  bool MaySkip = SkipsUntimed && !Steps.where().any(Outline::Committed |
                                                    Outline::TimingReadsState);
  for (From.Taken = 0; From.Taken != Count; ++From.Taken) {
    zone::Zone *Spare = Next->Zone;
    if (!take(Z, From.Taken + 1 == Count ? nullptr : Spare, From, MaySkip))
      return false;
    Steps.VM.undo(Mark);
  }
  --Depth;
  return true;
}

inline void ZoneGraph::noteEntered(const Level &From) {
  for (Participant Each : From.Transitions.parts(From.Taken))
    Entered[Each.Taken->TargetNumber] = true;
}

/// Changes Z only if there is no Spare to copy it to. MaySkip says that only
/// the locations decide how time passes in the expanded state.
inline bool ZoneGraph::take(zone::Zone *Z, zone::Zone *Spare, const Level &From,
                            bool MaySkip) {
  const TransitionList &List = From.Transitions;
  auto MakeWritable = [&] {
    if (!Spare)
      return;
    zone::copy(Space, Spare, Z);
    Z = std::exchange(Spare, nullptr);
  };
  ArrayRef<zone::Constraint> Guard = List.guards(From.Taken);
  if (!Guard.empty()) {
    MakeWritable();
    if (!constrainAll(Z, Guard))
      return true;
  }
  if (!Steps.spend(Space.ZoneBytes / 8 + Steps.where().current().size()) ||
      !Steps.take(List, From.Taken))
    return false;

  // Time has passed in the expanded state as far as it could in this one.
  bool IsUntimed = MaySkip && Guard.empty() && Steps.VM.Resets.empty();
  for (Participant Each : List.parts(From.Taken))
    IsUntimed &= Each.Taken->Link.KeepsTiming;
  if (IsUntimed) {
    noteEntered(From);
    return count(Visitor->emitWithSameKey(Steps, Z));
  }
  MakeWritable();
  for (ClockReset R : Steps.VM.Resets)
    zone::assign(Space, Z, R.Clock, std::min(R.Value, Zones.Ceiling[R.Clock]));
  Steps.survey();
  return arrive(Z);
}

bool ZoneGraph::arrive(zone::Zone *Z) {
  Status Valid = Steps.checkInvariants();
  if (Valid == Status::True)
    Valid = settle(Z);
  return Valid == Status::True ? proceed(Z) : Valid == Status::False;
}

bool ZoneGraph::proceed(zone::Zone *Z) {
  if (Depth == 0)
    return emitSplit(Z);
  noteEntered(*Levels[Depth - 1]);
  return Steps.isCommitted() ? passOrEmit(Z) : emitSplit(Z);
}

/// Applies the invariants that were just checked, and lets time pass if it can.
inline Status ZoneGraph::settle(zone::Zone *Z) {
  SmallVectorImpl<zone::Constraint> &Invariants = Steps.VM.Constraints;
  Status Delays = Steps.canDelay();
  if (Delays != Status::True) {
    if (constrainAll(Z, Invariants))
      return Delays == Status::False ? Status::True : Status::Faulted;
    Steps.Failure.reset();
    return Status::False;
  }
  // An upper bound that holds after a delay held before it, and any other
  // constraint that held before it still holds.
  size_t UpperBounds = 0;
  for (zone::Constraint C : Invariants)
    if (C.isUpperBound())
      Invariants[UpperBounds++] = C;
    else if (!zone::constrain(Space, Z, C))
      return Status::False;
  return zone::delay(Space, Z, Invariants.data(), UpperBounds) ? Status::True
                                                               : Status::False;
}

bool ZoneGraph::passOrEmit(zone::Zone *Z) {
  if (!Visitor->visit(Z))
    return false;
  ++Ordinal;
  TransitionList &Onward = Levels[Depth]->Transitions;
  if (!Steps.list(Z, Onward))
    return false;
  if (Depth == MaxDepth || Onward.size() > 1)
    return emitSplit(Z);
  return takeAll(Z);
}

bool ZoneGraph::emitSplit(const zone::Zone *Z) {
  const std::vector<Difference> &Differences = Zones.Floor.Differences;
  if (Differences.empty())
    return count(Visitor->emit(Z));

  auto SideOf = [](const Difference &D, zone::Bound Limit) -> size_t {
    return lower_bound(D.Cuts, Limit) - D.Cuts.begin();
  };
  std::vector<Piece> Work = {Piece(Space, Z)};
  while (!Work.empty()) {
    Piece Top = std::move(Work.back());
    Work.pop_back();
    // Keeps what lies on the highest side, and leaves the rest for later.
    for (const Difference &D : Differences) {
      size_t Side = SideOf(D, zone::bound(Space, Top.Zone, D.X, D.Y));
      Steps.VM.set(D.Side, Side);
      if (Side == 0)
        continue;
      zone::Constraint Below = {D.X, D.Y, D.Cuts[Side - 1]};
      if (!zone::admits(Space, Top.Zone, Below))
        continue;
      Work.emplace_back(Space, Top.Zone).narrow(Space, Below);
      Top.narrow(Space, Below.negated());
      if (!Steps.hasRoomForPieces(Work.size()))
        return false;
    }
    if (!count(Visitor->emit(Top.Zone)))
      return false;
  }
  return true;
}
