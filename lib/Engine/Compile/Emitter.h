// Builds one piece of code. It knows the range of each value, and uses that to
// fold constants and to leave out checks and code that cannot run.

#ifndef CREOL_LIB_ENGINE_COMPILE_EMITTER_H
#define CREOL_LIB_ENGINE_COMPILE_EMITTER_H

#include "MetaReads.h"
#include "Semantics/Network.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"

namespace creol::engine {

constexpr Interval AnyInteger = {INT32_MIN, INT32_MAX};

/// A constant, or the content of a slot.
struct Value {
  Interval Range;
  Slot Where = -1;
  /// Whether an assignment can change the slot.
  bool Variable = false;

  static Value constant(int64_t V) { return {{V, V}}; }
  bool isConstant() const { return Range.Low == Range.High; }
};

/// Hands out the slots of a program.
class SlotAllocator {
public:
  explicit SlotAllocator(Program &P) : P(P) {}

  Slot add(Interval Range = AnyInteger, int32_t Initial = 0);
  Slot slotOf(Value V);

private:
  Program &P;
  llvm::DenseMap<int64_t, Slot> Constants;
};

/// A place in the code ahead, as the jumps that wait for it.
struct Label {
  llvm::SmallVector<unsigned, 4> Jumps;
  /// What is written before each of them.
  MetaCells Written;
};

class Emitter {
public:
  explicit Emitter(SlotAllocator &Slots) : Slots(Slots) {}

  /// Whether the next instruction can run. If not, it is dropped.
  bool isReachable() const { return Reachable; }
  /// Whether no jump so far can skip the next instruction.
  bool isCertain() const { return Reachable && OpenJumps == 0; }

  /// Whether the code can neither reach its end nor have a fault.
  bool onlyRejects() const;

  void emit(Instruction I);
  /// Adds finished code, whose jumps lead no further than its end.
  void append(llvm::ArrayRef<Instruction> Finished);
  void jump(Label &To);
  void jumpIf(cta::Operator Comparison, Value Left, Value Right, Label &To);
  void bind(Label &L);
  /// The position of the next instruction, for `loop`.
  unsigned loopStart() { return Barrier = Code.size(); }
  void loop(unsigned Start, cta::ExprId Site);

  void move(Slot To, Value From);
  /// The same value in a slot that no assignment changes.
  Value snapshot(Value V);
  Value compute(cta::Operator Op, Value Left, Value Right, cta::ExprId Site);
  /// Sum + Term * Factor, which is known to fit.
  Value multiplyAdd(Value Sum, Value Term, int64_t Factor);
  /// V, after a check of the given kind that it is in Range.
  Value check(Opcode Kind, Value V, Interval Range, cta::ExprId Site);

  llvm::SmallVector<Instruction, 8> Code;
  std::vector<ClockTest> Tests;
  std::vector<zone::Clock> CertainResets;
  MetaFlow Meta;

private:
  void await(Label &To);

  SlotAllocator &Slots;
  bool Reachable = true;
  unsigned OpenJumps = 0;
  /// No jump leads past this position.
  unsigned Barrier = 0;
};

/// The comparison that holds exactly if the given one does not.
cta::Operator negate(cta::Operator Comparison);

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_COMPILE_EMITTER_H
