// Searches a class or a system until each of its questions has an answer, or
// cannot get one. The model grows where it proves too small.

#ifndef CREOL_LIB_ANALYSIS_INQUIRY_H
#define CREOL_LIB_ANALYSIS_INQUIRY_H

#include "Replay.h"

#include "creol/Analysis/Check.h"

#include <chrono>
#include <list>

namespace creol::analysis {

class Inquiry {
public:
  /// Asked names one class, or the system.
  Inquiry(const ast::Program &P, const Request &Asked, Diagnostics &Diags)
      : P(P), Asked(Asked), Diags(Diags) {}

  /// Returns false after errors.
  bool run();

  /// The questions, which are the same in each search.
  const lower::Legend &legend() const { return Searches.front().Net.Legend; }
  /// A counterexample to a question, or its witness, if any search found one.
  std::optional<Replay> evidence(unsigned Question) const;
  /// The search that set out to cover every run.
  const Search &widest() const { return *Widest; }
  /// Why it did not; empty if it did.
  std::vector<Cause> shortfall() const;
  /// The run behind a figure of the widest search.
  std::optional<Replay> worstRun(unsigned Question);
  uint64_t states() const { return Searches.front().Found.Covered.Stored; }

private:
  /// Which findings end a search.
  enum class Aim { AnyMiss, CertainMiss, Everything };

  const Search *search(const LowerOptions &Options, Aim For, bool Wary);
  const Search *searchAndGrow(LowerOptions &Options, Aim For);
  bool ask(Search &S, const std::vector<engine::Goal> &Goals,
           const engine::Options &Limits);
  bool askPunctual();
  bool findOverload(LowerOptions Options);
  bool grow(LowerOptions &Options, const Search &Last, Aim For) const;
  engine::Options limits() const;
  unsigned firstQueue() const;

  const ast::Program &P;
  const Request &Asked;
  Diagnostics &Diags;
  const std::chrono::steady_clock::time_point Began =
      std::chrono::steady_clock::now();
  /// The last search of each aim.
  std::list<Search> Searches;
  const Search *Widest = nullptr;
  std::optional<ast::Program> Strained;
  /// A search of that program, if it found a miss.
  std::optional<Search> Overload;
  std::optional<engine::Trace> WorstTrace;
};

/// Reads the verdicts and figures off an inquiry that has run.
Result conclude(Inquiry &Done, const Request &Asked);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_INQUIRY_H
