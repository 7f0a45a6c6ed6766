#include "Core/Memory.h"

using namespace creol;
using namespace creol::core;

Range Memory::read(const Expr &Leaf, const Frame &In) const {
  int64_t Value = Leaf.Is == Expr::Kind::Field ? Fields[Leaf.Slot]
                  : Leaf.Is == Expr::Kind::Local
                      ? In.Values[Leaf.Slot]
                      : In.Labels[Leaf.Slot].Is == Label::Kind::Replied;
  return {Value, Value};
}

template <typename Use>
auto Memory::evaluating(const Frame &In, const Use &With) {
  auto Read = [&](const Expr &Leaf) { return read(Leaf, In); };
  Evaluator Values(Read);
  auto Result = With(Values);
  Failed |= Values.Failure.has_value();
  return Result;
}

Range Memory::evaluate(const Expr &E, const Frame &In) {
  return evaluating(In, [&](Evaluator &Values) { return Values.value(E); });
}

bool Memory::enables(const Expr &Guard, const Frame &In) {
  return evaluating(In, [&](Evaluator &Values) {
    return Values.enables(Guard, Of.Sys->P.AssumeEnabled);
  });
}

bool Memory::holds(const Invariant &I) const {
  auto Read = [&](const Expr &Leaf) { return read(Leaf, Frame()); };
  Evaluator Values(Read);
  return Values.value(*I.Condition).Low && !Values.Failure;
}

int32_t Memory::choose(Range Values) {
  return Chosen.emplace_back(Choose.value(Values));
}

int32_t Memory::stored(const Expr &E, const Frame &In, const Variable &Into) {
  Range Possible = evaluating(
      In, [&](Evaluator &Values) { return Values.stored(E, Into.Values); });
  if (Failed || !E.HasUnknown)
    return Possible.Low;
  Guessed |= !isSingle(Possible);
  return choose(Possible);
}

void Memory::initialise() {
  for (auto [Field, Values] : llvm::zip(Of.code().Fields, Of.object().Initial))
    Fields.push_back(Field.Initial ? *Field.Initial : choose(Values));
}

/// Completes a frame that has its inputs.
static Frame withLocals(const Routine &Runs, Frame New) {
  New.Labels.resize(Runs.labelCount());
  for (const Variable &V : llvm::drop_begin(Runs.Variables, Runs.inputCount()))
    New.Values.push_back(*V.Initial);
  return New;
}

Frame Memory::enter(const Routine &Runs) {
  Frame New;
  for (unsigned Input = 0; Input != Runs.inputCount(); ++Input)
    New.Values.push_back(choose(Runs.Variables[Input].Values));
  return withLocals(Runs, std::move(New));
}

std::optional<Frame> Memory::pass(const Route &Way, const Frame &Caller) {
  Frame New;
  for (const Argument &Each : Way.Arguments)
    if (Way.To == Route::Kind::Self)
      New.Values.push_back(stored(*Each.Value, Caller, Each.Into));
    else
      evaluating(Caller, [&](Evaluator &Values) {
        return Values.stored(*Each.Value, Each.Into.Values);
      });
  if (Way.To != Route::Kind::Self)
    return std::nullopt;
  return withLocals(Of.routine(Way.As), std::move(New));
}

void Memory::assign(const Statement &S, Frame &In) {
  llvm::SmallVector<int32_t, 2> New;
  for (auto [Target, Value] : S.Assignments)
    New.push_back(stored(*Value, In, *Target->Declared));
  for (auto [Each, Value] : llvm::zip(S.Assignments, New))
    (Each.Target->Is == Expr::Kind::Field ? Fields[Each.Target->Slot]
                                          : In.Values[Each.Target->Slot]) =
        Value;
}

unsigned Memory::branch(const Statement &S, const Frame &In) {
  llvm::SmallVector<Range, 2> Guards;
  if (S.Condition) {
    Range Holds = evaluate(*S.Condition, In);
    Guards = {Holds, {!Holds.High, !Holds.Low}};
  } else {
    for (const Exit &Way : S.Exits)
      Guards.push_back(evaluate(*Way.Guard, In));
  }
  llvm::SmallVector<unsigned, 2> Open;
  for (unsigned Branch = 0; Branch != Guards.size(); ++Branch)
    if (Guards[Branch].High)
      Open.push_back(Branch);
  if (Failed)
    return 0;
  unsigned Taken = Choose.branch(S, Open);
  Guessed |= !Guards[Taken].Low;
  return Taken;
}
