// Finds what we accept and UPPAAL does not. The rules are those in which the
// type checker and the property checker of utap 2.1 are stricter than Checker.

#include "Checker.h"

#include "Print/Printer.h"
#include "Walk.h"
#include "creol/CTA/Check.h"
#include "creol/CTA/Names.h"
#include "creol/Support/Invariant.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringSet.h"

#include <functional>

using namespace creol;
using namespace creol::cta;
using namespace llvm;

constexpr size_t LongestName = 4000;

namespace {
class Portability {
public:
  Portability(const Model &M, const Typing &Found, Diagnostics &Diags)
      : M(M), Found(Found), Diags(Diags) {}
  void model();

private:
  using NameSet = StringSet<>;

  /// What is a noun phrase.
  void refused(SourceLoc Loc, const Twine &What) {
    Diags.warning(Loc, "UPPAAL will refuse " + What);
  }

  // Expressions.
  const Sort &sortOf(ExprId E) const { return Found.of(E).Is; }
  /// Calls Visit on E, if there is one, and on all its parts.
  void forEachPart(ExprId E, function_ref<void(ExprId)> Visit) const;
  void collectNames(ExprId E, NameSet &Names) const;
  bool equivalent(const Sort &A, const Sort &B) const;
  void conversion(const Conversion &C);
  void expr(const Expr &E);
  void binary(const Expr &E);
  void domain(TypeId Id);
  void target(ExprId E);
  void effect(ExprId E);
  void invariant(ExprId E, bool MayHaveRates);

  // Declarations, templates, the system and queries.
  void type(const Type &T, const Sort &Is);
  void variable(const Variable &V, bool InFunction);
  void declarations(ArrayRef<Decl> Decls);
  void statement(const Stmt &S);
  void automaton(const Template &T);
  void instance(const Instance &I);
  NameSet sizingNames(const Template &T) const;
  void freeParameters();
  void names();
  void query(const Query &Q);

  const Model &M;
  const Typing &Found;
  Diagnostics &Diags;
  /// What keeps queries from using `deadlock`; empty if nothing does.
  StringRef ForbidsDeadlock;
};
} // namespace

void Portability::forEachPart(ExprId E,
                              function_ref<void(ExprId)> Visit) const {
  if (!E)
    return;
  Visit(E);
  for (ExprId Operand : M[E].Operands)
    forEachPart(Operand, Visit);
}

void Portability::collectNames(ExprId E, NameSet &Names) const {
  forEachPart(E, [&](ExprId Part) {
    if (M[Part].Kind == ExprKind::Name)
      Names.insert(M[Part].Text);
  });
}

/// How the range of an integer is written; empty if it has none.
static std::string writtenRange(const Model &M, const Type *T) {
  if (!T || (T->Kind == TypeKind::Int && !T->Low && T->Const))
    return "";
  if (T->Kind == TypeKind::Array)
    return "0, " + toString(M, T->Size) + " - 1";
  return T->Low ? toString(M, {T->Low, T->High}) : "plain";
}

/// UPPAAL compares ranges and sizes as they are written, not by their values.
bool Portability::equivalent(const Sort &A, const Sort &B) const {
  if (A.Kind != B.Kind || !sameShape(A, B))
    return false;
  if (A.Element)
    return equivalent(*A.Domain, *B.Domain) &&
           equivalent(*A.Element, *B.Element);
  if (A.Fields)
    return all_of(zip(*A.Fields, *B.Fields), [&](const auto &Pair) {
      return equivalent(std::get<0>(Pair).second, std::get<1>(Pair).second);
    });
  if (A.is(SortKind::Channel))
    return A.Urgent == B.Urgent && (A.Urgent || A.Broadcast == B.Broadcast);
  std::string Left = writtenRange(M, A.Written),
              Right = writtenRange(M, B.Written);
  return Left.empty() || Right.empty() || Left == Right;
}

constexpr StringLiteral Unequal =
    "types that differ, if only in how a range or a size is written";

void Portability::conversion(const Conversion &C) {
  const Sort &Given = C.Given.Is;
  bool Aliased =
      C.ByReference && C.Given.isAssignable() && !Given.is(SortKind::Channel);
  if ((Aliased || Given.Shape) && !equivalent(Given, C.Wanted))
    refused(C.Loc, Unequal);
  else if (Given.is(SortKind::Difference))
    refused(C.Loc, "a difference of clocks as a value");
  if (!C.ByReference || C.Wanted.Const)
    return;
  for (const Symbol *Root : C.Given.Roots)
    if (C.InQuery && Root->belongsToProcess())
      refused(C.Loc,
              "a process's variable for a reference that is not 'const'");
    else if (!equivalent(Root->Is.innermost(),
                         C.Given.Roots.front()->Is.innermost()))
      refused(C.Loc, Unequal);
}

void Portability::domain(TypeId Id) {
  if (const Sort &Is = Found.Types.at(Id);
      Is.is(SortKind::Int) && writtenRange(M, Is.Written).empty())
    refused(M[Id].Loc, "to count through 'const int', which has no range");
}

void Portability::target(ExprId Id) {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Subscript || E.Kind == ExprKind::Member)
    return target(E.Operands[0]);
  if (E.Kind != ExprKind::Conditional)
    return;
  if (!equivalent(sortOf(E.Operands[1]), sortOf(E.Operands[2])))
    refused(E.Loc, Unequal);
  target(E.Operands[1]);
  target(E.Operands[2]);
}

void Portability::binary(const Expr &E) {
  const Sort &A = sortOf(E.Operands[0]), &B = sortOf(E.Operands[1]);
  if (A.isIntegral() && B.isIntegral())
    return;
  auto Either = [&](SortKind Kind) { return A.is(Kind) || B.is(Kind); };
  bool Arithmetic = E.Op < Operator::Less;
  if (E.Op == Operator::Xor || (Arithmetic && !appliesToReals(E.Op)))
    refused(E.Loc,
            "'" + spelling(E.Op) + "' on anything but integers and booleans");
  else if (A.Shape && !equivalent(A, B))
    refused(E.Loc, Unequal);
  else if (A.is(SortKind::Channel) && !equivalent(A, B))
    refused(E.Loc, "a comparison of channels of different kinds");
  else if (Either(SortKind::Rate) &&
           (E.Op != Operator::Equal || !(A.isQuantity() || B.isQuantity())))
    refused(E.Loc, "a rate that is not set equal to a number");
  else if (Either(SortKind::Bool) && (A.isTime() || B.isTime()) &&
           (Arithmetic || E.Op == Operator::NotEqual ||
            (Either(SortKind::Difference) && E.Op != Operator::Equal)))
    Diags.warning(E.Loc, "UPPAAL will take this for floating-point arithmetic, "
                         "since a boolean stands beside a clock");
}

void Portability::expr(const Expr &E) {
  switch (E.Kind) {
  case ExprKind::Binary:
    return binary(E);
  case ExprKind::Unary:
    if (E.Op >= Operator::PreIncrement)
      target(E.Operands[0]);
    return;
  case ExprKind::Assign: {
    const Sort &Target = sortOf(E.Operands[0]);
    if (E.Op != Operator::None &&
        (!Target.isIntegral() ||
         (E.Op == Operator::Add && !Target.is(SortKind::Int))))
      refused(E.Loc, "'" + spelling(E.Op) + "=' on " + describe(Target));
    return target(E.Operands[0]);
  }
  case ExprKind::Conditional: {
    const Sort &A = sortOf(E.Operands[1]), &B = sortOf(E.Operands[2]);
    if (!sortOf(E.Operands[0]).isGuard())
      refused(E.Loc, "a test before '?' that could not be a guard");
    if (A.is(SortKind::Difference) || B.is(SortKind::Difference))
      refused(E.Loc, "a difference of clocks as a value");
    else if (A.is(SortKind::Void))
      refused(E.Loc, "'?' between calls that return nothing; write 'if'");
    else if (!A.isQuantity() && !equivalent(A, B))
      refused(E.Loc, Unequal);
    return;
  }
  case ExprKind::Comma:
    for (ExprId Operand : E.Operands)
      effect(Operand);
    return;
  case ExprKind::Call:
    if ((E.Text == "ldexp" || E.Text == "fpclassify") && !E.Operands.empty() &&
        !sortOf(E.Operands.back()).isIntegral())
      refused(E.Loc, "a last argument of '" + E.Text + "' that is no integer");
    return;
  case ExprKind::Member:
  case ExprKind::MemberCall:
    if (const Expr &Owner = M[E.Operands[0]]; Owner.Kind == ExprKind::Call &&
                                              Owner.Operands.empty() &&
                                              !Found.has(E.Operands[0]))
      refused(Owner.Loc, "'()' after the name of a process");
    return;
  case ExprKind::String:
    if (E.Text.empty() || StringRef(E.Text).contains('"'))
      refused(E.Loc, "a string that is empty or holds a quote");
    return;
  default:
    return;
  }
}

/// E is evaluated for what it changes.
void Portability::effect(ExprId E) {
  const Sort &Is = sortOf(E).innermost();
  if (Is.is(SortKind::Channel) || Is.is(SortKind::Difference) ||
      (Is.isCondition() && !Is.isIntegral()))
    refused(M[E].Loc, describe(Is) + " as a statement");
}

void Portability::invariant(ExprId Id, bool MayHaveRates) {
  const Expr &E = M[Id];
  if (sortOf(Id).isIntegral())
    return;
  if (E.Kind == ExprKind::Forall || E.Op >= Operator::And) {
    bool Conjunction = E.Kind == ExprKind::Forall || E.Op == Operator::And;
    for (ExprId Part : E.Operands)
      invariant(Part, MayHaveRates && Conjunction);
    return;
  }
  CREOL_CHECK(E.Kind == ExprKind::Binary,
              "looking at the bounds in " + toString(M, Id));
  auto Either = [&](SortKind Kind) {
    return sortOf(E.Operands[0]).is(Kind) || sortOf(E.Operands[1]).is(Kind);
  };
  bool Greater = E.Op == Operator::Greater || E.Op == Operator::GreaterEqual;
  if (Either(SortKind::Rate)) {
    if (!MayHaveRates)
      refused(E.Loc, "a rate under a condition");
  } else if (E.Op == Operator::Equal) {
    refused(E.Loc, "'==' on a clock in an invariant; write '<=' and '>='");
  } else if (Either(SortKind::Clock) &&
             (Either(SortKind::Bool) || Either(SortKind::Difference) ||
              (Greater && Either(SortKind::Double)))) {
    refused(E.Loc, "this bound in an invariant, since it is no integer");
  }
}

/// Whether S is of that kind, or has a part or an index that is.
static bool holds(const Sort &S, SortKind Kind) {
  if (S.is(Kind))
    return true;
  if (S.Element)
    return S.Domain->is(Kind) || holds(*S.Element, Kind);
  return S.Fields && any_of(*S.Fields, [&](const auto &Field) {
           return holds(Field.second, Kind);
         });
}

void Portability::type(const Type &T, const Sort &Is) {
  if (T.Domain)
    domain(T.Domain);
  for (ExprId Bound : {T.Low, T.High})
    if (Bound && sortOf(Bound).is(SortKind::Bool))
      refused(M[Bound].Loc, "a boolean as the bound of a range");
  for (ExprId Part : {T.Low, T.High, T.Size})
    forEachPart(Part, [&](ExprId Id) {
      if (M[Id].Kind == ExprKind::Name && Found.has(Id) &&
          Found.of(Id).Roots.front()->Temporary)
        refused(M[Id].Loc, "a size or a bound that uses a function's constant "
                           "or a quantifier's variable");
    });
  if (T.Kind == TypeKind::Void && (T.Const || T.Meta))
    refused(T.Loc, "'const' or 'meta' before 'void'");
  if (T.Kind == TypeKind::String && !T.Const)
    refused(T.Loc, "a string that is not 'const'");
  if (T.Kind == TypeKind::Struct && holds(Is, SortKind::String))
    refused(T.Loc, "a string in a struct");
}

void Portability::variable(const Variable &V, bool InFunction) {
  const Sort &Is = Found.Types.at(V.Ty);
  if ((V.Initial || InFunction) && holds(Is, SortKind::Scalar))
    refused(V.Loc,
            "a scalar that has an initial value, or belongs to a function");
  if (V.Initial && Found.has(V.Initial) && sortOf(V.Initial).isTime())
    refused(M[V.Initial].Loc, "a clock as an initial value");
  if (V.Initial && !InFunction)
    if (const Expr &E = M[V.Initial]; E.Kind == ExprKind::Call &&
                                      startsWith(E.Text, "random") &&
                                      isRealFunction(E.Text))
      refused(E.Loc, "a random initial value");
}

void Portability::statement(const Stmt &S) {
  if (S.Kind == StmtKind::Declare)
    variable(S.Var, /*InFunction=*/true);
  if (S.Kind == StmtKind::ForEach)
    domain(S.Var.Ty);
  if (S.Kind == StmtKind::Eval)
    effect(S.Value);
  for (ExprId E : concat<const ExprId>(S.Start, S.Step))
    effect(E);
  for (StmtId Part : S.Body)
    statement(M[Part]);
}

void Portability::declarations(ArrayRef<Decl> Decls) {
  for (const Decl &D : Decls) {
    if (D.Kind == DeclKind::Variable && !D.Builtin)
      variable(D.Var, /*InFunction=*/false);
    if (D.Kind != DeclKind::Function)
      continue;
    const Sort &Result = Found.Types.at(D.Var.Ty);
    if (Result.Const || M[D.Var.Ty].Meta || holds(Result, SortKind::Array) ||
        holds(Result, SortKind::String))
      refused(
          D.Var.Loc,
          "a result that is 'const' or 'meta', or holds an array or a string");
    if (!Result.is(SortKind::Void) && !endsInReturn(M, M[D.Body]))
      refused(D.Var.Loc, "a function with a statement after its last 'return'");
    statement(M[D.Body]);
  }
}

void Portability::automaton(const Template &T) {
  declarations(T.Locals);
  for (const Location &L : T.Locations) {
    if (L.Invariant)
      invariant(L.Invariant, /*MayHaveRates=*/true);
    for (ExprId E : {L.Rate, L.RateDivisor})
      if (Found.has(E) &&
          !(L.RateDivisor ? sortOf(E).isIntegral() : sortOf(E).isNumber()))
        refused(M[E].Loc, describe(sortOf(E)) + " in this rate");
  }
  for (const Edge &E : T.Edges) {
    for (const Variable &V : E.Selects)
      domain(V.Ty);
    if (Found.has(E.Probability) && sortOf(E.Probability).is(SortKind::Bool))
      refused(M[E.Probability].Loc, "a boolean as a probability");
    for (ExprId Update : E.Updates)
      effect(Update);
    if (E.Sync == Direction::Receive && E.Guard &&
        !sortOf(E.Guard).isIntegral() && sortOf(E.Channel).Broadcast &&
        !sortOf(E.Channel).Urgent)
      ForbidsDeadlock = "a clock guard on the receiver of a broadcast";
  }
}

static ArrayRef<Variable> parametersOf(const Model &M, StringRef Process) {
  for (const Instance &I : M.Instances)
    if (I.Name == Process)
      return I.Parameters;
  auto Named = find_if(M.Templates,
                       [&](const Template &T) { return T.Name == Process; });
  CREOL_CHECK(Named != M.Templates.end(), "looking for process " + Process);
  return Named->Parameters;
}

void Portability::instance(const Instance &I) {
  for (auto [Parameter, Argument] : zip(parametersOf(M, I.Of), I.Arguments)) {
    NameSet Used;
    collectNames(Argument, Used);
    for (const Variable &Own : I.Parameters)
      if (Used.count(Own.Name) && !Own.ByReference &&
          !Found.Types.at(Own.Ty).Const &&
          !(Parameter.ByReference && M[Argument].Kind == ExprKind::Name))
        refused(M[Argument].Loc, "an argument that uses '" + Own.Name +
                                     "', which is not 'const'");
    if (Parameter.ByReference && Found.Types.at(Parameter.Ty).Const &&
        !Found.of(Argument).Constant)
      refused(M[Argument].Loc,
              "a variable as the argument for a template's 'const' reference");
  }
}

/// The names on which the sizes of T's arrays and scalar sets depend.
Portability::NameSet Portability::sizingNames(const Template &T) const {
  NameSet Names;
  std::function<void(TypeId, bool)> Collect = [&](TypeId Id, bool IsSize) {
    if (!Id)
      return;
    const Type &Part = M[Id];
    collectNames(Part.Size, Names);
    if (IsSize) {
      collectNames(Part.Low, Names);
      collectNames(Part.High, Names);
      Names.insert(Part.Name);
    }
    Collect(Part.Element, false);
    Collect(Part.Domain, true);
    for (const Variable &Field : Part.Fields)
      Collect(Field.Ty, false);
  };
  std::function<void(StmtId)> InStatement = [&](StmtId Id) {
    Collect(M[Id].Var.Ty, false);
    for_each(M[Id].Body, InStatement);
  };
  // A declaration can only depend on those before it.
  for (const Decl &D : reverse(T.Locals)) {
    bool Sizes = Names.count(D.Var.Name);
    Collect(D.Var.Ty, Sizes && D.Kind == DeclKind::Typedef);
    collectNames(Sizes ? D.Var.Initial : ExprId(), Names);
    for (const Variable &Parameter : D.Parameters)
      Collect(Parameter.Ty, false);
    if (D.Body)
      InStatement(D.Body);
  }
  return Names;
}

void Portability::freeParameters() {
  StringMap<NameSet> Sizing;
  for (const Template &T : M.Templates)
    Sizing[T.Name] = sizingNames(T);
  for (const Instance &I : M.Instances)
    for (auto [Parameter, Argument] : zip(parametersOf(M, I.Of), I.Arguments))
      if (Sizing[I.Of].count(Parameter.Name))
        collectNames(Argument, Sizing[I.Name]);
  for (const SystemEntry &Entry : M.System)
    for (const Variable &Free : parametersOf(M, Entry.Name))
      if (Sizing[Entry.Name].count(Free.Name))
        refused(Entry.Loc, "to make a process for each value of '" + Free.Name +
                               "', since a size depends on it");
}

/// In most places, UPPAAL reads the name of a type as nothing else.
void Portability::names() {
  NameSet Types;
  forEachDecl(M, [&](const Decl &D) {
    if (D.Kind == DeclKind::Typedef && !D.Builtin)
      Types.insert(D.Var.Name);
  });

  auto Check = [&](StringRef Name, SourceLoc Loc) {
    if (Types.count(Name))
      Diags.warning(Loc, "UPPAAL may refuse the name '" + Name +
                             "', since a type has it too");
  };
  auto CheckEach = [&](const auto &List) {
    for (const auto &Item : List)
      Check(Item.Name, Item.Loc);
  };
  for (const Decl &D : concat<const Decl>(M.Globals, M.SystemDecls))
    CheckEach(D.Parameters);
  for (const Template &T : M.Templates) {
    for (const Decl &D : T.Locals)
      CheckEach(D.Parameters);
    CheckEach(T.Parameters);
    CheckEach(T.Locations);
  }
  for (const Instance &I : M.Instances)
    CheckEach(I.Parameters);
  Found.forEachExpr([&](ExprId Id) {
    if (const Expr &E = M[Id];
        E.Kind == ExprKind::Member || E.Kind == ExprKind::MemberCall)
      Check(E.Text, E.Loc);
  });
  forEachName(M, [&](const std::string &Name) {
    if (Name.size() > LongestName)
      refused({}, "a name of more than " + Twine(LongestName) + " characters");
  });
}

void Portability::query(const Query &Q) {
  if (Q.Kind == QueryKind::Unsupported)
    Diags.warning(Q.Loc, Q.Feature + " are written as they stand, unchecked");
  if (Q.Divergent)
    Diags.warning(Q.Loc, "UPPAAL will also count runs in which time stops, so "
                         "it may answer this query otherwise");
  auto Check = [&](ExprId Part) {
    const Expr &E = M[Part];
    bool Reachability =
        Q.Kind == QueryKind::Always || Q.Kind == QueryKind::Possibly;
    if (E.Kind == ExprKind::Deadlock && !Reachability)
      refused(E.Loc, "'deadlock' in any query but 'A[]' and 'E<>'");
    else if (E.Kind == ExprKind::Deadlock && !ForbidsDeadlock.empty())
      refused(E.Loc, "'deadlock' in a model with " + ForbidsDeadlock);
    else if (E.Op == Operator::Xor)
      refused(E.Loc, "'xor' in a query; write '!='");
    else if (E.Domain && (M[E.Domain].Const || M[E.Domain].Meta))
      refused(E.Loc, "'const' and 'meta' in a query");
    // The name of a process has no sort.
    else if (Found.has(Part) &&
             (sortOf(Part).is(SortKind::Double) || sortOf(Part).Hybrid ||
              (E.Kind == ExprKind::Call && isRealFunction(E.Text))))
      refused(E.Loc,
              "floating-point numbers and hybrid clocks in a symbolic query");
  };
  forEachPart(Q.Predicate, Check);
  forEachPart(Q.Consequent, Check);
  for (ExprId E : Q.Values) {
    forEachPart(E, Check);
    if (sortOf(E).is(SortKind::Difference))
      refused(M[E].Loc, "the bound of a difference of clocks");
  }
}

void Portability::model() {
  for (const auto &[Id, Is] : Found.Types)
    type(M[Id], Is);
  Found.forEachExpr([&](ExprId Id) { expr(M[Id]); });
  for (const Conversion &C : Found.conversions())
    conversion(C);
  for (SourceLoc Loc : Found.ApparentWrites)
    refused(Loc, "this call, since it takes any use of a reference that is not "
                 "'const' for a side effect");
  declarations(M.Globals);
  declarations(M.SystemDecls);
  for (const Template &T : M.Templates)
    automaton(T);
  for (const Instance &I : M.Instances)
    instance(I);
  freeParameters();
  names();

  for (const std::vector<ChannelPriority> &List : M.ChannelPriorities)
    for (const ChannelPriority &P : List)
      if (P.Channel && Found.of(P.Channel).VariableAddress)
        refused(P.Loc, "a priority for a channel that a variable chooses");
  if (!M.ChannelPriorities.empty() ||
      any_of(M.System, [](const SystemEntry &E) { return E.Higher; }))
    ForbidsDeadlock = "priorities";
  for (const Query &Q : M.Queries)
    query(Q);
}

void cta::checkPortability(const Model &M, Diagnostics &Diags) {
  Diagnostics Unused;
  Typing Found(M);
  Checker Check(M, Unused, Checker::Nothing);
  Check.Record = &Found;
  // Only a check that finds no error gives every expression a sort.
  Check.Strict = !warnOfFlaws(M, Diags);
  Check.model();
  CREOL_CHECK(Check.Errors.empty(),
              "holding a checked model to UPPAAL's rules");
  Portability(M, Found, Diags).model();
}
