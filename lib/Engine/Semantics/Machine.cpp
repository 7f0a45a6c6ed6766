#include "Machine.h"
#include "creol/CTA/Print.h"
#include "creol/Engine/Limits.h"

#include "llvm/Support/ErrorHandling.h"

using namespace creol;
using namespace creol::engine;
using cta::Operator;

/// Why no left operand gives a result with this right one; else null.
static const char *invalidOperand(Operator Op, int64_t Right) {
  if ((Op == Operator::Divide || Op == Operator::Remainder) && Right == 0)
    return "division by zero";
  if ((Op == Operator::ShiftLeft || Op == Operator::ShiftRight) && Right < 0)
    return "shift by a negative count";
  return Op == Operator::Power && Right < 0 ? "negative exponent" : nullptr;
}

/// Stops once the result has passed 32 bits.
static int64_t power(int64_t Base, int32_t Exponent) {
  if (Base >= -1 && Base <= 1)
    return Exponent == 0 ? 1 : Exponent % 2 ? Base : Base * Base;
  int64_t Result = 1;
  for (; Exponent > 0 && Result == int32_t(Result); --Exponent)
    Result *= Base;
  return Result;
}

static int64_t computeWide(Operator Op, int64_t A, int64_t B) {
  switch (Op) {
  case Operator::Add:
    return A + B;
  case Operator::Subtract:
    return A - B;
  case Operator::Multiply:
    return A * B;
  case Operator::Divide:
    return A / B;
  case Operator::Remainder:
    return A % B;
  case Operator::Power:
    return power(A, B);
  case Operator::ShiftLeft:
    return B < 32 ? int32_t(uint32_t(A) << B) : 0;
  case Operator::ShiftRight:
    return A >> std::min<int64_t>(B, 32);
  case Operator::Min:
    return std::min(A, B);
  case Operator::Max:
    return std::max(A, B);
  case Operator::BitAnd:
    return A & B;
  case Operator::BitOr:
    return A | B;
  case Operator::BitXor:
    return A ^ B;
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

std::optional<int32_t> engine::compute(Operator Op, int32_t Left,
                                       int32_t Right) {
  if (invalidOperand(Op, Right))
    return std::nullopt;
  int64_t Result = computeWide(Op, Left, Right);
  return Result == int32_t(Result) ? std::optional<int32_t>(Result)
                                   : std::nullopt;
}

std::string engine::describe(const Fault &F, const cta::Model &M) {
  bool Telling = F.Site && M[F.Site].Kind != cta::ExprKind::Int;
  std::string In = Telling ? " in '" + toString(M, F.Site) + "'" : "";
  std::string Outside = std::to_string(F.Value) + " is out of range " +
                        std::to_string(F.Low) + ".." + std::to_string(F.High);
  switch (F.Kind) {
  case Fault::Index:
    return "index " + Outside + In;
  case Fault::Range:
    return "value " + Outside + In;
  case Fault::ClockValue:
    return "clock value " + Outside + In;
  case Fault::Arithmetic:
    if (const char *Problem = invalidOperand(F.Op, F.Value))
      return Problem + In;
    return "32-bit overflow" + In;
  case Fault::Steps:
    return "no result after " + std::to_string(limits::EvaluationSteps) +
           " steps" + In;
  case Fault::Assertion:
    return "failed assertion" + In;
  case Fault::NoResult:
    return "the function ends without a result" + In;
  case Fault::NoStart:
    return "the initial state violates an invariant";
  }
  llvm_unreachable("unknown fault");
}

SourceLoc engine::placeOf(const Fault &F, const cta::Model &M) {
  return F.Site ? M[F.Site].Loc : SourceLoc();
}

Machine::Machine(const Program &P, std::vector<int32_t> &Memory)
    : P(P), Memory(Memory.data()), Loaded(P.words()) {
  for (Slot S : P.Packed)
    packSlot(S, Loaded.data());
  Initial = Loaded;
}

/// The work that lengthening a list counts for, which keeps the lists small.
constexpr int ListCost = 32;

inline void Machine::packSlot(Slot S, uint64_t *Words) const {
  const Field &F = P.Fields[S];
  uint64_t Offset = int64_t(Memory[S]) - F.Low;
  Words[F.Word] = (Words[F.Word] & ~(maskOf(F) << F.Shift)) | Offset << F.Shift;
}

void Machine::pack(uint64_t *Words) const {
  for (size_t W = 0, End = Loaded.size(); W != End; ++W)
    Words[W] = Loaded[W];
  for (const Write &Each : Trail)
    packSlot(Each.Target, Words);
}

void Machine::load(const uint64_t *Compared, const uint64_t *Meta) {
  undo(0);
  for (unsigned W = 0; W != Loaded.size(); ++W) {
    uint64_t Word = W < P.ComparedWords ? Compared[W] : *Meta++;
    if (Word == Loaded[W])
      continue;
    Loaded[W] = Word;
    const Field *Fields = P.Fields.data();
    const Slot *Packed = P.Packed.data();
    for (Slot S : llvm::ArrayRef<Slot>(Packed + P.WordStart[W],
                                       Packed + P.WordStart[W + 1]))
      Memory[S] = unpack(Fields[S], Word);
  }
}

Status Machine::fail(Fault::Cause Kind, const Instruction &At, int64_t Value,
                     int64_t Low, int64_t High) {
  LastFault = {Kind, At.Site, Value, Low, High};
  if (At.Op == Opcode::Compute)
    LastFault.Op = Operator(At.D);
  return Status::Faulted;
}

inline bool Machine::store(Slot Target, int32_t Value, const Instruction &At) {
  const Field &F = P.Fields[Target];
  if (Value < F.Low || Value > F.High) {
    fail(Fault::Range, At, Value, F.Low, F.High);
    return false;
  }
  if (F.Bits && Memory[Target] != Value) {
    Trail.push_back({Target, Memory[Target]});
    Work += ListCost;
  }
  Memory[Target] = Value;
  return true;
}

inline bool Machine::constrain(const Instruction &At) {
  zone::Clock X = Memory[At.A], Y = Memory[At.B];
  int64_t Limit = Memory[At.C];
  // A clock is never negative, so all constants below zero act alike.
  if (Y == 0)
    Limit = std::max<int64_t>(Limit, -1);
  else if (X == 0)
    Limit = std::min<int64_t>(Limit, 1);
  if (std::abs(Limit) > limits::TimeConstant) {
    fail(Fault::ClockValue, At, std::abs(Limit), 0, limits::TimeConstant);
    return false;
  }
  Constraints.push_back({X, Y, zone::atMost(Limit) - At.D});
  return true;
}

Status Machine::execute(EntryPoint R) {
  int32_t *const V = Memory;
  const Instruction *const Code = P.Code.data();
  const uint64_t WorkLimit = Work + limits::EvaluationSteps;
  for (const Instruction *I = Code + R.Value;;) {
    switch (I->Op) {
    case Opcode::Move:
      V[I->A] = V[I->B];
      break;
    case Opcode::Add:
      V[I->A] = V[I->B] + V[I->C];
      break;
    case Opcode::Subtract:
      V[I->A] = V[I->B] - V[I->C];
      break;
    case Opcode::MultiplyAdd:
      V[I->A] = V[I->B] + int64_t(V[I->C]) * I->D;
      break;
    case Opcode::Compute:
      if (auto Result = compute(Operator(I->D), V[I->B], V[I->C]))
        V[I->A] = *Result;
      else
        return fail(Fault::Arithmetic, *I, V[I->C]);
      break;
    case Opcode::Load:
      V[I->A] = V[I->B + V[I->C] * I->D];
      break;
    case Opcode::Store:
      if (!store(I->A, V[I->B], *I))
        return Status::Faulted;
      break;
    case Opcode::StoreAt:
      if (!store(I->A + V[I->C] * I->D, V[I->B], *I))
        return Status::Faulted;
      break;
    case Opcode::Copy:
      Work += I->C;
      for (Slot Offset = 0; Offset != I->C; ++Offset)
        if (!store(V[I->A] + Offset, V[V[I->B] + Offset], *I))
          return Status::Faulted;
      break;
    case Opcode::CheckIndex:
    case Opcode::CheckValue:
      if (V[I->A] < I->B || V[I->A] > I->C)
        return fail(I->Op == Opcode::CheckIndex ? Fault::Index : Fault::Range,
                    *I, V[I->A], I->B, I->C);
      break;
    case Opcode::Jump:
      I += I->C;
      continue;
    case Opcode::JumpEqual:
      if (V[I->A] != V[I->B])
        break;
      I += I->C;
      continue;
    case Opcode::JumpNotEqual:
      if (V[I->A] == V[I->B])
        break;
      I += I->C;
      continue;
    case Opcode::JumpLess:
      if (V[I->A] >= V[I->B])
        break;
      I += I->C;
      continue;
    case Opcode::JumpLessEqual:
      if (V[I->A] > V[I->B])
        break;
      I += I->C;
      continue;
    case Opcode::Loop:
      if ((Work += I->C + 1) > WorkLimit)
        return fail(Fault::Steps, *I);
      I -= I->C;
      continue;
    case Opcode::Call:
      if ((Work += I->C) > WorkLimit)
        return fail(Fault::Steps, *I);
      V[I->A] = I + 1 - Code;
      I = Code + I->B;
      continue;
    case Opcode::Return:
      I = Code + V[I->A];
      continue;
    case Opcode::Constrain:
      Work += ListCost;
      if (!constrain(*I))
        return Status::Faulted;
      break;
    case Opcode::Reset:
      Work += ListCost;
      if (V[I->B] < 0 || V[I->B] > limits::ClockSetting)
        return fail(Fault::ClockValue, *I, V[I->B], 0, limits::ClockSetting);
      Resets.push_back({zone::Clock(V[I->A]), V[I->B]});
      break;
    case Opcode::Accept:
      Work += I - Code - R.Value;
      return Status::True;
    case Opcode::Reject:
      return Status::False;
    case Opcode::FailAssertion:
      return fail(Fault::Assertion, *I);
    case Opcode::FailToReturn:
      return fail(Fault::NoResult, *I);
    }
    ++I;
  }
}
