// Expressions whose names are resolved, and their values. A value is a range:
// a boolean lies within 0..1, so a condition can be unknown, and single values
// stay exact.

#ifndef CREOL_LIB_CORE_EXPR_H
#define CREOL_LIB_CORE_EXPR_H

#include "Core/Ids.h"
#include "Core/Numbers.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace creol::core {

/// A boolean or an integer that abstraction has kept.
struct Variable {
  explicit Variable(const ast::Variable &V)
      : Source(&V),
        Values(V.Ty.Kind == ast::TypeKind::Bool ? Range{0, 1} : *V.Values) {}

  const ast::Variable *Source;
  Range Values;
  /// None for an input or a parameter of the class.
  std::optional<int32_t> Initial;
  /// Whether it belongs to the object, and whether a statement assigns to it.
  bool IsField = false, IsWritten = false;
};

struct Expr {
  enum class Kind : uint8_t {
    Literal,
    Field,   ///< Slot is a position in Class::Fields.
    Local,   ///< Slot is a position in Routine::Variables.
    Replied, ///< Slot is the label.
    Unknown, ///< As ast::ExprKind::Unknown.
    Unary,
    Binary,
    Conditional,
  };
  Kind Is = Kind::Literal;
  /// Has its operator or its value, and its place.
  const ast::Expr *Source = nullptr;
  llvm::SmallVector<const Expr *, 2> Operands = {};
  unsigned Slot = 0;
  /// Of a Field or a Local.
  const Variable *Declared = nullptr;
  /// Of a Field in an invariant of the system.
  ObjectId Owner = {};
  /// Whether it, or a part of it, is Unknown.
  bool HasUnknown = false;

  bool applies(ast::Operator Op) const {
    return (Is == Kind::Unary || Is == Kind::Binary) && Source->Op == Op;
  }
  bool divides() const {
    return applies(ast::Operator::Divide) || applies(ast::Operator::Remainder);
  }
  /// Calls Visit on this, and on each expression under it.
  template <typename Visitor> void forEachPart(const Visitor &Visit) const {
    Visit(*this);
    for (const Expr *Operand : Operands)
      Operand->forEachPart(Visit);
  }
};

/// Why a statement cannot be carried out.
enum class Fault { Range, Division, Label, Overflow };
/// What the statement does, such as "divide by zero".
const char *describe(Fault Is);

class Evaluator {
public:
  /// Read gives the values of a Field, a Local or a Replied, and must outlive
  /// this.
  explicit Evaluator(llvm::function_ref<Range(const Expr &)> Read)
      : Read(Read) {}

  Range value(const Expr &E) { return evaluate(E, std::nullopt); }
  /// The values that a variable gets from E: any, for abstracted data.
  Range stored(const Expr &E, Range Room);
  /// Whether a suspended `await` on Guard is certain to be enabled.
  bool enables(const Expr &Guard, bool AssumeEnabled) {
    return evaluate(Guard, AssumeEnabled).Low;
  }

  /// What may have gone wrong so far.
  std::optional<Fault> Failure;

private:
  /// Abstracted data counts as Guess, if there is one.
  Range evaluate(const Expr &E, std::optional<bool> Guess);
  Range binary(const Expr &E, std::optional<bool> Guess);
  Range quotient(ast::Operator Op, Range X, Range Y);
  Range word(Range Result);

  llvm::function_ref<Range(const Expr &)> Read;
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_EXPR_H
