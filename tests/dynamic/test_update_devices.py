"""Rounds of updates with tolerances, trees, copies and waits. Flows come and go, listeners join and
leave, and cables fail. `verify --from` checks each switch, and so does a replay of its holds."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest

from support import choices, oracle, rules
from support.instances import Flow, Instance, Link, Node
from support.judge import seeds
from support.tool import tsnc

ROUNDS = 10
HORIZON = 480  # ns; later than any old frame
BRIDGES = ("n0", "n1", "n2", "n3")
CABLES = ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2))


class World:
    """A spec that keeps changing. Latencies span several cycles, so many frames are in flight."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.made = 0
        nodes = tuple(Node(name, processing=rng.randint(5, 40), send_jitter=rng.randrange(2),
                           processing_jitter=rng.randrange(2)) for name in BRIDGES)
        self.links = tuple(Link(BRIDGES[a], BRIDGES[b], margin=rng.choice([0, 0, 1]))
                           for cable in CABLES for a, b in (cable, cable[::-1]))
        self.instance = Instance(nodes, self.links, sync_error=seed % 2, priorities=(6, 7))

    def new_flow(self):
        rng = self.rng
        self.made += 1
        source, *listeners = rng.sample(BRIDGES, rng.choice([2, 2, 3]))
        return Flow(f"f{self.made}", source, tuple(sorted(listeners)), rng.choice([24, 24, 48]),
                    duration=rng.randint(1, 4), max_wait=rng.choice([0, 12, 20]),
                    redundancy=rng.choice([1, 1, 1, 1, 2]), phase=rng.choice([None, 0, 4]),
                    more=rng.choice(["", "", "pinned = true;"]))

    def with_other_listeners(self, flow):
        node = self.rng.choice([name for name in BRIDGES if name != flow.source])
        return replace(flow, destination=tuple(sorted({node} ^ set(flow.listeners) or {node})))

    def change(self, running):
        rng = self.rng
        flows = [f for f in self.instance.flows if f.name in running and rng.random() > 0.15]
        flows = [self.with_other_listeners(f) if rng.random() < 0.12 else f for f in flows]
        self.instance = self.instance.with_flows(flows + [self.new_flow() for _ in range(4)])
        if rng.random() < 0.3:
            cut = {BRIDGES[end] for end in rng.choice(CABLES)}
            links = tuple(link for link in self.links if {link.start, link.to} != cut)
            self.instance = replace(self.instance, links=links)


def holds(instance, plan, is_old):
    """What the frames sent before, or from, activation hold: of the wires, of the queues, and of
    the queues while they wait."""
    wires, queues, waits = set(), set(), set()
    flows = {flow.name: flow for flow in instance.flows}
    for entry in plan["flows"]:
        flow = flows[entry["name"]]
        phase, legs = choices.stated_legs(instance, flow, entry)
        origins = (range(-flow.cycle, -HORIZON, -flow.cycle) if is_old
                   else range(entry.get("start_delay_ns", 0), HORIZON, flow.cycle))

        def instants(start, width):
            return (origin + phase + start + t for origin in origins for t in range(width))

        for step in rules.steps_of(instance, flow, legs):
            port = step.link.start, step.link.to
            wires |= {(port, t) for t in instants(*rules.reserved(instance, flow, step))}
            queued = {(port, entry["priority"], t)
                      for t in instants(*rules.queued(instance, flow, step))}
            queues |= queued
            waits |= queued if step.ready is not None else set()
    return wires, queues, waits


def check_switch(before, old, after, new):
    old_wires, old_queues, old_waits = holds(before, old, is_old=True)
    wires, queues, waits = holds(after, new, is_old=False)
    assert not old_wires & wires
    assert not old_waits & queues and not old_queues & waits


def check_flows(before, old, after, new, seen):
    """Whatever the change leaves alone keeps running, under its address."""
    flows, now = {f.name: f for f in before.flows}, {e["name"]: e for e in new["flows"]}
    ports = {(link.start, link.to) for link in after.links}
    for was in old["flows"]:
        flow, entry = flows[was["name"]], now.get(was["name"])
        is_cut = any((hop["from"], hop["to"]) not in ports for hop in was["hops"])
        if entry:
            assert (entry["mac"], entry["vlan"]) == (was["mac"], was["vlan"])
            seen["re-routed"] += is_cut
            seen["joined"] += len(entry["listeners"]) > len(was["listeners"])
            seen["left"] += len(entry["listeners"]) < len(was["listeners"])
        # A cable that comes back may oblige copies to part.
        is_bound = flow.redundancy > 1 and before.links != after.links
        if flow in after.flows and not is_cut and not is_bound:
            assert entry and "start_delay_ns" not in entry, flow.name
            assert entry["hops"] == was["hops"] or "shift_ns" in entry and not flow.more, flow.name
            seen["moved"] += "shift_ns" in entry
            seen["waiting"] += any(hop.get("waits") for hop in was["hops"])


@pytest.mark.parametrize("turn", seeds(1))
def test_every_switch_is_safe(turn, tmp_path):
    seen, spec = Counter(), tmp_path / "spec.tsn"
    old_file, new_file = tmp_path / "old.json", tmp_path / "new.json"
    for world in map(World, range(4 * turn, 4 * turn + 4)):
        tsnc("solve", "-", "-o", new_file, stdin=world.instance.text)
        for _ in range(ROUNDS):
            new_file.replace(old_file)
            before, old = world.instance, json.loads(old_file.read_text())
            world.change({entry["name"] for entry in old["flows"]})
            spec.write_text(world.instance.text)
            tsnc("update", spec, "--from", old_file, "-o", new_file, expect=(0, 1, 3))
            tsnc("verify", spec, new_file, "--from", old_file)
            tsnc("simulate", spec, new_file, "--rounds", 8)
            new = json.loads(new_file.read_text())
            oracle.check_plan(world.instance, new)
            check_switch(before, old, world.instance, new)
            check_flows(before, old, world.instance, new, seen)
    assert min(seen[kind] for kind in "re-routed joined left moved waiting".split()) > 0, seen


def test_copies_that_a_lost_cable_forces_together_are_named(tmp_path):
    spec = """network { rate = 1Gbps; } bridge a, s, t, b;
        link a <-> s; link s <-> b; link a <-> t; %s
        flow f: a -> b { cycle = 1ms; size = 100B; redundancy = 2; }"""
    plan = tmp_path / "plan.json"
    assert "W330" not in tsnc("solve", "-", "-o", plan, stdin=spec % "link t <-> b;").stderr
    assert "bridge `s`" in tsnc("update", "-", "--from", plan, stdin=spec % "").stderr


@pytest.mark.parametrize("network", ["tick = 5ns;", "sync_error = 2ns;"])
def test_a_flow_that_just_fits_an_installed_schedule_stays(network, tmp_path):
    """Rounded to the tick, or with its distance to other frames, its window would not fit."""
    spec, old = tmp_path / "spec.tsn", tmp_path / "old.json"
    spec.write_text(f"""network {{ {network} }} bridge a, b;
    schedule slot {{ cycle = 100ns; open = [10ns..43ns]; }}
    link a -> b {{ schedule = slot; }}
    flow f: a -> b {{ cycle = 100ns; duration = 33ns; }}""")
    tsnc("solve", spec, "-o", old)
    new = json.loads(tsnc("update", spec, "--from", old, "--json").stdout)
    assert new["flows"] == json.loads(old.read_text())["flows"]
