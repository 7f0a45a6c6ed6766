// What must be said with the answers about a system. Agenda::of gathers it.

#ifndef CREOL_LIB_CORE_CAVEATS_H
#define CREOL_LIB_CORE_CAVEATS_H

#include "Core/Drawings.h"
#include "Core/Questions.h"

namespace creol::core {

/// Fills in the assumptions and the gaps. It is an error if what it would have
/// to assume of a reply allows no time.
void addCaveats(const System &Sys, const Drawings &Drawn, Agenda &Into,
                Diagnostics &Diags);

/// Where a system goes beyond what checking its classes alone covers.
std::vector<Note> whyNotCompositional(const System &Sys, const Drawings &Drawn);

} // namespace creol::core

#endif // CREOL_LIB_CORE_CAVEATS_H
