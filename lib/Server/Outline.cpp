// Lists the declarations of a file.

#include "Features.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::server;
using namespace llvm;

namespace {

using Token = SourceMap::Token;

/// The protocol's SymbolKind.
enum class Kind {
  Class = 5,
  Method = 6,
  Field = 8,
  Interface = 11,
  Function = 12,
  Variable = 13,
  Constant = 14,
  Object = 19,
  Struct = 23,
};

struct Symbol {
  std::string Name;
  Kind Is;
  SourceRange Named, Whole;
  std::string Detail = "";
  std::vector<Symbol> Children = {};
};

} // namespace

template <typename T>
static Symbol declaration(const Snapshot &S, const T &Declared, Kind Is) {
  ArrayRef<Token> Tokens = S.extent(Declared.Loc, Token::Declaration);
  SourceRange Whole = {Tokens.front().Range.Begin, Tokens.back().Range.End};
  // A function that overloads an operator is not named as it is written.
  return {Declared.Name, Is, Tokens[1].Range, Whole};
}

template <typename T>
static void addMethods(const Snapshot &S, const std::vector<T> &List,
                       Symbol &Parent) {
  for (const T &M : List) {
    ArrayRef<Token> Tokens = S.extent(M.Loc, Token::Member);
    if (Tokens.back().Text == "end" &&
        !precedes(Tokens.back().Range.End, Parent.Whole.End))
      Tokens = Tokens.drop_back();
    Parent.Children.push_back(
        {M.Name,
         Kind::Method,
         nameOf(M),
         {Tokens.front().Range.Begin, Tokens.back().Range.End}});
  }
}

static void addVariables(const std::vector<Variable> &List, Symbol &Parent) {
  for (const Variable &V : List)
    if (!V.Name.empty())
      Parent.Children.push_back(
          {V.Name, Kind::Field, nameOf(V), nameOf(V), V.Ty.Name});
}

static std::vector<Symbol> findSymbols(const Snapshot &S) {
  const Program &P = S.tree();
  std::vector<Symbol> All;
  for (const Interface &I : P.Interfaces) {
    Symbol &Added = All.emplace_back(declaration(S, I, Kind::Interface));
    addVariables(I.Parameters, Added);
    addMethods(S, I.Operations, Added);
  }
  for (const Class &C : P.Classes) {
    Symbol &Added = All.emplace_back(declaration(S, C, Kind::Class));
    addVariables(C.Parameters, Added);
    addVariables(C.Fields, Added);
    addMethods(S, C.Methods, Added);
  }
  for (const DataType &T : P.DataTypes)
    All.push_back(declaration(S, T, Kind::Struct));
  for (const Function &F : P.Functions)
    All.push_back(declaration(S, F, Kind::Function));
  for (const Constant &C : P.Constants)
    All.push_back({C.Name, Kind::Constant, nameOf(C), nameOf(C),
                   std::to_string(C.Value)});
  for (const Object &O : P.Objects)
    if (const SourceMap::Annotation *A = pieceAt(S.map().Annotations, O.Loc))
      All.push_back({O.Name, Kind::Object, valuesOf(*A).front().Range, A->Range,
                     O.ClassName});
  stable_sort(All, [](const Symbol &A, const Symbol &B) {
    return precedes(A.Named.Begin, B.Named.Begin);
  });
  return All;
}

static int kindOf(const Symbol &Of, const KindSet &Known) {
  return Known.choose(
      int(Of.Is), int(Of.Is == Kind::Struct ? Kind::Class : Kind::Variable));
}

static json::Array nest(const Snapshot &S, const std::vector<Symbol> &Symbols,
                        const KindSet &Known) {
  json::Array List;
  for (const Symbol &Each : Symbols)
    List.push_back(json::Object{{"name", Each.Name},
                                {"kind", kindOf(Each, Known)},
                                {"detail", Each.Detail},
                                {"range", S.range(Each.Whole)},
                                {"selectionRange", S.range(Each.Named)},
                                {"children", nest(S, Each.Children, Known)}});
  return List;
}

static void flatten(const Snapshot &S, const std::vector<Symbol> &Symbols,
                    const KindSet &Known, const std::string &Container,
                    json::Array &List) {
  for (const Symbol &Each : Symbols) {
    List.push_back(json::Object{{"name", Each.Name},
                                {"kind", kindOf(Each, Known)},
                                {"location", S.location(Each.Whole)},
                                {"containerName", Container}});
    flatten(S, Each.Children, Known, Each.Name, List);
  }
}

json::Value server::outline(const Snapshot &S, const Capabilities &Editor) {
  if (Editor.NestsSymbols)
    return nest(S, findSymbols(S), Editor.SymbolKinds);
  json::Array List;
  flatten(S, findSymbols(S), Editor.SymbolKinds, "", List);
  return List;
}
