// What the parts of a lowered model stand for in the Creol source.

#ifndef CREOL_LOWER_LEGEND_H
#define CREOL_LOWER_LEGEND_H

#include "creol/AST/AST.h"

#include "llvm/ADT/StringMap.h"

namespace creol::core {
struct Question;
} // namespace creol::core

namespace creol::lower {

struct Question;
struct Process;

/// A question has the same ID in every lowering of a program that differs only
/// in Queue, SpareTickets, Laps, ExploreGuesses and Symmetry.
using QuestionId = Index<Question>;
/// Its value is the process's position on the system line.
using ProcessId = Index<Process>;

/// The position of a question's query in cta::Model::Queries.
inline unsigned queryOf(QuestionId Id) { return Id.Value; }

/// What a query asks. Where the answer can depend on abstracted data, a second
/// question, marked Doubtful, also counts the runs that do.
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
    Deadlock,   ///< No activation waits for what can never happen.
    Suspends,   ///< No longer asked; see Resumed.
    Resumes,    ///< Likewise.
    Cycle,      ///< No objects block each other.
    Compatible, ///< No contract is broken.
    /// Each activation that waits is enabled again, in each run on which time
    /// goes on. Ask this and the next with engine::Goal::TimeDivergent.
    Enabled,
    Resumed,      ///< It also gets the processor.
    BestResponse, ///< Of method Text.
    LeastLatency, ///< Object is the one in which it ends.
    GreatestLatency,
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
  QuestionId Id = {};
  /// The Doubtful form of this question, if it has one.
  QuestionId DoubtfulVariant = {};
  /// For a Doubtful question, the one that it is a variant of. For Enabled and
  /// Resumed, the Deadlock question that they complete.
  QuestionId Primary = {};
  /// For a latency, its position in LowerOptions::Latencies.
  unsigned Latency = 0;
  /// The question of the core that it is about; none for a premise.
  Index<core::Question> Serves = {};

  /// Whether the other answers cover every run only if this one holds.
  bool isPremise() const;
};

/// What a value of `q` stands for.
struct Task {
  std::string Method;
  /// The `await`, `release` or `t?` that it continues after, if any.
  ast::StmtId After;
};

/// The parts of the model that serve one method of one object.
struct MethodParts {
  const ast::Method *Source = nullptr;
  /// The position in Legend::Tasks of its start.
  unsigned Task = 0;
  ProcessId Automaton;
  /// The processes that call it from outside: one for each implemented
  /// interface that has a pattern or a drawing for it.
  std::vector<ProcessId> Callers;
};

struct Object {
  std::string Name;
  const ast::Class *Class = nullptr;
  std::string Scheduler;
  /// The paper's bound on the queue; none if a method can take no time.
  std::optional<int64_t> QueueBound;
  ProcessId SchedulerProcess = {}, PolicyProcess = {};
  /// In the order of Class->Methods.
  std::vector<MethodParts> Methods = {};
  llvm::StringMap<unsigned> MethodsByName = {};
  /// The process that answers for each ticket, from ticket 1 on. Empty if no
  /// call of the object is answered by its `@reply`.
  std::vector<ProcessId> Repliers = {};
  /// The one that brings its calls with a `@delay`, and takes its replies
  /// `@back`.
  ProcessId Courier = {};

  /// The class must have this method.
  const MethodParts &method(llvm::StringRef Method) const;
};

/// What an edge does. Both ends of a synchronisation have the same kind, unless
/// the receiver's is named below.
enum class EdgeKind : uint8_t {
  /// A step of a drawing, or bookkeeping that chooses nothing in the source.
  Internal,
  Boot, ///< The run begins. The sender selects the free class parameters.

  // Of methods.
  /// The method begins, and selects what an outside caller passed. The
  /// scheduler's end is also a Start where the method's is a Resume.
  Start,
  Step,    ///< A `skip`, an `assert` or an assignment ends.
  Call,    ///< A send ends, or an interface calls the object.
  Branch,  ///< A test or a choice goes on with EdgeMeaning::Branch.
  Pass,    ///< An `await` finds its guard true, or a `t?` finds its reply.
  Suspend, ///< An `await` or a `release` suspends. A Finish follows.
  Block,   ///< A `t?` finds no reply. The scheduler selects label and luck.
  Resume,  ///< The activation goes on after its Suspend or Block.
  Finish,  ///< It frees the processor: it has ended, or suspended.
  Fault,   ///< The statement cannot be carried out, and the run is given up.
  /// A statement that abstracted data decides ends without a guess, so the run
  /// goes only as far as all outcomes agree.
  AvoidGuess,
  Rejoin,   ///< After that, the `if` ends, at a time that all branches allow.
  Offer,    ///< After a Call, it is handed to a drawn interface.
  Announce, ///< A call or reply between objects is shown to the contracts.
  Lap,      ///< A cycle that can take no time has gone round.

  // Of schedulers and policies.
  /// Gives a slot to a Call, also to one with a `@delay`, or to a start-up
  /// call.
  /// If the last value selected is 1, a latency is measured from here.
  Arrive,
  Overflow, ///< The same, where the queue is full.
  Rank,     ///< The policy gives the new call its position.
  Decide,   ///< The processor is free and somebody is enabled. A Pick follows.
  /// Abstracted data enables the activation in the selected slot.
  GuessEnabled,
  Pick,    ///< The policy chooses who runs; `any` selects the position.
  Unblock, ///< The reply that the processor is held for has come.
  Miss,    ///< The activation in the selected slot misses its deadline.

  // Of the environment.
  PeriodEnd, ///< A period with jitter ends silently; its Call comes later.
  TakeCall,  ///< An outsider takes a Call or an Offer.
  Reply,     ///< An outsider answers.
  DropReply, ///< Nobody waits for a reply any more, so it is never given.
  LateReply, ///< The reply of the selected slot is overdue.
  /// A drawing can let no more time pass, so it binds itself to move next. That
  /// adds no run, and is a dead end where it cannot move.
  Insist,
  Watch,   ///< The selected activation waits, and is watched until it goes on.
  Deliver, ///< The call in the selected slot has travelled its `@delay`.
  Return,  ///< The reply in the selected slot has travelled `@back`.
};

struct EdgeMeaning {
  EdgeKind Does = EdgeKind::Internal;
  /// For a method's edge, the statement that it belongs to, if any.
  ast::StmtId Statement;
  /// For a Branch: the position in the statement's Blocks, so 0 is `then` or a
  /// loop's body. 1 leaves a loop.
  unsigned Branch = 0;
  /// For an interface's Call or PeriodEnd: the method that is called.
  const ast::Method *Callee = nullptr;
};

struct Process {
  enum class Kind {
    Other,
    Method,
    Scheduler,
    Policy,
    Interface, ///< Makes calls, or takes them and replies.
    Contract,  ///< Only watches.
    Setup,     ///< Begins the run.
    Outside,   ///< Takes the calls whose reply nobody reads.
    Replier,   ///< Answers the call that holds Ticket, within its `@reply`.
    Watchdog,  ///< Counts laps.
    DeadlockDetector,
    Courier,
  };
  Kind Is = Kind::Other;
  unsigned Object = 0;
  /// The method, or the operation that it calls or watches, if it is just one.
  std::string Method;
  /// The interface or policy that it comes from.
  std::string Source;
  SourceLoc Loc;
  /// For a method: the statement of each location and edge, where it has one.
  std::vector<ast::StmtId> AtLocation, AtEdge;
  /// For a method: the inputs that it reads, which are its first locals.
  std::vector<unsigned> InputsRead;
  /// One for each edge of its template.
  std::vector<EdgeMeaning> Edges = {};
  /// Whether a user drew it, or a part of it.
  bool Drawn = false;
  unsigned Ticket = 0;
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
  /// Behaviour that the model lacks. Each is also a question of kind Gap.
  std::vector<ast::Assumption> Gaps = {};

  const Question &operator[](QuestionId Id) const;
  const Process &operator[](ProcessId Id) const;
  /// What an edge of a process does; both are positions, as a trace has them.
  const EdgeMeaning &edge(unsigned Process, unsigned Edge) const;
};

/// Some values of Origin::Role. To read a trace, use EdgeKind.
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
