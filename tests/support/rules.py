"""The timing rules for one flow, written from the manual and sharing nothing with tsnc.

A leg is (copy, link, start): one hop of one copy's tree, listed after the leg that leads to it.
`start` is when the talker sends, or when the gate opens to a frame that waits; else None.
"""

import math
from dataclasses import dataclass
from itertools import product


def wire_time(bits, link):
    return -(-bits * 10**9 // link.rate)


def on_tick(instance, time):
    return -(-time // instance.tick) * instance.tick


def receive(instance, flow, link, size=None):
    return flow.duration or wire_time((size or flow.size) + instance.preamble, link)


def slot(instance, flow, link, size=None):
    return flow.duration or wire_time((size or flow.size) + instance.preamble + instance.gap, link)


def length(instance, flow, link):
    return flow.frames * slot(instance, flow, link)


def last_bit(instance, flow, link, size=None):
    """From the start of a train."""
    ahead = (flow.frames - 1) * slot(instance, flow, link, size)
    return ahead + receive(instance, flow, link, size)


def window(instance, flow, link):
    """The least that the flow reserves. Only a host's own frames may touch."""
    apart = instance.clock_error if instance.node(link.start).is_bridge else 0
    return on_tick(instance, link.margin + length(instance, flow, link) + apart)


def forwarding(instance, flow, link, onward, size=None):
    bridge = instance.node(link.to)
    ready = receive(instance, flow, link, size)
    if bridge.cut_through and onward.rate <= link.rate:
        ready = min(ready, wire_time(bridge.cut_through, link))
    return link.propagation + ready + bridge.processing


def hop(instance, flow, link, onward):
    """Between the latest starts."""
    late = link.margin + instance.node(link.to).processing_jitter
    return on_tick(instance, forwarding(instance, flow, link, onward) + late)


def least_hop(instance, flow, link, onward):
    """Between the earliest starts. In version 1 a gate holds back a frame that is early."""
    if instance.version == 1:
        return hop(instance, flow, link, onward)
    return -on_tick(instance, -forwarding(instance, flow, link, onward, flow.min_size))


@dataclass(frozen=True)
class Step:
    """A leg with its times: the frame starts from `lo` to `hi`, by the clock of its timer."""
    copy: int
    link: object
    lo: int
    hi: int
    ready: int = None  # the earliest time at which a frame that waits is there
    waited: int = 0  # at most, on all hops so far
    is_retimed: bool = False


def overrun(instance, link):
    """The gap after a frame of other traffic."""
    return -(-instance.gap * 10**9 // link.rate) if link.rate and instance.version > 1 else 0


def opening_lag(instance, link):
    return max(start % instance.tick for start, _ in link.schedule[1])


def next_step(instance, flow, before, link, start):
    """None if the frame may not wait until `start`."""
    lo = before.lo + least_hop(instance, flow, before.link, link)
    hi = before.hi + hop(instance, flow, before.link, link)
    if start is None:
        return Step(before.copy, link, lo, hi, None, before.waited, before.is_retimed)
    latest = start
    if link.schedule:
        latest += on_tick(instance, opening_lag(instance, link) + overrun(instance, link))
    waited = before.waited + latest - (lo - instance.clock_error)
    if start < hi + instance.clock_error or waited > flow.max_wait:
        return None
    return Step(before.copy, link, start, latest, lo, waited, True)


def first_step(instance, flow, copy, link, start):
    return Step(copy, link, start,
                start + on_tick(instance, instance.node(flow.source).send_jitter))


def steps_of(instance, flow, legs):
    """None if a wait breaks the rules."""
    into = {}
    for copy, link, start in legs:
        assert (copy, link.to) not in into, f"{flow.name} enters {link.to} twice"
        if link.start == flow.source:
            step = first_step(instance, flow, copy, link, start)
        else:
            step = next_step(instance, flow, into[copy, link.start], link, start)
        if step is None:
            return None
        into[copy, link.to] = step
    return tuple(into.values())


def reserved(instance, flow, step):
    """(start, width) on the wire."""
    return step.lo, step.hi - step.lo + window(instance, flow, step.link)


def gate_open(instance, flow, step):
    """(start, width) by the port's clock."""
    is_own = step.link.start == flow.source or step.ready is not None
    error = 0 if is_own else instance.clock_error
    busy = step.hi - step.lo + step.link.margin + length(instance, flow, step.link)
    return step.lo - error, busy + 2 * error


def queued(instance, flow, step):
    """(start, width) in the queue, widened to the tick."""
    start, width = gate_open(instance, flow, step)
    end = on_tick(instance, start + width)
    start = start if step.ready is None else step.ready - instance.clock_error
    return -on_tick(instance, -start), end + on_tick(instance, -start)


def delivery(instance, flow, step):
    """The latest time, and the jitter, at the end of a step."""
    link, error = step.link, instance.clock_error * step.is_retimed
    latest = step.hi + link.margin + last_bit(instance, flow, link)
    earliest = step.lo + last_bit(instance, flow, link, flow.min_size)
    ends = instance.node(flow.source).send_delay + instance.node(link.to).receive_delay
    return latest + link.propagation + ends + error, latest - earliest + 2 * error


def passing(instance, flow, route):
    """The steps of a path, or of a piece of one, from time 0 and without waits."""
    steps = [first_step(instance, flow, 0, route[0], 0)]
    for link in route[1:]:
        steps.append(next_step(instance, flow, steps[-1], link, None))
    return steps


def offsets(instance, flow, route):
    """From the phase to the window's start on each link of a path without waits."""
    return [step.lo for step in passing(instance, flow, route)]


def latency(instance, flow, route):
    return delivery(instance, flow, passing(instance, flow, route)[-1])[0]


def paths(instance, visited, listener):
    """Every loop-free list of links that leads on from the visited nodes, through bridges."""
    for link in instance.links:
        if link.start != visited[-1] or link.to in visited:
            continue
        if link.to == listener:
            yield (link,)
        elif instance.node(link.to).is_bridge:
            yield from ((link, *rest) for rest in paths(instance, (*visited, link.to), listener))


def may_follow(instance, flow, path):
    """A fixed route is kept, and a train does not tear."""
    slots = [slot(instance, flow, link) for link in path]
    return (flow.route in (None, (flow.source, *(link.to for link in path)))
            and (flow.frames == 1 or slots == sorted(slots)))


def routes(instance, flow, listener=None):
    """The paths to a listener, the first if none is given, that are not plainly too slow."""
    deadline = math.inf if flow.deadline is None else flow.deadline
    return [
        path for path in paths(instance, (flow.source,), listener or flow.listeners[0])
        if may_follow(instance, flow, path) and latency(instance, flow, path) <= deadline
        and all(window(instance, flow, link) <= flow.cycle for link in path)
    ]


def trees(instance, flow):
    """Each is a path for each listener, where no node is entered by two links."""
    return [
        tree for tree in product(*(routes(instance, flow, node) for node in flow.listeners))
        if len(links_of(tree)) == len({link.to for link in links_of(tree)})
    ]


def links_of(tree):
    return list(dict.fromkeys(link for path in tree for link in path))


def elements(path):
    """The cables and bridges whose failure cuts the path."""
    cables = {(frozenset((link.start, link.to)), link.name) for link in path}
    return cables | {link.to for link in path[:-1]}


def avoidable(instance, flow, listener):
    crossed = [elements(path) for path in paths(instance, (flow.source,), listener)]
    return set().union(*crossed) - set.intersection(*crossed) if crossed else set()


def stay_apart(instance, flow, copies):
    """Whether the trees of two copies share only what no path to the listener avoids."""
    assert len(copies) <= 2
    return len(copies) == 1 or not any(
        elements(one) & elements(other) & avoidable(instance, flow, listener)
        for listener, one, other in zip(flow.listeners, *copies))
