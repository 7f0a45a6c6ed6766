// Writes timed automata for Graphviz.

#include "creol/CTA/Parse.h"
#include "creol/Support/Tool.h"
#include "creol/Target/Dot.h"

#include "llvm/Support/CommandLine.h"

using namespace creol;
using namespace llvm;

static cl::opt<std::string> Input(cl::Positional, cl::desc("[model.cta]"),
                                  cl::init("-"), cl::cat(toolOptions()));
static cl::opt<std::string>
    Output("o", cl::desc("Write to this file, not to standard output"),
           cl::value_desc("file"), cl::init("-"), cl::cat(toolOptions()));
static cl::opt<std::string> Only("template",
                                 cl::desc("Draw only this template"),
                                 cl::value_desc("name"),
                                 cl::cat(toolOptions()));

int main(int Argc, char **Argv) {
  initTool(Argc, Argv, "Writes timed automata for Graphviz");
  Diagnostics Diags(errs());
  std::optional<cta::Model> M = cta::readModel(Input.getValue(), Diags);
  if (!M)
    return ExitBadInput;

  ArrayRef<cta::Template> Templates = M->Templates;
  if (const std::string &Name = Only.getValue(); !Name.empty()) {
    Templates =
        Templates
            .drop_until([&](const cta::Template &T) { return T.Name == Name; })
            .take_front();
    if (Templates.empty()) {
      Diags.error({}, "the model has no template '" + Name + "'");
      return ExitBadInput;
    }
  }
  auto Draw = [&](raw_ostream &OS) { dot::writeDot(*M, Templates, OS); };
  return writeOutput(Output.getValue(), Diags, Draw) ? ExitHolds : ExitBadInput;
}
