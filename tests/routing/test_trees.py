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
