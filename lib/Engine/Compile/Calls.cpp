// Compiles calls. A function that is one small expression is inlined. Any other
// is compiled once for each set of constant arguments, until that has taken its
// share of steps, and from then on once for all.

#include "Compiler.h"

#include "creol/CTA/Names.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

constexpr unsigned InlineNodes = 48, InlineLevels = 3;
constexpr int64_t SpecialiseSteps = 40'000;
/// Code of no more instructions than this is copied instead of called.
constexpr int32_t CopiedSize = 12;

Function *Compiler::defineFunction(const Decl &D) {
  Function &F = Functions.emplace_back();
  F.Source = &D;
  F.Home = Here;
  F.Visible = Here->size();
  F.Result = shapeOf(D.Var.Ty);
  for (const Variable &Parameter : D.Parameters)
    F.Parameters.push_back(shapeOf(Parameter.Ty));
  Syntax.collectWritten(D.Body, F.Written);
  classify(F);
  return &F;
}

static ArrayRef<ExprId> operandsOf(const Expr &Call) {
  return ArrayRef<ExprId>(Call.Operands)
      .drop_front(Call.Kind == ExprKind::MemberCall);
}

/// A place for each reference and each object, else a value.
std::vector<Meaning> Compiler::arguments(const Function &F, ExprId Call) {
  std::vector<Meaning> Result;
  ArrayRef<ExprId> Operands = operandsOf(M[Call]);
  size_t LastWriter = 0;
  for (size_t I = 0; I != Operands.size(); ++I)
    if (Syntax.traits(Operands[I]).MayWrite)
      LastWriter = I;
  for (size_t I = 0; I != Operands.size(); ++I) {
    const Shape &Type = *F.Parameters[I];
    bool ByReference = F.Source->Parameters[I].ByReference;
    auto Keep = [&](Value V) { return I < LastWriter ? Out->snapshot(V) : V; };
    if (Type.Kind == Shape::Ignored && (!ByReference || Type.Const)) {
      discard(Operands[I]);
      Result.push_back(allocate(&Type, M[Call].Loc));
      continue;
    }
    if (!ByReference && Type.HasClocks)
      unsupported(M[Operands[I]].Loc, "clocks that belong to a function");
    if (!ByReference && !Type.isAggregate()) {
      Result.push_back(Keep(convert(value(Operands[I]), Type, Operands[I])));
      continue;
    }
    Place P =
        ByReference && !Type.Const ? target(Operands[I]) : place(Operands[I]);
    if (P.Type->Size != Type.Size && Out->isReachable())
      error(M[Operands[I]].Loc, "the arrays differ in size");
    P.Index = Keep(P.Index);
    Result.push_back(P);
  }
  return Result;
}

ExprId Compiler::inlineBody(const Function &F) {
  const Stmt &Body = M[F.Source->Body];
  if (InlineDepth == InlineLevels || Body.Body.size() != 1 ||
      !F.Written.empty() || F.Result->isObject())
    return {};
  for (size_t I = 0; I != F.Parameters.size(); ++I)
    if (F.Parameters[I]->isAggregate() && !F.Source->Parameters[I].ByReference)
      return {};
  const Stmt &Only = M[Body.Body[0]];
  if (Only.Kind != StmtKind::Return || !Only.Value ||
      Syntax.traits(Only.Value).Size > InlineNodes)
    return {};
  return Only.Value;
}

static bool isFixed(const Function &F, size_t Parameter) {
  return F.Parameters[Parameter]->Const ||
         !F.Written.count(F.Source->Parameters[Parameter].Name);
}

/// All that a version may assume about its arguments.
static std::vector<int64_t> signature(const Function &F,
                                      const std::vector<Meaning> &Arguments,
                                      bool Specialise, bool OnlyChecks) {
  std::vector<int64_t> Key = {OnlyChecks};
  for (size_t I = 0; I != Arguments.size(); ++I) {
    if (const auto *V = std::get_if<Value>(&Arguments[I])) {
      bool Known = Specialise && V->isConstant() && isFixed(F, I);
      Key.push_back(Known ? V->Range.Low : INT64_MAX);
    } else if (F.Source->Parameters[I].ByReference) {
      const auto &P = std::get<Place>(Arguments[I]);
      Key.insert(Key.end(),
                 {reinterpret_cast<intptr_t>(P.Type), P.Storage, P.Base,
                  P.Scale, P.Index.Range.Low, P.Index.Range.High});
    }
  }
  return Key;
}

const Version &Compiler::versionFor(Function &F,
                                    std::vector<Meaning> &Arguments,
                                    ExprId Call, bool IsUsed) {
  bool OnlyChecks =
      F.Inert && F.UsesUnknown && (!IsUsed || F.Result->isIgnored());
  std::vector<int64_t> Key =
      signature(F, Arguments, /*Specialise=*/true, OnlyChecks);
  bool Specialise = F.Spent < SpecialiseSteps || F.Versions.count(Key);
  if (!Specialise) {
    for (Meaning &Argument : Arguments)
      if (auto *P = std::get_if<Place>(&Argument);
          P && !P->Type->HasClocks && !P->Type->HasChannels)
        *P = {P->Type, 0, Place::Indirect,
              Value{{0, limits::CompiledSize}, Slots.slotOf(address(*P))}};
    Key = signature(F, Arguments, Specialise, OnlyChecks);
  }
  if (auto Found = F.Versions.find(Key); Found != F.Versions.end())
    return Found->second;
  int64_t Start = Steps;
  Version Fresh;
  Fresh.OnlyChecks = OnlyChecks;
  compileVersion(F, Arguments, Specialise, Call, Fresh);
  F.Spent += Steps - Start;
  return F.Versions[Key] = std::move(Fresh);
}

void Compiler::compileVersion(Function &F,
                              const std::vector<Meaning> &Arguments,
                              bool Specialise, ExprId Call, Version &V) {
  SourceLoc Loc = F.Source->Var.Loc;
  Scope Inner(F.Home, F.Visible);
  for (size_t I = 0; I != Arguments.size(); ++I) {
    const Variable &Parameter = F.Source->Parameters[I];
    Meaning Own = Arguments[I];
    const auto *Given = std::get_if<Value>(&Own);
    if (Parameter.ByReference)
      std::get<Place>(Own).Index = {std::get<Place>(Own).Index.Range,
                                    Slots.add()};
    else if (!Given || !isFixed(F, I))
      Own = allocate(F.Parameters[I], Loc);
    else if (!Specialise || !Given->isConstant())
      Own = Value{F.Parameters[I]->Range, Slots.add()};
    Inner.define(Parameter.Name, V.Parameters.emplace_back(Own));
  }
  if (F.Result->isObject())
    V.Result = allocate(F.Result, Loc);
  else
    V.Result = Value{{}, Slots.add(), /*Variable=*/true};

  Emitter Code(Slots);
  Activation This{F, V, Call, {}, {}};
  SaveAndRestore InCode(Out, &Code);
  SaveAndRestore InScope(Here, &Inner);
  SaveAndRestore InFunction(Running, &This);
  SaveAndRestore FreshLoops(UnrollUntil, int64_t(0));
  SaveAndRestore FreshInlining(InlineDepth, 0U);
  statement(F.Source->Body);
  if (F.Result->Kind != Shape::Void)
    Code.emit({Opcode::FailToReturn, 0, 0, 0, 0, Call});
  Code.bind(This.End);
  if (auto *Result = std::get_if<Value>(&V.Result)) {
    Result->Range = This.Results.value_or(Interval());
    if (Result->isConstant() && Code.Code.size() == 1 &&
        Code.Code[0].Op == Opcode::Move && Code.Code[0].A == Result->Where)
      Code.Code.clear();
  }

  V.Size = Code.Code.size();
  V.ReturnTo = Slots.add();
  V.Entry = install(Code, {Opcode::Return, V.ReturnTo}).Value;
  V.Meta = std::move(Code.Meta);
  V.CertainResets = std::move(Code.CertainResets);
  llvm::sort(V.CertainResets);
  V.CertainResets.erase(
      std::unique(V.CertainResets.begin(), V.CertainResets.end()),
      V.CertainResets.end());
}

void Compiler::returnValue(ExprId E) {
  if (const auto *Object = std::get_if<Place>(&Running->Compiled.Result))
    return initialise(*Object, E);
  if (Running->Callee.Result->Kind == Shape::Void)
    return discard(E);
  if (Running->Compiled.OnlyChecks)
    return discard(E, Running->Callee.Result);
  Value V = convert(value(E), *Running->Callee.Result, E);
  Out->move(std::get<Value>(Running->Compiled.Result).Where, V);
  Running->Results = Running->Results.value_or(V.Range).hull(V.Range);
}

void Compiler::emitCall(const Version &V, ExprId Call) {
  if (Out->isCertain())
    append_range(Out->CertainResets, V.CertainResets);
  Out->Meta.append(V.Meta);
  auto First = Net.Code.Code.begin() + V.Entry;
  if (V.Size <= CopiedSize)
    Out->append({&*First, size_t(V.Size)});
  else
    Out->emit({Opcode::Call, V.ReturnTo, V.Entry, V.Size, 0, Call});
}

Function *Compiler::calleeOf(ExprId Call) {
  const Expr &E = M[Call];
  const Scope *Names = Here;
  if (E.Kind == ExprKind::MemberCall) {
    std::optional<unsigned> Owner = processOf(E.Operands[0]);
    CREOL_CHECK(Owner, "looking for the process that has " + E.Text);
    Names = ProcessScopes[*Owner];
  }
  const auto *Named = std::get_if<Function *>(Names->find(E.Text));
  return Named && (*Named)->Parameters.size() == operandsOf(E).size() ? *Named
                                                                      : nullptr;
}

Meaning Compiler::call(ExprId Id, bool IsUsed) {
  const Expr &E = M[Id];
  Function *F = calleeOf(Id);
  if (!F && E.Text == "abs" && E.Operands.size() == 1) {
    Value V = value(E.Operands[0]);
    return Out->compute(
        Operator::Max, V,
        Out->compute(Operator::Subtract, Value::constant(0), V, Id), Id);
  }
  if (!F) {
    unsupported(E.Loc, isRealFunction(E.Text) ? "floating-point numbers"
                                              : "calls of '" + E.Text + "'");
    return {};
  }
  std::vector<Meaning> Arguments = arguments(*F, Id);
  if (Refused || !Out->isReachable())
    return {};
  if (ExprId Body = inlineBody(*F); Body && (IsUsed || !F->UsesUnknown)) {
    Value Result;
    inlineCall(*F, Arguments, Body,
               [&] { Result = convert(value(Body), *F->Result, Body); });
    return Result;
  }

  const Version &V = versionFor(*F, Arguments, Id, IsUsed);
  for (size_t I = 0; I != Arguments.size() && !Refused; ++I) {
    const auto *Given = std::get_if<Place>(&Arguments[I]);
    if (const auto *Own = std::get_if<Value>(&V.Parameters[I])) {
      if (!Own->isConstant())
        Out->move(Own->Where, std::get<Value>(Arguments[I]));
    } else if (const auto &Object = std::get<Place>(V.Parameters[I]); !Given) {
      Out->move(Object.Base, std::get<Value>(Arguments[I]));
    } else if (!F->Source->Parameters[I].ByReference) {
      copy(Object, *Given, Id);
    } else if (!Object.Index.isConstant()) {
      Out->move(Object.Index.Where, Given->Index);
    }
  }
  emitCall(V, Id);
  if (const auto *Result = std::get_if<Value>(&V.Result))
    return *Result;
  Place Kept = allocate(F->Result, E.Loc);
  copy(Kept, std::get<Place>(V.Result), Id);
  return Kept;
}

void Compiler::inlineCall(const Function &F, std::vector<Meaning> &Arguments,
                          ExprId Body, Action Compile) {
  Scope Inner(F.Home, F.Visible);
  for (size_t I = 0; I != Arguments.size(); ++I) {
    auto *P = std::get_if<Place>(&Arguments[I]);
    Value &V = P ? P->Index : std::get<Value>(Arguments[I]);
    V = before(Body, V);
    Inner.define(F.Source->Parameters[I].Name, Arguments[I]);
  }
  SaveAndRestore InScope(Here, &Inner);
  SaveAndRestore Inlined(InlineDepth, InlineDepth + 1);
  Compile();
}

/// Inlines a call of a boolean function straight into jumps, if it is small.
bool Compiler::jumpIfCall(ExprId Call, bool Sense, Label &To) {
  Function *F = M[Call].Kind == ExprKind::Call ? calleeOf(Call) : nullptr;
  ExprId Body = F && F->Result->Kind == Shape::Bool ? inlineBody(*F) : ExprId();
  if (!Body)
    return false;
  std::vector<Meaning> Arguments = arguments(*F, Call);
  inlineCall(*F, Arguments, Body, [&] { jumpIf(Body, Sense, To); });
  return true;
}

void Compiler::runSpecialFunction(const Scope &Home, StringRef Name) {
  const auto *Named = std::get_if<Function *>(Home.findOwn(Name));
  if (!Named || Refused)
    return;
  Function &F = **Named;
  if (!F.Parameters.empty())
    return unsupported(F.Source->Var.Loc, "special functions with parameters");
  std::vector<Meaning> NoArguments;
  runNow(F.Source->Var.Loc, [&] {
    emitCall(versionFor(F, NoArguments, {}, /*IsUsed=*/false), {});
  });
}

/// Each query is answered as if it were the only one, so `__ON_END__` and
/// `__ON_DESTRUCT__` come too late to matter.
void Compiler::runSpecialFunctions() {
  std::vector<const Scope *> Homes = ProcessScopes;
  Homes.insert(Homes.end(), {Globals, SystemScope});
  for (StringRef Name : {"__ON_CONSTRUCT__", "__ON_BEGIN__"})
    for (const Scope *Home : Homes)
      runSpecialFunction(*Home, Name);
}
