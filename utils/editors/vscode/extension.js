// Runs creol-lsp, and keeps it told of the open .creol files.
const vscode = require("vscode");
const { Connection } = require("./connection");
const { capabilities, provide, toDiagnostic } = require("./features");

const { languages, window, workspace } = vscode;
const selector = ["file", "untitled"].map(scheme => ({ language: "creol", scheme }));
const isCreol = document => languages.match(selector, document) > 0;

/** One run of the server, and all that is shown on its behalf. */
class Session {
  #problems = languages.createDiagnosticCollection("creol");
  #lensesChanged = new vscode.EventEmitter();
  #owned = [this.#problems, this.#lensesChanged];
  #server;
  isOver = false;

  constructor(log) {
    const command = workspace.getConfiguration("creol").get("command");
    this.#server = new Connection(command, {
      "textDocument/publishDiagnostics": ({ uri, diagnostics }) =>
        this.isOver || this.#problems.set(vscode.Uri.parse(uri), diagnostics.map(toDiagnostic)),
      "window/logMessage": ({ message }) => log.appendLine(message),
      "workspace/codeLens/refresh": () => this.#lensesChanged.fire(),
    }, text => log.append(text), cause => {
      if (!this.isOver)
        window.showErrorMessage(`${command[0]} is not running: ${cause}. Save to start it again.`);
      this.#end();
    });
    this.ready = this.#start();
  }

  async #start() {
    const answer = await this.#server.request(
      "initialize", { processId: process.pid, rootUri: null, capabilities });
    if (this.isOver) return;
    this.#server.notify("initialized", {});
    const open = document => this.tell("didOpen", document, {
      languageId: "creol", version: document.version, text: document.getText() });
    workspace.textDocuments.forEach(open);
    this.#owned.push(
      workspace.onDidOpenTextDocument(open),
      workspace.onDidCloseTextDocument(document => this.tell("didClose", document)),
      // A save comes as a change of nothing too, which must not cancel the check.
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && isCreol(document))
          this.tell("didChange", document, { version: document.version },
                    { contentChanges: [{ text: document.getText() }] });
      }),
      ...provide(selector, this.#server, answer.capabilities, this.#lensesChanged.event));
  }

  tell(event, document, details = {}, params = {}) {
    if (isCreol(document))
      this.#server.notify(`textDocument/${event}`,
                          { textDocument: { uri: `${document.uri}`, ...details }, ...params });
  }

  #end() {
    this.isOver = true;
    for (const each of this.#owned.splice(0)) each.dispose();
  }

  async stop() {
    this.#end();
    await this.#server.request("shutdown");
    this.#server.notify("exit");
  }
}

let session;

exports.activate = ({ subscriptions }) => {
  const log = window.createOutputChannel("Creol");
  session = new Session(log);
  subscriptions.push(
    log,
    workspace.onDidSaveTextDocument(async document => {
      if (session.isOver && isCreol(document)) session = new Session(log);
      await session.ready;
      session.tell("didSave", document);
    }),
    workspace.onDidChangeConfiguration(change => {
      if (!change.affectsConfiguration("creol.command")) return;
      session.stop();
      session = new Session(log);
    }));
};

exports.deactivate = () => session?.stop();
