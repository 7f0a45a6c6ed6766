// When the calls of one source come.

#ifndef CREOL_LIB_CORE_ARRIVALS_H
#define CREOL_LIB_CORE_ARRIVALS_H

#include "Core/Numbers.h"

namespace creol::core {

/// Each call follows a tick, at once or within the jitter. The first tick lies
/// within First of time 0, and each other one within Every of the last. Where a
/// range has no end, that tick may never come.
struct Arrivals {
  Range First = {0, Unbounded};
  /// By default, there is no second call.
  Range Every = {Unbounded, Unbounded};
  Amount Jitter = 0;

  static Arrivals of(const ast::Arrival &Pattern) {
    return {Pattern.First, Pattern.Every, Pattern.Jitter};
  }
  static Arrivals atStart() { return {{0, 0}}; }
  /// Any number of calls, at any times that keep a gap.
  static Arrivals sporadic(Amount Gap, Amount Jitter = 0) {
    return {{0, Unbounded}, {Gap, Unbounded}, Jitter};
  }

  /// The least time between two ticks.
  Amount gap() const { return Every.Low; }
  bool repeats() const { return gap() != Unbounded; }
  bool isPeriodic() const { return repeats() && gap() && isSingle(Every); }
  /// Whether each tick has only one possible time.
  bool hasFixedTicks() const { return isSingle(First) && isSingle(Every); }
  /// Whether a call may still be due at the next tick, and after it.
  bool overlaps() const { return Jitter > gap(); }

  /// The most calls in a closed interval of this length.
  Amount mostCalls(Amount Length) const {
    Amount Reach = plus(Length, Jitter);
    if (Reach < gap() || !repeats())
      return 1;
    return !gap() || Reach == Unbounded ? Unbounded : Reach / gap() + 1;
  }
  /// The time between one call and the next.
  Range distance() const;

  /// The same calls, each made later by any time within Delay.
  Arrivals delayedBy(Range Delay) const;
  /// All that only keep the same gap.
  Arrivals withoutPhase() const { return sporadic(gap(), Jitter); }
  /// Whether each sequence of calls that Other allows is one that this allows.
  /// It may say no although that is so.
  bool covers(const Arrivals &Other) const;
  bool operator==(const Arrivals &Other) const {
    return covers(Other) && Other.covers(*this);
  }
  /// Like covers, where this is the pattern of an interface.
  bool isKeptBy(const Arrivals &Calls) const;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_ARRIVALS_H
