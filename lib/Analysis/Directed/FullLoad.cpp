#include "FullLoad.h"

using namespace creol;
using namespace creol::analysis;
using lower::EdgeKind;
using lower::Process;

FullLoad::FullLoad(NetworkRun &Net, unsigned Room)
    : Net(Net), Network(*Net.Steps), Processes(Net.legend().Processes),
      Room(Room) {
  for (unsigned P = 0; P != Processes.size(); ++P) {
    if (Processes[P].Is == Process::Kind::Interface)
      Callers.push_back(P);
    if (Processes[P].Is == Process::Kind::Interface ||
        Processes[P].Is == Process::Kind::Scheduler)
      Watched.push_back(P);
  }
}

/// Refuses what would end the run without a miss.
bool FullLoad::take(const Transition &T) {
  for (const engine::Move &M : T)
    if (Net.legend().edge(M.Process, M.Edge).Does == EdgeKind::Overflow) {
      Cramped = true;
      return false;
    }
  unsigned Object = Processes[T[0].Process].Object;
  EdgeKind Does = Net.meaning(T).Does;
  std::optional<lower::Slot> Ran =
      Does == EdgeKind::Finish ? Net.state().running(Object) : std::nullopt;
  if (!Network.take(T))
    return false;
  Cramped |= Net.state().fault() == lower::Question::Kind::Tickets;
  if (Does == EdgeKind::Miss)
    Missed = {Object};
  if (Ran && !Net.state().isOccupied(*Ran))
    note(LongestResponses, T[0].Process, Network.now() - Called[*Ran]);
  if (std::optional<lower::Slot> New = Net.newcomer()) {
    Called[*New] = Network.now();
    note(LongestQueues, New->Object, Net.state().queueLength(New->Object));
  }
  return true;
}

bool FullLoad::takeMiss() {
  for (const lower::Object &O : Net.legend().Objects)
    for (const Transition &T : Network.enabled(O.SchedulerProcess.Value))
      if (Net.meaning(T).Does == EdgeKind::Miss && take(T))
        return true;
  return false;
}

/// A call from outside, or a step of an interface that may lead to one.
bool FullLoad::takeEager() {
  for (unsigned P : Callers)
    for (const Transition &T : Network.enabled(P)) {
      EdgeKind Does = Net.meaning(T).Does;
      if (Does == EdgeKind::Call &&
          Net.state().queueLength(Processes[P].Object) >= Room) {
        Cramped = true;
        continue;
      }
      if (Does == EdgeKind::Internal) {
        auto [Last, IsNew] = LastInternal.try_emplace({P, T[0].Edge});
        if (std::exchange(Last->second, Network.now()) == Network.now() &&
            !IsNew)
          continue;
      }
      if (Does != EdgeKind::Reply && Does != EdgeKind::Insist && take(T))
        return true;
    }
  return false;
}

/// Time cannot pass. Moves a process that holds it up, else one that is urgent,
/// else any.
bool FullLoad::takeForced() {
  std::vector<Transition> Enabled = Network.enabled();
  auto Urgency = [&](const Transition &T) {
    if (llvm::any_of(T, [&](const engine::Move &M) {
          return Network.longestDelay(M.Process) == 0;
        }))
      return 0;
    EdgeKind Does = Net.meaning(T).Does;
    return Does == EdgeKind::Decide || Does == EdgeKind::Unblock ||
                   Does == EdgeKind::DropReply
               ? 1
               : 2;
  };
  for (int Wanted = 0; Wanted != 3; ++Wanted)
    for (const Transition &T : Enabled)
      if (Urgency(T) == Wanted && take(T))
        return true;
  return false;
}

/// Up to the next call, miss or event that cannot wait.
bool FullLoad::delay() {
  std::optional<int64_t> Ticks = Network.longestDelay();
  for (unsigned P : Watched)
    if (std::optional<int64_t> Wait = Network.shortestWait(P))
      Ticks = std::min(*Wait, Ticks.value_or(*Wait));
  return Ticks && Network.delay(*Ticks);
}

bool FullLoad::advance() {
  if (Network.isCommitted())
    return takeForced();
  return takeMiss() || takeEager() ||
         (Network.longestDelay() == 0 ? takeForced() : delay());
}

bool FullLoad::run(Budget &Share) {
  const lower::Legend &Key = Net.legend();
  uint64_t Work = workOfStep(Processes.size() + Key.Objects.size() * Key.Queue);
  while (!Missed && !Net.state().fault() &&
         Steps < leastSteps(Processes.size()) + 4 * LastRecord && advance()) {
    ++Steps;
    if (!Share.charge(Work) && !Missed)
      return false;
  }
  return true;
}
