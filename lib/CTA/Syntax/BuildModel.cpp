// Builds templates, and the other things at the top level of a file.

#include "Actions.h"

#include "Walk.h"
#include "creol/CTA/Limits.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

namespace {
/// Stores the value of an attribute in a field, whose type says how to write
/// it.
struct AttributeReader {
  const Attribute &A;
  ParseActions &B;

  template <typename Written> Written value(StringRef Example) const {
    if (const auto *Value = std::get_if<Written>(&A.Value))
      return *Value;
    B.error(A.Loc, "write this attribute as in '" + A.Name + Example + "'");
    return {};
  }
  void into(bool &Flag) const {
    value<std::monostate>("");
    Flag = true;
  }
  void into(uint32_t &Number) const {
    int64_t Value = value<int64_t>("=12");
    if (Value < 0)
      B.error(A.Loc, "'" + A.Name + "' cannot be negative");
    Number = Value;
  }
  void into(std::string &Text) const {
    Text = value<std::string>("=\"await\"");
  }
  void into(std::optional<Point> &At) const { At = value<Point>("=(0,80)"); }
  void into(std::vector<Point> &Nails) const {
    Nails = value<std::vector<Point>>("={(0,80), (40,80)}");
  }
};
} // namespace

/// Stores attributes in their owner, and refuses those it does not have.
template <typename Owner>
static void applyAttributes(Owner &To, StringRef Noun, ArrayRef<Attribute> List,
                            ParseActions &B) {
  for (const Attribute &A : List) {
    bool Known = false;
    forEachAttribute(To, [&](StringRef Name, auto &Field) {
      if (Name == A.Name) {
        Known = true;
        AttributeReader{A, B}.into(Field);
      }
    });
    if (!Known)
      B.error(A.Loc, Noun + " has no attribute '" + A.Name + "'");
  }
}

bool ParseActions::version(SourceLoc Loc, StringRef Word, SourceLoc NumberLoc,
                           int64_t Number) {
  if (Word != "cta")
    error(NumberLoc, "expected a name, found a number");
  else if (Number != 1)
    fatal(NumberLoc, "unknown .cta version " + Twine(Number) +
                         "; this tool reads version 1");
  else if (!TypeDepth.Values.empty() || !Locations.empty())
    error(Loc, "the version line comes first, and only once");
  return !Stopped;
}

void ParseActions::directive(SourceLoc Loc, StringRef Word, std::string Value) {
  if (Word == "source")
    M.SourceFile = std::move(Value);
  else if (Word == "unsupported")
    noteOmitted(M, Value, Loc);
  else
    error(Loc, "expected 'source' or 'unsupported' before a string");
}

void ParseActions::addDeclarations(std::vector<Decl> Decls) {
  bool Global = AllGlobal || M.Templates.empty();
  llvm::move(Decls, std::back_inserter(Global ? M.Globals : M.SystemDecls));
}

void ParseActions::beginSystem(SourceLoc Loc) {
  if (!M.System.empty())
    error(Loc, "a model has only one 'system' line");
}

ChannelPriority ParseActions::priority(SourceLoc Loc, std::string Name) {
  return {Name == "default" ? ExprId() : name(Loc, std::move(Name)), Loc};
}

ChannelPriority ParseActions::priority(ChannelPriority Array, ExprId Index) {
  if (Array.Channel)
    Array.Channel =
        node(Array.Loc, ExprKind::Subscript, {Array.Channel, Index});
  else
    error(Array.Loc, "'default' is not an array");
  return Array;
}

void ParseActions::addQuery(SourceLoc Loc, std::string Name,
                            ArrayRef<Attribute> Attributes, SourceLoc TextLoc,
                            std::string Text) {
  Query Q = readFormula(M, {std::move(Text), TextLoc, {}, ""}, Diags);
  // The formula's nodes are never part of one that this builder makes.
  ExprDepth.Values.resize(M.Exprs.size() - ExprDepth.First);
  TypeDepth.Values.resize(M.Types.size() - TypeDepth.First);
  Q.Name = std::move(Name);
  Q.Comment = takeComment(Loc);
  applyAttributes(Q, "a query", Attributes, *this);
  M.Queries.push_back(std::move(Q));
}

void ParseActions::beginTemplate(SourceLoc Loc, SourceLoc NameLoc,
                                 std::string Name,
                                 std::vector<Variable> Parameters,
                                 ArrayRef<Attribute> Attributes) {
  // What seemed to follow the last template is visible to this one.
  if (!AllGlobal)
    for (Decl &D : std::exchange(M.SystemDecls, {}))
      M.Globals.push_back(std::move(D));
  Template &T = M.Templates.emplace_back();
  T.Name = std::move(Name);
  T.Loc = NameLoc;
  T.Comment = takeComment(Loc);
  T.Parameters = std::move(Parameters);
  applyAttributes(T, "a template", Attributes, *this);
  Locations = StringMap<unsigned>();
  LocationsKnown = true;
}

Location ParseActions::locationLabels(ExprId Invariant, ArrayRef<ExprId> Rate) {
  Location L;
  L.Invariant = Invariant;
  L.Rate = Rate.empty() ? ExprId() : Rate[0];
  L.RateDivisor = Rate.size() < 2 ? ExprId() : Rate[1];
  return L;
}

Location &ParseActions::addLocation(SourceLoc Loc, std::string Name,
                                    Location Labels,
                                    ArrayRef<Attribute> Attributes) {
  Locations.try_emplace(Name, current().Locations.size());
  Location &L = current().Locations.emplace_back(std::move(Labels));
  L.Name = std::move(Name);
  L.Loc = Loc;
  applyAttributes(L, "a location", Attributes, *this);
  return L;
}

unsigned ParseActions::findLocation(SourceLoc Loc, StringRef Name) {
  if (!Locations.count(Name) && LocationsKnown)
    error(Loc,
          "template '" + current().Name + "' has no location '" + Name + "'");
  return Locations.lookup(Name);
}

void ParseActions::mark(SourceLoc Loc, StringRef Name, Urgency Kind) {
  unsigned Position = findLocation(Loc, Name);
  if (!Locations.count(Name))
    return;
  Location &L = current().Locations[Position];
  if (L.Kind != Urgency::Normal && L.Kind != Kind)
    error(Loc, "'" + Name + "' cannot be both urgent and committed");
  L.Kind = Kind;
}

unsigned ParseActions::previousSource(SourceLoc Loc) {
  if (!current().Edges.empty())
    return current().Edges.back().Source;
  error(Loc, "the first edge must name its source");
  return 0;
}

Edge &ParseActions::beginEdge(SourceLoc Loc, unsigned Source,
                              SourceLoc TargetLoc, StringRef Target) {
  Edge &E = current().Edges.emplace_back();
  E.Loc = Loc;
  E.Source = Source;
  E.Target = findLocation(TargetLoc, Target);
  LabelsSeen.clear();
  return E;
}

Edge &ParseActions::label(SourceLoc Loc, StringRef Kind) {
  if (Kind == "probability" && is_contained(LabelsSeen, Kind))
    Diags.warning(Loc, "this replaces the edge's earlier 'probability'");
  else if (is_contained(LabelsSeen, Kind))
    error(Loc, "this edge already has its '" + Kind + "'");
  LabelsSeen.push_back(Kind);
  return current().Edges.back();
}

void ParseActions::endEdge(ArrayRef<Attribute> Attributes) {
  applyAttributes(current().Edges.back(), "an edge", Attributes, *this);
}

void ParseActions::expectWord(SourceLoc Loc, StringRef Word,
                              StringRef Keyword) {
  if (Word != Keyword)
    error(Loc, "expected a keyword, found '" + Word + "'");
}

Point ParseActions::point(SourceLoc Loc, int64_t X, int64_t Y) {
  if (std::max(std::abs(X), std::abs(Y)) <= limits::Coordinate)
    return {static_cast<int>(X), static_cast<int>(Y)};
  error(Loc,
        "a coordinate is too large; the limit is " + Twine(limits::Coordinate));
  return {};
}
