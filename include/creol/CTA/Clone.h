// Copies parts of one model into another, or into the same one, and substitutes
// for their free names on the way.

#ifndef CREOL_CTA_CLONE_H
#define CREOL_CTA_CLONE_H

#include "creol/CTA/Model.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringSet.h"

namespace creol::cta {

/// Each method takes a part of From and returns its copy, whose nodes are in
/// To. A "none" index is returned as it is.
///
/// A name is free unless the copied part itself declares it, as a parameter, a
/// local, a `select` or a quantifier. Such a local name is kept, unless it
/// would capture a name that a substitution brings in; then it gets a suffix.
/// Fields and locations always keep their names.
class Cloner {
public:
  Cloner(const Model &From, Model &To) : From(From), To(To) {}

  /// Puts Value, an expression in To, in place of the free variable Name.
  void replace(llvm::StringRef Name, ExprId Value);
  /// Renames a free variable, type, function or template. This also renames a
  /// declaration or template that is itself given to `decl` or `automaton`.
  void rename(llvm::StringRef Name, llvm::StringRef NewName);

  ExprId expr(ExprId Id);
  TypeId type(TypeId Id);
  StmtId stmt(StmtId Id);
  Decl decl(Decl D);
  Location location(Location L);
  Edge edge(Edge E);
  Template automaton(Template T);

private:
  class Scope;

  void introduce(ExprId Id);
  std::string lookup(const std::string &Name) const;
  bool isLocal(llvm::StringRef Name) const;
  void bind(std::string &Name);
  void copyParts(Variable &V);
  void copyLocal(Variable &V);
  void copyFunction(Decl &D);

  const Model &From;
  Model &To;
  llvm::StringMap<ExprId> Values;
  llvm::StringMap<std::string> NewNames;
  /// The names that substitutions bring in.
  llvm::StringSet<> Introduced;
  /// Every name in From; filled when a fresh one is first needed.
  llvm::StringSet<> Taken;

  /// What each local name has become, innermost last, and their order.
  llvm::StringMap<std::vector<std::string>> Locals;
  std::vector<std::string> Bound;
  /// The copies of structs and scalar sets, which variables may share.
  llvm::DenseMap<uint32_t, TypeId> Shared;
};

} // namespace creol::cta

#endif // CREOL_CTA_CLONE_H
