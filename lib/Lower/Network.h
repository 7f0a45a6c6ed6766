// Lowers a system that is already resolved, and says which of its questions
// each query is about.

#ifndef CREOL_LIB_LOWER_NETWORK_H
#define CREOL_LIB_LOWER_NETWORK_H

#include "Core/Questions.h"

#include "creol/Lower/Lower.h"

namespace creol::lower {

core::Selection selectionOf(const LowerOptions &Options);
core::Wishes wishesOf(const LowerOptions &Options);

/// Legend::Objects are in the order of ObjectId, and their methods in that of
/// RoutineId.
struct Network : Lowered {
  core::Agenda Asked;
};

/// Sys must outlive the result. What selectionOf reads of Options is taken from
/// Sys instead. Returns nothing after errors.
std::optional<Network> lowerSystem(const core::System &Sys,
                                   const LowerOptions &Options,
                                   Diagnostics &Diags);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_NETWORK_H
