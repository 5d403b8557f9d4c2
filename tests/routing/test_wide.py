"""Flows with thousands of listeners."""

import json

import pytest

from support.tool import tsnc

SIDE = 40
GRID = f"""network {{ rate = 1Gbps; }}
for i in 0..{SIDE * SIDE} {{ bridge n[i];
  if i % {SIDE} > 0 {{ link n[i - 1] <-> n[i]; }}
  if i >= {SIDE} {{ link n[i - {SIDE}] <-> n[i]; }} }}
"""


def test_a_broadcast_takes_shortest_paths():
    spec = GRID + f"flow f: n[0] -> n[1..{SIDE * SIDE}] {{ cycle = 1ms; duration = 1us; }}"
    (flow,) = json.loads(tsnc("solve", "-", "--json", stdin=spec).stdout)["flows"]
    assert {listener["node"]: listener["latency_ns"] for listener in flow["listeners"]} == {
        f"n[{i}]": 1000 * sum(divmod(i, SIDE)) for i in range(1, SIDE * SIDE)}


@pytest.mark.parametrize("route, middle", [("", {"s"}), ("route = [PATHS];", {"s", "t"})])
def test_a_broadcast_keeps_to_its_route(route, middle):
    route = route.replace("PATHS", ", ".join(f"[a, t, s, h[{i}]]" for i in range(1500)))
    spec = f"""host a, h[0..1500]; bridge s, t; link a -> s; link a -> t; link t -> s;
        for i in 0..1500 {{ link s -> h[i]; }}
        flow f: a -> h[0..1500] {{ cycle = 1ms; duration = 1us; {route} }}"""
    (flow,) = json.loads(tsnc("solve", "-", "--json", stdin=spec).stdout)["flows"]
    assert {hop["from"] for hop in flow["hops"]} == {"a", *middle}


def test_a_deadline_that_one_listener_of_a_broadcast_misses():
    spec = GRID + "flow f: n[0] -> n[1..1600] { cycle = 1ms; duration = 1us; deadline = 77us; }"
    assert "to `n[1599]` takes 78us" in tsnc("check", "-", stdin=spec, expect=1).stderr
