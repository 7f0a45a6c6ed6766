// What the statements of one method read and write, and how that can go wrong.

#ifndef CREOL_LIB_LOWER_FACTS_DATAFLOW_H
#define CREOL_LIB_LOWER_FACTS_DATAFLOW_H

#include "Facts/Facts.h"

#include "creol/AST/Walk.h"

namespace creol::lower {

inline bool hasUnknown(const ast::Program &P, ast::ExprId E) {
  return contains(P, E, ast::ExprKind::Unknown);
}

inline bool divides(const ast::Expr &E) {
  return E.Kind == ast::ExprKind::Binary &&
         (E.Op == ast::Operator::Divide || E.Op == ast::Operator::Remainder);
}

/// A value that goes into a variable, or into an input of a callee.
struct Store {
  ast::ExprId Value;
  const ast::Variable *Into;
  /// Whether it may be read from there.
  bool Live;
};

class DataFlow {
public:
  /// R may be null where only fields are read.
  DataFlow(const Facts &F, const Actor &A, const Routine *R)
      : F(F), P(F.P), A(A), R(R) {}

  /// The object and field that a Name or Member is; null for a local.
  std::pair<const Actor *, const Actor::Field *> field(ast::ExprId Name) const;
  const ast::Variable &variable(ast::ExprId Name) const;
  /// Holds every value that E can have.
  ast::Range bounds(ast::ExprId E) const;
  bool mayBeZero(ast::ExprId E) const;

  /// One for each target, or for each input of a callee that has a scheduler
  /// and then each of its interface that has a narrower range.
  std::vector<Store> stores(unsigned Point) const;
  /// The expressions that the model evaluates for a statement.
  llvm::SmallVector<ast::ExprId> operands(unsigned Point) const;
  /// The premises that the statement may refute, of Label, Division and Range.
  std::set<Question::Kind> faults(unsigned Point) const;
  /// Whether abstracted data may decide where it goes, or what it stores.
  bool mayGuess(unsigned Point) const;

protected:
  const Facts &F;
  const ast::Program &P;
  const Actor &A;
  const Routine *R;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_FACTS_DATAFLOW_H
