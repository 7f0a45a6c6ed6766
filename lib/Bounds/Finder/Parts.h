// Finds claims about the links of a system: passes what each object guarantees
// on to the others, until their assumptions no longer change. Its user works
// out the guarantees, by bounds or by a search.

#ifndef CREOL_LIB_BOUNDS_FINDER_PARTS_H
#define CREOL_LIB_BOUNDS_FINDER_PARTS_H

#include "Bounds/Rules/Claims.h"

#include <deque>

namespace creol::prover {

class Composer {
public:
  /// With Counting, an object that waits for all its calls on another is taken
  /// for so many clients of it. The objects' policies must be built in.
  Composer(const System &Sys, bool Counting);

  /// An object whose guarantee is missing or out of date, under what it may now
  /// assume. Nothing once there is none, or the claims are seen to diverge.
  std::optional<Part> next();
  /// Takes the guarantee of that part. Bounds are its claims, unless it was
  /// searched.
  void accept(const TaskSet &Set, const Guarantee &Kept,
              std::optional<ResponseClaims> Bounds);

  bool hasDiverged() const { return Diverged; }
  const Claims &claims() const { return Claimed; }

private:
  void revisit(ObjectId Id);

  const System &Sys;
  Claims Claimed;
  std::deque<ObjectId> Waiting;
  struct Visits {
    bool IsWaiting = false;
    unsigned Count = 0;
  };
  Table<ObjectId, Visits> Of;
  bool Diverged = false;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_FINDER_PARTS_H
