// The behaviour of an interface, drawn or annotated, in one form: an automaton
// whose edges carry actions instead of channels. Which channel an action uses
// depends on who is at its other end.

#ifndef CREOL_LIB_LOWER_ENVIRONMENT_PROTOCOL_H
#define CREOL_LIB_LOWER_ENVIRONMENT_PROTOCOL_H

#include "Core/Drawings.h"
#include "Core/Twins.h"
#include "Drawings/Drawing.h"

namespace creol::lower {

struct Action {
  enum class Kind {
    Internal,
    PeriodEnd, ///< A call of Method becomes due, and comes within its jitter.
    Boot,      ///< The start of the run.
    Input,     ///< A call of Method comes to the object.
    Output,    ///< The object calls Method of Party, with Ticket.
    Reply,     ///< The call with Ticket is answered.
  };
  Kind Is = Kind::Internal;
  std::string Method;
  unsigned Party = 0;
  cta::ExprId Ticket;
  /// Of an input, where it is a constant.
  std::optional<int64_t> Deadline;
  /// Whether an object of the system is at the other end. The automaton then
  /// only watches; else it plays the part of an outsider.
  bool Watched = false;

  using Name = std::tuple<Kind, std::string, unsigned>;
  Name name() const { return {Is, Method, Party}; }
  /// Whether nobody else takes part in it.
  bool isSilent() const {
    return Is == Kind::Internal || Is == Kind::PeriodEnd;
  }
};

/// Its locals and `select`s have names that no other protocol uses.
struct Protocol {
  cta::Template Automaton;
  /// One for each edge.
  std::vector<Action> Actions;
  /// What it has a say in. An action with no edge is forbidden.
  std::set<Action::Name> Alphabet;
  /// The interfaces that it comes from.
  std::string Source;
  SourceLoc Loc;
  bool Drawn = false;
  /// Whether it is known never to stop time.
  bool Trusted = false;
  /// Whether it is known to make any number of calls at one instant.
  bool Gapless = false;

  /// All that its edges set.
  core::DeadlineSet Deadlines;

  /// For each edge, whether the automaton can take it by itself.
  std::vector<bool> ownMoves() const;
  /// The committed locations in which it calls or replies. They would keep the
  /// object from reacting to what came just before.
  std::set<unsigned> atomicSteps() const;
  bool watches() const {
    return llvm::any_of(Actions, [](const Action &A) { return A.Watched; });
  }
  bool has(Action::Kind Is) const {
    return llvm::any_of(Actions, [&](const Action &A) { return A.Is == Is; });
  }
};

/// What its twins add to a method's call from outside.
struct Turn {
  std::optional<Term> Guard;
  std::vector<Term> Updates;
};
using Turns = std::map<RoutineId, Turn>;

/// Adds the variables that the turns use to Globals, and the twins to the
/// legend.
Turns orderTwins(NetworkBuilder &B, const core::Twins &Found,
                 std::vector<cta::Decl> &Globals);

/// The automaton of `@every`, `@first` and `@jitter`, or of `@never`.
Protocol annotatedProtocol(NetworkBuilder &B, const ast::Interface &I,
                           const ast::Operation &Op, const Turn &Order);

/// An interface in the place where one object uses it.
struct InterfaceUse {
  const ast::Interface *Declared;
  /// The party that each of its parameters is, as far as that is known.
  std::map<std::string, unsigned> Bound;
  /// For an interface that the object holds, not implements: whom it types.
  std::optional<unsigned> Server;
};

/// The calls of an object that a drawing must accept, and whether it also
/// replies.
using DrawnCalls = std::map<Destination, bool>;

/// The automaton of `@behavior`. An interface that is held has one only if it
/// is drawn as its clients see it, and one that is implemented only if it is
/// not.
std::optional<Protocol> drawnProtocol(NetworkBuilder &B, const Actor &A,
                                      const InterfaceUse &Use, Imports &Into,
                                      DrawnCalls &Claimed);

/// Reports edges that leave one location on one action with guards that
/// overlap.
void checkDeterminism(NetworkBuilder &B, const Protocol &Part,
                      const cta::Template &AsDrawn, const Symbols &Known);

/// Replaces protocols that share actions by their synchronous product.
std::vector<Protocol> synchronise(NetworkBuilder &B,
                                  std::vector<Protocol> Parts);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_ENVIRONMENT_PROTOCOL_H
