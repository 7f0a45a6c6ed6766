// Checks templates, the system and queries.

#include "creol/CTA/Check.h"

#include "Checker.h"
#include "creol/CTA/Names.h"
#include "creol/CTA/Print.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

Sort Checker::constraint(ExprId E, StringRef What) {
  Sort Is = pure(E, What).Is;
  if (Is.is(SortKind::Formula))
    return error(M[E].Loc, What + " must be a conjunction of clock bounds; it "
                                  "cannot negate them or choose between them")
        .Is;
  if (!Is.isGuard())
    return error(M[E].Loc, What + " must be a condition, not " + describe(Is))
        .Is;
  return Is;
}

Sort Checker::channel(ExprId E) {
  Sort Is = pure(E, "a synchronisation").Is;
  if (!Is.is(SortKind::Channel) && !Is.isError())
    error(M[E].Loc, "expected a channel, found " + describe(Is));
  return Is;
}

/// A rate or a probability.
void Checker::statistical(ExprId E, StringRef What) {
  if (E && Strict)
    convert(pure(E, What), {SortKind::Double}, M[E].Loc);
}

void Checker::location(const Location &L) {
  InLabel = "invariant";
  if (L.Invariant)
    constraint(L.Invariant, "an invariant");
  InLabel = "rate";
  statistical(L.Rate, "a rate");
  statistical(L.RateDivisor, "a rate");
  InLabel = "locations";
  bool Initial = &L == &InTemplate->Locations[InTemplate->Initial];
  if (Strict && L.Branchpoint &&
      (Initial || L.Kind != Urgency::Normal || L.Invariant))
    error(L.Loc, "a branchpoint cannot be initial, urgent or committed, and "
                 "has no invariant");
  declare(L.Branchpoint ? SymbolKind::Branchpoint : SymbolKind::Location,
          L.Name, L.Loc, {});
}

void Checker::edge(const Edge &E) {
  Scope Selected(*this);
  InLabel = "select";
  for (const Variable &V : E.Selects)
    bind(V.Name, V.Loc, V.Ty).Is.Const = true;
  InLabel = "guard";
  bool Timed =
      E.Guard && constraint(E.Guard, "a guard").is(SortKind::Constraint);
  InLabel = "synchronisation";
  if (E.Sync != Direction::None && channel(E.Channel).Urgent && Timed)
    warning(
        M[E.Channel].Loc,
        "only statistical queries allow a clock guard on an urgent channel");
  InLabel = "assignment";
  for (ExprId Update : E.Updates)
    expr(Update);
  InLabel = "probability";
  statistical(E.Probability, "a probability");
}

void Checker::automaton(const Template &T) {
  CREOL_CHECK(T.Initial < T.Locations.size(), "checking template " + T.Name);
  for (const Edge &E : T.Edges)
    CREOL_CHECK(std::max(E.Source, E.Target) < T.Locations.size(),
                "checking an edge of template " + T.Name);
  Symbol &P = declare(SymbolKind::Process, T.Name, T.Loc, {});
  SaveAndRestore<const Template *> Inside(InTemplate, &T);
  Scope Locals(*this);
  size_t First = Symbols.size();
  InLabel = "parameters";
  P.Parameters = parameters(T.Parameters);
  InLabel = "declarations";
  declarations(T.Locals);
  for (const Location &L : T.Locations)
    location(L);

  MemberTable &Members = MemberTables.emplace_back();
  for (Symbol &S : drop_begin(Symbols, First))
    if (S.Level == Level)
      Members[S.Name] = &S;
  P.Members = &Members;
  for (const Edge &E : T.Edges)
    edge(E);
}

void Checker::instance(const Instance &I) {
  const Symbol *Of = find(I.Of, I.Loc, SymbolKind::Process);
  Symbol &P = declare(SymbolKind::Process, I.Name, I.Loc, {});
  Scope Free(*this);
  P.Parameters = parameters(I.Parameters);
  if (!Of)
    return;
  P.Members = Of->Members;
  // Each has one value in a process, so it can be an argument or an index.
  for (Symbol *Parameter : P.Parameters)
    Parameter->Constant = !Parameter->ByReference;
  SaveAndRestore<StringRef> Pure(InPure, "an argument of a template");
  std::vector<TypedExpr> Values = arguments(*Of, I.Loc, I.Arguments);
  for (size_t N = 0; N != Values.size(); ++N)
    if (!Values[N].Constant &&
        (!Of->Parameters[N]->ByReference || Values[N].Roots.empty() ||
         Values[N].VariableAddress))
      error(M[I.Arguments[N]].Loc, "the argument for '" +
                                       Of->Parameters[N]->Name +
                                       "' must be constant");
}

void Checker::systemEntry(const SystemEntry &Entry) {
  Symbol *P = find(Entry.Name, Entry.Loc, SymbolKind::Process);
  if (!P)
    return;
  if (std::exchange(P->InSystem, true)) {
    error(Entry.Loc, "'" + Entry.Name + "' is already in the system");
    return;
  }
  for (const Symbol *Free : P->Parameters)
    if (!Free->Is.isError() &&
        (Free->ByReference ||
         !(Free->Is.Bounded || Free->Is.is(SortKind::Scalar))))
      error(Entry.Loc,
            "'" + Entry.Name + "' needs an argument for '" + Free->Name +
                "'; only a range of integers or a scalar set is instantiated "
                "for all its values");
}

void Checker::query(const Query &Q) {
  if (Q.Kind == QueryKind::Invalid)
    error(Q.Loc, Q.Feature);
  for (ExprId E : {Q.Predicate, Q.Consequent})
    if (Sort Is = E ? pure(E, "a query").Is : Sort(); !Is.isCondition())
      error(M[E].Loc, "a query must be a condition, not " + describe(Is));
  for (ExprId E : Q.Values)
    if (Sort Is = pure(E, "a query").Is; !Is.isQuantity())
      error(M[E].Loc, "expected an integer or a clock, found " + describe(Is));
}

void Checker::model() {
  Scope Globals(*this);
  declarations(M.Globals);
  for (const Template &T : M.Templates)
    automaton(T);
  declarations(M.SystemDecls);
  for (const std::vector<ChannelPriority> &List : M.ChannelPriorities)
    for (const ChannelPriority &P : List)
      if (P.Channel) {
        Sort Is = pure(P.Channel, "a priority").Is.innermost();
        if (!Is.is(SortKind::Channel) && !Is.isError())
          error(P.Loc, "only a channel can be given a priority here");
      }
  for (const Instance &I : M.Instances)
    instance(I);
  for (const SystemEntry &Entry : M.System)
    systemEntry(Entry);

  StringSet<> Names;
  for (const Query &Q : M.Queries) {
    InQuery = &Q;
    if (!Q.Name.empty() && !Names.insert(Q.Name).second)
      error(Q.Loc, "there is already a query named '" + Q.Name + "'");
    query(Q);
  }
}

/// Spares most models a second check.
static bool mayHaveFlaws(const Model &M) {
  for (ExprId Id{0}; Id.Value != M.Exprs.size(); ++Id.Value)
    if (M[Id].Kind == ExprKind::Rate ||
        (M[Id].Kind == ExprKind::Call && isRealFunction(M[Id].Text)))
      return true;
  return any_of(M.Templates, [](const Template &T) {
    return any_of(T.Locations,
                  [](const Location &L) { return L.Rate || L.Branchpoint; }) ||
           any_of(T.Edges, [](const Edge &E) { return bool(E.Probability); });
  });
}

static std::vector<Flaw> networkErrors(const Model &M, bool Strict) {
  Diagnostics Unused;
  Checker Check(M, Unused, Checker::Nothing);
  Check.Strict = Strict;
  Check.model();
  return std::move(Check.Errors);
}

std::vector<Flaw> cta::findFlaws(const Model &M) {
  if (!mayHaveFlaws(M))
    return {};
  std::vector<Flaw> Flaws = networkErrors(M, /*Strict=*/true);
  if (!Flaws.empty() && !networkErrors(M, /*Strict=*/false).empty())
    return {};
  return Flaws;
}

bool cta::warnOfFlaws(const Model &M, Diagnostics &Diags) {
  std::vector<Flaw> Flaws = findFlaws(M);
  for (const Flaw &F : Flaws)
    Diags.warning(F.Loc, "UPPAAL will refuse this: " + F.Message);
  return !Flaws.empty();
}

bool cta::checkModel(const Model &M, Diagnostics &Diags) {
  unsigned Before = Diags.errorCount();
  Checker(M, Diags, Checker::All).model();
  if (Diags.errorCount() != Before)
    return false;
  warnOfFlaws(M, Diags);
  return true;
}

bool cta::checkNetwork(Model &M, Diagnostics &Diags) {
  unsigned Before = Diags.errorCount();
  Checker Check(M, Diags, Checker::OutsideQueries);
  Check.model();
  for (auto &[Position, Error] : Check.QueryErrors) {
    Query &Q = M.Queries[Position];
    Q.Text = toString(M, Q);
    Q.Kind = QueryKind::Invalid;
    Q.Loc = Error.Loc;
    Q.Feature = std::move(Error.Message);
    Q.Predicate = Q.Consequent = {};
    Q.Values.clear();
  }
  if (Diags.errorCount() != Before)
    return false;
  warnOfFlaws(M, Diags);
  return true;
}

void cta::warnOfInvalidQueries(const Model &M, Diagnostics &Diags) {
  for (const Query &Q : M.Queries)
    if (Q.Kind == QueryKind::Invalid)
      Diags.warning(Q.Loc,
                    Q.Feature + " (in a query, which will not be answered)");
}
