// Declares and finds names, and says where in the model an error is.

#include "Checker.h"

#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

TypedExpr Checker::error(SourceLoc Loc, const Twine &Message, StringRef Fix) {
  if (InQuery && Reports != All)
    QueryErrors.emplace(InQuery - M.Queries.data(), Flaw{Loc, Message.str()});
  else if (Reports == Nothing)
    Errors.push_back({Loc, Message.str()});
  else if (InTemplate)
    Diags.error(Loc,
                Message + " (in the " + InLabel + " of template '" +
                    InTemplate->Name + "')",
                Fix);
  else
    Diags.error(Loc, Message, Fix);
  return {Sort(), /*Constant=*/true};
}

void Checker::warning(SourceLoc Loc, const Twine &Message) {
  if (Reports != Nothing)
    Diags.warning(Loc, Message);
}

bool Checker::tooDeep(SourceLoc Loc, unsigned Depth) {
  if (Depth <= limits::AutomatonNesting)
    return false;
  error(Loc, "nesting is too deep; the limit is " +
                 Twine(limits::AutomatonNesting) + " levels");
  return true;
}

Symbol &Checker::declare(SymbolKind Kind, StringRef Name, SourceLoc Loc,
                         Sort Is) {
  if (Symbol *Earlier = Table.lookup(Name);
      Earlier && Earlier->Level == Level) {
    error(Loc, "'" + Name + "' is already declared");
    if (Reports != Nothing)
      Diags.note(Earlier->Loc, "the first declaration is here");
  }
  Symbol &S = Symbols.emplace_back();
  S.Kind = Kind;
  S.Name = Name;
  S.Loc = Loc;
  S.Level = Level;
  S.Is = Is;
  S.Temporary = InFunction != nullptr;
  Table.insert(Name, &S);
  return S;
}

static StringRef nounFor(SymbolKind Kind) {
  static constexpr StringLiteral Nouns[] = {
      "variable", "type", "function", "location", "branchpoint", "process"};
  static_assert(std::size(Nouns) == size_t(SymbolKind::Process) + 1);
  return Nouns[size_t(Kind)];
}

Symbol *Checker::find(StringRef Name, SourceLoc Loc, SymbolKind Kind) {
  Symbol *S = Table.lookup(Name);
  if (!S)
    unknownName(Name, Loc, Kind);
  else if (S->Kind != Kind)
    error(Loc, "'" + Name + "' is a " + nounFor(S->Kind) + ", not a " +
                   nounFor(Kind));
  return S && S->Kind == Kind ? S : nullptr;
}

void Checker::unknownName(StringRef Name, SourceLoc Loc, SymbolKind Kind) {
  if (Name == "break" || Name == "continue") {
    error(Loc, "UPPAAL's language has no '" + Name + "'");
    return;
  }
  // A suggestion costs a pass over all symbols.
  StringRef Near;
  size_t Count = Diags.errorCount() + QueryErrors.size();
  if (Reports != Nothing && Count < limits::ErrorsShown && Name.size() > 2 &&
      Name.size() < 100)
    for (const Symbol &S : Symbols)
      if (S.Kind == Kind && Name.edit_distance(S.Name, true, 1) == 1 &&
          Table.lookup(S.Name) == &S)
        Near = S.Name;
  error(Loc,
        "unknown " + nounFor(Kind) + " '" + Name + "'" +
            (Near.empty() ? "" : "; did you mean '" + Near.str() + "'?"),
        Near);
}
