// Runs jobs in the background, one at a time, and a function in a process of
// its own, where nothing can harm the server.

#ifndef CREOL_LIB_SERVER_WORKER_H
#define CREOL_LIB_SERVER_WORKER_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/JSON.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

namespace creol::server {

/// A job that runs until it ends, or until its owner lets go of this.
class Ticket {
public:
  Ticket() = default;
  Ticket(const Ticket &) = delete;
  Ticket &operator=(const Ticket &) = delete;
  ~Ticket() { *Cancelled = true; }

private:
  friend class Worker;
  std::shared_ptr<std::atomic<bool>> Cancelled =
      std::make_shared<std::atomic<bool>>(false);
};

class Worker {
public:
  using Job = std::function<void(const std::atomic<bool> &Cancelled)>;

  /// Waits for the jobs that are not cancelled.
  ~Worker();

  [[nodiscard]] std::unique_ptr<Ticket> start(Job Work);

private:
  void run();

  std::mutex Lock;
  std::condition_variable Changed;
  std::deque<std::pair<Job, std::shared_ptr<std::atomic<bool>>>> Waiting;
  bool IsClosing = false;
  std::thread Thread;
};

/// What Task returns in a copy of this process, or how that has failed. The
/// copy is made while Quiet is held, which must keep other threads from holding
/// any lock that Task needs. It is killed once Cancelled is set, and well after
/// Seconds unless that is 0.
llvm::Expected<llvm::json::Value>
isolate(llvm::function_ref<llvm::json::Value()> Task, std::mutex &Quiet,
        const std::atomic<bool> &Cancelled, double Seconds);

} // namespace creol::server

#endif // CREOL_LIB_SERVER_WORKER_H
