#include "Strain.h"

#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::ast;

Program analysis::strained(Program P) {
  for (const Class &C : P.Classes)
    for (const Method &M : C.Methods)
      forEachStmt(P, M.Body, [](Stmt &S) { S.Time->Low = S.Time->High; });
  for (Interface &I : P.Interfaces)
    for (Operation &Op : I.Operations) {
      if (Op.Reply && Op.Reply->isBounded())
        Op.Reply->Low = Op.Reply->High;
      if (std::optional<Arrival> &Pattern = Op.Arrives) {
        Pattern->Every.High = Pattern->Every.Low =
            std::max<int64_t>(Pattern->Every.Low, 1);
        Pattern->First.High = Pattern->First.Low;
        Pattern->Jitter = 0;
      }
    }
  return P;
}
