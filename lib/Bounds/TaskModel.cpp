#include "creol/Bounds/TaskModel.h"

#include "Pieces.h"

#include "creol/Bounds/Graph.h"
#include "creol/Bounds/Intervals.h"
#include "creol/Bounds/Limits.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::bounds;

Callee TaskModel::callee(const Call &Called) const {
  Owned<Method> Found = Index->method(*Class, Called.Method);
  CREOL_CHECK(Found, "a call of " + Called.Method);
  return {unsigned(Found.Decl - Class->Methods.data()),
          Called.Deadline.value_or(Unbounded),
          Called.Delay.value_or(Range()),
          Called.Back.value_or(Range()).High,
          Called.Delay.has_value(),
          Called.Back.has_value(),
          !Called.Deadline};
}

Range TaskModel::replyWindow(StmtId Send) const {
  const Peer *Other = Around.peer(Send);
  return Other ? Other->Reply : Index->replyWindow((*P)[Send].Callee);
}

const Method *TaskModel::calledBy(StmtId Id) const {
  if (const Stmt &S = (*P)[Id];
      S.Kind == StmtKind::Send && S.Callee.To == Receiver::Self)
    return &method(callee(S.Callee));
  const Peer *Other = Around.peer(Id);
  return Other ? Other->Callee : nullptr;
}

llvm::SmallVector<const Variable *> TaskModel::inputsAt(StmtId Id) const {
  llvm::SmallVector<const Variable *> Inputs;
  if (const Method *Called = calledBy(Id))
    llvm::append_range(Inputs, llvm::make_pointer_range(Called->Inputs));
  const Call &C = (*P)[Id].Callee;
  if (!Around.peer(Id) || C.Arguments.empty())
    return Inputs;
  for (const Interface *I : Index->lineage(*Index->interface(C.Interface)))
    if (const Operation *Op = Index->operation(*I, C.Method))
      for (const Variable &V : Op->Inputs)
        if (V.Values && V.Position < C.Arguments.size())
          Inputs.push_back(&V);
  return Inputs;
}

Range TaskModel::argument(const Variable &Parameter) const {
  auto Given = Around.Arguments.find(&Parameter);
  return Given == Around.Arguments.end() ? declaredRange(Parameter)
                                         : Range{Given->second, Given->second};
}

namespace {

class ModelBuilder {
public:
  ModelBuilder(const Program &P, const Class &C, Surroundings Around) : C(C) {
    Model.Index = std::make_shared<Declarations>(P);
    Model.Around = std::move(Around);
    Model.P = &P;
    Model.Class = &C;
  }
  TaskModel build();

private:
  void incomplete(SourceLoc Loc, const llvm::Twine &Why) {
    if (!Model.Incomplete)
      Model.Incomplete = {Loc, Why.str()};
  }
  void dependent(SourceLoc Loc, const llvm::Twine &Why) {
    incomplete(Loc, Why);
    Model.HasIndependentSources = false;
  }
  llvm::ArrayRef<const Interface *> lineage(llvm::StringRef Name) const;
  void refuseDrawings(llvm::StringRef Name);
  std::optional<unsigned> method(llvm::StringRef Name) const;
  void addSources(llvm::StringRef Implemented);
  std::vector<std::string> holders(const Interface &Implemented,
                                   llvm::StringRef Op) const;
  void addCallers();
  void addTasks(unsigned From);
  void countCalls(Task &Caller, unsigned Number);

  const Class &C;
  TaskModel Model;
  /// For each method, how many operations call it.
  std::map<unsigned, unsigned> Operations;
};

} // namespace

llvm::ArrayRef<const Interface *>
ModelBuilder::lineage(llvm::StringRef Name) const {
  if (const Interface *Declared = Model.Index->interface(Name))
    return Model.Index->lineage(*Declared);
  return {};
}

void ModelBuilder::refuseDrawings(llvm::StringRef Name) {
  for (const Interface *I : lineage(Name))
    if (I->Drawn)
      dependent(I->Drawn->Loc, "interface " + I->Name + " is drawn");
}

std::optional<unsigned> ModelBuilder::method(llvm::StringRef Name) const {
  if (Owned<Method> Found = Model.Index->method(C, Name))
    return Found.Decl - C.Methods.data();
  return std::nullopt;
}

/// The interfaces through which other objects call an operation in place of one
/// that is implemented.
std::vector<std::string> ModelBuilder::holders(const Interface &Implemented,
                                               llvm::StringRef Op) const {
  std::vector<std::string> Via;
  for (const std::string &Held : Model.Around.HeldAs)
    if (Model.Index->isContract(Implemented, *Model.Index->interface(Held), Op))
      Via.push_back(Held);
  return Via;
}

void ModelBuilder::addSources(llvm::StringRef Implemented) {
  llvm::ArrayRef<const Interface *> Family = lineage(Implemented);
  refuseDrawings(Implemented);
  llvm::StringSet<> Covered;
  for (const Interface *I : Family)
    for (const Operation &Op : I->Operations) {
      if (std::vector<std::string> Via = holders(*Family[0], Op.Name);
          !Via.empty()) {
        Covered.insert(Op.Name);
        Model.Contracts.push_back({&Op, std::move(Via)});
        continue;
      }
      if (!Op.Arrives && !Op.Never)
        continue;
      if (!Covered.insert(Op.Name).second)
        dependent(Op.Loc, "'" + Op.Name + "' inherits several patterns");
      if (std::optional<unsigned> Called = method(Op.Name); !Called)
        incomplete(Op.Loc, "'" + Op.Name + "' has no method");
      else if (Op.Arrives)
        Model.Sources.push_back({{*Called, Op.Arrives->Deadline},
                                 Op.Arrives,
                                 Op.Loc,
                                 Operations[*Called]++});
    }
  for (const Interface *I : Family)
    for (const Operation &Op : I->Operations)
      if (!Covered.count(Op.Name))
        incomplete(Op.Loc, "'" + Op.Name + "' has no arrival pattern");
}

void ModelBuilder::addCallers() {
  llvm::append_range(Model.Sources, Model.Around.Callers);
  std::set<Callee> ByClients;
  for (const std::vector<Callee> &Calls : Model.Around.Clients)
    ByClients.insert(Calls.begin(), Calls.end());
  for (Callee Called : ByClients)
    Model.Sources.push_back({Called, Arrival{{0, Unbounded}, {0, Unbounded}},
                             Model.method(Called).Loc, 0,
                             Source::Kind::Clients});
}

/// Whether each such call makes at most one more like it, after a delay.
static bool isTimer(Callee Runs, const Demand &D) {
  auto Again = D.Sends.find(Runs);
  return Runs.Delay.Low && Again != D.Sends.end() && Again->second == 1 &&
         !D.Awaits.count(Runs);
}

/// Passes a task's count on to its callees, once its callers have passed
/// theirs.
void ModelBuilder::countCalls(Task &Caller, unsigned Number) {
  const Demand &D = Model.Methods[Caller.Runs.Method];
  if (!Caller.Callers.empty() && isTimer(Caller.Runs, D)) {
    if (Caller.MostCalls.Gap != Unbounded)
      Caller.Count = Unbounded;
    Caller.MostCalls = {Caller.Runs.Delay.Low, 0};
    Caller.Callers.clear();
  }
  if (Caller.Count == Unbounded && D.CallsAtOnce && !Caller.Runs.Delay.High)
    incomplete(Model.method(Caller.Runs).Loc,
               "'" + Model.method(Caller.Runs).Name +
                   "' may be called without end, and may take no time");
  for (auto [Called, Count] : D.Sends) {
    unsigned Position = Caller.Callees.at(Called);
    if (Position == Number && isTimer(Called, D))
      continue;
    Task &Next = Model.Tasks[Position];
    Next.Count = plus(Next.Count, times(Caller.Count, Count));
    Next.MostCalls = {std::min(Next.MostCalls.Gap, Caller.MostCalls.Gap),
                      std::max(Next.MostCalls.Jitter, Caller.MostCalls.Jitter)};
    Next.Callers.push_back(Number);
  }
}

void ModelBuilder::addTasks(unsigned From) {
  // The call graph from this source. Only its root has the source's calls.
  std::vector<Callee> Nodes = {Model.Sources[From].Calls};
  std::map<Callee, unsigned> Numbers;
  std::vector<std::vector<unsigned>> Calls;
  while (Calls.size() != Nodes.size()) {
    unsigned Node = Calls.size();
    const Demand &D = Model.Methods[Nodes[Node].Method];
    Calls.emplace_back();
    for (auto [Called, Count] : D.Sends) {
      auto [Entry, IsNew] = Numbers.try_emplace(Called, Nodes.size());
      if (IsNew)
        Nodes.push_back(Called);
      if (Entry->second != Node || !isTimer(Called, D))
        Calls.back().push_back(Entry->second);
    }
  }

  // The root comes first, so no other node is task 0.
  unsigned First = Model.Tasks.size();
  std::vector<unsigned> TaskOf(Nodes.size());
  auto Add = [&](unsigned Node, Amount Count) {
    TaskOf[Node] = Model.Tasks.size();
    Model.Tasks.push_back({From, Nodes[Node], Count, {}, {}, {}});
  };
  for (unsigned Node : topologicalOrder(Calls))
    Add(Node, Node == 0);
  for (unsigned Node = 1; Node != Nodes.size(); ++Node)
    if (!TaskOf[Node])
      Add(Node, Unbounded);
  Model.Tasks[First].MostCalls = Model.Sources[From].mostCalls();
  for (unsigned Number = First; Number != Model.Tasks.size(); ++Number) {
    Task &Each = Model.Tasks[Number];
    for (auto [Called, Count] : Model.Methods[Each.Runs.Method].Sends)
      Each.Callees[Called] = TaskOf[Numbers.at(Called)];
    countCalls(Each, Number);
  }
}

TaskModel ModelBuilder::build() {
  Model.Methods = findDemands(Model);
  for (const Assumption &Gap : C.Gaps)
    incomplete(Gap.Loc, llvm::StringRef(Gap.Text).split("; ").first);
  for (const char *Name : {"init", "run"})
    if (std::optional<unsigned> Called = method(Name))
      Model.Sources.push_back(
          {{*Called, C.Methods[*Called].StartDeadline.value_or(Unbounded)}});
  llvm::StringSet<> Seen;
  for (const Super &Implemented : C.Implements)
    if (Seen.insert(Implemented.Name).second)
      addSources(Implemented.Name);
  for (const Variable &Known : C.Parameters)
    refuseDrawings(Known.Ty.Name);
  addCallers();

  for (unsigned From = 0; From != Model.Sources.size(); ++From) {
    addTasks(From);
    if (Model.Tasks.size() > limits::Tasks) {
      dependent(C.Loc, "this class has more than " +
                           llvm::Twine(limits::Tasks) + " tasks");
      break;
    }
  }
  if (!Model.HasIndependentSources) {
    Model.Sources.clear();
    Model.Tasks.clear();
  }
  for (const Task &T : Model.Tasks) {
    const Demand &D = Model.Methods[T.Runs.Method];
    if (D.Incomplete)
      incomplete(D.Incomplete->Loc, D.Incomplete->Text);
    if (!Model.MayFail)
      Model.MayFail = D.MayFail;
  }
  return std::move(Model);
}

TaskModel bounds::buildTaskModel(const Program &P, const Class &C,
                                 Surroundings Around) {
  return ModelBuilder(P, C, std::move(Around)).build();
}
