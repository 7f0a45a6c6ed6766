// Goes back through the zones, from a transition that the search has found to a
// path that ends with it.

#include "Path.h"
#include "Search.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;

namespace creol::analysis::dispatch {

class PathFinder {
public:
  explicit PathFinder(const Search &Done) : Done(Done), Seen(Done.Seen) {}

  /// Takes a transition again. Narrow may restrict its zone.
  Leg retake(Search::Edge Taken,
             llvm::function_ref<void(State &, const Transition &)> Narrow = {});
  /// The path from the start whose last leg, which leaves From, is this.
  std::vector<Leg> pathTo(Leg Last, unsigned From);

private:
  const Search &Done;
  Findings Seen;
};

} // namespace creol::analysis::dispatch

Leg PathFinder::retake(
    Search::Edge Taken,
    llvm::function_ref<void(State &, const Transition &)> Narrow) {
  const Search::Node &From = Done.Nodes[Taken.From];
  Choices Way;
  for (uint64_t Ordinal = 0;; ++Ordinal, Way.next()) {
    Leg Again;
    Again.After = unpack(Done.Of, From.Key, From.Zone);
    Transition T(Done.Of, Again.After, Way, Seen, &Again.History);
    T.run();
    if (Ordinal != Taken.Ordinal)
      continue;
    if (Narrow)
      Narrow(Again.After, T);
    pack(Done.Of, Again.After, Again.Next);
    Again.Next.Key = {};
    return Again;
  }
}

static llvm::SmallVector<Instant> firstVariables(unsigned Count) {
  llvm::SmallVector<Instant> All;
  while (All.size() != Count)
    All.push_back({unsigned(All.size())});
  return All;
}

std::vector<Leg> PathFinder::pathTo(Leg Last, unsigned From) {
  std::vector<Leg> Path;
  Path.push_back(std::move(Last));
  while (Done.Nodes[From].Reached.From != Search::None) {
    const Search::Node &Here = Done.Nodes[From];
    llvm::SmallVector<Instant> Own = firstVariables(Here.Zone.size());
    Instants Wanted = Path.back().After.Zone.project(Own);
    Leg Before = retake(Here.Reached);
    if (Before.After.Zone.intersect(Wanted, Before.Next.Variables)) {
      Before.After.Heads = {};
      Path.push_back(std::move(Before));
      From = Here.Reached.From;
      continue;
    }
    auto *Part = llvm::find_if(Here.Merged, [&](unsigned Other) {
      return Instants(Wanted).intersect(Done.Nodes[Other].Zone, Own);
    });
    CREOL_CHECK(Part != Here.Merged.end(), "going back through a merged zone");
    From = *Part;
  }
  std::reverse(Path.begin(), Path.end());
  return Path;
}

Script Search::scriptOfMiss() const {
  PathFinder Back(*this);
  Leg Last = Back.retake(Current, [&](State &After, const Transition &T) {
    After.Zone.constrain(*findMiss(After, T));
  });
  return writeScript(Of, Back.pathTo(std::move(Last), Current.From),
                     std::nullopt);
}

Script Search::scriptOf(const Extreme &End, bool IsLongest) const {
  PathFinder Back(*this);
  Leg Last = Back.retake(End.Where, [&](State &After, const Transition &T) {
    const ZoneJob &J = After.Jobs[End.Job];
    Instant Early = *J.Due - Of[J.Call].Deadline,
            Late = llvm::find_if(T.Ended, [&](auto Each) {
                     return Each.first == End.Job;
                   })->second;
    if (!IsLongest)
      std::swap(Early, Late);
    // At the limit if that is reached, else within one unit of it.
    int64_t Value = zone::constantOf(End.Limit);
    After.Zone.constrain(Early, Late,
                         zone::isStrict(End.Limit) ? zone::lessThan(1 - Value)
                                                   : zone::atMost(-Value));
  });
  return writeScript(Of, Back.pathTo(std::move(Last), End.Where.From), End.Job);
}
