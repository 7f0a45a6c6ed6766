#include "Capabilities.h"

#include "Positions.h"

using namespace creol;
using namespace creol::server;
using namespace llvm;

json::Value server::markUp(StringRef Markdown, Markup As) {
  std::string Text = Markdown.str();
  if (As == Markup::PlainText)
    erase_if(Text, [](char C) { return C == '`'; });
  return json::Object{
      {"kind", As == Markup::Markdown ? "markdown" : "plaintext"},
      {"value", toText(Text)}};
}

/// The editor lists its formats with the best first.
static Markup preferredMarkup(const Parameters &Params, StringRef Path) {
  for (const std::string &Format :
       Params.getOr(Path, std::vector<std::string>()))
    if (Format == "markdown" || Format == "plaintext")
      return Format == "markdown" ? Markup::Markdown : Markup::PlainText;
  return Markup::PlainText;
}

Capabilities Capabilities::read(const Parameters &Params) {
  Parameters Workspace(Params.find("capabilities.workspace"));
  Parameters Text(Params.find("capabilities.textDocument"));
  const json::Value *Literals =
      Text.find("codeAction.codeActionLiteralSupport");

  Capabilities Can;
  Can.TakesCodeActions = Literals && Literals->getAsObject();
  Can.AppliesEdits = Workspace.getOr("applyEdit", false);
  Can.NestsSymbols =
      Text.getOr("documentSymbol.hierarchicalDocumentSymbolSupport", false);
  Can.RefreshesLenses = Workspace.getOr("codeLens.refreshSupport", false);
  Can.ShowsRelatedPlaces =
      Text.getOr("publishDiagnostics.relatedInformation", false);
  Can.Hovers = preferredMarkup(Text, "hover.contentFormat");
  Can.Documentation =
      preferredMarkup(Text, "completion.completionItem.documentationFormat");
  Can.SymbolKinds.Listed =
      Text.getOr("documentSymbol.symbolKind.valueSet", std::vector<int>());
  Can.CompletionKinds.Listed =
      Text.getOr("completion.completionItemKind.valueSet", std::vector<int>());
  return Can;
}
