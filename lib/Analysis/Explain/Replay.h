// Follows a trace of the automata, and tells it as a run of the Creol source.

#ifndef CREOL_LIB_ANALYSIS_EXPLAIN_REPLAY_H
#define CREOL_LIB_ANALYSIS_EXPLAIN_REPLAY_H

#include "creol/AST/Walk.h"
#include "creol/Analysis/Run.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Lower.h"
#include "creol/Lower/StateView.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <map>

namespace creol::analysis {

/// The text of a statement, or of its test, without annotations.
std::string excerpt(const Diagnostics &Files, SourceLoc Loc);

/// All that is needed to read the traces of one model. It owns none of it.
struct TraceContext {
  const ast::Program &P;
  const Diagnostics &Files;
  const Lowered &Net;
  const engine::Layout &Names;

  std::string excerpt(SourceLoc Loc) const {
    return analysis::excerpt(Files, Loc);
  }
  const cta::Template &automaton(unsigned Process) const {
    return Net.Model.Templates[Names.Processes[Process].Template];
  }
};

/// A run up to the end of one of its activations.
Run upToEndOf(Run Whole, unsigned Who);

/// The abstracted data that some expressions read.
std::vector<const ast::Expr *> unknownsIn(const ast::Program &P,
                                          llvm::ArrayRef<ast::ExprId> Roots);

class Replay {
public:
  /// The trace must outlive this. Its last step may be broken off by a fault.
  Replay(const TraceContext &In, const engine::Trace &Trace);

  /// The state at the end. The network must have been compiled.
  lower::StateView state() const;
  /// The activation in a slot, if there is one that the source knows.
  std::optional<unsigned> occupant(lower::Slot At) const;
  /// The same, or the one whose reply is on its way from there.
  std::optional<unsigned> replier(lower::Slot At) const;
  std::optional<unsigned> running(unsigned Object) const;
  /// The statement that an activation runs or waits in; none before its start.
  const ast::Stmt *whereIs(lower::Slot At) const;
  const lower::EdgeMeaning &edge(const engine::Move &M) const {
    return In.Net.Legend.edge(M.Process, M.Edge);
  }
  /// The statement that a move belongs to, if any.
  const ast::Stmt *statement(const engine::Move &M) const;

  TraceContext In;
  Run Story;
  /// Where each process is at the end.
  std::vector<unsigned> Locations;

  /// The statement at which the run first depends on abstracted data.
  const ast::Stmt *Guess = nullptr;
  /// The one after which it does not say which way it goes, if it ends so.
  const ast::Stmt *Undecided = nullptr;
  /// The statement at which it was given up, and its object.
  const ast::Stmt *Failed = nullptr;
  unsigned FailedIn = 0;
  /// The last lap's process and line, and whether an earlier lap at the same
  /// instant (beside a drawing, in the same unit) had the very same state, so
  /// that the loop can go on for ever.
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
  void methodMoves(const engine::Move &M);
  void schedulerMoves(const engine::Step &S, const engine::Move &M);
  void arrive(const engine::Step &S, unsigned Object);
  void courierMoves(const engine::Step &S, const engine::Move &M,
                    bool WasBroken);
  void takeReply(const engine::Step &S, std::optional<unsigned> From);
  void readArguments(lower::Slot At);
  const lower::Process &meaning(const engine::Move &M) const {
    return In.Net.Legend[lower::ProcessId{M.Process}];
  }
  Event &tell(Event::Kind Is, unsigned Who, const ast::Stmt *At);

  /// What is remembered of the activation in a slot.
  struct Occupant {
    unsigned Who = 0;
    const lower::MethodParts *Method = nullptr;
    /// The release point that it is leaving by.
    const ast::Stmt *Leaving = nullptr;
  };
  /// An object before the current step.
  struct Before {
    std::optional<lower::Slot> Running;
    unsigned QueueLength;
  };

  std::optional<lower::StateLayout> Layout;
  std::vector<int32_t> Values;
  std::map<lower::Slot, Occupant> Occupants;
  /// The last activation that has ended in each slot.
  std::map<lower::Slot, unsigned> Ended;
  std::vector<Before> Was;
  llvm::DenseMap<const lower::MethodParts *, unsigned> Calls;
  /// For the cell of each label: who last sent on it, and where.
  llvm::DenseMap<unsigned, std::pair<unsigned, const ast::Stmt *>> Sends;
  bool HasDrawings = false;
  Ticks Now = 0;
  /// A hash of Values and Locations, without the count of laps.
  uint64_t State = 0;
  llvm::DenseSet<std::pair<Ticks, uint64_t>> LapStates;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_EXPLAIN_REPLAY_H
