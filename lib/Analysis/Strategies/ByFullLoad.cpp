// An overload can take many calls to end in a miss, and they can queue in more
// orders than a search can cover. One run under full load finds it.

#include "Directed/FullLoad.h"
#include "Findings.h"
#include "Strategies.h"

using namespace creol;
using namespace creol::analysis;

constexpr uint64_t MostWork = 2 * WorkPerSecond;
constexpr unsigned LongestQueue = 1024;

namespace {

/// Runs with longer and longer queues, while that may make a difference.
class ByFullLoad final : public Solver {
public:
  /// Only a run that makes no guess is certain.
  ByFullLoad(Case &C, bool Guesses);

  std::optional<Offer> offer(const Needs &Open) const override;
  void run(Budget &Share) override;

private:
  double record();

  LowerOptions Size;
  /// Of a first run.
  uint64_t LeastWork;
  bool IsDone = false;
  std::unique_ptr<NetworkRun> Net;
  std::optional<FullLoad> Driver;
};

} // namespace

ByFullLoad::ByFullLoad(Case &C, bool Guesses) : Solver(C), Size(C.Asked.Lower) {
  Size.ExploreGuesses = Guesses;
  size_t Processes = 0, Queue = 16;
  for (const core::Object &O : C.Sys.Objects) {
    Processes += O.Code->Routines.size() + O.Sources.size() + 2;
    Queue = std::max(Queue, 4 * O.Code->Routines.size());
  }
  Size.Queue = Size.Queue ? Size.Queue : Queue;
  LeastWork = workOfLowering(C.Sys, Size.Queue) +
              leastSteps(Processes) *
                  workOfStep(Processes + C.Objects.size() * Size.Queue);
}

std::optional<Offer> ByFullLoad::offer(const Needs &Open) const {
  bool HasMiss = Size.ExploreGuesses ? Open.HasMiss : Open.HasCertainMiss;
  if (IsDone || C.IsSearched || HasMiss ||
      !(Open.Deadlines || Open.Figures || Open.Runs))
    return std::nullopt;
  return Offer{"full-load", Strategy::Runs, MostWork,
               Open.IsOverloaded ? 0 : std::min(LeastWork, MostWork)};
}

/// What a run shows is reached. Returns how much of its deadline the latest
/// activation has used.
double ByFullLoad::record() {
  Replay Seen = Net->replay();
  auto Story = std::make_shared<const Run>(Seen.Story);
  std::vector<int64_t> Alive(Story->Objects.size());
  for (const Event &E : Story->Events) {
    const Activation &A = Story->Activations[E.Who];
    Event::Kind Joins = A.Delayed ? Event::Kind::Arrive : Event::Kind::Call;
    Alive[A.Object] += (E.Is == Joins) - (E.Is == Event::Kind::End);
    C.figure(C.Objects[{A.Object}].Peak).reach(Alive[A.Object]);
  }
  std::vector<Lifespan> Lives = lifespansOf(C.Sys, *Story);
  C.observe(Lives, Story->Denominator, [&](unsigned Who) -> Figure::Witness {
    return [Story, Who] { return upToEndOf(*Story, Who); };
  });
  for (const engine::Step &S : Net->Steps->trace().Steps)
    for (const engine::Move &M : S.Moves)
      if (ast::StmtId At = Seen.edge(M).Statement)
        C.markBegun({Net->legend()[lower::ProcessId{M.Process}].Object}, At);
  if (Driver->Missed)
    recordViolation(C, C.Objects[Driver->Missed].Deadlines, Seen,
                    !Seen.state().isGuessed());
  double Used = 0;
  for (const Lifespan &A : Lives)
    Used = std::max(Used, double(A.Ended.value_or(Story->End) - A.Called) /
                              A.Deadline);
  return Used;
}

void ByFullLoad::run(Budget &Share) {
  unsigned Given = C.Asked.Lower.Queue;
  if (!Driver) {
    Share.spend(workOfLowering(C.Sys, Size.Queue));
    Net = NetworkRun::open(C.Sys, Size, 1, C.Diags);
    checkpoint();
    if ((IsDone = !Net))
      return;
    // Calls that cannot wait may take the other half.
    Driver.emplace(*Net, Given ? Given : Size.Queue / 2);
  }
  bool HasEnded = Driver->run(Share);
  double Used = record();
  if (!HasEnded) {
    // Under an overload responses grow evenly, which tells how far a miss is.
    IsDone = Needs(C).IsOverloaded && Share.work() > Used * MostWork;
    return;
  }
  IsDone =
      Driver->Missed || !Driver->Cramped || Given || Size.Queue >= LongestQueue;
  Size.Queue = std::min(4 * Size.Queue, LongestQueue);
  Driver.reset();
  Net.reset();
}

void analysis::addFullLoad(Case &C, Solvers &Into) {
  if (llvm::any_of(C.Sys.Objects, [](const core::Object &O) {
        return O.Code->Exprs.hasUnknown();
      }))
    Into.push_back(std::make_unique<ByFullLoad>(C, /*Guesses=*/false));
  Into.push_back(std::make_unique<ByFullLoad>(C, /*Guesses=*/true));
}
