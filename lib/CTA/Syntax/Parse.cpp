// The parser's entry points, and what they say about input in another format.

#include "creol/CTA/Parse.h"

#include "Scanner.h"
#include "creol/CTA/Check.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringSwitch.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

using TokenKind = Grammar::token;

static bool run(int Start, StringRef Text, SourceLoc At,
                ArrayRef<Fragment::Anchor> Anchors, ParseActions &B) {
  Scanner Tokens(Text, At, Anchors, Start, B);
  Grammar(Tokens, B).parse();
  return B.finish();
}

bool cta::runGrammar(int Start, const Fragment &Text, ParseActions &B) {
  return run(Start, Text.Text, Text.Start, Text.Anchors, B);
}

/// What to do with a text that is not ours; empty if it may be.
static StringRef adviceOnFormat(StringRef Text) {
  Text = skipTrivia(Text);
  if (startsWith(Text, "<"))
    return "this is XML, not .cta; convert it with uppaal-to-cta";
  if (startsWith(Text, "A[]") || startsWith(Text, "E<>"))
    return "this is a file of queries, not a model; give it to uppaal-to-cta "
           "after its model";
  return StringSwitch<StringRef>(leadingWord(Text))
      .Case("cast", "this is a .cast file, not .cta; translate it with "
                    "cta-lower")
      .Cases("class", "interface", "datatype", "fun",
             "this is Creol, not .cta; check it with creol-check, or translate "
             "it with 'creol-opt --abstract | cta-lower'")
      .Default("");
}

static bool parseFile(FileId File, ParseActions &B, Diagnostics &Diags) {
  SourceLoc Start{File, 1, 1};
  if (StringRef Advice = adviceOnFormat(Diags.text(File)); !Advice.empty()) {
    Diags.error(Start, Advice);
    return false;
  }
  return run(TokenKind::TOK_START_FILE, Diags.text(File), Start, {}, B);
}

std::optional<Model> cta::parseModel(FileId File, Diagnostics &Diags) {
  if (skipTrivia(Diags.text(File)).empty()) {
    Diags.error({File, 1, 1}, "the input is empty; expected timed automata, as "
                              "cta-lower and uppaal-to-cta write them");
    return std::nullopt;
  }
  Model M;
  ParseActions B(M, Diags, "");
  if (!parseFile(File, B, Diags))
    return std::nullopt;
  return M;
}

bool cta::parseInto(Model &M, FileId File, Diagnostics &Diags) {
  ParseActions B(M, Diags, "");
  B.AllGlobal = true;
  return parseFile(File, B, Diags);
}

std::optional<Query> cta::parseQuery(Model &M, FileId File,
                                     Diagnostics &Diags) {
  std::optional<Query> Q =
      parseFormula(M, {Diags.text(File).str(), {File, 1, 1}, {}, ""}, Diags);
  if (Q && Q->Kind == QueryKind::Heading) {
    Diags.error(Q->Loc, "the query is empty");
    return std::nullopt;
  }
  return Q;
}

std::optional<Model> cta::readModel(StringRef Path, Diagnostics &Diags) {
  std::optional<FileId> File = readSource(Path, Diags);
  if (!File)
    return std::nullopt;
  std::optional<Model> M = parseModel(*File, Diags);
  if (!M || !checkNetwork(*M, Diags))
    return std::nullopt;
  warnOfInvalidQueries(*M, Diags);
  return M;
}

std::optional<Label> cta::parseLabel(Model &M, LabelKind Kind,
                                     const Fragment &Text, Diagnostics &Diags) {
  constexpr int First = TokenKind::TOK_START_LOCALS;
  static_assert(First + int(LabelKind::Rate) == TokenKind::TOK_START_RATE);
  ParseActions B(M, Diags, Text.Context);
  if (!runGrammar(First + int(Kind), Text, B))
    return std::nullopt;
  return std::move(B.Result);
}

bool cta::parseTopLevel(Model &M, const Fragment &Text, Diagnostics &Diags) {
  ParseActions B(M, Diags, Text.Context);
  return runGrammar(TokenKind::TOK_START_FILE, Text, B);
}
