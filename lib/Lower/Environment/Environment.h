// What surrounds each object: the automata that call it, take its calls and
// watch its contracts, and its policy if a user drew that. All of it is read
// first, since how a call is translated depends on who takes it.

#ifndef CREOL_LIB_LOWER_ENVIRONMENT_ENVIRONMENT_H
#define CREOL_LIB_LOWER_ENVIRONMENT_ENVIRONMENT_H

#include "Drawings/ClockConditions.h"
#include "Environment/Protocol.h"

namespace creol::lower {

/// An operation that objects of the system call.
struct HeldOperation {
  /// The interfaces that it comes through, as a bit set over
  /// core::Object::HeldAs.
  int64_t Via = 0;
  /// The shortest deadline that its annotations state, which is the one that
  /// its calls get when the class is checked alone.
  std::optional<int64_t> Deadline;
  /// Whether a drawing states deadlines too, and so is the one to check them.
  bool Drawn = false;
};

/// An interface that an object implements or holds, with all that it inherits.
struct Family {
  std::map<std::string, HeldOperation> Held;
  /// The annotated declarations of those operations.
  std::vector<core::Operation> Contracts;
  std::vector<Protocol> Parts;
};

struct Environment {
  struct Around {
    std::optional<cta::Template> DrawnPolicy;
    std::vector<Family> Families;
    DrawnCalls Drawn;
  };
  Table<ObjectId, Around> Objects;
  /// What the drawings and the twins declare.
  Imports Imported;
  /// All that this means for the questions.
  core::Drawings Learnt;

  const Around &operator[](const Actor &A) const { return Objects[A.Id]; }
};

/// Makes expressions and takes names, but adds nothing to the network. Returns
/// nothing after errors.
std::optional<Environment> readEnvironment(NetworkBuilder &B,
                                           const core::Twins &Alike);

// The automata that watch the contracts between the objects of a system. They
// add the variables that they need to Globals.

/// Makes the watched edges of an automaton only observe. Where it would have
/// forced one of them, it now reports that it is late.
void makeMonitor(NetworkBuilder &B, const Actor &A, Draft &Automaton,
                 const Protocol &Part, const Family &Of,
                 const ClockConditions &Conditions,
                 std::vector<cta::Decl> &Globals);
/// Objects to calls and replies that none of the drawings takes.
void addClientReferee(NetworkBuilder &B, const Actor &A,
                      const DrawnCalls &Drawn, std::vector<cta::Decl> &Globals);

/// Adds the interfaces and contracts to the network. Returns the declarations
/// that they need besides those in Imported.
std::vector<cta::Decl> emitInterfaces(NetworkBuilder &B,
                                      const Environment &Env);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_ENVIRONMENT_ENVIRONMENT_H
