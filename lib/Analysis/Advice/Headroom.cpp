// A longer worst time only adds runs, so a miss stays a miss at every larger
// percentage. That ends where a best time is capped: below it, each percentage
// is a program of its own, and says nothing about any other.

#include "Advice.h"
#include "Trial.h"

#include "creol/Support/Limits.h"

#include "llvm/Support/MathExtras.h"

#include <set>

using namespace creol;
using namespace creol::analysis;

constexpr int64_t AsWritten = 100, MostPercent = 1'000'000;

static int64_t scale(int64_t Time, int64_t Percent) {
  return llvm::divideCeil(Time * Percent, AsWritten);
}

static ast::Program scale(ast::Program P, int64_t Percent) {
  for (unsigned Id = 0; Id != P.Stmts.size(); ++Id) {
    ast::Stmt &S = P.Stmts[ast::StmtId{Id}];
    if (!S.Time)
      continue;
    int64_t Worst = scale(S.Time->High, Percent);
    S.Time->Low = std::min(S.Time->Low, Worst);
    // A blocking wait takes exactly its best time.
    S.Time->High = S.Kind == ast::StmtKind::Get ? S.Time->Low : Worst;
  }
  return P;
}

namespace {

/// One attempt to narrow the range.
struct Round {
  /// For each search of a trial.
  uint64_t Work;
  /// How many trials may end open.
  unsigned Patience;
};

class Scaler {
public:
  explicit Scaler(Case &C);
  void narrow(Round Next);
  Headroom result();

private:
  /// Percentages that round to the same times share one.
  struct Point {
    Trial Found;
    /// The last round that tried it.
    unsigned Tried = 0;
  };
  Point &point(int64_t Percent);
  Verdict at(int64_t Percent);
  void findLast(int64_t Low, llvm::function_ref<bool(Verdict)> Holds);

  Case &C;
  std::set<int64_t> WorstTimes;
  std::map<std::vector<int64_t>, Point> Points;
  /// The least percentage that caps no best time, and the largest to try.
  int64_t Uncapped = 0, Most = MostPercent;
  /// The largest that is schedulable, and the least uncapped one that is not.
  int64_t Proved = -1, Refuted = INT64_MAX;
  Round Current = {};
  unsigned Rounds = 0;
};

} // namespace

Scaler::Scaler(Case &C) : C(C) {
  for (const core::Object &O : C.Sys.Objects)
    for (const core::Routine &R : O.Code->Routines)
      for (const core::Statement &S : R.Statements) {
        if (!S.Time.High)
          continue;
        WorstTimes.insert(S.Time.High);
        Most = std::min(Most, AsWritten * limits::TimeConstant / S.Time.High);
        while (scale(S.Time.High, Uncapped) < S.Time.Low)
          ++Uncapped;
      }
  point(AsWritten) = {verdictOf(C), UINT_MAX};
  at(AsWritten);
}

Scaler::Point &Scaler::point(int64_t Percent) {
  std::vector<int64_t> Times;
  for (int64_t Time : WorstTimes)
    Times.push_back(scale(Time, Percent));
  return Points[Times];
}

Verdict Scaler::at(int64_t Percent) {
  auto &[Found, Tried] = point(Percent);
  if (Found.Says == Verdict::Inconclusive && Tried < Rounds &&
      Current.Patience) {
    Found = tryProgram(C, scale(C.Sys.P, Percent), Current.Work,
                       "worst times at " + llvm::Twine(Percent) + "%");
    Tried = Rounds;
    Current.Patience -= Found.Says == Verdict::Inconclusive;
  }
  if (Found.Says == Verdict::Schedulable)
    Proved = std::max(Proved, Percent);
  if (Found.Says == Verdict::Unschedulable && Percent >= Uncapped)
    Refuted = std::min(Refuted, Percent);
  return Found.Says;
}

/// Tries percentages above Low, by doubling and then halving, to find one whose
/// verdict Holds while the next one's does not.
void Scaler::findLast(int64_t Low, llvm::function_ref<bool(Verdict)> Holds) {
  for (int64_t High = std::min(Refuted, Most + 1); Low + 1 < High;) {
    int64_t Next = High > Most ? std::clamp(2 * Low, AsWritten, Most)
                               : Low + (High - Low) / 2;
    (Holds(at(Next)) ? Low : High) = Next;
  }
}

void Scaler::narrow(Round Next) {
  ++Rounds;
  Current = Next;
  findLast(Proved, [](Verdict V) { return V == Verdict::Schedulable; });
  Current = Next;
  findLast(std::max(Proved, Uncapped - 1),
           [](Verdict V) { return V != Verdict::Unschedulable; });
  for (int64_t Percent = Uncapped - 1; Percent > Proved; --Percent)
    at(Percent);
}

Headroom Scaler::result() {
  Headroom Out;
  if (Proved >= 0)
    Out.Proved = Proved;
  if (Refuted > Most)
    return Out;
  int64_t First = Refuted;
  while (First && point(First - 1).Found.Says == Verdict::Unschedulable)
    --First;
  const Trial &Found = point(First).Found;
  const Activation &Late = Found.Miss.Activations[Found.Late];
  Out.MissesFrom = First;
  Out.FirstMiss =
      (C.Asked.Lower.System ? Found.Miss.Objects[Late.Object] + "." : "") +
      Late.Method;
  return Out;
}

Headroom analysis::findHeadroom(Case &C) {
  Scaler Search(C);
  // Cheap rounds come first, so that a limit leaves a useful range.
  Search.narrow({WorkPerSecond / 10, 8});
  Search.narrow({WorkPerSecond, C.Asked.Effort == Effort::Quick ? 1u : 3u});
  if (C.Asked.Effort == Effort::Exact)
    Search.narrow({AnyWork, 16});
  return Search.result();
}
