// Puts the automata of the interfaces into the network.

#include "Drawings/Supervision.h"
#include "Environment/Environment.h"

using namespace creol;
using namespace creol::lower;
using Kind = Action::Kind;

/// Makes an edge act for the outsider at the other end of its action.
/// Returns what it then does.
static EdgeKind actForOutsider(NetworkBuilder &B, cta::Edge &E,
                               const Action &Does) {
  Term Self = B("self");
  auto Sync = [&](cta::Direction Way, Term Channel) {
    // A bad index is reported where the drawing has its channel.
    cta::Model &M = B.Model;
    for (cta::ExprId Part = Channel.id();
         E.Channel && M[Part].Kind == cta::ExprKind::Subscript;
         Part = M[Part].Operands[0])
      M.Exprs[Part].Loc = M[E.Channel].Loc;
    E.Sync = Way;
    E.Channel = Channel.id();
  };
  switch (Does.Is) {
  case Kind::Internal:
    return EdgeKind::Internal;
  case Kind::PeriodEnd:
    return EdgeKind::PeriodEnd;
  case Kind::Boot:
    Sync(cta::Direction::Receive, B("boot"));
    return EdgeKind::Boot;
  case Kind::Input:
    Sync(cta::Direction::Send,
         B("invoke")[0][B.op(Does.Method)][Self][B.party(B.Names.elsewhere())]);
    return EdgeKind::Call;
  case Kind::Output:
    Sync(cta::Direction::Receive, B("invoke")[B(Does.Ticket)][B.op(Does.Method)]
                                             [B.party(Does.Party)][Self]);
    return EdgeKind::TakeCall;
  case Kind::Reply:
    Sync(cta::Direction::Send, B("reply")[B(Does.Ticket)][Self]);
    return EdgeKind::Reply;
  }
  llvm_unreachable("not an action");
}

/// Gives the actions their channels, except those that it only watches.
static Draft draftOf(NetworkBuilder &B, const Actor &A, const Protocol &Part) {
  Draft Automaton = {Part.Automaton, meaning(Process::Kind::Interface, A, "",
                                             Part.Source, Part.Loc)};
  auto &[T, Meaning] = Automaton;
  T.Name = B.freshName("I_" + A.Prefix + T.Name);
  T.From = originAt(Part.Loc, "interface");
  T.Parameters = {B.selfParameter()};
  Meaning.Drawn = Part.Drawn;
  std::set<std::string> Called;
  for (auto [Does, E] : llvm::zip(Part.Actions, T.Edges)) {
    EdgeMeaning &Edge = Meaning.Edges.emplace_back();
    if (Does.Watched)
      continue;
    Edge.Does = actForOutsider(B, E, Does);
    if (Edge.Does == EdgeKind::Call || Edge.Does == EdgeKind::PeriodEnd) {
      Edge.Callee = A.Code.Routines[A.routine(Does.Method)].Source;
      Called.insert(Does.Method);
    }
  }
  if (Called.size() == 1)
    Meaning.Method = *Called.begin();
  return Automaton;
}

static void connect(NetworkBuilder &B, const Actor &A, const Environment &Env,
                    const Family &Of, const Protocol &Part,
                    std::vector<cta::Decl> &Globals) {
  Draft Automaton = draftOf(B, A, Part);
  cta::Template &T = Automaton.T;
  if (!Part.Trusted) {
    ClockConditions Conditions(B, Env.Imported.Globals, T);
    if (Part.watches())
      makeMonitor(B, A, Automaton, Part, Of, Conditions, Globals);
    else
      for (unsigned At : Part.atomicSteps()) {
        T.Locations[At].Kind = cta::Urgency::Urgent;
        T.Locations[At].From.Role = role::Midway.str();
      }
    superviseTime(B, Conditions, Automaton, Part.ownMoves());
  }
  std::string Name = "i" + T.Name.substr(1);
  B.addProcess(Name, std::move(Automaton), B.party(A));
}

/// Watches an annotated operation.
static void addContract(NetworkBuilder &B, const Actor &A,
                        const ast::Interface &I, const ast::Operation &Op,
                        const HeldOperation &Held) {
  auto Upper = [&](ast::Range R) { return B(R.isBounded() ? R.High : -1); };
  std::vector<Term> Arguments = {B.party(A), B.op(Op.Name), B(Held.Via)};
  const std::optional<ast::Arrival> &Pattern = Op.Arrives;
  if (Pattern)
    Arguments.insert(
        Arguments.end(),
        {B(Pattern->First.Low), Upper(Pattern->First), B(Pattern->Every.Low),
         Pattern->Jitter ? B(Pattern->Jitter) : Upper(Pattern->Every),
         B(Held.Drawn ? 0 : *Held.Deadline)});
  B.addProcess("contract_" + A.Prefix + Op.Name,
               !Pattern          ? "NeverContract"
               : Pattern->Jitter ? "JitterContract"
                                 : "GapContract",
               Arguments,
               meaning(Process::Kind::Contract, A, Op.Name, I.Name, Op.Loc));
}

std::vector<cta::Decl> lower::emitInterfaces(NetworkBuilder &B,
                                             const Environment &Env) {
  std::vector<cta::Decl> Globals;
  if (B.Sys.IsTogether)
    B.addText("Environment/Contracts");
  for (const Actor &A : B.Names.Actors) {
    for (const Family &Of : Env[A].Families) {
      for (const core::Operation &Op : Of.Contracts)
        addContract(B, A, *Op.In, *Op.Source, Of.Held.at(Op.Source->Name));
      for (const Protocol &Part : Of.Parts)
        if (!Part.Actions.empty() || !Part.Trusted)
          connect(B, A, Env, Of, Part, Globals);
    }
    addClientReferee(B, A, Env[A].Drawn, Globals);
    if (!A.Is.HeldAs.empty())
      B.addProcess("replies_" + A.Is.Name, "ReplyContract", B.party(A),
                   meaning(Process::Kind::Contract, A, "", "", A.Is.Loc));
  }
  return Globals;
}
