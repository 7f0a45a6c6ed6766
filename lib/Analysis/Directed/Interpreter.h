// Runs a core class through a scenario. A step costs the logarithm of the
// queue's length, where one of the network costs the number of its processes.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_INTERPRETER_H
#define CREOL_LIB_ANALYSIS_DIRECTED_INTERPRETER_H

#include "Scenario.h"
#include "Store.h"

#include "creol/Bounds/Bounds.h"

#include "llvm/ADT/BitVector.h"

namespace creol::analysis {

/// What a run has shown. It ends with its target, at a miss, at a fault, or
/// after too many steps.
struct Observation {
  struct Response {
    bounds::Callee Of;
    Ticks Took = 0;
    /// The number of the activation.
    unsigned Who = 0;
  };
  std::vector<Response> Responses;
  /// Each activation, by its number.
  struct Call {
    bounds::Callee Of;
    Ticks Called = 0;
    std::optional<unsigned> Caller = {};
    std::optional<Ticks> Ended = {};
  };
  std::vector<Call> Calls;
  /// The most activations alive at once, an implicit `init` aside.
  unsigned Peak = 0;
  /// Whether it made a choice on abstracted data.
  bool Guessed = false;
  uint64_t Steps = 0;
  /// The statements that it has begun, by StmtId.
  llvm::BitVector Begun;
  /// Whether its target has ended, and the time of its last event.
  bool Ended = false;
  Ticks End = 0;
  /// Of the target's chain: when its longest piece began, after the chain's
  /// call, and how many pieces had then begun.
  Ticks LongestPieceAt = 0;
  unsigned LongestPiece = 0;
  /// Its cues are kept only on request.
  Script Made;
};

class Interpreter {
public:
  /// Model has independent sources.
  Interpreter(const bounds::TaskModel &Model, bounds::Policy Scheduler,
              bool InclusiveDeadlines);

  Observation run(const Scenario &Plan, uint64_t MostSteps) const;
  /// The same run with its cues, up to the end of one activation if one is
  /// named.
  Observation record(const Scenario &Plan, uint64_t MostSteps,
                     std::optional<unsigned> Until = std::nullopt) const;

private:
  friend class Execution;

  const bounds::TaskModel &Model;
  bounds::Policy Scheduler;
  bool InclusiveDeadlines;
  Code Methods;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_INTERPRETER_H
