// The task model and its bounds as text, for people and for FileCheck.

#include "creol/Bounds/Bounds.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;
using namespace creol::bounds;
using llvm::raw_ostream;

static std::string text(Amount Value) {
  return Value == Unbounded ? "inf" : std::to_string(Value);
}

static std::string text(const Obstacle &Why) {
  return "line " + std::to_string(Why.Loc.Line) + ": " + Why.Text;
}

static std::string text(const TaskModel &Model, Callee C) {
  std::string Delay = !C.Delay.High ? ""
                                    : ", delay " + text(C.Delay.Low) + ".." +
                                          text(C.Delay.High);
  return Model.method(C).Name +
         (C.Deadline == Unbounded
              ? ""
              : " (deadline " + text(C.Deadline) + Delay + ")");
}

static void printDemand(const TaskModel &Model, const Demand &D,
                        raw_ostream &OS) {
  OS << "work " << text(D.Work) << ", longest piece " << text(D.LongestPiece);
  if (D.Releases)
    OS << ", span " << text(D.Span) << ", before the last piece "
       << text(D.SpanBeforeLastPiece) << ", suspensions "
       << text(D.Suspensions);
  for (auto [Verb, Calls] :
       {std::pair{"sends", &D.Sends}, {"awaits", &D.Awaits}})
    for (auto [Called, Count] : *Calls)
      OS << ", " << Verb << ' ' << text(Count) << " x " << text(Model, Called);
  for (auto [Called, Response] : D.Inlined)
    OS << ", includes " << text(Model, Called);
  OS << '\n';
}

static void printTask(const TaskModel &Model, const Bounds &Found, unsigned T,
                      raw_ostream &OS) {
  const Task &Each = Model.Tasks[T];
  const Source &From = Model.Sources[Each.Source];
  OS << "  task " << text(Model, Each.Runs) << ": ";
  if (!Each.Callers.empty())
    OS << text(Each.Count) << " for each " << Model.method(From.Calls).Name;
  else if (Each.MostCalls.Gap == Unbounded)
    OS << "at 0";
  else
    OS << "gap " << Each.MostCalls.Gap << ", jitter " << Each.MostCalls.Jitter;
  OS << ", bound " << text(Found.OfTasks[T].Response);
  const CriticalInstant &Worst = Found.Instants[T];
  if (Worst.Offset)
    OS << ", at offset " << Worst.Offset;
  if (Worst.Blocker)
    OS << ", blocked by "
       << Model.method(Model.Tasks[*Worst.Blocker].Runs).Name;
  OS << '\n';
}

void bounds::printBounds(const TaskModel &Model, const Bounds &Found,
                         raw_ostream &OS) {
  OS << "class " << Model.Class->Name << '\n';
  for (auto [M, D] : llvm::zip(Model.Class->Methods, Model.Methods)) {
    OS << "  method " << M.Name << ": ";
    printDemand(Model, D, OS);
  }
  for (unsigned T = 0; T != Model.Tasks.size(); ++T)
    printTask(Model, Found, T, OS);
  if (Model.obstacle()) {
    OS << "  no bounds, " << text(*Model.obstacle()) << '\n';
    return;
  }
  for (const auto &[Called, Worst] : Found.Responses)
    OS << "  response " << text(Model, Called) << ": "
       << (Worst.Why ? "no bound, " + text(*Worst.Why)
                     : "at most " + text(Worst.Response))
       << '\n';
  OS << "  peak queue: at most " << text(Found.PeakQueue) << '\n';
}
