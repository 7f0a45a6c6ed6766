// Turns the answers of creol-lsp into VS Code's types. Its enumerations count from 0, and
// the protocol's from 1.
const vscode = require("vscode");

const upTo = last => ({ valueSet: Array.from({ length: last }, (_, index) => index + 1) });

exports.capabilities = {
  workspace: { codeLens: { refreshSupport: true } },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    completion: {
      completionItem: { documentationFormat: ["markdown"] },
      completionItemKind: upTo(25),
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: upTo(26) },
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { relatedInformation: true },
  },
};

const toRange = ({ start, end }) =>
  new vscode.Range(start.line, start.character, end.line, end.character);
const toLocation = ({ uri, range }) => new vscode.Location(vscode.Uri.parse(uri), toRange(range));
const toMarkdown = ({ value }) => new vscode.MarkdownString(value);
const toHover = ({ contents, range }) => new vscode.Hover(toMarkdown(contents), toRange(range));
const toLens = ({ range, command }) => new vscode.CodeLens(toRange(range), command);
const toTokens = ({ data }) => new vscode.SemanticTokens(Uint32Array.from(data));

function toDiagnostic({ range, message, severity, source, relatedInformation = [] }) {
  return Object.assign(new vscode.Diagnostic(toRange(range), message, severity - 1), {
    source,
    relatedInformation: relatedInformation.map(note =>
      new vscode.DiagnosticRelatedInformation(toLocation(note.location), note.message)),
  });
}
exports.toDiagnostic = toDiagnostic;

function toAction({ title, diagnostics, edit }) {
  const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
  action.diagnostics = diagnostics.map(toDiagnostic);
  action.edit = new vscode.WorkspaceEdit();
  for (const [uri, changes] of Object.entries(edit.changes))
    for (const { range, newText } of changes)
      action.edit.replace(vscode.Uri.parse(uri), toRange(range), newText);
  return action;
}

function toCompletion({ label, kind, detail, documentation, textEdit }) {
  return Object.assign(new vscode.CompletionItem(label, kind - 1), {
    detail,
    documentation: documentation && toMarkdown(documentation),
    range: toRange(textEdit.range),
  });
}

function toSymbol({ name, detail, kind, range, selectionRange, children }) {
  return Object.assign(
    new vscode.DocumentSymbol(name, detail, kind - 1, toRange(range), toRange(selectionRange)),
    { children: children.map(toSymbol) });
}

/** Registers a provider for each of the server's `offers`, and gives their disposables. */
exports.provide = (selector, server, offers, onDidChangeCodeLenses) => {
  async function ask(method, document, convert, params = {}) {
    const answer = await server.request(`textDocument/${method}`,
                                        { textDocument: { uri: `${document.uri}` }, ...params });
    return answer && (Array.isArray(answer) ? answer.map(convert) : convert(answer));
  }
  const { languages } = vscode;
  return [
    languages.registerCodeActionsProvider(selector, {
      provideCodeActions: (document, { start, end }) =>
        ask("codeAction", document, toAction, { range: { start, end }, context: { diagnostics: [] } }),
    }),
    languages.registerCodeLensProvider(selector, {
      onDidChangeCodeLenses,
      provideCodeLenses: document => ask("codeLens", document, toLens),
    }),
    languages.registerCompletionItemProvider(selector, {
      provideCompletionItems: (document, position) =>
        ask("completion", document, ({ items }) => items.map(toCompletion), { position }),
    }, ...offers.completionProvider.triggerCharacters),
    languages.registerDefinitionProvider(selector, {
      provideDefinition: (document, position) => ask("definition", document, toLocation, { position }),
    }),
    languages.registerDocumentSymbolProvider(selector, {
      provideDocumentSymbols: document => ask("documentSymbol", document, toSymbol),
    }),
    languages.registerHoverProvider(selector, {
      provideHover: (document, position) => ask("hover", document, toHover, { position }),
    }),
    languages.registerDocumentSemanticTokensProvider(selector, {
      provideDocumentSemanticTokens: document => ask("semanticTokens/full", document, toTokens),
    }, new vscode.SemanticTokensLegend(offers.semanticTokensProvider.legend.tokenTypes)),
  ];
};
