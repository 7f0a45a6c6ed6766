// Reads a query: tells the supported kinds from the others, and parses those.

#include "Scanner.h"
#include "creol/Support/SourceText.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Regex.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

/// Text on one line, with a space for each run of blanks and comments.
static std::string squeeze(StringRef Text) {
  std::string Result;
  while (!(Text = skipTrivia(Text)).empty()) {
    if (!Result.empty())
      Result += ' ';
    if (startsWith(Text, "/*"))
      return Result + Text.str();
    do {
      size_t Length = Text[0] == '"' ? Text.find('"', 1) : 0;
      Length = std::min(Length, Text.size() - 1) + 1;
      Result += Text.take_front(Length);
      Text = Text.drop_front(Length);
    } while (!Text.empty() && !isSpace(Text[0]) && !startsWith(Text, "//") &&
             !startsWith(Text, "/*"));
  }
  return StringRef(Result).rtrim("; ").str();
}

bool cta::isOneFormula(StringRef Line) {
  return findOutsideBrackets(Line.str() + ";", ';') == Line.size();
}

/// Whether a squeezed formula is of a supported kind at a glance. Regex is
/// slow, and a lowered model has thousands of these.
static bool isPlain(StringRef Formula) {
  static constexpr StringRef Starts[] = {"A[]", "E<>", "sup", "inf"};
  StringRef Rest = Formula.substr(3);
  return is_contained(Starts, Formula.take_front(3)) && !Rest.contains("<>") &&
         !Rest.contains("control") && !Rest.contains(" under ");
}

/// The feature that puts a squeezed formula beyond us; empty if there is none.
static StringRef unsupportedFeature(StringRef Formula) {
  if (isPlain(Formula))
    return "";
  static const std::pair<Regex, StringRef> Kinds[] = {
      {Regex("^(strategy |(load|save)Strategy|(min|max)(E|Pr) ?[[(]|[{]|"
             "(E<> ?)?control(_t ?[*]| ?:))| under [[:alnum:]_]+$"),
       "strategies"},
      {Regex("^(Pr ?[[(]|Pmax |simulate[ []|E ?[[][^]]*<=)"),
       "statistical queries"},
      {Regex("^A ?[[] ?[^] ](.*[^[:alnum:]_])?[UW][^[:alnum:]_].*]$"),
       "until queries"},
      {Regex("^A ?[[] ?].*[^[:alnum:]_]A ?<>"), "nested path quantifiers"},
      {Regex("^bounds ?[:{]"), "bounds queries"},
      {Regex("^sat ?:"), "live sequence charts"}};
  for (const auto &[Pattern, Feature] : Kinds)
    if (Pattern.match(Formula))
      return Feature;
  return "";
}

static SourceLoc firstTokenLoc(const Fragment &Text) {
  StringRef Blank =
      StringRef(Text.Text).drop_back(skipTrivia(Text.Text).size());
  SourceLoc Loc = Text.Start;
  Loc.Line += Blank.count('\n');
  Loc.Column = Blank.contains('\n') ? Blank.size() - Blank.rfind('\n')
                                    : Loc.Column + Blank.size();
  return Loc;
}

constexpr StringLiteral KnownForms = "a query starts with 'A[]', 'E<>', 'A<>', "
                                     "'E[]', 'sup:' or 'inf:', or is 'p --> q'";

void ParseActions::formula(SourceLoc Loc, StringRef Form, ExprId Predicate,
                           std::vector<ExprId> Values) {
  QueryKind Kind = StringSwitch<QueryKind>(Form)
                       .Case("A[]", QueryKind::Always)
                       .Case("E<>", QueryKind::Possibly)
                       .Case("A<>", QueryKind::Eventually)
                       .Case("E[]", QueryKind::PotentiallyAlways)
                       .Case("-->", QueryKind::LeadsTo)
                       .Case("sup", QueryKind::Sup)
                       .Case("inf", QueryKind::Inf)
                       .Default(QueryKind::Invalid);
  if (Kind == QueryKind::Invalid)
    error(Loc, KnownForms);
  if (Stopped)
    return;
  Formula.Loc = Loc;
  Formula.Kind = Kind;
  Formula.Predicate = Predicate;
  Formula.Values = std::move(Values);
}

/// A query that is kept as its text.
static Query unparsed(QueryKind Kind, SourceLoc Loc, std::string Text,
                      StringRef Feature) {
  Query Q;
  Q.Kind = Kind;
  Q.Loc = Loc;
  Q.Text = std::move(Text);
  Q.Feature = Feature.str();
  return Q;
}

Query cta::readFormula(Model &M, const Fragment &Text, Diagnostics &Diags) {
  std::string Line = squeeze(Text.Text);
  SourceLoc Loc = firstTokenLoc(Text);
  if (Line.empty())
    return unparsed(QueryKind::Heading, Loc, "", "");
  if (StringRef Feature = unsupportedFeature(Line); !Feature.empty())
    return isOneFormula(Line)
               ? unparsed(QueryKind::Unsupported, Loc, Line, Feature)
               : unparsed(QueryKind::Invalid, Loc, Line,
                          "this is not one formula; check its brackets");

  static const Regex Prefix("^([AE] ?([[] ?]|< ?>)|(sup|inf) ?[:{])");
  // A character outside ASCII is left for the scanner to name.
  static const Regex Typeset("^.{0,3}[^ -~]");
  bool HasPrefix = Prefix.match(Line);
  bool LeadsTo = !HasPrefix && StringRef(Line).contains("-->");
  if (!LeadsTo && !HasPrefix && !Typeset.match(Line))
    return unparsed(QueryKind::Invalid, Loc, Line, KnownForms);

  ParseActions B(M, Diags, "");
  B.InFormula = true;
  runGrammar(LeadsTo ? Grammar::token::TOK_START_LEADS_TO
                     : Grammar::token::TOK_START_FORMULA,
             Text, B);
  if (B.Formula.Kind == QueryKind::Invalid)
    return unparsed(QueryKind::Invalid, B.Formula.Loc, Line, B.Formula.Feature);
  return std::move(B.Formula);
}

std::optional<Query> cta::parseFormula(Model &M, const Fragment &Text,
                                       Diagnostics &Diags) {
  Query Q = readFormula(M, Text, Diags);
  if (Q.Kind != QueryKind::Invalid)
    return Q;
  Diags.error(Q.Loc,
              Q.Feature +
                  (Text.Context.empty() ? "" : " (in " + Text.Context + ")"));
  return std::nullopt;
}
