// Writes timed automata as UPPAAL's files.

#include "creol/CTA/Parse.h"
#include "creol/Support/Flags.h"
#include "creol/Target/Uppaal.h"

#include "llvm/Support/CommandLine.h"

using namespace creol;
using namespace llvm;

static FileFlags Files("[model.cta]");
static cl::opt<bool>
    Xta("xta", cl::desc("Write XTA, which holds no queries, in place of XML"),
        cl::cat(toolOptions()));
static cl::opt<std::string>
    Queries("queries", cl::desc("Also write the queries to this file"),
            cl::value_desc("file.q"), NamesOutput(), cl::cat(toolOptions()));

int main(int Argc, char **Argv) {
  initTool(Argc, Argv, "Writes timed automata as UPPAAL's XML or XTA");
  Diagnostics Diags(errs());
  std::optional<cta::Model> M = cta::readModel(Files.Input.getValue(), Diags);
  if (!M || !uppaal::checkExportable(*M, Diags))
    return ExitBadInput;

  auto WriteQueries = [&](raw_ostream &OS) { uppaal::writeQueries(*M, OS); };
  auto WriteModel = [&](raw_ostream &OS) {
    (Xta ? uppaal::writeXta : uppaal::writeXml)(std::move(*M), OS);
  };
  return Files.write(Diags, WriteModel, {Queries.getValue(), WriteQueries})
             ? ExitHolds
             : ExitBadInput;
}
