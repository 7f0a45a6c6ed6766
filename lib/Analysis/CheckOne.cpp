#include "CheckOne.h"

#include "Advice/Advice.h"
#include "Advice/Trial.h"
#include "Stages.h"

using namespace creol;
using namespace creol::analysis;

std::optional<Result> analysis::checkOne(const ast::Program &P,
                                         const ast::Declarations &,
                                         const Request &Given,
                                         creol::Budget &Limits,
                                         Diagnostics &Log) {
  Request Asked = Given;
  ast::Program Ranked;
  std::unique_ptr<Case> C;
  {
    creol::Budget::Scope In(Limits);
    C = Case::open(P, Asked, Log);
  }
  if (Asked.Search.TimeoutSeconds > 0)
    Asked.Search.TimeoutSeconds = Limits.seconds() + Limits.secondsLeft();
  std::optional<Priorities> Ranks;
  if (C && Asked.FindPriorities &&
      llvm::any_of(C->legend().Objects,
                   [](const lower::Object &O) { return O.Scheduler == "fps"; }))
    Ranks = findPriorities(*C, Ranked = P);
  if (Ranks && Ranks->Is == Priorities::Outcome::Found) {
    Asked.Search = C->limits();
    C = Case::open(Ranked, Asked, Log);
  }
  if (!C)
    return std::nullopt;

  // The headroom comes before exact figures, which may take all the time.
  llvm::ArrayRef<Stage> Left = runToVerdict(*C, defaultStages());
  std::optional<Headroom> Room;
  if (Asked.Headroom && !Log.hasErrors())
    Room = findHeadroom(*C);
  runStages(*C, Left);
  if (Log.hasErrors())
    return std::nullopt;
  Result Out = conclude(*C);
  Out.Headroom = std::move(Room);
  Out.Priorities = std::move(Ranks);
  return Out;
}
