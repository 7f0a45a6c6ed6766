// From answers to the result. Nothing is decided here: a verdict is good only
// if its answer has a proof, and bad only if it has a counterexample.

#include "Conclude.h"

#include "Explain/Explain.h"
#include "TooLarge.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;
using lower::Question;
using Kind = Question::Kind;

static Status statusOf(const Answer &A) {
  return A.proof()        ? Status::Holds
         : A.refutation() ? Status::Violated
                          : Status::Inconclusive;
}

Cause analysis::untried(const Case &C) {
  return C.leftToSearch("untried", 0,
                        "no strategy that was tried can settle this");
}

/// Why an answer is open. A limit comes first.
static std::vector<Cause> causesOf(const Case &C, const Answer &A) {
  std::vector<Cause> Causes;
  if (!A.isOpen())
    return Causes;
  if (C.Limit)
    Causes.push_back(explainLimit(*C.Limit, C.Covered));
  if (A.Doubt)
    Causes.push_back(*A.Doubt);
  for (const Cause &Why : A.BeyondSearch)
    if (!(Why.Kind == "missed" && A.Doubt) &&
        !(Why.Kind == "budget" && C.Limit))
      Causes.push_back(Why);
  for (const ast::Assumption &Gap : C.legend().Gaps)
    Causes.push_back(explainGap(Gap.Loc, Gap.Text));
  if (Causes.empty() || isAboutSize(Causes[0]))
    llvm::append_range(Causes, A.BeyondBounds);
  if (Causes.empty())
    Causes.push_back(untried(C));
  for (Cause &Why : Causes)
    Why = withFactors(C, std::move(Why));
  return Causes;
}

template <typename Order>
static void keep(std::optional<int64_t> &Best, std::optional<int64_t> Next,
                 Order Better) {
  if (Next && (!Best || Better(*Next, *Best)))
    Best = Next;
}

/// A method has a figure for each deadline that it is called with.
static MethodResult methodResult(const ast::Method &M,
                                 llvm::ArrayRef<const Question *> Responses,
                                 const Case *Figures) {
  MethodResult Row = {M.Name, M.Loc.Line, {}, {}, {}};
  bool Bounded = true;
  for (const Question *Q : Responses) {
    keep(Row.Deadline, Q->Deadline, std::less());
    if (!Figures)
      continue;
    const Figure &Response = Figures->figure(*Q);
    Bounded &= Response.bound() || Response.isExact();
    keep(Row.WorstResponse, Response.bound(), std::greater());
    keep(Row.Reached, Response.reached(), std::greater());
    if (Q->Deadline && Response.bound())
      keep(Row.Slack, *Q->Deadline - *Response.bound(), std::less());
    if (Q->Deadline && Response.reached())
      keep(Row.SlackReached, *Q->Deadline - *Response.reached(), std::less());
  }
  if (!Bounded)
    Row.WorstResponse = Row.Slack = std::nullopt;
  Row.Exact = Figures && Bounded && Row.WorstResponse == Row.Reached;
  return Row;
}

static void addFigures(const Case &C, unsigned Object, ObjectResult &O) {
  // Without a verdict there are figures only where the analysis was cut short.
  bool Shown = O.Says == Verdict::Schedulable ||
               (O.Says == Verdict::Inconclusive &&
                (isAboutSize(O.Causes[0]) || C.Asked.Only == Strategy::Bounds));
  llvm::StringMap<std::vector<const Question *>> Responses;
  for (const Question &Q : C.questions())
    if (Q.Asks == Kind::Response && Q.Object == Object)
      Responses[Q.Text].push_back(&Q);
  for (const ast::Method &M : C.legend().Objects[Object].Class->Methods)
    if (!M.Implicit)
      O.Methods.push_back(
          methodResult(M, Responses[M.Name], Shown ? &C : nullptr));
  for (MethodResult &M : O.Methods)
    if (C.Asked.Lower.Best)
      M.Best = M.WorstResponse
                   ? leastValue(C.Measured.BestResponses.at({Object, M.Name}))
                   : Estimate{{}, {}, M.Exact};
  if (!Shown)
    return;
  O.PeakQueue = C.figure(C.peak(Object)).bound();
  O.PeakQueueReached = C.figure(C.peak(Object)).reached();
}

/// The run of `--worst`, or else the one with the least slack.
static std::optional<Run> worstRun(const Case &C, unsigned Object) {
  const Request &Asked = C.Asked;
  const Figure *Worst = nullptr;
  int64_t Worse = INT64_MIN;
  for (const Question &Q : C.questions()) {
    if (Q.Asks != Kind::Response || Q.Object != Object ||
        !C.figure(Q).witness())
      continue;
    bool Named = Asked.Worst == Q.Text ||
                 Asked.Worst == C.legend().Objects[Object].Name + "." + Q.Text;
    int64_t Badness =
        *C.figure(Q).reached() - (Named ? 0 : Q.Deadline.value_or(INT32_MAX));
    if ((Named || (Asked.Worst.empty() && Asked.WantTightestRun &&
                   Asked.Lower.Latencies.empty())) &&
        Badness > Worse) {
      Worst = &C.figure(Q);
      Worse = Badness;
    }
  }
  std::optional<Run> R = Worst ? Worst->witness()() : std::nullopt;
  if (!R)
    return std::nullopt;
  unsigned Who = R->Events.back().Who;
  Ticks Called = R->Activations[Who].Called;
  R->Conclusion = formatv("{0}, called at {1}, ends at {2}: ", R->name(Who),
                          R->time(Called), R->time(R->End));
  R->Conclusion +=
      formatv(!Worst->isExact() ? "the longest response that was found."
              : R->End - Called == *Worst->reached() * R->Denominator
                  ? "its worst response, {0}."
                  : "runs like this come as close as you like to {0}.",
              *Worst->reached());
  return R;
}

static ObjectResult objectResult(const Case &C, unsigned Object) {
  const lower::Object &Source = C.legend().Objects[Object];
  const Answer &Deadlines = C.answer(C.deadlines(Object));
  ObjectResult O;
  O.Class = Source.Class->Name;
  O.Object = C.Asked.Lower.System ? Source.Name : "";
  O.Scheduler = Source.Scheduler;
  O.QueueBound = Source.QueueBound;
  O.ProvedBy = Deadlines.proof();
  O.Causes = causesOf(C, Deadlines);
  if (Deadlines.proof()) {
    O.Says = Verdict::Schedulable;
    O.Shown = worstRun(C, Object);
  } else if (Deadlines.refutation()) {
    O.Says = Verdict::Unschedulable;
    O.Shown = Deadlines.refutation()->Shown;
  }
  addFigures(C, Object, O);
  O.UnreachedLines = C.lines(Object).Unreached;
  return O;
}

static Contracts contracts(const Case &C, const Answer &A) {
  Contracts System;
  System.Compatible = statusOf(A);
  System.Causes = causesOf(C, A);
  if (A.refutation())
    System.Broken = A.refutation()->Broken;
  for (unsigned Object = 0; Object != C.legend().Objects.size(); ++Object)
    if (System.Broken &&
        System.Broken->Object == C.legend().Objects[Object].Name)
      System.Broken->IsMiss &=
          C.answer(C.deadlines(Object)).refutation().has_value();
  for (const ast::Assumption &Reason : C.legend().NotCompositional)
    System.NotCompositional.push_back({Reason.Loc.Line, Reason.Text});
  return System;
}

static Property property(const Case &C, const Question &Q) {
  const Answer &A = C.answer(Q);
  const LowerOptions &Asked = C.Asked.Lower;
  Property P;
  P.Line = Q.Loc.Line;
  P.Is = statusOf(A);
  P.Causes = causesOf(C, A);
  if (const std::optional<Counterexample> &Found = A.refutation()) {
    P.Shown = Found->Shown;
    P.Waits = Found->Waits;
    P.Cycle = Found->Cycle;
  }
  if (Q.Asks == Kind::Reach) {
    P.Asks = Property::Kind::Reach;
    P.Subject = formatv("line {0}", P.Line);
    if (Asked.Within)
      P.Subject += formatv(" within {0}", *Asked.Within);
    if (!A.isOpen())
      P.Is = A.proof() ? Status::Violated : Status::Holds;
  } else if (Q.Asks == Kind::Deadlock || Q.Asks == Kind::Cycle) {
    P.Asks = Property::Kind::Deadlock;
    P.Subject = "no deadlock";
  } else {
    bool Asserts = Q.Asks == Kind::Assertion;
    P.Asks = Asserts ? Property::Kind::Assertion : Property::Kind::Invariant;
    P.Subject = Asserts ? excerpt(C.Diags, Q.Loc) : Q.Text;
    if (Asked.System && Q.Object < C.legend().Objects.size())
      P.Object = C.legend().Objects[Q.Object].Name;
  }
  return P;
}

Result analysis::conclude(const Case &C) {
  Result Out;
  for (const ast::Constant &Each : C.P.Constants)
    Out.Constants[Each.Name] = Each.Value;
  Out.Scheduler = C.Asked.Lower.Scheduler;
  Out.InclusiveDeadlines = C.Asked.Lower.InclusiveDeadlines;
  Out.States = C.Covered.Stored;
  if (C.Limit)
    Out.Limit = withFactors(C, explainLimit(*C.Limit, C.Covered));
  for (const ast::Assumption &Taken : C.legend().Assumptions)
    Out.Assumptions.push_back(
        {Taken.Loc.Line,
         formatv("{0} (line {1})", Taken.Text, Taken.Loc.Line)});

  for (const Question &Q : C.questions()) {
    if (!isClaim(Q))
      continue;
    // A system always asks for a cycle, but only one that is found is news.
    bool Silent = Q.Asks == Kind::Cycle &&
                  (C.Asked.Lower.Deadlock || !C.answer(Q).refutation());
    if (Q.Asks == Kind::Deadlines)
      Out.Objects.push_back(objectResult(C, Q.Object));
    else if (Q.Asks == Kind::Compatible)
      Out.System = contracts(C, C.answer(Q));
    else if (!Silent)
      Out.Properties.push_back(property(C, Q));
  }
  for (const Latency &L : C.Measured.Latencies)
    Out.Latencies.push_back(concludeLatency(C, L, Out));
  Out.Patterns = concludePatterns(C, Out);
  // A run that refutes a claim does without whatever the model lacks.
  if (llvm::any_of(C.questions(), [&](const Question &Q) {
        return isClaim(Q) && C.answer(Q).refutation();
      }))
    for (const ast::Assumption &Gap : C.legend().Gaps)
      Out.Assumptions.push_back(
          {Gap.Loc.Line, "the run can do without what is missing: " +
                             explainGap(Gap.Loc, Gap.Text).Text});
  return Out;
}
