#include "Simulation.h"
#include "Support/Budget.h"

#include "creol/Support/Invariant.h"

#include <deque>
#include <queue>

using namespace creol;
using namespace creol::analysis;
using namespace creol::core;

namespace {

template <typename T>
using MinHeap = std::priority_queue<T, std::vector<T>, std::greater<T>>;

/// The part that the chain of a job plays in the scenario.
enum class Role : uint8_t { Early, Load, Blocker, Target };

struct InScenario {
  /// A position in Observation::Lives. The job's own number is used again.
  unsigned Serial = 0;
  Role Plays = Role::Load;
  bool IsVictim = false;
  /// Its place among those that rank equal; 0 while it is not in the queue.
  unsigned Place = 0;
};
using TimedJob = Job<Ticks, InScenario>;

/// Something that is to happen outside the object.
struct Incoming {
  /// At one instant they come in this order.
  enum Kind : uint8_t { Period, Reply, Delayed, BlockerCall, Call, TargetCall };
  Ticks Time;
  Kind Is;
  /// The source; for a reply the caller, and for a delayed call its job.
  unsigned From;
  /// The number of the tick, or of the send.
  unsigned Number;
  const Statement *Sent = nullptr;

  bool operator>(const Incoming &Other) const {
    return std::tie(Time, Is, From, Number) >
           std::tie(Other.Time, Other.Is, Other.From, Other.Number);
  }
};

/// A job in the queue. The least goes first.
struct Entry {
  int64_t Depth, Rank;
  unsigned Place, Who;

  bool operator>(const Entry &Other) const {
    return std::tie(Depth, Rank, Place) >
           std::tie(Other.Depth, Other.Rank, Other.Place);
  }
};

/// One run. Its events at one instant come in an order that the network has
/// too: a free processor is given away, and a choice is made, before anything
/// else.
class Simulation final : Step<Simulation, TimedJob> {
public:
  Simulation(const Part &Of, const Scenario &Plan, bool Records,
             core::Fields &Own, Observation &Out)
      : Step(Of, Own, Out.Seen), Plan(Plan), Records(Records), Out(Out) {}
  void run(uint64_t MostSteps, std::optional<unsigned> Until);

private:
  // What Step asks for.
  friend Step;
  int32_t value(Range Values) override {
    return Plan.HighData ? Values.High : Values.Low;
  }
  unsigned branch(const Statement &S, llvm::ArrayRef<unsigned> Open) override;
  Ticks after(Amount Time) const {
    return plus(Now, times(Time, TicksPerUnit));
  }
  TimedJob &job(unsigned Who) { return Jobs[Who]; }
  unsigned add(TimedJob New) {
    Role Plays =
        New.Caller ? Jobs[*New.Caller].Plays : roleOf(Out.Lives.size());
    return add(std::move(New), Plays);
  }
  void enqueue(unsigned Who);
  void travel(unsigned Who, Range Delay) {
    Coming.push({after(Who, Delay), Incoming::Delayed, Who, 0});
  }
  unsigned sendAway(unsigned Who, const Statement &S);
  void catchUp(unsigned) {}
  void hold(unsigned, unsigned) {}
  void started(unsigned Who);
  void stepped(unsigned Who, const Statement &S, unsigned Branch) {
    note({Action::Kind::Step, Now, 0, Jobs[Who].Serial, &S, Branch});
  }
  void ended(unsigned Who);

  // The outside.
  void schedule(unsigned Source, unsigned Number);
  void schedulePeriod(unsigned Source, unsigned Number);
  Role roleOf(unsigned Source);
  void call(const Incoming &Next);
  void arrive(const Incoming &Next);

  // The processor.
  unsigned add(TimedJob New, Role Plays);
  Entry entry(unsigned Who) const;
  std::optional<unsigned> pick();
  void handTo(std::optional<unsigned> Next);
  void beginPiece(unsigned Who);
  void proceed();
  bool stepGoesFirst(const Incoming &Next) const;
  bool advance();

  /// As late as it may be, unless the job comes before the instant.
  Ticks after(unsigned Who, Range Time) const {
    return after(Jobs[Who].Plays == Role::Early ? Time.Low : Time.High);
  }
  bool isImplicit(unsigned Who) const {
    return Of.routine(Jobs[Who].Call).Source->Implicit;
  }
  void note(Action Taken) {
    Taken.Values = Data.takeChosen();
    if (Records)
      Out.Made.Actions.push_back(std::move(Taken));
  }

  const Scenario &Plan;
  bool Records;
  Observation &Out;

  Ticks Now = 0;
  std::deque<TimedJob> Jobs;
  std::vector<unsigned> Unused;
  std::vector<std::optional<Timetable>> Timetables;
  MinHeap<Incoming> Coming;
  /// By serial number.
  MinHeap<std::pair<Ticks, unsigned>> Deadlines;
  /// The queue: those that are always enabled, some out of date, and the rest.
  MinHeap<Entry> Ready;
  std::vector<unsigned> Guarded;
  unsigned Places = 0, Present = 0, Sends = 0;

  std::optional<unsigned> Running;
  /// Its statement, and when that ends; null between two, and while it is
  /// blocked.
  const Statement *Current = nullptr;
  Ticks StepEnds = Unbounded;

  bool HasTarget = false, HasVictim = false, HasBlocker = false;
  unsigned TargetsAlive = 0, TargetPieces = 0, BlockerPieces = 0;
  Ticks TargetCalled = 0, PieceBegan = 0, LongestPiece = -1;
};

} // namespace

/// By the worst times that are written in each.
unsigned Simulation::branch(const Statement &S, llvm::ArrayRef<unsigned> Open) {
  CREOL_CHECK(!Open.empty(),
              "a choice at line " + llvm::Twine(S.Source->Loc.Line));
  const Routine &Runs = Of.routine(Jobs[*Running].Call);
  llvm::SmallVector<int64_t, 2> Weights(S.Exits.size() + 1);
  Point Here = Jobs[*Running].Locals->At, End = S.Limit;
  for (unsigned Branch = S.Exits.size(); Branch--;)
    for (Point First = S.Exits[Branch].Next; First > Here && End > First;)
      Weights[Branch] += Runs[--End].Time.High + 1;
  return *std::min_element(Open.begin(), Open.end(),
                           [&](unsigned X, unsigned Y) {
                             return Plan.HighData ? Weights[X] > Weights[Y]
                                                  : Weights[X] < Weights[Y];
                           });
}

void Simulation::schedule(unsigned Source, unsigned Number) {
  Ticks Tick = Timetables[Source]->tick(Number), Time = Tick;
  Ticks Jitter = Of.Sources[Source].When.Jitter * TicksPerUnit;
  bool Blocks = Plan.Blocker && Source == Plan.Blocker->Source;
  if (Tick + Jitter >= Plan.Instant && !Blocks)
    Time = std::max(Tick, Plan.Instant);
  Incoming::Kind Is = Source == Plan.Target.Source ? Incoming::TargetCall
                      : Blocks                     ? Incoming::BlockerCall
                                                   : Incoming::Call;
  Coming.push({std::max(Time, Now), Is, Source, Number});
}

void Simulation::schedulePeriod(unsigned Source, unsigned Number) {
  if (Of.Sources[Source].When.Jitter)
    Coming.push(
        {Timetables[Source]->tick(Number), Incoming::Period, Source, Number});
}

/// Of a call that this source makes now.
Role Simulation::roleOf(unsigned Source) {
  auto Begins = [&](const Scenario::Chain &Chain, bool &Has) {
    return Source == Chain.Source &&
           (Now >= Chain.Called || !Of.Sources[Source].When.repeats()) &&
           !std::exchange(Has, true);
  };
  if (Begins(Plan.Target, HasTarget)) {
    TargetCalled = Now;
    return Role::Target;
  }
  if (Plan.Blocker && Begins(*Plan.Blocker, HasBlocker))
    return Role::Blocker;
  return Now < Plan.Instant ? Role::Early : Role::Load;
}

/// A source makes a call, or ends a period.
void Simulation::call(const Incoming &Next) {
  const Source &From = Of.Sources[Next.From];
  bool Calls = Next.Is != Incoming::Period;
  note({Calls ? Action::Kind::Call : Action::Kind::Period, Now, Next.From});
  // Only with more jitter than a period can several calls be due at once.
  if (Calls != From.When.overlaps())
    schedulePeriod(Next.From, Next.Number + 1);
  if (!Calls)
    return;
  join(add(called(From.Calls), roleOf(Next.From)));
  schedule(Next.From, Next.Number + 1);
}

void Simulation::arrive(const Incoming &Next) {
  switch (Next.Is) {
  case Incoming::Reply:
    if (Label Owed = {Label::Kind::Away, Next.Number};
        labelFor(Jobs[Next.From], Owed)) {
      note({Action::Kind::Reply, Now, 0, Jobs[Next.From].Serial, Next.Sent});
      receive(Next.From, Owed);
    }
    return;
  case Incoming::Delayed:
    note({Action::Kind::Arrive, Now, 0, Jobs[Next.From].Serial});
    return join(Next.From);
  case Incoming::Period:
  case Incoming::BlockerCall:
  case Incoming::Call:
  case Incoming::TargetCall:
    return call(Next);
  }
}

unsigned Simulation::sendAway(unsigned Who, const Statement &S) {
  ++Sends;
  if (Ticks Time = after(Who, Of.Replies[S.Site]); Time != Unbounded)
    Coming.push({Time, Incoming::Reply, Who, Sends, &S});
  return Sends;
}

unsigned Simulation::add(TimedJob New, Role Plays) {
  const core::Call &Made = Of[New.Call];
  New.Serial = Out.Lives.size();
  New.Plays = Plays;
  Out.Lives.push_back({{Of.Id, Made.Runs}, Made.Deadline, Now});
  if (New.Caller)
    Out.Lives.back().Caller = Jobs[*New.Caller].Serial;
  if (Made.hasDeadline())
    Deadlines.push({*New.Due, New.Serial});
  if (Plays == Role::Target) {
    ++TargetsAlive;
    New.IsVictim = New.Call == Plan.Victim && !std::exchange(HasVictim, true);
  }
  if (Unused.empty()) {
    Unused.push_back(Jobs.size());
    Jobs.emplace_back();
    ++Out.Made.Slots;
  }
  unsigned Who = Unused.back();
  Unused.pop_back();
  Jobs[Who] = std::move(New);
  return Who;
}

Entry Simulation::entry(unsigned Who) const {
  const TimedJob &J = Jobs[Who];
  Entry Queued = {-Of[J.Call].Level, 0, J.Place, Who};
  switch (Of.order()) {
  case Order::Deadline:
    Queued.Rank = J.Due.value_or(Unbounded);
    break;
  case Order::Queue:
    break;
  case Order::Free:
    Queued.Rank = J.IsVictim;
    break;
  }
  return Queued;
}

void Simulation::enqueue(unsigned Who) {
  TimedJob &J = Jobs[Who];
  if (!J.WaitsIn)
    Out.Peak = std::max(Out.Peak, Present += !isImplicit(Who));
  J.Place = ++Places;
  if (isGuarded(J))
    Guarded.push_back(Who);
  else
    Ready.push(entry(Who));
}

std::optional<unsigned> Simulation::pick() {
  while (!Ready.empty() && Jobs[Ready.top().Who].Place != Ready.top().Place)
    Ready.pop();
  std::optional<Entry> First;
  if (!Ready.empty())
    First = Ready.top();
  Out.Steps += Guarded.size();
  for (unsigned Who : Guarded)
    if ((!First || *First > entry(Who)) && isEnabled(Jobs[Who]))
      First = entry(Who);
  return First ? std::optional(First->Who) : std::nullopt;
}

void Simulation::started(unsigned Who) {
  llvm::erase_if(Guarded, [&](unsigned Other) { return Other == Who; });
  Jobs[Who].Place = 0;
  note({Action::Kind::Start, Now, 0, Jobs[Who].Serial});
}

void Simulation::ended(unsigned Who) {
  Out.Lives[Jobs[Who].Serial].Ended = Now;
  Present -= !isImplicit(Who);
  TargetsAlive -= Jobs[Who].Plays == Role::Target;
  Unused.push_back(Who);
}

void Simulation::beginPiece(unsigned Who) {
  PieceBegan = Now;
  TargetPieces += Jobs[Who].Plays == Role::Target;
  BlockerPieces += Jobs[Who].Plays == Role::Blocker;
  Running = Who;
  start(Who);
}

void Simulation::handTo(std::optional<unsigned> Next) {
  if (!Next && Jobs[*Running].Plays == Role::Target &&
      Now - PieceBegan > LongestPiece) {
    LongestPiece = Now - PieceBegan;
    Out.LongestPieceAt = PieceBegan - TargetCalled;
    Out.LongestPiece = TargetPieces;
  }
  Running = Next;
}

/// Goes on until a statement takes its time, or nothing can run.
void Simulation::proceed() {
  while (!Data.Failed && !Current) {
    if (!Running) {
      std::optional<unsigned> Who = pick();
      if (!Who)
        return;
      beginPiece(*Who);
    } else if (Jobs[*Running].Is == core::Status::Blocked) {
      return;
    } else if (const Statement *Next = begin(*Running); !Next) {
      handTo(finish(*Running));
    } else if (Next->Is == Statement::Kind::Choose) {
      handTo(execute(*Running, *Next));
    } else {
      Current = Next;
      StepEnds = after(*Running, Next->Time);
    }
  }
}

/// Calls come before a statement's end, so that the next dispatch sees them,
/// except while the blocker has yet to get the processor.
bool Simulation::stepGoesFirst(const Incoming &Next) const {
  return StepEnds < Next.Time ||
         (StepEnds == Next.Time && Next.Time == Plan.Instant &&
          Next.Is > Incoming::Reply && BlockerPieces < Plan.BlockingPiece);
}

/// Goes to the next event. Returns false if there is none, or a miss.
bool Simulation::advance() {
  bool Steps = Coming.empty() || stepGoesFirst(Coming.top());
  Ticks Next = Steps ? StepEnds : Coming.top().Time;
  while (!Deadlines.empty() && Out.Lives[Deadlines.top().second].Ended)
    Deadlines.pop();
  if (!Deadlines.empty())
    if (Ticks Late = Deadlines.top().first + Of.Sys->InclusiveDeadlines;
        Late <= Next) {
      Out.Made.Miss = Late;
      return false;
    }
  if (Next == Unbounded)
    return false;
  Now = Next;
  ++Out.Steps;
  if (Steps) {
    StepEnds = Unbounded;
    handTo(execute(*Running, *std::exchange(Current, nullptr)));
  } else {
    Incoming Comes = Coming.top();
    Coming.pop();
    arrive(Comes);
  }
  proceed();
  return true;
}

void Simulation::run(uint64_t MostSteps, std::optional<unsigned> Until) {
  std::optional<unsigned> Init = boot();
  Out.Made.Parameters = Data.takeChosen();
  Timetables.resize(Out.Steps = Of.Sources.size());
  for (unsigned From = Out.Lives.size(); From != Of.Sources.size(); ++From)
    if (!Plan.Alone || From == Plan.Target.Source) {
      Timetables[From] = timetableFor(Of, From, Plan);
      schedulePeriod(From, 0);
      schedule(From, 0);
    }
  if (Init)
    beginPiece(*Init);
  proceed();

  auto IsOver = [&] {
    return Until ? *Until < Out.Lives.size() && Out.Lives[*Until].Ended
                 : HasTarget && !TargetsAlive;
  };
  while (!IsOver() && !Data.Failed && Out.Steps < MostSteps && advance())
    checkpoint();
  Out.Ended = IsOver();
  Out.End = Now;
  Out.Guessed = Data.Guessed;
  Out.Made.Denominator = TicksPerUnit;
  Out.Made.Measured = Until;
}

static Observation observe(const Part &Of, const Scenario &Plan, bool Records,
                           uint64_t MostSteps, std::optional<unsigned> Until) {
  Observation Out(Of.code());
  core::Fields Own;
  Simulation(Of, Plan, Records, Own, Out).run(MostSteps, Until);
  return Out;
}

Observation analysis::simulate(const Part &Of, const Scenario &Plan,
                               uint64_t MostSteps) {
  return observe(Of, Plan, false, MostSteps, std::nullopt);
}

Observation analysis::record(const Part &Of, const Scenario &Plan,
                             uint64_t MostSteps,
                             std::optional<unsigned> Until) {
  return observe(Of, Plan, true, MostSteps, Until);
}
