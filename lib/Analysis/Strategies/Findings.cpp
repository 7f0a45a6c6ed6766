#include "Findings.h"

#include "Engine/Verifier.h"
#include "Explain/Explain.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using engine::Ending;
using llvm::formatv;
using Query = lower::Question;
using Kind = Query::Kind;
namespace claim = core::claim;

static const char *possibility(const core::Claim &Asks) {
  const char *Waits = "an activation may never continue";
  return core::match(
      Asks, [](claim::Deadlines) { return "a deadline may be missed"; },
      [](claim::Compatible) { return "a contract may be broken"; },
      [&](claim::NoCycle) { return Waits; },
      [](claim::Assertion) { return "it may fail"; },
      [](claim::Invariant) { return "it may fail"; },
      [](claim::Unreached) { return "the line may be reached"; },
      [&](claim::NoDeadlock) { return Waits; });
}

static Counterexample counterexample(const core::Question &Q, Replay &Seen) {
  Run &R = Seen.Story;
  auto Fails = [&](llvm::StringRef Condition) -> Counterexample {
    R.Conclusion =
        formatv(R.Events.empty() ? "At {0}, `{1}` fails for the initial values."
                                 : "At {0}, `{1}` fails.",
                R.time(R.End), Condition);
    return {R};
  };
  auto Deadlock = [&](bool Detected) -> Counterexample {
    Property Stuck;
    explainDeadlock(Stuck, Seen, Detected);
    return {*Stuck.Shown, std::nullopt, Stuck.Waits, Stuck.Cycle};
  };
  return core::match(
      *Q.claim(),
      [&](claim::Deadlines) { return Counterexample{explainMiss(Seen)}; },
      [&](claim::Compatible) {
        Breach Broken = explainBreach(Seen);
        return Counterexample{Broken.Shown, Broken};
      },
      [&](claim::NoCycle) { return Deadlock(false); },
      [&](claim::Assertion) { return Fails(Seen.In.excerpt(Q.Loc)); },
      [&](claim::Invariant I) { return Fails(I.Holds->Source->Text); },
      [&](claim::Unreached) {
        R.Conclusion = formatv("At {0} the run reaches line {1}.",
                               R.time(R.End), Q.Loc.Line);
        return Counterexample{R};
      },
      [&](claim::NoDeadlock) { return Deadlock(true); });
}

void analysis::recordViolation(Case &C, QuestionId Claim, Replay &Seen,
                               bool Certain) {
  const core::Question &Q = C[Claim];
  if (Certain)
    return C.answer(Claim).refute(counterexample(Q, Seen));
  ast::ExprId Condition;
  if (Q.as<claim::Deadlines>())
    explainMiss(Seen);
  else if (auto *Asserts = Q.as<claim::Assertion>())
    Condition = C.Sys[Asserts->In][Asserts->At].Source->Condition;
  else if (auto *Always = Q.as<claim::Invariant>())
    Condition = Always->Holds->Source->Condition;
  C.answer(Claim).Doubt = explainDoubt(possibility(*Q.claim()), Seen,
                                       unknownsIn(C.Sys.P, Condition));
}

namespace {

class Recorder {
public:
  Recorder(Case &C, const Exploration &Done);
  void record();

private:
  /// What the engine says of the claim that no run has what Q looks for.
  Status says(const Query &Q) const;
  void findShortfall();
  void recordRun(const Query &Q);
  void recordClaim(QuestionId Id);
  void recordFigure(QuestionId Id);
  void recordStatements();
  /// The methods that one stands for in the model, itself among them.
  std::vector<MethodRef> twinsOf(MethodRef Method) const;

  Case &C;
  const Exploration &Done;
  /// For each question, its queries. Those about certain runs come first.
  core::Table<QuestionId, llvm::SmallVector<const Query *, 2>> Queries;
  /// Whether the model searched has every run of the source, and if not, why.
  bool Complete = false;
  std::vector<Cause> Shortfall;
  bool TimeMayStop = false;
};

} // namespace

Recorder::Recorder(Case &C, const Exploration &Done)
    : C(C), Done(Done), Queries(C.Agenda.Questions.size()) {
  for (bool Doubtful : {false, true})
    for (const Query &Q : Done.queries())
      if (Q.Serves && Q.Doubtful == Doubtful)
        Queries[Q.Serves].push_back(&Q);
}

Status Recorder::says(const Query &Q) const {
  engine::Verdict Result = Done[Q].Result;
  if (Result != engine::Verdict::Satisfied &&
      Result != engine::Verdict::Violated)
    return Status::Inconclusive;
  return (Result == engine::Verdict::Satisfied) == (Q.Asks != Kind::Reach)
             ? Status::Holds
             : Status::Violated;
}

static Cause lacksRun() {
  return Cause::of(CauseKind::NoRun, 0,
                   "the search found a run that decides a question, but could "
                   "not rebuild it",
                   "raise --timeout or --memory");
}

void Recorder::findShortfall() {
  Complete = Done.HasAllRuns && C.Agenda.Gaps.empty();
  const Query *Miss = llvm::find_if(Done.queries(), [&](const Query &Q) {
    return Q.Asks == Kind::Deadlines && says(Q) == Status::Violated;
  });
  bool AtMiss =
      Done.Found.End == Ending::Decided && Miss != Done.queries().end();
  for (const Query &Q : Done.queries()) {
    if (!Q.isPremise() || Q.Doubtful || Q.Asks == Kind::Gap)
      continue;
    Complete &= says(Q) == Status::Holds;
    // A search that ends at a miss has had no reason to grow.
    bool CanGrow =
        Q.Asks == Kind::Room || Q.Asks == Kind::Tickets || Q.Asks == Kind::Laps;
    if (says(Q) != Status::Violated || (AtMiss && CanGrow))
      continue;
    TimeMayStop |= Q.Asks == Kind::Laps || Q.Asks == Kind::Stall;
    if (!Done[Q].Run) {
      Shortfall.push_back(lacksRun());
      continue;
    }
    Replay Seen(Done.context(C), *Done[Q].Run);
    Shortfall.push_back(explainPremise(Q, Seen, C.Asked.Lower.Queue));
  }
  if (std::optional<Cause> Ended = explainEnding(Done.context(C), Done.Found))
    Shortfall.push_back(std::move(*Ended));
  else if (AtMiss && Shortfall.empty())
    Shortfall.push_back(Cause::of(CauseKind::Missed, 0,
                                  "the search ended at a missed deadline" +
                                      ofObject(Done.Net->Legend, Miss->Object),
                                  ""));
}

/// Records the run that violates one of a claim's queries.
void Recorder::recordRun(const Query &Q) {
  const engine::Trace &Trace = *Done[Q].Run;
  Replay Seen(Done.context(C), Trace);
  if (!isAboutWaits(Q))
    return recordViolation(C, Q.Serves, Seen, /*Certain=*/!Q.Doubtful);
  Property Endless;
  explainEndlessWait(Endless, Seen, Trace, Q.Asks == Kind::Enabled);
  if (Q.Doubtful)
    recordViolation(C, Q.Serves, Seen, /*Certain=*/false);
  else
    C.answer(Q.Serves).refute({*Endless.Shown, std::nullopt, Endless.Waits});
}

void Recorder::recordClaim(QuestionId Id) {
  Answer &A = C.answer(Id);
  bool Holds = !Queries[Id].empty();
  std::optional<Cause> Trouble;
  for (const Query *Q : Queries[Id]) {
    const engine::Answer &Found = Done[*Q];
    Holds &= says(*Q) == Status::Holds;
    if (Found.FaultLoc)
      Trouble = explainEvaluation(Done.context(C), Found.Reason,
                                  *Found.FaultLoc, Found.Run);
    // Only a run in which time goes on shows a wait that lasts for ever.
    if (says(*Q) != Status::Violated || !A.isOpen() ||
        (Q->Asks == Kind::Deadlock && TimeMayStop))
      continue;
    if (Found.Run)
      recordRun(*Q);
    else
      Trouble = lacksRun();
  }
  if (!A.isOpen())
    return;
  if (Holds && Complete)
    return C.prove(Id, Strategy::Search);
  if (Done.HasAllRuns)
    A.BeyondSearch = Shortfall;
  if (Trouble)
    A.BeyondSearch.push_back(std::move(*Trouble));
}

std::vector<MethodRef> Recorder::twinsOf(MethodRef Method) const {
  const core::Class &Code = *C.Sys[Method.Object].Code;
  std::vector<MethodRef> Twins;
  for (const std::vector<std::string> &Group : Done.Net->Legend.Twins)
    if (llvm::is_contained(Group, C.Sys[Method].name()))
      for (const std::string &Name : Group)
        Twins.push_back({Method.Object, Code.RoutinesByName.lookup(Name)});
  return Twins.empty() ? std::vector{Method} : Twins;
}

/// Searches again for the run behind a figure.
static Figure::Witness witnessBySearch(Case &C, const Exploration &Done,
                                       const Query &Q) {
  bool IsWhole = Done.Found.End != Ending::OutOfWork;
  return [&C, &Q, Net = Done.Net,
          Work = IsWhole ? UINT64_MAX : Done.Work]() -> std::optional<Run> {
    std::optional<engine::CompiledModel> Model = engine::compile(
        Net->Model, {{lower::queryOf(Q.Id), true, false}}, {}, C.Diags);
    if (!Model)
      return std::nullopt;
    Budget Share(*Budget::current());
    Share.allowUpTo(Work);
    engine::Outcome Found =
        engine::Verifier(*Model, C.Asked.Search, Share).run();
    if (!Found.Answers[0].Run)
      return std::nullopt;
    Replay Seen({C.Sys.P, C.Diags, *Net, Found.Names}, *Found.Answers[0].Run);
    Run &R = Seen.Story;
    R.Events.push_back(
        {Event::Kind::End, R.End, *Seen.running(Q.Object), 0, "", false});
    return R;
  };
}

void Recorder::recordFigure(QuestionId Id) {
  std::vector<QuestionId> Alike = {Id};
  auto *Response = C[Id].as<core::figure::WorstResponse>();
  if (Response && Response->Deadline) {
    Alike.clear();
    for (MethodRef Twin : twinsOf(Response->Of))
      Alike.push_back(C.response(Twin, *Response->Deadline));
  }

  bool Exact = Complete;
  int64_t Extreme = Figure::None;
  for (QuestionId Each : Alike) {
    const Query &Q = *Queries[Each].front();
    Exact &= Done[Q].Result == engine::Verdict::Satisfied;
    for (const engine::Extreme &End : Done[Q].Values) {
      Exact &= End.Kind != engine::Extreme::Unbounded;
      // A response has no bound only after a miss, which may be doubtful.
      if (End.Kind == engine::Extreme::Unbounded &&
          C[Id].as<core::figure::Latency>())
        C.figure(Id).reach(Figure::Endless);
      if (End.Kind != engine::Extreme::Finite)
        continue;
      Extreme = std::max(Extreme, End.Value);
      C.figure(Id).reach(End.Value, End.Strict, witnessBySearch(C, Done, Q));
    }
  }
  if (Exact)
    C.figure(Id).limit(Extreme);
}

void Recorder::recordStatements() {
  const lower::Legend &Key = Done.Net->Legend;
  if (Done.Found.Visited.empty())
    return;
  for (ObjectId Id : C.Objects.ids()) {
    auto AutomatonOf = [&](MethodRef M) {
      return Key.Objects[Id.Value].Methods[M.Routine.Value].Automaton;
    };
    for (core::RoutineId Each : C.Sys[Id].Code->Routines.ids())
      for (MethodRef Twin : twinsOf({Id, Each}))
        for (auto [At, Visited] :
             llvm::zip(Key[AutomatonOf({Id, Each})].AtLocation,
                       Done.Found.Visited[AutomatonOf(Twin).Value]))
          if (At && Visited)
            C.markBegun(Id, At);
    if (Complete && Done.Found.End == Ending::Exhausted)
      C.Objects[Id].Possible = C.Objects[Id].Begun;
  }
}

void Recorder::record() {
  findShortfall();
  // A broken contract can cut runs short, so it comes first.
  C.forEach<claim::Compatible>([&](claim::Compatible, QuestionId Id) {
    recordClaim(Id);
    if (Done.Net->Legend.BreachCutsRuns && !C.answer(Id).proof() &&
        std::exchange(Complete, false))
      Shortfall.push_back(Cause::of(CauseKind::Incompatible, 0,
                                    "a drawn interface makes no more calls "
                                    "once its contract is broken",
                                    "mend the contract first"));
  });
  for (QuestionId Id : C.questions())
    if (C[Id].measure())
      recordFigure(Id);
    else if (!C[Id].as<claim::Compatible>())
      recordClaim(Id);
  recordStatements();
}

void analysis::recordSearch(Case &C, const Exploration &Done) {
  Recorder(C, Done).record();
  if (Done.Found.Covered.Stored >= C.Covered.Stored)
    C.Covered = Done.Found.Covered;
}
