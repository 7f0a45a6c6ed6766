// What can be told about a model's code from its syntax alone.

#ifndef CREOL_LIB_ENGINE_COMPILE_USES_H
#define CREOL_LIB_ENGINE_COMPILE_USES_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace creol::engine {

using NameSet = llvm::StringSet<>;

/// Each answer errs on the safe side, as scopes are ignored.
class Uses {
public:
  explicit Uses(const cta::Model &M);

  /// Whether anything in the model may assign to a variable of this name.
  bool isWritten(llvm::StringRef Name) const { return Written.count(Name); }
  /// Adds the names that a statement may assign to.
  void collectWritten(cta::StmtId S, NameSet &Names) const;
  /// The same for E itself, apart from its operands.
  void collectTargets(const cta::Expr &E, NameSet &Names) const;
  /// Calls Visit on each outermost expression in a statement.
  void forEachPart(cta::StmtId S,
                   llvm::function_ref<void(cta::ExprId)> Visit) const;
  /// Whether a statement is or holds one of this kind.
  bool contains(cta::StmtId S, cta::StmtKind Kind) const;

  struct Traits {
    /// Nodes, up to some large number.
    uint16_t Size = 0;
    /// Whether it assigns or calls.
    bool MayWrite = false;
    /// Whether it has a part such as `P(i).x`.
    bool PicksProcess = false;
  };
  Traits traits(cta::ExprId E);

private:
  void noteReferences(const std::vector<cta::Decl> &Decls);
  void collectRoots(cta::ExprId E, NameSet &Names) const;
  void collectWritten(cta::ExprId E, NameSet &Names) const;

  const cta::Model &M;
  /// For each function name, the parameters that may be assigned through.
  llvm::StringMap<std::vector<bool>> References;
  NameSet Written;
  std::vector<Traits> Known;
};

/// For `&&`, `||` and `imply` under a Sense: whether both sides are needed, and
/// the sense of the left side. The right side has Sense itself.
struct Junction {
  bool IsConjunction, LeftSense;
};
std::optional<Junction> junctionOf(const cta::Expr &E, bool Sense);

inline bool isComparison(const cta::Expr &E) {
  return E.Kind == cta::ExprKind::Binary && E.Op >= cta::Operator::Less &&
         E.Op <= cta::Operator::Greater;
}
inline bool isNegation(const cta::Expr &E) {
  return E.Op == cta::Operator::Not;
}
inline bool isQuantifier(const cta::Expr &E) {
  return E.Kind == cta::ExprKind::Forall || E.Kind == cta::ExprKind::Exists;
}
/// Whether E is `++` or `--`.
inline bool isStep(const cta::Expr &E) {
  return E.Op >= cta::Operator::PreIncrement &&
         E.Op <= cta::Operator::PostDecrement;
}

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_COMPILE_USES_H
