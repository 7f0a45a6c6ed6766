#include "Drawings/Supervision.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;

/// The edges that could be part of a cycle that T is forced to go round. A
/// cycle through a location where time may pass cannot stop it.
static std::vector<size_t> findLaps(const Model &M, const Template &T,
                                    const std::vector<bool> &Own) {
  std::vector<bool> Hurried;
  for (const Location &L : T.Locations)
    Hurried.push_back(L.Invariant || L.Kind != Urgency::Normal);
  // A channel that is not the model's may be urgent.
  for (const Edge &E : T.Edges)
    if (std::string Channel = channelOf(M, E).Name;
        E.Sync == Direction::Send && Channel != "invoke" && Channel != "reply")
      Hurried[E.Source] = true;
  std::vector<size_t> Laps;
  for (size_t I = 0; I != Own.size(); ++I)
    if (Own[I] && Hurried[T.Edges[I].Source] && Hurried[T.Edges[I].Target])
      Laps.push_back(I);
  return Laps;
}

bool lower::hasLaps(const Model &M, const Template &T,
                    const std::vector<bool> &Own) {
  return !findLaps(M, T, Own).empty();
}

std::vector<bool> lower::ownMovesOfPolicy(const Template &T) {
  std::vector<bool> Own;
  for (const Edge &E : T.Edges)
    Own.push_back(E.Sync != Direction::Receive);
  return Own;
}

static void countLaps(NetworkBuilder &B, Draft &Automaton,
                      const std::vector<bool> &Own) {
  Template &T = Automaton.T;
  std::map<unsigned, unsigned> LapBefore;
  for (size_t I : findLaps(B.Model, T, Own)) {
    unsigned Target = T.Edges[I].Target;
    auto [Lap, IsNew] = LapBefore.try_emplace(Target, T.Locations.size());
    T.Edges[I].Target = Lap->second;
    if (!IsNew)
      continue;
    addLocation(T, B.freshName("to_" + T.Locations[Target].Name),
                Urgency::Committed);
    // The edge stays as impossible as the target's invariant made it.
    T.Locations.back().Invariant = T.Locations[Target].Invariant;
    Automaton
        .edge(EdgeKind::Lap, Lap->second, Target, B.truth(true),
              originOf(EdgeKind::Lap))
        .send(B("lap"));
  }
}

void lower::superviseTime(NetworkBuilder &B, const ClockConditions &Conditions,
                          Draft &Automaton, const std::vector<bool> &Own) {
  Template &T = Automaton.T;
  unsigned Locations = T.Locations.size();
  countLaps(B, Automaton, Own);
  std::vector<std::vector<size_t>> Moves(Locations);
  for (size_t I = 0; I != Own.size(); ++I)
    if (Own[I])
      Moves[T.Edges[I].Source].push_back(I);

  for (unsigned At = 0; At != Locations; ++At) {
    const Location L = T.Locations[At];
    std::vector<Case> Limits = L.Kind == Urgency::Urgent
                                   ? std::vector<Case>{{{}, B.truth(true)}}
                                   : Conditions.limits(L.Invariant);
    if (L.Kind == Urgency::Committed || Limits.empty())
      continue;
    unsigned Leaving = addLocation(
        T, B.freshName("leaving_" + L.Name), Urgency::Committed,
        {0, 0, L.From.Role == role::Midway ? "" : role::Insisting.str()});
    for (const Case &Limit : Limits)
      Automaton
          .edge(EdgeKind::Insist, At, Leaving, Limit.Guard,
                originOf(EdgeKind::Insist))
          .select(Limit.Selects);
    for (size_t I : Moves[At])
      Automaton.copyEdge(I, Leaving);
  }
}
