#include "Explain.h"

#include "creol/Support/Invariant.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;
using llvm::StringRef;
using lower::Process;
using Kind = lower::Question::Kind;

std::string analysis::ofObject(const lower::Legend &Key, unsigned Object) {
  return Key.Objects.size() > 1 ? " of " + Key.Objects[Object].Name : "";
}

Run analysis::explainMiss(Replay &Seen) {
  Run &R = Seen.Story;
  unsigned Who = R.Events.back().Who;
  const Activation &Late = R.Activations[Who];
  R.Conclusion =
      formatv("{0}, called at {1}, misses its deadline of {2} at {3}.",
              R.name(Who), R.time(Late.Called), *Late.Deadline,
              R.time(Late.Called + *Late.Deadline * R.Denominator));
  std::optional<unsigned> Holder = Seen.running(Late.Object);
  if (const ast::Stmt *At =
          Holder && Holder != Who
              ? Seen.whereIs(*Seen.state().running(Late.Object))
              : nullptr)
    R.Conclusion = formatv("While {0} holds the processor at line {1}, {2}",
                           R.name(*Holder), At->Loc.Line, R.Conclusion)
                       .str();
  if (const ast::Stmt *At = Seen.Undecided)
    R.Conclusion +=
        formatv(" Whatever the abstracted data in `{0}` at line {1}, "
                "what follows it can take that long.",
                Seen.In.excerpt(At->Loc), At->Loc.Line);
  return R;
}

static Cause cause(CauseKind Is, unsigned Line, const llvm::Twine &Text,
                   const llvm::Twine &Advice, const Replay *Seen = nullptr) {
  // A run that counts an integer out of its range shows nothing to anyone.
  constexpr size_t LongestExample = 5000;
  Cause C = Cause::of(Is, Line, Text.str(), Advice.str());
  if (Seen && Seen->Story.Events.size() <= LongestExample)
    C.Example = Seen->Story;
  return C;
}

static std::string describeTargets(const ast::Program &P, const ast::Stmt &S) {
  std::vector<std::string> Names;
  for (ast::ExprId Target : S.Targets)
    Names.push_back("'" + P[Target].Text + "'");
  return Names.empty() ? "an argument" : llvm::join(Names, " or ");
}

static Cause explainFault(Kind Why, const Replay &Seen) {
  const ast::Stmt &S = *Seen.Failed;
  std::string At =
      formatv("`{0}`{2} at line {1}", Seen.In.excerpt(S.Loc), S.Loc.Line,
              ofObject(Seen.In.Net.Legend, Seen.FailedIn));
  switch (Why) {
  case Kind::Range:
    return cause(CauseKind::Range, S.Loc.Line,
                 describeTargets(Seen.In.P, S) + " leaves its range in " + At,
                 "keep it bounded, widen its @range, or mark it @abstract",
                 &Seen);
  case Kind::Division:
    return cause(CauseKind::Division, S.Loc.Line, At + " divides by zero",
                 "test the divisor first", &Seen);
  case Kind::Label:
    return cause(CauseKind::Label, S.Loc.Line,
                 At + " reads a label before it is sent",
                 "send on the label on every path to this line", &Seen);
  default:
    return cause(CauseKind::Tickets, S.Loc.Line,
                 At + " has too many calls in flight that are never answered",
                 "make the interface reply to each call that has a label",
                 &Seen);
  }
}

static Cause explainLaps(const Replay &Seen) {
  const Process &Looping = Seen.In.Net.Legend.Processes[Seen.LapProcess];
  std::string When = Seen.Story.time(Seen.Story.End);
  if (Looping.Is != Process::Kind::Method)
    return cause(
        CauseKind::TimeStops, Looping.Loc.Line,
        "time can stop at " + When + ": the automaton of " + Looping.Source +
            " can go round without time passing",
        "put a guard with a positive lower bound on each of its cycles");
  return cause(
      Seen.Repeats ? CauseKind::TimeStops : CauseKind::Laps, Seen.LapLine,
      formatv(
          Seen.Repeats
              ? "time can stop at {0}: '{1}'{3} goes round at line {2} for "
                "ever "
                "without taking time"
              : "time may stop at {0}: '{1}'{3} goes round at line {2} more "
                "often than can be followed, without taking time",
          When, Looping.Method, Seen.LapLine,
          ofObject(Seen.In.Net.Legend, Looping.Object)),
      "give a statement of the loop a time, such as /*@b1 @w1*/; if its test "
      "is abstracted, add /*@bound N*/");
}

static Cause explainStall(const Replay &Seen) {
  const lower::Legend &Key = Seen.In.Net.Legend;
  const std::vector<Process> &Processes = Key.Processes;
  std::string When = Seen.Story.time(Seen.Story.End);
  llvm::SetVector<StringRef> Pressed;
  unsigned Line = 0;
  for (unsigned I = 0; I != Processes.size(); ++I) {
    const Process &P = Processes[I];
    const cta::Location &L = Seen.In.automaton(I).Locations[Seen.Locations[I]];
    bool Committed = L.Kind == cta::Urgency::Committed;
    if (P.Is == Process::Kind::Method && Committed)
      return cause(
          CauseKind::Refused, L.From.Line,
          formatv(
              "the drawn interface refuses `{0}` at line {1}, at time {2}",
              Seen.In.excerpt({Seen.In.P.Source, L.From.Line, L.From.Column}),
              L.From.Line, When),
          "give the drawing an edge that takes this call then, or "
          "change the class",
          &Seen);
    if ((P.Is == Process::Kind::Scheduler || P.Is == Process::Kind::Courier) &&
        Committed && Key[Key.Objects[P.Object].PolicyProcess].Drawn)
      return cause(
          CauseKind::Refused, 0,
          formatv("the scheduler in {0} does not rank a call or start an "
                  "activation at time {1}",
                  Key.Objects[P.Object].Scheduler, When),
          "make it always take place[self]?, and on pick[self]? dispatch "
          "a position that is ready",
          &Seen);
    bool Drawn =
        P.Is == Process::Kind::Interface || P.Is == Process::Kind::Policy;
    if (Drawn && Committed) {
      Pressed.insert(P.Source);
      Line = Line ? Line : P.Loc.Line;
    }
  }
  std::string Meanwhile;
  for (unsigned Object = 0; Object != Seen.Story.Objects.size(); ++Object)
    if (Seen.running(Object))
      if (const ast::Stmt *At = Seen.whereIs(*Seen.state().running(Object)))
        Meanwhile = formatv(", while `{0}` at line {1} may take longer",
                            Seen.In.excerpt(At->Loc), At->Loc.Line);
  return cause(CauseKind::TimeStops, Line,
               "time stops at or after " + When + ": the automaton of " +
                   llvm::join(Pressed, " or ") + " must move and cannot" +
                   Meanwhile,
               "check its invariants, and that an interface and those that it "
               "inherits agree on some time for each call",
               &Seen);
}

Cause analysis::explainGap(SourceLoc Loc, StringRef Gap) {
  auto [Text, Advice] = Gap.split("; ");
  return cause(CauseKind::Incomplete, Loc.Line,
               formatv("{0} (line {1})", Text, Loc.Line), Advice);
}

Cause analysis::explainPremise(const lower::Question &Failed, Replay &Seen,
                               bool QueueWasGiven) {
  const lower::Legend &Key = Seen.In.Net.Legend;
  switch (Failed.Asks) {
  case Kind::Gap:
    return explainGap(Failed.Loc, Failed.Text);
  case Kind::Room:
    return cause(CauseKind::Queue, 0,
                 formatv("the queue of {0} needs more than {1} slot{2}",
                         Key.Objects[Failed.Object].Name, Key.Queue,
                         Key.Queue == 1 ? "" : "s"),
                 QueueWasGiven ? "raise --queue, or leave it out"
                               : "look for calls that pile up: a gap of 0 in "
                                 "@every, endless recursion, or an overload; "
                                 "or try a larger --queue",
                 &Seen);
  case Kind::Laps:
    return explainLaps(Seen);
  case Kind::Stall:
    return explainStall(Seen);
  default:
    return explainFault(Failed.Asks, Seen);
  }
}

Cause analysis::explainDoubt(StringRef What, Replay &Seen,
                             std::vector<const ast::Expr *> Unknowns) {
  const ast::Stmt *S = Unknowns.empty() ? Seen.Guess : nullptr;
  if (S)
    Unknowns = unknownsIn(Seen.In.P, readsOf(*S));
  llvm::SetVector<StringRef> Names;
  for (const ast::Expr *E : Unknowns)
    Names.insert(E->Text);
  unsigned Line = S ? S->Loc.Line : 0;
  if (!S && !Unknowns.empty() && Unknowns[0]->Loc.File == Seen.In.P.Source)
    Line = Unknowns[0]->Loc.Line;

  std::string Subject = "the abstracted '" + llvm::join(Names, "', '") + "'";
  if (S && !S->Targets.empty())
    Subject += ", stored in " + describeTargets(Seen.In.P, *S);
  bool AreResults =
      llvm::all_of(Names, [](StringRef Name) { return Name.contains('('); });
  std::string Advice = AreResults
                           ? "results of calls are never known: make every "
                             "outcome safe, or pass the value in a field"
                           : "keep that data: make it a boolean or an integer "
                             "with a @range, and do not mark it @abstract";
  if (S && S->Kind == ast::StmtKind::While)
    Advice += "; or limit the loop with /*@bound N*/";
  if (S && S->Kind == ast::StmtKind::Await && !Seen.In.P.AssumeEnabled)
    Advice += "; or pass --assume-enabled if this await never waits long";
  return cause(CauseKind::Abstraction, Line,
               What + ", but that depends on " + Subject +
                   (Line ? " at line " + std::to_string(Line) : ""),
               Advice, &Seen);
}

Cause analysis::explainLimit(Limit Which, const engine::Progress &Covered) {
  std::string After =
      Covered.Stored ? formatv(" after {0} states, with {1} still to explore",
                               Covered.Stored, Covered.Waiting)
                           .str()
                     : "";
  switch (Which) {
  case Limit::Time:
    return cause(CauseKind::Timeout, 0, "the time limit was reached" + After,
                 "raise --timeout");
  case Limit::Memory:
    return cause(CauseKind::Memory, 0, "the memory limit was reached" + After,
                 "raise --memory");
  case Limit::Interrupt:
    return cause(CauseKind::Interrupted, 0,
                 "the search was interrupted" + After,
                 "run it again, and let it finish");
  case Limit::Work:
    return cause(CauseKind::Budget, 0,
                 "the search had done its share of work" + After,
                 "let it go on until a --memory of your choice");
  }
  llvm_unreachable("not a limit");
}

/// Whether a process is drawn in the file of a fault, or else moves last.
static bool takesPart(const TraceContext &In, unsigned Process, SourceLoc Fault,
                      const std::optional<engine::Trace> &Run) {
  return llvm::any_of(In.automaton(Process).Edges,
                      [&](const cta::Edge &E) {
                        return E.Loc.File && E.Loc.File == Fault.File;
                      }) ||
         (Run && !Run->Steps.empty() &&
          llvm::any_of(Run->Steps.back().Moves, [&](const engine::Move &M) {
            return M.Process == Process;
          }));
}

static bool isInName(char C) { return llvm::isAlnum(C) || C == '_'; }

/// How a drawing spells a name that the lowering has made unique.
static StringRef asDrawn(const TraceContext &In, StringRef Name) {
  const cta::Model &M = In.Net.Model;
  if (Name.take_front(2) != "u_")
    return Name;
  for (cta::ExprId Id = {0}; Id.Value != M.Exprs.size(); ++Id.Value) {
    const cta::Expr &E = M[Id];
    if (E.Text != Name || !E.Loc.Column)
      continue;
    StringRef Word =
        In.Files.lineText(E.Loc).substr(E.Loc.Column - 1).take_while(isInName);
    if (!Word.empty() && Name.drop_front(2).contains(Word))
      return Word;
  }
  return Name;
}

static std::string withDrawnNames(const TraceContext &In, StringRef Text) {
  std::string Result;
  while (!Text.empty()) {
    StringRef Word = Text.take_while(isInName);
    Result += Word.empty() ? Text.take_front() : asDrawn(In, Word);
    Text = Text.drop_front(std::max<size_t>(Word.size(), 1));
  }
  return Result;
}

/// " at FILE:LINE:COLUMN", if the user wrote what stands there.
static std::string describePlace(const TraceContext &In, SourceLoc At) {
  if (!At.Line || In.Files.fileName(At.File).find("<built-in") == 0)
    return "";
  return formatv(" at {0}:{1}:{2}", In.Files.fileName(At.File), At.Line,
                 At.Column);
}

/// The place of an expression, or of its first part that has one.
static SourceLoc placeOf(const cta::Model &M, cta::ExprId Id) {
  SourceLoc Loc = M[Id].Loc;
  for (cta::ExprId Operand : M[Id].Operands)
    if (!Loc.Line)
      Loc = placeOf(M, Operand);
  return Loc;
}

/// Only a drawing can start in a location whose invariant is false.
static Cause explainFalseStart(const TraceContext &In, StringRef Reason) {
  std::vector<std::string> Places;
  unsigned Line = 0;
  for (uint32_t Id = 0; Id != In.Names.Processes.size(); ++Id) {
    const Process &P = In.Net.Legend[lower::ProcessId{Id}];
    const cta::Template &T = In.automaton(Id);
    cta::ExprId Invariant = T.Locations[T.Initial].Invariant;
    if (!P.Drawn || !Invariant)
      continue;
    std::string Place = " in the automaton of " + P.Source +
                        describePlace(In, placeOf(In.Net.Model, Invariant));
    if (!llvm::is_contained(Places, Place))
      Places.push_back(std::move(Place));
    Line = Line ? Line : P.Loc.Line;
  }
  return cause(CauseKind::Evaluation, Line,
               "the search stopped: " + Reason + (Places.empty() ? "" : ",") +
                   llvm::join(Places, " or"),
               "make the invariant of the initial location hold for the "
               "initial values, with each clock at 0");
}

Cause analysis::explainEvaluation(const TraceContext &In, StringRef Reason,
                                  SourceLoc At,
                                  const std::optional<engine::Trace> &Run) {
  std::optional<Replay> Seen;
  if (Run)
    Seen.emplace(In, *Run);
  // A fault in the model's own text is blamed on the drawing that called it.
  const Process *Drawn = nullptr;
  for (uint32_t Id = 0; Id != In.Names.Processes.size(); ++Id)
    if (const Process &P = In.Net.Legend[lower::ProcessId{Id}];
        P.Drawn && !Drawn && takesPart(In, Id, At, Run))
      Drawn = &P;
  std::string Place;
  if (Drawn)
    Place = ", in the automaton of " + Drawn->Source;
  Place += describePlace(In, At);
  return cause(CauseKind::Evaluation, Drawn ? Drawn->Loc.Line : 0,
               "the search stopped: " + withDrawnNames(In, Reason) + Place,
               "keep each value in its range and within 32 bits, and each "
               "divisor away from 0",
               Seen ? &*Seen : nullptr);
}

std::optional<Cause> analysis::explainEnding(const TraceContext &In,
                                             const engine::Outcome &Found) {
  if (Found.End == engine::Ending::OutOfWork)
    return explainLimit(Limit::Work, Found.Covered);
  if (Found.End == engine::Ending::TooManyClocks)
    return cause(
        CauseKind::Size, 0, "the model is too large to search: " + Found.Reason,
        "mend what keeps the bounds from a proof; see creol-opt --bounds");
  if (Found.End != engine::Ending::Fault &&
      Found.End != engine::Ending::Unsupported)
    return std::nullopt;
  if (Found.HasNoStart)
    return explainFalseStart(In, Found.Reason);
  return explainEvaluation(In, Found.Reason, Found.ReasonLoc, Found.FaultRun);
}
