// Shares the cores and the time among the checks of a batch.

#include "Batch.h"
#include "CheckOne.h"

#include "llvm/Support/Threading.h"

#include <cmath>
#include <mutex>
#include <thread>

using namespace creol;
using namespace creol::analysis;

namespace {

/// One thread's part. It keeps the program of the last point that it checked.
class Worker {
public:
  Worker(const Batch &Checks, const Diagnostics &Files)
      : Checks(Checks), Files(Files) {}
  Checked check(size_t Check, const Request &Own, Budget &Share);

private:
  void read(size_t At, const Request &Own);

  const Batch &Checks;
  const Diagnostics &Files;
  std::optional<size_t> Point;
  std::optional<ast::Program> Varied;
  /// Missing if the constants make no valid program; FrontEnd then says why.
  std::optional<ast::Declarations> Index;
  Diagnostics FrontEnd;
};

class Runner {
public:
  Runner(const Batch &Checks, Budget &Limits, const Diagnostics &Files)
      : Checks(Checks), Asked(Checks.Asked), Limits(Limits), Files(Files) {}
  std::deque<Checked> run();

private:
  void runAll(size_t Count, llvm::function_ref<size_t(size_t)> CheckAt,
              size_t MostWorkers);
  Request requestFor(size_t Check, unsigned Threads);
  void record(size_t Check, Checked Done, double Seconds);
  std::vector<size_t> endedBy(Limit Which) const;

  const Batch &Checks;
  const Request &Asked;
  Budget &Limits;
  const Diagnostics &Files;

  /// Guards the rest, and the request's callbacks.
  std::mutex Lock;
  std::deque<Checked> Started;
  /// In seconds. Where even shares of the time are too short to settle a check,
  /// it is better that the first checks get more, and the last none.
  double LeastShare = 0.05;
  /// The least that a check had that ran out of time.
  double TooShort = INFINITY;
};

} // namespace

void Worker::read(size_t At, const Request &Own) {
  Point.reset();
  Index.reset();
  Varied.reset();
  FrontEnd = Files.fork();
  if (Own.Sweeps.empty())
    Index.emplace(Checks.Core);
  else if ((Varied = readCore(Checks.Core.Source, Own, FrontEnd)))
    Index.emplace(*Varied);
  Point = At;
}

Checked Worker::check(size_t Check, const Request &Own, Budget &Share) {
  Checked Done;
  try {
    if (size_t At = Check / Checks.checksPerPoint(); Point != At) {
      Budget::Scope In(Share);
      read(At, Own);
    }
    Diagnostics Log = Index ? FrontEnd.fork() : FrontEnd;
    if (Index)
      Done.Found =
          checkOne(Varied ? *Varied : Checks.Core, *Index, Own, Share, Log);
    if (!Log.reported().empty())
      Done.Log = std::make_unique<Diagnostics>(std::move(Log));
  } catch (const LimitReached &Reached) {
    Done.Stopped = Reached.Which;
  } catch (const std::bad_alloc &) {
    Done.Stopped = Limit::Memory;
  }
  return Done;
}

static bool isEndedBy(const Checked &Done, Limit Which) {
  if (!Done.Found)
    return Done.Stopped == Which;
  return Done.Found->Limit &&
         Done.Found->Limit->Is ==
             (Which == Limit::Time ? CauseKind::Timeout : CauseKind::Memory);
}

/// The more it has answered, the higher.
static size_t worth(const Checked &Done) {
  if (!Done.Found)
    return Done.Stopped ? 0 : SIZE_MAX;
  const Result &R = *Done.Found;
  auto HasVerdict = [](const ObjectResult &O) {
    return O.Says != Verdict::Inconclusive;
  };
  auto IsSettled = [](const Property &P) {
    return P.Is != Status::Inconclusive;
  };
  return !R.Limit ? SIZE_MAX
                  : 1 + llvm::count_if(R.Objects, HasVerdict) +
                        llvm::count_if(R.Properties, IsSettled);
}

void Runner::record(size_t Check, Checked Done, double Seconds) {
  if (isEndedBy(Done, Limit::Time)) {
    TooShort = std::min(TooShort, Seconds);
    double Longer = std::min(2 * Seconds, Asked.Search.TimeoutSeconds / 16);
    if (!Done.Found || overall(*Done.Found) == Status::Inconclusive)
      LeastShare = std::max(LeastShare, Longer);
  }
  // A second try may be interrupted before it gets as far as the first.
  if (worth(Done) >= worth(Started[Check]))
    Started[Check] = std::move(Done);
}

Request Runner::requestFor(size_t Check, unsigned Threads) {
  Request Own = Checks.requestFor(Check);
  Own.Search.Threads = Threads;
  if (Checks.size() > 1)
    Own.Search.OnProgress = nullptr;
  if (Asked.OnStage)
    Own.OnStage = [this](llvm::StringRef Line) {
      std::lock_guard Guard(Lock);
      Asked.OnStage(Line);
    };
  return Own;
}

void Runner::runAll(size_t Count, llvm::function_ref<size_t(size_t)> CheckAt,
                    size_t MostWorkers) {
  size_t Cores = llvm::hardware_concurrency().compute_thread_count();
  size_t Threads = Asked.Search.Threads ? Asked.Search.Threads : Cores;
  size_t Workers = std::min({Threads, Cores, Count, MostWorkers});
  size_t Taken = 0, Finished = 0;
  auto Work = [&] {
    Worker Mine(Checks, Files);
    for (std::unique_lock Guard(Lock); Taken != Count;) {
      size_t Rounds = (Count - Taken + Workers - 1) / Workers;
      double Seconds = std::max(Limits.secondsLeft() / Rounds, LeastShare);
      Budget Share(Limits, Seconds);
      Share.spend(0);
      if (Limits.hasEnded())
        return;
      size_t Check = CheckAt(Taken++);
      if (Check == Started.size())
        Started.push_back({{}, Limit::Time, {}});
      Guard.unlock();
      Checked Done =
          Mine.check(Check, requestFor(Check, Threads / Workers), Share);
      Guard.lock();
      record(Check, std::move(Done), Seconds);
      if (Asked.OnResult && Checks.size() > 1)
        Asked.OnResult(++Finished, Count);
    }
  };
  std::vector<std::thread> Others;
  try {
    while (Others.size() + 1 < Workers)
      Others.emplace_back(Work);
  } catch (const std::system_error &) {
    // The threads that did start take all the work.
  }
  Work();
  for (std::thread &Other : Others)
    Other.join();
}

std::vector<size_t> Runner::endedBy(Limit Which) const {
  std::vector<size_t> Found;
  for (size_t Check = 0; Check != Started.size(); ++Check)
    if (isEndedBy(Started[Check], Which))
      Found.push_back(Check);
  return Found;
}

std::deque<Checked> Runner::run() {
  runAll(
      Checks.size(), [](size_t I) { return I; }, SIZE_MAX);
  // Checks that run at once share the memory, so one may have ended the others.
  std::vector<size_t> Again = endedBy(Limit::Memory);
  auto Listed = [&](size_t I) { return Again[I]; };
  if (Again.size() > 1 && Asked.Search.Threads != 1)
    runAll(Again.size(), Listed, 1);
  // What the quick checks left of the time goes to the slow ones.
  Again = endedBy(Limit::Time);
  if (!Again.empty() && Limits.secondsLeft() / Again.size() > TooShort)
    runAll(Again.size(), Listed, SIZE_MAX);
  return std::move(Started);
}

std::deque<Checked> analysis::runBatch(const Batch &Checks, Budget &Limits,
                                       const Diagnostics &Files) {
  return Runner(Checks, Limits, Files).run();
}
