// What statements do to the intervals of variables. The intervals serve to
// count the rounds of loops, and to rule out that a statement fails.

#ifndef CREOL_LIB_BOUNDS_RULES_INTERVALS_H
#define CREOL_LIB_BOUNDS_RULES_INTERVALS_H

#include "Bounds/Rules/PathState.h"

namespace creol::prover {

class Intervals {
public:
  explicit Intervals(const Part &Of) : Of(Of) {}

  static PathState enter(const Routine &R);
  /// What may go wrong when S reads its operands.
  std::optional<Fault> fault(const Statement &S, const PathState &At) const;
  void assign(const Statement &S, PathState &At) const;
  /// Keeps the values for which Condition may be Truth; false if there is none.
  bool assume(const Expr &Condition, bool Truth, PathState &At) const;
  bool enables(const Expr &Guard, const PathState &At) const;
  /// Other activations may have written the fields.
  static void forgetFields(PathState &At);

private:
  Range read(const Expr &Leaf, const PathState &At) const;
  auto reader(const PathState &At) const {
    return [this, &At](const Expr &Leaf) { return read(Leaf, At); };
  }
  Range value(const Expr &E, const PathState &At) const {
    return Evaluator(reader(At)).value(E);
  }
  bool narrow(const Expr &Side, ast::Operator Op, Range Other,
              PathState &At) const;

  const Part &Of;
};

} // namespace creol::prover

#endif // CREOL_LIB_BOUNDS_RULES_INTERVALS_H
