// Runs compiled code on one discrete state. It never touches a zone: clock
// constraints and resets are listed for the caller.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_MACHINE_H
#define CREOL_LIB_ENGINE_SEMANTICS_MACHINE_H

#include "Program.h"
#include "creol/Zone/Bound.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

namespace creol::engine {

/// An invalid evaluation.
struct Fault {
  enum Cause {
    Index,
    Range,
    Arithmetic,
    ClockValue,
    Steps,
    Assertion,
    NoResult,
    NoStart,
  } Kind = Range;
  cta::ExprId Site;
  /// The value and its range; for Arithmetic, Value is the right operand.
  int64_t Value = 0, Low = 0, High = 0;
  cta::Operator Op = cta::Operator::None;
};

/// Says what went wrong, without the place.
std::string describe(const Fault &F, const cta::Model &M);
SourceLoc placeOf(const Fault &F, const cta::Model &M);

inline uint64_t maskOf(const Field &F) { return (uint64_t(1) << F.Bits) - 1; }
/// The value of a field in its word of a packed state.
inline int32_t unpack(const Field &F, uint64_t Word) {
  return F.Low + int64_t(Word >> F.Shift & maskOf(F));
}

struct ClockReset {
  zone::Clock Clock;
  int32_t Value;
};

enum class Status { False, True, Faulted };

class Machine {
public:
  /// Memory starts as Program::Initial.
  Machine(const Program &P, std::vector<int32_t> &Memory);

  Status run(EntryPoint R) { return R ? execute(R) : Status::True; }

  int32_t operator[](Slot S) const { return Memory[S]; }
  /// Sets a slot that is no part of the state.
  void bind(Slot S, int32_t Value) { Memory[S] = Value; }
  /// Sets a slot of the state, so that `undo` can take it back.
  void set(Slot S, int32_t Value) {
    if (Memory[S] == Value)
      return;
    Trail.push_back({S, Memory[S]});
    Memory[S] = Value;
  }

  struct Write {
    Slot Target;
    int32_t Old;
  };
  /// The writes since `load`.
  llvm::ArrayRef<Write> trail() const { return Trail; }
  void undo(size_t TrailSize) {
    for (; Trail.size() > TrailSize; Trail.pop_back())
      Memory[Trail.back().Target] = Trail.back().Old;
  }

  /// Both take time for what differs from the state that was loaded last.
  void load(const uint64_t *Compared, const uint64_t *Meta);
  void pack(uint64_t *Words) const;
  void loadInitial() { load(Initial.data(), Initial.data() + P.ComparedWords); }

  /// Running appends to these two.
  llvm::SmallVector<zone::Constraint, 16> Constraints;
  llvm::SmallVector<ClockReset, 16> Resets;
  /// Set when a run returns Faulted.
  Fault LastFault;
  /// Grows with the instructions that loops and calls have run.
  uint64_t Work = 0;

private:
  Status execute(EntryPoint R);
  Status fail(Fault::Cause Kind, const Instruction &At, int64_t Value = 0,
              int64_t Low = 0, int64_t High = 0);
  bool store(Slot Target, int32_t Value, const Instruction &At);
  bool constrain(const Instruction &At);
  void packSlot(Slot S, uint64_t *Words) const;

  const Program &P;
  int32_t *Memory;
  llvm::SmallVector<Write, 64> Trail;
  std::vector<uint64_t> Loaded, Initial;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_MACHINE_H
