// The run in which calls from outside come as soon as they may, and all else
// happens as late as it may. It needs only the network, so it serves systems
// and drawings too.

#ifndef CREOL_LIB_ANALYSIS_DIRECTED_FULLLOAD_H
#define CREOL_LIB_ANALYSIS_DIRECTED_FULLLOAD_H

#include "NetworkRun.h"
#include "Support/Budget.h"

namespace creol::analysis {

class FullLoad {
public:
  /// No call that could wait is made to a queue of Room or more.
  FullLoad(NetworkRun &Net, unsigned Room);

  /// Goes on while queues or responses keep setting records. Returns false if
  /// the budget has stopped it first; it can then be called again.
  bool run(Budget &Share);

  /// The object whose missed deadline ends the run, if any.
  core::ObjectId Missed;
  /// Whether a longer queue would have given another run.
  bool Cramped = false;

private:
  using Transition = NetworkRun::Transition;

  bool advance();
  bool take(const Transition &T);
  bool takeMiss();
  bool takeEager();
  bool takeForced();
  bool delay();
  void note(std::map<unsigned, Ticks> &Records, unsigned Of, Ticks Value) {
    if (Value > Records[Of]) {
      Records[Of] = Value;
      LastRecord = Steps;
    }
  }

  NetworkRun &Net;
  engine::Simulator &Network;
  const std::vector<lower::Process> &Processes;
  unsigned Room;

  /// The interfaces, and those with the schedulers.
  std::vector<unsigned> Callers, Watched;
  /// When each process last took an edge that it could repeat without end.
  std::map<std::pair<unsigned, unsigned>, Ticks> LastInternal;
  std::map<lower::Slot, Ticks> Called;
  std::map<unsigned, Ticks> LongestQueues, LongestResponses;
  uint64_t Steps = 0, LastRecord = 0;
};

/// The work of one step of a network with so many processes and slots, and the
/// steps in which each process moves many times.
inline uint64_t workOfStep(uint64_t Parts) { return 2000 + 20 * Parts; }
inline uint64_t leastSteps(uint64_t Processes) { return 100 * Processes; }

} // namespace creol::analysis

#endif // CREOL_LIB_ANALYSIS_DIRECTED_FULLLOAD_H
