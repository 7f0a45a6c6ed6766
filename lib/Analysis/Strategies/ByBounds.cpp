#include "Proofs.h"
#include "Strategies.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::prover;
using llvm::formatv;

namespace {

class ByBounds final : public Solver {
public:
  using Solver::Solver;

  std::optional<Offer> offer(const Needs &) const override {
    if (C.Sys.IsTogether || IsDone)
      return std::nullopt;
    return Offer{"bounds", Strategy::Bounds, AnyWork, 0, {}, /*IsCheap=*/true};
  }
  void run(Budget &Share) override;

private:
  Cause cause(unsigned Line, const llvm::Twine &Text) const {
    return C.leftToSearch(CauseKind::Bounds, Line, Text);
  }
  Cause cause(const llvm::Twine &What, const Obstacle &Why) const {
    return cause(Why.Loc.Line, What + ": at line " + llvm::Twine(Why.Loc.Line) +
                                   ", " + Why.Text);
  }
  std::vector<Cause> findObstacles() const;

  static constexpr ObjectId Alone = {0};
  bool IsDone = false;
};

} // namespace

/// Why the bounds are no proof; empty if they are one.
std::vector<Cause> ByBounds::findObstacles() const {
  const auto &[Set, Found] = *C.Tasks;
  if (Set.obstacle())
    return {cause("there are no bounds", *Set.obstacle())};
  Table<CallId, TaskId> Worst;
  Guarantee Kept = Guarantee::of(Set, responsesOf(Found.Claims), &Worst);
  std::vector<CallId> Late;
  for (CallId Made : Kept.Ends.ids())
    if (Kept.Ends[Made] &&
        !C.Sys.meets(Set.Of[Made].Deadline, Kept.Ends[Made]->High))
      Late.push_back(Made);
  llvm::stable_sort(Late, [&Of = Set.Of](CallId X, CallId Y) {
    return Of[X].Runs < Of[Y].Runs;
  });

  constexpr size_t MostCauses = 5;
  std::vector<Cause> Causes;
  std::set<unsigned> Blamed;
  for (CallId Made : Late) {
    const Routine &R = Set.Of.routine(Made);
    const std::optional<Obstacle> &Why = Found.Why[Worst[Made]];
    if (Kept.Ends[Made]->isBounded() || !Why)
      Causes.push_back(cause(
          R.Source->Loc.Line,
          formatv("the bound of '{0}', {1}, does not meet its deadline of {2}",
                  R.name(), Kept.Ends[Made]->High, Set.Of[Made].Deadline)));
    else if (Blamed.insert(Why->Loc.Line).second)
      Causes.push_back(
          cause("'" + R.name() + "' has no bound" +
                    (Why->In && Why->In != Set.Of[Made].Runs
                         ? ", as '" + C.Sys[{Alone, Why->In}].name() +
                               "' can hold it up"
                         : ""),
                *Why));
    if (Causes.size() == MostCauses)
      break;
  }
  if (Causes.empty() && !fitsQueue(C, Alone, Kept))
    Causes.push_back(
        cause(0, formatv("the bounds do not show that {0} slots are enough",
                         C.Asked.Lower.Queue)));
  return Causes;
}

void ByBounds::run(Budget &Share) {
  Answer &Deadlines = C.answer(C.Objects[Alone].Deadlines);
  if (C.Sys[Alone].Ranks) {
    TaskSet Set(Part(C.Sys, Alone));
    FoundResponses Found = findResponses(Set);
    Share.spend(Found.Work);
    C.Tasks = {std::move(Set), std::move(Found)};
  }
  if (!C.Tasks) {
    Deadlines.BeyondBounds = {
        cause(0, "there are no bounds for a drawn scheduler")};
  } else if (C.Agenda.Gaps.empty()) {
    Deadlines.BeyondBounds = findObstacles();
    if (!C.Tasks->Set.obstacle())
      recordProof(C, {{C.Tasks->Found.Claims}});
  }
  IsDone = true;
}

void analysis::addBounds(Case &C, Solvers &Into) {
  Into.push_back(std::make_unique<ByBounds>(C));
}
