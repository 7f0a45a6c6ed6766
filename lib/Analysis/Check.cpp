// Splits a request into checks of one class, scheduler and set of constants,
// and shares the cores and the limits among them.

#include "Advice/Advice.h"
#include "Advice/Trial.h"
#include "Stages.h"

#include "creol/Sema/Sema.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Threading.h"

#include <mutex>
#include <thread>

using namespace creol;
using namespace creol::analysis;
using llvm::StringRef;
using Clock = std::chrono::steady_clock;

constexpr uint64_t MostPoints = 100'000;

static std::optional<ast::Program> readCore(FileId Source, const Request &Asked,
                                            Diagnostics &Diags) {
  std::optional<ast::Program> P = parseCreol(Source, Asked.Parse, Diags);
  if (!P || !checkProgram(*P, Diags))
    return std::nullopt;
  AbstractOptions Options = Asked.Abstract;
  Options.MayRunTogether = Asked.Lower.System;
  return abstractProgram(*P, Options, Diags);
}

namespace {

struct Job {
  std::vector<int64_t> Point;
  std::string Class, Scheduler;
  std::optional<Result> Answer;
  /// What its lowering reported; or its front end, if that failed.
  Diagnostics Log;
  /// The seconds that it was given.
  double Share = 0;
};

class Batch {
public:
  Batch(FileId Source, const Request &Asked, Diagnostics &Diags)
      : Source(Source), Asked(Asked), Diags(Diags) {}
  std::optional<Study> run();

private:
  bool plan(const ast::Program &P);
  std::vector<std::string> chooseClasses(const ast::Program &P);
  void checkInvariants(const ast::Program &P);
  bool isForOtherClass(const LowerOptions::Latency &L, StringRef Class) const;
  void runAll(const std::vector<Job *> &Pending);
  void runOne(Job &J, engine::Options Limits);
  Result invalid(const Job &J, const ast::Program &P) const;
  double secondsLeft() const {
    return Asked.Search.TimeoutSeconds -
           std::chrono::duration<double>(Clock::now() - Began).count();
  }

  FileId Source;
  const Request &Asked;
  Diagnostics &Diags;
  const Clock::time_point Began = Clock::now();
  /// With the constants as given, for the checks that are no part of a sweep.
  std::optional<ast::Program> Core;
  std::vector<std::string> Classes, Schedulers;
  std::vector<Job> Jobs;
  /// Guards the list of jobs, and the request's callbacks.
  std::mutex Lock;
};

} // namespace

static bool hasMethod(const ast::Class &C, StringRef Worst) {
  return ast::findNamed(C.Methods, Worst.substr(Worst.find('.') + 1));
}

/// A question about a line goes only to the classes that have it.
std::vector<std::string> Batch::chooseClasses(const ast::Program &P) {
  std::optional<unsigned> Line = Asked.Lower.ReachLine;
  auto Owner = [&](const ast::Class &C) { return hasMethod(C, Asked.Worst); };
  StringRef Object = StringRef(Asked.Worst).split('.').first;
  if (!Asked.Worst.empty() && !StringRef(Asked.Worst).contains(',') &&
      (llvm::none_of(P.Classes, Owner) ||
       (Object != Asked.Worst &&
        (!Asked.Lower.System || !ast::findNamed(P.Objects, Object)))))
    Diags.error({Source}, "--worst: there is no method '" + Asked.Worst + "'");

  if (Asked.Lower.System || !Asked.Lower.Class.empty())
    return {Asked.Lower.Class};
  std::vector<std::string> Names;
  for (const ast::Class &C : P.Classes)
    if (!Line || hasLine(P, C, *Line))
      Names.push_back(C.Name);
  // Where there is none, the lowering says why.
  if (Names.empty())
    Names.push_back(P.Classes.empty() ? "" : P.Classes[0].Name);
  return Names;
}

/// Reports each invariant that none of the checks would look at.
void Batch::checkInvariants(const ast::Program &P) {
  llvm::StringSet<> Covered;
  for (const ast::Invariant &I : P.SystemInvariants)
    Covered.insert(I.Text);
  for (const ast::Class &C : P.Classes)
    if (Asked.Lower.System ? llvm::any_of(P.Objects,
                                          [&](const ast::Object &O) {
                                            return O.ClassName == C.Name;
                                          })
                           : llvm::is_contained(Classes, C.Name))
      for (const ast::Invariant &I : C.Invariants)
        Covered.insert(I.Text);
  for (const std::string &Text : Asked.Parse.Invariants)
    if (!Covered.count(Text))
      Diags.error({Source},
                  "--invariant: no class that is checked has the fields of '" +
                      Text + "'");
}

bool Batch::plan(const ast::Program &P) {
  std::vector<std::vector<int64_t>> Points = {{}};
  for (const Sweep &S : Asked.Sweeps) {
    if (!ast::findNamed(P.Constants, S.Name))
      Diags.error({Source}, "--sweep: no @const declares '" + S.Name + "'");
    uint64_t Width = uint64_t(S.High) - uint64_t(S.Low);
    if (Width >= MostPoints / Points.size()) {
      Diags.error({},
                  "--sweep: more than " + llvm::Twine(MostPoints) + " points");
      return false;
    }
    for (std::vector<int64_t> &Point : std::exchange(Points, {}))
      for (uint64_t Step = 0; Step <= Width; ++Step)
        Points.emplace_back(Point).push_back(S.Low + Step);
  }
  Schedulers = Asked.Schedulers;
  if (Schedulers.empty())
    Schedulers.push_back(Asked.Lower.Scheduler);
  Classes = chooseClasses(P);
  checkInvariants(P);
  auto UsesFps = [&](const ast::Object &O) {
    return O.Scheduler.empty() ? llvm::is_contained(Schedulers, "fps")
                               : O.Scheduler == "fps";
  };
  if (Asked.FindPriorities &&
      !(Asked.Lower.System ? llvm::any_of(P.Objects, UsesFps)
                           : llvm::is_contained(Schedulers, "fps")))
    Diags.error({}, "--find-priorities needs the scheduler fps");
  for (const std::vector<int64_t> &Point : Points)
    for (const std::string &Class : Classes)
      for (const std::string &Scheduler : Schedulers)
        Jobs.push_back({Point, Class, Scheduler, {}, {}, 0});
  return !Diags.hasErrors();
}

/// A latency goes only to the classes that have both of its methods. If none
/// has, the first check says why.
bool Batch::isForOtherClass(const LowerOptions::Latency &L,
                            StringRef Class) const {
  auto HasBoth = [&](StringRef Name) {
    const ast::Class *C = ast::findNamed(Core->Classes, Name);
    return C && ast::findNamed(C->Methods, L.From) &&
           ast::findNamed(C->Methods, L.To);
  };
  return !HasBoth(Class) && llvm::any_of(Classes, HasBoth);
}

/// Returns nothing after errors.
static std::optional<Result> checkOne(const ast::Program &P, Request Asked,
                                      Diagnostics &Log) {
  ast::Program Ranked;
  std::unique_ptr<Case> C = Case::open(P, Asked, Log);
  std::optional<Priorities> Ranks;
  if (C && Asked.FindPriorities &&
      llvm::any_of(C->legend().Objects,
                   [](const lower::Object &O) { return O.Scheduler == "fps"; }))
    Ranks = findPriorities(*C, Ranked = P);
  if (Ranks && Ranks->Is == Priorities::Outcome::Found) {
    Asked.Search = C->limits();
    C = Case::open(Ranked, Asked, Log);
  }
  if (!C)
    return std::nullopt;

  // The headroom comes before exact figures, which may take all the time.
  llvm::ArrayRef<Stage> Left = runToVerdict(*C, defaultStages());
  std::optional<Headroom> Room;
  if (Asked.Headroom && !Log.hasErrors())
    Room = findHeadroom(*C);
  runStages(*C, Left);
  if (Log.hasErrors())
    return std::nullopt;
  Result Out = conclude(*C);
  Out.Headroom = std::move(Room);
  Out.Priorities = std::move(Ranks);
  return Out;
}

void Batch::runOne(Job &J, engine::Options Limits) {
  Request Own = Asked;
  Own.Search = std::move(Limits);
  Own.Lower.Class = J.Class;
  Own.Lower.Scheduler = J.Scheduler;
  Own.Abstract.Explain = false;
  llvm::erase_if(Own.Lower.Latencies, [&](const LowerOptions::Latency &L) {
    return isForOtherClass(L, J.Class);
  });
  for (size_t I = 0; I != J.Point.size(); ++I)
    Own.Parse.Defines[Asked.Sweeps[I].Name] = J.Point[I];

  if (Asked.OnStage)
    Own.OnStage = [&](StringRef Line) {
      std::lock_guard Guard(Lock);
      Asked.OnStage(Line);
    };

  J.Log = Diags.fork();
  std::optional<ast::Program> Varied;
  if (!J.Point.empty() && !(Varied = readCore(Source, Own, J.Log)))
    return;
  J.Log.forgetReported();
  if (std::optional<Result> Found =
          checkOne(Varied ? *Varied : *Core, std::move(Own), J.Log))
    J.Answer = std::move(Found);
}

void Batch::runAll(const std::vector<Job *> &Pending) {
  size_t Cores = llvm::hardware_concurrency().compute_thread_count();
  size_t Threads = Asked.Search.Threads ? Asked.Search.Threads : Cores;
  size_t Workers = std::min({Threads, Cores, Pending.size()});
  size_t Taken = 0, Finished = 0;
  auto Work = [&] {
    for (std::unique_lock Guard(Lock); Taken != Pending.size();) {
      size_t Rounds = (Pending.size() - Taken + Workers - 1) / Workers;
      Job &J = *Pending[Taken++];
      engine::Options Limits = Asked.Search;
      Limits.Threads = std::max<size_t>(Threads / Workers, 1);
      Limits.MemoryMiB = (Limits.MemoryMiB + Workers - 1) / Workers;
      if (Limits.TimeoutSeconds > 0)
        Limits.TimeoutSeconds = J.Share =
            std::max(secondsLeft() / Rounds, 1e-3);
      if (Jobs.size() > 1)
        Limits.OnProgress = nullptr;
      Guard.unlock();
      runOne(J, std::move(Limits));
      Guard.lock();
      if (Asked.OnResult && Jobs.size() > 1)
        Asked.OnResult(++Finished, Pending.size());
    }
  };
  std::vector<std::thread> Helpers;
  try {
    while (Helpers.size() + 1 < Workers)
      Helpers.emplace_back(Work);
  } catch (const std::system_error &) {
    // The threads that did start take all the work.
  }
  Work();
  for (std::thread &Helper : Helpers)
    Helper.join();
}

/// The result at a point of a sweep where the constants make no valid program.
Result Batch::invalid(const Job &J, const ast::Program &P) const {
  Result R;
  R.Scheduler = J.Scheduler;
  for (const ast::Constant &C : P.Constants)
    R.Constants[C.Name] = C.Value;
  for (size_t I = 0; I != J.Point.size(); ++I)
    R.Constants[Asked.Sweeps[I].Name] = J.Point[I];
  StringRef Error = J.Log.firstError()->Message;
  auto Add = [&](StringRef Class, StringRef Object) {
    ObjectResult &O = R.Objects.emplace_back();
    O.Class = Class.str();
    O.Object = Object.str();
    O.Scheduler = J.Scheduler;
    O.Causes.push_back({"invalid",
                        0,
                        "these constants are not valid: " + Error.str(),
                        "narrow the sweep",
                        {}});
  };
  if (!Asked.Lower.System) {
    Add(J.Class, "");
    return R;
  }
  for (const ast::Object &O : P.Objects)
    Add(O.ClassName, O.Name);
  R.System.emplace();
  return R;
}

static bool timedOut(const Job &J) {
  return J.Answer && J.Answer->Limit && J.Answer->Limit->Kind == "timeout";
}

/// Each class gets its priorities by itself, but an inherited method has one
/// annotation for all.
static void warnOfClashes(const Study &S, FileId Source, Diagnostics &Diags) {
  std::map<std::tuple<std::map<std::string, int64_t>, unsigned, std::string>,
           const Priorities::Value *>
      First;
  for (const Result &R : S.Results) {
    // A base that nobody calls has no needs.
    if (!R.Priorities || (!R.System && R.Objects[0].PeakQueue == 0))
      continue;
    for (const Priorities::Value &V : R.Priorities->Values)
      if (const Priorities::Value *Other =
              First.try_emplace({R.Constants, V.Line, V.Method}, &V)
                  .first->second;
          Other->Priority != V.Priority) {
        Diags.warning({Source, V.Line, 1},
                      "--find-priorities: " + Other->Class + " and " + V.Class +
                          " share '" + V.Method +
                          "' but get different priorities for it; override it "
                          "in one of them, or check again after pasting");
        break;
      }
  }
}

std::optional<Study> Batch::run() {
  Core = readCore(Source, Asked, Diags);
  if (!Core || !plan(*Core))
    return std::nullopt;
  std::vector<Job *> Pending;
  for (Job &J : Jobs)
    Pending.push_back(&J);
  runAll(Pending);
  // What the quick checks left of the time goes to the slow ones.
  llvm::erase_if(Pending, [](const Job *J) { return !timedOut(*J); });
  if (!Pending.empty() && secondsLeft() / Pending.size() > Pending[0]->Share)
    runAll(Pending);

  // A class or a scheduler that fails at every point is an error in the input.
  llvm::StringSet<> Valid;
  for (const Job &J : Jobs)
    if (J.Answer)
      Valid.insert(J.Class + " " + J.Scheduler);
  Study Out = {Diags.fileName(Source).str(),
               Diags.text(Source).str(),
               Asked.Sweeps,
               Schedulers,
               {},
               Core->Unit};
  for (Job &J : Jobs) {
    bool Fatal = !Valid.count(J.Class + " " + J.Scheduler);
    if (Fatal || J.Answer)
      Diags.adopt(J.Log);
    if (Fatal)
      return std::nullopt;
    Out.Results.push_back(J.Answer ? std::move(*J.Answer) : invalid(J, *Core));
  }
  warnOfClashes(Out, Source, Diags);
  if (!Asked.Worst.empty() && overall(Out) == Status::Holds &&
      llvm::none_of(Out.Results, [](const Result &R) {
        auto HasRun = [](const auto &Part) { return Part.Shown.has_value(); };
        return llvm::any_of(R.Objects, HasRun) ||
               llvm::any_of(R.Latencies, HasRun);
      }))
    Diags.warning(
        {Source},
        "--worst: there is no run to show; '" + Asked.Worst + "' " +
            (StringRef(Asked.Worst).contains(',')
                 ? "was only bounded, or has no greatest latency"
             : Asked.Effort == Effort::Quick
                 ? "has no call with a deadline, or needs more than --quick"
                 : "may have no call with a deadline"));
  return Out;
}

std::optional<Study> analysis::check(FileId Source, const Request &Asked,
                                     Diagnostics &Diags) {
  return Batch(Source, Asked, Diags).run();
}
