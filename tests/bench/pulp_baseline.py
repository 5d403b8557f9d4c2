"""usage: pulp_baseline.py FLAT.tsn OUT.lp

Writes the textbook joint model through PuLP, as the baseline for `tsnc emit`. It reads only what
examples/thesis/ilp.tsn evaluates to: bridges with one processing delay, and whole microseconds.
"""

import itertools
import math
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pulp  # type: ignore

Link = tuple[str, str]


@dataclass
class Flow:
    source: str
    destination: str
    cycle: int
    duration: int
    window: int
    deadline: int
    used: dict[Link, Any]
    start: dict[Link, Any]


def number(text: str, key: str) -> int:
    """In microseconds; 1 if it is absent, as `frames` may be."""
    match = re.search(rf"{key} = (\d+)(ms)?", text)
    return int(match[1]) * (1000 if match[2] else 1) if match else 1


class Builder:
    def __init__(self, text: str) -> None:
        self.model = pulp.LpProblem("joint")
        self.names = itertools.count()
        self.processing = number(text, "processing")
        cables = re.findall(r"link (\S+) <-> (\S+);", text)
        self.links = [link for a, b in cables for link in ((a, b), (b, a))]
        self.flows = [self.flow(*parts) for parts in re.findall(r": (\S+) -> (\S+) {(.*)}", text)]
        self.hyper = math.lcm(*(flow.cycle for flow in self.flows))

    def integer(self, most: int = 1) -> Any:
        return pulp.LpVariable(f"x{next(self.names)}", 0, most, "Integer")

    def flow(self, source: str, destination: str, body: str) -> Flow:
        cycle, duration = number(body, "cycle"), number(body, "duration")
        window = duration * number(body, "frames")
        links = [link for link in self.links if link[1] != source and link[0] != destination]
        return Flow(
            source, destination, cycle, duration, window, number(body, "deadline"),
            {link: self.integer() for link in links},
            {link: self.integer(cycle - window) for link in links},
        )

    def both(self, a: Any, b: Any) -> Any:
        both = self.integer()
        for rule in (both <= a, both <= b, both >= a + b - 1):
            self.model += rule
        return both

    def route(self, flow: Flow) -> None:
        hop = flow.duration + self.processing
        self.model += hop * pulp.lpSum(flow.used.values()) - self.processing <= flow.deadline
        for node in sorted({link[0] for link in self.links}):
            entering = pulp.lpSum(used for link, used in flow.used.items() if link[1] == node)
            leaving = pulp.lpSum(used for link, used in flow.used.items() if link[0] == node)
            self.model += leaving - entering == (node == flow.source) - (node == flow.destination)
            self.model += entering <= 1
        for before, after in itertools.product(flow.used, repeat=2):
            if before[1] == after[0]:
                off, wraps = 1 - self.both(flow.used[before], flow.used[after]), self.integer()
                error = flow.start[after] - flow.start[before] - hop % flow.cycle
                for gap, unless in ((error, wraps), (error + flow.cycle, 1 - wraps)):
                    self.model += gap <= 2 * self.hyper * (off + unless)
                    self.model += gap >= -2 * self.hyper * (off + unless)

    def separate(self, one: Flow, two: Flow, link: Link) -> None:
        off, big = 1 - self.both(one.used[link], two.used[link]), 2 * self.hyper
        for a in range(0, self.hyper + 1, one.cycle):
            for b in range(0, self.hyper + 1, two.cycle):
                lead, later = one.start[link] + a - two.start[link] - b, self.integer()
                self.model += lead >= two.window - big * (off + 1 - later)
                self.model += -lead >= one.window - big * (off + later)


def main(spec: str, output: str) -> None:
    builder = Builder(Path(spec).read_text(encoding="utf-8"))
    for flow in builder.flows:
        builder.route(flow)
    for one, two in itertools.permutations(builder.flows, 2):
        for link in one.used:
            if link in two.used:
                builder.separate(one, two, link)
    builder.model.writeLP(output)
    print(builder.model.numConstraints())


if __name__ == "__main__":
    main(*sys.argv[1:])
