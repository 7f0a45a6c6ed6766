// Finds declarations by name, through inheritance.

#include "creol/AST/Lookup.h"

#include "Support/Budget.h"
#include "creol/AST/Build.h"
#include "creol/AST/Limits.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace creol::ast;
using namespace llvm;

template <typename T>
static void addAll(StringMap<const T *> &Map, const std::vector<T> &List) {
  for (const T &Decl : List)
    Map.try_emplace(Decl.Name, &Decl);
}

Declarations::Declarations(const Program &P) {
  addAll(Constants, P.Constants);
  addAll(Interfaces, P.Interfaces);
  addAll(Classes, P.Classes);
  addAll(Objects, P.Objects);
  auto AddMembers = [](auto &Map, const void *Owner, const auto &List) {
    for (const auto &Decl : List)
      Map.try_emplace({Owner, Decl.Name}, &Decl);
  };
  for (const Interface &I : P.Interfaces)
    AddMembers(Operations, &I, I.Operations);
  for (const Class &C : P.Classes) {
    checkpoint();
    AddMembers(Variables, &C, C.Fields);
    AddMembers(Variables, &C, C.Parameters);
    AddMembers(Methods, &C, C.Methods);
  }
}

const Constant *Declarations::constant(StringRef Name) const {
  return Constants.lookup(Name);
}

const Interface *Declarations::interface(StringRef Name) const {
  return Interfaces.lookup(Name);
}

const Class *Declarations::classNamed(StringRef Name) const {
  return Classes.lookup(Name);
}

const Object *Declarations::object(StringRef Name) const {
  return Objects.lookup(Name);
}

template <typename T>
static const std::vector<const T *> &
fillLineage(std::vector<const T *> &Lineage, const T &Start,
            const StringMap<const T *> &Known) {
  if (!Lineage.empty())
    return Lineage;
  checkpoint();
  SmallPtrSet<const T *, 8> Seen;
  SmallVector<const T *> Pending = {&Start};
  while (!Pending.empty() && Lineage.size() <= limits::Ancestors + 1) {
    const T *Decl = Pending.pop_back_val();
    if (!Decl || !Seen.insert(Decl).second)
      continue;
    Lineage.push_back(Decl);
    for (const Super &Parent : reverse(Decl->Inherits))
      Pending.push_back(Known.lookup(Parent.Name));
  }
  return Lineage;
}

const std::vector<const Interface *> &
Declarations::lineage(const Interface &I) const {
  return fillLineage(InterfaceLineages[&I], I, Interfaces);
}

const std::vector<const Class *> &Declarations::lineage(const Class &C) const {
  return fillLineage(ClassLineages[&C], C, Classes);
}

std::vector<Owned<Super>> Declarations::implemented(const Class &C) const {
  std::vector<Owned<Super>> Result;
  StringSet<> Seen;
  for (const Class *Owner : lineage(C))
    for (const Super &Use : Owner->Implements)
      if ((Owner == &C || Use.Contract) && interface(Use.Name) &&
          Seen.insert(Use.Name).second)
        Result.push_back({Owner, &Use});
  return Result;
}

std::vector<const Interface *>
Declarations::interfacesOf(const Class &C) const {
  SetVector<const Interface *> Result;
  for (Owned<Super> Use : implemented(C))
    for (const Interface *I : lineage(*interface(Use->Name)))
      Result.insert(I);
  return {Result.begin(), Result.end()};
}

const Operation *Declarations::operation(const Interface &I,
                                         StringRef Name) const {
  for (const Interface *Owner : lineage(I))
    if (const Operation *Op = Operations.lookup({Owner, Name}))
      return Op;
  return nullptr;
}

bool Declarations::isContract(const Interface &Implemented,
                              const Interface &Held, StringRef Op) const {
  bool IsShared = false, HasPattern = false;
  for (const Interface *I : lineage(Implemented)) {
    const Operation *Declared = Operations.lookup({I, Op});
    IsShared |= Declared && is_contained(lineage(Held), I);
    HasPattern |=
        I->Drawn || (Declared && (Declared->Arrives || Declared->Never));
  }
  return IsShared && (!HasPattern || isA(Implemented, Held.Name));
}

Range Declarations::replyWindow(const Call &C) const {
  std::optional<Range> Window;
  if (const Interface *Held = interface(C.Interface))
    for (const Interface *Owner : lineage(*Held))
      if (const Operation *Op = Operations.lookup({Owner, C.Method});
          Op && Op->Reply)
        Window = {std::max(Op->Reply->Low, Window.value_or(*Op->Reply).Low),
                  std::min(Op->Reply->High, Window.value_or(*Op->Reply).High)};
  CREOL_CHECK(C.Deadline, "finding when '" + C.Method + "' replies");
  return Window.value_or(Range{0, *C.Deadline});
}

Owned<Variable> Declarations::variable(const Class &From,
                                       StringRef Name) const {
  for (const Class *Owner : lineage(From))
    if (const Variable *V = Variables.lookup({Owner, Name}))
      return {Owner, V};
  return {};
}

Owned<Variable> Declarations::variable(const Class &From,
                                       const Expr &Name) const {
  if (Name.Qualifier.empty())
    return variable(From, Name.Text);
  if (!isA(From, Name.Qualifier))
    return {};
  return variable(*classNamed(Name.Qualifier), Name.Text);
}

const Variable *Declarations::member(const Expr &E) const {
  const Object *O = object(E.Qualifier);
  const Class *C = O ? classNamed(O->ClassName) : nullptr;
  return C ? variable(*C, E.Text).Decl : nullptr;
}

Owned<Method> Declarations::method(const Class &From, StringRef Name) const {
  for (const Class *Owner : lineage(From))
    if (const Method *M = Methods.lookup({Owner, Name}))
      return {Owner, M};
  return {};
}

Owned<Method> Declarations::callee(const Class &Actual,
                                   const Call &Callee) const {
  const Class *From = Callee.Above.empty() ? &Actual : classNamed(Callee.Above);
  if (!From || !isA(Actual, From->Name))
    return {};
  Owned<Method> First;
  for (const Class *Owner : lineage(*From)) {
    const Method *M = Methods.lookup({Owner, Callee.Method});
    if (!M || (!Callee.Below.empty() && !isA(*Owner, Callee.Below)))
      continue;
    if (M->Inputs.size() == Callee.Arguments.size())
      return {Owner, M};
    if (!First)
      First = {Owner, M};
  }
  return First;
}

std::optional<int64_t> Declarations::constantValue(const Program &P,
                                                   ExprId Id) const {
  return evaluate(P, Id, [&](const Expr &Name) {
    const Constant *C = constant(Name.Text);
    return C ? std::optional(C->Value) : std::nullopt;
  });
}

bool Declarations::isA(const Class &C, StringRef Ancestor) const {
  return is_contained(lineage(C), classNamed(Ancestor));
}

bool Declarations::isA(const Interface &I, StringRef Ancestor) const {
  return is_contained(lineage(I), interface(Ancestor));
}

/// Stops at the first fault, which as a rule many declarations share.
template <typename T>
static bool checkLineages(const Declarations &Index, const std::vector<T> &List,
                          Diagnostics &Diags) {
  for (const T &Decl : List) {
    const std::vector<const T *> &Lineage = Index.lineage(Decl);
    if (Lineage.size() > limits::Ancestors + 1) {
      Diags.error(Decl.Loc, "'" + Decl.Name + "' has more than " +
                                Twine(limits::Ancestors) + " ancestors");
      return false;
    }
    for (const T *Ancestor : Lineage)
      if (const Super *Back = findNamed(Ancestor->Inherits, Decl.Name)) {
        Diags.error(Back->Loc, "inheritance cycle: '" + Decl.Name +
                                   "' inherits from itself");
        return false;
      }
  }
  return true;
}

bool Declarations::checkTopLevel(const Program &P, Diagnostics &Diags) const {
  checkDistinct(Diags, P.Constants);
  checkDistinct(Diags, P.Interfaces);
  checkDistinct(Diags, P.Classes);
  checkDistinct(Diags, P.Objects);
  bool InterfacesHold = checkLineages(*this, P.Interfaces, Diags);
  return checkLineages(*this, P.Classes, Diags) && InterfacesHold;
}

void ast::markInterfaceTypes(Program &P) {
  StringSet<> Names;
  for (const Interface &I : P.Interfaces)
    Names.insert(I.Name);
  forEachVariable(P, [&](Variable &V) {
    if (V.Ty.Kind == TypeKind::Opaque && Names.count(V.Ty.Name))
      V.Ty.Kind = TypeKind::Interface;
  });
}

Scope::Scope(const Class &C) {
  addAll(OfClass, C.Fields);
  addAll(OfClass, C.Parameters);
}

void Scope::enter(const Method &M) {
  checkpoint();
  OfMethod = {};
  addAll(OfMethod, M.Inputs);
  addAll(OfMethod, M.Locals);
}

const Variable *Scope::find(StringRef Name) const {
  const Variable *Local = OfMethod.lookup(Name);
  return Local ? Local : OfClass.lookup(Name);
}
