// One thread's part in a search: it expands states, looks at each for the
// objectives, and sorts the successors by shard.

#ifndef CREOL_LIB_ENGINE_SEARCH_WORKER_H
#define CREOL_LIB_ENGINE_SEARCH_WORKER_H

#include "Findings.h"

namespace creol::engine {

/// A fixed number, so that the order of a search is the same for any threads.
constexpr unsigned ShardCount = 32;

/// The objectives, by where they need to look.
struct Agenda {
  Agenda(const Network &Net, std::vector<Objective> &All);

  std::vector<Objective> &All;
  std::vector<unsigned> Everywhere;
  /// By Location::Number; empty if no objective has an anchor.
  std::vector<llvm::SmallVector<unsigned, 0>> Anchored;
};

class Worker final : StateVisitor {
public:
  Worker(const ZoneModel &Zones, const Agenda &Sought, Budget &Limits);

  /// Expands a state that is at Position in its batch; null is the start.
  bool process(const Node *State, uint32_t Position);

  ZoneGraph Graph;
  /// Candidates, in the order in which they were found.
  struct Outbox {
    Block Memory;
    size_t Used = 0;
  };
  std::array<Outbox, ShardCount> Outboxes;
  /// A bit for each outbox that is not empty.
  uint32_t Filled = 0;
  std::vector<Sighting> Sightings;
  uint64_t Expanded = 0;
  Heap Storage;
  std::vector<Candidate *> Inbox;

private:
  bool visit(const zone::Zone *Z) override;
  bool emit(const zone::Zone *Z) override;
  bool emitWithSameKey(Stepper &, const zone::Zone *) override;
  template <typename F> bool post(F SetKey);
  bool examine(unsigned Index, const zone::Zone *Z);
  bool giveUp(unsigned Index);
  void report(unsigned Index, unsigned Record, Score Value);
  Spot here() const { return {Parent, Graph.ordinal()}; }

  Stepper &Steps;
  const zone::Space &Space;
  const Agenda &Sought;
  /// For each record, the best score that this worker has reported.
  std::vector<llvm::SmallVector<Score, 1>> Reported;
  const Node *Parent = nullptr;
  uint32_t Position = 0;
  std::vector<uint64_t> Words;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_WORKER_H
