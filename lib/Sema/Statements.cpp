// Checks methods: their calls, assignments and labels.

#include "Checker.h"
#include "Support/Budget.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::sema;
using namespace llvm;

static Expr nameOf(StringRef Label) {
  Expr Name;
  Name.Text = Label.str();
  return Name;
}

void Checker::checkLabelRead(StringRef Label, SourceLoc Loc) {
  if (Labels.count(Label))
    return;
  const Variable *V = lookUp(nameOf(Label));
  if (V && V->Ty.Kind != TypeKind::Label)
    return Diags.error(Loc, "'" + Label + "' is not a label");
  // A field, an input or an assigned label may have been sent elsewhere.
  if (!V || UnassignedLabels.count(V))
    Diags.error(Loc, "nothing " +
                         (InMethod ? "in '" + InMethod->Name + "' " : "") +
                         "sends on label '" + Label + "'");
}

Sort Checker::checkTarget(ExprId Id) {
  const Expr &E = P[Id];
  if (E.Kind != ExprKind::Name)
    return Sort::Any;
  if (!lookUp(E) && Index.constant(E.Text))
    Diags.error(E.Loc, "'" + E.Text + "' is a constant");
  return checkName(E);
}

/// Outputs is null if the callee is not known. A caller may take none of them.
void Checker::checkOutputs(const Stmt &S,
                           const std::vector<Variable> *Outputs) {
  if (Outputs && !S.Targets.empty() && Outputs->size() != S.Targets.size()) {
    gap(S.Callee.Method, S.Loc,
        "the call has " + Twine(Outputs->size()) +
            (Outputs->size() == 1 ? " output" : " outputs") + ", not " +
            Twine(S.Targets.size()));
    Outputs = nullptr;
  }
  for (size_t I = 0; I != S.Targets.size(); ++I)
    checkFits(Outputs ? sortOf((*Outputs)[I].Ty) : Sort::Any,
              checkTarget(S.Targets[I]), P[S.Targets[I]].Loc);
}

std::optional<Signature> Checker::resolveSelfCall(const Stmt &S) {
  const Call &C = S.Callee;
  if (Owned<Method> M = Index.callee(*InClass, C))
    return Signature{&M->Inputs, &M->Outputs};
  // Each class has these two, declared or not.
  static const std::vector<Variable> None;
  if ((C.Method == "init" || C.Method == "run") && C.Arguments.empty() &&
      C.Below.empty() && (C.Above.empty() || Index.isA(*InClass, C.Above)))
    return Signature{&None, &None};
  gap(C.Method, S.Loc,
      "'" + InClass->Name + "' has no method '" + C.Method + "'" +
          (C.Above.empty() ? "" : " in or above '" + C.Above + "'") +
          (C.Below.empty() ? "" : " in or below '" + C.Below + "'"));
  return std::nullopt;
}

/// Also records the receiver's interface.
std::optional<Signature> Checker::resolveRemoteCall(Stmt &S) {
  Call &C = S.Callee;
  const Expr &Target = P[C.Target];
  expect(C.Target, Sort::Object);
  StringRef TypeName;
  if (Target.Kind == ExprKind::Cast)
    TypeName = Target.Text;
  else if (Target.Kind == ExprKind::Data && Target.Text == "caller")
    TypeName = InMethod->Caller;
  else if (const Variable *V =
               Target.Kind == ExprKind::Name ? lookUp(Target) : nullptr;
           V && V->Ty.Kind > TypeKind::Label)
    TypeName = V->Ty.Name;

  C.Interface.clear();
  if (!isDeclaredType(TypeName))
    Diags.error(Target.Loc, "undeclared interface '" + TypeName + "'");
  const Interface *I = Index.interface(TypeName);
  if (!I)
    return std::nullopt;
  if (const Operation *Op = Index.operation(*I, C.Method)) {
    C.Interface = I->Name;
    return Signature{&Op->Inputs, &Op->Outputs};
  }
  gap(C.Method, S.Loc,
      "interface '" + I->Name + "' has no operation '" + C.Method + "'");
  return std::nullopt;
}

void Checker::checkCall(Stmt &S) {
  std::optional<Signature> Callee =
      S.Callee.To == Receiver::Self ? resolveSelfCall(S) : resolveRemoteCall(S);
  checkArguments(S.Callee.Arguments, Callee ? Callee->Inputs : nullptr,
                 S.Callee.Method, S.Loc);
  checkOutputs(S, Callee ? Callee->Outputs : nullptr);
  if (!S.Label.empty())
    Labels[S.Label] = Callee ? Callee->Outputs : nullptr;
}

void Checker::checkStmt(Stmt &S) {
  checkpoint();
  if (S.Kind == StmtKind::Await)
    resolveAwaitedCall(S);
  if (S.Condition)
    expect(S.Condition, Sort::Bool);
  if (isCall(S)) {
    checkCall(S);
  } else if (S.Kind == StmtKind::Get) {
    checkLabelRead(S.Label, S.Loc);
    checkOutputs(S, Labels.lookup(S.Label));
  } else if (S.Kind == StmtKind::Assign) {
    for (auto [Target, Value] : zip(S.Targets, S.Values))
      expect(Value, checkTarget(Target));
  } else {
    checkConditions(S.Values);
  }

  SmallDenseSet<const Variable *> Assigned;
  for (ExprId Id : S.Targets)
    if (const Variable *V = lookUp(P[Id]); V && !Assigned.insert(V).second)
      Diags.error(P[Id].Loc, "'" + V->Name + "' is assigned twice at once");
}

void Checker::collectLabels(Method &M) {
  M.Labels.clear();
  for (const Variable &V : M.Locals)
    if (V.Ty.Kind == TypeKind::Label && !V.Initial)
      UnassignedLabels.insert(&V);
  forEachStmt(P, M.Body, [&](const Stmt &S) {
    for (ExprId Id : S.Targets)
      UnassignedLabels.erase(lookUp(P[Id]));
    if (S.Kind != StmtKind::Send || S.Label.empty() ||
        !Labels.try_emplace(S.Label).second)
      return;
    M.Labels.push_back(S.Label);
    const Variable *V = lookUp(nameOf(S.Label));
    if (V && V->Ty.Kind != TypeKind::Label)
      Diags.error(S.Loc, "'" + S.Label + "' is not a label");
  });
}

void Checker::checkMethod(Method &M) {
  InMethod = &M;
  checkDistinct(Diags, M.Inputs, M.Outputs, M.Locals);
  if (!M.Inputs.empty() && (M.Name == "init" || M.Name == "run"))
    Diags.error(M.Loc, "'" + M.Name +
                           "' is called at start-up, so it cannot "
                           "have inputs");
  bringInSight(M.Inputs);
  bringInSight(M.Outputs);
  checkConditions(M.Specs);
  bringInSight(M.Locals);
  checkInitialisers(M.Locals);
  collectLabels(M);
  forEachStmt(P, M.Body, [&](Stmt &S) { checkStmt(S); });
  InMethod = nullptr;
  Locals = {};
  Labels = {};
}
