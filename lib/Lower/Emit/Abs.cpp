#include "Emit/Abs.h"

using namespace creol;
using namespace creol::lower;
using ast::Operator;
using core::Expr;

static cta::Operator translate(Operator Op) {
  switch (Op) {
#define SAME(Name)                                                             \
  case Operator::Name:                                                         \
    return cta::Operator::Name
    SAME(Not);
    SAME(Negate);
    SAME(And);
    SAME(Or);
    SAME(Equal);
    SAME(NotEqual);
    SAME(Less);
    SAME(LessEqual);
    SAME(Greater);
    SAME(GreaterEqual);
    SAME(Add);
    SAME(Subtract);
    SAME(Multiply);
    SAME(Divide);
    SAME(Remainder);
#undef SAME
  case Operator::Xor:
  case Operator::Iff:
  case Operator::Implies:
  case Operator::Power:
    break;
  }
  llvm_unreachable("not an operator of the core");
}

Term Abs::cell(unsigned Cell) const {
  return B(Cell < R->Code.Variables.size()
               ? "local"
               : "labels")[Self][Slot][B(R->Cells[Cell])];
}

Term Abs::value(const Expr &E) const {
  auto Operand = [&](unsigned I) { return value(*E.Operands[I]); };
  switch (E.Is) {
  case Expr::Kind::Literal:
    return E.Source->Kind == ast::ExprKind::Bool ? B.truth(E.Source->Value)
                                                 : B(E.Source->Value);
  case Expr::Kind::Field:
    return E.Owner ? B.field(B.Names.Actors[E.Owner], E.Slot)
                   : B(A.Arrays[E.Slot])[Self];
  case Expr::Kind::Local:
    return cell(E.Slot);
  case Expr::Kind::Replied:
    return label(E.Slot) == B("REPLIED");
  case Expr::Kind::Unary:
    return Operand(0).apply(translate(E.Source->Op));
  case Expr::Kind::Binary:
    return Operand(0).apply(translate(E.Source->Op), Operand(1));
  case Expr::Kind::Conditional:
    return Operand(0).choose(Operand(1), Operand(2));
  case Expr::Kind::Unknown:
    break;
  }
  llvm_unreachable("abstracted data has no value");
}

Term Abs::truth(const Expr &E, bool Optimistic) const {
  auto Operand = [&](unsigned I) { return truth(*E.Operands[I], Optimistic); };
  if (E.Is == Expr::Kind::Unknown)
    return B.truth(Optimistic);
  if (E.applies(Operator::Not))
    return !truth(*E.Operands[0], !Optimistic);
  if (E.applies(Operator::And))
    return Operand(0) && Operand(1);
  if (E.applies(Operator::Or))
    return Operand(0) || Operand(1);
  if (!Volatile)
    return value(E);
  return Optimistic ? Volatile(E) || value(E) : !Volatile(E) && value(E);
}

Term Abs::may(const core::Exit &Way) const {
  return !Way.Guard ? B.truth(true)
         : Way.When ? may(*Way.Guard)
                    : !must(*Way.Guard);
}

Term Abs::unsure(const Expr &E) const {
  return E.HasUnknown ? may(E) && !must(E) : B.truth(false);
}

Term Abs::defined(const Expr &E) const {
  auto Part = [&](unsigned I) { return defined(*E.Operands[I]); };
  switch (E.Is) {
  case Expr::Kind::Literal:
  case Expr::Kind::Field:
  case Expr::Kind::Local:
  case Expr::Kind::Replied:
  case Expr::Kind::Unknown:
    return B.truth(true);
  case Expr::Kind::Unary:
    return Part(0);
  case Expr::Kind::Conditional:
    return Part(0) && value(*E.Operands[0]).choose(Part(1), Part(2));
  case Expr::Kind::Binary:
    break;
  }
  Term First = Part(0), Second = Part(1);
  if (mayDivideByZero(E))
    return First && Second && value(*E.Operands[1]) != 0;
  if (E.applies(Operator::And) && !Second.isTrue())
    return First && (!may(*E.Operands[0]) || Second);
  if (E.applies(Operator::Or) && !Second.isTrue())
    return First && (must(*E.Operands[0]) || Second);
  return First && Second;
}

Term Abs::within(const Expr &E, Range Values) const {
  Range Possible = valuesOf(E);
  return (Possible.Low < Values.Low ? value(E) >= Values.Low : B.truth(true)) &&
         (Possible.High > Values.High ? value(E) <= Values.High
                                      : B.truth(true));
}
