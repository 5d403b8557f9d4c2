"""Many rounds of updates on small networks whose latencies span several cycles. Each switch is
replayed frame by frame, and nanosecond by nanosecond."""

import json
import math
import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from support import oracle
from support.instances import Flow, Instance, Link, Node
from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", "1"))
ROUNDS = 14
HORIZON = 400  # ns; later than any old frame


class World:
    """A spec that keeps changing, and the limits that its flows put on updates."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.limits, self.made, self.has_metric = {}, 0, seed % 3 == 2
        nodes = [Node(f"n{i}", processing=rng.randint(5, 40)) for i in range(4)]
        self.links = [
            Link(f"n{a}", f"n{b}", propagation=rng.randint(0, 9),
                 metric_limit=2 if self.has_metric else None)
            for a, b in ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3))
        ]
        self.instance = Instance(tuple(nodes), tuple(self.links), wrap=seed % 3 != 1)

    def new_flow(self):
        rng, name = self.rng, f"f{self.made}"
        self.made += 1
        self.limits[name] = rng.choice([
            {}, {}, {}, {"pinned": True}, {"max_shift": rng.randint(0, 15)},
            {"max_affected": rng.randint(0, 4)},
        ])
        metric = rng.choice([(), (0.5,), (1,), (1, 0), (0, 0.5, 1)]) if self.has_metric else ()
        return Flow(name, *rng.sample(["n0", "n1", "n2", "n3"], 2), rng.choice([12, 12, 24, 36]),
                    duration=rng.randint(1, 4), metric=metric)

    def change_flows(self, plan):
        rng, running = self.rng, {entry["name"] for entry in plan["flows"]}
        flows = [f for f in self.instance.flows if f.name in running and rng.random() > 0.12]
        flows = [replace(f, duration=f.duration % 4 + 1) if rng.random() < 0.03 else f
                 for f in flows]
        self.instance = self.instance.with_flows(flows + [self.new_flow() for _ in range(5)])

    def change_network(self):
        rng, instance = self.rng, self.instance
        links = rng.sample(self.links, len(self.links) - 1)
        self.instance = replace(instance, **rng.choice([
            {"links": tuple(links)},
            {"links": tuple(self.links)},
            {"links": tuple(replace(link, metric_limit=1.5) for link in instance.links)},
            {"nodes": (replace(instance.nodes[0], processing=rng.randint(5, 40)),
                       *instance.nodes[1:])},
            {"tick": 3 - instance.tick},
        ]))

    @property
    def text(self):
        lines = self.instance.text.splitlines()
        for index, flow in enumerate(self.instance.flows, len(lines) - len(self.instance.flows)):
            for key, value in self.limits[flow.name].items():
                unit = "ns" if key == "max_shift" else ""
                lines[index] = f"{lines[index][:-1]}{key} = {str(value).lower()}{unit}; }}"
        return "\n".join(lines)


def frames(plan, is_old):
    """(link, nanosecond) for all that the frames sent before, or from, activation hold after it."""
    tick = plan["tick_ns"]
    for entry in plan["flows"]:
        cycle = entry["cycle_ns"]
        first = entry.get("start_delay_ns", 0)
        for sent in range(-cycle, -HORIZON, -cycle) if is_old else range(first, HORIZON, cycle):
            for hop in entry["hops"]:
                start = sent + hop["start_ns"]
                end = start + -(-hop["length_ns"] // tick) * tick
                yield from ((hop["from"], hop["to"], time) for time in range(max(start, 0), end))


def check_switch(old, new, seen):
    in_flight = set(frames(old, is_old=True))
    assert not in_flight & set(frames(new, is_old=False))
    for entry in new["flows"]:
        delay, cycle = entry.get("start_delay_ns", 0), entry["cycle_ns"]
        assert delay % cycle == 0
        if delay:  # and it waits no longer than it must
            sooner = {**new, "flows": [{**entry, "start_delay_ns": delay - cycle}]}
            assert in_flight & set(frames(sooner, is_old=False))
            seen["waits"] += 1
    cycles = [entry["cycle_ns"] for entry in old["flows"] + new["flows"]]
    assert new["activation_period_ns"] == math.lcm(*cycles)


def check_active_flow(before, after, limits, seen):
    assert "start_delay_ns" not in after
    if before["hops"] == after["hops"]:
        assert "shift_ns" not in after
        return
    arrivals = [entry["hops"][0]["start_ns"] + entry["latency_ns"] for entry in (before, after)]
    shift = arrivals[1] - arrivals[0]
    cycles = abs(shift) / after["cycle_ns"]
    affected = 1 if shift > 0 else math.floor(cycles) + math.ceil(cycles)
    assert (after["shift_ns"], after["frames_affected"]) == (shift, affected)
    assert not limits.get("pinned") and abs(shift) <= limits.get("max_shift", math.inf)
    assert affected <= limits.get("max_affected", math.inf)
    seen["moves"] += 1


def by_name(plan):
    return {entry["name"]: entry for entry in plan["flows"]}


def fits_without_moves(instance, old, new):
    """By brute force: whether the admitted requests have room while every active flow stays."""
    flows, was = {flow.name: flow for flow in instance.flows}, by_name(old)
    domains = [
        oracle.choices(instance, flows[name]) if "start_delay_ns" in entry
        else [oracle.stated_choice(instance, flows[name], was[name])]
        for name, entry in by_name(new).items()
    ]
    return oracle.combine(instance, domains, math.inf, math.inf) is not None


def update(world, path, engine, *flags):
    result = tsnc("update", "-", "--from", path, "--json", "--engine", engine, *flags,
                  stdin=world.text, expect=(0, 1, 3))
    return json.loads(result.stdout), result.stderr


def play_round(world, old, path, engine, seen):
    before = world.instance
    world.change_flows(old)
    is_calm = world.rng.random() > 0.2
    if not is_calm:
        world.change_network()
    new, said = update(world, path, engine)
    oracle.check_plan(world.instance, new)
    check_switch(old, new, seen)
    was, now = by_name(old), by_name(new)
    for flow in world.instance.flows:
        if flow not in before.flows:
            assert flow.name not in now or "start_delay_ns" in now[flow.name]
        elif is_calm or "start_delay_ns" not in now.get(flow.name, {"start_delay_ns": 0}):
            check_active_flow(was[flow.name], now[flow.name], world.limits[flow.name], seen)
        else:
            assert f"`{flow.name}`" in said
            seen["displaced"] += 1
    if is_calm and any("shift_ns" in entry for entry in new["flows"]):
        careful, _ = update(world, path, engine, "--defensive")
        check_switch(old, careful, Counter())
        assert not any("shift_ns" in entry for entry in careful["flows"])
        assert len(careful["flows"]) < len(new["flows"])
        seen["needless"] += fits_without_moves(world.instance, old, new)
    return new


@pytest.mark.parametrize("engine", ["search", "gfh"])
def test_every_switch_survives_a_replay(engine, tmp_path):
    seen, path = Counter(), tmp_path / "plan.json"
    for seed in range(3 * CASES):
        world = World(seed)
        plan = json.loads(tsnc("solve", "-", "--json", stdin=world.text).stdout)
        for _ in range(ROUNDS):
            path.write_text(json.dumps(plan))
            plan = play_round(world, plan, path, engine, seen)
            seen["long"] += any(e["latency_ns"] > 2 * e["cycle_ns"] for e in plan["flows"])
    assert min(seen[kind] for kind in ("waits", "moves", "displaced", "long")) >= 2, seen
    assert not seen["needless"], seen
