#include "Bounds/Rules/Windows.h"
#include "Support/Budget.h"

using namespace creol;
using namespace creol::prover;

Blocking BusyWindow::blocker(Amount Offset) const {
  Blocking Found;
  for (const Blocking &B : Blockers)
    if (Offset < B.Until && B.Piece > Found.Piece)
      Found = B;
  return Found;
}

Amount BusyWindow::busy(Amount Length) const {
  Amount Sum = plus(blocker(0).Piece, times(Own.Work, Own.mostCalls(Length)));
  for (const Interference &I : Others)
    Sum = plus(Sum, times(I.Work, I.mostCalls(Length)));
  return Sum;
}

Amount BusyWindow::demand(Amount Offset, Amount Length) const {
  // Up to when in the window the calls of a task count.
  auto CutOff = [&](const Interference &I) {
    return I.Grace == Unbounded ? Length : std::min(Length, Offset + I.Grace);
  };
  Amount OwnCalls = std::min(Own.mostCalls(std::max(Offset, CutOff(Own))),
                             plus(Own.mostCalls(Offset), LaterCalls));
  Amount Sum = times(Own.Work, OwnCalls);
  if (Sum != Unbounded)
    Sum -= OwnWork;
  for (const Interference &I : Others)
    if (int64_t Last = CutOff(I); Last >= -I.CarryIn)
      Sum = plus(Sum, times(I.Work, I.mostCalls(Last)));
  return plus(Sum, plus(blocker(Offset).Piece, BeforeLastPiece));
}

Windows::Ranked Windows::rank(TaskId Id, const Standing &AlsoAs) const {
  const Task &T = Set[Id];
  const Call &Made = Set.call(Id);
  const Demand &D = Set.demand(Id);
  const Class &Code = Set.Of.code();
  Ranked R;
  // Calls that never cease can hold up time even if they take none.
  R.Work = T.Count == Unbounded || !T.When.gap() ? Unbounded
                                                 : times(T.Count, D.Work);
  R.Piece = D.LongestPiece;
  R.Levels = hull({Made.Level, Made.Level}, AlsoAs.Levels);
  if (Made.IsHelper)
    R.Due.Low = -BusyWindow::Longest;
  else if (Made.hasDeadline())
    R.Due = Made.left();
  if (AlsoAs.Deadlines) {
    R.Due.Low = std::min(R.Due.Low, AlsoAs.Deadlines->Low);
    R.BorrowedDeadline = AlsoAs.Deadlines->High;
  }
  R.WaitsForInit = Code.Init && Set.Routines[Code.Init].Releases &&
                   Made.Runs == Code.Run && T.Callers.empty();
  R.Releases = D.Releases || R.WaitsForInit;
  R.Suspends = D.Suspensions || R.WaitsForInit;
  R.RunsFirst = Code.Init && Id.Value == 0 && !D.Releases;
  return R;
}

Windows::Windows(const TaskSet &Set) : Set(Set), Among(Set.Of.order()) {
  Table<RoutineId, Standing> Standings(Set.Routines.size());
  auto Widen = [](std::optional<Range> &Into, std::optional<Range> More) {
    if (More)
      Into = hull(*More, Into.value_or(*More));
  };
  for (RoutineId Id : Set.Routines.CalleesFirst)
    for (CallId Lender : Set.Routines[Id].RanksAs) {
      const Call &Made = Set.Of[Lender];
      Standing &Mine = Standings[Id], &Theirs = Standings[Made.Runs];
      Mine.Levels =
          hull(hull(Mine.Levels, Theirs.Levels), {Made.Level, Made.Level});
      Widen(Mine.Deadlines, Theirs.Deadlines);
      if (!Made.IsHelper)
        Widen(Mine.Deadlines, Range{Made.Deadline, Made.Deadline});
    }
  for (TaskId Id : Set.Tasks.ids())
    Ranks.push_back(rank(Id, Standings[Set.call(Id).Runs]));
}

/// How a task stands to the target of a busy window.
struct Windows::Relation {
  /// Whether some of its activations may go before the target, and whether each
  /// of those is ready to from its call to its end.
  bool Interferes = false, Steady = false;
  /// See Interference::Grace and Blocking::Until.
  int64_t Grace = Unbounded;
  Amount BlocksUntil = 0;
  /// Whether it may start while the target is suspended, and not interfere.
  bool BlocksAgain = false;
};

/// Response is the target's.
Windows::Relation Windows::relate(const Ranked &Them, const Ranked &Me,
                                  Amount Response) const {
  Relation Is;
  if (Them.RunsFirst) {
    Is.BlocksUntil = Unbounded;
    return Is;
  }
  // The target waits at the lowest of its levels.
  int64_t Level = Me.Levels.Low;
  bool Below = Them.Levels.Low < Level;
  Is = {Them.Levels.High >= Level, !Below && !Them.Suspends, Unbounded,
        Below ? Unbounded : 0, Below};
  if (Them.Levels.High != Level)
    return Is;

  switch (Among) {
  case Order::Free:
    return Is;
  case Order::Queue:
    // A target that releases loses its place.
    Is.Grace = Me.Releases ? Unbounded : 0;
    return Is;
  case Order::Deadline:
    break;
  }
  Amount Latest = Me.Due.High;
  if (Me.BorrowedDeadline)
    Latest = std::max(Latest, plus(Response, *Me.BorrowedDeadline));
  if (Latest > BusyWindow::Longest)
    return Is;
  bool Varies = Below || Them.BorrowedDeadline || !isSingle(Them.Due);
  Is.Interferes = Them.Due.Low != Unbounded;
  Is.Steady &= Is.Interferes && !Varies;
  Is.Grace = Is.Interferes ? Latest - Them.Due.Low : -1;
  // A steady task stops blocking at the very offset where it starts to
  // interfere. Any other must go on, so that demand grows with the offset.
  Is.BlocksUntil = Is.Steady                ? -Is.Grace
                   : Is.Grace < 0 || Varies ? Unbounded
                                            : 0;
  Is.BlocksAgain = true;
  return Is;
}

Table<TaskId, Amount> prover::latestEnds(const TaskSet &Set,
                                         const Responses &Assumed) {
  Table<TaskId, Amount> Ends(Set.Tasks.size(), Unbounded);
  for (TaskId Id : Set.Tasks.ids()) {
    Amount Arrives = 0;
    for (TaskId Caller : Set[Id].Callers)
      Arrives =
          std::max(Arrives, plus(Ends[Caller], Set.call(Id).delay().High));
    Ends[Id] = plus(Arrives, Assumed[Id]);
  }
  return Ends;
}

Counts<TaskId> Windows::awaited(TaskId Target) const {
  Counts<TaskId> Awaited;
  for (auto [Called, Count] : Set.demand(Target).Awaits)
    Awaited[Set[Target].Callees.at(Called)] = Count;
  if (Ranks[Target].WaitsForInit)
    Awaited[TaskId{0}] = 1;
  return Awaited;
}

BusyWindow Windows::open(TaskId Target, const Responses &Assumed) const {
  checkpoint();
  const Demand &D = Set.demand(Target);
  const Ranked &Me = Ranks[Target];
  BusyWindow Window;
  if (Me.RunsFirst) {
    Window.LastPiece = D.Span;
    return Window;
  }
  if (Me.Suspends && Set[Target].Callers.empty() && Set[Target].Count == 1)
    Window.LaterCalls = Set[Target].When.mostCalls(Assumed[Target]) - 1;

  // How long before the window a source may have called, for an activation of
  // each task to make calls in the window.
  const Table<TaskId, Amount> Ends = latestEnds(Set, Assumed);
  Table<TaskId, Amount> Leads = Ends;
  Amount BlockedAgain = 0;
  Window.Others.reserve(Ranks.size());
  for (TaskId Id : Ranks.ids()) {
    const Ranked &Them = Ranks[Id];
    Relation Is = relate(Them, Me, Assumed[Target]);
    Amount Lead = Leads[Id];
    if (Is.Steady) {
      Lead = 0;
      // A call that is on its way keeps no window open, so its caller may have
      // ended in an earlier one.
      for (TaskId Caller : Set[Id].Callers)
        Lead = std::max(Lead, Set.call(Id).Delay
                                  ? plus(Ends[Caller], Set.call(Id).Delay->High)
                                  : Leads[Caller]);
      // By deadline, not every activation of such a task interferes.
      if (Among != Order::Deadline)
        Leads[Id] = Lead;
    }
    const Arrivals &When = Set[Id].When;
    Interference Load = {Id,         Them.Work,
                         When.gap(), plus(When.Jitter, Lead),
                         Is.Grace,   Is.Steady ? 0 : Assumed[Id]};
    if (Id == Target)
      Window.Own = Load;
    else if (Is.Interferes)
      Window.Others.push_back(Load);
    if (Is.BlocksUntil > 0)
      Window.Blockers.push_back({Id, Them.Piece, Is.BlocksUntil});
    if (Is.BlocksAgain && (Id != Target || Window.LaterCalls))
      BlockedAgain = std::max(BlockedAgain, Them.Piece);
  }

  Amount Suspended = times(plus(D.Suspensions, Me.WaitsForInit), BlockedAgain);
  for (auto [Id, Count] : awaited(Target)) {
    Amount Travel = Set.call(Id).delay().High + Set.call(Id).back().High;
    Suspended = plus(Suspended, times(Count, plus(Assumed[Id], Travel)));
  }
  Window.OwnWork = D.Work;
  Window.BeforeLastPiece = plus(D.SpanBeforeLastPiece, Suspended);
  Window.LastPiece =
      D.Span == Unbounded ? Unbounded : D.Span - D.SpanBeforeLastPiece;
  return Window;
}
