// Finds the parts of UPPAAL's language that parse but cannot be verified.

#ifndef CREOL_CTA_FEATURES_H
#define CREOL_CTA_FEATURES_H

#include "creol/CTA/Model.h"

namespace creol::cta {

/// One use of each such feature of the network. A query that is unsupported
/// in itself says so in its Kind, and is not listed.
std::vector<UnsupportedFeature> findUnsupported(const Model &M);

} // namespace creol::cta

#endif // CREOL_CTA_FEATURES_H
