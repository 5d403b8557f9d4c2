"""The server keeps to the protocol's order, to what the editor can do, and to the files on disk."""

import json
import shutil

import pytest

from client import MODERN, Client, frame, position
from support.tool import ROOT, tsnc

NOT_INITIALIZED, INVALID_REQUEST = -32002, -32600
READER = 'for row in table("%s") { bridge name(row.name) { processing = row.cycle; } }'


def test_nothing_is_served_before_initialize_and_that_comes_once(tmp_path):
    with Client(tmp_path, capabilities=None) as client:
        client.open("early.tsn", "host")
        assert client.call("shutdown")["error"]["code"] == NOT_INITIALIZED
        assert "capabilities" in client.request("initialize", capabilities={})
        assert client.call("initialize", capabilities={})["error"]["code"] == INVALID_REQUEST
        client.open("late.tsn", "host")
        client.await_count("late.tsn", 1)
        assert list(client.shown) == [client.uri("late.tsn")]


def test_exit_before_initialize_ends_the_server(tmp_path):
    client = Client(tmp_path, capabilities=None)
    with client.process:
        client.notify("exit")
        assert client.process.wait(200) == 1


def test_an_editor_that_can_watch_is_asked_to(tmp_path):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    with Client(tmp_path, capabilities=watching) as client:
        request = client.reply()
        [registration] = request["params"]["registrations"]
        assert request["method"] == "client/registerCapability"
        assert registration["method"] == "workspace/didChangeWatchedFiles"
        assert "tsn,csv" in registration["registerOptions"]["watchers"][0]["globPattern"]
        answer = {"jsonrpc": "2.0", "id": request["id"], "result": None}
        client.write(frame(json.dumps(answer).encode()))
        client.open("main.tsn", 'import "new"; host a;')
        client.await_count("main.tsn", 1)
        (tmp_path / "new.tsn").write_text("host b;")
        client.notify("workspace/didChangeWatchedFiles",
                      changes=[{"uri": client.uri("new.tsn"), "type": 1}])
        client.await_count("main.tsn", 0)


def test_a_change_on_disk_is_noticed_without_the_editor(tmp_path):
    (tmp_path / "list.csv").write_text("Name,Cycle [ms]\nx,soon\n")
    with Client(tmp_path) as client:
        client.open("main.tsn", READER % "list.csv")
        client.await_count("main.tsn", 1)
        (tmp_path / "list.csv").write_text("Name,Cycle [ms]\nx,1\n")
        client.await_count("main.tsn", 0)


def test_a_workbooks_cell_is_named_in_words(tmp_path):
    shutil.copy(ROOT / "tests/cli/lang/list.xlsx", tmp_path)
    with Client(tmp_path) as client:
        client.open("main.tsn", READER % "list.xlsx")
        [message] = client.await_count("main.tsn", 1)
        assert "list.xlsx, sheet Streams, cell C5: from this cell" in message["message"]


def test_a_plain_editor_gets_plain_text(tmp_path):
    with Client(tmp_path, capabilities={}) as client:
        text = "# ``` not a fence\nlet delay = 2us; bridge s { processing = de|lay; }"
        assert client.ask("hover", text)["contents"] == {
            "kind": "plaintext", "value": f"= 2us\n{text.replace('|', '')}\n"}
        items = client.ask("completion", "bridge s { |}")["items"]
        kinds = {item["documentation"]["kind"] for item in items if "documentation" in item}
        assert kinds == {"plaintext"}
        client.open("twice.tsn", "host a;\nhost a;")
        [message] = client.await_count("twice.tsn", 1)
        assert "twice.tsn:1: " in message["message"] and not message["relatedInformation"]


@pytest.mark.parametrize("capabilities", [MODERN, {}], ids=["markdown", "plain"])
def test_hover_explains_the_message_at_that_place(capabilities, tmp_path):
    text = "host a;\nlink a -> nowhere;"
    with Client(tmp_path, capabilities=capabilities) as client:
        def hover(word):
            return client.request("textDocument/hover",
                                  textDocument={"uri": client.uri("main.tsn")},
                                  position=position(text, text.index(word) + 1))

        client.open("main.tsn", text)
        client.await_count("main.tsn", 1)
        shown = hover("nowhere")["contents"]["value"]
        words = [word for word in shown.split() if not word.startswith(("```", "##"))]
        assert " ".join(tsnc("explain", "E163").stdout.split()) in " ".join(words)
        assert ("```" in shown) == bool(capabilities)
        assert hover("host") is None
