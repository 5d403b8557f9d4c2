"""On seeded networks with rings, gates and shapers, no simulated frame passes its bound, and the
emitted script finds the same bounds as tsnc."""

import json
import os
import random

import pytest

from support.analysis import load_script
from support.wire import Rig

CASES = 12 * int(os.environ.get("TSNC_CASES", 1))


def sometimes(rng, text, odds=0.3):
    return text if rng.random() < odds else ""


def random_link(rng, a, b, asynchronous):
    shaped = rng.choice([[], [], [5], [5, 4], [4]])
    shaped = [priority for priority in shaped if priority not in asynchronous]
    express = rng.choice([[6], [6, 5], [3], [5, 2]])
    slopes = [f"{rng.choice([14, 20, 30])}Mbps" for _ in shaped]
    return f"link {a} <-> {b} {{" + " ".join([
        f"rate = {rng.choice([100, 100, 100, 1000])}Mbps;",
        sometimes(rng, f"propagation = {rng.randrange(2000)}ns;"),
        sometimes(rng, f"preemption = true; {sometimes(rng, f'express = {express};', 0.7)}", 0.4),
        sometimes(rng, f"asynchronous_shaped = {asynchronous};", 0.85),
        sometimes(rng, "margin = 3us;", 0.1),
        sometimes(rng, "queues = 5;", 0.15),
        sometimes(rng, "max_gate_entries = 6;", 0.15),
        sometimes(rng, f"best_effort_frame = {rng.choice(['none', '200B'])};"),
        f"credit_shaped = {shaped};" if shaped else "",
        sometimes(rng, f"idle_slope = [{', '.join(slopes)}];", 0.5) if shaped else "",
    ]) + "}"


def random_flow(rng, index, hosts, priorities):
    talker, *listeners = rng.sample(hosts, rng.choice([2, 2, 3]))
    size = rng.choice([64, 110, 200, 700, 1500])
    terms = [f"size = {size}B;", sometimes(rng, "min_size = 64B;")]
    if not priorities:
        terms.append(f"cycle = {rng.choice([1, 2])}ms;")
    else:
        bucket = f"token_bucket({(size + 20) * rng.randint(1, 6)}B, {rng.randint(1, 16)}Mbps)"
        rhythm = f"cycle = {rng.choice([1500, 2000, 3333])}us; frames = {rng.randint(1, 2)};"
        terms += [f"scheduled = false; priority = {rng.choice(priorities)};",
                  rng.choice([f"arrival = {bucket};", rhythm]),
                  sometimes(rng, "redundancy = 2;", 0.1)]
    return f"flow f{index}: {talker} -> [{', '.join(listeners)}] {{ {' '.join(terms)} }}"


def random_network(rng):
    count = rng.randint(3, 6)
    hosts = [f"h{i}" for i in range(count)]
    tolerances = ["sync_error = 1us;", "send_jitter = 5us;", "processing_jitter = 4us;"]
    lines = [f"network {{ processing = 2us; {' '.join(sometimes(rng, t) for t in tolerances)} }}"]
    asynchronous = rng.choice([[], [], [3], [4]])
    priorities = rng.sample(range(2, 7), rng.choice([1, 2, 5])) + asynchronous
    is_one_way = rng.random() < 0.5
    for i, host in enumerate(hosts):
        cable = random_link(rng, f"s{i}", f"s{(i + 1) % count}", asynchronous)
        lines += [f"host {host}; bridge s{i} {{ {sometimes(rng, 'cut_through = 24B;', 0.2)} }}",
                  random_link(rng, host, f"s{i}", asynchronous),
                  cable.replace("<->", "->") if is_one_way else cable]
    scheduled = rng.randint(0, 3)
    flows = range(scheduled + rng.randint(3, 8))
    lines += [random_flow(rng, i, hosts, priorities * (i >= scheduled)) for i in flows]
    return "\n".join(lines)


def random_chain(rng):
    """Large bursts that join and leave a line, where the whole path gives many bounds."""
    count = rng.randint(3, 7)
    asynchronous = rng.choice([[], [], [], [4]])
    lines = [f"network {{ {sometimes(rng, 'processing_jitter = 4us;')} }}"]
    for i in range(count):
        lines += [f"host h{i}; bridge s{i} {{ {sometimes(rng, 'cut_through = 24B;')} }}",
                  f"link h{i} <-> s{i} {{ rate = {rng.choice([100, 1000])}Mbps; }}"]
        lines += [random_link(rng, f"s{i - 1}", f"s{i}", asynchronous)] if i else []
    lines.append(f"flow w: h0 -> h{count - 1} {{ cycle = 1ms; size = {rng.choice([64, 900])}B; }}")
    for i in range(rng.randint(1, 4)):
        first, last = sorted(rng.sample(range(count), 2)) if i else (0, count - 1)
        size, frames = rng.choice([110, 700, 1500]), rng.randint(2, 30)
        rhythm = f"cycle = {frames * size * rng.randint(1, 3)}us; frames = {frames};"
        bucket = f"arrival = token_bucket({frames * (size + 20)}B, {rng.randint(2, 9)}Mbps);"
        sizes = f"size = {size}B; {sometimes(rng, 'min_size = 64B;')}"
        message = f"payload = {frames * size}B; frequency = {rng.choice([30, 70])}Hz;"
        lines.append(f"flow f{i}: h{first} -> h{last} {{ scheduled = false;"
                     f" priority = {rng.choice([4, 4, 4, 6])};"
                     f" {rng.choice([sizes + rhythm, sizes + bucket, message])} }}")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(CASES))
@pytest.mark.parametrize("draw", [random_network, random_chain])
def test_simulation_and_script_agree_with_the_bounds(draw, seed, tmp_path):
    rig = Rig(tmp_path, draw(random.Random(seed)))
    rig.run("verify")
    found = json.loads(rig.analyze("--json", "--script", "net.py", expect=(0, 1)).stdout)
    flows = [flow for flow in found["flows"] if not flow["left_out"]]
    assert [flow["name"] for flow in flows] == [flow["name"] for flow in rig.plan["unscheduled"]]
    assert flows

    script = load_script(tmp_path / "net.py")
    seen = rig.simulate("--rounds", 32)["flows"]
    for flow in flows:
        bounds = {end["node"]: (end["delay_ns"], end["jitter_ns"]) for end in flow["listeners"]}
        assert script.flow_bounds(flow["name"]) == bounds
        for end in seen[flow["name"]]["listeners"]:
            delay, jitter = bounds[end["node"]]
            assert delay is None or (end["greatest_ns"] <= delay and end["jitter_ns"] <= jitter)
    for port in found["ports"]:
        queues = [(queue["delay_ns"], queue["backlog_bit"]) for queue in port["queues"]]
        assert script.queue_bounds(port["port"]) == queues
