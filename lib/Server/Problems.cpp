// Diagnostics and their fixes, in the protocol's terms.

#include "Features.h"

using namespace creol;
using namespace creol::server;
using namespace llvm;

static json::Value locationOf(const Snapshot &S, SourceRange Range,
                              const Diagnostics &Files) {
  FileId File = Range.Begin.File;
  if (!File || File == S.File)
    return S.location(Range);
  auto Place = [&](SourceLoc Loc) {
    StringRef Before =
        Files.lineText(Loc).take_front(std::max(Loc.Column, 1u) - 1);
    return Position{std::max(Loc.Line, 1u) - 1, countUnits(Before)};
  };
  return json::Object{
      {"uri", uriOf(Files.fileName(File))},
      {"range", PositionRange{Place(Range.Begin), Place(Range.End)}}};
}

/// Where a fault in another file is shown: at the annotation that names it.
static SourceRange mentionOf(StringRef Path, const Snapshot &S) {
  for (const SourceMap::Annotation &A : S.map().Annotations)
    if (StringRef Named = A.Text.split('"').second.split('"').first;
        !Named.empty() && Path.take_back(Named.size()) == Named)
      return A.Range;
  return {};
}

/// A note as a further line of its diagnostic's message.
static std::string lineFor(const Diagnostic &Note, const Snapshot &S,
                           const Diagnostics &Files) {
  SourceLoc Loc = Note.Range.Begin;
  std::string Place = "line " + std::to_string(Loc.Line);
  if (Loc.File && Loc.File != S.File)
    Place += " of " + Files.fileName(Loc.File).str();
  return "\n" + (Loc.Line ? Place + ": " : "") + Note.Message;
}

json::Value server::describeProblem(const Snapshot &S, const Diagnostic &D,
                                    const Diagnostics &Files,
                                    const Capabilities &Editor) {
  json::Array Related;
  std::string Message = D.Message;
  auto Relate = [&](const Diagnostic &Note) {
    if (Editor.ShowsRelatedPlaces)
      Related.push_back(
          json::Object{{"location", locationOf(S, Note.Range, Files)},
                       {"message", toText(Note.Message)}});
    else
      Message += lineFor(Note, S, Files);
  };
  SourceRange Range = D.Range;
  if (SourceLoc Loc = Range.Begin; Loc.File && Loc.File != S.File) {
    Range = mentionOf(Files.fileName(Loc.File), S);
    Message = ("in " + Files.fileName(Loc.File) + ": " + Message).str();
    Relate(D);
  }
  for_each(D.Notes, Relate);

  enum { Error = 1, Warning, Information };
  json::Object Problem{{"range", S.range(Range)},
                       {"severity", D.Level == Severity::Error ? int(Error)
                                    : D.Level == Severity::Warning
                                        ? Warning
                                        : Information},
                       {"source", "creol"},
                       {"message", toText(Message)}};
  if (!Related.empty())
    Problem["relatedInformation"] = std::move(Related);
  return Problem;
}

/// The WorkspaceEdit that applies D's fix.
static json::Value editFor(const Snapshot &S, const Diagnostic &D) {
  json::Object Edit{{"range", S.range(D.Fix.Replaces)},
                    {"newText", toText(D.Fix.Text)}};
  return json::Object{
      {"changes", json::Object{{S.Uri, json::Array{std::move(Edit)}}}}};
}

json::Value server::quickFixes(const Snapshot &S, int64_t Version,
                               PositionRange Lines,
                               const Capabilities &Editor) {
  json::Array Actions;
  for (const Diagnostic &D : S.Diags.reported()) {
    PositionRange Marked = S.range(D.Range);
    if (!D.Fix.isEdit() || Marked.End.Line < Lines.Start.Line ||
        Marked.Start.Line > Lines.End.Line)
      continue;
    bool Inserts = !precedes(D.Fix.Replaces.Begin, D.Fix.Replaces.End);
    json::Value Title = toText((Inserts ? "Insert '" : "Change to '") +
                               StringRef(D.Fix.Text).trim() + "'");
    if (Editor.TakesCodeActions)
      Actions.push_back(json::Object{
          {"title", std::move(Title)},
          {"kind", "quickfix"},
          {"diagnostics", json::Array{describeProblem(S, D, S.Diags, Editor)}},
          {"edit", editFor(S, D)}});
    else if (Editor.AppliesEdits)
      Actions.push_back(json::Object{
          {"title", std::move(Title)},
          {"command", FixCommand},
          {"arguments", json::Array{S.Uri, Version, editFor(S, D)}}});
  }
  return Actions;
}
