// When the calls from outside come in a directed run.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_SCENARIO_H
#define CREOL_LIB_ANALYSIS_DIRECTED_SCENARIO_H

#include "Core/Part.h"
#include "Script.h"

namespace creol::analysis {

/// A half is enough to put a call just after a tie.
constexpr Ticks TicksPerUnit = 2;

/// From the instant on, calls come as densely and statements take as long as
/// they may. Before it they come and take as little as they may. A wish that a
/// pattern does not allow is met as nearly as it does.
struct Scenario {
  /// One call from outside, or a start-up call, and all that descends from it.
  struct Chain {
    /// A position in Part::Sources.
    unsigned Source = 0;
    Ticks Called = 0;
  };
  Ticks Instant = 0;
  /// The run ends with this chain, whose first activation of Victim goes last
  /// wherever there is a choice.
  Chain Target;
  core::CallId Victim;
  /// This chain gets the processor for the BlockingPiece'th time at the
  /// instant, just before the other calls come.
  std::optional<Chain> Blocker;
  unsigned BlockingPiece = 0;
  /// Whether open choices take the greatest value and the longest branch.
  bool HighData = true;
  /// Only the target's source calls. That is no run of the class; it serves to
  /// time the pieces of a chain.
  bool Alone = false;
};

/// The calls of one operation. Each follows a tick, at once or within its
/// jitter, and the pattern says how far apart the ticks are.
class Timetable {
public:
  /// Puts a tick at Anchor, or as soon after it as can be. Those before are as
  /// early, and those after as dense, as can be.
  Timetable(const core::Arrivals &Pattern, Ticks Anchor);

  Ticks anchor() const { return Anchor; }
  Ticks tick(int64_t Number) const;

private:
  /// In ticks; a range with no end is cut off far beyond any run.
  ast::Range First, Every;
  Ticks Anchor;
  int64_t TicksBefore = 0;
};

/// The first time from Earliest on at which each operation can have a call that
/// is as late as its jitter allows. If none is near, Earliest.
Ticks commonInstant(const core::Part &Of, Ticks Earliest);

/// The timetable of a source that has an operation.
Timetable timetableFor(const core::Part &Of, unsigned Source,
                       const Scenario &Plan);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_SCENARIO_H
