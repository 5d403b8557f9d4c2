"""Seeded instances small enough for oracle.py, with their .tsn text.

    instance = tiny(seed)          # odd seeds have no plan, for a reason that is not plain
    instance = tiny(seed, feasible=True, objective="peak_metric", metrics="list")
    instance.text                  # the spec
    oracle.optimum(instance)       # None if there is no plan

Flows are added until one more does not fit, so both sides lie close to the edge.
Times are ns, sizes bits and rates bit/s.
"""

import math
import random
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations

from support import oracle

GIGABIT = 10**9
CYCLE_SETS = ([6], [8], [12], [4, 8], [6, 12], [8, 12], [4, 6, 12], [6, 9], [8, 16], [5, 10])
ANY = "any"


@dataclass(frozen=True)
class Node:
    name: str
    is_bridge: bool = True
    processing: int = 0
    cut_through: int = 0
    send_delay: int = 0
    receive_delay: int = 0
    send_jitter: int = 0
    processing_jitter: int = 0


@dataclass(frozen=True)
class Link:
    """One direction."""
    start: str
    to: str
    name: str = None
    rate: int = GIGABIT
    propagation: int = 0
    metric_limit: float = None
    margin: int = 0
    queues: int = 8
    schedule: tuple = None  # installed: (cycle, ((start, end), ...))
    more: str = ""  # attributes that the oracle does not know, as a spec writes them


@dataclass(frozen=True)
class Flow:
    name: str
    source: str
    destination: str  # or a tuple of listeners
    cycle: int
    size: int = 0
    duration: int = 0
    frames: int = 1
    deadline: int = None
    route: tuple = None  # of node names
    phase: int = None
    metric: tuple = ()  # one value is a scalar; at most two decimals
    min_size: int = None
    release: int = 0
    due: int = None
    jitter: int = None
    max_wait: int = 0
    redundancy: int = 1
    priority: int = None
    utility: float = 1
    more: str = ""

    @property
    def listeners(self):
        return self.destination if isinstance(self.destination, tuple) else (self.destination,)


def unless(default, value):
    return None if value == default else value


def block(more="", **attributes):
    """Each value is (number, unit); those without a number are left out."""
    given = [f"{key} = {n}{unit};" for key, (n, unit) in attributes.items() if n is not None]
    given += [more] if more else []
    return " { " + " ".join(given) + " }" if given else ";"


def listed(items):
    return "[" + ", ".join(map(str, items)) + "]"


def node_text(node):
    return ("bridge " if node.is_bridge else "host ") + node.name + block(
        processing=(node.processing or None, "ns"), cut_through=(node.cut_through or None, "bit"),
        send_delay=(node.send_delay or None, "ns"),
        receive_delay=(node.receive_delay or None, "ns"),
        send_jitter=(node.send_jitter or None, "ns"),
        processing_jitter=(node.processing_jitter or None, "ns"),
    )


def schedule_text(name, cycle, intervals):
    spans = listed(f"{start}ns..{end}ns" for start, end in intervals)
    return f"schedule {name}" + block(cycle=(cycle, "ns"), open=(spans, ""))


def link_text(link, schedule):
    return f"link {link.name + ': ' if link.name else ''}{link.start} -> {link.to}" + block(
        link.more, rate=(unless(GIGABIT, link.rate), "bps"), margin=(link.margin or None, "ns"),
        queues=(unless(8, link.queues), ""), schedule=(link.schedule and schedule, ""),
        propagation=(link.propagation or None, "ns"), metric_limit=(link.metric_limit, ""),
    )


def flow_text(flow):
    metric = listed(flow.metric) if len(flow.metric) > 1 else next(iter(flow.metric), None)
    listeners = listed(flow.listeners) if len(flow.listeners) > 1 else flow.listeners[0]
    return f"flow {flow.name}: {flow.source} -> {listeners}" + block(
        flow.more, cycle=(flow.cycle, "ns"), size=(flow.size or None, "bit"),
        duration=(flow.duration or None, "ns"),
        frames=(flow.frames if flow.frames > 1 else None, ""),
        deadline=(flow.deadline, "ns"), route=(flow.route and listed(flow.route), ""),
        phase=(flow.phase, "ns"), metric=(metric, ""), min_size=(flow.min_size, "bit"),
        release=(flow.release or None, "ns"), due=(flow.due, "ns"), jitter=(flow.jitter, "ns"),
        max_wait=(flow.max_wait or None, "ns"), redundancy=(unless(1, flow.redundancy), ""),
        priority=(flow.priority, ""), utility=(unless(1, flow.utility), ""),
    )


@dataclass(frozen=True)
class Instance:
    nodes: tuple
    links: tuple
    flows: tuple = ()
    tick: int = 1
    wrap: bool = True
    preamble: int = 0
    gap: int = 0
    objective: str = None
    sync_error: int = None  # every instance of version 2 states it
    priorities: tuple = (7,)
    more: str = ""

    @property
    def version(self):
        return 1 if self.sync_error is None else 2

    @property
    def clock_error(self):
        return self.sync_error or 0

    @cached_property
    def allows_waits(self):
        return any(flow.max_wait for flow in self.flows)

    @cached_property
    def outline(self):
        """The network, with one flow that stands for the cycles and waits of all."""
        cycle = math.lcm(*(flow.cycle for flow in self.flows))
        return self.with_flows([Flow("", "", "", cycle, max_wait=int(self.allows_waits))])

    @cached_property
    def nodes_by_name(self):
        return {node.name: node for node in self.nodes}

    def node(self, name):
        return self.nodes_by_name[name]

    def with_flows(self, flows):
        return replace(self, flows=tuple(flows))

    @property
    def has_list_metric(self):
        return any(len(flow.metric) > 1 for flow in self.flows)

    @property
    def text(self):
        network = "network" + block(
            self.more, rate=(1, "Gbps"), tick=(self.tick, "ns"), wrap=(str(self.wrap).lower(), ""),
            preamble=(self.preamble, "bit"), gap=(self.gap, "bit"),
            sync_error=(self.sync_error, "ns"),
            scheduled_priorities=(unless("[7]", listed(self.priorities)), ""),
        )
        lines = [network, *map(node_text, self.nodes)]
        for index, link in enumerate(self.links):
            lines += [schedule_text(f"s{index}", *link.schedule)] if link.schedule else []
            lines.append(link_text(link, f"s{index}"))
        lines += map(flow_text, self.flows)
        lines += [f"minimize {self.objective};"] if self.objective else []
        return "".join(f"{line}\n" for line in lines)


class Drawing:
    """The random choices behind one instance. All times are multiples of `unit` unless rounding
    or an odd rate breaks that, so that models have a common divisor to find."""

    def __init__(self, rng, objective, metrics):
        self.rng, self.objective, self.metrics = rng, objective, metrics
        self.unit = rng.choice([1, 1, 1, 2])
        self.tick = rng.choice([1, 1, 2, self.unit])
        self.cycles = [cycle * max(self.unit, self.tick) for cycle in rng.choice(CYCLE_SETS)]
        self.rates = rng.choice([[GIGABIT], [GIGABIT, GIGABIT, GIGABIT // 2, 2 * GIGABIT]])
        self.limits = metrics and rng.random() < (0.3 if objective == "peak_metric" else 0.9)

    def sometimes(self, chance, value, otherwise=None):
        return value if self.rng.random() < chance else otherwise

    def time(self, *steps):
        return self.rng.choice(steps) * self.unit

    def node(self, name, is_bridge):
        node = Node(name, is_bridge, send_delay=self.time(0, 0, 0, 1),
                    receive_delay=self.time(0, 0, 0, 2))
        longer_than_cycle = max(self.cycles) * self.rng.choice([1, 2]) + self.time(0, 1, 3)
        return node if not is_bridge else replace(
            node, processing=self.sometimes(0.15, longer_than_cycle, self.time(0, 0, 1, 2, 3)),
            cut_through=self.sometimes(0.3, self.time(1, 1, 2), 0),
        )

    def link(self, start, to, name=None):
        limit = self.sometimes(0.7, self.rng.choice([1, 1.5, 2, 2.5])) if self.limits else None
        return Link(start, to, name, self.rng.choice(self.rates), self.time(0, 0, 0, 1, 2), limit)

    def network(self):
        rng = self.rng
        bridges = [f"b{i}" for i in range(rng.randint(2, 4))]
        hosts = [f"h[{i}]" for i in range(rng.randint(0, 2))]
        cables = [(rng.choice(bridges[:i]), bridges[i]) for i in range(1, len(bridges))]
        cables += [c for c in combinations(bridges, 2) if c not in cables and rng.random() < 0.5]
        cables += [(h, b) for h in hosts for b in rng.sample(bridges, rng.choice([1, 1, 2]))]
        links = [self.link(*ends) for a, b in cables for ends in ((a, b), (b, a))
                 if rng.random() < 0.93]
        links += self.sometimes(0.35, [self.link(*rng.choice(cables), "spare")], [])
        nodes = [self.node(name, name in bridges) for name in bridges + hosts]
        return Instance(
            tuple(nodes), tuple(links), tick=self.tick, wrap=rng.random() < 0.5,
            preamble=self.time(0, 0, 1), gap=self.time(0, 0, 1), objective=self.objective,
        )

    def metric(self, cycle):
        if not self.metrics or self.rng.random() < 0.15:
            return ()
        if self.metrics == "scalar" or self.rng.random() < 0.25:
            return (self.rng.choice([0.25, 0.5, 0.7, 1]),)
        count = self.rng.choice([n for n in range(2, 7) if cycle % n == 0])
        return tuple(self.rng.choice([0, 0, 0.25, 0.5, 1]) for _ in range(count))

    def flow(self, instance):
        rng = self.rng
        ends = rng.sample([node.name for node in instance.nodes], 2)
        if instance.flows and rng.random() < 0.7:  # crowd the links that are in use
            other = rng.choice(instance.flows)
            kept = rng.choice([(other.source, ends[1]), (ends[0], other.destination),
                               (other.source, other.destination)])
            ends = kept if kept[0] != kept[1] else ends
        cycle = rng.choice(self.cycles)
        flow = Flow(
            f"f{len(instance.flows)}", *ends, cycle, frames=self.sometimes(0.15, 2, 1),
            phase=self.sometimes(0.12, rng.randrange(0, cycle, self.tick)),
            metric=self.metric(cycle),
            **{rng.choice(["size", "duration"]): self.time(1, 1, 2, 2, 3, 4)},
        )
        routes = oracle.routes(instance, flow)
        if not routes:
            return flow
        route = rng.choice(routes)
        deadline = oracle.latency(instance, flow, route) + rng.choice([-1, 0, 0, 1])
        return replace(
            flow, deadline=self.sometimes(0.35, max(deadline, 1)),
            route=self.sometimes(0.12, (flow.source, *(link.to for link in route))),
        )


def grow(drawing, feasible, most_flows):
    """Adds flows up to the edge of feasibility. None if this network does not get there."""
    instance = drawing.network()
    for _ in range(4 * most_flows):
        larger = instance.with_flows([*instance.flows, drawing.flow(instance)])
        if oracle.plainly_impossible(larger):
            continue
        if oracle.feasible(larger):
            instance = larger
        elif not feasible:
            return larger
        if len(instance.flows) == most_flows:
            break
    return instance if feasible and len(instance.flows) > 1 else None


@lru_cache(maxsize=None)
def tiny(seed, feasible=ANY, objective=ANY, metrics=ANY, most_flows=5):
    """`objective` is None, "peak_metric" or "total_latency"; `metrics` None, "scalar" or "list".
    The seed decides whatever is not given."""
    rng = random.Random(seed)
    if feasible == ANY:
        feasible = seed % 2 == 0
    if objective == ANY:
        objective = rng.choice([None, "total_latency"] + ["peak_metric"] * (metrics is not None))
    if metrics == ANY:
        metrics = rng.choice(["scalar", "list"] + [None] * 3 * (objective != "peak_metric"))
    instance = None
    while instance is None:
        instance = grow(Drawing(rng, objective, metrics), feasible, most_flows)
    return instance
