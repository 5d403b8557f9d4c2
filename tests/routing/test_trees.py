"""Which tree a flow gets where nothing is in its way."""

import json

import pytest

from support.tool import tsnc


def latency(ways, listeners):
    spec = f"""network {{ rate = 1Gbps; }} host t, p, q; bridge x, m, y;
        link t -> x; {ways} link y -> p; link y -> q;
        flow f: t -> {listeners} {{ cycle = 1ms; size = 1000B; }}"""
    return json.loads(tsnc("solve", "-", "--json", stdin=spec).stdout)["flows"][0]["latency_ns"]


@pytest.mark.parametrize("ways", [
    "link quick: x -> y; link slow: x -> y { rate = 100Mbps; }",
    "link slow: x -> y { rate = 100Mbps; } link quick: x -> y;",
    "link x -> m; link m -> y; link x -> y { rate = 100Mbps; }",
    "link x -> m; link m -> y; link x -> y { propagation = 50us; }",
])
def test_a_tree_shuns_a_slow_link_as_a_path_does(ways):
    assert latency(ways, "[p, q]") == latency(ways, "p")


@pytest.mark.parametrize("kind", ["", "scheduled = false; priority = 2;"])
@pytest.mark.parametrize("longer", [1, 20])
def test_each_copy_stays_in_its_own_network(kind, longer):
    """The second network is a line of bridges, and may be much the slower way."""
    spec = f"""network {{ rate = 1Gbps; }} host t, p, q, r; bridge red;
        for i in 0..{longer} {{ bridge blue[i]; }}
        for i in 1..{longer} {{ link blue[i - 1] <-> blue[i]; }}
        link t <-> red; link t <-> blue[0];
        for h in [p, q, r] {{ link h <-> red; link h <-> blue[{longer} - 1]; }}
        flow f: t -> [p, q, r] {{ cycle = 1ms; size = 90B; redundancy = 2; {kind} }}"""
    plan = json.loads(tsnc("solve", "-", "--json", stdin=spec).stdout)
    [flow] = plan["flows"] + plan.get("unscheduled", [])
    links = [(hop["from"], hop["to"]) for hop in flow["hops"]]
    assert len(links) == len(set(links)) == 7 + longer
