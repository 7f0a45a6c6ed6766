#include "CheckOne.h"

#include "Advice/Advice.h"
#include "Advice/Trial.h"
#include "Strategies/Strategies.h"

using namespace creol;
using namespace creol::analysis;

static std::optional<Result> solve(Case &C) {
  Turns Solving(C, allSolvers(C));
  // The headroom comes before exact figures, which may take all the time.
  std::optional<Headroom> Room;
  if (C.Asked.Headroom) {
    runToVerdict(C, Solving);
    if (!C.Diags.hasErrors())
      Room = findHeadroom(C);
  }
  Solving.finish();
  if (C.Diags.hasErrors())
    return std::nullopt;
  Result Out = conclude(C);
  Out.Headroom = std::move(Room);
  return Out;
}

std::optional<Result> analysis::checkOne(const ast::Program &P,
                                         const ast::Declarations &Index,
                                         const Request &Asked, Budget &Limits,
                                         Diagnostics &Log) {
  Budget::Scope In(Limits);
  std::unique_ptr<Case> C = Case::open(P, Index, Asked, Limits, Log);
  if (!C)
    return std::nullopt;
  if (!Asked.FindPriorities ||
      llvm::none_of(C->Sys.Objects, [](const core::Object &O) {
        return O.Ranks == core::Policy::Fps;
      }))
    return solve(*C);

  ast::Program Ranked = P;
  ast::Declarations RankedIndex(Ranked);
  Priorities Ranks = findPriorities(*C, Ranked);
  if (Ranks.Is == Priorities::Outcome::Found)
    C = Case::open(Ranked, RankedIndex, Asked, Limits, Log);
  std::optional<Result> Out = C ? solve(*C) : std::nullopt;
  if (Out)
    Out->Priorities = std::move(Ranks);
  return Out;
}
