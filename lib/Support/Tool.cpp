#include "creol/Support/Tool.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <csignal>
#include <unistd.h>

using namespace creol;
using namespace llvm;

cl::OptionCategory &creol::toolOptions() {
  static cl::OptionCategory Category("Options");
  return Category;
}

[[noreturn]] static void reportOutOfMemory() {
  static const char Message[] = "error: out of memory\n";
  [[maybe_unused]] ssize_t Written =
      write(STDERR_FILENO, Message, sizeof(Message) - 1);
  _exit(ExitBadInput);
}

void creol::initTool(int Argc, char **Argv, StringRef Overview) {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_new_handler(reportOutOfMemory);
  install_bad_alloc_error_handler(
      [](void *, const char *, bool) { reportOutOfMemory(); });

  cl::HideUnrelatedOptions(toolOptions());
  cl::SetVersionPrinter([Name = sys::path::filename(Argv[0])](raw_ostream &OS) {
    OS << Name << " " CREOL_VERSION "\n";
  });
  if (!cl::ParseCommandLineOptions(Argc, Argv, Overview, &errs()))
    std::exit(ExitBadInput);
}

const std::atomic<bool> &creol::catchInterrupt() {
  static std::atomic<bool> Interrupted;
  std::signal(SIGINT, [](int) {
    Interrupted = true;
    std::signal(SIGINT, SIG_DFL);
  });
  return Interrupted;
}

using Writer = function_ref<void(raw_ostream &)>;

static std::error_code writeStream(raw_fd_ostream &OS, Writer Write) {
  Write(OS);
  OS.flush();
  std::error_code Problem = OS.error();
  OS.clear_error();
  return Problem;
}

/// Writes beside the file and renames. ToolOutputFile would not do: it empties
/// the old file first.
static std::error_code replaceFile(StringRef Path, Writer Write) {
  SmallString<128> Target;
  if (sys::fs::real_path(Path, Target))
    Target = Path;
  Expected<sys::fs::TempFile> Temp =
      sys::fs::TempFile::create(Target + ".%%%%%%.tmp");
  if (!Temp)
    return errorToErrorCode(Temp.takeError());
  if (ErrorOr<sys::fs::perms> Mode = sys::fs::getPermissions(Target))
    (void)sys::fs::setPermissions(Temp->FD, *Mode);
  // TempFile installs LLVM's crash handlers, which would take a file past its
  // size limit for a crash.
  std::signal(SIGXFSZ, SIG_IGN);

  raw_fd_ostream OS(Temp->FD, /*shouldClose=*/false);
  if (std::error_code Problem = writeStream(OS, Write)) {
    consumeError(Temp->discard());
    return Problem;
  }
  return errorToErrorCode(Temp->keep(Target));
}

static std::error_code writePath(StringRef Path, Writer Write) {
  if (Path == "-")
    return writeStream(outs(), Write);
  if (!sys::fs::exists(Path) || sys::fs::is_regular_file(Path))
    return replaceFile(Path, Write);
  std::error_code Problem;
  raw_fd_ostream Device(Path, Problem);
  return Problem ? Problem : writeStream(Device, Write);
}

bool creol::writeOutput(StringRef Path, Diagnostics &Diags, Writer Write) {
  std::error_code Problem = writePath(Path, Write);
  if (Problem && Problem != std::errc::broken_pipe)
    Diags.error({}, "cannot write '" + (Path == "-" ? "<stdout>" : Path) +
                        "': " + Problem.message());
  return !Problem;
}
