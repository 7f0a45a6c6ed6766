// Compiles expressions to the objects and values that they stand for.

#include "Compiler.h"

#include "creol/Support/Invariant.h"

#include <numeric>

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

Value Compiler::before(ExprId Later, Value V) {
  return V.Variable && Syntax.traits(Later).MayWrite ? Out->snapshot(V) : V;
}

Value Compiler::address(const Place &P) {
  return Out->multiplyAdd(Value::constant(P.Base), P.Index, P.Scale);
}

Interval Compiler::frozenRange(const Place &P) {
  auto [First, Last] = P.addresses();
  const std::vector<int32_t> &Initial = Net.Code.Initial;
  Interval Range = {Initial[First], Initial[First]};
  if (First == Last)
    return Range;
  auto [Entry, IsNew] = FrozenRanges.insert({{First, Last, P.Scale}, Range});
  for (int64_t At = First; IsNew && At <= Last; At += P.Scale)
    Entry->second = Entry->second.hull({Initial[At], Initial[At]});
  return Entry->second;
}

/// The value of a scalar, or the number of a clock or a channel.
Value Compiler::load(const Place &P) {
  if (Refused)
    return {};
  if (P.Type->HasChannels)
    return address(P);
  bool Frozen = P.Storage == Place::Frozen || P.Type->Kind == Shape::Clock;
  Value Result = {Frozen ? frozenRange(P) : P.Type->Range};
  if (Result.isConstant())
    return Result;
  if (P.Index.isConstant())
    return {Result.Range, Slot(P.addresses().Low), /*Variable=*/true};
  Result.Where = Slots.add();
  Out->emit({Opcode::Load, Result.Where, Slot(P.Base), P.Index.Where,
             int32_t(P.Scale)});
  return Result;
}

/// Visits all that P may cover, where its index varies.
void Compiler::forEachMetaCell(const Place &P,
                               function_ref<void(unsigned)> Visit) {
  if (P.Storage != Place::State || !Out->isReachable())
    return;
  auto [First, Last] = P.addresses();
  for (auto At = lower_bound(MetaSlots, First);
       At != MetaSlots.end() && *At < Last + P.Type->Size; ++At)
    if ((*At - First) % P.Scale < P.Type->Size)
      Visit(At - MetaSlots.begin());
}

void Compiler::noteRead(const Place &P, ExprId Site) {
  forEachMetaCell(P, [&](unsigned Cell) { Out->Meta.read(Cell, Site); });
}

void Compiler::noteWrite(const Place &P) {
  forEachMetaCell(P, [&](unsigned Cell) { Out->Meta.write(Cell); });
}

Value Compiler::convert(Value V, const Shape &Type, ExprId Site) {
  if (Type.Kind != Shape::Bool || Type.Range.contains(V.Range))
    return Out->check(Opcode::CheckValue, V, Type.Range, Site);
  return truthValue([&](Label &False) {
    Out->jumpIf(Operator::Equal, V, Value::constant(0), False);
  });
}

/// Returns the value that was stored.
Value Compiler::store(const Place &P, Value V, ExprId Site) {
  if (P.Type->Kind == Shape::Clock) {
    reset(P, V, Site);
    return V;
  }
  noteWrite(P);
  if (P.Type->Kind == Shape::Bool)
    V = convert(V, *P.Type, Site);
  if (!P.Index.isConstant())
    Out->emit({Opcode::StoreAt, Slot(P.Base), Slots.slotOf(V), P.Index.Where,
               int32_t(P.Scale), Site});
  else if (P.Storage == Place::Local && P.Type->Range.contains(V.Range))
    Out->move(P.addresses().Low, V);
  else
    Out->emit(
        {Opcode::Store, Slot(P.addresses().Low), Slots.slotOf(V), 0, 0, Site});
  return V;
}

void Compiler::copy(const Place &To, const Place &From, ExprId Site) {
  if (To.Type->HasClocks || To.Type->HasChannels)
    return unsupported(M[Site].Loc, "copies of clocks and channels");
  if (To.Type->Size != From.Type->Size)
    return error(M[Site].Loc, "the arrays differ in size");
  noteRead(From, Site);
  noteWrite(To);
  Out->emit({Opcode::Copy, Slots.slotOf(address(To)),
             Slots.slotOf(address(From)), int32_t(To.Type->Size), 0, Site});
}

Value Compiler::valueOf(const Meaning &What, ExprId E) {
  if (const auto *V = std::get_if<Value>(&What))
    return *V;
  const auto *P = std::get_if<Place>(&What);
  if (!P || P->Type->isAggregate())
    error(M[E].Loc, "expected an integer or a boolean");
  else if (P->Type->Kind == Shape::Clock)
    unsupported(M[E].Loc, "clock values outside of constraints");
  else if (P->Type->Unreadable)
    unsupported(M[E].Loc, P->Type->Unreadable);
  else
    noteRead(*P, E);
  return Refused ? Value() : load(*P);
}

Place Compiler::place(ExprId E) {
  Meaning What = operand(E);
  if (const auto *P = std::get_if<Place>(&What))
    return *P;
  Value V = valueOf(What, E);
  Shapes.emplace_back().Range = V.Range;
  Place Temporary = allocate(&Shapes.back(), M[E].Loc);
  Out->move(Temporary.Base, V);
  return Temporary;
}

Place Compiler::element(Place P, ExprId Id) {
  const Expr &E = M[Id];
  if (P.Type->Kind != Shape::Array) {
    if (Out->isReachable())
      error(E.Loc, "expected an array");
    return P;
  }
  P.Index = before(E.Operands[1], P.Index);
  Interval Indices = P.Type->Range;
  Value Index =
      Out->check(Opcode::CheckIndex, value(E.Operands[1]), Indices, Id);
  Index =
      Out->compute(Operator::Subtract, Index, Value::constant(Indices.Low), Id);
  P.Type = P.Type->Element;
  int64_t Stride = P.Type->Size;
  if (Index.isConstant()) {
    P.Base += Index.Range.Low * Stride;
  } else if (P.Index.isConstant()) {
    P = {P.Type, P.addresses().Low, P.Storage, Index, Stride};
  } else {
    int64_t Common = std::gcd(P.Scale, Stride);
    if (Common != Stride)
      Index = Out->multiplyAdd(Value::constant(0), Index, Stride / Common);
    P.Index = Out->multiplyAdd(Index, P.Index, P.Scale / Common);
    P.Scale = Common;
  }
  return P;
}

Place Compiler::field(Place P, ExprId Id) {
  if (const Shape::Member *Field = P.Type->find(M[Id].Text)) {
    P.Type = Field->Type;
    P.Base += Field->Offset;
  } else if (Out->isReachable()) {
    error(M[Id].Loc, "no member '" + M[Id].Text + "'");
  }
  return P;
}

Meaning Compiler::member(ExprId Id) {
  const Expr &E = M[Id];
  if (locationOf(Id))
    return truthOf(Id);
  std::optional<unsigned> Owner = processOf(E.Operands[0]);
  if (!Owner)
    return field(place(E.Operands[0]), Id);
  if (const Meaning *Local = ProcessScopes[*Owner]->findOwn(E.Text))
    return *Local;
  CREOL_CHECK(E.Text == "location", "looking for the checked member " + E.Text);
  unsupported(E.Loc, "the numbers of locations");
  return {};
}

Meaning Compiler::conditional(ExprId Id) {
  const Expr &E = M[Id];
  Label Else, End;
  jumpIf(E.Operands[0], false, Else);
  if (Else.Jumps.empty())
    return operand(E.Operands[1]);
  if (!Out->isReachable()) {
    Out->bind(Else);
    return operand(E.Operands[2]);
  }
  std::optional<Place> Object;
  std::optional<Interval> Range;
  Slot Result = Slots.add();
  auto Branch = [&](ExprId Arm) {
    Meaning What = operand(Arm);
    const auto *P = std::get_if<Place>(&What);
    if (P && (P->Type->isAggregate() || P->Type->HasChannels)) {
      if (!Object)
        Object = allocate(P->Type, E.Loc);
      return copy(*Object, *P, Arm);
    }
    Value V = valueOf(What, Arm);
    Out->move(Result, V);
    Range = Range.value_or(V.Range).hull(V.Range);
  };
  Branch(E.Operands[1]);
  Out->jump(End);
  Out->bind(Else);
  Branch(E.Operands[2]);
  Out->bind(End);
  return Object ? Meaning(*Object) : Value{*Range, Result};
}

Value Compiler::sum(ExprId Id) {
  Value Total = {AnyInteger, Slots.add()};
  Interval Terms;
  Out->move(Total.Where, Value::constant(0));
  quantify(Id, /*Unroll=*/false, [&] {
    Value Term = value(M[Id].Operands[0]);
    Terms = Terms.hull(Term.Range);
    Out->emit({Opcode::Compute, Total.Where, Total.Where, Slots.slotOf(Term),
               int32_t(Operator::Add), Id});
  });
  int64_t Count = std::min(domainOf(M[Id].Domain).size(), AnyInteger.High);
  Total.Range = {std::max(Terms.Low * Count, AnyInteger.Low),
                 std::min(Terms.High * Count, AnyInteger.High)};
  return Total;
}

Meaning Compiler::operand(ExprId Id) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(E.Loc))
    return {};
  if (isNegation(E) || isComparison(E) || isQuantifier(E) ||
      junctionOf(E, true) || E.Op == Operator::Xor)
    return truthOf(Id);
  switch (E.Kind) {
  case ExprKind::Int:
  case ExprKind::Bool:
    if (AnyInteger.contains(E.Value))
      return Value::constant(E.Value);
    error(E.Loc, Twine(E.Value) + " does not fit in 32 bits");
    return {};
  case ExprKind::Name:
    if (const Meaning *What = Here->find(E.Text))
      return *What;
    error(E.Loc, "'" + E.Text + "' has no value here");
    return {};
  case ExprKind::Subscript:
    return element(place(E.Operands[0]), Id);
  case ExprKind::Member:
    return member(Id);
  case ExprKind::Call:
  case ExprKind::MemberCall:
    return call(Id);
  case ExprKind::Unary:
    if (isStep(E))
      return step(target(E.Operands[0]), Id, /*IsUsed=*/true);
    if (E.Op == Operator::Plus)
      return value(E.Operands[0]);
    if (M[E.Operands[0]].Kind == ExprKind::Int &&
        M[E.Operands[0]].Value == -AnyInteger.Low)
      return Value::constant(AnyInteger.Low);
    return Out->compute(Operator::Subtract, Value::constant(0),
                        value(E.Operands[0]), Id);
  case ExprKind::Binary: {
    Value Left = before(E.Operands[1], value(E.Operands[0]));
    return Out->compute(E.Op, Left, value(E.Operands[1]), Id);
  }
  case ExprKind::Assign:
    return assign(target(E.Operands[0]), Id);
  case ExprKind::Conditional:
    return conditional(Id);
  case ExprKind::Sum:
    return sum(Id);
  case ExprKind::Comma:
    for (ExprId Each : ArrayRef<ExprId>(E.Operands).drop_back())
      discard(Each);
    return operand(E.Operands.back());
  case ExprKind::Real:
  case ExprKind::String:
    unsupported(E.Loc, E.Kind == ExprKind::Real ? "floating-point numbers"
                                                : "strings");
    return {};
  default:
    unsupported(E.Loc, "expressions of this kind as values");
    return {};
  }
}
