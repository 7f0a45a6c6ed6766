#include "Bounds/Rules/Tasks.h"
#include "Core/Graph.h"

#include "creol/Bounds/Limits.h"

using namespace creol;
using namespace creol::prover;

void TaskSet::incomplete(SourceLoc Loc, const llvm::Twine &Why) {
  if (!Incomplete)
    Incomplete = {Loc, Why.str()};
}

/// Whether each such call makes at most one more like it, after a delay.
bool TaskSet::isTimer(CallId Made) const {
  const Demand &D = demand(Made);
  auto Again = D.Sends.find(Made);
  return Of[Made].delay().Low && Again != D.Sends.end() && Again->second == 1 &&
         !D.Awaits.count(Made);
}

/// Passes a task's count on to its callees, once its callers have passed
/// theirs.
void TaskSet::countCalls(TaskId Id) {
  Task &Caller = Tasks[Id];
  if (!Caller.Callers.empty() && isTimer(Caller.Call)) {
    if (Caller.When.repeats())
      Caller.Count = Unbounded;
    Caller.When = Arrivals::sporadic(call(Id).delay().Low);
    Caller.Callers.clear();
  }
  if (Caller.Count == Unbounded && demand(Id).CallsAtOnce &&
      !call(Id).delay().High)
    incomplete(routine(Id).Source->Loc,
               "'" + routine(Id).name() +
                   "' may be called without end, and may take no time");
  for (auto [Called, Count] : demand(Id).Sends) {
    TaskId Callee = Caller.Callees.at(Called);
    if (Callee == Id && isTimer(Called))
      continue;
    Task &Next = Tasks[Callee];
    Next.Count = plus(Next.Count, times(Caller.Count, Count));
    Next.When =
        Arrivals::sporadic(std::min(Next.When.gap(), Caller.When.gap()),
                           std::max(Next.When.Jitter, Caller.When.Jitter));
    Next.Callers.push_back(Id);
  }
}

void TaskSet::addTasks(unsigned From) {
  // The call graph from this source. Only its root has the source's calls.
  std::vector<CallId> Nodes = {Of.Sources[From].Calls};
  std::map<CallId, unsigned> Numbers;
  std::vector<std::vector<unsigned>> Calls;
  for (unsigned Node = 0; Node != Nodes.size(); ++Node) {
    Calls.emplace_back();
    for (auto [Called, Count] : demand(Nodes[Node]).Sends) {
      auto [Entry, IsNew] = Numbers.try_emplace(Called, Nodes.size());
      if (IsNew)
        Nodes.push_back(Called);
      if (Entry->second != Node || !isTimer(Called))
        Calls.back().push_back(Entry->second);
    }
  }

  std::vector<TaskId> TaskOf(Nodes.size());
  for (unsigned Node : topologicalOrder(Calls))
    TaskOf[Node] = Tasks.add({From, Nodes[Node], Node == 0});
  for (unsigned Node = 1; Node != Nodes.size(); ++Node)
    if (!TaskOf[Node])
      TaskOf[Node] = Tasks.add({From, Nodes[Node], Unbounded});
  Tasks[TaskOf[0]].When = Of.Sources[From].When;
  for (TaskId Id = TaskOf[0]; Id.Value != Tasks.size(); ++Id.Value) {
    for (auto [Called, Count] : demand(Id).Sends)
      Tasks[Id].Callees[Called] = TaskOf[Numbers.at(Called)];
    countCalls(Id);
  }
}

TaskSet::TaskSet(Part Assumed) : Of(std::move(Assumed)), Routines(Of) {
  const Object &O = Of.object();
  for (const Note &Gap : O.Code->Source->Gaps)
    incomplete(Gap.Loc, llvm::StringRef(Gap.Text).split("; ").first);
  if (O.Opaque) {
    incomplete(O.Opaque->Loc, O.Opaque->Text);
    return;
  }
  for (const Operation &Op : O.Unpatterned)
    incomplete(Op.Source->Loc,
               "'" + Op.Source->Name + "' has no arrival pattern");
  for (unsigned From = 0; From != Of.Sources.size(); ++From) {
    addTasks(From);
    if (Tasks.size() > limits::Tasks) {
      incomplete(O.Code->Source->Loc, "this class has more than " +
                                          llvm::Twine(limits::Tasks) +
                                          " tasks");
      Tasks.clear();
      return;
    }
  }
  for (TaskId Id : Tasks.ids()) {
    if (!Incomplete)
      Incomplete = demand(Id).Incomplete;
    if (!MayFail)
      MayFail = demand(Id).MayFail;
  }
}
