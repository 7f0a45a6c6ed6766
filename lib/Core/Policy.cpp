#include "Core/Policy.h"

#include "creol/AST/Schedulers.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace creol;
using namespace creol::core;

std::optional<Policy> core::policyNamed(llvm::StringRef Name) {
  static constexpr Policy All[] = {Policy::Edf, Policy::Fps, Policy::Fcfs,
                                   Policy::Any};
  static_assert(std::size(All) == std::size(ast::BuiltInSchedulers));
  for (auto [Known, Is] : llvm::zip(ast::BuiltInSchedulers, All))
    if (Known == Name)
      return Is;
  return std::nullopt;
}

int64_t core::levelOf(Policy Scheduler, const ast::Method &Runs) {
  switch (Scheduler) {
  case Policy::Fps:
    return Runs.Priority;
  case Policy::Edf:
  case Policy::Fcfs:
  case Policy::Any:
    return 0;
  }
  llvm_unreachable("not a policy");
}

Order core::orderOf(Policy Scheduler) {
  switch (Scheduler) {
  case Policy::Edf:
    return Order::Deadline;
  case Policy::Fps:
  case Policy::Fcfs:
    return Order::Queue;
  case Policy::Any:
    return Order::Free;
  }
  llvm_unreachable("not a policy");
}
