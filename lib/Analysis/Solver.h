// A solver carries out one strategy. It says what it could do for the open
// questions, and does some of that at each turn. The loop that gives out the
// turns knows no strategy.

#ifndef CREOL_LIB_ANALYSIS_SOLVER_H
#define CREOL_LIB_ANALYSIS_SOLVER_H

#include "Needs.h"

#include <deque>

namespace creol::analysis {

/// The work of a first turn. A small model needs no more.
constexpr uint64_t FirstTurn = WorkPerSecond / 10;

struct Offer {
  /// For `--skip` and the log; one of stageNames.
  llvm::StringRef Name;
  Strategy Uses;
  /// The most work that it should do in all its turns.
  uint64_t MostWork = AnyWork;
  /// The work that it takes before it can show anything.
  uint64_t LeastWork = 0;
  /// For a search of all runs, a rough binary logarithm of its states. The one
  /// with the fewest gets most of the work.
  std::optional<double> States = {};
  /// It costs little more than reading the model, and so goes before the rest.
  bool IsCheap = false;
};

class Solver {
public:
  explicit Solver(Case &C) : C(C) {}
  virtual ~Solver() = default;

  /// Nothing if it does not apply, has nothing to give, or has finished.
  virtual std::optional<Offer> offer(const Needs &Open) const = 0;
  /// Goes on where it stopped, and records what it finds. It charges its work
  /// to Share, which is the same at each turn, and soon returns once that has
  /// run out. A limit of the user's may also end it by a checkpoint.
  virtual void run(Budget &Share) = 0;

protected:
  Case &C;
};

/// Gives growing budgets to solvers. Work is counted, not timed, so they take
/// the same turns on every machine.
class Turns {
public:
  /// Of solvers that are equally due, the first goes first. None does more than
  /// MostWork.
  Turns(Case &C, std::vector<std::unique_ptr<Solver>> Solvers,
        uint64_t MostWork = AnyWork);

  /// Gives one turn. Returns false if nobody wants one, or after an error or a
  /// limit.
  bool next();
  void finish() {
    while (next())
      ;
  }

private:
  struct Entrant {
    Entrant(std::unique_ptr<Solver> Does, Budget &Limits)
        : Share(Limits), Does(std::move(Does)) {}
    Budget Share;
    /// Null once it has run out of memory.
    std::unique_ptr<Solver> Does;
  };
  struct Bid;
  std::optional<Bid> choose();
  void log(const Bid &Taken) const;

  Case &C;
  std::deque<Entrant> Entrants;
  uint64_t MostWork;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_SOLVER_H
