// What the rules of core::Step do to a zone.

#include "Transition.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;
using core::Range;
using core::Statement;
using Kind = Happening::Kind;

int32_t Transition::value(Range Values) {
  return Values.Low + Way.pick(Values.High - Values.Low + 1);
}

unsigned Transition::branch(const Statement &, llvm::ArrayRef<unsigned> Open) {
  Impossible |= Open.empty();
  return Open.empty() ? 0 : Open[Way.pick(Open.size())];
}

/// Lets the time of the last statements pass, since something will notice it.
Instant Transition::after(core::Amount Time) {
  S.Now = S.Zone.later(S.Now, std::exchange(Unsettled, {}));
  return S.Now + Time;
}

unsigned Transition::add(ZoneJob New) {
  if (History)
    Sent.push_back({Kind::Sent, unsigned(S.Jobs.size())});
  S.Jobs.push_back(std::move(New));
  return S.Jobs.size() - 1;
}

/// It goes behind all that have come, so it must be decided who that is.
void Transition::enqueue(unsigned Who) {
  after(0);
  auto HasRivals = [&] {
    switch (Of.Among) {
    case core::Order::Deadline:
      return mayTie(S.Jobs[Who]);
    case core::Order::Queue:
      return true;
    case core::Order::Free:
      return false;
    }
    llvm_unreachable("not an order");
  };
  int64_t Level = Of[S.Jobs[Who].Call].Level;
  if (HasRivals())
    admit([&](core::CallId Other) { return Of[Other].Level == Level; });
  S.Jobs[Who].Epoch = ++S.Epoch;
  ++S.Epoch;
}

void Transition::travel(unsigned Who, Range Delay) {
  S.Jobs[Who].Arrival = S.Zone.later(after(0), Delay);
  if (History)
    Sent.back().At = S.Jobs[Who].Arrival;
}

unsigned Transition::sendAway(unsigned Who, const Statement &Send) {
  core::ObjectId Peer =
      Of.IsCounted[Send.Site] ? Of[Send.Site].Callee : core::ObjectId();
  Instant Reply = S.Zone.later(after(0), Of.Replies[Send.Site]);
  S.Flights.push_back({Reply, Peer});
  if (History)
    Sent.push_back({Kind::Flies, Who, *Send.Label, Reply, {}, &Send});
  if (Peer) {
    core::Amount Flying = llvm::count_if(S.Flights, [&](const Flight &F) {
      return F.CountedFor == Peer && !F.HasLanded &&
             S.Zone.allows({S.Now, F.Reply});
    });
    Seen.InFlight[Peer] = std::max(Seen.InFlight[Peer], Flying);
  }
  return S.Flights.size() - 1;
}

void Transition::catchUp(unsigned Who) {
  after(0);
  learnReplies(Who);
  if (ZoneJob &J = S.Jobs[Who]; J.Is == Status::Coming && hasCome(*J.Arrival)) {
    J.Is = Status::Queued;
    note({Kind::Arrived, Who});
  }
}

void Transition::hold(unsigned, unsigned Flight) {
  S.Now = S.Flights[Flight].Reply;
  land(Flight);
}

void Transition::started(unsigned Who) {
  if (S.Jobs[Who].Is == Status::Coming)
    note({Kind::Arrived, Who});
  S.Jobs[Who].Arrival.reset();
  note({Kind::Start, Who, 0, S.Now, {}, {}, Data.takeChosen()});
}

void Transition::stepped(unsigned Who, const Statement &Done, unsigned Branch) {
  if (!History)
    return;
  std::optional<Instant> At;
  if (!Unsettled.High)
    At = S.Now;
  note({Kind::Step, Who, Branch, At, {}, &Done, Data.takeChosen()});
  for (Happening &Call : std::exchange(Sent, {}))
    note(std::move(Call));
}

void Transition::ended(unsigned Who) {
  after(0);
  if (History && History->back().Is == Kind::Step)
    History->back().At = S.Now;
  countQueue();
  Ended.push_back({Who, S.Now});
  note({Kind::End, Who, 0, S.Now});
  if (std::optional<unsigned> Client = S.Jobs[Who].Client)
    addClientCall(*Client);
}
