#include "Bounds/Finder/Responses.h"
#include "Support/Budget.h"

#include "creol/Bounds/Limits.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::prover;

namespace {

class WindowSolver {
public:
  explicit WindowSolver(const BusyWindow &Window) : Window(Window) {}
  /// Its response is Unbounded if the window does not close in time.
  ResponseClaim solve(CriticalInstant &Worst);

  uint64_t Steps = 0;

private:
  template <typename Function> Amount leastFixedPoint(Function Demand);
  Amount startOfLastPiece(Amount Offset) {
    return leastFixedPoint(
        [&](Amount Length) { return Window.demand(Offset, Length); });
  }
  Amount previousStep(Amount Offset) const;

  const BusyWindow &Window;
};

class ResponseFinder {
public:
  explicit ResponseFinder(const TaskSet &Set)
      : Set(Set), Open(Set), Assumed(Set.Tasks.size()) {
    Found.Claims.resize(Assumed.size());
    Found.Why.resize(Assumed.size());
    Found.Instants.resize(Assumed.size());
  }
  FoundResponses run(llvm::function_ref<bool()> GiveUp);

private:
  Obstacle obstacle(TaskId Id, const llvm::Twine &Predicate) const {
    const Routine &R = Set.routine(Id);
    return {R.Source->Loc, ("'" + R.name() + "' " + Predicate).str()};
  }
  Obstacle whyEndless(TaskId Id) const;
  std::optional<Obstacle> whyOpen(TaskId Target,
                                  const BusyWindow &Window) const;
  std::optional<Obstacle> solve(TaskId Target, const BusyWindow &Window);

  const TaskSet &Set;
  Windows Open;
  Responses Assumed;
  FoundResponses Found;
};

} // namespace

template <typename Function>
Amount WindowSolver::leastFixedPoint(Function Demand) {
  for (Amount Length = 0; ++Steps < limits::WindowSteps;) {
    checkpoint();
    Amount Next = Demand(Length);
    if (Next <= Length || Next > BusyWindow::Longest)
      return Next;
    Length = Next;
  }
  return Unbounded;
}

/// The least offset that has the same demand as this one.
Amount WindowSolver::previousStep(Amount Offset) const {
  Amount Back = Offset;
  auto StepsAt = [&](const Interference &I, int64_t Grace) {
    if (Grace == Unbounded || Offset + Grace < -I.CarryIn)
      return;
    Back = std::min(Back, plus(Offset + Grace, I.CarryIn));
    if (I.Gap != Unbounded)
      Back = std::min(Back, plus(Offset + Grace, I.Jitter) % I.Gap);
  };
  for (const Interference &I : Window.Others)
    StepsAt(I, I.Grace);
  StepsAt(Window.Own, Window.Own.Grace);
  StepsAt(Window.Own, 0);
  return Offset - Back;
}

/// Goes down from the longest offset. Since demand grows with the offset, one
/// start bounds those of all earlier offsets, so most need not be tried.
ResponseClaim WindowSolver::solve(CriticalInstant &Worst) {
  ResponseClaim Claim = {Unbounded};
  Claim.BusyPeriod =
      leastFixedPoint([&](Amount Length) { return Window.busy(Length); });
  const Amount First = startOfLastPiece(0);
  Amount Wait = First;
  if (std::max(Claim.BusyPeriod, Wait) > BusyWindow::Longest)
    return Claim;
  for (Amount Offset = previousStep(Claim.BusyPeriod); Offset > 0;) {
    Amount Start = Window.demand(Offset, Offset + Wait);
    if (Start > Offset + Wait)
      Start = startOfLastPiece(Offset);
    if (Start > BusyWindow::Longest || ++Steps >= limits::WindowSteps)
      return Claim;
    if (Start - Offset > Wait) {
      Wait = Start - Offset;
      Worst.Offset = Offset;
    }
    Claim.Starts.push_back(Start);
    Offset = previousStep(std::max<int64_t>(Start - Wait - 1, 0));
  }
  Claim.Starts.push_back(First);
  if (Amount Response = plus(Wait, Window.LastPiece);
      Response <= BusyWindow::Longest)
    Claim.Response = Response;
  return Claim;
}

/// Why a task can keep the processor busy for any time.
Obstacle ResponseFinder::whyEndless(TaskId Id) const {
  const Task &Busy = Set[Id];
  if (const Source &From = Set.Of.Sources[Busy.Source]; !Busy.When.gap())
    return {From.Loc,
            "calls of '" + Set.Of.routine(From.Calls).name() + "' need no gap"};
  if (Set.demand(Id).Why)
    return *Set.demand(Id).Why;
  if (Busy.Count == Unbounded)
    return obstacle(Id, "is called by a recursion or a loop of no known count");
  for (TaskId Late :
       llvm::concat<const TaskId>(Busy.Callers, llvm::ArrayRef<TaskId>(Id)))
    if (Found.Why[Late])
      return *Found.Why[Late];
  return obstacle(Id, "may be held up for any time");
}

/// What keeps a window from closing, if that is plain.
std::optional<Obstacle>
ResponseFinder::whyOpen(TaskId Target, const BusyWindow &Window) const {
  if (Window.LastPiece == Unbounded)
    return whyEndless(Target);
  long double Share = 0;
  for (const Interference &I : llvm::concat<const Interference>(
           Window.Others, llvm::ArrayRef<Interference>(Window.Own))) {
    if (I.Work == Unbounded || I.mostCalls(0) == Unbounded)
      return whyEndless(I.Of);
    if (I.Gap != Unbounded)
      Share += static_cast<long double>(I.Work) / I.Gap;
  }
  if (Blocking Longest = Window.blocker(0); Longest.Piece == Unbounded)
    return whyEndless(Longest.Of);
  for (auto [Id, Count] : Open.awaited(Target))
    if (Found.Why[Id])
      return Found.Why[Id];
  if (Share < 1)
    return std::nullopt;
  return obstacle(Target,
                  llvm::formatv("and the calls that may go before it can need "
                                "{0}% of the processor",
                                uint64_t(std::min(Share * 100, 1e15L))));
}

/// Makes a new claim, or returns why there is none.
std::optional<Obstacle> ResponseFinder::solve(TaskId Target,
                                              const BusyWindow &Window) {
  CriticalInstant &Worst = Found.Instants[Target] = {};
  std::optional<Obstacle> Why = whyOpen(Target, Window);
  if (!Why) {
    WindowSolver Solver(Window);
    ResponseClaim &Claim = Found.Claims[Target] = Solver.solve(Worst);
    Claim.Response = std::max(Claim.Response, Assumed[Target]);
    Found.Work += Solver.Steps * (Window.Others.size() + 1);
    if (Claim.Response == Unbounded)
      Why = obstacle(Target, "has too long a busy window to follow");
  }
  Worst.Blocker = Window.blocker(Worst.Offset).Of;
  return Why;
}

/// Responses depend on each other, so it takes a whole pass in which none grows
/// to show that all of them hold.
FoundResponses ResponseFinder::run(llvm::function_ref<bool()> GiveUp) {
  bool Grew = true;
  for (unsigned Pass = 0; std::exchange(Grew, false); ++Pass)
    for (TaskId Id : Set.Tasks.ids()) {
      ResponseClaim &Claim = Found.Claims[Id];
      if (Claim.Response == Unbounded)
        continue;
      BusyWindow Window = Open.open(Id, Assumed);
      if (Pass && holds(Claim, Window))
        continue;
      if (GiveUp && GiveUp())
        Found.Why[Id] = obstacle(Id, "was not bounded in time");
      else if (Pass >= limits::ResponsePasses)
        Found.Why[Id] = obstacle(Id, "and the calls that it depends on keep "
                                     "raising each other's bounds");
      else
        Found.Why[Id] = solve(Id, Window);
      if (Found.Why[Id])
        Claim = {Unbounded};
      Grew |= std::exchange(Assumed[Id], Claim.Response) != Claim.Response;
    }
  return std::move(Found);
}

FoundResponses prover::findResponses(const TaskSet &Set,
                                     llvm::function_ref<bool()> GiveUp) {
  return ResponseFinder(Set).run(GiveUp);
}
