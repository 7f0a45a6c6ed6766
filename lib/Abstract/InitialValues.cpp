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
    if (ForFields && maySuspend(P, Id))
      break;
    forEachStmt(P, {Id}, [&](const Stmt &S) {
      for (ExprId Root : readsOf(S))
        forEachExpr(P, Root, [&](const Expr &E) {
          if (E.Kind == ExprKind::Name)
            Read.insert(E.Text);
        });
    });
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
                              toString(*V.Values) +
                              "; give it an initialiser or '@range' that fits");
  V.Initial = makeInt(Cx.Out, Within, V.Loc);
}

/// The body of `init`, with each ancestor's activation in place of its call.
static Block construction(const Program &P, const Class &C) {
  const Method *Init = findNamed(C.Methods, "init");
  StringMap<const Method *> Parts;
  Block Whole;
  for (StmtId Id : Init ? Init->Body : Block()) {
    const Stmt &S = P[Id];
    if (S.Kind == StmtKind::Send && S.Implicit)
      Parts[S.Label] = findNamed(C.Methods, S.Callee.Method);
    else if (S.Kind == StmtKind::Get && Parts.count(S.Label))
      append_range(Whole, Parts[S.Label]->Body);
    else
      Whole.push_back(Id);
  }
  return Whole;
}

/// What an ancestor's `init` does may come before a field gets its value.
static void admitZero(Class &C, const Block &Construction,
                      const StringSet<> &AssignedFirst, Context &Cx) {
  StringSet<> Assigned;
  for (StmtId Id : Construction)
    for (ExprId Target : Cx.Out[Id].Targets)
      Assigned.insert(Cx.Out[Target].Text);
  for (Variable &V : C.Fields) {
    if (V.Initial || !V.Values || (V.Values->Low <= 0 && 0 <= V.Values->High) ||
        !Assigned.count(V.Name) || AssignedFirst.count(V.Name))
      continue;
    V.Values = {std::min<int64_t>(V.Values->Low, 0),
                std::max<int64_t>(V.Values->High, 0)};
    Cx.Diags.warning(V.Loc,
                     "'" + sourceName(V.Name) +
                         "' may be read before it is initialised, so its "
                         "range is widened to " +
                         toString(*V.Values));
  }
}

void abstraction::giveInitialValues(Class &C, Context &Cx) {
  auto Give = [&](std::vector<Variable> &List, const StringSet<> &Assigned) {
    for (Variable &V : List)
      giveInitialValue(V, Assigned.count(V.Name), Cx);
  };
  Block Construction = construction(Cx.Out, C);
  StringSet<> Fields = assignedFirst(Cx.Out, Construction, /*ForFields=*/true);
  if (!Cx.Index.classNamed(C.Name)->Inherits.empty())
    admitZero(C, Construction, Fields, Cx);
  Give(C.Fields, Fields);
  for (Method &M : C.Methods)
    if (!M.Locals.empty())
      Give(M.Locals, assignedFirst(Cx.Out, M.Body, /*ForFields=*/false));
}
