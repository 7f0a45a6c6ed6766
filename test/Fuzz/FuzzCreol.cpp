// Fuzzes the reader of Creol, the passes, the analysis and the reports.

#include "Steps.h"

#include "creol/Analysis/Check.h"
#include "creol/Report/Report.h"
#include "creol/Target/Uppaal.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

static void analyse(FileId Source, bool System, Diagnostics &Diags) {
  analysis::Request Asked;
  Asked.Abstract.DefaultTime = {1, 2};
  Asked.Abstract.DefaultDeadline = 20;
  Asked.Lower.System = System;
  Asked.Lower.Deadlock = Diags.text(Source).size() % 2;
  Asked.Lower.ReadDrawing = uppaal::importModel;
  Asked.Search = fuzz::briefSearch();
  // Compiling the network counts too, and should leave time to search.
  Asked.Search.TimeoutSeconds *= 10;
  Asked.WantTightestRun = true;
  if (std::optional<analysis::Study> S = analysis::check(Source, Asked, Diags))
    for (auto Print : {report::printText, report::printJson, report::printHtml})
      Print(*S, llvm::nulls());
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  Diagnostics Diags(llvm::nulls());
  std::optional<FileId> File = fuzz::addInput(Data, Size, Diags);
  std::optional<ast::Program> P =
      File ? parseCreol(*File, {}, Diags) : std::nullopt;
  if (!P)
    return 0;
  // The analysis starts from the text again, with the file names that it holds.
  bool Confined = fuzz::confineFiles(*P), System = !P->Objects.empty();
  if (fuzz::compile(std::move(*P), Diags) && Confined)
    analyse(*File, System, Diags);
  return 0;
}
