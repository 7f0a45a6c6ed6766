// Real calls and replies are broadcast, so a monitor cannot hold them up. It
// first hears one, and then decides in committed locations which edge takes it,
// since UPPAAL cannot look for deadlocks beside a broadcast receiver with a
// clock guard. It sets a flag if an edge does. A referee hears the same
// broadcast, and reports a breach if the flag is clear once all have decided.

#include "Environment/Environment.h"

#include "creol/CTA/Print.h"

using namespace creol;
using namespace creol::lower;
using cta::Operator;
using Kind = Action::Kind;

namespace {

/// How to listen for an action.
struct Broadcast {
  std::vector<cta::Variable> Selects;
  Term Guard, Channel;
};

class Referee {
public:
  Referee(NetworkBuilder &B, const Actor &A, std::string Flag)
      : B(B), A(A),
        Flag(std::move(Flag)), Automaton{{},
                                         meaning(Process::Kind::Contract, A)} {
    T.Name = B.freshName("Referee_" + A.Is.Name);
    T.Parameters = {B.selfParameter()};
    addLocation(T, "watching");
  }

  void expect(const Broadcast &Heard, const char *Breach) {
    unsigned Judging =
        addLocation(T, "judging_" + std::to_string(T.Locations.size()),
                    cta::Urgency::Committed);
    Automaton.edge(EdgeKind::Announce, 0, Judging, Heard.Guard)
        .select(Heard.Selects)
        .receive(Heard.Channel);
    Term Decided = B("undecided") == 0;
    Automaton.edge(EdgeKind::Internal, Judging, 0, Decided && B(Flag))
        .update(B(Flag).becomes(B.truth(false)));
    Automaton.edge(EdgeKind::Internal, Judging, 0, Decided && !B(Flag))
        .update(B.call("breakContract", B(Breach)));
  }

  /// Adds the process, and returns the declaration of its flag.
  cta::Decl finish(llvm::StringRef Source, SourceLoc Loc) {
    Automaton.Meaning.Source = Source.str();
    Automaton.Meaning.Loc = Loc;
    B.addProcess("referee_" + A.Is.Name, std::move(Automaton), B.party(A));
    return B.variable(B.type(cta::TypeKind::Bool), Flag);
  }

private:
  NetworkBuilder &B;
  const Actor &A;
  std::string Flag;
  Draft Automaton;
  cta::Template &T = Automaton.T;
};

} // namespace

/// Listens for the action with any ticket.
static Broadcast listen(NetworkBuilder &B, const Action &For, int64_t Via = 0) {
  Term Self = B("self"), Ticket = B("anyTicket");
  Broadcast Heard = {{}, B.truth(true), B("replied")[Ticket][Self]};
  Heard.Selects.push_back(binding("anyTicket", B.type("label_t")));
  if (For.Is == Kind::Reply)
    return Heard;

  Heard.Selects.push_back(binding("via", B.type("held_t")));
  Term Call = B("called")[B("via")][Ticket][B.op(For.Method)];
  if (For.Is == Kind::Output) {
    Heard.Channel = Call[B.party(For.Party)][Self];
    return Heard;
  }
  Heard.Selects.push_back(binding("sender", B.type("object_t")));
  Heard.Channel = Call[Self][B("sender")];
  Heard.Guard = B(Via)
                    .apply(Operator::ShiftRight, B("via"))
                    .apply(Operator::BitAnd, B(1)) == 1;
  return Heard;
}

static std::string clientFlag(const Actor &A) {
  return "takenFrom" + std::to_string(A.Id.Value);
}

/// Whether an edge ends the obligation that a conjunct of an invariant states.
static bool discharges(const cta::Model &M, const cta::Template &T,
                       const cta::Edge &E, cta::ExprId Bound) {
  auto Same = [&](cta::ExprId X, cta::ExprId Y) {
    return toString(M, X) == toString(M, Y);
  };
  for (cta::ExprId Update : E.Updates)
    if (M[Update].Kind == cta::ExprKind::Assign)
      for (cta::ExprId Side : M[Bound].Operands)
        if (Same(M[Update].Operands[0], Side))
          return true;
  return llvm::none_of(conjuncts(M, T.Locations[E.Target].Invariant),
                       [&](cta::ExprId Kept) { return Same(Kept, Bound); });
}

/// Frees a location of the bounds that only the system's objects can meet.
/// Returns the conditions under which they have failed to.
static std::vector<Term> liftBounds(NetworkBuilder &B,
                                    const cta::Template &Drawn,
                                    cta::Template &T, unsigned Where,
                                    llvm::ArrayRef<Action> Actions) {
  const cta::Model &M = B.Model;
  std::vector<const cta::Edge *> Own;
  for (size_t I = 0; I != Actions.size(); ++I)
    if (!Actions[I].Watched && T.Edges[I].Source == Where)
      Own.push_back(&T.Edges[I]);

  std::vector<Term> Kept, Late;
  for (cta::ExprId Bound : conjuncts(M, T.Locations[Where].Invariant)) {
    std::optional<Operator> Broken = opposite(M[Bound]);
    if (!Broken || llvm::any_of(Own, [&](const cta::Edge *E) {
          return discharges(M, Drawn, *E, Bound);
        }))
      Kept.push_back(B(Bound));
    else
      Late.push_back(
          B(M[Bound].Operands[0]).apply(*Broken, B(M[Bound].Operands[1])));
  }
  cta::Location &L = T.Locations[Where];
  L.Invariant = Kept.empty() ? cta::ExprId() : B.allOf(Kept).id();
  if (L.Kind != cta::Urgency::Normal && Own.empty()) {
    L.Kind = cta::Urgency::Normal;
    std::string Clock = B.freshName("in_" + L.Name);
    T.Locals.push_back(B.clock(Clock));
    for (cta::Edge &E : T.Edges)
      if (E.Target == Where)
        E.Updates.push_back(B(Clock).becomes(0).id());
    Late.push_back(B(Clock) > 0);
  }
  return Late;
}

static void reportLateness(NetworkBuilder &B, Draft &Automaton,
                           const Protocol &Part) {
  cta::Template &T = Automaton.T;
  // Each location is judged by the invariants as they were drawn.
  const cta::Template Drawn = T;
  unsigned Broken = addLocation(T, B.freshName("broken"));
  for (unsigned Where = 0; Where != Broken; ++Where) {
    bool AwaitsReply = false;
    for (size_t I = 0; I != Part.Actions.size(); ++I)
      AwaitsReply |= Part.Actions[I].Watched && T.Edges[I].Source == Where &&
                     Part.Actions[I].Is == Kind::Reply;
    for (Term Late : liftBounds(B, Drawn, T, Where, Part.Actions))
      Automaton.edge(EdgeKind::Internal, Where, Broken, Late)
          .update(B.call("breakContract",
                         B(AwaitsReply ? "LATE_REPLY" : "LATE_CALL")));
  }
}

namespace {

/// Puts the hearing and the deciding in front of a monitor's watched edges.
class Decisions {
public:
  Decisions(NetworkBuilder &B, Draft &Automaton,
            const ClockConditions &Conditions)
      : B(B), Automaton(Automaton), T(Automaton.T), Conditions(Conditions),
        Ticket(latch("label_t", "heardTicket", B(0))),
        Deadline(latch("deadline_t", "heardDeadline", B("DMIN"))),
        Decided({Ticket.becomes(0), Deadline.becomes(B("DMIN")),
                 B("undecided").decrement()}) {}

  /// Makes an edge take what was heard. Held is null unless that is an input.
  void take(cta::Edge &E, const Action &Does, const HeldOperation *Held,
            Term Flag);
  /// Hears an action in the source of these edges, and tries them in turn.
  void hear(const Action &Does, int64_t Via, llvm::ArrayRef<size_t> Edges);

private:
  Term latch(llvm::StringRef Type, llvm::StringRef Name, Term Initial) {
    T.Locals.push_back(B.variable(B.type(Type), B.freshName(Name), Initial));
    return B(T.Locals.back().Var.Name);
  }
  unsigned deciding() {
    return addLocation(T, B.freshName("deciding"), cta::Urgency::Committed);
  }

  NetworkBuilder &B;
  Draft &Automaton;
  cta::Template &T;
  const ClockConditions &Conditions;
  Term Ticket, Deadline;
  std::vector<Term> Decided;
};

} // namespace

void Decisions::take(cta::Edge &E, const Action &Does,
                     const HeldOperation *Held, Term Flag) {
  E.Channel = {};
  E.Sync = cta::Direction::None;
  if (Does.Ticket)
    E.Guard =
        (B(Does.Ticket) == Ticket && (E.Guard ? B(E.Guard) : B.truth(true)))
            .id();
  // Nobody objects to the reply to a call with no label, so nobody would clear
  // the flag.
  std::vector<Term> Updates = {
      Flag.becomes(Does.Is == Kind::Reply ? Ticket != 0 : B.truth(true))};
  if (Does.Is == Kind::Output)
    Updates.push_back(B("deadline").becomes(Deadline));
  for (cta::ExprId Update : std::exchange(E.Updates, {}))
    Updates.push_back(B(Update));
  if (Held)
    Updates.push_back(B.call(
        "checkDeadline",
        {Deadline, Held->Deadline
                       ? B("deadline").apply(Operator::Min, B(*Held->Deadline))
                       : B("deadline")}));
  llvm::append_range(Updates, Decided);
  for (Term Update : Updates)
    E.Updates.push_back(Update.id());
  forgetLayout(E);
}

void Decisions::hear(const Action &Does, int64_t Via,
                     llvm::ArrayRef<size_t> Edges) {
  unsigned Source = T.Edges[Edges[0]].Source, At = deciding();
  Broadcast Heard = listen(B, Does, Via);
  Automaton.edge(EdgeKind::Announce, Source, At, Heard.Guard)
      .select(Heard.Selects)
      .receive(Heard.Channel)
      .update(Ticket.becomes(B("anyTicket")))
      .update(
          Deadline.becomes(Does.Is == Kind::Reply ? B("DMIN") : B("offered")))
      .update(B("undecided").increment());
  for (size_t I : Edges)
    T.Edges[I].Source = At;

  // Each step on the way back has an edge or its failure, so that a deadlock
  // shows where neither holds.
  for (size_t I : Edges) {
    if (T.Edges[I].Source != At)
      Automaton.copyEdge(I, At);
    unsigned Next = I == Edges.back() ? Source : deciding();
    for (Term Fails : Conditions.failures(T.Edges[I]))
      Automaton.edge(EdgeKind::Internal, At, Next, Fails)
          .update(Next == Source ? Decided : std::vector<Term>());
    At = Next;
  }
}

void lower::makeMonitor(NetworkBuilder &B, const Actor &A, Draft &Automaton,
                        const Protocol &Part, const Family &Of,
                        const ClockConditions &Conditions,
                        std::vector<cta::Decl> &Globals) {
  cta::Template &T = Automaton.T;
  std::string InputFlag = B.freshName("takenBy_" + T.Name);
  reportLateness(B, Automaton, Part);

  Decisions Decide(B, Automaton, Conditions);
  std::map<std::pair<unsigned, Action::Name>, std::vector<size_t>> Choices;
  for (size_t I = 0; I != Part.Actions.size(); ++I) {
    const Action &Does = Part.Actions[I];
    if (!Does.Watched)
      continue;
    bool IsInput = Does.Is == Kind::Input;
    Decide.take(T.Edges[I], Does, IsInput ? &Of.Held.at(Does.Method) : nullptr,
                B(IsInput ? InputFlag : clientFlag(A)));
    Choices[{T.Edges[I].Source, Does.name()}].push_back(I);
  }
  for (const auto &[Where, Edges] : Choices) {
    const Action &Does = Part.Actions[Edges[0]];
    Decide.hear(Does, Does.Is == Kind::Input ? Of.Held.at(Does.Method).Via : 0,
                Edges);
  }

  Referee Inputs(B, A, InputFlag);
  bool HasInputs = false;
  for (const auto &[Is, Method, Party] : Part.Alphabet)
    if (Is == Kind::Input && Of.Held.count(Method)) {
      Inputs.expect(
          listen(B, {Is, Method, Party, {}, {}}, Of.Held.at(Method).Via),
          "EARLY_CALL");
      HasInputs = true;
    }
  if (HasInputs)
    Globals.push_back(Inputs.finish(Part.Source, Part.Loc));
}

void lower::addClientReferee(NetworkBuilder &B, const Actor &A,
                             const DrawnCalls &Drawn,
                             std::vector<cta::Decl> &Globals) {
  std::optional<Referee> Client;
  for (const auto &[To, Replies] : Drawn) {
    if (!B.Names.isActor(To.second))
      continue;
    if (!Client)
      Client.emplace(B, A, clientFlag(A));
    Client->expect(listen(B, {Kind::Output, To.first, To.second, {}, {}}),
                   "EARLY_CALL");
  }
  if (!Client)
    return;
  Broadcast Reply = listen(B, {Kind::Reply, "", 0, {}, {}});
  Reply.Guard = B("anyTicket") != 0;
  Client->expect(Reply, "EARLY_REPLY");
  Globals.push_back(Client->finish("", A.Code.Source->Loc));
}
