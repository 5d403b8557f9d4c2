"""Frames that go through FIFO queues and the exported gate lists are never late."""

import json
import os
import random
from collections import Counter

import pytest

from support import oracle, replay
from support.instances import Flow, Instance, Link, Node
from support.tool import tsnc
from support.wire import Rig, yang_of

CASES = int(os.environ.get("TSNC_CASES", 1))


def export(folder, instance, plan, form, *options, expect=0):
    (folder / "net.tsn").write_text(instance.text)
    (folder / "plan.json").write_text(json.dumps(plan))
    return tsnc("export", "net.tsn", "plan.json", "--format", form, "--max-entries", 100000,
                *options, cwd=folder, expect=expect)


def delays(folder, instance, plan, lists):
    """How long after their planned times frames arrive; early ones are negative."""
    flows = Rig(folder, instance.text, plan).simulate(
        "--rounds", 4, gates=yang_of(lists), expect=(0, 1))["flows"]
    return [flows[entry["name"]][key] - entry["latency_ns"]
            for entry in plan["flows"] for key in ("least_ns", "greatest_ns")]


def open_in(*spans):
    """A list of 100us that is open to scheduled frames in the spans, and else to other traffic."""
    edges = [0, *(edge for span in spans for edge in span), 100_000]
    return [(128 if n % 2 else 127, b - a) for n, (a, b) in enumerate(zip(edges, edges[1:]))], 0


def test_no_frame_is_late(tmp_path):
    seen = Counter()
    for seed in range(60 * CASES):
        instance, plan = replay.crowded(seed)
        options = random.Random(seed).choice(
            [[], [], ["--min-interval=0ns"], ["--min-interval=1us"], ["--guard=200B"]])
        result = export(tmp_path, instance, plan, "taprio", *options, expect=(0, 2))
        if result.returncode:
            assert "E703" in result.stderr and instance.tick > 1, (seed, result.stderr)
            seen["refused"] += 1
            continue
        found = delays(tmp_path, instance, plan, replay.read_taprio(result.stdout))
        assert max(found) == 0, seed
        if instance.tick == 1:
            assert min(found) == 0, seed
        seen["early"] += min(found) < 0
        seen["wrapped"] += "W723" in result.stderr
        seen["mixed"] += len({link.rate for link in instance.links}) > 1 and instance.tick >= 500
    assert min(seen["early"], seen["wrapped"], seen["mixed"]) >= 5 * CASES, seen
    assert seen["refused"] <= 20 * CASES, seen


@pytest.mark.parametrize("seed", range(4 * CASES))
def test_plans_of_the_planner_run_on_time(seed, tmp_path):
    instance, _ = replay.crowded(seed)
    instance = instance.with_flows([flow for flow in instance.flows if flow.frames == 1][:12])
    plan = json.loads(tsnc("solve", "-", "--json", stdin=instance.text).stdout)
    lists = replay.read_yang(export(tmp_path, instance, plan, "yang").stdout)
    assert max(delays(tmp_path, instance, plan, lists)) == 0


@pytest.mark.parametrize("seed", range(6 * CASES))
def test_formats_agree(seed, tmp_path):
    instance, plan = replay.crowded(seed)
    instance = instance.with_flows(flow for flow in instance.flows if flow.frames == 1)
    plan["flows"] = [e for e in plan["flows"] if e["name"] in {f.name for f in instance.flows}]
    rng = random.Random(seed)
    options = ["--min-interval=0ns", "--guard", rng.choice(["0ns", "700ns", "1522B"]),
               "--base-time", rng.choice([0, 12345, 1_800_000_000_000_000_123])]
    lists = replay.read_taprio(export(tmp_path, instance, plan, "taprio", *options).stdout)
    assert replay.read_yang(export(tmp_path, instance, plan, "yang", *options).stdout) == lists
    inet = replay.read_inet(export(tmp_path, instance, plan, "inet", *options).stdout)
    assert inet.keys() == lists.keys()
    for port, found in lists.items():
        for (cycle, spans), gate in zip(replay.gates(*found), inet[port]):
            constant = {(): (1, []), ((0, cycle),): (1, [(0, 1)])}
            assert gate == constant.get(tuple(spans), (cycle, spans))


def line(tick, processing, *placed):
    """Bridges a, b, c and d in a line, and flows with their phases."""
    nodes = tuple(Node(name, processing=processing.get(name, 0)) for name in "abcd")
    links = tuple(Link(*ends) for ends in ("ab", "bc", "cd"))
    instance = Instance(nodes, links, tuple(flow for flow, _ in placed), tick)
    return instance, replay.plan_of(instance, [
        replay.plan_entry(instance, flow, oracle.routes(instance, flow)[0], phase)
        for flow, phase in placed])


def test_a_train_that_would_be_overtaken_is_refused(tmp_path):
    # On b -> c the train has 10us to 15us, and the single frame joins the queue at 11us.
    instance, plan = line(10_000, {},
                          (Flow("train", "b", "c", 100_000, duration=1000, frames=5), 10_000),
                          (Flow("single", "a", "c", 100_000, duration=1000), 10_000))
    exact = {("a", "b"): open_in((10_000, 11_000)),
             ("b", "c"): open_in((10_000, 15_000), (20_000, 21_000))}
    assert max(delays(tmp_path, instance, plan, exact)) == 6000
    said = export(tmp_path, instance, plan, "yang", expect=2).stderr
    assert "`b -> c`, flow `single` may overtake flow `train`" in said


def test_a_gap_is_absorbed_only_where_that_is_safe(tmp_path):
    # `far` reaches b at 1.6us and c at 3.2us, for windows at 2us and 4us. If the gate of b stays
    # open after `near`, it leaves at 1.6us, and is at c at 2.8us: ahead of `local`.
    flows = [(Flow("far", "a", "d", 100_000, duration=600), 0),
             (Flow("near", "b", "c", 100_000, duration=600), 1000)]
    local = (Flow("local", "c", "d", 100_000, duration=600), 3000)
    instance, plan = line(1000, {"b": 1000, "c": 600}, *flows, local)
    script = export(tmp_path, instance, plan, "taprio", "--min-interval=0").stdout
    gates = replay.read_taprio(script)
    assert set(delays(tmp_path, instance, plan, gates)) == {0}
    gates["b", "c"] = open_in((1000, 2600))
    assert max(delays(tmp_path, instance, plan, gates)) == 1000
    said = export(tmp_path, instance, plan, "taprio", expect=2).stderr
    assert "`c -> d`, flow `far` may overtake flow `local`" in said

    instance, plan = line(1000, {"b": 1000, "c": 600}, *flows)
    gates = replay.read_taprio(export(tmp_path, instance, plan, "taprio").stdout)
    assert gates["b", "c"] == open_in((1000, 2600))
    assert set(delays(tmp_path, instance, plan, gates)) == {0}
