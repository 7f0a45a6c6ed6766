#include "Verification.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

static zone::Target targetNamed(StringRef Name) {
  std::vector<zone::Target> All = zone::supportedTargets();
  auto Found = find_if(All, [&](zone::Target T) { return Name == T.Name; });
  return Found == All.end() ? All.front() : *Found;
}

Verification::Verification(const CompiledModel &Model, const Options &Opts,
                           Budget &Limits, ProgressMeter &Meter,
                           Outcome Unanswered)
    : M(*Model.Source), Net(*Model.Net), Goals(Model.Goals), Opts(Opts),
      Target(targetNamed(Opts.Vectors)), Limits(Limits), Meter(Meter),
      Result(std::move(Unanswered)) {
  Result.End = Ending::Decided;
  Result.Names = Net.Names;
  for (const Process &P : Net.Processes)
    Result.Visited.emplace_back(P.Locations.size());
}

void Verification::noteEnd(Ending End, const Progress &Covered) {
  Result.End = End;
  Exhausted |= End == Ending::Exhausted;
  if (std::optional<Limit> Reached = Limits.reached();
      Reached && End == endingAt(*Reached))
    Result.Reason = reasonFor(*Reached);
  if (Covered.Stored >= Result.Covered.Stored || Goals.empty())
    Result.Covered = Covered;
}

void Verification::noteFault(const Fault &F, std::optional<Trace> Run) {
  Result.End = Ending::Fault;
  Result.Reason = describe(F, M);
  Result.ReasonLoc = placeOf(F, M);
  Result.FaultRun = std::move(Run);
  Result.HasNoStart = F.Kind == Fault::NoStart;
}

void Verification::noteQueryFault(unsigned Goal, const Fault &F,
                                  std::optional<Trace> Run) {
  Answer &A = Result.Answers[Goal];
  A.Reason = describe(F, M);
  A.FaultLoc = placeOf(F, M);
  if (Goals[Goal].WantTrace)
    A.Run = std::move(Run);
}

void Verification::decide(unsigned Goal, bool Exists) {
  cta::QueryKind Kind = Net.Queries[Goal].Kind;
  bool IsWitness = Kind == cta::QueryKind::Possibly ||
                   Kind == cta::QueryKind::PotentiallyAlways;
  Result.Answers[Goal].Result =
      Exists == IsWitness ? Verdict::Satisfied : Verdict::Violated;
  DecisiveFound |= Exists && Goals[Goal].Decisive;
}

Ending Exploration::run() {
  if (!Search)
    Search.emplace(Zones, Objectives, V.Opts, V.Limits, V.Meter);
  return Search->run();
}

void Exploration::conclude(Verification &Into, Ending End, Budget &ForRuns) {
  for (auto [P, Visited] : zip(V.Net.Processes, Into.Result.Visited))
    for (size_t I = 0; I != P.Locations.size(); ++I)
      if (Search->hasEntered(P.Locations[I].Number))
        Visited[I] = true;
  append_range(Into.Cuts, Search->MissingCuts);
  if (End == Ending::Fault)
    Into.noteFault(Search->Failure, runTo({Search->FailedAt}, ForRuns));
}

std::optional<Trace> Exploration::runTo(const Destination &End,
                                        Budget &ForRuns) {
  auto Known = find_if(Built, [&](auto &B) { return B.first == End; });
  if (Known != Built.end())
    return Known->second;
  std::optional<Trace> Run = engine::runTo(End, Zones, ForRuns);
  if (Run && V.Limits.reached() == Limit::Work)
    Built.emplace_back(End, *Run);
  return Run;
}
