// The names that `.cta` allows, those that UPPAAL reserves, and those in use.

#include "creol/CTA/Names.h"

#include "Builtins.h"
#include "Syntax/Scanner.h"
#include "Walk.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace llvm;

bool cta::isIdentifier(StringRef Text) {
  return !Text.empty() && (isAlpha(Text[0]) || Text[0] == '_') &&
         leadingWord(Text) == Text && !keywordToken(Text);
}

static StringSet<> setOfWords(StringRef Text) {
  StringSet<> Set;
  for (StringRef Word : split(Text, ' '))
    Set.insert(Word);
  return Set;
}

bool cta::isLocationName(StringRef Text) {
  // As `location_name` in Grammar.y.
  static const StringSet<> Keywords =
      setOfWords("assert do else for if meta return select string struct "
                 "typedef while xor");
  return isIdentifier(Text) || Keywords.count(Text);
}

bool cta::isRealFunction(StringRef Name) {
  return realFunction(Name).has_value();
}

bool cta::returnsReal(StringRef Name) {
  std::optional<RealFunction> Signature = realFunction(Name);
  return Signature && Signature->Result == TypeKind::Double;
}

bool cta::isReservedName(StringRef Name) {
  static const StringSet<> Words = setOfWords(
      "IO Pmax Pr X abs after_update before_update branchpoint break case "
      "continue control control_t deadlock default dynamic exit foreach gantt "
      "hybrid imitate import loadStrategy location maxE maxPr minE minPr numOf "
      "priority probability progress query sat saveStrategy simulate spawn "
      "strategy switch under bounds inf simulation sup");
  return Words.count(Name) || keywordToken(Name) || isRealFunction(Name) ||
         isBuiltin(Name);
}

std::vector<cta::ExprId> cta::builtinCalls(const Model &M) {
  StringSet<> Declared;
  forEachDecl(M, [&](const Decl &D) {
    if (D.Kind == DeclKind::Function)
      Declared.insert(D.Var.Name);
  });
  for (const SystemEntry &Entry : M.System)
    Declared.insert(Entry.Name);

  std::vector<ExprId> Calls;
  for (ExprId Id{0}; Id.Value != M.Exprs.size(); ++Id.Value)
    if (const Expr &E = M[Id]; E.Kind == ExprKind::Call &&
                               !Declared.count(E.Text) &&
                               (E.Text == "abs" || isRealFunction(E.Text)))
      Calls.push_back(Id);
  return Calls;
}

template <typename ModelT, typename Visitor>
static void visitNames(ModelT &M, Visitor Visit) {
  auto Name = [&](auto &Text) {
    if (!Text.empty())
      Visit(Text);
  };
  auto Each = [&](auto &List) {
    for (auto &Item : List)
      Name(Item.Name);
  };
  for (cta::ExprId Id{0}; Id.Value != M.Exprs.size(); ++Id.Value)
    if (M[Id].Kind != cta::ExprKind::Real &&
        M[Id].Kind != cta::ExprKind::String)
      Name(M.Exprs[Id].Text);
  for (cta::StmtId Id{0}; Id.Value != M.Stmts.size(); ++Id.Value)
    Name(M.Stmts[Id].Var.Name);
  for (cta::TypeId Id{0}; Id.Value != M.Types.size(); ++Id.Value) {
    Name(M.Types[Id].Name);
    Each(M.Types[Id].Fields);
  }
  cta::forEachDecl(M, [&](auto &D) {
    Name(D.Var.Name);
    Each(D.Parameters);
  });
  for (auto &T : M.Templates) {
    Name(T.Name);
    Each(T.Parameters);
    Each(T.Locations);
    for (auto &E : T.Edges)
      Each(E.Selects);
  }
  for (auto &I : M.Instances) {
    Name(I.Name);
    Name(I.Of);
    Each(I.Parameters);
  }
  Each(M.System);
}

void cta::forEachName(Model &M, function_ref<void(std::string &)> Visit) {
  visitNames(M, Visit);
}

void cta::forEachName(const Model &M,
                      function_ref<void(const std::string &)> Visit) {
  visitNames(M, Visit);
}
