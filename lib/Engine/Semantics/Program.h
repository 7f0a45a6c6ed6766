// The register code that guards, updates and predicates compile to. Variables,
// constants and temporaries are all slots of one memory. Functions cannot
// recurse, so their parameters and locals have fixed slots too.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_PROGRAM_H
#define CREOL_LIB_ENGINE_SEMANTICS_PROGRAM_H

#include "creol/CTA/Model.h"

namespace creol::engine {

using Slot = int32_t;

/// `[A]` is the content of slot A. Jumps are relative.
enum class Opcode : uint8_t {
  Move,          ///< [A] = [B].
  Add,           ///< [A] = [B] + [C], which is known to fit.
  Subtract,      ///< Likewise.
  MultiplyAdd,   ///< [A] = [B] + [C] * D; likewise.
  Compute,       ///< [A] = [B] op [C], checked, for the cta::Operator D.
  Load,          ///< [A] = [B + [C] * D].
  Store,         ///< [A] = [B], checked against the slot's range and undoable.
  StoreAt,       ///< [A + [C] * D] = [B]; likewise.
  Copy,          ///< C slots to address [A] from address [B]; likewise.
  CheckIndex,    ///< Needs B <= [A] <= C.
  CheckValue,    ///< Likewise.
  Jump,          ///< Forward by C.
  JumpEqual,     ///< Forward by C if [A] == [B].
  JumpNotEqual,  ///< And so on.
  JumpLess,      ///< And so on.
  JumpLessEqual, ///< And so on.
  Loop,          ///< Back by C.
  Call,          ///< To the C instructions at B; [A] says where to return.
  Return,        ///< To [A].
  Constrain,     ///< Requires clock [A] - clock [B] <= [C], or < if D.
  Reset,         ///< Sets clock [A] to [B].
  Accept,        ///< Ends with true.
  Reject,        ///< Ends with false.
  FailAssertion, ///< Ends with a fault.
  FailToReturn,  ///< Likewise.
};

struct Instruction {
  Opcode Op = Opcode::Accept;
  int32_t A = 0, B = 0, C = 0, D = 0;
  /// What a fault here points at.
  cta::ExprId Site = {};
};

/// Where a guard, an update or a predicate starts in Program::Code. One that is
/// "none" accepts and does nothing.
using EntryPoint = Index<Instruction>;

/// A slot's range and, if it is part of the state, its bits in a packed state.
struct Field {
  int32_t Low = INT32_MIN, High = INT32_MAX;
  uint32_t Word = 0;
  uint8_t Shift = 0, Bits = 0;
};

struct Program {
  std::vector<Instruction> Code;
  /// For each slot.
  std::vector<int32_t> Initial;
  std::vector<Field> Fields;

  /// Word W of a packed state holds Packed[WordStart[W] .. WordStart[W + 1]).
  std::vector<Slot> Packed;
  std::vector<uint32_t> WordStart = {0};
  /// The words after these hold `meta` variables.
  unsigned ComparedWords = 0;

  unsigned words() const { return WordStart.size() - 1; }
};

/// Applies an arithmetic or bitwise operator; nothing if that is invalid.
std::optional<int32_t> compute(cta::Operator Op, int32_t Left, int32_t Right);

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_PROGRAM_H
