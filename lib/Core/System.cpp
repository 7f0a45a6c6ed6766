// Finds the objects, binds their parameters, and routes their calls.

#include "Core/System.h"

#include "AST/NamedFiles.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::core;
using llvm::StringRef;

CallId Object::intern(Call Wanted) {
  constexpr Range None = {-1, -1};
  Range Delay = Wanted.Delay.value_or(None), Back = Wanted.Back.value_or(None);
  auto [Entry, IsNew] =
      Interned.try_emplace({Wanted.Runs.Value, Wanted.Deadline, Delay.Low,
                            Delay.High, Back.Low, Back.High, Wanted.IsHelper});
  if (Ranks)
    Wanted.Level = levelOf(*Ranks, *Code->Routines[Wanted.Runs].Source);
  if (IsNew)
    Entry->second = Calls.add(Wanted);
  return Entry->second;
}

std::string System::nameOf(MethodRef M) const {
  return (IsTogether ? Objects[M.Object].Name + "." : "") + (*this)[M].name();
}

ObjectId System::objectNamed(StringRef Name) const {
  const ast::Object *Found = Index.object(Name);
  return Found ? ObjectId{uint32_t(Found - P.Objects.data())} : ObjectId();
}

std::vector<const ast::Operation *>
System::declarations(const ast::Interface *In, StringRef Name) const {
  std::vector<const ast::Operation *> Found;
  if (In)
    for (const ast::Interface *I : Index.lineage(*In))
      if (const ast::Operation *Op = Index.operation(*I, Name);
          Op && !llvm::is_contained(Found, Op))
        Found.push_back(Op);
  return Found;
}

bool System::isOpaque() const {
  return llvm::any_of(Objects,
                      [](const Object &O) { return O.Opaque || !O.Ranks; });
}

namespace creol::core {

class SystemBuilder {
public:
  SystemBuilder(System &Out, const Selection &Wanted, Diagnostics &Diags)
      : Out(Out), P(Out.P), Index(Out.Index), Wanted(Wanted), Diags(Diags) {}
  bool build();

private:
  const ast::Class *chooseClass(StringRef Name);
  bool addObject(StringRef Class, const ast::Object *Declared);
  void bindParameters(ObjectId Id);
  Route route(ObjectId From, SiteId Id);
  void passArguments(const Statement &Send, const Routine &Callee, Route &Way);
  void link(ObjectId From, SiteId Id, const Reference &Through, Route &Way);
  void addInvariants();

  System &Out;
  const ast::Program &P;
  const ast::Declarations &Index;
  const Selection &Wanted;
  Diagnostics &Diags;
  std::map<std::tuple<ObjectId, ObjectId, CallId, const ast::Interface *>,
           LinkId>
      Links;
};

} // namespace creol::core

const ast::Class *SystemBuilder::chooseClass(StringRef Name) {
  if (const ast::Class *Named = Index.classNamed(Name))
    return Named;
  if (Name.empty() && P.Classes.size() == 1)
    return &P.Classes[0];
  std::vector<StringRef> Names;
  for (const ast::Class &C : P.Classes)
    Names.push_back(C.Name);
  if (Names.empty())
    Diags.error({P.Source}, "there is no class");
  else
    Diags.error({P.Source},
                (Name.empty() ? "there are several classes"
                              : "there is no class '" + Name.str() + "'") +
                    "; choose one with --class: " + llvm::join(Names, ", "));
  return nullptr;
}

bool SystemBuilder::addObject(StringRef Class, const ast::Object *Declared) {
  const ast::Class *C = chooseClass(Class);
  if (!C)
    return false;
  Object &New = Out.Objects.emplace_back();
  New.Name = Declared ? Declared->Name : C->Name;
  New.Loc = Declared ? Declared->Loc : C->Loc;
  New.Code = &Out.Classes.try_emplace(C, P, *C).first->second;
  New.Scheduler = Declared && !Declared->Scheduler.empty() ? Declared->Scheduler
                                                           : Wanted.Scheduler;
  New.Ranks = policyNamed(New.Scheduler);
  return true;
}

void SystemBuilder::bindParameters(ObjectId Id) {
  Object &O = Out.Objects[Id];
  auto ArgumentFor = [&](const ast::Variable &V) -> const ast::Expr * {
    if (!Out.IsTogether || V.Position >= P.Objects[Id.Value].Arguments.size())
      return nullptr;
    return &P[P.Objects[Id.Value].Arguments[V.Position]];
  };
  for (const Variable &V : O.Code->Fields) {
    const ast::Expr *Given = V.Initial ? nullptr : ArgumentFor(*V.Source);
    O.Initial.push_back(V.Initial ? Range{*V.Initial, *V.Initial}
                        : Given   ? Range{Given->Value, Given->Value}
                                  : V.Values);
    if (Given && !includes(V.Values, O.Initial.back()))
      Diags.error(Given->Loc, "this argument is outside the range of '" +
                                  V.Source->Name + "'");
  }
  for (const ast::Variable &V : O.Code->Source->Parameters) {
    if (V.Ty.Kind != ast::TypeKind::Interface)
      continue;
    const ast::Expr *Given = ArgumentFor(V);
    ObjectId Held = Given ? Out.objectNamed(Given->Text) : ObjectId();
    const ast::Interface *As = Index.interface(V.Ty.Name);
    O.References.push_back({&V, As, Held});
    if (Held && !llvm::is_contained(Out[Held].HeldAs, As))
      Out.Objects[Held].HeldAs.push_back(As);
  }
}

void SystemBuilder::passArguments(const Statement &Send, const Routine &Callee,
                                  Route &Way) {
  for (const ast::Variable &Input : Callee.Source->Inputs)
    if (Input.Position < Send.Operands.size())
      Way.Arguments.push_back({Send.Operands[Input.Position], Variable(Input)});
    else
      Diags.error(Send.Source->Loc,
                  "this call passes nothing for '" + Input.Name + "'");
  const ast::Call &C = Send.Source->Callee;
  if (Way.To == Route::Kind::Peer)
    for (const ast::Operation *Op :
         Out.declarations(Index.interface(C.Interface), C.Method))
      for (const ast::Variable &Input : Op->Inputs) {
        auto Implies = [&](const Argument &Other) {
          return Other.Into.Source->Position == Input.Position &&
                 includes(*Input.Values, Other.Into.Values);
        };
        if (Input.Values && Input.Position < Send.Operands.size() &&
            llvm::none_of(Way.Arguments, Implies))
          Way.Arguments.push_back(
              {Send.Operands[Input.Position], Variable(Input)});
      }
}

void SystemBuilder::link(ObjectId From, SiteId Id, const Reference &Through,
                         Route &Way) {
  auto [Entry, IsNew] =
      Links.try_emplace({From, Way.Callee, Way.As, Through.As});
  if (IsNew) {
    Entry->second = Out.Links.add({From, Way.Callee, Way.As, Through.As});
    Out.Objects[From].Outgoing.push_back(Entry->second);
    Out.Objects[Way.Callee].Incoming.push_back(Entry->second);
  }
  Way.Over = Entry->second;
  Out.Links[Way.Over].Sites.push_back(Id);
}

Route SystemBuilder::route(ObjectId From, SiteId Id) {
  const Object &Caller = Out[From];
  const Statement &Send = Caller.Code->statement(Id);
  const ast::Call &C = Send.Source->Callee;
  std::optional<unsigned> Held = Caller.Code->Sites[Id].Through;
  const Reference *Through = Held ? &Caller.References[*Held] : nullptr;
  Route Way;
  if (C.To == ast::Receiver::Self) {
    Way.To = Route::Kind::Self;
    Way.Callee = From;
  } else {
    Way.Promised = Index.replyWindow(C);
    if (!Through || !Through->Is)
      return Way;
    Way.To = Route::Kind::Peer;
    Way.Callee = Through->Is;
  }

  Object &Callee = Out.Objects[Way.Callee];
  RoutineId Runs = Callee.Code->RoutinesByName.lookup(C.Method);
  if (!Runs) {
    Diags.error(Send.Source->Loc, "object '" + Callee.Name +
                                      "' has no method '" + C.Method + "'");
    return Way;
  }
  Way.As = Callee.intern(
      {Runs, C.Deadline.value_or(Unbounded), C.Delay, C.Back, !C.Deadline});
  passArguments(Send, Callee.Code->Routines[Runs], Way);
  if (Way.To == Route::Kind::Peer)
    link(From, Id, *Through, Way);
  return Way;
}

void SystemBuilder::addInvariants() {
  auto Resolve = [&](Expr &Member) {
    Member.Owner = Out.objectNamed(Member.Source->Qualifier);
    CREOL_CHECK(Member.Owner, "the object " + Member.Source->Qualifier);
    const Class &Code = *Out[Member.Owner].Code;
    Member.Slot = Code.FieldsByName.lookup(Member.Source->Text);
    Member.Declared = &Code.Fields.at(Member.Slot);
  };
  for (const ast::Invariant &I : P.SystemInvariants)
    Out.Invariants.push_back({&I, Out.Exprs.add(P, I.Condition, Resolve)});
}

bool SystemBuilder::build() {
  unsigned Errors = Diags.errorCount();
  if (!Out.IsTogether) {
    addObject(Wanted.Class, nullptr);
  } else if (P.Objects.empty()) {
    Diags.error({P.Source}, "--system needs objects; declare each in a comment",
                "/*@object name = Class(arguments) */");
  } else {
    for (const ast::Object &O : P.Objects)
      if (!addObject(O.ClassName, &O))
        return false;
    addInvariants();
  }
  for (ObjectId Id : Out.Objects.ids())
    bindParameters(Id);
  for (Object &O : Out.Objects)
    O.findSources(Index);
  for (ObjectId Id : Out.Objects.ids())
    for (SiteId Sends : Out[Id].Code->Sites.ids())
      Out.Objects[Id].Routes.push_back(route(Id, Sends));
  return Errors == Diags.errorCount();
}

std::unique_ptr<System> System::build(const ast::Program &P,
                                      const ast::Declarations &Index,
                                      const Selection &Wanted,
                                      Diagnostics &Diags) {
  CREOL_CHECK(P.Reached == ast::Stage::Core, "resolving before abstraction");
  if (!ast::admitScheduler(Wanted.Scheduler, Diags))
    return nullptr;
  std::unique_ptr<System> New(new System(P, Index, Wanted));
  return SystemBuilder(*New, Wanted, Diags).build() ? std::move(New) : nullptr;
}
