"""A small client of the Language Server Protocol, written from its specification."""

import json
import os
import select
import subprocess

from support.tool import ENVIRONMENT, TSNC

PATIENCE = 200  # seconds; only a hang takes that long
MODERN = {"textDocument": {
    "hover": {"contentFormat": ["markdown"]}, "publishDiagnostics": {"relatedInformation": True},
    "completion": {"completionItem": {"documentationFormat": ["markdown"]}}}}


def position(text, offset):
    lines = text[:offset].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def range_of(text, word):
    start = text.index(word)
    return {"start": position(text, start), "end": position(text, start + len(word))}


def frame(content):
    return b"Content-Length: %d\r\n\r\n%s" % (len(content), content)


class Client:
    """Files are named relative to `folder`. Without capabilities it does not initialize."""

    def __init__(self, folder, *options, capabilities=MODERN):
        self.folder = folder
        self.process = subprocess.Popen(
            [TSNC, "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**ENVIRONMENT, "XDG_CACHE_HOME": str(folder / "cache")},
        )
        self.received = b""
        self.shown = {}
        self.last_id = 0
        if capabilities is not None:
            self.request("initialize", capabilities=capabilities)
            self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        with self.process:
            try:
                if not failure:
                    self.request("shutdown")
                    self.notify("exit")
                    assert self.process.wait(PATIENCE) == 0
            finally:
                self.process.kill()

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method, **params):
        self.write(frame(json.dumps(dict(jsonrpc="2.0", method=method, params=params)).encode()))

    def read_more(self):
        assert select.select([self.process.stdout], [], [], PATIENCE)[0], "the server hangs"
        data = os.read(self.process.stdout.fileno(), 1 << 16)
        assert data, "the server has ended"
        self.received += data

    def receive(self):
        while b"\r\n\r\n" not in self.received:
            self.read_more()
        header, self.received = self.received.split(b"\r\n\r\n", 1)
        length = int(header.removeprefix(b"Content-Length: "))
        while len(self.received) < length:
            self.read_more()
        message, self.received = json.loads(self.received[:length]), self.received[length:]
        if message.get("method") == "textDocument/publishDiagnostics":
            self.shown[message["params"]["uri"]] = message["params"]["diagnostics"]
        return message

    def reply(self):
        while "id" not in (message := self.receive()):
            pass
        return message

    def call(self, method, **params):
        self.last_id += 1
        request = dict(jsonrpc="2.0", id=self.last_id, method=method, params=params)
        self.write(frame(json.dumps(request).encode()))
        reply = self.reply()
        assert reply["id"] == self.last_id
        return reply

    def request(self, method, **params):
        return self.call(method, **params)["result"]

    def uri(self, name):
        return (self.folder / name).as_uri()

    def open(self, name, text):
        document = dict(uri=self.uri(name), languageId="tsn", version=1, text=text)
        self.notify("textDocument/didOpen", textDocument=document)

    def change(self, name, text, **where):
        self.notify(
            "textDocument/didChange", textDocument={"uri": self.uri(name)},
            contentChanges=[{"text": text, **where}],
        )

    def close(self, name):
        self.notify("textDocument/didClose", textDocument={"uri": self.uri(name)})

    def next_diagnostics(self, name):
        while self.receive().get("params", {}).get("uri") != self.uri(name):
            pass
        return self.shown[self.uri(name)]

    def await_count(self, name, count):
        """The file's diagnostics, as soon as there are that many."""
        while self.uri(name) not in self.shown or len(self.shown[self.uri(name)]) != count:
            self.receive()
        return self.shown[self.uri(name)]

    def ask(self, what, marked, name="main.tsn"):
        """Opens the text, and asks about the place of the `|` in it."""
        self.open(name, marked.replace("|", ""))
        return self.request(
            f"textDocument/{what}", textDocument={"uri": self.uri(name)},
            position=position(marked, marked.index("|")),
        )
