// One call of `verify`: what its searches share, and the two kinds of them.

#ifndef CREOL_LIB_ENGINE_QUERIES_VERIFICATION_H
#define CREOL_LIB_ENGINE_QUERIES_VERIFICATION_H

#include "Search/Reachability.h"
#include "Trace/Replay.h"
#include "creol/Engine/Compile.h"

namespace creol::engine {

struct Verification {
  Verification(const CompiledModel &Model, const Options &Opts, Budget &Limits,
               ProgressMeter &Meter, Outcome Unanswered);

  /// Whether another search may start.
  bool mayGoOn() const {
    return !DecisiveFound &&
           (Result.End == Ending::Exhausted || Result.End == Ending::Decided);
  }
  /// What every search needs, whatever its goals.
  Precision leastPrecision() const { return Precision(Net, Cuts); }

  /// Records how a search has ended, and how far it got.
  void noteEnd(Ending End, const Progress &Covered);
  void noteFault(const Fault &F, std::optional<Trace> Run);
  void noteQueryFault(unsigned Goal, const Fault &F, std::optional<Trace> Run);
  /// Gives the verdict of a goal, by whether the run that it looks for exists.
  void decide(unsigned Goal, bool Exists);

  const cta::Model &M;
  const Network &Net;
  const std::vector<Goal> &Goals;
  const Options &Opts;
  zone::Target Target;
  Budget &Limits;
  ProgressMeter &Meter;
  Outcome Result;
  /// Those that searches have found missing.
  std::vector<zone::Constraint> Cuts;
  /// Whether any search has covered every state.
  bool Exhausted = false;
  bool DecisiveFound = false;
};

/// A search of all states, with what it refers to and the runs that it gives.
class Exploration {
public:
  Exploration(const Verification &V, const Precision &Needed)
      : Zones(V.Net, Needed, V.Target), V(V) {}

  /// Starts to look for the objectives, or goes on.
  Ending run();
  /// Records the locations and cuts that it met, and a fault of the network.
  void conclude(Verification &Into, Ending End, Budget &ForRuns);
  /// While the search may go on, it keeps the runs that it has built.
  std::optional<Trace> runTo(const Destination &End, Budget &ForRuns);

  const ZoneModel Zones;
  std::vector<Objective> Objectives;
  std::optional<Reachability> Search;

private:
  const Verification &V;
  std::vector<std::pair<Destination, Trace>> Built;
};

/// Deals with some goals, by one search after another.
class Solver {
public:
  virtual ~Solver() = default;
  virtual bool isDone() const = 0;
  /// Starts the next search, or goes on with one that was out of work.
  virtual Ending search() = 0;
  /// Records what that has found. After OutOfWork, Into is a copy of the
  /// verification, and the solver stays as it is.
  virtual void conclude(Verification &Into, Ending End) = 0;
};

// Goals are positions in Verification::Goals.

/// For `A[]`, `E<>`, `sup` and `inf`. With no goals, it explores all states.
std::unique_ptr<Solver> solveSafety(const Verification &V,
                                    llvm::ArrayRef<unsigned> Goals);
/// For `A<>`, `E[]` and `-->`. The goals agree on Goal::TimeDivergent.
std::unique_ptr<Solver> solveLiveness(const Verification &V,
                                      llvm::ArrayRef<unsigned> Goals);

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_QUERIES_VERIFICATION_H
