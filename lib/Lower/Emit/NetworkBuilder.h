// The model and its legend while they are written. This is all that emission
// changes; what it decides by is in the system, Environment and Plan.

#ifndef CREOL_LIB_LOWER_EMIT_NETWORKBUILDER_H
#define CREOL_LIB_LOWER_EMIT_NETWORKBUILDER_H

#include "Emit/Builder.h"
#include "Emit/DataFlow.h"

#include "creol/Lower/Lower.h"

namespace creol::lower {

/// Appends the declarations and templates of a `.cta` text that lies beside the
/// code that uses it. Name is its path in lib/Lower, without `.cta`.
void addText(cta::Model &M, llvm::StringRef Name, Diagnostics &Diags);

/// The origin to write on an edge of a kind that has a role of its own.
cta::Origin originOf(EdgeKind Does, SourceLoc Loc = {});

/// What each edge does, in a template that was read from text.
std::vector<EdgeMeaning> readEdgeKinds(const cta::Model &M,
                                       const cta::Template &T);

/// A process that serves all objects, and one that serves A.
Process meaning(Process::Kind Is);
Process meaning(Process::Kind Is, const Actor &A, llvm::StringRef Method = "",
                llvm::StringRef Source = "", SourceLoc Loc = {});

/// An automaton while it is built, and what it stands for.
struct Draft {
  cta::Template T;
  /// It has a meaning for each edge of T.
  Process Meaning;

  /// Adds an edge, unless its guard is `false`.
  EdgeBuilder edge(EdgeKind Does, unsigned Source, unsigned Target, Term Guard,
                   cta::Origin From = {});
  /// Adds a copy of an edge that leaves another location.
  void copyEdge(size_t Position, unsigned Source);
};

class NetworkBuilder : public Builder {
public:
  /// Lists the objects and the tasks in the legend.
  NetworkBuilder(const core::System &Sys, const LowerOptions &Options,
                 Lowered &Out, Diagnostics &Diags);

  std::string freshName(const llvm::Twine &Wanted) {
    return Taken.fresh(Wanted);
  }
  /// The constants for a task, a method and a party.
  Term taskName(unsigned Task) const { return (*this)(Names.TaskNames[Task]); }
  Term op(llvm::StringRef Method) const { return taskName(Names.task(Method)); }
  Term party(unsigned Party) const { return (*this)(Names.PartyNames[Party]); }
  Term party(const Actor &A) const { return party(A.Id.Value); }
  Term field(const Actor &A, unsigned Slot) const {
    return (*this)(A.Arrays[Slot])[party(A)];
  }
  /// The parameter of a template that serves one object.
  cta::Variable selfParameter() const {
    return binding("self", constant(type("object_t")));
  }
  /// One value of a variable.
  Term literal(const core::Variable &V, int64_t Value) const {
    return isBool(V) ? truth(Value) : (*this)(Value);
  }
  /// Any value of it, by a binding that is added to Selects.
  Term anyValue(const core::Variable &V,
                std::vector<cta::Variable> &Selects) const;

  void addText(llvm::StringRef Name);
  /// Puts an instance of a template of such a text on the system line.
  void addProcess(const llvm::Twine &Name, llvm::StringRef Template,
                  llvm::ArrayRef<Term> Arguments, Process Meaning);
  /// Adds a template with its one instance. Returns the name of that.
  std::string addProcess(const llvm::Twine &Name, Draft Automaton,
                         llvm::ArrayRef<Term> Arguments);
  /// The template of each process, until another template is added.
  std::vector<const cta::Template *> automata() const;

  const core::System &Sys;
  const LowerOptions &Options;
  const Naming Names;
  cta::Model &Model;
  Legend &Key;
  Diagnostics &Diags;

private:
  std::string instantiate(const llvm::Twine &Name, llvm::StringRef Template,
                          llvm::ArrayRef<Term> Arguments, Process Meaning);

  NameTable Taken;
  llvm::StringMap<std::vector<EdgeMeaning>> EdgesInTexts;
};

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_EMIT_NETWORKBUILDER_H
