// The busy window of one activation, the target: from the last instant before
// its call at which nothing that may go before it was ready, to its end. These
// are the inequalities of docs/bounds.md. Nothing here solves them.

#ifndef CREOL_LIB_BOUNDS_RULES_WINDOWS_H
#define CREOL_LIB_BOUNDS_RULES_WINDOWS_H

#include "Bounds/Rules/Tasks.h"

namespace creol::prover {

/// A task whose activations may go before the target.
struct Interference {
  TaskId Of;
  /// For each call of its source.
  Amount Work = 0;
  /// Its jitter includes how long before the window the source may have called.
  Amount Gap = Unbounded, Jitter = 0;
  /// It goes first only if called at most this long after the target, which may
  /// be negative; Unbounded if it always may.
  int64_t Grace = Unbounded;
  /// How long before the window an activation that runs in it may be called.
  Amount CarryIn = 0;

  Amount mostCalls(Amount Length) const {
    return Arrivals::sporadic(Gap, Jitter).mostCalls(Length);
  }
};

/// A task that may have the processor when the window opens.
struct Blocking {
  TaskId Of;
  Amount Piece = 0;
  /// It blocks only if the target is called less than this into the window.
  Amount Until = Unbounded;
};

struct BusyWindow {
  /// No length that is looked at is longer, so that no difference wraps.
  static constexpr Amount Longest = Unbounded / 4;

  /// The longest piece that may block a target that is called at Offset.
  Blocking blocker(Amount Offset) const;
  /// All the work that can be ready within so long of the window's opening.
  /// Where that is no more than Length, the target is called by then.
  Amount busy(Amount Length) const;
  /// All that may come before the last piece of a target that is called at
  /// Offset, if that piece has not begun after Length. Where that is no more
  /// than Length, it has. It grows with Offset, and with Length.
  Amount demand(Amount Offset, Amount Length) const;

  std::vector<Interference> Others;
  std::vector<Blocking> Blockers;
  /// The target's own task, the target included, and the target's part of that.
  Interference Own;
  Amount OwnWork = 0;
  /// The most calls of its source that can follow the target's before it ends.
  Amount LaterCalls = Unbounded;
  /// What the target itself adds before its last piece, and that piece.
  Amount BeforeLastPiece = 0, LastPiece = 0;
};

/// For each task, the longest time from an activation's arrival to its end.
using Responses = Table<TaskId, Amount>;

/// How long after its source's call each task may end.
Table<TaskId, Amount> latestEnds(const TaskSet &Set, const Responses &Assumed);

/// Knows who may go before whom under the object's policy, which is built in.
class Windows {
public:
  /// The tasks must outlive this.
  explicit Windows(const TaskSet &Set);

  /// The window of a task, as long as all tasks keep to Assumed.
  BusyWindow open(TaskId Target, const Responses &Assumed) const;
  /// The tasks whose ends it waits for, and how often.
  Counts<TaskId> awaited(TaskId Target) const;

private:
  /// Where the calls stand that some of an activation ranks as.
  struct Standing {
    Range Levels = {INT64_MAX, INT64_MIN};
    /// Their deadlines, if one of them has its own.
    std::optional<Range> Deadlines;
  };
  /// What the policy makes of a task.
  struct Ranked {
    /// The work for each call of its source, and its longest piece.
    Amount Work = 0, Piece = 0;
    Range Levels;
    /// How long after its arrival it is due. Any of that may have passed
    /// already, if it is a helper call.
    Range Due = {Unbounded, Unbounded};
    /// The longest deadline of a call that it ranks as.
    std::optional<Amount> BorrowedDeadline;
    /// It is the start-up call of `run`, and `init` may free the processor.
    bool WaitsForInit = false;
    bool Releases = false, Suspends = false;
    /// It is an `init` that keeps the processor from time 0 to its end.
    bool RunsFirst = false;
  };
  struct Relation;

  Ranked rank(TaskId Id, const Standing &AlsoAs) const;
  Relation relate(const Ranked &Them, const Ranked &Me, Amount Response) const;

  const TaskSet &Set;
  Order Among;
  Table<TaskId, Ranked> Ranks;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_WINDOWS_H
