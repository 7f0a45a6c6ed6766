// What the model evaluates and stores for a statement, and how that can go
// wrong.

#ifndef CREOL_LIB_LOWER_EMIT_DATAFLOW_H
#define CREOL_LIB_LOWER_EMIT_DATAFLOW_H

#include "Emit/Naming.h"

namespace creol::lower {

/// Holds every value that E has where it can be evaluated.
Range valuesOf(const core::Expr &E);
bool mayDivideByZero(const core::Expr &E);

inline bool isBool(const core::Variable &V) {
  return V.Source->Ty.Kind == ast::TypeKind::Bool;
}

/// A value that goes into a variable, or into an input of a callee.
struct Flow {
  const core::Expr &Value;
  const core::Variable &Into;
  /// Whether it may be read from there.
  bool IsLive;

  /// Whether it is a number that is computed, and so might not fit.
  bool isChecked() const { return !isBool(Into) && !Value.HasUnknown; }
};

struct DataFlow {
  DataFlow(const core::System &Sys, MethodRef In, Point At);

  /// One for each assignment, or for each of the Arguments of a route.
  std::vector<Flow> Flows;
  /// The expressions that the model evaluates.
  llvm::SmallVector<const core::Expr *, 2> Operands;
  /// The labels that it may read before they are sent, in order.
  std::set<unsigned> Unsent;
  /// The premises that it may refute, of Label, Division and Range.
  std::set<Question::Kind> Faults;
  /// Whether abstracted data may decide where it goes, or what it stores.
  bool MayGuess = false;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_DATAFLOW_H
