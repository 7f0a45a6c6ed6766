// The patterns that a schedulable system keeps to. Each figure is the better of
// what a proof by parts has shown, and what follows from the worst responses.

#include "Bounds/Checker/Consequences.h"
#include "Conclude.h"

#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::analysis;
using core::Amount;
using core::Range;
using core::Unbounded;

/// How many callers back a gap is followed, which also ends a recursion.
constexpr unsigned LongestChain = 64;

namespace {

class PatternFinder {
public:
  explicit PatternFinder(const Case &C);
  /// Widens a pattern to cover the calls that one object gets.
  void widen(Pattern &P, MethodRef Callee) const;

  /// The operations that are called on an object outside the system.
  llvm::StringSet<> CalledOutside;

private:
  struct Send {
    MethodRef In;
    core::Point At;
    const core::Call *Timing;
    bool IsByPeer;
  };
  Amount worstResponse(MethodRef Of) const;
  Amount gapOfSends(MethodRef Callee, unsigned Depth = 0) const;

  const Case &C;
  std::map<MethodRef, std::vector<Send>> SendsTo;
};

} // namespace

PatternFinder::PatternFinder(const Case &C) : C(C) {
  for (ObjectId Id : C.Objects.ids())
    for (auto [At, Way] : llvm::zip(C.Sys[Id].Code->Sites, C.Sys[Id].Routes))
      if (Way.Callee) {
        const core::Call &Timing = C.Sys[Way.Callee].Calls[Way.As];
        SendsTo[{Way.Callee, Timing.Runs}].push_back(
            {{Id, At.In}, At.At, &Timing, Way.To == core::Route::Kind::Peer});
      } else if (At.Through) {
        CalledOutside.insert(At.Source->Method);
      }
}

/// Over its calls that have a deadline; -1 if none is made.
Amount PatternFinder::worstResponse(MethodRef Of) const {
  Amount Worst = Figure::None;
  for (QuestionId Id : C.responses(Of).Worst)
    if (const Figure &F = C.figure(Id); !F.isNone())
      Worst = std::max(Worst, F.bound().value_or(Unbounded));
  return Worst;
}

/// No two calls of a method are sent closer together. Where they have one
/// source, that is its gap, less how much the time of the send varies.
Amount PatternFinder::gapOfSends(MethodRef Callee, unsigned Depth) const {
  const core::Object &O = C.Sys[Callee.Object];
  std::vector<core::Source> Sources;
  llvm::copy_if(O.Sources, std::back_inserter(Sources), [&](const auto &From) {
    return O.Calls[From.Calls].Runs == Callee.Routine;
  });
  auto Sends = SendsTo.find(Callee);
  if (O.Opaque || Depth == LongestChain ||
      Sources.size() + (Sends == SendsTo.end() ? 0 : Sends->second.size()) != 1)
    return 0;
  if (!Sources.empty())
    return Sources[0].When.repeats() ? Sources[0].When.distance().Low : 0;

  // A helper call has no deadline, and so no response to go on with.
  const Send &Only = Sends->second[0];
  Amount Latest = worstResponse(Only.In), Soonest = 0;
  if (Only.Timing->IsHelper || Latest == Figure::None)
    return 0;
  const core::Routine &Caller = C.Sys[Only.In];
  for (core::Point At = 0; At <= Only.At; ++At)
    if (Caller[At].Limit > Only.At &&
        Caller[At].Is == core::Statement::Kind::While)
      return 0;
  for (core::Point At = 0; At <= Only.At; At = Caller[At].Limit)
    Soonest += Caller[At].Time.Low;
  return std::max<Amount>(gapOfSends(Only.In, Depth + 1) -
                              std::max<Amount>(Latest - Soonest, 0),
                          0);
}

void PatternFinder::widen(Pattern &P, MethodRef Callee) const {
  auto Sends = SendsTo.find(Callee);
  Amount Worst = worstResponse(Callee), Spread = 0;
  if (Sends == SendsTo.end() || Worst == Figure::None)
    return;
  std::optional<Range> Reply;
  for (const Send &Each : Sends->second) {
    if (!Each.IsByPeer)
      continue;
    Range Delay = Each.Timing->delay();
    Range Seen = core::plus(Range{Delay.Low + C.Sys[Callee].bestTime(), Worst},
                            Each.Timing->back());
    Reply = core::hull(Seen, Reply.value_or(Seen));
    P.Deadline =
        std::min(P.Deadline.value_or(Unbounded), Each.Timing->left().Low);
    Spread = std::max(Spread, Delay.High - Delay.Low);
  }
  if (!Reply)
    return;
  Amount Gap = std::max<Amount>(gapOfSends(Callee) - Spread, 0);
  for (const prover::Proof &Done : C.Proofs) {
    Gap = std::max(Gap, leastGap(Done, Callee));
    Range Proved = repliesOf(Done, Callee).value_or(*Reply);
    Reply = {std::max(Reply->Low, Proved.Low),
             std::min(Reply->High, Proved.High)};
  }
  P.EarliestReply = std::min(P.EarliestReply.value_or(Unbounded), Reply->Low);
  P.LatestReply = std::max(P.LatestReply.value_or(0), Reply->High);
  if (Gap != Unbounded)
    P.LeastGap = std::min(P.LeastGap.value_or(Gap), Gap);
}

/// The contracts of an object of which nothing says when calls may come.
static std::vector<core::Operation> withoutPattern(const core::Object &O) {
  std::set<core::RoutineId> Described;
  for (const core::Source &From : O.Sources)
    if (From.Is == core::Source::Kind::Interface)
      Described.insert(O.Calls[From.Calls].Runs);
  for (const core::Contract &Held : O.Contracts)
    if (Held.IsDrawn || Held.Terms.Source->Arrives || Held.Terms.Source->Never)
      Described.insert(Held.Terms.Runs);
  std::vector<core::Operation> Found;
  for (const core::Contract &Held : O.Contracts)
    if (Held.Terms.Runs && Described.insert(Held.Terms.Runs).second)
      Found.push_back(Held.Terms);
  return Found;
}

std::vector<Pattern> analysis::concludePatterns(const Case &C,
                                                const Result &SoFar) {
  if (!C.Sys.IsTogether ||
      llvm::any_of(SoFar.Objects, [](const ObjectResult &O) {
        return O.Says != Verdict::Schedulable;
      }))
    return {};
  PatternFinder Finder(C);
  // In the order of the source.
  std::map<std::pair<const ast::Interface *, const ast::Operation *>, Pattern>
      Merged;
  for (ObjectId Id : C.Objects.ids())
    for (const core::Operation &Op : withoutPattern(C.Sys[Id])) {
      Pattern Empty = {Op.In->Name, Op.Source->Name, Op.Source->Loc.Line};
      Empty.IsCalledOutside = Finder.CalledOutside.count(Op.Source->Name);
      Finder.widen(Merged.try_emplace({Op.In, Op.Source}, Empty).first->second,
                   {Id, Op.Runs});
    }
  auto All = llvm::make_second_range(Merged);
  return {All.begin(), All.end()};
}
