#include "Methods/MethodAutomaton.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::lower;
using cta::Urgency;
using llvm::StringRef;

MethodAutomaton::MethodAutomaton(const Plan &Whole, NetworkBuilder &B,
                                 const Actor &A, const NamedRoutine &R)
    : Whole(Whole), B(B), A(A), R(R), Code(R.Code), Self(B("self")),
      Slot(B("run")[Self]), Clock(B("c")[Self]),
      Read(B, A, &R, Self, Slot), Automaton{{},
                                            meaning(Process::Kind::Method, A,
                                                    Code.name(), "",
                                                    Code.Source->Loc)} {
  for (Point At = 0; At != Code.end(); ++At)
    Data.emplace_back(B.Sys, R.Id, At);
}

unsigned MethodAutomaton::detour(StringRef Name, Urgency Kind,
                                 cta::Origin From) {
  unsigned Uses = ++NameUses[Name];
  return addLocation(Automaton.T,
                     Uses == 1 ? Name.str()
                               : (Name + "_" + llvm::Twine(Uses)).str(),
                     Kind, std::move(From));
}

unsigned MethodAutomaton::lapBefore(unsigned Then, SourceLoc Loc) {
  unsigned Again =
      detour("again", Urgency::Committed, originOf(EdgeKind::Lap, Loc));
  edge(EdgeKind::Lap, Loc, Again, Then, B.truth(true)).send(B("lap"));
  return Again;
}

/// `Loc`: a location is named after the line of its statement.
void MethodAutomaton::addLocations() {
  Idle = detour("idle", Urgency::Normal, {});
  attribute({});
  for (const Statement &S : Code.Statements) {
    // If all guards of a choice may be false, what comes before has just seen
    // one hold, and no reply may change that. Otherwise a reply can come first.
    bool Atomic = S.Is == Statement::Kind::Choose &&
                  llvm::none_of(S.Exits, [&](const core::Exit &Way) {
                    return Read.may(Way).isTrue();
                  });
    SourceLoc Loc = S.Source->Loc;
    Locations.push_back(detour("l" + std::to_string(Loc.Line),
                               Atomic ? Urgency::Committed : Urgency::Normal,
                               originAt(Loc)));
    if (!Atomic)
      Automaton.T.Locations.back().Invariant = (Clock <= S.Time.High).id();
    attribute(S.Id);
  }
  Done = detour("done", Whole.isAtomic() ? Urgency::Committed : Urgency::Urgent,
                {});
  Yield = Whole.isAtomic() || R.Subtasks.empty()
              ? Done
              : detour("yield", Urgency::Committed, {});
}

unsigned MethodAutomaton::locationOf(Point From, Point Next) const {
  if (Next == Code.end())
    return End;
  auto Lap = LoopLaps.find(Next);
  return Next <= From && Lap != LoopLaps.end() ? Lap->second : Locations[Next];
}

Term MethodAutomaton::elapsed(Point At) const {
  int64_t Best = Code[At].Time.Low;
  return Best ? Clock >= Best : B.truth(true);
}

EdgeBuilder MethodAutomaton::leave(Point At, EdgeKind Does, unsigned Target,
                                   Term Guard) {
  return edge(Does, placeOf(At), Locations[At], Target, Guard && elapsed(At));
}

EdgeBuilder MethodAutomaton::perform(Point At, EdgeKind Does, unsigned Target,
                                     Term Guard) {
  SourceLoc Loc = placeOf(At);
  return Automaton.edge(Does, Locations[At], Target, Guard && elapsed(At),
                        originAt(Loc, ruleFor(Code[At]).Name));
}

void MethodAutomaton::attribute(ast::StmtId Id, unsigned Branch) {
  auto &[T, Meaning] = Automaton;
  for (EdgeMeaning &New :
       llvm::drop_begin(Meaning.Edges, Meaning.AtEdge.size()))
    New = {New.Does, Id, Branch};
  Meaning.AtEdge.resize(T.Edges.size(), Id);
  Meaning.AtLocation.resize(T.Locations.size(), Id);
}

void MethodAutomaton::fail(Point At, Term Guard, Question::Kind Why,
                           const char *Fault) {
  if (Guard.isFalse())
    return;
  if (!Failed)
    Failed = detour("failed", Urgency::Committed, {});
  CREOL_CHECK(Whole.Faults.count(Why),
              Fault + (" was not planned in " + Code.name()));
  leave(At, EdgeKind::Fault, *Failed, Guard)
      .update(B("fault").becomes(B(Fault)));
}

Term MethodAutomaton::check(Point At) {
  std::vector<Term> Labels, Values, Ranges;
  for (unsigned Label : Data[At].Unsent)
    Labels.push_back(Read.label(Label) != B("UNSENT"));
  for (const core::Expr *Operand : Data[At].Operands)
    Values.push_back(Read.defined(*Operand));
  for (const Flow &Each : Data[At].Flows)
    if (Each.isChecked())
      Ranges.push_back(Read.within(Each.Value, Each.Into.Values));
  Term Sent = B.allOf(Labels), Defined = B.allOf(Values), Fit = B.allOf(Ranges);
  fail(At, !Sent, Question::Kind::Label, "UNSENT_LABEL");
  fail(At, Sent && !Defined, Question::Kind::Division, "DIVISION_BY_ZERO");
  fail(At, Sent && Defined && !Fit, Question::Kind::Range, "OUT_OF_RANGE");
  return Sent && Defined && Fit;
}

std::vector<Term> MethodAutomaton::guess(Term Unsure) const {
  if (Unsure.isFalse())
    return {};
  CREOL_CHECK(Whole.Guesses, "no guess was planned in " + Code.name());
  return {B.call("guess", Unsure)};
}

Term MethodAutomaton::store(const Flow &What, Transfer &Values) const {
  const core::Expr &E = What.Value;
  if (!E.HasUnknown)
    return Read.value(E);
  Term Any = B.anyValue(What.Into, Values.Selects);
  if (isBool(What.Into))
    Values.Guards.push_back((Any == 1).choose(Read.may(E), !Read.must(E)));
  // The guess reads the old values, so it goes before every assignment.
  std::vector<Term> Guess = guess(Read.unsure(E));
  Values.Updates.insert(Values.Updates.begin(), Guess.begin(), Guess.end());
  return Any;
}

std::vector<Term> MethodAutomaton::spend(Range Time) const {
  if (Time.High && Whole.CountsLaps)
    return {B.call("mayHaveWaited", B.truth(true))};
  return {};
}

std::vector<Term> MethodAutomaton::goOn(Point At, Point Next) const {
  std::vector<Term> Updates;
  for (unsigned Cell = 0; Next != Code.end() && Cell != Code.cellCount();
       ++Cell)
    if (Code.isLive(At, Cell) && !Code.isLive(Next, Cell))
      Updates.push_back(Read.cell(Cell).becomes(0));
  Updates.push_back(Clock.becomes(0));
  return Updates;
}

std::vector<Term> MethodAutomaton::complete(Point At, unsigned Exit) const {
  std::vector<Term> Updates = spend(Code[At].Time);
  llvm::append_range(Updates, goOn(At, Code[At].Exits[Exit].Next));
  return Updates;
}

MethodNames MethodAutomaton::build() {
  auto &[T, Meaning] = Automaton;
  SourceLoc Loc = Code.Source->Loc;
  T.Name = B.freshName("M_" + A.Prefix + Code.name());
  T.From = originAt(Loc, "method");
  T.Parameters = {B.selfParameter()};
  addLocations();

  End = Whole.Servers.count(R.Id) ? checkReply(Done) : Done;
  if (Whole.endsLap(R.Id))
    End = lapBefore(End, Loc);
  for (Point At = 0; At != Code.end(); ++At)
    if (Plan::startsLap(Code, At))
      LoopLaps[At] = lapBefore(Locations[At], placeOf(At));
  ruleMethod();
  attribute({});
  for (Point At = 0; At != Code.end(); ++At) {
    (this->*ruleFor(Code[At]).Apply)(At);
    attribute(Code[At].Id);
  }

  for (unsigned Cell = 0; Cell != Code.inputCount(); ++Cell)
    if (Code.isLive(0, Cell))
      Meaning.InputsRead.push_back(Cell);
  MethodNames Names;
  for (unsigned Location : Locations)
    Names.Locations.push_back(T.Locations[Location].Name);
  Names.Process = B.addProcess("m_" + A.Prefix + Code.name(),
                               std::move(Automaton), B.party(A));
  return Names;
}

EmittedMethods lower::emitMethods(const Plan &Whole, NetworkBuilder &B) {
  EmittedMethods Emitted;
  for (const Actor &A : B.Names.Actors)
    for (const NamedRoutine &R : A.Methods)
      Emitted[R.Id] = MethodAutomaton(Whole, B, A, R).build();
  return Emitted;
}
