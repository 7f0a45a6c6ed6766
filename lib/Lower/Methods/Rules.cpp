// The rules that translate statements, under the names that the paper gives.

#include "Methods/MethodAutomaton.h"

using namespace creol;
using namespace creol::lower;

/// op N == S:  l0 --start[N]?--> a  and  u --finish!--> l0
void MethodAutomaton::ruleMethod() {
  std::vector<Term> Begin;
  Transfer Anything;
  for (unsigned Cell = 0; Cell != Code.Variables.size(); ++Cell) {
    const core::Variable &V = Code.Variables[Cell];
    if (!Code.isLive(0, Cell))
      continue;
    if (V.Initial)
      Begin.push_back(Read.cell(Cell).becomes(B.literal(V, *V.Initial)));
    else
      Anything.Updates.push_back(
          Read.cell(Cell).becomes(B.anyValue(V, Anything.Selects)));
  }
  Begin.push_back(Clock.becomes(0));

  SourceLoc Loc = Code.Source->Loc;
  unsigned First = Locations.empty() ? End : Locations[0];
  Term Start = B("start")[B.op(Code.name())][Self];
  Term Given =
      Anything.Selects.empty() ? B.truth(false) : B.call("hasArguments", Self);
  // A caller outside may pass anything. Choosing it here, rather than at the
  // call, keeps the choice out of the queue.
  edge(EdgeKind::Start, Loc, Idle, First, !Given)
      .select(Anything.Selects)
      .receive(Start)
      .update(Anything.Updates)
      .update(Begin);
  edge(EdgeKind::Start, Loc, Idle, First, Given)
      .receive(Start)
      .update(B("given")[Self][Slot].becomes(B.truth(false)))
      .update(Begin);
  for (unsigned Final : std::set{Done, Yield})
    edge(EdgeKind::Finish, {}, Final, Idle, B.truth(true))
        .send(B("finish")[Self]);
}

/// skip:  a --c >= b--> e.  An `assert` is a skip that a query watches.
void MethodAutomaton::ruleSkip(Point At) {
  perform(At, EdgeKind::Step, target(At), check(At)).update(complete(At));
}

/// v := e:  a --c >= b; v := e--> e
void MethodAutomaton::ruleAssign(Point At) {
  Term Sound = check(At);
  const std::vector<Flow> &Flows = Data[At].Flows;
  Transfer Values;
  std::vector<Term> Writes;
  for (size_t I = 0; I != Flows.size(); ++I) {
    if (!Flows[I].IsLive)
      continue;
    Term Value = store(Flows[I], Values);
    if (Flows.size() > 1) {
      Values.Updates.push_back(B("scratch")[I].becomes(Value));
      Value = B("scratch")[I];
    }
    Writes.push_back(
        Read.value(*Code[At].Assignments[I].Target).becomes(Value));
  }
  perform(At, EdgeKind::Step, target(At), Sound && B.allOf(Values.Guards))
      .select(Values.Selects)
      .update(Values.Updates)
      .update(Writes)
      .update(complete(At));
  addGuessFreePath(At, Sound && B.truth(!Values.Selects.empty()));
}

/// t?:  a --wait[t]!--> l0 --resume[t]?--> e, or straight on if the reply is
/// in. The activation remembers which wait it left, and resumes only there.
void MethodAutomaton::ruleRet(Point At) {
  unsigned Cell = Code.labelCell(*Code[At].Label);
  Term Label = B(R.Cells[Cell]), Here = B.taskName(R.Subtasks.at(At));
  Term Sent = check(At), Replied = Read.cell(Cell) == B("REPLIED");
  perform(At, EdgeKind::Pass, target(At), Replied).update(complete(At));
  leave(At, EdgeKind::Block, Idle, Sent && !Replied)
      .send(B("wait")[Label][Self])
      .update(B("q")[Self][Slot].becomes(Here))
      .update(spend(Code[At].Time));
  edge(EdgeKind::Resume, placeOf(At), Idle, target(At),
       B.call("isAt", {Self, Here}))
      .receive(B("resume")[Label][Self])
      .update(goOn(At));
}

/// release:  a --delegate[x1]!--> u  and  l0 --start[x1]?--> e
void MethodAutomaton::suspend(Point At, Term When, llvm::ArrayRef<Term> Guess) {
  Term Rest = B.taskName(R.Subtasks.at(At));
  leave(At, EdgeKind::Suspend, Yield, When)
      .send(B("delegate")[Rest][Self])
      .update(Guess)
      .update(B("complete")[Self].becomes(B.truth(false)))
      .update(spend(Code[At].Time));
  edge(EdgeKind::Resume, placeOf(At), Idle, target(At), B.truth(true))
      .receive(B("start")[Rest][Self])
      .update(goOn(At));
}

void MethodAutomaton::ruleRel(Point At) { suspend(At, B.truth(true), {}); }

/// await g:  a --g--> e, else as for release. isEnabled holds the rest to g.
void MethodAutomaton::ruleCrel(Point At) {
  const core::Expr &Guard = *Code[At].Condition;
  Term Sound = check(At);
  std::vector<Term> Guess = guess(Read.unsure(Guard));
  perform(At, EdgeKind::Pass, target(At), Sound && Read.may(Guard))
      .update(Guess)
      .update(complete(At));
  suspend(At, Sound && !Read.must(Guard), Guess);
}

/// An edge for each exit that may be open.
void MethodAutomaton::branch(Point At, Term Sound) {
  const Statement &S = Code[At];
  attribute(S.Id);
  for (unsigned I = 0; I != S.Exits.size(); ++I) {
    perform(At, EdgeKind::Branch, target(At, I), Sound && Read.may(S.Exits[I]))
        .update(guess(Read.unsure(*S.Exits[I].Guard)))
        .update(complete(At, I));
    attribute(S.Id, I);
  }
}

/// if and while:  a --g--> l1  and  a --!g--> l2
void MethodAutomaton::ruleTest(Point At) {
  Term Sound = check(At);
  branch(At, Sound);
  addGuessFreePath(At, Sound && Read.unsure(*Code[At].Condition));
}

/// S1 [] S2:  a --g1--> l1  and  a --g2--> l2
void MethodAutomaton::ruleChoose(Point At) { branch(At, check(At)); }

MethodAutomaton::Rule MethodAutomaton::ruleFor(const Statement &S) {
  using Kind = Statement::Kind;
  switch (S.Is) {
  case Kind::Skip:
    return {"skip", &MethodAutomaton::ruleSkip, Effect::None};
  case Kind::Assert:
    return {"assert", &MethodAutomaton::ruleSkip, Effect::Visible};
  case Kind::Assign:
    return {"assign", &MethodAutomaton::ruleAssign, Effect::Private};
  case Kind::Send:
    return {S.Label ? "label" : "call", &MethodAutomaton::ruleCall,
            Effect::Visible};
  case Kind::Get:
    return {"ret", &MethodAutomaton::ruleRet, Effect::Visible};
  case Kind::Release:
    return {"rel", &MethodAutomaton::ruleRel, Effect::Visible};
  case Kind::Await:
    return {"crel", &MethodAutomaton::ruleCrel, Effect::Visible};
  case Kind::If:
    return {"if", &MethodAutomaton::ruleTest, Effect::None};
  case Kind::While:
    return {"while", &MethodAutomaton::ruleTest, Effect::Private};
  case Kind::Choose:
    return {"choose", &MethodAutomaton::ruleChoose, Effect::Visible};
  }
  llvm_unreachable("not a statement");
}
