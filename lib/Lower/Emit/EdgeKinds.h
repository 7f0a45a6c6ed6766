// The kinds of edges, as `.cta` text says them: by a role, or by a channel.

#ifndef CREOL_LIB_LOWER_EMIT_EDGEKINDS_H
#define CREOL_LIB_LOWER_EMIT_EDGEKINDS_H

#include "creol/CTA/Model.h"
#include "creol/Lower/Legend.h"

namespace creol::lower {

/// The origin to write on an edge of a kind that has a role of its own.
cta::Origin originOf(EdgeKind Does, SourceLoc Loc = {});

/// What each edge does, in a template that was read from text.
std::vector<EdgeMeaning> readEdgeKinds(const cta::Model &M,
                                       const cta::Template &T);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_EDGEKINDS_H
