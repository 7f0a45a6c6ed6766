#include "Needs.h"
#include "Core/Load.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::core;

/// For figures that are not asked to be exact, for unreached lines, and for
/// claims that nobody has asked about after a miss.
constexpr uint64_t WorkForDetails = 2 * WorkPerSecond;
/// For what a flag asks about after a miss.
constexpr uint64_t WorkPastMisses = 30 * WorkPerSecond;
/// To show the miss of an overload, whose cause is known already.
constexpr uint64_t WorkForOverloads = WorkPerSecond / 10;

uint64_t analysis::unlessMemoryIsLimited(const Case &C, uint64_t Work) {
  return C.Asked.Search.MemoryMiB ? AnyWork : Work;
}

Needs::Needs(const Case &C) {
  bool AllProved = true;
  for (ObjectId Id : C.Objects.ids()) {
    const Answer &A = C.deadlines(Id);
    Deadlines |= A.isOpen();
    HasCertainMiss |= A.refutation().has_value();
    HasMiss |= A.refutation() || A.Doubt;
    IsOverloaded |= isOverload(C.Loads[Id]);
    AllProved &= A.proof().has_value();
  }

  // A figure counts only once the objects that it is about are schedulable.
  auto Counts = [&](const Measure &Asks) {
    auto Of = [&](ObjectId Id) { return C.deadlines(Id).proof().has_value(); };
    return match(
        Asks, [&](figure::PeakQueue Q) { return Of(Q.Of); },
        [&](figure::WorstResponse Q) { return Of(Q.Of.Object); },
        [&](figure::BestResponse Q) { return Of(Q.Of.Object); },
        [&](figure::Latency) { return AllProved; });
  };
  const Effort Wanted = C.Asked.Effort;
  for (QuestionId Id : C.questions()) {
    if (C[Id].claim()) {
      Claims |= C.answer(Id).isOpen() && !C.answer(Id).Doubt;
      continue;
    }
    const Figure &F = C.figure(Id);
    if (F.isExact() || !Counts(*C[Id].measure()))
      continue;
    Figures |= Wanted != Effort::Quick;
    auto *Span = C[Id].as<figure::Latency>();
    auto Most = Span && !Span->IsLeast ? C.latencyLimit() : std::nullopt;
    if (Most && F.reached() > Most)
      continue;
    Runs |= Most && !F.reached();
    Claims |= Runs || (Most && F.bound() > Most) ||
              (!F.hasProof() && (Span || C[Id].as<figure::BestResponse>()));
  }

  const LowerOptions &Flags = C.Asked.Lower;
  bool FlagsAsk =
      Flags.ReachLine || Flags.Deadlock || !C.Asked.Parse.Invariants.empty();
  bool MayPileUp = HasMiss || C.Agenda.CallsWithoutGap;
  if (Claims && (MayPileUp || (IsOverloaded && FlagsAsk)))
    WorthPastMisses =
        unlessMemoryIsLimited(C, FlagsAsk ? WorkPastMisses : WorkForDetails);
  if (HasMiss)
    return;
  if (Claims && IsOverloaded)
    Worth = unlessMemoryIsLimited(C, WorkForOverloads);
  else if (Claims || (Figures && Wanted == Effort::Exact))
    Worth = AnyWork;
  else if (Figures || (Wanted != Effort::Quick && !C.Sys.IsTogether &&
                       !C.lines({0}).Open.empty()))
    Worth = WorkForDetails;
}
