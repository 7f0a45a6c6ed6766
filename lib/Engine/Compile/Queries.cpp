// Compiles queries, which alone may look into processes.

#include "Compiler.h"

#include "creol/CTA/Names.h"

#include <functional>

using namespace creol;
using namespace creol::cta;
using namespace creol::engine;
using namespace llvm;

const StringMap<unsigned> &Compiler::locationNames(unsigned Process) {
  unsigned Index = Net.Names.Processes[Process].Template;
  const std::vector<cta::Location> &Locations = M.Templates[Index].Locations;
  StringMap<unsigned> &Names = LocationNames[Index];
  if (Names.empty())
    for (unsigned I = 0; I != Locations.size(); ++I)
      Names[Locations[I].Name] = I;
  return Names;
}

const Compiler::Family *Compiler::familyOf(ExprId Id) {
  const Expr &E = M[Id];
  if (E.Kind != ExprKind::Name && E.Kind != ExprKind::Call)
    return nullptr;
  auto Found = Families.find(E.Text);
  if (Found == Families.end() || Here->find(E.Text) ||
      Found->second.First >= ProcessScopes.size())
    return nullptr;
  return &Found->second;
}

std::optional<unsigned> Compiler::processOf(ExprId Id) {
  const Expr &E = M[Id];
  const Family *Group = familyOf(Id);
  if (!Group || E.Operands.size() != Group->Parameters.size())
    return std::nullopt;
  int64_t Offset = 0;
  for (auto [Argument, Range] : zip(E.Operands, Group->Parameters)) {
    Value V = value(Argument);
    if (!V.isConstant())
      unsupported(M[Argument].Loc, "processes chosen by a variable");
    else if (!Range.contains(V.Range))
      error(M[Argument].Loc,
            "'" + E.Text + "' has no process for " + Twine(V.Range.Low));
    Offset = Refused ? 0 : Offset * Range.size() + V.Range.Low - Range.Low;
  }
  return Group->First + Offset;
}

/// The process and the location, if E is such as `P.idle`.
std::optional<std::pair<unsigned, unsigned>> Compiler::locationOf(ExprId Id) {
  const Expr &E = M[Id];
  if (E.Kind != ExprKind::Member)
    return std::nullopt;
  std::optional<unsigned> Owner = processOf(E.Operands[0]);
  if (!Owner)
    return std::nullopt;
  const StringMap<unsigned> &Names = locationNames(*Owner);
  auto Found = Names.find(E.Text);
  if (Found == Names.end())
    return std::nullopt;
  return std::pair(*Owner, Found->second);
}

std::optional<unsigned> Compiler::anchorOf(ExprId Id, bool Sense) {
  const Expr &E = M[Id];
  if (isNegation(E))
    return anchorOf(E.Operands[0], !Sense);
  if (std::optional<Junction> J = junctionOf(E, Sense); J && J->IsConjunction) {
    std::optional<unsigned> Left = anchorOf(E.Operands[0], J->LeftSense);
    return Left ? Left : anchorOf(E.Operands[1], Sense);
  }
  auto Where = Sense ? locationOf(Id) : std::nullopt;
  if (!Where)
    return std::nullopt;
  const Process &P = Net.Processes[Where->first];
  if (P.Sleeper && Where->second == P.Initial)
    return std::nullopt;
  return P.Locations[Where->second].Number;
}

Formula Compiler::test(CompiledQuery &Q, function_ref<void(Label &)> Body) {
  Emitter Code(Slots);
  Formula Result = {Formula::Test, entryPoint(Code, Body), {}};
  append_range(Q.Tests, Code.Tests);
  MetaUse.addCondition(Code.Meta);
  // A disjunction of nothing is false.
  return Code.onlyRejects() ? Formula{Formula::Any, {}, {}} : Result;
}

Formula Compiler::formula(ExprId Id, bool Sense, CompiledQuery &Q) {
  const Expr &E = M[Id];
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!proceed(E.Loc))
    return {};
  if (!isTimed(Id))
    return test(Q, [&](Label &Fail) { jumpIf(Id, !Sense, Fail); });
  if (E.Kind == ExprKind::Deadlock)
    return {Sense ? Formula::Deadlock : Formula::NoDeadlock, {}, {}};
  if (isNegation(E))
    return formula(E.Operands[0], !Sense, Q);

  // Once a part decides the whole, the later ones are not even compiled.
  Formula Result = {Formula::Any, {}, {}};
  bool Decided = false;
  auto Add = [&](ExprId Part, bool PartSense) {
    if (Decided)
      return;
    Formula F = formula(Part, PartSense, Q);
    bool IsTrue = F.Kind == Formula::Test && !F.Code;
    bool IsFalse = F.Kind == Formula::Any && F.Parts.empty();
    Decided = Result.Kind == Formula::All ? IsFalse : IsTrue;
    Result.Parts.push_back(std::move(F));
  };
  if (std::optional<Junction> J = junctionOf(E, Sense)) {
    Result.Kind = J->IsConjunction ? Formula::All : Formula::Any;
    Add(E.Operands[0], J->LeftSense);
    Add(E.Operands[1], Sense);
  } else if (isQuantifier(E)) {
    if ((E.Kind == ExprKind::Forall) == Sense)
      Result.Kind = Formula::All;
    quantify(Id, /*Unroll=*/true, [&] { Add(E.Operands[0], Sense); });
  } else if (E.Op == Operator::Xor) {
    for (bool Left : {true, false})
      Result.Parts.push_back({Formula::All,
                              {},
                              {formula(E.Operands[0], Left, Q),
                               formula(E.Operands[1], Left != Sense, Q)}});
  } else if (isComparison(E)) {
    auto Holds = [&](Operator Comparison) {
      return test(Q, [&](Label &) { constrain(Id, Comparison); });
    };
    Operator Wanted = Sense ? E.Op : negate(E.Op);
    if (Wanted != Operator::NotEqual)
      return Holds(Wanted);
    Result.Parts = {Holds(Operator::Less), Holds(Operator::Greater)};
  } else {
    unsupported(E.Loc, "clock values outside of constraints");
  }
  return Result;
}

Measure Compiler::measure(ExprId E) {
  Measure Result;
  Emitter Code(Slots);
  Result.Code = entryPoint(Code, [&](Label &) {
    bool IsClock = isTimed(E);
    if (IsClock && !staticShape(E))
      return unsupported(M[E].Loc, "bounds of expressions over clocks");
    Value V = IsClock ? load(place(E)) : value(E);
    Result.Result = Slots.slotOf(V);
    if (IsClock)
      Result.Clocks = V.Range;
  });
  MetaUse.addCondition(Code.Meta);
  return Result;
}

void Compiler::compileFormulas(const Query &Source, CompiledQuery &Q) {
  if (Q.Kind == QueryKind::Eventually ||
      Q.Kind == QueryKind::PotentiallyAlways) {
    Q.Kept =
        formula(Source.Predicate, Q.Kind == QueryKind::PotentiallyAlways, Q);
    return;
  }
  bool Sense = Q.Kind != QueryKind::Always;
  if (Source.Predicate) {
    Q.Sought = formula(Source.Predicate, Sense, Q);
    Q.Anchor = anchorOf(Source.Predicate, Sense);
  }
  if (Q.Kind == QueryKind::LeadsTo)
    Q.Kept = formula(Source.Consequent, false, Q);
  for (ExprId E : Source.Values)
    Q.Measures.push_back(measure(E));
}

/// A query that cannot be compiled says why, and leaves the others alone.
CompiledQuery Compiler::query(const Query &Source) {
  CompiledQuery Q;
  Q.Kind = Source.Kind;
  if (Q.Kind == QueryKind::Invalid) {
    Q.Invalid = Source.Feature;
    return Q;
  }
  if (Q.Kind == QueryKind::Unsupported || Q.Kind == QueryKind::Heading) {
    Q.Unsupported = Source.Feature.empty() ? "headings" : Source.Feature;
    return Q;
  }
  // What stands around a floating-point function in a query is unchecked.
  std::function<bool(ExprId)> CallsReal = [&](ExprId Id) {
    if (!Id)
      return false;
    const Expr &E = M[Id];
    if (E.Kind == ExprKind::Call && isRealFunction(E.Text) &&
        !Here->find(E.Text) && !Templates.count(E.Text) &&
        !Instances.count(E.Text))
      return true;
    return any_of(E.Operands, CallsReal) ||
           (E.Domain &&
            (CallsReal(M[E.Domain].Low) || CallsReal(M[E.Domain].High)));
  };
  if (CallsReal(Source.Predicate) || CallsReal(Source.Consequent) ||
      any_of(Source.Values, CallsReal)) {
    Q.Unsupported = "floating-point numbers";
    return Q;
  }
  Timed.clear();
  compileFormulas(Source, Q);
  if (Refused && Refused->Kind != Refusal::Stopped) {
    if (Refused->Kind == Refusal::Error)
      Net.Warnings.push_back({Refused->Loc, Refused->Message});
    (Refused->Kind == Refusal::Error ? Q.Invalid : Q.Unsupported) =
        Refused->Message;
    Q.Tests.clear();
    Refused.reset();
    // One of them may have been left half compiled.
    for (Function &F : Functions)
      F.Versions.clear();
  }
  return Q;
}
