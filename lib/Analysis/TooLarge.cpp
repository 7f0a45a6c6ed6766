// Says what makes a search too large, in the terms of the source.

#include "Conclude.h"
#include "Size.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <cmath>

using namespace creol;
using namespace creol::analysis;
using namespace creol::core;
using llvm::ArrayRef;
using llvm::formatv;

/// A factor that multiplies the states by less than 2 to this power is
/// ordinary.
constexpr double Noteworthy = 4;
constexpr size_t MostFactors = 3, MostNames = 4;

namespace {

struct Factor {
  /// See Size.h.
  double Weight;
  unsigned Line;
  std::string Text, Advice;
};

using Factors = std::vector<Factor>;

} // namespace

template <typename T, typename Function>
static std::string names(const std::vector<T> &All, Function NameOf) {
  std::vector<std::string> Names;
  for (const T &Each : ArrayRef<T>(All).take_front(MostNames))
    Names.push_back("'" + NameOf(Each) + "'");
  return llvm::join(Names, ", ") + (All.size() > MostNames ? ", ..." : "");
}

static std::string names(const std::vector<Phases::Caller> &All) {
  return names(All, std::mem_fn(&Phases::Caller::name));
}

static void addPeriods(const Phases &Calls, Factors &Out) {
  const std::vector<Phases::Caller> &Periodic = Calls.Periodic;
  if (Periodic.size() < 2)
    return;
  Amount Length = Calls.hyperperiod(), Without = Unbounded;
  const Phases::Caller *Odd = &Periodic[0];
  for (const Phases::Caller &Each : Periodic)
    if (Amount Rest = Calls.hyperperiod(&Each); Rest < Without)
      Without = Rest, Odd = &Each;
  std::string Text =
      Length == Unbounded
          ? formatv("the periods of {0} all but never repeat", names(Periodic))
                .str()
          : formatv("the periods of {0} repeat only after {1}, or {2:F0} calls",
                    names(Periodic), Length, Calls.callsInHyperperiod())
                .str();
  bool OneIsOdd = Periodic.size() > 2 && Without <= Length / 10;
  if (OneIsOdd)
    Text += formatv("; but for the {0} of '{1}', after {2}", Odd->period(),
                    Odd->name(), Without);
  Out.push_back({Calls.periods(), Odd->From->Loc.Line, Text,
                 OneIsOdd
                     ? "round the period of '" + Odd->name() +
                           "' to one that fits the others"
                     : "round the periods so that they divide each other"});
}

static void addArrivals(const Case &C, Factors &Out) {
  Phases Calls(C.Sys);
  addPeriods(Calls, Out);
  if (const auto &Free = Calls.Free; !Free.empty())
    Out.push_back(
        {freeOrders(Free.size()), Free[0].From->Loc.Line,
         formatv("the calls of {0} operations ({1}) can come in any phase to "
                 "each other",
                 Free.size(), names(Free)),
         "give a fixed period and @first to the calls that have them"});
  if (const auto &Fixed = Calls.Fixed; !Fixed.empty())
    Out.push_back({Fixed.size() / 2.0, Fixed[0].From->Loc.Line,
                   formatv("each of {0} periodic operations ({1}) has a clock",
                           Fixed.size(), names(Fixed)),
                   "merge methods that have the same period"});
}

static void addQueues(const Case &C, Factors &Out) {
  for (auto [O, About] : llvm::zip(C.Sys.Objects, C.Objects))
    if (std::optional<int64_t> Peak = C.figure(About.Peak).reached())
      Out.push_back(
          {orders(*Peak), O.Code->Source->Loc.Line,
           formatv("the queue of {0} holds up to {1} calls, each with "
                   "its own clock and place",
                   O.Name, *Peak),
           "spread the calls of " + O.Name + " so that fewer meet"});
}

static void addVariables(const Case &C, Factors &Out) {
  llvm::SetVector<const Class *> Classes;
  for (const Object &O : C.Sys.Objects)
    Classes.insert(O.Code);
  std::vector<const Variable *> All;
  // Those that are ever given a value that is not a literal.
  llvm::DenseSet<const Variable *> Computed;
  for (const Class *Code : Classes) {
    llvm::append_range(All, llvm::make_pointer_range(Code->Fields));
    for (const Routine &R : Code->Routines) {
      llvm::append_range(All, llvm::make_pointer_range(R.Variables));
      for (const Statement &S : R.Statements)
        for (auto [Target, Value] : S.Assignments)
          if (Value->Is != Expr::Kind::Literal)
            Computed.insert(Target->Declared);
    }
  }
  std::vector<const ast::Variable *> Booleans;
  for (const Variable *V : All) {
    const std::string &Name = V->Source->Name;
    auto [Low, High] = V->Values;
    // An integer that was given no range seldom fills the one that it has.
    bool HasRange =
        Low != ast::DefaultIntRange.Low || High != ast::DefaultIntRange.High;
    if (V->Source->Ty.Kind == ast::TypeKind::Bool)
      Booleans.push_back(V->Source);
    else if (!V->Initial || Computed.count(V))
      Out.push_back(
          {HasRange ? std::log2(High - Low + 1) : Noteworthy,
           V->Source->Loc.Line,
           formatv("'{0}' may take any of the values {1}..{2}", Name, Low,
                   High),
           "keep '" + Name + "' in a smaller @range, or mark it @abstract"});
  }
  if (!Booleans.empty())
    Out.push_back(
        {Booleans.size() * 0.75, Booleans[0]->Loc.Line,
         formatv("{0} booleans ({1}) combine freely", Booleans.size(),
                 names(Booleans, std::mem_fn(&ast::Variable::Name))),
         "mark @abstract the booleans that do not decide the timing"});
}

static void addObjects(const Case &C, Factors &Out) {
  Out.push_back(
      {interleavings(C.Sys), 0,
       formatv("the steps of {0} objects interleave", C.Objects.size()),
       "check the classes alone, or put _ for some objects"});
}

TooLarge::TooLarge(const Case &C) {
  Factors All;
  for (auto Add : {addArrivals, addQueues, addVariables, addObjects})
    Add(C, All);
  llvm::stable_sort(All, [](const Factor &X, const Factor &Y) {
    return X.Weight > Y.Weight;
  });
  for (const Factor &F : ArrayRef<Factor>(All).take_front(MostFactors))
    if (F.Weight >= Noteworthy) {
      Weightiest.push_back({F.Line, F.Text});
      Advice += "; or " + F.Advice;
    }
}
