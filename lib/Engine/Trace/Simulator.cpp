#include "creol/Engine/Simulator.h"
#include "Steps.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

constexpr int64_t NoDeadline = INT64_MAX;

struct Simulator::Implementation {
  Implementation(const CompiledModel &Model, int64_t Denominator);

  bool enter();
  void undoStep();
  void noteFault();
  std::vector<Transition> listed(bool Succeeded);
  bool listLike(const Move &Initiator);

  const cta::Model &Source;
  std::shared_ptr<const Network> Net;
  Budget Limits;
  /// The stepper's zones have no clocks; it looks at Clocks instead.
  ZoneModel Zones{*Net, Precision(), zone::Space(0, 1, 1)};
  zone::OwnedZone Point{Zones.Space};
  Valuation Clocks;
  Stepper Steps;
  TransitionList List;

  bool Started = false;
  /// The last time at which the current state may be left.
  int64_t Deadline = 0;
  std::optional<InvalidEvaluation> Problem;
  Trace Run;
  std::vector<int32_t> Values;

  /// What it takes to undo each step of Run.
  struct Undo {
    size_t Writes, Settings;
    int64_t Deadline;
  };
  std::vector<Undo> Undos;
  std::vector<std::pair<zone::Clock, int64_t>> OldOrigins;
};

Simulator::Implementation::Implementation(const CompiledModel &Model,
                                          int64_t Denominator)
    : Source(*Model.Source),
      Net(Model.Net), Clocks{Denominator, 0,
                             std::vector<int64_t>(Net->clocks() + 1)},
      Steps(Zones, Limits, &Clocks) {
  Run.Denominator = Denominator;
  for (const Layout::Cell &C : Net->Names.Cells)
    Values.push_back(C.Initial);
  Started = enter();
  if (!Started && !Steps.Failure)
    Steps.Failure = {{Fault::NoStart, {}}, {}};
  noteFault();
}

/// Tests the invariants of a new state, and finds its deadline.
bool Simulator::Implementation::enter() {
  Steps.survey();
  if (Steps.checkInvariants() != Status::True)
    return false;
  int64_t Latest = NoDeadline;
  for (zone::Constraint C : Steps.VM.Constraints) {
    int64_t Slack = Clocks.slack(C);
    if (Slack < 0)
      return false;
    if (C.isUpperBound())
      Latest = std::min(Latest, Clocks.Now + Slack);
  }
  Status Delays = Steps.canDelay();
  if (Delays == Status::Faulted)
    return false;
  Deadline = Delays == Status::True ? Latest : Clocks.Now;
  return true;
}

void Simulator::Implementation::undoStep() {
  Undo Last = Undos.back();
  Undos.pop_back();
  Steps.VM.undo(Last.Writes);
  for (; OldOrigins.size() != Last.Settings; OldOrigins.pop_back())
    Clocks.Origins[OldOrigins.back().first] = OldOrigins.back().second;
  Deadline = Last.Deadline;
}

void Simulator::Implementation::noteFault() {
  Problem.reset();
  if (!Steps.Failure)
    return;
  const Fault &F = Steps.Failure->What;
  Problem = {describe(F, Source), placeOf(F, Source)};
  Steps.Failure.reset();
}

std::vector<Simulator::Transition>
Simulator::Implementation::listed(bool Succeeded) {
  noteFault();
  std::vector<Transition> Result;
  for (size_t I = 0; Succeeded && I != List.size(); ++I)
    Result.push_back(movesOf(*Net, List, I));
  return Result;
}

/// Lists at least the transitions that start with this move.
bool Simulator::Implementation::listLike(const Move &Initiator) {
  if (Initiator.Process >= Net->Processes.size())
    return false;
  const Process &P = Net->Processes[Initiator.Process];
  unsigned Branch = 0;
  for (const Edge &E : P.Locations[Steps.VM[P.At]].Initiating)
    if (E.Index == Initiator.Edge && Branch++ == Initiator.Branch)
      return Steps.listChoice(E, Initiator.Selected, Point, List);
  return false;
}

Simulator::Simulator(const CompiledModel &Model, int64_t Denominator) {
  CREOL_CHECK(Model.Net, "simulating a model that was not compiled");
  CREOL_CHECK(Denominator >= 1 && Denominator <= LargestDenominator,
              "simulating with the denominator " + Twine(Denominator));
  Self = std::make_unique<Implementation>(Model, Denominator);
}

Simulator::Simulator(Simulator &&) noexcept = default;
Simulator::~Simulator() = default;

const Layout &Simulator::layout() const { return Self->Net->Names; }
bool Simulator::isCommitted() const { return Self->Steps.isCommitted(); }
ArrayRef<int32_t> Simulator::values() const { return Self->Values; }
int64_t Simulator::now() const { return Self->Clocks.Now; }
const Trace &Simulator::trace() const { return Self->Run; }

const std::optional<Simulator::InvalidEvaluation> &Simulator::fault() const {
  return Self->Problem;
}

int32_t Simulator::value(unsigned Cell) const {
  CREOL_CHECK(Cell < layout().Cells.size(), "reading cell " + Twine(Cell));
  return Self->Values[Cell];
}

unsigned Simulator::location(unsigned Process) const {
  CREOL_CHECK(Process < layout().Processes.size(),
              "locating process " + Twine(Process));
  return Self->Steps.VM[Self->Net->Processes[Process].At];
}

std::vector<Simulator::Transition> Simulator::enabled() {
  if (!Self->Started)
    return {};
  return Self->listed(Self->Steps.list(Self->Point, Self->List));
}

std::vector<Simulator::Transition> Simulator::enabled(unsigned Process) {
  if (!Self->Started)
    return {};
  unsigned At = location(Process);
  std::vector<Transition> Result = Self->listed(Self->Steps.listFrom(
      Self->Net->Processes[Process].Locations[At], Self->Point, Self->List));
  erase_if(Result,
           [&](const Transition &T) { return T[0].Process != Process; });
  return Result;
}

bool Simulator::take(const Transition &T) {
  Implementation &S = *Self;
  if (!S.Started)
    return false;
  bool Listed = !T.empty() && S.listLike(T[0]);
  S.noteFault();
  size_t I = 0;
  while (Listed && I != S.List.size() && !hasMoves(*S.Net, S.List, I, T))
    ++I;
  if (!Listed || I == S.List.size())
    return false;

  size_t Writes = S.Steps.VM.trail().size();
  S.Undos.push_back({Writes, S.OldOrigins.size(), S.Deadline});
  bool Updated = S.Steps.take(S.List, I);
  for (ClockReset R : S.Steps.VM.Resets) {
    S.OldOrigins.push_back({R.Clock, S.Clocks.Origins[R.Clock]});
    S.Clocks.set(R.Clock, R.Value);
  }
  if (Updated && S.enter()) {
    S.Run.Steps.push_back({now(), T, changesSince(Writes, S.Steps)});
    for (Change C : S.Run.Steps.back().Changes)
      S.Values[C.Cell] = C.Value;
    return true;
  }
  S.noteFault();
  S.undoStep();
  S.Steps.survey();
  return false;
}

std::optional<int64_t> Simulator::longestDelay() const {
  if (Self->Deadline == NoDeadline)
    return std::nullopt;
  return Self->Deadline - now();
}

std::optional<int64_t> Simulator::longestDelay(unsigned Process) const {
  unsigned At = location(Process);
  const Location &L = Self->Net->Processes[Process].Locations[At];
  if (!Self->Started || L.Kind != cta::Urgency::Normal)
    return 0;
  Machine &VM = Self->Steps.VM;
  VM.Constraints.assign(L.Fixed.begin(), L.Fixed.end());
  Status Valid = VM.run(L.Invariant);
  CREOL_CHECK(Valid == Status::True, "running an invariant a second time");
  std::optional<int64_t> Longest;
  for (zone::Constraint C : VM.Constraints)
    if (C.isUpperBound())
      Longest = std::min(Longest.value_or(INT64_MAX), Self->Clocks.slack(C));
  return Longest;
}

/// Tries each time at which one of the guards that it has met comes to hold.
std::optional<int64_t> Simulator::shortestWait(unsigned Process) {
  int64_t &Wait = Self->Steps.ShortestWait, &Time = Self->Clocks.Now;
  int64_t Start = Time;
  Wait = INT64_MAX;
  std::vector<Transition> Before = enabled(Process);
  bool Found = false;
  while (!Found && !fault() && Wait != INT64_MAX) {
    Time += std::exchange(Wait, INT64_MAX);
    Found = any_of(enabled(Process), [&](const Transition &T) {
      return !is_contained(Before, T);
    });
  }
  int64_t Waited = std::exchange(Time, Start) - Start;
  return Found ? std::optional(Waited) : std::nullopt;
}

bool Simulator::delay(int64_t Ticks) {
  if (Ticks < 0 || Ticks > std::min(Self->Deadline, EndOfTime) - now())
    return false;
  Self->Run.EndTime = Self->Clocks.Now += Ticks;
  return true;
}

void Simulator::rewind(Mark To) {
  std::vector<Step> &Steps = Self->Run.Steps;
  CREOL_CHECK(To.Steps <= Steps.size() &&
                  To.Time >= (To.Steps ? Steps[To.Steps - 1].Time : 0) &&
                  To.Time <=
                      (To.Steps == Steps.size() ? now() : Steps[To.Steps].Time),
              "rewinding to a point that is not on the run");
  Self->Run.EndTime = Self->Clocks.Now = To.Time;
  if (To.Steps == Steps.size())
    return;
  for (; Steps.size() != To.Steps; Steps.pop_back()) {
    Self->undoStep();
    for (Change C : Steps.back().Changes)
      Self->Values[C.Cell] = Self->Steps.VM[Self->Net->CellSlots[C.Cell]];
  }
  Self->Steps.survey();
}
