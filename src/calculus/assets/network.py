"""What a script gains for unscheduled flows. It is written after the rest of
analysis.py, from the first rule below on, in place of that file's last lines.
"""

import importlib
import math
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple, Optional, Sequence

from analysis import (Curve, Number, Piece, TokenBucket, add, draw, envelope,
                      horizontal, line, main, ratio, running_max, staircase,
                      vertical)

# --- The network: times in ns, sizes in bit, rates in bit/s ---
#
# Total flow analysis of the flows without windows. Imported, the script
# offers flow_bounds() and queue_bounds(). Run with the name of a port, such
# as "sw1 -> sw2", it plots the curves of that port.


class TrafficClass(NamedTuple):
    priorities: list[int]
    reach: int  # steps are followed up to here; lines stand in beyond
    idle_slope: Optional[int] = None  # of a credit-based shaper
    hopeless: bool = False  # no bound is sought
    guess: tuple[int, int] = (0, 0)  # delay and credit that rounds start from


class Port(NamedTuple):
    name: str
    rate: int
    gate: list[tuple[int, int]]  # lengths open, then shut; none if never shut
    classes: list[TrafficClass]  # the highest first
    best_effort: int = 0  # the largest frame of unlisted traffic
    propagation: int = 0
    margin: int = 0
    preemption: int = 0
    processing: int = 0  # these three of the node at the far end
    processing_jitter: int = 0
    cut_through: int = 0


class Flow(NamedTuple):
    priority: int
    size: int
    min_size: int
    hops: list[tuple[int, int]]  # an index of PORTS; the hop before, or -1
    listeners: list[tuple[str, int, int]]  # name, hop, delay in both hosts
    cycle: int = 0
    frames: int = 1
    bucket: Optional[TokenBucket] = None
    send_jitter: int = 0
    deadline: Optional[int] = None
    jitter: Optional[int] = None


PREAMBLE, GAP, SYNC_ERROR = 0, 0, 0
PORTS: list[Port] = []
FLOWS: dict[str, Flow] = {}


# --- Queues. An amount of data is its time on the wire of its port. ---

SECOND = 10**9
LONGEST = 1000 * SECOND  # a longer delay counts as no bound
UNCUT, CUT = 143 * 8, 24 * 8  # IEEE 802.3br: never cut; added by a cut


def up(a: Number, b: Number = 1) -> int:
    return -(-a // b)


def wire(bits: int, port: Port) -> int:
    return up(bits * SECOND, port.rate)


def least_wire(bits: int, port: Port) -> int:
    return bits * SECOND // port.rate


@dataclass(eq=False)
class Queue:
    port: Port
    kind: TrafficClass
    above: list["Queue"]
    visits: list["Visit"]
    blocking: int = 0  # one lower frame
    delay: Optional[int] = 0  # these three are None without a bound
    credit: Optional[int] = 0
    backlog: Optional[int] = None
    busy: Optional[int] = 0  # None also if lines stood in for the steps


@dataclass(eq=False)
class Visit:
    """One copy of one flow in one queue."""

    flow: Flow
    queue: Queue
    parent: Optional["Visit"]
    frame: int
    burst: int
    rate: int
    earliest: int  # from its release until it enters


def visit_of(flow: Flow, queue: Queue, parent: Optional[Visit]) -> Visit:
    port = queue.port
    frame = wire(flow.size + PREAMBLE + GAP, port)
    if flow.bucket:
        burst, rate = wire(flow.bucket.depth, port), flow.bucket.rate
    else:
        burst = flow.frames * frame
        rate = up(burst * port.rate, flow.cycle)
    earliest = 0
    if parent:
        before = parent.queue.port
        ready = wire(flow.min_size + PREAMBLE, before)
        if before.cut_through and port.rate <= before.rate:
            ready = min(ready, wire(before.cut_through, before))
        earliest = (parent.earliest + ready + before.propagation
                    + before.processing)
    return Visit(flow, queue, parent, frame, burst, rate, earliest)


def received(visit: Visit) -> Optional[int]:
    """From its release until a frame has crossed the link, at the latest."""
    entered, queue = latest(visit), visit.queue
    if entered is None or queue.delay is None:
        return None
    return (entered + queue.delay + queue.port.propagation
            - least_wire(GAP, queue.port))


def latest(visit: Visit) -> Optional[int]:
    if not visit.parent:
        return visit.flow.send_jitter
    crossed, before = received(visit.parent), visit.parent.queue.port
    if crossed is None:
        return None
    return max(visit.earliest,
               crossed + before.processing + before.processing_jitter)


def spread(visit: Visit) -> int:
    entered = latest(visit)
    assert entered is not None
    return entered - visit.earliest + (0 if visit.flow.bucket else SYNC_ERROR)


def is_fed(q: Queue) -> bool:
    return all(latest(visit) is not None for visit in q.visits)


def largest(q: Queue) -> int:
    return max(visit.frame for visit in q.visits)


def is_cut(q: Queue) -> bool:
    return bool(q.port.preemption and q.port.gate)


def slip(q: Queue) -> int:
    """How far a correction of the port's clock may move its gate."""
    return SYNC_ERROR if q.port.gate else 0


def guard(q: Queue) -> int:
    """What each closing may cost of the open time before it."""
    frame = max(largest(other) for other in [*q.above, q])
    if is_cut(q):
        frame = max(frame, wire(UNCUT, q.port)) + wire(CUT, q.port)
    return frame + q.port.margin


# --- Gates ---

Pattern = tuple[tuple[int, int], ...]


class Horizon(NamedTuple):
    end: int
    is_linear: bool = False


def gate(q: Queue) -> Pattern:
    return tuple(q.port.gate)


def guarded(q: Queue, keeps_shut: bool = True) -> Pattern:
    band = guard(q)
    return tuple((max(0, length - band), min(length, band) + shut * keeps_shut)
                 for length, shut in q.port.gate)


def share(pattern: Pattern) -> Number:
    if not pattern:
        return 1
    cycle = sum(length + shut for length, shut in pattern)
    return ratio(sum(length for length, _ in pattern), cycle)


@cache
def swing(pattern: Pattern) -> int:
    """The most by which the open time in an interval is off its share."""
    part = share(pattern)
    leads: list[Number] = [0]
    for length, shut in pattern:
        leads.append(leads[-1] + length * (1 - part))
        leads.append(leads[-1] - shut * part)
    return up(max(leads) - min(leads))


@cache
def open_time(pattern: Pattern, end: int, sign: int) -> Curve:
    """The least (sign -1) or most (1) in any interval up to `end` long."""
    lengths = [length for pair in pattern for length in pair]

    def from_edge(index: int) -> Iterator[Piece]:
        time = total = 0
        while time < end:
            length, rate = lengths[index % len(lengths)], 1 - index % 2
            yield Piece(time, total, rate)
            time, total = time + length, total + rate * length
            index += 1

    edges = range(1 if sign < 0 else 0, len(lengths), 2)
    return envelope((Curve(from_edge(index)) for index in edges), end, sign)


def scaled(f: Curve, factor: Number, lift: Number = 0) -> Curve:
    return Curve(Piece(x, y * factor + lift, slope * factor)
                 for x, y, slope in f.pieces)


def least_open(pattern: Pattern, late: int, h: Horizon) -> Curve:
    if h.is_linear:
        return line(-share(pattern) * late - swing(pattern), share(pattern))
    least = open_time(pattern, h.end, -1) if pattern else line(0, 1)
    return Curve([Piece(0, 0, 0), *least.between(0, h.end, late)])


def most_open(pattern: Pattern, early: int, h: Horizon) -> Curve:
    if h.is_linear or not pattern:
        return line(share(pattern) * early + swing(pattern), share(pattern))
    end = 1 << (h.end + early).bit_length()
    return Curve(open_time(pattern, end, 1).between(early, end, -early))


# --- The credit-based shaper ---


def slope(q: Queue) -> Number:
    return ratio(q.kind.idle_slope or 0, q.port.rate)


def is_shaped(q: Queue) -> bool:
    return q.kind.idle_slope is not None


def debt(q: Queue) -> Number:
    """How far below 0 the credit may fall."""
    cuts = up(largest(q), 2) if is_cut(q) else 0
    return (largest(q) + cuts) * max(0, 1 - slope(q))


def peak_credit(q: Queue) -> Optional[Number]:
    """While it rose, the open time went to one lower frame, to guard bands
    and to higher classes."""
    bands = guarded(q, keeps_shut=False)
    room = share(bands)
    lost: Number = q.blocking + swing(bands) + slip(q)
    for higher in q.above:
        if is_shaped(higher):
            room -= slope(higher)
            lost += debt(higher)
        else:
            rate = ratio(sum(visit.rate for visit in higher.visits),
                         q.port.rate * share(gate(q)))
            room -= rate
            lost += rate * (swing(gate(q)) + slip(q))
            lost += sum(bucket_level(visit, 0) for visit in higher.visits)
    return ratio(slope(q) * lost, room) if 0 < slope(q) <= room else None


def shaped_output(q: Queue, early: int, h: Horizon) -> Curve:
    assert q.credit is not None
    burst = q.credit + up(debt(q)) + (largest(q) if is_cut(q) else 0)
    return scaled(most_open(gate(q), early + slip(q), h), slope(q), burst)


def shaped_service(q: Queue, h: Horizon) -> Curve:
    peak = peak_credit(q) or 0
    earned = scaled(least_open(gate(q), slip(q), h), slope(q), -peak)
    if not is_cut(q):
        return earned
    pairs = zip(q.port.gate, q.port.gate[1:] + q.port.gate[:1])
    closings = tuple((1, shut + then - 1) for (_, shut), (then, _) in pairs)
    cuts = most_open(closings, slip(q) + 1, Horizon(h.end, True))
    return add(earned, scaled(cuts, wire(CUT, q.port)), h.end, -1)


# --- The curves of one queue ---


def total(curves: Iterable[Curve], end: int) -> Curve:
    result = line(0, 0)
    for curve in curves:
        result = add(result, curve, end)
    return result


def bucket_level(visit: Visit, length: int) -> int:
    gain = visit.rate * (length + spread(visit))
    return visit.burst + up(gain, visit.queue.port.rate)


def sum_of_flows(visits: Sequence[Visit], ahead: int, h: Horizon) -> Curve:
    steps = []
    rate: Number = 0
    for visit in visits:
        if visit.flow.bucket or h.is_linear:
            steps.append((0, bucket_level(visit, ahead)))
            rate += ratio(visit.rate, visit.queue.port.rate)
        else:
            cycle = visit.flow.cycle
            batches, past = divmod(ahead + spread(visit), cycle)
            steps.append((0, (batches + 1) * visit.burst))
            steps += [(time, visit.burst)
                      for time in range(cycle - past, h.end, cycle)]
    return add(staircase(steps), line(0, rate), h.end)


def from_one_link(visits: Sequence[Visit], ahead: int, h: Horizon) -> Curve:
    """Frames enter whole, so the link's limits hold for one frame more."""
    flows = sum_of_flows(visits, ahead, h)
    parents = [visit.parent for visit in visits if visit.parent]
    if not parents:
        return flows
    before = parents[0].queue
    early = (ahead + before.port.processing_jitter
             + max(parent.frame for parent in parents))
    limits = [line(early, 1)]
    if is_shaped(before) and all(p.queue is before for p in parents):
        limits.append(shaped_output(before, early, h))
    stretch = ratio(before.port.rate, visits[0].queue.port.rate)
    return envelope([flows, *(scaled(f, stretch) for f in limits)], h.end, -1)


def arriving(q: Queue, ahead: int, h: Horizon) -> Curve:
    """t -> the most that enters in t + ahead."""
    links: dict[Optional[str], list[Visit]] = {}
    for visit in q.visits:
        link = visit.parent.queue.port.name if visit.parent else None
        links.setdefault(link, []).append(visit)
    return total((from_one_link(visits, ahead, h)
                  for visits in links.values()), h.end)


def interference(higher: Queue, h: Horizon) -> Curve:
    """A shaper may send what came a delay earlier."""
    if not is_shaped(higher):
        return arriving(higher, 0, h)
    limits = [shaped_output(higher, 0, h)]
    if higher.delay is not None and is_fed(higher):
        limits.append(arriving(higher, higher.delay, h))
    return envelope(limits, h.end, -1)


def serving(q: Queue, h: Horizon) -> Curve:
    if is_shaped(q):
        return running_max(shaped_service(q, h), h.end)
    if is_cut(q):
        usable = scaled(least_open(guarded(q), slip(q), h), 1, -q.blocking)
    else:
        usable = least_open(guarded(q), slip(q) + q.blocking, h)
    taken = total((interference(higher, h) for higher in q.above), h.end)
    return running_max(add(usable, taken, h.end, -1), h.end)


def horizons(q: Queue) -> Iterator[Horizon]:
    end = 1 << max(16, (q.kind.reach if q.busy is None else q.busy)
                   .bit_length())
    while end < q.kind.reach:
        yield Horizon(end)
        end *= 2
    yield Horizon(q.kind.reach)
    yield Horizon(LONGEST, is_linear=True)


def measure(q: Queue) -> Optional[int]:
    """The delay. A frame that has started leaves at the line's rate, unless
    it is cut; so only the data ahead of it waits for the service."""
    own = 0 if is_cut(q) else min(
        least_wire(visit.flow.min_size + PREAMBLE + GAP, q.port)
        for visit in q.visits)
    for h in horizons(q):
        arrivals, service = arriving(q, 0, h), serving(q, h)
        spare = running_max(add(service, arrivals, h.end, -1), h.end)
        busy = spare.reaches(0, past=True)
        if busy is None and h.is_linear and arrivals.rate() <= service.rate():
            busy = h.end
        if busy is not None:
            wait = horizontal(scaled(arrivals, 1, -own), service, busy, True)
            q.backlog = up(vertical(arrivals, service, busy)) + largest(q)
            q.busy = None if h.is_linear else up(busy)
            is_bounded = wait is not None and wait + own <= LONGEST
            return up((wait or 0) + own) if is_bounded else None
    return None


# --- The fixed point ---


def is_tamed(q: Queue) -> bool:
    """Whether there is a limit to what it takes from the classes below."""
    if is_shaped(q):
        return q.credit is not None
    return q.delay is not None and is_fed(q)


def evaluate(q: Queue) -> None:
    """Bounds only rise. Those that a whole round leaves alone are valid."""
    is_served = all(map(is_tamed, q.above)) and share(guarded(q)) > 0
    if is_shaped(q) and q.credit is not None:
        peak = peak_credit(q) if is_served else None
        q.credit = None if peak is None else max(q.credit, up(peak))
    if q.delay is not None:
        may_try = is_served and q.credit is not None and is_fed(q)
        delay = measure(q) if may_try else None
        q.delay = None if delay is None else max(q.delay, delay)


def inputs(q: Queue) -> list[object]:
    return [[(other.delay, other.credit) for other in q.above],
            [(latest(visit), visit.parent and visit.parent.queue.credit)
             for other in [*q.above, q] for visit in other.visits]]


def port_queues(port: Port) -> list[Queue]:
    queues: list[Queue] = []
    for kind in port.classes:
        delay, credit = kind.guess
        queues.append(Queue(port, kind, queues.copy(), [], 0,
                            None if kind.hopeless else delay, credit))
    return queues


def add_blocking(queues: list[Queue]) -> None:
    port = queues[0].port
    lower = port.best_effort and wire(port.best_effort + PREAMBLE + GAP, port)
    for q in reversed(queues):
        q.blocking = lower + port.margin
        lower = max(lower, largest(q))


@cache
def analysed() -> tuple[list[Queue], dict[str, list[Visit]]]:
    ports = [port_queues(port) for port in PORTS]
    routes: dict[str, list[Visit]] = {name: [] for name in FLOWS}
    for name, flow in FLOWS.items():
        for port, parent in flow.hops:
            q = next(q for q in ports[port]
                     if flow.priority in q.kind.priorities)
            before = routes[name][parent] if parent >= 0 else None
            routes[name].append(visit_of(flow, q, before))
            q.visits.append(routes[name][-1])
    for queues in ports:
        add_blocking(queues)
    everything = [q for queues in ports for q in queues]
    seen: dict[Queue, list[object]] = {}
    for priority in reversed(range(8)):
        upper = [q for q in everything if max(q.kind.priorities) >= priority]
        while stale := [q for q in upper if seen.get(q) != inputs(q)]:
            for q in stale:
                seen[q] = inputs(q)
                evaluate(q)
    return everything, routes


Pair = tuple[Optional[int], Optional[int]]  # None where there is no bound


def worse(a: Pair, b: Pair) -> Pair:
    first, second = (None if x is None or y is None else max(x, y)
                     for x, y in zip(a, b))
    return first, second


def flow_bounds(name: str) -> dict[str, Pair]:
    """Delay and jitter for each listener, the worst over the copies."""
    flow, found = FLOWS[name], dict[str, Pair]()
    for listener, hop, ends in flow.listeners:
        visit = analysed()[1][name][hop]
        port, crossed = visit.queue.port, received(visit)
        least = (visit.earliest + port.propagation
                 + least_wire(flow.min_size + PREAMBLE, port))
        pair: Pair = ((None, None) if crossed is None
                      else (crossed + ends, crossed - least))
        found[listener] = worse(found.get(listener, pair), pair)
    return found


def queue_bounds(port: str) -> list[Pair]:
    """Delay and backlog in bit of each class of the port, highest first."""
    return [(None, None) if q.delay is None or q.backlog is None
            else (q.delay, up(q.backlog * q.port.rate, SECOND))
            for q in analysed()[0] if q.port.name == port]


def report_flow(name: str) -> bool:
    """Prints the bounds, and returns whether the flow's limits are proved."""
    limits = FLOWS[name].deadline, FLOWS[name].jitter
    holds = True
    for listener, pair in flow_bounds(name).items():
        is_proved = all(limit is None or bound is not None and bound <= limit
                        for bound, limit in zip(pair, limits))
        found = ("no bound found" if pair[0] is None
                 else f"delay {pair[0]} ns, jitter {pair[1]} ns")
        verdict = "" if is_proved else ": NOT PROVED"
        print(f"flow {name} to {listener}: {found}{verdict}")
        holds = holds and is_proved
    return holds


def plot_port(port: str, path: Path) -> None:
    queues = [q for q in analysed()[0]
              if q.port.name == port and q.delay is not None]
    if not queues:
        print(f"no class of {port} has a bound to plot", file=sys.stderr)
        return
    try:
        figures = importlib.import_module("matplotlib.figure")
    except ImportError:
        print("install matplotlib to get a plot", file=sys.stderr)
        return
    figure = figures.Figure(figsize=(9, 4 * len(queues)), tight_layout=True)
    for row, q in enumerate(queues, 1):
        h = Horizon(2 * max(q.busy or 0, q.delay or 0), q.busy is None)
        curves = {"arrivals": scaled(arriving(q, 0, h), q.port.rate),
                  "service": scaled(serving(q, h), q.port.rate)}
        title = f"{port}, priority {q.kind.priorities}: delay {q.delay} ns"
        draw(figure.add_subplot(len(queues), 1, row), title, curves, h.end)
    figure.savefig(path)
    print(f"plotted {port} to {path}", file=sys.stderr)


def main_with_network(arguments: list[str]) -> int:
    names = [port.name for port in PORTS]
    asked = "".join(arguments).removeprefix("--port").lstrip("=")
    chosen = [name for name in names
              if name.replace(" ", "") == asked.replace(" ", "")]
    if arguments and not chosen:
        print("name one port to plot:", *names, sep="\n  ", file=sys.stderr)
        return 2
    code = main()
    holds = [report_flow(name) for name in FLOWS]
    slowest = max(analysed()[0], key=lambda q: q.delay or -math.inf)
    script = Path(__file__)
    plot_port(chosen[0] if chosen else slowest.port.name,
              script.with_name(f"{script.stem}-port.png"))
    return code if all(holds) else 1


if __name__ == "__main__":
    sys.exit(main_with_network(sys.argv[1:]))
