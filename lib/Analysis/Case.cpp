#include "Case.h"
#include "Core/Load.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::core;

/// A slot for each method and one to spare lets each method keep to its own.
static unsigned firstQueue(const System &Sys) {
  constexpr size_t Longest = 16;
  size_t Methods = 0;
  for (const Object &O : Sys.Objects)
    Methods = std::max(Methods, O.Code->Routines.size());
  return std::min(Methods + 1, Longest);
}

std::unique_ptr<Case> Case::open(const ast::Program &P,
                                 const ast::Declarations &Index,
                                 const Request &Asked, Budget &Limits,
                                 Diagnostics &Diags) {
  auto Sys = System::build(P, Index, lower::selectionOf(Asked.Lower), Diags);
  if (!Sys)
    return nullptr;
  std::unique_ptr<Case> New(new Case(std::move(Sys), Asked, Limits, Diags));
  LowerOptions &Size = New->Size = Asked.Lower;
  Size.Queue = Size.Queue ? Size.Queue : firstQueue(New->Sys);
  Size.SpareTickets = 0;
  Size.Laps = 64;
  Size.Symmetry = Asked.Symmetry && Asked.Worst.empty();

  std::optional<core::Agenda> Asks;
  if (!New->Sys.isOpaque())
    Asks = core::Agenda::of(New->Sys, lower::wishesOf(Size), nullptr, Diags);
  else if ((New->First = New->lower(New->FirstSize = Size, Diags)))
    Asks = New->First->Asked;
  if (!Asks)
    return nullptr;
  New->Agenda = std::move(*Asks);
  New->Loads = certainLoads(New->Sys);
  New->index();
  return New;
}

void Case::index() {
  for (const Object &O : Sys.Objects) {
    AboutObject &About = Objects.emplace_back();
    About.Of.resize(O.Code->Routines.size());
    About.Begun.resize(O.Code->StatementCount);
    About.Possible.resize(O.Code->StatementCount, true);
  }
  forEach<claim::Deadlines>(
      [&](claim::Deadlines Q, QuestionId Id) { Objects[Q.Of].Deadlines = Id; });
  Known.reserve(Agenda.Questions.size());
  for (QuestionId Id : questions()) {
    const Measure *Asks = (*this)[Id].measure();
    if (!Asks) {
      Known.emplace_back(Answer());
      continue;
    }
    bool IsLeast = match(
        *Asks,
        [&](figure::PeakQueue Q) {
          Objects[Q.Of].Peak = Id;
          return false;
        },
        [&](figure::WorstResponse Q) {
          Objects[Q.Of.Object].Of[Q.Of.Routine].Worst.push_back(Id);
          return false;
        },
        [&](figure::BestResponse Q) {
          Objects[Q.Of.Object].Of[Q.Of.Routine].Best = Id;
          return true;
        },
        [](figure::Latency Q) { return Q.IsLeast; });
    Known.emplace_back(
        Figure(IsLeast ? Figure::Seeks::Least : Figure::Seeks::Greatest));
  }
}

QuestionId Case::response(MethodRef M, Amount Deadline) const {
  for (QuestionId Id : responses(M).Worst)
    if ((*this)[Id].as<figure::WorstResponse>()->Deadline.value_or(Deadline) ==
        Deadline)
      return Id;
  invariantBroken("a question", __FILE__, __LINE__,
                  "the response of " + Sys.nameOf(M));
}

void Case::prove(QuestionId Claim, Strategy By) {
  CREOL_CHECK(Agenda.Gaps.empty(), "a proof about a system that has a gap");
  answer(Claim).prove(By);
  if (auto *InTime = (*this)[Claim].as<claim::Deadlines>())
    for (const AboutObject::Responses &Each : Objects[InTime->Of].Of)
      for (QuestionId Id : Each.Worst)
        if (auto Deadline = (*this)[Id].as<figure::WorstResponse>()->Deadline)
          figure(Id).limit(*Deadline);
}

// Both ends are whole numbers, so a fraction is rounded towards each.
void Case::observe(llvm::ArrayRef<Lifespan> Run, Ticks Unit,
                   llvm::function_ref<Figure::Witness(unsigned)> UpTo) {
  auto Reach = [&](QuestionId Id, unsigned Who, Ticks Since, bool IsLeast) {
    Ticks Took = *Run[Who].Ended - Since;
    int64_t Value = (Took + (IsLeast ? 0 : Unit - 1)) / Unit;
    if (figure(Id).isBeatenBy(Value, Took % Unit))
      figure(Id).reach(Value, Took % Unit, UpTo(Who));
  };
  for (unsigned Who = 0; Who != Run.size(); ++Who)
    if (const Lifespan &A = Run[Who]; A.Ended && A.Deadline != Unbounded) {
      Reach(response(A.Runs, A.Deadline), Who, A.Called, false);
      if (QuestionId Best = responses(A.Runs).Best)
        Reach(Best, Who, A.Called, true);
    }

  if (Asked.Lower.Latencies.empty())
    return;
  forEach<figure::Latency>([&](figure::Latency Q, QuestionId Id) {
    // For each, when the first or the last From that it descends from came.
    std::vector<std::optional<Ticks>> Origins;
    for (const Lifespan &A : Run) {
      std::optional<Ticks> Origin =
          A.Caller ? Origins[*A.Caller] : std::nullopt;
      if (A.Runs == Q.From && (Q.IsLeast || !Origin))
        Origin = A.Called;
      if (Origin && A.Ended && A.Runs == Q.To)
        Reach(Id, Origins.size(), *Origin, Q.IsLeast);
      Origins.push_back(Origin);
    }
  });
}

/// Greatest is over some of the runs that Least is over, or over the Same. What
/// it has reached may only be a value that a search has seen passed.
static void share(Figure &Least, Figure &Greatest, bool Same) {
  if (Same && Least.reached())
    Greatest.reach(*Least.reached(), /*OnlyClose=*/true, Least.witness());
  if (Greatest.reached() && Least.bound())
    Greatest.reach(*Least.bound(), /*OnlyClose=*/true, Greatest.witness());
  if (Greatest.reached() && Greatest.bound())
    Least.reach(*Greatest.bound(), /*OnlyClose=*/true, Greatest.witness());
}

void Case::shareRuns() {
  forEach<figure::Latency>([&](figure::Latency Q, QuestionId Id) {
    if (Q.IsLeast)
      share(figure(Id), figure({Id.Value + 1}), true);
  });
  forEach<figure::BestResponse>([&](figure::BestResponse Q, QuestionId Id) {
    for (QuestionId Worst : responses(Q.Of).Worst)
      share(figure(Id), figure(Worst), responses(Q.Of).Worst.size() == 1);
  });
}

void Case::markBegun(ObjectId In, ast::StmtId At) {
  if (!StatementNumbers.count(At.Value))
    for (const Routine &R : Sys[In].Code->Routines)
      for (const Statement &S : R.Statements)
        StatementNumbers[S.Id.Value] = S.Number;
  Objects[In].Begun.set(StatementNumbers.lookup(At.Value));
}

Case::Lines Case::lines(ObjectId Id) const {
  enum State { Unreached, Open, Reached };
  std::map<unsigned, State> ByLine;
  for (const Routine &R : Sys[Id].Code->Routines)
    for (const Statement &S : R.Statements)
      if (!S.Source->Implicit) {
        State &Line = ByLine[S.Source->Loc.Line];
        Line = std::max(Line, Objects[Id].Begun[S.Number]      ? Reached
                              : Objects[Id].Possible[S.Number] ? Open
                                                               : Unreached);
      }
  Lines Sorted;
  for (auto [Line, Is] : ByLine)
    if (Is != Reached)
      (Is == Open ? Sorted.Open : Sorted.Unreached).push_back(Line);
  return Sorted;
}

std::shared_ptr<const lower::Network> Case::lower(const LowerOptions &Options,
                                                  Diagnostics &Log) const {
  auto Variable = [](const LowerOptions &O) {
    return std::tie(O.Queue, O.SpareTickets, O.Laps, O.ExploreGuesses);
  };
  if (First && Variable(Options) == Variable(FirstSize))
    return First;
  std::optional<lower::Network> Net = lower::lowerSystem(Sys, Options, Log);
  return Net ? std::make_shared<lower::Network>(std::move(*Net)) : nullptr;
}

std::optional<Run> Case::runBehind(const Figure &F) const {
  std::optional<Run> Told;
  if (F.witness())
    Limits.overtime().attempt([&] { Told = F.witness()(); });
  return Told;
}

Cause Case::leftToSearch(CauseKind Is, unsigned Line,
                         const llvm::Twine &Text) const {
  return Cause::of(
      Is, Line, Text.str(),
      Asked.Only ? "leave out --strategy, so that a search can follow" : "");
}
