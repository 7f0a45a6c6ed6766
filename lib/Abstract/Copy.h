// Copies code from a class of the checked program into a flat class.

#ifndef CREOL_LIB_ABSTRACT_COPY_H
#define CREOL_LIB_ABSTRACT_COPY_H

#include "Steps.h"

namespace creol::abstraction {

/// The name that each variable of the checked program has in the flat class.
using FlatNames = llvm::DenseMap<const ast::Variable *, std::string>;

/// Resolves names, makes other data Unknown, fills in default timing, and
/// refuses what has no meaning in the core.
class Copier {
public:
  /// Owner is null for code that is in no class.
  Copier(Context &Cx, const FlatNames &Names, const ast::Class *Owner)
      : Cx(Cx), Names(Names), Owner(Owner) {}

  ast::ExprId expr(ast::ExprId Id);

  /// Brings M's variables in sight. Its labels get Suffix.
  void enter(const ast::Method &M, llvm::StringRef Suffix);
  ast::Block block(const ast::Block &Body);

private:
  const ast::Variable *lookUp(const ast::Expr &Name) const;
  std::string describe(ast::ExprId Id) const;
  std::string labelToRead(llvm::StringRef Label, SourceLoc Loc);
  ast::ExprId name(const ast::Expr &E);
  ast::ExprId power(ast::ExprId Id);
  ast::ExprId opaque(ast::ExprId Id);
  std::vector<ast::ExprId> exprs(llvm::ArrayRef<ast::ExprId> List);
  ast::Call call(const ast::Stmt &S);
  ast::StmtId stmt(const ast::Stmt &S);

  Context &Cx;
  const FlatNames &Names;
  const ast::Class *Owner;
  llvm::StringMap<const ast::Variable *> Locals;
  /// The declared labels that only a send of this method can bind.
  VariableSet OwnLabels;
  std::string LabelSuffix;
};

} // namespace creol::abstraction

#endif // CREOL_LIB_ABSTRACT_COPY_H
