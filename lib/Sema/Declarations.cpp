// Checks interfaces, classes and functions.

#include "Checker.h"
#include "Support/Budget.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Support/SourceText.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::sema;
using namespace llvm;

/// The types of Creol's prelude, besides Bool, Int and Label.
static constexpr StringLiteral PreludeTypes[] = {
    "Any",  "Data", "Duration", "Event",  "Float",
    "List", "Map",  "Set",      "String", "Time"};

/// A mixin is an untimed class in a hierarchy with multiple inheritance. Such
/// a class is written to be mixed with others, so it may lack parts.
void Checker::findMixins() {
  DenseSet<const Class *> Mixed;
  for (const Class &C : P.Classes)
    if (C.Inherits.size() > 1)
      Mixed.insert(Index.lineage(C).begin(), Index.lineage(C).end());
  for (const Class *C : Mixed)
    if (!hasTiming(P, *C))
      Mixins.insert(C);
}

bool Checker::isLost(StringRef Name) const {
  return Lost.Names.count(Name) ||
         (InClass && !Lost.Heads.empty() &&
          any_of(Index.lineage(*InClass),
                 [&](const Class *C) { return Lost.Heads.count(C->Name); }));
}

void Checker::missing(StringRef Name, SourceLoc Loc, const Twine &Message) {
  if (!isLost(Name))
    Diags.error(Loc, Message);
}

void Checker::gap(StringRef Name, SourceLoc Loc, const Twine &Message) {
  if (!Mixins.count(InClass))
    missing(Name, Loc, Message);
  else if (!isLost(Name))
    Diags.warning(Loc, Message);
}

bool Checker::isDeclaredType(StringRef Name) const {
  Name = Name.split('[').first;
  return Name.empty() || Name[0] == '`' || is_contained(PreludeTypes, Name) ||
         DataTypes.count(Name) || Index.interface(Name) ||
         Index.classNamed(Name) || Lost.Names.count(Name);
}

/// Where V's type is written, if that is on the line of its name.
static SourceRange findType(const Variable &V, const Diagnostics &Files) {
  StringRef Line = Files.lineText(V.Loc);
  StringRef Type = Line.substr(V.Loc.Column).split(':').second.ltrim();
  if (!startsWith(Type, V.Ty.Name))
    return {};
  uint32_t Column = Type.begin() - Line.begin() + 1;
  return SourceRange::of({V.Loc.File, V.Loc.Line, Column}, V.Ty.Name.size());
}

void Checker::checkType(const Variable &V) {
  if (V.Ty.Kind != TypeKind::Opaque || isDeclaredType(V.Ty.Name))
    return;
  StringRef Name = V.Ty.Name;
  for (StringRef Meant : {"Bool", "Int"})
    if (StringRef(Name.lower()).edit_distance(Meant.lower()) <= 1 ||
        Name.lower() == (Meant == "Int" ? "integer" : "boolean"))
      return Diags.report(Severity::Error, {V.Loc},
                          "undeclared type '" + Name + "'; did you mean '" +
                              Meant + "'?",
                          {Meant.str(), findType(V, Diags)});
  Diags.warning(V.Loc, "undeclared type '" + Name + "', so '" + V.Name +
                           "' is unknown; declare it with 'datatype'");
}

void Checker::bringInSight(const std::vector<Variable> &List) {
  for (const Variable &V : List)
    Locals[V.Name] = &V;
}

void Checker::checkInitialisers(const std::vector<Variable> &List) {
  for (const Variable &V : List)
    if (V.Initial)
      expect(V.Initial, sortOf(V.Ty));
}

/// Creol's compiler makes one assignment of all initialisers but those that
/// create an object, and there a field that another one sets is still null.
void Checker::checkInitialiserOrder(const Class &C) {
  DenseSet<const Variable *> Earlier;
  for (const Variable &V : C.Fields) {
    forEachExpr(P, V.Initial, [&](const Expr &E) {
      if (E.Kind == ExprKind::Name && Earlier.count(lookUp(E)))
        Diags.warning(E.Loc,
                      "'" + E.Text +
                          "' is taken to have its initial value "
                          "here, but in Creol's interpreter it has none yet; "
                          "assign '" +
                          V.Name + "' in 'init'");
    });
    if (V.Initial && P[V.Initial].Kind != ExprKind::New)
      Earlier.insert(&V);
  }
}

void Checker::checkInterfaceUses(const std::vector<Super> &List) {
  StringSet<> Seen;
  for (const Super &Use : List) {
    const Interface *I = Index.interface(Use.Name);
    if (!I && Use.Name != "Any")
      missing(Use.Name, Use.Loc, "undeclared interface '" + Use.Name + "'");
    else if (!Seen.insert(Use.Name).second)
      Diags.error(Use.Loc, "'" + Use.Name + "' is listed twice");
    else if (I && !Use.Arguments.empty())
      checkArguments(Use.Arguments, &I->Parameters, Use.Name, Use.Loc);
  }
}

void Checker::checkInterface(const Interface &I) {
  checkpoint();
  checkDistinct(Diags, I.Parameters);
  checkDistinct(Diags, I.Operations);
  for (const Operation &Op : I.Operations) {
    checkDistinct(Diags, Op.Inputs, Op.Outputs);
    Locals = {};
    for (const auto *List : {&I.Parameters, &Op.Inputs, &Op.Outputs})
      bringInSight(*List);
    checkConditions(Op.Specs);
  }
  Locals = {};
  bringInSight(I.Parameters);
  checkInterfaceUses(I.Inherits);
  checkConditions(I.Specs);
  Locals = {};
}

/// After `inherits` or `new`.
void Checker::checkClassUse(StringRef Name, ArrayRef<ExprId> Arguments,
                            SourceLoc Loc) {
  const Class *C = Index.classNamed(Name);
  if (!C)
    gap(Name, Loc, "undeclared class '" + Name + "'");
  checkArguments(Arguments, C ? &C->Parameters : nullptr, Name, Loc);
}

/// Whether two lists agree in length, and on which are booleans and integers.
static bool agree(const std::vector<Variable> &A,
                  const std::vector<Variable> &B) {
  return std::equal(A.begin(), A.end(), B.begin(), B.end(),
                    [](const Variable &X, const Variable &Y) {
                      return X.Ty.Kind == Y.Ty.Kind ||
                             std::min(X.Ty.Kind, Y.Ty.Kind) > TypeKind::Int;
                    });
}

/// A call that was checked against one method may run another of that name.
void Checker::checkOverriding(const Class &C) {
  if (C.Inherits.empty())
    return;
  DenseMap<std::pair<StringRef, unsigned>, const Method *> First;
  for (const Class *Owner : Index.lineage(C))
    for (const Method &M : Owner->Methods) {
      const Method &Overrider =
          *First.try_emplace({M.Name, M.Inputs.size()}, &M).first->second;
      if (!agree(Overrider.Inputs, M.Inputs))
        Diags.error(Overrider.Loc, "the inputs of '" + M.Name +
                                       "' differ from those in '" +
                                       Owner->Name + "'");
    }
}

void Checker::checkImplemented(const Class &C) {
  for (const Interface *I : Index.interfacesOf(C))
    for (const Operation &Op : I->Operations) {
      if (isLost(Op.Name))
        continue;
      Owned<Method> M = Index.method(C, Op.Name);
      if (!M)
        gap(Op.Name, C.Loc,
            "'" + C.Name + "' has no method for operation '" + Op.Name +
                "' of interface '" + I->Name + "'");
      else if (!agree(M->Inputs, Op.Inputs))
        Diags.error(M->Loc, "the inputs of '" + Op.Name +
                                "' differ from those in '" + I->Name + "'");
      else if (!agree(M->Outputs, Op.Outputs))
        gap(Op.Name, M->Loc,
            "the outputs of '" + Op.Name + "' differ from those in '" +
                I->Name + "'");
      else
        continue;
      Diags.note(Op.Loc, "'" + Op.Name + "' is declared here");
    }
}

void Checker::checkClass(Class &C) {
  checkpoint();
  InClass = &C;
  checkDistinct(Diags, C.Fields);
  checkDistinct(Diags, C.Methods);
  StringSet<> Parameters;
  checkDistinct(C.Parameters, Diags, Parameters);
  for (const Variable &V : C.Fields)
    if (Parameters.count(V.Name))
      gap(V.Name, V.Loc, "'" + V.Name + "' is both a parameter and a field");
  for (const Super &Use : C.Inherits)
    checkClassUse(Use.Name, Use.Arguments, Use.Loc);
  checkOverriding(C);
  checkInterfaceUses(C.Implements);
  checkImplemented(C);
  checkInitialisers(C.Fields);
  checkInitialiserOrder(C);
  checkConditions(C.Specs);
  for (const Invariant &I : C.Invariants)
    expect(I.Condition, Sort::Bool);
  for (Method &M : C.Methods)
    checkMethod(M);
  InClass = nullptr;
}

void Checker::checkFunction(const Function &F) {
  checkDistinct(Diags, F.Inputs);
  bringInSight(F.Inputs);
  if (F.Body)
    expect(F.Body, sortOf(F.Result));
  Locals = {};
}

void Checker::check() {
  if (!Index.checkTopLevel(P, Diags))
    return;
  for (const DataType &T : P.DataTypes)
    DataTypes.insert(T.Name);
  for (const Function &F : P.Functions)
    Functions[F.Name].push_back(&F);
  findMixins();

  forEachVariable(P, [&](const Variable &V) { checkType(V); });
  for (const Function &F : P.Functions)
    checkFunction(F);
  for (const Interface &I : P.Interfaces)
    checkInterface(I);
  for (Class &C : P.Classes)
    checkClass(C);
  for (const Object &O : P.Objects)
    checkObject(O);
  checkInvariants();
}
