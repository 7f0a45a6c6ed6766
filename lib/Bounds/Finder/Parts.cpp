#include "Bounds/Finder/Parts.h"

using namespace creol;
using namespace creol::prover;

/// Past these, claims are taken to grow for ever.
constexpr unsigned SpareVisits = 16, MostClients = 16, MostStreams = 4096;

Composer::Composer(const System &Sys, bool Counting)
    : Sys(Sys), Of(Sys.Objects.size()) {
  Claimed.Tasks.resize(Sys.Objects.size());
  Claimed.Links.resize(Sys.Links.size());
  for (ObjectId Id : Sys.Objects.ids()) {
    revisit(Id);
    if (Sys[Id].Incoming.empty())
      continue;
    // A first guess at each reply, with nothing assumed of the other peers.
    Part Alone(Sys, Id);
    for (LinkId Out : Sys[Id].Outgoing)
      for (SiteId Sends : Sys[Out].Sites)
        Alone.Replies[Sends] = {0, Unbounded};
    TaskSet Set(std::move(Alone));
    for (LinkId In : Sys[Id].Incoming) {
      Amount Best = Set.bestResponse(Sys[In].As);
      Claimed.Links[In].Response = {Best, Best};
    }
  }
  if (!Counting)
    return;
  for (const Link &L : Sys.Links)
    Claimed.InFlight[{L.From, L.To}] = 0;
  for (LinkId Id : Sys.Links.ids())
    if (!isWaitedFor(Sys, Id))
      Claimed.InFlight.erase({Sys[Id].From, Sys[Id].To});
}

void Composer::revisit(ObjectId Id) {
  if (!std::exchange(Of[Id].IsWaiting, true))
    Waiting.push_back(Id);
}

std::optional<Part> Composer::next() {
  while (!Waiting.empty() && !Diverged) {
    ObjectId Id = Waiting.front();
    Waiting.pop_front();
    Visits &Mine = Of[Id];
    Mine.IsWaiting = false;
    Part Assumed = assumptionsOf(Sys, Id, Claimed);
    Diverged = ++Mine.Count > 2 * Sys.Objects.size() + SpareVisits ||
               Assumed.Clients.size() > MostClients ||
               Assumed.Sources.size() > Sys[Id].Sources.size() + MostStreams;
    if (!Diverged)
      return Assumed;
  }
  return std::nullopt;
}

void Composer::accept(const TaskSet &Set, const Guarantee &Kept,
                      std::optional<ResponseClaims> Bounds) {
  ObjectId Id = Set.Of.Id;
  Claimed.Tasks[Id] = std::move(Bounds);
  for (LinkId In : Sys[Id].Incoming) {
    Range &Response = Claimed.Links[In].Response;
    std::optional<Range> Ends = Kept.Ends[Sys[In].As];
    if (!Ends || includes(Response, *Ends))
      continue;
    Response = hull(Response, *Ends);
    // A reply to a call with no label changes nothing for the caller.
    if (llvm::any_of(Sys[In].Sites, [&](SiteId At) {
          return Sys[Sys[In].From].Code->statement(At).Label.has_value();
        }))
      revisit(Sys[In].From);
  }

  auto Derived = streamsFrom(Set, Kept, Claimed);
  for (LinkId Out : Sys[Id].Outgoing) {
    ObjectId To = Sys[Out].To;
    if (auto Count = Claimed.InFlight.find({Id, To});
        Count != Claimed.InFlight.end()) {
      if (auto Flying = Kept.InFlight.find(To);
          Flying != Kept.InFlight.end() && Flying->second > Count->second) {
        Count->second = Flying->second;
        revisit(To);
      }
    } else if (std::vector<Stream> &Streams = Claimed.Links[Out].Streams;
               !std::equal(Streams.begin(), Streams.end(), Derived[Out].begin(),
                           Derived[Out].end(), [](auto &X, auto &Y) {
                             return X.covers(Y) && Y.covers(X);
                           })) {
      Streams = std::move(Derived[Out]);
      revisit(To);
    }
  }
}
