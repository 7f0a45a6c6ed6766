// Words for what goes wrong between activations and between objects.

#include "Explain.h"

#include "creol/AST/Lookup.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;
using lower::BreachKind;
using lower::Slot;

/// The activation whose end this one is blocked on, if it is a real one.
static std::optional<Slot> blockedOn(const Replay &Seen,
                                     std::optional<Slot> At) {
  lower::StateView State = Seen.state();
  if (std::optional<unsigned> Label = At ? State.blockedOn(*At) : std::nullopt)
    if (lower::Binding Bound = State.binding(*At, *Label);
        Bound.To == lower::Binding::Kind::Activation &&
        !State.isReturning(Bound.Callee))
      return Bound.Callee;
  return std::nullopt;
}

/// Objects of which each holds its processor for a reply from the next.
static std::vector<unsigned> findCycle(const Replay &Seen) {
  for (unsigned First = 0; First != Seen.Story.Objects.size(); ++First) {
    std::vector<unsigned> Chain = {First};
    while (std::optional<Slot> Next =
               blockedOn(Seen, Seen.state().running(Chain.back()))) {
      if (Next->Object == First)
        return Chain;
      if (llvm::is_contained(Chain, Next->Object))
        break;
      Chain.push_back(Next->Object);
    }
  }
  return {};
}

namespace {
/// Why an activation waits for ever, as far as a run shows it.
enum class Fate { Stuck, Starved, Unknown };
} // namespace

/// Whether an activation that has stopped in a statement can go on at any time.
static bool onlyYields(ast::StmtKind Kind) {
  using ast::StmtKind;
  switch (Kind) {
  case StmtKind::Release:
    return true;
  case StmtKind::Get:
  case StmtKind::Await:
    return false;
  case StmtKind::Skip:
  case StmtKind::Assign:
  case StmtKind::Send:
  case StmtKind::If:
  case StmtKind::While:
  case StmtKind::Assert:
  case StmtKind::Choose:
  case StmtKind::Call:
  case StmtKind::AwaitCall:
  case StmtKind::DoWhile:
  case StmtKind::Choice:
  case StmtKind::Merge:
  case StmtKind::Posit:
  case StmtKind::Prove:
    break;
  }
  llvm_unreachable("not a statement of the core that waits");
}

/// Whether an activation needs nothing but the processor.
static bool isAlwaysEnabled(const Replay &Seen, Slot At) {
  ast::StmtId After = Seen.state().task(At).After;
  return !Seen.state().waitsForInit(At) && !Seen.state().blockedOn(At) &&
         (!After || onlyYields(Seen.In.P[After].Kind));
}

/// For an activation that the detector has found can never continue.
static Fate fateAtDeadlock(const Replay &Seen, Slot At) {
  lower::StateView State = Seen.state();
  std::optional<Slot> Holder = State.running(At.Object);
  if (!Holder || Holder->Number == At.Number || !State.isStuck(*Holder) ||
      State.waitsForInit(At))
    return Fate::Stuck;
  return isAlwaysEnabled(Seen, At) ? Fate::Starved : Fate::Unknown;
}

/// For one that a run never resumes. Only runs that do not depend on abstracted
/// data have been searched for stuck ones before.
static Fate fateIfPassedOver(const Replay &Seen, Slot At,
                             const engine::Trace &Trace) {
  if (!Seen.Guess || isAlwaysEnabled(Seen, At))
    return Fate::Starved;
  bool StaysIdle = Trace.Then == engine::Continuation::Delay &&
                   !Seen.state().running(At.Object);
  return StaysIdle ? Fate::Stuck : Fate::Unknown;
}

static Remark withFate(Remark Wait, Fate Is) {
  if (Is == Fate::Stuck)
    Wait.Text += "; it is stuck, and never enabled again";
  if (Is == Fate::Starved)
    Wait.Text += "; it is starved: enabled, but never given the processor";
  return Wait;
}

static Remark describeWait(const Replay &Seen, Slot At, unsigned Who) {
  const Run &R = Seen.Story;
  ast::StmtId After = Seen.state().task(At).After;
  std::optional<unsigned> Holder = Seen.running(At.Object);
  std::string Held =
      Holder && Holder != Who &&
              Seen.state().blockedOn(*Seen.state().running(At.Object))
          ? R.name(*Holder) + " holds the processor"
          : "";
  if (Seen.state().waitsForInit(At))
    return {0, R.name(Who) + " cannot start before init has ended"};
  if (!After)
    return {0, R.name(Who) + (Held.empty() ? " has not started"
                                           : " cannot start: " + Held)};
  SourceLoc Loc = Seen.In.P[After].Loc;
  std::string Text = formatv("{0} waits at line {1} in `{2}`", R.name(Who),
                             Loc.Line, Seen.In.excerpt(Loc));
  if (std::optional<Slot> Callee = blockedOn(Seen, At))
    Text += " for " + R.name(*Seen.occupant(*Callee));
  return {Loc.Line, Held.empty() ? Text : Text + ", and " + Held};
}

void analysis::explainDeadlock(Property &Deadlock, Replay &Seen,
                               bool Detected) {
  Run &R = Seen.Story;
  std::vector<unsigned> Cycle = findCycle(Seen);
  for (unsigned Object = 0; Object != R.Objects.size(); ++Object)
    for (Slot At = {Object, 0}; At.Number != Seen.In.Net.Legend.Queue;
         ++At.Number)
      if (std::optional<unsigned> Who = Seen.occupant(At);
          Who && (Detected ? Seen.state().isStuck(At)
                           : llvm::is_contained(Cycle, Object)))
        Deadlock.Waits.push_back(
            withFate(describeWait(Seen, At, *Who),
                     Detected ? fateAtDeadlock(Seen, At) : Fate::Unknown));
  for (unsigned Object : Cycle)
    Deadlock.Cycle.push_back(R.Objects[Object]);
  R.Conclusion = "From time " + R.time(R.End) + " on, ";
  if (Cycle.empty())
    R.Conclusion += "these activations can never continue.";
  else
    R.Conclusion += "these objects block each other: " +
                    llvm::join(Deadlock.Cycle, " -> ") + " -> " +
                    Deadlock.Cycle.front() + ".";
  Deadlock.Shown = R;
}

void analysis::explainEndlessWait(Property &Deadlock, Replay &Seen,
                                  const engine::Trace &Trace, bool Stuck) {
  Run &R = Seen.Story;
  Slot At = Seen.state().watched().value();
  // An `init` that the source does not have is no activation of the run.
  std::optional<unsigned> Who = Seen.occupant(At);
  Remark Wait = Who ? describeWait(Seen, At, *Who) : Remark{0, "init waits"};
  Fate Is = Stuck ? Fate::Stuck : fateIfPassedOver(Seen, At, Trace);
  Deadlock.Waits.push_back(withFate(std::move(Wait), Is));

  R.Conclusion = formatv("{0} {1} for ever: ", Who ? R.name(*Who) : "init",
                         Is == Fate::Stuck     ? "is stuck"
                         : Is == Fate::Starved ? "is starved"
                                               : "waits");
  if (Trace.Then == engine::Continuation::Loop) {
    // A round may begin with a delay, before the first of its steps.
    Ticks First = Trace.Steps[Trace.LoopStart].Time;
    Ticks Begin = Trace.Period ? R.End - *Trace.Period : First;
    R.Conclusion += formatv(
        Begin < First ? "what happens after {0} and up to {1} can repeat"
                      : "what happens from {0} to {1} can repeat",
        R.time(Begin), R.time(R.End));
    R.Conclusion +=
        Trace.Period ? " every " + R.time(*Trace.Period) + "." : ".";
  } else {
    R.Conclusion += "after " + R.time(R.End) + ", nothing more need happen.";
  }
  Deadlock.Shown = R;
}

static const char *wordFor(BreachKind Kind) {
  switch (Kind) {
  case BreachKind::EarlyCall:
    return "early-call";
  case BreachKind::LateCall:
    return "late-call";
  case BreachKind::ShortDeadline:
    return "short-deadline";
  case BreachKind::EarlyReply:
    return "early-reply";
  case BreachKind::LateReply:
    return "late-reply";
  }
  llvm_unreachable("not a kind of breach");
}

/// Whether an activation outlasts its deadline, and no `@reply` speaks of it.
static bool isOnlyMiss(const Replay &Seen, unsigned Who) {
  const Run &R = Seen.Story;
  const Activation &A = R.Activations[Who];
  ast::Declarations Index(Seen.In.P);
  for (const ast::Interface *Own :
       Index.interfacesOf(*Seen.In.Net.Legend.Objects[A.Object].Class))
    for (const ast::Interface *I : Index.lineage(*Own))
      if (const ast::Operation *Op = Index.operation(*I, A.Method);
          Op && Op->Reply)
        return false;
  return llvm::none_of(R.Events, [&](const Event &E) {
    return E.Is == Event::Kind::End && E.Who == Who &&
           E.Time <= A.Called + *A.Deadline * R.Denominator;
  });
}

Breach analysis::explainBreach(Replay &Seen) {
  const lower::Legend &Key = Seen.In.Net.Legend;
  BreachKind Code = Seen.state().breach().value();
  Run &R = Seen.Story;
  const engine::Move &Judge = Seen.BreachStep->Moves.back();
  const lower::Process &Contract = Key.Processes[Judge.Process];
  std::string When = R.time(Seen.BreachStep->Time);
  std::string Whose =
      Contract.Source.empty() ? "its interface" : Contract.Source;

  std::optional<unsigned> Who = Seen.Announced;
  if (Code == BreachKind::LateCall || Code == BreachKind::LateReply)
    Who = Seen.edge(Judge).Does == lower::EdgeKind::LateReply
              ? Seen.replier({Contract.Object, unsigned(Judge.Selected[0])})
              : std::nullopt;
  Breach B = {wordFor(Code),
              R.Objects[Contract.Object],
              Contract.Method,
              Contract.Loc.Line,
              {}};
  if (!Who) {
    R.Conclusion = formatv("At {0} the {1} is too late: {2} does not let {3} "
                           "wait that long for it.",
                           When,
                           Code == BreachKind::LateReply ? "reply"
                           : B.Method.empty()            ? "next call"
                                              : "next call of " + B.Method,
                           Whose, B.Object);
    B.Shown = R;
    return B;
  }

  const Activation &Callee = R.Activations[*Who];
  B.Object = R.Objects[Callee.Object];
  B.Method = Callee.Method;
  B.IsMiss = Code == BreachKind::LateReply && isOnlyMiss(Seen, *Who);
  std::string Call = R.name(*Who);
  if (Callee.Caller)
    Call += " from " + R.name(*Callee.Caller);
  if (const ast::Stmt *Sent =
          Code == BreachKind::EarlyCall || Code == BreachKind::ShortDeadline
              ? Seen.statement(Seen.Announcement->Moves[0])
              : nullptr) {
    B.Line = Sent->Loc.Line;
    Call += formatv(" at line {0}", B.Line);
  }
  if (Code == BreachKind::EarlyReply &&
      Contract.Is == lower::Process::Kind::Method)
    R.Events.push_back({Event::Kind::End, R.End, *Who, 0, "", false});
  if (Code == BreachKind::EarlyCall)
    R.Conclusion =
        formatv("The call {0} is too early: {1} does not allow it at {2}.",
                Call, Whose, When);
  else if (Code == BreachKind::ShortDeadline)
    R.Conclusion =
        formatv("The call {0} has too short a deadline: {1} promises no "
                "answer within {2}.",
                Call, Whose, *Callee.Deadline);
  else
    R.Conclusion =
        formatv("The reply to {0} is too {1}: it {2} {3} after the call.", Call,
                Code == BreachKind::EarlyReply ? "early" : "late",
                Code == BreachKind::EarlyReply ? "comes" : "is still missing",
                R.time(Seen.BreachStep->Time - Callee.Called));
  B.Shown = R;
  return B;
}
