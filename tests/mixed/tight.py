"""Tightens a spec around a plan for it, the witness, which stays valid. Each rule below is used in
about half of the specs, and there on some of the flows or ports.

To add an attribute that bounds a plan, write one more rule, which reads its value off the witness.
"""

import math
from dataclasses import dataclass

from draft import Statement, Time
from loose import install, some
from support import replay
from support.switch import frames_of

RULES = []


@dataclass
class Witness:
    plan: dict
    lists: dict  # by port: the (mask, length) entries and the base time
    bounds: dict  # by name, of the flows without windows

    def scheduled(self, draft):
        """Pairs of a flow's attributes and its entry in the plan."""
        entries = {entry["name"]: entry for entry in self.plan["flows"]}
        return [(flow.attributes, entries[flow.name]) for flow in draft.flows
                if flow.has_windows]

    def hops_on(self, port):
        return [(frame, hop) for entry in self.plan["flows"] for frame in frames_of(entry)
                for hop in frame["hops"] if (hop["from"], hop["to"]) == port]

    def ports(self, draft):
        """Those with windows and a list of their own, with the link's attributes."""
        return [(port, link) for port, link in draft.links.items()
                if self.hops_on(port) and "schedule" not in link]

    def gate_of_others(self, port):
        """Its cycle, and when it is open. The lowest class is never a scheduled one."""
        return replay.gates(*self.lists[port])[0]


def rule(attributes, chance=0.5):
    def register(function):
        RULES.append((attributes, chance, function))
        return function
    return register


def tighten(draft, witness, rng):
    draft = draft.copy()
    for _, chance, function in RULES:
        if rng.random() < chance:
            function(draft, witness, rng)
    return draft


def slack(rng):
    return rng.choice([0, rng.randrange(1000), rng.randrange(10_000)])


def phase_of(entry):
    talker = entry["hops"][0]["from"]
    return entry.get("phase_ns",
                     min(hop["start_ns"] for hop in entry["hops"] if hop["from"] == talker))


# --- Flows ---

@rule("deadline")
def deadlines(draft, witness, rng):
    for flow, entry in some(rng, witness.scheduled(draft)):
        flow["deadline"] = Time(entry["latency_ns"] + slack(rng))
    for flow in some(rng, draft.flows):
        if witness.bounds.get(flow.name):
            flow.attributes["deadline"] = Time(witness.bounds[flow.name] * rng.choice([3, 4]) // 2)


@rule("jitter")
def jitters(draft, witness, rng):
    for flow, entry in some(rng, witness.scheduled(draft)):
        flow["jitter"] = Time(entry["jitter_ns"] + slack(rng))


@rule("release due")
def intervals(draft, witness, rng):
    for flow, entry in some(rng, witness.scheduled(draft)):
        flow["release"] = Time(max(0, phase_of(entry) - slack(rng)))
        flow["due"] = Time(phase_of(entry) + entry["latency_ns"] + slack(rng))


@rule("phase")
def phases(draft, witness, rng):
    for flow, entry in some(rng, witness.scheduled(draft), 0.3):
        flow["phase"] = Time(phase_of(entry))


@rule("jitter phase", 0.8)
def reasons_to_wait(draft, witness, rng):
    for flow, entry in witness.scheduled(draft):
        if any(hop.get("waits") for hop in entry["hops"]):
            flow.update(rng.choice([{"jitter": Time(entry["jitter_ns"] + slack(rng) // 10)},
                                    {"phase": Time(phase_of(entry))}]))


@rule("priority", 0.3)
def priorities(draft, witness, rng):
    for flow, entry in some(rng, witness.scheduled(draft)):
        flow["priority"] = entry["priority"]


def path_to(entry, copy, node):
    before = [hop["from"] for hop in entry["hops"]
              if (hop.get("copy", 0), hop["to"]) == (copy, node)]
    return (path_to(entry, copy, before[0]) if before else []) + [node]


@rule("route", 0.3)
def routes(draft, witness, rng):
    plan = witness.plan
    entries = {entry["name"]: entry for entry in plan["flows"] + plan.get("unscheduled", [])}
    for flow in some(rng, draft.flows):
        flow.attributes["route"] = [
            path_to(entries[flow.name], copy, listener)
            for copy in range(flow.attributes.get("redundancy", 1)) for listener in flow.listeners]


# --- Ports ---

def shut_times(cycle, spans):
    edges = [0, *(edge for span in spans for edge in span), cycle]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2]) if start < end]


@rule("schedule open", 0.3)
def installed(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft), 0.3):
        cycle, spans = witness.gate_of_others(port)
        if cycle % draft.network.get("tick", 1) or any(
                hop.get("waits") for _, hop in witness.hops_on(port)):
            continue
        more = slack(rng)
        spans = [(start + more, end) for start, end in spans if start + more < end]
        install(draft, port, cycle, shut_times(cycle, spans))


@rule("max_gate_entries")
def entries(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        link["max_gate_entries"] = len(witness.lists[port][0])


@rule("max_gate_interval", 0.15)
def intervals_of_entries(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        link["max_gate_interval"] = Time(max(length for _, length in witness.lists[port][0]))


@rule("max_gate_cycle", 0.3)
def cycles(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        link["max_gate_cycle"] = Time(witness.gate_of_others(port)[0] + slack(rng))


@rule("max_gate_openings", 0.3)
def openings(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        masks = [mask for mask, _ in witness.lists[port][0]]
        link["max_gate_openings"] = max(
            sum((mask & ~before) >> gate & 1 for before, mask in zip([0, *masks], masks))
            for gate in range(8))


@rule("free_gap")
def gaps(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        cycle, spans = witness.gate_of_others(port)
        lengths = [end - start for start, end in spans]
        if len(spans) > 1 and (spans[0][0], spans[-1][1]) == (0, cycle):
            lengths.append(lengths[0] + lengths[-1])
        gap = max(lengths, default=0) // rng.choice([1, 1, 2]) - slack(rng)
        if gap > 0:
            link["free_gap"] = Time(gap)


@rule("queues", 0.3)
def queues(draft, witness, rng):
    for port, link in some(rng, witness.ports(draft)):
        if not witness.plan.get("unscheduled") and not {"express", "device"} & set(link):
            shaped = link.get("credit_shaped", []) + link.get("asynchronous_shaped", [])
            used = {entry["priority"] for entry, _ in witness.hops_on(port)}
            link["queues"] = len(used) + len(shaped) + 1


def peak_metric(draft, hops):
    metrics = {flow.name: flow.attributes.get("metric", 0) for flow in draft.flows}
    hops = [(entry, hop) for entry, hop in hops if metrics[entry["name"]]]
    period = math.lcm(*(entry["cycle_ns"] for entry, _ in hops if "period_ns" not in entry))
    cells = []  # the start of the first, the length of each, and their values
    for entry, hop in hops:
        if "period_ns" in entry and hop["start_ns"] != hop["starts_ns"][0]:
            continue
        values = metrics[entry["name"]]
        values = values if isinstance(values, list) else [values]
        cells.append((hop["start_ns"], entry["cycle_ns"] // len(values), values))
    borders = [time for first, step, _ in cells for time in range(first, first + period, step)]
    return max((sum(values[(time - start) // step % len(values)] for start, step, values in cells)
                for time in borders), default=0)


@rule("metric_limit", 0.8)
def metric_limits(draft, witness, rng):
    has_metrics = any("metric" in flow.attributes for flow in draft.flows)
    for port, link in some(rng, witness.ports(draft) if has_metrics else []):
        link["metric_limit"] = peak_metric(draft, witness.hops_on(port))


# --- Tasks, chains and constraints ---

@rule("deadline duration", 0.25)
def chains(draft, witness, rng):
    """A task before a flow and one after it. No node gets two, so they cannot overlap."""
    tick, free = draft.network.get("tick", 1), set(draft.hosts)
    entries = {entry["name"]: entry for entry in witness.plan["flows"]}
    for flow in some(rng, draft.flows, 0.6):
        entry, ends = entries.get(flow.name), (flow.talker, flow.listeners[0])
        if not flow.has_windows or "period_ns" in entry or not set(ends) <= free:
            continue
        free -= set(ends)
        cycle, duration = entry["cycle_ns"], 8000
        delivered = phase_of(entry) + entry["latency_ns"] + 2 * draft.network["sync_error"]
        starts = [phase_of(entry) - duration - slack(rng) // tick * tick,
                  -(-(delivered + slack(rng)) // tick) * tick]
        latency = starts[1] + duration - starts[0]
        lines = []
        for node, start in zip(ends, starts):
            fixed = f"phase = {start % cycle}ns;" if rng.random() < 0.3 else ""
            lines.append(f"task on_{node}: {node}"
                         f" {{ cycle = {cycle}ns; duration = {duration}ns; {fixed}}}")
            witness.plan.setdefault("tasks", []).append(
                {"name": f"on_{node}", "node": node, "start_ns": start % cycle})
        lines.append(f"chain via_{flow.name}: on_{ends[0]} -> {flow.name} -> on_{ends[1]}"
                     f" {{ deadline = {latency + slack(rng)}ns; }}")
        witness.plan.setdefault("chains", []).append(
            {"name": f"via_{flow.name}", "latency_ns": latency})
        witness.plan["version"] = 3
        draft.statements.append(Statement("\n".join(lines), (flow.name,)))


@rule("", 0.25)
def constraints(draft, witness, rng):
    entries = [entry for _, entry in witness.scheduled(draft)]
    for number in range(rng.randint(1, 3) if len(entries) > 1 else 0):
        one, other = rng.sample(entries, 2)
        a, b = one["name"], other["name"]
        apart = phase_of(one) - phase_of(other)
        unused = [name for name in draft.bridges if all(hop["to"] != name for hop in one["hops"])]
        condition = rng.choice([
            f"phase({a}) - phase({b}) == {apart}ns",
            f"phase({a}) - phase({b}) >= {apart - slack(rng)}ns",
            f"latency({a}) <= {one['latency_ns'] + slack(rng)}ns",
            f"latency({a}) + latency({b}) <= {one['latency_ns'] + other['latency_ns']}ns",
            f"phase({a}) >= {phase_of(one)}ns or latency({b}) <= 1ns",
            *(f"not uses({a}, {name})" for name in unused)])
        witness.plan["version"] = 3
        draft.statements.append(Statement(f"constraint rule{number}: {condition};", (a, b)))
