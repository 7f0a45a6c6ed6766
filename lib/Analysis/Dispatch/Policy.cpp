// Who gets the processor. The zone is narrowed to the times of arrival at which
// the policy picks that one; no order of arrivals is tried.

#include "Transition.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;

Transition::Candidate Transition::candidate(bool IsHead,
                                            unsigned Number) const {
  if (IsHead) {
    const core::Call &Made = Of.Callers[Number].Timing;
    Instant Arrives = earliestArrival(Number);
    int64_t Left = Made.left().High;
    return {
        true, Number, Made.Level, Arrives + Left, Arrives, Candidate::Coming,
        Left};
  }
  const ZoneJob &J = S.Jobs[Number];
  const core::Call &Made = Of[J.Call];
  std::optional<int64_t> Left;
  if (J.Arrival && Made.hasDeadline() && core::isSingle(Made.delay()))
    Left = Made.left().High;
  return {false,      Number,
          Made.Level, J.Due,
          J.Arrival,  J.Is == Status::Coming ? Candidate::Coming : J.Epoch,
          Left};
}

/// When Mine goes before Other, if both are in the queue.
Transition::Ways Transition::waysToOutrank(const Candidate &Mine,
                                           const Candidate &Other) const {
  const Ways Always(1), Never;
  if (Mine.Level != Other.Level)
    return Mine.Level > Other.Level ? Always : Never;
  bool Apart = Mine.Epoch != Other.Epoch;
  switch (Of.Among) {
  case core::Order::Free:
    return Always;
  case core::Order::Deadline:
    if (Mine.Due || Other.Due)
      break;
    [[fallthrough]];
  case core::Order::Queue:
    return !Apart                     ? Ways{{{*Mine.Arrival, *Other.Arrival}}}
           : Mine.Epoch < Other.Epoch ? Always
                                      : Never;
  }
  if (!Mine.Due || !Other.Due)
    return Mine.Due ? Always : Never;
  auto Sooner = [&](bool Strict) {
    return Order{*Mine.Due, *Other.Due, Strict};
  };
  if (Apart)
    return {{Sooner(Mine.Epoch > Other.Epoch)}};
  // Of two that are due together, the one with the longer deadline came first.
  if (Mine.Deadline && Other.Deadline)
    return {{Sooner(*Mine.Deadline < *Other.Deadline)}};
  return {{Sooner(true)}, {Sooner(false), {*Mine.Arrival, *Other.Arrival}}};
}

/// Drops the ways that cannot hold. Returns whether one is certain to.
bool Transition::simplify(Ways &All) const {
  llvm::erase_if(All, [&](llvm::ArrayRef<Order> Each) {
    return !llvm::all_of(Each, [&](Order O) { return S.Zone.allows(O); });
  });
  return llvm::any_of(All, [&](llvm::ArrayRef<Order> Each) {
    return llvm::all_of(Each, [&](Order O) { return S.Zone.implies(O); });
  });
}

bool Transition::mayOutrank(const Candidate &Mine,
                            const Candidate &Other) const {
  if (Mine.Level != Other.Level)
    return Mine.Level > Other.Level;
  Ways All = waysToOutrank(Mine, Other);
  return simplify(All) || !All.empty();
}

/// A later call of no higher rank loses anyway, so that case needs no way.
bool Transition::losesIfLater(const Candidate &Mine,
                              const Candidate &Other) const {
  if (Mine.Level != Other.Level)
    return false;
  switch (Of.Among) {
  case core::Order::Deadline:
    return Mine.Deadline && Other.Deadline && *Mine.Deadline <= *Other.Deadline;
  case core::Order::Queue:
  case core::Order::Free:
    return true;
  }
  llvm_unreachable("not an order");
}

/// Mine, which has come, is picked although Other may have come too.
void Transition::outrank(const Candidate &Mine, const Candidate &Other) {
  if (Mine.Level > Other.Level)
    return;
  Ways All = waysToOutrank(Mine, Other);
  if (Other.Epoch == Candidate::Coming && !losesIfLater(Mine, Other))
    All.push_back({{S.Now, *Other.Arrival}});
  if (simplify(All))
    return;
  Impossible |= All.empty();
  if (!All.empty())
    for (Order O : All[Way.pick(All.size())])
      require(O);
}

/// Those that may be enabled now, less those that one which is would outrank.
std::vector<Transition::Candidate> Transition::contenders(bool &MayIdle) {
  std::vector<Candidate> All;
  std::optional<Candidate> Leader;
  MayIdle = true;
  auto Consider = [&](Candidate C) {
    bool Coming = C.Epoch == Candidate::Coming;
    MayIdle &= Coming && !S.Zone.implies({*C.Arrival, S.Now});
    if (Leader && !mayOutrank(C, *Leader))
      return;
    if (!Coming || S.Zone.implies({*C.Arrival, S.Now, /*Strict=*/true}))
      Leader = C;
    All.push_back(C);
  };
  for (unsigned Who = 0; Who != S.Jobs.size(); ++Who)
    if (ZoneJob &J = S.Jobs[Who]; J.Is == Status::Coming
                                      ? S.Zone.allows({*J.Arrival, S.Now})
                                      : isEnabled(J))
      Consider(candidate(false, Who));
  for (unsigned C = 0; C != S.Heads.size(); ++C) {
    if (S.Heads[C].IsOver || !S.Zone.allows({earliestArrival(C), S.Now}))
      continue;
    // With a lower level than the leader's, it need not even be looked at.
    if (Leader && Of.Callers[C].Timing.Level < Leader->Level)
      continue;
    arrival(C);
    Consider(candidate(true, C));
  }
  if (Leader)
    llvm::erase_if(All, [&](const Candidate &C) {
      return (C.IsHead != Leader->IsHead || C.Number != Leader->Number) &&
             !mayOutrank(C, *Leader);
    });
  return All;
}

/// Nobody is enabled, so time passes until the first call or reply. Returns the
/// job if it is a call.
std::optional<unsigned> Transition::idle() {
  enum class Source { Job, Head, Flight };
  struct Event {
    Source Is;
    unsigned Number;
    Instant Earliest, Latest;
  };
  std::vector<Event> Events;
  for (unsigned Who = 0; Who != S.Jobs.size(); ++Who)
    if (const ZoneJob &J = S.Jobs[Who]; J.Is == Status::Coming)
      Events.push_back({Source::Job, Who, *J.Arrival, *J.Arrival});
  for (unsigned C = 0; C != S.Heads.size(); ++C)
    if (const Head &Next = S.Heads[C]; !Next.IsOver)
      Events.push_back({Source::Head, C, earliestArrival(C),
                        Next.Arrival ? earliestArrival(C)
                                     : Next.Tick + Of.Callers[C].When.Jitter});
  for (unsigned F = 0; F != S.Flights.size(); ++F)
    if (const Flight &Call = S.Flights[F]; !Call.HasLanded)
      Events.push_back({Source::Flight, F, Call.Reply, Call.Reply});
  if (Events.empty()) {
    S.Now = S.Zone.add(S.Now, {0, core::Unbounded});
    return std::nullopt;
  }

  Instant Deadline = Events[0].Latest;
  for (const Event &E : Events)
    if (S.Zone.implies({E.Latest, Deadline}))
      Deadline = E.Latest;
  llvm::erase_if(Events, [&](const Event &E) {
    return !S.Zone.allows({E.Earliest, Deadline});
  });
  for (Event &E : Events)
    if (E.Is == Source::Head)
      E.Earliest = arrival(E.Number);
  const Event &First = Events[Way.pick(Events.size())];
  require({S.Now, First.Earliest});
  for (const Event &E : Events)
    require({First.Earliest, E.Earliest});
  S.Now = S.Zone.add(First.Earliest, {0, 0});
  if (First.Is == Source::Flight) {
    land(First.Number);
    return std::nullopt;
  }
  return First.Is == Source::Head ? takeHead(First.Number) : First.Number;
}

/// A head stands for the later calls of its caller only if those rank behind
/// it.
void Transition::admitOvertakers() {
  for (unsigned C = 0; C != S.Heads.size(); ++C) {
    const Subject::Caller &From = Of.Callers[C];
    if (S.Heads[C].IsOver)
      continue;
    switch (Of.Among) {
    case core::Order::Free:
      if (From.When.repeats() &&
          S.Zone.allows({S.Heads[C].Tick + From.When.gap(), S.Now}))
        admit([&](core::CallId Other) { return Other == From.Made; });
      break;
    case core::Order::Deadline:
      if (!core::isSingle(From.Timing.delay()))
        return admit([](core::CallId) { return true; });
      break;
    case core::Order::Queue:
      break;
    }
  }
}

std::optional<unsigned> Transition::dispatch() {
  learnReplies(std::nullopt);
  admitOvertakers();
  bool MayIdle = true;
  std::vector<Candidate> All = contenders(MayIdle);
  uint64_t Picked = Way.pick(All.size() + MayIdle);
  if (Picked == All.size())
    return idle();
  const Candidate &Mine = All[Picked];
  if (Mine.Epoch == Candidate::Coming)
    require({*Mine.Arrival, S.Now});
  for (const Candidate &Other : All)
    if (&Other != &Mine && !Impossible)
      outrank(Mine, Other);
  return Mine.IsHead ? takeHead(Mine.Number) : Mine.Number;
}
