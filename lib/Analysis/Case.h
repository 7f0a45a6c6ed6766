// One system under one scheduler: its questions, and what is known of each.

#ifndef CREOL_LIB_ANALYSIS_CASE_H
#define CREOL_LIB_ANALYSIS_CASE_H

#include "Answers.h"
#include "Bounds/Checker/Checker.h"
#include "Bounds/Finder/Responses.h"
#include "Lower/Network.h"
#include "Support/Budget.h"

#include "creol/Analysis/Check.h"

namespace creol::analysis {

using core::MethodRef;
using core::ObjectId;
using core::QuestionId;

class Case {
public:
  /// Asked names one class, or the system. Returns null after errors. Only a
  /// system that is opaque is lowered for this.
  static std::unique_ptr<Case> open(const ast::Program &P,
                                    const ast::Declarations &Index,
                                    const Request &Asked, Budget &Limits,
                                    Diagnostics &Diags);

  auto questions() const { return Agenda.Questions.ids(); }
  const core::Question &operator[](QuestionId Id) const {
    return Agenda.Questions[Id];
  }
  /// Calls Visit on each question of one kind, and its ID.
  template <typename Kind, typename Visitor>
  void forEach(const Visitor &Visit) const {
    for (QuestionId Id : questions())
      if (const Kind *Asks = (*this)[Id].template as<Kind>())
        Visit(*Asks, Id);
  }

  Answer &answer(QuestionId Claim) { return std::get<Answer>(Known[Claim]); }
  Figure &figure(QuestionId Id) { return std::get<Figure>(Known[Id]); }
  const Answer &answer(QuestionId Id) const {
    return std::get<Answer>(Known[Id]);
  }
  const Figure &figure(QuestionId Id) const {
    return std::get<Figure>(Known[Id]);
  }

  /// The questions about one object.
  struct AboutObject {
    QuestionId Deadlines, Peak;
    struct Responses {
      llvm::SmallVector<QuestionId, 1> Worst;
      /// If it is asked for.
      QuestionId Best;
    };
    core::Table<core::RoutineId, Responses> Of;
    /// By Statement::Number: those that a run has begun, and those that no
    /// proof has ruled out.
    llvm::BitVector Begun, Possible;
  };
  const AboutObject::Responses &responses(MethodRef M) const {
    return Objects[M.Object].Of[M.Routine];
  }
  /// The question that a worst response with this deadline counts for.
  QuestionId response(MethodRef M, core::Amount Deadline) const;
  const Answer &deadlines(ObjectId Id) const {
    return answer(Objects[Id].Deadlines);
  }
  /// The longest latency that the user allows, if any.
  std::optional<int64_t> latencyLimit() const {
    return Asked.Lower.ReachLine ? std::nullopt : Asked.Lower.Within;
  }

  /// Proves a claim, with what follows from it for the figures.
  void prove(QuestionId Claim, Strategy By);
  /// Takes in the responses and latencies of one run, of whose ticks Unit make
  /// one. UpTo gives the run up to the end of an activation.
  void observe(llvm::ArrayRef<Lifespan> Run, Ticks Unit,
               llvm::function_ref<Figure::Witness(unsigned)> UpTo);
  /// Lets the least and the greatest of each measure use each other's runs.
  void shareRuns();
  /// Notes that a run has begun a statement that the network names.
  void markBegun(ObjectId In, ast::StmtId At);
  /// The lines of an object that no run reaches, and those that one may reach
  /// although none was seen to.
  struct Lines {
    std::vector<unsigned> Unreached, Open;
  };
  Lines lines(ObjectId Id) const;

  /// Null after errors, which go to Log.
  std::shared_ptr<const lower::Network> lower(const LowerOptions &Options,
                                              Diagnostics &Log) const;
  /// The run behind a figure, unless there is none or no time to build it.
  std::optional<Run> runBehind(const Figure &F) const;
  /// Why a question is open, where only a search could settle it.
  Cause leftToSearch(CauseKind Is, unsigned Line,
                     const llvm::Twine &Text) const;

private:
  std::unique_ptr<const core::System> Resolved;

public:
  const core::System &Sys;
  const Request &Asked;
  /// The user's, as far as they are for this case.
  Budget &Limits;
  Diagnostics &Diags;
  core::Agenda Agenda;
  core::Table<ObjectId, AboutObject> Objects;
  /// See core::certainLoads.
  core::Table<ObjectId, double> Loads;
  /// The user's limit that has ended a strategy, if any.
  std::optional<Limit> Stopped;

  // What the strategies pass on to each other.

  /// What the bounds of a class alone have found.
  struct Bounded {
    prover::TaskSet Set;
    prover::FoundResponses Found;
  };
  std::optional<Bounded> Tasks;
  /// Those that cover a whole system.
  std::vector<prover::Proof> Proofs;
  /// The model for the next search. It grows where it proves too small.
  LowerOptions Size;
  /// Whether the search of the whole network has come to its end.
  bool IsSearched = false;
  /// Of the largest search.
  engine::Progress Covered;

private:
  Case(std::unique_ptr<const core::System> Sys, const Request &Asked,
       Budget &Limits, Diagnostics &Diags)
      : Resolved(std::move(Sys)), Sys(*Resolved), Asked(Asked), Limits(Limits),
        Diags(Diags) {}
  void index();

  core::Table<QuestionId, std::variant<Answer, Figure>> Known;
  /// The lowering that an opaque system was opened with, and its options.
  std::shared_ptr<const lower::Network> First;
  LowerOptions FirstSize;
  llvm::DenseMap<uint32_t, unsigned> StatementNumbers;
};

/// Reads the verdicts and figures off a case.
Result conclude(const Case &C);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_CASE_H
