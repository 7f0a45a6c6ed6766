// Follows a trace of the automata, and tells it as a run of the Creol source.

#ifndef CREOL_LIB_ANALYSIS_REPLAY_H
#define CREOL_LIB_ANALYSIS_REPLAY_H

#include "creol/AST/Walk.h"
#include "creol/Analysis/Run.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Lower.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"

#include <map>

namespace creol::analysis {

/// One search of one model: all that is needed to read its traces.
struct Search {
  const ast::Program &P;
  const Diagnostics &Files;
  Lowered Net;
  engine::Outcome Found;

  /// The text of a statement, or of its test, without annotations.
  std::string excerpt(SourceLoc Loc) const;
  const cta::Template &automaton(unsigned Process) const {
    return Net.Model.Templates[Found.Names.Processes[Process].Template];
  }
};

/// The abstracted data that some expressions read.
std::vector<const ast::Expr *> unknownsIn(const ast::Program &P,
                                          llvm::ArrayRef<ast::ExprId> Roots);

class Replay {
public:
  Replay(const Search &In, const engine::Trace &Trace);

  /// A variable of the model at the end, such as `run` or `q` with its indices.
  int32_t value(llvm::StringRef Array, llvm::ArrayRef<unsigned> At = {}) const;
  /// The activation in a slot, if there is one that the source knows.
  std::optional<unsigned> occupant(unsigned Object, unsigned Slot) const;
  std::optional<unsigned> running(unsigned Object) const {
    return occupant(Object, value("run", Object));
  }
  /// The statement that an activation runs or waits in; none before its start.
  const ast::Stmt *whereIs(unsigned Object, unsigned Slot) const;
  /// The statement that a move belongs to, if any.
  const ast::Stmt *statement(const engine::Move &M) const;

  const Search &In;
  Run Story;
  /// Where each process is at the end.
  std::vector<unsigned> Locations;

  /// The statement at which the run first depends on abstracted data.
  const ast::Stmt *Guess = nullptr;
  /// The statement at which it was given up.
  const ast::Stmt *Failed = nullptr;
  /// The last lap's process and line, and whether an earlier lap at the same
  /// instant had the very same state, so that the loop can go on for ever.
  unsigned LapProcess = 0, LapLine = 0;
  bool Repeats = false;
  /// The step that broke a contract, and the last call or reply announced.
  const engine::Step *BreachStep = nullptr, *Announcement = nullptr;
  /// The activation that was called, or that replied, in that announcement.
  std::optional<unsigned> Announced;

private:
  void apply(const engine::Step &S);
  void noteLap(const engine::Move &M);
  void noteGuess(const engine::Step &S);
  void methodMoves(const engine::Move &M, llvm::StringRef Role);
  void schedulerMoves(const engine::Step &S, const engine::Move &M,
                      llvm::StringRef Role);
  void arrive(const engine::Step &S, unsigned Object);
  void takeReply(const engine::Step &S, unsigned Object);
  void readArguments(unsigned Object, unsigned Slot);
  const lower::Process &meaning(const engine::Move &M) const {
    return In.Net.Legend.Processes[M.Process];
  }
  Event *tell(Event::Kind Is, std::optional<unsigned> Who, const ast::Stmt *At);
  unsigned cell(llvm::StringRef Array, llvm::ArrayRef<unsigned> At) const;

  /// What is remembered of the activation in a slot.
  struct Seat {
    unsigned Who = 0;
    const lower::Process *Method = nullptr;
    const ast::Method *Source = nullptr;
    /// The release point that it is leaving by.
    const ast::Stmt *Leaving = nullptr;
    /// The last call on each label.
    std::map<unsigned, const ast::Stmt *> Awaited;
  };

  llvm::StringMap<unsigned> Cells;
  std::vector<int32_t> Values;
  std::map<std::pair<unsigned, unsigned>, Seat> Seats;
  /// For each object, the slot that had the processor before this step.
  std::vector<unsigned> WasRunning;
  std::map<std::pair<unsigned, std::string>, unsigned> Calls;
  Ticks Now = 0;
  /// A hash of Values and Locations, without the count of laps.
  uint64_t State = 0;
  unsigned LapsCell = 0;
  llvm::DenseSet<std::pair<Ticks, uint64_t>> LapStates;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_REPLAY_H
