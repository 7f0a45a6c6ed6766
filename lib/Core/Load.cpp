#include "Core/Load.h"
#include "Core/Graph.h"

using namespace creol;
using namespace creol::core;

/// How long a statement can hold the processor. A send to the outside also
/// counts the wait of a blocking read that follows at once.
static Amount longestHold(const System &Sys, MethodRef In, Point At) {
  const Routine &Code = Sys[In];
  const Statement &S = Code[At];
  if (!S.Site || !S.Label || S.Exits[0].Next == Code.end() ||
      Sys[In.Object].Opaque)
    return S.Time.High;
  const Statement &Next = Code[S.Exits[0].Next];
  const Route &Way = Sys[In.Object].Routes[S.Site];
  return Next.Is == Statement::Kind::Get && Next.Label == S.Label &&
                 Way.To == Route::Kind::Outside && Way.Promised.isBounded()
             ? std::max(S.Time.High, Way.Promised.High - Next.Time.High)
             : S.Time.High;
}

Table<ObjectId, double> core::certainLoads(const System &Sys) {
  // The graph of the calls that stand in no test or loop.
  std::vector<MethodRef> Nodes;
  Table<ObjectId, unsigned> First;
  for (ObjectId Id : Sys.Objects.ids()) {
    First.push_back(Nodes.size());
    for (RoutineId Each : Sys[Id].Code->Routines.ids())
      Nodes.push_back({Id, Each});
  }
  auto NodeOf = [&](ObjectId Id, CallId Made) {
    return First[Id] + Sys[Id].Calls[Made].Runs.Value;
  };
  std::vector<std::vector<unsigned>> Callees(Nodes.size());
  for (auto [Node, Calls] : llvm::zip(Nodes, Callees))
    for (Point At = 0; At != Sys[Node].end(); At = Sys[Node][At].Limit)
      if (SiteId Sends = Sys[Node][At].Site)
        if (const Route &Way = Sys[Node.Object].Routes[Sends]; Way.Callee)
          Calls.push_back(NodeOf(Way.Callee, Way.As));

  std::vector<double> Rates(Nodes.size());
  for (ObjectId Id : Sys.Objects.ids())
    for (const Source &From : Sys[Id].Sources)
      if (!Sys[Id].Opaque && From.When.repeats() && From.When.gap())
        Rates[NodeOf(Id, From.Calls)] += 1.0 / From.When.gap();
  Table<ObjectId, double> Loads(Sys.Objects.size());
  for (unsigned Node : topologicalOrder(Callees)) {
    for (unsigned Callee : Callees[Node])
      Rates[Callee] += Rates[Node];
    Loads[Nodes[Node].Object] +=
        Rates[Node] * Sys[Nodes[Node]].shortestPath([&](Point At) {
          return longestHold(Sys, Nodes[Node], At);
        });
  }
  return Loads;
}
