// From the answers of the engine to verdicts. What a run shows is certain at
// once; that something never happens needs a search with no shortfall.

#include "Explain.h"
#include "Inquiry.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;
using lower::Question;
using Kind = Question::Kind;

namespace {

class Conclusion {
public:
  Conclusion(Inquiry &Done, const Request &Asked)
      : Done(Done), Asked(Asked), Key(Done.legend()), Questions(Key.Questions),
        Shortfall(Done.shortfall()) {}
  Result draw();

private:
  /// What is known of a question and its doubtful twin.
  struct Finding {
    std::optional<Replay> Certain;
    std::vector<Cause> Causes;
  };
  Finding find(unsigned Index, llvm::StringRef What,
               std::vector<const ast::Expr *> Unknowns = {}) const;
  std::optional<int64_t> figure(unsigned Index) const;

  llvm::ArrayRef<std::string> twinsOf(const std::string &Method) const;

  void contracts(unsigned Index);
  ObjectResult object(unsigned Index);
  void figures(ObjectResult &Out, unsigned Object);
  void showWorst(ObjectResult &Out, unsigned Index);
  std::vector<unsigned> unreachedLines(unsigned Object) const;
  void condition(unsigned Index);
  void reach(unsigned Index);
  void deadlock(unsigned Index);
  void findEndlessWaits(Property &Deadlock);

  Inquiry &Done;
  const Request &Asked;
  const lower::Legend &Key;
  const std::vector<Question> &Questions;
  std::vector<Cause> Shortfall;
  Result Out;
};

} // namespace

Conclusion::Finding
Conclusion::find(unsigned Index, llvm::StringRef What,
                 std::vector<const ast::Expr *> Unknowns) const {
  Finding Found = {Done.evidence(Index), {}};
  if (Found.Certain)
    return Found;
  bool HasTwin = Index + 1 != Questions.size() && Questions[Index + 1].Doubtful;
  if (std::optional<Replay> Doubt =
          HasTwin ? Done.evidence(Index + 1) : std::nullopt) {
    if (Questions[Index].Asks == Kind::Deadlines)
      explainMiss(*Doubt);
    Found.Causes.push_back(explainDoubt(What, *Doubt, std::move(Unknowns)));
  }
  for (const Cause &C : Shortfall)
    if (C.Kind != "missed" || Found.Causes.empty())
      Found.Causes.push_back(C);
  return Found;
}

static Status statusOf(bool Violated, const std::vector<Cause> &Causes) {
  return Violated         ? Status::Violated
         : Causes.empty() ? Status::Holds
                          : Status::Inconclusive;
}

std::optional<int64_t> Conclusion::figure(unsigned Index) const {
  const std::vector<engine::Extreme> &Values =
      Done.widest().Found.Answers[Index].Values;
  if (Values.empty() || Values[0].Kind != engine::Extreme::Finite)
    return std::nullopt;
  return Values[0].Value;
}

/// The methods that one stands for in the model, itself among them.
llvm::ArrayRef<std::string>
Conclusion::twinsOf(const std::string &Method) const {
  for (const std::vector<std::string> &Group : Key.Twins)
    if (llvm::is_contained(Group, Method))
      return Group;
  return Method;
}

void Conclusion::contracts(unsigned Index) {
  Finding Found = find(Index, "a contract may be broken");
  Contracts &System = Out.System.emplace();
  System.Compatible = statusOf(Found.Certain.has_value(), Found.Causes);
  System.Causes = Found.Causes;
  if (Found.Certain)
    System.Broken = explainBreach(*Found.Certain);
  for (const ast::Assumption &Reason : Key.NotCompositional)
    System.NotCompositional.push_back({Reason.Loc.Line, Reason.Text});
  if (Key.BreachCutsRuns && System.Compatible != Status::Holds &&
      Shortfall.empty())
    Shortfall.push_back({"incompatible",
                         0,
                         "a drawn interface makes no more calls once its "
                         "contract is broken",
                         "mend the contract first",
                         {}});
}

ObjectResult Conclusion::object(unsigned Index) {
  unsigned Id = Questions[Index].Object;
  const lower::Object &Source = Key.Objects[Id];
  ObjectResult O;
  O.Class = Source.Class->Name;
  O.Object = Asked.Lower.System ? Source.Name : "";
  O.Scheduler = Source.Scheduler;
  O.QueueBound = Source.QueueBound;
  Finding Found = find(Index, "a deadline may be missed");
  O.Causes = Found.Causes;
  O.Says = Found.Certain      ? Verdict::Unschedulable
           : O.Causes.empty() ? Verdict::Schedulable
                              : Verdict::Inconclusive;
  if (Found.Certain)
    O.Shown = explainMiss(*Found.Certain);
  figures(O, Id);
  if (Shortfall.empty())
    O.UnreachedLines = unreachedLines(Id);
  return O;
}

template <typename Order>
static void keep(std::optional<int64_t> &Best, std::optional<int64_t> Next,
                 Order Better) {
  if (Next && (!Best || Better(*Next, *Best)))
    Best = Next;
}

void Conclusion::figures(ObjectResult &O, unsigned Object) {
  llvm::StringMap<size_t> Rows;
  for (const ast::Method &M : Key.Objects[Object].Class->Methods)
    if (!M.Implicit) {
      Rows[M.Name] = O.Methods.size();
      O.Methods.push_back({M.Name, M.Loc.Line, {}, {}, {}});
    }

  // The question whose run is wanted, and how bad its figure is.
  std::optional<std::pair<int64_t, unsigned>> Worst;
  for (unsigned I = 0; I != Questions.size(); ++I) {
    const Question &Q = Questions[I];
    std::optional<int64_t> Figure =
        Q.Object == Object && O.Says == Verdict::Schedulable ? figure(I)
                                                             : std::nullopt;
    if (Q.Asks == Kind::Peak && Figure)
      O.PeakQueue = Figure;
    if (Q.Asks != Kind::Response || Q.Object != Object)
      continue;
    for (const std::string &Method : twinsOf(Q.Text)) {
      MethodResult &Row = O.Methods[Rows.lookup(Method)];
      keep(Row.Deadline, Q.Deadline, std::less());
      keep(Row.WorstResponse, Figure, std::greater());
      if (Figure && Q.Deadline)
        keep(Row.Slack, *Q.Deadline - *Figure, std::less());
    }
    if (!Figure)
      continue;
    bool Named =
        Asked.Worst == Q.Text || Asked.Worst == O.Object + "." + Q.Text;
    int64_t Badness =
        Named ? *Figure : *Figure - Q.Deadline.value_or(INT32_MAX);
    if ((Named || (Asked.Worst.empty() && Asked.WantTightestRun)) &&
        (!Worst || Badness > Worst->first))
      Worst = {Badness, I};
  }
  if (Worst)
    showWorst(O, Worst->second);
}

void Conclusion::showWorst(ObjectResult &O, unsigned Index) {
  std::optional<Replay> Seen = Done.worstRun(Index);
  if (!Seen)
    return;
  Run &R = Seen->Story;
  unsigned Who = *Seen->running(Questions[Index].Object);
  R.Events.push_back({Event::Kind::End, R.End, Who, 0, "", false});
  Ticks Called = R.Activations[Who].Called;
  R.Conclusion = formatv("{0}, called at {1}, ends at {2}: ", R.name(Who),
                         R.time(Called), R.time(R.End));
  R.Conclusion +=
      formatv(R.End - Called == *figure(Index) * R.Denominator
                  ? "its worst response, {0}."
                  : "runs like this come as close as you like to {0}.",
              *figure(Index));
  O.Shown = R;
}

std::vector<unsigned> Conclusion::unreachedLines(unsigned Object) const {
  const Search &Widest = Done.widest();
  const std::vector<lower::Process> &Processes = Widest.Net.Legend.Processes;
  llvm::StringMap<size_t> ProcessOf;
  for (size_t I = 0; I != Processes.size(); ++I)
    if (Processes[I].Is == lower::Process::Kind::Method &&
        Processes[I].Object == Object)
      ProcessOf[Processes[I].Method] = I;
  std::map<unsigned, bool> Reached;
  for (const auto &Entry : ProcessOf) {
    const lower::Process &Own = Processes[Entry.second];
    for (const std::string &Twin : twinsOf(Own.Method))
      for (size_t L = 0; L != Own.AtLocation.size(); ++L)
        if (ast::StmtId At = Own.AtLocation[L]; At && !Widest.P[At].Implicit)
          Reached[Widest.P[At].Loc.Line] |=
              Widest.Found.Visited[ProcessOf.lookup(Twin)][L];
  }
  std::vector<unsigned> Lines;
  for (auto [Line, Seen] : Reached)
    if (!Seen)
      Lines.push_back(Line);
  return Lines;
}

/// An assertion or an invariant.
void Conclusion::condition(unsigned Index) {
  const Question &Q = Questions[Index];
  bool IsAssertion = Q.Asks == Kind::Assertion;
  Finding Found =
      find(Index, "it may fail", unknownsIn(Done.widest().P, Q.Condition));
  Property &P = Out.Properties.emplace_back();
  P.Asks = IsAssertion ? Property::Kind::Assertion : Property::Kind::Invariant;
  P.Subject = IsAssertion ? Done.widest().excerpt(Q.Loc) : Q.Text;
  P.Line = Q.Loc.Line;
  if (Asked.Lower.System && Q.Object < Key.Objects.size())
    P.Object = Key.Objects[Q.Object].Name;
  P.Is = statusOf(Found.Certain.has_value(), Found.Causes);
  P.Causes = Found.Causes;
  if (!Found.Certain)
    return;
  Run &R = P.Shown.emplace(Found.Certain->Story);
  R.Conclusion = formatv("At {0}, `{1}` fails.", R.time(R.End), P.Subject);
}

void Conclusion::reach(unsigned Index) {
  Finding Found = find(Index, "the line may be reached");
  Property &P = Out.Properties.emplace_back();
  P.Asks = Property::Kind::Reach;
  P.Line = Questions[Index].Loc.Line;
  P.Subject = formatv("line {0}", P.Line);
  if (Asked.Lower.Within)
    P.Subject += formatv(" within {0}", *Asked.Lower.Within);
  P.Causes = Found.Causes;
  P.Is = Found.Certain      ? Status::Holds
         : P.Causes.empty() ? Status::Violated
                            : Status::Inconclusive;
  if (!Found.Certain)
    return;
  Run &R = P.Shown.emplace(Found.Certain->Story);
  R.Conclusion =
      formatv("At {0} the run reaches line {1}.", R.time(R.End), P.Line);
}

/// In a search that covered every run: the waits that begin and never end.
void Conclusion::findEndlessWaits(Property &Deadlock) {
  for (unsigned I = 0; I != Questions.size(); ++I) {
    const Question &Q = Questions[I];
    if (Q.Asks != Kind::Suspends || !figure(I) || figure(I + 1))
      continue;
    std::optional<Replay> Seen = Done.evidence(I);
    if (!Seen || Seen->Guess)
      continue;
    Deadlock.Is = Status::Violated;
    Deadlock.Waits.push_back(
        {Q.Loc.Line,
         formatv(
             "'{0}' waits at line {1} in `{2}`, and no run goes on from there",
             Q.Text, Q.Loc.Line, Done.widest().excerpt(Q.Loc))});
    if (!Deadlock.Shown) {
      Deadlock.Shown = Seen->Story;
      Deadlock.Shown->Conclusion = "This wait never ends.";
    }
  }
}

/// The detector's question, or that of a cycle, which a system always asks.
void Conclusion::deadlock(unsigned Index) {
  bool Detected = Questions[Index].Asks == Kind::Deadlock;
  Finding Found = find(Index, "an activation may never continue");
  if (!Detected && (Asked.Lower.Deadlock || !Found.Certain))
    return;
  Property &P = Out.Properties.emplace_back();
  P.Asks = Property::Kind::Deadlock;
  P.Subject = "no deadlock";
  P.Is = statusOf(Found.Certain.has_value(), Found.Causes);
  P.Causes = Found.Causes;
  if (Found.Certain)
    explainDeadlock(P, *Found.Certain, Detected);
  else if (P.Is == Status::Holds)
    findEndlessWaits(P);
}

Result Conclusion::draw() {
  for (const ast::Constant &C : Done.widest().P.Constants)
    Out.Constants[C.Name] = C.Value;
  Out.Scheduler = Asked.Lower.Scheduler;
  Out.InclusiveDeadlines = Asked.Lower.InclusiveDeadlines;
  Out.States = Done.states();
  for (const ast::Assumption &Taken : Key.Assumptions)
    Out.Assumptions.push_back(
        {Taken.Loc.Line,
         formatv("{0} (line {1})", Taken.Text, Taken.Loc.Line)});

  // A breach can add to the shortfall, so it comes first.
  for (unsigned I = 0; I != Questions.size(); ++I)
    if (Questions[I].Asks == Kind::Compatible && !Questions[I].Doubtful)
      contracts(I);
  for (unsigned I = 0; I != Questions.size(); ++I) {
    Kind Asks = Questions[I].Asks;
    if (Questions[I].Doubtful)
      continue;
    if (Asks == Kind::Deadlines)
      Out.Objects.push_back(object(I));
    else if (Asks == Kind::Assertion || Asks == Kind::Invariant)
      condition(I);
    else if (Asks == Kind::Reach)
      reach(I);
    else if (Asks == Kind::Deadlock || Asks == Kind::Cycle)
      deadlock(I);
  }
  // A run that misses does without whatever the model lacks.
  if (llvm::any_of(Out.Objects, [](const ObjectResult &O) {
        return O.Says == Verdict::Unschedulable;
      }))
    for (const Cause &C : Shortfall)
      if (C.Kind == "incomplete")
        Out.Assumptions.push_back(
            {C.Line, "the run can do without what is missing: " + C.Text});
  return std::move(Out);
}

Result analysis::conclude(Inquiry &Done, const Request &Asked) {
  return Conclusion(Done, Asked).draw();
}
