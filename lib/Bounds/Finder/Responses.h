// Finds the least responses that follow from the busy windows of one object.

#ifndef CREOL_LIB_BOUNDS_FINDER_RESPONSES_H
#define CREOL_LIB_BOUNDS_FINDER_RESPONSES_H

#include "Bounds/Checker/Checker.h"

namespace creol::prover {

/// The start of a busy window in which a task may take as long as its bound.
struct CriticalInstant {
  /// The task whose longest piece has just begun, if any.
  TaskId Blocker;
  /// How much later the task is called.
  Amount Offset = 0;
};

struct FoundResponses {
  ResponseClaims Claims;
  /// Set where a response is Unbounded.
  Table<TaskId, std::optional<Obstacle>> Why;
  Table<TaskId, CriticalInstant> Instants;
  /// How many terms were summed.
  uint64_t Work = 0;
};

/// Once GiveUp returns true, the tasks that are left get no bound.
FoundResponses findResponses(const TaskSet &Set,
                             llvm::function_ref<bool()> GiveUp = nullptr);

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_FINDER_RESPONSES_H
