// Prints the verdict for each class of a Creol file, using the libraries.

#include "creol/Analysis/Check.h"
#include "creol/Support/SourceText.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

int main(int Argc, char **Argv) {
  Diagnostics Diags(llvm::errs());
  std::optional<FileId> File = readSource(Argc > 1 ? Argv[1] : "-", Diags);
  std::optional<analysis::Study> Study =
      File ? analysis::check(*File, {}, Diags) : std::nullopt;
  if (!Study)
    return 2;
  for (const analysis::Result &Result : Study->Results)
    for (const analysis::ObjectResult &Object : Result.Objects)
      llvm::outs() << Object.Class << " is " << toString(Object.Says) << '\n';
}
