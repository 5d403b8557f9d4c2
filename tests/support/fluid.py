"""A gated fluid queue by brute force: seeded elements, their curves on a grid, and a simulation.

Every time in an element is a multiple of STEP, so its curves are straight between grid points.
Times are ns, sizes bit and rates bit/ns.
"""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

STEP = 1000


@dataclass
class Queue:
    cycle: int
    open: list
    halt_restart: bool
    points: list
    final_rate: Fraction
    depth: int = 0
    rate: Fraction = Fraction(0)
    bursts: list = field(default_factory=list)  # size, cycle, offset

    def spec(self, name):
        def bps(rate):
            assert (rate * 10**9).denominator == 1
            return f"{rate * 10**9}bps"

        intervals = ", ".join(f"{start}ns..{end}ns" for start, end in self.open)
        points = ", ".join(f"[{time}ns, {bits}bit]" for time, bits in self.points)
        service = f"piecewise([{points}], " if points else "constant_rate("
        arrivals = [f"bursts({size}bit, {cycle}ns, {at}ns)" for size, cycle, at in self.bursts]
        if self.depth or self.rate or not arrivals:
            arrivals.append(f"token_bucket({self.depth}bit, {bps(self.rate)})")
        return (
            f"schedule {name}_gate {{ cycle = {self.cycle}ns; open = [{intervals}]; }}\n"
            f"element {name} {{ schedule = {name}_gate;"
            f" mode = {'halt_restart' if self.halt_restart else 'blocking'};"
            f" service = {service}{bps(self.final_rate)}); arrival = {' + '.join(arrivals)}; }}\n"
        )

    @cached_property
    def slopes(self):
        corners = [(0, 0), *self.points]
        rising = [Fraction(b2 - b, t2 - t) for (t, b), (t2, b2) in zip(corners, self.points)]
        return [*rising, self.final_rate]

    @cached_property
    def open_steps(self):
        return {time for start, end in self.open for time in range(start, end, STEP)}

    @property
    def settling(self):
        return self.points[-1][0] if self.points else 0

    @property
    def period(self):
        return math.lcm(self.cycle, *(cycle for _, cycle, _ in self.bursts))

    @property
    def burst_rate(self):
        return sum(Fraction(size, cycle) for size, cycle, _ in self.bursts)

    def is_open(self, time):
        return time // STEP * STEP % self.cycle in self.open_steps

    def speed(self, age):
        return self.slopes[sum(time <= age for time, _ in self.points)]

    def burst_at(self, time):
        return sum(size for size, cycle, offset in self.bursts if time % cycle == offset)

    def service_row(self, start, length, gated=True):
        """β(start, start + t) for each t on the grid up to `length`."""
        row, started = [0], start if self.halt_restart else 0
        for time in range(start, start + length, STEP):
            is_open = self.is_open(time) or not gated
            row.append(row[-1] + is_open * self.speed(time - started) * STEP)
            if self.halt_restart and not is_open:
                started = time + STEP
        return row

    def service_rate(self):
        row = self.service_row(0, self.settling + 2 * self.cycle)
        return Fraction(row[-1] - row[-1 - self.cycle // STEP], self.cycle)

    def over_starts(self, pick, length, gated=True):
        starts = range(0, self.settling + self.cycle + STEP, STEP)
        rows = [self.service_row(start, length, gated) for start in starts]
        return [pick(column) for column in zip(*rows)]

    def arrival_row(self, length):
        """The most that arrives in a closed interval of each length on the grid."""
        sizes = [self.burst_at(time) for time in range(0, self.period + length + STEP, STEP)]
        return [
            self.depth + self.rate * n * STEP
            + max(sum(sizes[s:s + n + 1]) for s in range(self.period // STEP))
            for n in range(length // STEP + 1)
        ]

    def leftover_row(self, length):
        """Equations 6.13 to 6.17, from the least output of the server in any interval."""
        last_start = self.settling + self.cycle
        slows_down = max(self.slopes) > self.final_rate
        taken = {}  # by each closed interval, at its start
        for time in range(0, last_start + length + self.cycle, STEP):
            if not self.is_open(time):
                closing = time if time == 0 or self.is_open(time - STEP) else max(taken)
                taken[closing] = taken.get(closing, 0) + self.speed(time) * STEP
        starts = [s for s in taken if s <= last_start and (s or slows_down or not self.open)]
        row = [0]
        for n, least in enumerate(self.over_starts(min, length, gated=False)[1:], 1):
            virtual = (sum(v for at, v in taken.items() if s <= at < s + n * STEP) for s in starts)
            row.append(max(row[-1], least - max(virtual, default=0)))
        return row

    def simulate(self, start, duration):
        """The longest wait and the largest backlog, if all that may arrive from `start` on does.

        A halt-restart server starts its curve anew at each opening and with each backlog."""
        time, started, stop = start, start if self.halt_restart else 0, start + duration
        arrived, left = [(start, 0), (start, self.depth)], [(start, 0)]
        total, queue, backlog = self.depth, self.depth, 0
        while time < stop or queue:
            if self.halt_restart and not queue:
                started = time
            if time < stop and (size := self.burst_at(time)):
                total, queue = total + size, queue + size
                arrived.append((time, total))
            backlog = max(backlog, queue)
            is_open = self.is_open(time)
            inflow = self.rate if time < stop else 0
            outflow = self.speed(time - started) if is_open else 0
            outflow = outflow if queue else min(outflow, inflow)
            events = [stop, *(started + bend for bend, _ in self.points)]
            if outflow > inflow:
                events.append(time + queue / (outflow - inflow))
            following = min([(time // STEP + 1) * STEP, *(t for t in events if t > time)])
            total += inflow * (following - time)
            queue += (inflow - outflow) * (following - time)
            time = following
            arrived.append((time, total))
            left.append((time, total - queue))
            if self.halt_restart and not is_open:
                started = time
        return longest_wait(arrived, left), backlog


def longest_wait(arrived, left):
    """The horizontal distance of two rising polylines that end at the same level."""
    def passing(points):
        levels = [level for _, level in points]

        def time_of(level, bisect):
            index = bisect(levels, level)
            (t1, y1), (t2, y2) = points[index - 1], points[index]
            return t1 + Fraction(level - y1) / (y2 - y1) * (t2 - t1)
        return time_of

    comes, goes, top = passing(arrived), passing(left), arrived[-1][1]
    levels = {level for _, level in arrived + left}
    probes = [(y, bisect_left) for y in levels if y]
    probes += [(y, bisect_right) for y in levels if y < top]
    return max((goes(*probe) - comes(*probe) for probe in probes), default=0)


def random_gate(rng):
    """Neighbouring intervals may touch, and the gate may never close or never open."""
    steps = rng.randint(2, 10)
    cuts = [0, *sorted(rng.sample(range(1, steps), rng.randint(0, steps - 1))), steps]
    parts = [(start * STEP, end * STEP) for start, end in zip(cuts, cuts[1:])]
    chosen = [part for part in parts if rng.random() < 0.6]
    return steps * STEP, chosen if chosen or rng.random() < 0.1 else parts[:1]


def random_service(rng):
    final_rate = rng.choice([1, 1, 2, Fraction(1, 2), Fraction(7, 10)]) * Fraction(1)
    shape = rng.choice(["constant", "latency", "piecewise", "piecewise"])
    if shape != "piecewise":
        return [(rng.randint(1, 3) * STEP, 0)] if shape == "latency" else [], final_rate
    points, time, bits = [], 0, 0
    for _ in range(rng.randint(1, 3)):
        time += rng.choice([1, 1, 2, 3]) * STEP
        bits += rng.choice([0, 0, 250, 1000, 1000, 1700, 4000])
        points.append((time, bits))
    return points, final_rate


def random_queue(rng):
    """Its load is light, heavy, exactly the long-run service rate, or just beyond it."""
    queue = Queue(*random_gate(rng), rng.random() < 0.5, *random_service(rng))
    capacity = queue.service_rate()
    load = capacity * rng.choice([Fraction(1, 5), Fraction(3, 5), Fraction(9, 10), 1, 1])
    cycles = [c for c in range(STEP, 25 * STEP, STEP) if math.lcm(c, queue.cycle) <= 24 * STEP]
    for _ in range(rng.choice([0, 1, 1, 2, 3])):
        cycle = rng.choice(cycles)
        size = math.floor((load - queue.burst_rate) * cycle * rng.choice([1, Fraction(1, 2)]))
        size -= size % rng.choice([1, 250])
        if size and math.lcm(cycle, queue.period) <= 24 * STEP:
            queue.bursts.append((size, cycle, rng.randrange(0, cycle, STEP)))
    if not queue.bursts or rng.random() < 0.6:
        queue.depth = rng.choice([0, 250, 1000, 1000, 2000, 3333])
        spare = math.floor((load - queue.burst_rate) * 10**9) + (rng.random() < 0.1)
        queue.rate = Fraction(spare if rng.random() < 0.85 else 0, 10**9)
    return queue
