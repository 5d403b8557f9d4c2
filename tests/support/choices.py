"""All that one flow of a tiny instance may do when it is alone.

Not even the rule on greatest common divisors is used: a hold is the set of nanoseconds that it
takes in the hyper-cycle, kept as the bits of an integer.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement, product

from support import rules


@dataclass(frozen=True)
class Choice:
    """Trees, times and a priority. Two clash if one is busy where the other shuns."""
    route: tuple  # the links of all copies
    starts: tuple
    priority: int
    latency: int
    jitter: int
    end: int  # the latest delivery, from the start of the cycle
    has_waits: bool
    busy: int
    shuns: int
    loads: tuple  # (link's index, the flow's metric at each nanosecond), in hundredths


def hyper_cycle(instance):
    installed = [link.schedule[0] for link in instance.links if link.schedule]
    return math.lcm(*(flow.cycle for flow in instance.flows), *installed)


def hundredths(value):
    scaled = Fraction(str(value)) * 100
    assert scaled.denominator == 1
    return int(scaled)


@lru_cache(maxsize=1 << 16)
def instants(start, width, cycle, hyper):
    """A bit for each nanosecond of a hold that comes again in each cycle."""
    once = (1 << min(width, cycle)) - 1 << start % cycle
    once = (once | once >> cycle) & (1 << cycle) - 1
    return sum(once << turn for turn in range(0, hyper, cycle))


def shut_instants(link, hyper):
    cycle, intervals = link.schedule
    return ~sum(instants(start, end - start, cycle, hyper) for start, end in intervals)


class Shape:
    """The steps of all copies, with times from the phase."""

    def __init__(self, instance, flow, steps):
        self.instance, self.flow, self.steps = instance, flow, steps
        self.hyper = hyper_cycle(instance)
        self.indices = [instance.links.index(step.link) for step in steps]
        self.wires = [rules.reserved(instance, flow, step) for step in steps]
        self.queues = [rules.queued(instance, flow, step) for step in steps]
        self.arrivals = [(step.link.to, *rules.delivery(instance, flow, step))
                         for step in steps if step.link.to in flow.listeners]
        self.latency = max(latest for _, latest, _ in self.arrivals)
        self.jitter = max(jitter for _, _, jitter in self.arrivals)
        metric = [hundredths(value) for value in flow.metric]
        cells = [metric[t * len(metric) // flow.cycle] for t in range(flow.cycle * bool(metric))]
        self.cells = cells * (self.hyper // flow.cycle)

    def is_sound(self):
        flow = self.flow
        waits = [hold for hold, step in zip(self.queues, self.steps) if step.ready is not None]
        return (
            all(width <= flow.cycle for _, width in self.wires + waits)
            and (flow.deadline is None or self.latency <= flow.deadline)
            and (flow.jitter is None or self.jitter <= flow.jitter)
            and all(step.link.queues > 1 for step in self.steps)
        )

    def held(self, hold, phase):
        return instants(hold[0] + phase, hold[1], self.flow.cycle, self.hyper)

    def keeps_schedule(self, step, phase):
        instance, link = self.instance, step.link
        start, width = rules.gate_open(instance, self.flow, step)
        shut = shut_instants(link, self.hyper)
        if step.ready is None:
            early = rules.overrun(instance, link)
            return not shut & self.held((start - early, width + early), phase)
        lag = rules.opening_lag(instance, link)
        queued = rules.queued(instance, self.flow, step)[0]
        if queued == start:  # even a wait of no length ends with an opening
            cycle, intervals = link.schedule
            is_open = any(a < (start + phase + turn) % cycle < b for a, b in intervals
                          for turn in range(0, self.hyper, self.flow.cycle))
        else:
            is_open = ~shut & self.held((queued, start - queued), phase)
        return not is_open and not shut & self.held((start + lag, width - lag), phase)

    def allows(self, phase):
        flow = self.flow
        for step, (start, width) in zip(self.steps, self.wires):
            start += phase
            if step.link.start == flow.source and start + width > flow.cycle:
                return False
            if not self.instance.wrap and start % flow.cycle + width > flow.cycle:
                return False
            if step.link.schedule and not self.keeps_schedule(step, phase):
                return False
        return (flow.phase in (None, phase) and phase >= flow.release
                and (flow.due is None or phase + self.latency <= flow.due))

    def holds(self, phase, priority):
        """(busy, shuns) for each step. A link has a row of bits for its wire; where frames may
        wait, also two for each queue: one for all frames, and one for those that wait."""
        priorities = self.instance.priorities if self.instance.allows_waits else ()
        for step, index, wire, queue in zip(self.steps, self.indices, self.wires, self.queues):
            row = index * (1 + 2 * len(priorities))
            busy = shuns = self.held(wire, phase) << row * self.hyper
            if priorities:
                row += 1 + 2 * priorities.index(priority)
                present = self.held(queue, phase) << row * self.hyper
                waiting = present << self.hyper
                busy |= present if step.ready is None else present | waiting
                shuns |= waiting if step.ready is None else present | waiting
            yield busy, shuns

    def at(self, phase, priority):
        """None if the flow breaks a rule there, or its copies clash."""
        if not self.allows(phase):
            return None
        all_busy = all_shuns = 0
        for busy, shuns in self.holds(phase, priority):
            if busy & all_shuns:
                return None
            all_busy, all_shuns = all_busy | busy, all_shuns | shuns
        starts, cells = tuple(phase + step.lo for step in self.steps), self.cells
        loads = tuple((index, tuple(cells[-start % self.hyper:] + cells[:-start % self.hyper]))
                      for index, start in zip(self.indices, starts) if cells)
        return Choice(tuple(step.link for step in self.steps), starts, priority, self.latency,
                      self.jitter, phase + self.latency,
                      any(step.ready is not None for step in self.steps),
                      all_busy, all_shuns, loads)


def timings(instance, flow, copy, links, sent, done=()):
    """The steps of one copy, with every choice of waits."""
    if len(done) == len(links):
        yield done
        return
    link = links[len(done)]
    if link.start == flow.source:
        options = [rules.first_step(instance, flow, copy, link, sent)]
    else:
        before = next(step for step in done if step.link.to == link.start)
        passes = rules.next_step(instance, flow, before, link, None)
        # To open the gate at the one instant at which the frame can come is to let it pass.
        openings = range(passes.lo + instance.tick, passes.lo + flow.max_wait + 1, instance.tick)
        options = [passes, *(rules.next_step(instance, flow, before, link, s) for s in openings)]
    for step in filter(None, options):
        yield from timings(instance, flow, copy, links, sent, (*done, step))


def shapes(instance, flow):
    times = range(0, flow.cycle, instance.tick)
    send_times = [sent for sent in product(times, repeat=flow.redundancy) if min(sent) == 0]
    for copies in combinations_with_replacement(rules.trees(instance, flow), flow.redundancy):
        for sent in send_times if rules.stay_apart(instance, flow, copies) else ():
            each = [timings(instance, flow, copy, rules.links_of(tree), sent[copy])
                    for copy, tree in enumerate(copies)]
            for steps in product(*each):
                yield Shape(instance, flow, sum(steps, ()))


def priorities_of(instance, flow):
    return instance.priorities if flow.priority is None else (flow.priority,)


def each_choice(instance, flow):
    for shape in filter(Shape.is_sound, shapes(instance, flow)):
        for phase in range(0, flow.cycle, instance.tick):
            yield from filter(None, (shape.at(phase, p) for p in priorities_of(instance, flow)))


@lru_cache(maxsize=1 << 10)
def choices_among(instance, flow):
    return list(each_choice(instance, flow))


def choices(instance, flow):
    """The other flows matter only by their cycles and by whether they wait."""
    return choices_among(instance.outline, flow)


def stated_legs(instance, flow, entry):
    """With times from the phase, which is returned too."""
    links = {(link.start, link.to, link.name): link for link in instance.links}
    phase = min(hop["start_ns"] for hop in entry["hops"] if hop["from"] == flow.source)
    return phase, [
        (hop.get("copy", 0), links[hop["from"], hop["to"], hop.get("link")],
         hop["start_ns"] - phase if hop.get("waits") or hop["from"] == flow.source else None)
        for hop in entry["hops"]
    ]


def check_trees(instance, flow, steps):
    copies = []
    for copy in range(flow.redundancy):
        own = {step.link for step in steps if step.copy == copy}
        matches = [tree for tree in rules.trees(instance, flow) if set(rules.links_of(tree)) == own]
        assert matches, f"{flow.name} may not take this route"
        assert len({s.lo for s in steps if (s.copy, s.link.start) == (copy, flow.source)}) == 1
        copies.append(matches[0])
    assert all(step.copy < flow.redundancy for step in steps)
    assert rules.stay_apart(instance, flow, copies), f"the copies of {flow.name} share too much"


def check_figures(shape, entry):
    flow = shape.flow
    assert entry["cycle_ns"] == flow.cycle and entry["latency_ns"] == shape.latency, flow.name
    lengths = [s.hi - s.lo + s.link.margin + rules.length(shape.instance, flow, s.link)
               for s in shape.steps]
    assert [hop["length_ns"] for hop in entry["hops"]] == lengths, flow.name
    if shape.instance.version > 1:
        assert entry["jitter_ns"] == shape.jitter, flow.name
        assert sorted(stated["node"] for stated in entry["listeners"]) == sorted(flow.listeners)
        for stated in entry["listeners"]:
            figures = [rest for node, *rest in shape.arrivals if node == stated["node"]]
            assert [stated["latency_ns"], stated["jitter_ns"]] == list(map(max, zip(*figures)))


def stated_choice(instance, flow, entry):
    """The choice that a plan file's entry describes. Fails if the flow has no such choice."""
    phase, legs = stated_legs(instance, flow, entry)
    steps = rules.steps_of(instance, flow, legs)
    assert steps, f"{flow.name} may not wait so"
    check_trees(instance, flow, steps)
    shape, priority = Shape(instance, flow, steps), entry.get("priority", 7)
    assert priority in priorities_of(instance, flow), flow.name
    choice = shape.is_sound() and phase >= 0 and shape.at(phase, priority)
    assert choice, f"{flow.name} may not take this route at these times"
    assert choice.starts == tuple(hop["start_ns"] for hop in entry["hops"]), flow.name
    assert all(start % instance.tick == 0 for start in choice.starts), flow.name
    check_figures(shape, entry)
    return choice
