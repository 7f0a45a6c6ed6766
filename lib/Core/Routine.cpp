#include "Core/Routine.h"

#include "llvm/Support/ErrorHandling.h"

using namespace creol;
using namespace creol::core;
using llvm::SmallBitVector;

bool Statement::mayWait() const {
  switch (Is) {
  case Kind::Get:
  case Kind::Release:
  case Kind::Await:
    return true;
  case Kind::Skip:
  case Kind::Assert:
  case Kind::Assign:
  case Kind::Send:
  case Kind::If:
  case Kind::While:
  case Kind::Choose:
    return false;
  }
  llvm_unreachable("not a statement");
}

/// Turns the cells that are live after a statement into those before it.
static void stepBack(const Routine &R, const Statement &S,
                     SmallBitVector &Live) {
  for (const Assignment &Each : S.Assignments)
    if (Each.Target->Is == Expr::Kind::Local)
      Live.reset(Each.Target->Slot);
  if (S.Site && S.Label)
    Live.reset(R.labelCell(*S.Label));
  for (unsigned Label : S.LabelsRead)
    Live.set(R.labelCell(Label));
  for (const Expr *Operand : S.Operands)
    Operand->forEachPart([&](const Expr &E) {
      if (E.Is == Expr::Kind::Local)
        Live.set(E.Slot);
    });
}

void Routine::followCells() {
  Live.assign(end() + 1, SmallBitVector(cellCount()));
  for (bool Changed = cellCount(); std::exchange(Changed, false);)
    for (Point At = end(); At--;) {
      SmallBitVector Here(cellCount());
      for (const Exit &Way : Statements[At].Exits)
        Here |= Live[Way.Next];
      stepBack(*this, Statements[At], Here);
      Changed |= Here != Live[At];
      Live[At] = std::move(Here);
    }

  // A jump back adds nothing, since no statement makes a label unsent.
  Unsent.assign(end() + 1, SmallBitVector(labelCount()));
  Unsent[0].set();
  for (Point At = 0; At != end(); ++At) {
    SmallBitVector After = Unsent[At];
    if (const Statement &S = Statements[At]; S.Site && S.Label)
      After.reset(*S.Label);
    for (const Exit &Way : Statements[At].Exits)
      Unsent[Way.Next] |= After;
  }
}

Amount Routine::shortestPath(llvm::function_ref<Amount(Point)> TimeAt) const {
  std::vector<Amount> Best(end() + 1, Unbounded);
  Best[0] = 0;
  for (Point At = 0; At != end(); ++At)
    for (const Exit &Way : Statements[At].Exits)
      Best[Way.Next] = std::min(Best[Way.Next], plus(Best[At], TimeAt(At)));
  return Best[end()];
}

std::vector<Point> Routine::pointsOnLine(SourceLoc Line) const {
  auto IsOnIt = [&](SourceLoc Loc) {
    return Loc.File == Line.File && Loc.Line == Line.Line;
  };
  std::vector<Point> Found;
  for (Point At = 0; At != end(); ++At)
    if (const ast::Stmt &S = *Statements[At].Source;
        IsOnIt(S.Loc) && !S.Implicit)
      Found.push_back(At);
  if (Found.empty() && IsOnIt(Source->Loc) && end())
    Found.push_back(0);
  return Found;
}
