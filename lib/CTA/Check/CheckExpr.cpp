// Checks names, their parts, and calls; tracks what an expression changes.

#include "Checker.h"

#include "Builtins.h"
#include "Support/Budget.h"
#include "creol/CTA/Names.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

TypedExpr Checker::expr(ExprId Id) {
  checkpoint();
  TypedExpr Result = expr(M[Id]);
  if (Record)
    Record->addExpr(Id, Result);
  return Result;
}

TypedExpr Checker::expr(const Expr &E) {
  SaveAndRestore<unsigned> Deeper(ExprDepth, ExprDepth + 1);
  if (tooDeep(E.Loc, ExprDepth))
    return {};
  switch (E.Kind) {
  case ExprKind::Int:
    if (E.Value < INT32_MIN || E.Value > INT32_MAX)
      return error(E.Loc, "this number is too large; the limit is 2147483647");
    return {{SortKind::Int}, /*Constant=*/true, E.Value};
  case ExprKind::Bool:
    return {{SortKind::Bool}, /*Constant=*/true};
  case ExprKind::Real:
    return {{SortKind::Double}, /*Constant=*/true};
  case ExprKind::String:
    return {{SortKind::String}, /*Constant=*/true};
  case ExprKind::Deadlock:
    return {{SortKind::Formula}};
  case ExprKind::List:
    return error(E.Loc, "a list can only be an initial value");
  case ExprKind::Field:
    return error(E.Loc, "only the values of a struct can have names");
  case ExprKind::Comma:
    return comma(E);
  case ExprKind::MemberCall:
    return memberCall(E);
  case ExprKind::Name:
    return name(E);
  case ExprKind::Subscript:
    return subscript(E);
  case ExprKind::Member:
    return member(E);
  case ExprKind::Call:
    return call(E);
  case ExprKind::Unary:
    return unary(E);
  case ExprKind::Binary:
    return binary(E);
  case ExprKind::Assign:
    return assignment(E);
  case ExprKind::Conditional:
    return conditional(E);
  case ExprKind::Forall:
  case ExprKind::Exists:
  case ExprKind::Sum:
    return quantified(E);
  case ExprKind::Rate:
    return rate(E);
  }
  llvm_unreachable("unknown kind of expression");
}

TypedExpr Checker::pure(ExprId Id, StringRef What) {
  SaveAndRestore<StringRef> Pure(InPure, What);
  return expr(Id);
}

TypedExpr Checker::comma(const Expr &E) {
  TypedExpr Last;
  for (ExprId Operand : E.Operands)
    Last = expr(Operand);
  return {Last.Is};
}

TypedExpr Checker::test(ExprId Id) {
  TypedExpr Value = expr(Id);
  if (Value.Is.isCondition())
    return Value;
  return error(M[Id].Loc, "expected a condition, found " + describe(Value.Is));
}

bool Checker::convert(const TypedExpr &Given, const Sort &Wanted,
                      SourceLoc Loc) {
  const Sort &Is = Given.Is;
  if (Record)
    Record->addConversion({Given, Wanted, Loc});
  if (Wanted.isError() || Is.isError())
    return true;
  bool Channels = Wanted.innermost().is(SortKind::Channel);
  bool Real = Wanted.is(SortKind::Clock) || Wanted.is(SortKind::Double);
  if (Wanted.isIntegral() ? Is.isIntegral()
      : Real              ? Is.isQuantity()
                          : !Channels && sameShape(Is, Wanted))
    return true;
  if (Is.Kind != Wanted.Kind)
    error(Loc, "expected " + describe(Wanted) + ", found " + describe(Is));
  else if (Channels)
    error(Loc, "channels cannot be copied");
  else
    error(Loc, "this is " + describe(Is) + " of another type");
  return false;
}

void Checker::changeState(SourceLoc Loc) {
  if (!InPure.empty())
    error(Loc, InPure + " cannot have side effects");
  else if (InFunction)
    InFunction->WritesState = true;
}

void Checker::write(const TypedExpr &Target, SourceLoc Loc) {
  for (Symbol *Root : Target.Roots) {
    Root->Written = true;
    if (!Root->Temporary || !InPure.empty())
      changeState(Loc);
  }
}

TypedExpr Checker::name(const Expr &E) {
  Symbol *S = find(E.Text, E.Loc, SymbolKind::Variable);
  if (!S)
    return {Sort(), /*Constant=*/true};
  if (InFunction && !S->Constant && !S->Temporary)
    InFunction->ReadsState = true;
  return {S->Is, S->Constant, S->Known, {S}};
}

TypedExpr Checker::subscript(const Expr &E) {
  TypedExpr Array = expr(E.Operands[0]), Index = expr(E.Operands[1]);
  if (Array.Is.isError())
    return Array;
  if (!Array.Is.Element)
    return error(E.Loc, "expected an array, found " + describe(Array.Is));
  convert(Index, *Array.Is.Domain, M[E.Operands[1]].Loc);
  Array.Is = Array.Is.part(*Array.Is.Element);
  Array.Constant &= Index.Constant;
  Array.VariableAddress |= !Index.Constant;
  return Array;
}

/// Whether what stands before a `.` is meant as `P` or `P(1)`.
bool Checker::namesProcess(const Expr &Owner) const {
  if (Owner.Kind != ExprKind::Name && Owner.Kind != ExprKind::Call)
    return false;
  const Symbol *S = Table.lookup(Owner.Text);
  return S ? S->Kind == SymbolKind::Process : InQuery != nullptr;
}

/// The members of a process; null after an error.
const MemberTable *Checker::process(const Expr &Owner) {
  const Symbol *P = find(Owner.Text, Owner.Loc, SymbolKind::Process);
  if (!P)
    return nullptr;
  if (!InQuery || !P->InSystem) {
    error(Owner.Loc, InQuery
                         ? "'" + Owner.Text + "' is not on the 'system' line"
                         : "only a query can look inside a process");
    return nullptr;
  }
  arguments(*P, Owner.Loc, Owner.Operands);
  return P->Members;
}

TypedExpr Checker::processMember(const Expr &E) {
  const Expr &Owner = M[E.Operands[0]];
  const MemberTable *Members = process(Owner);
  if (!Members)
    return {};
  Symbol *S = Members->lookup(E.Text);
  if (S && S->Kind == SymbolKind::Location)
    return {{SortKind::Bool}};
  if (S && S->Kind == SymbolKind::Variable)
    return {S->Is, S->Constant, S->Known, {S}};
  if (!S && E.Text == "location")
    return {{SortKind::Int}};
  return error(E.Loc, "'" + Owner.Text + "' has no location or variable '" +
                          E.Text + "'");
}

TypedExpr Checker::memberCall(const Expr &E) {
  const Expr &Owner = M[E.Operands[0]];
  if (!namesProcess(Owner))
    return error(E.Loc, "only a process has functions");
  const MemberTable *Members = process(Owner);
  if (!Members)
    return {};
  const Symbol *F = Members->lookup(E.Text);
  if (!F || F->Kind != SymbolKind::Function)
    return error(E.Loc,
                 "'" + Owner.Text + "' has no function '" + E.Text + "'");
  return {callOf(*F, E).Is};
}

TypedExpr Checker::member(const Expr &E) {
  if (namesProcess(M[E.Operands[0]]))
    return processMember(E);
  TypedExpr Whole = expr(E.Operands[0]);
  if (Whole.Is.isError())
    return Whole;
  if (!Whole.Is.Fields)
    return error(E.Loc, "expected a struct before '." + E.Text + "', found " +
                            describe(Whole.Is));
  auto Field = Whole.Is.Fields->find(E.Text);
  if (Field == Whole.Is.Fields->end())
    return error(E.Loc, "the struct has no field '" + E.Text + "'");
  Whole.Is = Whole.Is.part(Field->second);
  return Whole;
}

/// Whether a channel can stand in for Wanted: every use that Wanted allows must
/// be allowed on it, and urgent channels allow the least.
static bool channelFits(const Sort &Given, const Sort &Wanted) {
  auto Freedom = [](const Sort &S) {
    Sort Channel = S.part(S.innermost());
    return Channel.Urgent ? 0 : Channel.Broadcast ? 1 : 2;
  };
  return Freedom(Given) >= Freedom(Wanted);
}

static bool rangesDiffer(const Sort &A, const Sort &B) {
  auto RangeOf = [](const Sort &S) {
    return S.Bounded ? S.Range
                     : std::pair<int64_t, int64_t>(INT16_MIN, INT16_MAX);
  };
  return A.Written && RangeOf(A) && RangeOf(B) && RangeOf(A) != RangeOf(B);
}

void Checker::argument(const Symbol &Parameter, const TypedExpr &Given,
                       SourceLoc Loc) {
  const Sort &Wanted = Parameter.Is;
  if (Given.Is.isError() || Wanted.isError())
    return;
  if (Record && Parameter.ByReference)
    Record->addConversion(
        {Given, Wanted, Loc, /*ByReference=*/true, InQuery != nullptr});
  if (!Parameter.ByReference || Wanted.Const) {
    convert(Given, Wanted, Loc);
    return;
  }
  auto Refuse = [&](const Twine &Needs) {
    error(Loc, "the reference '" + Parameter.Name + "' needs " + Needs);
  };
  if (!Given.isAssignable())
    Refuse("a variable that can be changed");
  else if (Given.Is.Kind != Wanted.Kind)
    Refuse(describe(Wanted) + ", not " + describe(Given.Is));
  else if (!sameShape(Given.Is, Wanted))
    Refuse(describe(Wanted) + " of the same type");
  else if (rangesDiffer(Given.Is.innermost(), Wanted.innermost()))
    Refuse("an integer of the same range");
  else if (!channelFits(Given.Is, Wanted))
    Refuse("a channel of the same kind");
}

static std::string wrongArity(StringRef Callee, size_t Wanted, size_t Given) {
  return ("'" + Callee + "' takes " + Twine(Wanted) +
          (Wanted == 1 ? " argument" : " arguments") + ", not " + Twine(Given))
      .str();
}

std::vector<TypedExpr> Checker::arguments(const Symbol &Callee, SourceLoc Loc,
                                          ArrayRef<ExprId> List) {
  size_t Count = Callee.Parameters.size();
  if (List.size() != Count) {
    error(Loc, wrongArity(Callee.Name, Count, List.size()));
    return {};
  }
  std::vector<TypedExpr> Values;
  for (size_t I = 0; I != Count; ++I) {
    Values.push_back(expr(List[I]));
    argument(*Callee.Parameters[I], Values.back(), M[List[I]].Loc);
  }
  return Values;
}

TypedExpr Checker::builtinCall(const Expr &E) {
  std::optional<RealFunction> Real = realFunction(E.Text);
  // Any use of a floating-point function is at worst a flaw.
  bool Loose = Real && (!Strict || InQuery);
  if (size_t Count = Real ? Real->Arity : 1;
      !Loose && E.Operands.size() != Count)
    return error(E.Loc, wrongArity(E.Text, Count, E.Operands.size()));
  if (!Real) {
    TypedExpr Value = expr(E.Operands[0]);
    if (!Value.Is.isIntegral())
      Value = error(M[E.Operands[0]].Loc,
                    "expected an integer or a boolean, found " +
                        describe(Value.Is));
    return {{SortKind::Int}, Value.Constant};
  }
  TypedExpr Result{{Real->Result == TypeKind::Int    ? SortKind::Int
                    : Real->Result == TypeKind::Bool ? SortKind::Bool
                                                     : SortKind::Double},
                   /*Constant=*/true};
  for (ExprId Operand : E.Operands) {
    TypedExpr Value = expr(Operand);
    if (!Value.Is.isQuantity())
      error(M[Operand].Loc, "expected a number, found " + describe(Value.Is));
    Result.Constant &= Value.Constant;
  }
  return Loose ? TypedExpr{Sort(), /*Constant=*/true} : Result;
}

TypedExpr Checker::call(const Expr &E) {
  if (!Table.count(E.Text) && (E.Text == "abs" || isRealFunction(E.Text)))
    return builtinCall(E);
  const Symbol *F = find(E.Text, E.Loc, SymbolKind::Function);
  if (!F)
    return {Sort(), /*Constant=*/true};
  if (F == InFunction)
    return error(E.Loc, "a function cannot call itself");
  return callOf(*F, E);
}

void Checker::noteApparentWrites(const Symbol &F, ArrayRef<TypedExpr> Values,
                                 SourceLoc Loc) {
  bool Any = F.SeemsToWrite, OfState = F.SeemsToWrite;
  for (auto [Parameter, Value] : zip(F.Parameters, Values))
    if (Parameter->ByReference && !Parameter->Is.Const)
      for (const Symbol *Root : Value.Roots) {
        Any = true;
        OfState |= !Root->Temporary;
      }
  if (Any && !InPure.empty())
    Record->ApparentWrites.push_back(Loc);
  if (OfState && InFunction)
    InFunction->SeemsToWrite = true;
}

TypedExpr Checker::callOf(const Symbol &F, const Expr &Call) {
  SourceLoc Loc = Call.Loc;
  bool OfProcess = Call.Kind == ExprKind::MemberCall;
  TypedExpr Result{F.Is, !F.ReadsState && !F.WritesState};
  std::vector<TypedExpr> Values =
      arguments(F, Loc, ArrayRef<ExprId>(Call.Operands).drop_front(OfProcess));
  // UPPAAL does not look at what the function of a process changes.
  if (Record && !OfProcess)
    noteApparentWrites(F, Values, Loc);
  for (size_t I = 0; I != Values.size(); ++I) {
    Result.Constant &= Values[I].Constant;
    if (F.Parameters[I]->ByReference && F.Parameters[I]->Written)
      write(Values[I], Loc);
  }
  if (F.WritesState)
    changeState(Loc);
  if (InFunction)
    InFunction->ReadsState |= F.ReadsState;
  return Result;
}
