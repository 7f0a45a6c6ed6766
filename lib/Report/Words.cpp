#include "Words.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::analysis;

std::string report::title(const ObjectResult &O) {
  if (O.Class.empty())
    return "the program under " + O.Scheduler;
  return (O.Object.empty() ? O.Class : O.Object + " (" + O.Class + ")") +
         " under " + O.Scheduler;
}

/// Whether the constants at this point of a sweep make a program.
static bool isValid(const Result *R) {
  const std::vector<Cause> &Causes = R->Objects[0].Causes;
  return Causes.empty() || Causes[0].Kind != "invalid";
}

std::string report::title(llvm::ArrayRef<const Result *> Points) {
  const auto *Valid = llvm::find_if(Points, isValid);
  const Result &R = Valid == Points.end() ? *Points[0] : **Valid;
  if (!R.System)
    return title(R.Objects[0]);
  std::vector<std::string> Schedulers;
  for (const ObjectResult &O : R.Objects)
    if (!llvm::is_contained(Schedulers, O.Scheduler))
      Schedulers.push_back(O.Scheduler);
  return "The system under " + llvm::join(Schedulers, ", ");
}

static const char *pick(Status S, const char *Holds, const char *Violated) {
  return S == Status::Holds      ? Holds
         : S == Status::Violated ? Violated
                                 : "inconclusive";
}

std::string report::headline(const Property &P) {
  std::string In = P.Object.empty() ? "" : " in " + P.Object;
  switch (P.Asks) {
  case Property::Kind::Reach:
    return P.Subject + ": " + pick(P.Is, "reachable", "unreachable");
  case Property::Kind::Invariant:
    return "invariant " + P.Subject + In + ": " +
           pick(P.Is, "holds", "violated");
  case Property::Kind::Assertion:
    return P.Subject + " at line " + std::to_string(P.Line) + In + ": " +
           pick(P.Is, "holds", "violated");
  case Property::Kind::Deadlock:
    break;
  }
  return std::string("deadlock: ") + pick(P.Is, "none found", "found");
}

std::string report::headline(const Contracts &C) {
  if (C.Broken && C.Broken->IsMiss)
    return "contracts: not checked past the miss of " + C.Broken->Object;
  return std::string("contracts: ") +
         pick(C.Compatible, "compatible", "broken");
}

static std::string range(std::optional<int64_t> Low,
                         std::optional<int64_t> High) {
  if (Low == High)
    return report::figure(Low);
  return (Low ? std::to_string(*Low) : "") + ".." +
         (High ? std::to_string(*High) : "");
}

std::string report::headline(const LatencyResult &L, llvm::StringRef Unit) {
  using Kind = LatencyResult::Kind;
  std::string Text = "latency from " + L.From + " to " + L.To + ": ";
  std::string In = Unit.empty() ? "" : " " + Unit.str();
  if (L.Is == Kind::Never)
    return Text + L.To + " never descends from " + L.From;
  if (L.Is == Kind::Unknown && !L.Greatest.Reached)
    return Text + "inconclusive";
  Text += "least " + range(L.Least.Proved, L.Least.Reached) + In + ", ";
  Text += L.Is == Kind::Unbounded
              ? "and there is no bound"
              : "greatest " + range(L.Greatest.Reached, L.Greatest.Proved) + In;
  if (L.Within)
    Text += (L.Says == Status::Holds      ? "; within "
             : L.Says == Status::Violated ? "; not within "
                                          : "; perhaps not within ") +
            std::to_string(*L.Within) + In;
  return Text;
}

std::string report::inUnit(llvm::StringRef Heading, llvm::StringRef Unit) {
  return Heading.str() + (Unit.empty() ? "" : " (" + Unit.str() + ")");
}

std::string report::summary(const Result &R, llvm::StringRef Unit) {
  std::vector<std::string> Parts;
  bool Alike = llvm::all_of(R.Objects, [&](const ObjectResult &O) {
    return O.Says == R.Objects[0].Says;
  });
  for (const ObjectResult &O : R.Objects)
    if (!Alike || Parts.empty())
      Parts.push_back((Alike ? "" : O.Object + " ") + toString(O.Says));
  if (R.System)
    Parts.push_back(headline(*R.System));
  for (const Property &P : R.Properties)
    if (P.Asks != Property::Kind::Assertion || P.Is != Status::Holds)
      Parts.push_back(headline(P));
  for (const LatencyResult &L : R.Latencies)
    Parts.push_back(headline(L, Unit));
  for (const Advice &A : adviceOf(R))
    if (A.WasAsked)
      Parts.push_back(A.Headline);
  return llvm::join(Parts, "; ");
}

std::string report::figure(std::optional<int64_t> Value) {
  return Value ? std::to_string(*Value) : "-";
}

std::string report::response(const MethodResult &M) {
  return range(M.Reached, M.WorstResponse);
}

std::string report::bestResponse(const MethodResult &M) {
  return M.Best ? range(M.Best->Proved, M.Best->Reached) : "-";
}

/// The worst response less the best.
static std::string jitter(const MethodResult &M) {
  if (!M.Best || !M.Best->Proved || !M.WorstResponse)
    return "-";
  std::optional<int64_t> Seen;
  if (M.Reached && M.Best->Reached)
    Seen = std::max<int64_t>(*M.Reached - *M.Best->Reached, 0);
  return range(Seen, *M.WorstResponse - *M.Best->Proved);
}

report::Table report::figuresOf(const ObjectResult &O, llvm::StringRef Response,
                                bool WithBest, llvm::StringRef Unit) {
  Table Rows = {{"method", "deadline", Response.str(), "slack", "best response",
                 "jitter"}};
  for (std::string &Heading : llvm::drop_begin(Rows[0]))
    Heading = inUnit(Heading, Unit);
  for (const MethodResult &M : O.Methods)
    Rows.push_back({M.Name, figure(M.Deadline), response(M),
                    range(M.Slack, M.SlackReached), bestResponse(M),
                    jitter(M)});
  for (std::vector<std::string> &Row : Rows)
    Row.resize(WithBest ? 6 : 4);
  return Rows;
}

std::string report::peakQueue(const ObjectResult &O) {
  return range(O.PeakQueueReached, O.PeakQueue);
}

bool report::hasFigures(const ObjectResult &O) {
  return O.Says == Verdict::Schedulable || O.PeakQueue ||
         llvm::any_of(O.Methods, [](const MethodResult &M) {
           return M.WorstResponse || M.Reached;
         });
}

bool report::hasRanges(const ObjectResult &O) {
  return hasFigures(O) &&
         (O.PeakQueue != O.PeakQueueReached ||
          llvm::any_of(O.Methods, [](const MethodResult &M) {
            return M.WorstResponse != M.Reached || M.Slack != M.SlackReached ||
                   (M.Best && M.Best->Proved != M.Best->Reached);
          }));
}

bool report::hasRanges(const LatencyResult &L) {
  return L.Least.Proved != L.Least.Reached ||
         L.Greatest.Proved != L.Greatest.Reached;
}

bool report::hasBest(const ObjectResult &O) {
  return !O.Methods.empty() && O.Methods[0].Best;
}

const char *const report::AboutRanges =
    "a range lies between the worst run found and what is proved; --exact "
    "searches until they meet";

std::string report::lineList(const std::vector<unsigned> &Lines) {
  std::vector<std::string> Parts;
  for (size_t First = 0, Last = 0; First != Lines.size(); First = ++Last) {
    while (Last + 1 != Lines.size() && Lines[Last + 1] == Lines[Last] + 1)
      ++Last;
    Parts.push_back(std::to_string(Lines[First]) +
                    (Last == First ? "" : "-" + std::to_string(Lines[Last])));
  }
  return llvm::join(Parts, ", ");
}

std::vector<Remark>
report::assumptionsOf(llvm::ArrayRef<const Result *> Results) {
  llvm::StringSet<> Seen;
  std::vector<Remark> All;
  for (const Result *R : Results)
    for (const Remark &Taken : R->Assumptions)
      if (Seen.insert(Taken.Text).second)
        All.push_back(Taken);
  return All;
}

const Cause *report::firstLimit(llvm::ArrayRef<const Result *> Results) {
  for (const Result *R : Results)
    if (R->Limit)
      return &*R->Limit;
  for (const Result *R : Results)
    for (const ObjectResult &O : R->Objects)
      for (const Cause &C : O.Causes)
        if (C.Is == CauseKind::Budget || C.Is == CauseKind::Size)
          return &C;
  return nullptr;
}

std::vector<std::vector<const Result *>> report::seriesOf(const Study &S) {
  size_t Count = S.Results.size();
  for (const Sweep &Along : S.Sweeps)
    Count /= Along.High - Along.Low + 1;
  std::vector<std::vector<const Result *>> Series(Count);
  for (size_t I = 0; I != S.Results.size(); ++I)
    Series[I % Count].push_back(&S.Results[I]);
  return Series;
}
