// Checks the names in expressions, and their booleans and integers.

#include "Checker.h"
#include "Support/Budget.h"
#include "creol/AST/Build.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::sema;
using namespace llvm;

/// The functions of Creol's prelude, whose results are opaque here.
static bool isInPrelude(StringRef Name) {
  static constexpr StringLiteral Names =
      " add after arguments ascii begwith call char choose diff div dur empty"
      " endswith find float_of_int float_of_string fst get head id index"
      " insert int_of_string inter isempty keys last make_list make_range name"
      " nth random receiver remove replace rest results reverse rfind rindex"
      " rnth sender snd string_of_float string_of_int sub substr tail time"
      " union values ";
  return Names.contains((" " + Name + " ").str());
}

Sort sema::sortOf(const Type &T) {
  switch (T.Kind) {
  case TypeKind::Bool:
    return Sort::Bool;
  case TypeKind::Int:
    return Sort::Int;
  case TypeKind::Label:
    return Sort::Label;
  case TypeKind::Interface:
    return Sort::Object;
  case TypeKind::Opaque:
    break;
  }
  return StringSwitch<Sort>(StringRef(T.Name).split('[').first)
      .Cases("String", "List", "Set", "Map", "", Sort::Collection)
      .Case("Float", Sort::Float)
      .Case("Any", Sort::Object)
      .Default(Sort::Any);
}

static StringRef describe(Sort S) {
  static constexpr StringLiteral Names[] = {
      "a boolean", "an integer", "a float", "a string or collection",
      "an object", "a label",    "data"};
  return Names[size_t(S)];
}

static Sort sortOfLiteral(StringRef Text) {
  if (Text[0] == '"' || Text == "nil" || Text == "history")
    return Sort::Collection;
  if (Text == "this" || Text == "caller")
    return Sort::Object;
  return isDigit(Text[0]) ? Sort::Float : Sort::Any;
}

/// Only booleans and integers are held to their type.
void Checker::checkFits(Sort Found, Sort Wanted, SourceLoc Loc) {
  if (Found == Wanted || Found == Sort::Any || Wanted == Sort::Any ||
      std::min(Found, Wanted) > Sort::Int ||
      (Found == Sort::Int && Wanted == Sort::Float))
    return;
  Diags.error(Loc, "expected " + describe(Wanted) + ", but this is " +
                       describe(Found));
}

void Checker::expect(ExprId Id, Sort Wanted) {
  checkFits(checkExpr(Id), Wanted, P[Id].Loc);
}

void Checker::checkConditions(ArrayRef<ExprId> List) {
  for (ExprId Id : List)
    expect(Id, Sort::Bool);
}

void Checker::checkCount(size_t Given, size_t Wanted, StringRef Callee,
                         SourceLoc Loc) {
  if (Given != Wanted)
    gap(Callee, Loc,
        "'" + Callee + "' takes " + Twine(Wanted) +
            (Wanted == 1 ? " argument" : " arguments") + ", not " +
            Twine(Given));
}

/// Inputs is null if the callee is not known.
void Checker::checkArguments(ArrayRef<ExprId> Arguments,
                             const std::vector<Variable> *Inputs,
                             StringRef Callee, SourceLoc Loc) {
  if (Inputs)
    checkCount(Arguments.size(), Inputs->size(), Callee, Loc);
  for (size_t I = 0; I != Arguments.size(); ++I)
    expect(Arguments[I],
           Inputs && I < Inputs->size() ? sortOf((*Inputs)[I].Ty) : Sort::Any);
}

const Variable *Checker::lookUp(const Expr &Name) const {
  if (const Variable *V = Locals.lookup(Name.Text); V && Name.Qualifier.empty())
    return V;
  return InClass ? Index.variable(*InClass, Name).Decl : nullptr;
}

Sort Checker::checkName(const Expr &E) {
  if (const Variable *V = lookUp(E))
    return sortOf(V->Ty);
  if (!E.Qualifier.empty())
    gap(E.Text, E.Loc,
        "no superclass '" + E.Qualifier + "' with a field '" + E.Text + "'");
  else if (Index.constant(E.Text))
    return Sort::Int;
  else if (Labels.count(E.Text))
    return Sort::Label;
  else
    gap(E.Text, E.Loc, "undeclared name '" + E.Text + "'");
  return Sort::Any;
}

/// Checks the operands of arithmetic or an ordering, which other data may
/// overload, and returns their common sort.
Sort Checker::checkNumbers(const Expr &E) {
  SmallVector<Sort, 2> Sorts;
  for (ExprId Id : E.Operands)
    Sorts.push_back(checkExpr(Id));
  for (auto [Id, Found] : zip(E.Operands, Sorts))
    if (Found == Sort::Bool || Found == Sort::Object || Found == Sort::Label ||
        (Found == Sort::Collection && is_contained(Sorts, Sort::Int))) {
      checkFits(Found, Sort::Int, P[Id].Loc);
      return Sort::Any;
    }
  return std::max(Sorts.front(), Sorts.back());
}

Sort Checker::checkAlike(ExprId First, ExprId Second) {
  Sort A = checkExpr(First);
  Sort B = checkExpr(Second);
  if (A == Sort::Int && B == Sort::Float)
    return B;
  checkFits(B, A, P[Second].Loc);
  return A == Sort::Any ? B : A;
}

Sort Checker::checkOperator(const Expr &E) {
  if (isArithmetic(E.Op))
    return checkNumbers(E);
  if (isOrdering(E.Op))
    checkNumbers(E);
  else if (isEquality(E.Op))
    checkAlike(E.Operands[0], E.Operands[1]);
  else
    checkConditions(E.Operands);
  return Sort::Bool;
}

Sort Checker::checkApplication(const Expr &E) {
  auto Declared = Functions.find(E.Text);
  bool InPrelude = isInPrelude(E.Text);
  if (Declared != Functions.end() && Declared->second.size() == 1 &&
      !InPrelude) {
    const Function &F = *Declared->second.front();
    checkArguments(E.Operands, &F.Inputs, F.Name, E.Loc);
    return sortOf(F.Result);
  }
  checkArguments(E.Operands, nullptr, E.Text, E.Loc);
  if (E.Text == "#" || E.Text == "in")
    return E.Text == "#" ? Sort::Int : Sort::Bool;
  if (!isAlpha(E.Text[0]) && E.Text[0] != '_')
    return Sort::Collection;
  if (Declared != Functions.end() || InPrelude || E.Text == "measure")
    return Sort::Any;
  if (InClass && Index.method(*InClass, E.Text))
    Diags.error(E.Loc, "'" + E.Text +
                           "' is a method, not a function; a call is "
                           "a statement such as 'await " +
                           E.Text + "(;)'");
  else if (!isLost(E.Text))
    Diags.warning(E.Loc, "undeclared function '" + E.Text +
                             "', so its result is unknown");
  return Sort::Any;
}

/// `await m(a)` is a call if the class has such a method.
void Checker::resolveAwaitedCall(Stmt &S) {
  const Expr &E = P[S.Condition];
  Call Callee;
  Callee.Method = E.Text;
  Callee.Arguments = E.Operands;
  Owned<Method> M = E.Kind == ExprKind::Apply ? Index.callee(*InClass, Callee)
                                              : Owned<Method>();
  if (!M)
    return;
  if (!Functions.count(E.Text) && !isInPrelude(E.Text)) {
    S.Kind = StmtKind::AwaitCall;
    S.Callee = std::move(Callee);
    S.Condition = {};
  } else if (M->Inputs.size() == E.Operands.size()) {
    Diags.error(E.Loc, "'" + E.Text +
                           "' is both a method and a function; write '" +
                           E.Text + "(...;)' to call it, or add '= true'");
  }
}

Sort Checker::checkBinder(const Expr &E) {
  Variable Bound;
  if (E.Text == "{}")
    checkExpr(E.Operands[0]);
  Bound.Ty = typeNamed(E.Text == "{}" ? "Data" : P[E.Operands[0]].Text);
  const Variable *Hidden = std::exchange(Locals[E.Qualifier], &Bound);
  expect(E.Operands[1], Sort::Bool);
  Locals[E.Qualifier] = Hidden;
  if (E.Text == "{}")
    return Sort::Collection;
  return E.Text == "some" ? sortOf(Bound.Ty) : Sort::Bool;
}

Sort Checker::checkExpr(ExprId Id) {
  checkpoint();
  const Expr &E = P[Id];
  switch (E.Kind) {
  case ExprKind::Bool:
    return Sort::Bool;
  case ExprKind::Int:
    return Sort::Int;
  case ExprKind::Name:
    return checkName(E);
  case ExprKind::Member:
    return checkMember(E);
  case ExprKind::Replied:
    checkLabelRead(E.Text, E.Loc);
    return Sort::Bool;
  case ExprKind::Unary:
  case ExprKind::Binary:
    return checkOperator(E);
  case ExprKind::Conditional:
    expect(E.Operands[0], Sort::Bool);
    return checkAlike(E.Operands[1], E.Operands[2]);
  case ExprKind::Unknown:
  case ExprKind::Data:
    return sortOfLiteral(E.Text);
  case ExprKind::Apply:
    return checkApplication(E);
  case ExprKind::Cast:
    checkExpr(E.Operands[0]);
    return sortOf(typeNamed(E.Text));
  case ExprKind::New:
    checkClassUse(E.Text, E.Operands, E.Loc);
    return Sort::Object;
  case ExprKind::Binder:
    return checkBinder(E);
  }
  llvm_unreachable("unknown kind of expression");
}
