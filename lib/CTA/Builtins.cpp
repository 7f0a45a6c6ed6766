// The constants, types and functions that UPPAAL declares in every model.

#include "Builtins.h"

#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

namespace {
/// An integer type from Low to High, the constant Low, or the constant Real.
struct Builtin {
  DeclKind Kind;
  int64_t Low, High;
  const char *Real;
};
} // namespace

static const StringMap<Builtin> &builtins() {
  auto Range = [](int64_t Low, int64_t High) {
    return Builtin{DeclKind::Typedef, Low, High, nullptr};
  };
  auto Int = [](int64_t Value) {
    return Builtin{DeclKind::Variable, Value, Value, nullptr};
  };
  auto Real = [](const char *Value) {
    return Builtin{DeclKind::Variable, 0, 0, Value};
  };
  static const StringMap<Builtin> Table = {
      {"int8_t", Range(INT8_MIN, INT8_MAX)},
      {"uint8_t", Range(0, UINT8_MAX)},
      {"int16_t", Range(INT16_MIN, INT16_MAX)},
      {"uint16_t", Range(0, UINT16_MAX)},
      {"int32_t", Range(INT32_MIN, INT32_MAX)},
      {"INT8_MIN", Int(INT8_MIN)},
      {"INT8_MAX", Int(INT8_MAX)},
      {"UINT8_MAX", Int(UINT8_MAX)},
      {"INT16_MIN", Int(INT16_MIN)},
      {"INT16_MAX", Int(INT16_MAX)},
      {"UINT16_MAX", Int(UINT16_MAX)},
      {"INT32_MIN", Int(INT32_MIN)},
      {"INT32_MAX", Int(INT32_MAX)},
      {"FLT_MIN", Real("1.1754943508222875e-38")},
      {"FLT_MAX", Real("3.4028234663852886e38")},
      {"DBL_MIN", Real("2.2250738585072014e-308")},
      {"DBL_MAX", Real("1.7976931348623157e308")},
      {"M_PI", Real("3.141592653589793")},
      {"M_PI_2", Real("1.5707963267948966")},
      {"M_PI_4", Real("0.7853981633974483")},
      {"M_E", Real("2.718281828459045")},
      {"M_LOG2E", Real("1.4426950408889634")},
      {"M_LOG10E", Real("0.4342944819032518")},
      {"M_LN2", Real("0.6931471805599453")},
      {"M_LN10", Real("2.302585092994046")},
      {"M_1_PI", Real("0.3183098861837907")},
      {"M_2_PI", Real("0.6366197723675814")},
      {"M_2_SQRTPI", Real("1.1283791670955126")},
      {"M_SQRT2", Real("1.4142135623730951")},
      {"M_SQRT1_2", Real("0.7071067811865476")}};
  return Table;
}

bool cta::isBuiltin(StringRef Name) { return builtins().count(Name); }

void cta::declareBuiltin(Model &M, StringRef Name, SourceLoc Loc) {
  auto HasName = [&](const Decl &D) { return D.Var.Name == Name; };
  if (any_of(M.Globals, HasName) || any_of(M.SystemDecls, HasName))
    return;
  CREOL_CHECK(isBuiltin(Name), "declaring '" + Name + "'");
  const Builtin &Info = builtins().find(Name)->second;
  auto Literal = [&](int64_t Value) {
    ExprKind Kind = Info.Real ? ExprKind::Real : ExprKind::Int;
    return M.Exprs.add(
        {Kind, Operator::None, Loc, {}, Value, Info.Real ? Info.Real : "", {}});
  };

  Type T;
  T.Kind = Info.Real ? TypeKind::Double : TypeKind::Int;
  T.Loc = Loc;
  Decl D;
  D.Kind = Info.Kind;
  D.Builtin = true;
  D.Var.Name = Name.str();
  D.Var.Loc = Loc;
  if (Info.Kind == DeclKind::Typedef) {
    T.Low = Literal(Info.Low);
    T.High = Literal(Info.High);
  } else {
    T.Const = true;
    D.Var.Initial = Literal(Info.Low);
  }
  D.Var.Ty = M.Types.add(std::move(T));
  M.Globals.insert(M.Globals.begin(), std::move(D));
}

std::optional<RealFunction> cta::realFunction(StringRef Name) {
  static const StringMap<RealFunction> Table = [] {
    StringMap<RealFunction> All;
    auto Add = [&](RealFunction Signature, StringRef Names) {
      for (StringRef Each : split(Names, ' '))
        All[Each] = Signature;
    };
    Add({1, TypeKind::Double},
        "acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 "
        "expm1 fabs floor lgamma ln log log10 log1p log2 logb random "
        "random_poisson round sin sinh sqrt tan tanh tgamma trunc");
    Add({2, TypeKind::Double},
        "atan2 copysign fdim fmax fmin fmod hypot ldexp nextafter pow "
        "random_arcsine random_beta random_gamma random_normal random_weibull");
    Add({3, TypeKind::Double}, "fma random_tri");
    Add({1, TypeKind::Int}, "fint fpclassify ilogb");
    Add({1, TypeKind::Bool},
        "isfinite isinf isnan isnormal isunordered signbit");
    return All;
  }();
  auto Found = Table.find(Name);
  if (Found == Table.end())
    return std::nullopt;
  return Found->second;
}
