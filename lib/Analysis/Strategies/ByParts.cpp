// Analyses each object of a system alone, under what the others guarantee. It
// finds no miss: the parts have runs that the system lacks.

#include "Bounds/Finder/Parts.h"
#include "Proofs.h"
#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::prover;
using dispatch::Search;

/// In all, and for one object before its phases are forgotten.
constexpr uint64_t MostWork = 30 * WorkPerSecond, WorkWithPhases = MostWork / 3;

namespace {

class ByParts final : public Solver {
public:
  enum class Means { Bounds, Search, SearchAndCount };
  ByParts(Case &C, Means Uses) : Solver(C), Uses(Uses) {}

  std::optional<Offer> offer(const Needs &Open) const override;
  void run(Budget &Share) override;

private:
  bool mayUseBounds() const {
    return C.Asked.Only != Strategy::Search &&
           !llvm::is_contained(C.Asked.Skip, "bounds");
  }
  bool begin();
  bool needsSearch(const Part &Of) const;
  bool bound(Budget &Share);
  void search(Budget &Share);
  void giveUp(const std::string &Why, ObjectId Stuck = {});

  Means Uses;
  bool IsDone = false;
  std::optional<Composer> Links;
  /// The object whose turn it is; its search, and the work before that began.
  std::optional<TaskSet> Current;
  std::optional<Search> Searching;
  bool HasPhases = true;
  uint64_t WorkBefore = 0;
  /// The last guarantee of each object that was searched.
  std::map<ObjectId, std::pair<Part, Guarantee>> Searched;
};

} // namespace

std::optional<Offer> ByParts::offer(const Needs &Open) const {
  if (IsDone || !C.Sys.IsTogether || !C.Agenda.Gaps.empty())
    return std::nullopt;
  if (Uses == Means::Bounds)
    return mayUseBounds()
               ? std::optional(
                     Offer{"parts", Strategy::Bounds, AnyWork, 0, {}, true})
               : std::nullopt;
  if (C.IsSearched || !Open.Claims || Open.HasMiss || Open.IsOverloaded)
    return std::nullopt;
  return Offer{"parts", Strategy::Search, MostWork, 0, /*States=*/0};
}

/// Says why, for the deadlines that stay open.
void ByParts::giveUp(const std::string &Why, ObjectId Stuck) {
  IsDone = true;
  for (ObjectId Id : C.Objects.ids())
    C.answer(C.Objects[Id].Deadlines).BeyondBounds = {
        C.leftToSearch(CauseKind::Bounds, 0,
                       Stuck && Stuck != Id
                           ? "the objects are only proved together, and, " + Why
                           : Why)};
}

bool ByParts::begin() {
  if (waitsInACircle(C.Sys) ||
      llvm::any_of(C.Sys.Objects, [](const Object &O) { return !O.Ranks; })) {
    giveUp("objects that may wait for each other in a circle, or have a drawn "
           "scheduler, cannot be taken one by one");
    return false;
  }
  Links.emplace(C.Sys, Uses == Means::SearchAndCount);
  IsDone = Uses == Means::SearchAndCount && Links->claims().InFlight.empty();
  return !IsDone;
}

/// Only a search counts the calls in flight, or knows of data.
bool ByParts::needsSearch(const Part &Of) const {
  auto Asserts = [](const Routine &R) {
    return llvm::any_of(R.Statements, [](const Statement &S) {
      return S.Is == Statement::Kind::Assert;
    });
  };
  return Uses != Means::Bounds &&
         (!mayUseBounds() || llvm::is_contained(Of.IsCounted, true) ||
          !Of.code().Invariants.empty() ||
          llvm::any_of(Of.code().Routines, Asserts));
}

/// Returns whether bounds show that the current object meets its deadlines.
bool ByParts::bound(Budget &Share) {
  if (Current->obstacle() || needsSearch(Current->Of))
    return false;
  FoundResponses Found = findResponses(*Current);
  Share.spend(Found.Work);
  Guarantee Kept = Guarantee::of(*Current, responsesOf(Found.Claims));
  if (!Kept.meetsDeadlines(Current->Of))
    return false;
  Links->accept(*Current, Kept, std::move(Found.Claims));
  return true;
}

/// Ends with no search if the current object has its guarantee, or cannot have
/// one.
void ByParts::search(Budget &Share) {
  switch (resume(C, *Searching, Share)) {
  case Search::Ending::Exhausted: {
    Guarantee Kept = guaranteeOf(*Current, *Searching);
    Links->accept(*Current, Kept, std::nullopt);
    Searched.insert_or_assign(Current->Of.Id, std::pair(Current->Of, Kept));
    Current.reset();
    [[fallthrough]];
  }
  case Search::Ending::Miss:
  case Search::Ending::Unsupported:
    return Searching.reset();
  case Search::Ending::Stopped:
    // The phases may be what meets the deadlines, or what makes the search
    // long.
    if (Part Free = Current->Of; Share.work() - WorkBefore >= WorkWithPhases &&
                                 std::exchange(HasPhases, false) &&
                                 Free.forgetPhases())
      Searching.emplace(std::move(Free));
  }
}

void ByParts::run(Budget &Share) {
  constexpr uint64_t WorkForAPart = 10'000;
  if (!Links && !begin())
    return;
  for (;;) {
    if (Searching)
      search(Share);
    if (Searching)
      return;
    if (Current)
      return giveUp("taken by itself, " + Current->Of.object().Name +
                        " is not proved to meet its deadlines for all that the "
                        "others may do",
                    Current->Of.Id);
    if (!Share.charge(WorkForAPart))
      return;
    std::optional<Part> Next = Links->next();
    if (!Next)
      break;
    Current.emplace(std::move(*Next));
    if (bound(Share)) {
      Current.reset();
    } else if (Uses != Means::Bounds && isSearchable(*Current)) {
      Searching.emplace(Current->Of);
      HasPhases = true;
      WorkBefore = Share.work();
    }
  }

  auto Found = [&](const Part &Of) -> std::optional<Guarantee> {
    auto Last = Searched.find(Of.Id);
    if (Last == Searched.end() || !(Last->second.first == Of))
      return std::nullopt;
    return Last->second.second;
  };
  giveUp(
      !Links->hasDiverged() && recordProof(C, Links->claims(), Found)
          ? "taken one by one, the objects are not shown to fit their queues"
          : "taken one by one, the objects keep raising each other's bounds");
}

void analysis::addParts(Case &C, Solvers &Into) {
  using Means = ByParts::Means;
  for (Means Uses : {Means::Bounds, Means::Search, Means::SearchAndCount})
    Into.push_back(std::make_unique<ByParts>(C, Uses));
}
