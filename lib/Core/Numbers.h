// Times, counts and ranges.

#ifndef CREOL_LIB_CORE_NUMBERS_H
#define CREOL_LIB_CORE_NUMBERS_H

#include "creol/AST/AST.h"

#include <algorithm>

namespace creol::core {

using ast::Range;

/// A time or a count, which saturates at Unbounded.
using Amount = int64_t;
constexpr Amount Unbounded = Range::Infinity;

inline Amount plus(Amount X, Amount Y) {
  Amount Sum;
  return __builtin_add_overflow(X, Y, &Sum) ? Unbounded : Sum;
}

inline Amount times(Amount X, Amount Y) {
  Amount Product;
  return __builtin_mul_overflow(X, Y, &Product) ? Unbounded : Product;
}

inline Range plus(Range X, Range Y) {
  return {plus(X.Low, Y.Low), plus(X.High, Y.High)};
}

inline Range hull(Range X, Range Y) {
  return {std::min(X.Low, Y.Low), std::max(X.High, Y.High)};
}

inline bool includes(Range Outer, Range Inner) {
  return Outer.Low <= Inner.Low && Inner.High <= Outer.High;
}

inline bool isSingle(Range X) { return X.Low == X.High; }

} // namespace creol::core

#endif // CREOL_LIB_CORE_NUMBERS_H
