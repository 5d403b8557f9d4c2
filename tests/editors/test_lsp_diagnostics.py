"""What the language server shows while one types."""

import re

import pytest

from client import Client, range_of
from support.tool import ROOT, tsnc

PAIR = "network { rate = 1Gbps; }\nhost a, b;\nlink a <-> b;\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_unsaved_text_is_checked_and_edited_by_utf16_columns(tmp_path, ending):
    (tmp_path / "größe 1.tsn").write_text("what is on disk does not count")
    text = PAIR + 'let s = "é😀"; flow f: a -> nobody { cycle = 1ms; size = 64B; }\n'
    text = text.replace("\n", ending)
    with Client(tmp_path) as client:
        client.open("größe 1.tsn", text)
        [error] = client.next_diagnostics("größe 1.tsn")
        assert (error["severity"], error["range"]) == (1, range_of(text, "nobody"))
        client.change("größe 1.tsn", "b", range=error["range"])
        assert client.next_diagnostics("größe 1.tsn") == []


@pytest.mark.parametrize("spec", [
    ROOT / "tests/cli/core/overloaded-link.tsn",
    ROOT / "tests/cli/core/device-flows.tsn",
    PAIR + "flow f: a -> b { cycle = 1ms; size = 999B; deadline = 1us; scheduled = false; }",
    PAIR + "flow f: a -> b { cycel = 1ms; }\nhost a;",
], ids=["overload", "devices", "unscheduled", "language"])
def test_the_messages_are_those_of_check(tmp_path, spec):
    text = spec if isinstance(spec, str) else spec.read_text()
    printed = tsnc("check", "-", stdin=text, expect=(1, 2)).stderr
    with Client(tmp_path) as client:
        client.open("main.tsn", text)
        shown = client.next_diagnostics("main.tsn")
    heads = [(each["code"], each["message"].split("\n")[0]) for each in shown]
    assert heads and heads == re.findall(r"(?:error|warning)\[(\w+)\]: (.*)", printed)


def test_a_fault_in_an_import_shows_there_and_at_the_import(tmp_path):
    part = "host c;\nlet x = 1ms + 1B;\n"
    (tmp_path / "part.tsn").write_text(part)
    with Client(tmp_path) as client:
        client.open("main.tsn", PAIR + 'import "part";\n')
        [inside] = client.await_count("part.tsn", 1)
        [outside] = client.await_count("main.tsn", 1)
        assert inside["range"]["start"]["line"] == 1
        assert outside["range"]["start"]["line"] == 3 and "part.tsn:2: " in outside["message"]
        (tmp_path / "part.tsn").write_text("host c;")
        client.notify("workspace/didChangeWatchedFiles", changes=[])
        client.await_count("part.tsn", 0)
        client.await_count("main.tsn", 0)


@pytest.mark.parametrize("order", [1, -1])
def test_an_open_import_is_judged_as_part_of_its_spec(tmp_path, order):
    part = "link a <-> c;\n"
    (tmp_path / "part.tsn").write_text(part)
    files = [("part.tsn", part), ("main.tsn", PAIR + 'host c; import "part";')]
    with Client(tmp_path) as client:
        for name, text in files[::order]:
            client.open(name, text)
        client.await_count("main.tsn", 0)
        client.await_count("part.tsn", 0)
        for wrong in ["link a <-> nobody;", "\nlink a <-> nobody;"]:
            client.change("part.tsn", wrong)
            while [each["range"] for each in client.next_diagnostics("part.tsn")] != [
                range_of(wrong, "nobody")
            ]:
                pass
        client.await_count("main.tsn", 1)
        client.close("part.tsn")
        client.await_count("main.tsn", 0)
        client.await_count("part.tsn", 0)


def test_a_fault_in_a_table_points_at_its_cell(tmp_path):
    table = "Name;Cycle\nGröße;1ms\nTür;soon\n"
    (tmp_path / "flows.csv").write_text(table, "utf-16")
    spec = PAIR + """for row in table("flows.csv") {
        flow name(row.name): a -> b { cycle = row.cycle; size = 64B; } }"""
    with Client(tmp_path) as client:
        client.open("main.tsn", spec)
        [error] = client.await_count("main.tsn", 1)
        places = [each["location"] for each in error["relatedInformation"]]
        assert {"uri": client.uri("flows.csv"), "range": range_of(table, "soon")} in places
        client.open("flows.csv", table.replace("soon", "2ms"))
        client.await_count("main.tsn", 0)
        assert client.await_count("flows.csv", 0) == []


def test_options_of_the_server_reach_the_spec(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/pair.tsn").write_text(PAIR)
    with Client(tmp_path, "--stdio", "-I", tmp_path / "parts", "-D", "n=2") as client:
        client.open("main.tsn", 'import "pair"; param n = 1; require(n == 2, "two");')
        assert client.next_diagnostics("main.tsn") == []


def test_closing_a_spec_takes_its_messages_back(tmp_path):
    with Client(tmp_path) as client:
        client.open("main.tsn", "host a")
        assert len(client.next_diagnostics("main.tsn")) == 1
        client.close("main.tsn")
        assert client.next_diagnostics("main.tsn") == []
