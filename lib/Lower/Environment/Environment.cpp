// Finds the automata that surround each object. The interfaces that its class
// implements act side by side; each acts in step with those that it inherits.

#include "Environment/Environment.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::lower;

/// Binds an interface's parameters by its arguments or, without any, by name.
static InterfaceUse useOf(const core::System &Sys, const ast::Super &Named,
                          const std::map<std::string, unsigned> &Outer) {
  InterfaceUse Use = {Sys.Index.interface(Named.Name), {}, {}};
  for (size_t I = 0; Use.Declared && I != Use.Declared->Parameters.size();
       ++I) {
    const ast::Variable &Parameter = Use.Declared->Parameters[I];
    auto Found =
        Outer.find(Parameter.Position < Named.Arguments.size()
                       ? Sys.P[Named.Arguments[Parameter.Position]].Text
                       : Parameter.Name);
    if (Found != Outer.end())
      Use.Bound[Parameter.Name] = Found->second;
  }
  return Use;
}

/// An interface and, once each, those that it inherits.
static std::vector<InterfaceUse> withAncestors(const core::System &Sys,
                                               InterfaceUse Root) {
  std::vector<InterfaceUse> Uses;
  auto Add = [&](InterfaceUse Use) {
    Use.Server = Root.Server;
    if (Use.Declared && llvm::none_of(Uses, [&](const InterfaceUse &Seen) {
          return Seen.Declared == Use.Declared;
        }))
      Uses.push_back(std::move(Use));
  };
  Add(Root);
  for (size_t I = 0; I != Uses.size(); ++I)
    for (const ast::Super &Parent : Uses[I].Declared->Inherits)
      Add(useOf(Sys, Parent, Uses[I].Bound));
  return Uses;
}

/// The operations of an implemented interface that objects of the system call.
static void findContracts(const Actor &A, const ast::Interface &Root,
                          Family &Into) {
  for (const core::Contract &Each : A.Is.Contracts) {
    if (Each.Terms.Family != &Root)
      continue;
    const ast::Operation &Op = *Each.Terms.Source;
    HeldOperation &Held = Into.Held[Op.Name];
    for (const ast::Interface *Via : Each.Via)
      Held.Via |= int64_t(1) << A.heldAs(Via);
    if (Op.Arrives || Op.Never)
      Into.Contracts.push_back(Each.Terms);
    if (Op.Arrives)
      Held.Deadline =
          std::min(Held.Deadline.value_or(INT64_MAX), Op.Arrives->Deadline);
  }
}

/// Finds the actions that have an object of the system at their other end.
static void markWatched(NetworkBuilder &B, Protocol &Part, Family &Of) {
  using Kind = Action::Kind;
  bool Inside = false, Outside = false;
  for (const Action &Does : Part.Actions)
    if (Does.Is == Kind::Output)
      (B.Names.isActor(Does.Party) ? Inside : Outside) = true;
  if (Inside && Outside && Part.has(Kind::Reply))
    B.Diags.error(Part.Loc, "the drawing of " + Part.Source +
                                " replies both for objects of the system and "
                                "for others; draw them in two interfaces");
  for (Action &Does : Part.Actions) {
    Does.Watched = Does.Is == Kind::Input    ? Of.Held.count(Does.Method) != 0
                   : Does.Is == Kind::Output ? B.Names.isActor(Does.Party)
                                             : Does.Is == Kind::Reply && Inside;
    if (Does.Watched && Does.Is == Kind::Input)
      Of.Held.at(Does.Method).Drawn = true;
  }
}

std::vector<bool> Protocol::ownMoves() const {
  std::vector<bool> Own;
  for (const Action &Does : Actions)
    Own.push_back(!Does.Watched && Does.Is != Action::Kind::Output &&
                  Does.Is != Action::Kind::Boot);
  return Own;
}

std::set<unsigned> Protocol::atomicSteps() const {
  std::set<unsigned> Found;
  for (auto [Does, E] : llvm::zip(Actions, Automaton.Edges))
    if (!Does.Watched &&
        (Does.Is == Action::Kind::Input || Does.Is == Action::Kind::Reply) &&
        Automaton.Locations[E.Source].Kind == cta::Urgency::Committed)
      Found.insert(E.Source);
  return Found;
}

/// Notes who calls an object, and what nobody does.
static void learn(const Actor &A, const InterfaceUse &Root, const Family &Of,
                  core::Drawings &Into) {
  core::Drawings::Around &Outside = Into.Objects[A.Id];
  std::set<Action::Name> Covered;
  for (const Protocol &Part : Of.Parts) {
    Covered.insert(Part.Alphabet.begin(), Part.Alphabet.end());
    Into.CallsWithoutGap |= Part.Gapless;
    for (const Action &Does : Part.Actions)
      if (Does.Is == Action::Kind::Input)
        (Does.Watched ? Outside.Watched
                      : Outside.Called)[A.routine(Does.Method)]
            .insert(Does.Deadline);
    if (Part.watches() && !Part.atomicSteps().empty())
      Outside.Assumptions.push_back(
          {Part.Loc, "no object reacts while the drawing of " + Part.Source +
                         " is in a committed location"});
  }
  for (const core::Operation &Op : A.Is.Unpatterned)
    if (!Root.Server && Op.Family == Root.Declared &&
        !Covered.count({Action::Kind::Input, Op.Source->Name, 0}))
      Outside.Unpatterned.push_back(Op);
}

static void readFamily(NetworkBuilder &B, const Actor &A,
                       const InterfaceUse &Root, Turns &Order,
                       Environment &Env) {
  Environment::Around &Around = Env.Objects[A.Id];
  Family &Found = Around.Families.emplace_back();
  if (!Root.Server)
    findContracts(A, *Root.Declared, Found);

  for (const InterfaceUse &Use : withAncestors(B.Sys, Root)) {
    if (Use.Declared->Drawn)
      if (std::optional<Protocol> Drawn =
              drawnProtocol(B, A, Use, Env.Imported, Around.Drawn))
        Found.Parts.push_back(std::move(*Drawn));
    if (Root.Server)
      continue;
    for (const ast::Operation &Op : Use.Declared->Operations)
      if (RoutineId Runs = A.routine(Op.Name);
          Runs && (Op.Arrives || Op.Never) && !Found.Held.count(Op.Name))
        Found.Parts.push_back(
            annotatedProtocol(B, *Use.Declared, Op, Order[Runs]));
  }
  Found.Parts = synchronise(B, std::move(Found.Parts));
  for (Protocol &Part : Found.Parts)
    markWatched(B, Part, Found);
  learn(A, Root, Found, Env.Learnt);
}

static void readObject(NetworkBuilder &B, const Actor &A, Turns &Order,
                       Environment &Env) {
  Environment::Around &Around = Env.Objects[A.Id];
  if (!A.Is.Ranks)
    Around.DrawnPolicy = importPolicy(B, A, Env.Imported);
  if (A.Is.HeldAs.size() > limits::HeldInterfaces)
    return B.Diags.error(
        A.Is.Loc, "'" + A.Is.Name + "' is held through more than " +
                      llvm::Twine(limits::HeldInterfaces) + " interfaces");
  llvm::StringSet<> Seen;
  for (const ast::Super &Implemented : A.Code.Source->Implements)
    if (Seen.insert(Implemented.Name).second)
      readFamily(B, A, useOf(B.Sys, Implemented, A.Known), Order, Env);
  for (const auto &[Parameter, Party] : A.Known) {
    unsigned Held = A.Code.ReferencesByName.lookup(Parameter);
    readFamily(B, A, {A.Is.References[Held].As, {}, Party}, Order, Env);
  }
  for (SiteId Id : A.Code.Sites.ids())
    if (auto Taken = Around.Drawn.find(A.destination(Id));
        Taken != Around.Drawn.end() && Taken->second)
      Env.Learnt.Objects[A.Id].Answered.insert(Id);
}

std::optional<Environment> lower::readEnvironment(NetworkBuilder &B,
                                                  const core::Twins &Alike) {
  unsigned Errors = B.Diags.errorCount();
  Environment Env;
  Env.Objects.resize(B.Sys.Objects.size());
  Env.Learnt.Objects.resize(B.Sys.Objects.size());
  if (B.Options.MethodsOnly)
    return Env;
  Turns Order = orderTwins(B, Alike, Env.Imported.Globals);
  for (const Actor &A : B.Names.Actors)
    readObject(B, A, Order, Env);
  if (Errors != B.Diags.errorCount())
    return std::nullopt;
  Env.Learnt.Assumptions = Env.Imported.Assumptions;
  Env.Learnt.Gaps = Env.Imported.Gaps;
  return Env;
}
