// What statements do to the intervals of variables. The intervals serve to
// count the rounds of loops, and to rule out that a statement fails.

#ifndef CREOL_LIB_BOUNDS_DATA_H
#define CREOL_LIB_BOUNDS_DATA_H

#include "PathState.h"

#include "llvm/ADT/DenseSet.h"

namespace creol::bounds {

class Data {
public:
  explicit Data(const TaskModel &Model);

  /// The state at the start of M, to which the other functions then refer.
  PathState enter(const ast::Method &M);
  unsigned label(llvm::StringRef Name) const;

  /// What may go wrong when S reads its operands, or null. Inputs are those of
  /// its callee, if that is in the model.
  const char *fault(const ast::Stmt &S,
                    llvm::ArrayRef<const ast::Variable *> Inputs,
                    const PathState &At) const;
  void assign(const ast::Stmt &S, PathState &At) const;
  /// Keeps the values for which Condition may be Truth; false if there is none.
  bool assume(ast::ExprId Condition, bool Truth, PathState &At) const;
  bool enables(ast::ExprId Guard, const PathState &At) const;
  /// Other activations may have written the fields.
  void forgetFields(PathState &At) const;

private:
  const ast::Variable &variable(const ast::Expr &Name) const;
  ast::Range read(const ast::Expr &Leaf, const PathState &At) const;
  ast::Range value(ast::ExprId E, const PathState &At) const;
  bool narrow(ast::ExprId Side, ast::Operator Op, ast::Range Other,
              PathState &At) const;

  const ast::Program &P;
  ast::Scope Names;
  llvm::StringMap<unsigned> Labels;
  /// The class's variables: those that some method writes, and the others.
  llvm::DenseSet<const ast::Variable *> Written;
  llvm::DenseMap<const ast::Variable *, ast::Range> Constants;
};

} // namespace creol::bounds

#endif // CREOL_LIB_BOUNDS_DATA_H
