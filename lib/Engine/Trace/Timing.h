// Gives times to a sequence of transitions.

#ifndef CREOL_LIB_ENGINE_TRACE_TIMING_H
#define CREOL_LIB_ENGINE_TRACE_TIMING_H

#include "Semantics/Machine.h"
#include "Support/Budget.h"

namespace creol::engine {

/// The instants of a run, from 0 for its start, and how far apart they may be.
/// A clock's value is the time since the instant that set it, so each clock
/// constraint bounds the difference of two instants.
class Timeline {
public:
  explicit Timeline(unsigned Clocks) : Settings(Clocks + 1) {}

  /// Begins a new instant, which is later only if time may pass. Invariants
  /// hold at both ends.
  void advance(bool MayDelay, llvm::ArrayRef<zone::Constraint> Invariants);
  void require(llvm::ArrayRef<zone::Constraint> Constraints);
  void reset(llvm::ArrayRef<ClockReset> Resets);

  struct Setting {
    unsigned Instant = 0;
    int64_t Value = 0;
  };
  Setting lastSetting(zone::Clock X) const {
    return X == 0 ? Setting{Now, 0} : Settings[X];
  }

  struct Times {
    int64_t Denominator = 1;
    std::vector<int64_t> Instants;
  };
  /// The earliest times on the coarsest grid that has any; nothing if there are
  /// none, or if the budget runs out.
  std::optional<Times> solve(Budget &Limits) const;

  /// Whether nothing keeps X from being as large as one likes now.
  bool isUnbounded(zone::Clock X) const;

private:
  /// The time of Late minus that of Early is within Limit.
  struct Gap {
    unsigned Late, Early;
    zone::Bound Limit;
  };
  bool solveOnGrid(Times &Result, Budget &Limits) const;

  std::vector<Gap> Gaps;
  std::vector<Setting> Settings;
  unsigned Now = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_TRACE_TIMING_H
