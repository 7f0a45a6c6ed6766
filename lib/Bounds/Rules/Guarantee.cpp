#include "Bounds/Rules/Guarantee.h"

using namespace creol;
using namespace creol::prover;

Guarantee Guarantee::of(const TaskSet &Set, const Responses &Kept,
                        Table<CallId, TaskId> *Worst) {
  const Class &Code = Set.Of.code();
  Guarantee Out;
  Out.Ends.resize(Set.Of.object().Calls.size());
  if (Worst)
    Worst->resize(Out.Ends.size());
  // For each routine that may run: the longest from its arrival to its end.
  Table<RoutineId, std::optional<std::pair<Amount, TaskId>>> Longest(
      Code.Routines.size());
  auto Cover = [&](CallId Made, Amount Response, TaskId By) {
    Amount End = plus(Response, Set.Of[Made].delay().High);
    if (!Out.Ends[Made] || End > Out.Ends[Made]->High) {
      Out.Ends[Made] = {Set.bestResponse(Made), End};
      if (Worst)
        (*Worst)[Made] = By;
    }
    if (auto &Known = Longest[Set.Of[Made].Runs];
        !Known || Response > Known->first)
      Known = {Response, By};
  };
  for (TaskId Id : Set.Tasks.ids())
    Cover(Set[Id].Call, Kept[Id], Id);
  // A call that runs as part of another begins and ends within it.
  for (RoutineId Id : llvm::reverse(Set.Routines.CalleesFirst))
    for (auto [Made, Response] : Set.Routines[Id].Inlined)
      if (Longest[Id])
        Cover(Made, std::min(Response, Longest[Id]->first),
              Longest[Id]->second);

  Out.PeakQueue = 0;
  Table<TaskId, Amount> Ends = latestEnds(Set, Kept);
  for (TaskId Id : Set.Tasks.ids()) {
    Amount Alive = times(Set[Id].Count, Set[Id].When.mostCalls(Ends[Id]));
    Amount Deep =
        plus(Set.demand(Id).MostInlined, !Set.routine(Id).Source->Implicit);
    Out.PeakQueue = plus(Out.PeakQueue, times(Alive, Deep));
  }

  Out.Possible.resize(Code.StatementCount);
  for (RoutineId Id : Code.Routines.ids())
    for (auto [S, Soonest] :
         llvm::zip(Code.Routines[Id].Statements, Set.Routines[Id].Soonest))
      Out.Possible[S.Number] = Longest[Id] && Soonest != Unbounded;
  Out.Failing.resize(Code.StatementCount, true);
  Out.Broken.resize(Code.Invariants.size(), true);
  return Out;
}

bool Guarantee::meetsDeadlines(const Part &Of) const {
  // A search has met them, although a response may come as close as one likes.
  return IsBySearch || llvm::all_of(Ends.ids(), [&](CallId Made) {
           return !Ends[Made] ||
                  Of.Sys->meets(Of[Made].Deadline, Ends[Made]->High);
         });
}
