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

static std::string nameOf(const Case &C, const MethodRef &M) {
  return (C.Asked.Lower.System ? C.legend().Objects[M.Object].Name + "." : "") +
         M.Method;
}

/// The run behind the greatest latency, with the chain of calls that it spans.
static std::optional<Run> longestRun(const Latency &L) {
  const Figure &Greatest = L.Greatest;
  std::optional<Run> R =
      Greatest.witness() ? Greatest.witness()() : std::nullopt;
  if (!R || !Greatest.reached())
    return std::nullopt;
  std::vector<unsigned> Ancestors;
  for (std::optional<unsigned> Who = R->Events.back().Who; Who;
       Who = R->Activations[*Who].Caller) {
    Ancestors.push_back(*Who);
    const Activation &A = R->Activations[*Who];
    if (MethodRef{A.Object, A.Method} == L.From)
      R->Chain.assign(Ancestors.rbegin(), Ancestors.rend());
  }
  CREOL_CHECK(!R->Chain.empty(), "the run of a latency from " + L.From.Method);

  Ticks Called = R->Activations[R->Chain[0]].Called;
  R->Conclusion = formatv(
      "{0} is called at {1}, and {2} ends at {3}: ", R->name(R->Chain[0]),
      R->time(Called), R->name(R->Chain.back()), R->time(R->End));
  R->Conclusion +=
      formatv(!Greatest.isExact() ? "the longest latency that was found."
              : R->End - Called == *Greatest.reached() * R->Denominator
                  ? "the greatest latency, {0}."
                  : "runs like this come as close as you like to {0}.",
              *Greatest.reached());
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
    return {{"no-descent", 0,
             formatv("the limit of {0} measures nothing: no {1} ends that was "
                     "called by {2}, directly or through others",
                     *L.Within, L.To, L.From),
             "check the names and their order; a latency follows calls, and "
             "not data in fields",
             std::nullopt}};
  for (const ObjectResult &O : SoFar.Objects)
    if (!O.Causes.empty())
      return O.Causes;
  if (SoFar.Limit)
    return {*SoFar.Limit};
  if (L.Greatest.Proved && !L.Greatest.Reached)
    return {C.leftToSearch("no-descent", 0,
                           "no run was found in which " + L.To +
                               " descends from " + L.From)};
  return {untried(C)};
}

LatencyResult analysis::concludeLatency(const Case &C, const Latency &L,
                                        const Result &SoFar) {
  using Kind = LatencyResult::Kind;
  LatencyResult Out;
  Out.From = nameOf(C, L.From);
  Out.To = nameOf(C, L.To);
  Out.Within = C.latencyLimit();
  if (llvm::any_of(SoFar.Objects, [](const ObjectResult &O) {
        return O.Says == Verdict::Unschedulable;
      })) {
    Out.Causes.push_back(
        {"missed", 0, "a deadline is missed", "mend that first", std::nullopt});
    return Out;
  }
  Out.Is = L.Greatest.isNone()      ? Kind::Never
           : L.Greatest.isEndless() ? Kind::Unbounded
           : L.Greatest.hasProof()  ? Kind::Bounded
                                    : Kind::Unknown;
  Out.Greatest = estimate(L.Greatest);
  Out.Least = Out.Is == Kind::Never ? Out.Greatest : leastValue(L.Least);
  Out.Says = judge(L.Greatest, Out.Within);
  if (Out.Says == Status::Inconclusive)
    Out.Causes = causesOf(C, Out, SoFar);
  if (Out.Says == Status::Violated || C.Asked.WantTightestRun ||
      C.Asked.Worst == Out.From + "," + Out.To)
    Out.Shown = longestRun(L);
  return Out;
}
