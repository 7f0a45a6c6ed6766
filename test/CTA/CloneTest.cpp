// Substitution reaches the free names of a copy, and only those.

#include "creol/CTA/Clone.h"
#include "Text.h"

#include <gtest/gtest.h>

using namespace creol::cta;

/// Copies Text with `k + 1` for `x`, and with `f` and `t` renamed.
static std::string cloned(std::string Text) {
  Model From = parsed(std::move(Text)), To = parsed("int a = k + 1;");
  Cloner C(From, To);
  C.replace("x", To.Globals[0].Var.Initial);
  C.rename("f", "new_f");
  C.rename("t", "new_t");
  To.Globals.clear();
  for (const Decl &D : From.Globals)
    To.Globals.push_back(C.decl(D));
  for (const Template &T : From.Templates)
    To.Templates.push_back(C.automaton(T));
  return printed(To);
}

static std::string same(std::string Text) {
  return printed(parsed(std::move(Text)));
}

TEST(Clone, SubstitutesFreeNames) {
  EXPECT_EQ(
      cloned("typedef int[0, x] t; t f() { return 2 * x; } int a[t] = {f(), "
             "s.x};"),
      same("typedef int[0, k + 1] new_t; new_t new_f() { return 2 * (k + 1); }"
           "int a[new_t] = {new_f(), s.x};"));
}

TEST(Clone, LeavesLocalNames) {
  EXPECT_EQ(
      cloned("void g() { { int x = x; x++; } for (x : t) a = x; a = x; }"),
      same("void g() { { int x = k + 1; x++; } for (x : new_t) a = x; a = k + "
           "1; }"));
  EXPECT_EQ(
      cloned("process P() { int f; state s; init s; trans"
             "  s -> s { select x : t; guard x > f; }, s -> s { guard x; }; }"),
      same("process P() { int f; state s; init s; trans"
           "  s -> s { select x : new_t; guard x > f; }, s -> s { guard k + 1; "
           "}; }"));
}

TEST(Clone, AvoidsCapture) {
  EXPECT_EQ(cloned("int a = sum (k : t) k * x * k_1;"),
            same("int a = sum (k_2 : new_t) k_2 * (k + 1) * k_1;"));
}

TEST(Clone, KeepsOneScalarSet) {
  EXPECT_EQ(cloned("scalar[2] a, b;"), same("scalar[2] a, b;"));
}

TEST(Clone, CopiesWithinOneModel) {
  Model M = parsed("int f(int v) { return v + x; }");
  Cloner C(M, M);
  C.rename("f", "g");
  M.Globals.push_back(C.decl(M.Globals[0]));
  EXPECT_EQ(
      printed(M),
      same("int f(int v) { return v + x; } int g(int v) { return v + x; }"));
}
