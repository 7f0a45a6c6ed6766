// Gives each integer its range, and each field and local its first value.

#include "Steps.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

/// The variables that Body always assigns before it reads them. For fields that
/// must also be before other methods can run.
static StringSet<> assignedFirst(const Program &P, const Block &Body,
                                 bool ForFields) {
  StringSet<> Read, Assigned;
  for (StmtId Id : Body) {
    bool Yields = false;
    forEachStmt(P, {Id}, [&](const Stmt &S) {
      Yields |= S.Kind == StmtKind::Release || S.Kind == StmtKind::Await ||
                S.Kind == StmtKind::Get;
      for (ExprId Root : readsOf(S))
        forEachExpr(P, Root, [&](const Expr &E) {
          if (E.Kind == ExprKind::Name)
            Read.insert(E.Text);
        });
    });
    if (Yields && ForFields)
      break;
    for (ExprId Target : P[Id].Targets)
      if (!Read.count(P[Target].Text))
        Assigned.insert(P[Target].Text);
  }
  return Assigned;
}

/// A value that is never read may as well be one within the range.
static void giveInitialValue(Variable &V, bool IsAssignedFirst, Context &Cx) {
  int64_t Value = V.Initial ? Cx.Out[V.Initial].Value : 0;
  if (V.Ty.Kind == TypeKind::Bool) {
    V.Initial = makeBool(Cx.Out, Value, V.Loc);
    return;
  }
  if (!V.Values)
    V.Values = DefaultIntRange;
  int64_t Within = std::clamp(Value, V.Values->Low, V.Values->High);
  if (Within != Value && (V.Initial || !IsAssignedFirst))
    Cx.Diags.error(V.Loc, "'" + sourceName(V.Name) + "' starts at " +
                              Twine(Value) + ", outside its range " +
                              Twine(V.Values->Low) + ".." +
                              Twine(V.Values->High) +
                              "; give it an initialiser or '@range' that fits");
  V.Initial = makeInt(Cx.Out, Within, V.Loc);
}

void abstraction::giveInitialValues(Class &C, Context &Cx) {
  auto Give = [&](std::vector<Variable> &List, const Block &Body) {
    if (List.empty())
      return;
    StringSet<> Assigned = assignedFirst(Cx.Out, Body, &List == &C.Fields);
    for (Variable &V : List)
      giveInitialValue(V, Assigned.count(V.Name), Cx);
  };
  const Method *Init = findNamed(C.Methods, "init");
  Give(C.Fields, Init ? Init->Body : Block());
  for (Method &M : C.Methods)
    Give(M.Locals, M.Body);
}
