#include "MaximalRuns.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

size_t MaximalRuns::Successor::bytes() const {
  constexpr size_t Bookkeeping = 256;
  return (Exact.Memory.size() + Tickless.Memory.size()) * sizeof(uint64_t) +
         Bookkeeping;
}

size_t MaximalRuns::Identity::operator()(Candidate *C) const {
  return C->Hash ^ hashBytes(C->key(Code.words()), C->Info.Bytes);
}

bool MaximalRuns::Identity::operator()(Candidate *A, Candidate *B) const {
  return std::equal(A->words(), A->words() + Code.ComparedWords, B->words()) &&
         std::memcmp(A->key(Code.words()), B->key(Code.words()),
                     A->Info.Bytes) == 0;
}

MaximalRuns::MaximalRuns(const ZoneModel &Zones, const Formula &Kept,
                         Budget &Limits, ProgressMeter &Meter)
    : Code(Zones.Net.Code), Kept(Kept), Limits(Limits), Meter(Meter),
      Graph(Zones, Kept, Limits), Positions(0, Identity{Code}, Identity{Code}),
      Memory(Limits), Storage(Limits) {}

Progress MaximalRuns::progress() const {
  return {Closed.Stored + Open.size(),
          Stack.size(),
          Limits.reservedBytes(),
          Limits.seconds(),
          Expanded,
          Limits.work()};
}

MaximalRuns::Buffer MaximalRuns::pack(const zone::Zone *Z) {
  constexpr size_t Word = sizeof(uint64_t);
  Scratch.resize(Candidate::room(Code, Graph.Space) / Word + 1);
  Graph.Steps.VM.pack(reinterpret_cast<Candidate *>(Scratch.data())->words());
  auto *C = new (Scratch.data()) Candidate{nullptr, 0, Graph.ordinal(), 0, {}};
  C->Hash = hashWords(C->words(), Code.ComparedWords);
  C->Info = Graph.writeKey(Z, C->roomForKey(Code.words()));
  Buffer Result = {
      std::vector<uint64_t>((C->bytes(Code.words()) + zone::Slack) / Word)};
  std::memcpy(Result.Memory.data(), C, C->bytes(Code.words()));
  return Result;
}

PackedState MaximalRuns::stateOf(size_t Vertex) const {
  Candidate &C = Open[Vertex].State.Exact.get();
  return {C.words(), C.words() + Code.ComparedWords, C.key(Code.words())};
}

bool MaximalRuns::emit(const zone::Zone *Z) {
  zone::Clock Tick = Graph.Zones.Floor.TickClock;
  Successor Next = {pack(Z), {}, !Tick || Graph.Ticks};
  if (Tick) {
    zone::OwnedZone Late(Graph.Space, Z);
    zone::assign(Graph.Space, Late, Tick, Graph.Zones.Ceiling[Tick]);
    Next.Tickless = pack(Late);
  }
  OpenBytes += Next.bytes();
  Emitted.push_back(std::move(Next));
  return Memory.cover(OpenBytes);
}

/// What it means that the graph has stopped.
Status MaximalRuns::stopped() const {
  return Graph.End != Continuation::None ? Status::True : Status::Faulted;
}

std::optional<Status> MaximalRuns::fromInitial() {
  return searchFrom(Graph.initial(*this));
}

std::optional<Status> MaximalRuns::from(const Machine &From,
                                        const zone::Zone *Z) {
  return searchFrom(Graph.start(From, Z, *this));
}

std::optional<Status> MaximalRuns::searchFrom(bool Started) {
  CREOL_CHECK(Open.empty(), "searching on after a run was found");
  if (!Started)
    return stopped();
  Starts = std::exchange(Emitted, {});
  std::reverse(Starts.begin(), Starts.end());
  return resume();
}

std::optional<Status> MaximalRuns::resume() {
  Status Found = Status::False;
  while (Found == Status::False && !(Stack.empty() && Starts.empty())) {
    if (!Stack.empty() && Limits.reached() == Limit::Work)
      return std::nullopt;
    std::vector<Successor> &Left = Stack.empty() ? Starts : Stack.back().Left;
    if (Left.empty()) {
      Found = retreat() ? Status::False : Status::Faulted;
      continue;
    }
    Successor Next = std::move(Left.back());
    Left.pop_back();
    Found = follow(std::move(Next));
  }
  return Found;
}

/// Follows an arc from the top of the stack, if there is one.
Status MaximalRuns::follow(Successor Next) {
  auto AddArc = [&](size_t To) {
    if (!Stack.empty())
      Open[Stack.back().At].Arcs.push_back(
          {Stack.back().At, To, Next.Exact.get().Ordinal, Next.Accepting});
  };
  if (auto Known = Positions.find(&Next.Exact.get());
      Known != Positions.end()) {
    AddArc(Known->second);
    HasCycle = merge(Known->second, Next.Accepting);
  } else if (!Closed.covers(Next.forSubsumption(), Code, Graph.Space, Limits)) {
    AddArc(Open.size());
    return open(std::move(Next));
  }
  OpenBytes -= Next.bytes();
  return HasCycle ? Status::True : Status::False;
}

Status MaximalRuns::open(Successor State) {
  size_t At = Open.size();
  Roots.push_back({At, State.Accepting});
  Positions.emplace(&State.Exact.get(), At);
  Open.push_back({std::move(State), {}});
  if (++Expanded % 256 == 0)
    Meter.report(Limits, [&] { return progress(); });
  if (Limits.hasEnded() || !Graph.next(stateOf(At), *this))
    return stopped();
  // Arcs that close a cycle go first, which keeps the lasso short.
  std::reverse(Emitted.begin(), Emitted.end());
  std::stable_partition(
      Emitted.begin(), Emitted.end(),
      [&](const Successor &S) { return !Positions.count(&S.Exact.get()); });
  Stack.push_back({At, std::exchange(Emitted, {})});
  return Status::False;
}

/// Joins the components on a new cycle. Returns whether an arc of it accepts.
bool MaximalRuns::merge(size_t Target, bool Accepting) {
  for (; Roots.back().First > Target; Roots.pop_back())
    Accepting |= Roots.back().EnteredAccepting;
  return Accepting;
}

/// Leaves the top of the stack. Returns false if the budget has run out.
bool MaximalRuns::retreat() {
  size_t At = Stack.back().At;
  Stack.pop_back();
  if (Roots.back().First != At)
    return true;
  Roots.pop_back();
  if (!Stack.empty())
    Open[Stack.back().At].Arcs.pop_back();
  for (; Open.size() != At; Open.pop_back()) {
    Successor &State = Open.back().State;
    Positions.erase(&State.Exact.get());
    OpenBytes -= State.bytes();
    if (!Closed.add({&State.forSubsumption()}, Code, Graph.Space, Storage))
      return false;
  }
  for (std::vector<Node *> *New :
       {&Closed.Overtaking, &Closed.Top, &Closed.Fresh})
    New->clear();
  return true;
}

std::vector<MaximalRuns::Arc> MaximalRuns::shortestPath(size_t From,
                                                        size_t To) const {
  std::vector<const Arc *> ReachedBy(Open.size());
  std::vector<size_t> Queue = {From};
  for (size_t I = 0; I != Queue.size(); ++I)
    for (const Arc &A : Open[Queue[I]].Arcs)
      if (A.To != From && !ReachedBy[A.To]) {
        ReachedBy[A.To] = &A;
        Queue.push_back(A.To);
      }
  std::vector<Arc> Path;
  for (; To != From; To = Path.back().From) {
    CREOL_CHECK(ReachedBy[To], "following the arcs of a lasso");
    Path.push_back(*ReachedBy[To]);
  }
  std::reverse(Path.begin(), Path.end());
  return Path;
}

namespace {
/// Stops a graph at one successor.
struct StopAt final : StateVisitor {
  const ZoneGraph &Graph;
  uint32_t Ordinal;

  StopAt(const ZoneGraph &Graph, uint32_t Ordinal)
      : Graph(Graph), Ordinal(Ordinal) {}
  bool emit(const zone::Zone *) override { return Graph.ordinal() != Ordinal; }
};
} // namespace

std::optional<Lasso> MaximalRuns::lasso(Budget &ForRuns) const {
  Lasso Result;
  auto Append = [&](const RestrictedGraph &Stopped) {
    if (Stopped.depth() != 0)
      Result.Ticks.push_back(Stopped.Ticks);
    Stopped.appendPath(Result.Path);
    Result.Ticks.resize(Result.Path.size());
  };
  RestrictedGraph Again(Graph.Zones, Kept, ForRuns);
  auto Retrace = [&](ArrayRef<Arc> Arcs) {
    for (const Arc &A : Arcs) {
      StopAt Target(Again, A.Ordinal);
      Again.next(stateOf(A.From), Target);
      Append(Again);
    }
  };
  if (!HasCycle) {
    if (!Open.empty())
      Retrace(shortestPath(0, Open.size() - 1));
    Append(Graph);
    Result.Then = Graph.End;
  } else {
    // All arcs from the last component stay within it, or leave for an earlier
    // one and so have merged the two.
    const Arc *Closing = nullptr;
    for (const Vertex &V : drop_begin(Open, Roots.back().First))
      for (const Arc &A : V.Arcs)
        if (A.Accepting && (!Closing || A.To < Closing->To))
          Closing = &A;
    CREOL_CHECK(Closing, "looking for the accepting arc of a cycle");
    Retrace(shortestPath(0, Closing->To));
    Result.LoopStart = Result.Path.size();
    Retrace(shortestPath(Closing->To, Closing->From));
    Retrace(*Closing);
    Result.Then = Continuation::Loop;
  }
  if (ForRuns.hasEnded())
    return std::nullopt;
  return Result;
}
