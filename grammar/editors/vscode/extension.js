// Starts `tsnc lsp` for specs, and shows it the tables that they may read.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

function expand(path) {
  const folder = workspace.workspaceFolders?.[0]?.uri.fsPath ?? ".";
  return path.replaceAll("${workspaceFolder}", () => folder);
}

function start() {
  const settings = workspace.getConfiguration("tsnc");
  const args = [
    "lsp",
    ...settings.get("include").flatMap((folder) => ["-I", expand(folder)]),
    ...settings.get("define").flatMap((definition) => ["-D", definition]),
  ];
  client = new LanguageClient(
    "tsnc",
    { command: expand(settings.get("path")), args },
    { documentSelector: [{ language: "tsn" }, { pattern: "**/*.{csv,tsv}" }] },
  );
  return client.start();
}

// A client that could not start, as with a wrong path, refuses to stop.
const stop = () => client?.stop().catch(() => {});

exports.activate = (context) => {
  context.subscriptions.push(workspace.onDidChangeConfiguration(async (event) => {
    if (event.affectsConfiguration("tsnc")) {
      await stop();
      await start();
    }
  }));
  return start();
};
exports.deactivate = stop;
