// Tells what UPPAAL's symbolic queries ignore: doubles, strings and hybrid
// clocks. They have no values, so no verdict may depend on one.

#include "Compiler.h"

#include "creol/CTA/Names.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

/// A local variable is taken for one outside F, if they have the same name.
void Compiler::classify(Function &F) {
  F.Inert = isInert(F.Source->Body);
  F.UsesUnknown = !F.Result->isKnown();
  for (auto [Parameter, Type] : zip(F.Source->Parameters, F.Parameters)) {
    if (Parameter.ByReference && F.Written.count(Parameter.Name))
      F.Inert &= Type->isIgnored();
    F.UsesUnknown |= !Type->isKnown();
  }
  Syntax.forEachPart(F.Source->Body,
                     [&](ExprId E) { F.UsesUnknown |= !isKnown(E); });
}

bool Compiler::isInert(ExprId Id) {
  const Expr &E = M[Id];
  NameSet Written;
  Syntax.collectTargets(E, Written);
  for (const auto &Entry : Written)
    if (const auto *P = std::get_if<Place>(Here->find(Entry.getKey()));
        P && !P->Type->isIgnored())
      return false;
  const Function *F = E.Kind == ExprKind::Call ? calleeOf(Id) : nullptr;
  return (!F || F->Inert) &&
         all_of(E.Operands, [&](ExprId Part) { return isInert(Part); });
}

bool Compiler::isInert(StmtId S) {
  bool Inert = !Syntax.contains(S, StmtKind::Assert);
  Syntax.forEachPart(S, [&](ExprId E) { Inert = Inert && isInert(E); });
  return Inert;
}

bool Compiler::isKnown(ExprId Id) {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Real || E.Kind == ExprKind::String)
    return false;
  if (const Shape *Type = staticShape(Id))
    return Type->isKnown();
  if (E.Kind == ExprKind::Call)
    if (const Function *F = calleeOf(Id);
        F ? F->UsesUnknown : isRealFunction(E.Text))
      return false;
  return all_of(E.Operands, [&](ExprId Part) { return isKnown(Part); });
}

bool Compiler::isReal(ExprId Id) {
  const Expr &E = M[Id];
  if (const Shape *Type = staticShape(Id))
    return !Type->isKnown();
  if (isComparison(E) || isNegation(E) || junctionOf(E, true))
    return false;
  if (E.Kind == ExprKind::Call && calleeOf(Id))
    return !calleeOf(Id)->Result->isKnown();
  if (E.Kind == ExprKind::Call && isRealFunction(E.Text))
    return returnsReal(E.Text);
  return E.Kind == ExprKind::Real ||
         any_of(drop_begin(E.Operands, E.Kind == ExprKind::Conditional),
                [&](ExprId Part) { return isReal(Part); });
}

/// Whether the comparison E is about a clock's rate. If so it is dealt with:
/// the rate is 1 anyway, or it is that of a hybrid clock, or it is refused.
bool Compiler::setsRate(ExprId Id) {
  const Expr &E = M[Id];
  ExprId Rate = E.Operands[0], Speed = E.Operands[1];
  if (M[Speed].Kind == ExprKind::Rate)
    std::swap(Rate, Speed);
  if (M[Rate].Kind != ExprKind::Rate)
    return false;
  const Shape *Clock = staticShape(M[Rate].Operands[0]);
  if (Clock && Clock->Kind == Shape::Ignored && M[Speed].Kind != ExprKind::Rate)
    return true;

  double Literal = 0;
  bool IsOne = M[Speed].Kind == ExprKind::Real &&
               !StringRef(M[Speed].Text).getAsDouble(Literal) && Literal == 1;
  if (!IsOne) {
    Value V = value(Speed);
    IsOne = !Refused && V.isConstant() && V.Range.Low == 1;
  }
  if (Refused && Refused->Kind == Refusal::Unsupported)
    Refused->Message = "stopwatches";
  if (!IsOne || E.Op != Operator::Equal)
    unsupported(E.Loc, "stopwatches");
  return true;
}
