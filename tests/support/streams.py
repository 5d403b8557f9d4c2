"""Tiny specs with any rate, frames apart, windows that vary, tasks, chains and constraints, and a
brute force for them that shares nothing with tsnc.

Times are microseconds, which is the tick. Hosts a and b reach c through bridge s, or a microsecond
more slowly through t. A hold is the set of microseconds that it takes, as the bits of an integer.
"""

import math
import random
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product

DELAYS = {"s": 0, "t": 1}


def shown(time):
    time = Fraction(time)
    return f"{time.numerator}us" + f" / {time.denominator}" * (time.denominator > 1)


@dataclass(frozen=True)
class Flow:
    name: str
    talker: str
    cycle: Fraction
    frames: tuple = (1,)  # the time of each on the wire; they go apart
    deadline: int = None
    jitter: int = None
    phase: int = None
    max_wait: int = 0
    varies: bool = False

    @property
    def text(self):
        size = (f"duration = {self.frames[0]}us;" if len(self.frames) == 1
                else f"payload = {sum(64 * time - 22 for time in self.frames)}B;")
        times = "".join(f" {key} = {getattr(self, key)}us;"
                        for key in ("deadline", "jitter", "phase", "max_wait")
                        if getattr(self, key) is not None)
        return (f"flow {self.name}: {self.talker} -> c {{ cycle = {shown(self.cycle)}; {size}"
                f"{times} strictly_periodic = {'false' if self.varies else 'true'}; }}")


@dataclass(frozen=True)
class Task:
    name: str
    node: str
    cycle: Fraction
    duration: int
    release: int = 0

    @property
    def text(self):
        return (f"task {self.name}: {self.node} {{ cycle = {shown(self.cycle)};"
                f" duration = {self.duration}us; release = {self.release}us; }}")


@dataclass(frozen=True)
class Chain:
    name: str
    arrows: tuple  # (step, pause, step)
    deadline: int = None

    @property
    def text(self):
        paths = ", ".join(f"{a} -> {f'{pause}us -> ' * (pause > 0)}{b}"
                          for a, pause, b in self.arrows)
        body = ";" if self.deadline is None else f" {{ deadline = {self.deadline}us; }}"
        return f"chain {self.name}: {paths}{body}"

    @property
    def names(self):
        return {name for a, _, b in self.arrows for name in (a, b)}


@dataclass(frozen=True)
class Constraint:
    name: str
    condition: str  # which reads the same in a spec and, without its units, in Python
    names: frozenset

    @property
    def text(self):
        return f"constraint {self.name}: {self.condition};"


@dataclass(frozen=True)
class Spec:
    flows: tuple
    bridges: str = "s"
    clock_error: int = 0
    tasks: tuple = ()
    chains: tuple = ()
    constraints: tuple = ()
    objective: str = None

    @property
    def members(self):
        return self.flows + self.tasks + self.chains + self.constraints

    @property
    def text(self):
        lines = ["network { tick = 1us; rate = 512Mbps; preamble = 0B; gap = 0B;"
                 " max_payload = 106B;"
                 f" sync_error = {self.clock_error}us; scheduled_priorities = [7]; }}",
                 "host a, b, c; bridge s, t;"]
        for bridge in self.bridges:
            lines.append(f"link a -> {bridge}; link b -> {bridge};"
                         f" link {bridge} -> c {{ propagation = {DELAYS[bridge]}us; }}")
        lines += [member.text for member in self.members]
        return "\n".join(lines + [f"minimize {self.objective};"] * bool(self.objective)) + "\n"

    def only(self, names):
        """These members, as far as they name no others."""
        chains = tuple(c for c in self.chains if c.name in names and c.names <= names)
        known = names - {chain.name for chain in self.chains if chain not in chains}
        return replace(
            self, flows=tuple(f for f in self.flows if f.name in names), chains=chains,
            tasks=tuple(t for t in self.tasks if t.name in names), objective=None,
            constraints=tuple(c for c in self.constraints if c.name in names and c.names <= known))


@dataclass(frozen=True)
class Choice:
    bridge: str
    phase: int
    latency: Fraction  # rounded up to a nanosecond
    busy: int
    shuns: int


def in_nanoseconds(time):
    return Fraction(math.ceil(time * 1000), 1000)


def frame_ways(spec, flow, bridge, length, sent):
    """Each is (holds on the two links, hold in the queue, waits, earliest and latest delivery)."""
    error, ready = spec.clock_error, sent + length
    for start in [None, *range(ready + error, ready - error + flow.max_wait + 1)]:
        if start is not None and not flow.max_wait:
            break
        waits, start = start is not None, ready if start is None else start
        end = start + length + DELAYS[bridge]
        yield ((sent, ready), (start, start + length + error),
               (ready - error, start + length + error * (not waits)), waits,
               end - error * waits, end + error * waits)


def follows(one, two, turn=0):
    holds = range(3 if one[3] or two[3] else 2)
    return all(one[i][1] <= two[i][0] + turn for i in holds)


def messages(spec, flow, bridge, ready, lateness):
    """The frames of a message that is ready at that tick, and sent up to `lateness` after."""
    found = [()]
    for length in flow.frames:
        found = [(*sofar, way) for sofar in found
                 for sent in range(ready, ready + 1 + (flow.deadline or 0 if sofar else lateness))
                 for way in frame_ways(spec, flow, bridge, length, sent)
                 if (not sofar or follows(sofar[-1], way))
                 and (flow.deadline is None or way[5] - ready <= flow.deadline)]
    return found


def shifted(frame, time):
    return (*((start + time, end + time) for start, end in frame[:3]), frame[3],
            frame[4] + time, frame[5] + time)


def patterns(spec, flow, bridge, period):
    """The messages of a period, from phase 0."""
    readies = [math.ceil(k * flow.cycle) for k in range(int(period / flow.cycle))]
    if not flow.varies:
        return [[[shifted(frame, ready) for frame in first] for ready in readies]
                for first in messages(spec, flow, bridge, 0, 0)]
    found = [[]]
    for ready in readies:
        ways = messages(spec, flow, bridge, ready, flow.deadline if flow.phase is None else 0)
        found = [[*sofar, way] for sofar in found for way in ways
                 if not sofar or follows(sofar[-1][-1], way[0])]
    return found


@lru_cache(maxsize=None)
def instants(start, end, period, hyper):
    return sum({1 << (time + turn) % hyper for time in range(start, end)
                for turn in range(0, hyper, period)})


def masks(flow, bridge, frames, phase, period, hyper):
    """A row of bits for each link. A queue has one for all frames, and one for those that wait."""
    row = 5 * list(DELAYS).index(bridge)
    busy = shuns = 0
    for frame in frames:
        first, second, queue = (instants(a + phase, b + phase, period, hyper) for a, b in frame[:3])
        wires = first << (row + (flow.talker == "b")) * hyper | second << (row + 2) * hyper
        present = queue << (row + 3) * hyper
        busy |= wires | present | (present << hyper) * frame[3]
        shuns |= wires | present << hyper | present * frame[3]
    return busy, shuns


@lru_cache(maxsize=None)
def choices(spec, flow, hyper):
    period = hyper if flow.varies else flow.cycle.numerator
    found = set()
    for bridge in spec.bridges:
        for pattern in patterns(spec, flow, bridge, period):
            frames = [frame for message in pattern for frame in message]
            latest = max(message[-1][5] - k * flow.cycle for k, message in enumerate(pattern))
            earliest = min(message[-1][4] - k * flow.cycle for k, message in enumerate(pattern))
            if (not follows(frames[-1], frames[0], period)
                    or flow.deadline is not None and latest > flow.deadline
                    or flow.jitter is not None and latest - earliest > flow.jitter):
                continue
            for phase in range(math.ceil(flow.cycle)):
                if flow.phase in (None, phase) and phase + frames[-1][0][1] <= period:
                    found.add(Choice(bridge, phase, in_nanoseconds(latest),
                                     *masks(flow, bridge, frames, phase, period, hyper)))
    return tuple(found)


def placements(spec, turns):
    """Yields every way to place all flows once, as (bridge, phase, latency) for each."""
    hyper = turns * math.lcm(*(flow.cycle.numerator for flow in spec.flows))
    network = Spec((), spec.bridges, spec.clock_error)
    seen = set()

    def extend(sofar, busy):
        is_whole = len(sofar) == len(spec.flows)
        if (sofar, 0 if is_whole else busy) in seen:
            return
        seen.add((sofar, 0 if is_whole else busy))
        if is_whole:
            yield sofar
            return
        for own in choices(network, spec.flows[len(sofar)], hyper):
            if not busy & own.shuns:
                yield from extend((*sofar, (own.bridge, own.phase, own.latency)), busy | own.busy)

    return extend((), 0)


def tasks_meet(one, start1, two, start2):
    hyper = math.lcm(one.cycle.numerator, two.cycle.numerator)
    return one.node == two.node and any(
        -two.duration < start2 + k * two.cycle - start1 - j * one.cycle < one.duration
        for j in range(int(hyper / one.cycle)) for k in range(-4, int(hyper / two.cycle) + 4))


def task_starts(spec):
    ranges = (range(task.release, math.ceil(task.cycle)) for task in spec.tasks)
    return [starts for starts in product(*ranges)
            if not any(tasks_meet(*one, *two)
                       for one, two in combinations(zip(spec.tasks, starts), 2))]


@lru_cache(maxsize=None)
def chain_latency(chain, steps):
    """Follows each result back through the newest inputs. `steps` has (name, (cycle, start,
    length)), in a unit that makes all whole, and ends with (None, that unit)."""
    steps = dict(steps)

    def origin(name, time):
        inputs = [(a, time - pause * steps[None] - steps[a][2])
                  for a, pause, b in chain.arrows if b == name]
        return min((origin(a, by - (by - steps[a][1]) % steps[a][0]) for a, by in inputs),
                   default=time)

    hyper = math.lcm(*(steps[name][0] for name in chain.names))
    return max(time + steps[last][2] - origin(last, time)
               for last in chain.names - {a for a, _, _ in chain.arrows}
               for time in range(steps[last][1], steps[last][1] + hyper, steps[last][0]))


def judge(spec, placed, starts):
    """The objective, or 0 without one; None if a chain or constraint is broken."""
    phases = {f.name: p[1] for f, p in zip(spec.flows, placed)}
    phases.update((task.name, start) for task, start in zip(spec.tasks, starts))
    latencies = {f.name: p[2] for f, p in zip(spec.flows, placed)}
    lengths = {name: time + spec.clock_error for name, time in latencies.items()}
    lengths.update((task.name, task.duration) for task in spec.tasks)
    unit = 6000
    for chain in spec.chains:
        steps = [(step.name, (int(step.cycle * unit), phases[step.name] * unit,
                              int(lengths[step.name] * unit)))
                 for step in spec.flows + spec.tasks if step.name in chain.names]
        latencies[chain.name] = in_nanoseconds(
            Fraction(chain_latency(chain, (*steps, (None, unit))), unit))
        if chain.deadline is not None and latencies[chain.name] > chain.deadline:
            return None
    bridges = {f.name: p[0] for f, p in zip(spec.flows, placed)}
    scope = {**{name: name for name in [*phases, *latencies, *DELAYS]},
             "phase": phases.get, "latency": latencies.get,
             "uses": lambda flow, node: bridges[flow] == node,
             "total_latency": sum(latencies[flow.name] for flow in spec.flows),
             "makespan": max((phases[f.name] + latencies[f.name] for f in spec.flows), default=0),
             "chain_latency": sum(latencies[chain.name] for chain in spec.chains)}
    if not all(eval(compiled(rule.condition), scope) for rule in spec.constraints):
        return None
    return eval(compiled(spec.objective or "0"), scope)


@lru_cache(maxsize=None)
def compiled(text):
    return compile(re.sub(r"(\d)us", r"\1", text), "", "eval")


@lru_cache(maxsize=None)
def optimum(spec, turns=1):
    """In microseconds; None if no plan exists whose windows repeat after so many hyper-cycles."""
    all_starts = task_starts(spec)
    values = (value for placed in placements(spec, turns) for starts in all_starts
              if (value := judge(spec, placed, starts)) is not None)
    return min(values, default=None) if spec.objective else next(values, None)


def random_flow(rng, name, kind, cycles):
    frames = rng.choice([(2, 1), (2, 2)] if kind == "apart" else [(1,), (1,), (2,)])
    cycle = Fraction(rng.choice(cycles))
    return Flow(name, rng.choice("ab"), cycle, frames,
                deadline=sum(frames) + frames[0] + rng.randint(1, 2) + (len(frames) > 1),
                jitter=rng.choice([None, None, 1, 2]), phase=rng.choice([None, None, None, 0]),
                max_wait=rng.choice([0, 0, 2]), varies=kind == "varies" or rng.random() < 0.15)


def with_periods(seed, kind):
    """`kind` is "rates", "apart" or "varies"."""
    rng = random.Random(f"{kind} {seed}")
    cycles = {"rates": ["9/2", "12/5", 4, 6, 9, "18/4"], "apart": [6, 8, 12], "varies": [4, 6, 12]}
    first = {"rates": ["9/2", "10/3", "12/5"], "apart": [8, 12, "15/2"], "varies": [4, 6, "9/2"]}
    flows = [random_flow(rng, "f", kind, first[kind])]
    others = [c for c in cycles[kind] + [3, 5, 10, 15]
              if math.lcm(Fraction(c).numerator, flows[0].cycle.numerator) <= 15]
    for name in "gh"[:rng.randint(1, 2)]:
        flow = random_flow(rng, name, rng.choice(["rates", kind]), others)
        hyper = math.lcm(*(f.cycle.numerator for f in [*flows, flow]))
        flows += [flow] * (hyper <= 15 and flow.cycle > sum(flow.frames))
    hyper = math.lcm(*(flow.cycle.numerator for flow in flows))
    flows = [replace(f, varies=f.varies and hyper / f.cycle * len(f.frames) <= 3) for f in flows]
    return Spec(tuple(flows), rng.choice(["s", "s", "st"]), int(rng.random() < 0.2),
                objective=rng.choice([None, None, "total_latency", "makespan"]))


def random_condition(rng, phases, latencies, flows, depth):
    if depth and rng.random() < 0.5:
        parts = [random_condition(rng, phases, latencies, flows, depth - 1) for _ in range(2)]
        return (rng.choice(["({} or {})", "({} or {})", "({} and {})", "(not ({} and {}))"])
                .format(*(text for text, _ in parts)), parts[0][1] | parts[1][1])
    (x, y), z, f = rng.sample(phases, 2), rng.choice(latencies), rng.choice(flows)
    left, bound, names = rng.choice([
        (f"phase({x})", rng.randint(0, 4), {x}),
        (f"phase({x}) - phase({y})", rng.randint(0, 3), {x, y}),
        (f"latency({z})", rng.randint(2, 5) if z in flows else rng.randint(5, 12), {z}),
        (f"2 * phase({x}) + latency({f})", rng.randint(3, 9), {x, f}),
        (f"phase({x}) + 2us * uses({f}, t)", rng.randint(1, 4), {x, f}),
        (None, None, {f})])
    text = (f"{left} {rng.choice(['<=', '<=', '>=', '>=', '==', '<'])} {bound}us" if left
            else f"({rng.choice(['', 'not '])}uses({f}, {rng.choice('st')}))")
    return text, frozenset(names)


def with_deadline(members, name, deadline):
    return tuple(replace(m, deadline=m.deadline or deadline) if m.name == name else m
                 for m in members)


def with_ties(seed, kind):
    """`kind` is "chains", "constraints" or "both"."""
    rng = random.Random(f"{kind} {seed}")
    cycles = rng.choice([[4], [6], [4, 8], [3, 6], [4, 6], [3, "9/2"], [5, "10/3"]])
    flows = tuple(Flow(name, talker, Fraction(rng.choice(cycles)),
                       max_wait=rng.choice([0, 0, 0, 2]))
                  for name, talker in (("f", "a"), ("g", rng.choice("ab"))))
    spec = Spec(flows, rng.choice(["s", "st"]), int(rng.random() < 0.2 and cycles in ([4], [6])))
    if kind != "constraints":
        node = rng.choice("ac")
        tasks = (Task("p", node, Fraction(rng.choice(cycles)), 1, rng.choice([0, 0, 1])),
                 Task("q", "c", Fraction(rng.choice(cycles)), rng.randint(1, 2)))
        pause = rng.choice([0, 0, 1])
        shapes = ([[("p", pause, "f"), ("f", 0, "q")],
                   [("p", 0, "f"), ("f", pause, "q"), ("g", 0, "q")]]
                  if node == "a" else
                  [[("f", pause, "p"), ("p", 0, "q")], [("f", 0, "p"), ("f", pause, "q")],
                   [("f", 0, "p"), ("p", pause, "q"), ("f", 0, "q")]])
        spare = 0 if len(cycles) == 1 else 3
        chains = [Chain("one", tuple(rng.choice(shapes)),
                        rng.choice([None, rng.randint(5, 8) + spare])),
                  Chain("two", (("g", 0, "q"),), rng.choice([None, rng.randint(4, 6) + spare]))]
        spec = replace(spec, tasks=tasks, chains=tuple(chains[:rng.randint(1, 2)]))
    phases = [step.name for step in spec.flows + spec.tasks]
    latencies = [step.name for step in spec.flows + spec.chains]
    names = ["either", "end", "hop_f"][:0 if kind == "chains" else rng.randint(1, 3)]
    rules = tuple(Constraint(name, *random_condition(rng, phases, latencies, "fg", 2))
                  for name in names)
    x, y = rng.sample(latencies, 2)
    objectives = [None, "total_latency", f"3 * latency({x}) + phase({rng.choice(phases)})",
                  f"latency({x}) - 2 * latency({y}) + 3us * uses(f, s)",
                  *["chain_latency"] * 2 * len(spec.chains)]
    spec = replace(spec, constraints=rules, objective=rng.choice(objectives))
    if f"- 2 * latency({y})" in (spec.objective or ""):  # what is subtracted must have a bound
        spec = replace(spec, flows=with_deadline(spec.flows, y, 6),
                       chains=with_deadline(spec.chains, y, 14))
    return spec


def most_flows(spec):
    """A step of chains stays only with one of them; a constraint on what is left out lapses."""
    chained = {name for chain in spec.chains for name in chain.names}
    free = [flow.name for flow in spec.flows if flow.name not in chained]
    best = 0
    for chains in subsets(spec.chains):
        for flows in subsets(free):
            names = {*flows, *(n for chain in chains for n in (chain.name, *chain.names))}
            part = spec.only(names | {rule.name for rule in spec.constraints})
            if len(part.flows) > best and optimum(part) is not None:
                best = len(part.flows)
    return best


def subsets(items):
    return [some for size in range(len(items) + 1) for some in combinations(items, size)]


def is_tiny(spec):
    """Whether a brute force over two hyper-cycles is quick."""
    hyper = math.lcm(*(flow.cycle.numerator for flow in spec.flows))
    return sum(hyper / flow.cycle * len(flow.frames) for flow in spec.flows if flow.varies) <= 3
