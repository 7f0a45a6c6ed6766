// Which checks a request asks for, and whether it fits the program.

#include "Batch.h"

#include "AST/NamedFiles.h"
#include "creol/Sema/Sema.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::analysis;
using llvm::StringRef;

constexpr uint64_t MostPoints = 100'000;

std::optional<ast::Program>
analysis::readCore(FileId Source, const Request &Asked, Diagnostics &Diags) {
  std::optional<ast::Program> P = parseCreol(Source, Asked.Parse, Diags);
  if (!P || !checkProgram(*P, Diags))
    return std::nullopt;
  AbstractOptions Options = Asked.Abstract;
  Options.MayRunTogether = Asked.Lower.System;
  return abstractProgram(*P, Options, Diags);
}

Batch::Batch(const ast::Program &Core, const Request &Asked, Diagnostics &Diags)
    : Core(Core), Index(Core), Asked(Asked), Schedulers(Asked.Schedulers) {
  if (Schedulers.empty())
    Schedulers.push_back(Asked.Lower.Scheduler);
  for (const std::string &Name : Schedulers)
    ast::admitScheduler(Name, Diags);
  countPoints(Diags);
  chooseClasses(Diags);
  checkRoom(Diags);
  checkWorst(Diags);
  checkInvariants(Diags);
  bool IsFps = llvm::is_contained(Schedulers, "fps");
  auto UsesFps = [&](const ast::Object &O) {
    return O.Scheduler.empty() ? IsFps : O.Scheduler == "fps";
  };
  if (Asked.FindPriorities &&
      !(Asked.Lower.System ? llvm::any_of(Core.Objects, UsesFps) : IsFps))
    Diags.error({}, "--find-priorities needs the scheduler fps");
  for (const LowerOptions::Latency &L : Asked.Lower.Latencies)
    IsOwned.push_back(llvm::any_of(
        Classes, [&](StringRef Class) { return hasBoth(Class, L); }));
}

void Batch::countPoints(Diagnostics &Diags) {
  for (const Sweep &S : Asked.Sweeps) {
    if (!Index.constant(S.Name))
      Diags.error({Core.Source},
                  "--sweep: no @const declares '" + S.Name + "'");
    uint64_t Width = uint64_t(S.High) - uint64_t(S.Low);
    if (Width >= MostPoints / Points)
      return Diags.error({}, "--sweep: more than " + llvm::Twine(MostPoints) +
                                 " points");
    Points *= Width + 1;
  }
}

/// A question about a line goes only to the classes that have it.
void Batch::chooseClasses(Diagnostics &Diags) {
  std::optional<unsigned> Line = Asked.Lower.ReachLine;
  if (Asked.Lower.System || !Asked.Lower.Class.empty())
    return Classes.push_back(Asked.Lower.Class);
  std::vector<std::string> Others;
  for (const ast::Class &C : Core.Classes) {
    checkpoint();
    (!Line || hasLine(Core, C, *Line) ? Classes : Others).push_back(C.Name);
  }
  if (!Classes.empty() && !Others.empty())
    Diags.warning({Core.Source},
                  "--reach: classes without line " + llvm::Twine(*Line) +
                      " are not checked at all: " + llvm::join(Others, ", "));
  // Where there is none, the check says why.
  if (Classes.empty())
    Classes.push_back(Core.Classes.empty() ? "" : Core.Classes[0].Name);
}

/// Every check has a result, even one that is never started.
void Batch::checkRoom(Diagnostics &Diags) const {
  constexpr uint64_t BytesPerObject = 2048;
  uint64_t Objects = size() * (Asked.Lower.System ? Core.Objects.size() : 1);
  if (Points > 1 && !Budget(0, 0, nullptr).reserve(Objects * BytesPerObject))
    Diags.error({}, "--sweep: its " + llvm::Twine(Objects) +
                        " results would not fit this machine's memory");
}

void Batch::checkWorst(Diagnostics &Diags) const {
  StringRef Worst = Asked.Worst, Object = Worst.split('.').first;
  auto HasMethod = [&](const ast::Class &C) {
    return ast::findNamed(C.Methods, Worst.substr(Worst.find('.') + 1));
  };
  if (!Worst.empty() && !Worst.contains(',') &&
      (llvm::none_of(Core.Classes, HasMethod) ||
       (Object != Worst && (!Asked.Lower.System || !Index.object(Object)))))
    Diags.error({Core.Source}, "--worst: there is no method '" + Worst + "'");
}

/// Reports each invariant that none of the checks would look at.
void Batch::checkInvariants(Diagnostics &Diags) const {
  llvm::StringSet<> Used, Covered;
  if (Asked.Lower.System)
    for (const ast::Object &O : Core.Objects)
      Used.insert(O.ClassName);
  else
    Used.insert(Classes.begin(), Classes.end());
  for (const ast::Invariant &I : Core.SystemInvariants)
    Covered.insert(I.Text);
  for (const ast::Class &C : Core.Classes)
    if (Used.count(C.Name))
      for (const ast::Invariant &I : C.Invariants)
        Covered.insert(I.Text);
  for (const std::string &Text : Asked.Parse.Invariants)
    if (!Covered.count(Text))
      Diags.error({Core.Source},
                  "--invariant: no class that is checked has the fields of '" +
                      Text + "'");
}

bool Batch::hasBoth(StringRef Class, const LowerOptions::Latency &L) const {
  const ast::Class *C = Index.classNamed(Class);
  return C && ast::findNamed(C->Methods, L.From) &&
         ast::findNamed(C->Methods, L.To);
}

std::map<std::string, int64_t> Batch::constantsOf(size_t Check) const {
  std::map<std::string, int64_t> Values;
  size_t Point = Check / checksPerPoint();
  for (const Sweep &S : llvm::reverse(Asked.Sweeps)) {
    size_t Count = S.High - S.Low + 1;
    Values.try_emplace(S.Name, S.Low + int64_t(Point % Count));
    Point /= Count;
  }
  return Values;
}

Request Batch::requestFor(size_t Check) const {
  Request Own = Asked;
  Own.Lower.Class = classOf(Check);
  Own.Lower.Scheduler = schedulerOf(Check);
  Own.Abstract.Explain = false;
  for (const auto &[Name, Value] : constantsOf(Check))
    Own.Parse.Defines[Name] = Value;
  // A latency goes only to the classes that have both of its methods. If none
  // has, the first check says why.
  Own.Lower.Latencies.clear();
  for (auto [L, Owned] : llvm::zip(Asked.Lower.Latencies, IsOwned))
    if (!Owned || hasBoth(Own.Lower.Class, L))
      Own.Lower.Latencies.push_back(L);
  return Own;
}
