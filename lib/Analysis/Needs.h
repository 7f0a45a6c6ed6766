// What a case still lacks, and how much work that is worth.

#ifndef CREOL_LIB_ANALYSIS_NEEDS_H
#define CREOL_LIB_ANALYSIS_NEEDS_H

#include "Case.h"

namespace creol::analysis {

/// About how many units of work take a second.
constexpr uint64_t WorkPerSecond = 1'000'000'000, AnyWork = UINT64_MAX;

struct Needs {
  explicit Needs(const Case &C);

  /// The most that a search should do, in all, if it can give whatever is open
  /// as long as no deadline is missed. 0 if there is no such thing.
  uint64_t Worth = 0;
  /// The same where no search can cover every run, since calls may pile up.
  uint64_t WorthPastMisses = 0;

  /// Whether some object has no verdict.
  bool Deadlines = false;
  /// Whether more work could settle some claim, or give a best response or a
  /// latency what it must have: a bound, and an answer to `--within`.
  bool Claims = false;
  /// Whether one of those latencies lacks a run.
  bool Runs = false;
  /// Whether the effort asks to narrow a figure that is still a range.
  bool Figures = false;
  /// Whether a run is known to miss, and whether whatever the abstracted data.
  bool HasMiss = false, HasCertainMiss = false;
  /// Whether the calls bring some object more work than there is time.
  bool IsOverloaded = false;
};

/// For work that cannot end in a proof: so much, unless the user has given a
/// memory limit to take its place.
uint64_t unlessMemoryIsLimited(const Case &C, uint64_t Work);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_NEEDS_H
