// Evaluates expressions of the core over intervals. A boolean is an interval
// within 0..1, so conditions have three values; single values stay exact.

#ifndef CREOL_BOUNDS_INTERVALS_H
#define CREOL_BOUNDS_INTERVALS_H

#include "creol/AST/AST.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace creol::bounds {

inline ast::Range hull(ast::Range X, ast::Range Y) {
  return {std::min(X.Low, Y.Low), std::max(X.High, Y.High)};
}

inline bool includes(ast::Range Outer, ast::Range Inner) {
  return Outer.Low <= Inner.Low && Inner.High <= Outer.High;
}

/// The values that a kept variable can hold.
inline ast::Range declaredRange(const ast::Variable &V) {
  return V.Ty.Kind == ast::TypeKind::Bool ? ast::Range{0, 1} : *V.Values;
}

class Evaluator {
public:
  /// Read gives the values of a Name or a Replied, and must outlive this.
  Evaluator(const ast::Program &P,
            llvm::function_ref<ast::Range(const ast::Expr &)> Read)
      : P(P), Read(Read) {}

  ast::Range value(ast::ExprId E);
  /// The values that V gets from E: any, for abstracted data.
  ast::Range stored(ast::ExprId E, const ast::Variable &V);
  /// Whether a suspended `await` on Guard is certain to be enabled.
  bool enables(ast::ExprId Guard);

  /// What may have gone wrong so far, as the rest of a sentence; else null.
  const char *Fault = nullptr;

private:
  template <typename Use> auto evaluate(ast::ExprId E, const Use &With);

  const ast::Program &P;
  llvm::function_ref<ast::Range(const ast::Expr &)> Read;
};

} // namespace creol::bounds

#endif // CREOL_BOUNDS_INTERVALS_H
