// Lets transitions block those of a lower priority.

#include "Pieces.h"
#include "Stepper.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

static unsigned levelOf(const Network &Net, int32_t Channel) {
  for (const Network::ChannelLevel &Entry : reverse(Net.ChannelLevels))
    if (Entry.Channels.contains(Channel))
      return Entry.Level;
  return Net.DefaultLevel;
}

/// The channel's level counts first, then the highest of the processes.
std::pair<unsigned, unsigned> Stepper::priorityOf(const TransitionList &List,
                                                  size_t I) {
  unsigned OfChannel = Net.DefaultLevel, OfProcesses = 0;
  for (Participant Each : List.parts(I))
    OfProcesses =
        std::max(OfProcesses, Net.Processes[Each.Taken->Process].Priority);
  Participant Sender = List.parts(I).front();
  if (Sender.Taken->Sync != cta::Direction::None) {
    // The guard has been run like this before, and chooses the channel.
    bindSelects(*Sender.Taken, List.selected(Sender));
    VM.Constraints.clear();
    VM.run(Sender.Taken->Guard);
    OfChannel = levelOf(Net, VM[Sender.Taken->Channel]);
  }
  return {OfChannel, OfProcesses};
}

/// Splits each transition into the parts of Z where no higher one can be taken.
bool Stepper::applyPriorities(const zone::Zone *Z, TransitionList &List) {
  std::vector<std::pair<unsigned, unsigned>> Priorities;
  for (size_t I = 0; I != List.size(); ++I)
    Priorities.push_back(priorityOf(List, I));
  if (List.size() < 2)
    return true;
  auto Lowest = *std::min_element(Priorities.begin(), Priorities.end());

  struct Blocker {
    size_t Transition;
    std::vector<zone::Constraint> Where;
  };
  std::vector<Blocker> Blockers;
  for (size_t I = 0; I != List.size(); ++I) {
    Piece Source(Space, Z);
    if (Priorities[I] == Lowest)
      continue;
    Status Enabled = narrowToSource(List, I, Source);
    if (Enabled == Status::Faulted)
      return false;
    if (Enabled == Status::True)
      Blockers.push_back({I, std::move(Source.Cuts)});
  }
  survey();

  TransitionList Result;
  for (size_t I = 0; I != List.size(); ++I) {
    std::vector<Piece> Free = {Piece(Space, Z)};
    if (!Free[0].narrow(Space, List.guards(I)))
      continue;
    for (const Blocker &B : Blockers) {
      if (Free.empty() || Priorities[B.Transition] <= Priorities[I])
        continue;
      subtract(Space, Free, B.Where);
      if (!hasRoomForPieces(Free.size()))
        return false;
    }
    for (const Piece &Each : Free) {
      Result.addParts(List, I);
      Result.finish(Each.Cuts);
    }
    if (!spend(Blockers.size()) || !hasRoom(Result))
      return false;
  }
  List = std::move(Result);
  return true;
}
