// Fuzzes the reader of `.cta` and `.xta`, and all that takes a model.

#include "Steps.h"

#include "creol/CTA/Parse.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  Diagnostics Diags(llvm::nulls());
  if (std::optional<FileId> File = fuzz::addInput(Data, Size, Diags))
    if (std::optional<cta::Model> M = cta::parseModel(*File, Diags)) {
      fuzz::exportAndVerify(*M, Diags);
      fuzz::useAsDrawing(*M, Diags);
    }
  return 0;
}
