"""The attributes of real devices: where they land, and that they leave older specs alone."""

import json
import re

import pytest

from specs import flat, refusal
from support.tool import ROOT, tsnc

ATTRIBUTES = re.findall(r'TEXT\("(\w+)"\)', (ROOT / "src/lang/attribute_table.c").read_text())
FIRST_LIBRARY = ["ethernet", "metric", "topology", "traffic"]
PORT = ["max_gate_entries = 30", "max_gate_openings = 2", "max_gate_cycle = 1s",
        "max_gate_interval = 131us", "min_gate_opening = 13us", "staggered_gates = true",
        "device = i225",
        "gate_step = 200ns", "margin = 3us", "queues = 4", "port_mode = offload",
        "free_gap = 13us", "preemption = true", "best_effort_frame = none",
        "best_effort_frame = 300B", "credit_shaped = [6, 5]",
        "credit_shaped = [6, 5]; idle_slope = [none, 20Mbps]"]
FLOW = ["min_size = 64B", "release = 3us", "due = 900us", "jitter = 1us", "max_wait = 20us",
        "redundancy = 2", "priority = 7", "scheduled = false; priority = 3",
        "scheduled = auto; priority = 0", "utility = 2.5", 'mac = "01:00:5e:00:00:0a"',
        "vlan = 4094", "route = [[a, s, b], [a, t, b]]; redundancy = 2"]


def spec(network="", a="", s="", link="", flow="", listeners="b"):
    return f"""network {{ rate = 1Gbps; {network}; }} host a {{ {a}; }} bridge s {{ {s}; }}
        host b, c; bridge t; link a -> s {{ {link}; }} link s -> b; link s -> c; link a -> t;
        link t -> b; flow f: a -> {listeners} {{ cycle = 1ms; size = 100B; {flow}; }}"""


def line(printed, head):
    return re.search(rf"^{re.escape(head)}\b.*", printed, re.M)[0]


@pytest.mark.parametrize("place, head, attribute", [
    *(("link", "link a -> s", attribute) for attribute in PORT),
    *(("flow", "flow f", attribute) for attribute in FLOW),
    ("network", "network", "sync_error = 500ns"), ("a", "host a", "send_jitter = 1us"),
    ("network", "network", "scheduled_priorities = [7, 2]"),
    ("s", "bridge s", "processing_jitter = 80ns"),
])
def test_an_attribute_is_printed_as_written_and_reads_back(place, head, attribute):
    printed = flat(spec(**{place: attribute}))
    assert f" {attribute};" in line(printed, head)
    assert flat(printed) == printed


def test_trees_buckets_and_installed_lists_read_back():
    printed = flat(spec(listeners="[c, b]", flow="route = [[a, s, c], [a, s, b]]",
                        link="schedule = old") + """
        schedule old { cycle = 1ms; open = 0us..100us; } minimize makespan;
        flow g: a -> b { arrival = token_bucket(3kB, 1Mbps); size = 64B; scheduled = false;
                         priority = 1; }""")
    for part in ("a -> [b, c]", "route = [[a, s, b], [a, s, c]]", "schedule = old",
                 "arrival = token_bucket(3000B, 1Mbps)", "minimize makespan"):
        assert part in printed
    assert flat(printed) == printed


@pytest.mark.parametrize("attribute", PORT)
def test_a_node_gives_its_attribute_to_its_own_egress_ports(attribute):
    printed = flat(spec(s=attribute))
    assert re.findall(rf"^link (.*) {{.* {re.escape(attribute)};", printed, re.M) == [
        "s -> b", "s -> c"]


def test_a_link_wins_over_its_node_and_a_node_over_the_network():
    printed = flat(spec(network="queues = 2", a="queues = 3", link="queues = 4"))
    assert dict(re.findall(r"^link (.*) {.* queues = (\d)", printed, re.M)) == {
        "a -> s": "4", "a -> t": "3", "s -> b": "2", "s -> c": "2", "t -> b": "2"}


def test_inherited_slopes_stay_with_their_priorities():
    printed = flat(spec(network="credit_shaped = [3]; idle_slope = 1Mbps", link="credit_shaped = 5",
                        a="credit_shaped = [5, 6]; idle_slope = [5Mbps, 6Mbps]"))
    assert "idle_slope = [5Mbps]" in line(printed, "link a -> s")
    assert "idle_slope = [6Mbps, 5Mbps]" in line(printed, "link a -> t")
    assert "idle_slope = [1Mbps]" in line(printed, "link s -> b")


def test_one_use_gives_a_bridge_its_delays_and_its_ports():
    chip = "let chip = { processing = 3us; queues = 4; };"
    printed = flat(chip + spec(s="use chip"))
    assert "processing = 3us" in line(printed, "bridge s")
    assert "queues = 4" in line(printed, "link s -> b")
    assert refusal(chip + spec(link="use chip")) == ["E160"]


def test_new_words_are_free_for_specs_that_had_them():
    words = sorted({*ATTRIBUTES, "table", "auto", "makespan", "offload", "software", "launch_time",
                    "row", "trains", "interleaved"})
    imports = "".join(f'import "std/{name}";' for name in FIRST_LIBRARY)
    as_names = imports + "host hub;" + "".join(
        f"host ({word}); link hub -> {word}; flow {word}: hub -> {word} "
        "{ cycle = 1ms; duration = 1us; }" for word in words)
    plan = json.loads(tsnc("solve", "-", "--json", stdin=as_names).stdout)
    assert plan["version"] == 1 and [flow["name"] for flow in plan["flows"]] == words
    as_definitions = imports + "".join(
        f"let {word} = 1us; let {word}(x) = x + {word}; "
        f"host ({word}_) {{ send_delay = {word}({{ {word} = 2us; }}.{word}); }}" for word in words)
    assert flat(as_definitions).count("send_delay = 3us") == len(words)


def test_the_first_library_files_define_no_further_values():
    """A new one would take the place of a node of that name in a spec that imports the file."""
    texts = {name: (ROOT / f"stdlib/{name}.tsn").read_text("utf-8") for name in FIRST_LIBRARY}
    counts = {name: len(re.findall(r"^let \w+ =", text, re.M)) for name, text in texts.items()}
    assert counts == {"ethernet": 11, "metric": 0, "topology": 0, "traffic": 13}


def test_the_docs_name_every_attribute():
    page = "".join((ROOT / "docs" / name).read_text("utf-8")
                   for name in ("language.md", "analysis.md"))
    assert [word for word in ATTRIBUTES if f"`{word}`" not in page] == []
