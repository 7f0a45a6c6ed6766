// A core class as a set of tasks: what each method asks of the processor, and
// how often it can be called. docs/bounds.md explains the terms.

#ifndef CREOL_BOUNDS_TASKMODEL_H
#define CREOL_BOUNDS_TASKMODEL_H

#include "creol/AST/Lookup.h"

#include "llvm/Support/MathExtras.h"

#include <map>
#include <memory>
#include <set>
#include <tuple>

namespace creol::bounds {

/// A time or a count, which is never negative and saturates at Unbounded.
using Amount = int64_t;
constexpr Amount Unbounded = ast::Range::Infinity;

inline Amount plus(Amount X, Amount Y) {
  Amount Sum;
  return llvm::AddOverflow(X, Y, Sum) ? Unbounded : Sum;
}

inline Amount times(Amount X, Amount Y) {
  Amount Product;
  return __builtin_mul_overflow(X, Y, &Product) ? Unbounded : Product;
}

/// Why something has no bound.
struct Obstacle {
  SourceLoc Loc;
  std::string Text;
};

/// The calls of one method that have the same timing.
struct Callee {
  /// A position in Class::Methods.
  unsigned Method = 0;
  /// Unbounded for none.
  Amount Deadline = Unbounded;
  /// How long they are on their way, and how long the reply may be.
  ast::Range Delay = {};
  Amount Back = 0;
  /// Whether the arrival, and the reply, are events of their own, even after no
  /// time.
  bool IsDelayed = false, RepliesLate = false;
  /// They are helper calls, which rank with their caller's deadline.
  bool Borrows = false;

  auto key() const {
    return std::tie(Method, Deadline, Delay.Low, Delay.High, Back, IsDelayed,
                    RepliesLate, Borrows);
  }
  bool operator==(const Callee &Other) const { return key() == Other.key(); }
  bool operator<(const Callee &Other) const { return key() < Other.key(); }
};

/// Bounds that hold for each activation of a method. A piece is what runs
/// between two release points. The calls that it makes on itself and blocks on
/// are part of it.
struct Demand {
  /// How long it holds the processor, in all and in one piece.
  Amount Work = 0, LongestPiece = 0;
  /// Its work plus its waits for outsiders: in all, and before its last piece.
  Amount Span = 0, SpanBeforeLastPiece = 0;
  /// Whether it may free the processor before it ends.
  bool Releases = false;
  /// How often it may then be disabled.
  Amount Suspensions = 0;

  /// How many calls it adds to the queue, and how many of them it waits for.
  std::map<Callee, Amount> Sends, Awaits;
  /// The calls that run as part of it, with their responses; Unbounded for one
  /// that may free the processor, and so is known only to end before it does.
  std::map<Callee, Amount> Inlined;
  /// How many of those may be alive at once.
  Amount MostInlined = 0;
  /// The calls whose place in the queue may decide when some of it runs.
  std::set<Callee> RanksAs;

  /// How many calls it may make over each Peer::Link.
  std::map<unsigned, Amount> Outputs;

  /// The least, not the greatest: its response, and the sum of its worst times.
  Amount BestSpan = 0, LeastWork = 0;
  /// The statements of its own body that it may reach, each with the least time
  /// from its start to their end.
  std::map<ast::StmtId, Amount> Reached;
  /// Set if any of these amounts is Unbounded.
  std::optional<Obstacle> Why;
  /// Set if it may stop time or could not be followed, and if a statement of it
  /// may fail.
  std::optional<Obstacle> Incomplete, MayFail;
};

/// How many calls a source can make in a closed interval of some length.
struct ArrivalCurve {
  /// The least time between calls, but for jitter; Unbounded for a single call.
  Amount Gap = Unbounded, Jitter = 0;

  Amount operator()(Amount Length) const {
    Amount Reach = plus(Length, Jitter);
    if (Reach < Gap || Gap == Unbounded)
      return 1;
    return !Gap || Reach == Unbounded ? Unbounded : Reach / Gap + 1;
  }
};

/// Where calls come from, other than from the object itself.
struct Source {
  Callee Calls;
  /// When they arrive; none for the one call of `init` or `run` at time 0. With
  /// an Unbounded gap there is one call at most.
  std::optional<ast::Arrival> Pattern = {};
  SourceLoc Loc = {};
  /// For an interface, how many before it call the same method. For a peer, its
  /// position in Surroundings::Callers.
  unsigned Ordinal = 0;
  /// Of the clients no gap is known.
  enum class Kind { Interface, Peer, Clients } Is = Kind::Interface;

  ArrivalCurve mostCalls() const {
    return Pattern ? ArrivalCurve{Pattern->Every.Low, Pattern->Jitter}
                   : ArrivalCurve();
  }
};

/// A call on another object of the system.
struct Peer {
  /// Calls that are alike have one number.
  unsigned Link = 0;
  const ast::Method *Callee = nullptr;
  /// When the reply is seen.
  ast::Range Reply = {};
  /// Calls of one channel that are in flight together are counted.
  std::optional<unsigned> Channel = {};
};

/// What an object of a system may assume of the others.
struct Surroundings {
  /// The interfaces through which they hold it, which so make no calls.
  std::vector<std::string> HeldAs;
  /// Their calls, where a pattern is known.
  std::vector<Source> Callers;
  /// The others. Each makes any of its calls at any time, but one after the
  /// other.
  std::vector<std::vector<Callee>> Clients;
  std::map<ast::StmtId, Peer> Peers;
  unsigned ChannelCount = 0;
  /// The values of the class's kept parameters.
  std::map<const ast::Variable *, int64_t> Arguments;

  /// Null for a call on itself, or on an outsider.
  const Peer *peer(ast::StmtId Send) const {
    auto Found = Peers.find(Send);
    return Found == Peers.end() ? nullptr : &Found->second;
  }
};

/// A pattern that the other objects must keep to, where they call through one
/// of some interfaces.
struct Contract {
  const ast::Operation *Op = nullptr;
  std::vector<std::string> Via;
};

/// The activations of one callee that descend from the calls of one source.
struct Task {
  /// A position in TaskModel::Sources.
  unsigned Source = 0;
  Callee Runs;
  /// Count of them for each call of the source, or of a timer that sets itself
  /// again and again.
  Amount Count = 1;
  ArrivalCurve MostCalls;
  /// Positions in TaskModel::Tasks. Unless Count is Unbounded, callers come
  /// earlier.
  std::vector<unsigned> Callers;
  std::map<Callee, unsigned> Callees;
};

struct TaskModel {
  const ast::Program *P = nullptr;
  const ast::Class *Class = nullptr;
  /// One for each of Class::Methods.
  std::vector<Demand> Methods;
  /// `init` and `run` come first.
  std::vector<Source> Sources;
  std::vector<Task> Tasks;
  Surroundings Around;
  std::vector<Contract> Contracts;
  std::shared_ptr<const ast::Declarations> Index;

  /// Whether the sources may make their calls whatever the others do. If not,
  /// as with a drawn interface, there are no sources and no tasks.
  bool HasIndependentSources = true;
  /// Set if some runs of the class are not runs of the tasks.
  std::optional<Obstacle> Incomplete;
  /// Set if a statement may fail, for all that intervals tell.
  std::optional<Obstacle> MayFail;

  /// Why the tasks cannot be bounded at all, if so.
  const std::optional<Obstacle> &obstacle() const {
    return Incomplete ? Incomplete : MayFail;
  }
  /// Of a call to the object itself.
  Callee callee(const ast::Call &Called) const;
  /// The method of the system that a statement calls, if any.
  const ast::Method *calledBy(ast::StmtId Id) const;
  /// The values that a parameter of the class may have.
  ast::Range argument(const ast::Variable &Parameter) const;
  /// Of a call to another.
  ast::Range replyWindow(ast::StmtId Send) const;
  const ast::Method &method(Callee C) const { return Class->Methods[C.Method]; }
  /// Null if there is none; else its start-up call is the first task.
  const ast::Method *init() const {
    bool StartsUp = !Tasks.empty() && !Sources[0].Pattern;
    return StartsUp && method(Tasks[0].Runs).Name == "init"
               ? &method(Tasks[0].Runs)
               : nullptr;
  }
  /// Such an `init` takes a slot, but is no activation of the source.
  bool hasImplicitInit() const { return init() && init()->Implicit; }
};

/// P is at Stage::Core, and must outlive the result. With no surroundings, the
/// class is alone.
TaskModel buildTaskModel(const ast::Program &P, const ast::Class &C,
                         Surroundings Around = {});

} // namespace creol::bounds

#endif // CREOL_BOUNDS_TASKMODEL_H
