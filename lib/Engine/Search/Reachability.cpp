#include "Reachability.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// States in a batch cannot cover each other's successors before these are
/// expanded, so a batch is a small share of the waiting states.
constexpr size_t WaitingPerBatch = 8, LargestBatch = 512;
/// The share of states that may be expanded in vain before the order changes.
constexpr uint64_t TakenPerWasted = 64;
/// A smaller batch is not worth sharing among threads.
constexpr size_t SharedBatch = 16;
/// Nor is a search that has done less work.
constexpr uint64_t SharedWork = 1'000'000;
/// A limit on work is seen between rounds, so batches of slow states are small.
constexpr uint64_t WorkPerBatch = 200'000'000;
/// The states that a thread takes at a time.
constexpr uint32_t Chunk = 4;

Reachability::Reachability(const ZoneModel &Zones,
                           std::vector<Objective> &Objectives,
                           const Options &Opts, Budget &Limits,
                           ProgressMeter &Meter)
    : Zones(Zones), Sought(Zones.Net, Objectives), Opts(Opts), Limits(Limits),
      Meter(Meter), Memory(Limits), OpenObjectives(Objectives.size()) {
  Workers.push_back(std::make_unique<Worker>(Zones, Sought, Limits));
}

Progress Reachability::progress() const {
  Progress Result = {0, Overtaking.size() + Waiting.size(),
                     Limits.reservedBytes(), Limits.seconds()};
  Result.Work = Limits.work();
  for (const Shard &S : Shards)
    Result.Stored += S.Stored;
  for (const auto &W : Workers)
    Result.Expanded += W->Expanded;
  return Result;
}

bool Reachability::hasEntered(unsigned Number) const {
  return any_of(Workers,
                [&](const auto &W) { return W->Graph.Entered[Number]; });
}

void Reachability::share(function_ref<void(unsigned)> Job) {
  // What is left undone for lack of memory ends the search, with what it has.
  auto Attempt = [&](unsigned Member) { Limits.attempt([&] { Job(Member); }); };
  if (Opts.Threads <= 1 || Batch.size() < SharedBatch ||
      Limits.work() < SharedWork)
    return Attempt(0);
  if (!Threads) {
    while (Workers.size() < std::min(Opts.Threads, ShardCount))
      Workers.push_back(std::make_unique<Worker>(Zones, Sought, Limits));
    Threads.emplace(Workers.size());
  }
  Threads->share(Attempt);
}

void Reachability::fillBatch() {
  if (Opts.DeepestFirst && Overtaking.empty() && !Waiting.empty()) {
    Batch = {Waiting.back()};
    Waiting.pop_back();
    ++Taken;
    return;
  }
  size_t Size = std::clamp<size_t>(
      (Overtaking.size() + Waiting.size()) / WaitingPerBatch, 1, LargestBatch);
  if (Size > SharedBatch && Size * WorkPerState > WorkPerBatch)
    Size = std::max<size_t>(WorkPerBatch / WorkPerState, SharedBatch);
  Batch.clear();
  for (std::deque<Node *> *Queue : {&Overtaking, &Waiting})
    for (; Batch.size() != Size && !Queue->empty(); Queue->pop_front())
      Batch.push_back(Queue->front());
  Taken += Batch.size();
}

void Reachability::expandChunks(Worker &W) {
  for (;;) {
    uint32_t First = NextPosition.fetch_add(Chunk, std::memory_order_relaxed);
    if (First >= Batch.size())
      return;
    uint32_t End = std::min<size_t>(First + Chunk, Batch.size());
    for (uint32_t At = First; At != End; ++At)
      if (Batch[At]) {
        __builtin_prefetch(Batch[At]->Home);
        __builtin_prefetch(Batch[At]->Key);
      }
    for (uint32_t At = First; At != End; ++At) {
      if (At > FaultPosition || Limits.hasEnded())
        return;
      Node *State = Batch[At];
      if (State && State->Covered)
        continue;
      if (State)
        State->Expanded = true;
      if (W.process(State, At) || !W.Graph.Steps.Failure)
        continue;
      std::lock_guard<std::mutex> Guard(FaultLock);
      if (At < FaultPosition) {
        FaultPosition = At;
        Failure = W.Graph.Steps.Failure->What;
        FailedAt = {State, W.Graph.ordinal()};
      }
    }
  }
}

/// Afterwards, the budget's count of work is the same for any threads.
void Reachability::expandBatch() {
  NextPosition = 0;
  uint64_t Before = Limits.work();
  share([&](unsigned Member) { expandChunks(*Workers[Member]); });
  for (const auto &W : Workers) {
    W->Graph.Steps.poll();
    append_range(Sightings, W->Sightings);
    W->Sightings.clear();
  }
  WorkPerState = (Limits.work() - Before) / Batch.size();
  stable_sort(Sightings, [](const Sighting &A, const Sighting &B) {
    return A.Position < B.Position;
  });
  std::reverse(Sightings.begin(), Sightings.end());
}

/// Updates the records as one thread would have, which may end the search.
std::optional<Ending> Reachability::takeSightings() {
  for (; !Sightings.empty(); Sightings.pop_back()) {
    const Sighting &S = Sightings.back();
    Objective &Subject = Sought.All[S.Objective];
    Record &R = Subject.Records[S.Record];
    if (!Subject.Open || S.Position > FaultPosition)
      continue;
    if (Subject.Confirm && S.Value != NoScore) {
      std::optional<Status> Confirmed = Subject.Confirm(*S.Where.From);
      if (!Confirmed)
        return Ending::OutOfWork;
      if (Confirmed == Status::Faulted)
        return Limits.hasEnded() ? endingAt(*Limits.reached())
                                 : Ending::Decided;
      if (Confirmed == Status::False)
        continue;
    }
    if (S.Value > R.Best) {
      R.Best = S.Value;
      R.Where = S.Where;
    }
    Subject.Failure = S.Failure;
    Subject.FailedAt = S.Where;
    Subject.NeedsSymmetry = S.Value == NoScore && !S.Failure;
    if (S.Value == NoScore || R.Best > R.Enough) {
      Subject.Open = false;
      Decided |= --OpenObjectives == 0;
      Decided |= Subject.Decisive && S.Value != NoScore;
    }
  }
  return Decided ? std::optional(Ending::Decided) : std::nullopt;
}

void Reachability::storeShard(unsigned Number, Worker &W) {
  std::vector<Candidate *> &Inbox = W.Inbox;
  Inbox.clear();
  for (const auto &Sender : Workers) {
    Worker::Outbox &Box = Sender->Outboxes[Number];
    size_t Sorted = Inbox.size();
    for (size_t At = 0; At != Box.Used;) {
      Inbox.push_back(reinterpret_cast<Candidate *>(Box.Memory.data() + At));
      At += Inbox.back()->bytes(Zones.Net.Code.words());
    }
    Box.Used = 0;
    std::inplace_merge(Inbox.begin(), Inbox.begin() + Sorted, Inbox.end(),
                       [](const Candidate *A, const Candidate *B) {
                         return A->Position < B->Position;
                       });
  }
  Shards[Number].add(Inbox, Zones.Net.Code, Zones.Space, W.Storage);
}

void Reachability::storeSuccessors() {
  uint32_t Filled = 0;
  for (const auto &W : Workers)
    Filled |= std::exchange(W->Filled, 0);
  std::atomic<uint32_t> Left = Filled;
  share([&](unsigned Member) {
    // Each thread starts with shards of its own, which its cache holds.
    uint32_t Own = ~0U << Member * ShardCount / Workers.size();
    for (uint32_t Seen; (Seen = Left) != 0;) {
      unsigned Number = Seen & Own ? __builtin_ctz(Seen & Own) : Log2_32(Seen);
      if (Left.fetch_and(~(1U << Number)) >> Number & 1)
        storeShard(Number, *Workers[Member]);
    }
  });
  enqueue(Filled);
}

/// A state that covers an expanded one goes first, so that its successors catch
/// up with those of the covered state before these are expanded in vain. While
/// much is expanded in vain, so does a state that nothing can cover.
void Reachability::enqueue(uint32_t Filled) {
  auto Enqueue = [](std::vector<Node *> &From, std::deque<Node *> &To) {
    for (Node *State : From)
      To.push_back(State);
    From.clear();
  };
  bool Wasteful = Wasted > Taken / TakenPerWasted;
  for (; Filled; Filled &= Filled - 1) {
    Shard &S = Shards[__builtin_ctz(Filled)];
    Wasted += std::exchange(S.Wasted, 0);
    Enqueue(S.Overtaking, Overtaking);
    Enqueue(S.Top, Wasteful ? Overtaking : Waiting);
    Enqueue(S.Fresh, Waiting);
  }
  Memory.cover((Overtaking.size() + Waiting.size()) * sizeof(Node *));
}

Ending Reachability::run() {
  for (; !Batch.empty(); fillBatch()) {
    if (Sightings.empty()) {
      if (std::optional<Limit> Reached = Limits.reached())
        return endingAt(*Reached);
      expandBatch();
    }
    if (std::optional<Ending> End = takeSightings())
      return *End;
    if (FaultPosition != UINT32_MAX)
      return Ending::Fault;
    for (const auto &W : Workers)
      append_range(MissingCuts, W->Graph.Steps.MissingCuts);
    if (!MissingCuts.empty())
      return Ending::Decided;
    if (!Limits.hasEnded())
      storeSuccessors();
    if (Limits.hasEnded())
      return endingAt(*Limits.reached());
    if (Batch.size() >= SharedBatch || ++SmallRounds % 64 == 0)
      Meter.report(Limits, [&] { return progress(); });
  }
  return Ending::Exhausted;
}
