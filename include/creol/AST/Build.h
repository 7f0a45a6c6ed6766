// Makes nodes, and works out constant expressions.

#ifndef CREOL_AST_BUILD_H
#define CREOL_AST_BUILD_H

#include "creol/AST/AST.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace creol::ast {

ExprId makeBool(Program &P, bool Value, SourceLoc Loc);
ExprId makeInt(Program &P, int64_t Value, SourceLoc Loc);
ExprId makeExpr(Program &P, ExprKind Kind, llvm::StringRef Text, SourceLoc Loc,
                std::vector<ExprId> Operands = {},
                llvm::StringRef Qualifier = "");

/// An operation is at the place of its first operand.
ExprId makeUnary(Program &P, Operator Op, ExprId Operand);
ExprId makeBinary(Program &P, Operator Op, ExprId Left, ExprId Right);
ExprId makeConditional(Program &P, ExprId Test, ExprId Then, ExprId Else);

/// Joins one or more terms by an associative Op, at logarithmic depth.
ExprId makeBalanced(Program &P, Operator Op, llvm::ArrayRef<ExprId> Terms);

Stmt makeStmt(StmtKind Kind, SourceLoc Loc, ExprId Condition = {});

/// The type that is written so. Only Sema can tell that it is an interface.
Type typeNamed(llvm::StringRef Name);

llvm::StringRef spelling(Operator Op);
bool isArithmetic(Operator Op);
bool isOrdering(Operator Op);
bool isEquality(Operator Op);

inline bool fitsInt32(int64_t Value) {
  return Value >= INT32_MIN && Value <= INT32_MAX;
}

/// The value of an expression over literals and the names that ValueOf knows,
/// with 0 and 1 for booleans. There is none after an overflow, a division by
/// zero, or past limits::Nesting.
std::optional<int64_t>
evaluate(const Program &P, ExprId Root,
         llvm::function_ref<std::optional<int64_t>(const Expr &)> ValueOf = {});

} // namespace creol::ast

#endif // CREOL_AST_BUILD_H
