// The time, work and memory that a computation may use.

#ifndef CREOL_LIB_SUPPORT_BUDGET_H
#define CREOL_LIB_SUPPORT_BUDGET_H

#include "llvm/ADT/STLFunctionalExtras.h"

#include <atomic>
#include <cstdint>
#include <limits>
#include <optional>

namespace creol {

enum class Limit { Work, Time, Memory, Interrupt };

/// Such as "the time limit was reached".
const char *reasonFor(Limit Which);

/// The user's limits, or a share of them. Any thread may use it.
///
/// Time and Interrupt stay reached, for the user's budget and all its shares.
/// Memory is what the process has grown by since the user's budget was made. It
/// ends only the share that runs into it, so a new one can go on once that
/// memory is freed. Work is counted, not timed, and so is the same on every
/// machine; a unit is about a nanosecond.
class Budget {
public:
  /// No limit at all.
  Budget() = default;
  /// The user's. Seconds may be 0 for no limit, and so may MemoryMiB: three
  /// quarters of what the machine, its control group or `ulimit` allows is the
  /// most in any case.
  Budget(double Seconds, uint64_t MemoryMiB,
         const std::atomic<bool> *Interrupt);
  /// A share: it has the parent's time and memory, and a count of work that is
  /// its own alone. With Seconds, it ends after those at the latest.
  explicit Budget(Budget &Parent, double Seconds = 0);

  /// A new limit on work, which may lift Limit::Work. At first there is none.
  void allowUpTo(uint64_t TotalWork) { MostWork = TotalWork; }

  /// Counts work, and looks at the limits now and then; false if work must
  /// stop. It takes some nanoseconds.
  bool charge(uint64_t Units) { return spend(Units) && Work <= MostWork; }
  /// The same within a step that cannot be resumed: Limit::Work lets it finish.
  bool spend(uint64_t Units);
  /// Looks at the limits now, which takes some microseconds.
  bool poll();

  /// Limit::Work only if no other is reached.
  std::optional<Limit> reached() const;
  /// Whether a limit is reached that `allowUpTo` cannot lift.
  bool hasEnded() const { return ending() != Limit::Work; }

  /// Asks for memory before it is allocated. Too much reaches Limit::Memory.
  bool reserve(uint64_t Bytes);
  void release(uint64_t Bytes) { Reserved -= Bytes; }
  /// For when an allocation has failed.
  void runOutOfMemory() { end(Limit::Memory); }

  /// For writing down what was found: a budget apart from this one, which lasts
  /// as long, but at least a moment, and has some memory to spare.
  Budget overtime() const;

  uint64_t work() const { return Work; }
  uint64_t reservedBytes() const { return Reserved; }
  /// Since this was made.
  double seconds() const { return now() - Start; }
  /// Infinite if there is no limit.
  double secondsLeft() const { return Deadline - now(); }

  /// Makes a budget the thread's current one. Meanwhile, an allocation that
  /// fails throws std::bad_alloc, also in a tool.
  class Scope {
  public:
    explicit Scope(Budget &B);
    Scope(const Scope &) = delete;
    ~Scope();

  private:
    Budget *Outer;
  };
  /// Calls Task in a Scope of this budget. Returns false if a checkpoint or a
  /// failed allocation has ended it; `reached` then says why.
  bool attempt(llvm::function_ref<void()> Task);
  /// Null outside any Scope.
  static Budget *current();

private:
  static double now();
  void look();
  bool hasRoom(uint64_t Bytes);
  void end(Limit Which);
  /// Limit::Work stands for none.
  Limit ending() const {
    Limit Which = Ended;
    for (Budget *B = Parent; B && Which == Limit::Work; B = B->Parent)
      if (Limit Above = B->Ended; Above != Limit::Memory)
        Which = Above;
    return Which;
  }

  Budget *Parent = nullptr, *User = this;
  double Start = now(), Deadline = std::numeric_limits<double>::infinity();
  const std::atomic<bool> *Interrupt = nullptr;
  std::atomic<Limit> Ended{Limit::Work};
  /// In the user's budget, in bytes: what was resident when it was made, and
  /// the growth that the user allows, and the machine, once that is known.
  std::optional<uint64_t> Baseline;
  uint64_t UserAllows = UINT64_MAX;
  std::atomic<uint64_t> MachineAllows{0};

  // What threads write often has a cache line of its own.
  alignas(64) std::atomic<uint64_t> Work{0};
  std::atomic<uint64_t> MostWork{UINT64_MAX}, Reserved{0}, LastLook{0};
};

struct LimitReached {
  Limit Which;
};

/// For passes that have no partial result: throws LimitReached if the current
/// budget, if any, has reached a limit other than Work. As cheap as `charge`.
void checkpoint();

} // namespace creol

#endif // CREOL_LIB_SUPPORT_BUDGET_H
