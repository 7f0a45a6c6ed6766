// Limits on Creol programs. docs/limits.md lists them for users.

#ifndef CREOL_AST_LIMITS_H
#define CREOL_AST_LIMITS_H

#include "creol/Support/Limits.h"

#include <cstddef>

namespace creol::limits {

/// Statements and expression nodes in one tree.
constexpr size_t Statements = 1'000'000;
constexpr size_t Expressions = 4'000'000;

/// What one class or interface inherits, directly or not.
constexpr size_t Ancestors = 1000;

/// Symbols on a parser's stack. No tree within Nesting needs as many.
constexpr size_t ParserStack = 16 * Nesting;

} // namespace creol::limits

#endif // CREOL_AST_LIMITS_H
