// Works out, for a policy, who may go before whom, and solves the busy windows
// until the responses that they assume are the ones that they give.

#include "BusyWindow.h"

#include "creol/Bounds/Limits.h"

#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::bounds;

std::optional<Policy> bounds::policyNamed(llvm::StringRef Name) {
  return llvm::StringSwitch<std::optional<Policy>>(Name)
      .Case("edf", Policy::Edf)
      .Case("fps", Policy::Fps)
      .Case("fcfs", Policy::Fcfs)
      .Case("any", Policy::Any)
      .Default(std::nullopt);
}

namespace {

/// What a policy makes of a task.
struct Ranked {
  /// The work for each call of its source, and its longest piece.
  Amount Work = 0, Piece = 0;
  ArrivalCurve MostCalls;
  /// Over the calls that it ranks as; 0 unless the policy has priorities.
  ast::Range Priority;
  /// How long after its arrival it is due. Any of that may have passed already,
  /// if it is a helper call.
  ast::Range Due = {Unbounded, Unbounded};
  /// The longest deadline of a call that it ranks as.
  std::optional<Amount> BorrowedDeadline;
  /// It is the start-up call of `run`, and `init` may free the processor.
  bool WaitsForInit = false;
  bool Suspends = false;
  /// It is an `init` that keeps the processor from time 0 to its end.
  bool RunsFirst = false;
};

/// How a task stands to the target of a busy window.
struct Relation {
  /// Whether some of its activations may go before the target, and whether each
  /// of those is ready to from its call to its end.
  bool Interferes = false, Steady = false;
  /// See Interference::Grace and Blocking::Until.
  int64_t Grace = Unbounded;
  Amount BlocksUntil = 0;
  /// Whether it may start while the target is suspended, and not interfere.
  bool BlocksAgain = false;
};

class Analysis {
public:
  Analysis(const TaskModel &Model, Policy Scheduler);
  Bounds run(llvm::function_ref<bool()> GiveUp);

private:
  const Demand &demand(unsigned T) const {
    return Model.Methods[Model.Tasks[T].Runs.Method];
  }
  Amount response(unsigned T) const { return Found.OfTasks[T].Response; }
  Ranked rank(const Task &T) const;
  Relation relate(unsigned Other, unsigned Target) const;
  Relation byDeadline(unsigned Other, unsigned Target) const;
  std::optional<Obstacle> openWindow(unsigned Target, BusyWindow &Window) const;
  Amount awaitedResponses(unsigned Target, std::optional<Obstacle> &Why) const;
  Obstacle whyEndless(unsigned T) const;
  Obstacle obstacle(unsigned T, const llvm::Twine &Predicate) const;
  Bound bound(unsigned Target);
  void summarise();

  const TaskModel &Model;
  Policy Scheduler;
  std::vector<Ranked> Ranks;
  /// For each task, how long after its source's call it may be called.
  std::vector<Amount> Delays;
  Bounds Found;
};

} // namespace

Ranked Analysis::rank(const Task &T) const {
  const Demand &D = Model.Methods[T.Runs.Method];
  auto PriorityOf = [&](Callee C) {
    return Scheduler == Policy::Fps ? Model.method(C).Priority : 0;
  };
  Ranked R;
  R.MostCalls = T.MostCalls;
  // Calls that never cease can hold up time even if they take none.
  R.Work = T.Count == Unbounded || !R.MostCalls.Gap ? Unbounded
                                                    : times(T.Count, D.Work);
  R.Piece = D.LongestPiece;
  R.Priority = {PriorityOf(T.Runs), PriorityOf(T.Runs)};
  if (T.Runs.Borrows)
    R.Due.Low = -Unbounded / 4;
  else if (T.Runs.Deadline != Unbounded)
    R.Due = {T.Runs.Deadline - T.Runs.Delay.High,
             T.Runs.Deadline - T.Runs.Delay.Low};
  for (Callee C : D.RanksAs) {
    R.Priority = {std::min(R.Priority.Low, PriorityOf(C)),
                  std::max(R.Priority.High, PriorityOf(C))};
    if (C.Borrows)
      continue;
    R.Due.Low = std::min(R.Due.Low, C.Deadline);
    R.BorrowedDeadline = std::max(R.BorrowedDeadline.value_or(0), C.Deadline);
  }
  R.WaitsForInit = Model.init() && demand(0).Releases && T.Callers.empty() &&
                   Model.method(T.Runs).Name == "run";
  R.Suspends = D.Suspensions || R.WaitsForInit;
  R.RunsFirst = Model.init() && &T == &Model.Tasks[0] && !D.Releases;
  return R;
}

Analysis::Analysis(const TaskModel &Model, Policy Scheduler)
    : Model(Model), Scheduler(Scheduler), Delays(Model.Tasks.size()) {
  for (const Task &T : Model.Tasks)
    Ranks.push_back(rank(T));
  Found.OfTasks.resize(Ranks.size());
  Found.Instants.resize(Ranks.size());
}

Relation Analysis::byDeadline(unsigned Other, unsigned Target) const {
  const Ranked &Them = Ranks[Other], &Me = Ranks[Target];
  Amount Latest = Me.Due.High;
  if (Me.BorrowedDeadline)
    Latest = std::max(Latest, plus(response(Target), *Me.BorrowedDeadline));
  if (Latest > Unbounded / 4)
    return {true, !Them.Suspends};

  Relation Is;
  Is.Interferes = Them.Due.Low != Unbounded;
  bool Varies = Them.BorrowedDeadline || Them.Due.Low != Them.Due.High;
  Is.Steady = Is.Interferes && !Them.Suspends && !Varies;
  Is.Grace = Is.Interferes ? Latest - Them.Due.Low : -1;
  // A steady task stops blocking at the very offset where it starts to
  // interfere. Any other must go on, so that demand grows with the offset.
  Is.BlocksUntil = Is.Steady                ? -Is.Grace
                   : Is.Grace < 0 || Varies ? Unbounded
                                            : 0;
  Is.BlocksAgain = true;
  return Is;
}

Relation Analysis::relate(unsigned Other, unsigned Target) const {
  const Ranked &Them = Ranks[Other], &Me = Ranks[Target];
  if (Them.RunsFirst)
    return {false, false, Unbounded, Unbounded, false};
  if (Scheduler == Policy::Edf)
    return byDeadline(Other, Target);
  int64_t Level = Me.Priority.Low;
  bool Below = Them.Priority.Low < Level;
  bool KeepsItsPlace =
      Scheduler != Policy::Any && !demand(Target).Releases && !Me.WaitsForInit;
  return {Them.Priority.High >= Level, !Below && !Them.Suspends,
          KeepsItsPlace && Them.Priority.High == Level ? 0 : Unbounded,
          Below ? Unbounded : 0, Below};
}

Obstacle Analysis::obstacle(unsigned T, const llvm::Twine &Predicate) const {
  const ast::Method &M = Model.method(Model.Tasks[T].Runs);
  return {M.Loc, ("'" + M.Name + "' " + Predicate).str()};
}

/// Why a task can keep the processor busy for any time.
Obstacle Analysis::whyEndless(unsigned T) const {
  const Task &Busy = Model.Tasks[T];
  if (const Source &From = Model.Sources[Busy.Source]; !Busy.MostCalls.Gap)
    return {From.Loc,
            "calls of '" + Model.method(From.Calls).Name + "' need no gap"};
  if (demand(T).Why)
    return *demand(T).Why;
  if (Busy.Count == Unbounded)
    return obstacle(T, "is called by a recursion or a loop of no known count");
  for (unsigned Late :
       llvm::concat<const unsigned>(Busy.Callers, llvm::ArrayRef<unsigned>(T)))
    if (Found.OfTasks[Late].Why)
      return *Found.OfTasks[Late].Why;
  return obstacle(T, "may be held up for any time");
}

/// How long the target may wait for the object's own methods.
Amount Analysis::awaitedResponses(unsigned Target,
                                  std::optional<Obstacle> &Why) const {
  Amount Sum = 0;
  auto Await = [&](unsigned T, Amount Count) {
    Callee Called = Model.Tasks[T].Runs;
    Sum = plus(
        Sum, times(Count, plus(response(T), Called.Delay.High + Called.Back)));
    if (!Why)
      Why = Found.OfTasks[T].Why;
  };
  for (auto [Called, Count] : demand(Target).Awaits)
    Await(Model.Tasks[Target].Callees.at(Called), Count);
  if (Ranks[Target].WaitsForInit)
    Await(0, 1);
  return Sum;
}

/// Fills in the window. Returns what keeps it from closing, if that is plain.
std::optional<Obstacle> Analysis::openWindow(unsigned Target,
                                             BusyWindow &Window) const {
  const Demand &D = demand(Target);
  const Ranked &Me = Ranks[Target];
  std::optional<Obstacle> Why;
  if (D.Span == Unbounded)
    Why = whyEndless(Target);
  if (Me.Suspends && Model.Tasks[Target].Callers.empty() &&
      Model.Tasks[Target].Count == 1)
    Window.LaterCalls = Me.MostCalls(response(Target)) - 1;

  // How long before the window a source may have called, for an activation of
  // each task to make calls in the window.
  std::vector<Amount> Leads(Ranks.size());
  Amount BlockedAgain = 0;
  for (unsigned T = 0; T != Ranks.size(); ++T) {
    const Ranked &Them = Ranks[T];
    Relation Is = relate(T, Target);
    Amount Lead = Leads[T] = plus(Delays[T], response(T));
    if (Is.Steady) {
      Lead = 0;
      for (unsigned Caller : Model.Tasks[T].Callers)
        Lead =
            std::max(Lead, plus(Leads[Caller], Model.Tasks[T].Runs.Delay.High));
      // Under `edf`, not every activation of such a task interferes.
      if (Scheduler != Policy::Edf)
        Leads[T] = Lead;
    }
    Interference Load = {
        Them.Work,
        {Them.MostCalls.Gap, plus(Them.MostCalls.Jitter, Lead)},
        Is.Grace,
        Is.Steady ? 0 : response(T)};
    if (T == Target)
      Window.Own = Load;
    else if (Is.Interferes)
      Window.Others.push_back(Load);
    if (Is.BlocksUntil > 0)
      Window.Blockers.push_back({T, Them.Piece, Is.BlocksUntil});
    if (Is.BlocksAgain && (T != Target || Window.LaterCalls))
      BlockedAgain = std::max(BlockedAgain, Them.Piece);
    bool Floods = Is.Interferes &&
                  (Load.Work == Unbounded || Load.MostCalls(0) == Unbounded);
    if (!Why && (Floods || Them.Piece == Unbounded))
      Why = whyEndless(T);
  }

  Amount Suspended =
      plus(awaitedResponses(Target, Why),
           times(plus(D.Suspensions, Me.WaitsForInit), BlockedAgain));
  Window.OwnWork = D.Work;
  Window.BeforeLastPiece = plus(D.SpanBeforeLastPiece, Suspended);
  Window.LastPiece = D.Span - D.SpanBeforeLastPiece;
  return Why;
}

Bound Analysis::bound(unsigned Target) {
  if (Ranks[Target].RunsFirst)
    return {demand(Target).Span, demand(Target).Why};
  BusyWindow Window;
  std::optional<Obstacle> Why = openWindow(Target, Window);
  if (long double Share = Why ? 0 : Window.utilisation(); Share >= 1)
    Why = obstacle(Target,
                   llvm::formatv("and the calls that may go before it can need "
                                 "{0}% of the processor",
                                 uint64_t(std::min(Share * 100, 1e15L))));
  if (Why) {
    if (const Blocking *Longest = Window.blocker(0))
      Found.Instants[Target].Blocker = Longest->Task;
    return {Unbounded, Why};
  }
  Amount Response = Window.solve(Found.Instants[Target], Found.Work);
  if (Response != Unbounded)
    return {Response, std::nullopt};
  return {Unbounded, obstacle(Target, "has too long a busy window to follow")};
}

void Analysis::summarise() {
  auto Cover = [&](Callee Called, const Bound &B) {
    Bound &Worst = Found.Responses[Called];
    if (Model.obstacle())
      Worst = {Unbounded, Model.obstacle()};
    else if (Amount Response = plus(B.Response, Called.Delay.High);
             Response > Worst.Response)
      Worst = {Response, B.Why};
  };
  for (unsigned T = 0; T != Ranks.size(); ++T) {
    const Task &Each = Model.Tasks[T];
    Cover(Each.Runs, Found.OfTasks[T]);
    for (auto [Part, Response] : demand(T).Inlined)
      Cover(Part, Response < response(T) ? Bound{Response, std::nullopt}
                                         : Found.OfTasks[T]);
    Amount Alive =
        times(Each.Count, Ranks[T].MostCalls(plus(Delays[T], response(T))));
    Amount Deep =
        plus(demand(T).MostInlined, !Model.method(Each.Runs).Implicit);
    Found.PeakQueue = plus(Found.PeakQueue, times(Alive, Deep));
  }
  if (Model.obstacle())
    Found.PeakQueue = Unbounded;
}

Bounds Analysis::run(llvm::function_ref<bool()> GiveUp) {
  // Only a whole pass in which nothing grows shows a fixed point.
  bool Grew = true;
  for (unsigned Pass = 0; std::exchange(Grew, false); ++Pass)
    for (unsigned T = 0; T != Ranks.size(); ++T) {
      for (unsigned Caller : Model.Tasks[T].Callers)
        Delays[T] =
            std::max(Delays[T], plus(plus(Delays[Caller], response(Caller)),
                                     Model.Tasks[T].Runs.Delay.High));
      if (response(T) == Unbounded)
        continue;
      Bound New = GiveUp && GiveUp()
                      ? Bound{Unbounded, obstacle(T, "was not bounded in time")}
                      : bound(T);
      if (New.Response <= response(T))
        continue;
      if (Pass >= limits::ResponsePasses && !New.Why)
        New = {Unbounded,
               obstacle(T, "and the calls that it depends on keep raising each "
                           "other's bounds")};
      Found.OfTasks[T] = std::move(New);
      Grew = true;
    }
  summarise();
  return std::move(Found);
}

Bounds bounds::boundResponses(const TaskModel &Model, Policy Scheduler,
                              llvm::function_ref<bool()> GiveUp) {
  return Analysis(Model, Scheduler).run(GiveUp);
}
