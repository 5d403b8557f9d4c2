"""Nothing that an editor sends hangs the server, ends it, or makes it grow."""

import json
import random
import re
import subprocess
import time
from pathlib import Path

import client as protocol
from client import Client, frame, position, range_of
from support.tool import ENVIRONMENT, ROOT, TSNC


def assert_still_serves(client):
    assert "= 2ms" in client.ask("hover", "let t| = 2 * 1ms;")["contents"]["value"]


def test_broken_messages_are_refused_or_passed_over(tmp_path):
    with Client(tmp_path) as client:
        for data, code in [
            (frame(b"{"), -32700),
            (frame(b""), -32700),
            (frame(b"[" * 100_000), -32700),
            (frame(b"[1]"), -32600),
            (b"Content-Length: 99999999999999999999999\r\n\r\n{}", -32700),
            (b'Content-Length: 3\r\n\r\n{"longer": "than it says"}', -32700),
            (b"content-length:2\nContent-Type: text/plain\n\n{}", -32600),
        ]:
            client.write(data)
            assert client.reply()["error"]["code"] == code, data[:60]
        client.write(b"Content-Length: -1\r\n\r\n\0\xff" + b"x" * 100_000)
        client.write(b"Content-Length:\r\n\r\n 810")
        assert client.call("no/such/method")["error"]["code"] == -32601
        client.notify("textDocument/didOpen", textDocument=7)
        client.change("never-opened.tsn", "x")
        for what in ["hover", "completion", "definition"]:
            assert client.request(f"textDocument/{what}", position=None) is None
        client.open("main.tsn", "host a;")
        client.change("main.tsn", "", range={"start": {"line": 9e99}, "end": {"line": -1}})
        assert_still_serves(client)


def test_an_edit_that_is_not_unicode_keeps_its_place(tmp_path):
    text = 'let s = "X😀"; let t = 1ms + 1B;'
    with Client(tmp_path) as client:
        for broken in [b"\xff", b"\\ud800"]:
            params = {"textDocument": {"uri": client.uri("main.tsn"), "text": text}}
            notice = json.dumps({"method": "textDocument/didOpen", "params": params})
            client.write(frame(notice.encode().replace(b'"X', b'"' + broken)))
            assert client.next_diagnostics("main.tsn")[0]["range"] == range_of(text, "1B")


def test_the_exit_code_tells_whether_a_shutdown_came_first():
    for sent in [b"", frame(b'{"method": "exit"}'), b"Content-Length: 50\r\n\r\n{"]:
        assert subprocess.run([TSNC, "lsp"], input=sent, env=ENVIRONMENT).returncode == 1


def test_damaged_specs_are_answered(tmp_path):
    chance = random.Random(16)
    whole = (ROOT / "stdlib/topology.tsn").read_text() + (ROOT / "examples/first.tsn").read_text()
    with Client(tmp_path) as client:
        for _ in range(10):
            cut, cursor = sorted(chance.sample(range(len(whole)), 2))
            marked = whole[:cut] + chance.choice('{}("\x1b😀') + whole[cut:cursor] + "|"
            assert client.ask("completion", marked)["isIncomplete"] is False
            client.ask(chance.choice(["hover", "definition"]), marked)
        assert_still_serves(client)


def test_huge_and_endless_specs_give_way_to_the_next_edit(tmp_path):
    with Client(tmp_path) as client:
        for text in ["let x = " + "(" * 100_000, "template t() { t(); } t();"]:
            client.open("main.tsn", text)
            assert client.next_diagnostics("main.tsn")[0]["severity"] == 1
        client.open("main.tsn", "".join(f"host h{i};\n" for i in range(30_000)) + "host h7;")
        assert client.next_diagnostics("main.tsn")[0]["range"]["start"]["line"] == 30_000
        endless = "let t| = 1ms; for i in 0..999999 { for j in 0..999999 { let x = i * j; } }"
        assert "= 1ms, ..." in client.ask("hover", endless)["contents"]["value"]
        time.sleep(0.2)  # so that its check has begun
        assert client.ask("completion", "flo|", "other.tsn")["items"]
        client.change("main.tsn", "host a;")
        client.await_count("main.tsn", 0)


def test_a_thousand_edits_leave_it_no_larger(tmp_path, monkeypatch):
    # ASan would hold on to what is freed.
    options = "exitcode=99:quarantine_size_mb=0:thread_local_quarantine_size_kb=0"
    monkeypatch.setitem(protocol.ENVIRONMENT, "ASAN_OPTIONS", options)
    text = (ROOT / "examples/first.tsn").read_text() + "# padding\n" * 1000

    def kilobytes_after(edits):
        for edit in range(edits):
            client.change("main.tsn", f"{text}host h{edit}")
            if edit % 50 == 0:
                client.next_diagnostics("main.tsn")
                where = {"textDocument": {"uri": client.uri("main.tsn")}}
                client.request("textDocument/completion", position=position(text, 0), **where)
        client.call("no/such/method")
        status = Path(f"/proc/{client.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s*(\d+)", status)[1])

    with Client(tmp_path) as client:
        client.open("main.tsn", text)
        warm = kilobytes_after(200)
        assert kilobytes_after(1000) - warm < 500  # the edits hold 11,000
