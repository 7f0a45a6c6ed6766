// The keywords of `.cta`, the names that UPPAAL reserves, and those in use.

#include "creol/CTA/Names.h"

#include "Builtins.h"
#include "Syntax/Scanner.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace creol;
using namespace llvm;

std::optional<int> cta::keywordToken(StringRef Word) {
  using T = Grammar::token;
  static const StringMap<int> Keywords = {{"and", T::TOK_AND_WORD},
                                          {"assert", T::TOK_ASSERT},
                                          {"assign", T::TOK_ASSIGN},
                                          {"bool", T::TOK_BOOL},
                                          {"broadcast", T::TOK_BROADCAST},
                                          {"chan", T::TOK_CHAN},
                                          {"clock", T::TOK_CLOCK},
                                          {"commit", T::TOK_COMMIT},
                                          {"const", T::TOK_CONST},
                                          {"do", T::TOK_DO},
                                          {"double", T::TOK_DOUBLE},
                                          {"else", T::TOK_ELSE},
                                          {"exists", T::TOK_EXISTS},
                                          {"false", T::TOK_FALSE},
                                          {"for", T::TOK_FOR},
                                          {"forall", T::TOK_FORALL},
                                          {"guard", T::TOK_GUARD},
                                          {"if", T::TOK_IF},
                                          {"imply", T::TOK_IMPLY},
                                          {"init", T::TOK_INIT},
                                          {"int", T::TOK_INT},
                                          {"meta", T::TOK_META},
                                          {"not", T::TOK_NOT_WORD},
                                          {"or", T::TOK_OR_WORD},
                                          {"process", T::TOK_PROCESS},
                                          {"return", T::TOK_RETURN},
                                          {"scalar", T::TOK_SCALAR},
                                          {"select", T::TOK_SELECT},
                                          {"state", T::TOK_STATE},
                                          {"string", T::TOK_STRING_TYPE},
                                          {"struct", T::TOK_STRUCT},
                                          {"sum", T::TOK_SUM},
                                          {"sync", T::TOK_SYNC},
                                          {"system", T::TOK_SYSTEM},
                                          {"trans", T::TOK_TRANS},
                                          {"true", T::TOK_TRUE},
                                          {"typedef", T::TOK_TYPEDEF},
                                          {"urgent", T::TOK_URGENT},
                                          {"void", T::TOK_VOID},
                                          {"while", T::TOK_WHILE},
                                          {"xor", T::TOK_XOR}};
  auto Found = Keywords.find(Word);
  if (Found == Keywords.end())
    return std::nullopt;
  return Found->second;
}

bool cta::isIdentifier(StringRef Text) {
  return !Text.empty() && (isAlpha(Text[0]) || Text[0] == '_') &&
         leadingWord(Text) == Text && !keywordToken(Text);
}

static StringSet<> setOfWords(StringRef Text) {
  SmallVector<StringRef> Words;
  Text.split(Words, ' ');
  StringSet<> Set;
  Set.insert(Words.begin(), Words.end());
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
  auto AddFunctions = [&](ArrayRef<Decl> Decls) {
    for (const Decl &D : Decls)
      if (D.Kind == DeclKind::Function)
        Declared.insert(D.Var.Name);
  };
  AddFunctions(M.Globals);
  AddFunctions(M.SystemDecls);
  for (const Template &T : M.Templates)
    AddFunctions(T.Locals);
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
  auto Decls = [&](auto &List) {
    for (auto &D : List) {
      Name(D.Var.Name);
      Each(D.Parameters);
    }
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
  Decls(M.Globals);
  Decls(M.SystemDecls);
  for (auto &T : M.Templates) {
    Name(T.Name);
    Each(T.Parameters);
    Decls(T.Locals);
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
