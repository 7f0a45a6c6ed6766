// Searches the network, and again with a larger model where it proves too
// small.

#include "Core/Twins.h"
#include "Engine/Verifier.h"
#include "Findings.h"
#include "Size.h"
#include "Strategies.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::analysis;
using Query = lower::Question;

/// Up to the first length a full queue is ordinary, and a search looks further
/// for a miss. Past it, calls may be piling up without end. Past a miss, they
/// do.
constexpr unsigned OrdinaryQueue = 16, LongQueue = 256, QueuePastMisses = 8;
/// For a search that may have no end.
constexpr uint64_t WorkWithoutEnd = 60 * WorkPerSecond;

namespace {

class BySearch final : public Solver {
public:
  enum class Covers {
    /// All runs, up to the first miss.
    AllRuns,
    /// The same of those that do not depend on abstracted data. It proves
    /// nothing.
    CertainRuns,
    /// It goes on after a miss, for the sake of the other claims.
    PastMisses,
  };
  BySearch(Case &C, Covers Runs) : Solver(C), Runs(Runs) {}

  std::optional<Offer> offer(const Needs &Open) const override;
  void run(Budget &Share) override;

private:
  Offer offerOfAllRuns(const Needs &Open) const;
  double states() const;
  bool stopsAtMiss() const { return Runs != Covers::PastMisses; }
  bool isWanted(const Query &Q) const;
  std::vector<engine::Goal> goals() const;
  bool begin(Budget &Share);
  const engine::Trace *violation(Query::Kind Asks) const;
  bool grow();

  Covers Runs;
  bool IsDone = false;
  uint64_t Work = 0;
  std::optional<LowerOptions> Size;
  mutable std::optional<double> States;
  /// The search that is under way, and what it has found so far.
  Exploration Done;
  std::vector<engine::Goal> Goals;
  std::optional<engine::Verifier> Searching;
};

} // namespace

/// It tries each order of the calls that can meet, unless they are twins, and
/// of the steps of different objects.
double BySearch::states() const {
  if (!States) {
    Phases Calls(C.Sys);
    size_t Fixed = Calls.Fixed.size();
    if (C.Size.Symmetry)
      Fixed -= findTwins(C.Sys, lower::wishesOf(C.Size)).Pairs.size();
    States = Calls.periods() + orders(Fixed) + 2.0 * Calls.Free.size() +
             interleavings(C.Sys);
  }
  return *States;
}

/// One search goes by several names, after what it is for.
Offer BySearch::offerOfAllRuns(const Needs &Open) const {
  Offer Made = {"figures", Strategy::Search, Open.Worth,
                workOfLowering(C.Sys, C.Size.Queue), states()};
  bool IsLong = !C.Asked.Lower.Queue && C.Size.Queue > OrdinaryQueue;
  if (Work < FirstTurn && !IsLong &&
      !llvm::is_contained(C.Asked.Skip, "short-search")) {
    Made.Name = "short-search";
    Made.MostWork = FirstTurn;
  } else if (Open.Claims) {
    Made.Name = IsLong ? "long-queue" : "search";
    if (IsLong)
      Made.MostWork =
          std::min(Open.Worth, unlessMemoryIsLimited(C, Work + WorkWithoutEnd));
    if (C.Agenda.CallsWithoutGap)
      Made.MostWork = 0;
  }
  return Made;
}

std::optional<Offer> BySearch::offer(const Needs &Open) const {
  if (IsDone)
    return std::nullopt;
  switch (Runs) {
  case Covers::AllRuns:
    return Open.Worth ? std::optional(offerOfAllRuns(Open)) : std::nullopt;
  case Covers::CertainRuns:
    if (!Open.HasMiss || Open.HasCertainMiss)
      return std::nullopt;
    return Offer{"no-guesses", Strategy::Search,
                 unlessMemoryIsLimited(C, WorkWithoutEnd)};
  case Covers::PastMisses:
    return Offer{"past-misses", Strategy::Search, Open.WorthPastMisses};
  }
  llvm_unreachable("not a kind of search");
}

bool BySearch::isWanted(const Query &Q) const {
  if (!Q.Serves)
    return Q.Asks != Query::Kind::Gap;
  if (C[Q.Serves].claim()) {
    const Answer &A = C.answer(Q.Serves);
    return A.isOpen() && (!Q.Doubtful || (Size->ExploreGuesses && !A.Doubt));
  }
  // Past a deadline a response may have no bound, which takes long to find out.
  const Answer &Deadlines = C.deadlines({Q.Object});
  return Size->ExploreGuesses &&
         (Deadlines.proof() || Q.Asks == Query::Kind::Peak ||
          (stopsAtMiss() && Deadlines.isOpen() && !Deadlines.Doubt));
}

std::vector<engine::Goal> BySearch::goals() const {
  bool StopsAtOverflow =
      !stopsAtMiss() || (!C.Asked.Lower.Queue && Size->Queue > OrdinaryQueue);
  std::vector<engine::Goal> All;
  for (const Query &Q : Done.queries()) {
    bool Decisive =
        Q.Asks == Query::Kind::Room
            ? StopsAtOverflow
            : Q.Asks == Query::Kind::Deadlines && stopsAtMiss() &&
                  (!Size->ExploreGuesses || !C.answer(Q.Serves).Doubt);
    if (isWanted(Q))
      All.push_back({lower::queryOf(Q.Id), !Q.Serves || C[Q.Serves].claim(),
                     Decisive, isAboutWaits(Q)});
  }
  return All;
}

bool BySearch::begin(Budget &Share) {
  if (!Size) {
    Size = C.Size;
    Size->ExploreGuesses = Runs != Covers::CertainRuns;
  }
  Share.spend(workOfLowering(C.Sys, Size->Queue));
  Diagnostics Log = C.Diags.fork();
  Done = {C.lower(*Size, Log), Size->ExploreGuesses, 0, {}};
  std::optional<engine::CompiledModel> Compiled;
  if (Done.Net)
    Compiled = engine::compile(Done.Net->Model, Goals = goals(), {}, Log);
  checkpoint();
  if (Compiled)
    Searching.emplace(*Compiled, C.Asked.Search, Share);
  // A network that is past a limit is an error only if an answer needs it.
  else if (Needs(C).Claims)
    C.Diags.adopt(Log);
  return Compiled.has_value();
}

const engine::Trace *BySearch::violation(Query::Kind Asks) const {
  for (const Query &Q : Done.queries())
    if (Q.Asks == Asks && Done[Q].Run)
      return &*Done[Q].Run;
  return nullptr;
}

/// Enlarges what a search ran out of. Returns whether anything has grown.
bool BySearch::grow() {
  bool Grown = false;
  auto Grow = [&](unsigned &Value, unsigned To, unsigned Limit) {
    Grown |= Value < Limit;
    Value = std::max(Value, std::min(To, Limit));
  };
  unsigned Longest =
      !stopsAtMiss() ? QueuePastMisses
      : Runs == Covers::AllRuns &&
              (Size->Queue < OrdinaryQueue || C.Agenda.CallsWithoutGap)
          ? OrdinaryQueue
          : LongQueue;
  if (violation(Query::Kind::Room) && !C.Asked.Lower.Queue)
    Grow(Size->Queue, 2 * Size->Queue, Longest);
  if (violation(Query::Kind::Tickets))
    Grow(*Size->SpareTickets, 2 * *Size->SpareTickets + 1,
         std::max({Longest, Size->Queue, 64u}) - 1);
  if (const engine::Trace *Loop = violation(Query::Kind::Laps);
      Loop && !Replay(Done.context(C), *Loop).Repeats)
    Grow(Size->Laps, 16 * Size->Laps, limits::Laps);
  return Grown;
}

void BySearch::run(Budget &Share) {
  if (!Searching && (IsDone = !begin(Share)))
    return;
  uint64_t Before = Work;
  Done.Found = Searching->run();
  Work = Share.work();
  Done.Work += Work - Before;
  std::vector<engine::Answer> Answers(Done.queries().size());
  for (auto [Goal, Answer] : llvm::zip(Goals, Done.Found.Answers))
    Answers[Goal.Query] = std::move(Answer);
  Done.Found.Answers = std::move(Answers);
  recordSearch(C, Done);

  engine::Ending End = Done.Found.End;
  if (End == engine::Ending::OutOfWork || Share.hasEnded())
    return;
  Searching.reset();
  bool HasAllStates =
      (End == engine::Ending::Exhausted || End == engine::Ending::Decided) &&
      !(stopsAtMiss() && violation(Query::Kind::Deadlines));
  IsDone = !HasAllStates || !grow();
  if (Runs != Covers::AllRuns)
    return;
  C.Size = *Size;
  C.IsSearched = IsDone && End != engine::Ending::TooManyClocks &&
                 !(HasAllStates && violation(Query::Kind::Room));
}

void analysis::addSearches(Case &C, Solvers &Into) {
  using Covers = BySearch::Covers;
  for (Covers Runs : {Covers::AllRuns, Covers::CertainRuns, Covers::PastMisses})
    Into.push_back(std::make_unique<BySearch>(C, Runs));
}
