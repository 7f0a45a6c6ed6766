#include "Bounds/Rules/Intervals.h"

using namespace creol;
using namespace creol::prover;
using ast::Operator;

PathState Intervals::enter(const Routine &R) {
  PathState Start;
  Start.Labels.resize(R.labelCount());
  for (const Variable &V : R.Variables)
    if (V.Initial)
      Start.Values[&V] = {*V.Initial, *V.Initial};
  return Start;
}

Range Intervals::read(const Expr &Leaf, const PathState &At) const {
  if (Leaf.Is == Expr::Kind::Replied)
    return At.Labels[Leaf.Slot].replied();
  if (auto Known = At.Values.find(Leaf.Declared); Known != At.Values.end())
    return Known->second;
  return Leaf.Is == Expr::Kind::Field && !Leaf.Declared->IsWritten
             ? Of.object().Initial[Leaf.Slot]
             : Leaf.Declared->Values;
}

bool Intervals::enables(const Expr &Guard, const PathState &At) const {
  auto Read = reader(At);
  Evaluator Values(Read);
  return Values.enables(Guard, Of.Sys->P.AssumeEnabled) && !Values.Failure;
}

std::optional<Fault> Intervals::fault(const Statement &S,
                                      const PathState &At) const {
  for (unsigned Label : S.LabelsRead)
    if (At.Labels[Label].MayBeUnsent)
      return Fault::Label;
  auto Read = reader(At);
  Evaluator Values(Read);
  for (const Expr *Operand : S.Operands)
    Values.value(*Operand);
  for (auto [Target, Value] : S.Assignments)
    Values.stored(*Value, Target->Declared->Values);
  if (S.Site)
    for (const Argument &Passed : Of[S.Site].Arguments)
      Values.stored(*Passed.Value, Passed.Into.Values);
  return Values.Failure;
}

void Intervals::assign(const Statement &S, PathState &At) const {
  llvm::SmallVector<Range, 2> New;
  for (auto [Target, Value] : S.Assignments)
    New.push_back(
        Evaluator(reader(At)).stored(*Value, Target->Declared->Values));
  for (auto [Each, Values] : llvm::zip(S.Assignments, New))
    At.Values[Each.Target->Declared] = Values;
}

void Intervals::forgetFields(PathState &At) {
  for (auto [V, Values] : std::exchange(At.Values, PathState::Ranges()))
    if (!V->IsField || !V->IsWritten)
      At.Values[V] = Values;
}

namespace {
struct Comparison {
  Operator Is, Negated, Mirrored;
};
} // namespace

static const Comparison *findComparison(Operator Op) {
  using O = Operator;
  static constexpr Comparison All[] = {
      {O::Equal, O::NotEqual, O::Equal},
      {O::NotEqual, O::Equal, O::NotEqual},
      {O::Less, O::GreaterEqual, O::Greater},
      {O::LessEqual, O::Greater, O::GreaterEqual},
      {O::Greater, O::LessEqual, O::Less},
      {O::GreaterEqual, O::Less, O::LessEqual}};
  for (const Comparison &C : All)
    if (C.Is == Op)
      return &C;
  return nullptr;
}

/// If Side is a variable, keeps its values that may be `Op Other`.
bool Intervals::narrow(const Expr &Side, Operator Op, Range Other,
                       PathState &At) const {
  if (!Side.Declared)
    return true;
  Range X = read(Side, At);
  if (Op == Operator::NotEqual && isSingle(Other))
    X = {X.Low + (X.Low == Other.Low), X.High - (X.High == Other.Low)};
  if (Op == Operator::Equal || Op == Operator::Less ||
      Op == Operator::LessEqual)
    X.High = std::min(X.High, Other.High - (Op == Operator::Less));
  if (Op == Operator::Equal || Op == Operator::Greater ||
      Op == Operator::GreaterEqual)
    X.Low = std::max(X.Low, Other.Low + (Op == Operator::Greater));
  At.Values[Side.Declared] = X;
  return X.Low <= X.High;
}

bool Intervals::assume(const Expr &Condition, bool Truth, PathState &At) const {
  llvm::ArrayRef<const Expr *> Parts = Condition.Operands;
  Operator Op = Condition.Source->Op;
  bool IsBinary = Condition.Is == Expr::Kind::Binary;
  if (Condition.Is == Expr::Kind::Unary)
    return assume(*Parts[0], !Truth, At);
  if (IsBinary && Op == (Truth ? Operator::And : Operator::Or))
    return assume(*Parts[0], Truth, At) && assume(*Parts[1], Truth, At);
  if (IsBinary && Op == (Truth ? Operator::Or : Operator::And)) {
    PathState Right = At;
    bool ByRight = assume(*Parts[1], Truth, Right);
    if (!assume(*Parts[0], Truth, At)) {
      At = std::move(Right);
      return ByRight;
    }
    if (ByRight)
      At.merge(Right);
    return true;
  }

  if (!includes(value(Condition, At), {Truth, Truth}))
    return false;
  // That a reply is missing does not last, so only its presence is kept.
  if (Condition.Is == Expr::Kind::Replied && Truth)
    At.Labels[Condition.Slot].markReplied();
  const Comparison *Compares = IsBinary ? findComparison(Op) : nullptr;
  if (!Compares)
    return narrow(Condition, Operator::Equal, {Truth, Truth}, At);
  if (!Truth)
    Compares = findComparison(Compares->Negated);
  return narrow(*Parts[0], Compares->Is, value(*Parts[1], At), At) &&
         narrow(*Parts[1], Compares->Mirrored, value(*Parts[0], At), At);
}
