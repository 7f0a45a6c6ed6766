// Writes a model and its queries as UPPAAL's XML.

#include "Export.h"
#include "Notes.h"
#include "creol/CTA/Print.h"
#include "creol/Target/Uppaal.h"

#include "llvm/Support/JSON.h"
#include "llvm/Support/raw_ostream.h"

#include <pugixml.hpp>

using namespace creol;
using namespace creol::cta;
using namespace creol::uppaal;
using namespace llvm;

namespace {
using Node = pugi::xml_node;

/// Writes one element when it goes out of scope, so that a large model is never
/// in memory as a whole document.
class Section : pugi::xml_writer {
public:
  Section(raw_ostream &OS, unsigned Depth) : OS(OS), Depth(Depth) {}
  ~Section() override {
    Document.first_child().print(*this, "\t", pugi::format_indent,
                                 pugi::encoding_utf8, Depth);
  }
  Node root() { return Document; }

private:
  void write(const void *Data, size_t Size) override {
    OS.write(static_cast<const char *>(Data), Size);
  }

  raw_ostream &OS;
  unsigned Depth;
  pugi::xml_document Document;
};
} // namespace

/// pugixml reports a lack of memory only by its results.
template <typename T> static T allocated(T Result) {
  if (!Result)
    report_bad_alloc_error("out of memory while writing XML");
  return Result;
}

static Node add(Node Parent, const char *Tag) {
  return allocated(Parent.append_child(Tag));
}

static void set(Node Element, const char *Name, const std::string &Value) {
  allocated(Element.append_attribute(Name).set_value(Value.c_str()));
}

static Node addText(Node Parent, const char *Tag, std::string Text) {
  // XML cannot hold these, even as references.
  if (!json::isUTF8(Text))
    Text = json::fixUTF8(Text);
  for (char &C : Text)
    if (static_cast<unsigned char>(C) < ' ' && C != '\n' && C != '\t')
      C = ' ';
  Node Element = add(Parent, Tag);
  allocated(Element.text().set(Text.c_str()));
  return Element;
}

static void place(Node Element, const std::optional<Point> &At) {
  if (!At)
    return;
  set(Element, "x", std::to_string(At->X));
  set(Element, "y", std::to_string(At->Y));
}

static void addLabel(Node Parent, const char *Kind, const std::string &Text,
                     const std::optional<Point> &At) {
  if (Text.empty())
    return;
  Node Label = addText(Parent, "label", At ? wrapLabel(Text) : Text);
  set(Label, "kind", Kind);
  place(Label, At);
}

static std::string idOf(size_t Location) {
  return "id" + std::to_string(Location);
}

static void addLocation(Node Parent, const Model &M, const Location &L,
                        size_t Id) {
  Node Element = add(Parent, L.Branchpoint ? "branchpoint" : "location");
  set(Element, "id", idOf(Id));
  place(Element, L.At);
  if (L.Branchpoint)
    return;
  place(addText(Element, "name", L.Name), L.NameAt);
  if (L.Invariant)
    addLabel(Element, "invariant", toString(M, L.Invariant), L.InvariantAt);
  addLabel(Element, "exponentialrate", rateToString(M, L), L.RateAt);
  addLabel(Element, "comments", commentOn(L.From), std::nullopt);
  if (L.Kind != Urgency::Normal)
    add(Element, L.Kind == Urgency::Urgent ? "urgent" : "committed");
}

static void addEdge(Node Parent, const Model &M, const Edge &E,
                    size_t FirstId) {
  Node Element = add(Parent, "transition");
  if (!E.Controllable)
    set(Element, "controllable", "false");
  set(add(Element, "source"), "ref", idOf(FirstId + E.Source));
  set(add(Element, "target"), "ref", idOf(FirstId + E.Target));
  EdgeLabels Labels = labelsOf(M, E);
  addLabel(Element, "select", Labels.Select, E.SelectAt);
  addLabel(Element, "guard", Labels.Guard, E.GuardAt);
  addLabel(Element, "synchronisation", Labels.Sync, E.SyncAt);
  addLabel(Element, "assignment", Labels.Update, E.UpdateAt);
  addLabel(Element, "probability", Labels.Probability, E.ProbabilityAt);
  addLabel(Element, "comments", commentOn(E.From), std::nullopt);
  for (Point Nail : E.Nails)
    place(add(Element, "nail"), Nail);
}

/// Adds an element with an opening comment, and the text that Print gives.
static void addCode(Node Parent, const char *Tag, StringRef Comment,
                    function_ref<void(raw_ostream &)> Print) {
  std::string Text;
  raw_string_ostream OS(Text);
  printComment(Comment, OS);
  Print(OS << (Comment.empty() ? "" : "\n"));
  addText(Parent, Tag, std::move(Text));
}

/// Ids run on through the file, from FirstId for this template.
static void writeTemplate(const Model &M, const Template &T, size_t FirstId,
                          raw_ostream &OS) {
  auto Child = [&] { return Section(OS, 2); };
  OS << "\t<template>\n";
  addText(Child().root(), "name", T.Name);
  if (!T.Parameters.empty())
    addText(Child().root(), "parameter", parametersToString(M, T.Parameters));
  addCode(Child().root(), "declaration", commentOn(T),
          [&](raw_ostream &Text) { printDeclarations(M, T.Locals, Text); });
  for (bool Branchpoints : {false, true})
    for (size_t I = 0; I != T.Locations.size(); ++I)
      if (T.Locations[I].Branchpoint == Branchpoints)
        addLocation(Child().root(), M, T.Locations[I], FirstId + I);
  set(add(Child().root(), "init"), "ref", idOf(FirstId + T.Initial));
  for (const Edge &E : T.Edges)
    addEdge(Child().root(), M, E, FirstId);
  OS << "\t</template>\n";
}

static void addQueries(Node Parent, const Model &M) {
  Node List = add(Parent, "queries");
  for (const Query &Q : M.Queries) {
    Node Element = add(List, "query");
    addText(Element, "formula", toString(M, Q));
    addText(Element, "comment", commentOn(Q));
  }
}

void uppaal::writeXml(Model M, raw_ostream &OS) {
  M = adaptToUppaal(std::move(M));
  OS << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
        "<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' "
        "'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>\n"
        "<nta>\n";
  addCode(Section(OS, 1).root(), "declaration", commentOn(M),
          [&](raw_ostream &Text) { printGlobals(M, Text); });
  size_t FirstId = 0;
  for (Template &T : M.Templates) {
    layOut(M, T);
    writeTemplate(M, T, FirstId, OS);
    FirstId += T.Locations.size();
  }
  addCode(Section(OS, 1).root(), "system", "",
          [&](raw_ostream &Text) { printSystem(M, Text); });
  if (!M.Queries.empty())
    addQueries(Section(OS, 1).root(), M);
  OS << "</nta>\n";
}
