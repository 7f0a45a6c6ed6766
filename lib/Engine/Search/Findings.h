// What one search looks for, the best that it has found, how far it is, and
// which limit has ended it.

#ifndef CREOL_LIB_ENGINE_SEARCH_FINDINGS_H
#define CREOL_LIB_ENGINE_SEARCH_FINDINGS_H

#include "Store.h"

#include <functional>

namespace creol::engine {

/// A state that a search came by: the one with this ordinal in the expansion of
/// From, or before the first stored state if From is null.
struct Spot {
  const Node *From = nullptr;
  uint32_t Ordinal = 0;
};

/// How good a state is: the upper bound of a measure for `sup`, that of its
/// negation for `inf`, and 0 for a query with no measure.
using Score = zone::Bound;
constexpr Score NoScore = INT64_MIN;

/// The best state so far for one measure, or for a query that has none.
struct Record {
  Score Best = NoScore;
  Spot Where;
  /// A score above this ends the query's part in the search.
  Score Enough = zone::Infinity;
};

struct Objective {
  const CompiledQuery *Asked = nullptr;
  std::vector<Record> Records;
  /// Whether passing Record::Enough ends the whole search.
  bool Decisive = false;
  bool Open = true;
  /// It was closed because it needs Precision::Symmetric.
  bool NeedsSymmetry = false;
  /// It was closed by this fault of its query, in that state.
  std::optional<Fault> Failure = {};
  Spot FailedAt = {};
  /// If set, it is given each stored state whose expansion has a sought one,
  /// and says whether that counts. Faulted ends the search. With no answer it
  /// is out of work, and will be asked again.
  std::function<std::optional<Status>(const Node &)> Confirm = {};
};

/// A state that beats a record, as one thread reports it.
struct Sighting {
  unsigned Objective, Record;
  /// NoScore if the objective has a Failure, or needs symmetry.
  Score Value;
  /// Where Spot::From is in its batch.
  uint32_t Position;
  Spot Where;
  std::optional<Fault> Failure = {};
};

inline Ending endingAt(Limit Which) {
  return Which == Limit::Work     ? Ending::OutOfWork
         : Which == Limit::Time   ? Ending::Timeout
         : Which == Limit::Memory ? Ending::OutOfMemory
                                  : Ending::Interrupted;
}

/// Calls Options::OnProgress if that is due. For one thread at a time.
struct ProgressMeter {
  template <typename F> void report(const Budget &Limits, F Now) {
    if (!Opts.OnProgress || Limits.seconds() < LastReport + 0.25)
      return;
    Opts.OnProgress(Now());
    LastReport = Limits.seconds();
  }

  const Options &Opts;
  double LastReport = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_FINDINGS_H
