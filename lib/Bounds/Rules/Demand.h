// What each routine of a part asks of the processor, by abstract
// interpretation. docs/bounds.md explains the terms.

#ifndef CREOL_LIB_BOUNDS_RULES_DEMAND_H
#define CREOL_LIB_BOUNDS_RULES_DEMAND_H

#include "Core/Part.h"

#include <map>
#include <set>

/// What can be proved with no search. The namespace `bounds` is that of the
/// released interface.
namespace creol::prover {

using namespace core;

/// Why something has no bound.
struct Obstacle {
  SourceLoc Loc;
  std::string Text;
  /// The routine that it lies in, if it is a statement.
  RoutineId In = {};
};

template <typename Id> using Counts = std::map<Id, Amount>;

/// Bounds that hold for each activation of a routine. A piece is what runs
/// between two release points. The calls that it makes on itself and blocks on
/// are part of it.
struct Demand {
  /// How long it holds the processor, in all and in one piece.
  Amount Work = 0, LongestPiece = 0;
  /// Its work plus its waits for other objects: in all, and before its last
  /// piece.
  Amount Span = 0, SpanBeforeLastPiece = 0;
  /// Whether it may free the processor before it ends.
  bool Releases = false;
  /// How often it may then be disabled.
  Amount Suspensions = 0;

  /// How many calls it adds to the queue, and how many of them it waits for.
  Counts<CallId> Sends, Awaits;
  /// How many calls it makes on each peer.
  Counts<LinkId> Outputs;
  /// Its own calls that run as part of it, with their responses; Unbounded for
  /// one that may free the processor, and so is known only to end before it.
  std::map<CallId, Amount> Inlined;
  /// How many of those, and of theirs, may be alive at once.
  Amount MostInlined = 0;
  /// Its own calls whose place in the queue may decide when some of it runs.
  std::set<CallId> RanksAs;

  /// The least, not the greatest: its response; and the sum of its worst times,
  /// in all and before it first frees the processor or ends.
  Amount BestSpan = 0, LeastWork = 0, LeastFirstPiece = Unbounded;
  /// Whether a call that it makes on the object may start with no time passed.
  bool CallsAtOnce = false;
  /// For each statement, the least time from the activation's start to its end;
  /// Unbounded if it is never reached.
  std::vector<Amount> Soonest;

  /// Set if any of the greatest amounts is Unbounded.
  std::optional<Obstacle> Why;
  /// Set if it may stop time or could not be followed, and if a statement of it
  /// may fail.
  std::optional<Obstacle> Incomplete, MayFail;
};

struct Demands : Table<RoutineId, Demand> {
  explicit Demands(const Part &Of);

  /// Each routine after those that it may block on. One that may block on a
  /// recursion is left out, and is Incomplete.
  std::vector<RoutineId> CalleesFirst;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_DEMAND_H
