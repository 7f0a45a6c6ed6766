// From one instant at which the processor is free to the next: who gets it, and
// what that activation does. Statements that nothing can observe take their
// time together.

#ifndef CREOL_LIB_ANALYSIS_DISPATCH_TRANSITION_H
#define CREOL_LIB_ANALYSIS_DISPATCH_TRANSITION_H

#include "Directed/Script.h"
#include "State.h"

namespace creol::analysis::dispatch {

/// Counts through the ways in which a computation can go, like an odometer. The
/// computation is repeated for each, so it can be written as straight code.
class Choices {
public:
  /// One of 0 to Count - 1.
  uint64_t pick(uint64_t Count);
  /// Goes to the next way, if there is one.
  bool next();

private:
  struct Wheel {
    uint64_t Taken, Count;
  };
  llvm::SmallVector<Wheel, 8> Wheels;
  unsigned Depth = 0;
};

/// What the runs have shown so far, other than responses.
struct Findings : core::Sightings {
  using Sightings::Sightings;

  uint64_t PeakQueue = 0;
  /// For each peer, the most counted calls that await their replies at once.
  std::map<core::ObjectId, core::Amount> InFlight;
};

/// What a transition has done, in order, for those who need its run.
struct Happening {
  enum class Kind {
    Boot,    ///< The class's parameters get their Values.
    Made,    ///< The job is the next call of the Caller at position Number.
    Sent,    ///< The job is the call that the last Step has made.
    Arrived, ///< The job is in the queue from here on.
    Flies,   ///< The last Step has sent a call that is answered At, on label
             ///< Number.
    Replied, ///< The job's label at position Number is seen to have its reply.
    Start,
    Step, ///< Statement ends, and takes the branch Number.
    End,
  };
  Kind Is;
  unsigned Job = 0, Number = 0;
  /// A Step may lack it. Made and Sent have the arrival, and Made has the Tick.
  std::optional<Instant> At = {};
  Instant Tick = {};
  const core::Statement *Statement = nullptr;
  /// What it chose for data that may be anything.
  std::vector<int32_t> Values = {};
};

class Transition final : core::Step<Transition, ZoneJob> {
public:
  enum class Outcome {
    Taken,
    Impossible, ///< These choices do not go together.
    Unsupported ///< Only the network can say what happens here.
  };

  /// Changes S. History may be null.
  Transition(const Subject &Of, State &S, Choices &Way, Findings &Seen,
             std::vector<Happening> *History);
  Outcome run();

  /// The jobs that have ended, and when.
  llvm::SmallVector<std::pair<unsigned, Instant>, 2> Ended;
  /// How many calls with fixed ticks it has made jobs of.
  unsigned FixedCalls = 0;
  uint64_t Statements = 0;

private:
  /// A job or a head, as the policy sees it.
  struct Candidate {
    bool IsHead;
    unsigned Number;
    int64_t Level;
    std::optional<Instant> Due, Arrival;
    /// Coming is later than any epoch.
    unsigned Epoch;
    static constexpr unsigned Coming = ~0u;
    /// If its deadline counts from its arrival, how long that is.
    std::optional<int64_t> Deadline;
  };
  /// Each way is a conjunction.
  using Ways = llvm::SmallVector<llvm::SmallVector<Order, 2>, 3>;

  // Steps.cpp: what core::Step asks for.
  friend Step;
  int32_t value(core::Range Values) override;
  unsigned branch(const core::Statement &,
                  llvm::ArrayRef<unsigned> Open) override;
  Instant after(core::Amount Time);
  ZoneJob &job(unsigned Who) { return S.Jobs[Who]; }
  unsigned add(ZoneJob New);
  void enqueue(unsigned Who);
  void travel(unsigned Who, core::Range Delay);
  unsigned sendAway(unsigned Who, const core::Statement &Send);
  void catchUp(unsigned Who);
  void hold(unsigned Who, unsigned Flight);
  void started(unsigned Who);
  void stepped(unsigned Who, const core::Statement &Done, unsigned Branch);
  void ended(unsigned Who);

  // Transition.cpp: choices, and the calls and replies that are to come.
  void require(Order O) { Impossible |= !S.Zone.constrain(O); }
  bool hasCome(Instant Event);
  void note(Happening What);
  bool isOver();
  std::optional<unsigned> startUp();
  void runFrom(unsigned Who);
  Instant arrival(unsigned Caller);
  Instant earliestArrival(unsigned Caller) const;
  unsigned addJob(core::CallId Made, Instant Arrival);
  unsigned takeHead(unsigned Caller);
  void addClientCall(unsigned Client);
  void land(unsigned Flight);
  /// Decides which replies have come: those of one job, or all.
  void learnReplies(std::optional<unsigned> Owner);
  void countQueue();
  /// Decides which of these calls have come, and puts them into the queue.
  void admit(llvm::function_ref<bool(core::CallId)> Matters);
  bool mayTie(const ZoneJob &With) const;

  // Policy.cpp: who goes next.
  Candidate candidate(bool IsHead, unsigned Number) const;
  Ways waysToOutrank(const Candidate &Mine, const Candidate &Other) const;
  bool simplify(Ways &All) const;
  bool mayOutrank(const Candidate &Mine, const Candidate &Other) const;
  bool losesIfLater(const Candidate &Mine, const Candidate &Other) const;
  void outrank(const Candidate &Mine, const Candidate &Other);
  std::vector<Candidate> contenders(bool &MayIdle);
  std::optional<unsigned> idle();
  void admitOvertakers();
  std::optional<unsigned> dispatch();

  const Subject &Of;
  State &S;
  Choices &Way;
  Findings &Seen;
  std::vector<Happening> *History;
  /// The calls of the current statement, which are noted after its end.
  std::vector<Happening> Sent;
  bool Impossible = false;
  /// The time of the statements since Now.
  core::Range Unsettled;
};

} // namespace creol::analysis::dispatch

#endif // CREOL_LIB_ANALYSIS_DISPATCH_TRANSITION_H
