// Ways to go through the parts of a model.

#ifndef CREOL_LIB_CTA_WALK_H
#define CREOL_LIB_CTA_WALK_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/STLExtras.h"

namespace creol::cta {

/// Visits the declarations outside functions: the model's, then the templates'.
template <typename ModelT, typename Visitor>
void forEachDecl(ModelT &M, Visitor Visit) {
  llvm::for_each(M.Globals, Visit);
  llvm::for_each(M.SystemDecls, Visit);
  for (auto &T : M.Templates)
    llvm::for_each(T.Locals, Visit);
}

/// Visits the name and the field of each `[[attribute]]` that a template, a
/// location, an edge or a query can have, in the order in which they print.
template <typename Owner, typename Visitor>
void forEachAttribute(Owner &Of, Visitor &&Visit) {
  if constexpr (std::is_same_v<const Owner, const Query>) {
    Visit("premise", Of.Premise);
    Visit("decisive", Of.Decisive);
    Visit("divergent", Of.Divergent);
  } else {
    Visit("line", Of.From.Line);
    Visit("column", Of.From.Column);
    Visit("role", Of.From.Role);
  }
  if constexpr (std::is_same_v<const Owner, const Location>) {
    Visit("at", Of.At);
    Visit("name_at", Of.NameAt);
    Visit("invariant_at", Of.InvariantAt);
    Visit("rate_at", Of.RateAt);
  } else if constexpr (std::is_same_v<const Owner, const Edge>) {
    Visit("select_at", Of.SelectAt);
    Visit("guard_at", Of.GuardAt);
    Visit("sync_at", Of.SyncAt);
    Visit("assign_at", Of.UpdateAt);
    Visit("probability_at", Of.ProbabilityAt);
    Visit("nails", Of.Nails);
  }
}

} // namespace creol::cta

#endif // CREOL_LIB_CTA_WALK_H
