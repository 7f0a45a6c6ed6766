// Drops the data that influences no test, guard or assertion.

#include "Steps.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

namespace {

class Dropper {
public:
  explicit Dropper(Context &Cx)
      : Cx(Cx), P(Cx.Out), Index(P), Calls(Cx, Index) {}

  void run();

private:
  void addReads(ExprId Id, const Scope &Names, const Variable *For);
  void addFlows(const Stmt &S, const Class &C, const Scope &Names);
  void addFlows(const Class &C);
  void dropFrom(Block &Body, const Class &C, const Scope &Names);

  Context &Cx;
  Program &P;
  Declarations Index;
  Callees Calls;
  VariableGraph Needs;
  VariableSet Needed;
};

} // namespace

/// What Id reads is needed if For is, or in any case if For is null.
void Dropper::addReads(ExprId Id, const Scope &Names, const Variable *For) {
  forEachExpr(P, Id, [&](const Expr &E) {
    if (E.Kind == ExprKind::Name)
      Needs.addEdge(For, Names.find(E.Text));
  });
}

void Dropper::addFlows(const Stmt &S, const Class &C, const Scope &Names) {
  addReads(S.Condition, Names, nullptr);
  for (size_t I = 0; I != S.Values.size(); ++I)
    addReads(S.Values[I], Names,
             S.Kind == StmtKind::Assign ? Names.find(P[S.Targets[I]].Text)
                                        : nullptr);
  Calls.forEachInput(S, C, Names, [&](const Variable &Input) {
    addReads(S.Callee.Arguments[Input.Position], Names, &Input);
  });
}

void Dropper::addFlows(const Class &C) {
  Scope Names(C);
  for (const Variable &V : C.Parameters)
    if (V.Ty.Kind == TypeKind::Interface)
      Needs.addSource(&V);
  for (const Invariant &I : C.Invariants)
    addReads(I.Condition, Names, nullptr);
  for (const Method &M : C.Methods) {
    Names.enter(M);
    forEachStmt(P, M.Body, [&](const Stmt &S) { addFlows(S, C, Names); });
  }
}

void Dropper::dropFrom(Block &Body, const Class &C, const Scope &Names) {
  for (StmtId Id : Body) {
    Stmt &S = P.Stmts[Id];
    keepTargets(S, [&](ExprId Target) {
      return Needed.count(Names.find(P[Target].Text));
    });
    std::vector<ExprId> Arguments(S.Callee.Arguments.size());
    Calls.forEachInput(S, C, Names, [&](const Variable &Input) {
      if (Needed.count(&Input))
        Arguments[Input.Position] = S.Callee.Arguments[Input.Position];
    });
    for (ExprId &Argument : Arguments)
      if (!Argument)
        Argument = Cx.unknown("argument", S.Loc);
    S.Callee.Arguments = std::move(Arguments);
    for (Block &Nested : S.Blocks)
      dropFrom(Nested, C, Names);
  }
  erase_if(Body, [&](StmtId Id) {
    return P[Id].Implicit && P[Id].Kind == StmtKind::Skip;
  });
}

void Dropper::run() {
  Needs.addSource(nullptr);
  for (const Interface &I : P.Interfaces)
    for (const Operation &Op : I.Operations)
      for (const Variable &V : Op.Inputs)
        Needs.addSource(&V);
  for (const Class &C : P.Classes)
    addFlows(C);
  for (const Invariant &I : P.SystemInvariants)
    forEachExpr(P, I.Condition, [&](const Expr &E) {
      if (E.Kind == ExprKind::Member)
        Needs.addSource(Index.member(E));
    });
  Needed = Needs.reached();

  for (Class &C : P.Classes) {
    Scope Names(C);
    for (Method &M : C.Methods) {
      Names.enter(M);
      dropFrom(M.Body, C, Names);
      if (M.Body.empty() && !M.Implicit)
        M.Body = {Cx.implicit(makeStmt(StmtKind::Skip, M.Loc))};
    }
  }
  for (Class &C : P.Classes) {
    eraseVariables(C, [&](const Variable &V) {
      if (!Needed.count(&V))
        Cx.explain(V.Loc, "in '" + C.Name + "', '" + sourceName(V.Name) +
                              "' is dropped: it influences no test, guard or "
                              "assertion");
      return !Needed.count(&V);
    });
    erase_if(C.Methods, [](const Method &M) { return M.Body.empty(); });
  }
}

void abstraction::dropUnusedData(Context &Cx) { Dropper(Cx).run(); }
