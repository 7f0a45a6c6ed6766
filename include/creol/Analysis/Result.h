// The answers about one class, or one system, under one scheduler.

#ifndef CREOL_ANALYSIS_RESULT_H
#define CREOL_ANALYSIS_RESULT_H

#include "creol/Analysis/Run.h"

#include <map>

namespace creol::analysis {

enum class Verdict { Schedulable, Unschedulable, Inconclusive };

enum class Strategy { Bounds, Runs, Search };

/// A sentence about a line of the source; line 0 is none.
struct Remark {
  unsigned Line = 0;
  std::string Text;
};

/// docs/creol-check.md says what each means.
enum class CauseKind {
  Abstraction,
  Incomplete,
  TimeStops,
  Refused,
  Range,
  Division,
  Label,
  Evaluation,
  Queue,
  Tickets,
  Laps,
  Timeout,
  Memory,
  Interrupted,
  Budget,
  Size,
  Bounds,
  Untried,
  NoRun,
  Missed,
  Incompatible,
  Invalid,
  NoDescent,
  Overload,
};

/// Why there is no certain answer.
struct Cause {
  static Cause of(CauseKind Is, unsigned Line, std::string Text,
                  std::string Advice);

  /// Is, as a word for scripts.
  std::string Kind;
  unsigned Line = 0;
  std::string Text;
  /// What would settle it.
  std::string Advice;
  std::optional<Run> Example;
  /// Where a search was too large: what makes it so, the weightiest first.
  std::vector<Remark> Factors = {};
  CauseKind Is = CauseKind::Untried;
};

/// A least or a greatest value. No run goes beyond Proved, and one that was
/// found has Reached.
struct Estimate {
  std::optional<int64_t> Proved, Reached;
  bool Exact = false;
};

struct MethodResult {
  std::string Name;
  unsigned Line = 0;
  /// The shortest that it is called with.
  std::optional<int64_t> Deadline;
  /// What is proved: no response is longer, and no slack less. These are known
  /// where the object is schedulable, and perhaps where a check was cut short.
  std::optional<int64_t> WorstResponse, Slack;
  /// The same of the runs that were found.
  std::optional<int64_t> Reached = {}, SlackReached = {};
  /// Whether WorstResponse is the least upper bound.
  bool Exact = false;
  /// Set if it was asked for. It has values where WorstResponse has one.
  std::optional<Estimate> Best = {};
};

struct ObjectResult {
  std::string Class;
  /// Empty for a class that is checked alone.
  std::string Object;
  std::string Scheduler;
  Verdict Says = Verdict::Inconclusive;
  std::vector<Cause> Causes;
  /// The run that misses a deadline, or the one behind a worst response.
  std::optional<Run> Shown;
  std::vector<MethodResult> Methods;
  std::optional<int64_t> PeakQueue, QueueBound;
  /// Those that are proved to be.
  std::vector<unsigned> UnreachedLines;
  /// Set if it is schedulable.
  std::optional<Strategy> ProvedBy = {};
  /// PeakQueue is proved; this was found in a run.
  std::optional<int64_t> PeakQueueReached = {};
};

enum class Status { Holds, Violated, Inconclusive };

struct Property {
  enum class Kind { Reach, Invariant, Assertion, Deadlock };
  Kind Asks = Kind::Reach;
  /// The invariant or the assertion; for the others, the question in words.
  std::string Subject;
  unsigned Line = 0;
  /// Empty unless it belongs to one object of a system.
  std::string Object;
  /// A line that is reached Holds.
  Status Is = Status::Inconclusive;
  std::optional<Run> Shown;
  std::vector<Cause> Causes;
  /// For a deadlock: what each stuck activation waits for, and the objects that
  /// block each other, in order.
  std::vector<Remark> Waits;
  std::vector<std::string> Cycle;
};

/// A call or reply that breaks a contract.
struct Breach {
  /// `early-call`, `late-call`, `short-deadline`, `early-reply` or
  /// `late-reply`.
  std::string Kind;
  std::string Object, Method;
  unsigned Line = 0;
  Run Shown;
  /// It is no news: no `@reply` is written, and the reply is late because the
  /// callee misses its deadline, as Object's verdict says.
  bool IsMiss = false;
};

/// What only a system has.
struct Contracts {
  Status Compatible = Status::Inconclusive;
  std::optional<Breach> Broken;
  std::vector<Cause> Causes;
  /// Why the results of its classes alone would not carry over.
  std::vector<Remark> NotCompositional;
};

/// From the call of From to the end of a To that descends from it.
struct LatencyResult {
  enum class Kind {
    Unknown,
    Never, ///< No To descends from a From.
    Bounded,
    Unbounded,
  };
  std::string From, To;
  Kind Is = Kind::Unknown;
  Estimate Least, Greatest;
  /// The longest that is allowed.
  std::optional<int64_t> Within;
  /// Without Within, it Holds once its Kind is known.
  Status Says = Status::Inconclusive;
  std::vector<Cause> Causes;
  /// The run with the greatest latency that was found.
  std::optional<Run> Shown;
};

/// What a system is proved to keep to, in all its calls of an operation that
/// has no pattern.
struct Pattern {
  std::string Interface, Operation;
  unsigned Line = 0;
  /// None if no object is called twice.
  std::optional<int64_t> LeastGap = {};
  /// What is left of it at the arrival. All three are none if no call is made.
  std::optional<int64_t> Deadline = {}, EarliestReply = {}, LatestReply = {};
  /// Whether it is also called on an object outside, of which nothing is
  /// proved.
  bool IsCalledOutside = false;
};

/// In whole percent of the worst times.
struct Headroom {
  /// The largest that is proved to be schedulable.
  std::optional<int64_t> Proved;
  /// This and every larger one is proved not to be.
  std::optional<int64_t> MissesFrom;
  /// The method, or `object.method`, that was seen to miss there.
  std::string FirstMiss;

  bool isExact() const { return MissesFrom == Proved.value_or(-1) + 1; }
};

struct Priorities {
  enum class Outcome { AsWritten, Found, NoneExist, NoneFound };
  struct Value {
    std::string Class, Method;
    unsigned Line = 0;
    int64_t Priority = 0;
  };
  Outcome Is = Outcome::NoneFound;
  /// The rest of the result is for these; if there are none, for the source's.
  std::vector<Value> Values;
};

struct Result {
  std::map<std::string, int64_t> Constants;
  /// As the command line gives it; an object may have its own.
  std::string Scheduler;
  bool InclusiveDeadlines = false;
  std::vector<ObjectResult> Objects;
  std::vector<Property> Properties;
  std::optional<Contracts> System;
  std::vector<Remark> Assumptions;
  uint64_t States = 0;
  /// The user's limit that cut the check short, if any.
  std::optional<Cause> Limit = {};
  std::vector<LatencyResult> Latencies = {};
  /// Only for a schedulable system.
  std::vector<Pattern> Patterns = {};
  std::optional<analysis::Headroom> Headroom = {};
  std::optional<analysis::Priorities> Priorities = {};
};

/// `--sweep=Name=Low..High`.
struct Sweep {
  std::string Name;
  int64_t Low = 0, High = 0;
};

/// All that one command asked.
struct Study {
  std::string FileName, Source;
  std::vector<Sweep> Sweeps;
  std::vector<std::string> Schedulers;
  /// By point of the sweeps, the last one fastest; by class; by scheduler.
  std::vector<Result> Results;
  /// Of all times; empty if the source names none.
  std::string Unit = {};
};

/// Violated is worse than Inconclusive.
Status worse(Status X, Status Y);

/// The worst answer in a result. If a line was asked about, only the questions
/// asked by flags count.
Status overall(const Result &R);
Status overall(const Study &S);

const char *toString(CauseKind K);
const char *toString(Verdict V);
const char *toString(Status S);
const char *toString(Strategy S);
const char *toString(Event::Kind K);
const char *toString(Property::Kind K);
const char *toString(LatencyResult::Kind K);
const char *toString(Priorities::Outcome O);

} // namespace creol::analysis

#endif // CREOL_ANALYSIS_RESULT_H
