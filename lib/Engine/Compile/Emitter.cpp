#include "Emitter.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::engine;
using cta::Operator;

Slot SlotAllocator::add(Interval Range, int32_t Initial) {
  P.Initial.push_back(Initial);
  P.Fields.push_back({int32_t(Range.Low), int32_t(Range.High)});
  return P.Initial.size() - 1;
}

Slot SlotAllocator::slotOf(Value V) {
  if (!V.isConstant())
    return V.Where;
  auto [Entry, IsNew] = Constants.try_emplace(V.Range.Low);
  if (IsNew)
    Entry->second = add(V.Range, V.Range.Low);
  return Entry->second;
}

Operator engine::negate(Operator Comparison) {
  for (auto [A, B] : {std::pair(Operator::Less, Operator::GreaterEqual),
                      std::pair(Operator::LessEqual, Operator::Greater),
                      std::pair(Operator::Equal, Operator::NotEqual)})
    if (Comparison == A || Comparison == B)
      return Comparison == A ? B : A;
  llvm_unreachable("not a comparison");
}

void Emitter::emit(Instruction I) {
  if (!Reachable)
    return;
  Code.push_back(I);
  Reachable = I.Op != Opcode::Jump && I.Op != Opcode::Loop &&
              I.Op != Opcode::FailAssertion && I.Op != Opcode::FailToReturn;
}

bool Emitter::onlyRejects() const {
  return !Reachable && llvm::none_of(Code, [](const Instruction &I) {
    return I.Site && I.Op != Opcode::Add && I.Op != Opcode::Subtract &&
           I.Op != Opcode::Constrain;
  });
}

void Emitter::append(llvm::ArrayRef<Instruction> Finished) {
  if (!Reachable)
    return;
  Code.append(Finished.begin(), Finished.end());
  Barrier = Code.size();
}

/// The next instruction jumps to To.
void Emitter::await(Label &To) {
  if (To.Jumps.empty())
    To.Written = Meta.Written;
  else
    To.Written &= Meta.Written;
  To.Jumps.push_back(Code.size());
  ++OpenJumps;
}

void Emitter::jump(Label &To) {
  if (!Reachable)
    return;
  await(To);
  emit({Opcode::Jump});
}

static bool alwaysHolds(Operator Comparison, Interval A, Interval B) {
  switch (Comparison) {
  case Operator::Less:
    return A.High < B.Low;
  case Operator::LessEqual:
    return A.High <= B.Low;
  case Operator::Equal:
    return A.hull(B).size() == 1;
  case Operator::NotEqual:
    return !A.overlaps(B);
  default:
    return alwaysHolds(Comparison == Operator::Greater ? Operator::Less
                                                       : Operator::LessEqual,
                       B, A);
  }
}

void Emitter::jumpIf(Operator Comparison, Value Left, Value Right, Label &To) {
  if (!Reachable || alwaysHolds(negate(Comparison), Left.Range, Right.Range))
    return;
  if (alwaysHolds(Comparison, Left.Range, Right.Range))
    return jump(To);
  if (Comparison == Operator::Greater || Comparison == Operator::GreaterEqual)
    std::swap(Left, Right);
  bool Strict = Comparison == Operator::Less || Comparison == Operator::Greater;
  Opcode Op = Comparison == Operator::Equal      ? Opcode::JumpEqual
              : Comparison == Operator::NotEqual ? Opcode::JumpNotEqual
              : Strict                           ? Opcode::JumpLess
                                                 : Opcode::JumpLessEqual;
  await(To);
  emit({Op, Slots.slotOf(Left), Slots.slotOf(Right)});
}

void Emitter::bind(Label &L) {
  if (L.Jumps.empty())
    return;
  if (Reachable)
    Meta.Written &= L.Written;
  else
    Meta.Written = L.Written;
  Reachable = true;
  OpenJumps -= L.Jumps.size();
  while (!L.Jumps.empty() && L.Jumps.back() + 1 == Code.size() &&
         Barrier < Code.size()) {
    L.Jumps.pop_back();
    Code.pop_back();
  }
  for (unsigned From : L.Jumps) {
    Code[From].C = Code.size() - From;
    Barrier = Code.size();
  }
  L.Jumps.clear();
}

void Emitter::loop(unsigned Start, cta::ExprId Site) {
  emit({Opcode::Loop, 0, 0, int32_t(Code.size() - Start), 0, Site});
}

void Emitter::move(Slot To, Value From) {
  emit({Opcode::Move, To, Slots.slotOf(From)});
}

Value Emitter::snapshot(Value V) {
  if (!V.Variable || V.isConstant())
    return V;
  Value Copy = {V.Range, Slots.add()};
  move(Copy.Where, V);
  return Copy;
}

/// Covers every valid result, and may pass 32 bits.
static Interval resultRange(Operator Op, Interval A, Interval B) {
  int64_t Size = std::max(-A.Low, A.High);
  bool Natural = A.Low >= 0 && B.Low >= 0;
  switch (Op) {
  case Operator::Add:
    return {A.Low + B.Low, A.High + B.High};
  case Operator::Subtract:
    return {A.Low - B.High, A.High - B.Low};
  case Operator::Multiply: {
    auto [Low, High] = std::minmax(
        {A.Low * B.Low, A.Low * B.High, A.High * B.Low, A.High * B.High});
    return {Low, High};
  }
  case Operator::Divide:
    if (Natural && B.Low > 0)
      return {A.Low / B.High, A.High / B.Low};
    return {-Size, Size};
  case Operator::Remainder:
    Size = std::clamp<int64_t>(std::max(-B.Low, B.High) - 1, 0, Size);
    return {A.Low < 0 ? -Size : 0, Size};
  case Operator::ShiftRight:
    return A.hull({0, 0});
  case Operator::Min:
    return {std::min(A.Low, B.Low), std::min(A.High, B.High)};
  case Operator::Max:
    return {std::max(A.Low, B.Low), std::max(A.High, B.High)};
  case Operator::BitAnd:
    return Natural ? Interval{0, std::min(A.High, B.High)} : AnyInteger;
  case Operator::BitOr:
  case Operator::BitXor:
    if (Natural)
      return {0, int64_t(llvm::NextPowerOf2(A.High | B.High)) - 1};
    return AnyInteger;
  default:
    return AnyInteger;
  }
}

static Interval clampTo(Interval Range, Interval Bounds) {
  return {std::clamp(Range.Low, Bounds.Low, Bounds.High),
          std::clamp(Range.High, Bounds.Low, Bounds.High)};
}

Value Emitter::compute(Operator Op, Value Left, Value Right, cta::ExprId Site) {
  if (Left.isConstant() && Right.isConstant())
    if (auto Result = engine::compute(Op, Left.Range.Low, Right.Range.Low))
      return Value::constant(*Result);
  bool Additive = Op == Operator::Add || Op == Operator::Subtract;
  if (Additive && Right.isConstant() && Right.Range.Low == 0)
    return Left;
  Interval Range = resultRange(Op, Left.Range, Right.Range);
  Opcode Code = !Additive || !AnyInteger.contains(Range) ? Opcode::Compute
                : Op == Operator::Add                    ? Opcode::Add
                                                         : Opcode::Subtract;
  Value Result = {clampTo(Range, AnyInteger), Slots.add()};
  emit({Code, Result.Where, Slots.slotOf(Left), Slots.slotOf(Right),
        int32_t(Op), Site});
  return Result;
}

Value Emitter::multiplyAdd(Value Sum, Value Term, int64_t Factor) {
  Value Result = {{Sum.Range.Low + Term.Range.Low * Factor,
                   Sum.Range.High + Term.Range.High * Factor}};
  if (Result.isConstant())
    return Result;
  Result.Where = Slots.add();
  emit({Opcode::MultiplyAdd, Result.Where, Slots.slotOf(Sum),
        Slots.slotOf(Term), int32_t(Factor)});
  return Result;
}

Value Emitter::check(Opcode Kind, Value V, Interval Range, cta::ExprId Site) {
  if (Range.contains(V.Range))
    return V;
  emit({Kind, Slots.slotOf(V), int32_t(Range.Low), int32_t(Range.High), 0,
        Site});
  V.Range = clampTo(V.Range, Range);
  return V;
}
