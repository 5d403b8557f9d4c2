"""Seeded specs with tasks, chains and constraints, and a judge of their plans that shares no code
with tsnc: it plays the runs of each chain forward in time, with exact fractions."""

import itertools
import math
import re
from dataclasses import dataclass, field
from fractions import Fraction

HOSTS = [f"h{i}" for i in range(4)]
CYCLES = [200_000, 400_000, 400_000, 600_000, Fraction(10**6, 3)]


def show(time):
    return f"{time.numerator}ns / {time.denominator}" if time % 1 else f"{int(time)}ns"


@dataclass
class Step:
    name: str
    cycle: Fraction
    start: str
    ends: list
    duration: int = 0  # of a task
    deadline: int = 0  # of an unscheduled flow
    extras: str = ""

    def __str__(self):
        cycle = f"cycle = {show(self.cycle)};"
        if self.duration:
            return f"task {self.name}: {self.start} {{ {cycle} duration = {self.duration}ns; }}"
        extras = self.extras
        if self.deadline:
            extras = f"scheduled = false; priority = 3; deadline = {self.deadline}ns;"
        ends = f"{self.start} -> [{', '.join(self.ends)}]"
        size = "" if "payload" in extras else "size = 200B;"
        return f"flow {self.name}: {ends} {{ {cycle} {extras} {size} }}"


@dataclass
class Case:
    tick: int
    sync_error: int
    steps: dict = field(default_factory=dict)
    chains: dict = field(default_factory=dict)  # name -> (arrows (before, pause, after), deadline)
    constraints: list = field(default_factory=list)
    objective: str = ""
    ring: int = 4  # 3 leaves one cable out

    def __str__(self):
        lines = [
            f"network {{ rate = 1Gbps; processing = 1us; tick = {self.tick}ns;",
            f"  sync_error = {self.sync_error}ns; scheduled_priorities = [7, 6]; }}",
            *(f"host h{i}; bridge s{i}; link h{i} <-> s{i};" for i in range(4)),
            *(f"link s{i} <-> s{(i + 1) % 4};" for i in range(self.ring)),
            *map(str, self.steps.values()),
        ]
        for name, (arrows, deadline) in self.chains.items():
            paths = ", ".join(f"{a} -> {pause}ns -> {b}" for a, pause, b in arrows)
            lines.append(f"chain {name}: {paths} {{ deadline = {deadline}ns; }}")
        lines += [f"constraint k{i}: {text};" for i, text in enumerate(self.constraints)]
        return "\n".join(lines + [f"minimize {self.objective};"] * bool(self.objective)) + "\n"


def new_step(rng, case, node, cycle, after=None):
    name = f"x{len(case.steps)}"
    others = [host for host in HOSTS if host != node]
    ends = rng.sample(others, rng.choice((1, 1, 2)))
    if rng.random() < (0.25 if after and after.duration else 0.7):
        step = Step(name, cycle, node, [node], duration=rng.randrange(3_000, 25_000))
    elif after and after.duration and rng.random() < 0.25:
        step = Step(name, after.cycle, node, ends, deadline=90_000)
    else:
        extras = ("", "", "redundancy = 2;", "max_wait = 30us;", "payload = 2000B;")
        step = Step(name, cycle, node, ends, extras=rng.choice(extras))
    case.steps[name] = step
    return step


def add_chain(rng, case):
    is_mixed, cycle = rng.random() < 0.4, rng.choice(CYCLES)
    shared = [step for step in case.steps.values() if not step.deadline]
    if shared and rng.random() < 0.3:
        members = [rng.choice(shared)]
        cycle = members[0].cycle
    else:
        members = [new_step(rng, case, rng.choice(HOSTS), cycle)]
    arrows = []
    for _ in range(rng.randint(1, 4)):
        before = members[-1] if rng.random() < 0.7 else rng.choice(members)
        own = rng.choice(CYCLES) if is_mixed else cycle
        after = new_step(rng, case, rng.choice(before.ends), own, before)
        arrows.append((before.name, rng.choice((0, 0, 1_500)), after.name))
        joining = [step for step in members if step is not before and after.start in step.ends]
        if joining and not after.deadline and rng.random() < 0.5:
            arrows.append((rng.choice(joining).name, 0, after.name))
        members.append(after)
    deadline = rng.randrange(600_000, 2_500_000) if is_mixed else rng.randrange(60_000, 400_000)
    case.chains[f"c{len(case.chains)}"] = arrows, deadline


def add_constraint(rng, case):
    timed = [name for name, step in case.steps.items() if not step.deadline]
    flows = [name for name, step in case.steps.items() if not step.duration]
    a, b, time = rng.choice(timed), rng.choice(timed), rng.randrange(1, 90) * 1000
    choices = [f"phase({a}) >= {time}ns", f"phase({a}) <= {time}ns"]
    choices.append(f"latency({rng.choice(list(case.chains))}) <= {time * 20}ns")
    if a != b:
        choices += [f"phase({a}) - phase({b}) {op} {time}ns" for op in ("<", ">=", "==")]
        choices.append(f"phase({a}) > 2 * phase({b}) or phase({b}) == {time}ns")
    if flows:
        choices.append(f"not uses({rng.choice(flows)}, s{(i := rng.randrange(4))}, s{(i + 1) % 4})")
    case.constraints.append(rng.choice(choices))


def draw(rng):
    case = Case(rng.choice((1, 100, 1000)), rng.choice((0, 300)))
    for _ in range(rng.randint(1, 3)):
        add_chain(rng, case)
    for _ in range(rng.randint(0, 3)):
        new_step(rng, case, rng.choice(HOSTS), rng.choice(CYCLES))
    for _ in range(rng.randint(0, 2)):
        add_constraint(rng, case)
    first = next(iter(case.steps))
    objectives = ("", "", "chain_latency", "total_latency", f"2 * latency(c0) - phase({first})")
    case.objective = rng.choice(objectives)
    return case


class Judge:
    def __init__(self, case, plan):
        self.case = case
        self.flows = {flow["name"]: flow for flow in plan["flows"] + plan["unscheduled"]}
        self.stated = {chain["name"]: chain["latency_ns"] for chain in plan.get("chains", [])}
        self.starts = {task["name"]: task["start_ns"] for task in plan.get("tasks", [])}
        for flow in plan["flows"]:
            sent = min(hop["start_ns"] for hop in flow["hops"])
            self.starts[flow["name"]] = flow.get("phase_ns", sent)

    def length(self, name, node=None):
        step = self.case.steps[name]
        if step.duration:
            return step.duration
        listeners = self.flows[name].get("listeners", [])
        latency = step.deadline or max(
            listener["latency_ns"] for listener in listeners if node in (None, listener["node"]))
        return latency + self.case.sync_error

    def age(self, chain):
        arrows, steps = self.case.chains[chain][0], self.case.steps
        names = sorted({name for a, _, b in arrows for name in (a, b)}, key=lambda x: int(x[1:]))
        starts = dict(self.starts)
        for before, pause, after in arrows:
            if steps[after].deadline:
                starts[after] = starts[before] + steps[before].duration + pause
        period = math.lcm(*(Fraction(steps[name].cycle).numerator for name in names))
        warm = len(names) * 10**6
        runs = {}  # by step: (start, when the oldest input was begun)
        for name in names:
            cycle = steps[name].cycle
            runs[name] = []
            for start in (starts[name] + k * cycle for k in range((warm + period) // cycle + 2)):
                origin = start
                for before, pause, _ in (arrow for arrow in arrows if arrow[2] == name):
                    latest = start - pause - self.length(before, steps[name].start)
                    ready = [old for begun, old in runs[before] if begun <= latest]
                    origin = min(origin, ready[-1] if ready else start)
                runs[name].append((start, origin))
        last = set(names) - {before for before, _, _ in arrows}
        return math.ceil(max(
            start + self.length(name) - origin
            for name in last for start, origin in runs[name] if warm <= start < warm + period))

    def tasks_overlap(self):
        tasks = [step for step in self.case.steps.values() if step.duration]
        for a, b in itertools.combinations([t for t in tasks if t.name in self.starts], 2):
            period = math.lcm(Fraction(a.cycle).numerator, Fraction(b.cycle).numerator)
            for k in range(period // a.cycle if a.start == b.start else 0):
                distance = (self.starts[a.name] + k * a.cycle - self.starts[b.name]) % b.cycle
                if distance < b.duration or distance + a.duration > b.cycle:
                    return True
        return False

    def value(self, text):
        """None if it names something that the plan leaves out."""
        def uses(flow, *link):
            return any((hop["from"], hop["to"]) == link for hop in self.flows[flow]["hops"])

        if not set(re.findall(r"\b[xc]\d+", text)) <= {*self.flows, *self.starts, *self.stated}:
            return None
        python = re.sub(r"\b([xcs]\d+)", r"'\1'", text.replace("ns", ""))
        return eval(python, {"phase": self.starts.get, "latency": self.stated.get, "uses": uses})

    def is_valid(self):
        return (
            not self.tasks_overlap()
            and all(self.age(name) == latency <= self.case.chains[name][1]
                    for name, latency in self.stated.items())
            and all(self.value(text) is not False for text in self.case.constraints))

    def objective(self):
        if self.case.objective == "total_latency":
            return sum(flow.get("latency_ns", 0) for flow in self.flows.values())
        is_sum = self.case.objective == "chain_latency"
        return sum(self.stated.values()) if is_sum else self.value(self.case.objective)

    def loose_steps(self):
        """Those that are planned although none of their chains is."""
        def steps(chains):
            return {name for c in chains for a, _, b in self.case.chains[c][0] for name in (a, b)}

        return (steps(self.case.chains) - steps(self.stated)) & {*self.flows, *self.starts}
