// Reads the XML files of UPPAAL 4 and 5.

#include "Notes.h"
#include "XmlText.h"
#include "creol/CTA/Limits.h"
#include "creol/CTA/Names.h"
#include "creol/CTA/Parse.h"
#include "creol/Support/SourceText.h"
#include "creol/Target/Uppaal.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

#include <cmath>

using namespace creol;
using namespace creol::cta;
using namespace creol::uppaal;
using namespace llvm;

namespace {
using Node = pugi::xml_node;

class XmlReader {
public:
  XmlReader(FileId File, Diagnostics &Diags) : Xml(File, Diags), Diags(Diags) {}
  std::optional<Model> read();

private:
  void error(Node At, const Twine &Message);
  void allowOnly(Node Parent, ArrayRef<StringRef> Single,
                 ArrayRef<StringRef> Repeated = {});
  std::string name(Node Owner);
  std::optional<Point> point(Node At);
  Label label(Node At, LabelKind Kind, StringRef What);
  void otherLabel(Node At, Origin &From);
  std::vector<Node> labels(Node Owner);
  void location(Node At);
  unsigned locationRef(Node Owner, const char *Role);
  void edge(Node At);
  void automaton(Node At);
  void nameLocations();
  void query(Node At);

  XmlText Xml;
  Diagnostics &Diags;
  Model M;
  /// The template being read, and its locations by id.
  Template *T = nullptr;
  StringMap<unsigned> Ids;
};
} // namespace

void XmlReader::error(Node At, const Twine &Message) {
  Diags.error(Xml.locate(At),
              Message + (T ? " (in template '" + T->Name + "')" : ""));
}

/// Refuses children that would otherwise go unread.
void XmlReader::allowOnly(Node Parent, ArrayRef<StringRef> Single,
                          ArrayRef<StringRef> Repeated) {
  SmallVector<StringRef, 8> Seen;
  for (Node Child : Parent.children()) {
    StringRef Tag = Child.name();
    if (Tag.empty() || is_contained(Repeated, Tag))
      continue;
    if (Tag == "lsc")
      error(Child, "live sequence charts are unsupported");
    else if (!is_contained(Single, Tag))
      error(Child, "unknown element <" + Tag + "> in <" + Parent.name() + ">");
    else if (is_contained(Seen, Tag))
      error(Child, "a second <" + Tag + "> in <" + Parent.name() + ">");
    else
      Seen.push_back(Tag);
  }
}

std::string XmlReader::name(Node Owner) {
  Node At = Owner.child("name");
  std::string Name = StringRef(Xml.text(At).Text).trim().str();
  if (!Name.empty() && !isIdentifier(Name))
    error(At,
          "'" + Name + "' cannot be a name: it is a keyword, or not one word");
  return Name;
}

std::optional<Point> XmlReader::point(Node At) {
  if (!At.attribute("x") || !At.attribute("y"))
    return std::nullopt;
  double X = At.attribute("x").as_double(), Y = At.attribute("y").as_double();
  if (std::abs(X) <= limits::Coordinate && std::abs(Y) <= limits::Coordinate)
    return Point{static_cast<int>(X), static_cast<int>(Y)};
  error(At,
        "a coordinate is too large; the limit is " + Twine(limits::Coordinate));
  return std::nullopt;
}

Label XmlReader::label(Node At, LabelKind Kind, StringRef What) {
  Fragment Text =
      Xml.text(At, "the " + What.str() + " of template '" + T->Name + "'");
  if (Kind == LabelKind::Locals)
    readComment(*T, openingComment(Text.Text));
  return parseLabel(M, Kind, Text, Diags).value_or(Label());
}

static StringRef kindOf(Node Label) { return Label.attribute("kind").value(); }

/// The labels that have text, at most one of a kind.
std::vector<Node> XmlReader::labels(Node Owner) {
  std::vector<Node> Labels;
  StringSet<> Kinds;
  for (Node At : Owner.children("label")) {
    if (!At.first_child())
      continue;
    if (Kinds.insert(kindOf(At)).second)
      Labels.push_back(At);
    else
      error(At, "a second label of kind '" + kindOf(At) + "'");
  }
  return Labels;
}

/// A label that is no part of the symbolic behaviour.
void XmlReader::otherLabel(Node At, Origin &From) {
  StringRef Kind = kindOf(At);
  if (Kind == "comments")
    readComment(From, Xml.text(At).Text);
  else if (Kind == "exponentialrate")
    noteOmitted(M, "exponential rates", Xml.locate(At));
  else if (Kind == "probability")
    noteOmitted(M, "probabilities", Xml.locate(At));
  else if (!startsWith(Kind, "testcode"))
    error(At, "a <" + Twine(At.parent().name()) + "> has no label of kind '" +
                  Kind + "'");
}

void XmlReader::location(Node At) {
  allowOnly(At, {"name", "urgent", "committed"}, {"label"});
  StringRef Id = At.attribute("id").value();
  if (Id.empty() || !Ids.try_emplace(Id, T->Locations.size()).second)
    error(At, "a location needs an 'id' of its own");
  if (At.child("urgent") && At.child("committed"))
    error(At, "a location cannot be both urgent and committed");

  Location &L = T->Locations.emplace_back();
  L.Name = name(At);
  L.Loc = Xml.locate(At);
  L.At = point(At);
  L.NameAt = point(At.child("name"));
  L.Kind = At.child("committed") ? Urgency::Committed
           : At.child("urgent")  ? Urgency::Urgent
                                 : Urgency::Normal;
  for (Node Text : labels(At)) {
    if (kindOf(Text) == "invariant") {
      L.Invariant = label(Text, LabelKind::Condition, "invariant").Value;
      L.InvariantAt = point(Text);
    } else {
      otherLabel(Text, L.From);
    }
  }
}

unsigned XmlReader::locationRef(Node Owner, const char *Role) {
  Node At = Owner.child(Role);
  StringRef Id = At.attribute("ref").value();
  if (!At)
    error(Owner, Twine("this <") + Owner.name() + "> has no <" + Role + ">");
  else if (!Ids.count(Id))
    error(At, "no location has the id '" + Id + "'");
  return Ids.lookup(Id);
}

void XmlReader::edge(Node At) {
  allowOnly(At, {"source", "target"}, {"label", "nail"});
  Edge &E = T->Edges.emplace_back();
  E.Loc = Xml.locate(At);
  E.Source = locationRef(At, "source");
  E.Target = locationRef(At, "target");
  if (!At.attribute("controllable").as_bool(true))
    noteOmitted(M, "uncontrollable edges", E.Loc);
  for (Node Nail : At.children("nail"))
    if (std::optional<Point> P = point(Nail))
      E.Nails.push_back(*P);

  for (Node Text : labels(At)) {
    StringRef Kind = kindOf(Text);
    if (Kind == "select") {
      E.Selects = label(Text, LabelKind::Select, Kind).Variables;
      E.SelectAt = point(Text);
    } else if (Kind == "guard") {
      E.Guard = label(Text, LabelKind::Condition, Kind).Value;
      E.GuardAt = point(Text);
    } else if (Kind == "synchronisation") {
      Label Sync = label(Text, LabelKind::Sync, Kind);
      E.Channel = Sync.Value;
      E.Sync = Sync.Sync;
      E.SyncAt = point(Text);
    } else if (Kind == "assignment") {
      E.Updates = label(Text, LabelKind::Updates, Kind).Values;
      E.UpdateAt = point(Text);
    } else {
      otherLabel(Text, E.From);
    }
  }
}

void XmlReader::automaton(Node At) {
  std::string Name = name(At);
  if (Name.empty())
    error(At, "a template needs a name");
  T = &M.Templates.emplace_back();
  T->Name = std::move(Name);
  T->Loc = Xml.locate(At);
  allowOnly(At, {"name", "parameter", "declaration", "init"},
            {"location", "branchpoint", "transition"});
  T->Parameters =
      label(At.child("parameter"), LabelKind::Parameters, "parameters")
          .Variables;
  T->Locals =
      label(At.child("declaration"), LabelKind::Locals, "declarations").Decls;
  Ids = StringMap<unsigned>();
  for (Node Child : At.children("location"))
    location(Child);
  for (Node Child : At.children("branchpoint")) {
    noteOmitted(M, "branchpoints", Xml.locate(Child));
    location(Child);
  }
  T->Initial = locationRef(At, "init");
  for (Node Child : At.children("transition"))
    edge(Child);
  T = nullptr;
}

/// Gives each unnamed location a name that hides no other.
void XmlReader::nameLocations() {
  StringSet<> Taken;
  forEachName(M, [&](std::string &Name) { Taken.insert(Name); });
  std::vector<std::string> Fresh;
  unsigned Next = 0;
  for (Template &Each : M.Templates) {
    size_t Used = 0;
    for (Location &L : Each.Locations) {
      if (!L.Name.empty())
        continue;
      while (Used == Fresh.size())
        if (std::string Name = "_" + std::to_string(Next++); !Taken.count(Name))
          Fresh.push_back(std::move(Name));
      L.Name = Fresh[Used++];
    }
  }
}

void XmlReader::query(Node At) {
  std::optional<Query> Q =
      parseFormula(M, Xml.text(At.child("formula"), "a query"), Diags);
  if (!Q)
    return;
  readComment(*Q, Xml.text(At.child("comment")).Text);
  // UPPAAL saves one blank query in a model that has none.
  if (Q->Kind != QueryKind::Heading || !commentOn(*Q).empty())
    M.Queries.push_back(std::move(*Q));
}

std::optional<Model> XmlReader::read() {
  unsigned Before = Diags.errorCount();
  Node Root = Xml.parse();
  if (!Root)
    return std::nullopt;
  if (StringRef Tag = Root.name(); Tag != "nta" && Tag != "project") {
    error(Root,
          "this is not an UPPAAL model: expected <nta>, found <" + Tag + ">");
    return std::nullopt;
  }
  if (Node Second = Root.next_sibling())
    error(Second, "a file holds only one model");
  allowOnly(Root,
            {"imports", "declaration", "instantiation", "system", "queries"},
            {"template"});
  if (Node Imports = Root.child("imports"); Imports.first_child())
    error(Imports, "imported libraries are unsupported");

  Fragment Globals =
      Xml.text(Root.child("declaration"), "the global declarations");
  readComment(M, openingComment(Globals.Text));
  parseTopLevel(M, Globals, Diags);
  for (Node Child : Root.children("template"))
    automaton(Child);
  for (const char *Tag : {"instantiation", "system"})
    parseTopLevel(M, Xml.text(Root.child(Tag), "the system declarations"),
                  Diags);
  for (Node Child : Root.child("queries").children("query"))
    query(Child);
  if (Diags.errorCount() != Before)
    return std::nullopt;
  nameLocations();
  return std::move(M);
}

std::optional<Model> uppaal::importModel(FileId File, Diagnostics &Diags) {
  StringRef Text = Diags.text(File);
  if (startsWith(Text.ltrim(), "<"))
    return XmlReader(File, Diags).read();
  std::optional<Model> M = parseModel(File, Diags);
  if (M)
    readComment(*M, openingComment(Text));
  return M;
}
