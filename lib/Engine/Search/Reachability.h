// One search of the state space. It goes in rounds: the threads expand a batch
// of waiting states, then store the successors shard by shard, in an order that
// no thread decides. So all its results are the same for any number of threads.

#ifndef CREOL_LIB_ENGINE_SEARCH_REACHABILITY_H
#define CREOL_LIB_ENGINE_SEARCH_REACHABILITY_H

#include "ThreadTeam.h"
#include "Worker.h"

#include <deque>

namespace creol::engine {

class Reachability {
public:
  Reachability(const ZoneModel &Zones, std::vector<Objective> &Objectives,
               const Options &Opts, Budget &Limits, ProgressMeter &Meter);

  /// Decided means that no objective is open, that a decisive one has ended,
  /// that cuts are missing, or that Objective::Confirm has stopped. After
  /// OutOfWork, which comes between rounds, another call goes on.
  Ending run();

  Progress progress() const;
  /// Whether a process has entered the location with this Location::Number.
  bool hasEntered(unsigned Number) const;

  std::vector<zone::Constraint> MissingCuts;
  /// For Ending::Fault: what went wrong, and before which state.
  Fault Failure;
  Spot FailedAt;

private:
  void share(llvm::function_ref<void(unsigned)> Job);
  void fillBatch();
  void expandBatch();
  void expandChunks(Worker &W);
  std::optional<Ending> takeSightings();
  void storeSuccessors();
  void storeShard(unsigned Number, Worker &W);
  void enqueue(uint32_t Filled);

  const ZoneModel &Zones;
  Agenda Sought;
  const Options &Opts;
  Budget &Limits;
  ProgressMeter &Meter;

  std::vector<std::unique_ptr<Worker>> Workers;
  std::optional<ThreadTeam> Threads;
  std::array<Shard, ShardCount> Shards;
  /// The first queue goes first.
  std::deque<Node *> Overtaking, Waiting;
  Reservation Memory;
  std::vector<Node *> Batch = {nullptr};
  /// What expanding a state of the last batch took.
  uint64_t WorkPerState = 0;
  /// Those of the expanded batch that are not yet taken; the last goes first.
  std::vector<Sighting> Sightings;
  bool Decided = false;
  /// States taken from the queues, and those expanded and then covered.
  uint64_t Taken = 0, Wasted = 0;
  size_t OpenObjectives, SmallRounds = 0;

  alignas(64) std::atomic<uint32_t> NextPosition{0};
  /// The first position in the batch that has a fault.
  alignas(64) std::atomic<uint32_t> FaultPosition{UINT32_MAX};
  std::mutex FaultLock;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_REACHABILITY_H
