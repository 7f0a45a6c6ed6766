// The checker's state. Its methods are in the Check*.cpp files, one for each
// part of the language.

#ifndef CREOL_LIB_CTA_CHECK_CHECKER_H
#define CREOL_LIB_CTA_CHECK_CHECKER_H

#include "Sort.h"
#include "Typing.h"
#include "creol/CTA/Model.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/ScopedHashTable.h"

#include <deque>

namespace creol::cta {

enum class SymbolKind : uint8_t {
  Variable,
  Type,
  Function,
  Location,
  Branchpoint,
  Process
};

/// What a name stands for.
struct Symbol {
  SymbolKind Kind = SymbolKind::Variable;
  llvm::StringRef Name;
  SourceLoc Loc;
  /// How many scopes were open at its declaration.
  unsigned Level = 0;
  /// For a function, its result.
  Sort Is;

  // Variables.
  bool Constant = false;
  std::optional<int64_t> Known;
  bool ByReference = false;
  /// Belongs to one call of a function, or to one quantifier.
  bool Temporary = false;
  bool Written = false;

  // Functions, and processes: templates and their instances.
  std::vector<Symbol *> Parameters;
  bool ReadsState = false, WritesState = false;
  /// Passes part of the state to a reference that is not `const`, which UPPAAL
  /// takes for a change.
  bool SeemsToWrite = false;
  const MemberTable *Members = nullptr;
  bool InSystem = false;

  /// Whether it is a parameter or a local name of a template.
  bool belongsToProcess() const { return Level > 1 && !Temporary; }
};

/// A fault that does not keep a model from opening, since format 1 allows it:
/// in the use of a floating-point function, a rate, a probability or a
/// branchpoint. UPPAAL refuses such a model, and it cannot be verified.
struct Flaw {
  SourceLoc Loc;
  std::string Message;
};

/// A model with errors outside its queries has none.
std::vector<Flaw> findFlaws(const Model &M);
/// Returns whether there are any.
bool warnOfFlaws(const Model &M, Diagnostics &Diags);

class Checker {
public:
  /// Which diagnostics go to Diags. The other errors are kept below.
  enum Reporting { All, OutsideQueries, Nothing };
  Checker(const Model &M, Diagnostics &Diags, Reporting Reports)
      : M(M), Diags(Diags), Reports(Reports) {}
  void model();

  /// The first error in each query, by its position, and those outside queries.
  std::map<size_t, Flaw> QueryErrors;
  std::vector<Flaw> Errors;
  /// If set, it is filled in.
  Typing *Record = nullptr;
  /// Whether flaws count as errors.
  bool Strict = false;

private:
  using SymbolTable = llvm::ScopedHashTable<llvm::StringRef, Symbol *>;
  class Scope {
  public:
    explicit Scope(Checker &C) : Names(C.Table), Level(++C.Level) {}
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { --Level; }

  private:
    SymbolTable::ScopeTy Names;
    unsigned &Level;
  };

  // CheckNames.cpp
  /// Returns a value that raises no further errors.
  TypedExpr error(SourceLoc Loc, const llvm::Twine &Message,
                  llvm::StringRef Fix = "");
  void warning(SourceLoc Loc, const llvm::Twine &Message);
  bool tooDeep(SourceLoc Loc, unsigned Depth);
  Symbol &declare(SymbolKind Kind, llvm::StringRef Name, SourceLoc Loc,
                  Sort Is);
  Symbol *find(llvm::StringRef Name, SourceLoc Loc, SymbolKind Kind);
  void unknownName(llvm::StringRef Name, SourceLoc Loc, SymbolKind Kind);

  // CheckType.cpp
  Sort type(TypeId Id);
  Sort unqualifiedType(TypeId Id);
  Sort rangeType(const Type &T);
  Sort arrayType(const Type &T);
  Sort structType(TypeId Id);
  /// A type whose values can be counted through.
  Sort domain(TypeId Id);
  std::optional<int64_t> constantInteger(ExprId E, llvm::StringRef What);
  std::optional<int64_t> size(ExprId E);

  // CheckDecl.cpp
  void declarations(llvm::ArrayRef<Decl> Decls);
  void variable(const Variable &V);
  TypedExpr initializer(ExprId E, const Sort &Wanted);
  /// Both return whether all values are constant.
  bool arrayInitializer(const Expr &List, const Sort &Wanted);
  bool structInitializer(const Expr &List, const Sort &Wanted);
  std::vector<Symbol *> parameters(llvm::ArrayRef<Variable> List);
  Symbol &bind(llvm::StringRef Name, SourceLoc Loc, TypeId Domain);
  void function(const Decl &D);
  void statement(StmtId Id);
  void returnStatement(const Stmt &S);

  // CheckExpr.cpp
  TypedExpr expr(ExprId Id);
  TypedExpr expr(const Expr &E);
  /// An expression that may change nothing, because it is What.
  TypedExpr pure(ExprId Id, llvm::StringRef What);
  /// What `if`, a loop or `?` tests.
  TypedExpr test(ExprId Id);
  TypedExpr comma(const Expr &E);
  TypedExpr name(const Expr &E);
  TypedExpr subscript(const Expr &E);
  TypedExpr member(const Expr &E);
  TypedExpr call(const Expr &E);
  TypedExpr builtinCall(const Expr &E);
  TypedExpr memberCall(const Expr &E);
  TypedExpr callOf(const Symbol &F, const Expr &Call);
  void noteApparentWrites(const Symbol &F, llvm::ArrayRef<TypedExpr> Values,
                          SourceLoc Loc);
  bool namesProcess(const Expr &Owner) const;
  const MemberTable *process(const Expr &Owner);
  TypedExpr processMember(const Expr &E);
  std::vector<TypedExpr> arguments(const Symbol &Callee, SourceLoc Loc,
                                   llvm::ArrayRef<ExprId> List);
  void argument(const Symbol &Parameter, const TypedExpr &Given, SourceLoc Loc);
  bool convert(const TypedExpr &Given, const Sort &Wanted, SourceLoc Loc);
  void write(const TypedExpr &Target, SourceLoc Loc);
  void changeState(SourceLoc Loc);

  // CheckOperator.cpp
  TypedExpr unary(const Expr &E);
  TypedExpr binary(const Expr &E);
  TypedExpr assignment(const Expr &E);
  TypedExpr conditional(const Expr &E);
  TypedExpr quantified(const Expr &E);
  TypedExpr rate(const Expr &E);
  bool assignable(const TypedExpr &Target, ExprId E);

  // Check.cpp
  void automaton(const Template &T);
  Sort constraint(ExprId E, llvm::StringRef What);
  void statistical(ExprId E, llvm::StringRef What);
  void location(const Location &L);
  void edge(const Edge &E);
  Sort channel(ExprId E);
  void instance(const Instance &I);
  void systemEntry(const SystemEntry &Entry);
  void query(const Query &Q);

  const Model &M;
  Diagnostics &Diags;
  const Reporting Reports;
  SymbolTable Table;
  unsigned Level = 0;
  std::deque<Symbol> Symbols;
  std::deque<MemberTable> MemberTables;
  SortPool Sorts;
  /// Variables that are declared together share their type.
  llvm::DenseMap<uint32_t, Sort> Structs;

  // Where the checker is.
  const Template *InTemplate = nullptr;
  llvm::StringRef InLabel;
  Symbol *InFunction = nullptr;
  const Query *InQuery = nullptr;
  /// Names the enclosing expression if that may change nothing.
  llvm::StringRef InPure;
  unsigned ExprDepth = 0, StmtDepth = 0;
};

/// UPPAAL's test that a function returns a value. It looks only at the last
/// statement of a block, and passes a block that has none.
bool endsInReturn(const Model &M, const Stmt &S);

/// Whether UPPAAL has this arithmetic operator for more than integers.
bool appliesToReals(Operator Op);

} // namespace creol::cta

#endif // CREOL_LIB_CTA_CHECK_CHECKER_H
