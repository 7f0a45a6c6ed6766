// Limits on the networks that the engine takes. docs/limits.md lists them.

#ifndef CREOL_ENGINE_LIMITS_H
#define CREOL_ENGINE_LIMITS_H

#include "creol/Support/Limits.h"

namespace creol::limits {

/// Integers, booleans and clocks in one variable, and in a network's state.
constexpr int64_t StateCells = 1 << 20;

/// Channels are only numbered, so there can be many.
constexpr int64_t Channels = 1 << 29;

constexpr int64_t NetworkClocks = 1023;

/// A clock can be set just past every constant that it may be compared with.
constexpr int64_t ClockSetting = TimeConstant + 1;

constexpr int64_t NetworkProcesses = 1 << 16;

/// Locations and edges of all processes together.
constexpr int64_t NetworkParts = 1 << 21;

/// Combinations of one edge's `select` values, without those that a receiver
/// takes from the sender's channel.
constexpr int64_t SelectChoices = 1 << 20;

/// Instructions of the compiled network, and its variables and temporaries.
constexpr int64_t CompiledSize = 1 << 22;

/// Expressions and statements compiled, each repeat counted.
constexpr int64_t CompileSteps = 1 << 26;

/// Depth of expressions and statements, through all the calls between them.
constexpr unsigned CallNesting = 2500;

/// Instructions in one evaluation of a guard, an update or a predicate.
constexpr int64_t EvaluationSteps = 100'000'000;

/// Pairs of clocks whose difference may be tested.
constexpr int64_t ClockPairs = 1 << 12;

} // namespace creol::limits

#endif // CREOL_ENGINE_LIMITS_H
