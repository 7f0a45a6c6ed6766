// Runs the steps of abstraction, and copies what lies outside the classes.

#include "Copy.h"
#include "creol/AST/Limits.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

/// A name is `x`, `Class.x` or `method.x`.
static void findNamedVariables(Context &Cx) {
  StringMap<bool> Matched;
  for (const std::string &Name : Cx.Options.Variables)
    Matched[Name] = false;
  if (Matched.empty())
    return;
  auto Match = [&](const std::vector<Variable> &List,
                   const std::string &Owner) {
    for (const Variable &V : List)
      for (const std::string &Name : {V.Name, Owner + "." + V.Name})
        if (Matched.count(Name)) {
          Matched[Name] = true;
          Cx.Named.insert(&V);
        }
  };
  for (const Interface &I : Cx.In.Interfaces)
    for (const Operation &Op : I.Operations)
      Match(Op.Inputs, Op.Name);
  for (const Class &C : Cx.In.Classes) {
    Match(C.Parameters, C.Name);
    Match(C.Fields, C.Name);
    for (const Method &M : C.Methods)
      for (const auto *List : {&M.Inputs, &M.Outputs, &M.Locals})
        Match(*List, M.Name);
  }
  for (const std::string &Name : Cx.Options.Variables)
    if (!Matched[Name])
      Cx.Diags.error({Cx.In.Source},
                     "--abstract-var: there is no variable '" + Name + "'");
}

static void checkOnlyClass(Context &Cx) {
  const std::string &Wanted = Cx.Options.OnlyClass;
  if (Wanted.empty() || Cx.Index.classNamed(Wanted))
    return;
  std::vector<StringRef> Names;
  for (const Class &C : Cx.In.Classes)
    Names.push_back(C.Name);
  Cx.Diags.error({Cx.In.Source}, "there is no class '" + Wanted + "'" +
                                     (Names.empty() ? "" : "; the file has ") +
                                     join(Names, ", "));
}

static Interface abstractInterface(const Interface &Source, Context &Cx) {
  Interface I = Source;
  I.Specs.clear();
  erase_if(I.Parameters,
           [](const Variable &V) { return V.Ty.Kind != TypeKind::Interface; });
  for (Variable &V : I.Parameters)
    V.Abstract = false;
  erase_if(I.Inherits,
           [&](const Super &Use) { return !Cx.Index.interface(Use.Name); });
  for (Super &Use : I.Inherits)
    for (ExprId &Id : Use.Arguments) {
      const Expr &E = Cx.In[Id];
      Id = E.Kind == ExprKind::Name && findNamed(I.Parameters, E.Text)
               ? Cx.name(E.Text, Use.Loc)
               : Cx.unknown("argument", Use.Loc);
    }
  for (auto [Op, Written] : zip(I.Operations, Source.Operations)) {
    for (auto [V, AsWritten] : zip(Op.Inputs, Written.Inputs))
      V.Abstract |= Cx.Named.count(&AsWritten);
    Op.Outputs.clear();
    Op.Specs.clear();
    erase_if(Op.Inputs, [](const Variable &V) {
      return V.Abstract || (V.Ty.Kind != TypeKind::Bool && !V.Values);
    });
  }
  return I;
}

static Object abstractObject(Object O, Context &Cx) {
  for (const Variable &V : Cx.Index.classNamed(O.ClassName)->Parameters) {
    ExprId &Id = O.Arguments[V.Position];
    std::optional<int64_t> Value = Cx.Index.constantValue(Cx.In, Id);
    if (isOutside(Cx.In[Id]))
      Id = Cx.unknown("_", O.Loc);
    else if (!Value)
      Id = Cx.name(Cx.In[Id].Text, O.Loc);
    else if (V.Ty.Kind == TypeKind::Bool)
      Id = makeBool(Cx.Out, *Value, O.Loc);
    else
      Id = makeInt(Cx.Out, *Value, O.Loc);
  }
  return O;
}

static void abstractSystem(Context &Cx) {
  for (const Object &O : Cx.In.Objects)
    Cx.Out.Objects.push_back(abstractObject(O, Cx));
  Declarations Flat(Cx.Out);
  FlatNames NoNames;
  for (const Invariant &I : Cx.In.SystemInvariants) {
    ExprId Copy = Copier(Cx, NoNames, nullptr).expr(I.Condition);
    Cx.Out.SystemInvariants.push_back(
        {I.Text, reduce(
                     Copy, [&](const Expr &E) { return Flat.member(E); }, Cx)});
  }
}

static void abstractClasses(Context &Cx) {
  unsigned Before = Cx.Diags.errorCount();
  for (const Class &Leaf : Cx.In.Classes) {
    if (!Cx.Options.OnlyClass.empty() && Cx.Options.OnlyClass != Leaf.Name)
      continue;
    Class C = flatten(Leaf, Cx);
    if (Cx.Out.Stmts.size() > limits::Statements ||
        Cx.Out.Exprs.size() > limits::Expressions)
      return Cx.Diags.error(Leaf.Loc, "with what they inherit, the classes are "
                                      "too large; pick one with --class");
    if (Cx.Diags.errorCount() != Before)
      continue;
    coverInterfaceRanges(C, Cx);
    findConstantsOutOfRange(C, Cx);
    removeUnknownVariables(C, Cx);
    reduceExpressions(C, Cx);
    expandStatements(C, Cx);
    Cx.Out.Classes.push_back(std::move(C));
  }
}

std::optional<Program> creol::abstractProgram(const Program &P,
                                              const AbstractOptions &Options,
                                              Diagnostics &Diags) {
  CREOL_CHECK(P.Reached == Stage::Checked, "abstraction relies on Sema");
  unsigned Before = Diags.errorCount();
  Declarations Index(P);
  Context Cx{P, Index, Options, Diags, {}, {}, {}, {}};
  Cx.Out.Reached = Stage::Core;
  Cx.Out.Source = P.Source;
  Cx.Out.AssumeEnabled = Options.AssumeEnabled;
  Cx.Out.Unit = P.Unit;
  Cx.Out.Constants = P.Constants;

  findNamedVariables(Cx);
  checkOnlyClass(Cx);
  findYieldingFunctions(Cx);
  for (const Interface &I : P.Interfaces)
    Cx.Out.Interfaces.push_back(abstractInterface(I, Cx));
  abstractClasses(Cx);
  if (Diags.errorCount() != Before)
    return std::nullopt;
  if (Options.OnlyClass.empty())
    abstractSystem(Cx);
  dropUnusedData(Cx);
  listRangeAssumptions(Cx);
  for (Class &C : Cx.Out.Classes)
    giveInitialValues(C, Cx);
  // Expansion may have passed the limit on depth, and a literal may be too
  // wide.
  if (Diags.errorCount() != Before || !verifyProgram(Cx.Out, Diags))
    return std::nullopt;
  return std::move(Cx.Out);
}
