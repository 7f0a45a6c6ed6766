// Writes timed automata as text.

#ifndef CREOL_CTA_PRINT_H
#define CREOL_CTA_PRINT_H

#include "creol/CTA/Model.h"

namespace creol::cta {

/// Prints `.cta`, which parseModel reads back to the same text.
void printModel(const Model &M, llvm::raw_ostream &OS);

std::string toString(const Model &M, ExprId E);

/// The query's formula, as UPPAAL writes it.
std::string toString(const Model &M, const Query &Q);

} // namespace creol::cta

#endif // CREOL_CTA_PRINT_H
