// An overload can take many calls to end in a miss, and they can queue in more
// orders than a search can cover. One run under full load finds it.

#include "Directed/FullLoad.h"
#include "Findings.h"
#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;

/// What a step costs for each process and slot, in the engine's units.
constexpr uint64_t WorkPerPart = 20;

/// What a run shows is reached.
static void recordFigures(Case &C, const Player &Game, const Replay &Seen) {
  auto Story = std::make_shared<const Run>(Seen.Story);
  auto UpTo = [&](unsigned Who) -> Figure::Witness {
    return [Story, Who] { return upToEndOf(*Story, Who); };
  };
  std::vector<Lifespan> Lives;
  for (const Activation &A : Story->Activations)
    Lives.push_back(
        {A.Object, A.Method, A.Deadline.has_value(), A.Caller, A.Called});
  std::vector<int64_t> Alive(Story->Objects.size());
  for (const Event &E : Story->Events) {
    const Activation &A = Story->Activations[E.Who];
    Event::Kind Joins = A.Delayed ? Event::Kind::Arrive : Event::Kind::Call;
    Alive[A.Object] += (E.Is == Joins) - (E.Is == Event::Kind::End);
    C.figure(C.peak(A.Object)).reach(Alive[A.Object]);
    if (E.Is != Event::Kind::End)
      continue;
    Lives[E.Who].Ended = E.Time;
    if (A.Deadline)
      C.figure(*C.response(A.Object, A.Method, *A.Deadline))
          .reach(E.Time - A.Called, false, UpTo(E.Who));
  }
  C.Measured.observe(Lives, Story->Denominator, UpTo);
  for (const engine::Step &S : Game.Network->trace().Steps)
    for (const engine::Move &M : S.Moves)
      if (ast::StmtId At = Seen.edge(M).Statement)
        C.Statements[Game.legend()[lower::ProcessId{M.Process}].Object]
            .Begun.set(At.Value);
}

/// Plays with longer and longer queues, while that may make a difference.
static uint64_t play(Case &C, const Budget &May, bool Guesses) {
  unsigned Given = C.Asked.Lower.Queue;
  LowerOptions Size = C.Asked.Lower;
  Size.Queue = Given ? Given : 16;
  for (const lower::Object &O : C.legend().Objects)
    if (!Given)
      Size.Queue = std::max<size_t>(Size.Queue, 4 * O.Methods.size());
  Size.ExploreGuesses = Guesses;
  Size.Deadlock = Size.Best = false;
  Size.Latencies.clear();

  uint64_t Work = 0;
  while (std::unique_ptr<Player> Game =
             Player::open(C.P, Size, 1, C.limits(), C.Diags)) {
    const lower::Legend &Key = Game->legend();
    uint64_t PerStep =
        WorkPerPart * (Key.Processes.size() + Key.Objects.size() * Key.Queue);
    // Calls that cannot wait may take the other half.
    FullLoad Ended =
        playFullLoad(*Game, Given ? Given : Size.Queue / 2,
                     (May.Work - Work) / PerStep, [&] { return C.mustStop(); });
    Work += Ended.Steps * PerStep;
    Replay Seen = Game->replay();
    recordFigures(C, *Game, Seen);
    if (Ended.Missed)
      recordViolation(C, C.deadlines(*Ended.Missed), Seen,
                      !Seen.state().isGuessed());
    if (Ended.Missed || !Ended.Cramped || Given || Size.Queue >= May.Queue ||
        Work + PerStep > May.Work || C.mustStop())
      break;
    Size.Queue = std::min(4 * Size.Queue, May.Queue);
  }
  return Work;
}

uint64_t analysis::runFullLoad(Case &C, const Budget &May) {
  uint64_t Work = 0;
  // Only a run that makes no guess is certain.
  if (C.deadlines(0).DoubtfulVariant)
    Work = play(C, {May.Work / 2, May.Queue}, /*Guesses=*/false);
  for (unsigned Object = 0; Object != C.legend().Objects.size(); ++Object)
    if (C.answer(C.deadlines(Object)).refutation())
      return Work;
  return Work + play(C, {May.Work - Work, May.Queue}, /*Guesses=*/true);
}
