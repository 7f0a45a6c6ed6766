#include "Emit/Naming.h"

#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::lower;
using llvm::StringRef;
using llvm::Twine;

std::string NameTable::fresh(const Twine &Wanted) {
  std::string Stem = Wanted.str();
  for (char &C : Stem)
    if (!llvm::isAlnum(C))
      C = '_';
  std::string Name = Stem;
  while (!Used.insert(Name).second)
    Name = Stem + "_" + std::to_string(Used.size()) +
           (Name == Stem ? "" : "_" + std::to_string(Name.size()));
  return Name;
}

void Naming::addTask(StringRef Method) {
  if (!TaskOf.try_emplace(Method, Tasks.size()).second)
    return;
  TaskNames.push_back(Taken.fresh("op_" + Method));
  Tasks.push_back({Method.str(), {}});
}

unsigned Naming::task(StringRef Method) const {
  CREOL_CHECK(hasTask(Method), "the task of " + Method);
  return TaskOf.lookup(Method);
}

void Naming::nameVariables(Actor &A) {
  const ast::Class &C = *A.Code.Source;
  std::vector<std::string> &Shared = Arrays[&A.Code];
  Shared.resize(A.Code.Fields.size());
  for (const std::vector<ast::Variable> *List : {&C.Fields, &C.Parameters})
    for (const ast::Variable &V : *List)
      if (V.Ty.Kind != ast::TypeKind::Interface) {
        A.FieldOrder.push_back(A.Code.FieldsByName.lookup(V.Name));
        if (std::string &Array = Shared[A.FieldOrder.back()]; Array.empty())
          Array =
              Taken.fresh("v_" + (Sys.IsTogether ? C.Name + "_" : "") + V.Name);
      } else if (ObjectId Held = A.Is.References[A.Known.size()].Is) {
        A.Known[V.Name] = Held.Value;
      } else {
        A.Known[V.Name] = PartyNames.size();
        PartyNames.push_back(Taken.fresh("obj_" + A.Prefix + V.Name));
      }
  A.Arrays = Shared;
  llvm::sort(A.FieldOrder, [&](unsigned X, unsigned Y) {
    return A.Code.Fields[X].Source->Name < A.Code.Fields[Y].Source->Name;
  });
}

void Naming::nameRoutines(Actor &A) {
  // `init` is soon gone, so it gets the slot that overflowing calls try early.
  if (A.Code.Init)
    addTask("init");
  for (RoutineId Id : A.Code.Routines.ids()) {
    NamedRoutine R = {{A.Id, Id}, A.Code.Routines[Id]};
    addTask(R.Code.name());
    std::string Scope = A.Prefix + R.Code.name() + "_";
    for (const core::Variable &V : R.Code.Variables)
      R.Cells.push_back(Taken.fresh("var_" + Scope + V.Source->Name));
    for (const std::string &Label : R.Code.Source->Labels)
      R.Cells.push_back(Taken.fresh("lbl_" + Scope + Label));
    A.Methods.add(std::move(R));
  }
}

void Naming::nameCalls(Actor &A) {
  for (SiteId Id : A.Code.Sites.ids()) {
    const core::Site &Sends = A.Code.Sites[Id];
    addTask(Sends.Source->Method);
    if (A.Is.Routes[Id].To == core::Route::Kind::Self) {
      A.Receivers.add(A.Id.Value);
      continue;
    }
    A.Receivers.add(Sends.Through ? A.Known.at(Sends.Source->Object)
                                  : elsewhere());
    A.Calls.insert(A.destination(Id));
    if (const Statement &Send = A.Code.statement(Id); Send.Label)
      A.HomeTickets.try_emplace(Send.Source->Label, A.HomeTickets.size() + 1);
  }
}

void Naming::nameSubtasks(const Actor &A, NamedRoutine &R) {
  for (Point At = 0; At != R.Code.end(); ++At) {
    if (!R.Code[At].mayWait())
      continue;
    R.Subtasks[At] = TaskNames.size();
    TaskNames.push_back(Taken.fresh("sub_" + A.Prefix + R.Code.name() + "_" +
                                    Twine(R.Subtasks.size())));
    Tasks.push_back({R.Code.name(), R.Code[At].Id});
  }
}

Naming::Naming(const core::System &Sys) : Sys(Sys) {
  for (ObjectId Id : Sys.Objects.ids()) {
    const core::Object &O = Sys[Id];
    Actors.add({Id, O, *O.Code, Sys.IsTogether ? O.Name + "_" : ""});
    PartyNames.push_back(Taken.fresh(Sys.IsTogether ? "obj_" + O.Name : "obj"));
  }
  for (Actor &A : Actors) {
    nameVariables(A);
    nameRoutines(A);
  }
  PartyNames.push_back("ELSEWHERE");
  for (Actor &A : Actors)
    nameCalls(A);
  for (Actor &A : Actors) {
    for (NamedRoutine &R : A.Methods)
      nameSubtasks(A, R);
    for (const ast::Interface *I : Sys.Index.interfacesOf(*A.Code.Source))
      for (const ast::Operation &Op : I->Operations)
        addTask(Op.Name);
  }
}
