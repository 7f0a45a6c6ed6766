#include "creol/Analysis/Result.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol::analysis;

Status creol::analysis::worse(Status X, Status Y) {
  return X == Status::Violated || Y == Status::Holds ? X : Y;
}

static const Property *findReach(const Result &R) {
  auto Found = llvm::find_if(R.Properties, [](const Property &P) {
    return P.Asks == Property::Kind::Reach;
  });
  return Found == R.Properties.end() ? nullptr : &*Found;
}

/// Of the answers other than Excused, which may be null.
static Status worstOf(const Result &R, const Property *Excused) {
  Status Worst = Status::Holds;
  bool OnlyAsked = findReach(R);
  for (const Property &P : R.Properties)
    if (&P != Excused && (!OnlyAsked || P.Asks != Property::Kind::Assertion))
      Worst = worse(Worst, P.Is);
  for (const LatencyResult &L : R.Latencies)
    Worst = worse(Worst, L.Says);
  if (OnlyAsked)
    return Worst;
  for (const ObjectResult &O : R.Objects)
    if (O.Says != Verdict::Schedulable)
      Worst =
          worse(Worst, O.Says == Verdict::Unschedulable ? Status::Violated
                                                        : Status::Inconclusive);
  return R.System ? worse(Worst, R.System->Compatible) : Worst;
}

Status creol::analysis::overall(const Result &R) { return worstOf(R, nullptr); }

Status creol::analysis::overall(const Study &S) {
  // Several classes may inherit the line; it is reached if one of them gets
  // there.
  auto Excused = [&](const Result &R) {
    const Property *Reach = findReach(R);
    return Reach && Reach->Is != Status::Holds &&
           llvm::any_of(S.Results, [&](const Result &Other) {
             const Property *Same = findReach(Other);
             return Same && Same->Is == Status::Holds &&
                    Other.Scheduler == R.Scheduler &&
                    Other.Constants == R.Constants;
           });
  };
  Status Worst = Status::Holds;
  for (const Result &R : S.Results)
    if (worse(Worst, overall(R)) != Worst)
      Worst = worse(Worst, worstOf(R, Excused(R) ? findReach(R) : nullptr));
  return Worst;
}

Cause Cause::of(CauseKind Is, unsigned Line, std::string Text,
                std::string Advice) {
  return {toString(Is), Line, std::move(Text), std::move(Advice), {}, {}, Is};
}

const char *creol::analysis::toString(CauseKind K) {
  static const char *const Names[] = {
      "abstraction",  "incomplete", "time-stops", "refused",     "range",
      "division",     "label",      "evaluation", "queue",       "tickets",
      "laps",         "timeout",    "memory",     "interrupted", "budget",
      "size",         "bounds",     "untried",    "no-run",      "missed",
      "incompatible", "invalid",    "no-descent", "overload"};
  static_assert(std::size(Names) == size_t(CauseKind::Overload) + 1);
  return Names[static_cast<int>(K)];
}

const char *creol::analysis::toString(Verdict V) {
  static const char *const Names[] = {"schedulable", "unschedulable",
                                      "inconclusive"};
  return Names[static_cast<int>(V)];
}

const char *creol::analysis::toString(Status S) {
  static const char *const Names[] = {"satisfied", "violated", "inconclusive"};
  return Names[static_cast<int>(S)];
}

const char *creol::analysis::toString(Strategy S) {
  static const char *const Names[] = {"bounds", "runs", "search"};
  return Names[static_cast<int>(S)];
}

const char *creol::analysis::toString(Event::Kind K) {
  static const char *const Names[] = {"call",    "start", "step",
                                      "suspend", "block", "reply",
                                      "end",     "miss",  "arrive"};
  return Names[static_cast<int>(K)];
}

const char *creol::analysis::toString(Property::Kind K) {
  static const char *const Names[] = {"reach", "invariant", "assert",
                                      "deadlock"};
  return Names[static_cast<int>(K)];
}

const char *creol::analysis::toString(LatencyResult::Kind K) {
  static const char *const Names[] = {"unknown", "never", "bounded",
                                      "unbounded"};
  return Names[static_cast<int>(K)];
}

const char *creol::analysis::toString(Priorities::Outcome O) {
  static const char *const Names[] = {"as-written", "found", "none-exist",
                                      "none-found"};
  return Names[static_cast<int>(O)];
}
