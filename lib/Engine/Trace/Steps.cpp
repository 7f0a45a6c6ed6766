#include "Steps.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// The ways through a branchpoint are edges in a row with one Index.
static unsigned branchOf(const Network &Net, const Edge &E) {
  const Location &From = Net.Processes[E.Process].Locations[E.Source];
  const Edge *First =
      (E.Sync == cta::Direction::Receive ? From.Receiving : From.Initiating)
          .data();
  unsigned Branch = 0;
  while (&E - Branch != First && (&E - Branch - 1)->Index == E.Index)
    ++Branch;
  return Branch;
}

std::vector<Move> engine::movesOf(const Network &Net,
                                  const TransitionList &List, size_t I) {
  std::vector<Move> Moves;
  for (Participant Each : List.parts(I))
    Moves.push_back({Each.Taken->Process, Each.Taken->Index,
                     List.selected(Each).vec(), branchOf(Net, *Each.Taken),
                     Each.Taken->Target});
  return Moves;
}

bool engine::hasMoves(const Network &Net, const TransitionList &List, size_t I,
                      ArrayRef<Move> Moves) {
  ArrayRef<Participant> Parts = List.parts(I);
  return std::equal(Parts.begin(), Parts.end(), Moves.begin(), Moves.end(),
                    [&](Participant P, const Move &M) {
                      return P.Taken->Process == M.Process &&
                             P.Taken->Index == M.Edge &&
                             branchOf(Net, *P.Taken) == M.Branch &&
                             List.selected(P).equals(M.Selected);
                    });
}

std::vector<Change> engine::changesSince(size_t TrailSize,
                                         const Stepper &Steps) {
  auto Writes = to_vector<16>(Steps.VM.trail().drop_front(TrailSize));
  stable_sort(Writes, [](Machine::Write A, Machine::Write B) {
    return A.Target < B.Target;
  });
  const std::vector<Slot> &Cells = Steps.Net.CellSlots;
  std::vector<Change> Changes;
  for (size_t I = 0; I != Writes.size(); ++I) {
    auto [Target, Old] = Writes[I];
    if ((I != 0 && Writes[I - 1].Target == Target) || Steps.VM[Target] == Old)
      continue;
    auto Cell = lower_bound(Cells, Target);
    if (Cell != Cells.end() && *Cell == Target)
      Changes.push_back({unsigned(Cell - Cells.begin()), Steps.VM[Target]});
  }
  return Changes;
}
