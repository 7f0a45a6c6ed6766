// Answers `A[]`, `E<>`, `sup` and `inf` by as few searches as will do. The
// first is as coarse as it can be; a goal that turns out to need more precision
// waits for the next.

#include "Verification.h"
#include "creol/Engine/Limits.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;
using cta::QueryKind;

/// The bound of a clock is given up once this many searches have passed their
/// horizon, and the last took this many states to do so.
constexpr unsigned PatientSearches = 5;
constexpr uint64_t PatientStates = 20'000;

namespace {

/// How far one measure has got.
struct Gauge {
  /// For a clock, the constant up to which the search keeps its value exact.
  int32_t Horizon = 0;
  bool Unbounded = false;
};

/// A goal that has no answer yet.
struct Pending {
  unsigned Index;
  std::vector<Gauge> Gauges;
  unsigned Searches = 0;
};

class SafetySolver final : public Solver {
public:
  SafetySolver(const Verification &V, ArrayRef<unsigned> Goals);

  bool isDone() const override {
    return V.Goals.empty() ? V.Exhausted : Open.empty();
  }
  Ending search() override;
  void conclude(Verification &Into, Ending End) override;

private:
  Precision precision() const;
  Precision testsFor(const Objective &Found) const;
  Objective objectiveFor(const Pending &P) const;
  bool answerReachability(Verification &Into, const Pending &P,
                          const Objective &Found, Ending End, Budget &ForRuns);
  bool answerBounds(Answer &A, Pending &P, const Objective &Found, Ending End,
                    Budget &ForRuns);

  const Verification &V;
  const Network &Net;
  std::vector<Pending> Open;
  bool Symmetric = false;
  std::optional<Exploration> Current;
};

} // namespace

SafetySolver::SafetySolver(const Verification &V, ArrayRef<unsigned> Goals)
    : V(V), Net(V.Net) {
  Precision Largest = flatten(Net, Precision(Net));
  for (unsigned Goal : Goals) {
    Pending &P = Open.emplace_back(Pending{Goal, {}});
    for (const Measure &What : Net.Queries[Goal].Measures) {
      int32_t &Horizon = P.Gauges.emplace_back().Horizon;
      Interval Clocks = What.Clocks.value_or(Interval());
      for (int64_t X = Clocks.Low; X <= Clocks.High; ++X)
        Horizon = std::max({Horizon, Largest.Lower[X], Largest.Upper[X]});
    }
  }
}

Precision SafetySolver::precision() const {
  Precision Result = V.leastPrecision();
  Result.Symmetric |= Symmetric;
  for (const Pending &P : Open) {
    const CompiledQuery &Q = Net.Queries[P.Index];
    Result.observe(Q.Tests);
    for (auto [What, G] : zip(Q.Measures, P.Gauges))
      if (What.Clocks && !G.Unbounded)
        for (zone::Clock X = What.Clocks->Low; X <= What.Clocks->High; ++X)
          Result.raise(Q.Kind == QueryKind::Sup
                           ? ClockLimit{X, G.Horizon, zone::NoLimit}
                           : ClockLimit{X, zone::NoLimit, G.Horizon});
  }
  return Result;
}

Precision SafetySolver::testsFor(const Objective &Found) const {
  Precision Result = V.leastPrecision();
  Result.Symmetric |= Symmetric;
  Result.observe(Found.Asked->Tests);
  return flatten(Net, std::move(Result));
}

Objective SafetySolver::objectiveFor(const Pending &P) const {
  const CompiledQuery &Q = Net.Queries[P.Index];
  if (Q.Measures.empty())
    return {&Q, {{NoScore, {}, NoScore}}, V.Goals[P.Index].Decisive};
  Objective Result = {&Q, {}};
  for (auto [What, G] : zip(Q.Measures, P.Gauges)) {
    Record &R = Result.Records.emplace_back();
    if (What.Clocks && Q.Kind == QueryKind::Sup && !G.Unbounded)
      R.Enough = zone::atMost(G.Horizon);
  }
  return Result;
}

bool SafetySolver::answerReachability(Verification &Into, const Pending &P,
                                      const Objective &Found, Ending End,
                                      Budget &ForRuns) {
  bool Reached = Found.Records[0].Best != NoScore;
  if (!Reached && !(End == Ending::Exhausted && Found.Open))
    return false;
  Into.decide(P.Index, Reached);
  if (Reached && V.Goals[P.Index].WantTrace)
    Into.Result.Answers[P.Index].Run =
        Current->runTo({Found.Records[0].Where, Found.Asked}, ForRuns);
  return true;
}

bool SafetySolver::answerBounds(Answer &A, Pending &P, const Objective &Found,
                                Ending End, Budget &ForRuns) {
  const CompiledQuery &Q = *Found.Asked;
  bool IsSup = Q.Kind == QueryKind::Sup, Hopeless = false;
  bool Complete = End == Ending::Exhausted && Found.Open, Exact = Complete;
  std::optional<Destination> Shown;
  for (size_t I = 0; I != Q.Measures.size(); ++I) {
    const Record &R = Found.Records[I];
    Gauge &G = P.Gauges[I];
    if (R.Best == NoScore || G.Unbounded)
      continue;
    const Measure *Clock = Q.Measures[I].Clocks ? &Q.Measures[I] : nullptr;
    Score Horizon = zone::atMost(IsSup ? G.Horizon : -G.Horizon);
    bool Past = Clock && (IsSup ? R.Best > Horizon : R.Best < Horizon);
    Score Known = Past ? Horizon : R.Best;
    int64_t Value = zone::constantOf(Known);
    // For an `inf` past its horizon, the value seen is not known.
    if (IsSup || !Past)
      A.Values[I] = {Extreme::Finite, IsSup ? Value : -Value,
                     zone::isStrict(Known)};
    Destination Reaching = {R.Where, &Q, Clock, Past ? Known : Known - 1};
    if (I == 0 && (IsSup || !Past))
      Shown = Reaching;
    if (!Past)
      continue;
    Exact = false;
    if (IsSup &&
        provesUnbounded(Reaching, testsFor(Found), Current->Zones, ForRuns)) {
      G.Unbounded = true;
      A.Values[I] = {Extreme::Unbounded};
    } else if (G.Horizon >= limits::TimeConstant ||
               (IsSup && ++P.Searches >= PatientSearches &&
                Current->Search->progress().Expanded > PatientStates)) {
      Hopeless = true;
      A.Reason = "a clock passes " + std::to_string(G.Horizon) +
                 ", and no bound was found";
    } else {
      G.Horizon = std::min(4 * int64_t(G.Horizon) + 16, limits::TimeConstant);
    }
  }
  Exact |= all_of(P.Gauges, [](Gauge G) { return G.Unbounded; });
  if (Shown && V.Goals[P.Index].WantTrace)
    A.Run = Current->runTo(*Shown, ForRuns);
  if (Exact)
    A.Result = Verdict::Satisfied;
  return Exact || Hopeless;
}

Ending SafetySolver::search() {
  if (!Current) {
    Current.emplace(V, precision());
    for (const Pending &P : Open)
      Current->Objectives.push_back(objectiveFor(P));
  }
  return Current->run();
}

void SafetySolver::conclude(Verification &Into, Ending End) {
  Budget ForRuns = V.Limits.overtime();
  Into.noteEnd(End, Current->Search->progress());
  Current->conclude(Into, End, ForRuns);
  std::vector<Pending> Asked = Open, Left;
  for (auto [P, Found] : zip(Asked, Current->Objectives)) {
    Symmetric |= Found.NeedsSymmetry && End != Ending::OutOfWork;
    if (Found.Failure)
      Into.noteQueryFault(P.Index, *Found.Failure,
                          Current->runTo({Found.FailedAt}, ForRuns));
    else if (P.Gauges.empty()
                 ? !answerReachability(Into, P, Found, End, ForRuns)
                 : !answerBounds(Into.Result.Answers[P.Index], P, Found, End,
                                 ForRuns))
      Left.push_back(std::move(P));
  }
  if (End == Ending::OutOfWork)
    return;
  Open = std::move(Left);
  Current.reset();
}

std::unique_ptr<Solver> engine::solveSafety(const Verification &V,
                                            ArrayRef<unsigned> Goals) {
  return std::make_unique<SafetySolver>(V, Goals);
}
