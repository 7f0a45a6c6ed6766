// The state that Sema's checks share.

#ifndef CREOL_LIB_SEMA_CHECKER_H
#define CREOL_LIB_SEMA_CHECKER_H

#include "creol/AST/Damage.h"
#include "creol/AST/Lookup.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

namespace creol::sema {

/// What Sema knows of a value's type.
enum class Sort {
  Bool,
  Int,
  Float,
  Collection, ///< Also a string or a tuple.
  Object,
  Label,
  Any, ///< Other data, or the result of an error.
};

Sort sortOf(const ast::Type &T);

/// Whether a statement or a method of C has a time, a deadline or a priority.
bool hasTiming(const ast::Program &P, const ast::Class &C);

/// The inputs and outputs of a method or an operation.
struct Signature {
  const std::vector<ast::Variable> *Inputs, *Outputs;
};

class Checker {
public:
  Checker(ast::Program &P, const ast::Damage &Lost, Diagnostics &Diags)
      : P(P), Lost(Lost), Diags(Diags), Index(P) {}

  void check();

private:
  // Declarations.cpp
  void findMixins();
  /// Whether a syntax error may be why Name is not known as it should be.
  bool isLost(llvm::StringRef Name) const;
  /// Reports that Name, or a part of it, is missing, unless it is lost.
  void missing(llvm::StringRef Name, SourceLoc Loc, const llvm::Twine &Message);
  /// The same for what a mixin may leave to others, where it is a warning.
  void gap(llvm::StringRef Name, SourceLoc Loc, const llvm::Twine &Message);
  bool isDeclaredType(llvm::StringRef Name) const;
  void checkType(const ast::Variable &V);
  void bringInSight(const std::vector<ast::Variable> &List);
  void checkInitialisers(const std::vector<ast::Variable> &List);
  void checkInitialiserOrder(const ast::Class &C);
  void checkInterfaceUses(const std::vector<ast::Super> &List);
  void checkInterface(const ast::Interface &I);
  void checkClassUse(llvm::StringRef Name,
                     llvm::ArrayRef<ast::ExprId> Arguments, SourceLoc Loc);
  void checkOverriding(const ast::Class &C);
  void checkImplemented(const ast::Class &C);
  void checkClass(ast::Class &C);
  void checkFunction(const ast::Function &F);

  // Expressions.cpp
  const ast::Variable *lookUp(const ast::Expr &Name) const;
  Sort checkName(const ast::Expr &E);
  Sort checkNumbers(const ast::Expr &E);
  Sort checkOperator(const ast::Expr &E);
  Sort checkApplication(const ast::Expr &E);
  void resolveAwaitedCall(ast::Stmt &S);
  Sort checkBinder(const ast::Expr &E);
  Sort checkAlike(ast::ExprId First, ast::ExprId Second);
  Sort checkExpr(ast::ExprId Id);
  void checkFits(Sort Found, Sort Wanted, SourceLoc Loc);
  void expect(ast::ExprId Id, Sort Wanted);
  void checkConditions(llvm::ArrayRef<ast::ExprId> List);
  void checkCount(size_t Given, size_t Wanted, llvm::StringRef Callee,
                  SourceLoc Loc);
  void checkArguments(llvm::ArrayRef<ast::ExprId> Arguments,
                      const std::vector<ast::Variable> *Inputs,
                      llvm::StringRef Callee, SourceLoc Loc);

  // Statements.cpp
  void checkLabelRead(llvm::StringRef Label, SourceLoc Loc);
  Sort checkTarget(ast::ExprId Id);
  void checkOutputs(const ast::Stmt &S,
                    const std::vector<ast::Variable> *Outputs);
  std::optional<Signature> resolveSelfCall(const ast::Stmt &S);
  std::optional<Signature> resolveRemoteCall(ast::Stmt &S);
  void checkCall(ast::Stmt &S);
  void checkStmt(ast::Stmt &S);
  void collectLabels(ast::Method &M);
  void checkMethod(ast::Method &M);

  // System.cpp
  void checkObjectArgument(ast::ExprId Id, const ast::Variable &Parameter);
  void checkObject(const ast::Object &O);
  Sort checkMember(const ast::Expr &E);
  bool offerToClasses(const ast::Invariant &Question);
  void checkInvariants();

  ast::Program &P;
  const ast::Damage &Lost;
  Diagnostics &Diags;
  ast::Declarations Index;
  llvm::StringSet<> DataTypes;
  llvm::StringMap<llvm::SmallVector<const ast::Function *, 1>> Functions;
  llvm::DenseSet<const ast::Class *> Mixins;

  // Where the check is.
  const ast::Class *InClass = nullptr;
  const ast::Method *InMethod = nullptr;
  bool InSystemInvariant = false;
  llvm::StringMap<const ast::Variable *> Locals;
  /// The outputs of the last call on each label of the method, if known.
  llvm::StringMap<const std::vector<ast::Variable> *> Labels;
  /// Local labels that only a send can bind.
  llvm::DenseSet<const ast::Variable *> UnassignedLabels;
};

} // namespace creol::sema

#endif // CREOL_LIB_SEMA_CHECKER_H
