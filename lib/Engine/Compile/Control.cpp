// Compiles conditions to jumps, and loops and other statements.

#include "Compiler.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

/// A loop with no more rounds than this is unrolled, until that has taken
/// UnrollSteps.
constexpr int64_t UnrollRounds = 16, UnrollSteps = 2000;

Value Compiler::truthValue(function_ref<void(Label &)> JumpIfFalse) {
  Label False, End;
  JumpIfFalse(False);
  if (False.Jumps.empty())
    return Value::constant(1);
  if (!Out->isReachable()) {
    Out->bind(False);
    return Value::constant(0);
  }
  Value Result = {{0, 1}, Slots.add()};
  Out->move(Result.Where, Value::constant(1));
  Out->jump(End);
  Out->bind(False);
  Out->move(Result.Where, Value::constant(0));
  Out->bind(End);
  return Result;
}

Value Compiler::truthOf(ExprId E) {
  return truthValue([&](Label &False) { jumpIf(E, false, False); });
}

void Compiler::withName(StringRef Name, Value V, Action Body) {
  Scope Inner(Here);
  Inner.define(Name, V);
  SaveAndRestore InScope(Here, &Inner);
  Body();
}

void Compiler::repeat(Interval Values, bool Unroll, ExprId Site,
                      function_ref<void(Value)> Body) {
  SaveAndRestore Share(UnrollUntil,
                       UnrollUntil ? UnrollUntil : Steps + UnrollSteps);
  for (; Values.size() > 0 && !Refused && Out->isReachable(); ++Values.Low) {
    if (!Unroll && Values.size() > 1 &&
        (Values.size() > UnrollRounds || Steps > UnrollUntil))
      break;
    Body(Value::constant(Values.Low));
  }
  if (Values.size() == 0 || Refused || !Out->isReachable())
    return;
  Value Counter = {Values, Slots.add()};
  Label End;
  Out->move(Counter.Where, Value::constant(Values.Low));
  unsigned Start = Out->loopStart();
  Body(Counter);
  Out->jumpIf(Operator::Equal, Counter, Value::constant(Values.High), End);
  Out->emit({Opcode::Add, Counter.Where, Counter.Where,
             Slots.slotOf(Value::constant(1))});
  Out->loop(Start, Site);
  Out->bind(End);
}

void Compiler::quantify(ExprId Id, bool Unroll, Action Body) {
  const Expr &E = M[Id];
  repeat(domainOf(E.Domain), Unroll || Syntax.traits(Id).PicksProcess, Id,
         [&](Value Bound) { withName(E.Text, Bound, Body); });
}

void Compiler::jumpIfDifferent(Place A, Place B, ExprId Site, Label &To) {
  if (A.Type->Size != B.Type->Size)
    return error(M[Site].Loc, "the arrays differ in size");
  if (A.Type->Unreadable)
    return unsupported(M[Site].Loc, A.Type->Unreadable);
  noteRead(A, Site);
  noteRead(B, Site);
  Shapes.emplace_back().Range = AnyInteger;
  const Shape *Cell = &Shapes.back();
  auto CellAt = [&](Value First, Value Offset) {
    return load({Cell, 0, Place::State, Out->multiplyAdd(First, Offset, 1)});
  };
  Value FirstA = address(A), FirstB = address(B);
  repeat({0, A.Type->Size - 1}, /*Unroll=*/false, Site, [&](Value Offset) {
    Value Left = CellAt(FirstA, Offset);
    Out->jumpIf(Operator::NotEqual, Left, CellAt(FirstB, Offset), To);
  });
}

void Compiler::compare(ExprId Id, bool Sense, Label &To) {
  const Expr &E = M[Id];
  Operator Wanted = Sense ? E.Op : negate(E.Op);
  Meaning Left = operand(E.Operands[0]);
  auto *Whole = std::get_if<Place>(&Left);
  if (!Whole || !Whole->Type->isAggregate()) {
    Value First = before(E.Operands[1], valueOf(Left, E.Operands[0]));
    return Out->jumpIf(Wanted, First, value(E.Operands[1]), To);
  }
  Whole->Index = before(E.Operands[1], Whole->Index);
  Label Different;
  jumpIfDifferent(*Whole, place(E.Operands[1]), Id,
                  Wanted == Operator::Equal ? Different : To);
  if (Wanted == Operator::Equal)
    Out->jump(To);
  Out->bind(Different);
}

/// Jumps if the truth of E is Sense.
void Compiler::jumpIf(ExprId Id, bool Sense, Label &To) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(E.Loc))
    return;
  Operator IfEqual = Sense ? Operator::Equal : Operator::NotEqual;
  Label Skip;
  if (isNegation(E)) {
    jumpIf(E.Operands[0], !Sense, To);
  } else if (isComparison(E)) {
    compare(Id, Sense, To);
  } else if (std::optional<Junction> J = junctionOf(E, Sense)) {
    jumpIf(E.Operands[0], J->LeftSense != J->IsConjunction,
           J->IsConjunction ? Skip : To);
    jumpIf(E.Operands[1], Sense, To);
  } else if (isQuantifier(E)) {
    bool NeedsAll = (E.Kind == ExprKind::Forall) == Sense;
    quantify(Id, /*Unroll=*/false, [&] {
      jumpIf(E.Operands[0], Sense != NeedsAll, NeedsAll ? Skip : To);
    });
    if (NeedsAll)
      Out->jump(To);
  } else if (E.Op == Operator::Xor) {
    Value Left = truthOf(E.Operands[0]);
    Out->jumpIf(negate(IfEqual), Left, truthOf(E.Operands[1]), To);
  } else if (auto Where = locationOf(Id)) {
    const Process &P = Net.Processes[Where->first];
    Out->jumpIf(IfEqual, {{0, int64_t(P.Locations.size()) - 1}, P.At},
                Value::constant(Where->second), To);
  } else if (!jumpIfCall(Id, Sense, To)) {
    Out->jumpIf(negate(IfEqual), value(Id), Value::constant(0), To);
  }
  Out->bind(Skip);
}

void Compiler::declareLocal(const Variable &V) {
  const Shape *Type = shapeOf(V.Ty);
  if (Type->HasClocks)
    return unsupported(V.Loc, "clocks that belong to a function");
  // A flag that is computed from doubles is ignored with them.
  if (Running->Compiled.OnlyChecks && Type->Kind == Shape::Bool && V.Initial &&
      !isKnown(V.Initial))
    Type = &Shapes.emplace_back(Shape::ignored("floating-point numbers"));
  bool IsFixed = Type->Const || !Running->Callee.Written.count(V.Name);
  if (V.Initial && IsFixed && !Type->isObject())
    return Here->define(
        V.Name, Out->snapshot(convert(value(V.Initial), *Type, V.Initial)));
  Place Local = allocate(Type, V.Loc);
  if (V.Initial)
    initialise(Local, V.Initial);
  else if (Type->isAggregate())
    copy(Local, allocate(Type, V.Loc), Running->Call);
  else
    Out->move(Local.Base, Value::constant(Net.Code.Initial[Local.Base]));
  Here->define(V.Name, Local);
}

void Compiler::loop(const Stmt &S) {
  for (ExprId E : S.Start)
    discard(E);
  Label End;
  unsigned Start = Out->loopStart();
  if (S.Value && S.Kind != StmtKind::DoWhile)
    jumpIf(S.Value, false, End);
  statement(S.Body[0]);
  for (ExprId E : S.Step)
    discard(E);
  if (S.Kind == StmtKind::DoWhile)
    jumpIf(S.Value, false, End);
  Out->loop(Start, Running->Call);
  Out->bind(End);
}

void Compiler::statement(StmtId Id) {
  const Stmt &S = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(S.Loc) || discardStatement(Id))
    return;
  Label Else, End;
  switch (S.Kind) {
  case StmtKind::Block: {
    Scope Inner(Here);
    SaveAndRestore InScope(Here, &Inner);
    for (StmtId Each : S.Body)
      statement(Each);
    return;
  }
  case StmtKind::Declare:
    return declareLocal(S.Var);
  case StmtKind::Typedef:
    return Here->define(S.Var.Name, shapeOf(S.Var.Ty));
  case StmtKind::Eval:
    return discard(S.Value);
  case StmtKind::If:
    jumpIf(S.Value, false, Else);
    statement(S.Body[0]);
    if (S.Body.size() > 1)
      Out->jump(End);
    Out->bind(Else);
    if (S.Body.size() > 1)
      statement(S.Body[1]);
    return Out->bind(End);
  case StmtKind::While:
  case StmtKind::DoWhile:
  case StmtKind::For:
    return loop(S);
  case StmtKind::ForEach:
    return repeat(domainOf(S.Var.Ty), /*Unroll=*/false, Running->Call,
                  [&](Value Bound) {
                    withName(S.Var.Name, Bound, [&] { statement(S.Body[0]); });
                  });
  case StmtKind::Return:
    if (S.Value)
      returnValue(S.Value);
    return Out->jump(Running->End);
  case StmtKind::Assert:
    jumpIf(S.Value, true, End);
    Out->emit({Opcode::FailAssertion, 0, 0, 0, 0, S.Value});
    return Out->bind(End);
  }
}
