// Checks what a tree's stage promises.

#include "creol/AST/Verify.h"

#include "creol/AST/Build.h"
#include "creol/AST/Limits.h"
#include "creol/AST/Lookup.h"
#include "creol/AST/Walk.h"

using namespace creol;
using namespace creol::ast;
using namespace llvm;

namespace {

class Verifier {
public:
  Verifier(const Program &P, Diagnostics &Diags) : P(P), Diags(Diags) {}

protected:
  bool require(bool Holds, SourceLoc Loc, const Twine &Message) {
    if (!Holds)
      Diags.error(Loc, Message);
    return Holds;
  }

  const Program &P;
  Diagnostics &Diags;
};

/// Checks the shape at any stage: depth, numbers and kinds of node.
class ShapeVerifier : Verifier {
public:
  using Verifier::Verifier;
  void verify();

private:
  void requireStage(bool Belongs, SourceLoc Loc, StringRef What) {
    require(Belongs, Loc,
            What + (Core ? " is not in the core" : " is only in the core"));
  }
  bool withinDepth(unsigned Depth, SourceLoc Loc, StringRef What);
  void time(Range Span, SourceLoc Loc, bool MayBeOpen = false);
  void time(std::optional<int64_t> Value, SourceLoc Loc);

  bool expr(ExprId Id, unsigned Depth = 1);
  void exprs(ArrayRef<ExprId> List);
  void stmt(const Stmt &S);
  bool block(const Block &Body, unsigned Depth = 1);
  void variables(const std::vector<Variable> &List);
  void supers(const std::vector<Super> &List);
  void operation(const Operation &Op);
  void method(const Method &M);
  void classDecl(const Class &C);

  const bool Core = P.Reached == Stage::Core;
};

} // namespace

bool ShapeVerifier::withinDepth(unsigned Depth, SourceLoc Loc, StringRef What) {
  return require(Depth <= limits::Nesting, Loc,
                 What + " is nested more than " + Twine(limits::Nesting) +
                     " deep");
}

void ShapeVerifier::time(Range Span, SourceLoc Loc, bool MayBeOpen) {
  int64_t Last = MayBeOpen && !Span.isBounded() ? Span.Low : Span.High;
  require(
      0 <= Span.Low && Span.Low <= Last && Last <= limits::TimeConstant, Loc,
      "times must be in order, and within 0.." + Twine(limits::TimeConstant));
}

void ShapeVerifier::time(std::optional<int64_t> Value, SourceLoc Loc) {
  if (Value)
    time(Range{*Value, *Value}, Loc);
}

/// Returns false if it is too deep.
bool ShapeVerifier::expr(ExprId Id, unsigned Depth) {
  if (!Id)
    return true;
  const Expr &E = P[Id];
  if (!withinDepth(Depth, E.Loc, "this expression"))
    return false;
  requireStage(Core ? E.Kind <= ExprKind::Unknown && E.Op <= Operator::Remainder
                    : E.Kind != ExprKind::Unknown,
               E.Loc, "this expression");
  require(!Core || fitsInt32(E.Value), E.Loc,
          Twine(E.Value) + " does not fit in 32 bits");
  return all_of(E.Operands,
                [&](ExprId Operand) { return expr(Operand, Depth + 1); });
}

void ShapeVerifier::exprs(ArrayRef<ExprId> List) {
  for (ExprId Id : List)
    expr(Id);
}

void ShapeVerifier::stmt(const Stmt &S) {
  const Call &C = S.Callee;
  if (Core)
    requireStage(S.Kind <= StmtKind::Choose && !S.Bound && !C.Target &&
                     C.Above.empty() && C.Below.empty() &&
                     (S.Kind == StmtKind::Assign || S.Targets.empty()) &&
                     (S.Kind != StmtKind::While || S.Values.empty()),
                 S.Loc, "this statement");
  else
    requireStage(S.Kind != StmtKind::Choose && !S.Implicit &&
                     (C.To == Receiver::Self || C.Target),
                 S.Loc, "this statement");
  if (S.Time)
    time(*S.Time, S.Loc);
  time(C.Deadline, S.Loc);
  for (std::optional<Range> Way : {C.Delay, C.Back})
    if (Way)
      time(*Way, S.Loc);
  require(!S.Bound || (*S.Bound >= 0 && fitsInt32(*S.Bound)), S.Loc,
          "the bound is out of range");
  if (S.Kind == StmtKind::Assign)
    require(S.Targets.size() == S.Values.size(), S.Loc,
            "the assignment has " + Twine(S.Targets.size()) +
                " on the left of ':=' but " + Twine(S.Values.size()) +
                " on the right");
  for (ExprId Target : S.Targets)
    require(P[Target].Kind == ExprKind::Name ||
                (P[Target].Kind == ExprKind::Data && P[Target].Text == "_"),
            S.Loc, "only a variable can be assigned");
  exprs(S.Targets);
  exprs(readsOf(S));
}

/// Returns false if it is too deep.
bool ShapeVerifier::block(const Block &Body, unsigned Depth) {
  for (StmtId Id : Body) {
    if (!withinDepth(Depth, P[Id].Loc, "this statement"))
      return false;
    stmt(P[Id]);
    for (const Block &Nested : P[Id].Blocks)
      if (!block(Nested, Depth + 1))
        return false;
  }
  return true;
}

void ShapeVerifier::variables(const std::vector<Variable> &List) {
  for (const Variable &V : List) {
    expr(V.Initial);
    requireStage(!Core || !V.Abstract, V.Loc, "an abstract variable");
    if (!V.Values)
      continue;
    require(V.Ty.Kind == TypeKind::Int, V.Loc,
            "'" + V.Name + "' has a range but is not an integer");
    require(V.Values->Low <= V.Values->High && fitsInt32(V.Values->Low) &&
                fitsInt32(V.Values->High),
            V.Loc, "a range must be in order, and fit in 32 bits");
  }
}

void ShapeVerifier::supers(const std::vector<Super> &List) {
  for (const Super &Use : List) {
    exprs(Use.Arguments);
    requireStage(!Core || !Use.Contract, Use.Loc, "a contract");
  }
}

void ShapeVerifier::operation(const Operation &Op) {
  variables(Op.Inputs);
  variables(Op.Outputs);
  exprs(Op.Specs);
  requireStage(!Core || (Op.Outputs.empty() && Op.Specs.empty()), Op.Loc,
               "an output or a specification");
  if (Op.Reply)
    time(*Op.Reply, Op.Loc, /*MayBeOpen=*/true);
  if (!Op.Arrives)
    return;
  const Arrival &A = *Op.Arrives;
  time(A.Every, Op.Loc, /*MayBeOpen=*/true);
  time(A.First, Op.Loc, /*MayBeOpen=*/true);
  time(A.Jitter, Op.Loc);
  time(A.Deadline, Op.Loc);
  require(!Op.Never && A.Every.High > 0 &&
              (!A.Jitter || A.Every.Low == A.Every.High),
          Op.Loc, "the arrivals of '" + Op.Name + "' are impossible");
}

void ShapeVerifier::method(const Method &M) {
  for (const auto *List : {&M.Inputs, &M.Outputs, &M.Locals})
    variables(*List);
  exprs(M.Specs);
  requireStage(Core ? M.Outputs.empty() && M.Specs.empty() && !M.External &&
                          M.Caller.empty()
                    : !M.Implicit,
               M.Loc, "this form of method");
  time(M.StartDeadline, M.Loc);
  require(!M.StartDeadline || M.Name == "init" || M.Name == "run", M.Loc,
          "only 'init' and 'run' have a start-up deadline");
  require(fitsInt32(M.Priority), M.Loc, "the priority does not fit in 32 bits");
  block(M.Body);
}

void ShapeVerifier::classDecl(const Class &C) {
  variables(C.Parameters);
  variables(C.Fields);
  supers(C.Implements);
  supers(C.Inherits);
  exprs(C.Specs);
  requireStage(Core ? C.Inherits.empty() && C.Specs.empty()
                    : C.Assumptions.empty() && C.Gaps.empty(),
               C.Loc, "this form of class");
  for (const Method &M : C.Methods)
    method(M);
  for (const Invariant &I : C.Invariants)
    expr(I.Condition);
}

void ShapeVerifier::verify() {
  for (const Interface &I : P.Interfaces) {
    variables(I.Parameters);
    supers(I.Inherits);
    exprs(I.Specs);
    requireStage(!Core || I.Specs.empty(), I.Loc, "a specification");
    for (const Operation &Op : I.Operations)
      operation(Op);
  }
  for (const Class &C : P.Classes)
    classDecl(C);
  for (const Object &O : P.Objects)
    exprs(O.Arguments);
  for (const Invariant &I : P.SystemInvariants)
    expr(I.Condition);
  for (const DataType &T : P.DataTypes)
    requireStage(!Core, T.Loc, "a data type");
  for (const Function &F : P.Functions) {
    requireStage(!Core, F.Loc, "a function");
    variables(F.Inputs);
    expr(F.Body);
  }
}

namespace {

/// Checks the names and types of a core program, which the lowering trusts.
/// Its shape must have been checked.
class CoreVerifier : Verifier {
public:
  using Verifier::Verifier;
  void verify();

private:
  /// What a variable is declared as.
  enum class Role { Storage, Input, Parameter };
  /// A type, or none after an error.
  using MaybeType = std::optional<TypeKind>;

  const Variable *resolve(const Expr &E);
  MaybeType typeOf(ExprId Id);
  MaybeType operatorType(const Expr &E);
  void expect(ExprId Id, MaybeType Wanted);
  void condition(ExprId Id);
  void value(ExprId Id, MaybeType Wanted);
  void arguments(const Stmt &S, const Method *Callee);
  void send(const Stmt &S);
  void assign(const Stmt &S);
  void stmt(const Stmt &S);
  void deadlines(const Block &Body);

  bool holds(const Variable &V, const Expr &Literal);
  void variables(const std::vector<Variable> &List, Role Declared);
  void supers(const std::vector<Super> &List,
              const std::vector<Variable> &Parameters);
  void method(const Method &M);
  void classDecl(const Class &C);
  void object(const Object &O);

  Declarations Index{P};
  /// The classes of the objects that each known object stands for.
  DenseMap<const Variable *, SmallVector<const Class *, 1>> Bindings;
  const Class *Current = nullptr;
  std::optional<Scope> Names;
  StringSet<> Labels;
};

} // namespace

const Variable *CoreVerifier::resolve(const Expr &E) {
  const Variable *V = nullptr;
  if (E.Kind == ExprKind::Name && Names)
    V = Names->find(E.Text);
  else if (!Names)
    V = Index.member(E);
  bool IsData = V && V->Ty.Kind != TypeKind::Interface;
  require(IsData, E.Loc, "'" + E.Text + "' is no boolean or integer variable");
  return IsData ? V : nullptr;
}

CoreVerifier::MaybeType CoreVerifier::operatorType(const Expr &E) {
  if (isEquality(E.Op)) {
    expect(E.Operands[1], typeOf(E.Operands[0]));
    return TypeKind::Bool;
  }
  bool OnIntegers = isArithmetic(E.Op) || isOrdering(E.Op);
  for (ExprId Operand : E.Operands)
    expect(Operand, OnIntegers ? TypeKind::Int : TypeKind::Bool);
  return isArithmetic(E.Op) ? TypeKind::Int : TypeKind::Bool;
}

/// The type of an expression that may hold nothing unknown.
CoreVerifier::MaybeType CoreVerifier::typeOf(ExprId Id) {
  const Expr &E = P[Id];
  switch (E.Kind) {
  case ExprKind::Bool:
    return TypeKind::Bool;
  case ExprKind::Int:
    return TypeKind::Int;
  case ExprKind::Name:
  case ExprKind::Member: {
    const Variable *V = resolve(E);
    return V ? MaybeType(V->Ty.Kind) : std::nullopt;
  }
  case ExprKind::Replied:
    require(Labels.count(E.Text), E.Loc, "undeclared label '" + E.Text + "'");
    return TypeKind::Bool;
  case ExprKind::Unary:
  case ExprKind::Binary:
    return operatorType(E);
  case ExprKind::Conditional: {
    expect(E.Operands[0], TypeKind::Bool);
    MaybeType Then = typeOf(E.Operands[1]);
    expect(E.Operands[2], Then);
    return Then;
  }
  default:
    Diags.error(E.Loc, "an unknown value cannot stand here");
    return std::nullopt;
  }
}

void CoreVerifier::expect(ExprId Id, MaybeType Wanted) {
  MaybeType Found = typeOf(Id);
  require(!Wanted || !Found || Found == Wanted, P[Id].Loc,
          Wanted == TypeKind::Bool ? "expected a boolean"
                                   : "expected an integer");
}

void CoreVerifier::condition(ExprId Id) {
  const Expr &E = P[Id];
  bool IsConnective =
      (E.Kind == ExprKind::Unary || E.Kind == ExprKind::Binary) &&
      (E.Op == Operator::Not || E.Op == Operator::And || E.Op == Operator::Or);
  if (IsConnective)
    for (ExprId Operand : E.Operands)
      condition(Operand);
  else if (E.Kind != ExprKind::Unknown)
    expect(Id, TypeKind::Bool);
}

void CoreVerifier::value(ExprId Id, MaybeType Wanted) {
  if (Wanted == TypeKind::Bool || contains(P, Id, ExprKind::Unknown)) {
    require(Wanted != TypeKind::Int || P[Id].Kind == ExprKind::Unknown,
            P[Id].Loc, "an integer must be unknown as a whole");
    condition(Id);
  } else {
    expect(Id, Wanted);
  }
}

void CoreVerifier::arguments(const Stmt &S, const Method *Callee) {
  if (!require(Callee, S.Loc, "no method '" + S.Callee.Method + "' to call"))
    return;
  for (const Variable &Input : Callee->Inputs)
    if (require(Input.Position < S.Callee.Arguments.size(), S.Loc,
                "no argument for '" + Input.Name + "'"))
      value(S.Callee.Arguments[Input.Position], Input.Ty.Kind);
}

void CoreVerifier::send(const Stmt &S) {
  const Call &C = S.Callee;
  for (ExprId Argument : C.Arguments)
    value(Argument, std::nullopt);
  if (!C.Interface.empty()) {
    const Interface *I = Index.interface(C.Interface);
    require(C.To != Receiver::Self && I && Index.operation(*I, C.Method), S.Loc,
            "no operation '" + C.Method + "' in '" + C.Interface + "'");
  }
  if (C.To == Receiver::Self)
    arguments(S, Index.method(*Current, C.Method).Decl);
  if (C.To != Receiver::Known)
    return;
  const Variable *V = Names->find(C.Object);
  if (require(V && V->Ty.Kind == TypeKind::Interface &&
                  V->Ty.Name == C.Interface,
              S.Loc,
              "'" + C.Object + "' is no known object of interface '" +
                  C.Interface + "'"))
    for (const Class *Receiver : Bindings[V])
      arguments(S, Index.method(*Receiver, C.Method).Decl);
}

void CoreVerifier::assign(const Stmt &S) {
  StringSet<> Assigned;
  for (auto [Target, Value] : zip(S.Targets, S.Values)) {
    const Variable *V = resolve(P[Target]);
    if (!V)
      continue;
    require(Assigned.insert(V->Name).second, S.Loc,
            "'" + V->Name + "' is assigned twice");
    require(V->Initial || !Index.variable(*Current, V->Name), S.Loc,
            "the class parameter '" + V->Name + "' is assigned");
    value(Value, V->Ty.Kind);
  }
}

void CoreVerifier::stmt(const Stmt &S) {
  if (require(S.Time.has_value(), S.Loc, "the statement has no time")) {
    require(S.Time->High == 0 || (!S.Implicit && S.Kind != StmtKind::Choose),
            S.Loc, "this statement cannot take time");
    require(S.Kind != StmtKind::Get || S.Time->Low == S.Time->High, S.Loc,
            "a blocking wait takes a fixed time");
  }
  require(S.Label.empty() || Labels.count(S.Label), S.Loc,
          "undeclared label '" + S.Label + "'");
  if (S.Condition)
    condition(S.Condition);
  if (S.Kind == StmtKind::Send)
    send(S);
  if (S.Kind == StmtKind::Assign)
    assign(S);
  if (S.Kind == StmtKind::Choose)
    for (ExprId Guard : S.Values)
      condition(Guard);
}

/// Only a helper call may have none.
void CoreVerifier::deadlines(const Block &Body) {
  auto WaitsOn = [&](const Stmt &Wait, StringRef Label) {
    if (Wait.Kind == StmtKind::Get)
      return Wait.Label == Label;
    return Wait.Kind == StmtKind::Await &&
           P[Wait.Condition].Kind == ExprKind::Replied &&
           P[Wait.Condition].Text == Label;
  };
  for (size_t I = 0; I != Body.size(); ++I) {
    const Stmt &S = P[Body[I]];
    if (S.Kind == StmtKind::Send && !S.Callee.Deadline)
      require(S.Callee.To == Receiver::Self && I + 1 != Body.size() &&
                  P[Body[I + 1]].Implicit && WaitsOn(P[Body[I + 1]], S.Label),
              S.Loc, "the call has no deadline");
    for (const Block &Nested : S.Blocks)
      deadlines(Nested);
  }
}

bool CoreVerifier::holds(const Variable &V, const Expr &Literal) {
  if (V.Ty.Kind == TypeKind::Bool)
    return Literal.Kind == ExprKind::Bool;
  return Literal.Kind == ExprKind::Int && V.Values &&
         V.Values->Low <= Literal.Value && Literal.Value <= V.Values->High;
}

void CoreVerifier::variables(const std::vector<Variable> &List, Role Declared) {
  const Variable *Previous = nullptr;
  for (const Variable &V : List) {
    require(
        V.Ty.Kind == TypeKind::Bool ||
            (V.Ty.Kind == TypeKind::Int && V.Values) ||
            (V.Ty.Kind == TypeKind::Interface && Declared == Role::Parameter),
        V.Loc, "the type of '" + V.Name + "' is not in the core");
    if (Declared == Role::Storage)
      require(V.Initial && holds(V, P[V.Initial]), V.Loc,
              "'" + V.Name + "' must start at a literal that it can hold");
    else
      require(!V.Initial && (!Previous || Previous->Position < V.Position),
              V.Loc, "'" + V.Name + "' is out of order or has a value");
    Previous = &V;
  }
}

void CoreVerifier::supers(const std::vector<Super> &List,
                          const std::vector<Variable> &Parameters) {
  checkDistinct(Diags, List);
  for (const Super &Use : List) {
    const Interface *I = Index.interface(Use.Name);
    if (!require(I, Use.Loc, "undeclared interface '" + Use.Name + "'"))
      continue;
    require(Use.Arguments.empty() || I->Parameters.empty() ||
                I->Parameters.back().Position < Use.Arguments.size(),
            Use.Loc, "too few arguments for '" + Use.Name + "'");
    for (ExprId Id : Use.Arguments) {
      const Variable *V = findNamed(Parameters, P[Id].Text);
      require(P[Id].Kind == ExprKind::Unknown ||
                  (P[Id].Kind == ExprKind::Name && V &&
                   V->Ty.Kind == TypeKind::Interface),
              Use.Loc, "an argument of '" + Use.Name + "' is no known object");
    }
  }
}

void CoreVerifier::method(const Method &M) {
  checkDistinct(Diags, M.Inputs, M.Locals);
  for (const auto *List : {&M.Inputs, &M.Locals})
    for (const Variable &V : *List)
      require(!Index.variable(*Current, V.Name), V.Loc,
              "'" + V.Name + "' is declared twice");
  variables(M.Inputs, Role::Input);
  variables(M.Locals, Role::Storage);
  require(M.Inputs.empty() || (M.Name != "init" && M.Name != "run"), M.Loc,
          "'" + M.Name + "' cannot have inputs");
  require(!M.Implicit || M.Name == "init", M.Loc,
          "only 'init' can be implicit");
  require(!M.Body.empty(), M.Loc, "'" + M.Name + "' has no statement");

  Names->enter(M);
  StringSet<> Sent;
  forEachStmt(P, M.Body, [&](const Stmt &S) {
    if (S.Kind == StmtKind::Send)
      Sent.insert(S.Label);
  });
  Labels = {};
  for (const std::string &Label : M.Labels)
    require(Labels.insert(Label).second && Sent.count(Label), M.Loc,
            "label '" + Label + "' is listed twice or never sent");
  forEachStmt(P, M.Body, [&](const Stmt &S) { stmt(S); });
  deadlines(M.Body);
}

void CoreVerifier::classDecl(const Class &C) {
  checkDistinct(Diags, C.Parameters, C.Fields);
  checkDistinct(Diags, C.Methods);
  variables(C.Parameters, Role::Parameter);
  variables(C.Fields, Role::Storage);
  supers(C.Implements, C.Parameters);
  for (const Interface *I : Index.interfacesOf(C))
    for (const Operation &Op : I->Operations)
      require(bool(Index.method(C, Op.Name)), C.Loc,
              "'" + C.Name + "' has no method '" + Op.Name + "'");

  Current = &C;
  Names.emplace(C);
  for (const Invariant &I : C.Invariants)
    condition(I.Condition);
  for (const Method &M : C.Methods)
    method(M);
  Names.reset();
  Labels = {};
}

void CoreVerifier::object(const Object &O) {
  const Class *C = Index.classNamed(O.ClassName);
  if (!require(C, O.Loc, "undeclared class '" + O.ClassName + "'"))
    return;
  for (ExprId Id : O.Arguments)
    require(P[Id].Kind == ExprKind::Bool || P[Id].Kind == ExprKind::Int ||
                isOutside(P[Id]) ||
                (P[Id].Kind == ExprKind::Name && Index.object(P[Id].Text)),
            O.Loc, "an argument of '" + O.Name + "' is no literal or object");
  for (const Variable &V : C->Parameters) {
    if (!require(V.Position < O.Arguments.size(), O.Loc,
                 "no argument for '" + V.Name + "'"))
      continue;
    const Expr &Argument = P[O.Arguments[V.Position]];
    const Object *Other = Index.object(Argument.Text);
    const Class *Bound = Other ? Index.classNamed(Other->ClassName) : nullptr;
    require(V.Ty.Kind == TypeKind::Interface
                ? isOutside(Argument) ||
                      (Bound && is_contained(Index.interfacesOf(*Bound),
                                             Index.interface(V.Ty.Name)))
                : holds(V, Argument),
            O.Loc, "the argument does not fit '" + V.Name + "'");
    if (Bound && !is_contained(Bindings[&V], Bound))
      Bindings[&V].push_back(Bound);
  }
}

void CoreVerifier::verify() {
  if (!Index.checkTopLevel(P, Diags))
    return;
  for (const Interface &I : P.Interfaces) {
    checkDistinct(Diags, I.Parameters);
    checkDistinct(Diags, I.Operations);
    variables(I.Parameters, Role::Parameter);
    supers(I.Inherits, I.Parameters);
    for (const Operation &Op : I.Operations) {
      checkDistinct(Diags, Op.Inputs);
      variables(Op.Inputs, Role::Input);
    }
  }
  for (const Object &O : P.Objects)
    object(O);
  for (const Class &C : P.Classes)
    classDecl(C);
  for (const Invariant &I : P.SystemInvariants)
    condition(I.Condition);
}

bool ast::verifyProgram(const Program &P, Diagnostics &Diags) {
  unsigned Before = Diags.errorCount();
  ShapeVerifier(P, Diags).verify();
  if (P.Reached == Stage::Core && Diags.errorCount() == Before)
    CoreVerifier(P, Diags).verify();
  return Diags.errorCount() == Before;
}

void ast::reportMissingDeadline(const Stmt &S, Diagnostics &Diags) {
  Diags.error(S.Loc,
              "the call of '" + S.Callee.Method +
                  "' has no deadline; add one after it, or give "
                  "--default-deadline=D",
              "... /*@d 10*/");
}
