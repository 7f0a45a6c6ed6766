// In a symbolic query every branch is possible, whatever its probability. So
// each way through the branchpoints after an edge becomes an edge of its own.

#include "Compiler.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

void Compiler::forEachSelection(ArrayRef<cta::Variable> Selects, Action Body) {
  if (Selects.empty())
    return Body();
  SaveAndRestore Deeper(Depth, Depth + 1);
  const cta::Variable &First = Selects.front();
  Interval Values = domainOf(First.Ty);
  for (int64_t V = Values.Low; V <= Values.High && proceed(First.Loc); ++V)
    withName(First.Name, Value::constant(V),
             [&] { forEachSelection(Selects.drop_front(), Body); });
}

void Compiler::followBranches(const cta::Template &T, unsigned At,
                              Branching &Ways, Action Arrive) {
  if (!T.Locations[At].Branchpoint)
    return Arrive();
  SaveAndRestore Deeper(Depth, Depth + 1);
  Scope *Locals = Here;
  for (const auto &Entry : make_range(Ways.Leaving.equal_range(At))) {
    const cta::Edge &E = *Entry.second;
    if (any_of(Ways.Taken, [&](const Branch &B) { return B.Source == &E; }))
      unsupported(E.Loc, "cycles of branchpoints");
    if (E.Guard || E.Channel)
      unsupported(E.Loc, "guards and synchronisations on branches");
    if (!proceed(E.Loc))
      return;
    forEachSelection(E.Selects, [&] {
      Ways.Taken.push_back({&E, Here});
      SaveAndRestore InScope(Here, Locals);
      if (isWithin(++PartCount, limits::NetworkParts, E.Loc,
                   "locations and edges"))
        followBranches(T, E.Target, Ways, Arrive);
      Ways.Taken.pop_back();
    });
  }
}
