#include "Search.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;

Search::Search(core::Part Assumed)
    : Seen(Assumed.code()), Of(std::move(Assumed)) {
  State Start;
  Start.Now = Start.Zone.add({}, {0, 0});
  store(Start, {None, 0}, 0);
}

std::optional<Order> Search::findMiss(const State &After,
                                      const Transition &T) const {
  std::optional<Order> Found;
  auto Check = [&](Instant Due, Instant At) {
    if (Order Late = {Due, At, Of.Sys->InclusiveDeadlines};
        !Found && After.Zone.allows(Late))
      Found = Late;
  };
  for (auto [Who, At] : T.Ended)
    if (const ZoneJob &J = After.Jobs[Who]; Of[J.Call].hasDeadline())
      Check(*J.Due, At);
  for (const ZoneJob &J : After.Jobs)
    if (J.Is != Status::Ended && Of[J.Call].hasDeadline())
      Check(*J.Due, After.Now);
  for (auto [From, Next] : llvm::zip(Of.Callers, After.Heads))
    if (!Next.IsOver)
      Check((Next.Arrival ? Instant{*Next.Arrival} : Next.Tick) +
                From.Timing.left().Low,
            After.Now);
  return Found;
}

void Search::noteEnds(const State &After, const Transition &T, Edge Taken) {
  for (auto [Who, At] : T.Ended) {
    const ZoneJob &J = After.Jobs[Who];
    if (!Of[J.Call].hasDeadline())
      continue;
    Instant Called = *J.Due - Of[J.Call].Deadline;
    Responses &Known = Ends[J.Call];
    if (zone::Bound Most = After.Zone.most(At, Called);
        Most > Known.Longest.Limit)
      Known.Longest = {Most, Taken, Who};
    if (zone::Bound Most = After.Zone.most(Called, At);
        Most > Known.Shortest.Limit)
      Known.Shortest = {Most, Taken, Who};
  }
}

void Search::store(const State &After, Edge Taken, uint64_t FixedCalls) {
  pack(Of, After, Scratch);
  Node New = {{}, After.Zone.project(Scratch.Variables), Taken};
  uint64_t Entries = New.Zone.size() * New.Zone.size();
  auto Known = Newest.find(Scratch.Key);
  if (Known == Newest.end())
    Known =
        Newest
            .try_emplace(llvm::ArrayRef<int32_t>(Scratch.Key).copy(Keys), None)
            .first;
  New.Key = Known->first;
  for (unsigned N = Known->second; N != None; N = Nodes[N].Next) {
    Work += 10 + Entries / 2;
    if (Nodes[N].Zone.includes(New.Zone))
      return;
  }
  for (bool Grew = true; std::exchange(Grew, false);)
    for (unsigned *Link = &Known->second; *Link != None;) {
      Node &Old = Nodes[*Link];
      Work += 20 + 4 * Entries;
      bool Covers = New.Zone.includes(Old.Zone);
      if (!Covers && !New.Zone.merge(Old.Zone)) {
        Link = &Old.Next;
        continue;
      }
      if (!Covers)
        New.Merged.push_back(*Link);
      Grew |= !Covers;
      Old.IsCovered = true;
      *Link = Old.Next;
    }
  New.FixedCalls = FixedCalls;
  New.Next = std::exchange(Known->second, Nodes.size());
  Waiting.push({FixedCalls, Nodes.size()});
  ZoneBytes += sizeof(Node) + Entries * sizeof(zone::Bound);
  Nodes.push_back(std::move(New));
}

/// Tries the transitions that are left of the current state.
std::optional<Search::Ending> Search::expand(Budget &Share) {
  const Node &From = Nodes[Current.From];
  const State Before = unpack(Of, From.Key, From.Zone);
  for (State After;;) {
    After = Before;
    Transition T(Of, After, Way, Seen, nullptr);
    Transition::Outcome Result = T.run();
    uint64_t Size = After.Zone.size();
    Work += 600 + 12 * From.Key.size() + 50 * T.Statements +
            Size * Size * (10 + Size / 2);
    if (Result == Transition::Outcome::Unsupported)
      return Ending::Unsupported;
    if (Result == Transition::Outcome::Taken) {
      if (findMiss(After, T))
        return Ending::Miss;
      noteEnds(After, T, Current);
      store(After, Current, From.FixedCalls + T.FixedCalls);
    }
    ++Current.Ordinal;
    if (!Way.next())
      Current = {None, 0};
    if (!Share.charge(std::exchange(Work, 0)))
      return Ending::Stopped;
    if (Current.From == None)
      return std::nullopt;
  }
}

Search::Ending Search::run(Budget &Share, llvm::function_ref<void()> Report) {
  constexpr unsigned StatesBetweenReports = 1024;
  for (unsigned Expanded = 1;; ++Expanded) {
    for (; Current.From == None; Waiting.pop()) {
      if (Waiting.empty())
        return Ending::Exhausted;
      if (!Nodes[Waiting.top().second].IsCovered)
        Current.From = Waiting.top().second;
    }
    if (std::optional<Ending> End = expand(Share))
      return *End;
    if (Expanded % StatesBetweenReports == 0)
      Report();
  }
}
