#include "Scenario.h"

using namespace creol;
using namespace creol::analysis;
using core::plus;
using core::times;

static ast::Range inTicks(ast::Range R) {
  return {times(R.Low, TicksPerUnit), times(R.High, TicksPerUnit)};
}

Timetable::Timetable(const core::Arrivals &Pattern, Ticks Wish)
    : First(inTicks(Pattern.First)), Every(inTicks(Pattern.Every)) {
  // Calls that need no gap would keep the run from getting anywhere.
  Every.Low = std::max(Every.Low, std::min(TicksPerUnit, Every.High));
  if (Wish > First.High && Every.High)
    TicksBefore = (Wish - First.High - 1) / Every.High + 1;
  Anchor = std::max(Every.High ? Wish : First.Low,
                    plus(First.Low, times(TicksBefore, Every.Low)));
}

Ticks Timetable::tick(int64_t Number) const {
  if (Number >= TicksBefore)
    return plus(Anchor, times(Number - TicksBefore, Every.Low));
  return std::max(First.Low + Number * Every.Low,
                  Anchor - times(TicksBefore - Number, Every.High));
}

Ticks analysis::commonInstant(const core::Part &Of, Ticks Earliest) {
  constexpr unsigned Attempts = 32;
  Ticks Instant = Earliest;
  for (unsigned Attempt = 0; Attempt != Attempts; ++Attempt) {
    Ticks Tried = Instant;
    for (const core::Source &From : Of.Sources)
      if (From.When.repeats()) {
        Ticks Jitter = From.When.Jitter * TicksPerUnit;
        Instant = Timetable(From.When, Instant - Jitter).anchor() + Jitter;
      }
    if (Instant == Tried)
      return Instant;
  }
  return Earliest;
}

Timetable analysis::timetableFor(const core::Part &Of, unsigned Source,
                                 const Scenario &Plan) {
  const core::Arrivals &Pattern = Of.Sources[Source].When;
  Ticks Anchor = Plan.Instant - Pattern.Jitter * TicksPerUnit;
  Ticks Gap = Pattern.Every.Low * TicksPerUnit;
  // As many of the target's calls as fit go before the one in question.
  if (Source == Plan.Target.Source && Plan.Target.Called != Plan.Instant)
    Anchor =
        Gap ? Anchor + (Plan.Target.Called - Anchor) % Gap : Plan.Target.Called;
  else if (Plan.Blocker && Source == Plan.Blocker->Source)
    Anchor = Plan.Blocker->Called;
  return Timetable(Pattern, Anchor);
}
