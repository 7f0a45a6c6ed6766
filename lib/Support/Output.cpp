// Writes a tool's output, so that a failed run leaves existing files untouched.

#include "creol/Support/Tool.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <unistd.h>

using namespace creol;
using namespace llvm;
namespace fs = llvm::sys::fs;

namespace {
/// The new text of a regular file, which waits beside it to be renamed.
/// ToolOutputFile would not do: it empties the old file first.
struct Replacement {
  StringRef Path;
  SmallString<128> Target;
  fs::TempFile Text;
};
} // namespace

static std::error_code writeStream(const OutputFile &File, raw_fd_ostream &OS) {
  File.Write(OS);
  OS.flush();
  std::error_code Problem = OS.error();
  OS.clear_error();
  return Problem;
}

/// Whether Path is "-", or another name for that stream, such as /dev/stdout.
static bool isStandardOutput(StringRef Path) {
  fs::file_status Named, Standard;
  return Path == "-" ||
         (!fs::status(Path, Named) && !fs::status(STDOUT_FILENO, Standard) &&
          fs::is_regular_file(Named) && fs::equivalent(Named, Standard));
}

static SmallString<128> resolve(StringRef Path) {
  SmallString<128> Target;
  if (fs::real_path(Path, Target))
    Target = Path;
  return Target;
}

static std::error_code writeBeside(const OutputFile &File,
                                   std::vector<Replacement> &Pending) {
  SmallString<128> Target = resolve(File.Path);
  Expected<fs::TempFile> Temp = fs::TempFile::create(Target + ".%%%%%%.tmp");
  if (!Temp)
    return errorToErrorCode(Temp.takeError());
  if (ErrorOr<fs::perms> Mode = fs::getPermissions(Target))
    (void)fs::setPermissions(Temp->FD, *Mode);
  // TempFile installs LLVM's crash handlers, which would take a file past its
  // size limit for a crash.
  std::signal(SIGXFSZ, SIG_IGN);

  raw_fd_ostream OS(Temp->FD, /*shouldClose=*/false);
  Pending.push_back({File.Path, Target, std::move(*Temp)});
  return writeStream(File, OS);
}

static std::error_code writeFile(const OutputFile &File,
                                 std::vector<Replacement> &Pending) {
  if (isStandardOutput(File.Path))
    return writeStream(File, outs());
  if (!fs::exists(File.Path) || fs::is_regular_file(File.Path))
    return writeBeside(File, Pending);
  std::error_code Problem;
  raw_fd_ostream Device(File.Path, Problem);
  return Problem ? Problem : writeStream(File, Device);
}

bool creol::writeOutputs(ArrayRef<OutputFile> Files, Diagnostics &Diags) {
  bool Good = true, PipeClosed = false;
  auto Fail = [&](StringRef Path, const Twine &Reason) {
    Diags.error({}, "cannot write '" + (Path == "-" ? "<stdout>" : Path) +
                        "': " + Reason);
    Good = false;
  };

  // A reader that stops early is no failure: the other files are still kept,
  // and only then does the signal end the process.
  auto OnClosedPipe = std::signal(SIGPIPE, SIG_IGN);
  std::vector<Replacement> Pending;
  for (; Good && !Files.empty(); Files = Files.drop_front()) {
    const OutputFile &File = Files.front();
    if (any_of(Pending, [&](const Replacement &Earlier) {
          return Earlier.Target == resolve(File.Path);
        }))
      Fail(File.Path, "it is named for two outputs");
    else if (auto Problem = writeFile(File, Pending);
             Problem == std::errc::broken_pipe)
      PipeClosed = true;
    else if (Problem)
      Fail(File.Path, Problem.message());
  }
  for (Replacement &New : Pending)
    if (Error Problem = Good ? New.Text.keep(New.Target) : New.Text.discard())
      Fail(New.Path, toString(std::move(Problem)));
  std::signal(SIGPIPE, OnClosedPipe);
  if (Good && PipeClosed)
    std::raise(SIGPIPE);
  return Good;
}
