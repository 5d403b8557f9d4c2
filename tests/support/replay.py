"""Reads exported gate lists back, and sends frames through FIFO queues behind them.

A gate is (cycle, [(start, end), ...]): when it is open, on the network's clock. A port is
(from, to), and has a gate for each of the eight classes.
"""

import bisect
import heapq
import json
import math
import random
import re
import shlex
from fractions import Fraction

from support import oracle
from support.instances import Flow, Instance, Link, Node

SCHEDULED = 7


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


def read_yang(document):
    """As read_taprio."""
    ports = {}
    for interface in json.loads(document)["ietf-interfaces:interfaces"]["interface"]:
        table = interface["ieee802-dot1q-bridge:bridge-port"][
            "ieee802-dot1q-sched-bridge:gate-parameter-table"]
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
        for n in range(8):
            durations = [int(d) for d in re.findall(r"(\d+)ns", values[f"[{n}].durations"])]
            assert len(durations) % 2 == 0
            first = values[f"[{n}].initiallyOpen"] == "true"
            pieces = [(first == (i % 2 == 0), d) for i, d in enumerate(durations or [1])]
            ports[start, to].append(gate(pieces, -int(values[f"[{n}].offset"][:-2])))
    return ports


def next_opening(open_gate, time, needed):
    """The first instant from `time` on at which the gate stays open for `needed`, or infinity."""
    cycle, spans = open_gate
    if spans == [(0, cycle)]:
        return time
    origin = time - time % cycle
    first = bisect.bisect_right(spans, time - origin, key=lambda span: span[1])
    for index in range(first, first + len(spans) + 1):
        lap, place = divmod(index, len(spans))
        start, end = spans[place]
        end += spans[0][1] if end == cycle and spans[0][0] == 0 else 0
        sent = max(time, origin + lap * cycle + start)
        if sent + needed <= origin + lap * cycle + end:
            return sent
    return math.inf


def forwarding_delay(instance, flow, link, onward):
    """From a frame's first bit on `link` until it is in the queue of `onward`, unrounded."""
    bridge = instance.node(link.to)
    ready = oracle.receive(instance, flow, link)
    if bridge.cut_through and onward.rate <= link.rate:
        ready = min(ready, oracle.wire_time(bridge.cut_through, link))
    return link.propagation + ready + bridge.processing


def delays(instance, plan, scheduled_gates, hyper_cycles=3):
    """How long after its planned time each frame leaves each port; early ones are negative.
    The network runs to plan until time 0, and on its queues and gates from then on."""
    links = {(link.start, link.to): link for link in instance.links}
    flows = {flow.name: flow for flow in instance.flows}
    end = hyper_cycles * oracle.hyper_cycle(instance)
    arrivals, idle_from, found = [], dict.fromkeys(links, 0), []
    routes = {}
    for entry in plan["flows"]:
        flow = flows[entry["name"]]
        ports = [(hop["from"], hop["to"]) for hop in entry["hops"]]
        route = routes[flow.name] = [links[port] for port in ports]
        slots = [oracle.slot(instance, flow, link) for link in route]
        longest = (entry["latency_ns"] // flow.cycle + 2) * flow.cycle
        for origin in range(-longest, end + 2 * longest + oracle.hyper_cycle(instance), flow.cycle):
            for frame in range(flow.frames):
                planned = [origin + hop["start_ns"] + frame * slot
                           for hop, slot in zip(entry["hops"], slots)]
                done = sum(time < 0 for time in planned)
                for hop in range(done):
                    idle_from[ports[hop]] = max(idle_from[ports[hop]], planned[hop] + slots[hop])
                if done < len(route):
                    time = planned[0] if done == 0 else planned[done - 1] + forwarding_delay(
                        instance, flow, route[done - 1], route[done])
                    arrivals.append((time, -planned[done], flow.name, done, planned))
    heapq.heapify(arrivals)  # of frames that arrive together, the one planned later goes first
    while arrivals and arrivals[0][0] < end:
        time, _, name, hop, planned = heapq.heappop(arrivals)
        flow, route = flows[name], routes[name]
        port = route[hop].start, route[hop].to
        sent = next_opening(scheduled_gates[port], max(time, idle_from[port]),
                            oracle.receive(instance, flow, route[hop]))
        found.append(sent - planned[hop])
        if sent == math.inf:
            break
        idle_from[port] = sent + oracle.slot(instance, flow, route[hop])
        if hop + 1 < len(route):
            time = sent + forwarding_delay(instance, flow, route[hop], route[hop + 1])
            heapq.heappush(arrivals, (time, -planned[hop + 1], name, hop + 1, planned))
    return found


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
