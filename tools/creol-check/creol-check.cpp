// Answers questions about a Creol file, in the terms of its source.

#include "../creol-opt/FrontEndFlags.h"
#include "../cta-lower/LowerFlags.h"
#include "../cta-verify/SearchFlags.h"
#include "StrategyFlags.h"

#include "creol/Analysis/Check.h"
#include "creol/Report/Report.h"
#include "creol/Support/Flags.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace creol;
using namespace llvm;

static void readSweep(StringRef Text, analysis::Request &Asked,
                      const FlagValues &Read) {
  Diagnostics &Diags = Read.Diags;
  auto [Name, Range] = Text.split('=');
  auto [Low, High] = Range.split("..");
  std::optional<int64_t> From = Read.number(Low), To = Read.number(High);
  if (!From || !To || From > To)
    Diags.error({}, "--sweep=" + Text + " is not NAME=L..U with L <= U");
  else if (Asked.Sweeps.size() == 2 || ast::findNamed(Asked.Sweeps, Name))
    Diags.error({}, "--sweep takes one constant, or two different ones");
  Asked.Sweeps.push_back({Name.str(), From.value_or(0), To.value_or(0)});
}

/// Asking for the run of a latency asks for that latency.
static void readWorst(StringRef Text, analysis::Request &Asked) {
  Asked.Worst = Text.str();
  std::pair<StringRef, StringRef> Ends = Text.split(',');
  if (Text.contains(',') &&
      none_of(Asked.Lower.Latencies, [&](const LowerOptions::Latency &L) {
        return L.From == Ends.first && L.To == Ends.second;
      }))
    Asked.Lower.Latencies.push_back({Ends.first.str(), Ends.second.str()});
}

int main(int Argc, char **Argv) {
  cl::cat Mine(toolOptions());
  FileFlags Files("<input.creol>");
  FrontEndFlags FrontEnd;
  cl::opt<bool> Sema("sema", cl::desc("Always on"), cl::Hidden, Mine);
  cl::opt<bool> Abstract("abstract", cl::desc("Always on"), cl::Hidden, Mine);
  LowerFlags Lowering;
  SearchFlags Searching;
  std::string Policies = Lowering.Policies + "; a list compares them";
  Lowering.Scheduler.setDescription(Policies);
  cl::list<std::string> Sweeps(
      "sweep", cl::desc("Try each value of a constant; at most twice"),
      cl::value_desc("NAME=L..U"), cl::ZeroOrMore, Mine);
  cl::opt<std::string> Worst("worst",
                             cl::desc("Show the run behind a method's worst "
                                      "response, or behind the latency A,B"),
                             cl::value_desc("method"), Mine);
  cl::opt<bool> Headroom(
      "headroom", cl::desc("Find how far all worst times can be scaled"), Mine);
  cl::opt<bool> FindPriorities(
      "find-priorities",
      cl::desc("Find priorities under which fps is schedulable"), Mine);
  cl::opt<bool> NoSymmetry(
      "no-symmetry",
      cl::desc("Try every order of calls, also of methods that are alike"),
      Mine);
  StrategyFlags Strategies;
  cl::opt<bool> Json("json", cl::desc("Answer in JSON"), Mine);
  cl::opt<std::string> Report("report", cl::desc("Also write a page"),
                              cl::value_desc("file.html"), NamesOutput(), Mine);
  initTool(Argc, Argv,
           "Checks that every call of a Creol class meets its deadline\n");

  Diagnostics Diags(errs());
  std::optional<FileId> File = Files.read(Diags);
  if (!File)
    return ExitBadInput;
  const FlagValues Read = {unitOf(*File, Diags), Diags};
  analysis::Request Asked;
  FrontEnd.fill(Asked.Parse, Asked.Abstract, Read);
  Lowering.fill(Asked.Lower, Read);
  Asked.Search.Threads = 0;
  Searching.fill(Asked.Search, Diags);
  Asked.OnResult = [](size_t Done, size_t Total) {
    showStatus(Twine(Done) + " of " + Twine(Total) + " checks done");
  };
  Asked.Abstract.OnlyClass = Asked.Lower.Class;
  if (FindPriorities && !Lowering.Scheduler.getNumOccurrences())
    Asked.Lower.Scheduler = "fps";
  if (!sys::fs::exists(Asked.Lower.Scheduler))
    for (StringRef Policy : split(Asked.Lower.Scheduler, ','))
      Asked.Schedulers.push_back(Policy.str());
  for (const std::string &Sweep : Sweeps)
    readSweep(Sweep, Asked, Read);
  readWorst(Worst, Asked);
  Asked.Headroom = Headroom;
  Asked.FindPriorities = FindPriorities;
  Asked.Symmetry = !NoSymmetry;
  Asked.WantTightestRun = !Report.empty() && Sweeps.empty();
  Strategies.fill(Asked, Json, Diags);
  if (Diags.hasErrors())
    return ExitBadInput;

  Asked.Search.Interrupt = &catchInterrupt();
  std::optional<analysis::Study> Study = analysis::check(*File, Asked, Diags);
  showStatus("");
  auto Page = [&](raw_ostream &OS) { report::printHtml(*Study, OS); };
  auto Answer = [&](raw_ostream &OS) {
    (Json ? report::printJson : report::printText)(*Study, OS);
  };
  if (!Study || !Files.write(Diags, Answer, {Report, Page}))
    return ExitBadInput;
  report::warnOfUncounted(*Study, *File, Diags);
  analysis::Status Overall = overall(*Study);
  return Overall == analysis::Status::Holds      ? ExitHolds
         : Overall == analysis::Status::Violated ? ExitViolated
                                                 : ExitInconclusive;
}
