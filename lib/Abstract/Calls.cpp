// What several steps need to know about calls.

#include "Steps.h"
#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

Callees::Callees(const Context &Cx, const Declarations &Index)
    : Index(Index), MayRunTogether(Cx.Options.MayRunTogether) {
  const Program &P = Cx.Out;
  for (const Object &O : P.Objects)
    for (const Variable &V : Index.classNamed(O.ClassName)->Parameters) {
      if (V.Ty.Kind != TypeKind::Interface ||
          isOutside(P[O.Arguments[V.Position]]))
        continue;
      const Object *Other = Index.object(P[O.Arguments[V.Position]].Text);
      const Class *Bound = Index.classNamed(Other->ClassName);
      if (!is_contained(Bindings[&V], Bound))
        Bindings[&V].push_back(Bound);
    }
}

void Callees::forEachInput(const Stmt &S, const Class &C, const Scope &Names,
                           function_ref<void(const Variable &)> Visit) const {
  if (S.Kind != StmtKind::Send || S.Callee.To == Receiver::Other)
    return;
  SmallVector<const Class *, 1> Receivers = {&C};
  if (S.Callee.To == Receiver::Known)
    Receivers = Bindings.lookup(Names.find(S.Callee.Object));
  for (const Class *Called : Receivers) {
    Owned<Method> M = Index.method(*Called, S.Callee.Method);
    CREOL_CHECK(M, "finding '" + S.Callee.Method + "' in " + Called->Name);
    for (const Variable &V : M->Inputs)
      if (V.Position < S.Callee.Arguments.size())
        Visit(V);
  }
  if (S.Callee.To != Receiver::Known || Receivers.empty() || !MayRunTogether)
    return;
  for (const Interface *I : Index.lineage(*Index.interface(S.Callee.Interface)))
    if (const Operation *Op = Index.operation(*I, S.Callee.Method))
      for (const Variable &V : Op->Inputs)
        if (V.Values)
          Visit(V);
}

std::vector<StmtId> abstraction::callsIn(const Program &P, const Block &Body) {
  std::vector<StmtId> Calls;
  forEachStmtId(P, Body, [&](StmtId Id) {
    if (isCall(P[Id]))
      Calls.push_back(Id);
  });
  return Calls;
}

static bool letsOthersRun(StmtKind Kind) {
  switch (Kind) {
  case StmtKind::Get:
  case StmtKind::Release:
  case StmtKind::Await:
  case StmtKind::Call:
  case StmtKind::AwaitCall:
    return true;
  case StmtKind::Skip:
  case StmtKind::Assign:
  case StmtKind::Send:
  case StmtKind::If:
  case StmtKind::While:
  case StmtKind::Assert:
  case StmtKind::Choose:
  case StmtKind::DoWhile:
  case StmtKind::Choice:
  case StmtKind::Merge:
  case StmtKind::Posit:
  case StmtKind::Prove:
    return false;
  }
  llvm_unreachable("not a kind of statement");
}

bool abstraction::maySuspend(const Program &P, StmtId Id) {
  bool Found = false;
  forEachStmt(P, {Id}, [&](const Stmt &S) { Found |= letsOthersRun(S.Kind); });
  return Found;
}
