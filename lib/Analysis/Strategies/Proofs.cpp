#include "Proofs.h"
#include "Bounds/Checker/Consequences.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::prover;

bool analysis::fitsQueue(const Case &C, ObjectId Id, const Guarantee &Kept) {
  const Object &O = C.Sys[Id];
  if (!C.Asked.Lower.Queue)
    return true;
  // A call or a reply that is on its way takes a slot too, but is not counted.
  for (CallId Made : O.Calls.ids())
    if (Kept.Ends[Made] && (O.Calls[Made].Delay || O.Calls[Made].Back))
      return false;
  return Kept.PeakQueue <= C.Asked.Lower.Queue - O.Code->hasImplicitInit();
}

/// The bounds on the responses and the queue of one object.
static void limitFigures(Case &C, ObjectId Id, const Guarantee &Kept) {
  std::map<QuestionId, Range> Ends;
  for (CallId Made : Kept.Ends.ids()) {
    const Call &Timing = C.Sys[Id].Calls[Made];
    if (!Kept.Ends[Made] || !Timing.hasDeadline())
      continue;
    MethodRef Runs = {Id, Timing.Runs};
    for (QuestionId Each :
         {C.response(Runs, Timing.Deadline), C.responses(Runs).Best}) {
      Range &All = Ends.try_emplace(Each, *Kept.Ends[Made]).first->second;
      All = hull(All, *Kept.Ends[Made]);
    }
  }
  auto EndsOf = [&](QuestionId Each) {
    return Ends.try_emplace(Each, Range{Figure::None, Figure::None})
        .first->second;
  };
  for (const Case::AboutObject::Responses &Of : C.Objects[Id].Of) {
    for (QuestionId Worst : Of.Worst)
      C.figure(Worst).limit(EndsOf(Worst).High);
    if (Of.Best)
      C.figure(Of.Best).limit(EndsOf(Of.Best).Low);
  }
  C.figure(C.Objects[Id].Peak).limit(Kept.PeakQueue);
  C.Objects[Id].Possible &= Kept.Possible;
}

/// All objects are in time.
static bool follows(const Claim &Asks, const Proof &Done) {
  return match(
      Asks, [](claim::Deadlines) { return true; },
      [](claim::NoCycle) { return true; },
      [&](claim::Compatible) { return keepsContracts(Done); },
      [&](claim::Assertion Q) {
        return !Done[Q.In.Object].Failing[Done.system()[Q.In][Q.At].Number];
      },
      [&](claim::Invariant Q) {
        return Q.Of &&
               !Done[Q.Of].Broken[Q.Holds -
                                  Done.system()[Q.Of].Code->Invariants.data()];
      },
      [](claim::Unreached) { return false; },
      [](claim::NoDeadlock) { return false; });
}

bool analysis::recordProof(Case &C, Claims Claimed, Searched Search) {
  llvm::Expected<Proof> Done = Proof::check(C.Sys, std::move(Claimed), Search);
  if (!Done) {
    std::string Line = "the checker rejects: " + toString(Done.takeError());
    CREOL_CHECK(!C.Asked.ExecuteAllRuns, Line);
    if (C.Asked.OnStage)
      C.Asked.OnStage(Line);
    return false;
  }
  bool AllInTime = true;
  Strategy By = Strategy::Bounds;
  for (ObjectId Id : C.Objects.ids()) {
    const Guarantee &Kept = (*Done)[Id];
    limitFigures(C, Id, Kept);
    AllInTime &=
        Kept.meetsDeadlines(Done->tasks(Id).Of) && fitsQueue(C, Id, Kept);
    By = Kept.IsBySearch ? Strategy::Search : By;
  }
  if (!AllInTime)
    return true;
  C.forEach<figure::Latency>([&](figure::Latency Q, QuestionId Id) {
    Range Found = boundLatency(*Done, Q.From, Q.To)
                      .value_or(Range{Figure::None, Figure::None});
    C.figure(Id).limit(Q.IsLeast ? Found.Low : Found.High);
  });
  for (QuestionId Id : C.questions())
    if (C[Id].claim() && follows(*C[Id].claim(), *Done))
      C.prove(Id, By);
  if (C.Sys.IsTogether)
    C.Proofs.push_back(std::move(*Done));
  return true;
}

bool analysis::isSearchable(const TaskSet &Set) {
  return !Set.Incomplete &&
         llvm::all_of(Set.Of.Sources, [](const Source &From) {
           return From.Is == Source::Kind::Clients || From.When.gap();
         });
}

Guarantee analysis::guaranteeOf(const TaskSet &Set,
                                const dispatch::Search &Done) {
  // The search does not time the calls that have no deadline.
  Guarantee Kept = Guarantee::of(Set, Responses(Set.Tasks.size(), Unbounded));
  for (CallId Made : Kept.Ends.ids())
    if (Set.Of[Made].hasDeadline())
      Kept.Ends[Made].reset();
    else if (Kept.Ends[Made])
      Kept.Ends[Made]->High = Unbounded;
  for (const auto &[Made, Ends] : Done.Ends)
    Kept.Ends[Made] = {-zone::constantOf(Ends.Shortest.Limit),
                       zone::constantOf(Ends.Longest.Limit)};
  Kept.IsBySearch = true;
  Kept.PeakQueue = Done.Seen.PeakQueue;
  Kept.Possible = Done.Seen.Begun;
  Kept.Failing = Done.Seen.Failing;
  Kept.Broken = Done.Seen.Broken;
  Kept.InFlight = Done.Seen.InFlight;
  return Kept;
}

dispatch::Search::Ending analysis::resume(Case &C, dispatch::Search &Search,
                                          Budget &Share) {
  constexpr double SecondsBetweenReports = 0.25;
  double Reported = Share.seconds();
  dispatch::Search::Ending End = Search.run(Share, [&] {
    if (C.Asked.Search.OnProgress &&
        Share.seconds() >= Reported + SecondsBetweenReports)
      C.Asked.Search.OnProgress({Search.stored(), Search.waiting(),
                                 Search.bytes(), Reported = Share.seconds()});
  });
  if (Search.stored() >= C.Covered.Stored) {
    C.Covered.Stored = Search.stored();
    C.Covered.Waiting = Search.waiting();
  }
  return End;
}
