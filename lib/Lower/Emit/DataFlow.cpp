#include "Emit/DataFlow.h"

using namespace creol;
using namespace creol::lower;
using core::Expr;

Range lower::valuesOf(const Expr &E) {
  auto Declared = [](const Expr &Name) {
    return Name.Declared ? Name.Declared->Values : Range{0, 1};
  };
  return core::Evaluator(Declared).value(E);
}

bool lower::mayDivideByZero(const Expr &E) {
  return E.divides() && core::includes(valuesOf(*E.Operands[1]), {0, 0});
}

DataFlow::DataFlow(const core::System &Sys, MethodRef In, Point At) {
  const core::Routine &R = Sys[In];
  const Statement &S = R[At];
  for (auto [Target, Value] : S.Assignments)
    Flows.push_back({*Value, *Target->Declared,
                     Target->Is == Expr::Kind::Field ||
                         R.isLive(S.Exits[0].Next, Target->Slot)});
  if (!S.Site) {
    Operands = S.Operands;
  } else {
    const core::Route &Way = Sys[In.Object].Routes[S.Site];
    for (const auto &[Value, Into] : Way.Arguments) {
      const core::Routine &Callee = Sys[Way.Callee].routine(Way.As);
      unsigned Cell = Flows.size();
      Flows.push_back(
          {*Value, Into, Cell < Callee.inputCount() && Callee.isLive(0, Cell)});
      Operands.push_back(Value);
    }
  }

  for (unsigned Label : S.LabelsRead)
    if (R.mayBeUnsent(At, Label)) {
      Unsent.insert(Label);
      Faults.insert(Question::Kind::Label);
    }
  for (const Expr *Operand : Operands)
    Operand->forEachPart([&](const Expr &E) {
      if (mayDivideByZero(E))
        Faults.insert(Question::Kind::Division);
    });
  for (const Flow &Each : Flows) {
    MayGuess |= Each.IsLive && Each.Value.HasUnknown;
    if (Each.isChecked() &&
        !core::includes(Each.Into.Values, valuesOf(Each.Value)))
      Faults.insert(Question::Kind::Range);
  }
  for (const core::Exit &Way : S.Exits)
    MayGuess |= Way.Guard && Way.Guard->HasUnknown;
}
