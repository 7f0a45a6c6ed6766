// Tries, for each task, to make a run that takes as long as its bound.

#include "Directed/Simulation.h"
#include "Scripts.h"
#include "Strategies.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::prover;

/// What a step of a simulation costs, and what all of them may.
constexpr uint64_t WorkPerStep = 150, MostWork = 10 * WorkPerSecond;

namespace {

class ByCriticalInstants final : public Solver {
public:
  using Solver::Solver;

  std::optional<Offer> offer(const Needs &Open) const override {
    if (IsDone || !C.Tasks || C.Sys.isOpaque() || Open.HasCertainMiss)
      return std::nullopt;
    return Offer{"critical-instants", Strategy::Runs, MostWork, 0, {}, true};
  }
  void run(Budget &Share) override;

private:
  const TaskSet &tasks() const { return C.Tasks->Set; }
  Amount boundOf(TaskId Id) const { return C.Tasks->Found.Claims[Id].Response; }
  bool mustStop() const {
    return Work->reached() || C.deadlines(tasks().Of.Id).refutation();
  }
  bool isSettled(TaskId Id) const;
  uint64_t stepsFor(TaskId Id) const;
  Scenario plain(TaskId Id, Ticks Instant, bool HighData) const;
  Observation runAlone(TaskId Id, Ticks Instant, bool HighData);
  Scenario critical(TaskId Id, bool HighData);
  void attempt(TaskId Id);
  void play(const Scenario &Plan, uint64_t Length);
  void confirm(const Scenario &Plan, uint64_t Length, bool Guessed);

  Budget *Work = nullptr;
  bool IsDone = false;
  /// When the start-up calls have ended, if nothing else is called.
  Ticks Quiet = 0;
  /// For each source, whether a chain of its calls may never end.
  std::vector<bool> MayNotEnd;
};

} // namespace

/// Whether no run can tell more about the task, or the calls that it includes.
bool ByCriticalInstants::isSettled(TaskId Id) const {
  std::vector<CallId> Pending = {tasks()[Id].Call};
  for (std::set<CallId> Seen; !Pending.empty();) {
    CallId Made = Pending.back();
    Pending.pop_back();
    if (const Call &Timing = tasks().Of[Made];
        Timing.hasDeadline() &&
        !C.figure(C.response({tasks().Of.Id, Timing.Runs}, Timing.Deadline))
             .isExact())
      return false;
    for (auto [Inner, Response] : tasks().demand(Made).Inlined)
      if (Seen.insert(Inner).second)
        Pending.push_back(Inner);
  }
  return true;
}

/// A run lasts until the task's whole chain has ended, if it is sure to.
uint64_t ByCriticalInstants::stepsFor(TaskId Id) const {
  return MayNotEnd[tasks()[Id].Source] ? 128 * (tasks().Tasks.size() + 8)
                                       : MostWork / WorkPerStep / 16;
}

/// The task's source calls at the instant, and nothing blocks.
Scenario ByCriticalInstants::plain(TaskId Id, Ticks Instant,
                                   bool HighData) const {
  Scenario Plan;
  Plan.Instant = Instant;
  Plan.Target = {tasks()[Id].Source, Instant};
  Plan.Victim = tasks()[Id].Call;
  Plan.HighData = HighData;
  return Plan;
}

/// Runs the chain of a task by itself, to time its pieces.
Observation ByCriticalInstants::runAlone(TaskId Id, Ticks Instant,
                                         bool HighData) {
  Scenario Plan = plain(Id, Instant, HighData);
  Plan.Alone = true;
  Observation Seen = simulate(tasks().Of, Plan, stepsFor(Id));
  Work->spend(Seen.Steps * WorkPerStep);
  return Seen;
}

Scenario ByCriticalInstants::critical(TaskId Id, bool HighData) {
  const Part &Of = tasks().Of;
  const CriticalInstant &Worst = C.Tasks->Found.Instants[Id];
  Scenario Plan = plain(Id, commonInstant(Of, Quiet), HighData);
  if (Worst.Blocker) {
    unsigned From = tasks()[Worst.Blocker].Source;
    Observation Alone = runAlone(Worst.Blocker, Quiet, HighData);
    Ticks Lead = Alone.LongestPieceAt;
    Plan.Instant = Of.Sources[From].When.repeats()
                       ? commonInstant(Of, Quiet + Lead)
                       : Lead;
    Plan.Blocker = {From, Plan.Instant - Lead};
    Plan.BlockingPiece = Alone.LongestPiece;
  }
  Plan.Target.Called = Plan.Instant + Worst.Offset * TicksPerUnit;
  return Plan;
}

void ByCriticalInstants::attempt(TaskId Id) {
  auto Try = [&](llvm::function_ref<Scenario()> Plan) {
    if (!mustStop() && !isSettled(Id))
      play(Plan(), stepsFor(Id));
  };
  for (bool HighData : {true, false}) {
    Try([&] { return critical(Id, HighData); });
    // Equal deadlines go to the earlier call, so a later one may fare worse.
    if (tasks().Of.order() == Order::Deadline)
      Try([&] {
        Scenario Plan = critical(Id, HighData);
        ++Plan.Target.Called;
        return Plan;
      });
    Try([&] { return plain(Id, 0, HighData); });
  }
}

/// Executes a run on the network, which alone can say that it misses.
void ByCriticalInstants::confirm(const Scenario &Plan, uint64_t Length,
                                 bool Guessed) {
  if (Guessed && C.deadlines(tasks().Of.Id).Doubt && !C.Asked.ExecuteAllRuns)
    return;
  Observation Seen = record(tasks().Of, Plan, Length);
  std::unique_ptr<NetworkRun> Net = execute(C, Seen.Made);
  if (!Net)
    return;
  const Run Told = Net->replay().Story;
  std::vector<Lifespan> Lives = lifespansOf(C.Sys, Told);
  auto Simulated =
      llvm::drop_begin(Seen.Lives, tasks().Of.code().hasImplicitInit());
  for (auto [Mine, Theirs] : llvm::zip(Simulated, Lives))
    CREOL_CHECK(Mine.Ended.value_or(-TicksPerUnit) * Told.Denominator ==
                    Theirs.Ended.value_or(-Told.Denominator) * TicksPerUnit,
                "the network ends " + C.Sys.nameOf(Mine.Runs) +
                    " at another time");
  if (Seen.Made.Miss)
    recordMiss(C, *Net);
}

void ByCriticalInstants::play(const Scenario &Plan, uint64_t Length) {
  Observation Seen = simulate(tasks().Of, Plan, Length);
  Work->spend(Seen.Steps * WorkPerStep);
  unsigned Given = C.Asked.Lower.Queue;
  if (Seen.Made.Slots > (Given ? Given : limits::Queue))
    return;
  Case::AboutObject &Alone = C.Objects.front();
  Alone.Begun |= Seen.Seen.Begun;
  C.figure(Alone.Peak).reach(Seen.Peak);
  C.observe(Seen.Lives, TicksPerUnit, [&](unsigned Who) -> Figure::Witness {
    return [&C = C, Plan, Length, Who] {
      return tell(C, record(C.Tasks->Set.Of, Plan, Length, Who).Made);
    };
  });
  if (Seen.Made.Miss || C.Asked.ExecuteAllRuns)
    confirm(Plan, Length, Seen.Guessed);
}

void ByCriticalInstants::run(Budget &Share) {
  Work = &Share;
  const TaskSet &Set = tasks();
  auto Order = llvm::to_vector<0>(Set.Tasks.ids());
  MayNotEnd.assign(Set.Of.Sources.size(), Set.obstacle().has_value());
  for (TaskId Id : Order)
    if (boundOf(Id) == Unbounded || Set[Id].Callees.count(Set[Id].Call))
      MayNotEnd[Set[Id].Source] = true;
  for (TaskId Id : Order)
    if (!Set.Of.Sources[Set[Id].Source].When.repeats() &&
        Set[Id].Callers.empty())
      if (Observation Seen = runAlone(Id, 0, true); Seen.Ended)
        Quiet = std::max(Quiet, Seen.End);
  // Where the bound is too long there may be a miss, which ends the matter.
  std::stable_partition(Order.begin(), Order.end(), [&](TaskId Id) {
    return boundOf(Id) >= Set.call(Id).Deadline;
  });
  for (TaskId Id : Order)
    attempt(Id);
  // With all calls at the start, the queue may be longest.
  if (Order.empty())
    C.figure(C.Objects.front().Peak).reach(0);
  else if (!mustStop())
    play(plain(Order.back(), 0, true), stepsFor(Order.back()));
  IsDone = !Share.hasEnded();
}

void analysis::addCriticalInstants(Case &C, Solvers &Into) {
  Into.push_back(std::make_unique<ByCriticalInstants>(C));
}
