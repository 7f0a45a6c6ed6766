#include "Inquiry.h"

#include "Explain.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::analysis;
using Kind = lower::Question::Kind;

/// Up to this length a full queue is ordinary. Past it, calls may be piling up
/// without end, so a search stops at the first overflow.
constexpr unsigned OrdinaryQueue = 16;
/// The memory for such a search, unless the user sets a limit.
constexpr uint64_t WaryMemoryMiB = 256;

static bool isFigure(Kind Asks) {
  return Asks == Kind::Peak || Asks == Kind::Response || Asks == Kind::Resumes;
}

static bool isPremise(Kind Asks) {
  return Asks == Kind::Room || Asks == Kind::Range || Asks == Kind::Division ||
         Asks == Kind::Label || Asks == Kind::Tickets || Asks == Kind::Laps ||
         Asks == Kind::Stall || Asks == Kind::Gap;
}

/// The run that a search found for the first question of a kind that has one.
static const engine::Trace *findRun(const Search &S, Kind Asks,
                                    bool Doubtful = false) {
  for (size_t I = 0; I != S.Found.Answers.size(); ++I)
    if (const lower::Question &Q = S.Net.Legend.Questions[I];
        Q.Asks == Asks && Q.Doubtful == Doubtful && S.Found.Answers[I].Run)
      return &*S.Found.Answers[I].Run;
  return nullptr;
}

engine::Options Inquiry::limits() const {
  engine::Options Limits = Asked.Search;
  std::chrono::duration<double> Spent =
      std::chrono::steady_clock::now() - Began;
  if (Limits.TimeoutSeconds > 0)
    Limits.TimeoutSeconds =
        std::max(Limits.TimeoutSeconds - Spent.count(), 1e-3);
  return Limits;
}

const Search *Inquiry::search(const LowerOptions &Options, Aim For, bool Wary) {
  std::optional<Lowered> Net = lowerProgram(P, Options, Diags);
  if (!Net)
    return nullptr;
  std::vector<engine::Goal> Goals;
  for (const lower::Question &Q : Net->Legend.Questions) {
    bool Decisive = Q.Asks == Kind::Room
                        ? Wary
                        : Q.Asks == Kind::Deadlines && For != Aim::Everything;
    Goals.push_back({unsigned(Goals.size()), !isFigure(Q.Asks), Decisive});
  }
  engine::Options Limits = limits();
  if (Wary && !Limits.MemoryMiB)
    Limits.MemoryMiB = WaryMemoryMiB;
  std::optional<engine::Outcome> Found =
      engine::verify(Net->Model, Goals, Limits, Diags);
  if (!Found)
    return nullptr;
  return &Searches.emplace_back(
      Search{P, Diags, std::move(*Net), std::move(*Found)});
}

/// Enlarges what the last search ran out of. Returns whether to search again.
bool Inquiry::grow(LowerOptions &Options, const Search &Last, Aim For) const {
  bool Missed =
      findRun(Last, Kind::Deadlines) || findRun(Last, Kind::Deadlines, true);
  if (explainEnding(Last) || (Missed && For != Aim::Everything))
    return false;

  bool Grown = false;
  // After a miss, an overload is the likely reason for a full queue.
  unsigned Longest = For == Aim::Everything ? OrdinaryQueue / 2 : limits::Queue;
  if (findRun(Last, Kind::Room) && !Asked.Lower.Queue &&
      Options.Queue < Longest) {
    Options.Queue = std::min(2 * Options.Queue, Longest);
    Grown = true;
  }
  if (findRun(Last, Kind::Tickets) &&
      *Options.SpareTickets < limits::SpareTickets) {
    Options.SpareTickets = 2 * *Options.SpareTickets + 1;
    Grown = true;
  }
  if (const engine::Trace *Loop = findRun(Last, Kind::Laps);
      Loop && Options.Laps < limits::Laps && !Replay(Last, *Loop).Repeats) {
    Options.Laps = std::min(16 * Options.Laps, limits::Laps);
    Grown = true;
  }
  return Grown;
}

const Search *Inquiry::searchAndGrow(LowerOptions &Options, Aim For) {
  for (bool First = true;; First = false) {
    bool Wary =
        For == Aim::Everything || (!First && Options.Queue > OrdinaryQueue);
    const Search *Last = search(Options, For, Wary);
    if (!Last || !grow(Options, *Last, For))
      return Last;
    Searches.pop_back();
  }
}

/// A slot for each method and one to spare lets each method keep to its own.
unsigned Inquiry::firstQueue() const {
  size_t Methods = 0;
  for (const ast::Class &C : P.Classes)
    if (Asked.Lower.System || C.Name == Asked.Lower.Class)
      Methods = std::max(Methods, C.Methods.size());
  return std::min<size_t>(Methods + 1, OrdinaryQueue);
}

bool Inquiry::run() {
  LowerOptions Options = Asked.Lower;
  Options.Queue = Options.Queue ? Options.Queue : firstQueue();
  Options.SpareTickets = 0;
  Options.Laps = 64;
  Options.Symmetry = Asked.Symmetry && Asked.Worst.empty();
  Widest = searchAndGrow(Options, Aim::AnyMiss);
  if (!Widest)
    return false;
  bool Certain = findRun(*Widest, Kind::Deadlines);
  if (!Certain && !findRun(*Widest, Kind::Deadlines, true))
    return true;

  if (!Certain) {
    LowerOptions Sure = Options;
    Sure.ExploreGuesses = false;
    if (!searchAndGrow(Sure, Aim::CertainMiss))
      return false;
  }
  // The miss ended the search. Runs go on after it, and other questions need
  // them.
  if (llvm::any_of(legend().Questions, [](const lower::Question &Q) {
        return Q.Asks == Kind::Compatible || Q.Asks == Kind::Reach ||
               Q.Asks == Kind::Invariant || Q.Asks == Kind::Assertion ||
               Q.Asks == Kind::Deadlock;
      }))
    Widest = searchAndGrow(Options, Aim::Everything);
  return Widest;
}

std::optional<Replay> Inquiry::evidence(unsigned Question) const {
  for (const Search &S : Searches)
    if (const std::optional<engine::Trace> &Run = S.Found.Answers[Question].Run)
      return Replay(S, *Run);
  return std::nullopt;
}

std::vector<Cause> Inquiry::shortfall() const {
  std::vector<Cause> Causes;
  const std::vector<lower::Question> &Questions = legend().Questions;
  for (size_t I = 0; I != Questions.size(); ++I) {
    const engine::Answer &Answer = Widest->Found.Answers[I];
    // A gap is one even if the search ended before it began.
    if (Questions[I].Asks == Kind::Gap ||
        (isPremise(Questions[I].Asks) &&
         Answer.Result == engine::Verdict::Violated)) {
      engine::Trace None;
      Replay Seen(*Widest, Answer.Run ? *Answer.Run : None);
      Causes.push_back(explainPremise(Questions[I], Seen, Asked.Lower.Queue));
    }
  }
  if (std::optional<Cause> Ended = explainEnding(*Widest))
    Causes.push_back(std::move(*Ended));
  else if (Causes.empty() && Widest->Found.End != engine::Ending::Exhausted)
    Causes.push_back(
        {"missed", 0, "the search ended at a missed deadline", "", {}});
  return Causes;
}

std::optional<Replay> Inquiry::worstRun(unsigned Question) {
  std::optional<engine::Outcome> Found = engine::verify(
      Widest->Net.Model, {{Question, true, false}}, limits(), Diags);
  if (!Found || Found->End != engine::Ending::Exhausted ||
      !Found->Answers[0].Run)
    return std::nullopt;
  WorstTrace = std::move(Found->Answers[0].Run);
  return Replay(*Widest, *WorstTrace);
}
