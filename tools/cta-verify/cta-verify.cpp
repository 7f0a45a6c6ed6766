// Answers queries about a network of timed automata.

#include "Results.h"
#include "creol/CTA/Check.h"
#include "creol/CTA/Parse.h"
#include "creol/Support/SourceText.h"
#include "creol/Zone/Zone.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Format.h"

using namespace creol;
using namespace llvm;

/// Frees a name that LLVM has given to a hidden option of its own.
static StringRef takeOver(StringRef Name) {
  if (cl::Option *Hidden = cl::getRegisteredOptions().lookup(Name))
    Hidden->removeArgument();
  return Name;
}

static cl::opt<std::string> Input(cl::Positional, cl::desc("[model.cta]"),
                                  cl::init("-"), cl::cat(toolOptions()));
static cl::opt<std::string>
    Output("o", cl::desc("Write to this file, not to standard output"),
           cl::value_desc("file"), cl::init("-"), cl::cat(toolOptions()));
static cl::list<std::string>
    Queries("query", cl::desc("Answer this, not the model's own queries"),
            cl::value_desc("formula"), cl::cat(toolOptions()));
static cl::opt<bool> Explore("explore",
                             cl::desc("Explore all states, with no query"),
                             cl::cat(toolOptions()));
static cl::opt<unsigned> Threads("threads", cl::desc("Threads to search with"),
                                 cl::value_desc("n"), cl::init(1),
                                 cl::cat(toolOptions()));
static cl::opt<double> Timeout("timeout", cl::desc("Give up after this time"),
                               cl::value_desc("seconds"),
                               cl::cat(toolOptions()));
static cl::opt<unsigned> Memory("memory",
                                cl::desc("Give up at this much memory"),
                                cl::value_desc("MiB"), cl::cat(toolOptions()));
static cl::opt<std::string>
    Vectors("vectors",
            cl::desc("Use this instruction set, such as avx2 or portable"),
            cl::value_desc("name"), cl::cat(toolOptions()));
static cl::opt<bool> Stats(takeOver("stats"),
                           cl::desc("Add states, memory and time"),
                           cl::cat(toolOptions()));
static cl::opt<bool> Json("json", cl::desc("Write one JSON document"),
                          cl::cat(toolOptions()));

static bool checkOptions(Diagnostics &Diags) {
  if (Threads == 0)
    Diags.error({}, "--threads must be at least 1");
  if (!(Timeout >= 0))
    Diags.error({}, "--timeout must not be negative");
  if (Explore && !Queries.empty())
    Diags.error({}, "--explore takes no --query");
  std::string Known;
  bool IsKnown = Vectors.empty();
  for (const zone::Target &T : zone::supportedTargets()) {
    Known += std::string(" ") + T.Name;
    IsKnown |= Vectors.getValue() == T.Name;
  }
  if (!IsKnown)
    Diags.error({}, "on this processor, --vectors is one of:" + Known);
  return !Diags.hasErrors();
}

static std::optional<cta::Model> readInput(Diagnostics &Diags) {
  std::optional<FileId> File = readSource(Input.getValue(), Diags);
  std::optional<cta::Model> M;
  if (!File || !(M = cta::parseModel(*File, Diags)))
    return std::nullopt;
  if (Explore || !Queries.empty())
    M->Queries.clear();
  for (const std::string &Text : Queries)
    if (std::optional<FileId> Formula = addSource("<query>", Text, Diags))
      if (std::optional<cta::Query> Q = cta::parseQuery(*M, *Formula, Diags))
        M->Queries.push_back(std::move(*Q));
  if (Diags.hasErrors() || !cta::checkModel(*M, Diags))
    return std::nullopt;
  if (M->System.empty())
    Diags.error({*File}, "the model has no 'system' line");
  else if (!Explore && tool::goalsOf(*M).empty())
    Diags.warning({*File}, "the model has no query, so it is only explored");
  return Diags.hasErrors() ? std::nullopt : std::move(M);
}

static void showProgress(const engine::Progress &P) {
  errs() << "\r\033[K" << P.Stored << " states, " << P.Waiting << " waiting, "
         << (P.Bytes >> 20) << " MiB, " << format("%.0f", P.Seconds) << " s";
}

int main(int Argc, char **Argv) {
  initTool(Argc, Argv, "Answers queries about a network of timed automata");
  Diagnostics Diags(errs());
  std::optional<cta::Model> M;
  if (!checkOptions(Diags) || !(M = readInput(Diags)))
    return ExitBadInput;

  engine::Options Opts = {Threads,           Timeout, Memory,
                          &catchInterrupt(), {},      Vectors};
  if (errs().is_displayed())
    Opts.OnProgress = showProgress;
  std::vector<engine::Goal> Goals = tool::goalsOf(*M);
  std::optional<engine::Outcome> Found = engine::verify(*M, Goals, Opts, Diags);
  if (Opts.OnProgress)
    errs() << "\r\033[K";
  if (!Found)
    return ExitBadInput;

  tool::Results R = {*M, Diags, std::move(Goals), std::move(*Found)};
  tool::applyPremises(R);
  bool Written = writeOutput(Output.getValue(), Diags, [&](raw_ostream &OS) {
    if (Json)
      return tool::printJson(R, Stats, OS);
    tool::printText(R, OS);
    if (Stats)
      tool::printStatistics(R, OS);
  });
  return Written ? R.exitStatus() : ExitBadInput;
}
