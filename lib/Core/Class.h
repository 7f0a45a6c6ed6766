// The code of a class, which its objects share.

#ifndef CREOL_LIB_CORE_CLASS_H
#define CREOL_LIB_CORE_CLASS_H

#include "Core/Routine.h"

#include "llvm/ADT/StringMap.h"

#include <deque>

namespace creol::core {

/// A statement that sends a call. Where the call goes depends on the object.
struct Site {
  RoutineId In;
  Point At = 0;
  const ast::Call *Source = nullptr;
  /// If it calls a parameter of the class: a position in Object::References.
  std::optional<unsigned> Through = {};
};

struct Invariant {
  const ast::Invariant *Source;
  const Expr *Condition;
};

/// Owns expressions, which never move.
class ExprPool {
public:
  /// Copies a tree. Resolve fills in each Name, Member and Replied of it.
  const Expr *add(const ast::Program &P, ast::ExprId Id,
                  llvm::function_ref<void(Expr &)> Resolve);
  bool hasUnknown() const {
    return llvm::any_of(Nodes, [](const Expr &E) { return E.HasUnknown; });
  }

private:
  std::deque<Expr> Nodes;
};

struct Class {
  /// P is at Stage::Core, and must outlive this.
  Class(const ast::Program &P, const ast::Class &C);
  Class(const Class &) = delete;

  const Statement &statement(SiteId Id) const {
    return Routines[Sites[Id].In][Sites[Id].At];
  }
  /// Such an `init` takes a slot, but is no activation of the source.
  bool hasImplicitInit() const {
    return Init && Routines[Init].Source->Implicit;
  }
  /// Whether a run of some routine can be on the line of this place.
  bool hasLine(SourceLoc Line) const;

  const ast::Class *Source;
  /// Its parameters that are no objects, and then its fields.
  std::vector<Variable> Fields;
  /// In the order of Source->Methods.
  Table<RoutineId, Routine> Routines;
  /// Either may be none.
  RoutineId Init, Run;
  Table<SiteId, Site> Sites;
  std::vector<Invariant> Invariants;
  unsigned StatementCount = 0;

  /// For what is named from outside the class. A missing routine is none.
  llvm::StringMap<RoutineId> RoutinesByName;
  llvm::StringMap<unsigned> FieldsByName, ReferencesByName;
  ExprPool Exprs;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_CLASS_H
