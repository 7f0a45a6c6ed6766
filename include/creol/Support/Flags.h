// The kinds of flag that every tool has.

#ifndef CREOL_SUPPORT_FLAGS_H
#define CREOL_SUPPORT_FLAGS_H

#include "creol/Support/SourceText.h"
#include "creol/Support/Tool.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"

#include <type_traits>

namespace creol {

/// Reads decimal numbers. LLVM's own parsers take `010` for 8, and `0x10` too.
template <typename T> struct DecimalParser : llvm::cl::parser<T> {
  using llvm::cl::parser<T>::parser;

  /// Returns true after an error, as LLVM wants.
  bool parse(llvm::cl::Option &Flag, llvm::StringRef, llvm::StringRef Text,
             T &Value) {
    if constexpr (std::is_integral_v<T>)
      return Text.getAsInteger(10, Value) &&
             Flag.error("'" + Text +
                        "' is not a whole decimal number in range");
    else
      return (Text.empty() || Text.contains_insensitive('x') ||
              !llvm::to_float(Text, Value)) &&
             Flag.error("'" + Text + "' is not a decimal number");
  }
};

/// Takes the place of `cl::opt<T>` wherever T is a number.
template <typename T>
using NumberFlag = llvm::cl::opt<T, false, DecimalParser<T>>;

/// Marks a flag whose file the tool writes. initTool refuses a file that cannot
/// be written, is a Creol file, or is named twice, and from then on readSource
/// refuses to read it. A flag with no default may be empty, for no file.
struct NamesOutput {
  void apply(const llvm::cl::opt<std::string> &Flag) const;
};

/// A tool's input file and `-o`. Each is a standard stream by default.
struct FileFlags {
  /// Usage is how `--help` shows the input, such as `[model.cta]`.
  explicit FileFlags(llvm::StringRef Usage)
      : Input(llvm::cl::Positional, llvm::cl::desc(Usage), llvm::cl::init("-"),
              llvm::cl::cat(toolOptions())),
        Output("o",
               llvm::cl::desc("Write to this file, not to standard output"),
               llvm::cl::value_desc("file"), llvm::cl::init("-"), NamesOutput(),
               llvm::cl::cat(toolOptions())) {}

  std::optional<FileId> read(Diagnostics &Diags) const {
    return readSource(Input.getValue(), Diags);
  }

  /// Writes Extra first, unless it has no path. Returns false after an error.
  bool write(Diagnostics &Diags,
             llvm::function_ref<void(llvm::raw_ostream &)> Write,
             OutputFile Extra = {}) const {
    OutputFile Main = {Output.getValue(), Write};
    return Extra.Path.empty() ? writeOutputs({Main}, Diags)
                              : writeOutputs({Extra, Main}, Diags);
  }

  llvm::cl::opt<std::string> Input, Output;
};

} // namespace creol

#endif // CREOL_SUPPORT_FLAGS_H
