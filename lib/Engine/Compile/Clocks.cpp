// Compiles guards and invariants, which may constrain clocks, and resets.

#include "Compiler.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

/// Clocks[true] - Clocks[false] + Offsets[true] - Offsets[false].
struct Compiler::ClockSum {
  Value Clocks[2], Offsets[2];
};

/// The type of an object, found without compiling anything; else null.
const Shape *Compiler::staticShape(ExprId Id) {
  const Expr &E = M[Id];
  const Scope *Names = Here;
  if (E.Kind == ExprKind::Subscript) {
    const Shape *Array = staticShape(E.Operands[0]);
    return Array ? Array->Element : nullptr;
  }
  if (E.Kind == ExprKind::Member) {
    const Family *Owner = familyOf(E.Operands[0]);
    if (!Owner) {
      const Shape *Struct = staticShape(E.Operands[0]);
      const Shape::Member *Field = Struct ? Struct->find(E.Text) : nullptr;
      return Field ? Field->Type : nullptr;
    }
    if (locationNames(Owner->First).count(E.Text))
      return nullptr;
    Names = ProcessScopes[Owner->First];
  } else if (E.Kind != ExprKind::Name) {
    return nullptr;
  }
  const auto *Object = std::get_if<Place>(Names->find(E.Text));
  return Object ? Object->Type : nullptr;
}

/// Whether E depends on the values of clocks.
bool Compiler::isTimed(ExprId Id) {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Rate)
    return true;
  if (E.Operands.empty() || E.Kind == ExprKind::MemberCall ||
      E.Kind == ExprKind::Subscript || E.Kind == ExprKind::Member ||
      E.Kind == ExprKind::Call) {
    const Shape *Type = staticShape(Id);
    return Type ? Type->Kind == Shape::Clock : E.Kind == ExprKind::Deadlock;
  }
  if (auto Known = Timed.find(Id.Value); Known != Timed.end())
    return Known->second;
  Scope Inner(Here);
  if (E.Domain)
    Inner.define(E.Text, Value());
  SaveAndRestore InScope(Here, E.Domain ? &Inner : Here);
  bool Result = any_of(E.Operands, [&](ExprId Part) { return isTimed(Part); });
  return Timed[Id.Value] = Result;
}

void Compiler::addTerms(ExprId Id, bool Positive, ClockSum &Sum) {
  const Expr &E = M[Id];
  if (!isTimed(Id)) {
    Value Term = Out->snapshot(value(Id));
    Sum.Offsets[Positive] =
        Out->compute(Operator::Add, Term, Sum.Offsets[Positive], Id);
  } else if (E.Op == Operator::Add || E.Op == Operator::Subtract) {
    addTerms(E.Operands[0], Positive, Sum);
    addTerms(E.Operands[1], Positive == (E.Op == Operator::Add), Sum);
  } else if (staticShape(Id) && Sum.Clocks[Positive].Range.High == 0) {
    Sum.Clocks[Positive] = load(place(Id));
  } else {
    unsupported(E.Loc,
                "constraints on anything but a clock or a difference of two");
  }
}

static std::string tooLarge(int64_t Constant) {
  return "the clock constant " + std::to_string(Constant) +
         " is too large; the limit is " + std::to_string(limits::TimeConstant);
}

void Compiler::constrain(ExprId Id, Operator Comparison) {
  const Expr &E = M[Id];
  if (setsRate(Id))
    return;
  if (Comparison == Operator::NotEqual)
    return unsupported(E.Loc, "disjunctions of clock constraints");
  ClockSum Sum;
  addTerms(E.Operands[0], true, Sum);
  addTerms(E.Operands[1], false, Sum);
  bool Strict = Comparison == Operator::Less || Comparison == Operator::Greater;
  auto AtMostZero = [&](bool Positive) {
    Value X = Sum.Clocks[Positive], Y = Sum.Clocks[!Positive];
    Value Limit = Out->compute(Operator::Subtract, Sum.Offsets[!Positive],
                               Sum.Offsets[Positive], Id);
    if (!Out->isReachable())
      return;
    if (Limit.isConstant() && std::abs(Limit.Range.Low) > limits::TimeConstant)
      return error(E.Loc, tooLarge(std::abs(Limit.Range.Low)));
    Out->Tests.push_back({X.Range, Y.Range, Limit.Range, Strict, E.Loc});
    Out->emit({Opcode::Constrain, Slots.slotOf(X), Slots.slotOf(Y),
               Slots.slotOf(Limit), Strict, Id});
  };
  if (Comparison != Operator::Greater && Comparison != Operator::GreaterEqual)
    AtMostZero(true);
  if (Comparison != Operator::Less && Comparison != Operator::LessEqual)
    AtMostZero(false);
}

/// Goes on, with the clock constraints that this takes, if the truth of E can
/// be Sense; else jumps to Fail.
void Compiler::require(ExprId Id, bool Sense, Label &Fail) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(E.Loc))
    return;
  if (!isTimed(Id))
    return jumpIf(Id, !Sense, Fail);
  if (isNegation(E))
    return require(E.Operands[0], !Sense, Fail);
  if (isComparison(E))
    return constrain(Id, Sense ? E.Op : negate(E.Op));
  if (isQuantifier(E) && (E.Kind == ExprKind::Forall) == Sense)
    return quantify(Id, /*Unroll=*/false,
                    [&] { require(E.Operands[0], Sense, Fail); });

  Label Done;
  std::optional<Junction> J = junctionOf(E, Sense);
  if (J && J->IsConjunction) {
    require(E.Operands[0], J->LeftSense, Fail);
    require(E.Operands[1], Sense, Fail);
  } else if (J && !isTimed(E.Operands[0])) {
    jumpIf(E.Operands[0], J->LeftSense, Done);
    require(E.Operands[1], Sense, Fail);
  } else if (J && !isTimed(E.Operands[1])) {
    jumpIf(E.Operands[1], Sense, Done);
    require(E.Operands[0], J->LeftSense, Fail);
  } else {
    unsupported(E.Loc, "disjunctions of clock constraints");
  }
  Out->bind(Done);
}

void Compiler::reset(const Place &Clock, Value To, ExprId Site) {
  if (Refused || !Out->isReachable())
    return;
  if (To.isConstant() && To.Range.Low > limits::ClockSetting)
    return error(M[Site].Loc, tooLarge(To.Range.Low));
  Value Number = load(Clock);
  for (int64_t X = Number.Range.Low; !Net.ExcessClock && X <= Number.Range.High;
       ++X)
    Net.LargestReset[X] = std::clamp<int64_t>(
        To.Range.High, Net.LargestReset[X], limits::ClockSetting);
  if (!Net.ExcessClock && Number.isConstant() && Out->isCertain())
    Out->CertainResets.push_back(Number.Range.Low);
  Out->emit(
      {Opcode::Reset, Slots.slotOf(Number), Slots.slotOf(To), 0, 0, Site});
}

/// Tests whose bounds or clocks can vary widely get their cuts in the search.
void Compiler::noteDifferences(const std::vector<ClockTest> &Tests) {
  constexpr int64_t FewCuts = 32;
  for (const ClockTest &T : Tests) {
    if (T.X.High == 0 || T.Y.High == 0)
      continue;
    bool AreFew =
        T.X.size() * T.Y.size() * T.Limit.size() <= FewCuts &&
        Interval{-limits::TimeConstant, limits::TimeConstant}.contains(T.Limit);
    for (zone::Clock X = T.X.Low; X <= T.X.High && !Refused; ++X)
      for (zone::Clock Y = T.Y.Low; Y <= T.Y.High; ++Y) {
        if (X == Y)
          continue;
        std::vector<zone::Bound> &Bounds = Cuts[std::minmax(X, Y)];
        for (int64_t V = T.Limit.Low; AreFew && V <= T.Limit.High; ++V)
          Bounds.push_back(ordered({X, Y, zone::atMost(V) - T.Strict}).Limit);
        isWithin(Cuts.size(), limits::ClockPairs, T.Loc,
                 "pairs of clocks whose difference is tested");
      }
  }
}

void Compiler::collectDifferences() {
  for (const Process &P : Net.Processes)
    for (const engine::Location &L : P.Locations) {
      noteDifferences(L.Tests);
      for (const engine::Edge &E :
           concat<const engine::Edge>(L.Initiating, L.Receiving))
        noteDifferences(E.Tests);
    }
  for (const CompiledQuery &Q : Net.Queries)
    noteDifferences(Q.Tests);
  for (auto &[Clocks, Bounds] : Cuts) {
    llvm::sort(Bounds);
    Bounds.erase(std::unique(Bounds.begin(), Bounds.end()), Bounds.end());
    ComparedSlots.push_back(Slots.add({0, INT32_MAX}));
    Net.Differences.push_back(
        {Clocks.first, Clocks.second, std::move(Bounds), ComparedSlots.back()});
  }
}
