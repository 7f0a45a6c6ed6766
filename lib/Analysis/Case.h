// One class or system under one scheduler: its questions, what is known of
// each, and what the strategies pass on to each other.

#ifndef CREOL_LIB_ANALYSIS_CASE_H
#define CREOL_LIB_ANALYSIS_CASE_H

#include "Measures.h"

#include "creol/Analysis/Check.h"
#include "creol/Bounds/Bounds.h"

#include <chrono>
#include <memory>

namespace creol::analysis {

/// Whether a question is a claim that the result speaks of, or a figure. The
/// others serve the search.
bool isClaim(const lower::Question &Q);
bool isFigure(const lower::Question &Q);

class Case {
public:
  /// Asked names one class, or the system. Returns null after errors.
  static std::unique_ptr<Case> open(const ast::Program &P, const Request &Asked,
                                    Diagnostics &Diags);

  /// The questions have the same IDs in each lowering.
  const lower::Legend &legend() const { return First->Legend; }
  llvm::ArrayRef<lower::Question> questions() const {
    return legend().Questions;
  }
  Answer &answer(const lower::Question &Claim);
  const Answer &answer(const lower::Question &Claim) const;
  Figure &figure(const lower::Question &Q);
  const Figure &figure(const lower::Question &Q) const;
  const lower::Question &deadlines(unsigned Object) const;
  const lower::Question &peak(unsigned Object) const;
  /// The question that a response of this method counts for, if any.
  const lower::Question *response(unsigned Object, llvm::StringRef Method,
                                  int64_t Deadline) const;

  /// Whether a best response or a latency that the user asked for still has no
  /// proved bound, or a latency is not known to keep or to break `--within`.
  /// Even a quick check goes on for that.
  bool owesBound() const;
  /// Whether a latency with a limit may yet prove to be that of no run.
  bool owesRun() const;
  /// Whether one of them is still a range. All three count only where the
  /// objects that they depend on are proved to be schedulable.
  bool hasInexactMeasure() const;
  /// The longest latency that the user allows, if any.
  std::optional<int64_t> latencyLimit() const {
    return Asked.Lower.ReachLine ? std::nullopt : Asked.Lower.Within;
  }

  /// Whether the user allows a proof by bounds.
  bool mayUseBounds() const {
    return Asked.Only != Strategy::Search &&
           !llvm::is_contained(Asked.Skip, "bounds");
  }

  /// Lets the least and the greatest of each measure use each other's runs.
  void shareRuns();
  /// Proves a claim, with what follows from it for the figures.
  void prove(const lower::Question &Claim, Strategy By);
  /// The lines of an object that no run reaches, and those that one may reach
  /// although none was seen to.
  struct Lines {
    std::vector<unsigned> Unreached, Open;
  };
  Lines lines(unsigned Object) const;

  /// Null after errors.
  std::shared_ptr<const Lowered> lower(const LowerOptions &Options) const;
  /// The user's limits, less the time that has passed.
  engine::Options limits() const;
  /// Whether the time is up or the user has interrupted, which then is the
  /// Limit.
  bool mustStop();

  /// Why a question is open, where only a search could settle it.
  Cause leftToSearch(llvm::StringRef Kind, unsigned Line,
                     const llvm::Twine &Text) const;

  const ast::Program &P;
  const Request &Asked;
  Diagnostics &Diags;

  Measures Measured;
  /// One for each object.
  std::vector<Coverage> Statements;
  /// The user's limit that has ended a stage, if any.
  std::optional<engine::Ending> Limit;

  /// What the bounds found, for the directed runs.
  struct Analysed {
    bounds::TaskModel Model;
    bounds::Policy Scheduler;
    bounds::Bounds Found;
  };
  std::optional<Analysed> Tasks;

  /// The model for the next search. It grows where it proves too small.
  LowerOptions Size;
  /// How the last search that made guesses ended.
  enum class Searched { Not, OutOfWork, QueueFull, ToItsEnd };
  Searched LastSearch = Searched::Not;
  /// Of the largest search.
  engine::Progress Covered;

private:
  Case(const ast::Program &P, const Request &Asked, Diagnostics &Diags)
      : P(P), Asked(Asked), Diags(Diags) {}
  void index();
  bool anyAskedMeasure(
      llvm::function_ref<bool(const Figure &, bool IsLimited)> Holds) const;

  const std::chrono::steady_clock::time_point Began =
      std::chrono::steady_clock::now();
  /// The first lowering, and its options.
  std::shared_ptr<const Lowered> First;
  LowerOptions FirstSize;
  std::map<lower::QuestionId, Answer> Answers;
  std::map<lower::QuestionId, Figure> Figures;

  struct ObjectQuestions {
    lower::QuestionId Deadlines, Peak;
    llvm::StringMap<llvm::SmallVector<lower::QuestionId, 1>> Responses;
  };
  std::vector<ObjectQuestions> OfObjects;
};

/// Reads the verdicts and figures off a case.
Result conclude(const Case &C);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_CASE_H
