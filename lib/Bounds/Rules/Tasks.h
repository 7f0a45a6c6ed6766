// A part as a set of tasks: how often each routine can be called.

#ifndef CREOL_LIB_BOUNDS_RULES_TASKS_H
#define CREOL_LIB_BOUNDS_RULES_TASKS_H

#include "Bounds/Rules/Demand.h"

namespace creol::prover {

using TaskId = Index<struct Task>;

/// The activations of one kind of call that descend from one source.
struct Task {
  /// A position in Part::Sources.
  unsigned Source = 0;
  CallId Call;
  /// Count of them for each of these calls: those of the source, or of a timer
  /// that sets itself again and again.
  Amount Count = 1;
  Arrivals When = {};
  /// Unless Count is Unbounded, callers come earlier.
  std::vector<TaskId> Callers = {};
  std::map<CallId, TaskId> Callees = {};
};

struct TaskSet {
  explicit TaskSet(Part Assumed);

  const Task &operator[](TaskId Id) const { return Tasks[Id]; }
  const Demand &demand(CallId Made) const { return Routines[Of[Made].Runs]; }
  const Demand &demand(TaskId Id) const { return demand(Tasks[Id].Call); }
  const Call &call(TaskId Id) const { return Of[Tasks[Id].Call]; }
  const Routine &routine(TaskId Id) const { return Of.routine(Tasks[Id].Call); }
  /// The least time from the send of a call to its end.
  Amount bestResponse(CallId Made) const {
    return plus(Of[Made].delay().Low, demand(Made).BestSpan);
  }
  /// Why the tasks cannot be bounded at all, if so.
  const std::optional<Obstacle> &obstacle() const {
    return Incomplete ? Incomplete : MayFail;
  }

  Part Of;
  Demands Routines;
  /// If the class has an `init`, its start-up call is the first. There are none
  /// if the object is opaque, or would have too many.
  Table<TaskId, Task> Tasks;
  /// Set if some runs of the part are not runs of the tasks.
  std::optional<Obstacle> Incomplete;
  /// Set if a statement may fail, for all that intervals tell.
  std::optional<Obstacle> MayFail;

private:
  void incomplete(SourceLoc Loc, const llvm::Twine &Why);
  bool isTimer(CallId Made) const;
  void countCalls(TaskId Id);
  void addTasks(unsigned From);
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_TASKS_H
