// Explains, completes and colours the annotations.

#include "Features.h"
#include "creol/AST/Schedulers.h"
#include "creol/AST/Units.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::server;
using namespace llvm;

using Annotation = SourceMap::Annotation;
using Piece = SourceMap::Piece;

static bool isWordPart(char C) { return isAlnum(C) || C == '_'; }

static SourceRange keyOf(const Annotation &A) {
  return SourceRange::of(A.Range.Begin, 1 + A.Kind->Word.size());
}

std::vector<Piece> server::valuesOf(const Annotation &A) {
  std::vector<Piece> Values;
  SourceLoc Loc = keyOf(A).End;
  for (StringRef Rest = A.Text.substr(1 + A.Kind->Word.size());
       !Rest.empty();) {
    StringRef Word = Rest.take_while(isWordPart);
    if (isDigit(Rest[0]) && Rest.size() > Word.size() + 1 &&
        Rest[Word.size()] == '.' && isDigit(Rest[Word.size() + 1]))
      Word = Rest.take_front(
          Word.size() + 1 +
          Rest.substr(Word.size() + 1).take_while(isWordPart).size());
    if (Rest[0] == '"')
      Word = Rest.take_front(2 + Rest.drop_front().find_first_of("\"\n"))
                 .rtrim('\n');
    if (!Word.empty())
      Values.push_back({SourceRange::of(Loc, Word.size()), Word});
    size_t Length = std::max<size_t>(Word.size(), 1);
    Loc.Line += Rest[0] == '\n';
    Loc.Column = Rest[0] == '\n' ? 1 : Loc.Column + Length;
    Rest = Rest.drop_front(Length);
  }
  return Values;
}

static std::string explain(const AnnotationKind &Kind) {
  return (Kind.Meaning + "\n\nExample: `" + Kind.Example + "`").str();
}

static std::string explain(const Constant &C) {
  return "`@const " + C.Name + " = " + std::to_string(C.Value) + "`";
}

std::optional<Hover> server::explainTiming(const Snapshot &S, SourceLoc At) {
  const Annotation *A = pieceAt(S.map().Annotations, At);
  if (!A) {
    // In code, a variable hides a constant of its name.
    const SourceMap::Token *Word = pieceAt(S.map().Tokens, At);
    const Constant *C = Word ? S.Index.constant(Word->Text) : nullptr;
    if (C && findDefinition(S, At) == S.location(nameOf(*C)))
      return Hover{Word->Range, explain(*C)};
    return std::nullopt;
  }

  std::string Text = ("`@" + A->Kind->Word).str();
  if (A->Value)
    Text += " " + std::to_string(A->Value->Low);
  if (A->Value && A->Value->High != A->Value->Low)
    Text +=
        ".." + (A->Value->isBounded() ? std::to_string(A->Value->High) : "inf");
  Text += "`";
  if (A->Value && A->Kind->IsTime && !S.tree().Unit.empty())
    Text += ", in " + S.tree().Unit;
  Text += "\n\n" + A->Kind->Meaning.str();
  StringSet<> Said;
  for (const Piece &Value : valuesOf(*A))
    if (const Constant *C = S.Index.constant(Value.Text);
        C && Said.insert(C->Name).second)
      Text += "\n\n" + explain(*C);
  return Hover{A->Range, Text};
}

namespace {

/// The items that may replace the word before the cursor.
class Completions {
public:
  /// The protocol's CompletionItemKind.
  enum Kind {
    Class = 7,
    Variable = 6,
    Value = 12,
    Keyword = 14,
    EnumMember = 20,
    Constant = 21
  };

  Completions(const Snapshot &S, SourceRange Typed, const Capabilities &Editor)
      : S(S), Typed(Typed), Editor(Editor) {}

  void add(const Twine &Label, Kind Is, const Twine &Detail = "",
           const std::string &Markdown = "") {
    json::Object Item{{"label", Label.str()},
                      {"kind", Editor.CompletionKinds.choose(Is, Value)},
                      {"detail", Detail.str()},
                      {"textEdit", json::Object{{"range", S.range(Typed)},
                                                {"newText", Label.str()}}}};
    if (!Markdown.empty())
      Item["documentation"] = markUp(Markdown, Editor.Documentation);
    Items.push_back(std::move(Item));
  }
  void addKeys(const SourceMap::Comment &In);
  void addConstants();
  bool addValues(StringRef Before);

  json::Array Items;

private:
  const Snapshot &S;
  SourceRange Typed;
  const Capabilities &Editor;
};

} // namespace

/// Leaves out what the comment has already, since a repeat is an error.
void Completions::addKeys(const SourceMap::Comment &In) {
  for (const AnnotationKind *Kind : In.Fits) {
    auto Repeats = [&](const Annotation &A) {
      return A.Kind == Kind &&
             pieceAt(S.map().Comments, A.Range.Begin) == &In &&
             &A != pieceAt(S.map().Annotations, Typed.Begin);
    };
    if (Kind->Place.empty() || none_of(S.map().Annotations, Repeats))
      add("@" + Kind->Word, Keyword, Kind->Example, explain(*Kind));
  }
}

void Completions::addConstants() {
  for (const ast::Constant &C : S.tree().Constants)
    add(C.Name, Constant, "= " + Twine(C.Value));
}

/// Before is the text of the comment up to the word. Returns false if no value
/// can come next.
bool Completions::addValues(StringRef Before) {
  StringRef Rest = Before.rsplit('@').second;
  StringRef Key = Rest.take_while(isAlpha);
  StringRef Given = Rest.substr(Key.size()).trim();
  if (Key.empty() || Key == "never" || Key == "abstract" || Key == "behavior")
    return false;
  if (Key == "scheduler" || Key == "unit") {
    using Words = ArrayRef<StringLiteral>;
    if (Given.empty())
      for (StringRef Word :
           Key == "unit" ? Words(Units) : Words(BuiltInSchedulers))
        add(Word, EnumMember);
    return Given.empty();
  }
  bool InParentheses = Given.count('(') > Given.count(')');
  if (Key == "object" && endsWith(Given, "=")) {
    for (const ast::Class &C : S.tree().Classes)
      add(C.Name, Class);
    return true;
  }
  bool IsNamed = Key == "const" || Key == "object";
  if (!InParentheses && !(IsNamed ? endsWith(Given, "=")
                                  : Given.empty() || endsWith(Given, "..")))
    return false;
  if (Key == "object")
    for (const Object &O : S.tree().Objects)
      add(O.Name, Variable, O.ClassName);
  addConstants();
  return true;
}

/// The comment that text typed at At would be in.
static const SourceMap::Comment *commentAround(const Snapshot &S,
                                               SourceLoc At) {
  const SourceMap::Comment *C = pieceAt(S.map().Comments, At);
  if (!C || !precedes(SourceRange::of(C->Range.Begin, 1).End, At))
    return nullptr;
  bool IsClosed =
      startsWith(C->Text, "/*") && endsWith(C->Text.drop_front(2), "*/");
  return IsClosed && !precedes(At, C->Range.End) ? nullptr : C;
}

static json::Value completeAt(const Snapshot &S, SourceLoc At,
                              const Capabilities &Editor) {
  StringRef Line = S.Diags.lineText(At).take_front(At.Column - 1);
  StringRef Before = Line;
  while (!Before.empty() && isWordPart(Before.back()))
    Before = Before.drop_back();
  bool AtKey = Before.consume_back("@");
  Completions Found(S, {{At.File, At.Line, uint32_t(Before.size() + 1)}, At},
                    Editor);

  const SourceMap::Comment *In = commentAround(S, At);
  if (!In) {
    if (!AtKey)
      Found.addConstants();
  } else if (AtKey) {
    // An `@` within a word is prose.
    if (Before.empty() || !isWordPart(Before.back()))
      Found.addKeys(*In);
  } else {
    if (In->Range.Begin.Line == At.Line)
      Before = Before.substr(In->Range.Begin.Column - 1);
    // A word that has been started with no `@` is prose too.
    if (!Found.addValues(Before) && (Line.empty() || !isWordPart(Line.back())))
      Found.addKeys(*In);
  }
  return json::Object{{"isIncomplete", false},
                      {"items", std::move(Found.Items)}};
}

json::Value server::complete(const Snapshot &S, Position At,
                             const Capabilities &Editor) {
  SourceLoc Loc = S.locate(At);
  const SourceMap::Comment *In = commentAround(S, Loc);
  // A comment that has only just been opened runs on into the code after it.
  if (In && startsWith(In->Text, "/*") &&
      (!endsWith(In->Text, "*/") ||
       In->Text.drop_front(2).drop_back().contains("/*"))) {
    std::string Closed = S.Text;
    Closed.insert(offsetOf(Closed, At), " */");
    return completeAt(Snapshot(S.Uri, std::move(Closed)), Loc, Editor);
  }
  return completeAt(S, Loc, Editor);
}

namespace {
/// In the order of the legend.
enum class Colour { Macro, Number, Variable, String, Class };
} // namespace

json::Value server::tokenLegend() {
  return json::Object{{"tokenTypes", json::Array{"macro", "number", "variable",
                                                 "string", "class"}},
                      {"tokenModifiers", json::Array()}};
}

json::Value server::semanticTokens(const Snapshot &S) {
  json::Array Data;
  Position Last;
  auto Paint = [&](SourceRange Word, Colour Is) {
    auto [Start, End] = S.range(Word);
    for (int64_t Number :
         {Start.Line - Last.Line,
          Start.Character - (Start.Line == Last.Line ? Last.Character : 0),
          End.Character - Start.Character, int64_t(Is), int64_t(0)})
      Data.push_back(Number);
    Last = Start;
  };
  for (const Annotation &A : S.map().Annotations) {
    Paint(keyOf(A), Colour::Macro);
    for (const Piece &Value : valuesOf(A))
      Paint(Value.Range, isDigit(Value.Text[0]) || Value.Text == "inf"
                             ? Colour::Number
                         : Value.Text[0] == '"'           ? Colour::String
                         : S.Index.classNamed(Value.Text) ? Colour::Class
                                                          : Colour::Variable);
  }
  return json::Object{{"data", std::move(Data)}};
}
