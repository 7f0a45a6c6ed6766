// Prints the parts of a model below the level of templates.

#ifndef CREOL_LIB_CTA_PRINT_PRINTER_H
#define CREOL_LIB_CTA_PRINT_PRINTER_H

#include "creol/CTA/Print.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace creol::cta {

class Printer {
public:
  Printer(const Model &M, llvm::raw_ostream &OS, unsigned Indent = 0)
      : M(M), OS(OS), Indent(Indent) {}

  /// Prints each part in turn: text, an expression, a list of expressions with
  /// commas between them, or a type without its dimensions.
  template <typename... Parts> void print(const Parts &...Each) {
    (put(Each), ...);
  }
  void parameters(llvm::ArrayRef<Variable> List);
  /// Whole lines.
  void declarations(llvm::ArrayRef<Decl> Decls);

private:
  /// An expression, in parentheses if it binds less tightly than Level.
  struct Operand {
    ExprId Id;
    unsigned Level;
  };
  template <typename Text> void put(const Text &Part) { OS << Part; }
  void put(ExprId Id) { put(Operand{Id, 0}); }
  void put(Operand Part);
  void put(llvm::ArrayRef<ExprId> List);
  void put(TypeId Id);
  void binary(const Expr &E);

  void declarator(const Variable &V);
  void variable(const Variable &V, bool Typedef, bool Continues,
                bool Continued);
  bool sharesType(const Variable &A, const Variable &B) const;
  void block(llvm::ArrayRef<StmtId> Body);
  bool body(StmtId Id, bool NeedsBraces = false);
  void statement(const Stmt &S);
  void ifStatement(const Stmt &S);
  llvm::raw_ostream &newLine();

  const Model &M;
  llvm::raw_ostream &OS;
  unsigned Indent;
};

/// Prints Text in quotes, with `\` before a quote, a backslash or two
/// hexadecimal digits that stand for a byte.
void printQuoted(llvm::StringRef Text, llvm::raw_ostream &OS);

/// How an operator is written as a symbol.
llvm::StringRef spelling(Operator Op);

} // namespace creol::cta

#endif // CREOL_LIB_CTA_PRINT_PRINTER_H
