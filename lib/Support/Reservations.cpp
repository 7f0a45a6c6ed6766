// Keeps a tool's outputs apart from each other and from its inputs. They are
// reserved before anything is read, so an input is refused whenever it turns
// up.

#include "Output.h"

#include "creol/Support/Flags.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <unistd.h>

using namespace creol;
using namespace llvm;
namespace fs = llvm::sys::fs;

/// Only a regular file can lose its text: a terminal may be read and written.
static std::optional<fs::UniqueID> identify(StringRef Path, int Standard) {
  fs::file_status Status;
  if (Path == "-" ? fs::status(Standard, Status) : fs::status(Path, Status))
    return std::nullopt;
  return fs::is_regular_file(Status) ? std::optional(Status.getUniqueID())
                                     : std::nullopt;
}

namespace {
struct Reservation {
  explicit Reservation(StringRef Path)
      : Path(Path), Existing(identify(Path, STDOUT_FILENO)) {}

  bool isStream() const { return Path == "-" || Path == "/dev/stdout"; }
  bool isNew() const { return !isStream() && !fs::exists(Path); }

  /// Outputs that name a stream or a device follow each other there.
  bool clashesWith(const Reservation &Other) const {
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

static std::deque<Reservation> &reservations() {
  static std::deque<Reservation> All;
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
  const Reservation &New = reservations().emplace_back(Path);
  if (New.isCreol())
    return reportUnwritable(Path, "it would replace a Creol file", Diags);
  if (std::error_code Problem = probeOutput(Path))
    return reportUnwritable(Path, Problem.message(), Diags);
  if (any_of(reservations(), [&](const Reservation &Other) {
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
  for (Reservation &Output : reservations())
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

bool creol::isAlsoInput(StringRef Path) {
  return any_of(reservations(), [&](const Reservation &Output) {
    return Output.Path == Path && Output.IsAlsoInput;
  });
}
