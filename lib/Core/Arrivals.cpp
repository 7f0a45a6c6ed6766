#include "Core/Arrivals.h"

using namespace creol;
using namespace creol::core;

Range Arrivals::distance() const {
  return {repeats() ? std::max<Amount>(gap() - Jitter, 0) : Unbounded,
          plus(Every.High, Jitter)};
}

Arrivals Arrivals::delayedBy(Range Delay) const {
  return {plus(First, {Delay.Low, Delay.Low}), Every,
          Delay.isBounded() ? plus(Jitter, Delay.High - Delay.Low) : Unbounded};
}

bool Arrivals::covers(const Arrivals &Other) const {
  return includes(First, Other.First) && includes(Every, Other.Every) &&
         Jitter >= Other.Jitter;
}

bool Arrivals::isKeptBy(const Arrivals &Calls) const {
  if (!includes(plus(First, {0, Jitter}), plus(Calls.First, {0, Calls.Jitter})))
    return false;
  // An interface has jitter only with a fixed period.
  return Jitter ? includes(Every, Calls.Every) && Jitter >= Calls.Jitter
                : includes(Every, Calls.distance());
}
