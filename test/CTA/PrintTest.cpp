// What the printer writes is read back as the same tree.

#include "Text.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

using namespace creol::cta;

static Operator anyOperator(Operator First, Operator Last) {
  return static_cast<Operator>(*rc::gen::resize(
      rc::kNominalSize, rc::gen::inRange(int(First), int(Last) + 1)));
}

static ExprId anyExpr(Model &M, unsigned Depth) {
  using Shape = std::pair<ExprKind, unsigned>;
  auto [Kind, Arity] =
      !Depth ? Shape(ExprKind::Name, 0)
             : *rc::gen::element<Shape>(
                   Shape(ExprKind::Name, 0), Shape(ExprKind::Unary, 1),
                   Shape(ExprKind::Binary, 2), Shape(ExprKind::Binary, 2),
                   Shape(ExprKind::Assign, 2), Shape(ExprKind::Conditional, 3),
                   Shape(ExprKind::Subscript, 2), Shape(ExprKind::Member, 1),
                   Shape(ExprKind::Forall, 1));
  Expr E;
  E.Kind = Kind;
  E.Text = "a";
  if (Kind == ExprKind::Unary)
    E.Op = anyOperator(Operator::Not, Operator::PostDecrement);
  if (Kind == ExprKind::Binary)
    E.Op = anyOperator(Operator::Add, Operator::Imply);
  if (E.Op == Operator::Not || E.Op == Operator::And || E.Op == Operator::Or)
    E.AsWord = *rc::gen::arbitrary<bool>();
  if (Kind == ExprKind::Forall)
    E.Domain = M.Types.add({});
  for (unsigned I = 0; I != Arity; ++I)
    E.Operands.push_back(anyExpr(M, Depth - 1));
  return M.Exprs.add(std::move(E));
}

static std::string shapeOf(const Model &M, ExprId Id) {
  std::string Shape = std::to_string(int(M[Id].Kind)) + "." +
                      std::to_string(int(M[Id].Op)) + "(";
  for (ExprId Operand : M[Id].Operands)
    Shape += shapeOf(M, Operand);
  return Shape + ")";
}

TEST(Print, ExpressionsKeepTheirShape) {
  EXPECT_TRUE(rc::check([] {
    Model M;
    for (int I = 0; I != 30; ++I) {
      ExprId E = anyExpr(M, 4);
      Model Again = parsed("int v = " + toString(M, E) + ";");
      RC_ASSERT(shapeOf(Again, Again.Globals[0].Var.Initial) == shapeOf(M, E));
    }
  }));
}

TEST(Print, AnElseStaysWithItsIf) {
  Model M = parsed("void f() { if (a) { if (b) c; } else d; }");
  Stmt &If = M.Stmts[M[M.Globals[0].Body].Body[0]];
  std::string WithBlock = printed(M);
  If.Body[0] = M[If.Body[0]].Body[0];
  EXPECT_EQ(printed(M), WithBlock);
}
