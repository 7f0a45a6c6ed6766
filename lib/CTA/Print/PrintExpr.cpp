// Prints expressions, with the parentheses that they need.

#include "Printer.h"

#include "creol/Support/Invariant.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

namespace {
/// From loose to tight, as in Grammar.y.
enum Precedence : unsigned {
  Quantifier,
  Assignment,
  Choice,
  Disjunction,
  Conjunction,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equality,
  Order,
  Extremum,
  Shift,
  Additive,
  Multiplicative,
  Exponent,
  Prefix,
  Postfix,
};

struct Syntax {
  Operator Op;
  StringLiteral Symbol;
  Precedence Level;
};
} // namespace

/// In the order of Operator.
static constexpr Syntax Operators[] = {
    {Operator::None, "", Assignment},
    {Operator::Not, "!", Prefix},
    {Operator::Negate, "-", Prefix},
    {Operator::Plus, "+", Prefix},
    {Operator::PreIncrement, "++", Prefix},
    {Operator::PreDecrement, "--", Prefix},
    {Operator::PostIncrement, "++", Postfix},
    {Operator::PostDecrement, "--", Postfix},
    {Operator::Add, "+", Additive},
    {Operator::Subtract, "-", Additive},
    {Operator::Multiply, "*", Multiplicative},
    {Operator::Divide, "/", Multiplicative},
    {Operator::Remainder, "%", Multiplicative},
    {Operator::Power, "**", Exponent},
    {Operator::ShiftLeft, "<<", Shift},
    {Operator::ShiftRight, ">>", Shift},
    {Operator::Min, "<?", Extremum},
    {Operator::Max, ">?", Extremum},
    {Operator::BitAnd, "&", BitwiseAnd},
    {Operator::BitOr, "|", BitwiseOr},
    {Operator::BitXor, "^", BitwiseXor},
    {Operator::Less, "<", Order},
    {Operator::LessEqual, "<=", Order},
    {Operator::Equal, "==", Equality},
    {Operator::NotEqual, "!=", Equality},
    {Operator::GreaterEqual, ">=", Order},
    {Operator::Greater, ">", Order},
    {Operator::And, "&&", Conjunction},
    {Operator::Or, "||", Disjunction},
    {Operator::Xor, "xor", Disjunction},
    {Operator::Imply, "imply", Disjunction}};

static const Syntax &syntaxOf(Operator Op) {
  size_t Row = size_t(Op);
  CREOL_CHECK(Row < std::size(Operators) && Operators[Row].Op == Op,
              "the syntax of operator " + Twine(Row));
  return Operators[Row];
}

StringRef cta::spelling(Operator Op) { return syntaxOf(Op).Symbol; }

static Precedence precedenceOf(const Expr &E) {
  switch (E.Kind) {
  case ExprKind::Int:
    return E.Value < 0 ? Prefix : Postfix;
  case ExprKind::Unary:
  case ExprKind::Binary:
    return syntaxOf(E.Op).Level;
  case ExprKind::Assign:
    return Assignment;
  case ExprKind::Conditional:
    return Choice;
  case ExprKind::Forall:
  case ExprKind::Exists:
  case ExprKind::Sum:
    return Quantifier;
  default:
    return Postfix;
  }
}

void cta::printQuoted(StringRef Text, raw_ostream &OS) {
  bool Unicode = json::isUTF8(Text);
  OS << '"';
  for (unsigned char C : Text) {
    if (C == '"' || C == '\\')
      OS << '\\' << C;
    else if (isPrint(C) || (C >= 0x80 && Unicode))
      OS << C;
    else
      OS << '\\' << hexdigit(C >> 4) << hexdigit(C & 15);
  }
  OS << '"';
}

void Printer::binary(const Expr &E) {
  unsigned Level = precedenceOf(E);
  const Expr &Left = M[E.Operands[0]], &Right = M[E.Operands[1]];
  // Readers, and versions of UPPAAL, differ on how `||`, `xor` and `imply` mix,
  // and on whether `not`, `and` and `or` bind as tightly as their symbols.
  bool Mixed =
      Level == Disjunction && (Left.Op != E.Op || E.Op == Operator::Imply);
  bool Symbol = !E.AsWord && E.Op != Operator::Imply;
  StringRef Word = E.Op == Operator::And ? "and" : "or";
  put(Operand{E.Operands[0], Symbol && Left.AsWord ? Postfix : Level + Mixed});
  print(' ', E.AsWord ? Word : spelling(E.Op), ' ');
  put(Operand{E.Operands[1], Symbol && Right.AsWord ? Postfix : Level + 1});
}

void Printer::put(Operand Part) {
  const Expr &E = M[Part.Id];
  if (precedenceOf(E) < Part.Level)
    return print('(', Part.Id, ')');
  ArrayRef<ExprId> Parts = E.Operands;
  auto Tight = [&] { return Operand{Parts[0], Postfix}; };
  switch (E.Kind) {
  case ExprKind::Int:
    return print(E.Value);
  case ExprKind::Bool:
    return print(E.Value ? "true" : "false");
  case ExprKind::Name:
  case ExprKind::Real:
    return print(E.Text);
  case ExprKind::String:
    return printQuoted(E.Text, OS);
  case ExprKind::Deadlock:
    return print("deadlock");
  case ExprKind::Subscript:
    return print(Tight(), '[', Parts[1], ']');
  case ExprKind::Member:
    return print(Tight(), '.', E.Text);
  case ExprKind::Rate:
    return print(Tight(), '\'');
  case ExprKind::Call:
    return print(E.Text, '(', Parts, ')');
  case ExprKind::MemberCall:
    return print(Tight(), '.', E.Text, '(', Parts.drop_front(), ')');
  case ExprKind::Comma:
    return print(Parts);
  case ExprKind::Field:
    return print(E.Text, ": ", Parts[0]);
  case ExprKind::List:
    return print('{', Parts, '}');
  case ExprKind::Unary:
    if (precedenceOf(E) == Postfix)
      return print(Tight(), spelling(E.Op));
    return print(E.AsWord ? "not " : spelling(E.Op), Tight());
  case ExprKind::Binary:
    return binary(E);
  case ExprKind::Assign:
    return print(Operand{Parts[0], Disjunction}, ' ', spelling(E.Op), "= ",
                 Parts[1]);
  case ExprKind::Conditional:
    return print(Operand{Parts[0], Disjunction}, " ? ",
                 Operand{Parts[1], Choice}, " : ", Operand{Parts[2], Choice});
  case ExprKind::Forall:
    return print("forall (", E.Text, " : ", E.Domain, ") ", Parts[0]);
  case ExprKind::Exists:
    return print("exists (", E.Text, " : ", E.Domain, ") ", Parts[0]);
  case ExprKind::Sum:
    return print("sum (", E.Text, " : ", E.Domain, ") ", Parts[0]);
  }
}

void Printer::put(ArrayRef<ExprId> List) {
  interleaveComma(List, OS, [&](ExprId E) { put(E); });
}

std::string cta::toString(const Model &M, ArrayRef<ExprId> List) {
  std::string Text;
  raw_string_ostream OS(Text);
  Printer(M, OS).print(List);
  return Text;
}

std::string cta::toString(const Model &M, ExprId E) {
  return toString(M, ArrayRef<ExprId>(E));
}

std::string cta::toString(const Model &M, const Query &Q) {
  switch (Q.Kind) {
  case QueryKind::Always:
    return "A[] " + toString(M, Q.Predicate);
  case QueryKind::Possibly:
    return "E<> " + toString(M, Q.Predicate);
  case QueryKind::Eventually:
    return "A<> " + toString(M, Q.Predicate);
  case QueryKind::PotentiallyAlways:
    return "E[] " + toString(M, Q.Predicate);
  case QueryKind::LeadsTo: {
    // An array must not be taken for a path quantifier.
    std::string Left = toString(M, Q.Predicate);
    bool Mistakable = startsWith(Left, "A[") || startsWith(Left, "E[");
    return (Mistakable ? "(" + Left + ")" : Left) + " --> " +
           toString(M, Q.Consequent);
  }
  case QueryKind::Sup:
  case QueryKind::Inf:
    return (Q.Kind == QueryKind::Sup ? "sup" : "inf") +
           (Q.Predicate ? "{" + toString(M, Q.Predicate) + "}" : "") + ": " +
           toString(M, Q.Values);
  case QueryKind::Unsupported:
  case QueryKind::Invalid:
    return Q.Text;
  case QueryKind::Heading:
    return "";
  }
  llvm_unreachable("unknown kind of query");
}
