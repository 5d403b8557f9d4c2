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
# The flows without windows, hop by hop and along their paths. Imported, the
# script offers flow_bounds() and queue_bounds(). Run with the name of a port,
# such as "sw1 -> sw2", it plots the curves of that port.


class TrafficClass(NamedTuple):
    priorities: list[int]
    reach: int  # steps are followed up to here; lines stand in beyond
    stage: int  # classes are bounded in this order; a ring shares one
    express: bool = False
    asynchronous: bool = False  # it has the shaper of 802.1Qcr
    idle_slope: Optional[int] = None  # of a credit-based shaper
    hopeless: bool = False  # no bound is sought
    guess: tuple[int, int] = (0, 0)  # delay and credit that rounds start from


class Port(NamedTuple):
    name: str
    rate: int
    gate: list[tuple[int, int]]  # lengths open, then shut; none if never shut
    classes: list[TrafficClass]  # the first to be served first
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
    last_size: int = 0  # of the last of them, if that is shorter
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
UNCUT, CHECKSUM = 123 * 8, 4 * 8  # IEEE 802.3br: never cut; added by a cut
BUNDLE_HOPS, BUNDLE_SHARE, PATH_HOPS = 16, 8, 256  # how far flows are followed


def up(a: Number, b: Number = 1) -> int:
    return -(-a // b)


def wire(bits: int, port: Port) -> int:
    return up(bits * SECOND, port.rate)


def least_wire(bits: int, port: Port) -> int:
    return bits * SECOND // port.rate


def piece_time(bits: int, port: Port) -> int:
    return wire(bits + max(20 * 8, PREAMBLE + GAP), port)


@dataclass(eq=False)
class Queue:
    port: Port
    kind: TrafficClass
    above: list["Queue"]
    visits: list["Visit"]
    feeds: list["Feed"]
    blocking: int = 0  # one lower frame
    delay: Optional[int] = 0  # these three are None without a bound
    credit: Optional[int] = 0
    backlog: Optional[int] = None
    busy: Optional[int] = 0  # None also if lines stood in for the steps
    service: Optional[tuple[int, int]] = None  # rate and latency, once known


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
    cycle: int  # 0 for a token bucket
    latest: Optional[int] = 0  # likewise; None without a bound
    left: Optional[int] = 0  # from its release until it has left, at most
    shaped_hops: int = 0  # back to where it last kept its contract
    contract: tuple[int, int] = (0, 0)  # the flow's bucket: bits and rate


@dataclass(eq=False)
class Feed:
    """The visits of a queue that come over one link, or that start there."""

    visits: list[Visit]
    before: Optional[Queue]  # the one that all come from
    is_on_wire: bool  # no talker or shaper lets them go
    frame: int  # the largest, on the link before
    burst: int = 0  # bits of a bucket that holds them together


def visit_of(flow: Flow, queue: Queue, parent: Optional[Visit]) -> Visit:
    port = queue.port
    frame = wire(flow.size + PREAMBLE + GAP, port)
    if flow.bucket:
        burst, rate = wire(flow.bucket.depth, port), flow.bucket.rate
    else:
        last = wire((flow.last_size or flow.size) + PREAMBLE + GAP, port)
        burst = (flow.frames - 1) * frame + last
        rate = up(burst * port.rate, flow.cycle)
    earliest = 0
    if parent:
        before = parent.queue.port
        ready = wire(flow.min_size + PREAMBLE, before)
        if before.cut_through and port.rate <= before.rate:
            ready = min(ready, wire(before.cut_through, before))
        earliest = (parent.earliest + ready + before.propagation
                    + before.processing)
    return Visit(flow, queue, parent, frame, burst, rate, earliest, flow.cycle)


def crossing(port: Port) -> int:
    """From the end of a frame's gap to its last bit's arrival."""
    return port.propagation - least_wire(GAP, port)


def lag(port: Port) -> int:
    """From leaving this port to entering a queue of the next, at most."""
    return crossing(port) + port.processing + port.processing_jitter


def entry(visit: Visit) -> Optional[int]:
    """From its release until it enters its queue, at the latest."""
    if not visit.parent:
        return visit.flow.send_jitter
    if visit.shaped_hops:
        return after_shaper(visit)
    if visit.parent.left is None:
        return None
    return max(visit.earliest,
               visit.parent.left + lag(visit.parent.queue.port))


def talker_spread(flow: Flow) -> int:
    return flow.send_jitter + (0 if flow.bucket else SYNC_ERROR)


def spread(visit: Visit) -> int:
    assert visit.latest is not None
    if visit.shaped_hops:
        return 0
    return visit.latest - visit.earliest + (SYNC_ERROR if visit.cycle else 0)


def is_fed(q: Queue) -> bool:
    return all(visit.latest is not None for visit in q.visits)


def largest(q: Queue) -> int:
    return max(visit.frame for visit in q.visits)


def smallest(q: Queue) -> int:
    return min(least_wire(visit.flow.min_size + PREAMBLE + GAP, q.port)
               for visit in q.visits)


def is_cut(q: Queue) -> bool:
    """Whether a gate or an express frame may cut its frames."""
    is_below_express = any(other.kind.express for other in q.above)
    return bool(q.port.preemption and not q.kind.express
                and (q.port.gate or is_below_express))


def cuts(higher: Queue, q: Queue) -> bool:
    return higher.kind.express and not q.kind.express


def cost(higher: Queue, q: Queue) -> Number:
    """What each ns of the higher class takes from q. An express frame causes
    at most one cut."""
    if not cuts(higher, q):
        return 1
    return 1 + ratio(piece_time(CHECKSUM, q.port), max(smallest(higher), 1))


def slip(q: Queue) -> int:
    """How far a correction of the port's clock may move its gate."""
    return SYNC_ERROR if q.port.gate else 0


def guard(q: Queue) -> int:
    """What each closing may cost of the open time. Where a frame that cannot
    be cut does not fit, a lower one may begin, and go on after the opening."""
    frame = max(largest(other) for other in [*q.above, q])
    if is_cut(q):
        frame = max(frame, piece_time(UNCUT, q.port))
        frame += piece_time(CHECKSUM, q.port)
        whole = wire(UNCUT + PREAMBLE + GAP, q.port)
        lower = q.blocking - q.port.margin
        if lower > whole and any(other.kind.express or smallest(other) <= whole
                                 for other in [*q.above, q]):
            frame += lower
    return frame + q.port.margin


# --- The asynchronous shaper ---


def is_regulated(visit: Visit) -> bool:
    return bool(visit.parent and visit.queue.kind.asynchronous)


def regulate(line: list[Visit]) -> None:
    """For the shaped visits of one priority from one link. Their shaper adds
    nothing to the worst delay of the queues that all have passed together
    since all kept their contracts. Without such queues it has no bound."""
    earlier, hops = line, 0
    while hops == 0 or all(v.parent and not is_regulated(v) for v in earlier):
        earlier, hops = [v.parent for v in earlier if v.parent], hops + 1
        if any(v.queue is not earlier[0].queue for v in earlier):
            break
    is_free = all(v.queue is earlier[0].queue
                  and (is_regulated(v) or not v.parent) for v in earlier)
    for visit in line:
        flow = visit.flow
        bits = (flow.frames * (flow.size + PREAMBLE + GAP)
                - flow.size + (flow.last_size or flow.size))
        rate = visit.rate if flow.bucket else up(bits * SECOND, flow.cycle)
        allowance = up(rate * talker_spread(flow), SECOND)
        visit.burst += wire(allowance, visit.queue.port)
        visit.cycle, visit.shaped_hops = 0, hops
        visit.queue.delay = visit.queue.delay if is_free else None


def after_shaper(visit: Visit) -> Optional[int]:
    origin, delay = visit, 0
    for _ in range(visit.shaped_hops):
        assert origin.parent
        origin = origin.parent
        if origin.queue.delay is None or origin.latest is None:
            return None
        delay += origin.queue.delay + lag(origin.queue.port)
    return max(visit.earliest, (origin.latest or 0) + delay)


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


def sending(q: Queue) -> Pattern:
    """The gate, and the time that a frame may hold the wire after it shuts."""
    more = wire(GAP, q.port) + q.port.margin
    return tuple((length + min(more, shut), max(0, shut - more))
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
    added = up(largest(q), 2) if is_cut(q) else 0
    return (largest(q) + added) * max(0, 1 - slope(q))


def peak_credit(q: Queue) -> Optional[Number]:
    """While it rose, the open time went to one lower frame, to guard bands
    and to higher classes."""
    bands = guarded(q, keeps_shut=False)
    room = share(bands)
    lost: Number = q.blocking + swing(bands) + slip(q)
    for higher in q.above:
        rate, burst = slope(higher), debt(higher)
        if not is_shaped(higher):
            rate = ratio(sum(visit.rate for visit in higher.visits),
                         q.port.rate * share(gate(q)))
            burst = rate * (swing(gate(q)) + slip(q))
            burst += sum(bucket_level(visit, 0) for visit in higher.visits)
        room -= rate * cost(higher, q)
        lost += burst * cost(higher, q)
        lost += piece_time(CHECKSUM, q.port) if cuts(higher, q) else 0
    return ratio(slope(q) * lost, room) if 0 < slope(q) <= room else None


def shaped_output(q: Queue, early: int, h: Horizon) -> Curve:
    assert q.credit is not None
    burst = q.credit + up(debt(q)) + (largest(q) if is_cut(q) else 0)
    return scaled(most_open(gate(q), early + slip(q), h), slope(q), burst)


def shaped_service(q: Queue, h: Horizon) -> Curve:
    peak = peak_credit(q) or 0
    earned = scaled(least_open(gate(q), slip(q), h), slope(q), -peak)
    for higher in q.above:
        if cuts(higher, q):
            earned = add(earned, taken_by(higher, q, h, False), h.end, -1)
    if not is_cut(q) or not q.port.gate:
        return earned
    pairs = zip(q.port.gate, q.port.gate[1:] + q.port.gate[:1])
    closings = tuple((1, shut + then - 1) for (_, shut), (then, _) in pairs)
    count = most_open(closings, slip(q) + 1, Horizon(h.end, True))
    return add(earned, scaled(count, piece_time(CHECKSUM, q.port)), h.end, -1)


# --- Flows that travel together. Amounts are bits here. ---


def separate(visits: Iterable[Visit]) -> tuple[int, int]:
    """The sum of their buckets, each grown by its own jitter."""
    bits = rate = 0
    for visit in visits:
        depth, speed = visit.contract
        bits += depth + up(speed * spread(visit), SECOND)
        rate += speed
    return bits, rate


def feed_of(visit: Visit) -> Feed:
    return next(feed for feed in visit.queue.feeds if visit in feed.visits)


def link_of(feed: Feed) -> Port:
    assert feed.visits[0].parent
    return feed.visits[0].parent.queue.port


def early(feed: Feed) -> int:
    """What enters in a time t was on the link for at most t + early."""
    link = link_of(feed)
    may_overtake = not feed.before and any(k.express for k in link.classes)
    return link.processing_jitter + feed.frame * (2 if may_overtake else 1)


def sending_time(q: Queue, frame: int, rate: int) -> int:
    return up(frame * q.port.rate, rate) if is_cut(q) else frame


def bundle_delay(q: Queue, bundle: list[Visit]) -> int:
    """A set of flows cannot make its own sum burstier in a FIFO queue: only
    the wait that other traffic causes counts."""
    if q.service is None:
        return 0
    served, latency = q.service
    if not served or not is_fed(q):
        return q.delay or 0
    excess = line(0, ratio(separate(bundle)[1] - served, SECOND))
    for feed in q.feeds:
        bits, rate = separate(v for v in feed.visits if v not in bundle)
        limits = [line(bits, ratio(rate, SECOND))]
        if feed.is_on_wire:
            rate = link_of(feed).rate
            limits.append(line(up(rate * early(feed), SECOND),
                               ratio(rate, SECOND)))
        excess = add(excess, envelope(limits, LONGEST, -1), LONGEST)
    if excess.rate() > 0:
        return q.delay or 0
    most = running_max(excess, LONGEST).at(LONGEST)
    frame = sending_time(q, max(visit.frame for visit in bundle), served)
    return min(q.delay or 0, latency + frame + up(most * SECOND, served))


def bundle_burst(feed: Feed, bundle: list[Visit], hops: int) -> int:
    bits, rate = separate(bundle)
    q = feed.before
    if not (hops and q and feed.is_on_wire
            and rate * BUNDLE_SHARE >= (q.kind.idle_slope or q.port.rate)):
        return bits
    parents = [visit.parent for visit in bundle if visit.parent]
    quickest = min(v.earliest - p.earliest for v, p in zip(bundle, parents))
    growth = max(0, bundle_delay(q, parents) + lag(q.port) - quickest)
    parts = ((f, [p for p in parents if p in f.visits]) for f in q.feeds)
    before = sum(bundle_burst(f, part, hops - 1) for f, part in parts if part)
    return min(bits, before + up(rate * growth, SECOND))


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
        if not visit.cycle or h.is_linear:
            steps.append((0, bucket_level(visit, ahead)))
            rate += ratio(visit.rate, visit.queue.port.rate)
        else:
            cycle = visit.cycle
            batches, past = divmod(ahead + spread(visit), cycle)
            steps.append((0, (batches + 1) * visit.burst))
            steps += [(time, visit.burst)
                      for time in range(cycle - past, h.end, cycle)]
    return add(staircase(steps), line(0, rate), h.end)


def link_limits(feed: Feed, ahead: int, h: Horizon) -> Iterator[Curve]:
    """What the link, its shaper and its gate let through, in its own time."""
    yield line(ahead + early(feed), 1)
    before = feed.before
    if before and is_shaped(before):
        yield shaped_output(before, ahead + early(feed), h)
    if before and before.port.gate:
        if before.kind.reach < feed.visits[0].queue.kind.reach:
            h = Horizon(h.end, is_linear=True)
        gated = most_open(sending(before), ahead + early(feed) + slip(before),
                          h)
        yield scaled(gated, 1, feed.frame if is_cut(before) else 0)


def from_one_link(feed: Feed, ahead: int, h: Horizon) -> Curve:
    line_rate = feed.visits[0].queue.port.rate
    limits = [sum_of_flows(feed.visits, ahead, h)]
    bits, rate = separate(feed.visits)
    if feed.burst < bits:
        limits.append(line(up(feed.burst * SECOND + rate * ahead, line_rate),
                           ratio(rate, line_rate)))
    if feed.is_on_wire:
        stretch = ratio(link_of(feed).rate, line_rate)
        limits += [scaled(f, stretch) for f in link_limits(feed, ahead, h)]
    return envelope(limits, h.end, -1)


def arriving(q: Queue, ahead: int, h: Horizon) -> Curve:
    """t -> the most that enters in t + ahead."""
    return total((from_one_link(feed, ahead, h) for feed in q.feeds), h.end)


def interference(higher: Queue, h: Horizon) -> Curve:
    """A shaper may send what came a delay earlier."""
    if not is_shaped(higher):
        return arriving(higher, 0, h)
    limits = [shaped_output(higher, 0, h)]
    if higher.delay is not None and is_fed(higher):
        limits.append(arriving(higher, higher.delay, h))
    return envelope(limits, h.end, -1)


def taken_by(higher: Queue, q: Queue, h: Horizon,
             with_frames: bool = True) -> Curve:
    """Its frames, and the cuts that they cause. A shaper's limit leaves out a
    frame that has caused its cut and not yet started."""
    has_more = cuts(higher, q) and is_shaped(higher)
    return scaled(interference(higher, h), cost(higher, q) - (not with_frames),
                  piece_time(CHECKSUM, q.port) if has_more else 0)


def serving(q: Queue, h: Horizon) -> Curve:
    if is_shaped(q):
        return running_max(shaped_service(q, h), h.end)
    if is_cut(q):
        usable = scaled(least_open(guarded(q), slip(q), h), 1, -q.blocking)
    else:
        usable = least_open(guarded(q), slip(q) + q.blocking, h)
    taken = total((taken_by(higher, q, h) for higher in q.above), h.end)
    return running_max(add(usable, taken, h.end, -1), h.end)


def straight_service(q: Queue) -> tuple[int, int]:
    """Rate and latency. With lines for its steps the service is convex."""
    last = serving(q, Horizon(LONGEST, is_linear=True)).pieces[-1]
    rate = math.floor(last.slope * q.port.rate)
    return (rate, up(last.time_of(0))) if rate > 0 else (0, 0)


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
    own = 0 if is_cut(q) else smallest(q)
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


# --- Along a path ---


def keeps_order(feed: Feed) -> bool:
    return feed.is_on_wire and (
        not link_of(feed).processing_jitter
        or len({visit.flow.priority for visit in feed.visits}) == 1)


def entering(q: Queue) -> tuple[int, int]:
    return (sum(feed.burst for feed in q.feeds),
            sum(visit.contract[1] for visit in q.visits))


def by_stretches(last: Visit) -> Iterator[int]:
    """When the frame has left, by each stretch of queues that ends here.

    It waits for each queue's latency, for one frame from each queue to the
    next, and once for all that joins, at the slowest rate. What joins later
    counts for as long as the frame may take to get there, less the fixed time
    before that point; two bounds on that time give two sums.
    """
    first, q = last, last.queue
    rate, fixed = q.service or (0, 0)
    own = 0 if is_cut(q) else last.flow.min_size + PREAMBLE + GAP
    fixed += wire(own, q.port)
    joining = bursts = by_delays = by_times = 0
    for _ in range(PATH_HOPS - 1):
        feed = feed_of(first)
        if not (first.parent and feed.before and keeps_order(feed)):
            return
        q, (bits, all_rate) = feed.before, entering(first.queue)
        served, latency = q.service or (0, 0)
        joins = all_rate - separate(feed.visits)[1]
        rate, joining = min(rate, served), joining + joins
        if not rate or joining + entering(q)[1] > rate:
            return
        passing = latency + sending_time(q, feed.frame, served)
        fixed += passing + lag(q.port)
        bursts += bits - feed.burst
        by_delays += joining * ((q.delay or 0) - passing)
        by_times += (joins * (entry(first) or 0)
                     - joining * (passing + lag(q.port)))
        first = first.parent
        work = ((entering(q)[0] + bursts - own) * SECOND
                + min(by_delays, by_times - joining * first.earliest))
        yield (entry(first) or 0) + fixed + up(max(work, 0), rate)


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
    q.service = (0, 0) if q.delay is None else straight_service(q)


def inputs(q: Queue) -> list[object]:
    both = [*q.above, q]
    return [[(other.delay, other.credit) for other in q.above],
            [feed.burst for other in both for feed in other.feeds],
            [(visit.latest, visit.parent and visit.parent.queue.credit)
             for other in both for visit in other.visits]]


def leaving(visit: Visit) -> Optional[int]:
    entered, delay = entry(visit), visit.queue.delay
    return None if entered is None or delay is None else entered + delay


def bound_stage(queues: list[Queue], visits: list[Visit]) -> None:
    """Rounds until nothing changes; then each visit's best stretch."""
    seen: dict[Queue, list[object]] = {}
    while True:
        for visit in visits:
            visit.latest, visit.left = entry(visit), leaving(visit)
        for feed in (feed for q in queues if is_fed(q) for feed in q.feeds):
            feed.burst = bundle_burst(feed, feed.visits, BUNDLE_HOPS)
        stale = [q for q in queues if seen.get(q) != inputs(q)]
        if not stale:
            break
        for q in stale:
            seen[q] = inputs(q)
            evaluate(q)
    for visit in visits:
        left = leaving(visit)
        visit.left = left and min([left, *by_stretches(visit)])


def port_queues(port: Port) -> list[Queue]:
    queues: list[Queue] = []
    for kind in port.classes:
        delay, credit = kind.guess
        queues.append(Queue(port, kind, queues.copy(), [], [], 0,
                            None if kind.hopeless else delay, credit))
    return queues


def add_blocking(queues: list[Queue]) -> None:
    port = queues[0].port
    lower = port.best_effort and wire(port.best_effort + PREAMBLE + GAP, port)
    below = None
    for q in reversed(queues):
        if q.kind.express and not (below and below.kind.express):
            lower = min(lower, piece_time(UNCUT, port))
        q.blocking = lower + port.margin
        lower, below = max(lower, largest(q)), q


def add_feeds(q: Queue) -> None:
    links: dict[Optional[str], list[Visit]] = {}
    for visit in q.visits:
        link = visit.parent.queue.port.name if visit.parent else None
        links.setdefault(link, []).append(visit)
    for visits in links.values():
        parents = [visit.parent for visit in visits if visit.parent]
        sources = {parent.queue for parent in parents}
        q.feeds.append(Feed(
            visits, sources.pop() if len(sources) == 1 else None,
            bool(parents) and not q.kind.asynchronous,
            max((parent.frame for parent in parents), default=0)))


def add_contracts(routes: Iterable[list[Visit]]) -> None:
    lines: dict[tuple[str, int], list[Visit]] = {}
    for visit in (visit for route in routes for visit in route):
        if visit.parent and is_regulated(visit):
            key = visit.parent.queue.port.name, visit.flow.priority
            lines.setdefault(key, []).append(visit)
    for members in lines.values():
        regulate(members)
    for route in routes:
        bits = max(up(v.burst * v.queue.port.rate, SECOND) for v in route)
        for visit in route:
            visit.contract = bits, max(v.rate for v in route)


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
    add_contracts(routes.values())
    stages: dict[int, tuple[list[Queue], list[Visit]]] = {}
    for q in everything:
        add_feeds(q)
        stages.setdefault(q.kind.stage, ([], []))[0].append(q)
    for visit in (visit for route in routes.values() for visit in route):
        stages[visit.queue.kind.stage][1].append(visit)
    for stage in sorted(stages):
        bound_stage(*stages[stage])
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
        port = visit.queue.port
        crossed = None if visit.left is None else visit.left + crossing(port)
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
