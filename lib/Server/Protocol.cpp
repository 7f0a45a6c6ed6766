#include "Protocol.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"

using namespace creol;
using namespace creol::server;
using namespace llvm;

bool server::fromJSON(const json::Value &From, Position &To, json::Path Path) {
  json::ObjectMapper Fields(From, Path);
  if (!Fields || !Fields.map("line", To.Line) ||
      !Fields.map("character", To.Character))
    return false;
  if (To.Line < 0 || To.Character < 0)
    Path.report("expected no negative number");
  return To.Line >= 0 && To.Character >= 0;
}

bool server::fromJSON(const json::Value &From, PositionRange &To,
                      json::Path Path) {
  json::ObjectMapper Fields(From, Path);
  return Fields && Fields.map("start", To.Start) && Fields.map("end", To.End);
}

json::Value server::toJSON(Position At) {
  return json::Object{{"line", At.Line}, {"character", At.Character}};
}

json::Value server::toJSON(PositionRange Range) {
  return json::Object{{"start", Range.Start}, {"end", Range.End}};
}

/// The code units of the character that Byte starts; none if it starts none.
static int unitsOf(unsigned char Byte) {
  return Byte >= 0xf0 ? 2 : (Byte & 0xc0) != 0x80;
}

int64_t server::countUnits(StringRef Text) {
  int64_t Units = 0;
  for (char Byte : Text)
    Units += unitsOf(Byte);
  return Units;
}

size_t server::offsetOf(StringRef Text, Position At) {
  size_t Offset = 0;
  for (int64_t Line = 0; Line != At.Line; ++Line) {
    Offset = Text.find_first_of("\r\n", Offset);
    if (Offset == StringRef::npos)
      return Text.size();
    Offset += Text.substr(Offset, 2) == "\r\n" ? 2 : 1;
  }
  for (int64_t Units = 0; Offset != Text.size(); ++Offset) {
    Units += unitsOf(Text[Offset]);
    if (Units > At.Character || Text[Offset] == '\r' || Text[Offset] == '\n')
      break;
  }
  return Offset;
}

std::string server::pathOf(StringRef Uri) {
  if (!Uri.consume_front("file:"))
    return Uri.str();
  if (Uri.consume_front("//"))
    Uri = Uri.substr(Uri.find('/'));
  std::string Path;
  for (size_t I = 0; I != Uri.size(); ++I) {
    bool IsEscape = Uri[I] == '%' && I + 2 < Uri.size() &&
                    isHexDigit(Uri[I + 1]) && isHexDigit(Uri[I + 2]);
    Path += IsEscape ? char(hexFromNibbles(Uri[I + 1], Uri[I + 2])) : Uri[I];
    I += IsEscape ? 2 : 0;
  }
  return Path;
}

std::string server::uriOf(StringRef Path) {
  SmallString<128> Absolute(Path);
  (void)sys::fs::make_absolute(Absolute);
  std::string Uri = "file://";
  for (char C : Absolute)
    if (isAlnum(C) || StringRef("/-._~").contains(C))
      Uri += C;
    else
      Uri += "%" + toHex(StringRef(&C, 1));
  return Uri;
}

json::Value server::toText(const Twine &Text) {
  std::string Bytes = Text.str();
  return json::isUTF8(Bytes) ? Bytes : json::fixUTF8(Bytes);
}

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
