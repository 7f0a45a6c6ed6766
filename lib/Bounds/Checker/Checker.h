// The only maker of proofs by bounds and by parts. It takes claims as
// assumptions, and derives each of them again in one pass. It solves nothing,
// and takes no shortcut. So a fault in the finding of claims costs an answer,
// and never gives a wrong one. docs/bounds.md has the argument.

#ifndef CREOL_LIB_BOUNDS_CHECKER_CHECKER_H
#define CREOL_LIB_BOUNDS_CHECKER_CHECKER_H

#include "Bounds/Rules/Claims.h"

#include "llvm/Support/Error.h"

namespace creol::prover {

/// What a search of all runs of exactly this part has found, if there was one
/// and none of its runs fails or misses.
using Searched = llvm::function_ref<std::optional<Guarantee>(const Part &)>;

/// That each object keeps its guarantee, and each link its claims. Unless it is
/// about a class alone, they also meet their deadlines.
class Proof {
public:
  /// The error names the first claim that does not follow.
  static llvm::Expected<Proof> check(const System &Sys, Claims Claimed,
                                     Searched Search = nullptr);

  const System &system() const { return *Sys; }
  const Claims &claims() const { return Claimed; }
  const TaskSet &tasks(ObjectId Id) const { return Tasks[Id]; }
  const Guarantee &operator[](ObjectId Id) const { return Guarantees[Id]; }

private:
  Proof(const System &Sys, Claims Claimed)
      : Sys(&Sys), Claimed(std::move(Claimed)) {}
  llvm::Error checkObject(ObjectId Id, Searched Search);
  llvm::Error checkLinksFrom(ObjectId Id) const;

  const System *Sys;
  Claims Claimed;
  Table<ObjectId, TaskSet> Tasks;
  Table<ObjectId, Guarantee> Guarantees;
};

/// Whether a claim follows from the inequalities of its task's window.
bool holds(const ResponseClaim &Claim, const BusyWindow &Window);

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_CHECKER_CHECKER_H
