#include "Emit/NetworkBuilder.h"

#include "creol/CTA/Parse.h"
#include "creol/Lower/Limits.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringSwitch.h"

using namespace creol;
using namespace creol::lower;
using llvm::StringRef;
using llvm::Twine;

void lower::addText(cta::Model &M, StringRef Name, Diagnostics &Diags) {
  StringRef Text = llvm::StringSwitch<StringRef>(Name)
#include "Text.inc"
                       .Default("");
  CREOL_CHECK(!Text.empty(), "there is no built-in text " + Name);
  std::string Path = ("<built-in " + Name + ">").str();
  cta::parseInto(M, Diags.addFile(Path, Text.str()), Diags);
}

/// `.cta` text says the kind of an edge by a role, or else by a channel.
static constexpr std::pair<EdgeKind, llvm::StringLiteral> Roles[] = {
    {EdgeKind::Start, role::Start},      {EdgeKind::Suspend, role::Suspend},
    {EdgeKind::Block, role::Block},      {EdgeKind::Resume, role::Resume},
    {EdgeKind::Finish, role::Finish},    {EdgeKind::Fault, role::Fault},
    {EdgeKind::AvoidGuess, "unsure"},    {EdgeKind::Rejoin, role::Regardless},
    {EdgeKind::Offer, role::Sending},    {EdgeKind::Announce, role::Announce},
    {EdgeKind::Lap, role::Lap},          {EdgeKind::Arrive, role::Arrive},
    {EdgeKind::Overflow, "overflow"},    {EdgeKind::Decide, "decide"},
    {EdgeKind::GuessEnabled, "luck"},    {EdgeKind::Unblock, "unblock"},
    {EdgeKind::Miss, role::Miss},        {EdgeKind::PeriodEnd, "period"},
    {EdgeKind::DropReply, "drop-reply"}, {EdgeKind::LateReply, role::LateReply},
    {EdgeKind::Insist, "insist"},        {EdgeKind::Watch, "watch"},
    {EdgeKind::Deliver, "deliver"},      {EdgeKind::Return, "return"}};

cta::Origin lower::originOf(EdgeKind Does, SourceLoc Loc) {
  for (auto [Kind, Role] : Roles)
    if (Kind == Does)
      return originAt(Loc, Role);
  llvm_unreachable("this kind of edge has no role");
}

static EdgeKind readKind(const cta::Model &M, const cta::Edge &E) {
  for (auto [Kind, Role] : Roles)
    if (Role == E.From.Role)
      return Kind;
  bool Sends = E.Sync == cta::Direction::Send;
  return llvm::StringSwitch<EdgeKind>(channelOf(M, E).Name)
      .Case("boot", EdgeKind::Boot)
      .Case("start", EdgeKind::Start)
      .Case("invoke", Sends ? EdgeKind::Call : EdgeKind::TakeCall)
      .Case("delegate", EdgeKind::Suspend)
      .Case("wait", EdgeKind::Block)
      .Case("resume", EdgeKind::Resume)
      .Case("finish", EdgeKind::Finish)
      .Case("reply", EdgeKind::Reply)
      .Cases("called", "replied", EdgeKind::Announce)
      .Case("lap", EdgeKind::Lap)
      .Case("place", EdgeKind::Rank)
      .Case("pick", EdgeKind::Pick)
      .Default(EdgeKind::Internal);
}

std::vector<EdgeMeaning> lower::readEdgeKinds(const cta::Model &M,
                                              const cta::Template &T) {
  std::vector<EdgeMeaning> Edges;
  for (const cta::Edge &E : T.Edges)
    Edges.push_back({readKind(M, E), {}});
  return Edges;
}

Process lower::meaning(Process::Kind Is) {
  Process Meaning;
  Meaning.Is = Is;
  return Meaning;
}

Process lower::meaning(Process::Kind Is, const Actor &A, StringRef Method,
                       StringRef Source, SourceLoc Loc) {
  return {Is, A.Id.Value, Method.str(), Source.str(), Loc, {}, {}, {}};
}

EdgeBuilder Draft::edge(EdgeKind Does, unsigned Source, unsigned Target,
                        Term Guard, cta::Origin From) {
  if (!Guard.isFalse())
    Meaning.Edges.push_back({Does, {}});
  return {T, Source, Target, Guard, std::move(From)};
}

void Draft::copyEdge(size_t Position, unsigned Source) {
  Meaning.Edges.push_back(Meaning.Edges[Position]);
  T.Edges.push_back(T.Edges[Position]);
  T.Edges.back().Source = Source;
  forgetLayout(T.Edges.back());
}

NetworkBuilder::NetworkBuilder(const core::System &Sys,
                               const LowerOptions &Options, Lowered &Out,
                               Diagnostics &Diags)
    : Builder(Out.Model), Sys(Sys), Options(Options), Names(Sys),
      Model(Out.Model), Key(Out.Legend), Diags(Diags), Taken(Names.Taken) {
  Key.Tasks = Names.Tasks;
  for (const core::Object &O : Sys.Objects) {
    Object Listed = {O.Name, O.Code->Source, O.Scheduler, {}};
    for (const core::Routine &R : O.Code->Routines) {
      Listed.MethodsByName[R.name()] = Listed.Methods.size();
      Listed.Methods.push_back({R.Source, Names.task(R.name()), {}, {}});
    }
    Key.Objects.push_back(std::move(Listed));
  }
}

Term NetworkBuilder::anyValue(const core::Variable &V,
                              std::vector<cta::Variable> &Selects) const {
  if (V.Values.High - V.Values.Low >= limits::FreeValues)
    Diags.error(V.Source->Loc,
                "'" + V.Source->Name + "' may be any of more than " +
                    Twine(limits::FreeValues) +
                    " values; narrow its @range, or leave the @range out");
  Selects.push_back(binding("any" + std::to_string(Selects.size()),
                            range(V.Values.Low, V.Values.High)));
  Selects.back().Loc = V.Source->Loc;
  return (*this)(Selects.back().Name);
}

void NetworkBuilder::addText(StringRef Name) {
  size_t Before = Model.Templates.size();
  lower::addText(Model, Name, Diags);
  for (const cta::Template &T : llvm::drop_begin(Model.Templates, Before))
    EdgesInTexts[T.Name] = readEdgeKinds(Model, T);
}

/// Lists a process with the object or the methods that it serves.
static void enlist(Legend &Key, ProcessId Id) {
  const Process &P = Key[Id];
  Object &Owner = Key.Objects[P.Object];
  auto Parts = [&](StringRef Method) -> MethodParts & {
    return Owner.Methods[&Owner.method(Method) - Owner.Methods.data()];
  };
  if (P.Is == Process::Kind::Scheduler)
    Owner.SchedulerProcess = Id;
  if (P.Is == Process::Kind::Policy)
    Owner.PolicyProcess = Id;
  if (P.Is == Process::Kind::Courier)
    Owner.Courier = Id;
  if (P.Is == Process::Kind::Replier)
    Owner.Repliers.push_back(Id);
  if (P.Is == Process::Kind::Method)
    Parts(P.Method).Automaton = Id;
  for (const EdgeMeaning &E : P.Edges)
    if (E.Callee && !llvm::is_contained(Parts(E.Callee->Name).Callers, Id))
      Parts(E.Callee->Name).Callers.push_back(Id);
}

std::string NetworkBuilder::instantiate(const Twine &Name, StringRef Template,
                                        llvm::ArrayRef<Term> Arguments,
                                        Process Meaning) {
  cta::Instance I;
  I.Name = freshName(Name);
  I.Of = Template.str();
  for (Term Argument : Arguments)
    I.Arguments.push_back(Argument.id());
  if (!Options.MethodsOnly) {
    Model.Instances.push_back(I);
    Model.System.push_back({I.Name, {}});
    Key.Processes.push_back(std::move(Meaning));
    enlist(Key, {uint32_t(Key.Processes.size() - 1)});
  }
  return I.Name;
}

void NetworkBuilder::addProcess(const Twine &Name, StringRef Template,
                                llvm::ArrayRef<Term> Arguments,
                                Process Meaning) {
  CREOL_CHECK(EdgesInTexts.count(Template), "no text has " + Template);
  Meaning.Edges = EdgesInTexts.lookup(Template);
  instantiate(Name, Template, Arguments, std::move(Meaning));
}

std::string NetworkBuilder::addProcess(const Twine &Name, Draft Automaton,
                                       llvm::ArrayRef<Term> Arguments) {
  auto &[T, Meaning] = Automaton;
  CREOL_CHECK(Meaning.Edges.size() == T.Edges.size(), "the edges of " + T.Name);
  Model.Templates.push_back(std::move(T));
  return instantiate(Name, Model.Templates.back().Name, Arguments,
                     std::move(Meaning));
}

std::vector<const cta::Template *> NetworkBuilder::automata() const {
  llvm::StringMap<const cta::Template *> ByName;
  for (const cta::Template &T : Model.Templates)
    ByName[T.Name] = &T;
  std::vector<const cta::Template *> Automata;
  for (const cta::Instance &I : Model.Instances) {
    Automata.push_back(ByName.lookup(I.Of));
    CREOL_CHECK(Automata.back(), "the template of " + I.Name);
  }
  return Automata;
}
