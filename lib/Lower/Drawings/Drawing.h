// Brings a template from a user's file into the model, with the declarations
// that it needs, under names that cannot collide with the model's.

#ifndef CREOL_LIB_LOWER_DRAWINGS_DRAWING_H
#define CREOL_LIB_LOWER_DRAWINGS_DRAWING_H

#include "Emit/NetworkBuilder.h"

namespace creol::lower {

/// What can be said about a drawing's names without running it.
struct Symbols {
  llvm::StringMap<int64_t> Constants;
  llvm::StringSet<> Clocks;

  /// The value of an expression of literals and Constants.
  std::optional<int64_t> evaluate(const cta::Model &M, cta::ExprId E) const;
};

/// What the drawings bring with them, besides their templates.
struct Imports {
  std::vector<cta::Decl> Globals;
  /// The names of these, by object, file and name in the file.
  std::map<std::tuple<ObjectId, std::string, std::string>, std::string> Names;
  std::vector<ast::Assumption> Assumptions, Gaps;
};

class Drawing {
public:
  /// Reads the file. With no name, it must hold just one template.
  static std::optional<Drawing> open(NetworkBuilder &B, llvm::StringRef Path,
                                     llvm::StringRef Name, SourceLoc NamedAt);

  const cta::Model &file() const { return File; }
  const cta::Template &automaton() const { return File.Templates[Chosen]; }

  /// Makes a name stand for a constant of the model. This overrides a parameter
  /// or a constant of the file, but not a variable.
  void supply(llvm::StringRef Name, Term Value);
  /// Supplies `op_m` and `m` for each method, and the program's constants.
  /// These also replace the constants of the template and of functions.
  void supplyProgram();
  /// The method that a name was supplied for; empty if none.
  llvm::StringRef method(llvm::StringRef Name) const;
  bool isSupplied(llvm::StringRef Name) const { return Supplied.count(Name); }

  /// Checks the template against a built-in vocabulary, whose declarations
  /// replace the file's. Returns false after errors.
  bool check(llvm::StringRef Vocabulary);
  /// Whether one of the functions that the template needs names this.
  bool functionsMention(llvm::StringRef Name) const {
    return InFunctions.count(Name);
  }

  /// Whether an invariant depends on the model's state.
  bool invariantsReadModel() const;
  /// A copy of the template and all that it needs. There, and only there, each
  /// name that is the vocabulary's starts with `$`.
  cta::Model marked() const;

  /// Copies the checked template, without its parameters, and its declarations.
  cta::Template import(const Actor &A, Imports &Into, Symbols &Known);

private:
  Drawing(NetworkBuilder &B, cta::Model File, std::string Path,
          SourceLoc NamedAt)
      : B(B), File(std::move(File)), Path(std::move(Path)), NamedAt(NamedAt) {}
  bool isOverridable(llvm::StringRef Name) const;
  void replaceHidingConstant(cta::Variable &V);
  void findNeeded();
  void noteIdleTemplates(Imports &Into) const;

  NetworkBuilder &B;
  cta::Model File;
  std::string Path;
  SourceLoc NamedAt;
  size_t Chosen = 0;
  std::map<std::string, cta::ExprId, std::less<>> Supplied;
  llvm::StringMap<std::string> Methods;
  /// The vocabulary, and whether each word stands for state, not a constant.
  llvm::StringMap<bool> Words;
  llvm::StringSet<> Mentioned, InFunctions;
  /// The file's globals that the template needs, in order.
  std::vector<const cta::Decl *> Needed;
};

/// The policy in the file that A's scheduler names.
std::optional<cta::Template> importPolicy(NetworkBuilder &B, const Actor &A,
                                          Imports &Into);

/// Writes the model that a user opens in UPPAAL to draw an interface. The
/// system is a class alone, which implements the interface or holds it.
void emitStarter(NetworkBuilder &B, const ast::Interface &I);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_DRAWINGS_DRAWING_H
