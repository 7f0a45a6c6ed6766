// Finds the links between the objects.

#include "System.h"

#include "creol/AST/Walk.h"
#include "creol/Bounds/Graph.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::ast;

/// The object that each known parameter is. The others' values go to Around.
static llvm::StringMap<unsigned> bindParameters(const Program &P, System &All,
                                                unsigned Number) {
  llvm::StringMap<unsigned> Known;
  Part &Holder = All.Parts[Number];
  for (const Variable &V : Holder.Class->Parameters) {
    const Expr &Given = P[P.Objects[Number].Arguments.at(V.Position)];
    if (V.Ty.Kind != TypeKind::Interface) {
      Holder.Around.Arguments[&V] = Given.Value;
    } else if (const Object *Held = Given.Kind == ExprKind::Name
                                        ? findNamed(P.Objects, Given.Text)
                                        : nullptr) {
      Known[V.Name] = Held - P.Objects.data();
      std::vector<std::string> &HeldAs = All.Parts[Known[V.Name]].Around.HeldAs;
      if (!llvm::is_contained(HeldAs, V.Ty.Name))
        HeldAs.push_back(V.Ty.Name);
    }
  }
  return Known;
}

static void addLinks(System &All, const Declarations &Index, unsigned From) {
  const Program &P = *All.P;
  llvm::StringMap<unsigned> Known = bindParameters(P, All, From);
  Part &Caller = All.Parts[From];
  for (const Method &M : Caller.Class->Methods)
    forEachStmtId(P, M.Body, [&](StmtId Id) {
      const Call &C = P[Id].Callee;
      auto To = Known.find(C.Object);
      if (P[Id].Kind != StmtKind::Send || C.To != Receiver::Known ||
          To == Known.end())
        return;
      const Class &Server = *All.Parts[To->second].Class;
      const Method *Callee = Index.method(Server, C.Method).Decl;
      Link New = {From,
                  To->second,
                  {unsigned(Callee - Server.Methods.data()), *C.Deadline,
                   C.Delay.value_or(Range()), 0, C.Delay.has_value()},
                  findNamed(Caller.Class->Parameters, C.Object)->Ty.Name};
      auto Same = llvm::find_if(All.Links, [&](const Link &L) {
        return std::tie(L.From, L.To, L.Calls, L.Via) ==
               std::tie(New.From, New.To, New.Calls, New.Via);
      });
      if (Same == All.Links.end())
        Same = All.Links.insert(Same, New);
      Same->Sends.push_back(Id);
      Same->IsWaitedFor &= !P[Id].Label.empty();
      Caller.Around.Peers[Id] = {
          unsigned(Same - All.Links.begin()), Callee, {0, bounds::Unbounded}};
    });
}

/// Each assumption about a reply rests on those of the object that gives it. In
/// a circle they could all rest on a deadlock.
static bool waitsInACircle(const System &All) {
  std::vector<std::vector<unsigned>> WaitsFor(All.Parts.size());
  for (const Link &L : All.Links)
    for (StmtId Send : L.Sends)
      if (!(*All.P)[Send].Label.empty())
        WaitsFor[L.From].push_back(L.To);
  return bounds::topologicalOrder(WaitsFor).size() != WaitsFor.size();
}

std::optional<System> System::of(const Program &P,
                                 llvm::ArrayRef<std::string> Schedulers) {
  Declarations Index(P);
  System All;
  All.P = &P;
  for (auto [O, Name] : llvm::zip(P.Objects, Schedulers)) {
    std::optional<bounds::Policy> Scheduler = bounds::policyNamed(Name);
    if (!Scheduler)
      return std::nullopt;
    All.Parts.push_back({Index.classNamed(O.ClassName), *Scheduler});
  }
  for (unsigned From = 0; From != All.Parts.size(); ++From)
    addLinks(All, Index, From);
  if (waitsInACircle(All))
    return std::nullopt;

  // A first guess at each reply, with nothing assumed of the others.
  for (Part &Each : All.Parts)
    Each.Model = bounds::buildTaskModel(P, *Each.Class, Each.Around);
  for (Link &L : All.Links) {
    L.Reply.Low = L.Reply.High =
        bounds::plus(L.Calls.Delay.Low,
                     All.Parts[L.To].Model.Methods[L.Calls.Method].BestSpan);
  }
  return All;
}

bool System::useChannels() {
  std::map<std::pair<unsigned, unsigned>, bool> AllWaitedFor;
  for (const Link &L : Links)
    AllWaitedFor.try_emplace({L.From, L.To}, true).first->second &=
        L.IsWaitedFor;
  std::map<std::pair<unsigned, unsigned>, unsigned> Channels;
  for (Link &L : Links)
    if (AllWaitedFor[{L.From, L.To}])
      L.Channel =
          Channels.try_emplace({L.From, L.To}, Channels.size()).first->second;
  Clients.assign(Channels.size(), 0);
  return !Channels.empty();
}
