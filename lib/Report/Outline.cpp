// The order in which the terminal and the page tell of a study.

#include "Words.h"

#include "creol/Report/Report.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::ArrayRef;

static Status statusOf(Verdict V) {
  return V == Verdict::Schedulable     ? Status::Holds
         : V == Verdict::Unschedulable ? Status::Violated
                                       : Status::Inconclusive;
}

static bool isWorse(Status X, Status Y) { return worse(Y, X) != Y; }

std::vector<Part> report::partsOf(const Result &R, llvm::StringRef Unit) {
  std::vector<Part> Parts;
  for (const ObjectResult &O : R.Objects)
    Parts.push_back({statusOf(O.Says), title(O) + ": " + toString(O.Says), &O});
  if (const std::optional<Contracts> &C = R.System)
    Parts.push_back(
        {C->Broken && C->Broken->IsMiss ? Status::Inconclusive : C->Compatible,
         headline(*C), &*C});
  for (const LatencyResult &L : R.Latencies)
    Parts.push_back({L.Says, headline(L, Unit), &L});
  for (const Property &P : R.Properties)
    Parts.push_back({P.Is, headline(P), &P});
  llvm::stable_sort(
      Parts, [](const Part &X, const Part &Y) { return isWorse(X.Is, Y.Is); });
  return Parts;
}

std::vector<ArrayRef<Result>> report::groupsOf(const Study &S) {
  std::vector<ArrayRef<Result>> Groups;
  size_t Size = std::max<size_t>(S.Schedulers.size(), 1);
  for (ArrayRef<Result> Rest = S.Results; !Rest.empty();
       Rest = Rest.drop_front(Groups.back().size()))
    Groups.push_back(Rest.take_front(Size));
  auto Worst = [](ArrayRef<Result> Group) {
    Status Is = Status::Holds;
    for (const Result &R : Group)
      Is = worse(Is, overall(R));
    return Is;
  };
  llvm::stable_sort(Groups, [&](ArrayRef<Result> X, ArrayRef<Result> Y) {
    return isWorse(Worst(X), Worst(Y));
  });
  return Groups;
}

std::string report::outcome(const Study &S) {
  constexpr size_t MostNamed = 2;
  Status Overall = overall(S);
  // With `--reach`, the status leaves out the answers that no flag asks for.
  bool Holds = Overall == Status::Holds;
  std::vector<std::string> Deciding;
  for (const Result &R : S.Results)
    for (const Part &P : partsOf(R, S.Unit))
      if ((Holds ? P.Is != Overall : P.Is == Overall) &&
          !llvm::is_contained(Deciding, P.Headline))
        Deciding.push_back(P.Headline);
  if (Holds && Deciding.empty())
    return "Overall: everything holds";
  if (size_t Count = Deciding.size(); Count > MostNamed) {
    Deciding.resize(MostNamed);
    Deciding.push_back("and " + std::to_string(Count - MostNamed) + " more");
  }
  return std::string("Overall: ") +
         (Holds ? "what was asked holds (but "
                : toString(Overall) + std::string(" (")) +
         llvm::join(Deciding, "; ") + ")";
}

void report::warnOfUncounted(const Study &S, FileId Source,
                             Diagnostics &Diags) {
  if (overall(S) == Status::Violated)
    return;
  for (const Result &R : S.Results)
    for (const Part &P : partsOf(R, S.Unit)) {
      // Another class reaches the line that this one does not.
      const auto *Asked = std::get_if<const Property *>(&P.About);
      if (P.Is == Status::Violated &&
          !(Asked && (*Asked)->Asks == Property::Kind::Reach))
        Diags.warning({Source},
                      "with --reach, the exit status leaves this out: " +
                          P.Headline);
    }
}
