// The protocol's life cycle, its open files, and which function answers what.

#include "creol/Server/Server.h"

#include "Features.h"
#include "Framing.h"
#include "Worker.h"
#include "creol/Server/Limits.h"

#include <map>
#include <utility>

using namespace creol;
using namespace creol::server;
using namespace llvm;

namespace {

enum ErrorCode {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  ServerNotInitialized = -32002,
};

/// One version of an open file. An edit replaces all of it, so what a check
/// finds cannot outlive its text.
struct Document {
  std::shared_ptr<const Snapshot> Text;
  int64_t Version = 0;
  std::unique_ptr<Ticket> Check = nullptr;
  Verdicts Found = {};
};

struct Change {
  /// With none, Text is the whole file.
  std::optional<PositionRange> Range;
  std::string Text;
};

bool fromJSON(const json::Value &From, Change &To, json::Path Path) {
  json::ObjectMapper Fields(From, Path);
  const json::Value *Range =
      Fields ? From.getAsObject()->get("range") : nullptr;
  return Fields && Fields.map("text", To.Text) &&
         (!Range || Range->getAsNull() ||
          Fields.map("range", To.Range.emplace()));
}

} // namespace

class Server::Session {
public:
  Session(analysis::Request OnSave, raw_ostream &Out)
      : OnSave(std::move(OnSave)), Out(Out) {}
  ~Session() {
    std::lock_guard Guard(Lock);
    Documents.clear();
  }

  bool feed(StringRef Bytes);
  bool IsShutDown = false;

private:
  void notify(StringRef Method, json::Object Params);
  void ask(StringRef Method, json::Object Params = {});
  void refuse(json::Value Id, ErrorCode Code, const Twine &Why);
  void receive(const json::Value &Message);
  void request(const json::Value &Id, StringRef Method, Parameters Params);
  void notification(StringRef Method, Parameters Params);

  json::Value initialize(const Parameters &Params);
  std::optional<json::Value> answer(StringRef Method, Parameters &Params);
  json::Value executeCommand(Parameters &Params);
  Document *document(Parameters &Params, StringRef UriAt = "textDocument.uri");
  void didOpen(Parameters &Params);
  void didChange(Parameters &Params);
  void didSave(Parameters &Params);
  void didClose(Parameters &Params);
  void close(std::string Uri);
  void closeAll();
  void logError(const Twine &Message);
  void setText(const std::string &Uri, std::string Text, int64_t Version);
  void publish(const Document &Open);
  void refreshLenses();

  const analysis::Request OnSave;
  MessageReader Reader;
  bool IsInitialized = false, HasExited = false;
  Capabilities Editor;

  /// Held while a message is answered, and while a check's answer is shown.
  std::mutex Lock;
  raw_ostream &Out;
  int64_t RequestsSent = 0;
  std::map<std::string, Document> Documents;
  /// Last, so that its thread ends before the rest is destroyed.
  Worker Background;
};

void Server::Session::notify(StringRef Method, json::Object Params) {
  writeMessage(json::Object{{"method", Method}, {"params", std::move(Params)}},
               Out);
}

/// Sends a request, whose answer is of no interest.
void Server::Session::ask(StringRef Method, json::Object Params) {
  json::Object Message{{"id", ++RequestsSent}, {"method", Method}};
  if (!Params.empty())
    Message["params"] = std::move(Params);
  writeMessage(std::move(Message), Out);
}

void Server::Session::refuse(json::Value Id, ErrorCode Code, const Twine &Why) {
  writeMessage(json::Object{{"id", std::move(Id)},
                            {"error", json::Object{{"code", int(Code)},
                                                   {"message", toText(Why)}}}},
               Out);
}

bool Server::Session::feed(StringRef Bytes) {
  Reader.feed(Bytes);
  while (!HasExited) {
    std::optional<Expected<json::Value>> Message = Reader.next();
    std::lock_guard Guard(Lock);
    if (std::exchange(Reader.HasLostChange, false))
      closeAll();
    if (!Message)
      break;
    if (*Message)
      receive(**Message);
    else
      refuse(nullptr, ParseError, toString(Message->takeError()));
  }
  return !HasExited;
}

void Server::Session::receive(const json::Value &Message) {
  const json::Object *Fields = Message.getAsObject();
  const json::Value *Id = Fields ? Fields->get("id") : nullptr;
  if (!Fields ||
      (Id && !Id->getAsNull() && !Id->getAsString() && !Id->getAsInteger()))
    return refuse(
        nullptr, InvalidRequest,
        "a message is an object, and its id is a whole number or a string");
  auto Method = Fields->getString("method");
  Parameters Params(Fields->get("params"));
  if (Method && Id)
    request(*Id, *Method, Params);
  else if (Method)
    notification(*Method, Params);
  else if (!Fields->get("result") && !Fields->get("error"))
    refuse(Id ? *Id : nullptr, InvalidRequest, "the message names no method");
}

void Server::Session::request(const json::Value &Id, StringRef Method,
                              Parameters Params) {
  if (IsShutDown)
    return refuse(Id, InvalidRequest, "the server is shut down");
  if (IsInitialized == (Method == "initialize"))
    return IsInitialized
               ? refuse(Id, InvalidRequest, "the server is initialized already")
               : refuse(Id, ServerNotInitialized,
                        "'initialize' must come first");
  std::optional<json::Value> Result = answer(Method, Params);
  if (!Result)
    refuse(Id, MethodNotFound,
           "there is no method '" + Method.take_front(100) + "'");
  else if (!Params.Fault.empty())
    refuse(Id, InvalidParams, Params.Fault);
  else
    writeMessage(json::Object{{"id", Id}, {"result", std::move(*Result)}}, Out);
}

void Server::Session::notification(StringRef Method, Parameters Params) {
  HasExited = Method == "exit";
  if (!IsInitialized || IsShutDown)
    return;
  if (Method == "textDocument/didOpen")
    didOpen(Params);
  else if (Method == "textDocument/didChange")
    didChange(Params);
  else if (Method == "textDocument/didSave")
    didSave(Params);
  else if (Method == "textDocument/didClose")
    didClose(Params);
  if (!Params.Fault.empty())
    logError(Method + ": " + Params.Fault);
}

void Server::Session::logError(const Twine &Message) {
  constexpr int ErrorType = 1;
  notify("window/logMessage",
         json::Object{{"type", ErrorType}, {"message", toText(Message)}});
}

json::Value Server::Session::initialize(const Parameters &Params) {
  IsInitialized = true;
  Editor = Capabilities::read(Params);
  constexpr int Incremental = 2;
  json::Object Offers{
      {"textDocumentSync",
       json::Object{{"openClose", true},
                    {"change", Incremental},
                    {"save", json::Object{{"includeText", false}}}}},
      {"codeActionProvider", Editor.TakesCodeActions || Editor.AppliesEdits},
      {"codeLensProvider", json::Object{{"resolveProvider", false}}},
      {"completionProvider",
       json::Object{{"triggerCharacters", json::Array{"@"}}}},
      {"definitionProvider", true},
      {"documentSymbolProvider", true},
      {"hoverProvider", true},
      {"semanticTokensProvider",
       json::Object{{"legend", tokenLegend()}, {"full", true}}}};
  if (!Editor.TakesCodeActions && Editor.AppliesEdits)
    Offers["executeCommandProvider"] =
        json::Object{{"commands", json::Array{FixCommand}}};
  return json::Object{{"capabilities", std::move(Offers)},
                      {"serverInfo", json::Object{{"name", "creol-lsp"},
                                                  {"version", CREOL_VERSION}}}};
}

static json::Value codeLenses(const Document &Open) {
  json::Array Lenses;
  for (const Figure &Each : Open.Found.Figures)
    Lenses.push_back(
        json::Object{{"range", Open.Text->range(Each.Name)},
                     {"command", json::Object{{"title", toText(Each.Title)},
                                              {"command", ""}}}});
  return Lenses;
}

static json::Value hover(const Document &Open, SourceLoc At, Markup As) {
  Hover Shown;
  for (const Figure &Each : Open.Found.Figures) {
    if (precedes(At, Each.Name.Begin) || precedes(Each.Name.End, At))
      continue;
    Shown.Range = Each.Name;
    Shown.Markdown += Each.Title + "\n\n";
    for (const std::string &Remark : Each.Remarks)
      Shown.Markdown += "- " + Remark + "\n";
    Shown.Markdown += "\n";
  }
  if (Shown.Markdown.empty())
    Shown = explainTiming(*Open.Text, At).value_or(Shown);
  if (Shown.Markdown.empty())
    return nullptr;
  return json::Object{
      {"range", Open.Text->range(Shown.Range)},
      {"contents", markUp(StringRef(Shown.Markdown).rtrim(), As)}};
}

/// Nothing if there is no such method.
std::optional<json::Value> Server::Session::answer(StringRef Method,
                                                   Parameters &Params) {
  if (Method == "initialize")
    return initialize(Params);
  if (Method == "shutdown") {
    IsShutDown = true;
    Documents.clear();
    return json::Value(nullptr);
  }
  if (Method == "workspace/executeCommand")
    return executeCommand(Params);

  Position At;
  PositionRange Lines;
  const Document *Open = document(Params);
  const Snapshot *S = Open ? Open->Text.get() : nullptr;
  auto HasPosition = [&] { return Open && Params.get("position", At); };
  if (Method == "textDocument/codeAction")
    return Open && Params.get("range", Lines)
               ? quickFixes(*S, Open->Version, Lines, Editor)
               : nullptr;
  if (Method == "textDocument/codeLens")
    return Open ? codeLenses(*Open) : nullptr;
  if (Method == "textDocument/completion")
    return HasPosition() ? complete(*S, At, Editor) : nullptr;
  if (Method == "textDocument/definition")
    return HasPosition() ? findDefinition(*S, S->locate(At)) : nullptr;
  if (Method == "textDocument/documentSymbol")
    return Open ? outline(*S, Editor) : nullptr;
  if (Method == "textDocument/hover")
    return HasPosition() ? hover(*Open, S->locate(At), Editor.Hovers) : nullptr;
  if (Method == "textDocument/semanticTokens/full")
    return Open ? semanticTokens(*S) : nullptr;
  return std::nullopt;
}

json::Value Server::Session::executeCommand(Parameters &Params) {
  const json::Value *Edit = Params.find("arguments.2");
  if (!Editor.AppliesEdits ||
      Params.getOr("command", std::string()) != FixCommand || !Edit)
    Params.fail("the server has offered no such command");
  else if (const Document *Open = document(Params, "arguments.0");
           Open && Open->Version == Params.getOr("arguments.1", int64_t(-1)))
    ask("workspace/applyEdit", json::Object{{"edit", *Edit}});
  else
    Params.fail("the file has changed since this fix was offered");
  return nullptr;
}

Document *Server::Session::document(Parameters &Params, StringRef UriAt) {
  std::string Uri;
  if (!Params.get(UriAt, Uri))
    return nullptr;
  auto Found = Documents.find(Uri);
  if (Found != Documents.end())
    return &Found->second;
  Params.fail("the file is not open");
  return nullptr;
}

void Server::Session::publish(const Document &Open) {
  const Snapshot &S = *Open.Text;
  json::Array Problems;
  for (const Diagnostic &D : S.Diags.reported())
    Problems.push_back(describeProblem(S, D, S.Diags, Editor));
  Problems.insert(Problems.end(), Open.Found.Problems.begin(),
                  Open.Found.Problems.end());
  notify("textDocument/publishDiagnostics",
         json::Object{{"uri", S.Uri},
                      {"version", Open.Version},
                      {"diagnostics", std::move(Problems)}});
}

void Server::Session::refreshLenses() {
  if (Editor.RefreshesLenses)
    ask("workspace/codeLens/refresh");
}

void Server::Session::setText(const std::string &Uri, std::string Text,
                              int64_t Version) {
  Document &Open = Documents[Uri];
  bool HadLenses = !Open.Found.Figures.empty();
  Open.Check = nullptr;
  Open = {std::make_shared<Snapshot>(Uri, std::move(Text)), Version};
  publish(Open);
  if (HadLenses)
    refreshLenses();
}

void Server::Session::didOpen(Parameters &Params) {
  std::string Uri, Text;
  int64_t Version = 0;
  if (Params.get("textDocument.uri", Uri) &&
      Params.get("textDocument.text", Text) &&
      Params.get("textDocument.version", Version))
    setText(Uri, std::move(Text), Version);
}

void Server::Session::didChange(Parameters &Params) {
  Document *Open = document(Params);
  std::vector<Change> Changes;
  int64_t Version = 0;
  if (!Open)
    return;
  bool IsRead = Params.get("contentChanges", Changes) &&
                Params.get("textDocument.version", Version);
  std::string Uri = Open->Text->Uri, Text = Open->Text->Text;
  for (const Change &Each :
       IsRead ? ArrayRef<Change>(Changes) : ArrayRef<Change>()) {
    size_t From = Each.Range ? offsetOf(Text, Each.Range->Start) : 0;
    size_t To = Each.Range ? offsetOf(Text, Each.Range->End) : Text.size();
    Text.replace(From, std::max(From, To) - From, Each.Text);
  }
  if (IsRead && Text.size() <= limits::MessageSize)
    return setText(Uri, std::move(Text), Version);
  // The editor's text is no longer known, so nothing may be said about it.
  Params.fail("the file is too large");
  didClose(Params);
}

void Server::Session::didSave(Parameters &Params) {
  Document *Open = document(Params);
  if (!Open || Open->Text->Diags.hasErrors() ||
      Open->Text->tree().Classes.empty())
    return;
  analysis::Request Asked = OnSave;
  Asked.Lower.System &= !Open->Text->tree().Objects.empty();
  Open->Check = Background.start(
      [this, Asked, S = Open->Text, Open](const std::atomic<bool> &Cancelled) {
        Expected<json::Value> Answer =
            isolate([&] { return checkFile(*S, Asked, Editor); }, Lock,
                    Cancelled, Asked.Search.TimeoutSeconds);
        Verdicts Found = readVerdicts(*S, std::move(Answer), Editor);
        // Changing or closing the file cancels, and does so under the lock.
        std::lock_guard Guard(Lock);
        if (Cancelled)
          return;
        Open->Found = std::move(Found);
        publish(*Open);
        refreshLenses();
      });
}

void Server::Session::didClose(Parameters &Params) {
  if (Document *Open = document(Params))
    close(Open->Text->Uri);
}

void Server::Session::close(std::string Uri) {
  bool HadLenses = !Documents.at(Uri).Found.Figures.empty();
  Documents.erase(Uri);
  notify("textDocument/publishDiagnostics",
         json::Object{{"uri", std::move(Uri)}, {"diagnostics", json::Array()}});
  if (HadLenses)
    refreshLenses();
}

/// A change that was not read may be to any file.
void Server::Session::closeAll() {
  if (!Documents.empty())
    logError("a change could not be read; open the files again");
  while (!Documents.empty())
    close(Documents.begin()->first);
}

Server::Server(analysis::Request OnSave, raw_ostream &Out)
    : Self(std::make_unique<Session>(std::move(OnSave), Out)) {}

Server::~Server() = default;

bool Server::feed(StringRef Bytes) { return Self->feed(Bytes); }

bool Server::isShutDown() const { return Self->IsShutDown; }
