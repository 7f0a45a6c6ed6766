// The names and numbers that the parts of a system have in its model.

#ifndef CREOL_LIB_LOWER_EMIT_NAMING_H
#define CREOL_LIB_LOWER_EMIT_NAMING_H

#include "Core/System.h"

#include "creol/Lower/Legend.h"

#include "llvm/ADT/StringSet.h"

#include <set>

namespace creol::lower {

using core::MethodRef, core::ObjectId, core::RoutineId, core::SiteId;
using core::Point, core::Range, core::Statement, core::Table;

/// Gives out the names of a model, each only once.
class NameTable {
public:
  /// Wanted, or something like it.
  std::string fresh(const llvm::Twine &Wanted);

private:
  llvm::StringSet<> Used;
};

/// A routine of one object.
struct NamedRoutine {
  MethodRef Id;
  const core::Routine &Code;
  /// The constant of each cell.
  std::vector<std::string> Cells = {};
  /// The task that continues after each release point or wait.
  std::map<Point, unsigned> Subtasks = {};
};

/// A method and the party that it is called on. A party is an object, with a
/// scheduler or outside the model.
using Destination = std::pair<std::string, unsigned>;

/// An object that has a scheduler. Its party is the value of its Id.
struct Actor {
  ObjectId Id;
  const core::Object &Is;
  const core::Class &Code;
  /// Goes before the names of its parts; empty if it is alone.
  std::string Prefix;

  Table<RoutineId, NamedRoutine> Methods = {};
  /// The array that holds each field, and the fields in the order of names.
  std::vector<std::string> Arrays = {};
  std::vector<unsigned> FieldOrder = {};
  /// The party that each object parameter is, and that each site calls.
  std::map<std::string, unsigned> Known = {};
  Table<SiteId, unsigned> Receivers = {};
  /// Its calls on anything but `this`.
  std::set<Destination> Calls = {};
  /// The ticket that each label prefers.
  std::map<std::string, unsigned> HomeTickets = {};

  /// For a name that a drawing or a task has; none if its class lacks it.
  RoutineId routine(llvm::StringRef Name) const {
    return Code.RoutinesByName.lookup(Name);
  }
  /// The position of an interface in Is.HeldAs.
  unsigned heldAs(const ast::Interface *Via) const {
    return llvm::find(Is.HeldAs, Via) - Is.HeldAs.begin();
  }
  Destination destination(SiteId Sends) const {
    return {Code.Sites[Sends].Source->Method, Receivers[Sends]};
  }
};

class Naming {
public:
  explicit Naming(const core::System &Sys);

  const NamedRoutine &operator[](MethodRef M) const {
    return Actors[M.Object].Methods[M.Routine];
  }
  /// The task of a method, which is the same for all objects. There is one for
  /// each method that an object has, implements or calls.
  unsigned task(llvm::StringRef Method) const;
  bool hasTask(llvm::StringRef Method) const { return TaskOf.count(Method); }
  /// The party that stands for every object with no name.
  unsigned elsewhere() const { return PartyNames.size() - 1; }
  bool isActor(unsigned Party) const { return Party < Actors.size(); }

  Table<ObjectId, Actor> Actors;
  std::vector<std::string> PartyNames;
  /// Task 0 is none.
  std::vector<Task> Tasks = {{}};
  std::vector<std::string> TaskNames = {""};
  /// Holds the names above.
  NameTable Taken;

private:
  void addTask(llvm::StringRef Method);
  void nameVariables(Actor &A);
  void nameRoutines(Actor &A);
  void nameCalls(Actor &A);
  void nameSubtasks(const Actor &A, NamedRoutine &R);

  const core::System &Sys;
  llvm::StringMap<unsigned> TaskOf;
  /// The objects of a class share them.
  std::map<const core::Class *, std::vector<std::string>> Arrays;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_NAMING_H
