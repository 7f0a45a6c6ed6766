#include "Solver.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;

/// A search that expects more states than another gets this much less work. So
/// a right guess costs little, and a wrong one no answer.
constexpr uint64_t Handicap = 16;
/// Below this logarithm, a search fits a first turn whichever way it goes.
constexpr double FewStates = 10;

struct Turns::Bid {
  Entrant *From;
  Offer Made;
  /// The work that it would have done after this turn.
  uint64_t Target = 0;
};

Turns::Turns(Case &C, std::vector<std::unique_ptr<Solver>> Solvers,
             uint64_t MostWork)
    : C(C), MostWork(MostWork) {
  for (std::unique_ptr<Solver> &Each : Solvers)
    Entrants.emplace_back(std::move(Each), C.Limits);
}

static bool isAllowed(const Offer &Made, const Request &Asked) {
  return !llvm::is_contained(Asked.Skip, Made.Name) &&
         (!Asked.Only ||
          (Made.Uses == Strategy::Search) == (*Asked.Only == Strategy::Search));
}

/// Each turn doubles a solver's work. It goes to the one that will then have
/// done the least, for its handicap.
std::optional<Turns::Bid> Turns::choose() {
  const Needs Open(C);
  std::vector<Bid> Bids;
  double Fewest = std::numeric_limits<double>::infinity();
  for (Entrant &Each : Entrants) {
    std::optional<Offer> Made =
        Each.Does ? Each.Does->offer(Open) : std::nullopt;
    if (!Made || !isAllowed(*Made, C.Asked))
      continue;
    if (Made->IsCheap && Made->MostWork == AnyWork)
      return Bid{&Each, *Made, AnyWork};
    Made->MostWork = std::min(Made->MostWork, MostWork);
    if (Made->IsCheap)
      return Bid{&Each, *Made, Made->MostWork};
    if (Each.Share.work() < Made->MostWork) {
      Bids.push_back({&Each, *Made});
      Fewest = std::min(Fewest, Made->States.value_or(Fewest));
    }
  }
  std::optional<Bid> Best;
  std::pair<uint64_t, uint64_t> Least;
  for (Bid &Each : Bids) {
    uint64_t Weight =
        Each.Made.States > std::max(Fewest, FewStates) ? Handicap : 1;
    Each.Target = std::max(
        {2 * Each.From->Share.work(), FirstTurn / Weight, Each.Made.LeastWork});
    if (std::pair Cost = {Each.Target * Weight, Weight};
        !Best || Cost < Least) {
      Least = Cost;
      Best = Each;
      Best->Target = std::min(Each.Target, Each.Made.MostWork);
    }
  }
  return Best;
}

void Turns::log(const Bid &Taken) const {
  unsigned Proved = 0, Refuted = 0, Open = 0, Exact = 0, Figures = 0;
  for (QuestionId Id : C.questions())
    if (C[Id].claim()) {
      const Answer &A = C.answer(Id);
      ++(A.isOpen() ? Open : A.proof() ? Proved : Refuted);
    } else {
      ++Figures;
      Exact += C.figure(Id).isExact();
    }
  const LowerOptions &Of = C.Asked.Lower;
  C.Asked.OnStage(
      llvm::formatv("{0} under {1}: {2}: work {3}; {4} proved, {5} refuted, "
                    "{6} open; {7} of {8} figures exact",
                    Of.System ? "the system" : Of.Class, Of.Scheduler,
                    Taken.Made.Name, Taken.From->Share.work(), Proved, Refuted,
                    Open, Exact, Figures)
          .str());
}

bool Turns::next() {
  if (C.Diags.hasErrors() || (C.Stopped && C.Stopped != Limit::Memory))
    return false;
  std::optional<Bid> Turn = choose();
  if (!Turn) {
    // Others may have done what one could not for lack of memory.
    if (Needs Open(C); !Open.Claims && !Open.Deadlines && !Open.Worth)
      C.Stopped.reset();
    return false;
  }
  auto &[Share, Does] = *Turn->From;
  Share.allowUpTo(Turn->Target);
  if (Share.poll()) {
    Share.attempt([&] { Turn->From->Does->run(Turn->From->Share); });
    C.shareRuns();
    if (C.Asked.OnStage)
      log(*Turn);
  }
  // A limit that comes as the last answer does has cut nothing short.
  if (Share.hasEnded() && Does->offer(Needs(C))) {
    C.Stopped = Share.reached();
    if (C.Stopped == Limit::Memory)
      Does.reset();
  }
  return true;
}
