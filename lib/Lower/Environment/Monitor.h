// The automata that watch the contracts between the objects of a system.

#ifndef CREOL_LIB_LOWER_ENVIRONMENT_MONITOR_H
#define CREOL_LIB_LOWER_ENVIRONMENT_MONITOR_H

#include "Environment/Environment.h"

namespace creol::lower {

/// Adds the watchers of one object.
class Monitors {
public:
  /// The variables that they need are added to Globals.
  Monitors(NetworkBuilder &B, const Actor &A, std::vector<cta::Decl> &Globals)
      : B(B), A(A), Globals(Globals) {}

  /// Watches an annotated operation.
  void addContract(const ast::Interface &I, const ast::Operation &Op,
                   const HeldOperation &Held);
  /// Makes the watched edges of an automaton only observe. Where it would have
  /// forced one of them, it now reports that it is late.
  void makeMonitor(Draft &Automaton, const Protocol &Part, const Family &Of,
                   const ClockConditions &Conditions);
  /// Objects to calls and replies that none of the drawings takes.
  void addClientReferee(const DrawnCalls &Drawn);

private:
  NetworkBuilder &B;
  const Actor &A;
  std::vector<cta::Decl> &Globals;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_ENVIRONMENT_MONITOR_H
