// What the parts of a lowered model stand for in the Creol source.

#ifndef CREOL_LOWER_LEGEND_H
#define CREOL_LOWER_LEGEND_H

#include "creol/AST/AST.h"

namespace creol::lower {

/// What a query asks. Each kind that can depend on abstracted data has a twin
/// query, marked Doubtful, which also counts the runs that do.
struct Question {
  enum class Kind {
    Deadlines,  ///< No activation of Object misses its deadline.
    Room,       ///< Object's queue is never too short.
    Range,      ///< No integer leaves its range.
    Division,   ///< Nothing is divided by zero.
    Label,      ///< No label is read before it is sent.
    Tickets,    ///< The tickets never run out.
    Laps,       ///< No loop stops time.
    Stall,      ///< No drawn automaton stops time.
    Gap,        ///< Fails at once: the model lacks what Text says.
    Peak,       ///< The most activations of Object.
    Response,   ///< The worst response of method Text, for one Deadline.
    Assertion,  ///< The `assert` at Loc holds.
    Invariant,  ///< The invariant Text holds.
    Reach,      ///< Some run reaches the line of Loc.
    Deadlock,   ///< Every activation may continue.
    Suspends,   ///< Some run waits at Loc.
    Resumes,    ///< Some run goes on from Loc; follows Suspends.
    Cycle,      ///< No objects block each other.
    Compatible, ///< No contract is broken.
  };
  Kind Asks = Kind::Deadlines;
  bool Doubtful = false;
  /// Past the last object for an invariant that names several.
  unsigned Object = 0;
  std::string Text;
  SourceLoc Loc;
  /// None where a drawn interface computes it.
  std::optional<int64_t> Deadline;
  /// Of an assertion or an invariant.
  ast::ExprId Condition;
};

/// What a value of `q` stands for.
struct Task {
  std::string Method;
  /// The `await`, `release` or `t?` that it continues after, if any.
  ast::StmtId After;
};

struct Object {
  std::string Name;
  const ast::Class *Class = nullptr;
  std::string Scheduler;
  /// The paper's bound on the queue; none if a method can take no time.
  std::optional<int64_t> QueueBound;
};

struct Process {
  enum class Kind {
    Other,
    Method,
    Scheduler,
    Policy,
    Interface, ///< Makes calls, or takes them and replies.
    Contract,  ///< Only watches.
  };
  Kind Is = Kind::Other;
  unsigned Object = 0;
  /// The method, or the operation that a contract watches, if it is just one.
  std::string Method;
  /// The interface or policy that it comes from.
  std::string Source;
  SourceLoc Loc;
  /// For a method: the statement of each location and edge, where it has one.
  std::vector<ast::StmtId> AtLocation, AtEdge;
  /// For a method: the inputs that it reads, which are its first locals.
  std::vector<unsigned> InputsRead;
};

struct Legend {
  /// In the order of `self`.
  std::vector<Object> Objects;
  std::vector<Task> Tasks;
  /// In the order of the system line.
  std::vector<Process> Processes;
  /// In the order of the queries.
  std::vector<Question> Questions;
  std::vector<ast::Assumption> Assumptions;
  /// Why checking the objects one at a time says nothing about the system.
  std::vector<ast::Assumption> NotCompositional;
  /// Whether an automaton both makes calls and is a contract, so that after a
  /// breach some calls may be missing.
  bool BreachCutsRuns = false;
  /// Whether any number of calls may come from outside at one instant.
  bool CallsWithoutGap = false;
  /// Groups of methods of which each stands for the others too.
  std::vector<std::vector<std::string>> Twins;
  unsigned Queue = 0;
};

/// The values of Origin::Role that a reader of traces needs.
namespace role {
constexpr llvm::StringLiteral Arrive = "arrive", Miss = "miss",
                              TakeReply = "take-reply",
                              LateReply = "late-reply", Start = "start",
                              Resume = "resume", Suspend = "suspend",
                              Block = "block", Finish = "finish",
                              Fault = "fault", Lap = "lap",
                              Regardless = "regardless", Sending = "sending",
                              Announce = "announce";
} // namespace role

} // namespace creol::lower

#endif // CREOL_LOWER_LEGEND_H
