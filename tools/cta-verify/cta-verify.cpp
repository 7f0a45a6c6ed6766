// Answers queries about a network of timed automata.

#include "Results.h"
#include "SearchFlags.h"
#include "creol/CTA/Check.h"
#include "creol/CTA/Fragment.h"
#include "creol/CTA/Parse.h"
#include "creol/Support/Flags.h"
#include "creol/Support/SourceText.h"
#include "creol/Zone/Zone.h"

#include "llvm/Support/CommandLine.h"

using namespace creol;
using namespace llvm;

/// Frees a name that LLVM has given to a hidden option of its own.
static StringRef takeOver(StringRef Name) {
  if (cl::Option *Hidden = cl::getRegisteredOptions().lookup(Name))
    Hidden->removeArgument();
  return Name;
}

static FileFlags Files("[model.cta]");
static cl::list<std::string>
    Queries("query", cl::desc("Answer this, not the model's own queries"),
            cl::value_desc("formula"), cl::cat(toolOptions()));
static cl::opt<bool> Explore("explore",
                             cl::desc("Explore all states, with no query"),
                             cl::cat(toolOptions()));
static SearchFlags Searching;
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

static void addQuery(cta::Model &M, FileId File, Diagnostics &Diags) {
  cta::Query Q = cta::readFormula(
      M, {Diags.text(File).str(), {File, 1, 1}, {}, ""}, Diags);
  if (Q.Kind == cta::QueryKind::Heading)
    Diags.error(Q.Loc, "the query is empty");
  M.Queries.push_back(std::move(Q));
}

/// Returns how many queries have an error.
static size_t reportInvalidQueries(const cta::Model &M, Diagnostics &Diags) {
  size_t Count = 0;
  for (const cta::Query &Q : M.Queries)
    if (Q.Kind == cta::QueryKind::Invalid) {
      Diags.error(Q.Loc, Q.Feature);
      ++Count;
    }
  return Count;
}

static std::optional<cta::Model> readInput(Diagnostics &Diags) {
  std::optional<FileId> File = Files.read(Diags);
  std::optional<cta::Model> M;
  if (!File || !(M = cta::parseModel(*File, Diags)))
    return std::nullopt;
  if (Explore || !Queries.empty())
    M->Queries.clear();
  for (const std::string &Text : Queries)
    if (std::optional<FileId> Formula = addSource("<query>", Text, Diags))
      addQuery(*M, *Formula, Diags);
  if (Diags.hasErrors() || !cta::checkNetwork(*M, Diags))
    return std::nullopt;
  if (M->System.empty())
    Diags.error({*File}, "the model has no 'system' line");
  else if (!Explore && tool::goalsOf(*M).empty())
    Diags.warning({*File}, "the model has no query, so it is only explored");
  return Diags.hasErrors() ? std::nullopt : std::move(M);
}

int main(int Argc, char **Argv) {
  initTool(Argc, Argv, "Answers queries about a network of timed automata");
  Diagnostics Diags(errs());
  engine::Options Opts;
  Opts.Vectors = Vectors;
  Searching.fill(Opts, Diags);
  std::optional<cta::Model> M;
  if (!checkOptions(Diags) || !(M = readInput(Diags)))
    return ExitBadInput;

  std::vector<engine::Goal> Goals = tool::goalsOf(*M);
  for (engine::Goal &G : Goals)
    G.TimeDivergent = M->Queries[G.Query].Divergent;
  size_t Invalid = reportInvalidQueries(*M, Diags);
  if (Invalid && Invalid == Goals.size())
    return ExitBadInput;
  Opts.Interrupt = &catchInterrupt();
  std::optional<engine::Outcome> Found = engine::verify(*M, Goals, Opts, Diags);
  showStatus("");
  if (!Found)
    return ExitBadInput;

  tool::Results R = {*M, Diags, std::move(Goals), std::move(*Found)};
  tool::applyPremises(R);
  bool Written = Files.write(Diags, [&](raw_ostream &OS) {
    if (Json)
      return tool::printJson(R, Stats, OS);
    tool::printText(R, OS);
    if (Stats)
      tool::printStatistics(R, OS);
  });
  return Written && !Invalid ? R.exitStatus() : ExitBadInput;
}
