#include "Bounds/Rules/Claims.h"
#include "Core/Graph.h"

#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::prover;

/// More calls than this for each call of a source count as having no gap.
constexpr Amount MostCopies = 64;

Responses prover::responsesOf(const ResponseClaims &Claimed) {
  Responses All;
  for (const ResponseClaim &Each : Claimed)
    All.push_back(Each.Response);
  return All;
}

Part prover::assumptionsOf(const System &Sys, ObjectId Id,
                           const Claims &Claimed) {
  Part Of(Sys, Id);
  auto PlaceOf = [&](const Link &L) {
    return Sys[L.From].Code->statement(L.Sites[0]).Source->Loc;
  };
  std::map<Channel, std::vector<CallId>> Counted;
  for (LinkId In : Sys[Id].Incoming) {
    const Link &L = Sys[In];
    if (Claimed.InFlight.count({L.From, Id}))
      Counted[{L.From, Id}].push_back(L.As);
    else
      for (const auto &Each : llvm::enumerate(Claimed.Links[In].Streams))
        Of.Sources.push_back({Source::Kind::Peer, L.As,
                              Each.value().When.withoutPhase(), PlaceOf(L),
                              unsigned(Each.index()), In});
  }
  std::set<CallId> ByClients;
  for (const auto &[Between, Calls] : Counted)
    for (Amount Client = 0; Client != Claimed.InFlight.at(Between); ++Client) {
      Of.Clients.push_back(Calls);
      ByClients.insert(Calls.begin(), Calls.end());
    }
  for (CallId Made : ByClients)
    Of.Sources.push_back({Source::Kind::Clients, Made, Arrivals::sporadic(0),
                          Of.routine(Made).Source->Loc});

  for (LinkId Out : Sys[Id].Outgoing)
    for (SiteId Sends : Sys[Out].Sites)
      if (Of.code().statement(Sends).Label) {
        Of.Replies[Sends] =
            plus(Claimed.Links[Out].Response, Sys.callOver(Out).back());
        Of.IsCounted[Sends] = Claimed.InFlight.count({Id, Sys[Out].To});
      }
  return Of;
}

/// For each task, how long after the arrival of its source's call it may end.
static Table<TaskId, Amount> latestEnds(const TaskSet &Set,
                                        const Guarantee &Kept) {
  Table<TaskId, Amount> Ends(Set.Tasks.size(), Unbounded);
  for (TaskId Id : Set.Tasks.ids()) {
    Amount Travels = Set.call(Id).delay().Low;
    // A search may have shown that it is never called.
    Amount Own = Kept.Ends[Set[Id].Call].value_or(Range{0, Travels}).High;
    Amount Sent = 0;
    for (TaskId Caller : Set[Id].Callers)
      Sent = std::max(Sent, Ends[Caller]);
    if (Set[Id].Callers.empty())
      Ends[Id] = Own == Unbounded ? Own : Own - Travels;
    else // A helper ends before its caller does.
      Ends[Id] = Set.call(Id).IsHelper ? Sent : plus(Sent, Own);
  }
  return Ends;
}

/// When the calls of a task arrive, with their latest times if those are known.
static Stream streamInto(const TaskSet &Set, const Task &T,
                         const Claims &Claimed) {
  const Source &From = Set.Of.Sources[T.Source];
  bool IsRoot =
      T.Call == From.Calls && T.Callers.empty() && T.When == From.When;
  switch (From.Is) {
  case Source::Kind::Clients:
    // A client's next call follows its reply.
    return {Arrivals::sporadic(Set.demand(From.Calls).BestSpan)};
  case Source::Kind::Peer:
    if (IsRoot)
      return Claimed.Links[From.Over].Streams[From.Ordinal];
    break;
  case Source::Kind::StartUp:
  case Source::Kind::Interface:
    if (IsRoot)
      return {From.When};
    break;
  }
  return {T.When.withoutPhase()};
}

/// Whether each activation of a routine that ends has passed a site of a link.
static bool alwaysSends(const Part &Of, const Routine &R, LinkId Over) {
  for (Point At = 0; At != R.end(); At = R[At].Limit)
    if (R[At].Site && Of[R[At].Site].Over == Over)
      return true;
  return false;
}

/// How soon after its start a task may send over a link.
static Amount soonestSend(const TaskSet &Set, TaskId Id, const Link &L) {
  const Demand &D = Set.demand(Id);
  Amount Soonest = Unbounded;
  for (SiteId Sends : L.Sites)
    if (const Site &S = Set.Of.code().Sites[Sends]; S.In == Set.call(Id).Runs)
      Soonest = std::min(Soonest, D.Soonest[S.At]);
    else if (!D.Inlined.empty())
      return 0;
  return Soonest;
}

std::map<LinkId, std::vector<Stream>>
prover::streamsFrom(const TaskSet &Set, const Guarantee &Kept,
                    const Claims &Claimed) {
  const System &Sys = *Set.Of.Sys;
  std::map<LinkId, std::vector<Stream>> All;
  Table<TaskId, Amount> Ends = ::latestEnds(Set, Kept);
  for (TaskId Id : Set.Tasks.ids())
    for (auto [Over, Count] : Set.demand(Id).Outputs) {
      Amount Copies = times(Set[Id].Count, Count);
      if (Set.Of.Sources[Set[Id].Source].Is == Source::Kind::Clients)
        Copies = times(Copies, Set.Of.Clients.size());
      Stream Out = streamInto(Set, Set[Id], Claimed);
      if (Copies != 1 || !alwaysSends(Set.Of, Set.routine(Id), Over))
        Out.When.Every.High = Out.When.First.High = Unbounded;
      Range Sent = {std::min(soonestSend(Set, Id, Sys[Over]), Ends[Id]),
                    Ends[Id]};
      Out = {Out.When.delayedBy(plus(Sent, Sys.callOver(Over).delay())),
             Out.Hops + 1};
      if (!Out.When.repeats())
        Out = {};
      if (Copies > MostCopies || Out.When.Jitter > limits::TimeConstant) {
        Out = {Arrivals::sporadic(0)};
        Copies = 1;
      }
      All[Over].insert(All[Over].end(), Copies, Out);
    }
  return All;
}

static bool hasLabel(const System &Sys, const Link &L, SiteId Sends) {
  return Sys[L.From].Code->statement(Sends).Label.has_value();
}

bool prover::isWaitedFor(const System &Sys, LinkId Id) {
  return llvm::all_of(Sys[Id].Sites,
                      [&](SiteId At) { return hasLabel(Sys, Sys[Id], At); });
}

bool prover::waitsInACircle(const System &Sys) {
  std::vector<std::vector<unsigned>> WaitsFor(Sys.Objects.size());
  for (const Link &L : Sys.Links)
    for (SiteId Sends : L.Sites)
      if (hasLabel(Sys, L, Sends))
        WaitsFor[L.From.Value].push_back(L.To.Value);
  return topologicalOrder(WaitsFor).size() != WaitsFor.size();
}
