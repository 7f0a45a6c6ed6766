#include "Interpreter.h"

#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

#include <deque>
#include <queue>

using namespace creol;
using namespace creol::analysis;
using namespace creol::ast;
using bounds::Callee;
using bounds::Policy;
using bounds::Unbounded;

namespace {

template <typename T>
using MinHeap = std::priority_queue<T, std::vector<T>, std::greater<T>>;

/// The part that the chain of an activation plays in the scenario.
enum class Role : uint8_t { Early, Load, Blocker, Target };

/// An activation.
struct Job {
  /// For a call from outside, chosen when it starts.
  std::optional<Frame> Locals;
  Callee Runs;
  Ticks Called = 0, Due = Unbounded;
  Role Plays = Role::Load;
  bool IsVictim = false, Ended = false;
  /// Its place among those that rank equal; 0 while it is not in the queue.
  unsigned Place = 0;
  /// What it waits for in the queue, if anything.
  ExprId Guard;
  bool WaitsForInit = false;
  /// The label that it is blocked on.
  Frame::Label *BlockedOn = nullptr;
  /// Who sent it, and on which label.
  unsigned Caller = 0;
  Frame::Label *Answers = nullptr;
};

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
  StmtId Sent;

  bool operator>(const Incoming &Other) const {
    return std::tie(Time, Is, From, Number) >
           std::tie(Other.Time, Other.Is, Other.From, Other.Number);
  }
};

/// In ticks.
Ticks longOrShort(Range Time, Role Plays) {
  return bounds::times(Plays == Role::Early ? Time.Low : Time.High,
                       TicksPerUnit);
}

/// Rank, place and number of a job in the queue.
using Entry = std::tuple<int64_t, unsigned, unsigned>;

} // namespace

namespace creol::analysis {

/// One run. Its events at one instant come in an order that the network has
/// too: a free processor is given away, and a choice is made, before anything
/// else.
class Execution final : Chooser {
public:
  Execution(const Interpreter &Shared, const Scenario &Plan, bool Records)
      : Shared(Shared), Model(Shared.Model), P(*Model.P), Plan(Plan),
        Records(Records), Data(Shared.Methods, Fields, *this) {}
  Observation run(uint64_t MostSteps, std::optional<unsigned> Until);

private:
  int32_t value(Range Values) override {
    return Plan.HighData ? Values.High : Values.Low;
  }
  unsigned branch(const Stmt &S, llvm::ArrayRef<unsigned> Open) override;

  void boot();
  bool advance();
  bool stepGoesFirst(const Incoming &Next) const;
  void schedule(unsigned Source, unsigned Number);
  void schedulePeriod(unsigned Source, unsigned Number);
  void arrive(const Incoming &Next);
  void reply(const Incoming &Next);
  Role roleOf(unsigned Source);

  unsigned admit(Callee Runs, std::optional<Frame> Locals, Role Plays,
                 bool WaitsForInit = false);
  void join(unsigned Who);
  void enqueue(unsigned Who);
  Entry entry(unsigned Who) const;
  bool isEnabled(unsigned Who);
  void dispatch();
  void start(unsigned Who);
  void proceed();

  void step();
  void send(StmtId At);
  void wait(Frame::Label &Label);
  void finish();
  void endPiece();
  void cue(Cue::Kind Is, unsigned Who, StmtId At = {}, unsigned Branch = 0,
           const bounds::Source *From = nullptr) {
    if (std::vector<int32_t> Values = Data.takeChosen(); Records)
      Seen.Made.Cues.push_back({Is, Now, From, Who, At, Branch, Values});
  }

  const Interpreter &Shared;
  const bounds::TaskModel &Model;
  const Program &P;
  const Scenario &Plan;
  bool Records;
  std::vector<int32_t> Fields;
  Store Data;
  Observation Seen;

  Ticks Now = 0;
  std::deque<Job> Jobs;
  std::vector<std::optional<Timetable>> Timetables;
  MinHeap<Incoming> Coming;
  MinHeap<std::pair<Ticks, unsigned>> Deadlines;
  /// The queue: those that are always enabled, some out of date, and the rest.
  MinHeap<Entry> Ready;
  std::vector<unsigned> Guarded;
  unsigned Places = 0, Alive = 0, Present = 0, Sends = 0;

  std::optional<unsigned> Running;
  /// When its statement ends; Unbounded while it is blocked.
  Ticks StepEnds = Unbounded;

  bool HasTarget = false, HasVictim = false, HasBlocker = false;
  unsigned TargetsAlive = 0, TargetPieces = 0, BlockerPieces = 0;
  Ticks TargetCalled = 0, PieceBegan = 0, LongestPiece = -1;
};

} // namespace creol::analysis

/// By the worst times that are written in each.
unsigned Execution::branch(const Stmt &S, llvm::ArrayRef<unsigned> Open) {
  CREOL_CHECK(!Open.empty(), "a choice at line " + llvm::Twine(S.Loc.Line));
  auto Weight = [&](unsigned Branch) {
    int64_t Sum = 0;
    if (Branch < S.Blocks.size())
      forEachStmt(P, S.Blocks[Branch],
                  [&](const Stmt &Inner) { Sum += Inner.Time->High + 1; });
    return Plan.HighData ? -Sum : Sum;
  };
  return *std::min_element(
      Open.begin(), Open.end(),
      [&](unsigned X, unsigned Y) { return Weight(X) < Weight(Y); });
}

void Execution::schedule(unsigned Source, unsigned Number) {
  Ticks Tick = Timetables[Source]->tick(Number), Time = Tick;
  Ticks Jitter = Model.Sources[Source].Pattern->Jitter * TicksPerUnit;
  bool Blocks = Plan.Blocker && Source == Plan.Blocker->Source;
  if (Tick + Jitter >= Plan.Instant && !Blocks)
    Time = std::max(Tick, Plan.Instant);
  Incoming::Kind Is = Source == Plan.Target.Source ? Incoming::TargetCall
                      : Blocks                     ? Incoming::BlockerCall
                                                   : Incoming::Call;
  Coming.push({std::max(Time, Now), Is, Source, Number, {}});
}

void Execution::schedulePeriod(unsigned Source, unsigned Number) {
  if (Model.Sources[Source].Pattern->Jitter)
    Coming.push({Timetables[Source]->tick(Number),
                 Incoming::Period,
                 Source,
                 Number,
                 {}});
}

/// Of a call that this source makes now.
Role Execution::roleOf(unsigned Source) {
  auto Begins = [&](const Scenario::Chain &Chain, bool &Has) {
    return Source == Chain.Source &&
           (Now >= Chain.Called || !Model.Sources[Source].Pattern) &&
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

void Execution::arrive(const Incoming &Next) {
  if (Next.Is == Incoming::Reply)
    return reply(Next);
  if (Next.Is == Incoming::Delayed) {
    cue(Cue::Kind::Arrive, Next.From);
    join(Next.From);
    return dispatch();
  }
  const bounds::Source &From = Model.Sources[Next.From];
  bool Calls = Next.Is != Incoming::Period;
  cue(Calls ? Cue::Kind::Call : Cue::Kind::Period, Jobs.size(), {}, 0, &From);
  // Only with more jitter than a period can several calls be due at once.
  bool Overlap = From.Pattern->Jitter > From.Pattern->Every.Low;
  if (Calls != Overlap)
    schedulePeriod(Next.From, Next.Number + 1);
  if (!Calls)
    return;
  admit(From.Calls, std::nullopt, roleOf(Next.From));
  schedule(Next.From, Next.Number + 1);
  dispatch();
}

void Execution::reply(const Incoming &Next) {
  Job &Caller = Jobs[Next.From];
  if (Caller.Ended)
    return;
  Frame::Label &Label = Data.label(P[Next.Sent].Label, *Caller.Locals);
  if (Label.Is != Frame::Label::Outside || Label.Call != Next.Number)
    return;
  cue(Cue::Kind::Reply, Next.From, Next.Sent);
  Label.Is = Frame::Label::Replied;
  if (Caller.BlockedOn == &Label)
    start(Next.From);
  dispatch();
}

unsigned Execution::admit(Callee Runs, std::optional<Frame> Locals, Role Plays,
                          bool WaitsForInit) {
  unsigned Who = Jobs.size();
  Job &New = Jobs.emplace_back();
  New.Locals = std::move(Locals);
  New.Runs = Runs;
  New.Called = Now;
  Seen.Calls.push_back({Runs, Now});
  New.Plays = Plays;
  if (Runs.Deadline != Unbounded) {
    New.Due = Now + Runs.Deadline * TicksPerUnit;
    Deadlines.push({New.Due, Who});
  }
  if (Plays == Role::Target) {
    ++TargetsAlive;
    New.IsVictim = Runs == Plan.Victim && !std::exchange(HasVictim, true);
  }
  New.WaitsForInit = WaitsForInit;
  if (Runs.Borrows)
    New.Due = Jobs[*Running].Due;
  Seen.Made.Slots = std::max(Seen.Made.Slots, ++Alive);
  if (Runs.IsDelayed)
    Coming.push(
        {Now + longOrShort(Runs.Delay, Plays), Incoming::Delayed, Who, 0, {}});
  else
    join(Who);
  return Who;
}

void Execution::join(unsigned Who) {
  Present += !Model.method(Jobs[Who].Runs).Implicit;
  Seen.Peak = std::max(Seen.Peak, Present);
  enqueue(Who);
}

Entry Execution::entry(unsigned Who) const {
  const Job &J = Jobs[Who];
  int64_t Rank = 0;
  if (Shared.Scheduler == Policy::Edf)
    Rank = J.Due;
  else if (Shared.Scheduler == Policy::Fps)
    Rank = -Model.method(J.Runs).Priority;
  else if (Shared.Scheduler == Policy::Any)
    Rank = J.IsVictim;
  return {Rank, J.Place, Who};
}

void Execution::enqueue(unsigned Who) {
  Job &J = Jobs[Who];
  J.Place = ++Places;
  if (J.Guard || J.WaitsForInit)
    Guarded.push_back(Who);
  else
    Ready.push(entry(Who));
}

bool Execution::isEnabled(unsigned Who) {
  Job &J = Jobs[Who];
  ++Seen.Steps;
  return J.Place && (!J.WaitsForInit || Jobs[0].Ended) &&
         (!J.Guard || Data.enables(J.Guard, *J.Locals));
}

void Execution::dispatch() {
  // A method can end as soon as it starts, so this may take several turns.
  while (!Data.Failed) {
    if (Running) {
      if (StepEnds != Unbounded || Jobs[*Running].BlockedOn)
        return;
      proceed();
      continue;
    }
    while (!Ready.empty() &&
           Jobs[std::get<2>(Ready.top())].Place != std::get<1>(Ready.top()))
      Ready.pop();
    std::optional<Entry> First;
    if (!Ready.empty())
      First = Ready.top();
    for (unsigned Who : Guarded)
      if ((!First || entry(Who) < *First) && isEnabled(Who))
        First = entry(Who);
    if (!First)
      return;
    unsigned Who = std::get<2>(*First);
    PieceBegan = Now;
    TargetPieces += Jobs[Who].Plays == Role::Target;
    BlockerPieces += Jobs[Who].Plays == Role::Blocker;
    start(Who);
  }
}

void Execution::start(unsigned Who) {
  Job &J = Jobs[Who];
  if (J.Guard || J.WaitsForInit)
    llvm::erase_if(Guarded, [&](unsigned Other) { return Other == Who; });
  if (!J.Locals)
    J.Locals = Data.enter(J.Runs.Method);
  J.Place = 0;
  J.Guard = {};
  J.WaitsForInit = false;
  J.BlockedOn = nullptr;
  Running = Who;
  StepEnds = Unbounded;
  cue(Cue::Kind::Start, Who);
}

/// Begins the running activation's next statement, or ends it.
void Execution::proceed() {
  Job &J = Jobs[*Running];
  StmtId At = J.Locals->At;
  if (!At)
    return finish();
  Seen.Begun.set(At.Value);
  if (P[At].Kind == StmtKind::Choose)
    return step();
  StepEnds = Now + longOrShort(*P[At].Time, J.Plays);
}

void Execution::send(StmtId At) {
  const Stmt &S = P[At];
  Job &J = Jobs[*Running];
  Frame::Label *Label =
      S.Label.empty() ? nullptr : &Data.label(S.Label, *J.Locals);
  if (S.Callee.To == Receiver::Self) {
    Callee Runs = Model.callee(S.Callee);
    // A late reply from the object itself is left to the network.
    Data.Failed |= Runs.RepliesLate;
    unsigned Called =
        admit(Runs, Data.enter(Runs.Method, S, *J.Locals), J.Plays);
    Jobs[Called].Caller = *Running;
    Seen.Calls[Called].Caller = *Running;
    Jobs[Called].Answers = Label;
    if (Label)
      *Label = {Frame::Label::Own, Called};
  } else if (Label) {
    *Label = {Frame::Label::Outside, ++Sends};
    if (Ticks After = longOrShort(Model.replyWindow(At), J.Plays);
        After != Unbounded)
      Coming.push({Now + After, Incoming::Reply, *Running, Sends, At});
  }
}

void Execution::endPiece() {
  if (Jobs[*Running].Plays == Role::Target && Now - PieceBegan > LongestPiece) {
    LongestPiece = Now - PieceBegan;
    Seen.LongestPieceAt = PieceBegan - TargetCalled;
    Seen.LongestPiece = TargetPieces;
  }
  Running.reset();
}

/// A blocking wait that finds no reply.
void Execution::wait(Frame::Label &Label) {
  Jobs[*Running].BlockedOn = &Label;
  if (Label.Is != Frame::Label::Own)
    return;
  if (isEnabled(Label.Call))
    start(Label.Call);
  else
    endPiece();
}

/// The running activation's statement ends.
void Execution::step() {
  unsigned Who = *Running;
  Job &J = Jobs[Who];
  StmtId At = J.Locals->At;
  const Stmt &S = P[At];
  ++Seen.Steps;
  StepEnds = Unbounded;
  unsigned Branch = Data.execute(S, *J.Locals);
  if (S.Kind == StmtKind::Send && !Data.Failed)
    send(At);
  if (Data.Failed)
    return;
  cue(Cue::Kind::Step, Who, At, Branch);
  J.Locals->At = Shared.Methods.next(At, Branch);
  if (S.Kind == StmtKind::Get && Branch)
    wait(Data.label(S.Label, *J.Locals));
  if (S.Kind == StmtKind::Release || (S.Kind == StmtKind::Await && Branch)) {
    J.Guard = S.Condition;
    endPiece();
    enqueue(Who);
  }
}

void Execution::finish() {
  unsigned Who = *Running;
  Job &J = Jobs[Who];
  J.Ended = true;
  Seen.Calls[Who].Ended = Now;
  --Alive;
  Present -= !Model.method(J.Runs).Implicit;
  TargetsAlive -= J.Plays == Role::Target;
  if (J.Runs.Deadline != Unbounded)
    Seen.Responses.push_back({J.Runs, Now - J.Called, Who});
  if (!J.Answers || J.Answers->Is != Frame::Label::Own ||
      J.Answers->Call != Who)
    return endPiece();
  J.Answers->Is = Frame::Label::Replied;
  if (Jobs[J.Caller].BlockedOn == J.Answers)
    return start(J.Caller);
  endPiece();
}

void Execution::boot() {
  Data.initialise();
  Seen.Made.Parameters = Data.takeChosen();
  Timetables.resize(Model.Sources.size());
  for (unsigned Source = 0; Source != Model.Sources.size(); ++Source) {
    const bounds::Source &From = Model.Sources[Source];
    if (!From.Pattern) {
      admit(From.Calls, std::nullopt, roleOf(Source),
            /*WaitsForInit=*/Source && Model.init());
    } else if (!Plan.Alone || Source == Plan.Target.Source) {
      Timetables[Source] = timetableFor(Model, Source, Plan);
      schedulePeriod(Source, 0);
      schedule(Source, 0);
    }
  }
  Seen.Steps = Model.Sources.size();
  if (Model.init()) {
    TargetPieces = Jobs[0].Plays == Role::Target;
    BlockerPieces = Jobs[0].Plays == Role::Blocker;
    start(0);
  }
  dispatch();
}

/// Calls come before a statement's end, so that the next dispatch sees them,
/// except while the blocker has yet to get the processor.
bool Execution::stepGoesFirst(const Incoming &Next) const {
  return StepEnds < Next.Time ||
         (StepEnds == Next.Time && Next.Time == Plan.Instant &&
          Next.Is > Incoming::Reply && BlockerPieces < Plan.BlockingPiece);
}

/// Goes to the next event. Returns false if there is none, or a miss.
bool Execution::advance() {
  bool Steps = Coming.empty() || stepGoesFirst(Coming.top());
  Ticks Next = Steps ? StepEnds : Coming.top().Time;
  while (!Deadlines.empty() && Jobs[Deadlines.top().second].Ended)
    Deadlines.pop();
  if (!Deadlines.empty())
    if (Ticks Late = Deadlines.top().first + Shared.InclusiveDeadlines;
        Late <= Next) {
      Seen.Made.Miss = Late;
      return false;
    }
  if (Next == Unbounded)
    return false;
  Now = Next;
  if (Steps) {
    step();
    dispatch();
    return true;
  }
  ++Seen.Steps;
  Incoming Comes = Coming.top();
  Coming.pop();
  arrive(Comes);
  return true;
}

Observation Execution::run(uint64_t MostSteps, std::optional<unsigned> Until) {
  Seen.Begun.resize(P.Stmts.size());
  boot();
  auto IsOver = [&] {
    return Until ? *Until < Jobs.size() && Jobs[*Until].Ended
                 : HasTarget && !TargetsAlive;
  };
  while (!IsOver() && !Data.Failed && Seen.Steps < MostSteps && advance())
    ;
  Seen.Ended = IsOver();
  Seen.End = Now;
  Seen.Guessed = Data.Guessed;
  Seen.Made.Denominator = TicksPerUnit;
  Seen.Made.Measured = Until;
  return std::move(Seen);
}

Interpreter::Interpreter(const bounds::TaskModel &Model, Policy Scheduler,
                         bool InclusiveDeadlines)
    : Model(Model), Scheduler(Scheduler),
      InclusiveDeadlines(InclusiveDeadlines), Methods(Model) {
  CREOL_CHECK(Model.HasIndependentSources, "class " + Model.Class->Name);
}

Observation Interpreter::run(const Scenario &Plan, uint64_t MostSteps) const {
  return Execution(*this, Plan, false).run(MostSteps, std::nullopt);
}

Observation Interpreter::record(const Scenario &Plan, uint64_t MostSteps,
                                std::optional<unsigned> Until) const {
  return Execution(*this, Plan, true).run(MostSteps, Until);
}
