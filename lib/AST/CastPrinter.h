// Prints a tree as `.cast`; docs/cast.md describes the format.

#ifndef CREOL_LIB_AST_CASTPRINTER_H
#define CREOL_LIB_AST_CASTPRINTER_H

#include "creol/AST/AST.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/raw_ostream.h"

namespace creol::ast {

class CastPrinter {
public:
  CastPrinter(const Program &P, llvm::raw_ostream &OS) : P(P), OS(OS) {}

  void program(llvm::StringRef SourceName);

private:
  llvm::raw_ostream &line() { return OS.indent(2 * Depth); }
  void quote(llvm::StringRef Text);
  void type(const Type &T);
  void attribute(llvm::StringRef Name, const llvm::Twine &Value);
  void attribute(llvm::StringRef Name, std::optional<int64_t> Value);
  void attribute(llvm::StringRef Name, std::optional<Range> Value);
  void flag(llvm::StringRef Name, bool IsSet);
  void endHeader(SourceLoc Loc);
  void endLine(SourceLoc Loc);
  void open(SourceLoc Loc);
  void close();

  // CastPrinterCode.cpp
  void expr(ExprId Id, unsigned Context = 0);
  void operand(const Expr &E);
  void list(llvm::ArrayRef<ExprId> Items);
  void arguments(llvm::ArrayRef<ExprId> Items);
  void call(const Stmt &S);
  void stmtHeader(const Stmt &S);
  void block(const Block &Body);
  void stmt(const Stmt &S);

  void variables(llvm::StringRef Keyword, const std::vector<Variable> &List,
                 bool Numbered);
  void supers(llvm::StringRef Keyword, const std::vector<Super> &List);
  void specs(llvm::ArrayRef<ExprId> List);
  void invariants(const std::vector<Invariant> &List);
  void remarks(llvm::StringRef Keyword, const std::vector<Assumption> &List);
  void operation(const Operation &Op);
  void interface(const Interface &I);
  void tables(const Class &C);
  void method(const Method &M);
  void classDecl(const Class &C);
  void function(const Function &F);
  void object(const Object &O);

  const Program &P;
  llvm::raw_ostream &OS;
  unsigned Depth = 0;
  bool InAttributes = false;
};

} // namespace creol::ast

#endif // CREOL_LIB_AST_CASTPRINTER_H
