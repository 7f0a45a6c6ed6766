// Reads Creol, and attaches the annotations in its comments to the tree.

#ifndef CREOL_PARSE_PARSE_H
#define CREOL_PARSE_PARSE_H

#include "creol/AST/AST.h"

#include <map>

namespace creol {

struct ParseOptions {
  /// `-DNAME=N`. A name that no `@const` declares is an error.
  std::map<std::string, int64_t> Defines;
  /// The texts of `--invariant`. Each goes to every class that has its fields.
  std::vector<std::string> Invariants;
};

std::optional<ast::Program> parseCreol(FileId File, const ParseOptions &Options,
                                       Diagnostics &Diags);

} // namespace creol

#endif // CREOL_PARSE_PARSE_H
