#include "Uses.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol::cta;
using namespace creol::engine;

std::optional<Junction> creol::engine::junctionOf(const Expr &E, bool Sense) {
  if (E.Kind != ExprKind::Binary)
    return std::nullopt;
  if (E.Op == Operator::And)
    return Junction{Sense, Sense};
  if (E.Op == Operator::Or || E.Op == Operator::Imply)
    return Junction{!Sense, E.Op == Operator::Or ? Sense : !Sense};
  return std::nullopt;
}

static bool assigns(const Expr &E) {
  return E.Kind == ExprKind::Assign || isStep(E);
}

Uses::Uses(const Model &M) : M(M), Known(M.Exprs.size()) {
  noteReferences(M.Globals);
  noteReferences(M.SystemDecls);
  for (const Template &T : M.Templates)
    noteReferences(T.Locals);
  for (ExprId E{0}; E.Value != M.Exprs.size(); ++E.Value)
    collectTargets(M[E], Written);
  for (const Instance &I : M.Instances)
    for (ExprId Argument : I.Arguments)
      collectRoots(Argument, Written);
}

void Uses::noteReferences(const std::vector<Decl> &Decls) {
  for (const Decl &D : Decls)
    for (size_t I = 0; I != D.Parameters.size(); ++I)
      if (D.Parameters[I].ByReference) {
        std::vector<bool> &Positions = References[D.Var.Name];
        Positions.resize(std::max(Positions.size(), I + 1));
        Positions[I] = true;
      }
}

void Uses::collectRoots(ExprId Id, NameSet &Names) const {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Name) {
    Names.insert(E.Text);
  } else if (E.Kind == ExprKind::Conditional) {
    collectRoots(E.Operands[1], Names);
    collectRoots(E.Operands[2], Names);
  } else if (E.Kind == ExprKind::Subscript || E.Kind == ExprKind::Member) {
    collectRoots(E.Operands[0], Names);
  }
}

void Uses::collectTargets(const Expr &E, NameSet &Names) const {
  if (assigns(E))
    collectRoots(E.Operands[0], Names);
  if (E.Kind != ExprKind::Call)
    return;
  auto Found = References.find(E.Text);
  if (Found == References.end())
    return;
  for (size_t I = 0; I < std::min(E.Operands.size(), Found->second.size()); ++I)
    if (Found->second[I])
      collectRoots(E.Operands[I], Names);
}

void Uses::forEachPart(StmtId Id,
                       llvm::function_ref<void(ExprId)> Visit) const {
  const Stmt &S = M[Id];
  for (ExprId E : {S.Value, S.Var.Initial})
    if (E)
      Visit(E);
  for (const auto *List : {&S.Start, &S.Step})
    for (ExprId E : *List)
      Visit(E);
  for (StmtId Inner : S.Body)
    forEachPart(Inner, Visit);
}

bool Uses::contains(StmtId S, StmtKind Kind) const {
  return M[S].Kind == Kind || llvm::any_of(M[S].Body, [&](StmtId Inner) {
           return contains(Inner, Kind);
         });
}

void Uses::collectWritten(ExprId E, NameSet &Names) const {
  collectTargets(M[E], Names);
  for (ExprId Operand : M[E].Operands)
    collectWritten(Operand, Names);
}

void Uses::collectWritten(StmtId S, NameSet &Names) const {
  forEachPart(S, [&](ExprId E) { collectWritten(E, Names); });
}

Uses::Traits Uses::traits(ExprId Id) {
  if (Known[Id.Value].Size)
    return Known[Id.Value];
  const Expr &E = M[Id];
  Traits Result = {
      1,
      assigns(E) || E.Kind == ExprKind::Call || E.Kind == ExprKind::MemberCall,
      (E.Kind == ExprKind::Member || E.Kind == ExprKind::MemberCall) &&
          M[E.Operands[0]].Kind == ExprKind::Call};
  for (ExprId Operand : E.Operands) {
    Traits Part = traits(Operand);
    Result.Size = std::min(Result.Size + Part.Size, int(UINT16_MAX));
    Result.MayWrite |= Part.MayWrite;
    Result.PicksProcess |= Part.PicksProcess;
  }
  return Known[Id.Value] = Result;
}
