#!/usr/bin/env python3
"""Service curves and bounds for servers behind time-triggered gates.

Written by `tsnc analyze --script`. It computes everything from ELEMENTS, in
exact arithmetic, so change those or any formula and run it again. Imported,
it offers time_variant(), direct(), leftover(), bounds(), pessimism() and
end_to_end().

An element is one server, and may feed another. This follows chapter 6 of
J. Falk, "Time-Sensitive Traffic and Time-Triggered Mechanisms: Traffic
Planning and Analysis"; numbers in brackets are equations there.
"""

import importlib
import math
import sys
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import (Any, Iterable, Iterator, NamedTuple, Optional, Sequence,
                    Union)

# --- Parameters: times in ns, sizes in bit, rates in bit/s ---


class TokenBucket(NamedTuple):
    depth: int
    rate: int


class Bursts(NamedTuple):
    """`size` bits at each time offset + k * cycle."""

    size: int
    cycle: int
    offset: int
    group: Optional[int] = None  # each is taken at its worst on the clock


class Least(NamedTuple):
    buckets: list[TokenBucket]


@dataclass(frozen=True, eq=False)
class Element:
    cycle: int
    open: list[tuple[int, int]]  # sorted, within the cycle
    halt_restart: bool  # else blocking
    points: list[tuple[int, int]]  # of the service curve, after (0, 0)
    final_rate: int  # of the service curve, after its last point
    arrivals: list[Union[TokenBucket, Bursts, Least]]
    deadline: Optional[int] = None
    buffer: Optional[int] = None
    # Points and final rates of other curves; the service is the maximum.
    rivals: Sequence[tuple[list[tuple[int, int]], int]] = ()
    largest_frame: int = 0  # on the wire; 0 for a fluid
    smallest_frame: int = 0
    feeder: Optional[str] = None  # its output arrives, besides `arrivals`
    row_burst: int = 0  # credit and a whole frame, which delay a row's fluid
    sweeps_row: bool = True  # else the time-variant convolution is left out
    is_flooded: bool = False  # the feeder has no bound


ELEMENTS: dict[str, Element] = {}


# --- Piecewise-linear curves ---

Number = Union[int, Fraction]
Point = tuple[Number, Number]

# From here on amounts count nanobits. A rate in bit/s times a time in ns is
# then a whole number, and whole numbers are much faster than fractions.
BIT = 10**9
FAR_FUTURE = 2**60  # curves that go on for ever are compared up to here


def ratio(a: Union[Number, float], b: Number = 1) -> Number:
    exact = Fraction(a) / b
    return exact.numerator if exact.denominator == 1 else exact


class Piece(NamedTuple):
    """The line through (x, y), from x to the next piece."""

    x: Number
    y: Number
    slope: Number

    def at(self, x: Number) -> Number:
        return self.y + self.slope * (x - self.x)

    def time_of(self, level: Number) -> Number:
        return self.x + ratio(level - self.y, self.slope)


class Curve:
    """A function on [0, infinity); at a jump it has the value after it.

    With a period, f(x + period) = f(x) + rise from x = settled on. Without
    one, the last piece goes on for ever.
    """

    def __init__(self, pieces: Iterable[Piece], settled: Number = 0,
                 period: int = 0, rise: Number = 0) -> None:
        self.settled, self.period, self.rise = settled, period, rise
        kept: list[Piece] = []
        for piece in pieces:
            if period and piece.x >= settled + period:
                break
            if kept and kept[-1].x == piece.x:
                kept.pop()
            if (not kept or kept[-1].slope != piece.slope
                    or kept[-1].at(piece.x) != piece.y):
                kept.append(piece)
        if kept[-1].x <= settled and kept[-1].slope * period == rise:
            self.period = 0
        self.pieces = kept
        self.times = [piece.x for piece in kept]
        self.levels = [piece.y for piece in kept]

    def rate(self) -> Number:
        if self.period:
            return ratio(self.rise, self.period)
        return self.pieces[-1].slope

    def onward(self, x: Number) -> Iterator[Piece]:
        """All pieces from x on, the first cut to start at x."""
        laps = max(0, (x - self.settled) // self.period) if self.period else 0
        x -= laps * self.period
        while True:
            dx, dy = laps * self.period, laps * self.rise
            first = bisect_right(self.times, x) - 1
            for index in range(first, len(self.pieces)):
                piece = self.pieces[index]
                start = max(piece.x, x)
                yield Piece(start + dx, piece.at(start) + dy, piece.slope)
            if not self.period:
                return
            laps, x = laps + 1, self.settled

    def between(self, start: Number, end: Number, dx: Number = 0,
                dy: Number = 0) -> Iterator[Piece]:
        """The pieces on [start, end), moved by (dx, dy)."""
        for piece in self.onward(start):
            if piece.x >= end:
                return
            yield Piece(piece.x + dx, piece.y + dy, piece.slope)

    def segments(self, end: Number) -> Iterator[tuple[Piece, Number]]:
        """Each piece on [0, end), and where it stops."""
        pieces = list(self.between(0, end))
        return zip(pieces, [piece.x for piece in pieces[1:]] + [end])

    def at(self, x: Number) -> Number:
        return next(self.onward(x)).y

    def reaches(self, level: Number, past: bool = False) -> Optional[Number]:
        """When a rising curve gets to `level`, or past it; None if never."""
        laps = 0
        if self.period:
            exact = ratio(level - self.at(self.settled), self.rise)
            laps = max(0, math.floor(exact) if past else math.ceil(exact) - 1)
        level -= laps * self.rise
        after = (bisect_right if past else bisect_left)(self.levels, level)
        if after == 0:
            return 0
        times = self.times[after:after + 1]
        if self.pieces[after - 1].slope:
            times.append(self.pieces[after - 1].time_of(level))
        return min(times) + laps * self.period if times else None


def through(points: Sequence[Point], final_slope: Number = 0) -> Curve:
    """The continuous curve through points in order of time."""
    pieces = [Piece(x, y, ratio(y2 - y, x2 - x) if y2 != y else 0)
              for (x, y), (x2, y2) in zip(points, points[1:])]
    return Curve([*pieces, Piece(*points[-1], final_slope)])


def line(y: Number, slope: Number) -> Curve:
    return Curve([Piece(0, y, slope)])


def stretches(f: Curve, g: Curve,
              end: Number) -> Iterator[tuple[Number, Number, Piece, Piece]]:
    """The parts of [0, end) on which both curves are straight."""
    fs, gs = f.segments(end), g.segments(end)
    (a, a_stop), (b, b_stop) = next(fs), next(gs)
    x: Number = 0
    while x < end:
        if a_stop == x:
            a, a_stop = next(fs)
        if b_stop == x:
            b, b_stop = next(gs)
        yield x, min(a_stop, b_stop), a, b
        x = min(a_stop, b_stop)


def add(f: Curve, g: Curve, end: Number, sign: int = 1) -> Curve:
    return Curve(Piece(x, a.at(x) + sign * b.at(x), a.slope + sign * b.slope)
                 for x, _, a, b in stretches(f, g, end))


def envelope(curves: Iterable[Curve], end: Number, sign: int) -> Curve:
    """The pointwise minimum (sign -1) or maximum (sign 1) on [0, end)."""
    def outermost(f: Curve, g: Curve) -> Iterator[Piece]:
        for x, stop, a, b in stretches(f, g, end):
            lead = sign * (a.at(x) - b.at(x))
            if (lead, sign * (a.slope - b.slope)) < (0, 0):
                a, b, lead = b, a, -lead
            yield Piece(x, a.at(x), a.slope)
            if sign * (b.at(stop) - a.at(stop)) > 0:
                crossing = x + ratio(lead, sign * (b.slope - a.slope))
                yield Piece(crossing, b.at(crossing), b.slope)

    # Merging groups of equal size is far quicker than one curve at a time.
    groups: list[Curve] = []
    for count, curve in enumerate(curves, 1):
        while count % 2 == 0:
            curve, count = Curve(outermost(groups.pop(), curve)), count // 2
        groups.append(curve)
    while len(groups) > 1:
        groups.append(Curve(outermost(groups.pop(), groups.pop())))
    return groups[0] if groups else line(0, 0)


def running_max(f: Curve, end: Number) -> Curve:
    """x -> the supremum of 0 and of f on [0, x]."""
    pieces = [Piece(0, 0, 0)]
    record: Number = 0
    for piece, stop in f.segments(end):
        record = max(record, piece.y)
        pieces.append(Piece(piece.x, record, 0))
        if piece.at(stop) > record:
            pieces.append(Piece(piece.time_of(record), record, piece.slope))
            record = piece.at(stop)
    return Curve(pieces)


def staircase(steps: Iterable[Point]) -> Curve:
    """x -> the sum of the sizes of the steps (time, size) up to x."""
    pieces = [Piece(0, 0, 0)]
    for time, size in sorted(steps):
        pieces.append(Piece(time, pieces[-1].y + size, 0))
    return Curve(pieces)


def steepest(stairs: Curve, first: Number, last: Number, end: Number) -> Curve:
    """x -> the most that stairs climb within x of a step in [first, last)."""
    steps = list(stairs.between(0, last))
    before = [0, *(step.y for step in steps)]
    return envelope((Curve(stairs.between(x, x + end, -x, -level))
                     for (x, y, _), level in zip(steps, before)
                     if x >= first and y > level), end, 1)


def convolution(f: Curve, g: Curve, end: Number) -> Curve:
    """The min-plus convolution (table 6.1). f may jump, and is 0 before time
    0. The infimum lies at a bend of either, so each is moved to those."""
    def moved(curve: Curve, x: Number, y: Number) -> Curve:
        return Curve([Piece(0, y, 0), *curve.between(0, end - x, x, y)])

    befores = [(0, 0), *((stop, p.at(stop)) for p, stop in f.segments(end))]
    return envelope([*(moved(g, x, y) for x, y in befores[:-1]),
                     *(moved(f, x, y) for x, y, _ in g.between(0, end))],
                    end, -1)


def vertical(demand: Curve, service: Curve, end: Number) -> Number:
    """The backlog bound [6.7], over [0, end)."""
    return running_max(add(demand, service, end, -1), end).at(end)


def horizontal(demand: Curve, service: Curve, end: Number,
               past: bool = False) -> Optional[Number]:
    """The delay bound [6.8], over [0, end); None if it is infinite.

    The wait is longest just above a level at which either curve bends.
    With `past`, the service must pass the demand and not only reach it.
    """
    longest: Number = 0
    for piece, stop in demand.segments(end):
        served = service.reaches(piece.y, past or piece.slope > 0)
        if served is None or service.reaches(piece.at(stop)) is None:
            return None
        longest = max(longest, served - piece.x)
        for bend in service.onward(served):
            if bend.y >= piece.at(stop):
                break
            longest = max(longest, bend.x - piece.time_of(bend.y))
    return longest


# --- The time-variant service curve ---


@cache
def alone(e: Element) -> Curve:
    """The server's own curve, without a gate."""
    curves = (through([(0, 0), *((t, bits * BIT) for t, bits in points)], rate)
              for points, rate in [(e.points, e.final_rate), *e.rivals])
    return envelope(curves, FAR_FUTURE, 1)


def corners(e: Element) -> list[Number]:
    return alone(e).times[1:]


@cache
def joined(e: Element) -> list[tuple[int, int]]:
    """The open intervals; those that touch are one, across the cycle too."""
    result: list[tuple[int, int]] = []
    for start, end in e.open:
        if result and result[-1][1] == start:
            start = result.pop()[0]
        result.append((start, end))
    if len(result) > 1 and result[0][0] == 0 and result[-1][1] == e.cycle:
        result[-1] = (result[-1][0], e.cycle + result[0][1])
        del result[0]
    return result


def always_open(e: Element) -> bool:
    return joined(e) == [(0, e.cycle)]


def open_within(e: Element, s: Number, t: Number) -> list[Point]:
    """The parts of (s, t] in which the gate is open."""
    if always_open(e):
        return [(s, t)] if s < t else []
    shifts = range((s // e.cycle - 1) * e.cycle, math.ceil(t), e.cycle)
    parts = ((max(s, start + shift), min(t, end + shift))
             for shift in shifts for start, end in joined(e))
    return [(start, end) for start, end in parts if start < end]


def served(e: Element, start: Number, end: Number) -> Number:
    """The service in (start, end], which lies within one open interval."""
    if e.halt_restart:
        return alone(e).at(end - start)  # [6.12]
    return alone(e).at(end) - alone(e).at(start)  # [6.11]


def beta(e: Element, s: Number, t: Number) -> Number:
    return sum(served(e, start, end) for start, end in open_within(e, s, t))


def bends(e: Element, start: Number, end: Number) -> list[Number]:
    """Where served() can bend as either argument moves within these two."""
    times: set[Number] = {start, end}
    for t in corners(e):
        times |= {start + t, end - t} if e.halt_restart else {t}
    return sorted(t for t in times if start <= t <= end)


def settling(e: Element) -> int:
    """beta(s, t + cycle) - beta(s, t) is constant once t - s is this long."""
    if not corners(e):
        return 0
    if e.halt_restart and not always_open(e):
        return max((end - start for start, end in joined(e)), default=0)
    return math.ceil(corners(e)[-1])


def repeating(e: Element, f: Curve, settled: Number) -> Curve:
    """Continues f after one cycle, by the service of a cycle."""
    rise = beta(e, 0, settling(e) + e.cycle) - beta(e, 0, settling(e))
    return Curve(f.pieces, settled, e.cycle, rise)


def beta_from(e: Element, s: Number, length: Number) -> Curve:
    """x -> beta(s, s + x), up to `length`."""
    points: list[Point] = [(0, 0)]
    for start, end in open_within(e, s, s + length):
        before = points[-1][1]
        points += [(t - s, before + served(e, start, t))
                   for t in bends(e, start, end)]
    return through(points)


def beta_up_to(e: Element, t: Number, length: Number) -> Curve:
    """x -> beta(t - x, t), up to `length`; past x = t, beta(0, x)."""
    points: list[Point] = [(0, 0)]
    for start, end in reversed(open_within(e, max(0, t - length), t)):
        after = points[-1][1]
        points += [(t - s, after + served(e, s, end))
                   for s in reversed(bends(e, start, end))]
    beyond = beta_from(e, 0, length).between(t, length) if t < length else []
    return Curve([*through(points).pieces, *beyond])


# --- Time-invariant service curves ---


@cache
def over_all_starts(e: Element, sign: int) -> Curve:
    """t -> the infimum (sign -1) or supremum (1) over s of beta(s, s + t).

    For a fixed t that is piecewise linear in s, so it is extreme where s or
    s + t is at a bend. Theorem 6.3 tries only the s at which the gate
    closes, which is enough for a constant rate and for nothing else.
    """
    length = settling(e) + e.cycle

    def anchors(end: Number) -> list[Number]:
        return sorted({t for part in open_within(e, 0, end)
                       for t in bends(e, *part)})

    def members() -> Iterator[Curve]:
        if not corners(e):
            for opening, closing in joined(e):
                yield beta_from(e, opening if sign > 0 else closing, length)
            return
        yield from (beta_from(e, s, length) for s in [0, *anchors(length)])
        yield from (beta_up_to(e, t, length) for t in anchors(2 * length))

    return repeating(e, envelope(members(), length, sign), settling(e))


def direct_curve(e: Element) -> Curve:
    return over_all_starts(e, -1)


@cache
def leftover_curve(e: Element) -> Curve:
    """What a virtual flow leaves that keeps the closed server busy."""
    if e.halt_restart:
        raise ValueError("the leftover curve is not valid for halt-restart")
    settled = settling(e)
    length = settled + e.cycle
    # [6.17] needs a curve that holds for every interval. The server's own is
    # its output since time 0, so take the least of that over all starts.
    least = direct_curve(replace(e, open=[(0, e.cycle)]))
    if always_open(e):
        return least
    if not direct_curve(e).rate():
        return line(0, 0)

    parts = open_within(e, 0, 2 * length + 2 * e.cycle)
    closings = [0, *(end for _, end in parts)]
    flow = staircase((closing, served(e, closing, opening))  # [6.13]
                     for closing, (opening, _) in zip(closings, parts))
    slows_down = any(p.slope > alone(e).rate() for p in alone(e).pieces)
    first = 0 if slows_down else settled + 1
    taken = steepest(flow, first, length + 1, length)  # [6.15]
    surplus = repeating(e, add(least, taken, length, -1), settled)

    # The running maximum repeats once the surplus beats its early record.
    early = running_max(surplus, settled).at(settled)
    lag = ratio(early - surplus.at(settled), direct_curve(e).rate() * e.cycle)
    repeats = settled + (max(0, math.ceil(lag)) + 1) * e.cycle
    return repeating(e, running_max(surplus, repeats + e.cycle), repeats)


# --- Arrivals ---


class Traffic(NamedTuple):
    """At most depth + rate * (t - s) + the bursts in [s, t] arrive, besides
    the minima and the groups."""

    depth: int
    rate: int
    bursts: Curve  # their sum since time 0
    minima: Curve
    groups: list[Curve]
    period: int
    mean_rate: Number
    slack: Number  # the most by which the traffic gets ahead of its mean rate


def burst_stairs(bursts: Sequence[Bursts]) -> Curve:
    period = math.lcm(*(a.cycle for a in bursts))
    stairs = staircase((t, a.size * BIT) for a in bursts
                       for t in range(a.offset % a.cycle, period, a.cycle))
    return Curve(stairs.pieces, 0, period, stairs.at(period))


@cache
def traffic(e: Element) -> Traffic:
    buckets = [a for a in e.arrivals if isinstance(a, TokenBucket)]
    timed = [a for a in e.arrivals if isinstance(a, Bursts) and a.size]
    bursts = burst_stairs([a for a in timed if a.group is None])
    groups = [burst_stairs([a for a in timed if a.group == group])
              for group in {a.group for a in timed} - {None}]
    minima = line(0, 0)
    for least in (a for a in e.arrivals if isinstance(a, Least)):
        lines = (line(a.depth * BIT, a.rate) for a in least.buckets)
        minima = add(minima, envelope(lines, FAR_FUTURE, -1), FAR_FUTURE)
    depth = sum(a.depth for a in buckets) * BIT
    rate = sum(a.rate for a in buckets)
    return Traffic(
        depth, rate, bursts, minima, groups,
        math.lcm(*(a.cycle for a in timed)),
        rate + sum(part.rate() for part in [bursts, minima, *groups]),
        depth + sum(a.size for a in timed) * BIT + minima.pieces[-1].at(0))


def common_period(e: Element) -> int:
    return math.lcm(traffic(e).period, 1 if always_open(e) else e.cycle)


def arrival_curve(e: Element, end: Number) -> Curve:
    """The most that arrives in any interval of each length up to `end`."""
    a = traffic(e)
    result = add(line(a.depth, a.rate), a.minima, end)
    for stairs in (part for part in [a.bursts, *a.groups] if part.period):
        most = steepest(stairs, 0, stairs.period, min(end, stairs.period))
        result = add(result, Curve(most.pieces, 0, stairs.period, stairs.rise),
                     end)
    return result


def horizon(e: Element, service: Curve) -> Number:
    """An interval length beyond which no bound grows.

    One common period later, arrivals have gained no more than service. And
    slower arrivals stay below it once the lines that bound both cross.
    """
    a, rate = traffic(e), service.rate()
    end = max(service.settled, a.minima.times[-1]) + common_period(e)
    if a.mean_rate == rate:
        return end
    lag = max(rate * piece.x - piece.y for piece in service.pieces)
    return min(end, (a.slack + lag) // (rate - a.mean_rate) + 1)


# --- Bounds ---

Exact = tuple[Optional[Number], Optional[Number]]  # None if unbounded


def invariant_bounds(e: Element, service: Curve) -> Exact:
    end = horizon(e, service)
    arrivals = arrival_curve(e, end)
    return horizontal(arrivals, service, end), vertical(arrivals, service, end)


def lattice_starts(e: Element) -> Optional[list[int]]:
    """The starts that can be worst once the server has settled, if the
    server allows to tell and a sweep would be long.

    A burst meets the gate at every phase of a lattice. Only the points on
    either side of where service stops count.
    """
    a = traffic(e)
    lead = corners(e)[0] if e.halt_restart and corners(e) else 0
    is_plain = not lead or (len(corners(e)) == 1 and not alone(e).at(lead)
                            and not a.depth and not a.rate)
    step = math.gcd(e.cycle, a.period)
    turns, common = e.cycle // step, common_period(e)
    pairs = len(e.open) * len(a.bursts.times)
    sweep = common // e.cycle * len(e.open) + turns * len(a.bursts.times)
    if not (is_plain and a.bursts.period) or sweep < 10 * pairs + 1000:
        return None
    inverse = pow(a.period // step, -1, turns)
    starts = []
    for opening, closing in joined(e):
        stop = max(opening, math.floor(closing - lead))
        for burst in map(int, a.bursts.times):
            before = stop - (stop - burst) % step
            after = before + step
            for phase, early in (before, 0), (after, 0), (after, after - stop):
                time = burst + (phase - burst) // step * inverse * a.period
                starts.append((time - early - settling(e)) % common)
    return [settling(e) + start for start in starts]


def bounds_from(e: Element, s: int, length: Number) -> tuple[Number, Number]:
    a = traffic(e)
    missed = a.bursts.at(s - 1) if s else 0
    bursts = Curve(a.bursts.between(s, s + length, -s, -missed))
    arrivals = add(bursts, line(a.depth, a.rate), length)
    service = beta_from(e, s, length + 1)
    return (horizontal(arrivals, service, length) or 0,
            vertical(arrivals, service, length))


def variant_bounds(e: Element) -> Exact:
    a = traffic(e)
    is_tied = not (a.groups or any(isinstance(x, Least) for x in e.arrivals))
    if not is_tied or (e.halt_restart and always_open(e)):
        return invariant_bounds(e, direct_curve(e))
    length = horizon(e, direct_curve(e))
    is_short = length < common_period(e) and not always_open(e)
    starts = lattice_starts(e) if is_short else None
    if not starts:
        return swept_bounds(e, settling(e) + common_period(e))
    found = [bounds_from(e, s, length) for s in starts]
    delay, backlog = swept_bounds(e, settling(e))
    return (max(delay or 0, *(wait for wait, _ in found)),
            max(backlog or 0, *(amount for _, amount in found)))


def swept_bounds(e: Element, last_start: int) -> Exact:
    """[6.7] and [6.9], in one sweep over the clock.

    Write beta(s, u) as by_end(u) - by_start(s). Then all that has arrived by
    t is served once by_end reaches the `demand`: arrived(t), plus the most
    service that an empty queue has left unused at any s <= t.
    """
    a = traffic(e)
    end = last_start + horizon(e, direct_curve(e))
    parts = open_within(e, 0, end + e.cycle)
    by_end = repeating(e, beta_from(e, 0, settling(e) + e.cycle), settling(e))
    by_start = through([(0, 0), *(
        (s, by_end.at(closing) - served(e, s, closing))
        for opening, closing in parts for s in bends(e, opening, closing))])
    sent = add(a.bursts, line(0, a.rate), end)
    arrived = add(sent, line(a.depth, 0), end)
    unused = running_max(add(by_start, sent, end, -1), end)
    demand = add(arrived, unused, end)
    if not (e.halt_restart and parts):
        return horizontal(demand, by_end, end), vertical(demand, by_end, end)

    # With restarts the split fails while s and u share an open interval. So
    # during one, later starts count only once their data spills past it.
    def restarted_demand(spilling: bool) -> Curve:
        pieces = list(demand.between(0, parts[0][0]))
        followers = [opening for opening, _ in parts[1:]] + [end + e.cycle]
        for (opening, closing), following in zip(parts, followers):
            spills = demand.reaches(by_end.at(closing), past=True)
            if spilling and spills is not None:
                closing = max(opening, min(closing, spills))
            pieces += arrived.between(opening, closing, 0, unused.at(opening))
            pieces += demand.between(closing, following)
        return Curve(pieces)

    delay = horizontal(restarted_demand(True), by_end, end)
    backlog = vertical(restarted_demand(False), by_end, end)
    # What remains are backlogs within one interval that end with a burst.
    for opening, closing in parts:
        steps = list(a.bursts.between(opening, min(closing, last_start)))
        for i, (t, _, _) in enumerate(steps[1:], 1):
            recent = staircase((t - later.x, later.y - earlier.y) for
                               earlier, later in zip(steps, steps[1:i + 1]))
            arrivals = add(recent, line(a.depth, a.rate), t - opening)
            backlog = max(backlog, vertical(arrivals, alone(e), t - opening))
            wait = horizontal(arrivals, alone(e), t - opening)
            if delay is not None and wait is not None and t + wait <= closing:
                delay = max(delay, wait)
    return delay, backlog


def invariant_curves(e: Element) -> dict[str, Curve]:
    if e.halt_restart:
        return {"direct": direct_curve(e)}
    return {"direct": direct_curve(e), "leftover": leftover_curve(e)}


def overloaded(e: Element) -> bool:
    return e.is_flooded or traffic(e).mean_rate > direct_curve(e).rate()


def fluid_gate(e: Element, smallest: int) -> tuple[Element, int]:
    """Of an open interval, a backlog surely gets all but one largest frame.
    One that is there at the opening also gets a smallest frame for each
    largest that fits; a fluid gets that surplus before the opening. Returns
    the fluid's element, and the most by which it is served earlier."""
    if always_open(e) or not e.largest_frame:
        return e, 0
    largest = math.ceil(ratio(e.largest_frame * BIT, e.final_rate))
    usable, advance = [], 0
    for opening, closing in joined(e):
        length = closing - opening
        got = max(length - largest,
                  length // largest * (smallest * BIT // e.final_rate))
        if got > 0:
            advance = max(advance, got + largest - length)
            start = (closing - largest - got) % e.cycle
            usable += [(start, min(start + got, e.cycle)),
                       (0, start + got - e.cycle)]
    return replace(e, open=sorted((a, b) for a, b in usable if a < b)), advance


def whole_frame_bounds(e: Element) -> Exact:
    fluid, advance = fluid_gate(e, e.smallest_frame)
    own = e.smallest_frame * BIT
    if overloaded(fluid):
        return None, None
    delay, backlog = variant_bounds(fluid)
    if delay is None or backlog is None:
        return None, None
    end = horizon(fluid, direct_curve(fluid))
    ahead = add(arrival_curve(e, end), line(-own, 0), end)
    wait = horizontal(ahead, direct_curve(fluid), end, past=True)
    if wait is not None:
        delay = min(delay, wait + ratio(own, e.final_rate))
    return (delay + advance,
            backlog + advance * e.final_rate + e.largest_frame * BIT)


# --- Elements in a row ---


class Row(NamedTuple):
    servers: list[Element]  # as a fluid sees them
    source: Element  # has the row's arrivals
    rate: Number  # the row serves at least rate * (t - latency)
    latency: Number
    longest: Optional[int]  # no backlog lasts so long; None at equal rates


def row_of(members: list[Element]) -> Row:
    servers = [fluid_gate(e, 0)[0] for e in members]
    burst = TokenBucket(sum(e.row_burst for e in members[1:]), 0)
    source = replace(members[0], arrivals=[*members[0].arrivals, burst])
    curves, a = [direct_curve(e) for e in servers], traffic(source)
    rate = min(curve.rate() for curve in curves)
    latency = sum(max(p.x - ratio(p.y, curve.rate()) for p in curve.pieces)
                  for curve in curves if rate)
    longest = ((a.slack + rate * latency) // (rate - a.mean_rate) + 1
               if rate > a.mean_rate else None)
    return Row(servers, source, rate, latency, longest)


def direct_convolution(row: Row, end: Number) -> Curve:
    curve = direct_curve(row.servers[0])
    for e in row.servers[1:]:
        curve = convolution(curve, direct_curve(e), end)
    return curve


def direct_row_bounds(row: Row) -> Exact:
    a, end = traffic(row.source), row.longest
    if not row.rate or a.mean_rate > row.rate:
        return None, None
    if end is None:
        return (row.latency + ratio(a.slack, row.rate),
                a.slack + a.mean_rate * row.latency)
    pair = arrival_curve(row.source, end), direct_convolution(row, end)
    return horizontal(*pair, end), vertical(*pair, end)


def passage(servers: Sequence[Element], anchor: Number, length: Number,
            curve: Optional[Curve] = None, back: bool = False) -> Curve:
    """The time-variant convolution (table 6.1) of a curve with the servers,
    by the distance from `anchor`, forward or back. Without a curve, that of
    the servers alone."""
    for e in reversed(servers) if back else servers:
        offered = (beta_up_to if back else beta_from)(e, anchor, length)
        if curve is None:
            curve = offered
        elif not e.halt_restart:
            unused = running_max(add(offered, curve, length, -1), length)
            curve = add(offered, unused, length, -1)
        else:
            ends = sorted([anchor, anchor + (-length if back else length)])
            parts = sorted((anchor - b, anchor - a) if back
                           else (a - anchor, b - anchor)
                           for a, b in open_within(e, *ends))
            pieces = [Piece(0, 0, 0)]
            for start, end in parts:
                level = pieces[-1].y
                waiting = Curve(curve.between(start, end, -start, -level))
                out = convolution(waiting, alone(e), end - start)
                pieces += out.between(0, end - start, start, level)
                pieces.append(Piece(end, level + out.at(end - start), 0))
            curve = Curve(pieces)
    assert curve
    return curve


def arrivals_from(e: Element, s: Number, length: Number) -> Curve:
    """x -> alpha(s, s + x), without the depth of the buckets."""
    a = traffic(e)
    missed = a.bursts.at(math.ceil(s) - 1) if s > 0 else 0
    bursts = Curve(a.bursts.between(s, s + length, -s, -missed))
    return add(bursts, line(0, a.rate), length)


def pivot_bounds(row: Row, longest: int, behind: int, pivot: Number) -> Point:
    """The worst cases whose convolution passes from one server to the next
    at the pivot. Curves begin `reach` before it."""
    reach = min(longest, pivot) if behind else 0
    end, depth = reach + longest, traffic(row.source).depth
    sent = arrivals_from(row.source, pivot - reach, end)
    lift = line(depth, 0)
    if reach:
        back = passage(row.servers[:behind], pivot, reach, back=True)
        all_of_it = back.at(reach)
        missed = through([(reach - x, all_of_it - back.at(x)) for x in
                          sorted({0, reach, *back.times})[::-1] if x <= reach])
        most = running_max(add(missed, sent, reach, -1), reach)
        lift = Curve([*most.between(0, reach, 0, depth - all_of_it),
                      Piece(reach, most.at(reach) + depth - all_of_it, 0)])
    demand = running_max(add(sent, lift, end), end)
    if behind == len(row.servers):
        first = demand.reaches(0, past=True)
        return (0 if first is None else reach - first), demand.at(reach)
    after = passage(row.servers[behind:], pivot, longest)
    service = Curve([Piece(0, 0, 0), *after.between(0, longest, reach)])
    return (horizontal(demand, service, end) or 0,
            vertical(demand, service, end))


def burst_delay(row: Row, longest: int, t: Number) -> Number:
    """Of all that may have come by the burst at t."""
    reach = min(longest, t)
    sent = arrivals_from(row.source, t - reach, reach + 1)
    level = sent.at(reach) + traffic(row.source).depth
    entered = Curve([*sent.between(0, reach), Piece(reach, level, 0)])
    out = passage(row.servers, t - reach, reach + longest, entered)
    return (out.reaches(level) or 0) - reach


def variant_row_bounds(row: Row, longest: int) -> Exact:
    """[6.7] and [6.9] for the convolution. A worst case can be moved along
    the clock until one of its times meets a bend of a gate, or a burst."""
    settled = max(0 if e.halt_restart else settling(e) for e in row.servers)
    first = 0 if settled else longest
    last = settled + longest + math.lcm(traffic(row.source).period, *(
        e.cycle for e in row.servers if not always_open(e)))
    bursts = [p.x for p in traffic(row.source).bursts.between(first, last)]
    places = [bursts, *([t for part in open_within(e, first, last)
                         for t in bends(e, *part)] for e in row.servers),
              bursts]
    found = [pivot_bounds(row, longest, behind, pivot)
             for behind in range(len(row.servers) + 1)
             for pivot in {first, *places[behind], *places[behind + 1]}]
    return (max(*(wait for wait, _ in found),
                *(burst_delay(row, longest, t) for t in bursts)),
            max(amount for _, amount in found))


# --- By name, in ns and bit ---

Time = Union[Number, float]
Rounded = tuple[Optional[int], Optional[int]]


def time_variant(element: str, s: Time, t: Time) -> Number:
    """The service that a backlog gets in (s, t]."""
    return ratio(beta(ELEMENTS[element], ratio(s), ratio(t)), BIT)


def direct(element: str, t: Time) -> Number:
    """The least service in any interval of length t."""
    return ratio(direct_curve(ELEMENTS[element]).at(ratio(max(t, 0))), BIT)


def leftover(element: str, t: Time) -> Number:
    """The leftover curve at t. Raises ValueError for halt-restart."""
    return ratio(leftover_curve(ELEMENTS[element]).at(ratio(max(t, 0))), BIT)


def round_up(time: Optional[Number], amount: Optional[Number]) -> Rounded:
    return (None if time is None else math.ceil(time),
            None if amount is None else math.ceil(ratio(amount, BIT)))


def without_depth(a: Union[TokenBucket, Bursts, Least]
                  ) -> Union[TokenBucket, Bursts, Least]:
    if isinstance(a, Least):
        depth = min(bucket.depth for bucket in a.buckets)
        return Least([TokenBucket(b.depth - depth, b.rate) for b in a.buckets])
    return TokenBucket(0, a.rate) if isinstance(a, TokenBucket) else a


@cache
def fed(e: Element) -> Element:
    """With what may leave its feeder: what enters that, and its backlog in
    place of the depths of the buckets."""
    if e.feeder is None:
        return e
    backlog = tightest(e.feeder)[1]
    output = map(without_depth, fed(ELEMENTS[e.feeder]).arrivals)
    return replace(e, is_flooded=backlog is None, arrivals=[
        *e.arrivals, *output, TokenBucket(backlog or 0, 0)])


def tightest(element: str) -> Rounded:
    found = bounds(element)
    return found.get("whole_frames", found["time_variant"])


def row_names(element: str) -> list[str]:
    feeder = ELEMENTS[element].feeder
    return [*([] if feeder is None else row_names(feeder)), element]


def end_to_end(element: str) -> dict[str, Rounded]:
    """Delay and backlog from the first element of the row to this one: by
    each convolution, and as the sum of the single bounds."""
    names, e = row_names(element), ELEMENTS[element]
    row = row_of([ELEMENTS[name] for name in names])
    exact = {"direct": direct_row_bounds(row)}
    if e.sweeps_row and row.longest:
        exact = {"time_variant": variant_row_bounds(row, row.longest), **exact}
    frame = e.largest_frame * BIT
    delay, backlog = (None if None in column else sum(column)
                      for column in zip(*map(tightest, names)))
    return {**{kind: round_up(time, None if bits is None else bits + frame)
               for kind, (time, bits) in exact.items()},
            "sum": (delay, backlog)}


def bounds(element: str) -> dict[str, Rounded]:
    """Delay and backlog under each curve, rounded up; None if unbounded."""
    e = fed(ELEMENTS[element])
    curves = invariant_curves(e)
    framed = ({"whole_frames": round_up(*whole_frame_bounds(e))}
              if e.largest_frame else {})
    if overloaded(e):
        kinds = ["time_variant", *curves, *framed]
        return {kind: (None, None) for kind in kinds}
    return {"time_variant": round_up(*variant_bounds(e)),
            **{kind: round_up(*invariant_bounds(e, curve))
               for kind, curve in curves.items()}, **framed}


def pessimism(element: str) -> dict[str, Rounded]:
    """Delta h and delta v of each time-invariant curve [6.22, 6.23]."""
    e = ELEMENTS[element]
    best = over_all_starts(e, 1)
    return {kind: round_up(horizontal(best, curve, curve.settled + e.cycle),
                           vertical(best, curve, curve.settled + e.cycle))
            for kind, curve in invariant_curves(e).items()}


# --- Output ---


def columns(figures: Rounded) -> str:
    return "".join(f"{'unbounded' if n is None else n:>14}" for n in figures)


def least_of(figures: Iterable[Optional[int]]) -> Optional[int]:
    return min((n for n in figures if n is not None), default=None)


def report(element: str) -> bool:
    """Prints the bounds, and returns whether deadline and buffer hold."""
    e = fed(ELEMENTS[element])
    found, gaps = bounds(element), pessimism(element)
    headings = ["delay/ns", "backlog/bit", "delta h/ns", "delta v/bit"]
    print(f"element {element}")
    print(f"  {'curve':<12}" + "".join(f"{text:>14}" for text in headings))
    for kind, figures in found.items():
        gap = columns(gaps[kind]) if kind in gaps else ""
        print(f"  {kind:<12}{columns(figures)}{gap}")
    if e.halt_restart:
        print("  the leftover curve is not valid for halt-restart")
    if not e.open:
        print("  the gate never opens")
    elif e.is_flooded:
        print("  the element that feeds it has no bound")
    elif overloaded(e):
        print("  overload: in the long run, more arrives than is served")
    judged = tightest(element)
    if e.feeder is not None:
        print(f"  from {row_names(element)[0]} to here")
        row = end_to_end(element)
        for kind, figures in row.items():
            print(f"  {kind:<12}{columns(figures)}")
        judged = (least_of(delay for delay, _ in row.values()),
                  least_of(size for _, size in [judged, *row.values()]))
    holds = True
    limits = {"deadline": e.deadline, "buffer": e.buffer}
    for (what, limit), bound in zip(limits.items(), judged):
        if limit is not None:
            met = bound is not None and bound <= limit
            print(f"  {what} {limit}: {'met' if met else 'MISSED'}")
            holds = holds and met
    return holds


def draw(axes: Any, title: str, curves: dict[str, Curve], end: Number) -> None:
    for (label, curve), style in zip(curves.items(), "- - -- :".split()):
        points: list[Point] = [(0, 0)]
        for piece, stop in curve.segments(end):
            points += [(piece.x, piece.y), (stop, piece.at(stop))]
        axes.plot([float(x) / 1000 for x, _ in points],
                  [float(y) / BIT for _, y in points], style, label=label)
    axes.set(title=title.replace("$", r"\$"), xlabel="t (us)", ylabel="bit")
    axes.grid(alpha=0.3)
    axes.legend()


def draw_row(axes: Any, element: str, end: Number) -> None:
    names = row_names(element)
    row = row_of([ELEMENTS[name] for name in names])
    curves = {"arrivals": arrival_curve(row.source, end),
              "time_variant, from s = 0": passage(row.servers, 0, end),
              "direct": direct_convolution(row, end)}
    delays = ", ".join(f"{kind} {delay}" for kind, (delay, _)
                       in end_to_end(element).items())
    draw(axes, f"{names[0]} to {element}, delay in ns: {delays}", curves, end)


def plot(path: Path, most_elements: int = 12) -> None:
    try:
        figures = importlib.import_module("matplotlib.figure")
    except ImportError:
        print("install matplotlib to get a plot", file=sys.stderr)
        return
    shown = list(ELEMENTS.items())[:most_elements]
    figure = figures.Figure(figsize=(9, 4 * len(shown)), tight_layout=True)
    for row, (name, e) in enumerate(shown, 1):
        axes = figure.add_subplot(len(shown), 1, row)
        delay = (tightest(name) if e.feeder is None
                 else end_to_end(name)["sum"])[0] or 0
        end = settling(e) + 2 * max(e.cycle, delay)
        if e.feeder is not None:
            draw_row(axes, name, end)
            continue
        curves = {"arrivals": arrival_curve(e, end),
                  "time_variant, from s = 0": beta_from(e, 0, end),
                  **invariant_curves(e)}
        draw(axes, name, curves, end)
    figure.savefig(path)
    print(f"plotted to {path}", file=sys.stderr)


def main() -> int:
    holds = [report(element) for element in ELEMENTS]
    script = Path(__file__)
    if ELEMENTS:
        plot(script.with_name(f"{script.stem}-plot.png"))
    return 0 if all(holds) else 1


if __name__ == "__main__":
    sys.exit(main())
