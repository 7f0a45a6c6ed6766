// Makes one class of a class and its ancestors.

#include "Copy.h"
#include "creol/AST/Walk.h"

#include <deque>

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

namespace {

class Flattener {
public:
  Flattener(const Class &Leaf, Context &Cx)
      : Leaf(Leaf), Lineage(Cx.Index.lineage(Leaf)), Cx(Cx) {}

  Class flatten();

private:
  Variable declare(const Variable &V, StringRef Qualifier, StringSet<> &Used);
  void declareClassVariables();
  void initialise(Variable &V, ExprId Value, Block &Code);
  void bindSuperclassParameters();
  void bindParameters(const Class &Owner, const Super &Use,
                      const Class &Parent);
  void initialiseBaseFirst(const Class &Owner);
  void separateAssignedParameters(const StringSet<> &Assigned);

  void append(Method &To, Owned<Method> From, StringSet<> &Used,
              StringRef LabelSuffix);
  void takeRangesFromInterfaces(Method &M);
  void addMethod(Owned<Method> From, StringRef Name);
  void addMissingMethod(StringRef Name, SourceLoc Loc, const Twine &Gap);
  void addVisibleMethods();
  void dispatch(Call &Callee, SourceLoc Loc);
  void dispatchCalls();

  const Class &Leaf;
  const std::vector<const Class *> &Lineage;
  Context &Cx;
  Class Flat;
  FlatNames Names;
  StringSet<> ClassNames;
  /// Where each field, or parameter of an ancestor, is in Flat.Fields.
  DenseMap<const Variable *, size_t> FieldIndex;
  StringMap<std::string> Bindings;
  StringMap<SmallVector<const Operation *, 1>> Operations;

  Method Init;
  StringSet<> InitNames;
  DenseSet<const Class *> Initialised;
  std::deque<Method> Methods;
  StringSet<> MethodNames;
};

} // namespace

/// A copy of V whose name is in neither Used nor the class.
Variable Flattener::declare(const Variable &V, StringRef Qualifier,
                            StringSet<> &Used) {
  Variable Copy = V;
  Copy.Initial = {};
  Copy.Abstract |= Cx.Named.count(&V);
  while (ClassNames.count(Copy.Name) || !Used.insert(Copy.Name).second)
    Copy.Name += "@" + Qualifier.str();
  Names[&V] = Copy.Name;
  return Copy;
}

void Flattener::declareClassVariables() {
  for (const Class *Owner : Lineage)
    for (const auto *List : {&Owner->Fields, &Owner->Parameters})
      for (const Variable &V : *List) {
        bool IsParameter = List == &Leaf.Parameters;
        if (!IsParameter)
          FieldIndex[&V] = Flat.Fields.size();
        (IsParameter ? Flat.Parameters : Flat.Fields)
            .push_back(declare(V, Owner->Name, ClassNames));
      }
}

void Flattener::initialise(Variable &V, ExprId Value, Block &Code) {
  std::optional<int64_t> Constant = evaluate(Cx.Out, Value);
  if (!Constant)
    Code.push_back(Cx.implicitAssign(V.Name, Value, V.Loc));
  else if (V.Ty.Kind == TypeKind::Bool)
    V.Initial = makeBool(Cx.Out, *Constant, V.Loc);
  else
    V.Initial = makeInt(Cx.Out, *Constant, V.Loc);
}

/// An ancestor that is reached along several paths gets its first arguments.
void Flattener::bindSuperclassParameters() {
  DenseSet<const Class *> Bound;
  for (const Class *Owner : Lineage)
    for (const Super &Use : Owner->Inherits) {
      const Class *Parent = Cx.Index.classNamed(Use.Name);
      if (!Parent)
        Flat.Gaps.push_back(
            {Use.Loc, "the superclass '" + Use.Name + "' is not declared"});
      else if (Bound.insert(Parent).second)
        bindParameters(*Owner, Use, *Parent);
      else if (!Use.Arguments.empty())
        Cx.Diags.warning(Use.Loc,
                         "'" + Leaf.Name + "' inherits '" + Use.Name +
                             "' only once, so it ignores these arguments");
    }
}

void Flattener::bindParameters(const Class &Owner, const Super &Use,
                               const Class &Parent) {
  for (const Variable &V : Parent.Parameters) {
    ExprId Value =
        V.Position < Use.Arguments.size()
            ? Copier(Cx, Names, &Owner).expr(Use.Arguments[V.Position])
            : Cx.unknown(V.Name, Use.Loc);
    if (Cx.Out[Value].Kind == ExprKind::Name)
      Bindings[Names[&V]] = Cx.Out[Value].Text;
    initialise(Flat.Fields[FieldIndex[&V]], Value, Init.Body);
  }
}

void Flattener::initialiseBaseFirst(const Class &Owner) {
  if (!Initialised.insert(&Owner).second)
    return;
  for (const Super &Use : Owner.Inherits)
    if (const Class *Parent = Cx.Index.classNamed(Use.Name))
      initialiseBaseFirst(*Parent);
  for (const Variable &V : Owner.Fields)
    if (V.Initial)
      initialise(Flat.Fields[FieldIndex[&V]],
                 Copier(Cx, Names, &Owner).expr(V.Initial), Init.Body);
  if (Owned<Method> Own = Cx.Index.method(Owner, "init"); Own.Owner == &Owner)
    append(Init, Own, InitNames, &Owner == &Leaf ? "" : "@" + Owner.Name);
}

/// The core's parameters are constant, so an assigned one becomes a field.
void Flattener::separateAssignedParameters(const StringSet<> &Assigned) {
  Block Code;
  for (Variable &V : Flat.Parameters) {
    if (V.Ty.Kind > TypeKind::Int || !Assigned.count(V.Name))
      continue;
    Flat.Fields.push_back(V);
    V.Name += "@0";
    Code.push_back(Cx.implicitAssign(Flat.Fields.back().Name,
                                     Cx.name(V.Name, V.Loc), V.Loc));
  }
  Block &Body = Methods.front().Body;
  Body.insert(Body.begin(), Code.begin(), Code.end());
}

/// Adds From's variables, initialisers and body to those of To.
void Flattener::append(Method &To, Owned<Method> From, StringSet<> &Used,
                       StringRef LabelSuffix) {
  for (const Variable &V : From->Inputs)
    To.Inputs.push_back(declare(V, From->Name, Used));
  for (const Variable &V : From->Outputs)
    To.Locals.push_back(declare(V, From->Name, Used));
  size_t Next = To.Locals.size();
  for (const Variable &V : From->Locals)
    To.Locals.push_back(declare(V, From->Name, Used));

  Copier Code(Cx, Names, From.Owner);
  Code.enter(*From.Decl, LabelSuffix);
  for (const Variable &V : From->Locals) {
    Variable &Copy = To.Locals[Next++];
    if (V.Initial)
      initialise(Copy, Code.expr(V.Initial), To.Body);
  }
  append_range(To.Body, Code.block(From->Body));
  if (From->External) {
    Flat.Gaps.push_back({From->Loc, "'" + From->Name + "' is external"});
    To.Body.push_back(Cx.implicit(makeStmt(StmtKind::Skip, From->Loc)));
  }
}

/// An input with no range of its own covers what each operation allows.
void Flattener::takeRangesFromInterfaces(Method &M) {
  auto Declared = Operations.find(M.Name);
  if (Declared == Operations.end())
    return;
  for (Variable &V : M.Inputs) {
    if (V.Values)
      continue;
    Range Hull = {Range::Infinity, INT32_MIN};
    for (const Operation *Op : Declared->second) {
      const Variable &Promised = Op->Inputs[V.Position];
      Range Values = Promised.Values.value_or(Range{0, Range::Infinity});
      Hull = {std::min(Hull.Low, Values.Low), std::max(Hull.High, Values.High)};
      V.Abstract |= Promised.Abstract || Cx.Named.count(&Promised);
    }
    if (Hull.isBounded())
      V.Values = Hull;
  }
}

static Method headerOf(const Method &From, StringRef Name) {
  Method M;
  M.Name = Name.str();
  M.Loc = From.Loc;
  M.Priority = From.Priority;
  if (Name == From.Name)
    M.StartDeadline = From.StartDeadline;
  return M;
}

void Flattener::addMethod(Owned<Method> From, StringRef Name) {
  if (!MethodNames.insert(Name).second)
    return;
  Method &M = Methods.emplace_back(headerOf(*From.Decl, Name));
  StringSet<> Used;
  append(M, From, Used, "");
  takeRangesFromInterfaces(M);
}

/// An empty method stands in for one that a sketch leaves out.
void Flattener::addMissingMethod(StringRef Name, SourceLoc Loc,
                                 const Twine &Gap) {
  if (!MethodNames.insert(Name).second)
    return;
  Flat.Gaps.push_back({Loc, Gap.str()});
  Method &M = Methods.emplace_back();
  M.Name = Name.str();
  M.Loc = Loc;
  M.Body = {Cx.implicit(makeStmt(StmtKind::Skip, Loc))};
}

/// Adds `init`, then the first method of each other name.
void Flattener::addVisibleMethods() {
  Method Absent;
  Absent.Loc = Leaf.Loc;
  Owned<Method> Declared = Cx.Index.method(Leaf, "init");
  Init = headerOf(Declared ? *Declared.Decl : Absent, "init");
  Init.Implicit = !Declared;
  bindSuperclassParameters();
  initialiseBaseFirst(Leaf);
  MethodNames.insert("init");
  Methods.push_back(std::move(Init));

  std::vector<const Interface *> Interfaces = Cx.Index.interfacesOf(Leaf);
  for (const Interface *I : Interfaces)
    for (const Operation &Op : I->Operations)
      Operations[Op.Name].push_back(&Op);
  for (const Class *Owner : Lineage)
    for (const Method &M : Owner->Methods)
      addMethod({Owner, &M}, M.Name);
  for (const Interface *I : Interfaces)
    for (const Operation &Op : I->Operations)
      addMissingMethod(Op.Name, Leaf.Loc,
                       "operation '" + Op.Name + "' has no method");
}

/// Names the method that a call to itself runs, and adds it if it is hidden.
void Flattener::dispatch(Call &Callee, SourceLoc Loc) {
  Owned<Method> Target = Cx.Index.callee(Leaf, Callee);
  Callee.Above = Callee.Below = "";
  if (!Target) {
    std::string Name = std::exchange(Callee.Method, Callee.Method + "@0");
    return addMissingMethod(Callee.Method, Loc,
                            "the method '" + Name + "' is not declared");
  }
  // The flat `init` may also hold initialisers, which a call must not repeat.
  bool IsVisible =
      Callee.Method == "init"
          ? Lineage.size() == 1 && Leaf.Parameters.empty() &&
                none_of(Leaf.Fields,
                        [](const Variable &V) { return bool(V.Initial); })
          : Target.Decl == Cx.Index.method(Leaf, Callee.Method).Decl;
  if (!IsVisible)
    Callee.Method += "@" + Target.Owner->Name;
  addMethod(Target, Callee.Method);
  Callee.Arguments.resize(Target->Inputs.size());
  for (auto [Argument, Input] : zip(Callee.Arguments, Target->Inputs))
    if (!Argument)
      Argument = Cx.unknown(Input.Name, Loc);
}

static void collectSelfCalls(const Program &P, const Block &Body,
                             std::vector<StmtId> &Calls) {
  for (StmtId Id : Body) {
    if (isCall(P[Id]) && P[Id].Callee.To == Receiver::Self)
      Calls.push_back(Id);
    for (const Block &Nested : P[Id].Blocks)
      collectSelfCalls(P, Nested, Calls);
  }
}

/// Dispatching may add methods and statements while this runs.
void Flattener::dispatchCalls() {
  for (size_t I = 0; I != Methods.size(); ++I) {
    std::vector<StmtId> Calls;
    collectSelfCalls(Cx.Out, Methods[I].Body, Calls);
    for (StmtId Id : Calls) {
      Call Callee = Cx.Out[Id].Callee;
      dispatch(Callee, Cx.Out[Id].Loc);
      Cx.Out.Stmts[Id].Callee = std::move(Callee);
    }
  }
}

Class Flattener::flatten() {
  Flat.Name = Leaf.Name;
  Flat.Loc = Leaf.Loc;
  declareClassVariables();
  addVisibleMethods();
  dispatchCalls();
  for (Owned<Super> Use : Cx.Index.implemented(Leaf)) {
    Super &Copy = Flat.Implements.emplace_back(Super{Use->Name, Use->Loc, {}});
    for (ExprId Id : Use->Arguments)
      Copy.Arguments.push_back(Copier(Cx, Names, Use.Owner).expr(Id));
  }
  for (const Invariant &I : Leaf.Invariants)
    Flat.Invariants.push_back(
        {I.Text, Copier(Cx, Names, &Leaf).expr(I.Condition)});

  StringSet<> Assigned;
  for (const Method &M : Methods)
    forEachStmt(Cx.Out, M.Body, [&](const Stmt &S) {
      if (!S.Implicit)
        for (ExprId Target : S.Targets)
          Assigned.insert(Cx.Out[Target].Text);
    });
  separateAssignedParameters(Assigned);
  std::move(Methods.begin(), Methods.end(), std::back_inserter(Flat.Methods));
  findKnownObjects(Flat, Bindings, Assigned, Cx);
  return std::move(Flat);
}

Class abstraction::flatten(const Class &Leaf, Context &Cx) {
  return Flattener(Leaf, Cx).flatten();
}
