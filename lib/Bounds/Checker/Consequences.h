// What a proof says about calls between objects, and about chains of calls.

#ifndef CREOL_LIB_BOUNDS_CHECKER_CONSEQUENCES_H
#define CREOL_LIB_BOUNDS_CHECKER_CONSEQUENCES_H

#include "Bounds/Checker/Checker.h"

namespace creol::prover {

/// Whether it shows that no contract is broken.
bool keepsContracts(const Proof &Done);

/// The least time between two calls that peers make on a method; Unbounded if
/// there is no second call.
Amount leastGap(const Proof &Done, MethodRef Of);
/// When those peers see its replies; nothing if it gets no such call.
std::optional<Range> repliesOf(const Proof &Done, MethodRef Of);

/// The time from a call of one method to the end of a call of another that
/// descends from it; nothing if none does.
std::optional<Range> boundLatency(const Proof &Done, MethodRef From,
                                  MethodRef To);

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_CHECKER_CONSEQUENCES_H
