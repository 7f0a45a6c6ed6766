// The paper's rules `call` and `label`: a --invoke[t][m][k][self]!--> e.
//
// What t is depends on who receives. An object with a scheduler gets the label,
// and binds it to the new activation. An outsider gets a ticket, so that calls
// in flight on the same label can be told apart.

#include "Methods/MethodAutomaton.h"

using namespace creol;
using namespace creol::lower;
using cta::Urgency;

void MethodAutomaton::ruleCall(Point At) {
  switch (route(At).To) {
  case core::Route::Kind::Self:
    return callSelf(At);
  case core::Route::Kind::Peer:
    return callPeer(At);
  case core::Route::Kind::Outside:
    return callOutsider(At);
  }
}

Term MethodAutomaton::boundLabel(Point At) const {
  return Code.readsReply(At) ? B(R.Cells[Code.labelCell(*Code[At].Label)])
                             : B(0);
}

/// The ticket of a call; 0 if it needs none. The run is given up if none is
/// free.
Term MethodAutomaton::reserveTicket(Point At, Term &Sound) {
  if (!plan(At).Ticketed)
    return B(0);
  Term Ticket =
      B.call("freeTicket", {Self, B(A.HomeTickets.at(Code[At].Source->Label))});
  fail(At, Sound && Ticket == 0, Question::Kind::Tickets, "OUT_OF_TICKETS");
  Sound = Sound && Ticket != 0;
  return Ticket;
}

Term MethodAutomaton::takeTicket(Point At, Term Label, bool Drawn) const {
  return B.call("takeTicket",
                {Self, Label, B(A.HomeTickets.at(Code[At].Source->Label)),
                 B.truth(Drawn)});
}

Term MethodAutomaton::setWindow(Point At) const {
  Range Window = route(At).Promised;
  return B.call("setWindow", {B(Window.Low),
                              B(Window.isBounded() ? Window.High : Window.Low),
                              B.truth(!Window.isBounded())});
}

/// Tells a scheduler the arguments that the callee reads, and the trip.
Transfer MethodAutomaton::passArguments(Point At) {
  const std::vector<Flow> &Arguments = Data[At].Flows;
  Transfer Values;
  for (size_t Cell = 0; Cell != Arguments.size(); ++Cell)
    if (Arguments[Cell].IsLive) {
      Term Value = store(Arguments[Cell], Values);
      Values.Updates.push_back(B("argument")[Cell].becomes(Value));
    }
  if (!Values.Updates.empty())
    Values.Updates.push_back(B("passing").becomes(B.truth(true)));
  if (plan(At).Trip)
    Values.Updates.push_back(B("route").becomes(plan(At).Trip));
  return Values;
}

/// The edge that hands the call to the callee's scheduler.
void MethodAutomaton::enqueue(Point At, Term Callee, Term Sound,
                              const Transfer &Values, unsigned Then) {
  const ast::Call &C = Code[At].Source->Callee;
  perform(At, EdgeKind::Call, Then, Sound && B.allOf(Values.Guards))
      .select(Values.Selects)
      .send(B("invoke")[boundLabel(At)][B.op(C.Method)][Callee][Self])
      .update(B("deadline").becomes(C.Deadline ? B(*C.Deadline) : B("DMIN")))
      .update(Values.Updates)
      .update(complete(At));
}

void MethodAutomaton::callSelf(Point At) {
  Transfer Values = passArguments(At);
  if (A.Is.Calls[route(At).As].IsHelper)
    Values.Updates.push_back(B("borrowing").becomes(B.truth(true)));
  enqueue(At, Self, check(At), Values, target(At));
}

void MethodAutomaton::callPeer(Point At) {
  const core::Link &Over = B.Sys[route(At).Over];
  const Actor &Callee = B.Names.Actors[Over.To];
  const core::Call &Sent = Callee.Is.Calls[Over.As];
  Term Op = B.op(Callee.Is.routine(Over.As).name()), To = B.party(Callee);
  Transfer Values = passArguments(At);
  Term Sound = check(At);
  Values.Updates.push_back(setWindow(At));
  Values.Updates.push_back(B.call("promise", {To, Op}));
  // With a delay, the courier does the rest.
  if (Sent.Delay)
    return enqueue(At, To, Sound, Values, target(At));

  // Once the call is in the queue, the contracts hear of it.
  Term Ticket = reserveTicket(At, Sound);
  std::vector<Term> Heard = {B("offered").becomes(Sent.Deadline),
                             B("undecided").decrement()};
  Values.Updates.push_back(B("undecided").increment());
  if (plan(At).DrawnReply) {
    Values.Updates.push_back(B.call("watchReply", {Self, To, Op, Ticket}));
    if (plan(At).Ticketed)
      Heard.push_back(takeTicket(At, B(0), true));
  }
  unsigned Queued = detour("sent", Urgency::Committed,
                           originOf(EdgeKind::Announce, placeOf(At)));
  edge(EdgeKind::Announce, placeOf(At), Queued, target(At), !B("dropped"))
      .send(B("called")[Callee.heldAs(Over.Via)][Ticket][Op][To][Self])
      .update(Heard);
  enqueue(At, To, Sound, Values, Queued);
}

/// Makes an outsider answer by its `@reply`.
std::vector<Term> MethodAutomaton::expectReply(Point At) const {
  return {setWindow(At), takeTicket(At, boundLabel(At), false)};
}

void MethodAutomaton::callOutsider(Point At) {
  const ast::Call &C = Code[At].Source->Callee;
  const SendPlan &How = plan(At);
  Term Sound = check(At), Ticket = reserveTicket(At, Sound);
  auto Invoke = [&](Term Op) {
    return B("invoke")[Ticket][Op][B.party(A.Receivers[Code[At].Site])][Self];
  };
  Term Deadline = B("deadline").becomes(*C.Deadline);
  if (!How.Drawn) {
    perform(At, EdgeKind::Call, target(At), Sound)
        .send(Invoke(B.op(C.Method)))
        .update(Deadline)
        .update(How.HasWindow ? expectReply(At) : std::vector<Term>())
        .update(complete(At));
    return;
  }

  // The method commits to the call before it makes it. A refusal is then a
  // deadlock, and not a reason to try again later.
  cta::Origin Sending = originOf(EdgeKind::Offer, placeOf(At));
  unsigned Offer = detour("sending", Urgency::Committed, Sending);
  perform(At, EdgeKind::Call, Offer, Sound).update(goOn(At));
  unsigned Then = target(At);
  std::vector<Term> Updates = {Deadline};
  if (How.Ticketed && How.DrawnReply) {
    Updates.push_back(takeTicket(At, boundLabel(At), true));
  } else if (How.HasWindow) {
    // The drawing has no replies, so `@reply` gives them.
    Then = detour("taken", Urgency::Committed, Sending);
    edge(EdgeKind::Offer, placeOf(At), Then, target(At), B.truth(true))
        .send(Invoke(B(0)))
        .update(Deadline)
        .update(expectReply(At));
  }
  edge(EdgeKind::Offer, placeOf(At), Offer, Then, B.truth(true))
      .send(Invoke(B.op(C.Method)))
      .update(Updates);
}

/// The way out of a method that other objects call: its reply is held to what
/// the caller was promised, and announced if a drawn interface waits for it.
unsigned MethodAutomaton::checkReply(unsigned Then) {
  cta::Origin From = originOf(EdgeKind::Announce, Code.Source->Loc);
  auto Announce = [&](unsigned Source, unsigned Target, Term Guard) {
    return Automaton.edge(EdgeKind::Announce, Source, Target, Guard, From);
  };
  auto Mine = [&](const char *Array) { return B(Array)[Self][Slot]; };
  unsigned Replying = detour("replying", Urgency::Urgent, From);
  unsigned Kept = detour("kept", Urgency::Committed, From);
  Term Keep = B.call("keepPromise", {Self, Slot});
  // A reply that travels is checked by the courier, when it comes.
  Term Travels =
      Whole.Trips.empty() ? B.truth(false) : B.call("willReturn", {Self, Slot});
  Announce(Replying, Then, Travels);
  Announce(Replying, Kept, !Travels && Mine("x") >= Mine("replyFrom"))
      .update(Keep);
  Announce(Replying, Kept, !Travels && Mine("x") < Mine("replyFrom"))
      .update({B.call("breakContract", B("EARLY_REPLY")), Keep});
  Announce(Kept, Then, !Mine("replyWatched"));
  Announce(Kept, Then, Mine("replyWatched"))
      .send(B("replied")[Mine("replyTicket")][Mine("replyTo")])
      .update(B.call("returnTicket", Self));
  return Replying;
}
