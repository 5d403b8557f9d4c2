"""Follows the steps of a switch-over: every frame of either plan finds its gate as it needs it,
and each bridge sends it where its plan does."""

import csv
import json
import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from support import replay
from support.instances import Flow, Instance, Link, Node
from support.plants import Plant
from support.tool import tsnc
from support.wire import PORT

CASES = int(os.environ.get("TSNC_CASES", 1))
FEATURES = {"tolerances", "short", "trees", "copies", "waits", "lists", "queues"}
BASE_TIME = 1_800_000_000_000_000_007


class Network:
    """What the devices run over time, counted from the base time."""

    def __init__(self):
        self.lists = {}  # by port: (start, gate of each priority), in order of time
        self.forwarding = []  # (loaded at, {(bridge, address, vlan): ports})

    def load(self, path, time):
        data = json.loads(path.read_text())
        interfaces = data["ietf-interfaces:interfaces"]["interface"]
        lists = replay.read_yang(path.read_text())
        for interface, (port, (entries, start)) in zip(interfaces, lists.items()):
            classes = interface[PORT]["traffic-class"]["traffic-class-table"]
            gates = replay.gates(entries, start - BASE_TIME)
            assert start - BASE_TIME >= time
            self.lists.setdefault(port, []).append(
                (start - BASE_TIME, [gates[classes[f"priority{p}"]] for p in range(8)]))
        for bridge in data.get("ieee802-dot1q-bridge:bridges", {}).get("bridge", []):
            database = bridge["component"][0].get("filtering-database", {})
            self.forwarding.append((time, {
                (bridge["name"], entry["address"].replace("-", ":"), int(entry["vids"])):
                {row["port-ref"] for row in entry["port-map"]
                 if row["static-filtering-entries"]["control-element"] == "forward"}
                for entry in database.get("filtering-entry", [])}))

    def open_time(self, port, priority, start, end):
        def until(gate, time):
            laps, rest = divmod(time, gate[0])
            return sum(laps * (b - a) + min(max(rest, a), b) - a for a, b in gate[1])

        lists = self.lists[port]
        ends = [later for later, _ in lists[1:]] + [end]
        total = 0
        for (first, gates), last in zip(lists, ends):
            span = max(start, first), min(end, last)
            total += max(0, until(gates[priority], span[1]) - until(gates[priority], span[0]))
        return total

    def ports_taken(self, key, time):
        tables = [table for loaded, table in self.forwarding if loaded <= time and key in table]
        return tables[-1][key]


def check_frame(instance, network, flow, origin, vlan):
    talker = flow["hops"][0]["from"]
    starts = {(hop.get("copy", 0), hop["to"]): hop["start_ns"] for hop in flow["hops"]}
    for hop in flow["hops"]:
        port, start = (hop["from"], hop["to"]), origin + hop["start_ns"]
        copy = hop.get("copy", 0)
        error = 0 if hop["from"] == talker else instance.sync_error or 0
        step = 1000 if hop.get("waits") else 0  # the most by which a gate_step may delay it
        opens, shuts = start + step, start + hop["length_ns"]
        if hop.get("waits"):
            ready = origin + starts[copy, hop["from"]] + hop["ready_after_ns"]
            assert network.open_time(port, flow["priority"], ready - error, start) == 0
        else:
            opens, shuts = opens - error, shuts + error
        assert network.open_time(port, flow["priority"], opens, shuts) == max(0, shuts - opens)
        assert network.open_time(port, 0, opens, shuts) == 0
        if hop["from"] != talker:
            neighbours = [link.to for link in instance.links if link.start == hop["from"]]
            assert network.ports_taken((hop["from"], flow["mac"], vlan + copy), start) == {
                neighbours.index(other["to"]) + 1 for other in flow["hops"]
                if (other["from"], other.get("copy", 0)) == (hop["from"], copy)}


def follow(instance, folder, old, new, steps):
    network = Network()
    for path in (folder / "old").iterdir():
        network.load(path, 0)
    times = {step: min(int(row["time_ns"]) for row in steps if row["step"] == step) - BASE_TIME
             for step in {row["step"] for row in steps}}
    for row in steps:
        if row["action"] == "load":
            assert int(row["time_ns"]) - BASE_TIME == times[row["step"]]
            network.load(folder / "steps" / row["file"], 1 if row["step"] == "1" else times["3"])
    period = new["activation_period_ns"]
    end = max(times.values()) + 2 * period
    for name in {flow["name"] for plan in (old, new) for flow in plan["flows"]}:
        before, after = (next((f for f in plan["flows"] if f["name"] == name), None)
                         for plan in (old, new))
        stretches = [(times["1"] - period, before, before and before["vlan"])]
        stretches += [(int(row["time_ns"]) - BASE_TIME, after if row["vlan"] else None,
                       row["vlan"] and int(row["vlan"])) for row in steps if row["flow"] == name]
        _, last, vlan = stretches[-1]
        assert (last and (last["hops"], vlan)) == (after and (after["hops"], after["vlan"]))
        for (start, flow, vlan), (stop, *_) in zip(stretches, [*stretches[1:], (end,)]):
            assert not flow or start % flow["cycle_ns"] == 0
            for origin in range(start, stop, flow["cycle_ns"]) if flow else []:
                check_frame(instance, network, flow, origin, vlan)


def switch(folder, before, after):
    """Plans, updates and follows the steps. Returns them; none if the export refuses."""
    (folder / "old.tsn").write_text(before.text)
    (folder / "new.tsn").write_text(after.text)
    quick = {"cwd": folder, "expect": (0, 1, 3)}
    tsnc("solve", "old.tsn", "-qo", "old.json", "--engine=search", "--time-limit=0.2", **quick)
    tsnc("update", "new.tsn", "--from", "old.json", "-qo", "new.json", "--time-limit=0.2", **quick)
    common = ["--format=yang", "--base-time", BASE_TIME]
    tsnc("export", "old.tsn", "old.json", *common, "-o", "old/", cwd=folder)
    result = tsnc("export", "new.tsn", "new.json", *common, "-o", "steps/", "--from=old.json",
                  "--at", BASE_TIME + 5_000_001, cwd=folder, expect=(0, 2))
    if result.returncode:
        assert "E716" in result.stderr
        return []
    with open(folder / "steps/steps.csv") as table:
        steps = list(csv.DictReader(table))
    old, new = (json.loads((folder / name).read_text()) for name in ("old.json", "new.json"))
    follow(after, folder, old, new, steps)
    return steps


def changed_plant(seed):
    """Some flows go, some come, and those on one cable must leave it."""
    rng = random.Random(seed)
    plant = Plant(seed, FEATURES, always={"waits"} if seed % 2 else ())
    before = plant.with_flows(rng.choice([6, 14, 30]))
    before = replace(before, links=tuple(replace(link, margin=10) for link in before.links))
    flows = [flow for flow in before.flows if rng.random() < 0.8]
    flows += [replace(plant.flow(), phase=rng.choice([None, 0])) for _ in range(5)]
    cut = rng.choice([set()] + [{link.start, link.to} for link in before.links])
    links = [replace(link, more=link.more + " metric_limit = 0;")
             if {link.start, link.to} == cut else link for link in before.links]
    return before, replace(before, links=tuple(links)).with_flows(
        replace(flow, more=flow.more + " metric = 1;") for flow in flows)


def test_no_frame_is_late_or_astray(tmp_path):
    seen = Counter()
    for seed in range(12 * CASES):
        print("seed", seed)
        (tmp_path / str(seed)).mkdir()
        steps = switch(tmp_path / str(seed), *changed_plant(seed))
        seen.update({row["step"] + row["action"] for row in steps})
    assert seen["1load"] >= 10 * CASES and seen["2change"] and seen["4change"], seen


@pytest.mark.parametrize("phase, step", [(50_000, "2"), (95_000, "4")])
def test_a_frame_that_waits_through_the_activation(phase, step, tmp_path):
    def flow(name, talker, **rest):
        return Flow(name, talker, ("c",), 100_000, duration=4000, **rest)

    nodes = (Node("s", processing=1000), *(Node(name, False) for name in "abc"))
    links = tuple(Link(*ends) for name in "abc" for ends in (("s", name), (name, "s")))
    network = Instance(nodes, links, priorities=(6, 7))
    # `held` waits on s -> c for the first 4us of each cycle. With the phase 95us, `late` passes
    # there at that time. `early` passes while the old `slow` waits, which is before the activation.
    before = network.with_flows([
        flow("first", "a", phase=95_000, priority=6), flow("quick", "a", phase=20_000, priority=6),
        flow("held", "b", phase=95_000, priority=7, max_wait=9000),
        flow("slow", "b", phase=20_000, priority=7, max_wait=9000)])
    after = network.with_flows([flow("late", "a", phase=phase, priority=7),
                                flow("early", "a", phase=20_000, priority=7)])
    steps = switch(tmp_path, before, after)
    assert [row["step"] for row in steps if row["flow"] == "late"] == [step]
