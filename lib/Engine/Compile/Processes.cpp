// Instantiates the processes of the `system` line, and compiles their edges.

#include "Compiler.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;
using cta::Direction;
using cta::ExprId;
using cta::ExprKind;

/// Makes a process for each combination of the free parameters.
void Compiler::instantiateAll(const cta::SystemEntry &Entry) {
  const cta::Instance *Partial = Instances.lookup(Entry.Name);
  const cta::Template *Whole = Templates.lookup(Entry.Name);
  if (!Partial && !Whole)
    return error(Entry.Loc, "no template '" + Entry.Name + "'");
  ProcessLevel += Entry.Higher;
  Net.HasPriorities |= ProcessLevel != 0;
  Family &Group = Families[Entry.Name] = {unsigned(Net.Processes.size()), {}};
  int64_t Count = 1;
  for (const cta::Variable &V :
       Partial ? Partial->Parameters : Whole->Parameters) {
    SaveAndRestore InScope(Here, Partial ? SystemScope : Globals);
    Group.Parameters.push_back(domainOf(V.Ty));
    Count = std::min(Count * Group.Parameters.back().size(),
                     limits::NetworkProcesses + 1);
  }
  isWithin(Group.First + Count, limits::NetworkProcesses, Entry.Loc,
           "processes");

  std::vector<int64_t> Values(Group.Parameters.size());
  for (int64_t Number = 0; Number != Count && !Refused; ++Number) {
    for (int64_t I = Values.size() - 1, Rest = Number; I >= 0; --I) {
      Values[I] = Group.Parameters[I].Low + Rest % Group.Parameters[I].size();
      Rest /= Group.Parameters[I].size();
    }
    ProcessName = Entry.Name;
    for (size_t I = 0; I != Values.size(); ++I)
      ProcessName += (I ? "," : "(") + std::to_string(Values[I]) +
                     (I + 1 == Values.size() ? ")" : "");
    instantiate(Entry.Name, Entry.Loc, [&](unsigned I, const cta::Variable &V) {
      return variable(V, shapeOf(V.Ty), [&](Place Own) {
        store(Own, Value::constant(Values[I]), {});
      });
    });
  }
}

Meaning Compiler::bindArgument(const cta::Variable &Parameter, ExprId Argument,
                               Scope &Caller) {
  const Shape *Type = shapeOf(Parameter.Ty);
  SaveAndRestore InScope(Here, &Caller);
  if (!Parameter.ByReference)
    return variable(Parameter, Type,
                    [&](Place Own) { initialise(Own, Argument); });
  Place P = fixedPlace(Argument);
  if (P.Type->Size != Type->Size)
    error(M[Argument].Loc, "the arrays differ in size");
  if (P.Storage == Place::Local)
    P.Storage = Place::Frozen;
  return P;
}

/// Follows partial instantiations down to a template.
void Compiler::instantiate(StringRef Name, SourceLoc Loc, Binder Bind) {
  SaveAndRestore Deeper(Depth, Depth + 1);
  const cta::Instance *Partial = Instances.lookup(Name);
  const cta::Template *Whole = Templates.lookup(Name);
  if (!proceed(Loc))
    return;
  Scope &Own = Scopes.emplace_back(Partial ? SystemScope : Globals);
  SaveAndRestore InScope(Here, &Own);
  const auto &Parameters = Partial ? Partial->Parameters : Whole->Parameters;
  for (unsigned I = 0; I != Parameters.size(); ++I) {
    size_t Cells = Net.CellSlots.size();
    Own.define(Parameters[I].Name, Bind(I, Parameters[I]));
    // Only a template's own parameters are variables of the process.
    if (Partial) {
      Net.CellSlots.resize(Cells);
      Net.Names.Cells.resize(Cells);
    }
  }
  if (!Partial)
    return compileProcess(*Whole);
  instantiate(Partial->Of, Partial->Loc,
              [&](unsigned I, const cta::Variable &Parameter) {
                return bindArgument(Parameter, Partial->Arguments[I], Own);
              });
}

static bool isFixedUpperBound(const Instruction &I, const Program &P) {
  auto IsConstant = [&](Slot S) { return P.Fields[S].Low == P.Fields[S].High; };
  return I.Op == Opcode::Constrain && IsConstant(I.A) && IsConstant(I.B) &&
         IsConstant(I.C) && P.Initial[I.B] == 0 && P.Initial[I.C] >= 0;
}

void Compiler::compileProcess(const cta::Template &T) {
  declare(T.Locals);
  PartCount += T.Locations.size() + T.Edges.size();
  if (!isWithin(PartCount, limits::NetworkParts, T.Loc, "locations and edges"))
    return;
  Net.Names.Processes.push_back(
      {ProcessName, unsigned(&T - M.Templates.data())});
  ProcessScopes.push_back(Here);
  Process &P = Net.Processes.emplace_back();
  P.Initial = T.Initial;
  P.Priority = ProcessLevel;
  P.At = Slots.add({0, int64_t(T.Locations.size()) - 1}, T.Initial);
  ComparedSlots.push_back(P.At);

  P.Locations.reserve(T.Locations.size());
  for (const cta::Location &Source : T.Locations) {
    Location &L = P.Locations.emplace_back();
    L.Kind = Source.Kind;
    L.Number = Net.LocationCount++;
    Emitter Code(Slots);
    if (Source.Invariant)
      L.Invariant = entryPoint(
          Code, [&](Label &Fail) { require(Source.Invariant, true, Fail); });
    MetaUse.addCondition(Code.Meta);
    L.Tests = std::move(Code.Tests);
    if (L.Invariant && all_of(Code.Code, [&](const Instruction &I) {
          return isFixedUpperBound(I, Net.Code);
        })) {
      for (const Instruction &I : Code.Code)
        L.Fixed.push_back({zone::Clock(Net.Code.Initial[I.A]), 0,
                           zone::atMost(Net.Code.Initial[I.C]) - I.D});
      L.Invariant = {};
    }
  }
  Branching Ways;
  for (const cta::Edge &E : T.Edges)
    if (T.Locations[E.Source].Branchpoint)
      Ways.Leaving.emplace(E.Source, &E);
  for (const cta::Edge &E : T.Edges)
    if (!T.Locations[E.Source].Branchpoint)
      followBranches(T, E.Target, Ways, [&] { addEdge(T, E, Ways.Taken, P); });
}

void Compiler::addEdge(const cta::Template &T, const cta::Edge &Source,
                       ArrayRef<Branch> Branches, Process &P) {
  std::optional<Edge> E = compileEdge(Source, Branches);
  if (!E)
    return;
  E->Process = Net.Processes.size() - 1;
  E->Index = &Source - T.Edges.data();
  E->TargetNumber = P.Locations[E->Target].Number;
  Location &From = P.Locations[E->Source];
  From.SendsUrgently |= E->Urgent && E->Sync == Direction::Send;
  if (E->Sync == Direction::Receive)
    From.Heard =
        From.Receiving.empty() ? E->Channels : From.Heard.hull(E->Channels);
  (E->Sync == Direction::Receive ? From.Receiving : From.Initiating)
      .push_back(std::move(*E));
}

/// Nothing if the guard is false for this process.
std::optional<Edge> Compiler::compileEdge(const cta::Edge &Source,
                                          ArrayRef<Branch> Branches) {
  Edge E;
  E.Source = Source.Source;
  E.Target = Branches.empty() ? Source.Target : Branches.back().Source->Target;
  E.Sync = Source.Sync;
  Scope Inner(Here);
  SaveAndRestore InScope(Here, &Inner);
  for (const cta::Variable &V : Source.Selects) {
    Select &S = E.Selects.emplace_back();
    S.Values = domainOf(V.Ty);
    S.Target = Slots.add();
    Inner.define(V.Name, Value{S.Values, S.Target});
  }
  Emitter Guard(Slots), Update(Slots);
  E.Guard = entryPoint(Guard, [&](Label &Fail) {
    if (Source.Guard)
      require(Source.Guard, true, Fail);
    if (!Source.Channel || !Out->isReachable())
      return;
    Place Channel = target(Source.Channel);
    Value Number = load(Channel);
    E.Channel = Slots.slotOf(Number);
    E.Channels = Number.Range;
    if (const Shape *Type = rootShape(Source.Channel)) {
      E.Urgent = Type->Urgent;
      E.Broadcast = Type->Broadcast;
    } else {
      unsupported(M[Source.Channel].Loc,
                  "choices between channels of different kinds");
    }
    if (E.Urgent && !Out->Tests.empty())
      unsupported(M[Source.Channel].Loc, "clock guards on urgent channels");
  });
  if (Refused || Guard.onlyRejects() ||
      (!Guard.isReachable() && E.Sync == Direction::Receive))
    return std::nullopt;
  bindSelects(Source, E);
  E.Update = entryPoint(Update, [&](Label &) {
    for (ExprId Each : Source.Updates)
      discard(Each);
    for (const Branch &Next : Branches) {
      SaveAndRestore InBranch(Here, Next.Selected);
      for (ExprId Each : Next.Source->Updates)
        discard(Each);
    }
  });
  MetaUse.addCondition(Guard.Meta);
  MetaUse.addUpdate(E, Update.Meta);
  E.Tests = std::move(Guard.Tests);
  E.Resets = std::move(Update.CertainResets);
  return E;
}

/// The type of the channel E, or of its array; null if its kind can vary.
const Shape *Compiler::rootShape(ExprId E) {
  while (M[E].Kind == ExprKind::Subscript)
    E = M[E].Operands[0];
  if (M[E].Kind != ExprKind::Conditional)
    return staticShape(E);
  const Shape *A = rootShape(M[E].Operands[1]),
              *B = rootShape(M[E].Operands[2]);
  return A && B && A->Urgent == B->Urgent && A->Broadcast == B->Broadcast
             ? A
             : nullptr;
}

/// Finds the selects that a receiver can read off the channel.
void Compiler::bindSelects(const cta::Edge &Source, Edge &E) {
  if (E.Sync == Direction::Receive && !E.Selects.empty()) {
    SmallVector<ExprId> Indices;
    ExprId Root = Source.Channel;
    for (; M[Root].Kind == ExprKind::Subscript; Root = M[Root].Operands[0])
      Indices.push_back(M[Root].Operands[1]);
    if (M[Root].Kind != ExprKind::Name)
      Indices.clear();
    Place Array = Indices.empty() ? Place() : place(Root);
    for (ExprId Index : reverse(Indices)) {
      const Value *Named = M[Index].Kind == ExprKind::Name
                               ? std::get_if<Value>(Here->find(M[Index].Text))
                               : nullptr;
      for (Select &S : E.Selects)
        if (Named && Named->Where == S.Target && S.Values.size() > 1 &&
            Array.Type->Range.contains(S.Values))
          S = {S.Target, S.Values, int32_t(Array.Type->Element->Size),
               int32_t(Array.Base), Array.Type->Range};
      Array.Type = Array.Type->Element;
    }
  }
  int64_t Choices = 1;
  for (const Select &S : E.Selects)
    if (!S.Stride &&
        !isWithin(Choices *= S.Values.size(), limits::SelectChoices, Source.Loc,
                  "combinations of 'select' values"))
      return;
}

static bool onlyWaits(const Location &L) {
  return L.Kind == cta::Urgency::Normal && !L.Invariant && L.Fixed.empty() &&
         L.Initiating.empty() && L.Limits.empty() &&
         all_of(L.Receiving,
                [](const Edge &E) { return E.Channels.size() == 1; });
}

void Compiler::findSleepers() {
  for (Process &P : Net.Processes)
    if (onlyWaits(P.Locations[P.Initial])) {
      P.Sleeper = Net.Sleepers.size();
      Net.Sleepers.push_back(&P);
    }
  for (size_t First = 0; First < Net.Sleepers.size();
       First += Network::AwakeBits) {
    size_t Bits =
        std::min<size_t>(Net.Sleepers.size() - First, Network::AwakeBits);
    Net.Awake.push_back(Slots.add({0, (1 << Bits) - 1}));
  }
  append_range(ComparedSlots, Net.Awake);
}

void Compiler::rankChannels() {
  if (M.ChannelPriorities.empty())
    return;
  if (M.ChannelPriorities.size() > 1)
    return unsupported(M.ChannelPriorities[1].front().Loc,
                       "several 'chan priority' declarations");
  unsigned Level = 0;
  for (const cta::ChannelPriority &Entry : M.ChannelPriorities.front()) {
    Level += Entry.Higher;
    if (!Entry.Channel) {
      Net.DefaultLevel = Level;
    } else if (Place P = fixedPlace(Entry.Channel); !Refused) {
      int64_t First = P.addresses().Low;
      Net.ChannelLevels.push_back({{First, First + P.Type->Size - 1}, Level});
    }
  }
  Net.HasPriorities |= Level != 0;
}
