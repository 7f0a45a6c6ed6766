// Works out once, for a whole network, what a step would otherwise look up in
// each state.

#include "Network.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// With more receiving edges on a channel, it is quicker to ask each process
/// than each edge.
constexpr unsigned FewReceivers = 8;

template <typename F> static void forEachEdge(Network &Net, F Visit) {
  for (Process &P : Net.Processes)
    for (Location &L : P.Locations)
      for (Edge &E : concat<Edge>(L.Initiating, L.Receiving))
        Visit(P, E);
}

static bool hasFixedChannel(const Edge &E, cta::Direction Sync) {
  return E.Sync == Sync && E.Channels.size() == 1;
}

static void listListeners(Network &Net) {
  DenseMap<int64_t, unsigned> Receivers;
  forEachEdge(Net, [&](const Process &, const Edge &E) {
    if (hasFixedChannel(E, cta::Direction::Receive))
      ++Receivers[E.Channels.Low];
  });
  forEachEdge(Net, [&](const Process &P, Edge &E) {
    if (!hasFixedChannel(E, cta::Direction::Receive) ||
        P.Locations[E.Source].Kind == cta::Urgency::Committed)
      return;
    bool Wakes = P.Sleeper && E.Source == P.Initial;
    E.Link.IsListener = Wakes || Receivers[E.Channels.Low] <= FewReceivers;
    if (E.Link.IsListener)
      Net.Listeners.push_back(
          {int32_t(E.Channels.Low), P.At, int32_t(E.Source), &E});
  });
  stable_sort(Net.Listeners, [](const Listener &A, const Listener &B) {
    return A.Channel < B.Channel;
  });
}

ArrayRef<Listener> engine::listenersOn(const Network &Net, int32_t Channel) {
  ArrayRef<Listener> All = Net.Listeners;
  const Listener *First = partition_point(
      All, [&](const Listener &L) { return L.Channel < Channel; });
  return {First, std::partition_point(First, All.end(), [&](const Listener &L) {
            return L.Channel == Channel;
          })};
}

/// Whether time passes alike in both, whatever the variables hold, and the same
/// clock values can be told apart.
static bool areAlikeInTime(const Location &A, const Location &B) {
  auto SameBound = [](zone::Constraint C, zone::Constraint D) {
    return C.X == D.X && C.Y == D.Y && C.Limit == D.Limit;
  };
  auto SameLimit = [](ClockLimit C, ClockLimit D) {
    return C.Clock == D.Clock && C.Lower == D.Lower && C.Upper == D.Upper;
  };
  return A.Kind == B.Kind && !A.timingReadsState() && !B.timingReadsState() &&
         std::equal(A.Fixed.begin(), A.Fixed.end(), B.Fixed.begin(),
                    B.Fixed.end(), SameBound) &&
         std::equal(A.Limits.begin(), A.Limits.end(), B.Limits.begin(),
                    B.Limits.end(), SameLimit);
}

void engine::linkEdges(Network &Net) {
  listListeners(Net);
  forEachEdge(Net, [&](const Process &P, Edge &E) {
    E.Link.At = P.At;
    if (P.Sleeper && (E.Source == P.Initial) != (E.Target == P.Initial)) {
      E.Link.Awake = Net.Awake[*P.Sleeper / Network::AwakeBits];
      E.Link.AwakeBit = 1 << *P.Sleeper % Network::AwakeBits;
    }
    if (hasFixedChannel(E, cta::Direction::Send)) {
      E.Link.Listeners = listenersOn(Net, E.Channels.Low);
      E.Link.OnlyNeedsReceiver = !E.Guard && !E.Broadcast;
    }
    E.Link.KeepsTiming =
        areAlikeInTime(P.Locations[E.Source], P.Locations[E.Target]);
  });
}
