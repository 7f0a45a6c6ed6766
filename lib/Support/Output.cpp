// Writes a tool's outputs, so that a failed run leaves existing files
// untouched, and keeps them apart from each other and from its inputs. They are
// reserved before anything is read, so an input is refused whenever it turns
// up.
//
// As the path of an output, "-" is standard output.

#include "Output.h"

#include "creol/Support/Flags.h"
#include "creol/Support/Tool.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <filesystem>
#include <unistd.h>

using namespace creol;
using namespace llvm;
namespace fs = llvm::sys::fs;

namespace {
/// The new text of a regular file, which waits beside it to be renamed.
/// ToolOutputFile would not do: it empties the old file first. Nor would
/// TempFile, which takes each `%` in a folder's name for a random digit.
struct Replacement {
  StringRef Path;
  std::string Target;
  SmallString<128> Temporary;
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

/// The file that writing to Path replaces or creates, past all links.
static std::string targetOf(StringRef Path) {
  constexpr unsigned MostLinks = 40;
  std::error_code Problem;
  std::filesystem::path Target = std::filesystem::absolute(Path.str(), Problem);
  // A link may lead to a file that is yet to be made.
  for (unsigned I = 0; I != MostLinks && is_symlink(Target, Problem); ++I)
    Target = Target.parent_path() / read_symlink(Target, Problem);
  std::filesystem::path Folder = canonical(Target.parent_path(), Problem);
  return Problem ? Path.str() : (Folder / Target.filename()).string();
}

/// Has a signal that ends the process remove Path. LLVM would also do so on a
/// signal that is ignored or caught, so those get their actions back.
static void removeOnFatalSignal(StringRef Path) {
  sigset_t All, Mask;
  sigfillset(&All);
  pthread_sigmask(SIG_BLOCK, &All, &Mask);
  struct sigaction Before[NSIG] = {};
  for (int Signal = 1; Signal != NSIG; ++Signal)
    sigaction(Signal, nullptr, &Before[Signal]);
  sys::RemoveFileOnSignal(Path);
  for (int Signal = 1; Signal != NSIG; ++Signal)
    if (Before[Signal].sa_handler != SIG_DFL)
      sigaction(Signal, &Before[Signal], nullptr);
  pthread_sigmask(SIG_SETMASK, &Mask, nullptr);
}

/// The name is short, since the target's may be as long as a name can be.
static std::error_code createTemporary(Replacement &New, int &FD) {
  std::error_code Problem;
  do {
    New.Temporary = sys::path::parent_path(New.Target);
    sys::path::append(New.Temporary,
                      ".creol-" + Twine(sys::Process::GetRandomNumber()));
    Problem = fs::openFileForWrite(New.Temporary, FD, fs::CD_CreateNew);
  } while (Problem == std::errc::file_exists);
  return Problem;
}

static std::error_code writeBeside(const OutputFile &File,
                                   std::vector<Replacement> &Pending) {
  Replacement New = {File.Path, targetOf(File.Path), {}};
  int FD = -1;
  if (std::error_code Problem = createTemporary(New, FD))
    return Problem;
  // A file past its size limit is an error to report, not a crash.
  std::signal(SIGXFSZ, SIG_IGN);
  removeOnFatalSignal(New.Temporary);
  if (ErrorOr<fs::perms> Mode = fs::getPermissions(New.Target))
    (void)fs::setPermissions(FD, *Mode);
  Pending.push_back(std::move(New));

  raw_fd_ostream OS(FD, /*shouldClose=*/false);
  std::error_code Writing = writeStream(File, OS);
  std::error_code Closing = fs::closeFile(FD);
  return Writing ? Writing : Closing;
}

/// A target that is mounted on its own cannot be renamed over.
static std::error_code replace(const Replacement &New) {
  std::error_code Problem = fs::rename(New.Temporary, New.Target);
  return Problem && fs::exists(New.Target)
             ? fs::copy_file(New.Temporary, New.Target)
             : Problem;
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

/// Why Path cannot be written, as far as that shows without changing it.
static std::error_code probeOutput(StringRef Path) {
  fs::file_status Status;
  if (isStandardOutput(Path))
    return fs::status(STDOUT_FILENO, Status);
  std::error_code Problem = fs::status(Path, Status);
  if (fs::is_directory(Status))
    return make_error_code(std::errc::is_a_directory);
  if (!Problem)
    Problem = fs::access(Path, fs::AccessMode::Write);
  bool IsNew = Problem == std::errc::no_such_file_or_directory && !Path.empty();
  if (!IsNew && (Problem || !fs::is_regular_file(Status)))
    return Problem;

  Replacement Trial = {Path, targetOf(Path), {}};
  int FD = -1;
  if ((Problem = createTemporary(Trial, FD)))
    return Problem;
  (void)fs::closeFile(FD);
  return fs::remove(Trial.Temporary);
}

static void reportUnwritable(StringRef Path, const Twine &Reason,
                             Diagnostics &Diags, SourceLoc Loc = {}) {
  Diags.error(Loc, "cannot write '" + (Path == "-" ? "<stdout>" : Path) +
                       "': " + Reason);
}

/// Only a regular file can lose its text: a terminal may be read and written.
static std::optional<fs::UniqueID> identify(StringRef Path, int Standard) {
  fs::file_status Status;
  if (Path == "-" ? fs::status(Standard, Status) : fs::status(Path, Status))
    return std::nullopt;
  return fs::is_regular_file(Status) ? std::optional(Status.getUniqueID())
                                     : std::nullopt;
}

namespace {
struct ReservedFile {
  explicit ReservedFile(StringRef Path)
      : Path(Path), Existing(identify(Path, STDOUT_FILENO)) {}

  bool isStream() const { return Path == "-" || Path == "/dev/stdout"; }
  bool isNew() const { return !isStream() && !fs::exists(Path); }

  /// Outputs that name a stream or a device follow each other there.
  bool clashesWith(const ReservedFile &Other) const {
    if (isStream() && Other.isStream())
      return false;
    return Existing ? Existing == Other.Existing
                    : isNew() && targetOf(Path) == targetOf(Other.Path);
  }

  /// No tool writes Creol, so to name such a file is a slip.
  bool isCreol() const {
    auto HasExtension = [](StringRef Name) {
      return sys::path::extension(Name).equals_insensitive(".creol");
    };
    return Existing && !isStream() &&
           (HasExtension(Path) || HasExtension(targetOf(Path)));
  }

  std::string Path;
  std::optional<fs::UniqueID> Existing;
  std::atomic<bool> IsAlsoInput = false;
};
} // namespace

static std::deque<ReservedFile> &reservations() {
  static std::deque<ReservedFile> All;
  return All;
}

static std::vector<const cl::opt<std::string> *> &outputFlags() {
  static std::vector<const cl::opt<std::string> *> All;
  return All;
}

void NamesOutput::apply(const cl::opt<std::string> &Flag) const {
  outputFlags().push_back(&Flag);
}

static void reserve(StringRef Path, Diagnostics &Diags) {
  const ReservedFile &New = reservations().emplace_back(Path);
  if (New.isCreol())
    return reportUnwritable(Path, "it would replace a Creol file", Diags);
  if (std::error_code Problem = probeOutput(Path))
    return reportUnwritable(Path, Problem.message(), Diags);
  if (any_of(reservations(), [&](const ReservedFile &Other) {
        return &Other != &New && New.clashesWith(Other);
      }))
    reportUnwritable(Path, "it is named for two outputs", Diags);
}

bool creol::reserveOutputs(Diagnostics &Diags) {
  for (const cl::opt<std::string> *Flag : outputFlags())
    if (!Flag->empty() || Flag->getDefault().hasValue())
      reserve(*Flag, Diags);
  return !Diags.hasErrors();
}

bool creol::admitInput(StringRef Path, Diagnostics &Diags, SourceLoc NamedAt) {
  std::optional<fs::UniqueID> Input = identify(Path, STDIN_FILENO);
  for (ReservedFile &Output : reservations())
    if (Input && Input == Output.Existing) {
      Output.IsAlsoInput = true;
      reportUnwritable(Output.Path,
                       "it is also the input '" +
                           (Path == "-" ? "<stdin>" : Path) + "'",
                       Diags, NamedAt);
      return false;
    }
  return true;
}

bool creol::writeOutputs(ArrayRef<OutputFile> Files, Diagnostics &Diags) {
  bool Good = true, PipeClosed = false;
  auto Fail = [&](StringRef Path, const Twine &Reason) {
    reportUnwritable(Path, Reason, Diags);
    Good = false;
  };
  // A sweep goes on past the points at which an input was refused.
  for (const OutputFile &File : Files)
    if (any_of(reservations(), [&](const ReservedFile &Output) {
          return Output.Path == File.Path && Output.IsAlsoInput;
        }))
      Fail(File.Path, "it is also an input");

  // A reader that stops early is no failure: the other files are still kept,
  // and only then does the signal end the process.
  auto OnClosedPipe = std::signal(SIGPIPE, SIG_IGN);
  std::vector<Replacement> Pending;
  for (; Good && !Files.empty(); Files = Files.drop_front()) {
    const OutputFile &File = Files.front();
    if (any_of(Pending, [&](const Replacement &Earlier) {
          return Earlier.Target == targetOf(File.Path);
        }))
      Fail(File.Path, "it is named for two outputs");
    else if (auto Problem = writeFile(File, Pending);
             Problem == std::errc::broken_pipe)
      PipeClosed = true;
    else if (Problem)
      Fail(File.Path, Problem.message());
  }
  for (const Replacement &New : Pending) {
    if (std::error_code Problem = Good ? replace(New) : std::error_code())
      Fail(New.Path, Problem.message());
    (void)fs::remove(New.Temporary);
    sys::DontRemoveFileOnSignal(New.Temporary);
  }
  std::signal(SIGPIPE, OnClosedPipe);
  if (Good && PipeClosed)
    std::raise(SIGPIPE);
  return Good;
}
