#include "Inquiry.h"

#include "Explain.h"
#include "Strain.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::analysis;
using Kind = lower::Question::Kind;

/// From this length on, a full queue may be the sign of an overload.
constexpr unsigned CrowdedQueue = 6;
/// Up to this length a full queue is ordinary. Past it, calls may be piling up
/// without end, so a search stops at the first overflow.
constexpr unsigned OrdinaryQueue = 16;
/// The memory for such a search, unless the user sets a limit.
constexpr uint64_t WaryMemoryMiB = 1024;
/// The same for a search that the verdict can do without.
constexpr uint64_t SideSearchMemoryMiB = 48;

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

static bool hasMiss(const Search &S) {
  return findRun(S, Kind::Deadlines) || findRun(S, Kind::Deadlines, true);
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
  // Past a deadline a response may have no bound, which takes long to find out.
  Search &S = Searches.emplace_back(Search{P, Diags, std::move(*Net), {}});
  std::vector<engine::Goal> Goals;
  for (const auto &Entry : llvm::enumerate(S.Net.Legend.Questions)) {
    Kind Asks = Entry.value().Asks;
    bool Decisive = Asks == Kind::Room
                        ? Wary
                        : Asks == Kind::Deadlines && For != Aim::Everything;
    if (Asks != Kind::Response || For != Aim::Everything)
      Goals.push_back({unsigned(Entry.index()), !isFigure(Asks), Decisive});
  }
  engine::Options Limits = limits();
  bool Wanted =
      Options.ReachLine || Options.Deadlock || !Asked.Parse.Invariants.empty();
  // Neither of these searches can end in `schedulable` for all.
  bool Hopeless = For == Aim::Everything || S.Net.Legend.CallsWithoutGap;
  if (!Limits.MemoryMiB && (Wary || Hopeless))
    Limits.MemoryMiB =
        Hopeless && !Wanted ? SideSearchMemoryMiB : WaryMemoryMiB;
  return ask(S, Goals, Limits) ? &S : nullptr;
}

/// Verifies some goals, and files the answers under their questions.
bool Inquiry::ask(Search &S, const std::vector<engine::Goal> &Goals,
                  const engine::Options &Limits) {
  std::optional<engine::Outcome> Found =
      engine::verify(S.Net.Model, Goals, Limits, Diags);
  if (!Found)
    return false;
  std::vector<engine::Answer> Answers = std::move(S.Found.Answers);
  Answers.resize(S.Net.Legend.Questions.size());
  for (size_t I = 0; I != Goals.size(); ++I)
    Answers[Goals[I].Query] = std::move(Found->Answers[I]);
  S.Found = std::move(*Found);
  S.Found.Answers = std::move(Answers);
  return true;
}

/// After a miss elsewhere in a system: the responses of the other objects.
bool Inquiry::askPunctual() {
  std::vector<engine::Goal> Goals;
  std::vector<bool> Late(legend().Objects.size());
  for (const auto &Entry : llvm::enumerate(legend().Questions)) {
    const lower::Question &Q = Entry.value();
    if (Q.Asks == Kind::Deadlines &&
        Widest->Found.Answers[Entry.index()].Result !=
            engine::Verdict::Satisfied)
      Late[Q.Object] = true;
    if (Q.Asks == Kind::Response && !Late[Q.Object])
      Goals.push_back({unsigned(Entry.index()), false, false});
  }
  return Goals.empty() || !shortfall().empty() ||
         ask(Searches.back(), Goals, limits());
}

/// Enlarges what the last search ran out of. Returns whether to search again.
bool Inquiry::grow(LowerOptions &Options, const Search &Last, Aim For) const {
  if (explainEnding(Last) || (hasMiss(Last) && For != Aim::Everything))
    return false;

  bool Grown = false;
  // After a miss, an overload is the likely reason for a full queue; and calls
  // with no gap fill any queue.
  unsigned Longest = For == Aim::Everything || Last.Net.Legend.CallsWithoutGap
                         ? OrdinaryQueue / 2
                         : limits::Queue;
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

/// An overload can take many calls to end in a miss, and they can queue in more
/// orders than a search can cover. This follows single runs under full strain.
bool Inquiry::findOverload(LowerOptions Options) {
  if (Strained || Asked.Lower.Queue)
    return false;
  Strained = strained(P);
  Options.ExploreGuesses = false;
  while (Options.Queue < limits::Queue) {
    Options.Queue = std::min(2 * Options.Queue, limits::Queue);
    engine::Options Limits = limits();
    Limits.DeepestFirst = true;
    // A longer queue makes the run longer, and each of its states larger.
    uint64_t Memory =
        SideSearchMemoryMiB * std::max(Options.Queue / OrdinaryQueue, 1u);
    Limits.MemoryMiB =
        Limits.MemoryMiB ? std::min(Limits.MemoryMiB, Memory) : Memory;
    std::optional<Lowered> Net = lowerProgram(*Strained, Options, Diags);
    if (!Net)
      return false;
    Search S = {*Strained, Diags, std::move(*Net), {}};
    std::vector<engine::Goal> Goals;
    for (const auto &Entry : llvm::enumerate(S.Net.Legend.Questions))
      if (Kind Asks = Entry.value().Asks;
          Asks == Kind::Deadlines || Asks == Kind::Room)
        Goals.push_back({unsigned(Entry.index()), true, true});
    if (!ask(S, Goals, Limits))
      return false;
    if (findRun(S, Kind::Deadlines)) {
      Overload.emplace(std::move(S));
      return true;
    }
    if (!findRun(S, Kind::Room))
      break;
  }
  return false;
}

const Search *Inquiry::searchAndGrow(LowerOptions &Options, Aim For) {
  for (bool First = true;; First = false) {
    bool Wary =
        For == Aim::Everything || (!First && Options.Queue > OrdinaryQueue);
    const Search *Last = search(Options, For, Wary);
    if (Last && For == Aim::AnyMiss && !hasMiss(*Last) &&
        findRun(*Last, Kind::Room) && Last->Net.Legend.Queue >= CrowdedQueue &&
        findOverload(Options))
      return Last;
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
  if (!hasMiss(*Widest))
    return true;

  if (!findRun(*Widest, Kind::Deadlines)) {
    LowerOptions Sure = Options;
    Sure.ExploreGuesses = false;
    if (!searchAndGrow(Sure, Aim::CertainMiss))
      return false;
  }
  // The miss ended the search. Runs go on after it, and other questions need
  // them.
  if (llvm::none_of(legend().Questions, [](const lower::Question &Q) {
        return Q.Asks == Kind::Compatible || Q.Asks == Kind::Reach ||
               Q.Asks == Kind::Invariant || Q.Asks == Kind::Assertion ||
               Q.Asks == Kind::Deadlock;
      }))
    return true;
  Widest = searchAndGrow(Options, Aim::Everything);
  return Widest && askPunctual();
}

std::optional<Replay> Inquiry::evidence(unsigned Question) const {
  // The questions about deadlines come first, also under strain.
  if (const lower::Question &Q = legend().Questions[Question];
      Overload && Q.Asks == Kind::Deadlines &&
      Overload->Found.Answers[Question].Run)
    return Replay(*Overload, *Overload->Found.Answers[Question].Run);
  for (const Search &S : Searches)
    if (const std::optional<engine::Trace> &Run = S.Found.Answers[Question].Run)
      return Replay(S, *Run);
  return std::nullopt;
}

std::vector<Cause> Inquiry::shortfall() const {
  std::vector<Cause> Causes;
  const std::vector<lower::Question> &Questions = legend().Questions;
  // A first search that ends at a miss has had no reason to grow.
  bool Stunted = Widest == &Searches.front() && hasMiss(*Widest);
  for (size_t I = 0; I != Questions.size(); ++I) {
    const engine::Answer &Answer = Widest->Found.Answers[I];
    Kind Asks = Questions[I].Asks;
    if (Stunted &&
        (Asks == Kind::Room || Asks == Kind::Tickets || Asks == Kind::Laps))
      continue;
    // A limit can leave the engine with an answer but no run for it. That must
    // not pass for having found nothing.
    bool Found =
        Answer.Result == (Asks == Kind::Reach ? engine::Verdict::Satisfied
                                              : engine::Verdict::Violated);
    if (Found && !Answer.Run && Asks != Kind::Gap) {
      Causes.push_back({"no-run",
                        0,
                        "the search found a run that decides a question, but "
                        "could not rebuild it",
                        "raise --timeout or --memory",
                        {}});
      continue;
    }
    // A gap is one even if the search ended before it began.
    if (Asks == Kind::Gap || (isPremise(Asks) && Found)) {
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
