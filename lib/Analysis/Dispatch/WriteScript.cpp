// The object's own actions come in the order of the path. Each call and reply
// goes in as late as it can: before the first action that is later, or that has
// seen it.

#include "Path.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;
using core::Statement;
using core::Unbounded;
using Kind = Happening::Kind;

namespace {

constexpr size_t Never = SIZE_MAX;

/// Positions count the object's own actions.
struct Lifetime {
  Ticks Due = Unbounded, Ends = Unbounded;
  /// The actions before it is sent by the object, starts and ends.
  size_t SentAfter = Never, StartsAt = Never, EndsAfter = Never;
  /// Positions in the list of incoming actions: its arrival, and by label the
  /// reply.
  size_t Arrival = Never;
  std::map<unsigned, size_t> Replies = {};
  /// In the script, once it is called.
  std::optional<unsigned> Number = {};
};

struct Incoming {
  Action What;
  /// It must come before one action, and cannot come before another.
  size_t NeededBy = Never, ValidFrom = 0;
};

class ScriptWriter {
public:
  ScriptWriter(const Subject &Of, llvm::ArrayRef<Leg> Path)
      : Of(Of), Path(Path), TimeOf(Path), Unit(TimeOf.denominator()) {}
  Script write(std::optional<unsigned> Until);

private:
  void read(size_t Number, const Happening &H);
  void addStep(const Happening &H, std::optional<Ticks> At);
  unsigned addCall(const Subject::Caller &From, Ticks Tick, Ticks Arrival);
  void addLaterCalls(Ticks End);
  void need(size_t Arrival);
  void sortIncoming();
  void postponePeriod(size_t Position);
  bool emit(Action Next);
  void born(unsigned Who);
  void merge(size_t OwnActions);

  const Subject &Of;
  llvm::ArrayRef<Leg> Path;
  Times TimeOf;
  Ticks Unit;

  std::vector<Lifetime> Lives;
  /// For the jobs of the current leg, positions in Lives.
  std::map<unsigned, unsigned> LifeOf;
  std::vector<Action> Own;
  /// The first of them that has no time yet.
  size_t Untimed = 0;
  std::vector<Incoming> Coming;
  Script Out;
  std::optional<unsigned> Late;
  unsigned Called = 0, Alive = 0;
};

} // namespace

/// Shares the time since the last known one among the steps in between.
void ScriptWriter::addStep(const Happening &H, std::optional<Ticks> At) {
  Action::Kind Is =
      H.Is == Kind::Start ? Action::Kind::Start : Action::Kind::Step;
  Own.push_back({Is, At.value_or(0), 0, LifeOf.at(H.Job), H.Statement, H.Number,
                 H.Values});
  if (!At)
    return;
  auto Fused = llvm::MutableArrayRef<Action>(Own).drop_front(Untimed);
  Ticks Now = Untimed ? Own[Untimed - 1].Time : 0, Spare = *At - Now;
  Untimed = Own.size();
  if (Is == Action::Kind::Start)
    return;
  for (const Action &Step : Fused)
    Spare -= Step.At->Time.Low * Unit;
  for (Action &Step : Fused) {
    core::Range Time = Step.At->Time;
    Ticks Extra = std::min(Spare, (Time.High - Time.Low) * Unit);
    Spare -= Extra;
    Step.Time = Now += Time.Low * Unit + Extra;
  }
}

unsigned ScriptWriter::addCall(const Subject::Caller &From, Ticks Tick,
                               Ticks Arrival) {
  unsigned Who = Lives.size();
  if (From.When.Jitter)
    Coming.push_back({{Action::Kind::Period, Tick, From.From, Who}});
  Lives.push_back({Arrival + From.Timing.Deadline * Unit});
  Lives[Who].Arrival = Coming.size();
  Coming.push_back({{Action::Kind::Call, Arrival, From.From, Who}});
  return Who;
}

void ScriptWriter::need(size_t Arrival) {
  Coming[Arrival].NeededBy = std::min(Coming[Arrival].NeededBy, Own.size());
}

void ScriptWriter::read(size_t Number, const Happening &H) {
  std::optional<Ticks> At;
  if (H.At)
    At = TimeOf(Number, *H.At);
  auto Life = [&]() -> Lifetime & { return Lives[LifeOf.at(H.Job)]; };
  switch (H.Is) {
  case Kind::Boot:
    Out.Parameters = H.Values;
    return;
  case Kind::Made:
    LifeOf[H.Job] = addCall(Of.Callers[H.Number], TimeOf(Number, H.Tick), *At);
    return;
  case Kind::Sent: {
    const ZoneJob &J = Path[Number].After.Jobs[H.Job];
    LifeOf[H.Job] = Lives.size();
    Lives.emplace_back().SentAfter = Own.size();
    if (Of[J.Call].hasDeadline())
      Life().Due = TimeOf(Number, *J.Due);
    if (!At)
      return;
    Life().Arrival = Coming.size();
    Coming.push_back({{Action::Kind::Arrive, *At, 0, LifeOf[H.Job]}});
    Coming.back().ValidFrom = Own.size();
    return;
  }
  case Kind::Arrived:
    return need(Life().Arrival);
  case Kind::Flies:
    Life().Replies[H.Number] = Coming.size();
    Coming.push_back(
        {{Action::Kind::Reply, *At, 0, LifeOf.at(H.Job), H.Statement}});
    Coming.back().ValidFrom = Own.size();
    return;
  case Kind::Replied:
    return need(Life().Replies.at(H.Number));
  case Kind::Start:
    Life().StartsAt = std::min(Life().StartsAt, Own.size());
    return addStep(H, At);
  case Kind::Step:
    return addStep(H, At);
  case Kind::End:
    Life().Ends = *At;
    Life().EndsAfter = Own.size();
    return;
  }
}

/// The calls that the path has not had to look at, as few as can be.
void ScriptWriter::addLaterCalls(Ticks End) {
  size_t Last = Path.size() - 1;
  for (auto [From, Next] : llvm::zip(Of.Callers, Path[Last].After.Heads)) {
    Ticks Tick = TimeOf(Last, Next.Tick);
    Ticks Arrival = Next.Arrival ? TimeOf(Last, {*Next.Arrival}) : Tick;
    while (Tick <= End) {
      addCall(From, Tick, Arrival = std::max(Arrival, Tick));
      Tick = core::plus(Tick, core::times(From.When.Every.High, Unit));
    }
  }
}

void ScriptWriter::sortIncoming() {
  for (Incoming &Each : Coming) {
    if (Each.What.Is == Action::Kind::Period)
      Each.NeededBy = Coming[Lives[Each.What.Who].Arrival].NeededBy;
    // The network makes a choice at once after its guard was seen to hold.
    while (Each.NeededBy < Own.size() && Each.NeededBy > Each.ValidFrom &&
           Own[Each.NeededBy].At &&
           Own[Each.NeededBy].At->Is == Statement::Kind::Choose)
      --Each.NeededBy;
  }
  auto Key = [&](const Incoming &Each) {
    return std::tuple(Each.What.Time, Each.NeededBy,
                      Lives[Each.What.Who].StartsAt);
  };
  llvm::stable_sort(Coming, [&](const Incoming &X, const Incoming &Y) {
    return Key(X) < Key(Y);
  });
  for (size_t Position = Coming.size(); Position--;)
    if (Coming[Position].What.Is == Action::Kind::Period)
      postponePeriod(Position);
}

/// A period cannot end while a call is owed that has used up its jitter. To the
/// network, calls at one instant are alike, so the last is this period's own.
void ScriptWriter::postponePeriod(size_t Position) {
  auto Period = Coming.begin() + Position, Last = Period;
  bool HasOwn = false;
  for (auto Next = Period + 1;
       Next != Coming.end() && Next->What.Time == Period->What.Time; ++Next)
    if (Next->What.Is <= Action::Kind::Call &&
        Next->What.From == Period->What.From) {
      Last = Next;
      HasOwn |= Next->What.Who == Period->What.Who;
    }
  std::rotate(Period, Period + 1, HasOwn ? Last : Last + 1);
}

void ScriptWriter::born(unsigned Who) {
  Lives[Who].Number = Called++;
  Out.Slots = std::max(Out.Slots, ++Alive);
}

/// Returns false once the miss has come.
bool ScriptWriter::emit(Action Next) {
  if (Late && Lives[*Late].Number && Next.Time >= *Out.Miss)
    return false;
  if (Next.Is == Action::Kind::Call)
    born(Next.Who);
  Next.Who = Lives[Next.Who].Number.value_or(0);
  Out.Actions.push_back(std::move(Next));
  return true;
}

void ScriptWriter::merge(size_t OwnActions) {
  std::multimap<size_t, unsigned> Sent, Ended;
  for (unsigned Who = 0; Who != Lives.size(); ++Who) {
    Sent.insert({Lives[Who].SentAfter, Who});
    Ended.insert({Lives[Who].EndsAfter, Who});
  }
  // The last send of each activation on each label.
  std::map<std::pair<unsigned, unsigned>, size_t> LastSend;
  auto IsVoid = [&](const Incoming &Each, size_t Position) {
    const Action &What = Each.What;
    return What.Is == Action::Kind::Reply &&
           (Lives[What.Who].EndsAfter <= Position ||
            LastSend[{What.Who, *What.At->Label}] != Each.ValidFrom);
  };
  auto Next = Coming.begin();
  for (size_t Position = 0;; ++Position) {
    for (auto [After, Who] : llvm::make_range(Sent.equal_range(Position)))
      born(Who);
    Alive -= Ended.count(Position);
    if (Position == OwnActions && !Late)
      return;
    std::pair Now = {Position < OwnActions ? Own[Position].Time : Unbounded,
                     Position};
    for (; Next != Coming.end() &&
           std::pair(Next->What.Time, Next->NeededBy) <= Now;
         ++Next)
      if (!IsVoid(*Next, Position) && !emit(Next->What))
        return;
    if (Position == OwnActions || !emit(Own[Position]))
      return;
    if (const Action &Step = Own[Position];
        Step.At && Step.At->Site && Step.At->Label)
      LastSend[{Step.Who, *Step.At->Label}] = Position + 1;
  }
}

Script ScriptWriter::write(std::optional<unsigned> Until) {
  for (size_t Number = 0; Number != Path.size(); ++Number) {
    if (Number) {
      std::map<unsigned, unsigned> Before = std::exchange(LifeOf, {});
      for (unsigned Job : Path[Number - 1].Next.Jobs)
        LifeOf.emplace(LifeOf.size(), Before.at(Job));
    }
    for (const Happening &H : Path[Number].History)
      read(Number, H);
  }
  addLaterCalls(TimeOf(Path.size() - 1, Path.back().After.Now));
  sortIncoming();

  for (unsigned Who = 0; !Until && Who != Lives.size(); ++Who)
    if (Ticks Miss = core::plus(Lives[Who].Due, Of.Sys->InclusiveDeadlines);
        Miss <= Lives[Who].Ends && Miss < Out.Miss.value_or(Unbounded)) {
      Out.Miss = Miss;
      Late = Who;
    }
  CREOL_CHECK(Until || Late, "a path to a miss");
  merge(Until ? Lives[LifeOf.at(*Until)].EndsAfter : Own.size());
  if (Until)
    Out.Measured = Lives[LifeOf.at(*Until)].Number;
  Out.Denominator = Unit;
  Out.IsAtomic = false;
  return std::move(Out);
}

Script dispatch::writeScript(const Subject &Of, llvm::ArrayRef<Leg> Path,
                             std::optional<unsigned> Until) {
  return ScriptWriter(Of, Path).write(Until);
}
