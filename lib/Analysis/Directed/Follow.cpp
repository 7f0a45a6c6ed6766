#include "Follow.h"
#include "Support/Budget.h"

#include "creol/Lower/Limits.h"

#include <numeric>

using namespace creol;
using namespace creol::analysis;
using lower::EdgeKind;
using lower::ProcessId;
using Transition = NetworkRun::Transition;

namespace {

class Follower {
public:
  Follower(const Script &Run, const core::Object &Alone, NetworkRun &Net,
           Ticks Scale)
      : Run(Run), Alone(Alone), Net(Net), Network(*Net.Steps),
        Object(Net.legend().Objects[0]), Scale(Scale) {}

  bool follow(const Action &Next);
  /// Goes on as far as the network must, and then to the miss.
  bool finish();

private:
  template <typename Predicate>
  bool takeOne(std::vector<Transition> Enabled, Predicate Fits);
  bool takeSilent(const Action *Next);
  bool reach(Ticks Time, const Action *Next);
  bool take(const Action &Next);
  bool takeReply(const Action &Next);
  bool chooses(const Transition &T, llvm::ArrayRef<int32_t> Values) const;

  const Script &Run;
  const core::Object &Alone;
  NetworkRun &Net;
  engine::Simulator &Network;
  const lower::Object &Object;
  /// Ticks of the script in one of the network.
  Ticks Scale;
  /// For each activation.
  std::vector<lower::Slot> Slots;
};

} // namespace

/// Whether a transition gives data that may be anything these values. The
/// network chooses nothing for a variable that is never read.
bool Follower::chooses(const Transition &T,
                       llvm::ArrayRef<int32_t> Values) const {
  for (const engine::Move &M : T) {
    const lower::Process &Mover = Net.legend()[ProcessId{M.Process}];
    if (Mover.Is != lower::Process::Kind::Method &&
        Mover.Is != lower::Process::Kind::Setup)
      continue;
    if (Net.meaning(T).Does == EdgeKind::Start)
      return llvm::all_of(
          llvm::zip(M.Selected, Mover.InputsRead), [&](auto Input) {
            return std::get<0>(Input) == Values[std::get<1>(Input)];
          });
    for (int32_t Selected : M.Selected) {
      Values = Values.drop_until([&](int32_t V) { return V == Selected; });
      if (Values.empty())
        return false;
      Values = Values.drop_front();
    }
  }
  return true;
}

template <typename Predicate>
bool Follower::takeOne(std::vector<Transition> Enabled, Predicate Fits) {
  auto Found = llvm::find_if(
      Enabled, [&](const Transition &T) { return Fits(T, Net.meaning(T)); });
  if (Found == Enabled.end() || !Network.take(*Found))
    return false;
  if (std::optional<lower::Slot> New = Net.newcomer())
    Slots.push_back(*New);
  return true;
}

/// Takes a transition that no action stands for.
bool Follower::takeSilent(const Action *Next) {
  return takeOne(Network.enabled(),
                 [&](const Transition &T, const lower::EdgeMeaning &Edge) {
                   switch (Edge.Does) {
                   case EdgeKind::Pick:
                     return T.back().Selected.empty() ||
                            (Next && Next->Is == Action::Kind::Start &&
                             Net.state().queued(0, T.back().Selected[0]) ==
                                 Slots.at(Next->Who));
                   case EdgeKind::Boot:
                     return chooses(T, Run.Parameters);
                   case EdgeKind::Internal:
                   case EdgeKind::Finish:
                   case EdgeKind::Lap:
                   case EdgeKind::Arrive:
                   case EdgeKind::Rank:
                   case EdgeKind::Decide:
                   case EdgeKind::Unblock:
                   case EdgeKind::DropReply:
                     return true;
                   default:
                     return false;
                   }
                 });
}

bool Follower::reach(Ticks Time, const Action *Next) {
  // Without atomic dispatch, as beside a courier, an ended method is urgent but
  // not committed.
  auto Finishes = [&] {
    std::optional<lower::Slot> Running = Net.state().running(0);
    return (!Run.IsAtomic || Object.Courier) && Running &&
           takeOne(
               Network.enabled(Net.state().method(*Running).Automaton.Value),
               [](const Transition &, auto &Edge) {
                 return Edge.Does == EdgeKind::Finish;
               });
  };
  while (Network.isCommitted() ? takeSilent(Next) : Finishes())
    ;
  while (Network.now() != Time / Scale &&
         !Network.delay(Time / Scale - Network.now()))
    if (!takeSilent(Next))
      return false;
  return true;
}

static bool isStep(const lower::EdgeMeaning &Edge, const Action &Next) {
  if (Edge.Statement != Next.At->Id)
    return false;
  switch (Edge.Does) {
  case EdgeKind::Step:
  case EdgeKind::Call:
    return true;
  case EdgeKind::Branch:
    return Edge.Branch == Next.Branch;
  case EdgeKind::Pass:
    return !Next.Branch;
  case EdgeKind::Suspend:
  case EdgeKind::Block:
    return Next.Branch;
  default:
    return false;
  }
}

/// The network leaves out a reply that will not be read.
bool Follower::takeReply(const Action &Next) {
  ProcessId Replier =
      Net.state().binding(Slots.at(Next.Who), *Next.At->Label).Replier;
  return !Replier || takeOne(Network.enabled(Replier.Value),
                             [](const Transition &, auto &Edge) {
                               return Edge.Does == EdgeKind::Reply;
                             });
}

bool Follower::take(const Action &Next) {
  switch (Next.Is) {
  case Action::Kind::Period:
  case Action::Kind::Call: {
    const core::Source &From = Alone.Sources[Next.From];
    ProcessId Caller =
        Object.Methods[Alone.Calls[From.Calls].Runs.Value].Callers.at(
            From.Ordinal);
    EdgeKind Wanted =
        Next.Is == Action::Kind::Call ? EdgeKind::Call : EdgeKind::PeriodEnd;
    return takeOne(
        Network.enabled(Caller.Value),
        [&](const Transition &, auto &Edge) { return Edge.Does == Wanted; });
  }
  case Action::Kind::Start:
    return Net.state().running(0) == Slots.at(Next.Who) &&
           takeOne(Network.enabled(Object.SchedulerProcess.Value),
                   [&](const Transition &T, auto &Edge) {
                     return (Edge.Does == EdgeKind::Start ||
                             Edge.Does == EdgeKind::Resume) &&
                            chooses(T, Next.Values);
                   });
  case Action::Kind::Step:
    return takeOne(
        Network.enabled(Net.state().method(Slots.at(Next.Who)).Automaton.Value),
        [&](const Transition &T, auto &Edge) {
          return isStep(Edge, Next) && chooses(T, Next.Values);
        });
  case Action::Kind::Arrive:
    return takeOne(Network.enabled(Object.Courier.Value),
                   [&](const Transition &T, auto &Edge) {
                     return Edge.Does == EdgeKind::Deliver &&
                            unsigned(T[0].Selected[0]) ==
                                Slots.at(Next.Who).Number;
                   });
  case Action::Kind::Reply:
    return takeReply(Next);
  }
  llvm_unreachable("not an action");
}

bool Follower::follow(const Action &Next) {
  checkpoint();
  if (!reach(Next.Time, &Next))
    return false;
  while (!take(Next))
    if (!takeSilent(&Next))
      return false;
  return true;
}

bool Follower::finish() {
  if (!reach(Run.Miss.value_or(Network.now() * Scale), nullptr))
    return false;
  return !Run.Miss || takeOne(Network.enabled(Object.SchedulerProcess.Value),
                              [](const Transition &, auto &Edge) {
                                return Edge.Does == EdgeKind::Miss;
                              });
}

std::unique_ptr<NetworkRun> analysis::follow(const Script &Run,
                                             const core::System &Sys,
                                             LowerOptions Options,
                                             const Diagnostics &Files) {
  const core::Object &Alone = Sys.Objects.front();
  Options.Queue = std::max(Run.Slots, 1u);
  // Each ticket is a process, so there are only as many as may be needed.
  Options.SpareTickets = std::min<size_t>(
      4 * Run.Slots, llvm::count_if(Run.Actions, [&](const Action &Each) {
        return Each.Is == Action::Kind::Step && Each.At->Site &&
               !Alone.Routes[Each.At->Site].Callee;
      }));
  Options.AtomicDispatch = Run.IsAtomic;
  Options.Laps = limits::Laps;
  Ticks Scale = std::gcd(Run.Denominator, Run.Miss.value_or(0));
  for (const Action &Each : Run.Actions)
    Scale = std::gcd(Scale, Each.Time);
  std::unique_ptr<NetworkRun> Net =
      NetworkRun::open(Sys, Options, Run.Denominator / Scale, Files);
  if (!Net)
    return nullptr;
  Follower Steps(Run, Alone, *Net, Scale);
  for (const Action &Next : Run.Actions)
    if (!Steps.follow(Next))
      return nullptr;
  return Steps.finish() ? std::move(Net) : nullptr;
}
