// Audsley's method gives the first candidate. A run that misses then rules out
// every ranking that would make the same choices in it, until a candidate is
// schedulable or none is left.

#include "Advice.h"
#include "Core/Load.h"
#include "Ranking.h"
#include "Trial.h"

#include <numeric>
#include <set>

using namespace creol;
using namespace creol::analysis;

/// How many trials may end open.
constexpr unsigned Patience = 8;

namespace {

class Ranker {
public:
  Ranker(Case &C, ast::Program &Ranked);
  Priorities run();

private:
  /// One annotation. Classes that inherit a method share it.
  struct Place {
    std::vector<ast::Method *> Methods;
    int64_t Deadline = INT64_MAX;
  };

  void apply(const Ranking &R);
  Ranking byDeadline() const;
  std::optional<bool> isBoundedInTime(unsigned At);
  Ranking audsley();
  Conflict choicesIn(const Trial &Failed, const Ranking &R) const;
  Priorities success(Priorities::Outcome Is, const Ranking &R) const;

  Case &C;
  ast::Program &Ranked;
  ast::Declarations Index;
  std::vector<Place> Places;
  /// For the methods of the objects that use `fps`.
  std::map<MethodRef, unsigned> PlaceOf;
};

} // namespace

/// Where the annotation stands that gives a method its priority. A base's
/// `init` that has a deadline is still a part of the construction.
static std::pair<unsigned, unsigned>
placeOf(const ast::Program &P, const ast::Class &Owner, const ast::Method &M) {
  const ast::Method *Init = ast::findNamed(Owner.Methods, "init");
  bool Constructs = Init && llvm::any_of(Init->Body, [&](ast::StmtId Id) {
                      return P[Id].Implicit && P[Id].Callee.Method == M.Name;
                    });
  SourceLoc Loc = (Constructs ? *Init : M).Loc;
  return {Loc.Line, Loc.Column};
}

Ranker::Ranker(Case &C, ast::Program &Ranked)
    : C(C), Ranked(Ranked), Index(Ranked) {
  std::map<std::pair<unsigned, unsigned>, unsigned> ByPosition;
  for (ObjectId Id : C.Objects.ids()) {
    const core::Class &Code = *C.Sys[Id].Code;
    for (core::RoutineId Each : Code.Routines.ids())
      if (const ast::Method &M = *Code.Routines[Each].Source;
          C.Sys[Id].Ranks == core::Policy::Fps && !M.Implicit)
        PlaceOf[{Id, Each}] =
            ByPosition
                .try_emplace(placeOf(C.Sys.P, *Code.Source, M),
                             ByPosition.size())
                .first->second;
  }
  Places.resize(ByPosition.size());
  for (ast::Class &Each : Ranked.Classes)
    for (ast::Method &M : Each.Methods)
      if (auto At = ByPosition.find(placeOf(Ranked, Each, M));
          At != ByPosition.end() && !M.Implicit)
        Places[At->second].Methods.push_back(&M);
  C.forEach<core::figure::WorstResponse>([&](auto Q, QuestionId) {
    if (auto At = PlaceOf.find(Q.Of); Q.Deadline && At != PlaceOf.end())
      Places[At->second].Deadline =
          std::min(Places[At->second].Deadline, *Q.Deadline);
  });
}

void Ranker::apply(const Ranking &R) {
  for (auto [Each, Level] : llvm::zip(Places, R))
    for (ast::Method *M : Each.Methods)
      M->Priority = Level;
}

/// The shorter the deadline, the higher; then in the order of the source.
Ranking Ranker::byDeadline() const {
  std::vector<unsigned> Order(Places.size());
  std::iota(Order.begin(), Order.end(), 0);
  llvm::stable_sort(Order, [&](unsigned X, unsigned Y) {
    return Places[X].Deadline < Places[Y].Deadline;
  });
  Ranking R(Places.size());
  int64_t Level = Places.size();
  for (unsigned At : Order)
    R[At] = Level--;
  return R;
}

/// Under the priorities that Ranked has now. Nothing unless it is one class
/// that has bounds. That is only advice, so the checker is not asked.
std::optional<bool> Ranker::isBoundedInTime(unsigned At) {
  if (C.Sys.IsTogether)
    return std::nullopt;
  auto Sys = core::System::build(Ranked, Index,
                                 lower::selectionOf(C.Asked.Lower), C.Diags);
  prover::TaskSet Set(core::Part(*Sys, {0}));
  if (Set.obstacle())
    return std::nullopt;
  prover::Guarantee Kept =
      prover::Guarantee::of(Set, responsesOf(findResponses(Set).Claims));
  return llvm::all_of(Kept.Ends.ids(), [&](core::CallId Made) {
    return !Kept.Ends[Made] ||
           !llvm::is_contained(Places[At].Methods,
                               Set.Of.routine(Made).Source) ||
           Sys->meets(Set.Of[Made].Deadline, Kept.Ends[Made]->High);
  });
}

/// From the lowest level up, gives each to a method whose bound is in time
/// below all that are left. Where none is, those stay in the order of their
/// deadlines.
Ranking Ranker::audsley() {
  Ranking R = byDeadline();
  int64_t Levels = R.size();
  for (int64_t Level = 1, Candidate = 1; Candidate <= Levels && !mustStop(C);) {
    unsigned At = llvm::find(R, Candidate) - R.begin();
    Ranking Lowered = R;
    for (int64_t &Other : Lowered)
      Other += Other >= Level && Other < Candidate;
    Lowered[At] = Level;
    apply(Lowered);
    std::optional<bool> IsInTime;
    Budget(C.Limits).attempt([&] { IsInTime = isBoundedInTime(At); });
    if (!IsInTime)
      break;
    if (*IsInTime) {
      R = std::move(Lowered);
      Candidate = ++Level;
    } else {
      ++Candidate;
    }
  }
  return R;
}

/// Precedences under which each start in the run is again the scheduler's
/// choice. One that was passed over although it is higher was not enabled, or
/// the start was forced, so it needs none.
Conflict Ranker::choicesIn(const Trial &Failed, const Ranking &R) const {
  const Run &Miss = Failed.Miss;
  std::vector<Lifespan> Lives = lifespansOf(C.Sys, Miss);
  auto PlaceFor = [&](unsigned Who) { return PlaceOf.find(Lives[Who].Runs); };
  // In the order of arrival. One that has started may have lost its place.
  std::vector<unsigned> Alive;
  std::set<unsigned> Started;
  std::map<std::pair<unsigned, unsigned>, bool> Needed;
  for (const Event &E : Miss.Events) {
    const Activation &A = Miss.Activations[E.Who];
    if (PlaceFor(E.Who) == PlaceOf.end())
      continue;
    if (E.Is == (A.Delayed ? Event::Kind::Arrive : Event::Kind::Call))
      Alive.push_back(E.Who);
    if (E.Is == Event::Kind::End)
      Alive.erase(llvm::find(Alive, E.Who));
    if (E.Is != Event::Kind::Start)
      continue;
    bool IsFresh = Started.insert(E.Who).second, WinsTies = false;
    unsigned Chosen = PlaceFor(E.Who)->second;
    for (unsigned Who : Alive) {
      unsigned Other = PlaceFor(Who)->second;
      WinsTies |= IsFresh && Who == E.Who;
      if (Miss.Activations[Who].Object == A.Object && Other != Chosen &&
          R[Chosen] >= R[Other])
        Needed[{Chosen, Other}] |= R[Chosen] > R[Other] && !WinsTies;
    }
  }

  Conflict Choices;
  for (auto [Pair, Strictly] : Needed)
    Choices.push_back({Pair.first, Pair.second, Strictly});
  // First let the late method pass the lowest of those that went before it.
  auto Late = PlaceFor(Failed.Late);
  auto Promise = [&](const Precedence &P) {
    return std::pair(Late == PlaceOf.end() || P.Low != Late->second, R[P.High]);
  };
  llvm::stable_sort(Choices, [&](const Precedence &X, const Precedence &Y) {
    return Promise(X) < Promise(Y);
  });
  return Choices;
}

/// Precedences that only this order meets.
static Conflict exactly(const Ranking &R) {
  Conflict All;
  for (unsigned High = 0; High != R.size(); ++High)
    for (unsigned Low = 0; Low != R.size(); ++Low)
      if (High != Low && (R[High] == R[Low] || R[High] == R[Low] + 1))
        All.push_back({High, Low, R[High] != R[Low]});
  return All;
}

Priorities Ranker::success(Priorities::Outcome Is, const Ranking &R) const {
  Priorities Out = {Is, {}};
  for (ObjectId Id : C.Objects.ids()) {
    const core::Class &Code = *C.Sys[Id].Code;
    if (llvm::any_of(Out.Values, [&](const Priorities::Value &V) {
          return V.Class == Code.Source->Name;
        }))
      continue;
    for (core::RoutineId Each : Code.Routines.ids())
      if (auto At = PlaceOf.find({Id, Each}); At != PlaceOf.end()) {
        const ast::Method &M = *Code.Routines[Each].Source;
        Out.Values.push_back({Code.Source->Name, M.Name,
                              placeOf(C.Sys.P, *Code.Source, M).first,
                              R[At->second]});
      }
  }
  return Out;
}

Priorities Ranker::run() {
  using Outcome = Priorities::Outcome;
  const Effort Tries = C.Asked.Effort;
  const uint64_t Work =
      Tries == Effort::Exact ? 10 * WorkPerSecond : WorkPerSecond;
  const unsigned MostTrials = Tries == Effort::Quick      ? 100
                              : Tries == Effort::Moderate ? 300
                                                          : 1000;
  Ranking Next;
  for (const Place &Each : Places)
    Next.push_back(Each.Methods[0]->Priority);
  Ranking Preferred;
  std::vector<Conflict> Conflicts;
  unsigned Open = 0;
  for (unsigned Trials = 0; Trials != MostTrials && Open != Patience;
       ++Trials) {
    apply(Next);
    // The written priorities need no long search: the check itself does that.
    Trial Done = tryProgram(C, Ranked, Trials ? Work : WorkPerSecond,
                            "priorities, trial " + llvm::Twine(Trials + 1));
    if (Done.Says == Verdict::Schedulable)
      return success(Trials ? Outcome::Found : Outcome::AsWritten, Next);
    bool Misses = Done.Says == Verdict::Unschedulable;
    if (!Trials && Misses)
      C.answer(C.Objects[{Done.Miss.Activations[Done.Late].Object}].Deadlines)
          .refute({Done.Miss});
    if (!Trials && llvm::any_of(C.Loads, core::isOverload))
      return {Outcome::NoneExist, {}};
    Open += !Misses;
    Conflicts.push_back(Misses ? choicesIn(Done, Next)
                               : exactly(renumber(Next)));
    if (!Trials)
      Preferred = audsley();
    if (mustStop(C))
      break;
    Repair Way = avoidConflicts(Preferred, Conflicts);
    // A drawn scheduler may read priorities too, in ways that runs do not show.
    bool AllBuiltIn = llvm::all_of(
        C.Sys.Objects, [](const core::Object &O) { return O.Ranks; });
    if (!Way.Found && !Way.GaveUp && !Open && AllBuiltIn)
      return {Outcome::NoneExist, {}};
    if (!Way.Found)
      break;
    Next = std::move(*Way.Found);
  }
  return {Outcome::NoneFound, {}};
}

Priorities analysis::findPriorities(Case &C, ast::Program &Ranked) {
  return Ranker(C, Ranked).run();
}
