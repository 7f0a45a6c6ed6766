#include "Drawings/ClockConditions.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;

ClockConditions::ClockConditions(const NetworkBuilder &B,
                                 llvm::ArrayRef<Decl> Globals,
                                 const Template &T)
    : B(B), M(B.Model) {
  // The one clock of the model that a policy can name.
  Clocks.insert("x");
  for (llvm::ArrayRef<Decl> Scope : {Globals, llvm::ArrayRef<Decl>(T.Locals)})
    for (const Decl &D : Scope)
      if (D.Kind != DeclKind::Function && holdsClock(D.Var.Ty))
        Clocks.insert(D.Var.Name);
  for (TypeId Id = {0}; Id.Value != M.Types.size(); ++Id.Value)
    for (const Variable &Field : M[Id].Fields)
      if (holdsClock(Field.Ty))
        ClockFields.insert(Field.Name);
}

bool ClockConditions::holdsClock(TypeId Id) const {
  const Type &T = M[M.innermost(Id)];
  return T.Kind == TypeKind::Clock ||
         (T.Kind == TypeKind::Named && Clocks.count(T.Name)) ||
         llvm::any_of(T.Fields, [&](const Variable &Field) {
           return holdsClock(Field.Ty);
         });
}

bool ClockConditions::readsClock(ExprId Id) const {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Name)
    return Clocks.count(E.Text);
  if (E.Kind == ExprKind::Call ||
      (E.Kind == ExprKind::Member && !ClockFields.count(E.Text)))
    return false;
  return llvm::any_of(E.Operands,
                      [&](ExprId Operand) { return readsClock(Operand); });
}

/// Whether E is one clock, perhaps with an offset.
bool ClockConditions::advances(ExprId Id) const {
  const Expr &E = M[Id];
  if (E.Kind == ExprKind::Name || E.Kind == ExprKind::Subscript ||
      E.Kind == ExprKind::Member)
    return readsClock(Id);
  if (E.Kind != ExprKind::Binary)
    return false;
  ExprId Left = E.Operands[0], Right = E.Operands[1];
  return ((E.Op == Operator::Add || E.Op == Operator::Subtract) &&
          advances(Left) && !readsClock(Right)) ||
         (E.Op == Operator::Add && !readsClock(Left) && advances(Right));
}

namespace {
/// A clock constraint that applies only while a condition holds.
struct Switched {
  Term While;
  ExprId Constraint;
};
} // namespace

/// Reads `a imply c`, `a || c` and `c || a`, where `a` has no clock.
static std::optional<Switched> switched(const NetworkBuilder &B,
                                        const ClockConditions &Conditions,
                                        const Expr &E) {
  if (E.Kind != ExprKind::Binary ||
      (E.Op != Operator::Or && E.Op != Operator::Imply))
    return std::nullopt;
  ExprId Left = E.Operands[0], Right = E.Operands[1];
  if (!Conditions.readsClock(Left))
    return Switched{E.Op == Operator::Or ? !B(Left) : B(Left), Right};
  if (E.Op == Operator::Or && !Conditions.readsClock(Right))
    return Switched{!B(Right), Left};
  return std::nullopt;
}

std::vector<Case> ClockConditions::limits(ExprId Invariant) const {
  std::vector<Case> Cases;
  for (ExprId Id : conjuncts(M, Invariant)) {
    if (!readsClock(Id))
      continue;
    // A copy, since building terms moves the model's nodes.
    const Expr E = M[Id];
    if (E.Kind == ExprKind::Forall) {
      for (Case &Inner : limits(E.Operands[0])) {
        Inner.Selects.insert(Inner.Selects.begin(), binding(E.Text, E.Domain));
        Cases.push_back(std::move(Inner));
      }
      continue;
    }
    if (std::optional<Switched> Part = switched(B, *this, E)) {
      for (Case &Inner : limits(Part->Constraint))
        Cases.push_back({Inner.Selects, Part->While && Inner.Guard});
      continue;
    }

    bool Mirrored = E.Op == Operator::Greater || E.Op == Operator::GreaterEqual;
    if (!Mirrored && E.Op != Operator::Less && E.Op != Operator::LessEqual) {
      Cases.push_back({{}, B.truth(true)});
      continue;
    }
    ExprId Small = E.Operands[Mirrored], Large = E.Operands[!Mirrored];
    auto IsDifference = [&](ExprId Side) {
      return M[Side].Op == Operator::Subtract &&
             advances(M[Side].Operands[0]) && advances(M[Side].Operands[1]);
    };
    // Time does not break a lower bound, nor one on a difference.
    if (advances(Large) || IsDifference(Small) || IsDifference(Large))
      continue;
    if (!advances(Small) || readsClock(Large))
      Cases.push_back({{}, B.truth(true)});
    else if (E.Op == Operator::Less || E.Op == Operator::Greater)
      Cases.push_back({{}, B(Small) > B(Large) - 1});
    else
      Cases.push_back({{}, B(Small) >= B(Large)});
  }
  return Cases;
}

std::vector<Term> ClockConditions::negations(ExprId Constraint) const {
  std::vector<Term> Ways;
  for (ExprId Id : conjuncts(M, Constraint)) {
    const Expr E = M[Id];
    std::optional<Operator> Opposite = opposite(E);
    if (!readsClock(Id)) {
      Ways.push_back(!B(Id));
    } else if (std::optional<Switched> Part = switched(B, *this, E)) {
      for (Term Inner : negations(Part->Constraint))
        Ways.push_back(Part->While && Inner);
    } else if (Opposite == Operator::NotEqual) {
      Ways.push_back(B(E.Operands[0]) < B(E.Operands[1]));
      Ways.push_back(B(E.Operands[0]) > B(E.Operands[1]));
    } else if (Opposite) {
      Ways.push_back(B(E.Operands[0]).apply(*Opposite, B(E.Operands[1])));
    }
  }
  return Ways;
}

std::vector<Term> ClockConditions::failures(const Edge &E) const {
  std::vector<Term> Discrete, Ways;
  for (ExprId Id : conjuncts(M, E.Guard))
    if (readsClock(Id))
      llvm::append_range(Ways, negations(Id));
    else
      Discrete.push_back(B(Id));
  if (Ways.empty())
    Ways.push_back(B.truth(false));
  for (Term &Way : Ways) {
    Way = !B.allOf(Discrete) || Way;
    for (const Variable &Selected : llvm::reverse(E.Selects))
      if (mentions(M, Way.id(), Selected.Name))
        Way = B.forall(Selected, Way);
  }
  return Ways;
}
