"""The first plan of a loaded network, and the choice of flows in an overloaded one."""

import json
from collections import Counter

import pytest

from support.tool import tsnc


def solve(spec, *flags, expect=0):
    return json.loads(tsnc("solve", "-", "--json", *flags, stdin=spec, expect=expect).stdout)


@pytest.mark.parametrize("tick", ["1ns", "1us"])
def test_flows_that_may_wait_spread_over_equal_ways(tick):
    """Each of three ways holds 20 flows. Filling one after another would give 20, 10 and none."""
    plan = solve(f"""
    network {{ tick = {tick}; }} bridge left, right;
    for i in 0..3 {{ bridge via[i]; link left -> via[i]; link via[i] -> right; }}
    for i in 0..30 {{
      flow f[i]: left -> right {{ cycle = 100us; duration = 5us; max_wait = 9us; }}
    }}
    """)
    assert list(Counter(flow["hops"][0]["to"] for flow in plan["flows"]).values()) == [10, 10, 10]
    assert not any(hop.get("waits") for flow in plan["flows"] for hop in flow["hops"])


def test_short_routes_are_chosen_where_they_bring_more():
    """A flow over both links takes the room of two others, and has the utility of one and a half.
    Its longer frames would come first in a plain pass."""
    plan = solve("""
    network { tick = 1us; } bridge a, b, c; link a -> b; link b -> c;
    let usual = { cycle = 400us; max_wait = 400us; };
    for i in 0..50 { flow both[i]: a -> c { use usual; duration = 8us; utility = 3; } }
    for i in 0..100 {
      flow first[i]: a -> b { use usual; duration = 4us; utility = 1; }
      flow second[i]: b -> c { use usual; duration = 4us; utility = 1; }
    }""", expect=1)
    assert plan["utility"] == {"value": 200, "upper_bound": 200}
