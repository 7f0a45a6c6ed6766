// The interface of include/creol/Bounds, which is kept for the programs that
// use it. It only translates to the core and the prover, and back.

#include "Bounds/Finder/Responses.h"
#include "Core/Graph.h"

#include "creol/AST/Schedulers.h"
#include "creol/Bounds/Bounds.h"
#include "creol/Bounds/Graph.h"
#include "creol/Bounds/Intervals.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::bounds;
using ast::Range;
using core::CallId;
using prover::TaskId;

std::vector<unsigned>
bounds::topologicalOrder(llvm::ArrayRef<std::vector<unsigned>> Successors) {
  return core::topologicalOrder(Successors);
}

template <typename Use>
auto Evaluator::evaluate(ast::ExprId E, const Use &With) {
  core::ExprPool Nodes;
  auto Leaf = [&](const core::Expr &Name) { return Read(*Name.Source); };
  core::Evaluator Values(Leaf);
  auto Result = With(Values, *Nodes.add(P, E, [](core::Expr &) {}));
  if (Values.Failure)
    Fault = describe(*Values.Failure);
  return Result;
}

Range Evaluator::value(ast::ExprId E) {
  return evaluate(E, [](auto &Values, auto &X) { return Values.value(X); });
}

Range Evaluator::stored(ast::ExprId E, const ast::Variable &V) {
  return evaluate(E, [&](auto &Values, auto &X) {
    return Values.stored(X, declaredRange(V));
  });
}

bool Evaluator::enables(ast::ExprId Guard) {
  return evaluate(Guard, [&](auto &Values, auto &X) {
    return Values.enables(X, P.AssumeEnabled);
  });
}

/// The released policies, by name, in the order of their enumeration.
static const std::pair<llvm::StringRef, Policy> Policies[] = {
    {"edf", Policy::Edf},
    {"fps", Policy::Fps},
    {"fcfs", Policy::Fcfs},
    {"any", Policy::Any}};
static_assert(std::size(Policies) == std::size(ast::BuiltInSchedulers));

std::optional<Policy> bounds::policyNamed(llvm::StringRef Name) {
  for (auto [Known, Is] : Policies)
    if (Known == Name)
      return Is;
  return std::nullopt;
}

static Callee released(const core::Call &C) {
  return {C.Runs.Value,        C.Deadline,         C.delay(), C.back().High,
          C.Delay.has_value(), C.Back.has_value(), C.IsHelper};
}

static std::optional<Obstacle>
released(const std::optional<prover::Obstacle> &Why) {
  return Why ? std::optional(Obstacle{Why->Loc, Why->Text}) : std::nullopt;
}

Callee TaskModel::callee(const ast::Call &C) const {
  ast::Owned<ast::Method> Found = Index->method(*Class, C.Method);
  CREOL_CHECK(Found, "a call of " + C.Method);
  return released({{uint32_t(Found.Decl - Class->Methods.data())},
                   C.Deadline.value_or(Unbounded),
                   C.Delay,
                   C.Back,
                   !C.Deadline});
}

Range TaskModel::replyWindow(ast::StmtId Send) const {
  const Peer *Other = Around.peer(Send);
  return Other ? Other->Reply : Index->replyWindow((*P)[Send].Callee);
}

const ast::Method *TaskModel::calledBy(ast::StmtId Id) const {
  if (const ast::Stmt &S = (*P)[Id];
      S.Kind == ast::StmtKind::Send && S.Callee.To == ast::Receiver::Self)
    return &method(callee(S.Callee));
  const Peer *Other = Around.peer(Id);
  return Other ? Other->Callee : nullptr;
}

Range TaskModel::argument(const ast::Variable &Parameter) const {
  auto Given = Around.Arguments.find(&Parameter);
  return Given == Around.Arguments.end() ? declaredRange(Parameter)
                                         : Range{Given->second, Given->second};
}

namespace {

/// The class of a model in its surroundings, as a part.
class Translation {
public:
  Translation(const TaskModel &Model, Policy Scheduler);

  CallId intern(Callee C) {
    auto If = [](bool Is, Range R) { return Is ? R : std::optional<Range>(); };
    return Sys->Objects[Only].intern({{C.Method},
                                      C.Deadline,
                                      If(C.IsDelayed, C.Delay),
                                      If(C.RepliesLate, {C.Back, C.Back}),
                                      C.Borrows});
  }
  Callee callee(CallId Made) const { return released((*Of)[Made]); }
  Demand demand(const prover::TaskSet &Set, core::RoutineId Id,
                llvm::ArrayRef<Demand> Callees) const;
  /// With the demands and tasks that the model has now.
  prover::TaskSet tasks(const TaskModel &Model);

  static constexpr core::ObjectId Only = {0};
  std::unique_ptr<core::System> Sys;
  std::optional<core::Part> Of;
};

} // namespace

Translation::Translation(const TaskModel &Model, Policy Scheduler) {
  Diagnostics Diags;
  Sys = core::System::build(
      *Model.P, *Model.Index,
      {Model.Class->Name, false, Policies[int(Scheduler)].first.str()}, Diags);
  CREOL_CHECK(Sys, "resolving class " + Model.Class->Name);
  core::Object &O = Sys->Objects[Only];
  for (const std::string &Name : Model.Around.HeldAs)
    O.HeldAs.push_back(Model.Index->interface(Name));
  O.findSources(*Model.Index);
  for (auto [Field, Values] : llvm::zip(O.Code->Fields, O.Initial))
    if (!Field.Initial)
      Values = Model.argument(*Field.Source);

  Of.emplace(*Sys, Only);
  for (core::SiteId At : O.Routes.ids())
    if (const Peer *Other = Model.Around.peer(O.Code->statement(At).Id)) {
      O.Routes[At].To = core::Route::Kind::Peer;
      O.Routes[At].Over = {Other->Link};
      for (const ast::Variable &Input : Other->Callee->Inputs)
        O.Routes[At].Arguments.push_back(
            {O.Code->statement(At).Operands[Input.Position],
             core::Variable(Input)});
      Of->Replies[At] = Other->Reply;
    }
}

template <typename Key, typename From, typename Function>
static std::map<Key, Amount> withKeys(const From &Counts, Function KeyOf) {
  std::map<Key, Amount> Out;
  for (auto [Old, Count] : Counts)
    Out[KeyOf(Old)] = plus(Out[KeyOf(Old)], Count);
  return Out;
}

/// Those that both kinds of demand have.
template <typename Into, typename From>
static void copyAmounts(Into &To, const From &D) {
  std::tie(To.Work, To.LongestPiece, To.Span, To.SpanBeforeLastPiece,
           To.Releases, To.Suspensions, To.MostInlined, To.BestSpan,
           To.LeastWork) =
      std::tie(D.Work, D.LongestPiece, D.Span, D.SpanBeforeLastPiece,
               D.Releases, D.Suspensions, D.MostInlined, D.BestSpan,
               D.LeastWork);
}

Demand Translation::demand(const prover::TaskSet &Set, core::RoutineId Id,
                           llvm::ArrayRef<Demand> Callees) const {
  const prover::Demand &D = Set.Routines[Id];
  auto CalleeOf = [&](CallId Made) { return callee(Made); };
  Demand Out;
  copyAmounts(Out, D);
  Out.Sends = withKeys<Callee>(D.Sends, CalleeOf);
  Out.Awaits = withKeys<Callee>(D.Awaits, CalleeOf);
  Out.Outputs = withKeys<unsigned>(D.Outputs, [](auto L) { return L.Value; });
  for (auto [Made, Own] : D.Inlined) {
    std::map<Callee, Amount> Inner = Callees[callee(Made).Method].Inlined;
    Inner[callee(Made)] = Own;
    for (auto [Part, Response] : Inner)
      Out.Inlined[Part] = std::max(Out.Inlined[Part], Response);
  }
  for (Callee Lender : llvm::map_range(D.RanksAs, CalleeOf)) {
    Out.RanksAs.insert(Lender);
    Out.RanksAs.merge(std::set(Callees[Lender.Method].RanksAs));
  }
  for (auto [S, Soonest] :
       llvm::zip(Of->code().Routines[Id].Statements, D.Soonest))
    if (Soonest != Unbounded)
      Out.Reached[S.Id] = Soonest;
  std::tie(Out.Why, Out.Incomplete, Out.MayFail) =
      std::tuple(released(D.Why), released(D.Incomplete), released(D.MayFail));
  return Out;
}

static core::Source resolved(const Source &From, CallId Calls) {
  using Kind = core::Source::Kind;
  return {From.Pattern ? Kind::Interface : Kind::StartUp, Calls,
          From.Pattern ? core::Arrivals::of(*From.Pattern)
                       : core::Arrivals::atStart(),
          From.Loc};
}

prover::TaskSet Translation::tasks(const TaskModel &Model) {
  auto Intern = [&](Callee C) { return intern(C); };
  prover::TaskSet Set(*Of);
  Set.Of.Sources.clear();
  for (const Source &From : Model.Sources)
    Set.Of.Sources.push_back(resolved(From, intern(From.Calls)));
  for (auto [D, Given] : llvm::zip(Set.Routines, Model.Methods)) {
    copyAmounts(D, Given);
    D.Sends = withKeys<CallId>(Given.Sends, Intern);
    D.Awaits = withKeys<CallId>(Given.Awaits, Intern);
    D.Inlined = withKeys<CallId>(Given.Inlined, Intern);
    for (Callee Lender : Given.RanksAs)
      D.RanksAs.insert(intern(Lender));
  }
  Set.Tasks.clear();
  for (const Task &T : Model.Tasks) {
    prover::Task &New = Set.Tasks.emplace_back(prover::Task{
        T.Source, intern(T.Runs), T.Count,
        core::Arrivals::sporadic(T.MostCalls.Gap, T.MostCalls.Jitter)});
    for (unsigned Caller : T.Callers)
      New.Callers.push_back({Caller});
    for (auto [Called, Number] : T.Callees)
      New.Callees[intern(Called)] = {Number};
  }
  return Set;
}

TaskModel bounds::buildTaskModel(const ast::Program &P, const ast::Class &C,
                                 Surroundings Around) {
  TaskModel Model;
  Model.P = &P;
  Model.Class = &C;
  Model.Around = std::move(Around);
  Model.Index = std::make_shared<ast::Declarations>(P);
  Translation Core(Model, Policy::Edf);
  for (const core::Contract &Held : Core.Of->object().Contracts) {
    Model.Contracts.push_back({Held.Terms.Source, {}});
    for (const ast::Interface *Via : Held.Via)
      Model.Contracts.back().Via.push_back(Via->Name);
  }
  for (const core::Source &From : Core.Of->Sources) {
    Source &New = Model.Sources.emplace_back(
        Source{Core.callee(From.Calls), {}, From.Loc, From.Ordinal});
    if (From.Is != core::Source::Kind::StartUp)
      New.Pattern = {From.When.Every, From.When.First, From.When.Jitter,
                     New.Calls.Deadline};
  }
  llvm::append_range(Model.Sources, Model.Around.Callers);
  std::set<Callee> ByClients;
  for (const std::vector<Callee> &Calls : Model.Around.Clients)
    ByClients.insert(Calls.begin(), Calls.end());
  for (Callee Called : ByClients)
    Model.Sources.push_back(
        {Called, ast::Arrival{{0, Unbounded}, {0, Unbounded}},
         Model.method(Called).Loc, 0, Source::Kind::Clients});
  for (const Source &From :
       llvm::drop_begin(Model.Sources, Core.Of->Sources.size()))
    Core.Of->Sources.push_back(resolved(From, Core.intern(From.Calls)));

  prover::TaskSet Set(*Core.Of);
  Model.Methods.resize(C.Methods.size());
  for (core::RoutineId Id : Set.Routines.ids())
    Model.Methods[Id.Value].Incomplete = released(Set.Routines[Id].Incomplete);
  for (core::RoutineId Id : Set.Routines.CalleesFirst)
    Model.Methods[Id.Value] = Core.demand(Set, Id, Model.Methods);
  for (const prover::Task &T : Set.Tasks) {
    Task &New = Model.Tasks.emplace_back(Task{T.Source,
                                              Core.callee(T.Call),
                                              T.Count,
                                              {T.When.gap(), T.When.Jitter},
                                              {},
                                              {}});
    for (TaskId Caller : T.Callers)
      New.Callers.push_back(Caller.Value);
    for (auto [Made, Id] : T.Callees)
      New.Callees[Core.callee(Made)] = Id.Value;
  }
  Model.HasIndependentSources =
      !Set.Of.object().Opaque && Set.Tasks.empty() == Model.Sources.empty();
  if (!Model.HasIndependentSources)
    Model.Sources.clear();
  Model.Incomplete = released(Set.Incomplete);
  Model.MayFail = released(Set.MayFail);
  return Model;
}

Bounds bounds::boundResponses(const TaskModel &Model, Policy Scheduler,
                              llvm::function_ref<bool()> GiveUp) {
  Translation Core(Model, Scheduler);
  prover::TaskSet Set = Core.tasks(Model);
  prover::FoundResponses Found = prover::findResponses(Set, GiveUp);
  prover::Responses Kept = prover::responsesOf(Found.Claims);
  prover::Windows Open(Set);
  Bounds Out;
  Out.Work = Found.Work;
  for (TaskId Id : Set.Tasks.ids()) {
    CREOL_CHECK(holds(Found.Claims[Id], Open.open(Id, Kept)),
                "the response of " + Set.routine(Id).name());
    auto [Blocker, Offset] = Found.Instants[Id];
    Out.OfTasks.push_back({Kept[Id], released(Found.Why[Id])});
    Out.Instants.push_back(
        {Blocker ? std::optional(Blocker.Value) : std::nullopt, Offset});
  }
  core::Table<CallId, TaskId> Worst;
  prover::Guarantee All = prover::Guarantee::of(Set, Kept, &Worst);
  for (CallId Made : All.Ends.ids())
    if (All.Ends[Made])
      Out.Responses[Core.callee(Made)] =
          Model.obstacle() ? Bound{Unbounded, Model.obstacle()}
          : All.Ends[Made]->isBounded()
              ? Bound{All.Ends[Made]->High, std::nullopt}
              : Out.OfTasks[Worst[Made].Value];
  Out.PeakQueue = Model.obstacle() ? Unbounded : All.PeakQueue;
  return Out;
}
