#include "Stepper.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;
using cta::Direction;
using cta::Urgency;

void TransitionList::addParts(const TransitionList &From, size_t I) {
  for (Participant P : From.parts(I)) {
    Parts.push_back({P.Taken, uint32_t(Selected.size())});
    append_range(Selected, From.selected(P));
  }
}

Stepper::Stepper(const ZoneModel &Zones, Budget &Limits,
                 const Valuation *Concrete)
    : Net(Zones.Net), Zones(Zones), Space(Zones.Space), Limits(Limits),
      Memory(Net.Code.Initial), VM(Net.Code, Memory), Concrete(Concrete),
      HasDifferences(!Zones.Floor.Differences.empty()), Where(Net),
      Scratch(Limits) {}

bool Stepper::poll() {
  NextPoll = VM.Work + 100'000;
  return Limits.spend(VM.Work - std::exchange(Charged, VM.Work));
}

bool Stepper::lacksCuts() {
  size_t Before = MissingCuts.size();
  for (zone::Constraint C : VM.Constraints)
    if (Zones.Floor.lacksCut(C))
      MissingCuts.push_back(C);
  if (MissingCuts.size() == Before)
    return false;
  Failure.reset();
  return true;
}

Status Stepper::checkInvariants() {
  VM.Constraints.clear();
  if (!Where.any(Outline::HasInvariant))
    return Status::True;
  for (const Outline *O : Where.current()) {
    if (!(O->Traits & Outline::HasInvariant))
      continue;
    for (zone::Constraint C : O->Place->Fixed)
      VM.Constraints.push_back(C);
    if (O->Place->Invariant)
      if (Status Result = run(O->Place->Invariant); Result != Status::True)
        return Result;
  }
  return Status::True;
}

/// Whether each of the last constraints holds somewhere in Z. Those that
/// concrete values decide are dropped.
inline bool Stepper::admits(const zone::Zone *Z, size_t First) {
  auto Added = ArrayRef<zone::Constraint>(VM.Constraints).drop_front(First);
  if (Added.empty())
    return true;
  if (!Concrete)
    return all_of(
        Added, [&](zone::Constraint C) { return zone::admits(Space, Z, C); });
  bool Holds = Concrete->satisfies(Added);
  if (int64_t Wait = Holds ? 0 : Concrete->waitFor(Added))
    ShortestWait = std::min(ShortestWait, Wait);
  VM.Constraints.truncate(First);
  return Holds;
}

/// Adds to Machine::Constraints. Z, if any, is the zone that the guard is for.
inline Status Stepper::guard(const Edge &E, const zone::Zone *Z) {
  if (!E.Guard)
    return Status::True;
  size_t Before = VM.Constraints.size();
  Status Result = run(E.Guard);
  if (Result == Status::True)
    return admits(Z, Before) ? Status::True : Status::False;
  if (Result == Status::Faulted && Failure) {
    // What follows a false clock constraint is not evaluated.
    Failure->Guard.assign(VM.Constraints.begin(), VM.Constraints.end());
    if (Z &&
        !(admits(Z, Before) && Piece(Space, Z).narrow(Space, VM.Constraints))) {
      Failure.reset();
      return Status::False;
    }
  }
  return Result;
}

/// Binds the selects that no channel decides, in each way. Stops at false.
template <typename F>
inline bool Stepper::forEachChoice(const Edge &E, F Visit) {
  if (E.Selects.empty())
    return Visit();
  for (const Select &S : E.Selects)
    if (!S.Stride)
      VM.bind(S.Target, S.Values.Low);
  for (;;) {
    if (!Visit() || !spend(1))
      return false;
    auto S = E.Selects.rbegin();
    for (; S != E.Selects.rend(); ++S) {
      if (S->Stride)
        continue;
      bool Wraps = VM[S->Target] == S->Values.High;
      VM.bind(S->Target, Wraps ? S->Values.Low : VM[S->Target] + 1);
      if (!Wraps)
        break;
    }
    if (S == E.Selects.rend())
      return true;
  }
}

inline bool Stepper::readSelects(const Edge &Receiver, int32_t Channel) {
  for (const Select &S : Receiver.Selects) {
    if (!S.Stride)
      continue;
    int64_t Index = S.Indices.Low + uint32_t(Channel - S.First) / S.Stride %
                                        uint32_t(S.Indices.size());
    if (!S.Values.contains(Index))
      return false;
    VM.bind(S.Target, Index);
  }
  return true;
}

/// Visits each enabled edge on the channel that Sender's guard has just chosen,
/// with its selects bound and its constraints added. Stops at false.
template <typename F>
inline bool Stepper::forEachReceiver(const Edge &Sender, bool OnlyCommitted,
                                     const zone::Zone *Z, F Visit) {
  int32_t Channel = VM[Sender.Channel];
  size_t Before = VM.Constraints.size();
  auto Try = [&](const Edge &E) {
    return E.Process == Sender.Process || !readSelects(E, Channel) ||
           forEachChoice(E, [&] {
             Status Enabled = guard(E, Z);
             bool GoOn = Enabled == Status::True && VM[E.Channel] == Channel
                             ? Visit(E)
                             : Enabled != Status::Faulted;
             VM.Constraints.truncate(Before);
             return GoOn;
           });
  };
  if (Where.mayHear(Channel))
    for (const Outline *O : Where.current())
      if (O->Heard & channelBit(Channel) &&
          (!OnlyCommitted || O->Traits & Outline::Committed))
        for (const Edge &E : O->Place->Receiving)
          if (E.Channels.contains(Channel) && !E.Link.IsListener && !Try(E))
            return false;
  if (OnlyCommitted)
    return true;
  for (const Listener &L : Sender.Channels.size() == 1
                               ? Sender.Link.Listeners
                               : listenersOn(Net, Channel))
    if (VM[L.At] == L.Source && !Try(*L.Taken))
      return false;
  return true;
}

Status Stepper::canDelay() {
  if (Where.any(Outline::Urgent | Outline::Committed))
    return Status::False;
  if (!Where.any(Outline::SendsUrgently))
    return Status::True;
  bool Found = false;
  auto Stop = [&](const Edge &) { return !(Found = true); };
  for (const Outline *O : Where.current()) {
    if (!(O->Traits & Outline::SendsUrgently))
      continue;
    for (const Edge &E : O->Place->Initiating)
      if (E.Urgent && !forEachChoice(E, [&] {
            Status Enabled = run(E.Guard);
            if (Enabled != Status::True)
              return Enabled == Status::False;
            return E.Broadcast ? Stop(E)
                               : forEachReceiver(E, false, nullptr, Stop);
          }))
        return Found ? Status::False : Status::Faulted;
  }
  return Status::True;
}

bool Stepper::mayReachCommitted(const Edge &Sender) const {
  return Sender.Sync == Direction::Send &&
         any_of(Where.current(), [&](const Outline *O) {
           return O->Traits & Outline::CommittedListens &&
                  O->Place->Heard.overlaps(Sender.Channels);
         });
}

inline bool Stepper::appendFrom(const Location &L, const zone::Zone *Z,
                                TransitionList &Out) {
  bool NeedsCommitted = isCommitted() && L.Kind != Urgency::Committed;
  for (const Edge &E : L.Initiating)
    if ((!NeedsCommitted || mayReachCommitted(E)) && !forEachChoice(E, [&] {
          return appendFrom(E, NeedsCommitted, Z, Out);
        }))
      return false;
  return true;
}

bool Stepper::list(const zone::Zone *Z, TransitionList &Out) {
  Out.clear();
  bool OnlyCommitted = isCommitted() && !Where.any(Outline::CommittedListens);
  for (const Outline *O : OnlyCommitted ? Where.current() : Where.initiators())
    if ((!OnlyCommitted || O->Traits & Outline::Committed) &&
        !appendFrom(*O->Place, Z, Out))
      return false;
  return !Net.HasPriorities || applyPriorities(Z, Out);
}

bool Stepper::listFrom(const Location &L, const zone::Zone *Z,
                       TransitionList &Out) {
  Out.clear();
  return Net.HasPriorities ? list(Z, Out) : appendFrom(L, Z, Out);
}

bool Stepper::listChoice(const Edge &E, ArrayRef<int32_t> Selected,
                         const zone::Zone *Z, TransitionList &Out) {
  if (Net.HasPriorities)
    return list(Z, Out);
  Out.clear();
  bool NeedsCommitted = isCommitted() && !isCommitted(E);
  if (!std::equal(
          E.Selects.begin(), E.Selects.end(), Selected.begin(), Selected.end(),
          [](const Select &S, int32_t V) { return S.Values.contains(V); }) ||
      (NeedsCommitted && !mayReachCommitted(E)))
    return true;
  bindSelects(E, Selected);
  return appendFrom(E, NeedsCommitted, Z, Out);
}

[[gnu::always_inline]] inline bool Stepper::appendFrom(const Edge &E,
                                                       bool NeedsCommitted,
                                                       const zone::Zone *Z,
                                                       TransitionList &Out) {
  VM.Constraints.clear();
  if (Status Enabled = guard(E, Z); Enabled != Status::True)
    return Enabled == Status::False;
  if (E.Sync == Direction::None) {
    Out.addPart(E, VM);
    Out.finish(VM.Constraints);
    return hasRoom(Out);
  }
  if (E.Broadcast)
    return listBroadcast(E, NeedsCommitted, Z, Out);
  return forEachReceiver(E, NeedsCommitted, Z, [&](const Edge &Receiver) {
    Out.addPart(E, VM);
    Out.addPart(Receiver, VM);
    Out.finish(VM.Constraints);
    return hasRoom(Out);
  });
}

namespace {
/// The receivers chosen so far for a broadcast, and where they can be.
struct Audience {
  Piece Where;
  SmallVector<unsigned> Offers;
};
} // namespace

/// Lets one process take part by any of its offers, or stay out where it can
/// take none.
static void extend(const zone::Space &Space, const TransitionList &Offers,
                   ArrayRef<unsigned> Own, Audience Known,
                   std::vector<Audience> &Out) {
  if (Own.size() == 1 && Offers.guards(Own[0]).empty()) {
    Known.Offers.push_back(Own[0]);
    return Out.push_back(std::move(Known));
  }
  std::vector<Piece> Deaf = {Known.Where};
  for (unsigned Offer : Own) {
    Audience With = Known;
    With.Offers.push_back(Offer);
    if (With.Where.narrow(Space, Offers.guards(Offer)))
      Out.push_back(std::move(With));
    subtract(Space, Deaf, Offers.guards(Offer));
  }
  for (Piece &Rest : Deaf)
    Out.push_back({std::move(Rest), Known.Offers});
}

bool Stepper::listBroadcast(const Edge &Sender, bool NeedsCommitted,
                            const zone::Zone *Z, TransitionList &Out) {
  TransitionList Offers;
  size_t Before = VM.Constraints.size();
  if (!forEachReceiver(Sender, /*OnlyCommitted=*/false, Z, [&](const Edge &E) {
        Offers.addPart(E, VM);
        Offers.finish(ArrayRef<zone::Constraint>(VM.Constraints).slice(Before));
        return hasRoom(Offers);
      }))
    return false;
  if (Offers.size() == 0 && !NeedsCommitted) {
    Out.addPart(Sender, VM);
    Out.finish(VM.Constraints);
    return hasRoom(Out);
  }

  auto EdgeOf = [&](unsigned Offer) { return Offers.parts(Offer)[0].Taken; };
  auto Order = to_vector<16>(seq<unsigned>(0, Offers.size()));
  stable_sort(Order, [&](unsigned A, unsigned B) {
    return EdgeOf(A)->Process < EdgeOf(B)->Process;
  });
  std::vector<Audience> Ways = {{Piece(Space, Z), {}}};
  if (!Ways[0].Where.narrow(Space, VM.Constraints))
    return true;
  for (ArrayRef<unsigned> Rest = Order; !Rest.empty();) {
    ArrayRef<unsigned> Own = Rest.take_while([&](unsigned Offer) {
      return EdgeOf(Offer)->Process == EdgeOf(Rest[0])->Process;
    });
    Rest = Rest.drop_front(Own.size());
    std::vector<Audience> Longer;
    for (Audience &Way : Ways) {
      extend(Space, Offers, Own, std::move(Way), Longer);
      if (!hasRoomForPieces(Longer.size()))
        return false;
    }
    Ways = std::move(Longer);
  }
  for (const Audience &Way : Ways) {
    if (NeedsCommitted && none_of(Way.Offers, [&](unsigned Offer) {
          return isCommitted(*EdgeOf(Offer));
        }))
      continue;
    Out.addPart(Sender, VM);
    for (unsigned Offer : Way.Offers)
      Out.addParts(Offers, Offer);
    Out.finish(Way.Where.Cuts);
  }
  return hasRoom(Out);
}

Status Stepper::narrowToSource(const TransitionList &List, size_t I,
                               Piece &Source) {
  if (!Source.narrow(Space, List.guards(I)))
    return Status::False;
  size_t Mark = VM.trail().size();
  Status Valid = take(List, I) ? Status::True : Status::Faulted;
  if (Valid == Status::True) {
    survey();
    Valid = checkInvariants();
  }
  VM.undo(Mark);
  // Whoever takes the transition comes to its fault.
  if (Valid == Status::Faulted && std::exchange(Failure, std::nullopt))
    return Status::True;
  if (Valid != Status::True)
    return Valid;
  for (zone::Constraint &C : VM.Constraints)
    for (ClockReset R : reverse(VM.Resets)) {
      if (C.X == R.Clock)
        C = {0, C.Y, C.Limit - 2 * int64_t(R.Value)};
      if (C.Y == R.Clock)
        C = {C.X, 0, C.Limit + 2 * int64_t(R.Value)};
    }
  return admits(Source.Zone, 0) && Source.narrow(Space, VM.Constraints)
             ? Status::True
             : Status::False;
}

bool Stepper::take(const TransitionList &List, size_t I) {
  VM.Resets.clear();
  for (Participant Each : List.parts(I)) {
    const Edge &E = *Each.Taken;
    bindSelects(E, List.selected(Each));
    if (E.Update && run(E.Update) == Status::Faulted)
      return false;
    VM.set(E.Link.At, E.Target);
    if (E.Link.AwakeBit)
      VM.set(E.Link.Awake, VM[E.Link.Awake] ^ E.Link.AwakeBit);
  }
  return true;
}
