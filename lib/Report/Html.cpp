// Results as a page. Everything that comes from the model goes through escape.

#include "Schedule.h"
#include "Words.h"

#include "creol/Report/Report.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MathExtras.h"

#include <set>

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::formatv;
using llvm::StringRef;

static StringRef asset(StringRef Name) {
  return llvm::StringSwitch<StringRef>(Name)
#include "Page.inc"
      .Default("");
}

static std::string link(unsigned Line, StringRef Text) {
  return Line ? formatv("<a href='#L{0}'>{1}</a>", Line, escape(Text)).str()
              : escape(Text);
}

namespace {

class Page {
public:
  Page(const Study &S, llvm::raw_ostream &OS) : S(S), OS(OS) {}
  void print();

private:
  void heading(Status Is, StringRef Text) {
    OS << "<h2 class='" << toString(Is) << "'>" << escape(Text) << "</h2>\n";
  }
  void remarks(StringRef Intro, const std::vector<Remark> &List);
  void run(const std::optional<Run> &R);
  void causes(const std::vector<Cause> &Causes);
  void remedy(const Cause &C);
  void limit(const Cause &Limit);
  void responses(ObjectResult O);
  void details(const ObjectResult &O);
  void details(const Contracts &C);
  void details(const LatencyResult &L);
  void details(const Property &P);
  void advice(const Advice &A);
  void result(const Result &R);
  std::string point(const Result &R) const;
  void map(const std::vector<const Result *> &Points);
  void source();

  const Study &S;
  llvm::raw_ostream &OS;
  std::set<unsigned> Unreached, Blamed;
};

} // namespace

void Page::remarks(StringRef Intro, const std::vector<Remark> &List) {
  if (List.empty())
    return;
  OS << "<p>" << Intro << "</p><ul>\n";
  for (const Remark &R : List)
    OS << "<li>" << link(R.Line, R.Text) << "</li>\n";
  OS << "</ul>\n";
}

void Page::run(const std::optional<Run> &R) {
  constexpr size_t MostEvents = 150;
  if (!R)
    return;
  Schedule Shown(*R, MostEvents);
  OS << "<p class='conclusion'>" << escape(R->Conclusion) << "</p>\n";
  printGantt(*R, Shown, S.Unit, OS);
  if (Shown.Bystanders)
    OS << "<p class='key'>" << aboutBystanders(Shown) << "</p>\n";
  OS << asset("key") << "<details><summary>The steps of this run";
  if (Shown.FirstEvent)
    OS << ", after the first " << Shown.FirstEvent;
  OS << "</summary><table class='steps'>\n"
        "<tr><th>"
     << inUnit("time", S.Unit) << "<th>who<th>line<th>what\n";
  for (const Event &E : llvm::drop_begin(R->Events, Shown.FirstEvent)) {
    OS << formatv("<tr><td>{0}<td>{1}<td>{2}<td>{3}\n", R->time(E.Time),
                  escape(R->name(E.Who)),
                  link(E.Line, E.Line ? std::to_string(E.Line) : ""),
                  escape(R->describe(E)));
    if (E.Is == Event::Kind::Miss)
      Blamed.insert(E.Line);
  }
  OS << "</table></details>\n";
}

void Page::remedy(const Cause &C) {
  remarks("What makes the search large:", C.Factors);
  if (!C.Advice.empty())
    OS << "<p>To settle it, " << escape(C.Advice) << ".</p>\n";
}

void Page::limit(const Cause &Limit) {
  OS << "<p>Cut short: " << escape(Limit.Text) << ".</p>\n";
  remedy(Limit);
}

void Page::causes(const std::vector<Cause> &Causes) {
  for (const Cause &C : Causes) {
    OS << "<p>Because " << link(C.Line, C.Text) << ".</p>\n";
    remedy(C);
    run(C.Example);
  }
}

/// The longest that a call of a method has taken in a run, in whole units.
static std::optional<int64_t> longestIn(const Run &R, StringRef Object,
                                        StringRef Method) {
  std::optional<int64_t> Longest;
  for (const Event &E : R.Events)
    if (const Activation &A = R.Activations[E.Who];
        (E.Is == Event::Kind::End || E.Is == Event::Kind::Miss) && A.Deadline &&
        A.Method == Method && (Object.empty() || R.Objects[A.Object] == Object))
      Longest =
          std::max<int64_t>(Longest.value_or(0),
                            llvm::divideCeil(E.Time - A.Called, R.Denominator));
  return Longest;
}

/// How much of its deadline a method takes.
static double share(const MethodResult &M) {
  return M.Deadline && M.WorstResponse
             ? double(*M.WorstResponse) / std::max<int64_t>(*M.Deadline, 1)
             : 0;
}

/// Each method's response as a share of its deadline, the tightest first: the
/// worst of all runs or, after a miss, of that run.
void Page::responses(ObjectResult O) {
  bool Missed = O.Says == Verdict::Unschedulable;
  if (Missed)
    for (MethodResult &M : O.Methods) {
      M.WorstResponse = M.Reached = longestIn(*O.Shown, O.Object, M.Name);
      if (M.Reached && M.Deadline)
        M.Slack = M.SlackReached = *M.Deadline - *M.Reached;
    }
  llvm::stable_sort(O.Methods,
                    [](const MethodResult &X, const MethodResult &Y) {
                      return share(X) > share(Y);
                    });
  Table Rows = figuresOf(O, Missed ? "longest in this run" : "worst response",
                         hasBest(O) && !Missed, S.Unit);
  OS << "<table class='responses'>\n<tr><th>" << llvm::join(Rows[0], "<th>")
     << "<th>share of the deadline\n";
  for (auto [M, Cells] : llvm::zip(O.Methods, llvm::drop_begin(Rows))) {
    bool IsLate =
        Missed &&
        O.Shown->Activations[O.Shown->Events.back().Who].Method == M.Name;
    Cells[0] = link(M.Line, M.Name);
    OS << formatv("<tr{0}><td>{1}<td>", IsLate ? " class='late'" : "",
                  llvm::join(Cells, "<td>"));
    if (M.Deadline)
      OS << formatv("<div class='scale'><i class='allowed'></i>"
                    "<i class='used' style='width:{0}%'></i></div>",
                    100 * std::min(share(M), 1.0));
    OS << '\n';
  }
  OS << "</table>\n";
  if (O.PeakQueue)
    OS << "<p>Peak queue: " << peakQueue(O) << ".</p>\n";
  if (O.ProvedBy)
    OS << "<p>Proved by " << toString(*O.ProvedBy) << ".</p>\n";
  if (hasRanges(O))
    OS << "<p>Note: " << AboutRanges << ".</p>\n";
}

std::string Page::point(const Result &R) const {
  std::string Text;
  for (const Sweep &Along : S.Sweeps)
    Text += formatv(", {0} = {1}", Along.Name, R.Constants.at(Along.Name));
  return Text.substr(2);
}

void Page::details(const ObjectResult &O) {
  causes(O.Causes);
  if (hasFigures(O))
    responses(O);
  run(O.Shown);
  if (O.Says == Verdict::Unschedulable)
    responses(O);
  if (!O.UnreachedLines.empty())
    OS << "<p>Lines that no run reaches: "
       << link(O.UnreachedLines[0], lineList(O.UnreachedLines)) << ".</p>\n";
  if (S.Results.size() == 1 && S.Results[0].Objects.size() == 1)
    Unreached.insert(O.UnreachedLines.begin(), O.UnreachedLines.end());
}

void Page::details(const Contracts &C) {
  causes(C.Causes);
  remarks("Checking the classes alone does not cover:", C.NotCompositional);
  if (C.Broken && !C.Broken->IsMiss)
    run(C.Broken->Shown);
}

void Page::details(const LatencyResult &L) {
  causes(L.Causes);
  if (hasRanges(L))
    OS << "<p>Note: " << AboutRanges << ".</p>\n";
  run(L.Shown);
}

void Page::details(const Property &P) {
  causes(P.Causes);
  run(P.Shown);
  remarks("Who waits for what:", P.Waits);
}

void Page::advice(const Advice &A) {
  OS << "<h2>" << escape(A.Headline) << "</h2>\n";
  for (const std::string &Note : A.Notes)
    OS << "<p>" << escape(Note) << "</p>\n";
  if (A.Annotations.empty())
    return;
  OS << "<table class='paste'>\n";
  for (const Remark &Paste : A.Annotations)
    OS << "<tr><td>" << link(Paste.Line, "line " + std::to_string(Paste.Line))
       << "<td>" << escape(Paste.Text) << '\n';
  OS << "</table>\n";
}

void Page::result(const Result &R) {
  OS << "<section>\n";
  if (!S.Sweeps.empty())
    OS << "<h3>With " << escape(point(R)) << "</h3>\n";
  if (R.Limit && llvm::all_of(R.Objects, [](const ObjectResult &O) {
        return O.Causes.empty();
      }))
    limit(*R.Limit);
  if (R.Priorities && R.Priorities->Is == Priorities::Outcome::Found)
    OS << "<p>All this is with the priorities that were found.</p>\n";
  for (const Part &P : partsOf(R, S.Unit)) {
    heading(P.Is, P.Headline);
    std::visit([&](const auto *About) { details(*About); }, P.About);
  }
  for (const Advice &A : adviceOf(R))
    advice(A);
  std::vector<Remark> Assumed = R.Assumptions;
  Assumed.push_back(
      {0, R.InclusiveDeadlines
              ? "a call that ends exactly at its deadline is in time"
              : "a call must end before its deadline"});
  remarks("Assumptions:", Assumed);
  OS << "</section>\n";
}

/// A cell for each point of a sweep, then the first point of each kind in full.
void Page::map(const std::vector<const Result *> &Points) {
  const Sweep &Across = S.Sweeps.back();
  size_t Columns = Across.High - Across.Low + 1, Every = Columns / 20 + 1;
  OS << "<section><h2>" << escape(title(Points)) << ": the sweep</h2>\n"
     << "<div class='wide'><table class='map'>\n<tr><th>"
     << escape(Across.Name);
  for (size_t Column = 0; Column < Columns; Column += Every)
    OS << formatv("<th colspan='{0}'>{1}", std::min(Every, Columns - Column),
                  Across.Low + int64_t(Column));
  std::map<Status, const Result *> Examples;
  for (size_t I = 0; I != Points.size(); ++I) {
    const Result &R = *Points[I];
    if (I % Columns == 0)
      OS << "\n<tr><th>";
    if (I % Columns == 0 && S.Sweeps.size() > 1)
      OS << escape(S.Sweeps[0].Name) << " = "
         << R.Constants.at(S.Sweeps[0].Name);
    OS << formatv("<td class='{0}' title='{1}: {2}'>", toString(overall(R)),
                  escape(point(R)), escape(summary(R, S.Unit)));
    Examples.try_emplace(overall(R), &R);
  }
  OS << "\n</table></div>\n" << asset("map-key");
  if (const Cause *Limit = firstLimit(Points))
    limit(*Limit);
  remarks("Assumptions, at one point or more:", assumptionsOf(Points));
  OS << "</section>\n";
  for (Status Is : {Status::Violated, Status::Inconclusive, Status::Holds})
    if (Examples.count(Is))
      result(*Examples.at(Is));
}

void Page::source() {
  OS << "<section><h2>Source</h2><pre class='source'>";
  StringRef Rest = S.Source, Text;
  for (unsigned Line = 1; !Rest.empty(); ++Line) {
    std::tie(Text, Rest) = Rest.split('\n');
    OS << formatv("<span id='L{0}' class='{1}'><b>{0}</b>{2}\n</span>", Line,
                  Blamed.count(Line)      ? "blamed"
                  : Unreached.count(Line) ? "unreached"
                                          : "",
                  escape(Text));
  }
  OS << "</pre></section>\n";
}

void Page::print() {
  OS << "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
        "<meta http-equiv='Content-Security-Policy' content=\"default-src "
        "'none'; "
        "style-src 'unsafe-inline'\">\n"
        "<meta name='viewport' content='width=device-width'>\n<title>"
     << escape(S.FileName) << "</title>\n<style>\n"
     << asset("style") << "</style></head><body>\n<h1>" << escape(S.FileName)
     << "</h1>\n";
  if (S.Sweeps.empty()) {
    OS << formatv("<p class='outcome {0}'>{1}</p>\n", toString(overall(S)),
                  escape(outcome(S)));
    for (llvm::ArrayRef<Result> Group : groupsOf(S))
      llvm::for_each(Group, [&](const Result &R) { result(R); });
  } else {
    llvm::for_each(seriesOf(S), [&](const auto &Points) { map(Points); });
  }
  source();
  OS << "</body></html>\n";
}

void report::printHtml(const Study &S, llvm::raw_ostream &OS) {
  Page(S, OS).print();
}
