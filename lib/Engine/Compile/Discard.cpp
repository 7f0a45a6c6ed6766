// Compiles code whose value nothing needs, for its effects and its faults: an
// index, a division or an assertion is checked even if only a double would have
// got the result. What cannot be checked without an ignored value is
// unsupported.

#include "Compiler.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

void Compiler::discard(ExprId Id, const Shape *As) {
  const Expr &E = M[Id];
  if (As && As->Kind == Shape::Int && E.Kind != ExprKind::Conditional)
    convert(value(Id), *As, Id);
  else if (isStep(E))
    step(target(E.Operands[0]), Id, /*IsUsed=*/false);
  else if (E.Kind == ExprKind::Call && calleeOf(Id))
    call(Id, /*IsUsed=*/false);
  else if (E.Kind == ExprKind::Assign || staticShape(Id) ||
           (!As && isKnown(Id)))
    operand(Id);
  else
    discardParts(Id, As);
}

void Compiler::discardParts(ExprId Id, const Shape *As) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(E.Loc))
    return;
  if (E.Domain)
    return quantify(Id, /*Unroll=*/false, [&] { discard(E.Operands[0]); });
  if (E.Kind == ExprKind::Conditional || junctionOf(E, true))
    return discardChoice(Id, As);
  if (E.Kind == ExprKind::Binary && !isReal(Id) &&
      (E.Op == Operator::Divide || E.Op == Operator::Remainder)) {
    // Only the divisor decides whether it fails.
    discard(E.Operands[0]);
    Out->compute(E.Op, Value::constant(0), value(E.Operands[1]), Id);
    return;
  }
  for (ExprId Operand : E.Operands)
    discard(Operand);
}

/// The first operand of E decides which of the others run.
void Compiler::discardChoice(ExprId Id, const Shape *As) {
  const Expr &E = M[Id];
  ExprId Test = E.Operands[0];
  auto Branch = [&](bool Sense) {
    if (E.Kind == ExprKind::Conditional)
      discard(E.Operands[Sense ? 1 : 2], As);
    else if (Sense != (E.Op == Operator::Or))
      discard(E.Operands[1]);
  };
  if (!isKnown(Test) && all_of(drop_begin(E.Operands),
                               [&](ExprId Part) { return isInert(Part); }))
    return tryBothWays(Test, Branch);
  Label Else, End;
  jumpIf(Test, false, Else);
  Branch(true);
  Out->jump(End);
  Out->bind(Else);
  Branch(false);
  Out->bind(End);
}

/// Jumps if the known parts of Test show that its truth is not Sense.
void Compiler::jumpUnlessPossible(ExprId Test, bool Sense, Label &To) {
  const Expr &E = M[Test];
  if (isKnown(Test)) {
    jumpIf(Test, !Sense, To);
  } else if (isNegation(E)) {
    jumpUnlessPossible(E.Operands[0], !Sense, To);
  } else if (std::optional<Junction> J = junctionOf(E, Sense);
             J && J->IsConjunction) {
    jumpUnlessPossible(E.Operands[0], J->LeftSense, To);
    jumpUnlessPossible(E.Operands[1], Sense, To);
  }
}

/// Runs each Branch that the unknown Test may choose, one after the other. They
/// must be inert.
void Compiler::tryBothWays(ExprId Test, function_ref<void(bool)> Branch) {
  discard(Test);
  for (bool Sense : {true, false}) {
    Label Skip;
    if (isInert(Test))
      jumpUnlessPossible(Test, Sense, Skip);
    Branch(Sense);
    Out->bind(Skip);
  }
}

/// Whether S is an inert `if` or loop with an unknown test. If so it is dealt
/// with. One round of such a loop has the faults of all.
bool Compiler::discardStatement(StmtId Id) {
  const Stmt &S = M[Id];
  if (!Running->Callee.UsesUnknown || S.Body.empty() || !S.Value ||
      isKnown(S.Value) || !isInert(Id))
    return false;
  bool MayReturn = Syntax.contains(Id, StmtKind::Return);
  if (MayReturn && !Running->Compiled.OnlyChecks)
    return false;

  for (ExprId E : S.Start)
    discard(E);
  if (S.Kind == StmtKind::DoWhile)
    statement(S.Body[0]);
  // A `return` ends its branch, and the function only if no branch goes on.
  Value GoesOn = {{0, 1}, Slots.add()};
  Out->move(GoesOn.Where, Value::constant(0));
  Label FunctionEnd = std::exchange(Running->End, {});
  tryBothWays(S.Value, [&](bool Sense) {
    if (Sense) {
      statement(S.Body[0]);
      for (ExprId E : S.Step)
        discard(E);
    } else if (S.Body.size() > 1) {
      statement(S.Body[1]);
    }
    Out->move(GoesOn.Where, Value::constant(1));
    Out->bind(Running->End);
  });
  Running->End = std::move(FunctionEnd);
  if (MayReturn)
    Out->jumpIf(Operator::Equal, GoesOn, Value::constant(0), Running->End);
  return true;
}
