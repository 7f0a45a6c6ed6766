#include "Stages.h"

#include "Strategies/Strategies.h"

#include "creol/Lower/Limits.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using lower::Question;
using Kind = Question::Kind;
using Searched = Case::Searched;

template <typename Predicate>
static bool anyClaim(const Case &C, Predicate Holds) {
  return llvm::any_of(C.questions(), [&](const Question &Q) {
    return isClaim(Q) && Holds(Q, C.answer(Q));
  });
}

/// A claim that more work could still prove.
static bool isUnsettled(const Question &, const Answer &A) {
  return A.isOpen() && !A.Doubt;
}

static bool claimsOpen(const Case &C) {
  return anyClaim(C, isUnsettled) || C.owesBound() || C.owesRun();
}

static bool hasMiss(const Case &C) {
  return anyClaim(C, [](const Question &Q, const Answer &A) {
    return Q.Asks == Kind::Deadlines && (A.refutation() || A.Doubt);
  });
}

static bool deadlinesOpen(const Case &C) {
  return anyClaim(C, [](const Question &Q, const Answer &A) {
    return Q.Asks == Kind::Deadlines && A.isOpen();
  });
}

/// Whether a search could cover every run: no deadline is known to pass, and
/// the queue may have a longest length.
static bool isFinite(const Case &C) {
  return !hasMiss(C) && !C.legend().CallsWithoutGap;
}

static bool isSchedulable(const Case &C, unsigned Object) {
  return C.answer(C.deadlines(Object)).proof().has_value();
}

static bool figuresInexact(const Case &C) {
  return C.Asked.Effort != Effort::Quick &&
         (C.hasInexactMeasure() ||
          llvm::any_of(C.questions(), [&](const Question &Q) {
            return isFigure(Q) && isSchedulable(C, Q.Object) &&
                   !C.figure(Q).isExact();
          }));
}

static bool linesOpen(const Case &C) {
  return C.Asked.Effort != Effort::Quick && !C.Asked.Lower.System &&
         isSchedulable(C, 0) && !C.lines(0).Open.empty();
}

static bool isAlone(const Case &C) { return !C.Asked.Lower.System; }

static bool isSystem(const Case &C) { return C.Asked.Lower.System; }

static bool partsMayBeBounded(const Case &C) {
  return isSystem(C) && C.mayUseBounds();
}

static bool hasTasks(const Case &C) {
  return C.Tasks && C.Tasks->Model.HasIndependentSources;
}

static bool anythingOpen(const Case &C) {
  return !hasMiss(C) && (claimsOpen(C) || figuresInexact(C) || linesOpen(C));
}

/// The network has a clock and a process for each method, and tries each order
/// of their calls.
static bool isSmall(const Case &C) {
  constexpr size_t MostMethods = 32;
  return llvm::all_of(C.legend().Objects, [](const lower::Object &O) {
    return O.Methods.size() <= MostMethods;
  });
}

/// The operations of a class alone, or only those that are not at fixed times.
static unsigned countCallers(const Case &C, bool OnlyFree) {
  unsigned Count = 0;
  for (const ast::Interface &I : C.P.Interfaces)
    for (const ast::Operation &Op : I.Operations)
      if (const std::optional<ast::Arrival> &Calls = Op.Arrives;
          Calls && C.legend().Objects[0].MethodsByName.count(Op.Name))
        Count += !OnlyFree || Calls->Every.Low != Calls->Every.High ||
                 Calls->First.Low != Calls->First.High;
  return Count;
}

/// Each operation whose times are free costs the dispatch search a variable.
/// With more than a few, or with methods that are alike, the network's search
/// does better.
constexpr unsigned FewFreeCallers = 3, ManyFreeCallers = 7;

static bool mayDispatch(const Case &C) {
  return isAlone(C) && C.LastSearch != Searched::ToItsEnd &&
         C.legend().Twins.empty();
}

static bool dispatchesNeeded(const Case &C) {
  return mayDispatch(C) && anythingOpen(C) &&
         (!isSmall(C) || countCallers(C, /*OnlyFree=*/true) < ManyFreeCallers);
}

static bool phasesInTheWay(const Case &C) {
  return mayDispatch(C) && !hasMiss(C) && deadlinesOpen(C) &&
         countCallers(C, /*OnlyFree=*/false) < ManyFreeCallers;
}

static bool partsNeeded(const Case &C) {
  return isSystem(C) && C.LastSearch != Searched::ToItsEnd && !hasMiss(C) &&
         claimsOpen(C);
}

static bool moreDispatchesNeeded(const Case &C) {
  return dispatchesNeeded(C) &&
         (!isSmall(C) ||
          countCallers(C, /*OnlyFree=*/true) <= FewFreeCallers) &&
         (deadlinesOpen(C) ||
          (C.Asked.Effort == Effort::Exact && figuresInexact(C)));
}

/// A short search has not seen the end, or the bounds have found none.
static bool mayBeOverloaded(const Case &C) {
  return C.LastSearch != Searched::ToItsEnd && !hasMiss(C) &&
         deadlinesOpen(C) &&
         (C.LastSearch != Searched::Not ||
          (C.Tasks && C.Tasks->Found.PeakQueue == bounds::Unbounded));
}

static bool searchFellShort(const Case &C) {
  return C.LastSearch != Searched::ToItsEnd && !hasMiss(C) &&
         !mayBeOverloaded(C) &&
         (deadlinesOpen(C) || figuresInexact(C) || C.owesRun());
}

static bool claimsNeedMoreWork(const Case &C) {
  return C.LastSearch <= Searched::OutOfWork && isFinite(C) && claimsOpen(C);
}

/// A short search may spare the stages before the long one. Where none of those
/// can run, the long search would only repeat it.
static bool shortSearchHelps(const Case &C) {
  bool LongIsNext = C.Asked.Only == Strategy::Search && isAlone(C) &&
                    countCallers(C, /*OnlyFree=*/true) >= ManyFreeCallers &&
                    claimsNeedMoreWork(C) &&
                    !llvm::is_contained(C.Asked.Skip, "search");
  return isSmall(C) && anythingOpen(C) && !LongIsNext;
}

static bool claimsNeedMoreRoom(const Case &C) {
  return C.LastSearch == Searched::QueueFull && isFinite(C) && claimsOpen(C);
}

static bool missIsDoubtful(const Case &C) {
  return !anyClaim(C, [](const Question &Q, const Answer &A) {
    return Q.Asks == Kind::Deadlines && A.refutation();
  }) && hasMiss(C);
}

static bool flagsAskMore(const Case &C) {
  const Request &Asked = C.Asked;
  return Asked.Lower.ReachLine || Asked.Lower.Deadlock ||
         !Asked.Parse.Invariants.empty();
}

static bool askedClaimsLeft(const Case &C) {
  return !isFinite(C) && claimsOpen(C) && flagsAskMore(C);
}

static bool otherClaimsLeft(const Case &C) {
  return !isFinite(C) && claimsOpen(C) && !flagsAskMore(C);
}

static bool exactFiguresWanted(const Case &C) {
  return C.Asked.Effort == Effort::Exact && figuresInexact(C);
}

static bool detailsWanted(const Case &C) {
  return (C.Asked.Effort == Effort::Moderate && figuresInexact(C)) ||
         (C.LastSearch != Searched::ToItsEnd && linesOpen(C));
}

llvm::ArrayRef<Stage> analysis::defaultStages() {
  constexpr uint64_t Unlimited = 0, Second = WorkPerSecond;
  constexpr Strategy Bounds = Strategy::Bounds, Runs = Strategy::Runs,
                     Search = Strategy::Search;
  // clang-format off
  static const Stage Stages[] = {
    // name               strategy  does                  is wanted if          work, longest queue
    {"bounds",             Bounds, boundResponses,       isAlone,              {}},
    {"parts",              Bounds, analyseByParts,       partsMayBeBounded,    {}},
    {"critical-instants",  Runs,   runCriticalInstants,  hasTasks,             {10 * Second, limits::Queue}},
    {"short-search",       Search, search,               shortSearchHelps,     {Second / 10, 16}},
    {"full-load",          Runs,   runFullLoad,          mayBeOverloaded,      {2 * Second, 1024}},
    {"dispatch",           Search, searchDispatches,     dispatchesNeeded,     {2 * Second}},
    {"parts",              Search, analyseByParts,       partsNeeded,          {30 * Second}},
    {"full-load",          Runs,   runFullLoad,          searchFellShort,      {2 * Second, 1024}},
    {"forget-phases",      Search, searchWithoutPhases,  phasesInTheWay,       {5 * Second}},
    {"dispatch",           Search, searchDispatches,     moreDispatchesNeeded, {Unlimited}},
    {"search",             Search, search,               claimsNeedMoreWork,   {Unlimited, 16}},
    {"long-queue",         Search, search,               claimsNeedMoreRoom,   {60 * Second, 256, true}},
    {"no-guesses",         Search, searchWithoutGuesses, missIsDoubtful,       {60 * Second, 256, true}},
    {"past-misses",        Search, searchPastMisses,     askedClaimsLeft,      {30 * Second, 8, true}},
    {"past-misses",        Search, searchPastMisses,     otherClaimsLeft,      {2 * Second, 8, true}},
    {"figures",            Search, search,               exactFiguresWanted,   {Unlimited, 256}},
    {"figures",            Search, search,               detailsWanted,        {2 * Second, 256}},
  };
  // clang-format on
  return Stages;
}

std::vector<std::string> analysis::stageNames() {
  std::vector<std::string> Names;
  for (const Stage &S : defaultStages())
    if (!llvm::is_contained(Names, S.Name))
      Names.push_back(S.Name);
  return Names;
}

static bool isAllowed(const Stage &S, const Request &Asked) {
  return !llvm::is_contained(Asked.Skip, S.Name) &&
         (!Asked.Only ||
          (S.Uses == Strategy::Search) == (*Asked.Only == Strategy::Search));
}

static std::string describe(const Case &C, const Stage &S, uint64_t Work) {
  unsigned Proved = 0, Refuted = 0, Open = 0, Exact = 0, Figures = 0;
  for (const Question &Q : C.questions())
    if (isClaim(Q)) {
      const Answer &A = C.answer(Q);
      ++(A.isOpen() ? Open : A.proof() ? Proved : Refuted);
    } else if (isFigure(Q)) {
      ++Figures;
      Exact += C.figure(Q).isExact();
    }
  const LowerOptions &Of = C.Asked.Lower;
  return llvm::formatv("{0} under {1}: {2}: work {3}; {4} proved, {5} refuted, "
                       "{6} open; {7} of {8} figures exact",
                       Of.System ? "the system" : Of.Class, Of.Scheduler,
                       S.Name, Work, Proved, Refuted, Open, Exact, Figures);
}

void analysis::runStages(Case &C, llvm::ArrayRef<Stage> Stages) {
  for (const Stage &S : Stages) {
    if (!isAllowed(S, C.Asked) || !S.IsWanted(C))
      continue;
    if (C.Diags.hasErrors() || C.mustStop())
      return;
    Budget May = S.May;
    if (May.YieldsToMemoryLimit && C.Asked.Search.MemoryMiB)
      May.Work = 0;
    uint64_t Work = S.Run(C, May);
    C.shareRuns();
    if (C.Asked.OnStage)
      C.Asked.OnStage(describe(C, S, Work));
  }
}
