"""Hover, completion and go to definition. A `|` marks the cursor."""

from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from client import Client, position, range_of
from support.tool import ROOT

PAIR = "network { rate = 1Gbps; }\nhost plc, drive;\nlink plc <-> drive;\n"


@pytest.fixture
def client(tmp_path):
    with Client(tmp_path) as started:
        yield started


def test_hover_shows_values_in_their_units(client):
    for marked, shown in {
        "let base = 1ms / 4; let twice = 2 * ba|se;": "= 250us",
        "let si|ze = 2 * 512bit;": "= 128B",
        "let r = 1000|Mbps;": "= 1Gbps",
        "for i in 1..4 { let t| = i * 1ms; }": "= 1ms, 2ms, 3ms\n",
        "for i in 0..50 { let x = |i; }": "= 0, 1, 2, 3, 4, 5, ...",
        "let set = { cycle = 2ms; }; let c = set.cy|cle;": "= 2ms",
        "# Of the bus.\nparam period = 4ms;\nlet x = per|iod;": "# Of the bus.\nparam period",
        'import "std/topology"; ri|ng(sw, 4);': "template ring(sw, count",
        "let x = fl|oor(2.5);": "floor(",
    }.items():
        assert shown in client.ask("hover", marked)["contents"]["value"], marked


def test_hover_explains_an_attribute_even_in_a_broken_spec(client):
    whole = client.ask("hover", PAIR + "flow f: plc -> drive { dead|line = 0.5ms; cycle = 1ms; }")
    broken = client.ask("hover", "host ;;( \nflow f: plc -> drive { dead|line = ")
    meaning = broken["contents"]["value"]
    assert "Default: " in meaning and "On: flow" in meaning
    assert whole["contents"]["value"] == "```tsn\n= 500us\n```\n" + meaning


def test_hover_finds_nothing_where_nothing_is(client):
    for marked in ["|", "host a; |  ", "# a comm|ent", "ho|st a;"]:
        assert client.ask("hover", marked) is None, marked


def test_completion_offers_what_may_stand_there(client):
    for marked, wanted, unwanted in [
        ("|", {"flow", "task", "constraint", "import", "ring"}, {"cycle"}),
        ("flow f: a -> b { |", {"cycle", "deadline", "use"}, {"rate", "host"}),
        ("link a <-> b { r| }", {"rate"}, {"route", "propagation"}),
        ("for i in 0..2 { bridge s[i] { pro|", {"processing"}, {"for"}),
        (PAIR + "flow f: plc -> d|", {"drive"}, {"plc", "deadline"}),
        ("template t(wire) { let x = wi|", {"wire"}, set()),
        ("template t(wire) { let wig = 1; } let wide = 2; let x = wi|", {"wide"}, {"wire", "wig"}),
        ("let s = { gap = 1; }; let x = row.talker + s.|", {"gap", "talker"}, {"x", "floor"}),
        ("minimize |", {"makespan", "chain_latency", "latency"}, {"flow", "linear"}),
        ("task t: a { |", {"cycle", "duration", "due"}, {"size", "deadline"}),
        ("chain c: a -> b { |", {"deadline"}, {"cycle"}),
        ("task work: a { } chain wait: work; constraint c: phase(w|", {"work", "wait"}, set()),
        ('import "std/t|', {"std/topology"}, {"ring"}),
        ("# fl|", set(), {"flow"}),
    ]:
        labels = {item["label"] for item in client.ask("completion", marked)["items"]}
        assert wanted <= labels and not unwanted & labels, marked


def test_completion_imports_the_library_where_it_must(client):
    [item] = client.ask("completion", "rin|")["items"]
    assert item["additionalTextEdits"][0]["newText"] == 'import "std/topology";\n'
    [item] = client.ask("completion", 'import "std/topology"; rin|')["items"]
    assert "additionalTextEdits" not in item


def test_definition_finds_the_innermost_one(client):
    """A `@` marks where it should lead."""
    for marked in [
        "let @x = 1; let y = |x;",
        "let x = 1; template t(@x) { let y = x|; }",
        "let @x = 1; template t(x) { } let y = |x;",
        "for i in 0..2 { } for @i in 0..2 { host h[|i]; }",
        "let f = 1; let @f(n) = n; let y = |f(2);",
        'let s = "😀"; host tür, @b;\r\nlink tür <-> |b; broken (',
    ]:
        found = client.ask("definition", marked.replace("@", ""))
        start = position(marked.replace("|", ""), marked.index("@"))
        assert (found["uri"], found["range"]["start"]) == (client.uri("main.tsn"), start), marked


def test_definition_leads_into_imports(client):
    part = "\nlet period = 1ms;"
    (client.folder / "part.tsn").write_text(part)
    found = client.ask("definition", 'import "part"; let x = per|iod;')
    assert found == {"uri": client.uri("part.tsn"), "range": range_of(part, "period")}
    assert client.ask("definition", 'import "pa|rt";')["uri"] == client.uri("part.tsn")


def test_definition_leads_into_a_copy_of_the_library(client):
    for _ in range(2):
        found = client.ask("definition", 'import "std/topology"; ri|ng(sw, 4);')
        copy = Path(unquote(urlparse(found["uri"]).path))
        assert copy.is_relative_to(client.folder / "cache")
        assert copy.read_text() == (ROOT / "stdlib/topology.tsn").read_text()
        start = found["range"]["start"]
        assert copy.read_text().split("\n")[start["line"]][start["character"]:].startswith("ring(")
        copy.write_text("# as another release left it")
