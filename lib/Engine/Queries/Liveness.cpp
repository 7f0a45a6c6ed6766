// Answers `A<>`, `E[]` and `-->` by looking for a maximal run. For `-->`, one
// search of all states finds where such a run may start.

#include "Semantics/Predicates.h"
#include "Verification.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>

using namespace creol;
using namespace creol::engine;
using namespace llvm;

namespace {

/// The search for one goal.
class Attempt final : StateVisitor {
public:
  Attempt(const Verification &V, const ZoneModel &Zones, unsigned Goal)
      : Goal(Goal), Asked(V.Net.Queries[Goal]),
        Runs(Zones, *Asked.Kept, V.Limits, V.Meter), V(V),
        Outer(Zones, V.Limits) {}

  // These two give nothing if they are out of work; the same call then goes on.
  std::optional<Status> fromInitial();
  /// Searches from each state of Sought in the expansion of a stored one.
  std::optional<Status> fromTriggersOf(const Node &State);
  /// Records what the search has come to; false if it must be repeated.
  bool conclude(Verification &Into, bool Complete, Budget &ForRuns);

  const unsigned Goal;
  const CompiledQuery &Asked;
  MaximalRuns Runs;

private:
  bool visit(const zone::Zone *Z) override;
  std::optional<Trace> trace(bool HasStarted, Budget &ForRuns);

  const Verification &V;
  std::optional<Status> Found = Status::False;
  std::optional<Trace> Shown;
  ZoneGraph Outer;
  std::optional<Spot> Trigger;
  /// By depth in the expansion: whether the runs through that state, and so
  /// those from its successors, have been ruled out.
  std::vector<bool> RuledOut;
};

/// Each `A<>` and `E[]` gets a search, and then all `-->` share one.
class LivenessSolver final : public Solver {
public:
  LivenessSolver(const Verification &V, ArrayRef<unsigned> Goals) : V(V) {
    for (unsigned Goal : Goals)
      (V.Net.Queries[Goal].Kind == cta::QueryKind::LeadsTo ? FromTriggers
                                                           : FromInitial)
          .push_back(Goal);
  }

  bool isDone() const override {
    return FromInitial.empty() && FromTriggers.empty();
  }
  Ending search() override;
  void conclude(Verification &Into, Ending End) override;

private:
  void prepare(ArrayRef<unsigned> Goals);

  const Verification &V;
  std::vector<unsigned> FromInitial, FromTriggers;
  /// It is run only for `-->`.
  std::optional<Exploration> Current;
  std::deque<Attempt> Attempts;
};

} // namespace

bool Attempt::visit(const zone::Zone *Z) {
  Trigger->Ordinal = Outer.ordinal();
  RuledOut.resize(Outer.depth());
  bool Whole = !RuledOut.empty() && RuledOut.back();
  std::vector<Piece> Pieces;
  if (!Whole && !findPieces(Asked.Sought, Outer.Steps, Z, Pieces))
    return false;
  for (const Piece &Each : Pieces) {
    Whole |= Each.Cuts.empty();
    if ((Found = Runs.from(Outer.Steps.VM, Each.Zone)) != Status::False)
      return false;
  }
  Pieces.clear();
  Extent Kept =
      Whole ? evaluate(*Asked.Kept, Outer.Steps, Z, Pieces) : Extent::Nowhere;
  RuledOut.push_back(Kept == Extent::Everywhere);
  return Kept != Extent::Stopped;
}

std::optional<Status> Attempt::fromInitial() {
  return Found = Found ? Runs.fromInitial() : Runs.resume();
}

std::optional<Status> Attempt::fromTriggersOf(const Node &State) {
  // The triggers that were searched before a break are then ruled out at once.
  if (!Found && (Found = Runs.resume()) != Status::False)
    return Found;
  Trigger = {&State, 0};
  if (!Outer.next(State.state(), *this) && Found == Status::False)
    Found = Status::Faulted;
  return Found;
}

/// HasStarted is false for a fault on the way to a trigger.
std::optional<Trace> Attempt::trace(bool HasStarted, Budget &ForRuns) {
  if (!HasStarted)
    return runTo({{Trigger->From, Outer.ordinal()}}, Outer.Zones, ForRuns);
  std::optional<Lasso> Run = Runs.lasso(ForRuns);
  std::optional<TransitionList> Prefix;
  if (!Run || (Trigger && !(Prefix = pathTo(*Trigger, Outer.Zones, ForRuns))))
    return std::nullopt;
  return timeLasso(Asked, Prefix ? &*Prefix : nullptr, *Run, Outer.Zones,
                   ForRuns);
}

bool Attempt::conclude(Verification &Into, bool Complete, Budget &ForRuns) {
  if (Found == Status::True || (Found == Status::False && Complete)) {
    Into.decide(Goal, Found == Status::True);
    if (Found == Status::True && V.Goals[Goal].WantTrace && !Shown)
      Shown = trace(/*HasStarted=*/true, ForRuns);
    Into.Result.Answers[Goal].Run = Shown;
    return true;
  }
  for (const Stepper *Steps : {&Runs.steps(), &std::as_const(Outer.Steps)}) {
    append_range(Into.Cuts, Steps->MissingCuts);
    if (!Steps->Failure)
      continue;
    std::optional<Trace> Run = trace(Steps == &Runs.steps(), ForRuns);
    if (Steps->Failure->InQuery)
      Into.noteQueryFault(Goal, Steps->Failure->What, std::move(Run));
    else
      Into.noteFault(Steps->Failure->What, std::move(Run));
    return Steps->Failure->InQuery;
  }
  return false;
}

static Precision precisionFor(const Verification &V, ArrayRef<unsigned> Goals) {
  Precision Result = V.leastPrecision();
  if (V.Goals[Goals[0]].TimeDivergent)
    Result.addTickClock();
  else
    Result.Symmetric = true;
  for (unsigned Goal : Goals) {
    const CompiledQuery &Q = V.Net.Queries[Goal];
    Result.observe(Q.Tests);
    Result.Symmetric |= mentionsDeadlock(Q.Sought) || mentionsDeadlock(*Q.Kept);
    Result.Wide |= !Q.Tests.empty() || mentionsDeadlock(*Q.Kept);
  }
  return Result;
}

void LivenessSolver::prepare(ArrayRef<unsigned> Goals) {
  Current.emplace(V, precisionFor(V, Goals));
  for (unsigned Goal : Goals) {
    Attempt &A = Attempts.emplace_back(V, Current->Zones, Goal);
    Current->Objectives.push_back(
        {&A.Asked, {{NoScore, {}, NoScore}}, V.Goals[Goal].Decisive});
    Current->Objectives.back().Confirm = [&A](const Node &State) {
      return A.fromTriggersOf(State);
    };
  }
}

Ending LivenessSolver::search() {
  if (!Current)
    prepare(FromInitial.empty() ? FromTriggers : std::vector{FromInitial[0]});
  if (FromInitial.empty())
    return Current->run();
  std::optional<Status> Found = Attempts.front().fromInitial();
  if (!Found)
    return Ending::OutOfWork;
  bool GaveUp = Found == Status::Faulted && V.Limits.hasEnded();
  return GaveUp ? endingAt(*V.Limits.reached()) : Ending::Decided;
}

void LivenessSolver::conclude(Verification &Into, Ending End) {
  Budget ForRuns = V.Limits.overtime();
  bool HasTriggers = FromInitial.empty();
  Progress Covered = HasTriggers ? Current->Search->progress()
                                 : Attempts.front().Runs.progress();
  for (const Attempt &A : drop_begin(Attempts, !HasTriggers)) {
    Covered.Stored += A.Runs.progress().Stored;
    Covered.Expanded += A.Runs.progress().Expanded;
  }
  Into.noteEnd(End, Covered);
  if (HasTriggers)
    Current->conclude(Into, End, ForRuns);

  std::vector<unsigned> Left;
  for (auto [A, Found] : zip(Attempts, Current->Objectives)) {
    CREOL_CHECK(!Found.NeedsSymmetry, "looking for the start of a run");
    if (Found.Failure)
      Into.noteQueryFault(A.Goal, *Found.Failure,
                          Current->runTo({Found.FailedAt}, ForRuns));
    else if (!A.conclude(Into, !HasTriggers || End == Ending::Exhausted,
                         ForRuns))
      Left.push_back(A.Goal);
  }
  if (End == Ending::OutOfWork)
    return;
  if (HasTriggers)
    FromTriggers = std::move(Left);
  else if (Left.empty())
    FromInitial.erase(FromInitial.begin());
  Attempts.clear();
  Current.reset();
}

std::unique_ptr<Solver> engine::solveLiveness(const Verification &V,
                                              ArrayRef<unsigned> Goals) {
  return std::make_unique<LivenessSolver>(V, Goals);
}
