// What happens after a guess whatever the abstracted data is.
//
// A miss is certain only on a run with no guess. Yet a guess often makes no
// difference: every branch keeps the processor for a while, or all take the
// same time and do nothing else. Next to the guess goes a path for just that,
// which is no guess.

#include "Methods/MethodAutomaton.h"

#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::lower;

/// Whether a statement writes a field that is read while its object is busy. A
/// path that left the write out would show a state that no run has.
bool MethodAutomaton::isWatched(Point At) const {
  return llvm::any_of(Code[At].Assignments, [&](const core::Assignment &Each) {
    return Each.Target->Is == core::Expr::Kind::Field &&
           (Whole.DrawnPolicy || !B.Sys.P.SystemInvariants.empty());
  });
}

/// Whether a statement can neither fail nor be noticed while it has the
/// processor.
bool MethodAutomaton::isQuiet(Point At) const {
  return ruleFor(Code[At]).Has != Effect::Visible && !isWatched(At) &&
         Code[At].LabelsRead.empty() && Data[At].Faults.empty();
}

/// How long every path after a point can last before anything can be noticed.
int64_t MethodAutomaton::quietTimeAfter(Point At) {
  auto After = [&](Point From) {
    int64_t Least = limits::TimeConstant;
    for (auto [Guard, When, Next] : Code[From].Exits)
      Least = std::min(Least, Next > From ? QuietTimes[Next] : 0);
    return Least;
  };
  if (QuietTimes.empty()) {
    QuietTimes.resize(Code.end() + 1);
    for (Point From = Code.end(); From--;)
      QuietTimes[From] =
          Code[From].Time.High + (isQuiet(From) ? After(From) : 0);
  }
  return After(At);
}

/// For an `if` whose branches only take time: the times that all can take.
std::optional<Range> MethodAutomaton::commonTime(Point At) const {
  Point Limit = Code[At].Limit;
  std::vector<Range> Rest(Limit - At);
  for (Point From = Limit; From-- != At;) {
    const Statement &S = Code[From];
    if (ruleFor(S).Has != Effect::None || (From != At && !isQuiet(From)))
      return std::nullopt;
    Range All = {0, limits::TimeConstant};
    for (auto [Guard, When, Next] : Code[From].Exits) {
      Range Path = Next > From && Next < Limit ? Rest[Next - At] : Range();
      All = {std::max(All.Low, Path.Low), std::min(All.High, Path.High)};
    }
    Range Own = From == At ? Range() : S.Time;
    Rest[From - At] = {All.Low + Own.Low, All.High + Own.High};
    // Times that an inner `if` has in common must exist, not only their sum.
    if (All.Low > All.High)
      return std::nullopt;
  }
  return Rest[0];
}

void MethodAutomaton::addGuessFreePath(Point At, Term Unsure) {
  if (Unsure.isFalse() || isWatched(At))
    return;
  int64_t Quiet = quietTimeAfter(At);
  std::optional<Range> Common = commonTime(At);
  if (!Quiet && !Common)
    return;
  unsigned Either = detour("regardless", cta::Urgency::Normal,
                           originOf(EdgeKind::Rejoin, placeOf(At)));
  Automaton.T.Locations[Either].Invariant = (Clock <= Quiet).id();
  leave(At, EdgeKind::AvoidGuess, Either, Unsure && !B("guessed"))
      .update(spend(Code[At].Time))
      .update(Clock.becomes(0));
  if (!Common)
    return;
  // The last statement of an `if` leads to what follows the `if`.
  Point Join = Code[Code[At].Limit - 1].Exits.back().Next;
  edge(EdgeKind::Rejoin, placeOf(At), Either, locationOf(At, Join),
       Clock >= Common->Low && Clock <= Common->High)
      .update(spend(*Common))
      .update(goOn(At, Join));
}
