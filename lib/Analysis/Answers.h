// What is known of each question. It starts open, and only a strategy's
// explicit word changes that.

#ifndef CREOL_LIB_ANALYSIS_ANSWERS_H
#define CREOL_LIB_ANALYSIS_ANSWERS_H

#include "Core/System.h"

#include "creol/Analysis/Result.h"

#include <functional>

namespace creol::analysis {

/// A run of the network that refutes a claim, and what there is to say about
/// it.
struct Counterexample {
  Run Shown;
  /// For a contract.
  std::optional<Breach> Broken = {};
  /// For a deadlock; see Property.
  std::vector<Remark> Waits = {};
  std::vector<std::string> Cycle = {};
};

/// The answer to a claim about all runs. That a line is reached is the
/// refutation of the claim that it is not.
class Answer {
public:
  bool isOpen() const { return !Proof && !Refutation; }
  std::optional<Strategy> proof() const { return Proof; }
  const std::optional<Counterexample> &refutation() const { return Refutation; }

  /// The first proof or refutation stands. To have both is a broken invariant.
  void prove(Strategy By);
  void refute(Counterexample Found);

  /// While it is open: a counterexample that depends on abstracted data, and
  /// why the bounds and the last search did not settle it.
  std::optional<Cause> Doubt;
  std::vector<Cause> BeyondBounds, BeyondSearch;

private:
  std::optional<Strategy> Proof;
  std::optional<Counterexample> Refutation;
};

/// The least upper bound, or the greatest lower bound, of some measure of runs,
/// as the range between the best run and the best proof. "Past" means above for
/// the one and below for the other.
class Figure {
public:
  enum class Seeks { Greatest, Least };
  /// The value where no run has the measure. Every other value is past it.
  static constexpr int64_t None = -1;
  /// The greatest value where runs exceed every number.
  static constexpr int64_t Endless = INT64_MAX;
  /// Builds a run again, executes it on the network, and tells it up to the end
  /// of the activation that was measured.
  using Witness = std::function<std::optional<Run>()>;

  explicit Figure(Seeks End = Seeks::Greatest) : End(End) {}

  bool isExact() const { return Reached == Proved; }
  /// Whether a proof has said anything: a bound, None or Endless.
  bool hasProof() const { return Proved != Endless || isEndless(); }
  bool isNone() const { return Proved == Nothing; }
  bool isEndless() const { return Reached == Endless; }
  std::optional<int64_t> reached() const { return value(Reached); }
  std::optional<int64_t> bound() const { return value(Proved); }
  const Witness &witness() const { return Best; }

  /// Whether a run would be better than the best. It may only come close.
  bool isBeatenBy(int64_t Value, bool OnlyClose = false) const {
    return rank(Value) > Reached ||
           (rank(Value) == Reached && IsOnlyClose && !OnlyClose);
  }
  /// A run past a bound is a broken invariant.
  void reach(int64_t Value, bool OnlyClose = false, Witness Shows = nullptr);
  /// No run is past Value.
  void limit(int64_t Value);

private:
  /// Ranks grow towards the end that is sought.
  static constexpr int64_t Nothing = INT64_MIN;
  int64_t rank(int64_t Value) const {
    return Value == None ? Nothing : End == Seeks::Greatest ? Value : -Value;
  }
  std::optional<int64_t> value(int64_t Rank) const {
    if (Rank == Nothing || Rank == Endless)
      return std::nullopt;
    return End == Seeks::Greatest ? Rank : -Rank;
  }

  Seeks End;
  int64_t Reached = Nothing, Proved = Endless;
  bool IsOnlyClose = false;
  Witness Best;
};

/// An activation in a run. Its caller comes before it in their list.
struct Lifespan {
  core::MethodRef Runs;
  /// Its own; Unbounded for none.
  core::Amount Deadline;
  Ticks Called;
  std::optional<Ticks> Ended = {};
  std::optional<unsigned> Caller = {};
};

std::vector<Lifespan> lifespansOf(const core::System &Sys, const Run &Told);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_ANSWERS_H
