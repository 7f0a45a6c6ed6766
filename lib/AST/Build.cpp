// Makes nodes, and works out constant expressions.

#include "creol/AST/Build.h"

#include "Support/Budget.h"
#include "creol/Support/Limits.h"

#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::ast;
using namespace llvm;

ExprId ast::makeExpr(Program &P, ExprKind Kind, StringRef Text, SourceLoc Loc,
                     std::vector<ExprId> Operands, StringRef Qualifier) {
  checkpoint();
  return P.Exprs.add({Kind, Operator::Not, Loc, 0, Text.str(), Qualifier.str(),
                      std::move(Operands)});
}

ExprId ast::makeBool(Program &P, bool Value, SourceLoc Loc) {
  return P.Exprs.add({ExprKind::Bool, Operator::Not, Loc, Value, {}, {}, {}});
}

ExprId ast::makeInt(Program &P, int64_t Value, SourceLoc Loc) {
  return P.Exprs.add({ExprKind::Int, Operator::Not, Loc, Value, {}, {}, {}});
}

ExprId ast::makeUnary(Program &P, Operator Op, ExprId Operand) {
  return P.Exprs.add(
      {ExprKind::Unary, Op, P[Operand].Loc, 0, {}, {}, {Operand}});
}

ExprId ast::makeBinary(Program &P, Operator Op, ExprId Left, ExprId Right) {
  return P.Exprs.add(
      {ExprKind::Binary, Op, P[Left].Loc, 0, {}, {}, {Left, Right}});
}

ExprId ast::makeConditional(Program &P, ExprId Test, ExprId Then, ExprId Else) {
  return makeExpr(P, ExprKind::Conditional, "", P[Test].Loc,
                  {Test, Then, Else});
}

ExprId ast::makeBalanced(Program &P, Operator Op, ArrayRef<ExprId> Terms) {
  if (Terms.size() == 1)
    return Terms.front();
  size_t Half = (Terms.size() + 1) / 2;
  ExprId Left = makeBalanced(P, Op, Terms.take_front(Half));
  return makeBinary(P, Op, Left, makeBalanced(P, Op, Terms.drop_front(Half)));
}

Stmt ast::makeStmt(StmtKind Kind, SourceLoc Loc, ExprId Condition) {
  checkpoint();
  Stmt S;
  S.Kind = Kind;
  S.Loc = Loc;
  S.Condition = Condition;
  return S;
}

Type ast::typeNamed(StringRef Name) {
  if (Name == "Bool" || Name == "bool")
    return {TypeKind::Bool, Name.str()};
  if (Name == "Int" || Name == "int")
    return {TypeKind::Int, Name.str()};
  bool IsLabel = Name.split('[').first == "Label";
  return {IsLabel ? TypeKind::Label : TypeKind::Opaque, Name.str()};
}

StringRef ast::spelling(Operator Op) {
  static constexpr StringLiteral Spellings[] = {
      "~", "-", "/\\", "\\/", "=", "/=", "<",   "<=", ">", ">=",
      "+", "-", "*",   "/",   "%", "^",  "<=>", "=>", "**"};
  static_assert(std::size(Spellings) == size_t(Operator::Power) + 1);
  return Spellings[size_t(Op)];
}

bool ast::isArithmetic(Operator Op) {
  return Op == Operator::Negate || Op == Operator::Power ||
         (Op >= Operator::Add && Op <= Operator::Remainder);
}

bool ast::isOrdering(Operator Op) {
  return Op >= Operator::Less && Op <= Operator::GreaterEqual;
}

bool ast::isEquality(Operator Op) {
  return Op == Operator::Equal || Op == Operator::NotEqual;
}

using Value = std::optional<int64_t>;

static Value power(int64_t Base, int64_t Exponent) {
  if (Exponent < 0 || Exponent > 63)
    return std::nullopt;
  int64_t Result = 1;
  while (Exponent--)
    if (MulOverflow(Result, Base, Result))
      return std::nullopt;
  return Result;
}

/// A unary operator takes B.
static Value applyOperator(Operator Op, int64_t A, int64_t B) {
  int64_t Result = 0;
  switch (Op) {
  case Operator::Not:
    return !B;
  case Operator::Negate:
    return applyOperator(Operator::Subtract, 0, B);
  case Operator::And:
    return A && B;
  case Operator::Or:
    return A || B;
  case Operator::Implies:
    return !A || B;
  case Operator::Equal:
  case Operator::Iff:
    return A == B;
  case Operator::NotEqual:
  case Operator::Xor:
    return A != B;
  case Operator::Less:
    return A < B;
  case Operator::LessEqual:
    return A <= B;
  case Operator::Greater:
    return A > B;
  case Operator::GreaterEqual:
    return A >= B;
  case Operator::Add:
    return AddOverflow(A, B, Result) ? Value() : Result;
  case Operator::Subtract:
    return SubOverflow(A, B, Result) ? Value() : Result;
  case Operator::Multiply:
    return MulOverflow(A, B, Result) ? Value() : Result;
  case Operator::Divide:
  case Operator::Remainder:
    if (B == 0 || (A == INT64_MIN && B == -1))
      return std::nullopt;
    return Op == Operator::Divide ? A / B : A % B;
  case Operator::Power:
    return power(A, B);
  }
  llvm_unreachable("unknown operator");
}

static Value evaluateWithin(unsigned Depth, const Program &P, const Expr &E,
                            function_ref<Value(const Expr &)> ValueOf) {
  if (E.Kind == ExprKind::Bool || E.Kind == ExprKind::Int)
    return E.Value;
  if (E.Kind == ExprKind::Name && ValueOf)
    return ValueOf(E);
  if (!Depth || (E.Kind != ExprKind::Unary && E.Kind != ExprKind::Binary &&
                 E.Kind != ExprKind::Conditional))
    return std::nullopt;

  SmallVector<int64_t, 3> Operands;
  for (ExprId Id : E.Operands) {
    Value Operand = evaluateWithin(Depth - 1, P, P[Id], ValueOf);
    if (!Operand)
      return std::nullopt;
    Operands.push_back(*Operand);
  }
  if (E.Kind == ExprKind::Conditional)
    return Operands[Operands[0] ? 1 : 2];
  return applyOperator(E.Op, Operands.front(), Operands.back());
}

Value ast::evaluate(const Program &P, ExprId Root,
                    function_ref<Value(const Expr &)> ValueOf) {
  return evaluateWithin(limits::Nesting, P, P[Root], ValueOf);
}
