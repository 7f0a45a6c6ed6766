// The steps of abstraction, in the order in which they run.

#ifndef CREOL_LIB_ABSTRACT_STEPS_H
#define CREOL_LIB_ABSTRACT_STEPS_H

#include "creol/AST/Build.h"
#include "creol/AST/Lookup.h"
#include "creol/Abstract/Abstract.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

namespace creol::abstraction {

using VariableSet = llvm::DenseSet<const ast::Variable *>;

struct Context {
  const ast::Program &In;
  const ast::Declarations &Index;
  const AbstractOptions &Options;
  Diagnostics &Diags;
  /// The variables of In that `--abstract-var` names.
  VariableSet Named;
  ast::Program Out;
  llvm::DenseSet<std::pair<uint64_t, uint64_t>> Reported;

  /// Whether Loc has had no message yet: inherited code is met many times.
  bool isNew(SourceLoc Loc) {
    return Reported.insert({Loc.Line, Loc.Column}).second;
  }

  void explain(SourceLoc Loc, const llvm::Twine &Message) const {
    if (Options.Explain)
      Diags.note(Loc, Message);
  }
  ast::ExprId unknown(llvm::StringRef Origin, SourceLoc Loc) {
    return makeExpr(Out, ast::ExprKind::Unknown, Origin, Loc);
  }
  ast::ExprId name(llvm::StringRef Text, SourceLoc Loc) {
    return makeExpr(Out, ast::ExprKind::Name, Text, Loc);
  }
  ast::StmtId implicit(ast::Stmt S) {
    S.Implicit = true;
    S.Time = ast::Range();
    return Out.Stmts.add(std::move(S));
  }
  ast::StmtId implicitAssign(llvm::StringRef Target, ast::ExprId Value,
                             SourceLoc Loc) {
    ast::Stmt S = makeStmt(ast::StmtKind::Assign, Loc);
    S.Targets = {name(Target, Loc)};
    S.Values = {Value};
    return implicit(std::move(S));
  }
};

/// A variable's name in the source, without what a step has added.
inline llvm::StringRef sourceName(llvm::StringRef Name) {
  return Name.split('@').first;
}

/// Copies a class of In to Out with all that it inherits. Each variable and
/// method gets a name of its own, and each statement its time and deadline.
/// Initialisers that are not constant become assignments.
ast::Class flatten(const ast::Class &Leaf, Context &Cx);

/// Tells calls to known objects from other remote calls. Bindings maps each
/// superclass parameter to the variable that it was given.
void findKnownObjects(ast::Class &C,
                      const llvm::StringMap<std::string> &Bindings,
                      const llvm::StringSet<> &Assigned, Context &Cx);

/// Removes the variables that are unknown, but not their uses.
void removeUnknownVariables(ast::Class &C, Context &Cx);

/// The kept variables that may store a value that came from unknown data.
VariableSet findGuessedVariables(const ast::Class &C, const ast::Program &P);

/// Finds the variable that a Name or Member stands for; null if it is unknown.
using Resolver = llvm::function_ref<const ast::Variable *(const ast::Expr &)>;

/// Brings expressions to the core's operators and its rules for Unknown.
ast::ExprId reduce(ast::ExprId Id, Resolver Resolve, Context &Cx);
void reduceExpressions(ast::Class &C, Context &Cx);

/// Rewrites synchronous calls, choice, `do ... while` and `@bound`.
void expandStatements(ast::Class &C, Context &Cx);

/// Removes the data of Out that influences no test, guard or assertion.
void dropUnusedData(Context &Cx);

/// Gives each integer its range, and each field and local its first value.
void giveInitialValues(ast::Class &C, Context &Cx);

/// Spreads a property of variables along edges.
class Flow {
public:
  void addEdge(const ast::Variable *From, const ast::Variable *To) {
    Edges[From].push_back(To);
  }
  void addSource(const ast::Variable *V) { Pending.push_back(V); }

  VariableSet reached() {
    VariableSet Reached;
    while (!Pending.empty())
      if (const ast::Variable *V = Pending.pop_back_val();
          Reached.insert(V).second)
        Pending.append(Edges[V]);
    return Reached;
  }

private:
  using List = llvm::SmallVector<const ast::Variable *, 2>;
  llvm::DenseMap<const ast::Variable *, List> Edges;
  List Pending;
};

/// Erases the variables of C for which Erase holds; it sees each in its place.
void eraseVariables(ast::Class &C,
                    llvm::function_ref<bool(const ast::Variable &)> Erase);

/// Erases the parts of an assignment or a call's outputs whose target Keep
/// rejects. An assignment with no part left becomes a Skip.
void keepTargets(ast::Stmt &S, llvm::function_ref<bool(ast::ExprId)> Keep);

} // namespace creol::abstraction

#endif // CREOL_LIB_ABSTRACT_STEPS_H
