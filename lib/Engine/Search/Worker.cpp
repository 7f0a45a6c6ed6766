#include "Worker.h"
#include "Semantics/Predicates.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

Agenda::Agenda(const Network &Net, std::vector<Objective> &All) : All(All) {
  for (unsigned I = 0; I != All.size(); ++I) {
    if (std::optional<unsigned> Anchor = All[I].Asked->Anchor) {
      Anchored.resize(Net.LocationCount);
      Anchored[*Anchor].push_back(I);
    } else {
      Everywhere.push_back(I);
    }
  }
}

Worker::Worker(const ZoneModel &Zones, const Agenda &Sought, Budget &Limits)
    : Graph(Zones, Limits), Storage(Limits), Steps(Graph.Steps),
      Space(Zones.Space), Sought(Sought), Words(Zones.Net.Code.words()) {
  for (const Objective &Each : Sought.All)
    Reported.emplace_back(Each.Records.size(), NoScore);
}

bool Worker::process(const Node *State, uint32_t At) {
  Parent = State;
  Position = At;
  Expanded += State != nullptr;
  return State ? Graph.next(State->state(), *this) : Graph.initial(*this);
}

void Worker::report(unsigned Index, unsigned Record, Score Value) {
  if (Value <= Reported[Index][Record])
    return;
  Reported[Index][Record] = Value;
  Sightings.push_back({Index, Record, Value, Position, here()});
}

/// Returns whether only the objective's own query has stopped the stepper.
bool Worker::giveUp(unsigned Index) {
  if (!Steps.Failure || !Steps.Failure->InQuery)
    return false;
  Sightings.push_back(
      {Index, 0, NoScore, Position, here(), Steps.Failure->What});
  Steps.Failure.reset();
  return true;
}

bool Worker::examine(unsigned Index, const zone::Zone *Z) {
  if (!Sought.All[Index].Open)
    return true;
  const CompiledQuery &Q = *Sought.All[Index].Asked;
  std::vector<Piece> Pieces;
  Extent Holds = evaluate(Q.Sought, Steps, Z, Pieces);
  if (Holds == Extent::Unknown)
    Sightings.push_back({Index, 0, NoScore, Position, here()});
  if (Holds != Extent::Everywhere && Holds != Extent::InPieces)
    return Holds != Extent::Stopped || giveUp(Index);
  // A score that grows makes each expansion report once.
  if (Q.Measures.empty())
    report(Index, 0, Sought.All[Index].Confirm ? Expanded : 0);

  bool IsSup = Q.Kind == cta::QueryKind::Sup;
  for (unsigned I = 0; I != Q.Measures.size(); ++I) {
    if (Steps.runQuery(Q.Measures[I].Code) == Status::Faulted)
      return giveUp(Index);
    int64_t Result = Steps.VM[Q.Measures[I].Result];
    auto ReportClock = [&](const zone::Zone *In) {
      report(Index, I,
             zone::bound(Space, In, IsSup ? Result : 0, IsSup ? 0 : Result));
    };
    if (!Q.Measures[I].Clocks)
      report(Index, I, zone::atMost(IsSup ? Result : -Result));
    else if (Holds == Extent::Everywhere)
      ReportClock(Z);
    else
      for (const Piece &Each : Pieces)
        ReportClock(Each.Zone);
  }
  return true;
}

bool Worker::visit(const zone::Zone *Z) {
  for (unsigned Index : Sought.Everywhere)
    if (!examine(Index, Z))
      return false;
  if (Sought.Anchored.empty())
    return true;
  for (size_t I = 0; I != Steps.where().current().size(); ++I)
    for (unsigned Index :
         Sought.Anchored[Steps.where().current()[I]->Place->Number])
      if (!examine(Index, Z))
        return false;
  return true;
}

/// Puts the current state into its outbox, with the key that SetKey gives it.
template <typename F> bool Worker::post(F SetKey) {
  Steps.VM.pack(Words.data());
  uint64_t Hash = hashWords(Words.data(), Steps.Net.Code.ComparedWords);
  unsigned Destination = (Hash >> 32) % ShardCount;
  Outbox &Box = Outboxes[Destination];
  size_t Needed = Box.Used + Candidate::room(Steps.Net.Code, Space);
  if (Needed > Box.Memory.size()) {
    Block Larger(Steps.Limits, Needed + Box.Used);
    if (!Larger.data())
      return false;
    std::copy_n(Box.Memory.data(), Box.Used, Larger.data());
    Box.Memory = std::move(Larger);
  }
  auto *C = new (Box.Memory.data() + Box.Used)
      Candidate{Parent, Position, Graph.ordinal(), uint32_t(Hash), {}};
  for (size_t W = 0; W != Words.size(); ++W)
    C->words()[W] = Words[W];
  SetKey(*C);
  Box.Used += C->bytes(Words.size());
  Filled |= 1U << Destination;
  return true;
}

bool Worker::emit(const zone::Zone *Z) {
  return post([&](Candidate &C) {
    C.Info = Graph.writeKey(Z, C.roomForKey(Words.size()));
  });
}

bool Worker::emitWithSameKey(Stepper &, const zone::Zone *) {
  return post([&](Candidate &C) {
    C.Interned = Parent->Key;
    C.Info = Heap::infoOf(Parent->Key);
  });
}
