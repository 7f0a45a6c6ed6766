// The runs of a program on which everything takes longest and comes soonest.

#ifndef CREOL_LIB_ANALYSIS_STRAIN_H
#define CREOL_LIB_ANALYSIS_STRAIN_H

#include "creol/AST/AST.h"

namespace creol::analysis {

/// A copy of a core program in which each range of times is one of its values.
/// Each of its runs is a run of P.
ast::Program strained(ast::Program P);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_STRAIN_H
