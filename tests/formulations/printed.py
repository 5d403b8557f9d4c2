"""Chapter 4 of Falk's dissertation as SMT-LIB assertions, written apart from tsnc.

Each function takes the set of equations to leave as printed; the rest follow docs/formulations.md.
They cover flows given by a duration, on a tick of 1 ns.
"""

from itertools import combinations, product

from support import oracle
from support.model_files import run_z3


class Script:
    def __init__(self):
        self.lines = []

    def variable(self, lower, upper):
        name = f"v{len(self.lines)}"
        self.lines.append(f"(declare-const {name} Int) (assert (<= {lower} {name} {upper}))")
        return name

    def require(self, formula):
        self.lines.append(f"(assert {formula})")


def total(terms):
    return "(+ 0 0 " + " ".join(map(str, terms)) + ")"


def hop_delay(instance, flow, link):
    return oracle.hop(instance, flow, link, link)


def add_route(script, instance, flow, used, printed):
    for node in instance.nodes:
        entering = total(used[link] for link in instance.links if link.to == node.name)
        leaving = total(used[link] for link in instance.links if link.start == node.name)
        if node.name in (flow.source, flow.destination):
            wanted, other = (leaving, entering) if node.name == flow.source else (entering, leaving)
            script.require(f"(= {wanted} 1)")
            script.require("true" if "4.8" in printed else f"(= {other} 0)")
        else:
            most = int(node.is_bridge or "4.8" in printed)
            script.require(f"(and (= {entering} {leaving}) (<= {entering} {most}))")


def add_hops(script, instance, flow, used, start, printed):
    for link, onward in product(instance.links, repeat=2):
        if link.to == onward.start:
            delay = hop_delay(instance, flow, link)
            delay = delay if "4.18" in printed else delay % flow.cycle
            script.require(f"(=> (= 1 {used[link]} {used[onward]}) (or"
                           f" (= {start[onward]} (+ {start[link]} {delay}))"
                           f" (= (+ {start[onward]} {flow.cycle}) (+ {start[link]} {delay}))))")


def add_deadline(script, instance, flow, used, printed):
    def share(link):
        if link.to == flow.destination and "4.20" not in printed:
            return oracle.latency(instance, flow, (link,))
        return hop_delay(instance, flow, link)
    if flow.deadline:
        shares = total(f"(* {share(link)} {used[link]})" for link in instance.links)
        script.require(f"(<= {shares} {flow.deadline})")


def joint(instance, printed):
    """0 if equations 4.5 to 4.20 have a solution, else None."""
    script, used, start = Script(), {}, {}
    for flow in instance.flows:
        def latest(link):
            may_wrap = instance.wrap and link.start != flow.source and "4.7" not in printed
            return flow.cycle - (1 if may_wrap else flow.duration)
        used[flow] = {link: script.variable(0, 1) for link in instance.links}
        start[flow] = {link: script.variable(0, latest(link)) for link in instance.links}
        add_route(script, instance, flow, used[flow], printed)
        add_hops(script, instance, flow, used[flow], start[flow], printed)
        add_deadline(script, instance, flow, used[flow], printed)
    hyper = oracle.hyper_cycle(instance)
    for (f, g), link in product(combinations(instance.flows, 2), instance.links):
        for a, b in product(range(0, hyper + 1, f.cycle), range(0, hyper + 1, g.cycle)):
            one, two = f"(+ {start[f][link]} {a})", f"(+ {start[g][link]} {b})"
            apart = f"(or (>= {one} (+ {two} {g.duration})) (>= {two} (+ {one} {f.duration})))"
            script.require(f"(=> (= 1 {used[f][link]} {used[g][link]}) {apart})")
    return run_z3(script.lines)


def add_path_choice(script, instance, flow, printed):
    """Returns the flow's binaries for each link and cell."""
    chosen = {route: script.variable(0, 1) for route in oracle.routes(instance, flow)}
    script.require(f"(= 1 {total(chosen.values())})")
    used, cells = {}, {}
    for link in instance.links:
        may_wrap = link.start != flow.source and (instance.wrap or "4.26" in printed)
        used[link] = total(binary for route, binary in chosen.items() if link in route)
        cells[link] = [script.variable(0, int(may_wrap or cell + flow.duration <= flow.cycle))
                       for cell in range(flow.cycle)]
        script.require(f"(= {total(cells[link])} {used[link]})")
    for route, cell in product(chosen, range(flow.cycle)):
        for link, onward in zip(route, route[1:]):
            shifted = cells[link][(cell - hop_delay(instance, flow, link)) % flow.cycle]
            off_in, off_out = f"(- 1 {used[link]})", f"(- 1 {used[onward]})"
            slack = f"({'-' if '4.31' in printed else '+'} {off_in} {off_out})"
            script.require(f"(<= (- {slack}) (- {shifted} {cells[onward][cell]}) {slack})")
    return cells


def paths(instance, printed):
    """The least peak metric under equations 4.21 to 4.40, or None. Metrics are whole numbers."""
    script = Script()
    cells = {flow: add_path_choice(script, instance, flow, printed) for flow in instance.flows}
    peak = script.variable(0, 1000)
    for link, now in product(instance.links, range(oracle.hyper_cycle(instance))):
        covering, load = [], []
        for number, flow in enumerate(instance.flows):
            # As printed, the sum takes the flow's number for that of a link out of its source.
            counts = "4.37" not in printed or instance.links[number].start == flow.source
            for cell, binary in enumerate(cells[flow][link]):
                elapsed = (now - cell) % flow.cycle
                covering += [binary] * (elapsed < flow.duration)
                if flow.metric and counts:
                    value = flow.metric[elapsed * len(flow.metric) // flow.cycle]
                    load.append(f"(* {value} {binary})")
        script.require(f"(and (<= {total(covering)} 1) (<= {total(load)} {peak}))")
    return run_z3(script.lines, peak)
