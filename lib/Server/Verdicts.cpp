// Puts the answers of a check at their places in the source.

#include "Features.h"
#include "creol/Server/Limits.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::server;
using namespace llvm;

namespace {

struct Placed {
  Diagnostics Problems;
  json::Array Figures;
};

class Placer {
public:
  Placer(const Snapshot &S, const Result &R, Placed &Out);

  void place();

private:
  const ast::Class &classOf(const ObjectResult &O) const;
  SourceRange home(const ObjectResult &O) const;
  ast::Owned<ast::Method> declarationOf(const ObjectResult &O,
                                        const MethodResult &M) const;
  SourceRange lineOr(unsigned Line, SourceRange Otherwise) const {
    return Line ? S.codeOn(Line) : Otherwise;
  }
  void report(Severity Level, SourceRange At, const Twine &Message,
              const Run *Shown);
  void reportCauses(ArrayRef<Cause> Causes, SourceRange Home,
                    const Twine &Subject);
  void show(SourceRange Name, const Twine &Title,
            ArrayRef<std::string> Remarks);
  void placeObject(const ObjectResult &O);

  const Snapshot &S;
  const Result &R;
  Placed &Out;
  std::vector<std::string> Assumed;
};

} // namespace

Placer::Placer(const Snapshot &S, const Result &R, Placed &Out)
    : S(S), R(R), Out(Out) {
  for (const Remark &Each : R.Assumptions)
    Assumed.push_back("assumed: " + Each.Text);
}

const ast::Class &Placer::classOf(const ObjectResult &O) const {
  const ast::Class *C = S.Index.classNamed(O.Class);
  CREOL_CHECK(C, "placing the verdict on " + O.Class);
  return *C;
}

SourceRange Placer::home(const ObjectResult &O) const {
  if (const ast::Object *Declared = S.Index.object(O.Object))
    if (const auto *A = pieceAt(S.map().Annotations, Declared->Loc))
      return valuesOf(*A).front().Range;
  // A limit may have ended the check before it knew the classes.
  return nameOf(O.Class.empty() ? S.tree().Classes.front() : classOf(O));
}

/// None for a method that abstraction made up. It calls a hidden one `m@A`.
ast::Owned<ast::Method> Placer::declarationOf(const ObjectResult &O,
                                              const MethodResult &M) const {
  auto [Name, Suffix] = StringRef(M.Name).split('@');
  const ast::Class *From = Suffix.empty()
                               ? &classOf(O)
                               : S.Index.classNamed(Suffix.split('@').first);
  ast::Owned<ast::Method> Found =
      From ? S.Index.method(*From, Name) : ast::Owned<ast::Method>();
  return Found && Found->Loc.Line == M.Line ? Found : ast::Owned<ast::Method>();
}

void Placer::report(Severity Level, SourceRange At, const Twine &Message,
                    const Run *Shown) {
  Diagnostic D = {Level, At, Message.str()};
  ArrayRef<Event> Steps =
      Shown ? ArrayRef<Event>(Shown->Events) : ArrayRef<Event>();
  if (Steps.size() > limits::StepsShown)
    D.Notes.push_back({Severity::Note, At,
                       "creol-check --json has the " +
                           std::to_string(Steps.size() - limits::StepsShown) +
                           " earlier steps"});
  for (const Event &E : Steps.take_back(limits::StepsShown))
    D.Notes.push_back({Severity::Note, lineOr(E.Line, At),
                       "at " + Shown->time(E.Time) + ": " + Shown->name(E.Who) +
                           " " + Shown->describe(E)});
  Out.Problems.report(std::move(D));
}

void Placer::show(SourceRange Name, const Twine &Title,
                  ArrayRef<std::string> Remarks) {
  Out.Figures.push_back(
      json::Object{{"name", S.range(Name)},
                   {"title", toText(Title)},
                   {"remarks", json::Array(map_range(Remarks, toText))}});
}

static const Run *runOf(const std::optional<Run> &Shown) {
  return Shown ? &*Shown : nullptr;
}

static std::string explain(const Cause &Why) {
  return Why.Text + (Why.Advice.empty() ? "" : "; " + Why.Advice);
}

void Placer::reportCauses(ArrayRef<Cause> Causes, SourceRange Home,
                          const Twine &Subject) {
  for (const Cause &Why : Causes)
    report(Severity::Warning, lineOr(Why.Line, Home),
           Subject + " is inconclusive: " + explain(Why), runOf(Why.Example));
}

static std::string describeResponse(const MethodResult &M,
                                    const std::string &Unit) {
  if (!M.Deadline)
    return "has no deadline of its own";
  std::string Deadline = ", deadline " + std::to_string(*M.Deadline) + Unit;
  if (!M.WorstResponse)
    return "worst response not known" + Deadline;
  std::string Bound = std::to_string(*M.WorstResponse);
  return "worst response " +
         (M.Reached == M.WorstResponse ? Bound
          : M.Reached ? std::to_string(*M.Reached) + ".." + Bound
                      : "at most " + Bound) +
         Unit + Deadline;
}

/// The activation that misses its deadline in the run that O shows, or null.
static const Activation *findMiss(const ObjectResult &O) {
  if (O.Says == Verdict::Unschedulable && O.Shown)
    for (const Event &E : O.Shown->Events)
      if (E.Is == Event::Kind::Miss)
        return &O.Shown->Activations[E.Who];
  return nullptr;
}

void Placer::placeObject(const ObjectResult &O) {
  std::string Who = O.Object.empty() ? O.Class : O.Object;
  std::string Subject =
      (Who.empty() ? "the program" : Who) + " under " + O.Scheduler;
  std::string Says = Subject + ": " + toString(O.Says);
  std::vector<std::string> Remarks;
  for (const Cause &Why : O.Causes)
    Remarks.push_back(explain(Why));
  append_range(Remarks, Assumed);
  show(home(O),
       Says + (Assumed.empty() ? ""
                               : ", on " + std::to_string(Assumed.size()) +
                                     (Assumed.size() == 1 ? " assumption"
                                                          : " assumptions")),
       Remarks);
  Remarks.insert(Remarks.begin(), Says);

  std::string Unit = S.tree().Unit.empty() ? "" : " " + S.tree().Unit;
  const Activation *Missed = findMiss(O);
  SourceRange Culprit = home(O);
  for (const MethodResult &M : O.Methods) {
    ast::Owned<ast::Method> Declared = declarationOf(O, M);
    if (!Declared)
      continue;
    std::string Title = describeResponse(M, Unit);
    if (Missed && Missed->Method == M.Name) {
      Culprit = nameOf(*Declared.Decl);
      Title =
          "misses its deadline of " + std::to_string(*Missed->Deadline) + Unit;
    }
    show(nameOf(*Declared.Decl),
         (Declared.Owner->Name == Who ? "" : "in " + Who + ": ") + Title,
         Remarks);
  }
  if (O.Says == Verdict::Unschedulable)
    report(Severity::Error, Culprit,
           Subject + " is unschedulable" +
               (O.Shown ? ": " + O.Shown->Conclusion : ""),
           runOf(O.Shown));
  if (O.Says == Verdict::Inconclusive)
    reportCauses(O.Causes, home(O), Subject);
}

void Placer::place() {
  for (const ObjectResult &O : R.Objects)
    placeObject(O);
  SourceRange Home = home(R.Objects.front());
  for (const Property &P : R.Properties) {
    SourceRange At = lineOr(P.Line, Home);
    if (P.Is == Status::Violated)
      report(Severity::Error, At, "'" + P.Subject + "' is violated",
             runOf(P.Shown));
    else if (P.Is == Status::Inconclusive)
      reportCauses(P.Causes, At, "'" + P.Subject + "'");
  }
  if (!R.System)
    return;
  if (const std::optional<Breach> &Broken = R.System->Broken;
      Broken && !Broken->IsMiss)
    report(Severity::Error, lineOr(Broken->Line, Home),
           "a contract is broken: " + Broken->Shown.Conclusion, &Broken->Shown);
  else
    reportCauses(R.System->Causes, Home, "compatibility");
}

json::Value server::checkFile(const Snapshot &S, const Request &Asked,
                              const Capabilities &Editor) {
  Diagnostics Log = S.Diags.fork();
  std::optional<Study> Found = check(S.File, Asked, Log);
  Placed Out = {Log.fork(), {}};
  for (const Diagnostic &D : Log.reported())
    if (none_of(S.Diags.reported(), [&](const Diagnostic &Known) {
          return Known.Message == D.Message &&
                 Known.Range.Begin.Line == D.Range.Begin.Line;
        }))
      Out.Problems.report(D);
  if (Found)
    for (const Result &R : Found->Results)
      Placer(S, R, Out).place();
  json::Array Problems;
  for (const Diagnostic &D : Out.Problems.reported())
    Problems.push_back(describeProblem(S, D, Out.Problems, Editor));
  return json::Object{{"problems", std::move(Problems)},
                      {"figures", std::move(Out.Figures)}};
}

Verdicts server::readVerdicts(const Snapshot &S, Expected<json::Value> Answer,
                              const Capabilities &Editor) {
  Verdicts Out;
  if (!Answer) {
    Diagnostic Failed = {
        Severity::Warning, nameOf(S.tree().Classes.front()),
        "the check of this file has failed: " + toString(Answer.takeError()) +
            "; the server's log may say more"};
    Out.Problems.push_back(describeProblem(S, Failed, S.Diags, Editor));
    return Out;
  }
  json::Object &Fields = *Answer->getAsObject();
  Out.Problems = std::move(*Fields.getArray("problems"));
  for (const json::Value &Each : *Fields.getArray("figures")) {
    Figure &F = Out.Figures.emplace_back();
    PositionRange Name;
    Parameters From(&Each);
    From.get("name", Name);
    From.get("title", F.Title);
    From.get("remarks", F.Remarks);
    F.Name = {S.locate(Name.Start), S.locate(Name.End)};
  }
  return Out;
}
