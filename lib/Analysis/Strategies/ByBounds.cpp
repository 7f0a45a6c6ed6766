#include "Proofs.h"
#include "Strategies.h"

#include "creol/AST/Walk.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using bounds::Unbounded;
using llvm::formatv;

static Cause beyondBounds(const Case &C, unsigned Line,
                          const llvm::Twine &Text) {
  return C.leftToSearch("bounds", Line, Text);
}

static Cause beyondBounds(const Case &C, const llvm::Twine &What,
                          const bounds::Obstacle &Why) {
  return beyondBounds(C, Why.Loc.Line,
                      What + ": at line " + llvm::Twine(Why.Loc.Line) + ", " +
                          Why.Text);
}

/// Names the method with the statement at At, unless that is the Victim.
static std::string culprit(const bounds::TaskModel &Model,
                           const ast::Method &Victim, SourceLoc At) {
  auto Has = [&](const ast::Method &M) {
    bool Found = false;
    ast::forEachStmt(*Model.P, M.Body, [&](const ast::Stmt &S) {
      Found |= S.Loc.Line == At.Line && S.Loc.Column == At.Column;
    });
    return Found;
  };
  auto Owner = llvm::find_if(Model.Class->Methods, Has);
  return Owner == Model.Class->Methods.end() || Has(Victim)
             ? ""
             : ", as '" + Owner->Name + "' can hold it up";
}

/// Why the bounds are no proof; empty if they are one.
static std::vector<Cause> findObstacles(const Case &C) {
  const auto &[Model, Scheduler, Found] = *C.Tasks;
  if (Model.obstacle())
    return {beyondBounds(C, "there are no bounds", *Model.obstacle())};
  std::vector<Cause> Causes;
  std::set<unsigned> Blamed;
  for (const auto &[Called, Worst] : Found.Responses) {
    const ast::Method &M = Model.method(Called);
    if (Called.Deadline == Unbounded ||
        Worst.Response < Called.Deadline + C.Asked.Lower.InclusiveDeadlines)
      continue;
    if (!Worst.Why)
      Causes.push_back(beyondBounds(
          C, M.Loc.Line,
          formatv("the bound of '{0}', {1}, does not meet its deadline of {2}",
                  M.Name, Worst.Response, Called.Deadline)));
    else if (Blamed.insert(Worst.Why->Loc.Line).second)
      Causes.push_back(beyondBounds(C,
                                    "'" + M.Name + "' has no bound" +
                                        culprit(Model, M, Worst.Why->Loc),
                                    *Worst.Why));
  }
  constexpr size_t MostCauses = 5;
  if (Causes.size() > MostCauses)
    Causes.resize(MostCauses);

  if (unsigned Given = C.Asked.Lower.Queue;
      Causes.empty() && Given &&
      Found.PeakQueue > Given - Model.hasImplicitInit())
    Causes.push_back(
        beyondBounds(C, 0,
                     formatv("the bounds do not show that {0} slots are enough",
                             C.Asked.Lower.Queue)));
  return Causes;
}

uint64_t analysis::boundResponses(Case &C, const Budget &) {
  Answer &Deadlines = C.answer(C.deadlines(0));
  std::optional<bounds::Policy> Scheduler =
      bounds::policyNamed(C.Asked.Lower.Scheduler);
  if (!Scheduler) {
    Deadlines.BeyondBounds = {
        beyondBounds(C, 0, "there are no bounds for a drawn scheduler")};
    return 0;
  }
  bounds::TaskModel Model =
      bounds::buildTaskModel(C.P, *C.legend().Objects[0].Class);
  bounds::Bounds Found =
      bounds::boundResponses(Model, *Scheduler, [&] { return C.mustStop(); });
  C.Tasks = {std::move(Model), *Scheduler, std::move(Found)};
  if (!C.legend().Gaps.empty())
    return C.Tasks->Found.Work;

  Deadlines.BeyondBounds = findObstacles(C);
  if (!C.Tasks->Model.obstacle())
    recordGuarantee(C, C.Tasks->Model,
                    Guarantee::of(C.Tasks->Model, C.Tasks->Found));
  return C.Tasks->Found.Work;
}
