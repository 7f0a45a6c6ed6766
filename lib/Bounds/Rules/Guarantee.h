// What an object keeps to, as long as its assumptions hold.

#ifndef CREOL_LIB_BOUNDS_RULES_GUARANTEE_H
#define CREOL_LIB_BOUNDS_RULES_GUARANTEE_H

#include "Bounds/Rules/Windows.h"

#include "llvm/ADT/BitVector.h"

namespace creol::prover {

struct Guarantee {
  /// What follows if the tasks keep to these responses. Worst, unless it is
  /// null, gets the task that each call has its latest end from.
  static Guarantee of(const TaskSet &Set, const Responses &Kept,
                      Table<CallId, TaskId> *Worst = nullptr);

  bool meetsDeadlines(const Part &Of) const;

  /// Whether it comes from a search of all runs, none of which misses.
  bool IsBySearch = false;
  /// For each call that may be made, from the send to the end.
  Table<CallId, std::optional<Range>> Ends;
  /// The most activations alive at once.
  Amount PeakQueue = Unbounded;
  /// By Statement::Number: those that a run may begin, and the assertions that
  /// may fail.
  llvm::BitVector Possible, Failing;
  /// For each invariant of the class, whether it may fail.
  llvm::BitVector Broken;
  /// From a search: for each peer, the most counted calls that await their
  /// replies at once.
  Counts<ObjectId> InFlight;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_GUARANTEE_H
