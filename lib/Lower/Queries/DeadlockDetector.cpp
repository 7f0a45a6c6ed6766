// The program's share of the deadlock detector in DeadlockDetector.cta.
//
// From a state, the detector collects all that may still happen. A field that
// no reachable statement can change keeps its value, which may make further
// statements unreachable. Locals, labels and timing are taken to allow
// anything, so an activation that still cannot go on is certainly stuck.
//
// The liveness queries find every endless wait that repeats. This finds those
// that do not, since stuck calls pile up past any queue, and those that hold
// whatever abstracted data does later.

#include "Queries/Queries.h"

#include "Emit/Abs.h"

using namespace creol;
using namespace creol::lower;
using core::Expr;

namespace {

class DeadlockDetector {
public:
  DeadlockDetector(const Plan &Whole, NetworkBuilder &B);
  void emit();

private:
  Term future(const char *Part) const { return B("f").member(Part); }
  Term reaches(const NamedRoutine &R, Point At) const {
    return future("reaches")[FirstPoint.at(R.Id) + At];
  }
  Term changes(const Actor &A, const Expr &Field) const {
    return future("changes")[FieldNumbers[A.Id][Field.Slot]];
  }
  cta::StmtId grant(Term Flag) const {
    return B.eval(B.call("grant", {B("f"), Flag}));
  }
  cta::Variable futureParameter(bool Const) const {
    cta::TypeId Type = B.type("future_t");
    return binding("f", Const ? B.constant(Type) : Type, true);
  }

  Term isVolatile(const Abs &Read, const Actor &A, const Expr &E,
                  bool Suspended) const;
  Abs reader(const Actor &A, const NamedRoutine &R, bool Suspended) const;
  std::vector<cta::StmtId> effects(const Actor &A, const NamedRoutine &R,
                                   Point At) const;
  cta::Decl advance() const;
  cta::Decl mayResume() const;
  cta::Decl enter() const;

  const Plan &Whole;
  NetworkBuilder &B;
  Table<ObjectId, std::vector<unsigned>> FieldNumbers;
  std::map<MethodRef, unsigned> FirstPoint;
  unsigned Fields = 0, Points = 0;
};

} // namespace

DeadlockDetector::DeadlockDetector(const Plan &Whole, NetworkBuilder &B)
    : Whole(Whole), B(B) {
  for (const Actor &A : B.Names.Actors) {
    FieldNumbers.emplace_back(A.Code.Fields.size());
    for (unsigned Slot : A.FieldOrder)
      FieldNumbers[A.Id][Slot] = Fields++;
    for (const NamedRoutine &R : A.Methods) {
      FirstPoint[R.Id] = Points;
      Points += R.Code.end() + 1;
    }
  }
}

/// Whether E may come to have another value. Only an activation that is
/// suspended at E has locals and labels that we know.
Term DeadlockDetector::isVolatile(const Abs &Read, const Actor &A,
                                  const Expr &E, bool Suspended) const {
  switch (E.Is) {
  case Expr::Kind::Field:
    return changes(A, E);
  case Expr::Kind::Local:
    return B.truth(!Suspended);
  case Expr::Kind::Replied:
    return Suspended ? B.call("mayCome", {B("f"), Read.label(E.Slot)})
                     : B.truth(true);
  case Expr::Kind::Unknown:
    return B.truth(true);
  case Expr::Kind::Literal:
  case Expr::Kind::Unary:
  case Expr::Kind::Binary:
  case Expr::Kind::Conditional:
    break;
  }
  std::vector<Term> Parts;
  for (const Expr *Operand : E.Operands)
    Parts.push_back(isVolatile(Read, A, *Operand, Suspended));
  return B.truth(E.divides()) || B.anyOf(Parts);
}

Abs DeadlockDetector::reader(const Actor &A, const NamedRoutine &R,
                             bool Suspended) const {
  Abs Plain(B, A, &R, B.party(A), B("slot")), Read = Plain;
  Read.Volatile = [this, Plain, &A, Suspended](const Expr &E) {
    return isVolatile(Plain, A, E, Suspended);
  };
  return Read;
}

std::vector<cta::StmtId> DeadlockDetector::effects(const Actor &A,
                                                   const NamedRoutine &R,
                                                   Point At) const {
  const Statement &S = R.Code[At];
  Abs Read = reader(A, R, false);
  std::vector<cta::StmtId> Body;
  for (auto [Target, Value] : S.Assignments) {
    if (Target->Is != Expr::Kind::Field)
      continue;
    Term Now = Read.value(*Target), Differs = Read.Volatile(*Value);
    if (isBool(*Target->Declared))
      Differs = Now.choose(!Read.must(*Value), Read.may(*Value));
    else if (!Differs.isTrue())
      Differs = Differs || Now != Read.value(*Value);
    Body.push_back(B.when(Differs, {grant(changes(A, *Target))}));
  }
  if (S.Site && A.Is.Routes[S.Site].Callee)
    Body.push_back(
        grant(reaches(B.Names[B.Sys.callee(A.Is.Routes[S.Site])], 0)));
  for (const core::Exit &Way : S.Exits)
    Body.push_back(B.when(Read.may(Way), {grant(reaches(R, Way.Next))}));
  return Body;
}

cta::Decl DeadlockDetector::advance() const {
  std::vector<cta::StmtId> Body;
  for (const Actor &A : B.Names.Actors) {
    std::vector<cta::StmtId> Steps;
    for (const NamedRoutine &R : A.Methods) {
      if (Whole.Env.Learnt.Objects[A.Id].Called.count(R.Id.Routine))
        Steps.push_back(grant(reaches(R, 0)));
      for (Point At = 0; At != R.Code.end(); ++At)
        Steps.push_back(B.when(reaches(R, At), effects(A, R, At)));
    }
    Body.push_back(B.when(future("open")[B.party(A)], Steps));
  }
  return B.function(B.type(cta::TypeKind::Void), "advance",
                    {futureParameter(false)}, Body,
                    "Adds what the statements that may be reached may do.");
}

cta::Decl DeadlockDetector::mayResume() const {
  std::vector<cta::StmtId> Body;
  for (const Actor &A : B.Names.Actors)
    for (const NamedRoutine &R : A.Methods)
      for (auto [At, Task] : R.Subtasks)
        if (const Expr *Guard = R.Code[At].Exits[0].Guard)
          Body.push_back(B.when(B("msg") == B.taskName(Task),
                                {B.yield(reader(A, R, true).may(*Guard))}));
  Body.push_back(B.yield(B.truth(true)));
  return B.function(B.type(cta::TypeKind::Bool), "mayResume",
                    {futureParameter(true), binding("msg", B.type("task_t")),
                     binding("slot", B.type("slot_t"))},
                    Body, "Whether a task may come to be enabled.");
}

cta::Decl DeadlockDetector::enter() const {
  std::vector<cta::StmtId> Body;
  for (const Actor &A : B.Names.Actors)
    for (const NamedRoutine &R : A.Methods) {
      Term Op = B.op(R.Code.name());
      std::vector<cta::StmtId> Anywhere, Cases;
      for (Point At = 0; At != R.Code.end(); ++At)
        Anywhere.push_back(grant(reaches(R, At)));
      Cases.push_back(B.when(B("busy"), Anywhere));
      Cases.push_back(B.when(B("msg") == Op, {grant(reaches(R, 0))}));
      for (auto [At, Task] : R.Subtasks)
        Cases.push_back(B.when(B("msg") == B.taskName(Task),
                               {grant(reaches(R, R.Code[At].Exits[0].Next))}));
      Body.push_back(B.when(
          B("self") == B.party(A) && B("METHOD")[B("msg")] == Op, Cases));
    }
  return B.function(
      B.type(cta::TypeKind::Void), "enter",
      {futureParameter(false), binding("msg", B.type("task_t")),
       binding("self", B.type("object_t")),
       binding("busy", B.type(cta::TypeKind::Bool))},
      Body,
      "Adds where an activation goes on. One that is busy may be anywhere.");
}

void DeadlockDetector::emit() {
  std::vector<cta::Decl> &Globals = B.Model.Globals;
  Globals.push_back(B.constant("nFields", std::max(Fields, 1u)));
  Globals.push_back(B.constant("nPoints", std::max(Points, 1u)));
  B.addText("Queries/Future");
  Globals.push_back(advance());
  Globals.push_back(mayResume());
  Globals.push_back(enter());
  B.addText("Queries/DeadlockDetector");
  B.addProcess("detector", "Detector", {},
               meaning(Process::Kind::DeadlockDetector));
  B.addText("Queries/Watcher");
  B.addProcess("watcher", "Watcher", {},
               meaning(Process::Kind::DeadlockDetector));
}

void lower::emitDeadlockDetector(const Plan &Whole, NetworkBuilder &B) {
  DeadlockDetector(Whole, B).emit();
}
