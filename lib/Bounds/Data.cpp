#include "Data.h"

#include "creol/AST/Walk.h"
#include "creol/Bounds/Intervals.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::bounds;

Data::Data(const TaskModel &Model) : P(*Model.P), Names(*Model.Class) {
  const Class &C = *Model.Class;
  llvm::DenseSet<const Variable *> Targets;
  for (const Method &M : C.Methods) {
    Names.enter(M);
    forEachStmt(P, M.Body, [&](const Stmt &S) {
      for (ExprId Target : S.Targets)
        Targets.insert(&variable(P[Target]));
    });
  }
  for (const std::vector<Variable> *List : {&C.Parameters, &C.Fields})
    for (const Variable &V : *List)
      if (Targets.count(&V))
        Written.insert(&V);
      else if (List == &C.Fields)
        Constants[&V] = value(V.Initial, PathState());
      else if (V.Ty.Kind != TypeKind::Interface)
        Constants[&V] = Model.argument(V);
}

PathState Data::enter(const Method &M) {
  Names.enter(M);
  Labels.clear();
  for (const std::string &Label : M.Labels)
    Labels.try_emplace(Label, Labels.size());
  PathState Start;
  Start.Labels.resize(Labels.size());
  for (const Variable &V : M.Locals)
    Start.Values[&V] = value(V.Initial, Start);
  return Start;
}

unsigned Data::label(llvm::StringRef Name) const {
  auto Found = Labels.find(Name);
  CREOL_CHECK(Found != Labels.end(), "the label '" + Name + "'");
  return Found->second;
}

const Variable &Data::variable(const Expr &Name) const {
  const Variable *V = Names.find(Name.Text);
  CREOL_CHECK(V, "the variable '" + Name.Text + "'");
  return *V;
}

Range Data::read(const Expr &Leaf, const PathState &At) const {
  if (Leaf.Kind == ExprKind::Replied)
    return At.Labels[label(Leaf.Text)].replied();
  const Variable &V = variable(Leaf);
  if (auto Known = At.Values.find(&V); Known != At.Values.end())
    return Known->second;
  auto Constant = Constants.find(&V);
  return Constant == Constants.end() ? declaredRange(V) : Constant->second;
}

Range Data::value(ExprId E, const PathState &At) const {
  return Evaluator(P, [&](const Expr &Leaf) { return read(Leaf, At); })
      .value(E);
}

bool Data::enables(ExprId Guard, const PathState &At) const {
  auto Read = [&](const Expr &Leaf) { return read(Leaf, At); };
  Evaluator Values(P, Read);
  return Values.enables(Guard) && !Values.Fault;
}

const char *Data::fault(const Stmt &S, llvm::ArrayRef<const Variable *> Inputs,
                        const PathState &At) const {
  bool Unsent =
      S.Kind == StmtKind::Get && At.Labels[label(S.Label)].MayBeUnsent;
  auto Read = [&](const Expr &Leaf) { return read(Leaf, At); };
  Evaluator Values(P, Read);
  for (ExprId Operand : readsOf(S)) {
    forEachExpr(P, Operand, [&](const Expr &E) {
      Unsent |=
          E.Kind == ExprKind::Replied && At.Labels[label(E.Text)].MayBeUnsent;
    });
    Values.value(Operand);
  }
  for (auto [Target, Value] : llvm::zip(S.Targets, S.Values))
    Values.stored(Value, variable(P[Target]));
  for (const Variable *Input : Inputs)
    Values.stored(S.Callee.Arguments.at(Input->Position), *Input);
  return Unsent ? "read a label before it is sent" : Values.Fault;
}

void Data::assign(const Stmt &S, PathState &At) const {
  auto Read = [&](const Expr &Leaf) { return read(Leaf, At); };
  llvm::SmallVector<Range, 2> New;
  for (auto [Target, Value] : llvm::zip(S.Targets, S.Values))
    New.push_back(Evaluator(P, Read).stored(Value, variable(P[Target])));
  for (auto [Target, Values] : llvm::zip(S.Targets, New))
    At.Values[&variable(P[Target])] = Values;
}

void Data::forgetFields(PathState &At) const {
  for (auto [V, Values] : std::exchange(At.Values, PathState::Intervals()))
    if (!Written.count(V))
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
bool Data::narrow(ExprId Side, Operator Op, Range Other, PathState &At) const {
  if (P[Side].Kind != ExprKind::Name)
    return true;
  Range X = read(P[Side], At);
  if (Op == Operator::NotEqual && Other.Low == Other.High)
    X = {X.Low + (X.Low == Other.Low), X.High - (X.High == Other.Low)};
  if (Op == Operator::Equal || Op == Operator::Less ||
      Op == Operator::LessEqual)
    X.High = std::min(X.High, Other.High - (Op == Operator::Less));
  if (Op == Operator::Equal || Op == Operator::Greater ||
      Op == Operator::GreaterEqual)
    X.Low = std::max(X.Low, Other.Low + (Op == Operator::Greater));
  At.Values[&variable(P[Side])] = X;
  return X.Low <= X.High;
}

bool Data::assume(ExprId Condition, bool Truth, PathState &At) const {
  const Expr &E = P[Condition];
  bool IsBinary = E.Kind == ExprKind::Binary;
  if (E.Kind == ExprKind::Unary)
    return assume(E.Operands[0], !Truth, At);
  if (IsBinary && E.Op == (Truth ? Operator::And : Operator::Or))
    return assume(E.Operands[0], Truth, At) && assume(E.Operands[1], Truth, At);
  if (IsBinary && E.Op == (Truth ? Operator::Or : Operator::And)) {
    PathState Right = At;
    bool ByRight = assume(E.Operands[1], Truth, Right);
    if (!assume(E.Operands[0], Truth, At)) {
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
  if (E.Kind == ExprKind::Replied && Truth)
    At.Labels[label(E.Text)].markReplied();
  const Comparison *Compares = IsBinary ? findComparison(E.Op) : nullptr;
  if (!Compares)
    return narrow(Condition, Operator::Equal, {Truth, Truth}, At);
  if (!Truth)
    Compares = findComparison(Compares->Negated);
  ExprId Left = E.Operands[0], Right = E.Operands[1];
  return narrow(Left, Compares->Is, value(Right, At), At) &&
         narrow(Right, Compares->Mirrored, value(Left, At), At);
}
