// What multiplies the states of a search, estimated from the source. Each
// weight is a rough binary logarithm.

#ifndef CREOL_LIB_ANALYSIS_SIZE_H
#define CREOL_LIB_ANALYSIS_SIZE_H

#include "Core/System.h"

namespace creol::analysis {

/// Of all the orders of so many things.
double orders(int64_t Count);
/// Of so many sources that can call in any phase to each other, if a search
/// keeps them all apart.
inline double freeOrders(int64_t Count) { return orders(Count) + Count; }
/// Of the steps of the objects of a system.
inline double interleavings(const core::System &Sys) {
  return 2.0 * (Sys.Objects.size() - 1);
}

/// The calls from outside.
struct Phases {
  explicit Phases(const core::System &Sys);

  struct Caller {
    const core::Object *To;
    const core::Source *From;

    const std::string &name() const { return To->routine(From->Calls).name(); }
    core::Amount period() const { return From->When.gap(); }
  };
  /// Each has calls at fixed times, or not. Either may have a period.
  std::vector<Caller> Fixed, Free, Periodic;

  /// After how long the periods of all but one repeat; it saturates.
  core::Amount hyperperiod(const Caller *But = nullptr) const;
  /// How many calls come by then.
  double callsInHyperperiod() const;
  /// The weight of that. Each is called once, however well the periods fit.
  double periods() const;
  /// The most fixed calls that always come together and rank equal.
  size_t mostTies() const;
};

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_SIZE_H
