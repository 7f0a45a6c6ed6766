// The dispatch search: explores one object from each instant at which its
// processor is free to the next. It has the same runs as the network, but does
// not tell apart the orders in which calls arrive, keeps no clock for a call
// with a fixed time, and merges zones whose union is convex. docs/reductions.md
// says more.

#ifndef CREOL_LIB_ANALYSIS_DISPATCH_SEARCH_H
#define CREOL_LIB_ANALYSIS_DISPATCH_SEARCH_H

#include "Support/Budget.h"
#include "Transition.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Allocator.h"

#include <deque>
#include <queue>

namespace creol::analysis::dispatch {

class Search {
public:
  /// A transition, by the state that it leaves and its position among the ways.
  struct Edge {
    unsigned From = 0;
    uint64_t Ordinal = 0;
  };
  /// The end of a job, after a time that is as long, or as short, as any.
  struct Extreme {
    /// On the response; for the shortest, on its negative.
    zone::Bound Limit = INT64_MIN;
    Edge Where;
    unsigned Job = 0;
  };
  struct Responses {
    Extreme Longest, Shortest;
  };
  enum class Ending { Exhausted, Miss, Unsupported, Stopped };

  /// The part has all its calls, each with a gap, and nothing in it can stop
  /// time.
  explicit Search(core::Part Assumed);

  /// After Ending::Stopped, which the budget causes, it can be called again.
  /// Report is called now and then.
  Ending run(Budget &Share, llvm::function_ref<void()> Report);

  /// After Ending::Miss, a run up to it. It must be of a class alone.
  Script scriptOfMiss() const;
  /// The same for a run that ends with the job.
  Script scriptOf(const Extreme &End, bool IsLongest) const;

  /// Of the runs seen, which are all runs after Ending::Exhausted.
  std::map<core::CallId, Responses> Ends;
  Findings Seen;
  uint64_t stored() const { return Nodes.size(); }
  uint64_t waiting() const { return Waiting.size(); }
  uint64_t bytes() const {
    return Keys.getBytesAllocated() + ZoneBytes + Newest.getMemorySize();
  }

private:
  friend class PathFinder;
  static constexpr unsigned None = ~0u;

  /// It never changes its zone, so a run to it can be found later.
  struct Node {
    llvm::ArrayRef<int32_t> Key;
    Instants Zone;
    Edge Reached;
    /// The other nodes whose zones it is the union with.
    llvm::SmallVector<unsigned, 0> Merged = {};
    /// The next with this key that none covers.
    unsigned Next = None;
    bool IsCovered = false;
    uint64_t FixedCalls = 0;
  };

  /// What would show that a deadline passes in a transition, if one can.
  std::optional<Order> findMiss(const State &After, const Transition &T) const;
  void noteEnds(const State &After, const Transition &T, Edge Taken);
  void store(const State &After, Edge Taken, uint64_t FixedCalls);
  std::optional<Ending> expand(Budget &Share);

  Subject Of;
  llvm::BumpPtrAllocator Keys;
  std::deque<Node> Nodes;
  llvm::DenseMap<llvm::ArrayRef<int32_t>, unsigned> Newest;
  /// Those that have got less far come first, so that zones merge before they
  /// are expanded.
  using Turn = std::pair<uint64_t, unsigned>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> Waiting;
  uint64_t ZoneBytes = 0;
  Packed Scratch;
  /// The transition to try next; after a miss, the one that has it.
  Edge Current = {None, 0};
  Choices Way;
  /// Since it was last charged.
  uint64_t Work = 0;
};

} // namespace creol::analysis::dispatch

#endif // CREOL_LIB_ANALYSIS_DISPATCH_SEARCH_H
