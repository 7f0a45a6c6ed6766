// Reduces full Creol to the finite core.

#ifndef CREOL_ABSTRACT_ABSTRACT_H
#define CREOL_ABSTRACT_ABSTRACT_H

#include "creol/AST/AST.h"

namespace creol {

struct AbstractOptions {
  /// `--abstract-var`.
  std::vector<std::string> Variables;
  std::optional<ast::Range> DefaultTime;
  std::optional<int64_t> DefaultDeadline;
  bool AssumeEnabled = false;
  /// If not empty, the result has only this class.
  std::string OnlyClass;
  /// Whether notes say what was abstracted or dropped, and why.
  bool Explain = false;
  /// Whether the objects may be run together. What one passes to another is
  /// then kept if the interface has a range for it.
  bool MayRunTogether = true;
};

/// Takes a checked program to Stage::Core.
std::optional<ast::Program> abstractProgram(const ast::Program &P,
                                            const AbstractOptions &Options,
                                            Diagnostics &Diags);

} // namespace creol

#endif // CREOL_ABSTRACT_ABSTRACT_H
