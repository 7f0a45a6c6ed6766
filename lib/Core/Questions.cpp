// Lists the questions about a system.

#include "Core/Questions.h"

#include "Core/Caveats.h"

#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::core;
using llvm::StringRef;

namespace {

class AgendaBuilder {
public:
  AgendaBuilder(const System &Sys, const Wishes &Asked, Diagnostics &Diags)
      : Sys(Sys), Asked(Asked), Diags(Diags) {}
  std::optional<Agenda> build(const Drawings &Drawn);

private:
  void ask(Claim Holds, SourceLoc Loc = {}) { Out.Questions.add({Holds, Loc}); }
  void ask(Measure Figure) { Out.Questions.add({Figure}); }
  void askProperties(ObjectId Id);
  void askInvariants();
  void askReach(unsigned Line);
  void askFigures(ObjectId Id, const Table<RoutineId, DeadlineSet> &Deadlines);
  std::optional<MethodRef> methodNamed(StringRef Name);
  std::vector<figure::Latency> findLatencies();

  const System &Sys;
  const Wishes &Asked;
  Diagnostics &Diags;
  Agenda Out;
};

} // namespace

/// What the annotations say, which is all if the system is not opaque.
static Drawings annotationsOf(const System &Sys) {
  CREOL_CHECK(!Sys.isOpaque(), "listing questions without the drawings");
  Drawings Said;
  for (const Object &O : Sys.Objects) {
    Drawings::Around &Outside = Said.Objects.emplace_back();
    Outside.Unpatterned = O.Unpatterned;
    for (const Source &From : O.Sources)
      if (From.Is == Source::Kind::Interface) {
        const Call &Made = O.Calls[From.Calls];
        Outside.Called[Made.Runs].insert(Made.Deadline);
        Said.CallsWithoutGap |= !From.When.gap();
      }
  }
  return Said;
}

/// The deadlines with which each routine of each object is called.
static Table<ObjectId, Table<RoutineId, DeadlineSet>>
findDeadlines(const System &Sys, const Drawings &Drawn) {
  Table<ObjectId, Table<RoutineId, DeadlineSet>> Found;
  for (ObjectId Id : Sys.Objects.ids()) {
    auto &Own = Found.emplace_back(Sys[Id].Code->Routines.size());
    for (const auto &[Runs, Deadlines] : Drawn.Objects[Id].Called)
      Own[Runs] = Deadlines;
  }
  auto Add = [&](ObjectId Callee, CallId As) {
    if (const Call &Made = Sys[Callee].Calls[As]; Made.hasDeadline())
      Found[Callee][Made.Runs].insert(Made.Deadline);
  };
  for (ObjectId Id : Sys.Objects.ids()) {
    for (const Source &From : Sys[Id].Sources)
      if (From.Is == Source::Kind::StartUp)
        Add(Id, From.Calls);
    for (const Route &Way : Sys[Id].Routes)
      if (Way.Callee)
        Add(Way.Callee, Way.As);
  }
  return Found;
}

/// The paper's bound: ceil(dmax / bmin), plus the start-up calls.
static std::optional<Amount>
queueBound(const Class &Code, const Table<RoutineId, DeadlineSet> &Deadlines) {
  Amount Longest = 0, Shortest = Unbounded;
  for (RoutineId Id : Code.Routines.ids()) {
    if (!Code.Routines[Id].Source->Implicit)
      Shortest = std::min(Shortest, Code.Routines[Id].bestTime());
    for (std::optional<Amount> Deadline : Deadlines[Id])
      Longest = std::max(Longest, Deadline.value_or(ast::DefaultIntRange.High));
  }
  if (Shortest == 0)
    return std::nullopt;
  return Longest / Shortest + (Longest % Shortest != 0) + bool(Code.Init) +
         bool(Code.Run);
}

void AgendaBuilder::askProperties(ObjectId Id) {
  const Class &Code = *Sys[Id].Code;
  for (RoutineId In : Code.Routines.ids())
    for (Point At = 0; At != Code.Routines[In].end(); ++At)
      if (const Statement &S = Code.Routines[In][At];
          S.Is == Statement::Kind::Assert)
        ask(claim::Assertion{{Id, In}, At}, S.Source->Loc);
  for (const Invariant &Holds : Code.Invariants)
    ask(claim::Invariant{Id, &Holds});
}

void AgendaBuilder::askInvariants() {
  for (const Invariant &Holds : Sys.Invariants)
    ask(claim::Invariant{{}, &Holds});
  if (!Sys.IsTogether)
    for (const ast::Invariant &I : Sys.P.SystemInvariants)
      Diags.error({}, "the invariant '" + I.Text +
                          "' names objects, so it needs --system");
}

void AgendaBuilder::askReach(unsigned Line) {
  SourceLoc Loc = {Sys.P.Source, Line, 1};
  ask(claim::Unreached{Asked.Within}, Loc);
  if (llvm::none_of(Sys.Objects,
                    [&](const Object &O) { return O.Code->hasLine(Loc); }))
    Diags.error(
        Loc, "--reach: no statement starts on this line in the methods that " +
                 (Sys.IsTogether ? "the system's objects have"
                                 : Sys.Objects.front().Name + " has"));
}

void AgendaBuilder::askFigures(ObjectId Id,
                               const Table<RoutineId, DeadlineSet> &Deadlines) {
  ask(figure::PeakQueue{Id});
  for (RoutineId Runs : Deadlines.ids()) {
    for (std::optional<Amount> Deadline : Deadlines[Runs]) {
      ask(figure::WorstResponse{{Id, Runs}, Deadline});
      // None comes first, and stands for all.
      if (!Deadline)
        break;
    }
    if (Asked.Best && !Deadlines[Runs].empty())
      ask(figure::BestResponse{{Id, Runs}});
  }
}

std::optional<MethodRef> AgendaBuilder::methodNamed(StringRef Name) {
  bool Together = Sys.IsTogether;
  auto [Object, Method] = Name.split('.');
  if (ObjectId Owner = Together ? Sys.objectNamed(Object) : ObjectId{0})
    if (RoutineId Found =
            Sys[Owner].Code->RoutinesByName.lookup(Together ? Method : Name))
      return MethodRef{Owner, Found};
  Diags.error({Sys.P.Source},
              "--latency: there is no method '" + Name + "'" +
                  (Together == Name.contains('.') ? ""
                   : Together ? "; in a system, write object.method"
                              : "; object.method needs --system"));
  return std::nullopt;
}

std::vector<figure::Latency> AgendaBuilder::findLatencies() {
  std::vector<figure::Latency> Found;
  for (unsigned Position = 0; Position != Asked.Latencies.size(); ++Position) {
    const auto &[First, Last] = Asked.Latencies[Position];
    std::optional<MethodRef> From = methodNamed(First);
    std::optional<MethodRef> To = From ? methodNamed(Last) : std::nullopt;
    if (!To)
      break;
    for (bool IsLeast : {true, false})
      Found.push_back({*From, *To, Position, IsLeast});
  }
  return Found;
}

std::optional<Agenda> AgendaBuilder::build(const Drawings &Drawn) {
  unsigned Errors = Diags.errorCount();
  addCaveats(Sys, Drawn, Out, Diags);
  Out.NotCompositional = whyNotCompositional(Sys, Drawn);
  Out.CallsWithoutGap = Drawn.CallsWithoutGap;
  std::vector<figure::Latency> Latencies = findLatencies();
  if (Errors != Diags.errorCount())
    return std::nullopt;

  for (ObjectId Id : Sys.Objects.ids())
    ask(claim::Deadlines{Id});
  if (Sys.IsTogether) {
    ask(claim::Compatible{});
    ask(claim::NoCycle{});
  }
  for (ObjectId Id : Sys.Objects.ids())
    askProperties(Id);
  if (Asked.SystemInvariants)
    askInvariants();
  if (Asked.ReachLine)
    askReach(*Asked.ReachLine);
  if (Asked.Deadlock)
    ask(claim::NoDeadlock{});
  if (Errors != Diags.errorCount())
    return std::nullopt;

  auto Deadlines = findDeadlines(Sys, Drawn);
  for (ObjectId Id : Sys.Objects.ids()) {
    askFigures(Id, Deadlines[Id]);
    Out.QueueBounds.add(queueBound(*Sys[Id].Code, Deadlines[Id]));
  }
  for (const figure::Latency &Span : Latencies)
    ask(Span);
  return std::move(Out);
}

std::optional<Agenda> Agenda::of(const System &Sys, const Wishes &Asked,
                                 const Drawings *Drawn, Diagnostics &Diags) {
  AgendaBuilder Builder(Sys, Asked, Diags);
  return Drawn ? Builder.build(*Drawn) : Builder.build(annotationsOf(Sys));
}
