// The paper's function Abs: from a Creol expression to one of the model.

#ifndef CREOL_LIB_LOWER_EMIT_ABS_H
#define CREOL_LIB_LOWER_EMIT_ABS_H

#include "Emit/NetworkBuilder.h"

#include <functional>

namespace creol::lower {

/// Translates expressions as one activation reads them.
class Abs {
public:
  /// R may be null where only fields are read.
  Abs(const NetworkBuilder &B, const Actor &A, const NamedRoutine *R, Term Self,
      Term Slot)
      : B(B), A(A), R(R), Self(Self), Slot(Slot) {}

  /// E has no unknown in it.
  Term value(const core::Expr &E) const;
  /// Whether a condition holds for some abstracted data, and for all.
  Term may(const core::Expr &E) const { return truth(E, true); }
  Term must(const core::Expr &E) const { return truth(E, false); }
  /// Whether an exit is open for some abstracted data.
  Term may(const core::Exit &Way) const;
  /// Whether abstracted data decides it.
  Term unsure(const core::Expr &E) const;
  /// Whether it can be evaluated with no division by zero.
  Term defined(const core::Expr &E) const;
  /// Whether its value lies in a range; `true` if it cannot be otherwise.
  Term within(const core::Expr &E, Range Values) const;

  /// A variable or a label of the activation.
  Term cell(unsigned Cell) const;
  Term label(unsigned Label) const { return cell(R->Code.labelCell(Label)); }

  /// If set, a comparison or other atom of a condition counts as unknown while
  /// the returned term holds.
  std::function<Term(const core::Expr &)> Volatile;

private:
  Term truth(const core::Expr &E, bool Optimistic) const;

  const NetworkBuilder &B;
  const Actor &A;
  const NamedRoutine *R;
  Term Self, Slot;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_ABS_H
