"""Follows the steps of a switch-over: every frame of either plan finds its gate as it needs it,
and each bridge sends it where its plan does."""

import csv
import json
import os
import random
from collections import Counter
from dataclasses import replace
from functools import partial

import pytest

from support.instances import Flow, Instance, Link, Node
from support.plants import Plant
from support.switch import BASE_TIME, check_gates, follow
from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", 1))
FEATURES = {"tolerances", "short", "trees", "copies", "waits", "lists", "queues"}


def check_frame(instance, network, flow, origin, vlan):
    overruns = {(link.start, link.to): -(-instance.gap * 10**9 // link.rate) if link.rate else 0
                for link in instance.links}
    check_gates(network, flow, origin, instance.sync_error or 0, overruns.get)
    for hop in flow["hops"]:
        copy = hop.get("copy", 0)
        if hop["from"] != flow["hops"][0]["from"]:
            neighbours = [link.to for link in instance.links if link.start == hop["from"]]
            key = hop["from"], flow["mac"], vlan + copy
            assert network.ports_taken(key, origin + hop["start_ns"]) == {
                neighbours.index(other["to"]) + 1 for other in flow["hops"]
                if (other["from"], other.get("copy", 0)) == (hop["from"], copy)}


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
    follow(folder, old, new, steps, partial(check_frame, after))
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
