// Checks the names and types of a model by UPPAAL's rules.

#ifndef CREOL_CTA_CHECK_H
#define CREOL_CTA_CHECK_H

#include "creol/CTA/Model.h"

namespace creol::cta {

/// Checks declarations, templates, the system and the queries. Returns false
/// after errors.
bool checkModel(const Model &M, Diagnostics &Diags);

} // namespace creol::cta

#endif // CREOL_CTA_CHECK_H
