// Chooses the algorithm for each goal, and runs one search after another.

#include "Verifier.h"
#include "Queries/Verification.h"
#include "creol/Engine/Limits.h"

using namespace creol;
using namespace creol::engine;

struct Verifier::Implementation {
  void plan();
  Outcome search();

  const CompiledModel Model;
  const Options Opts;
  Budget &Limits;
  ProgressMeter Meter{Opts};
  /// Missing until the first run, and if the model cannot be searched.
  std::optional<Verification> V = {};
  /// Those with goals left, in order.
  std::deque<std::unique_ptr<Solver>> Solvers = {};
};

static Outcome unanswered(const CompiledModel &Model) {
  Outcome Result;
  for (const Goal &G : Model.Goals)
    Result.Answers.emplace_back().Values.resize(
        Model.Source->Queries[G.Query].Values.size());
  return Result;
}

void Verifier::Implementation::plan() {
  V.emplace(Model, Opts, Limits, Meter, unanswered(Model));
  std::vector<unsigned> Safety, Liveness, Divergent;
  for (unsigned I = 0; I != V->Goals.size(); ++I) {
    const CompiledQuery &Q = V->Net.Queries[I];
    Answer &A = V->Result.Answers[I];
    if (!Q.Unsupported.empty()) {
      A.Result = Verdict::Unsupported;
      A.Reason = Q.Unsupported + " are not supported";
    } else if (!Q.Invalid.empty()) {
      A.Reason = Q.Invalid;
    } else if (!Q.Kept) {
      Safety.push_back(I);
    } else if (!V->Goals[I].TimeDivergent) {
      Liveness.push_back(I);
    } else if (V->Net.clocks() == limits::NetworkClocks) {
      A.Reason = "no clock is left to measure time with";
    } else {
      Divergent.push_back(I);
    }
  }
  Solvers.push_back(solveSafety(*V, Safety));
  for (const std::vector<unsigned> *Goals : {&Liveness, &Divergent})
    Solvers.push_back(solveLiveness(*V, *Goals));
}

Outcome Verifier::Implementation::search() {
  if (!V)
    plan();
  while (!Solvers.empty()) {
    Solver &Next = *Solvers.front();
    if (Next.isDone()) {
      Solvers.pop_front();
    } else if (!V->mayGoOn()) {
      break;
    } else if (Ending End = Next.search(); End != Ending::OutOfWork) {
      Next.conclude(*V, End);
    } else {
      Verification SoFar = *V;
      Next.conclude(SoFar, End);
      return std::move(SoFar.Result);
    }
  }
  Ending &End = V->Result.End;
  if (End == Ending::Exhausted || End == Ending::Decided)
    End = Solvers.empty() && V->Exhausted ? Ending::Exhausted : Ending::Decided;
  return V->Result;
}

Verifier::Verifier(const CompiledModel &Model, const Options &Opts,
                   Budget &Limits)
    : Self(new Implementation{Model, Opts, Limits}) {}

Verifier::~Verifier() = default;

Outcome Verifier::run() {
  const CompiledModel &Model = Self->Model;
  Outcome Result = unanswered(Model);
  if (!Model.Net) {
    Result.End = Model.End;
    Result.Reason = Model.Reason;
    Result.ReasonLoc = Model.ReasonLoc;
  } else if (Model.Net->ExcessClock) {
    Result.End = Ending::TooManyClocks;
    Result.Reason = "too many clocks; the limit is " +
                    std::to_string(limits::NetworkClocks);
    Result.ReasonLoc = *Model.Net->ExcessClock;
  } else if (!Self->Limits.attempt([&] { Result = Self->search(); })) {
    Self->Solvers.clear();
    Outcome &Known = Self->V ? Self->V->Result : Result;
    Known.End = endingAt(*Self->Limits.reached());
    Known.Reason = reasonFor(*Self->Limits.reached());
    Result = Known;
  }
  for (Answer &A : Result.Answers) {
    if (Result.End == Ending::Unsupported)
      A.Result = Verdict::Unsupported;
    if (A.Reason.empty() && A.Result != Verdict::Satisfied &&
        A.Result != Verdict::Violated)
      A.Reason = Result.Reason.empty() ? "another query ended the search"
                                       : Result.Reason;
  }
  Result.Covered.Seconds = Self->Limits.seconds();
  Result.Covered.Work = Self->Limits.work();
  return Result;
}
