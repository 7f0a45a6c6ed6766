#include "Facts/DataFlow.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::lower;

std::pair<const Actor *, const Actor::Field *>
DataFlow::field(ExprId Name) const {
  const Expr &E = P[Name];
  bool IsMember = E.Kind == ExprKind::Member;
  if (!IsMember && R && R->Points.cell(E.Text))
    return {&A, nullptr};
  const Actor *Owner = IsMember ? findNamed(F.Actors, E.Qualifier) : &A;
  CREOL_CHECK(Owner && Owner->Fields.count(E.Text), "the field " + E.Text);
  return {Owner, &Owner->Fields.at(E.Text)};
}

const Variable &DataFlow::variable(ExprId Name) const {
  if (const Actor::Field *Field = field(Name).second)
    return *Field->Source;
  return R->variable(*R->Points.cell(P[Name].Text));
}

/// The hull of some values. Past 32 bits the engine stops anyway.
static Range hull(std::initializer_list<int64_t> Values) {
  auto Clamp = [](int64_t Value) {
    return std::clamp<int64_t>(Value, INT32_MIN, INT32_MAX);
  };
  return {Clamp(std::min(Values)), Clamp(std::max(Values))};
}

Range DataFlow::bounds(ExprId Id) const {
  const Expr &E = P[Id];
  if (E.Kind == ExprKind::Int)
    return hull({E.Value});
  if (E.Kind == ExprKind::Name || E.Kind == ExprKind::Member)
    return valuesOf(variable(Id));
  if (E.Operands.empty())
    return {0, 1};
  Range Y = bounds(E.Operands.back());
  if (E.Kind == ExprKind::Unary)
    return E.Op == Operator::Negate ? hull({-Y.Low, -Y.High}) : Range{0, 1};
  Range X = bounds(E.Operands[E.Operands.size() - 2]);
  if (E.Kind == ExprKind::Conditional)
    return hull({X.Low, X.High, Y.Low, Y.High});
  switch (E.Op) {
  case Operator::Add:
    return hull({X.Low + Y.Low, X.High + Y.High});
  case Operator::Subtract:
    return hull({X.Low - Y.High, X.High - Y.Low});
  case Operator::Multiply:
    return hull(
        {X.Low * Y.Low, X.Low * Y.High, X.High * Y.Low, X.High * Y.High});
  case Operator::Divide:
    return hull({X.Low, X.High, -X.Low, -X.High});
  case Operator::Remainder: {
    int64_t Most = std::max(std::abs(Y.Low), std::abs(Y.High)) - 1;
    return hull({X.Low < 0 ? -Most : 0, X.High > 0 ? Most : 0});
  }
  default:
    return {0, 1};
  }
}

bool DataFlow::mayBeZero(ExprId E) const {
  Range Possible = bounds(E);
  return Possible.Low <= 0 && Possible.High >= 0;
}

std::vector<Store> DataFlow::stores(unsigned Point) const {
  const ControlFlow &Points = R->Points;
  const Stmt &S = Points[Point];
  std::vector<Store> Stores;
  for (auto [Target, Value] : llvm::zip(S.Targets, S.Values)) {
    std::optional<unsigned> Cell = Points.cell(P[Target].Text);
    Stores.push_back({Value, &variable(Target),
                      !Cell || Points.isLive(Points.next(Point)[0], *Cell)});
  }
  if (!isCall(S) || !F.isActor(F.receiver(A, S.Callee)))
    return Stores;
  const Routine &Callee =
      F.Actors[F.receiver(A, S.Callee)].method(S.Callee.Method);
  for (const Variable &Input : Callee.Source.Inputs)
    Stores.push_back({S.Callee.Arguments[Input.Position], &Input,
                      Callee.Points.isLive(0, Stores.size())});
  for (const Operation *Op :
       F.declarations(S.Callee.Interface, S.Callee.Method))
    for (const Variable &Input : Op->Inputs) {
      if (!Input.Values || Input.Position >= S.Callee.Arguments.size())
        continue;
      auto Implies = [&](const Store &Other) {
        return Other.Into->Position == Input.Position &&
               valuesOf(*Other.Into).Low >= Input.Values->Low &&
               valuesOf(*Other.Into).High <= Input.Values->High;
      };
      if (llvm::none_of(Stores, Implies))
        Stores.push_back({S.Callee.Arguments[Input.Position], &Input, false});
    }
  return Stores;
}

llvm::SmallVector<ExprId> DataFlow::operands(unsigned Point) const {
  if (!isCall(R->Points[Point]))
    return readsOf(R->Points[Point]);
  llvm::SmallVector<ExprId> Passed;
  for (const Store &Argument : stores(Point))
    Passed.push_back(Argument.Value);
  return Passed;
}

std::set<Question::Kind> DataFlow::faults(unsigned Point) const {
  std::set<Question::Kind> Faults;
  for (unsigned Label : R->Points.labelsRead(Point))
    if (R->Points.mayBeUnsent(Point, Label))
      Faults.insert(Question::Kind::Label);
  for (ExprId Operand : operands(Point))
    forEachExpr(P, Operand, [&](const Expr &E) {
      if (divides(E) && mayBeZero(E.Operands[1]))
        Faults.insert(Question::Kind::Division);
    });
  for (const Store &S : stores(Point))
    if (S.Into->Ty.Kind == TypeKind::Int && !hasUnknown(P, S.Value) &&
        (bounds(S.Value).Low < valuesOf(*S.Into).Low ||
         bounds(S.Value).High > valuesOf(*S.Into).High))
      Faults.insert(Question::Kind::Range);
  return Faults;
}

bool DataFlow::mayGuess(unsigned Point) const {
  return llvm::any_of(R->Points.behaviour(Point).Exits,
                      [&](const Exit &E) { return hasUnknown(P, E.Guard); }) ||
         llvm::any_of(stores(Point), [&](const Store &S) {
           return S.Live && hasUnknown(P, S.Value);
         });
}
