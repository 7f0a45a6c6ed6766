// The checks that one request asks for: one for each point of the sweeps, class
// and scheduler.

#ifndef CREOL_LIB_ANALYSIS_BATCH_H
#define CREOL_LIB_ANALYSIS_BATCH_H

#include "Support/Budget.h"
#include "creol/AST/Lookup.h"
#include "creol/Analysis/Check.h"

namespace creol::analysis {

/// Parses, checks and abstracts. Returns nothing after errors.
std::optional<ast::Program> readCore(FileId Source, const Request &Asked,
                                     Diagnostics &Diags);

/// Checks are numbered in the order of Study::Results.
struct Batch {
  /// Reports what is wrong with the request.
  Batch(const ast::Program &Core, const Request &Asked, Diagnostics &Diags);

  size_t checksPerPoint() const { return Classes.size() * Schedulers.size(); }
  size_t size() const { return Points * checksPerPoint(); }
  /// The values that the sweeps have in a check.
  std::map<std::string, int64_t> constantsOf(size_t Check) const;
  const std::string &classOf(size_t Check) const {
    return Classes[Check / Schedulers.size() % Classes.size()];
  }
  const std::string &schedulerOf(size_t Check) const {
    return Schedulers[Check % Schedulers.size()];
  }
  Request requestFor(size_t Check) const;

  /// With the constants as given.
  const ast::Program &Core;
  /// Any thread may find a top-level declaration in it, but nothing else.
  const ast::Declarations Index;
  const Request &Asked;
  size_t Points = 1;
  /// For a system, Classes has one name, which does not count.
  std::vector<std::string> Classes, Schedulers;

private:
  void countPoints(Diagnostics &Diags);
  void chooseClasses(Diagnostics &Diags);
  void checkRoom(Diagnostics &Diags) const;
  void checkWorst(Diagnostics &Diags) const;
  void checkInvariants(Diagnostics &Diags) const;
  bool hasBoth(llvm::StringRef Class, const LowerOptions::Latency &L) const;

  /// For each latency, whether one of the classes has both of its methods.
  std::vector<bool> IsOwned;
};

/// What became of a check that was started.
struct Checked {
  std::optional<Result> Found;
  /// The limit that ended it before it had a result. With neither, Log has an
  /// error.
  std::optional<creol::Limit> Stopped;
  /// Null if it has reported nothing.
  std::unique_ptr<Diagnostics> Log;
};

/// Runs the checks in order until a limit ends all work, and gives those that
/// it has started. Files knows the source.
std::deque<Checked> runBatch(const Batch &Checks, creol::Budget &Limits,
                             const Diagnostics &Files);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_BATCH_H
