#include "Worker.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <cstring>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

using namespace creol;
using namespace creol::server;
using namespace llvm;

Worker::~Worker() {
  {
    std::lock_guard Guard(Lock);
    IsClosing = true;
  }
  Changed.notify_one();
  if (Thread.joinable())
    Thread.join();
}

std::unique_ptr<Ticket> Worker::start(Job Work) {
  auto Given = std::make_unique<Ticket>();
  std::lock_guard Guard(Lock);
  erase_if(Waiting, [](const auto &Each) { return Each.second->load(); });
  Waiting.emplace_back(std::move(Work), Given->Cancelled);
  if (!Thread.joinable())
    Thread = std::thread([this] { run(); });
  Changed.notify_one();
  return Given;
}

void Worker::run() {
  for (std::unique_lock Guard(Lock);; Guard.lock()) {
    Changed.wait(Guard, [&] { return IsClosing || !Waiting.empty(); });
    if (Waiting.empty())
      return;
    auto [Work, Cancelled] = std::move(Waiting.front());
    Waiting.pop_front();
    Guard.unlock();
    if (!*Cancelled)
      Work(*Cancelled);
  }
}

static Error failure(const Twine &Why) {
  return createStringError(inconvertibleErrorCode(), Why);
}

/// It must not return or unwind into the server's code, nor flush its streams.
[[noreturn]] static void runChild(function_ref<json::Value()> Task, int Answer,
                                  double Seconds) noexcept {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  constexpr double Grace = 10;
  std::signal(SIGALRM, SIG_DFL);
  if (Seconds > 0)
    alarm(std::min<double>(Seconds + Grace, INT32_MAX));
  raw_fd_ostream(Answer, /*shouldClose=*/true) << Task();
  _exit(0);
}

/// Reads until the end, or until Cancelled is set.
static std::string readAll(int File, const std::atomic<bool> &Cancelled) {
  constexpr int Milliseconds = 20;
  std::string Text;
  for (char Chunk[1 << 16]; !Cancelled;) {
    if (pollfd Ready = {File, POLLIN, 0}; poll(&Ready, 1, Milliseconds) <= 0)
      continue;
    ssize_t Count =
        sys::RetryAfterSignal(-1, read, File, +Chunk, sizeof(Chunk));
    if (Count <= 0)
      break;
    Text.append(Chunk, Count);
  }
  return Text;
}

Expected<json::Value> server::isolate(function_ref<json::Value()> Task,
                                      std::mutex &Quiet,
                                      const std::atomic<bool> &Cancelled,
                                      double Seconds) {
  int Ends[2];
  if (pipe(Ends) != 0)
    return failure("it could not start: " + sys::StrError());
  std::unique_lock Guard(Quiet);
  pid_t Child = fork();
  if (Child == 0)
    runChild(Task, Ends[1], Seconds);
  int Refusal = errno;
  Guard.unlock();
  close(Ends[1]);
  std::string Answer = readAll(Ends[0], Cancelled);
  if (Child > 0 && Cancelled)
    kill(Child, SIGKILL);
  close(Ends[0]);
  if (Child < 0)
    return failure("it could not start: " + sys::StrError(Refusal));

  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, Child, &Status, 0);
  if (WIFSIGNALED(Status) && WTERMSIG(Status) == SIGALRM)
    return failure("it went on past its time limit");
  if (WIFSIGNALED(Status))
    return failure(Twine("it was ended by a signal (") +
                   strsignal(WTERMSIG(Status)) + ")");
  if (WEXITSTATUS(Status) != 0)
    return failure("it ended with status " + Twine(WEXITSTATUS(Status)));
  return json::parse(Answer);
}
