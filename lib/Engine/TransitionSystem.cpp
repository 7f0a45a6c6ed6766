#include "creol/Engine/TransitionSystem.h"
#include "Semantics/ZoneGraph.h"
#include "Trace/Steps.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::engine;

constexpr size_t Word = sizeof(uint64_t);

struct TransitionSystem::Implementation final : StateVisitor {
  explicit Implementation(const CompiledModel &Model);

  bool emit(const zone::Zone *Z) override;
  std::optional<std::vector<Successor>> finish(bool Succeeded);
  int32_t read(const State &S, Slot At) const;

  const cta::Model &Source;
  std::shared_ptr<const Network> Net;
  Budget Limits{0, 0, nullptr};
  /// Both are missing if there are too many clocks.
  std::optional<ZoneModel> Zones;
  std::optional<ZoneGraph> Graph;
  std::vector<Successor> Emitted;
  std::string Failure;
};

TransitionSystem::Implementation::Implementation(const CompiledModel &Model)
    : Source(*Model.Source), Net(Model.Net) {
  if (Net->ExcessClock)
    return;
  Zones.emplace(*Net, Precision(*Net), zone::supportedTargets().front());
  Graph.emplace(*Zones, Limits);
}

static const zone::Key *keyOf(const TransitionSystem::State &S) {
  return reinterpret_cast<const zone::Key *>(S.Zone.data());
}

bool TransitionSystem::Implementation::emit(const zone::Zone *Z) {
  Successor &Next = Emitted.emplace_back();
  TransitionList Path;
  Graph->appendPath(Path);
  for (size_t I = 0; I != Path.size(); ++I)
    Next.Transitions.push_back(movesOf(*Net, Path, I));
  Next.Target.Discrete.resize(Net->Code.words());
  Graph->Steps.VM.pack(Next.Target.Discrete.data());
  std::vector<uint64_t> Key(Zones->Space.MaxKeyBytes / Word + 1);
  Key.resize(
      Graph->writeKey(Z, reinterpret_cast<zone::Key *>(Key.data())).Bytes /
      Word);
  Key.resize(Key.size() + zone::Slack / Word);
  Next.Target.Zone.assign(Key.begin(), Key.end());
  return true;
}

std::optional<std::vector<TransitionSystem::Successor>>
TransitionSystem::Implementation::finish(bool Succeeded) {
  std::vector<Successor> Result = std::exchange(Emitted, {});
  if (Succeeded)
    return Result;
  if (!Graph)
    Failure = "there are too many clocks";
  else if (auto Problem = std::exchange(Graph->Steps.Failure, std::nullopt))
    Failure = describe(Problem->What, Source);
  else if (Limits.hasEnded())
    Failure = reasonFor(*Limits.reached());
  else
    Failure = "the bound on a difference of clocks varies too widely";
  return std::nullopt;
}

int32_t TransitionSystem::Implementation::read(const State &S, Slot At) const {
  const Field &F = Net->Code.Fields[At];
  return F.Bits ? unpack(F, S.Discrete[F.Word]) : Net->Code.Initial[At];
}

TransitionSystem::TransitionSystem(const CompiledModel &Model) {
  CREOL_CHECK(Model.Net, "exploring a model that was not compiled");
  Self = std::make_unique<Implementation>(Model);
}

TransitionSystem::~TransitionSystem() = default;

const std::string &TransitionSystem::failure() const { return Self->Failure; }
const Layout &TransitionSystem::layout() const { return Self->Net->Names; }

std::optional<std::vector<TransitionSystem::Successor>>
TransitionSystem::initial() {
  return Self->finish(Self->Graph && Self->Graph->initial(*Self));
}

std::optional<std::vector<TransitionSystem::Successor>>
TransitionSystem::next(const State &From) {
  const uint64_t *Words = From.Discrete.data();
  PackedState Packed = {Words, Words + Self->Net->Code.ComparedWords,
                        keyOf(From)};
  return Self->finish(Self->Graph && Self->Graph->next(Packed, *Self));
}

bool TransitionSystem::simulates(const State &A, const State &B) const {
  auto Compared = A.Discrete.begin() + Self->Net->Code.ComparedWords;
  return std::equal(A.Discrete.begin(), Compared, B.Discrete.begin()) &&
         zone::compare(Self->Zones->Space, keyOf(A), keyOf(B),
                       A.Zone.size() * Word - zone::Slack) &
             zone::Covers;
}

unsigned TransitionSystem::location(const State &S, unsigned Process) const {
  return Self->read(S, Self->Net->Processes.at(Process).At);
}

int32_t TransitionSystem::value(const State &S, unsigned Cell) const {
  return Self->read(S, Self->Net->CellSlots.at(Cell));
}
