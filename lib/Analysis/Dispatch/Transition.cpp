#include "Transition.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;
using core::CallId;
using core::Label;
using core::Unbounded;
using Kind = Happening::Kind;

uint64_t Choices::pick(uint64_t Count) {
  if (Count == 1)
    return 0;
  if (Depth == Wheels.size())
    Wheels.push_back({0, Count});
  return Wheels[Depth++].Taken;
}

bool Choices::next() {
  Depth = 0;
  while (!Wheels.empty() && ++Wheels.back().Taken == Wheels.back().Count)
    Wheels.pop_back();
  return !Wheels.empty();
}

Transition::Transition(const Subject &Of, State &S, Choices &Way,
                       Findings &Seen, std::vector<Happening> *History)
    : Step(Of, S.Own, Seen), Of(Of), S(S), Way(Way), Seen(Seen),
      History(History) {}

/// Decides whether an event has happened by now. If it is now, it may be
/// either.
bool Transition::hasCome(Instant Event) {
  bool May = S.Zone.allows({Event, S.Now});
  bool Has = May && (!S.Zone.allows({S.Now, Event}) || Way.pick(2) == 0);
  require(Has ? Order{Event, S.Now} : Order{S.Now, Event});
  return Has;
}

void Transition::note(Happening What) {
  if (History)
    History->push_back(std::move(What));
}

Instant Transition::earliestArrival(unsigned Caller) const {
  const Head &Next = S.Heads[Caller];
  return Next.Arrival ? Instant{*Next.Arrival} : Next.Tick;
}

/// The same, with a variable if it needs one.
Instant Transition::arrival(unsigned Caller) {
  Head &Next = S.Heads[Caller];
  if (int64_t Jitter = Of.Callers[Caller].When.Jitter; Jitter && !Next.Arrival)
    Next.Arrival = S.Zone.add(Next.Tick, {0, Jitter}).Variable;
  return earliestArrival(Caller);
}

/// A call from another object, whose deadline counts from its send.
unsigned Transition::addJob(CallId Made, Instant Arrival) {
  ZoneJob &New = S.Jobs.emplace_back();
  New.Call = Made;
  New.Arrival = Arrival;
  New.Due = S.Zone.later(Arrival, Of[Made].left());
  return S.Jobs.size() - 1;
}

unsigned Transition::takeHead(unsigned Caller) {
  const Subject::Caller &From = Of.Callers[Caller];
  Instant Arrives = arrival(Caller);
  unsigned Who = addJob(From.Made, Arrives);
  Head &Next = S.Heads[Caller];
  note({Kind::Made, Who, Caller, Arrives, Next.Tick});
  FixedCalls += From.When.hasFixedTicks();
  Next.Arrival.reset();
  Next.IsOver = !From.When.repeats();
  if (Next.IsOver)
    return Who;
  Next.Tick = S.Zone.later(Next.Tick, From.When.Every);
  // Calls that overtake each other could as well have swapped their ticks.
  if (From.When.overlaps())
    require({Arrives, arrival(Caller)});
  return Who;
}

/// A client calls again at any time after its reply.
void Transition::addClientCall(unsigned Client) {
  const std::vector<CallId> &Calls = Of.Clients[Client];
  unsigned Who =
      addJob(Calls[Way.pick(Calls.size())], S.Zone.add(S.Now, {0, Unbounded}));
  S.Jobs[Who].Client = Client;
}

void Transition::land(unsigned Flight) {
  S.Flights[Flight].HasLanded = true;
  Label Owed = {Label::Kind::Away, Flight};
  for (unsigned Who = 0; Who != S.Jobs.size(); ++Who)
    if (std::optional<unsigned> Bound = labelFor(S.Jobs[Who], Owed)) {
      note({Kind::Replied, Who, *Bound});
      receive(Who, Owed);
    }
}

void Transition::learnReplies(std::optional<unsigned> Owner) {
  for (unsigned F = 0; F != S.Flights.size(); ++F)
    if ((!Owner || labelFor(S.Jobs[*Owner], {Label::Kind::Away, F})) &&
        !S.Flights[F].HasLanded && hasCome(S.Flights[F].Reply))
      land(F);
}

/// A zone has a point at which each instant is as early, against Now, as it can
/// be. So all calls that may have come may have come together.
void Transition::countQueue() {
  uint64_t Alive = llvm::count_if(S.Jobs, [&](const ZoneJob &J) {
    return J.Is != Status::Ended && !Of.routine(J.Call).Source->Implicit &&
           (J.Is != Status::Coming || S.Zone.allows({*J.Arrival, S.Now}));
  });
  for (unsigned C = 0; C != S.Heads.size(); ++C) {
    if (S.Heads[C].IsOver || !S.Zone.allows({earliestArrival(C), S.Now}))
      continue;
    zone::Bound Late = S.Zone.most(S.Now, S.Heads[C].Tick);
    int64_t Whole = zone::constantOf(Late) - zone::isStrict(Late);
    int64_t Gap = Of.Callers[C].When.gap();
    Alive += Whole < Gap ? 1 : 1 + Whole / Gap;
  }
  Seen.PeakQueue = std::max(Seen.PeakQueue, Alive);
}

void Transition::admit(llvm::function_ref<bool(CallId)> Matters) {
  auto Admit = [&](unsigned Who) {
    S.Jobs[Who].Is = Status::Queued;
    S.Jobs[Who].Epoch = S.Epoch;
    note({Kind::Arrived, Who});
  };
  for (unsigned Who = 0; Who != S.Jobs.size(); ++Who)
    if (const ZoneJob &J = S.Jobs[Who];
        J.Is == Status::Coming && Matters(J.Call) && hasCome(*J.Arrival))
      Admit(Who);
  for (unsigned C = 0; C != S.Heads.size(); ++C)
    while (Matters(Of.Callers[C].Made) && !S.Heads[C].IsOver && !isOver() &&
           S.Zone.allows({earliestArrival(C), S.Now}) && hasCome(arrival(C)))
      Admit(takeHead(C));
}

/// Whether a call that may have come, and is not yet in the queue, may have the
/// same deadline as a job.
bool Transition::mayTie(const ZoneJob &With) const {
  if (llvm::any_of(S.Jobs,
                   [](const ZoneJob &J) { return J.Is == Status::Coming; }))
    return true;
  for (unsigned C = 0; With.Due && C != S.Heads.size(); ++C) {
    const core::Call &Calls = Of.Callers[C].Timing;
    Instant Sent = *With.Due - Calls.Deadline;
    if (!S.Heads[C].IsOver && S.Zone.allows({Sent, S.Now}) &&
        S.Zone.allows({earliestArrival(C) - Calls.delay().High, Sent}))
      return true;
  }
  return false;
}

/// Returns the job that must start first, if any.
std::optional<unsigned> Transition::startUp() {
  S.HasBooted = true;
  std::optional<unsigned> Init = boot();
  note({Kind::Boot, 0, 0, S.Now, {}, {}, Data.takeChosen()});
  for (Happening &Call : std::exchange(Sent, {}))
    note(std::move(Call));
  for (const Subject::Caller &From : Of.Callers)
    S.Heads.push_back({From.When.hasFixedTicks()
                           ? Instant{0, From.When.First.Low}
                           : S.Zone.add(S.Now, From.When.First),
                       std::nullopt, false});
  for (unsigned C = 0; C != Of.Clients.size(); ++C)
    addClientCall(C);
  countQueue();
  return Init;
}

bool Transition::isOver() {
  // Past these, the network's search is no slower.
  constexpr unsigned MostVariables = 128, MostStatements = 1 << 20,
                     MostCalls = 1 << 10;
  // Abstracted data could enable a job at any time, not only at a dispatch.
  return Impossible || Data.Failed || MayWakeUnseen ||
         S.Zone.size() > MostVariables ||
         S.Flights.size() + S.Jobs.size() > MostCalls ||
         Statements > MostStatements;
}

/// Up to where the processor is free again.
void Transition::runFrom(unsigned Who) {
  start(Who);
  for (std::optional<unsigned> Next = Who; Next && !isOver();) {
    const core::Statement *Current = begin(*Next);
    if (!Current) {
      Next = finish(*Next);
      continue;
    }
    ++Statements;
    Unsettled = core::plus(Unsettled, Current->Time);
    Next = execute(*Next, *Current);
    if (!Next && !isOver())
      countQueue();
  }
}

Transition::Outcome Transition::run() {
  std::optional<unsigned> Who = S.HasBooted ? dispatch() : startUp();
  if (Who && !isOver())
    runFrom(*Who);
  return !isOver()    ? Outcome::Taken
         : Impossible ? Outcome::Impossible
                      : Outcome::Unsupported;
}
