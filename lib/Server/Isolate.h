// Runs a function in a process of its own, where nothing can harm the server.

#ifndef CREOL_LIB_SERVER_ISOLATE_H
#define CREOL_LIB_SERVER_ISOLATE_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/JSON.h"

#include <atomic>
#include <mutex>

namespace creol::server {

/// What Task returns in a copy of this process, or how that has failed. The
/// copy is made while Quiet is held, which must keep other threads from holding
/// any lock that Task needs. It is killed once Cancelled is set, and well after
/// Seconds unless that is 0.
llvm::Expected<llvm::json::Value>
isolate(llvm::function_ref<llvm::json::Value()> Task, std::mutex &Quiet,
        const std::atomic<bool> &Cancelled, double Seconds);

} // namespace creol::server

#endif // CREOL_LIB_SERVER_ISOLATE_H
