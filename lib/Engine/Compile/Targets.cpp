// Compiles assignments, and finds the objects that they change.

#include "Compiler.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

/// Whether E is a variable, or a part of one. It may start with a process, as
/// `P(1).v` does: no other call can be changed.
static bool isPath(const Model &M, ExprId E) {
  while (M[E].Kind == ExprKind::Subscript || M[E].Kind == ExprKind::Member)
    E = M[E].Operands[0];
  return M[E].Kind == ExprKind::Name || M[E].Kind == ExprKind::Call;
}

Place Compiler::target(ExprId Id) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (isPath(M, Id) || !proceed(E.Loc))
    return place(Id);
  if (E.Kind == ExprKind::Conditional)
    return chosenTarget(Id);
  Place Inner = target(E.Operands[0]);
  if (E.Kind == ExprKind::Subscript)
    return element(Inner, Id);
  if (E.Kind == ExprKind::Member)
    return field(Inner, Id);
  // An assignment stands for what it has changed.
  Inner.Index = Out->snapshot(Inner.Index);
  if (E.Kind == ExprKind::Assign)
    assign(Inner, Id);
  else
    step(Inner, Id, /*IsUsed=*/false);
  return Inner;
}

static bool haveSameRanges(const Shape &A, const Shape &B) {
  if (A.Kind != B.Kind || A.Range.Low != B.Range.Low ||
      A.Range.High != B.Range.High)
    return false;
  if (A.Element)
    return haveSameRanges(*A.Element, *B.Element);
  return all_of(zip(A.Members, B.Members), [](const auto &Pair) {
    return haveSameRanges(*std::get<0>(Pair).Type, *std::get<1>(Pair).Type);
  });
}

Place Compiler::chosenTarget(ExprId Id) {
  const Expr &E = M[Id];
  Label Else, End;
  jumpIf(E.Operands[0], false, Else);
  if (Else.Jumps.empty())
    return target(E.Operands[1]);
  if (!Out->isReachable()) {
    Out->bind(Else);
    return target(E.Operands[2]);
  }
  Slot Address = Slots.add();
  Place A = target(E.Operands[1]);
  Out->move(Address, address(A));
  Out->jump(End);
  Out->bind(Else);
  Place B = target(E.Operands[2]);
  Out->move(Address, address(B));
  Out->bind(End);
  if (A.Type->HasClocks)
    unsupported(E.Loc, "clocks chosen by an operator");
  else if (!haveSameRanges(*A.Type, *B.Type))
    unsupported(E.Loc, "choices between variables of different ranges");
  return {A.Type, 0, Place::Indirect,
          Value{A.addresses().hull(B.addresses()), Address}};
}

Meaning Compiler::assign(Place Target, ExprId Id) {
  const Expr &E = M[Id];
  if (Target.Type->Kind == Shape::Ignored) {
    discard(E.Operands[1]);
    return Target;
  }
  Target.Index = before(E.Operands[1], Target.Index);
  if (Target.Type->isAggregate()) {
    Place Source = place(E.Operands[1]);
    if (Out->isReachable())
      copy(Target, Source, Id);
    return Target;
  }
  Value V = value(E.Operands[1]);
  if (E.Op != Operator::None)
    V = Out->compute(E.Op, valueOf(Target, Id), V, Id);
  return store(Target, V, Id);
}

Value Compiler::step(const Place &Target, ExprId Id, bool IsUsed) {
  if (Target.Type->isIgnored() && !IsUsed)
    return {};
  Operator Op = M[Id].Op;
  bool Up = Op == Operator::PreIncrement || Op == Operator::PostIncrement;
  bool GivesOld = IsUsed && (Op == Operator::PostIncrement ||
                             Op == Operator::PostDecrement);
  Value Old = valueOf(Target, Id);
  if (GivesOld)
    Old = Out->snapshot(Old);
  Value New = store(
      Target,
      Out->compute(Operator::Add, Old, Value::constant(Up ? 1 : -1), Id), Id);
  return GivesOld ? Old : New;
}
