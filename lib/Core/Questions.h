// What is asked of a system. No back end owns the questions: each settles those
// that it can, and the lowering also writes them as queries.

#ifndef CREOL_LIB_CORE_QUESTIONS_H
#define CREOL_LIB_CORE_QUESTIONS_H

#include "Core/System.h"

#include <set>
#include <variant>

namespace creol::core {

/// Claims about all runs, which are proved or refuted.
namespace claim {
/// No activation of the object misses its deadline.
struct Deadlines {
  ObjectId Of;
};
/// No contract is broken.
struct Compatible {};
/// No objects hold their processors for each other's replies.
struct NoCycle {};
struct Assertion {
  MethodRef In;
  Point At;
};
struct Invariant {
  /// None for one of the system's.
  ObjectId Of;
  const core::Invariant *Holds;
};
/// No run starts a statement on the question's line, by this time. A user who
/// asks hopes for its refutation.
struct Unreached {
  std::optional<Amount> Within;
};
/// No activation waits for ever.
struct NoDeadlock {};
} // namespace claim

/// The greatest or the least of some measure of all runs.
namespace figure {
struct PeakQueue {
  ObjectId Of;
};
struct WorstResponse {
  MethodRef Of;
  /// A method has a question for each deadline that it is called with, so that
  /// its slack is exact. If a drawing computes one, it has one with none.
  std::optional<Amount> Deadline;
};
/// Only a method that has a WorstResponse has one.
struct BestResponse {
  MethodRef Of;
};
/// From the call of From to the end of a To that descends from it.
struct Latency {
  MethodRef From, To;
  /// A position in Wishes::Latencies. The greatest follows the least.
  unsigned Position;
  bool IsLeast;
};
} // namespace figure

using Claim = std::variant<claim::Deadlines, claim::Compatible, claim::NoCycle,
                           claim::Assertion, claim::Invariant, claim::Unreached,
                           claim::NoDeadlock>;
using Measure = std::variant<figure::PeakQueue, figure::WorstResponse,
                             figure::BestResponse, figure::Latency>;

struct Question {
  std::variant<Claim, Measure> Asks;
  /// Of an assertion, or the line to reach.
  SourceLoc Loc = {};

  /// Null if it asks something else.
  template <typename Kind> const Kind *as() const {
    using Group = std::conditional_t<std::is_constructible_v<Claim, Kind>,
                                     Claim, Measure>;
    return std::get_if<Kind>(std::get_if<Group>(&Asks));
  }
  const Claim *claim() const { return std::get_if<Claim>(&Asks); }
  const Measure *measure() const { return std::get_if<Measure>(&Asks); }
};

/// Calls the one of Cases that takes what a variant holds. It does not compile
/// unless there is one for each kind.
template <typename Variant, typename... Case>
decltype(auto) match(const Variant &Value, Case... Cases) {
  struct Overloads : Case... {
    using Case::operator()...;
  };
  return std::visit(Overloads{Cases...}, Value);
}

/// What a user asks besides what is always asked.
struct Wishes {
  std::optional<unsigned> ReachLine;
  std::optional<Amount> Within;
  bool Deadlock = false, Best = false;
  /// From and to, as System::nameOf has them.
  std::vector<std::pair<std::string, std::string>> Latencies;
  /// Whether to ask those that name objects. A class alone cannot answer them.
  bool SystemInvariants = true;
};

/// What only the lowering can know of a system that isOpaque, since it reads
/// the drawings. For any other it is not needed. See Drawings.h.
struct Drawings;

/// The questions about a system, and what must be said with their answers.
struct Agenda {
  /// Returns nothing after errors.
  static std::optional<Agenda> of(const System &Sys, const Wishes &Asked,
                                  const Drawings *Drawn, Diagnostics &Diags);

  /// First the claims, in the order of their kinds, except that assertions and
  /// invariants go by object. Then the figures of each object; then latencies.
  Table<QuestionId, Question> Questions;
  std::vector<Note> Assumptions;
  /// Behaviour that the system lacks, so that nothing about it can be proved.
  std::vector<Note> Gaps;
  /// Why checking the classes alone says nothing about the system.
  std::vector<Note> NotCompositional;
  /// The paper's bound on each queue; none if a method can take no time.
  Table<ObjectId, std::optional<Amount>> QueueBounds;
  /// Whether any number of calls may come from outside at one instant.
  bool CallsWithoutGap = false;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_QUESTIONS_H
