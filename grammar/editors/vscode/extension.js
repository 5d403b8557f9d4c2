// Starts `tsnc lsp` for specs, and shows it the tables that they may read.
const { LanguageClient } = require("vscode-languageclient/node");

const client = new LanguageClient(
  "tsnc",
  { command: "tsnc", args: ["lsp"] },
  { documentSelector: [{ language: "tsn" }, { pattern: "**/*.{csv,tsv}" }] },
);

exports.activate = () => client.start();
exports.deactivate = () => client.stop();
