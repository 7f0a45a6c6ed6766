// Writes timed automata for Graphviz.

#include "creol/Target/Dot.h"

#include "Export.h"
#include "creol/CTA/Print.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

/// A DOT string that shows the non-empty Lines, as they are.
static std::string quoted(ArrayRef<std::string> Lines) {
  std::string Text;
  for (const std::string &Line : Lines)
    if (!Line.empty())
      Text += (Text.empty() ? "" : "\n") + uppaal::wrapLabel(Line);
  if (!json::isUTF8(Text))
    Text = json::fixUTF8(Text);

  std::string Result = "\"";
  for (size_t I = 0; I != Text.size(); ++I) {
    char C = Text[I];
    if (C == '\n')
      Result += "\\n";
    else if (C == '"' || C == '\\')
      Result += {'\\', C};
    else if (C == '&' && (isAlpha(Text[I + 1]) || Text[I + 1] == '#'))
      Result += "&amp;"; // Graphviz expands what looks like an entity.
    else
      Result += static_cast<unsigned char>(C) < ' ' ? ' ' : C;
  }
  return Result + '"';
}

static std::string originOf(const Origin &From) {
  std::string Text = toString(Origin{From.Line, /*Column=*/0, From.Role});
  return Text.empty() ? "" : "(" + Text + ")";
}

static void writeTemplate(const Model &M, const Template &T, raw_ostream &OS) {
  auto Id = [&](unsigned Position) {
    return '"' + T.Name + '.' + T.Locations[Position].Name + '"';
  };
  std::string Head = T.Name + "(" + parametersToString(M, T.Parameters) + ")";
  OS << "  subgraph \"cluster_" << T.Name << "\" {\n"
     << "    label=" << quoted({Head, originOf(T.From)}) << ";\n";
  for (unsigned I = 0; I != T.Locations.size(); ++I) {
    const Location &L = T.Locations[I];
    StringRef Mark = L.Kind == Urgency::Committed ? " [committed]"
                     : L.Kind == Urgency::Urgent  ? " [urgent]"
                     : L.Branchpoint              ? " [branchpoint]"
                                                  : "";
    OS << "    " << Id(I) << " [label="
       << quoted({L.Name + Mark.str(),
                  L.Invariant ? toString(M, L.Invariant) : "",
                  rateToString(M, L), originOf(L.From)})
       << (I == T.Initial ? ", peripheries=2" : "") << "];\n";
  }
  for (const Edge &E : T.Edges) {
    EdgeLabels Labels = labelsOf(M, E);
    OS << "    " << Id(E.Source) << " -> " << Id(E.Target) << " [label="
       << quoted({Labels.Select, Labels.Guard, Labels.Sync, Labels.Update,
                  Labels.Probability, originOf(E.From)})
       << (E.Controllable ? "" : ", style=dashed") << "];\n";
  }
  OS << "  }\n";
}

void dot::writeDot(const Model &M, ArrayRef<Template> Templates,
                   raw_ostream &OS) {
  OS << "digraph {\n"
     << "  label=" << quoted(M.SourceFile) << ";\n"
     << "  fontname=Helvetica;\n"
     << "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=11];\n"
     << "  edge [fontname=Helvetica, fontsize=10];\n";
  for (const Template &T : Templates)
    writeTemplate(M, T, OS);
  OS << "}\n";
}
