// Holds the calls and replies that are proved against the contracts.

#include "Bounds/Checker/Consequences.h"

using namespace creol;
using namespace creol::prover;
using Interfaces = llvm::ArrayRef<const ast::Interface *>;

static bool maySend(const Proof &Done, const Link &L, SiteId At) {
  return Done[L.From]
      .Possible[Done.system()[L.From].Code->statement(At).Number];
}

/// The links over which a method may be called, through one of some interfaces
/// or else through any.
static std::vector<LinkId> linksTo(const Proof &Done, MethodRef Of,
                                   Interfaces Via = {}) {
  const System &Sys = Done.system();
  std::vector<LinkId> Found;
  for (LinkId In : Sys[Of.Object].Incoming)
    if (Sys.callOver(In).Runs == Of.Routine &&
        (Via.empty() || llvm::is_contained(Via, Sys[In].Via)) &&
        llvm::any_of(Sys[In].Sites,
                     [&](SiteId At) { return maySend(Done, Sys[In], At); }))
      Found.push_back(In);
  return Found;
}

/// What is known of all the calls over some links to one method together;
/// nothing if there are none.
static std::optional<Arrivals> jointPattern(const Proof &Done,
                                            llvm::ArrayRef<LinkId> Links) {
  std::vector<Arrivals> Patterns;
  std::set<Channel> Counted;
  for (LinkId In : Links) {
    const Link &L = Done.system()[In];
    auto Clients = Done.claims().InFlight.find({L.From, L.To});
    if (Clients == Done.claims().InFlight.end())
      for (const Stream &Each : Done.claims().Links[In].Streams)
        Patterns.push_back(Each.When);
    else if (Counted.insert(Clients->first).second)
      // A client calls again only after the last call has ended.
      Patterns.insert(
          Patterns.end(), Clients->second,
          Arrivals::sporadic(Done.tasks(L.To).demand(L.As).BestSpan));
  }
  if (Patterns.size() > 1)
    return Arrivals::sporadic(0);
  return Patterns.empty() ? std::nullopt : std::optional(Patterns[0]);
}

static Range replySeen(const Proof &Done, LinkId Over) {
  return plus(Done.claims().Links[Over].Response,
              Done.system().callOver(Over).back());
}

Amount prover::leastGap(const Proof &Done, MethodRef Of) {
  std::optional<Arrivals> Calls = jointPattern(Done, linksTo(Done, Of));
  return Calls ? Calls->distance().Low : Unbounded;
}

std::optional<Range> prover::repliesOf(const Proof &Done, MethodRef Of) {
  std::optional<Range> All;
  for (LinkId In : linksTo(Done, Of))
    All = hull(replySeen(Done, In), All.value_or(replySeen(Done, In)));
  return All;
}

static bool keeps(const Proof &Done, ObjectId Id, const Contract &Held) {
  const ast::Operation &Op = *Held.Terms.Source;
  std::vector<LinkId> Links = linksTo(Done, {Id, Held.Terms.Runs}, Held.Via);
  std::optional<Arrivals> Calls = jointPattern(Done, Links);
  if (!Op.Arrives)
    return !Op.Never || !Calls;
  if (!Calls)
    return !Op.Arrives->First.isBounded();
  return Arrivals::of(*Op.Arrives).isKeptBy(*Calls) &&
         llvm::all_of(Links, [&](LinkId In) {
           return Done.system().callOver(In).left().Low >= Op.Arrives->Deadline;
         });
}

bool prover::keepsContracts(const Proof &Done) {
  const System &Sys = Done.system();
  for (ObjectId Id : Sys.Objects.ids())
    for (const Contract &Held : Sys[Id].Contracts)
      if (!keeps(Done, Id, Held))
        return false;
  for (LinkId Over : Sys.Links.ids())
    for (SiteId At : Sys[Over].Sites)
      if (maySend(Done, Sys[Over], At) &&
          !includes(Sys[Sys[Over].From].Routes[At].Promised,
                    replySeen(Done, Over)))
        return false;
  return true;
}
