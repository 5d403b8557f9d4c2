"""Seeded specs with real frame sizes and a mix of features. They are too large for the oracle, and
are judged by `verify` and `simulate`. Not all of their flows need fit."""

import random
from dataclasses import replace
from itertools import combinations

from support.instances import GIGABIT, Flow, Instance, Link, Node

FEATURES = frozenset("""tolerances short times trains trees copies waits lists queues installed
                        unscheduled shapers preemption utility objective""".split())
CYCLE_SETS = ([100], [100, 200, 400], [200, 300, 600], [125, 250, 1000])  # us


class Plant:
    """Draws each of the `features` with a chance of a half, and has all of `always`."""

    def __init__(self, seed, features=FEATURES, always=()):
        self.rng = rng = random.Random(seed)
        self.features = {name for name in sorted(features) if rng.random() < 0.5} | set(always)
        self.cycles = [1000 * cycle for cycle in rng.choice(CYCLE_SETS)]
        self.tick = rng.choice([1, 1, 8, 200, 1000])
        self.rates = rng.choice([[GIGABIT], [GIGABIT], [GIGABIT, GIGABIT // 2, 5 * GIGABIT // 2]])
        self.priorities = rng.choice([(7,), (6, 7), (4, 6, 7), (5,)])
        self.hosts = [f"h{i}" for i in range(rng.randint(3, 7))]
        self.flows_made = 0
        self.network = self.draw_network()

    def has(self, feature, chance=1):
        return feature in self.features and self.rng.random() < chance

    def tolerance(self):
        return self.rng.choice([30, 200, 500]) if self.has("tolerances", 0.5) else 0

    def node(self, name, is_bridge):
        node = Node(name, is_bridge, send_jitter=self.tolerance(),
                    send_delay=self.rng.choice([0, 0, 700]),
                    receive_delay=self.rng.choice([0, 0, 400]))
        return node if not is_bridge else replace(
            node, processing=self.rng.randrange(3000), processing_jitter=self.tolerance(),
            cut_through=self.rng.choice([0, 0, 192]))

    def port_limits(self):
        rng = self.rng
        limits = [f"max_gate_entries = {rng.choice([4, 8, 30])};",
                  f"max_gate_cycle = {rng.choice(self.cycles)}ns;",
                  f"gate_step = {rng.choice([8, 200, 1000])}ns;",
                  f"free_gap = {rng.choice(['1542B', '5us'])};",
                  f"max_gate_openings = {rng.choice([1, 2, 4])};"]
        return [limit for limit in limits if self.has("lists", 0.25)]

    def link(self, start, to, **wire):
        link = Link(start, to, margin=self.tolerance(), **wire)
        if self.has("installed", 0.1):
            cycle = min(self.cycles)
            return replace(link, schedule=(cycle, ((0, cycle // 4), (cycle // 2, 9 * cycle // 10))))
        more = self.port_limits() + ["preemption = true;"] * self.has("preemption", 0.6)
        if self.has("shapers", 0.6):
            more += ["credit_shaped = [3];"] + ["idle_slope = [300Mbps];"] * self.rng.randrange(2)
        queues = self.rng.choice([3, 4]) if self.has("queues", 0.5) else 8
        return replace(link, queues=queues, more=" ".join(more))

    def draw_network(self):
        rng = self.rng
        bridges = [f"sw{i}" for i in range(rng.randint(2, 6))]
        cables = list(zip(bridges, bridges[1:]))
        cables += [c for c in combinations(bridges, 2) if c not in cables and rng.random() < 0.35]
        cables += [(h, b) for h in self.hosts for b in rng.sample(bridges, rng.choice([1, 1, 2]))]
        links = []
        for a, b in cables:
            wire = {"rate": rng.choice(self.rates), "propagation": rng.choice([0, 50, 333])}
            links += [self.link(a, b, **wire), self.link(b, a, **wire)]
        objectives = ["makespan", "total_latency"] if self.has("objective", 0.5) else [None]
        return Instance(
            tuple(self.node(name, name in bridges) for name in bridges + self.hosts), tuple(links),
            tick=self.tick, wrap=rng.random() < 0.8, preamble=64, gap=96,
            objective=rng.choice(objectives), sync_error=self.tolerance(),
            priorities=self.priorities)

    def with_windows(self, flow):
        rng = self.rng
        if self.has("times", 0.4):
            release = rng.randrange(flow.cycle // 2)
            flow = replace(flow, **rng.choice([
                {"release": release, "due": release + 70_000}, {"deadline": 70_000},
                {"jitter": 15_000}, {"phase": rng.choice([0, 10_000])}]))
        return replace(
            flow, max_wait=rng.choice([10_000, flow.cycle]) if self.has("waits", 0.8) else 0,
            priority=rng.choice([None, None, None, rng.choice(self.priorities)]),
            redundancy=2 if self.has("copies", 0.25) else 1,
            utility=rng.randint(1, 5) if self.has("utility") else 1)

    def without_windows(self, flow):
        rng = self.rng
        flow = replace(flow, cycle=4 * flow.cycle, priority=rng.choice([1, 2, 3]),
                       more="scheduled = false;")
        if rng.random() < 0.3:
            bucket = f" arrival = token_bucket({3 * flow.size + 480}bit, 10Mbps);"
            return replace(flow, cycle=None, frames=1, more=flow.more + bucket)
        return flow

    def flow(self):
        rng = self.rng
        source, *listeners = rng.sample(self.hosts, 3 if self.has("trees", 0.4) else 2)
        size = rng.choice([64, rng.randint(64, 300), rng.randint(64, 1000)])
        flow = Flow(
            f"f{self.flows_made}", source, tuple(listeners), rng.choice(self.cycles), 8 * size,
            frames=3 if len(self.rates) == 1 and self.has("trains", 0.2) else 1,
            min_size=8 * rng.randint(64, size) if self.has("short", 0.4) else None)
        self.flows_made += 1
        return (self.without_windows if self.has("unscheduled", 0.3) else self.with_windows)(flow)

    def with_flows(self, count):
        return self.network.with_flows(self.flow() for _ in range(count))
