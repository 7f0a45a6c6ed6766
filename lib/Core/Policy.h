// How a built-in scheduler ranks. Of the enabled activations it starts one of
// the highest level, and among those the first in its order. The back ends know
// only levels and orders, so a new policy that has both needs nothing of them.

#ifndef CREOL_LIB_CORE_POLICY_H
#define CREOL_LIB_CORE_POLICY_H

#include "creol/AST/AST.h"

namespace creol::core {

/// In the order of ast::BuiltInSchedulers.
enum class Policy { Edf, Fps, Fcfs, Any };

enum class Order {
  /// The earliest absolute deadline, those with none last; then as Queue.
  Deadline,
  Queue, ///< The first in the queue.
  Free,  ///< Any of them.
};

/// Nothing for a file, in which a user has drawn one.
std::optional<Policy> policyNamed(llvm::StringRef Name);

int64_t levelOf(Policy Scheduler, const ast::Method &Runs);
Order orderOf(Policy Scheduler);

} // namespace creol::core

#endif // CREOL_LIB_CORE_POLICY_H
