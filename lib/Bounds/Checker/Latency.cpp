// Bounds a latency along the chains of calls. A call is sent no sooner than the
// best times before it allow, and no later than its sender ends.

#include "Bounds/Checker/Consequences.h"
#include "Core/Graph.h"

#include <queue>

using namespace creol;
using namespace creol::prover;

namespace {

/// A kind of call that may be made.
struct Node {
  MethodRef Runs;
  const Call *Timing;
  Range Response;
  /// Its callees, and how soon after its own send each may be sent.
  std::vector<unsigned> Calls = {};
  std::vector<Amount> Soonest = {};
};

} // namespace

static std::vector<Node> callGraph(const Proof &Done) {
  const System &Sys = Done.system();
  std::vector<Node> Nodes;
  std::map<std::pair<ObjectId, CallId>, unsigned> Numbers;
  for (ObjectId Id : Sys.Objects.ids())
    for (CallId Made : Sys[Id].Calls.ids())
      if (const std::optional<Range> &Response = Done[Id].Ends[Made]) {
        Numbers[{Id, Made}] = Nodes.size();
        const Call &Timing = Sys[Id].Calls[Made];
        Nodes.push_back({{Id, Timing.Runs}, &Timing, *Response});
      }
  for (Node &Caller : Nodes) {
    auto [Id, Runs] = Caller.Runs;
    for (auto [S, Soonest] : llvm::zip(Sys[Caller.Runs].Statements,
                                       Done.tasks(Id).Routines[Runs].Soonest)) {
      if (!S.Site || !Done[Id].Possible[S.Number])
        continue;
      const Route &Way = Sys[Id].Routes[S.Site];
      if (auto Called = Numbers.find({Way.Callee, Way.As});
          Called != Numbers.end()) {
        Caller.Calls.push_back(Called->second);
        Caller.Soonest.push_back(plus(Caller.Timing->delay().Low, Soonest));
      }
    }
  }
  return Nodes;
}

/// Dijkstra's method: for each node, how soon after a call of From it may be
/// sent.
static std::vector<Amount> soonestSends(llvm::ArrayRef<Node> Nodes,
                                        MethodRef From) {
  std::vector<Amount> Sent(Nodes.size(), Unbounded);
  using Entry = std::pair<Amount, unsigned>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> Open;
  for (unsigned Number = 0; Number != Nodes.size(); ++Number)
    if (Nodes[Number].Runs == From)
      Open.push({0, Number});
  while (!Open.empty()) {
    auto [Time, Number] = Open.top();
    Open.pop();
    if (Time >= Sent[Number])
      continue;
    Sent[Number] = Time;
    for (auto [Next, After] :
         llvm::zip(Nodes[Number].Calls, Nodes[Number].Soonest))
      Open.push({std::min(plus(Time, After), Unbounded - 1), Next});
  }
  return Sent;
}

std::optional<Range> prover::boundLatency(const Proof &Done, MethodRef From,
                                          MethodRef To) {
  std::vector<Node> Nodes = callGraph(Done);
  std::vector<Amount> Soonest = soonestSends(Nodes, From);

  // The longest chains. A node that follows a cycle is not in the order.
  std::vector<std::vector<unsigned>> Edges(Nodes.size());
  for (unsigned Number = 0; Number != Nodes.size(); ++Number)
    if (Soonest[Number] != Unbounded)
      Edges[Number] = Nodes[Number].Calls;
  std::vector<Amount> LatestSend(Nodes.size()),
      LatestEnd(Nodes.size(), Unbounded);
  for (unsigned Number : topologicalOrder(Edges)) {
    const Node &Here = Nodes[Number];
    // A helper ends before its caller does.
    LatestEnd[Number] = Here.Timing->IsHelper && !(Here.Runs == From)
                            ? LatestSend[Number]
                            : plus(LatestSend[Number], Here.Response.High);
    for (unsigned Next : Edges[Number])
      LatestSend[Next] = std::max(LatestSend[Next], LatestEnd[Number]);
  }

  std::optional<Range> Latency;
  for (unsigned Last = 0; Last != Nodes.size(); ++Last)
    if (Nodes[Last].Runs == To && Soonest[Last] != Unbounded) {
      Range Each = {plus(Soonest[Last], Nodes[Last].Response.Low),
                    LatestEnd[Last]};
      Latency = hull(Each, Latency.value_or(Each));
    }
  return Latency;
}
