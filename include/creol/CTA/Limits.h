// Limits on timed automata as text. docs/limits.md lists them for users.

#ifndef CREOL_CTA_LIMITS_H
#define CREOL_CTA_LIMITS_H

#include "creol/Support/Limits.h"

namespace creol::limits {

/// The magnitude of a coordinate in a drawing.
constexpr int Coordinate = 1'000'000'000;

/// Symbols that the parser holds while their constructs are open. No construct
/// needs 16 for a level, so only parentheses can nest beyond AutomatonNesting.
constexpr unsigned OpenSymbols = 16 * AutomatonNesting;

} // namespace creol::limits

#endif // CREOL_CTA_LIMITS_H
