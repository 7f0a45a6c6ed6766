// Upper bounds on the difference of two clocks.

#ifndef CREOL_ZONE_BOUND_H
#define CREOL_ZONE_BOUND_H

#include <cstdint>

namespace creol::zone {

/// `< C` is 2C and `<= C` is 2C + 1, so a smaller number is a tighter bound.
using Bound = int64_t;

constexpr Bound Infinity = INT64_MAX;

constexpr Bound lessThan(int64_t C) { return 2 * C; }
constexpr Bound atMost(int64_t C) { return 2 * C + 1; }

constexpr bool isStrict(Bound B) { return (B & 1) == 0; }
constexpr int64_t constantOf(Bound B) { return (B - (B & 1)) / 2; }

/// The bound on a sum of two differences. Needs both to be finite.
constexpr Bound add(Bound A, Bound B) { return A + B - ((A | B) & 1); }

/// Clocks count from 1. Clock 0 is always zero.
using Clock = uint32_t;

/// `X - Y` is within Limit, which is finite.
struct Constraint {
  Clock X = 0, Y = 0;
  Bound Limit = atMost(0);

  bool isUpperBound() const { return X != 0 && Y == 0; }
  Constraint negated() const { return {Y, X, 1 - Limit}; }
};

} // namespace creol::zone

#endif // CREOL_ZONE_BOUND_H
