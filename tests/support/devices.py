"""Tiny instances of version 2, which lie close to the edge as those of instances.py do.

    instance = tiny_devices(seed, "waits")     # odd seeds have no plan
    instance = overloaded(seed, "mixed")       # only some flows fit, and they differ in utility
"""

import random
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from support import choices, oracle
from support.instances import Drawing, grow

KINDS = ("tolerances", "trees", "copies", "waits", "mixed")
CYCLE_SETS = ([12], [16], [8, 16], [12, 24], [12, 18], [10, 20])
MOST_CHOICES = 400  # for one flow


class DeviceDrawing(Drawing):
    def __init__(self, rng, objective, kind):
        super().__init__(rng, objective, "scalar" if objective == "peak_metric" else None)
        self.kind, self.unit, self.tick = kind, 1, rng.choice([1, 1, 1, 2])
        self.cycles = rng.choice(CYCLE_SETS)
        self.looseness = 0.3 if kind == "tolerances" else rng.choice([0, 0.15])

    def has(self, kind, chance):
        share = {kind: 1, "mixed": 0.5}.get(self.kind, 0)
        return self.rng.random() < chance * share

    def slack(self):
        return self.sometimes(self.looseness, self.rng.choice([1, 1, 2]), 0)

    def node(self, name, is_bridge):
        return replace(super().node(name, is_bridge), send_jitter=self.slack(),
                       processing_jitter=self.slack() * is_bridge)

    def installed(self):
        cycle = self.rng.choice(self.cycles)
        start, end = sorted(self.rng.sample(range(1, cycle // 2), 2))
        return cycle, self.rng.choice([((0, start), (end, cycle)), ((start, cycle - end),)])

    def link(self, start, to, name=None):
        return replace(super().link(start, to, name), margin=self.slack(),
                       queues=self.sometimes(0.2, self.rng.choice([2, 2, 3]), 8),
                       schedule=self.sometimes(self.looseness / 3, self.installed()))

    def network(self):
        several = self.has("waits", 0.6) or self.rng.random() < 0.2
        return replace(super().network(), priorities=(5, 7) if several else (7,),
                       sync_error=self.sometimes(2 * self.looseness, 1, 0),
                       wrap=self.rng.random() < 0.75)

    def with_shape(self, instance, flow):
        rng = self.rng
        others = [n.name for n in instance.nodes if n.name not in (flow.source, flow.destination)]
        if others and self.has("trees", 0.7):
            more = rng.sample(others, min(len(others), rng.choice([1, 1, 2])))
            flow = replace(flow, destination=(flow.destination, *more), route=None)
        if self.has("copies", 0.6):
            flow = replace(flow, redundancy=2, route=None)
        if self.has("waits", 0.8):
            flow = replace(flow, max_wait=rng.randint(1, 5))
        if flow.size > 1 and self.slack():
            flow = replace(flow, min_size=rng.randrange(1, flow.size))
        return replace(flow, deadline=None, phase=None,
                       priority=self.sometimes(0.3, rng.choice(instance.priorities)))

    def with_bounds(self, flow, choice):
        """Bounds that one of its choices just keeps, or just misses."""
        def near(value, chance):
            return self.sometimes(chance, max(1, value + self.rng.choice([-1, 0, 0, 0, 1, 2])))

        phase, tight = choice.end - choice.latency, 0.5 if flow.max_wait else 0.2
        return replace(
            flow, deadline=near(choice.latency, 0.3), due=near(choice.end, tight),
            jitter=near(choice.jitter, 0.2), phase=self.sometimes(tight, phase),
            release=self.sometimes(tight, max(0, phase - self.rng.randint(0, 2)), 0))

    def flow(self, instance):
        flow = self.with_shape(instance, super().flow(instance))
        alone = instance.with_flows([flow])
        found = list(islice(choices.each_choice(alone, flow), 4 * MOST_CHOICES))
        bounded = self.with_bounds(flow, self.rng.choice(found)) if found else flow
        if len(list(islice(choices.each_choice(alone, bounded), MOST_CHOICES))) < MOST_CHOICES:
            return bounded
        return self.flow(instance)


def without_waits(instance):
    return instance.with_flows(replace(flow, max_wait=0) for flow in instance.flows)


def shows(instance, kind):
    return {
        "trees": any(len(flow.listeners) > 1 for flow in instance.flows),
        "copies": any(flow.redundancy > 1 for flow in instance.flows),
        "waits": instance.allows_waits,
    }.get(kind, True)


@lru_cache(maxsize=None)
def tiny_devices(seed, kind, most_flows=4):
    """Every other feasible instance with waits has no plan without them."""
    rng = random.Random(f"{kind} {seed}")
    objective = rng.choice([None, None, "makespan", "makespan", "total_latency", "peak_metric"])
    must_wait = kind == "waits" and seed % 4 == 0
    while True:
        instance = grow(DeviceDrawing(rng, objective, kind), seed % 2 == 0, most_flows)
        if instance and shows(instance, kind):
            if not must_wait or not oracle.feasible(without_waits(instance)):
                return instance


@lru_cache(maxsize=None)
def overloaded(seed, kind):
    rng = random.Random(seed)
    instance = tiny_devices(2 * seed + 1, kind)
    flows = [*instance.flows, replace(rng.choice(instance.flows), name="twin")]
    return replace(instance, objective=None).with_flows(
        replace(flow, utility=rng.choice([1, 1, 2, 2.5, 4])) for flow in flows)
