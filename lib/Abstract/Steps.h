// The steps of abstraction, in the order in which they run.

#ifndef CREOL_LIB_ABSTRACT_STEPS_H
#define CREOL_LIB_ABSTRACT_STEPS_H

#include "creol/AST/Build.h"
#include "creol/AST/Lookup.h"
#include "creol/Abstract/Abstract.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

#include <map>

namespace creol::abstraction {

using VariableSet = llvm::DenseSet<const ast::Variable *>;

/// What a verdict must say if a variable turns out to be kept.
struct Proviso {
  std::string Class, Method, Variable;
  ast::Assumption Says;
  /// It is known to be false, and so is a gap and no assumption.
  bool IsFalse = false;
};

struct Context {
  const ast::Program &In;
  const ast::Declarations &Index;
  const AbstractOptions &Options;
  Diagnostics &Diags;
  /// The variables of In that `--abstract-var` names.
  VariableSet Named;
  ast::Program Out;
  llvm::DenseSet<std::pair<uint64_t, uint64_t>> Reported;
  std::vector<Proviso> Provisos;
  /// For `this` and for `caller`, the functions whose result may hold it.
  std::map<std::string, llvm::StringSet<>> Yielding = {};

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

/// Fills in Yielding.
void findYieldingFunctions(Context &Cx);

/// Copies a class of In to Out with all that it inherits. Each variable and
/// method gets a name of its own, and each statement its time and deadline.
/// Until reduceExpressions(), an Unknown has as its operands the variables that
/// it is made of, and the Unknowns `this` and `caller`.
ast::Class flatten(const ast::Class &Leaf, Context &Cx);

/// Where C's own code can make a receiver `this`, makes the call a call to
/// itself, or an unknown choice between that and the call to another object.
/// Returns the receivers of the latter kind.
llvm::StringSet<> followThis(ast::Class &C, Context &Cx);

/// Tells calls to known objects from other remote calls. Bindings maps each
/// superclass parameter to the variable that it was given.
void findKnownObjects(ast::Class &C,
                      const llvm::StringMap<std::string> &Bindings,
                      const llvm::StringSet<> &Assigned,
                      const llvm::StringSet<> &MayBeThis, Context &Cx);

/// Makes the range of each input cover what the interfaces let in.
void coverInterfaceRanges(ast::Class &C, Context &Cx);

/// Finds the constants that pass through an unknown input into a variable whose
/// range does not hold them.
void findConstantsOutOfRange(const ast::Class &C, Context &Cx);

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

/// Lists, for the data that is kept, what is taken to fit its range.
void listRangeAssumptions(Context &Cx);

/// Gives each integer its range, and each field and local its first value.
void giveInitialValues(ast::Class &C, Context &Cx);

/// Spreads a property of variables along edges.
class VariableGraph {
public:
  void addEdge(const ast::Variable *From, const ast::Variable *To) {
    Edges[From].push_back(To);
  }
  void addSource(const ast::Variable *V) { Sources.push_back(V); }

  VariableSet reached() const { return reachedFrom(Sources); }
  VariableSet reachedFrom(llvm::ArrayRef<const ast::Variable *> Start) const {
    VariableSet Reached;
    for (List Pending(Start.begin(), Start.end()); !Pending.empty();)
      if (const ast::Variable *V = Pending.pop_back_val();
          Reached.insert(V).second)
        Pending.append(Edges.lookup(V));
    return Reached;
  }

private:
  using List = llvm::SmallVector<const ast::Variable *, 2>;
  llvm::DenseMap<const ast::Variable *, List> Edges;
  List Sources;
};

/// The methods of flat classes that a send may run.
class Callees {
public:
  Callees(const Context &Cx, const ast::Declarations &Index);

  /// Calls Visit on each input that S, a statement of C, may pass a value to.
  /// Between objects, those of the interface that have a range count too.
  void
  forEachInput(const ast::Stmt &S, const ast::Class &C, const ast::Scope &Names,
               llvm::function_ref<void(const ast::Variable &)> Visit) const;

private:
  const ast::Declarations &Index;
  bool MayRunTogether;
  /// The classes of the objects that each known object stands for.
  llvm::DenseMap<const ast::Variable *,
                 llvm::SmallVector<const ast::Class *, 1>>
      Bindings;
};

/// The calls in Body, nested ones too, for a step that adds statements.
std::vector<ast::StmtId> callsIn(const ast::Program &P, const ast::Block &Body);

/// Whether other activations may run before S has ended.
bool maySuspend(const ast::Program &P, ast::StmtId S);

inline std::string toString(ast::Range Values) {
  return std::to_string(Values.Low) + ".." + std::to_string(Values.High);
}

/// Erases the variables of C for which Erase holds; it sees each in its place.
void eraseVariables(ast::Class &C,
                    llvm::function_ref<bool(const ast::Variable &)> Erase);

/// Erases the parts of an assignment or a call's outputs whose target Keep
/// rejects. An assignment with no part left becomes a Skip.
void keepTargets(ast::Stmt &S, llvm::function_ref<bool(ast::ExprId)> Keep);

} // namespace creol::abstraction

#endif // CREOL_LIB_ABSTRACT_STEPS_H
