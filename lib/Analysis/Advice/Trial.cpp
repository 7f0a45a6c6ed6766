#include "Trial.h"
#include "Strategies/Strategies.h"

using namespace creol;
using namespace creol::analysis;

Trial analysis::verdictOf(const Case &C) {
  Verdict Says = Verdict::Schedulable;
  for (ObjectId Id : C.Objects.ids()) {
    const Answer &Deadlines = C.deadlines(Id);
    if (const std::optional<Counterexample> &Found = Deadlines.refutation())
      return {Verdict::Unschedulable, Found->Shown,
              Found->Shown.Events.back().Who};
    if (Deadlines.isOpen())
      Says = Verdict::Inconclusive;
  }
  return {Says};
}

void analysis::runToVerdict(const Case &C, Turns &Solving) {
  while (verdictOf(C).Says == Verdict::Inconclusive && Solving.next())
    ;
}

bool analysis::mustStop(Case &C) {
  if (Budget Share(C.Limits); !Share.poll())
    C.Stopped = Share.reached();
  return C.Stopped && C.Stopped != Limit::Memory;
}

/// The request, without its other questions.
static Request forVerdict(const Case &C) {
  Request Asked = C.Asked;
  Asked.Effort = Effort::Quick;
  Asked.OnStage = nullptr;
  Asked.Worst.clear();
  Asked.Parse.Invariants.clear();
  Asked.Lower.ReachLine.reset();
  Asked.Lower.Within.reset();
  Asked.Lower.Deadlock = Asked.Lower.Best = false;
  Asked.Lower.Latencies.clear();
  return Asked;
}

Trial analysis::tryProgram(Case &C, const ast::Program &Changed, uint64_t Work,
                           const llvm::Twine &Name) {
  if (mustStop(C))
    return {};
  Request Asked = forVerdict(C);
  // A program that the lowering refuses is not the user's, and stays open.
  Diagnostics Log = C.Diags.fork();
  ast::Declarations Index(Changed);
  Trial Done;
  Budget Share(C.Limits);
  Share.attempt([&] {
    if (auto Other = Case::open(Changed, Index, Asked, Share, Log)) {
      Turns Solving(*Other, allSolvers(*Other), Work);
      runToVerdict(*Other, Solving);
      Done = verdictOf(*Other);
      C.Stopped = Other->Stopped ? Other->Stopped : C.Stopped;
    }
  });
  if (C.Asked.OnStage)
    C.Asked.OnStage((Name + ": " + toString(Done.Says)).str());
  return Done;
}
