#include "Case.h"

#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::analysis;
using lower::Question;
using Kind = Question::Kind;

bool analysis::isClaim(const Question &Q) {
  return !Q.Doubtful &&
         llvm::is_contained(
             llvm::ArrayRef<Kind>({Kind::Deadlines, Kind::Assertion,
                                   Kind::Invariant, Kind::Reach, Kind::Deadlock,
                                   Kind::Cycle, Kind::Compatible}),
             Q.Asks);
}

bool analysis::isFigure(const Question &Q) {
  return Q.Asks == Kind::Peak || Q.Asks == Kind::Response;
}

/// A slot for each method and one to spare lets each method keep to its own.
static unsigned firstQueue(const ast::Program &P, const LowerOptions &Options) {
  constexpr size_t Longest = 16;
  size_t Methods = 0;
  for (const ast::Class &C : P.Classes)
    if (Options.System || C.Name == Options.Class)
      Methods = std::max(Methods, C.Methods.size());
  return std::min(Methods + 1, Longest);
}

std::unique_ptr<Case> Case::open(const ast::Program &P, const Request &Asked,
                                 Diagnostics &Diags) {
  std::unique_ptr<Case> New(new Case(P, Asked, Diags));
  LowerOptions &Size = New->Size = Asked.Lower;
  Size.Queue = Size.Queue ? Size.Queue : firstQueue(P, Size);
  Size.SpareTickets = 0;
  Size.Laps = 64;
  Size.Symmetry = Asked.Symmetry && Asked.Worst.empty() && !Size.Best &&
                  Size.Latencies.empty();
  New->First = New->lower(Size);
  New->FirstSize = Size;
  if (!New->First)
    return nullptr;
  New->Measured = Measures::of(P, New->legend(), Asked.Lower);
  New->index();
  return New;
}

void Case::index() {
  OfObjects.resize(legend().Objects.size());
  Statements.assign(OfObjects.size(), Coverage(P.Stmts.size()));
  for (const Question &Q : questions()) {
    if (isClaim(Q))
      Answers[Q.Id];
    else if (isFigure(Q))
      Figures[Q.Id];
    else
      continue;
    if (Q.Asks == Kind::Deadlines)
      OfObjects[Q.Object].Deadlines = Q.Id;
    if (Q.Asks == Kind::Peak)
      OfObjects[Q.Object].Peak = Q.Id;
    if (Q.Asks == Kind::Response)
      OfObjects[Q.Object].Responses[Q.Text].push_back(Q.Id);
  }
}

template <typename Map> static auto &entry(Map &Known, const Question &Q) {
  auto Found = Known.find(Q.Id);
  CREOL_CHECK(Found != Known.end(), "question " + llvm::Twine(Q.Id.Value));
  return Found->second;
}

Answer &Case::answer(const Question &Claim) { return entry(Answers, Claim); }

const Answer &Case::answer(const Question &Claim) const {
  return entry(Answers, Claim);
}

Figure &Case::figure(const Question &Q) { return entry(Figures, Q); }

const Figure &Case::figure(const Question &Q) const {
  return entry(Figures, Q);
}

const Question &Case::deadlines(unsigned Object) const {
  return legend()[OfObjects[Object].Deadlines];
}

const Question &Case::peak(unsigned Object) const {
  return legend()[OfObjects[Object].Peak];
}

const Question *Case::response(unsigned Object, llvm::StringRef Method,
                               int64_t Deadline) const {
  for (lower::QuestionId Id : OfObjects[Object].Responses.lookup(Method))
    if (legend()[Id].Deadline.value_or(Deadline) == Deadline)
      return &legend()[Id];
  return nullptr;
}

bool Case::anyAskedMeasure(
    llvm::function_ref<bool(const Figure &, bool IsLimited)> Holds) const {
  auto IsProved = [&](const ObjectQuestions &Of) {
    return answer(legend()[Of.Deadlines]).proof().has_value();
  };
  for (const auto &[Method, Best] : Measured.BestResponses)
    if (IsProved(OfObjects[Method.Object]) && Holds(Best, false))
      return true;
  return llvm::all_of(OfObjects, IsProved) &&
         llvm::any_of(Measured.Latencies, [&](const Latency &L) {
           return Holds(L.Least, false) ||
                  Holds(L.Greatest, latencyLimit().has_value());
         });
}

bool Case::owesBound() const {
  return anyAskedMeasure([&](const Figure &F, bool IsLimited) {
    if (IsLimited && F.reached() > latencyLimit())
      return false;
    return !F.hasProof() || (IsLimited && F.bound() > latencyLimit());
  });
}

bool Case::owesRun() const {
  return anyAskedMeasure([](const Figure &F, bool IsLimited) {
    return IsLimited && !F.reached() && !F.isExact();
  });
}

bool Case::hasInexactMeasure() const {
  return anyAskedMeasure([](const Figure &F, bool) { return !F.isExact(); });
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
  for (Latency &L : Measured.Latencies)
    share(L.Least, L.Greatest, true);
  for (auto &[Of, Best] : Measured.BestResponses) {
    auto Worst = OfObjects[Of.Object].Responses.lookup(Of.Method);
    for (lower::QuestionId Id : Worst)
      share(Best, figure(legend()[Id]), Worst.size() == 1);
  }
}

void Case::prove(const Question &Claim, Strategy By) {
  answer(Claim).prove(By);
  for (const Question &Q : questions())
    if (Claim.Asks == Kind::Deadlines && Q.Asks == Kind::Response &&
        Q.Object == Claim.Object && Q.Deadline)
      figure(Q).limit(*Q.Deadline);
}

Case::Lines Case::lines(unsigned Object) const {
  enum State { Unreached, Open, Reached };
  const Coverage &Known = Statements[Object];
  std::map<unsigned, State> ByLine;
  for (const ast::Method &M : legend().Objects[Object].Class->Methods)
    ast::forEachStmtId(P, M.Body, [&](ast::StmtId Id) {
      if (P[Id].Implicit)
        return;
      State &Line = ByLine[P[Id].Loc.Line];
      Line = std::max(Line, Known.Begun[Id.Value]      ? Reached
                            : Known.Possible[Id.Value] ? Open
                                                       : Unreached);
    });
  Lines Sorted;
  for (auto [Line, Is] : ByLine)
    if (Is != Reached)
      (Is == Open ? Sorted.Open : Sorted.Unreached).push_back(Line);
  return Sorted;
}

std::shared_ptr<const Lowered> Case::lower(const LowerOptions &Options) const {
  auto Variable = [](const LowerOptions &O) {
    return std::tie(O.Queue, O.SpareTickets, O.Laps, O.ExploreGuesses,
                    O.Symmetry);
  };
  if (First && Variable(Options) == Variable(FirstSize))
    return First;
  std::optional<Lowered> Net = lowerProgram(P, Options, Diags);
  return Net ? std::make_shared<Lowered>(std::move(*Net)) : nullptr;
}

engine::Options Case::limits() const {
  engine::Options Limits = Asked.Search;
  std::chrono::duration<double> Spent =
      std::chrono::steady_clock::now() - Began;
  if (Limits.TimeoutSeconds > 0)
    Limits.TimeoutSeconds =
        std::max(Limits.TimeoutSeconds - Spent.count(), 1e-3);
  return Limits;
}

Cause Case::leftToSearch(llvm::StringRef Kind, unsigned Line,
                         const llvm::Twine &Text) const {
  return {Kind.str(), Line, Text.str(),
          Asked.Only ? "leave out --strategy, so that a search can follow" : "",
          std::nullopt};
}

bool Case::mustStop() {
  using engine::Ending;
  const engine::Options &Given = Asked.Search;
  if (Given.Interrupt && *Given.Interrupt)
    Limit = Ending::Interrupted;
  else if (Given.TimeoutSeconds > 0 &&
           std::chrono::steady_clock::now() - Began >
               std::chrono::duration<double>(Given.TimeoutSeconds))
    Limit = Ending::Timeout;
  return Limit == Ending::Interrupted || Limit == Ending::Timeout;
}
