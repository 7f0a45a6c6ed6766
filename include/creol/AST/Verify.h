// Checks what a tree's stage promises, and reports what several passes find.

#ifndef CREOL_AST_VERIFY_H
#define CREOL_AST_VERIFY_H

#include "creol/AST/AST.h"

#include "llvm/ADT/StringSet.h"

namespace creol::ast {

/// Checks depth, the ranges of numbers, and that each node belongs to the
/// stage; for the core, all that AST.h promises. Before the core, names and
/// types are Sema's to check. Returns false after errors.
bool verifyProgram(const Program &P, Diagnostics &Diags);

/// Reports that the call S has no deadline, with the annotation to add.
void reportMissingDeadline(const Stmt &S, Diagnostics &Diags);

/// Reports each declaration whose name is in Seen or comes earlier in List.
template <typename List>
void checkDistinct(const List &Declarations, Diagnostics &Diags,
                   llvm::StringSet<> &Seen) {
  for (const auto &Decl : Declarations)
    if (!Seen.insert(Decl.Name).second)
      Diags.error(Decl.Loc, "'" + Decl.Name + "' is declared twice");
}

/// Reports repeated names in lists that share one scope.
template <typename... Lists>
void checkDistinct(Diagnostics &Diags, const Lists &...Declarations) {
  llvm::StringSet<> Seen;
  (checkDistinct(Declarations, Diags, Seen), ...);
}

} // namespace creol::ast

#endif // CREOL_AST_VERIFY_H
