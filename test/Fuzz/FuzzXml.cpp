// Fuzzes the import of UPPAAL's XML, and all that takes a model.

#include "Steps.h"

#include "creol/Target/Uppaal.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  Diagnostics Diags(llvm::nulls());
  if (std::optional<FileId> File = fuzz::addInput(Data, Size, Diags))
    if (std::optional<cta::Model> M = uppaal::importModel(*File, Diags)) {
      fuzz::exportAndVerify(*M, Diags);
      fuzz::useAsDrawing(*M, Diags);
    }
  return 0;
}
