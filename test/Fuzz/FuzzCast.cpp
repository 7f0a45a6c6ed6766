// Fuzzes the reader of `.cast`, and the passes that are left at its stage.

#include "Steps.h"

#include "creol/AST/Cast.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *Data, size_t Size) {
  Diagnostics Diags(llvm::nulls());
  if (std::optional<FileId> File = fuzz::addInput(Data, Size, Diags))
    if (std::optional<ast::Program> P = ast::readCast(*File, Diags)) {
      fuzz::confineFiles(*P);
      fuzz::compile(std::move(*P), Diags);
    }
  return 0;
}
