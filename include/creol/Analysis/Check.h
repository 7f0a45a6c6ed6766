// Creol's questions, from the source to answers in the terms of the source.

#ifndef CREOL_ANALYSIS_CHECK_H
#define CREOL_ANALYSIS_CHECK_H

#include "creol/Abstract/Abstract.h"
#include "creol/Analysis/Result.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Lower.h"
#include "creol/Parse/Parse.h"

namespace creol::analysis {

struct Request {
  ParseOptions Parse;
  AbstractOptions Abstract;
  /// With no Class and no System, each class is checked. With no Queue, the
  /// queue grows as needed.
  LowerOptions Lower;
  /// Its limits are for the whole study. Threads may be 0, for all cores.
  engine::Options Search;

  /// The policies to compare; if empty, the one in Lower.
  std::vector<std::string> Schedulers;
  std::vector<Sweep> Sweeps;
  /// The method, or `object.method`, whose worst run is wanted.
  std::string Worst;
  /// Failing that, whether to find the run with the least slack.
  bool WantTightestRun = false;
  /// Whether to exploit methods that are copies of each other.
  bool Symmetry = true;
  /// Called after each of several checks, by one thread at a time.
  std::function<void(size_t Done, size_t Total)> OnResult;
};

/// Returns nothing after errors in the source or the request.
std::optional<Study> check(FileId Source, const Request &Asked,
                           Diagnostics &Diags);

} // namespace creol::analysis

#endif // CREOL_ANALYSIS_CHECK_H
