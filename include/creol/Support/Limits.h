// Limits on input. docs/limits.md lists them for users.

#ifndef CREOL_SUPPORT_LIMITS_H
#define CREOL_SUPPORT_LIMITS_H

#include <cstdint>

namespace creol::limits {

/// Bytes in one input file.
constexpr uint64_t FileSize = 128 << 20;

/// Depth of a Creol expression, statement or type. The readers enforce it, so
/// the passes behind them may recurse.
constexpr unsigned Nesting = 256;

/// The same for timed automata, with room for what the lowering adds.
constexpr unsigned AutomatonNesting = 1000;

/// The largest time, deadline or clock constant.
constexpr int64_t TimeConstant = 250'000'000;

/// Errors shown for one run; the rest are only counted.
constexpr unsigned ErrorsShown = 50;

} // namespace creol::limits

#endif // CREOL_SUPPORT_LIMITS_H
