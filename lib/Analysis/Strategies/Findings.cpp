#include "Findings.h"

#include "Explain/Explain.h"

#include "creol/Support/Invariant.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using engine::Ending;
using llvm::formatv;
using lower::Question;
using Kind = Question::Kind;

static const char *possibility(Kind Asks) {
  switch (Asks) {
  case Kind::Deadlines:
    return "a deadline may be missed";
  case Kind::Compatible:
    return "a contract may be broken";
  case Kind::Reach:
    return "the line may be reached";
  case Kind::Deadlock:
  case Kind::Cycle:
    return "an activation may never continue";
  default:
    return "it may fail";
  }
}

static Counterexample counterexample(const Question &Claim, Replay &Seen) {
  Run &R = Seen.Story;
  switch (Claim.Asks) {
  case Kind::Deadlines:
    return {explainMiss(Seen)};
  case Kind::Compatible: {
    Breach Broken = explainBreach(Seen);
    return {Broken.Shown, Broken};
  }
  case Kind::Deadlock:
  case Kind::Cycle: {
    Property Stuck;
    explainDeadlock(Stuck, Seen, Claim.Asks == Kind::Deadlock);
    return {*Stuck.Shown, std::nullopt, Stuck.Waits, Stuck.Cycle};
  }
  case Kind::Reach:
    R.Conclusion = formatv("At {0} the run reaches line {1}.", R.time(R.End),
                           Claim.Loc.Line);
    return {R};
  default:
    R.Conclusion =
        formatv(R.Events.empty() ? "At {0}, `{1}` fails for the initial values."
                                 : "At {0}, `{1}` fails.",
                R.time(R.End),
                Claim.Asks == Kind::Assertion ? Seen.In.excerpt(Claim.Loc)
                                              : Claim.Text);
    return {R};
  }
}

const Question &analysis::claimOf(const lower::Legend &Key, const Question &Q) {
  return Q.Primary ? claimOf(Key, Key[Q.Primary]) : Q;
}

void analysis::recordViolation(Case &C, const Question &Claim, Replay &Seen,
                               bool Certain) {
  Answer &A = C.answer(Claim);
  if (Certain)
    return A.refute(counterexample(Claim, Seen));
  if (Claim.Asks == Kind::Deadlines)
    explainMiss(Seen);
  A.Doubt = explainDoubt(possibility(Claim.Asks), Seen,
                         unknownsIn(C.P, Claim.Condition));
}

namespace {

class Recorder {
public:
  Recorder(Case &C, const Exploration &Done) : C(C), Done(Done) {}
  void record();

private:
  /// What the engine says of the claim that no run has what Q looks for.
  Status says(const Question &Q) const;
  void findShortfall();
  void recordRun(const Question &Claim, const Question &Q);
  void recordClaim(const Question &Claim);
  void recordFigure(const Question &Q);
  void recordMeasure(const Question &Q);
  void recordStatements();
  llvm::ArrayRef<std::string> twinsOf(const std::string &Method) const;

  Case &C;
  const Exploration &Done;
  /// Whether the model searched has every run of the source, and if not, why.
  bool Complete = false;
  std::vector<Cause> Shortfall;
  bool TimeMayStop = false;
};

} // namespace

Status Recorder::says(const Question &Q) const {
  engine::Verdict Result = Done[Q.Id].Result;
  if (Result != engine::Verdict::Satisfied &&
      Result != engine::Verdict::Violated)
    return Status::Inconclusive;
  return (Result == engine::Verdict::Satisfied) == (Q.Asks != Kind::Reach)
             ? Status::Holds
             : Status::Violated;
}

static Cause lacksRun() {
  return {"no-run", 0,
          "the search found a run that decides a question, but could not "
          "rebuild it",
          "raise --timeout or --memory", std::nullopt};
}

void Recorder::findShortfall() {
  Complete = Done.HasAllRuns && C.legend().Gaps.empty();
  const Question *Miss = llvm::find_if(C.questions(), [&](const Question &Q) {
    return Q.Asks == Kind::Deadlines && says(Q) == Status::Violated;
  });
  bool AtMiss =
      Done.Found.End == Ending::Decided && Miss != C.questions().end();
  for (const Question &Q : C.questions()) {
    if (!Q.isPremise() || Q.Doubtful || Q.Asks == Kind::Gap)
      continue;
    Complete &= says(Q) == Status::Holds;
    // A search that ends at a miss has had no reason to grow.
    bool CanGrow =
        Q.Asks == Kind::Room || Q.Asks == Kind::Tickets || Q.Asks == Kind::Laps;
    if (says(Q) != Status::Violated || (AtMiss && CanGrow))
      continue;
    TimeMayStop |= Q.Asks == Kind::Laps || Q.Asks == Kind::Stall;
    if (!Done[Q.Id].Run) {
      Shortfall.push_back(lacksRun());
      continue;
    }
    Replay Seen(Done.context(C), *Done[Q.Id].Run);
    Shortfall.push_back(explainPremise(Q, Seen, C.Asked.Lower.Queue));
  }
  if (std::optional<Cause> Ended = explainEnding(Done.context(C), Done.Found))
    Shortfall.push_back(std::move(*Ended));
  else if (AtMiss && Shortfall.empty())
    Shortfall.push_back({"missed",
                         0,
                         "the search ended at a missed deadline" +
                             ofObject(C.legend(), Miss->Object),
                         "",
                         {}});
}

/// Records the run that violates one of a claim's questions.
void Recorder::recordRun(const Question &Claim, const Question &Q) {
  const engine::Trace &Trace = *Done[Q.Id].Run;
  Replay Seen(Done.context(C), Trace);
  if (!isAboutWaits(Q))
    return recordViolation(C, Claim, Seen, /*Certain=*/!Q.Doubtful);
  Property Endless;
  explainEndlessWait(Endless, Seen, Trace, Q.Asks == Kind::Enabled);
  if (Q.Doubtful)
    C.answer(Claim).Doubt = explainDoubt(possibility(Claim.Asks), Seen);
  else
    C.answer(Claim).refute({*Endless.Shown, std::nullopt, Endless.Waits});
}

void Recorder::recordClaim(const Question &Claim) {
  Answer &A = C.answer(Claim);
  // The certain ones go first.
  std::vector<const Question *> Parts = {&Claim};
  if (Claim.Asks == Kind::Deadlock)
    for (const Question &Q : C.questions())
      if (isAboutWaits(Q) && !Q.Doubtful)
        Parts.push_back(&Q);
  for (size_t I = 0; I != Parts.size(); ++I)
    if (Parts[I]->DoubtfulVariant)
      Parts.push_back(&C.legend()[Parts[I]->DoubtfulVariant]);

  bool Holds = true;
  std::optional<Cause> Trouble;
  for (const Question *Q : Parts) {
    const engine::Answer &Found = Done[Q->Id];
    Holds &= says(*Q) == Status::Holds;
    if (Found.FaultLoc)
      Trouble = explainEvaluation(Done.context(C), Found.Reason,
                                  *Found.FaultLoc, Found.Run);
    // Only a run in which time goes on shows a wait that lasts for ever.
    if (says(*Q) != Status::Violated || !A.isOpen() ||
        (Q->Asks == Kind::Deadlock && TimeMayStop))
      continue;
    if (Found.Run)
      recordRun(Claim, *Q);
    else
      Trouble = lacksRun();
  }
  if (!A.isOpen())
    return;
  if (Holds && Complete)
    return C.prove(Claim, Strategy::Search);
  if (Done.HasAllRuns)
    A.BeyondSearch = Shortfall;
  if (Trouble)
    A.BeyondSearch.push_back(std::move(*Trouble));
}

/// The methods that one stands for in the model, itself among them.
llvm::ArrayRef<std::string> Recorder::twinsOf(const std::string &Method) const {
  for (const std::vector<std::string> &Group : Done.Net->Legend.Twins)
    if (llvm::is_contained(Group, Method))
      return Group;
  return Method;
}

/// Searches again for the run behind a response.
static Figure::Witness witnessBySearch(Case &C, const Exploration &Done,
                                       const Question &Q) {
  return [&C, &Q, Net = Done.Net,
          Work = Done.Limits.WorkLimit]() -> std::optional<Run> {
    engine::Options Limits = C.limits();
    Limits.WorkLimit = Work;
    std::optional<engine::Outcome> Found = engine::verify(
        Net->Model, {{lower::queryOf(Q.Id), true, false}}, Limits, C.Diags);
    if (!Found || !Found->Answers[0].Run)
      return std::nullopt;
    Replay Seen({C.P, C.Diags, *Net, Found->Names}, *Found->Answers[0].Run);
    Run &R = Seen.Story;
    R.Events.push_back(
        {Event::Kind::End, R.End, *Seen.running(Q.Object), 0, "", false});
    return R;
  };
}

void Recorder::recordFigure(const Question &Q) {
  llvm::SmallVector<const Question *, 1> Alike;
  if (Q.Asks == Kind::Response && Q.Deadline)
    for (const std::string &Twin : twinsOf(Q.Text))
      Alike.push_back(C.response(Q.Object, Twin, *Q.Deadline));
  else
    Alike = {&Q};

  bool Exact = Complete;
  int64_t Greatest = Figure::None;
  for (const Question *Each : Alike) {
    const engine::Answer &Found = Done[Each->Id];
    Exact &= Found.Result == engine::Verdict::Satisfied;
    for (const engine::Extreme &Sup : Found.Values) {
      Exact &= Sup.Kind != engine::Extreme::Unbounded;
      if (Sup.Kind != engine::Extreme::Finite)
        continue;
      Greatest = std::max(Greatest, Sup.Value);
      C.figure(Q).reach(Sup.Value, Sup.Strict, witnessBySearch(C, Done, *Each));
    }
  }
  if (Exact)
    C.figure(Q).limit(Greatest);
}

void Recorder::recordMeasure(const Question &Q) {
  Figure *Known = Q.Asks == Kind::BestResponse
                      ? C.Measured.bestResponse(Q.Object, Q.Text)
                  : Q.Asks == Kind::LeastLatency
                      ? &C.Measured.Latencies.at(Q.Latency).Least
                      : &C.Measured.Latencies.at(Q.Latency).Greatest;
  CREOL_CHECK(Known, "the best response of " + Q.Text);
  const engine::Answer &Found = Done[Q.Id];
  if (Found.Values.empty())
    return;
  const engine::Extreme &End = Found.Values[0];
  if (End.Kind == engine::Extreme::Unbounded)
    return Known->reach(Figure::Endless);
  if (End.Kind == engine::Extreme::Finite)
    Known->reach(End.Value, End.Strict, witnessBySearch(C, Done, Q));
  if (Complete && Found.Result == engine::Verdict::Satisfied)
    Known->limit(End.Kind == engine::Extreme::Finite ? End.Value
                                                     : Figure::None);
}

void Recorder::recordStatements() {
  const lower::Legend &Key = Done.Net->Legend;
  if (Done.Found.Visited.empty())
    return;
  for (auto [Object, Known] : llvm::zip(Key.Objects, C.Statements)) {
    for (const lower::MethodParts &M : Object.Methods)
      for (const std::string &Twin : twinsOf(M.Source->Name))
        for (auto [At, Visited] :
             llvm::zip(Key[M.Automaton].AtLocation,
                       Done.Found.Visited[Object.method(Twin).Automaton.Value]))
          if (At && Visited)
            Known.Begun.set(At.Value);
    if (Complete && Done.Found.End == Ending::Exhausted)
      Known.Possible = Known.Begun;
  }
}

void Recorder::record() {
  findShortfall();
  // A broken contract can cut runs short, so it comes first.
  for (const Question &Q : C.questions()) {
    if (!isClaim(Q) || Q.Asks != Kind::Compatible)
      continue;
    recordClaim(Q);
    if (C.legend().BreachCutsRuns && !C.answer(Q).proof() &&
        std::exchange(Complete, false))
      Shortfall.push_back({"incompatible", 0,
                           "a drawn interface makes no more calls once its "
                           "contract is broken",
                           "mend the contract first", std::nullopt});
  }
  for (const Question &Q : C.questions())
    if (isClaim(Q) && Q.Asks != Kind::Compatible)
      recordClaim(Q);
    else if (isFigure(Q))
      recordFigure(Q);
    else if (isMeasure(Q))
      recordMeasure(Q);
  recordStatements();
}

void analysis::recordSearch(Case &C, const Exploration &Done) {
  Recorder(C, Done).record();
  Ending End = Done.Found.End;
  if (End == Ending::Timeout || End == Ending::OutOfMemory ||
      End == Ending::Interrupted)
    C.Limit = End;
  if (Done.Found.Covered.Stored >= C.Covered.Stored)
    C.Covered = Done.Found.Covered;
}
