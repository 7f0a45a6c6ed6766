// What is known of an activation at one statement, over all paths that lead
// there. Each amount is the greatest that any of them gives.

#ifndef CREOL_LIB_BOUNDS_RULES_PATHSTATE_H
#define CREOL_LIB_BOUNDS_RULES_PATHSTATE_H

#include "Bounds/Rules/Demand.h"

#include "llvm/ADT/DenseMap.h"

namespace creol::prover {

/// How long an activation has taken, by each of the measures of Demand.
struct Elapsed {
  Amount Work = 0, Piece = 0, Span = 0;

  Elapsed after(Amount Time) const {
    return {plus(Work, Time), plus(Piece, Time), plus(Span, Time)};
  }
};

/// The call that a label is bound to.
struct LabelState {
  bool MayBeUnsent = true;
  /// Who may still owe the reply: the object itself, and another.
  std::set<CallId> Own;
  bool Away = false;
  /// No reply comes while Age is below Earliest. Age is the time since the
  /// send, and Unbounded once the processor was freed.
  Amount Age = Unbounded, Earliest = 0;
  /// Another object answers within Latest of the send, and so by Due.
  Amount Latest = 0;
  Elapsed Due;
  /// The least, not the greatest: when the reply can come, as in
  /// PathState::Best.
  Amount BestDue = 0;

  bool isPending() const { return Away || !Own.empty(); }
  Range replied() const { return {!isPending(), Age >= Earliest}; }
  void markReplied() {
    *this = {};
    MayBeUnsent = false;
  }
};

struct PathState {
  /// A variable that is not listed may have any value that it ever has.
  using Ranges = llvm::SmallDenseMap<const Variable *, Range, 4>;
  Ranges Values;
  std::vector<LabelState> Labels;

  Elapsed Now;
  Amount LongestPiece = 0, SpanAtRelease = 0, Suspensions = 0;
  /// The least, not the greatest: the sum of worst times, and the time taken.
  Amount LeastWork = 0, Best = 0;
  Counts<CallId> Sends, Awaits;
  Counts<LinkId> Outputs;

  /// Holds the processor for up to Time more.
  void hold(Amount Time);
  /// Waits with the processor for the other object that owes L.
  void block(const LabelState &L);
  /// From here on, other activations may have had the processor.
  void mayRelease();
  /// The same where that is certain, so that a new piece begins.
  void release();

  /// Adds the paths of Other, and returns whether anything changed. If Widen,
  /// an amount that grows becomes Unbounded.
  bool merge(const PathState &Other, bool Widen = false);
  /// Whether each variable may have all the values that it has in Other.
  bool coversValues(const PathState &Other) const;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_PATHSTATE_H
