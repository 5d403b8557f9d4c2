"""The standard library, against graphs built here and values worked by hand."""

import re
from collections import Counter

import pytest

from specs import flat, refusal, shown
from support.tool import ROOT

TOPOLOGY = 'import "std/topology";'


def graph(call):
    """The number of bridges, and the edges as pairs of indices, the lower first."""
    printed = flat(TOPOLOGY + call)
    edges = re.findall(r"^link n\[(\d+)\] <-> n\[(\d+)\];$", printed, re.M)
    assert len(edges) == printed.count("link ")
    return printed.count("bridge "), {(int(a), int(b)) for a, b in edges}


def pairs(count, joined):
    return count, {(a, b) for b in range(count) for a in range(b) if joined(a, b)}


@pytest.mark.parametrize("call, expected", [
    ("line(n, 1);", (1, set())),
    ("line(n, 5);", pairs(5, lambda a, b: b - a == 1)),
    ("ring(n, 3);", pairs(3, lambda a, b: True)),
    ("ring(n, 12, 3);", pairs(12, lambda a, b: min(b - a, 12 - (b - a)) <= 3)),
    ("star(n, 6);", pairs(6, lambda a, b: a == 0)),
    ("tree(n, 11, children = 3);", pairs(11, lambda a, b: 3 * a < b <= 3 * a + 3)),
    ("grid(n, 3, 4);", pairs(12, lambda a, b: abs(a // 4 - b // 4) + abs(a % 4 - b % 4) == 1)),
    ("random_graph(n, 1, 0, 1);", (1, set())),
    ("random_graph(n, 6, 10, 1);", pairs(6, lambda a, b: True)),
    ("random_graph(n, 7, 15, 2);", pairs(7, lambda a, b: True)),
])
def test_topologies(call, expected):
    assert graph(call) == expected


def is_connected(count, edges):
    """Holds if each node but the first has a lower neighbour."""
    return {b for _, b in edges} == set(range(1, count))


def test_random_graphs_are_connected_and_follow_their_seed():
    first, second = (graph(f"random_graph(n, 30, 12, {seed});") for seed in (1, 2))
    assert len(first[1]) == len(second[1]) == 41 and first != second
    assert is_connected(*first) and is_connected(*second)


def test_random_graphs_keep_the_shapes_of_the_first_release():
    """Users' specs rely on these. Never edit them."""
    tree = {(0, 1), (0, 2), (0, 3), (1, 4), (0, 5)}
    assert graph("scale_free(n, 8, 7);") == (8, tree | {(3, 6), (1, 7)})
    assert graph("random_graph(n, 6, 3, 7);") == (6, tree | {(1, 2), (2, 3), (2, 5)})


def test_scale_free_degrees_follow_the_power_law():
    """A share of 4 / (k (k + 1) (k + 2)) has degree k; uniform attachment would give 1/2, 1/4."""
    count, edges = graph("scale_free(n, 2000, 1);")
    assert len(edges) == count - 1 and is_connected(count, edges)
    shares = Counter(Counter(node for edge in edges for node in edge).values())
    assert abs(shares[1] / count - 2 / 3) < 0.03 and abs(shares[2] / count - 1 / 6) < 0.03


@pytest.mark.parametrize("call", ["ring(n, 2);", "ring(n, 6, 3);", "line(n, 0);", "tree(n, 3, 0);",
                                  "grid(n, -1, -1);", "random_graph(n, 4, 4, 1);"])
def test_impossible_topologies_say_so(call):
    assert refusal(TOPOLOGY + call) == ["E144"]


def test_a_spec_cannot_change_what_the_library_does():
    assert graph("template graph() { } let edges = 0; line(n, 2);") == (2, {(0, 1)})


def test_ethernet_and_metrics():
    table = {
        "frame(1500B) == max_frame": "true", "frame(10B)": "64B", "udp_frame(100B)": "150B",
        "wire_time(min_frame, ethernet_1g)": "672ns", "wire_time(64B, ethernet_10g)": "68ns",
        "copper_delay(100)": "500ns", "fibre(ethernet_1g, 2.5).propagation": "13ns",
        "constant(2, 1 / 3)": "[0.333, 0.333]", "ramp(4, 0.9, 0)": "[0.9, 0.6, 0.3, 0]",
        "ramp(1, 2, 5)": "[2]", "trailer(4, 1)": "[1, 0.5, 0.25, 0.125]",
        "trailer(2000, 1, 0.999)[1000]": "0.368",
        "triangle(4, 1)": "[0, 0.5, 1, 0.5]", "mean([1, 0, 1], step = 0.1)": "0.7",
    }
    actual = shown(list(table), 'import "std/ethernet"; import "std/metric";')
    assert dict(zip(table, actual)) == table


def test_each_class_makes_a_flow_and_the_docs_give_its_figures():
    classes = re.findall(r"^let (\w+) =", (ROOT / "stdlib/traffic.tsn").read_text(), re.M)
    printed = flat('import "std/traffic"; host a, b; link a -> b { rate = 1Gbps; }' + "".join(
        f"flow {name}: a -> b {{ use {name}; }}" for name in classes))
    flows = re.findall(r"flow (\w+):.* cycle = (\w+); size = (\w+);(?: frames = (\d+);)? "
                       r"deadline = (\w+);", printed)
    assert len(flows) == len(classes) > 0
    page = (ROOT / "docs/stdlib.md").read_text("utf-8")
    for name, cycle, size, frames, deadline in flows:
        assert f"| `{name}` | {cycle} | {size} | {frames or 1} | {deadline} |" in page


def test_the_docs_list_every_definition():
    page = (ROOT / "docs/stdlib.md").read_text("utf-8")
    for path in (ROOT / "stdlib").glob("*.tsn"):
        names = re.findall(r"^(?:let|template) (\w+)", path.read_text("utf-8"), re.M)
        assert names and [name for name in names if not re.search(rf"`{name}[`(]", page)] == []
