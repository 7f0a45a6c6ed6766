// Start-up: the command line, signals, and running out of memory.

#include "creol/Support/Tool.h"
#include "Budget.h"

#include "Output.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Signals.h"

#include <csignal>
#include <unistd.h>

using namespace creol;
using namespace llvm;

cl::OptionCategory &creol::toolOptions() {
  static cl::OptionCategory Category("Options");
  return Category;
}

/// Ends the process without allocating, and leaves no temporary file behind.
[[noreturn]] static void giveUp(const char *Reason) {
  sys::RunInterruptHandlers();
  errs() << "error: " << Reason << '\n';
  _exit(ExitBadInput);
}

/// Work that has a budget ends with what it has.
static void outOfMemory() {
  if (Budget::current())
    throw std::bad_alloc();
  giveUp("out of memory");
}

void creol::initTool(int Argc, char **Argv, StringRef Overview) {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_new_handler(outOfMemory);
  install_bad_alloc_error_handler(
      [](void *, const char *, bool) { outOfMemory(); });
  // LLVM would abort if it could not write `--help`.
  install_fatal_error_handler(
      [](void *, const char *Reason, bool) { giveUp(Reason); });
  // A message that could not be shown does not change the exit status.
  static raw_fd_ostream &Messages = errs();
  std::atexit([] { Messages.clear_error(); });

  cl::HideUnrelatedOptions(toolOptions());
  cl::SetVersionPrinter([Name = sys::path::filename(Argv[0])](raw_ostream &OS) {
    OS << Name << " " CREOL_VERSION "\n";
  });
  Diagnostics Diags(errs());
  if (!cl::ParseCommandLineOptions(Argc, Argv, Overview, &errs()) ||
      !reserveOutputs(Diags))
    std::exit(ExitBadInput);
  // LLVM has read further flags from each `@FILE`.
  for (StringRef Argument : ArrayRef<char *>(Argv, Argc))
    if (Argument.consume_front("@") && !admitInput(Argument, Diags, {}))
      std::exit(ExitBadInput);
}

static std::atomic<bool> Interrupted;

/// Ends the process as Signal would, and leaves no temporary file behind.
static void endBy(int Signal) {
  sys::RunInterruptHandlers();
  std::signal(Signal, SIG_DFL);
  std::raise(Signal);
}

static void onInterrupt(int) {
  if (Interrupted.exchange(true))
    endBy(SIGINT);
}

/// `timeout` sends the signal twice at once and then waits, so it is time that
/// ends a process that does not stop, and not a second signal.
static void onTerminate(int) {
  constexpr unsigned GraceSeconds = 10;
  static std::atomic<bool> Counting;
  Interrupted = true;
  if (Counting.exchange(true))
    return;
  std::signal(SIGALRM, [](int) { endBy(SIGTERM); });
  alarm(GraceSeconds);
}

const std::atomic<bool> &creol::catchInterrupt() {
  // An ignored signal stays so: a job in the background starts with one.
  for (auto [Signal, Handler] :
       {std::pair(SIGINT, &onInterrupt), std::pair(SIGTERM, &onTerminate)})
    if (std::signal(Signal, Handler) == SIG_IGN)
      std::signal(Signal, SIG_IGN);
  return Interrupted;
}
