// From the figures of a latency to its result.

#include "Conclude.h"

#include "creol/Support/Invariant.h"

#include "llvm/Support/FormatVariadic.h"

using namespace creol;
using namespace creol::analysis;
using llvm::formatv;

static Estimate estimate(const Figure &F) {
  return {F.bound(), F.reached(), F.isExact()};
}

Estimate analysis::leastValue(const Figure &F) {
  Estimate Least = estimate(F);
  if (!F.hasProof())
    Least = {0, F.reached(), F.reached() == 0};
  return Least;
}

/// The run behind the greatest latency, with the chain of calls that it spans.
static std::optional<Run> longestRun(const Case &C, MethodRef From,
                                     const Figure &Greatest) {
  std::optional<Run> R =
      Greatest.reached() ? C.runBehind(Greatest) : std::nullopt;
  if (!R)
    return std::nullopt;
  std::vector<Lifespan> Lives = lifespansOf(C.Sys, *R);
  std::vector<unsigned> Ancestors;
  for (std::optional<unsigned> Who = R->Events.back().Who; Who;
       Who = Lives[*Who].Caller) {
    Ancestors.push_back(*Who);
    if (Lives[*Who].Runs == From)
      R->Chain.assign(Ancestors.rbegin(), Ancestors.rend());
  }
  CREOL_CHECK(!R->Chain.empty(),
              "the run of a latency from " + C.Sys.nameOf(From));

  Ticks Called = Lives[R->Chain[0]].Called;
  R->Conclusion = formatv(
      "{0} is called at {1}, and {2} ends at {3}: ", R->name(R->Chain[0]),
      R->time(Called), R->name(R->Chain.back()), R->time(R->End));
  sayHowClose(*R, Called, Greatest, "the greatest", "latency");
  return R;
}

static Status judge(const Figure &Greatest, std::optional<int64_t> Within) {
  if (Within && (Greatest.isEndless() || Greatest.reached() > Within))
    return Status::Violated;
  // A limit on a latency that no run completes measures nothing.
  bool Keeps = !Within || (Greatest.reached() && Greatest.bound() <= Within);
  return Greatest.hasProof() && Keeps ? Status::Holds : Status::Inconclusive;
}

static std::vector<Cause> causesOf(const Case &C, const LatencyResult &L,
                                   const Result &SoFar) {
  if (L.Is == LatencyResult::Kind::Never)
    return {Cause::of(
        CauseKind::NoDescent, 0,
        formatv("the limit of {0} measures nothing: no {1} ends that was "
                "called by {2}, directly or through others",
                *L.Within, L.To, L.From),
        "check the names and their order; a latency follows calls, and "
        "not data in fields")};
  for (const ObjectResult &O : SoFar.Objects)
    if (!O.Causes.empty())
      return O.Causes;
  if (SoFar.Limit)
    return {*SoFar.Limit};
  if (L.Greatest.Proved && !L.Greatest.Reached)
    return {C.leftToSearch(CauseKind::NoDescent, 0,
                           "no run was found in which " + L.To +
                               " descends from " + L.From)};
  return {untried(C)};
}

LatencyResult analysis::concludeLatency(const Case &C, QuestionId Least,
                                        const Result &SoFar) {
  using Kind = LatencyResult::Kind;
  const auto &Asks = *C[Least].as<core::figure::Latency>();
  const Figure &Greatest = C.figure({Least.Value + 1});
  LatencyResult Out;
  Out.From = C.Sys.nameOf(Asks.From);
  Out.To = C.Sys.nameOf(Asks.To);
  Out.Within = C.latencyLimit();
  if (llvm::any_of(SoFar.Objects, [](const ObjectResult &O) {
        return O.Says == Verdict::Unschedulable;
      })) {
    Out.Causes.push_back(Cause::of(CauseKind::Missed, 0, "a deadline is missed",
                                   "mend that first"));
    return Out;
  }
  Out.Is = Greatest.isNone()      ? Kind::Never
           : Greatest.isEndless() ? Kind::Unbounded
           : Greatest.hasProof()  ? Kind::Bounded
                                  : Kind::Unknown;
  Out.Greatest = estimate(Greatest);
  Out.Least =
      Out.Is == Kind::Never ? Out.Greatest : leastValue(C.figure(Least));
  Out.Says = judge(Greatest, Out.Within);
  if (Out.Says == Status::Inconclusive)
    Out.Causes = causesOf(C, Out, SoFar);
  if (Out.Says == Status::Violated || C.Asked.WantTightestRun ||
      C.Asked.Worst == Out.From + "," + Out.To)
    Out.Shown = longestRun(C, Asks.From, Greatest);
  return Out;
}
