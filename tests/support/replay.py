"""Reads exported gate lists back, and makes crowded plans to export.

A gate is (cycle, [(start, end), ...]): when it is open, on the network's clock. A port is
(from, to), and has a gate for each of the eight classes.
"""

import json
import math
import random
import re
import shlex
from fractions import Fraction

from support import oracle
from support.instances import Flow, Instance, Link, Node
from support.wire import PORT, TABLE


def gate(pieces, origin):
    """From consecutive (is_open, length) pieces that start at `origin`."""
    cycle = sum(length for _, length in pieces)
    spans, time = [], origin
    for is_open, length in pieces:
        assert length > 0
        start = time % cycle
        if is_open:
            spans += [(start, min(start + length, cycle)), (0, start + length - cycle)]
        time += length
    merged = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        merged.append((merged.pop()[0] if merged and merged[-1][1] == start else start, end))
    return cycle, merged


def gates(entries, base_time):
    return [gate([(mask >> n & 1, length) for mask, length in entries], base_time)
            for n in range(8)]


def read_taprio(script):
    """The (mask, length) entries and the base time of each port."""
    ports = {}
    commands = re.findall(r"# (\S+) -> (\S+), cycle.*\n *(tc .*)", script.replace("\\\n", ""))
    for start, to, command in commands:
        words = shlex.split(command)
        entries = [(int(words[i + 2], 16), int(words[i + 3]))
                   for i, word in enumerate(words) if word == "sched-entry"]
        ports[start, to] = entries, int(words[words.index("base-time") + 1])
    return ports


def gated_interfaces(data):
    """Those that the document gives a list: a port with an installed one has none."""
    return [interface for interface in data["ietf-interfaces:interfaces"].get("interface", [])
            if TABLE in interface.get(PORT, {})]


def read_yang(document):
    """As read_taprio."""
    ports = {}
    for interface in gated_interfaces(json.loads(document)):
        table = interface[PORT][TABLE]
        entries = [(entry["gate-states-value"], entry["time-interval-value"])
                   for entry in table["admin-control-list"]["gate-control-entry"]]
        assert Fraction(**table["admin-cycle-time"]) * 10**9 == sum(n for _, n in entries)
        base = table["admin-base-time"]
        ports[tuple(interface["description"].split(" -> "))] = (
            entries, int(base["seconds"]) * 10**9 + base["nanoseconds"])
    return ports


def read_inet(ini):
    """The gates of each port. One that never changes has the cycle 1."""
    ports = {}
    for start, to, lines in re.findall(r"^# (\S+) -> (\S+), cycle.*\n((?:.+\n)+)", ini, re.M):
        values = dict(re.findall(r"transmissionGate(\S+) = (.*)", lines))
        ports[start, to] = []
        for n in range(int(re.search(r"numTrafficClasses = (\d)", lines)[1])):
            durations = [int(d) for d in re.findall(r"(\d+)ns", values[f"[{n}].durations"])]
            assert len(durations) % 2 == 0
            first = values[f"[{n}].initiallyOpen"] == "true"
            pieces = [(first == (i % 2 == 0), d) for i, d in enumerate(durations or [1])]
            ports[start, to].append(gate(pieces, -int(values[f"[{n}].offset"][:-2])))
    return ports


def plan_entry(instance, flow, route, phase):
    hops = [{"from": link.start, "to": link.to, "start_ns": phase + offset,
             "length_ns": oracle.length(instance, flow, link)}
            for link, offset in zip(route, oracle.offsets(instance, flow, route))]
    return {"name": flow.name, "cycle_ns": flow.cycle, "hops": hops,
            "latency_ns": oracle.latency(instance, flow, route)}


def plan_of(instance, entries):
    return {"format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": instance.tick,
            "flows": entries, "rejected": []}


def port_cycles(plan):
    cycles = {}
    for entry in plan["flows"]:
        for hop in entry["hops"]:
            port = hop["from"], hop["to"]
            cycles[port] = math.lcm(cycles.get(port, 1), entry["cycle_ns"])
    return cycles


def collide(one, other):
    period = math.gcd(one["cycle_ns"], other["cycle_ns"])
    return any(
        not a["length_ns"] <= (b["start_ns"] - a["start_ns"]) % period <= period - b["length_ns"]
        for a in one["hops"] for b in other["hops"] if (a["from"], a["to"]) == (b["from"], b["to"])
    )


def random_network(rng):
    bridges = [f"sw{i}" for i in range(rng.randint(2, 5))]
    hosts = [f"h{i}" for i in range(rng.randint(3, 5))]
    cables = [*zip(bridges, bridges[1:]), *((host, rng.choice(bridges)) for host in hosts)]
    cables += [(bridges[-1], bridges[0])] * (len(bridges) > 2)
    rates = rng.choice([[10**9], [10**9, 10**9, 10**8], [10**9, 25 * 10**8, 10**10]])
    links = []
    for a, b in cables:
        wire = {"rate": rng.choice(rates), "propagation": rng.choice([0, 50, 333])}
        links += [Link(a, b, **wire), Link(b, a, **wire)]
    nodes = [Node(name, True, rng.randrange(3000), rng.choice([0, 0, 192])) for name in bridges]
    nodes += [Node(name, False) for name in hosts]
    return Instance(tuple(nodes), tuple(links), tick=rng.choice([1, 100, 500, 1000, 1000, 2500]),
                    wrap=rng.random() < 0.7, preamble=64, gap=96)


def crowded(seed):
    """A network and a plan whose windows mostly touch or nearly touch, also at the cycle's end."""
    rng = random.Random(seed)
    instance = random_network(rng)
    flows, entries = [], []
    cycles = rng.choice([[40_000], [20_000, 40_000], [40_000, 60_000, 120_000]])
    for number in range(40):
        ends = rng.sample([node.name for node in instance.nodes], 2)
        flow = Flow(f"f{number}", *ends, rng.choice(cycles), frames=rng.choice([1] * 7 + [3]),
                    size=8 * rng.choice([64, rng.randint(64, 128), rng.randint(64, 400)]))
        routes = oracle.routes(instance, flow)
        for _ in range(10 if routes else 0):
            route = rng.choice(routes)
            aimed = rng.choice(plan_entry(instance, flow, route, 0)["hops"])
            edges = [hop["start_ns"] + hop["length_ns"] for entry in entries
                     for hop in entry["hops"] if hop["from"] == aimed["from"]]
            edge = rng.choice(edges + [0]) + rng.choice([0, 0, rng.randint(-600, 600)])
            phase = (edge // instance.tick * instance.tick - aimed["start_ns"]) % flow.cycle
            entry = plan_entry(instance, flow, route, phase)
            unwrapped = entry["hops"][:1] if instance.wrap else entry["hops"]
            if all(hop["start_ns"] % flow.cycle + hop["length_ns"] <= flow.cycle
                   for hop in unwrapped) and not any(collide(entry, other) for other in entries):
                flows.append(flow)
                entries.append(entry)
                break
    return instance.with_flows(flows), plan_of(instance, entries)
