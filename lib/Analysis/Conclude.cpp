// From answers to the result. Nothing is decided here: a verdict is good only
// if its answer has a proof, and bad only if it has a counterexample.

#include "Conclude.h"

#include "Core/Load.h"
#include "Explain/Explain.h"

#include "llvm/Support/FormatVariadic.h"

#include <cmath>

using namespace creol;
using namespace creol::analysis;
using core::Note;
using core::Object;
using core::RoutineId;
namespace claim = core::claim;
namespace figure = core::figure;
using llvm::formatv;

namespace {

class Concluder {
public:
  explicit Concluder(const Case &C) : C(C) {}
  Result run();

private:
  Cause withFactors(Cause Why);
  std::vector<Cause> causesOf(const Answer &A);
  MethodResult method(MethodRef Of, bool HasFigures) const;
  std::optional<Run> worstRun(ObjectId Id) const;
  void addObject(ObjectId Id);
  void addContracts(const Answer &A);
  Property &addProperty(QuestionId Id, Property::Kind Asks, std::string Subject,
                        ObjectId Of = {});
  void addClaim(QuestionId Id);

  const Case &C;
  Result Out;
  std::optional<TooLarge> Size;
};

} // namespace

static Status statusOf(const Answer &A) {
  return A.proof()        ? Status::Holds
         : A.refutation() ? Status::Violated
                          : Status::Inconclusive;
}

Cause analysis::untried(const Case &C) {
  return C.leftToSearch(CauseKind::Untried, 0,
                        "no strategy that was tried can settle this");
}

/// Whether a search ended, or could not begin, because of its size.
static bool isAboutSize(const Cause &Why) {
  return llvm::is_contained(
      llvm::ArrayRef<CauseKind>({CauseKind::Timeout, CauseKind::Memory,
                                 CauseKind::Interrupted, CauseKind::Budget,
                                 CauseKind::Size}),
      Why.Is);
}

Cause Concluder::withFactors(Cause Why) {
  if (!isAboutSize(Why))
    return Why;
  if (!Size)
    Size.emplace(C);
  Why.Factors = Size->Weightiest;
  Why.Advice += Size->Advice;
  return Why;
}

/// Why an answer is open. A limit comes first.
std::vector<Cause> Concluder::causesOf(const Answer &A) {
  std::vector<Cause> Causes;
  if (!A.isOpen())
    return Causes;
  if (Out.Limit)
    Causes.push_back(*Out.Limit);
  if (A.Doubt)
    Causes.push_back(*A.Doubt);
  for (const Cause &Why : A.BeyondSearch)
    if (!(Why.Is == CauseKind::Missed && A.Doubt) &&
        !(Why.Is == CauseKind::Budget && Out.Limit))
      Causes.push_back(withFactors(Why));
  for (const Note &Gap : C.Agenda.Gaps)
    Causes.push_back(explainGap(Gap.Loc, Gap.Text));
  if (Causes.empty() || isAboutSize(Causes[0]))
    llvm::append_range(Causes, A.BeyondBounds);
  if (Causes.empty())
    Causes.push_back(untried(C));
  return Causes;
}

template <typename Order>
static void keep(std::optional<int64_t> &Best, std::optional<int64_t> Next,
                 Order Better) {
  if (Next && (!Best || Better(*Next, *Best)))
    Best = Next;
}

/// A method has a figure for each deadline that it is called with.
MethodResult Concluder::method(MethodRef Of, bool HasFigures) const {
  MethodResult Row = {C.Sys[Of].name(), C.Sys[Of].Source->Loc.Line, {}, {}, {}};
  bool Bounded = true;
  for (QuestionId Id : C.responses(Of).Worst) {
    auto Deadline = C[Id].as<figure::WorstResponse>()->Deadline;
    keep(Row.Deadline, Deadline, std::less());
    if (!HasFigures)
      continue;
    const Figure &Response = C.figure(Id);
    Bounded &= Response.bound() || Response.isExact();
    keep(Row.WorstResponse, Response.bound(), std::greater());
    keep(Row.Reached, Response.reached(), std::greater());
    if (Deadline && Response.bound())
      keep(Row.Slack, *Deadline - *Response.bound(), std::less());
    if (Deadline && Response.reached())
      keep(Row.SlackReached, *Deadline - *Response.reached(), std::less());
  }
  if (!Bounded)
    Row.WorstResponse = Row.Slack = std::nullopt;
  Row.Exact = HasFigures && Bounded && Row.WorstResponse == Row.Reached;
  if (C.Asked.Lower.Best)
    Row.Best = Row.WorstResponse ? leastValue(C.figure(C.responses(Of).Best))
                                 : Estimate{{}, {}, Row.Exact};
  return Row;
}

void analysis::sayHowClose(Run &Told, Ticks Since, const Figure &Greatest,
                           llvm::StringRef What, llvm::StringRef Noun) {
  Told.Conclusion +=
      formatv(!Greatest.isExact() ? "the longest {2} that was found."
              : Told.End - Since == *Greatest.reached() * Told.Denominator
                  ? "{1} {2}, {0}."
                  : "runs like this come as close as you like to {0}.",
              *Greatest.reached(), What, Noun);
}

/// The run of `--worst`, or else the one with the least slack.
std::optional<Run> Concluder::worstRun(ObjectId Id) const {
  const Request &Asked = C.Asked;
  bool WantsAny = Asked.Worst.empty() && Asked.WantTightestRun &&
                  Asked.Lower.Latencies.empty();
  const Figure *Worst = nullptr;
  int64_t Worse = INT64_MIN;
  for (RoutineId Runs : C.Objects[Id].Of.ids())
    for (QuestionId Each : C.responses({Id, Runs}).Worst) {
      const Figure &F = C.figure(Each);
      bool Named = Asked.Worst == C.Sys[{Id, Runs}].name() ||
                   Asked.Worst == C.Sys.nameOf({Id, Runs});
      if (!F.witness() || !(Named || WantsAny))
        continue;
      auto Deadline = C[Each].as<figure::WorstResponse>()->Deadline;
      int64_t Badness =
          *F.reached() - (Named ? 0 : Deadline.value_or(INT32_MAX));
      if (Badness > Worse) {
        Worst = &F;
        Worse = Badness;
      }
    }
  std::optional<Run> R = Worst ? C.runBehind(*Worst) : std::nullopt;
  if (!R)
    return std::nullopt;
  unsigned Who = R->Events.back().Who;
  Ticks Called = R->Activations[Who].Called;
  R->Conclusion = formatv("{0}, called at {1}, ends at {2}: ", R->name(Who),
                          R->time(Called), R->time(R->End));
  sayHowClose(*R, Called, *Worst, "its worst", "response");
  return R;
}

static Cause explainOverload(const Object &O, double Load) {
  return Cause::of(
      CauseKind::Overload, O.Loc.Line,
      formatv("{0} is overloaded: its calls can need {1:F2}% of the processor, "
              "so a deadline is missed in the end, but no run was followed "
              "that far",
              O.Name, std::ceil(Load * 1e4 - 1e-6) / 100),
      "shorten the work or lengthen the periods");
}

void Concluder::addObject(ObjectId Id) {
  const Object &Source = C.Sys[Id];
  const Answer &Deadlines = C.deadlines(Id);
  ObjectResult &O = Out.Objects.emplace_back();
  O.Class = Source.Code->Source->Name;
  O.Object = C.Sys.IsTogether ? Source.Name : "";
  O.Scheduler = Source.Scheduler;
  O.QueueBound = C.Agenda.QueueBounds[Id];
  O.ProvedBy = Deadlines.proof();
  O.Causes = causesOf(Deadlines);
  if (Deadlines.proof()) {
    O.Says = Verdict::Schedulable;
    O.Shown = worstRun(Id);
  } else if (Deadlines.refutation()) {
    O.Says = Verdict::Unschedulable;
    O.Shown = Deadlines.refutation()->Shown;
  } else if (core::isOverload(C.Loads[Id]) && !Deadlines.Doubt) {
    llvm::erase_if(O.Causes, [](const Cause &Why) {
      return Why.Is == CauseKind::Budget || Why.Is == CauseKind::Queue ||
             Why.Is == CauseKind::Bounds || Why.Is == CauseKind::Untried;
    });
    O.Causes.insert(O.Causes.begin(), explainOverload(Source, C.Loads[Id]));
  }

  // Without a verdict there are figures only where the analysis was cut short.
  bool HasFigures =
      O.Says == Verdict::Schedulable ||
      (O.Says == Verdict::Inconclusive &&
       (isAboutSize(O.Causes[0]) || C.Asked.Only == Strategy::Bounds));
  for (RoutineId Each : Source.Code->Routines.ids())
    if (!Source.Code->Routines[Each].Source->Implicit)
      O.Methods.push_back(method({Id, Each}, HasFigures));
  if (HasFigures) {
    O.PeakQueue = C.figure(C.Objects[Id].Peak).bound();
    O.PeakQueueReached = C.figure(C.Objects[Id].Peak).reached();
  }
  O.UnreachedLines = C.lines(Id).Unreached;
}

void Concluder::addContracts(const Answer &A) {
  Contracts &All = Out.System.emplace();
  All.Compatible = statusOf(A);
  All.Causes = causesOf(A);
  if (A.refutation())
    All.Broken = A.refutation()->Broken;
  if (All.Broken && All.Broken->IsMiss)
    All.Broken->IsMiss = C.deadlines(C.Sys.objectNamed(All.Broken->Object))
                             .refutation()
                             .has_value();
  for (const Note &Reason : C.Agenda.NotCompositional)
    All.NotCompositional.push_back({Reason.Loc.Line, Reason.Text});
}

Property &Concluder::addProperty(QuestionId Id, Property::Kind Asks,
                                 std::string Subject, ObjectId Of) {
  const Answer &A = C.answer(Id);
  Property &P = Out.Properties.emplace_back();
  P.Asks = Asks;
  P.Subject = std::move(Subject);
  P.Line = C[Id].Loc.Line;
  P.Object = C.Sys.IsTogether && Of ? C.Sys[Of].Name : "";
  P.Is = statusOf(A);
  P.Causes = causesOf(A);
  if (const std::optional<Counterexample> &Found = A.refutation()) {
    P.Shown = Found->Shown;
    P.Waits = Found->Waits;
    P.Cycle = Found->Cycle;
  }
  return P;
}

void Concluder::addClaim(QuestionId Id) {
  using Kind = Property::Kind;
  const Answer &A = C.answer(Id);
  core::match(
      *C[Id].claim(), [&](claim::Deadlines Q) { addObject(Q.Of); },
      [&](claim::Compatible) { addContracts(A); },
      [&](claim::NoCycle) {
        // A system always asks, but only a cycle that is found is news.
        if (A.refutation() && !C.Asked.Lower.Deadlock)
          addProperty(Id, Kind::Deadlock, "no deadlock");
      },
      [&](claim::Assertion Q) {
        addProperty(Id, Kind::Assertion, excerpt(C.Diags, C[Id].Loc),
                    Q.In.Object);
      },
      [&](claim::Invariant Q) {
        addProperty(Id, Kind::Invariant, Q.Holds->Source->Text, Q.Of);
      },
      [&](claim::Unreached Q) {
        Property &P =
            addProperty(Id, Kind::Reach,
                        formatv(Q.Within ? "line {0} within {1}" : "line {0}",
                                C[Id].Loc.Line, Q.Within.value_or(0)));
        if (!A.isOpen())
          P.Is = A.proof() ? Status::Violated : Status::Holds;
      },
      [&](claim::NoDeadlock) {
        addProperty(Id, Kind::Deadlock, "no deadlock");
      });
}

Result Concluder::run() {
  for (const ast::Constant &Each : C.Sys.P.Constants)
    Out.Constants[Each.Name] = Each.Value;
  Out.Scheduler = C.Asked.Lower.Scheduler;
  Out.InclusiveDeadlines = C.Sys.InclusiveDeadlines;
  Out.States = C.Covered.Stored;
  if (C.Stopped)
    Out.Limit = withFactors(explainLimit(*C.Stopped, C.Covered));
  for (const Note &Taken : C.Agenda.Assumptions)
    Out.Assumptions.push_back(
        {Taken.Loc.Line,
         formatv("{0} (line {1})", Taken.Text, Taken.Loc.Line)});

  bool IsRefuted = false;
  for (QuestionId Id : C.questions())
    if (C[Id].claim()) {
      addClaim(Id);
      IsRefuted |= C.answer(Id).refutation().has_value();
    } else if (auto *Q = C[Id].as<figure::Latency>(); Q && Q->IsLeast) {
      Out.Latencies.push_back(concludeLatency(C, Id, Out));
    }
  Out.Patterns = concludePatterns(C, Out);
  // A run that refutes a claim does without whatever the model lacks.
  for (const Note &Gap : C.Agenda.Gaps)
    if (IsRefuted)
      Out.Assumptions.push_back(
          {Gap.Loc.Line, "the run can do without what is missing: " +
                             explainGap(Gap.Loc, Gap.Text).Text});
  return std::move(Out);
}

Result analysis::conclude(const Case &C) { return Concluder(C).run(); }
