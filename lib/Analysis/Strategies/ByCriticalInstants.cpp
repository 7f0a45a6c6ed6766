// Tries, for each task, to make a run that takes as long as its bound.

#include "Directed/Interpreter.h"
#include "Findings.h"
#include "Scripts.h"
#include "Strategies.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using bounds::Unbounded;
using lower::Question;

/// What a step of the interpreter costs, in the engine's units.
constexpr uint64_t WorkPerStep = 150;

namespace {

class Director {
public:
  Director(Case &C, const Budget &May)
      : C(C), Model(C.Tasks->Model), Found(C.Tasks->Found),
        Runs(Model, C.Tasks->Scheduler, C.Asked.Lower.InclusiveDeadlines),
        MostSteps(May.Work / WorkPerStep),
        Room(C.Asked.Lower.Queue ? C.Asked.Lower.Queue : May.Queue) {}
  uint64_t run();

private:
  bool isDone() {
    return Steps >= MostSteps || C.answer(C.deadlines(0)).refutation() ||
           C.mustStop();
  }
  Figure &figureOf(bounds::Callee Called);
  bool isSettled(unsigned Task);
  uint64_t stepsFor(unsigned Task) const;
  Scenario plain(unsigned Task, Ticks Instant, bool HighData) const;
  Observation rehearse(unsigned Task, Ticks Instant, bool HighData);
  Scenario critical(unsigned Task, bool HighData);
  void attempt(unsigned Task);
  void play(const Scenario &Plan, uint64_t Length);
  void confirm(const Scenario &Plan, uint64_t Length, bool Guessed);

  Case &C;
  const bounds::TaskModel &Model;
  const bounds::Bounds &Found;
  Interpreter Runs;
  uint64_t Steps = 0, MostSteps;
  unsigned Room;
  std::map<bounds::Callee, Figure *> Figures;
  /// When the start-up calls have ended, if nothing else is called.
  Ticks Quiet = 0;
};

} // namespace

Figure &Director::figureOf(bounds::Callee Called) {
  Figure *&Known = Figures[Called];
  if (!Known)
    Known =
        &C.figure(*C.response(0, Model.method(Called).Name, Called.Deadline));
  return *Known;
}

/// Whether no run can tell more about the task.
bool Director::isSettled(unsigned Task) {
  auto Exact = [&](bounds::Callee Called) {
    return Called.Deadline == Unbounded || figureOf(Called).isExact();
  };
  bounds::Callee Called = Model.Tasks[Task].Runs;
  return Exact(Called) &&
         llvm::all_of(Model.Methods[Called.Method].Inlined,
                      [&](const auto &Part) { return Exact(Part.first); });
}

/// A run lasts until the task's whole chain has ended, which it may never do if
/// one of its tasks has no bound, or is a timer that sets itself again.
uint64_t Director::stepsFor(unsigned Task) const {
  bool MayNotEnd = Model.obstacle().has_value();
  for (unsigned Other = 0; Other != Model.Tasks.size(); ++Other)
    MayNotEnd |= Model.Tasks[Other].Source == Model.Tasks[Task].Source &&
                 (Found.OfTasks[Other].Response == Unbounded ||
                  Model.Tasks[Other].Callees.count(Model.Tasks[Other].Runs));
  return MayNotEnd ? 128 * (Model.Tasks.size() + 8) : MostSteps / 16;
}

/// The task's source calls at the instant, and nothing blocks.
Scenario Director::plain(unsigned Task, Ticks Instant, bool HighData) const {
  Scenario Plan;
  Plan.Instant = Instant;
  Plan.Target = {Model.Tasks[Task].Source, Instant};
  Plan.Victim = Model.Tasks[Task].Runs;
  Plan.HighData = HighData;
  return Plan;
}

/// Runs the chain of a task by itself.
Observation Director::rehearse(unsigned Task, Ticks Instant, bool HighData) {
  Scenario Plan = plain(Task, Instant, HighData);
  Plan.Alone = true;
  Observation Seen = Runs.run(Plan, stepsFor(Task));
  Steps += Seen.Steps;
  return Seen;
}

Scenario Director::critical(unsigned Task, bool HighData) {
  const bounds::CriticalInstant &Worst = Found.Instants[Task];
  Scenario Plan = plain(Task, commonInstant(Model, Quiet), HighData);
  if (Worst.Blocker) {
    unsigned Source = Model.Tasks[*Worst.Blocker].Source;
    bool StartsUp = !Model.Sources[Source].Pattern;
    Observation Alone = rehearse(*Worst.Blocker, Quiet, HighData);
    Ticks Lead = Alone.LongestPieceAt;
    Plan.Instant = StartsUp ? Lead : commonInstant(Model, Quiet + Lead);
    Plan.Blocker = {Source, Plan.Instant - Lead};
    Plan.BlockingPiece = Alone.LongestPiece;
  }
  Plan.Target.Called = Plan.Instant + Worst.Offset * TicksPerUnit;
  return Plan;
}

void Director::attempt(unsigned Task) {
  auto Try = [&](llvm::function_ref<Scenario()> Plan) {
    if (!isSettled(Task) && !isDone())
      play(Plan(), stepsFor(Task));
  };
  for (bool HighData : {true, false}) {
    Try([&] { return critical(Task, HighData); });
    // Equal deadlines go to the earlier call, so a later one may fare worse.
    if (C.Tasks->Scheduler == bounds::Policy::Edf)
      Try([&] {
        Scenario Plan = critical(Task, HighData);
        ++Plan.Target.Called;
        return Plan;
      });
    Try([&] { return plain(Task, 0, HighData); });
  }
}

static Figure::Witness witness(const Case &C, const Scenario &Plan,
                               uint64_t Length, unsigned Who) {
  return [&C, Plan, Length, Who]() -> std::optional<Run> {
    const auto &[Model, Scheduler, Found] = *C.Tasks;
    Interpreter Again(Model, Scheduler, C.Asked.Lower.InclusiveDeadlines);
    return tell(C, Again.record(Plan, Length, Who).Made);
  };
}

/// Executes a run on the network, which alone can say that it misses.
void Director::confirm(const Scenario &Plan, uint64_t Length, bool Guessed) {
  const Question &Deadlines = C.deadlines(0);
  if (Guessed && C.answer(Deadlines).Doubt && !C.Asked.ExecuteAllRuns)
    return;
  Observation Seen = Runs.record(Plan, Length);
  std::unique_ptr<Player> Game = execute(C, Seen.Made);
  if (!Game)
    return;
  Replay Told = Game->replay();
  const Run &R = Told.Story;
  auto Expected = Seen.Responses.begin();
  for (const Event &E : R.Events)
    if (const Activation &A = R.Activations[E.Who];
        E.Is == Event::Kind::End && A.Deadline)
      CREOL_CHECK(Expected != Seen.Responses.end() &&
                      Expected++->Took * R.Denominator ==
                          (E.Time - A.Called) * TicksPerUnit,
                  "the network gives " + R.name(E.Who) + " another response");
  CREOL_CHECK(Expected == Seen.Responses.end(), "the network ends fewer calls");
  if (Seen.Made.Miss)
    recordViolation(C, Deadlines, Told, !Told.state().isGuessed());
}

void Director::play(const Scenario &Plan, uint64_t Length) {
  Observation Seen = Runs.run(Plan, Length);
  Steps += Seen.Steps;
  if (Seen.Made.Slots > Room)
    return;
  C.Statements[0].Begun |= Seen.Begun;
  C.figure(C.peak(0)).reach(Seen.Peak);
  // The worst response is a whole number, so half a unit counts as one.
  for (const Observation::Response &Each : Seen.Responses) {
    int64_t Took = llvm::divideCeil(Each.Took, TicksPerUnit);
    bool OnlyClose = Each.Took % TicksPerUnit;
    if (Figure &Known = figureOf(Each.Of); Known.isBeatenBy(Took, OnlyClose))
      Known.reach(Took, OnlyClose, witness(C, Plan, Length, Each.Who));
  }
  std::vector<Lifespan> Lives;
  for (const auto &[Of, Called, Caller, Ended] : Seen.Calls)
    Lives.push_back({0, Model.method(Of).Name, Of.Deadline != Unbounded, Caller,
                     Called, Model.method(Of).Implicit ? std::nullopt : Ended});
  C.Measured.observe(Lives, TicksPerUnit, [&](unsigned Who) {
    return witness(C, Plan, Length, Who);
  });
  if (Seen.Made.Miss || C.Asked.ExecuteAllRuns)
    confirm(Plan, Length, Seen.Guessed);
}

uint64_t Director::run() {
  std::vector<unsigned> Order;
  for (unsigned Task = 0; Task != Model.Tasks.size(); ++Task) {
    Order.push_back(Task);
    if (!Model.Sources[Model.Tasks[Task].Source].Pattern &&
        Model.Tasks[Task].Callers.empty())
      if (Observation Seen = rehearse(Task, 0, true); Seen.Ended)
        Quiet = std::max(Quiet, Seen.End);
  }
  // Where the bound is too long there may be a miss, which ends the matter.
  std::stable_partition(Order.begin(), Order.end(), [&](unsigned Task) {
    return Found.OfTasks[Task].Response >= Model.Tasks[Task].Runs.Deadline;
  });
  for (unsigned Task : Order)
    attempt(Task);
  // With all calls at the start, the queue may be longest.
  if (!Order.empty() && !isDone())
    play(plain(Order.back(), 0, true), stepsFor(Order.back()));
  if (Order.empty())
    C.figure(C.peak(0)).reach(0);
  return Steps * WorkPerStep;
}

uint64_t analysis::runCriticalInstants(Case &C, const Budget &May) {
  return Director(C, May).run();
}
