// Results as text for a terminal.

#include "Schedule.h"
#include "Words.h"

#include "creol/Report/Report.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/raw_ostream.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::ArrayRef;
using llvm::raw_ostream;
using llvm::StringRef;

/// Each assumption of any of the results, once.
static void printAssumptions(ArrayRef<const Result *> Results,
                             raw_ostream &OS) {
  for (const Remark &Taken : assumptionsOf(Results))
    OS << "  assumed: " << Taken.Text << '\n';
}

static void printRemedy(const Cause &C, raw_ostream &OS) {
  for (const Remark &Factor : C.Factors)
    OS << "    " << Factor.Text << '\n';
  if (!C.Advice.empty())
    OS << "  to settle it, " << C.Advice << '\n';
}

static void printAdvice(const Advice &A, raw_ostream &OS) {
  OS << A.Headline << '\n';
  for (const std::string &Note : A.Notes)
    OS << "  " << Note << '\n';
  Table Rows;
  for (const Remark &Paste : A.Annotations)
    Rows.push_back({"line " + std::to_string(Paste.Line), Paste.Text});
  if (!Rows.empty())
    OS << '\n';
  printTable(Rows, "l", OS);
}

namespace {

/// One result in full.
class Printer {
public:
  Printer(const Result &R, StringRef Unit, raw_ostream &OS)
      : R(R), Unit(Unit), OS(OS) {}
  void print();

private:
  void run(const std::optional<Run> &Shown) {
    if (Shown)
      printRun(*Shown, Unit, OS);
  }
  void causes(const std::vector<Cause> &Causes);
  void figures(const ObjectResult &O);
  void details(const ObjectResult &O);
  void details(const Contracts &C);
  void details(const LatencyResult &L);
  void details(const Property &P);

  const Result &R;
  StringRef Unit;
  raw_ostream &OS;
  /// Advice, notes and the run of a cause come only the first time.
  llvm::StringSet<> Explained;
  size_t ObjectsLeft = R.Objects.size();
};

} // namespace

void Printer::causes(const std::vector<Cause> &Causes) {
  for (const Cause &C : Causes) {
    OS << "  because " << C.Text << '\n';
    if (!Explained.insert(C.Text).second)
      continue;
    printRemedy(C, OS);
    run(C.Example);
  }
}

void Printer::figures(const ObjectResult &O) {
  Table Rows = figuresOf(O, "worst response", hasBest(O), Unit);
  if (Rows.size() > 1) {
    OS << '\n';
    printTable(Rows, "lr", OS);
  }
  OS << "\n  peak queue " << peakQueue(O);
  if (O.PeakQueue == 0)
    OS << ": nothing is ever called\n";
  else if (O.QueueBound)
    OS << " (the paper's bound is " << *O.QueueBound << ")\n";
  else
    OS << " (the paper has no bound: a method can take no time)\n";
  if (O.ProvedBy)
    OS << "  proved by " << toString(*O.ProvedBy) << '\n';
  if (hasRanges(O) && Explained.insert(AboutRanges).second)
    OS << "  " << AboutRanges << '\n';
}

void Printer::details(const ObjectResult &O) {
  causes(O.Causes);
  if (R.Limit && O.Causes.empty()) {
    OS << "  cut short: " << R.Limit->Text << '\n';
    if (Explained.insert(R.Limit->Text).second)
      printRemedy(*R.Limit, OS);
  }
  if (hasFigures(O))
    figures(O);
  if (!O.UnreachedLines.empty())
    OS << "  no run reaches line" << (O.UnreachedLines.size() > 1 ? "s " : " ")
       << lineList(O.UnreachedLines) << '\n';
  run(O.Shown);
  if (--ObjectsLeft)
    return;
  if (O.Shown && !R.Assumptions.empty())
    OS << '\n';
  printAssumptions(&R, OS);
}

void Printer::details(const Contracts &C) {
  causes(C.Causes);
  for (const Remark &Why : C.NotCompositional)
    OS << "  checking the classes alone does not cover line " << Why.Line
       << ": " << Why.Text << '\n';
  if (C.Broken && !C.Broken->IsMiss)
    run(C.Broken->Shown);
}

void Printer::details(const LatencyResult &L) {
  causes(L.Causes);
  if (hasRanges(L) && Explained.insert(AboutRanges).second)
    OS << "  " << AboutRanges << '\n';
  run(L.Shown);
}

void Printer::details(const Property &P) {
  causes(P.Causes);
  run(P.Shown);
  for (const Remark &Wait : P.Waits)
    OS << "    " << Wait.Text << '\n';
}

void Printer::print() {
  std::vector<Part> Parts = partsOf(R, Unit);
  // A class begins with its verdict, which then names whatever is worse.
  auto Verdict = llvm::find_if(Parts, [&](const Part &P) {
    return !R.System && std::holds_alternative<const ObjectResult *>(P.About);
  });
  size_t Worse = Verdict == Parts.end() ? 0 : Verdict - Parts.begin();
  std::rotate(Parts.begin(), Parts.begin() + Worse, Parts.begin() + Worse + 1);
  for (const Part &P : Parts) {
    bool IsFirst = &P == &Parts[0];
    OS << (IsFirst ? "" : "\n") << P.Headline << '\n';
    for (size_t I = 1; IsFirst && I <= Worse; ++I)
      OS << "  but " << Parts[I].Headline << '\n';
    if (IsFirst && R.Priorities &&
        R.Priorities->Is == Priorities::Outcome::Found)
      OS << "  with the priorities below\n";
    std::visit([&](const auto *About) { details(*About); }, P.About);
  }
  for (const Advice &A : adviceOf(R))
    printAdvice(A, OS << '\n');
}

/// One class or system under several schedulers.
static void printComparison(ArrayRef<Result> Results, StringRef Unit,
                            raw_ostream &OS) {
  const Result &First = Results[0];
  OS << (First.System ? "The system" : First.Objects[0].Class)
     << inUnit(": verdicts and worst responses", Unit) << "\n\n";
  Table Rows;
  auto AddRow = [&](std::string Name, std::string Deadline, auto Cell) {
    Rows.push_back({std::move(Name), std::move(Deadline)});
    for (const Result &R : Results)
      Rows.back().push_back(Cell(R));
  };
  AddRow("", "deadline", [](const Result &R) { return R.Scheduler; });
  for (size_t I = 0; I != First.Objects.size(); ++I) {
    const ObjectResult &O = First.Objects[I];
    // An object with a scheduler of its own has it in every column.
    bool HasOwn = llvm::any_of(Results, [&](const Result &R) {
      return R.Objects[I].Scheduler != R.Scheduler;
    });
    AddRow(!First.System ? "verdict"
           : HasOwn      ? O.Object + " under " + O.Scheduler
                         : O.Object,
           "", [&](const Result &R) { return toString(R.Objects[I].Says); });
    for (size_t M = 0; M != O.Methods.size(); ++M)
      AddRow(
          O.Methods[M].Name, figure(O.Methods[M].Deadline),
          [&](const Result &R) { return response(R.Objects[I].Methods[M]); });
    for (size_t M = 0; hasBest(O) && M != O.Methods.size(); ++M)
      AddRow(O.Methods[M].Name + ", best", "", [&](const Result &R) {
        return bestResponse(R.Objects[I].Methods[M]);
      });
    AddRow("peak queue", "",
           [&](const Result &R) { return peakQueue(R.Objects[I]); });
    AddRow("proved by", "", [&](const Result &R) {
      return R.Objects[I].ProvedBy ? toString(*R.Objects[I].ProvedBy) : "-";
    });
  }
  printTable(Rows, "lr", OS);

  Table Notes;
  for (const Result &R : Results) {
    auto Note = [&](const std::string &Text) {
      Notes.push_back({R.Scheduler + ":", Text});
    };
    if (R.Limit && llvm::all_of(R.Objects, [](const ObjectResult &O) {
          return O.Causes.empty();
        }))
      Note("cut short: " + R.Limit->Text);
    for (const ObjectResult &O : R.Objects) {
      if (hasRanges(O))
        Note(AboutRanges);
      if (O.Shown)
        Note(O.Shown->Conclusion);
      for (const Cause &C : O.Causes)
        Note(C.Text);
    }
    if (R.System)
      Note(headline(*R.System));
    for (const Property &P : R.Properties)
      Note(headline(P));
    for (const LatencyResult &L : R.Latencies)
      Note(headline(L, Unit));
    for (const Advice &A : adviceOf(R)) {
      if (!A.WasAsked)
        continue;
      Note(A.Headline);
      for (const Remark &Paste : A.Annotations)
        Note("  line " + std::to_string(Paste.Line) + "  " + Paste.Text);
    }
  }
  if (!Notes.empty() || !First.Assumptions.empty())
    OS << '\n';
  printTable(Notes, "l", OS);
  auto All = llvm::to_vector<4>(llvm::make_pointer_range(Results));
  if (const Cause *Limit = firstLimit(All))
    printRemedy(*Limit, OS);
  printAssumptions(All, OS);
}

namespace {
/// Neighbouring values of a constant that give the same answer.
template <typename Answer> struct Stretch {
  int64_t Low, High;
  Answer Is;

  bool operator==(const Stretch &Other) const {
    return Low == Other.Low && High == Other.High && Is == Other.Is;
  }
  std::string text(const Sweep &Along) const {
    return Along.Name + " " + std::to_string(Low) +
           (Low == High ? "" : ".." + std::to_string(High));
  }
};
} // namespace

template <typename Function>
static auto stretches(const Sweep &Along, Function At) {
  std::vector<Stretch<decltype(At(0))>> Found;
  for (int64_t Step = 0; Step <= Along.High - Along.Low; ++Step)
    if (auto Answer = At(Step); !Found.empty() && Found.back().Is == Answer)
      ++Found.back().High;
    else
      Found.push_back({Along.Low + Step, Along.Low + Step, std::move(Answer)});
  return Found;
}

static void printSweep(const Study &S, ArrayRef<const Result *> Points,
                       raw_ostream &OS) {
  OS << title(Points) << "\n\n";
  const Sweep &Inner = S.Sweeps.back();
  auto Line = [&](int64_t Row) {
    return stretches(Inner, [&](int64_t Step) {
      const Result &R = *Points[Row * (Inner.High - Inner.Low + 1) + Step];
      const std::vector<Cause> &Causes = R.Objects[0].Causes;
      return summary(R, S.Unit) +
             (Causes.empty() ? "" : " (" + Causes[0].Kind + ")");
    });
  };
  Table Rows;
  if (S.Sweeps.size() == 1)
    for (const auto &Part : Line(0))
      Rows.push_back({Part.text(Inner), Part.Is});
  else
    for (const auto &Outer : stretches(S.Sweeps[0], Line))
      for (const auto &Part : Outer.Is)
        Rows.push_back({&Part == &Outer.Is[0] ? Outer.text(S.Sweeps[0]) : "",
                        Part.text(Inner), Part.Is});
  printTable(Rows, "l", OS);
  const Cause *Limit = firstLimit(Points);
  if (Limit || !assumptionsOf(Points).empty())
    OS << '\n';
  if (Limit) {
    OS << "  cut short: " << Limit->Text << '\n';
    printRemedy(*Limit, OS);
  }
  printAssumptions(Points, OS);
}

void report::printText(const Study &S, raw_ostream &OS) {
  auto Gap = [&] { OS << '\n'; };
  if (!S.Sweeps.empty())
    return llvm::interleave(
        seriesOf(S), [&](const auto &Points) { printSweep(S, Points, OS); },
        Gap);
  std::vector<ArrayRef<Result>> Groups = groupsOf(S);
  if (Groups.size() > 1 || (!Groups.empty() && S.Results[0].System))
    OS << outcome(S) << "\n\n";
  llvm::interleave(
      Groups,
      [&](ArrayRef<Result> Group) {
        if (Group.size() == 1)
          Printer(Group[0], S.Unit, OS).print();
        else
          printComparison(Group, S.Unit, OS);
      },
      Gap);
}
