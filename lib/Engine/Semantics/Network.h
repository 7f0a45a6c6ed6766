// A model after instantiation: processes, compiled code and compiled queries.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_NETWORK_H
#define CREOL_LIB_ENGINE_SEMANTICS_NETWORK_H

#include "Program.h"
#include "creol/Engine/Verify.h"
#include "creol/Zone/Zone.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

namespace creol {
class Budget;
} // namespace creol

namespace creol::engine {

/// The integers from Low to High.
struct Interval {
  int64_t Low = 0, High = 0;

  int64_t size() const { return High - Low + 1; }
  bool contains(int64_t V) const { return Low <= V && V <= High; }
  bool contains(Interval I) const { return Low <= I.Low && I.High <= High; }
  bool overlaps(Interval I) const { return Low <= I.High && I.Low <= High; }
  Interval hull(Interval I) const {
    return {std::min(Low, I.Low), std::max(High, I.High)};
  }
};

/// The constraints `X - Y <= Limit`, or `<`, that one comparison can yield.
struct ClockTest {
  Interval X, Y, Limit;
  bool Strict = false;
  SourceLoc Loc;
};

/// The largest constants that a clock is compared with; see zone::ClockLimits.
struct ClockLimit {
  zone::Clock Clock = 0;
  int32_t Lower = zone::NoLimit, Upper = zone::NoLimit;
};

struct Select {
  Slot Target = 0;
  Interval Values;
  /// If not 0, a receiver reads the value off the channel's number: it is the
  /// index with this stride and range in the array that starts at First.
  int32_t Stride = 0, First = 0;
  Interval Indices;
};

struct Edge;

/// A receiving edge that senders look up by its channel, so that its location
/// need not be asked. It does not leave a committed location.
struct Listener {
  int32_t Channel;
  /// It is ready if the slot At holds Source.
  Slot At;
  int32_t Source;
  const Edge *Taken;
};

/// What an edge's process and the rest of the network mean for it.
struct EdgeLink {
  /// For a sender on a fixed channel, the listeners on that.
  llvm::ArrayRef<Listener> Listeners;
  /// Whether it is such a sender, with no guard and no broadcast.
  bool OnlyNeedsReceiver = false;
  bool IsListener = false;
  /// Whether both its ends have the same urgency, bounds and clock limits, and
  /// neither has Location::timingReadsState.
  bool KeepsTiming = false;
  /// Process::At.
  Slot At = 0;
  /// If it wakes a sleeper or puts one to sleep, the slot and bit that say so.
  Slot Awake = 0;
  int32_t AwakeBit = 0;
};

struct Edge {
  EdgeLink Link;
  unsigned Process = 0;
  /// A position in the template's Edges.
  unsigned Index = 0;
  unsigned Source = 0, Target = 0;
  /// The Location::Number of Target.
  unsigned TargetNumber = 0;
  /// Also leaves the number of the channel in the slot Channel.
  EntryPoint Guard;
  EntryPoint Update;
  Slot Channel = 0;
  Interval Channels;
  cta::Direction Sync = cta::Direction::None;
  bool Urgent = false, Broadcast = false;
  std::vector<Select> Selects;
  std::vector<ClockTest> Tests;
  /// The clocks that Update is certain to set.
  std::vector<zone::Clock> Resets;
};

struct Location {
  cta::Urgency Kind = cta::Urgency::Normal;
  /// An invariant that reads no variable is not run: it is just Fixed.
  EntryPoint Invariant;
  std::vector<zone::Constraint> Fixed;
  /// Its position among the locations of all processes.
  unsigned Number = 0;
  /// The edges that leave it: those that need no sender, and the others.
  std::vector<Edge> Initiating, Receiving;
  bool SendsUrgently = false;
  /// Covers the channels of Receiving.
  Interval Heard = {-1, -1};
  std::vector<ClockTest> Tests;
  /// For the clocks that the process may test before it sets them.
  std::vector<ClockLimit> Limits;

  /// Whether variables or other processes decide how long it lets time pass.
  bool timingReadsState() const { return Invariant || SendsUrgently; }
};

struct Process {
  /// Holds a position in Locations.
  Slot At = 0;
  unsigned Initial = 0;
  std::vector<Location> Locations;
  /// Its position in Network::Sleepers, if it is one.
  std::optional<unsigned> Sleeper;
  /// A larger number goes first.
  unsigned Priority = 0;
};

/// A state predicate with its negations pushed down to the leaves.
struct Formula {
  enum { Test, All, Any, Deadlock, NoDeadlock } Kind = Test;
  /// For a Test, code like that of a guard.
  EntryPoint Code;
  std::vector<Formula> Parts;
};

/// One expression of a `sup` or an `inf`.
struct Measure {
  /// Leaves the integer, or the number of the clock, in Result.
  EntryPoint Code;
  Slot Result = 0;
  /// The clocks that it may stand for; nothing for an integer.
  std::optional<Interval> Clocks;
};

/// The states that a goal looks for, and what it measures in them.
struct CompiledQuery {
  cta::QueryKind Kind = cta::QueryKind::Possibly;
  /// If not empty, why it cannot be answered.
  std::string Unsupported;
  /// If not empty, the error that keeps it from being compiled.
  std::string Invalid;
  Formula Sought;
  /// For liveness: the goal looks for a maximal run on which this always holds.
  /// For `-->` the run starts in a state of Sought, else in the initial one.
  std::optional<Formula> Kept;
  std::vector<Measure> Measures;
  std::vector<ClockTest> Tests;
  /// The Number of a location that Sought requires, of a process awake there.
  std::optional<unsigned> Anchor;
};

/// Two clocks, X before Y, whose difference is tested. No stored zone straddles
/// a cut.
struct Difference {
  zone::Clock X = 0, Y = 0;
  /// Bounds on `X - Y`, in rising order. A search may find that it needs more.
  std::vector<zone::Bound> Cuts;
  /// Holds the position of the first cut that the zone satisfies.
  Slot Side = 0;
};

/// C or its negation, whichever has its clocks in the order of a Difference.
inline zone::Constraint ordered(zone::Constraint C) {
  return C.X < C.Y ? C : C.negated();
}

struct Network {
  Program Code;
  std::vector<Process> Processes;
  unsigned LocationCount = 0;
  std::vector<CompiledQuery> Queries;
  /// Sorted by their clocks.
  std::vector<Difference> Differences;
  /// For each clock, with clock 0, the largest value that it is set to.
  std::vector<int32_t> LargestReset = {0};

  /// A sleeper only waits for fixed channels in its initial location. While it
  /// is there it is asleep, and costs a state no time. The rest are restless.
  std::vector<const Process *> Sleepers;
  /// A bit for each sleeper that is awake, AwakeBits to a slot.
  static constexpr unsigned AwakeBits = 30;
  std::vector<Slot> Awake;
  /// The edges that wake a sleeper, and those on channels with few receivers.
  /// Sorted by channel.
  std::vector<Listener> Listeners;

  /// A larger level goes first. The last entry that has a channel counts; other
  /// channels, and edges with none, have DefaultLevel.
  struct ChannelLevel {
    Interval Channels;
    unsigned Level;
  };
  std::vector<ChannelLevel> ChannelLevels;
  unsigned DefaultLevel = 0;
  bool HasPriorities = false;

  /// The place of the first clock that a zone has no room for. Such a network
  /// can only be simulated, and has no Location::Limits and no Differences.
  std::optional<SourceLoc> ExcessClock;

  struct Warning {
    SourceLoc Loc;
    std::string Message;
  };
  std::vector<Warning> Warnings;

  Layout Names;
  /// The slot of each of Layout::Cells, in rising order.
  std::vector<Slot> CellSlots;

  unsigned clocks() const { return LargestReset.size() - 1; }
};

/// Fills in Network::Listeners and each Edge::Link. Needs the clock limits and
/// the sleepers.
void linkEdges(Network &Net);

/// The part of Network::Listeners that is on this channel.
llvm::ArrayRef<Listener> listenersOn(const Network &Net, int32_t Channel);

/// Why a model has no network.
struct Refusal {
  enum { Error, Unsupported, Stopped } Kind = Error;
  SourceLoc Loc;
  std::string Message;
};

/// Instantiates and compiles a model, with a query for each goal.
std::optional<Refusal> compile(const cta::Model &M,
                               const std::vector<Goal> &Goals, Budget &Limits,
                               Network &Result);

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_NETWORK_H
