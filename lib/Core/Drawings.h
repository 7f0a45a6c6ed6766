// How the outside treats each object. Where a user drew that, or several
// patterns restrict each other, only the lowering can find it out.

#ifndef CREOL_LIB_CORE_DRAWINGS_H
#define CREOL_LIB_CORE_DRAWINGS_H

#include "Core/System.h"

#include <set>

namespace creol::core {

/// Deadlines of calls. None stands for one that a drawing computes.
using DeadlineSet = std::set<std::optional<Amount>>;

struct Drawings {
  struct Around {
    /// The routines that the outside calls, with the deadlines that it gives.
    std::map<RoutineId, DeadlineSet> Called;
    /// The same for the calls from objects that a drawing watches.
    std::map<RoutineId, DeadlineSet> Watched;
    /// The sends to which a drawing gives the reply, or checks it.
    std::set<SiteId> Answered;
    /// Those of Object::Unpatterned that no drawing calls either.
    std::vector<Operation> Unpatterned;
    std::vector<Note> Assumptions;
  };
  Table<ObjectId, Around> Objects;
  /// What the drawn files themselves give rise to.
  std::vector<Note> Assumptions, Gaps;
  bool CallsWithoutGap = false;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_DRAWINGS_H
