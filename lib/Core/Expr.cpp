#include "Core/Expr.h"

#include "llvm/Support/ErrorHandling.h"

using namespace creol;
using namespace creol::core;
using ast::Operator;

constexpr Range Words = {INT32_MIN, INT32_MAX};

static Range spanning(std::initializer_list<int64_t> Values) {
  return {std::min(Values), std::max(Values)};
}

static Range negation(Range X) { return {!X.High, !X.Low}; }

static Range less(Range X, Range Y) { return {X.High < Y.Low, X.Low < Y.High}; }

static Range equal(Range X, Range Y) {
  return {X.Low == Y.High && X.High == Y.Low,
          X.Low <= Y.High && Y.Low <= X.High};
}

const char *core::describe(Fault Is) {
  switch (Is) {
  case Fault::Range:
    return "leave a variable's range";
  case Fault::Division:
    return "divide by zero";
  case Fault::Label:
    return "read a label before it is sent";
  case Fault::Overflow:
    return "pass 32 bits";
  }
  llvm_unreachable("not a fault");
}

Range Evaluator::word(Range Result) {
  if (includes(Words, Result))
    return Result;
  Failure = Fault::Overflow;
  return Words;
}

Range Evaluator::quotient(Operator Op, Range X, Range Y) {
  if (includes(Y, {0, 0})) {
    // The result is that of the other divisors.
    Range Below = Y.Low ? Range{Y.Low, -1} : Range{1, 1};
    Range Above = Y.High ? Range{1, Y.High} : Below;
    Range Rest = hull(quotient(Op, X, Below), quotient(Op, X, Above));
    Failure = Fault::Division;
    return Rest;
  }
  Range Whole = spanning(
      {X.Low / Y.Low, X.Low / Y.High, X.High / Y.Low, X.High / Y.High});
  if (Op == Operator::Divide || !includes(Words, Whole))
    return word(Whole);
  if (isSingle(Y) && isSingle(Whole))
    return {X.Low % Y.Low, X.High % Y.Low};
  int64_t Most = std::max(std::abs(Y.Low), std::abs(Y.High)) - 1;
  return {std::clamp<int64_t>(X.Low, -Most, 0),
          std::clamp<int64_t>(X.High, 0, Most)};
}

Range Evaluator::binary(const Expr &E, std::optional<bool> Guess) {
  Operator Op = E.Source->Op;
  Range X = evaluate(*E.Operands[0], Guess);
  if ((Op == Operator::And && !X.High) || (Op == Operator::Or && X.Low))
    return X;
  Range Y = evaluate(*E.Operands[1], Guess);
  switch (Op) {
  case Operator::And:
    return {X.Low && Y.Low, Y.High};
  case Operator::Or:
    return {Y.Low, X.High || Y.High};
  case Operator::Equal:
    return equal(X, Y);
  case Operator::NotEqual:
    return negation(equal(X, Y));
  case Operator::Less:
    return less(X, Y);
  case Operator::LessEqual:
    return negation(less(Y, X));
  case Operator::Greater:
    return less(Y, X);
  case Operator::GreaterEqual:
    return negation(less(X, Y));
  case Operator::Add:
    return word({X.Low + Y.Low, X.High + Y.High});
  case Operator::Subtract:
    return word({X.Low - Y.High, X.High - Y.Low});
  case Operator::Multiply:
    return word(spanning(
        {X.Low * Y.Low, X.Low * Y.High, X.High * Y.Low, X.High * Y.High}));
  case Operator::Divide:
  case Operator::Remainder:
    return quotient(Op, X, Y);
  case Operator::Not:
  case Operator::Negate:
  case Operator::Xor:
  case Operator::Iff:
  case Operator::Implies:
  case Operator::Power:
    break;
  }
  llvm_unreachable("not a binary operator of the core");
}

Range Evaluator::evaluate(const Expr &E, std::optional<bool> Guess) {
  switch (E.Is) {
  case Expr::Kind::Literal:
    return {E.Source->Value, E.Source->Value};
  case Expr::Kind::Field:
  case Expr::Kind::Local:
  case Expr::Kind::Replied:
    return Read(E);
  case Expr::Kind::Unknown:
    return Guess ? Range{*Guess, *Guess} : Range{0, 1};
  case Expr::Kind::Unary: {
    Range X = evaluate(*E.Operands[0], Guess ? std::optional(!*Guess) : Guess);
    return E.Source->Op == Operator::Not ? negation(X)
                                         : word({-X.High, -X.Low});
  }
  case Expr::Kind::Binary:
    return binary(E, Guess);
  case Expr::Kind::Conditional: {
    Range Test = value(*E.Operands[0]);
    if (isSingle(Test))
      return value(*E.Operands[Test.Low ? 1 : 2]);
    Range Then = value(*E.Operands[1]);
    return hull(Then, value(*E.Operands[2]));
  }
  }
  llvm_unreachable("not an expression");
}

Range Evaluator::stored(const Expr &E, Range Room) {
  if (E.Is == Expr::Kind::Unknown)
    return Room;
  Range Values = value(E);
  if (includes(Room, Values))
    return Values;
  Failure = Failure.value_or(Fault::Range);
  return Room;
}
