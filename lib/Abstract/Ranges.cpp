// Keeps a `@range` from hiding values silently.

#include "Steps.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

namespace {
/// What callers outside may pass to one input.
struct Admitted {
  /// Covers each interface that gives a range.
  std::optional<Range> Values;
  /// Some interface gives none, and does not rule out calls.
  bool Anything = false;
  bool LacksRange = false;
  bool Abstract = false;
};
} // namespace

static Range hull(std::optional<Range> A, Range B) {
  return A ? Range{std::min(A->Low, B.Low), std::max(A->High, B.High)} : B;
}

/// An interface admits only what all its ancestors do.
static void admit(const Interface &Implemented, StringRef Name,
                  unsigned Position, const Context &Cx, Admitted &Result) {
  std::optional<Range> All, Any;
  bool IsDeclared = false, Never = false;
  for (const Interface *I : Cx.Index.lineage(Implemented)) {
    const Operation *Op = Cx.Index.operation(*I, Name);
    if (!Op)
      continue;
    IsDeclared = true;
    Never |= Op->Never;
    const Variable &V = Op->Inputs[Position];
    Result.Abstract |= V.Abstract || Cx.Named.count(&V);
    if (!V.Values)
      continue;
    All = All ? Range{std::max(All->Low, V.Values->Low),
                      std::min(All->High, V.Values->High)}
              : *V.Values;
    Any = hull(Any, *V.Values);
  }
  if (All)
    Result.Values = hull(Result.Values, All->Low <= All->High ? *All : *Any);
  Result.LacksRange |= IsDeclared && !All;
  Result.Anything |= IsDeclared && !All && !Never;
}

static std::string quoted(const Variable &V) {
  return "'" + sourceName(V.Name).str() + "'";
}

static void cover(Variable &V, const Admitted &Outside, const Method &M,
                  const Class &C, Context &Cx) {
  if (!V.Values) {
    V.Abstract |= Outside.Abstract;
    if (!Outside.LacksRange)
      V.Values = Outside.Values;
    return;
  }
  Range Both = hull(Outside.Values, *V.Values);
  if (Both.Low != V.Values->Low || Both.High != V.Values->High)
    Cx.Diags.warning(V.Loc, "the interface lets " + toString(*Outside.Values) +
                                " into " + quoted(V) + ", so its range " +
                                toString(*V.Values) + " is widened to " +
                                toString(Both));
  V.Values = Both;
  if (Outside.Anything)
    Cx.Provisos.push_back(
        {C.Name,
         M.Name,
         V.Name,
         {V.Loc, "what callers pass to " + quoted(V) + " of '" + M.Name +
                     "' fits its range " + toString(Both)}});
}

void abstraction::coverInterfaceRanges(Class &C, Context &Cx) {
  for (Method &M : C.Methods)
    for (Variable &V : M.Inputs) {
      Admitted Outside;
      for (const Super &Use : C.Implements)
        admit(*Cx.Index.interface(Use.Name), M.Name, V.Position, Cx, Outside);
      cover(V, Outside, M, C, Cx);
    }
}

/// Calls Visit on each variable that M, whenever it starts, assigns Input to.
static void forEachCertainCopy(const Program &P, const Method &M,
                               const Variable &Input,
                               function_ref<void(const Expr &)> Visit) {
  for (StmtId Id : M.Body) {
    bool Changes = false;
    forEachStmt(P, {Id}, [&](const Stmt &S) {
      Changes |=
          any_of(S.Targets, [&](ExprId T) { return P[T].Text == Input.Name; });
    });
    if (Changes || maySuspend(P, Id))
      return;
    if (P[Id].Kind == StmtKind::Assign)
      for (auto [Target, Value] : zip(P[Id].Targets, P[Id].Values))
        if (P[Target].Kind == ExprKind::Name &&
            P[Value].Kind == ExprKind::Name && P[Value].Text == Input.Name)
          Visit(P[Target]);
  }
}

void abstraction::findConstantsOutOfRange(const Class &C, Context &Cx) {
  const Program &P = Cx.Out;
  StringMap<std::vector<StmtId>> CallsOf;
  for (const Method &M : C.Methods)
    for (StmtId Id : callsIn(P, M.Body))
      if (P[Id].Callee.To == Receiver::Self)
        CallsOf[P[Id].Callee.Method].push_back(Id);

  Scope Names(C);
  for (const Method &M : C.Methods) {
    Names.enter(M);
    for (const Variable &Input : M.Inputs) {
      if (Input.Values && !Input.Abstract)
        continue;
      forEachCertainCopy(P, M, Input, [&](const Expr &Target) {
        const Variable &V = *Names.find(Target.Text);
        for (StmtId Id : CallsOf[M.Name]) {
          std::optional<int64_t> Value =
              evaluate(P, P[Id].Callee.Arguments[Input.Position]);
          if (Value && V.Values &&
              (*Value < V.Values->Low || *Value > V.Values->High))
            Cx.Provisos.push_back(
                {C.Name,
                 M.Name,
                 V.Name,
                 {P[Id].Loc, "this call stores " + std::to_string(*Value) +
                                 " in " + quoted(V) + ", outside its range " +
                                 toString(*V.Values)},
                 /*IsFalse=*/true});
        }
      });
    }
  }
}

static void listUnknownStores(Class &C, const Callees &Calls,
                              const Program &P) {
  StringSet<> Said;
  Scope Names(C);
  auto Store = [&](ExprId Value, const Variable &V, SourceLoc Loc) {
    if (!V.Values || P[Value].Kind != ExprKind::Unknown)
      return;
    std::string Text = "an unknown value that is stored in " + quoted(V) +
                       " fits its range " + toString(*V.Values);
    if (Said.insert(Text).second)
      C.Assumptions.push_back({Loc, Text});
  };
  for (const Method &M : C.Methods) {
    Names.enter(M);
    forEachStmt(P, M.Body, [&](const Stmt &S) {
      for (auto [Target, Value] : zip(S.Targets, S.Values))
        Store(Value, *Names.find(P[Target].Text), S.Loc);
      Calls.forEachInput(S, C, Names, [&](const Variable &Input) {
        Store(S.Callee.Arguments[Input.Position], Input, S.Loc);
      });
    });
  }
}

void abstraction::listRangeAssumptions(Context &Cx) {
  Declarations Index(Cx.Out);
  Callees Calls(Cx, Index);
  for (Class &C : Cx.Out.Classes)
    listUnknownStores(C, Calls, Cx.Out);
  for (const Proviso &Each : Cx.Provisos) {
    Class &C =
        Cx.Out.Classes[Index.classNamed(Each.Class) - Cx.Out.Classes.data()];
    Owned<Method> M = Index.method(C, Each.Method);
    if (Index.variable(C, Each.Variable) ||
        findNamed(M->Inputs, Each.Variable) ||
        findNamed(M->Locals, Each.Variable))
      (Each.IsFalse ? C.Gaps : C.Assumptions).push_back(Each.Says);
  }
}
