// The dispatch search of a class alone.

#include "Proofs.h"
#include "Scripts.h"
#include "Size.h"
#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::prover;
using dispatch::Search;

namespace {

class ByDispatch final : public Solver {
public:
  /// Without phases, calls come at any times that keep their gaps. That gives
  /// only proofs and upper bounds.
  ByDispatch(Case &C, bool HasPhases) : Solver(C), HasPhases(HasPhases) {}

  std::optional<Offer> offer(const Needs &Open) const override;
  void run(Budget &Share) override;

private:
  bool begin();
  void reach(QuestionId Id, const Search::Extreme &End, bool IsLongest);
  void recordRuns();

  static constexpr ObjectId Alone = {0};
  bool HasPhases, IsDone = false;
  std::optional<TaskSet> Set;
  /// The figures need it for their runs, as long as there is memory for it.
  std::shared_ptr<Search> Searching;
};

} // namespace

std::optional<Offer> ByDispatch::offer(const Needs &Open) const {
  constexpr uint64_t ForProperties = 2 * WorkPerSecond,
                     WithoutPhases = 5 * WorkPerSecond;
  if (IsDone || !Open.Worth || C.Sys.IsTogether || C.Sys.isOpaque() ||
      !C.Agenda.Gaps.empty() || C.IsSearched)
    return std::nullopt;
  Phases Calls(C.Sys);
  if (HasPhases)
    return Offer{"dispatch", Strategy::Search,
                 // It has no run for a property that fails.
                 Open.Deadlines || Open.Figures
                     ? Open.Worth
                     : std::min(Open.Worth, ForProperties),
                 0,
                 Calls.periods() + freeOrders(Calls.Free.size()) +
                     orders(Calls.mostTies())};
  if (!Open.Deadlines || Open.IsOverloaded)
    return std::nullopt;
  return Offer{"forget-phases", Strategy::Search, WithoutPhases, 0,
               freeOrders(Calls.Free.size() + Calls.Fixed.size())};
}

bool ByDispatch::begin() {
  Part Of(C.Sys, Alone);
  Set = C.Tasks ? C.Tasks->Set : TaskSet(Of);
  if (!isSearchable(*Set) || (!HasPhases && !Of.forgetPhases()))
    return false;
  Searching = std::make_shared<Search>(std::move(Of));
  return true;
}

void ByDispatch::reach(QuestionId Id, const Search::Extreme &End,
                       bool IsLongest) {
  int64_t Value = std::abs(zone::constantOf(End.Limit));
  bool OnlyClose = zone::isStrict(End.Limit);
  Figure::Witness Shows = [&C = C, Kept = std::weak_ptr(Searching), End,
                           IsLongest]() -> std::optional<Run> {
    std::shared_ptr<Search> Done = Kept.lock();
    return Done ? tell(C, Done->scriptOf(End, IsLongest)) : std::nullopt;
  };
  if (C.Asked.ExecuteAllRuns) {
    Run R = Shows().value();
    Ticks Took = R.End - R.Activations[R.Events.back().Who].Called;
    CREOL_CHECK(std::abs(Took - Value * R.Denominator) <
                    (OnlyClose ? R.Denominator : 1),
                "the network gives another response than " +
                    llvm::Twine(Value));
  }
  C.figure(Id).reach(Value, OnlyClose, std::move(Shows));
}

/// What it has seen are runs, whether or not it has seen all.
void ByDispatch::recordRuns() {
  for (const auto &[Made, Ends] : Searching->Ends) {
    MethodRef Runs = {Alone, Set->Of[Made].Runs};
    reach(C.response(Runs, Set->Of[Made].Deadline), Ends.Longest, true);
    if (QuestionId Best = C.responses(Runs).Best)
      reach(Best, Ends.Shortest, false);
  }
  C.figure(C.Objects[Alone].Peak).reach(Searching->Seen.PeakQueue);
  C.Objects[Alone].Begun |= Searching->Seen.Begun;
}

void ByDispatch::run(Budget &Share) {
  if (!Searching && (IsDone = !begin()))
    return;
  Search::Ending End = resume(C, *Searching, Share);
  Guarantee Kept = guaranteeOf(*Set, *Searching);
  bool AreRuns = HasPhases && fitsQueue(C, Alone, Kept);
  if (AreRuns)
    recordRuns();
  if (End == Search::Ending::Exhausted)
    recordProof(C, {{std::nullopt}}, [&](const Part &) { return Kept; });
  if (End == Search::Ending::Miss && AreRuns)
    if (std::unique_ptr<NetworkRun> Net = execute(C, Searching->scriptOfMiss()))
      recordMiss(C, *Net);
  IsDone = End != Search::Ending::Stopped || (HasPhases && !AreRuns);
}

void analysis::addDispatchSearches(Case &C, Solvers &Into) {
  for (bool HasPhases : {true, false})
    Into.push_back(std::make_unique<ByDispatch>(C, HasPhases));
}
