// Checks the values of annotations, and attaches them to the tree.

#include "Attach.h"

#include "Constants.h"
#include "creol/AST/Build.h"
#include "creol/AST/Walk.h"
#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::parse;
using namespace llvm;

/// The values that a key takes.
static Range domainOf(Key Which) {
  if (info(Which).IsTime)
    return {0, limits::TimeConstant};
  return {Which == Key::Bound ? 0 : INT32_MIN, INT32_MAX};
}

/// A's value or range. After an error it is one that causes no further error.
static Range evaluateRange(const Annotation &A, Constants &Known,
                           Diagnostics &Diags) {
  Range Domain = domainOf(A.Which);
  SmallVector<int64_t, 2> Ends;
  for (ExprId Id : A.Values) {
    std::optional<int64_t> Value = Id ? Known.valueOf(Id) : Range::Infinity;
    if (!Value)
      break;
    if ((Id || !info(A.Which).IsTime) &&
        (*Value < Domain.Low || *Value > Domain.High)) {
      Diags.error(A.Loc, quoted(A.Which) + " takes values from " +
                             Twine(Domain.Low) + " to " + Twine(Domain.High) +
                             ", not " + (Id ? std::to_string(*Value) : "inf"));
      break;
    }
    Ends.push_back(*Value);
  }
  if (Ends.size() == A.Values.size() && Ends.front() <= Ends.back())
    return {Ends.front(), Ends.back()};
  if (Ends.size() == 2)
    Diags.error(A.Loc, "the range " + Twine(Ends[0]) + ".." + Twine(Ends[1]) +
                           " is empty");
  int64_t Harmless =
      A.Which == Key::Worst || A.Which == Key::Every ? Domain.High : 0;
  return {Harmless, Harmless};
}

Attacher::Attacher(ArrayRef<Comment> Comments, const ParseOptions &Options,
                   Program &P, Diagnostics &Diags)
    : Diags(Diags) {
  std::vector<Annotation> All = scanAnnotations(Comments, P, Diags);
  Constants Known(All, Options, P, Diags);
  const Annotation *Previous = nullptr;
  for (const Annotation &A : All) {
    if (Known.isDeclared(A.Trailing))
      reportBareArithmetic(A, Diags);
    if (A.Which == Key::Object)
      P.Objects.push_back({A.Name, A.Loc, A.Of, A.Values, ""});
    else if (A.Which == Key::Scheduler && Previous &&
             Previous->Which == Key::Object && Previous->After == A.After)
      P.Objects.back().Scheduler = A.Name;
    else if (A.Which != Key::Const)
      Waiting.push_back(
          {A, A.Values.empty() ? Range() : evaluateRange(A, Known, Diags)});
    Previous = &A;
  }
}

MutableArrayRef<Attacher::Evaluated> Attacher::following(Anchor End) {
  size_t From =
      partition_point(Waiting,
                      [&](const Evaluated &A) { return A.After < End; }) -
      Waiting.begin();
  return MutableArrayRef<Evaluated>(Waiting).drop_front(From).take_while(
      [&](const Evaluated &A) { return A.After == End; });
}

Attacher::Taken Attacher::take(ArrayRef<Anchor> Ends, ArrayRef<Key> Allowed) {
  Taken Result{};
  for (Anchor End : Ends)
    for (Evaluated &A : following(End)) {
      if (A.Attached || !is_contained(Allowed, A.Which))
        continue;
      A.Attached = true;
      if (const Evaluated *Earlier =
              std::exchange(Result.at(size_t(A.Which)), &A)) {
        Diags.error(A.Loc, quoted(A.Which) + " is repeated");
        Diags.note(Earlier->Loc, "this one has the same owner");
      }
    }
  return Result;
}

bool Attacher::hasDeadline(Anchor End) {
  return any_of(following(End),
                [](const Evaluated &A) { return A.Which == Key::Deadline; });
}

void Attacher::attach(Stmt &S, ArrayRef<Anchor> Ends) {
  SmallVector<Key> Allowed = {Key::Best, Key::Worst};
  if (isCall(S))
    Allowed.push_back(Key::Deadline);
  if (S.Kind == StmtKind::While || S.Kind == StmtKind::DoWhile)
    Allowed.push_back(Key::Bound);
  Taken Found = take(Ends, Allowed);
  if (Found[Key::Deadline])
    S.Callee.Deadline = Found[Key::Deadline]->Value.Low;
  if (Found[Key::Bound])
    S.Bound = Found[Key::Bound]->Value.Low;

  const Evaluated *Best = Found[Key::Best], *Worst = Found[Key::Worst];
  if (!Best && !Worst)
    return;
  Range Time = {Best ? Best->Value.Low : 0, (Worst ? Worst : Best)->Value.Low};
  if (Time.Low > Time.High)
    return Diags.error(Best->Loc, "the best time, " + Twine(Time.Low) +
                                      ", is above the worst time, " +
                                      Twine(Time.High));
  if (S.Kind == StmtKind::Get && Time.Low != Time.High)
    Diags.warning(Worst->Loc, "a blocking '" + S.Label +
                                  "?' takes exactly its best time, so '@w' has "
                                  "no effect");
  S.Time = Time;
}

void Attacher::attach(MutableArrayRef<Variable> Group, ArrayRef<Anchor> Ends) {
  Taken Found = take(Ends, {Key::Range, Key::Abstract});
  for (Variable &V : Group) {
    V.Abstract |= Found[Key::Abstract] != nullptr;
    const Evaluated *Values = Found[Key::Range];
    if (!Values)
      continue;
    if (V.Values)
      Diags.error(Values->Loc, "'@range' is repeated");
    else if (V.Ty.Kind != TypeKind::Int)
      Diags.error(Values->Loc, "'@range' is for integers, but '" + V.Name +
                                   "' has type '" + V.Ty.Name + "'");
    else
      V.Values = Values->Value;
  }
}

void Attacher::attach(Method &M, ArrayRef<Anchor> Ends) {
  SmallVector<Key> Allowed = {Key::Priority};
  if (M.Name == "init" || M.Name == "run")
    Allowed.push_back(Key::Deadline);
  Taken Found = take(Ends, Allowed);
  if (Found[Key::Priority])
    M.Priority = Found[Key::Priority]->Value.Low;
  if (Found[Key::Deadline])
    M.StartDeadline = Found[Key::Deadline]->Value.Low;
}

Arrival Attacher::arrival(const Taken &Found) {
  const Evaluated &Every = *Found[Key::Every];
  bool IsFixed = Every.Value.Low == Every.Value.High;
  Arrival Result;
  Result.Every = Every.Value;
  Result.First = Found[Key::First] ? Found[Key::First]->Value
                                   : Range{0, IsFixed ? 0 : Every.Value.High};
  if (Every.Value.High == 0)
    Diags.error(Every.Loc, "'@every' must allow a gap above 0");
  if (Found[Key::Never])
    Diags.error(Found[Key::Never]->Loc, "'@never' contradicts '@every'");
  if (Found[Key::Deadline])
    Result.Deadline = Found[Key::Deadline]->Value.Low;
  else
    Diags.error(Every.Loc, "'@every' needs the calls' deadline, as in '@d 10'");

  if (const Evaluated *Jitter = Found[Key::Jitter]) {
    Result.Jitter = Jitter->Value.Low;
    if (!IsFixed)
      Diags.error(Jitter->Loc, "'@jitter' needs a fixed period, not a range");
    else if (Result.Jitter > Every.Value.Low)
      Diags.error(Jitter->Loc, "the jitter, " + Twine(Result.Jitter) +
                                   ", is above the period, " +
                                   Twine(Every.Value.Low));
  }
  return Result;
}

void Attacher::attach(Operation &Op, ArrayRef<Anchor> Ends) {
  Taken Found = take(Ends, {Key::Every, Key::Deadline, Key::First, Key::Jitter,
                            Key::Never, Key::Reply});
  Op.Never = Found[Key::Never];
  if (Found[Key::Reply])
    Op.Reply = Found[Key::Reply]->Value;
  if (Found[Key::Every]) {
    Op.Arrives = arrival(Found);
    return;
  }
  for (Key Which : {Key::Deadline, Key::First, Key::Jitter})
    if (Found[Which])
      Diags.error(Found[Which]->Loc,
                  quoted(Which) + " on an operation needs '@every'");
}

void Attacher::attach(Interface &I, ArrayRef<Anchor> Ends) {
  if (const Evaluated *Drawn = take(Ends, Key::Behavior)[Key::Behavior])
    I.Drawn = Behavior{Drawn->Of, Drawn->Name, Drawn->Loc};
}

void Attacher::reportUnattached() const {
  for (const Evaluated &A : Waiting)
    if (!A.Attached)
      Diags.error(A.Loc, quoted(A.Which) +
                             " has nothing to attach to; it must follow " +
                             info(A.Which).Place);
}
