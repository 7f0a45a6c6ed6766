// Evaluates types, and gives variables their slots and initial values.

#include "Compiler.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

static_assert(limits::NetworkClocks <= zone::MaxClocks);

constexpr Interval PlainInt = {INT16_MIN, INT16_MAX};

Interval Compiler::domainOf(TypeId T) { return shapeOf(T)->Range; }

Shape Compiler::arrayShape(const Type &T, bool Const) {
  const Shape *Element = shapeOf(T.Element, Const);
  Shape S = *Element;
  S.Element = Element;
  S.Kind = Shape::Array;
  S.Members.clear();
  ++S.Nesting;
  const Meaning *Named = !T.Domain && M[T.Size].Kind == ExprKind::Name
                             ? Here->find(M[T.Size].Text)
                             : nullptr;
  if (const auto *Indices = std::get_if<const Shape *>(Named))
    S.Range = (*Indices)->Range;
  else
    S.Range = T.Domain ? domainOf(T.Domain) : Interval{0, constant(T.Size) - 1};
  if (S.Range.size() < 1)
    error(T.Loc, "an array needs at least one element");
  S.Size *= S.Range.size();
  return S;
}

Shape Compiler::unqualifiedShape(const Type &T, bool Const) {
  Shape S;
  switch (T.Kind) {
  case TypeKind::Void:
    S.Kind = Shape::Void;
    break;
  case TypeKind::Bool:
    S.Kind = Shape::Bool;
    S.Range = {0, 1};
    break;
  case TypeKind::Int:
    S.Plain = !T.Low;
    S.Range = S.Plain ? PlainInt : Interval{constant(T.Low), constant(T.High)};
    break;
  case TypeKind::Scalar:
    S.Range = {0, constant(T.Size) - 1};
    break;
  case TypeKind::Clock:
    if (T.Hybrid)
      return Shape::ignored("hybrid clocks");
    S.Kind = Shape::Clock;
    S.HasClocks = true;
    break;
  case TypeKind::Channel:
    S.Kind = Shape::Channel;
    S.HasChannels = true;
    break;
  case TypeKind::Named:
    if (const auto *Named = std::get_if<const Shape *>(Here->find(T.Name)))
      return **Named;
    error(T.Loc, "'" + T.Name + "' is not a type");
    break;
  case TypeKind::Struct:
    S.Kind = Shape::Struct;
    S.Size = 0;
    for (const Variable &Field : T.Fields) {
      const Shape *Part = shapeOf(Field.Ty, Const);
      S.Members.push_back({Field.Name, Part, S.Size});
      S.Size += Part->Size;
      S.Nesting = std::max(S.Nesting, Part->Nesting + 1);
      S.HasClocks |= Part->HasClocks;
      if (Part->Unreadable)
        S.Unreadable = Part->Unreadable;
    }
    break;
  case TypeKind::Array:
    return arrayShape(T, Const);
  case TypeKind::Double:
    return Shape::ignored("floating-point numbers");
  case TypeKind::String:
    return Shape::ignored("strings");
  }
  return S;
}

const Shape *Compiler::shapeOf(TypeId Id, bool Const) {
  const Type &T = M[Id];
  Const |= T.Const;
  SaveAndRestore Deeper(Depth, Depth + 1);
  proceed(T.Loc);
  Shape S = Refused ? Shape() : unqualifiedShape(T, Const);
  S.Const |= Const;
  S.Meta |= T.Meta;
  S.Urgent |= T.Urgent;
  S.Broadcast |= T.Broadcast;
  if (S.Kind == Shape::Int && S.Plain && S.Const)
    S.Range = AnyInteger;
  if (S.Range.size() < 1)
    error(T.Loc, "the range " + Twine(S.Range.Low) + ".." +
                     Twine(S.Range.High) + " is empty");
  if (S.HasChannels)
    isWithin(S.Size, limits::Channels, T.Loc, "channels");
  else
    isWithin(S.Size, limits::StateCells, T.Loc, "elements in one variable");
  isWithin(S.Nesting, limits::AutomatonNesting, T.Loc,
           "levels of arrays and structs");
  return &Shapes.emplace_back(Refused ? Shape() : std::move(S));
}

void Compiler::allocateSlots(const Shape &Type, SourceLoc Loc) {
  if (Type.Kind == Shape::Array) {
    for (int64_t I = 0; I != Type.Range.size(); ++I)
      allocateSlots(*Type.Element, Loc);
  } else if (Type.Kind == Shape::Struct) {
    for (const Shape::Member &Each : Type.Members)
      allocateSlots(*Each.Type, Loc);
  } else if (Type.Kind == Shape::Clock) {
    Net.LargestReset.push_back(0);
    if (Net.clocks() == limits::NetworkClocks + 1)
      Net.ExcessClock = Loc;
    Slots.add({Net.clocks(), Net.clocks()}, Net.clocks());
  } else {
    Slots.add(Type.Range, Type.Range.contains(0) ? 0 : Type.Range.Low);
  }
}

/// A new object that is no part of the state. It starts at 0, or at its least
/// value if 0 is out of range.
Place Compiler::allocate(const Shape *Type, SourceLoc Loc) {
  if (Type->HasChannels) {
    isWithin(ChannelCount += Type->Size, limits::Channels, Loc, "channels");
    return {Type, ChannelCount - Type->Size, Place::Frozen};
  }
  int64_t Base = Net.Code.Initial.size();
  if (!isWithin(Base + Type->Size, limits::CompiledSize, Loc, "variables"))
    return {&Shapes.emplace_back(), Slots.add(), Place::Local};
  allocateSlots(*Type, Loc);
  return {Type, Base, Place::Local};
}

void Compiler::addCells(const Shape &Type, Slot At, const std::string &Name,
                        bool Meta, bool Frozen) {
  Meta |= Type.Meta;
  if (Type.Kind == Shape::Array) {
    for (int64_t I = 0; I != Type.Range.size(); ++I)
      addCells(*Type.Element, At + I * Type.Element->Size,
               Name + "[" + std::to_string(Type.Range.Low + I) + "]", Meta,
               Frozen);
  } else if (Type.Kind == Shape::Struct) {
    for (const Shape::Member &Each : Type.Members)
      addCells(*Each.Type, At + Each.Offset, Name + "." + Each.Name.str(), Meta,
               Frozen);
  } else if (Type.Kind != Shape::Clock && Type.Kind != Shape::Ignored) {
    Net.Names.Cells.push_back({Name});
    Net.CellSlots.push_back(At);
    if (!Frozen)
      (Meta ? MetaSlots : ComparedSlots).push_back(At);
    if (!Frozen && Meta)
      MetaNames.push_back(Name);
  }
}

void Compiler::initialiseArray(Place Target, ExprId List) {
  const std::vector<ExprId> &Values = M[List].Operands;
  Shape Rest = *Target.Type;
  if (int64_t(Values.size()) > Rest.Range.size())
    return error(M[List].Loc, "the initialiser has " + Twine(Values.size()) +
                                  " values, but the type has " +
                                  Twine(Rest.Range.size()));
  Target.Type = Rest.Element;
  for (ExprId Each : Values) {
    initialise(Target, Each);
    Target.Base += Rest.Element->Size;
    Rest.Size -= Rest.Element->Size;
    --Rest.Range.High;
  }
  // A function's variable still holds what the last call left in it.
  if (Running && Rest.Size) {
    Target.Type = &Shapes.emplace_back(std::move(Rest));
    copy(Target, allocate(Target.Type, M[List].Loc), List);
  }
}

void Compiler::initialiseStruct(Place Target, ExprId List) {
  const std::vector<Shape::Member> &Members = Target.Type->Members;
  const Shape::Member *Next = Members.data();
  for (ExprId Each : M[List].Operands) {
    if (M[Each].Kind == ExprKind::Field) {
      Next = Target.Type->find(M[Each].Text);
      Each = M[Each].Operands[0];
    }
    CREOL_CHECK(Next && Next != Members.data() + Members.size(),
                "initialising a checked struct");
    initialise({Next->Type, Target.Base + Next->Offset, Target.Storage}, Each);
    ++Next;
  }
}

void Compiler::initialise(Place Target, ExprId Initial) {
  const Shape &Type = *Target.Type;
  if (Refused)
    return;
  if (M[Initial].Kind == ExprKind::List)
    return Type.Kind == Shape::Array ? initialiseArray(Target, Initial)
                                     : initialiseStruct(Target, Initial);
  if (Type.Kind == Shape::Ignored)
    discard(Initial);
  else if (Type.isAggregate())
    copy(Target, place(Initial), Initial);
  else if (Type.Kind != Shape::Clock)
    store(Target, value(Initial), Initial);
  else if (constant(Initial) != 0)
    unsupported(M[Initial].Loc, "initial values of clocks other than 0");
}

/// A variable of the network. One that nothing assigns to is as good as a
/// constant, and takes no room in a state.
Meaning Compiler::variable(const Variable &V, const Shape *Type,
                           function_ref<void(Place)> Initialise) {
  Place P = allocate(Type, V.Loc);
  if (Type->HasChannels)
    return P;
  runNow(V.Loc, [&] { Initialise(P); });
  bool Frozen = Type->Const || !Syntax.isWritten(V.Name);
  P.Storage = Frozen ? Place::Frozen : Place::State;
  if (!Type->Const && isWithin(Net.CellSlots.size() + Type->Size,
                               limits::StateCells, V.Loc, "state variables"))
    addCells(*Type, P.Base,
             ProcessName.empty() ? V.Name : ProcessName + "." + V.Name,
             /*Meta=*/false, Frozen);
  return P;
}

void Compiler::declare(const std::vector<Decl> &Decls) {
  for (const Decl &D : Decls) {
    if (Refused)
      return;
    if (D.Kind == DeclKind::Function)
      Here->define(D.Var.Name, defineFunction(D));
    else if (D.Kind == DeclKind::Typedef)
      Here->define(D.Var.Name, shapeOf(D.Var.Ty));
    else
      Here->define(D.Var.Name,
                   variable(D.Var, shapeOf(D.Var.Ty), [&](Place Target) {
                     if (D.Var.Initial)
                       initialise(Target, D.Var.Initial);
                   }));
  }
}
