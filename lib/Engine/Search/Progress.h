// How a search tells how far it is, and which limit has ended it.

#ifndef CREOL_LIB_ENGINE_SEARCH_PROGRESS_H
#define CREOL_LIB_ENGINE_SEARCH_PROGRESS_H

#include "Support/Budget.h"
#include "creol/Engine/Verify.h"

namespace creol::engine {

inline Ending endingAt(Limit Which) {
  return Which == Limit::Work     ? Ending::OutOfWork
         : Which == Limit::Time   ? Ending::Timeout
         : Which == Limit::Memory ? Ending::OutOfMemory
                                  : Ending::Interrupted;
}

/// Calls Options::OnProgress if that is due. For one thread at a time.
struct ProgressMeter {
  template <typename F> void report(const Budget &Limits, F Now) {
    if (!Opts.OnProgress || Limits.seconds() < LastReport + 0.25)
      return;
    Opts.OnProgress(Now());
    LastReport = Limits.seconds();
  }

  const Options &Opts;
  double LastReport = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_PROGRESS_H
