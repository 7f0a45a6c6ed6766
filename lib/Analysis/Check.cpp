// From the source to a study, within one budget.

#include "Batch.h"
#include "Explain/Explain.h"

using namespace creol;
using namespace creol::analysis;
using llvm::StringRef;

/// The result of a check that has found nothing.
static Result unanswered(const Batch &Checks, size_t Check, const Cause &Why) {
  const Request &Asked = Checks.Asked;
  Result R;
  R.Constants = Checks.constantsOf(Check);
  for (const ast::Constant &C : Checks.Core.Constants)
    R.Constants.try_emplace(C.Name, C.Value);
  R.Scheduler = Checks.schedulerOf(Check);
  R.InclusiveDeadlines = Asked.Lower.InclusiveDeadlines;
  auto Add = [&](StringRef Class, StringRef Object, StringRef Scheduler) {
    ObjectResult &O = R.Objects.emplace_back();
    O.Class = Class.str();
    O.Object = Object.str();
    O.Scheduler = Scheduler.empty() ? R.Scheduler : Scheduler.str();
    O.Causes = {Why};
    if (const ast::Class *C = Checks.Index.classNamed(Class);
        C && Asked.Sweeps.empty())
      for (const ast::Method &M : C->Methods)
        if (!M.Implicit)
          O.Methods.push_back({M.Name, M.Loc.Line, {}, {}, {}});
  };
  if (!Asked.Lower.System || Checks.Core.Objects.empty()) {
    Add(Checks.classOf(Check), "", "");
    return R;
  }
  for (const ast::Object &O : Checks.Core.Objects)
    Add(O.ClassName, O.Name, O.Scheduler);
  R.System.emplace().Causes = {Why};
  return R;
}

static Result cutShort(const Batch &Checks, size_t Check, Limit Which) {
  Cause Why = explainLimit(Which, {});
  Result R = unanswered(Checks, Check, Why);
  R.Limit = std::move(Why);
  return R;
}

/// The one result where not even the classes are known.
static Result unread(const Request &Asked, Limit Which) {
  Result R;
  R.Limit = explainLimit(Which, {});
  R.Limit->Text = std::string(reasonFor(Which)) + " while the program was read";
  ObjectResult &O = R.Objects.emplace_back();
  O.Class = Asked.Lower.Class;
  O.Scheduler = R.Scheduler =
      Asked.Schedulers.empty() ? Asked.Lower.Scheduler : Asked.Schedulers[0];
  O.Causes = {*R.Limit};
  return R;
}

/// Returns false after errors.
static bool gatherResults(const Batch &Checks, std::deque<Checked> Started,
                          const Budget &Limits, Study &Out,
                          Diagnostics &Diags) {
  // A class or a scheduler that fails at every point is an error in the input.
  std::vector<size_t> Failures(Checks.checksPerPoint());
  for (size_t Check = 0; Check != Started.size(); ++Check)
    Failures[Check % Failures.size()] +=
        !Started[Check].Found && !Started[Check].Stopped;

  Out.Results.reserve(Checks.size());
  for (size_t Check = 0; Check != Checks.size(); ++Check) {
    Checked Done = Check < Started.size() ? std::move(Started[Check])
                                          : Checked{{}, Limits.reached(), {}};
    bool IsFatal = Failures[Check % Failures.size()] == Checks.Points;
    if (Done.Log && (IsFatal || Done.Found))
      Diags.adopt(*Done.Log);
    if (IsFatal)
      return false;
    if (Done.Found)
      Out.Results.push_back(std::move(*Done.Found));
    else if (Done.Stopped)
      Out.Results.push_back(cutShort(Checks, Check, *Done.Stopped));
    else
      Out.Results.push_back(
          unanswered(Checks, Check,
                     Cause::of(CauseKind::Invalid, 0,
                               "these constants are not valid: " +
                                   Done.Log->firstError()->Message,
                               "narrow the sweep")));
  }
  return true;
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

static void warnOfMissingRun(const Study &Out, FileId Source,
                             const Request &Asked, Diagnostics &Diags) {
  auto IsCutShort = [](const Result &R) { return R.Limit.has_value(); };
  if (!Asked.Worst.empty() && overall(Out) == Status::Holds &&
      llvm::none_of(Out.Results, [](const Result &R) {
        auto HasRun = [](const auto &Part) { return Part.Shown.has_value(); };
        return llvm::any_of(R.Objects, HasRun) ||
               llvm::any_of(R.Latencies, HasRun);
      }))
    Diags.warning(
        {Source},
        "--worst: there is no run to show; '" + Asked.Worst + "' " +
            (llvm::any_of(Out.Results, IsCutShort)
                 ? "got none before the check was cut short"
             : StringRef(Asked.Worst).contains(',')
                 ? "was only bounded, or has no greatest latency"
             : Asked.Effort == Effort::Quick
                 ? "has no call with a deadline, or needs more than --quick"
                 : "may have no call with a deadline"));
}

std::optional<Study> analysis::check(FileId Source, const Request &Asked,
                                     Diagnostics &Diags) {
  const engine::Options &Given = Asked.Search;
  Budget Limits(Given.TimeoutSeconds, Given.MemoryMiB, Given.Interrupt);
  Study Out = {
      Diags.fileName(Source).str(), Diags.text(Source).str(), {}, {}, {}};
  std::optional<ast::Program> Core;
  std::optional<Batch> Checks;
  bool IsRead = Limits.attempt([&] {
    if ((Core = readCore(Source, Asked, Diags)))
      Checks.emplace(*Core, Asked, Diags);
  });
  if (Diags.hasErrors())
    return std::nullopt;
  if (!IsRead) {
    Out.Results = {unread(Asked, *Limits.reached())};
    Out.Schedulers = {Out.Results[0].Scheduler};
    return Out;
  }

  Out.Sweeps = Asked.Sweeps;
  Out.Schedulers = Checks->Schedulers;
  Out.Unit = Core->Unit;
  if (!gatherResults(*Checks, runBatch(*Checks, Limits, Diags), Limits, Out,
                     Diags))
    return std::nullopt;
  warnOfClashes(Out, Source, Diags);
  warnOfMissingRun(Out, Source, Asked, Diags);
  return Out;
}
