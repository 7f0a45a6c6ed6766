// An object at an instant when its processor is free, with the times of the
// calls and replies that are still to come. A call from outside is not in the
// state before it matters, and so neither is the order in which calls have
// come.

#ifndef CREOL_LIB_ANALYSIS_DISPATCH_STATE_H
#define CREOL_LIB_ANALYSIS_DISPATCH_STATE_H

#include "Core/Step.h"
#include "Instants.h"

namespace creol::analysis::dispatch {

using core::Status;

/// What is searched.
struct Subject : core::Part {
  explicit Subject(core::Part Assumed);

  core::Order Among;
  /// A source that has a pattern.
  struct Caller {
    /// A position in Sources.
    unsigned From;
    core::Arrivals When;
    core::CallId Made;
    core::Call Timing;
  };
  std::vector<Caller> Callers;
};

/// The first call of a Caller that is no job yet.
struct Head {
  Instant Tick;
  /// With jitter, when it comes. Until that matters, it has no variable.
  std::optional<unsigned> Arrival;
  /// The caller makes no more calls.
  bool IsOver = false;
};

/// Where a job stands among the others.
struct Standing {
  /// Until it starts, unless its sender put it into the queue.
  std::optional<Instant> Arrival;
  /// Orders the queue. Within an epoch, and among those that are Coming,
  /// Arrival does.
  unsigned Epoch = 0;
  /// A position in Part::Clients.
  std::optional<unsigned> Client;
};
using ZoneJob = core::Job<Instant, Standing>;

/// A call to another object whose reply has not been seen.
struct Flight {
  Instant Reply;
  /// The callee, if the calls to it are counted.
  core::ObjectId CountedFor;
  bool HasLanded = false;
};

struct State {
  bool HasBooted = false;
  Instant Now;
  core::Fields Own;
  std::vector<Head> Heads;
  /// A pending label holds a position in one of these.
  std::vector<ZoneJob> Jobs;
  std::vector<Flight> Flights;
  /// That of the calls that are next found to have arrived.
  unsigned Epoch = 0;
  Instants Zone;
};

/// A state as it is stored: the same for states that differ only by a shift in
/// time, or in orders that no policy looks at.
struct Packed {
  std::vector<int32_t> Key;
  /// The variables of its zone, as instants of the state.
  llvm::SmallVector<Instant, 8> Variables;
  /// The positions that its jobs have in the state.
  llvm::SmallVector<unsigned, 8> Jobs;
};

void pack(const Subject &Of, const State &S, Packed &Into);
State unpack(const Subject &Of, llvm::ArrayRef<int32_t> Key, Instants Zone);

} // namespace creol::analysis::dispatch

#endif // CREOL_LIB_ANALYSIS_DISPATCH_STATE_H
