// Checks one class, or the system, under one scheduler.

#ifndef CREOL_LIB_ANALYSIS_CHECKONE_H
#define CREOL_LIB_ANALYSIS_CHECKONE_H

#include "Support/Budget.h"
#include "creol/AST/Lookup.h"
#include "creol/Analysis/Check.h"

namespace creol::analysis {

/// Index is of P, and only this thread uses it. Limits is this check's share of
/// the time. It is called outside any Budget::Scope, and may throw LimitReached
/// or std::bad_alloc if it has no result yet. Returns nothing after errors.
std::optional<Result> checkOne(const ast::Program &P,
                               const ast::Declarations &Index,
                               const Request &Asked, Budget &Limits,
                               Diagnostics &Log);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_CHECKONE_H
