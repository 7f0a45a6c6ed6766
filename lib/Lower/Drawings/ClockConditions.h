// Takes the guards and invariants of an automaton apart. A guard cannot have an
// `||` between clock constraints, so each result is a list of cases.

#ifndef CREOL_LIB_LOWER_DRAWINGS_CLOCKCONDITIONS_H
#define CREOL_LIB_LOWER_DRAWINGS_CLOCKCONDITIONS_H

#include "Emit/NetworkBuilder.h"

namespace creol::lower {

/// What one edge selects and requires.
struct Case {
  std::vector<cta::Variable> Selects;
  Term Guard;
};

class ClockConditions {
public:
  /// T is imported, so no two of its names and the globals' are the same.
  ClockConditions(const NetworkBuilder &B, llvm::ArrayRef<cta::Decl> Globals,
                  const cta::Template &T);

  bool readsClock(cta::ExprId E) const;

  /// Covers each state in which an invariant lets no time pass or, where its
  /// bound is strict, less than one unit.
  std::vector<Case> limits(cta::ExprId Invariant) const;

  /// Conditions under which an edge's guard is false for all that it selects.
  /// They cover every such state if at most one clock constraint depends on
  /// what is selected.
  std::vector<Term> failures(const cta::Edge &E) const;

private:
  bool holdsClock(cta::TypeId Id) const;
  bool advances(cta::ExprId E) const;
  std::vector<Term> negations(cta::ExprId Constraint) const;

  const NetworkBuilder &B;
  const cta::Model &M;
  /// The variables, types and fields that are clocks or have one in them.
  llvm::StringSet<> Clocks, ClockFields;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_DRAWINGS_CLOCKCONDITIONS_H
