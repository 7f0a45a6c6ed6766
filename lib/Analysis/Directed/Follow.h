// Executes a script on the lowered network, which so confirms that it is a run.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_FOLLOW_H
#define CREOL_LIB_ANALYSIS_DIRECTED_FOLLOW_H

#include "NetworkRun.h"
#include "Script.h"

namespace creol::analysis {

/// The network after the script's last action, and its miss if it has one. Null
/// if the network cannot follow, or is past a limit.
std::unique_ptr<NetworkRun> follow(const Script &Run, const core::System &Sys,
                                   LowerOptions Options,
                                   const Diagnostics &Files);

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_FOLLOW_H
