"""Brute force for the tiny instances of instances.py, and a checker of plan files.

It shares nothing with tsnc, not even the rule on greatest common divisors: a window is the set of
nanoseconds that it takes in the hyper-cycle, and every route and phase is tried.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial, reduce
from itertools import combinations


def wire_time(bits, link):
    return math.ceil(Fraction(bits * 10**9, link.rate))


def on_tick(instance, time):
    return -(-time // instance.tick) * instance.tick


def receive(instance, flow, link):
    return flow.duration or wire_time(flow.size + instance.preamble, link)


def slot(instance, flow, link):
    return flow.duration or wire_time(flow.size + instance.preamble + instance.gap, link)


def length(instance, flow, link):
    return flow.frames * slot(instance, flow, link)


def window(instance, flow, link):
    return on_tick(instance, length(instance, flow, link))


def hop(instance, flow, link, onward):
    bridge = instance.node(link.to)
    ready = receive(instance, flow, link)
    if bridge.cut_through and onward.rate <= link.rate:
        ready = min(ready, wire_time(bridge.cut_through, link))
    return on_tick(instance, link.propagation + ready + bridge.processing)


def offsets(instance, flow, route):
    """From the phase to the window's start on each link."""
    times = [0]
    for link, onward in zip(route, route[1:]):
        times.append(times[-1] + hop(instance, flow, link, onward))
    return times


def latency(instance, flow, route):
    last = route[-1]
    return (
        instance.node(flow.source).send_delay + offsets(instance, flow, route)[-1]
        + (flow.frames - 1) * slot(instance, flow, last) + receive(instance, flow, last)
        + last.propagation + instance.node(flow.destination).receive_delay
    )


def paths(instance, flow, visited=None):
    """Every loop-free list of links from source to destination through bridges."""
    visited = visited or (flow.source,)
    for link in instance.links:
        if link.start != visited[-1] or link.to in visited:
            continue
        if link.to == flow.destination:
            yield (link,)
        elif instance.node(link.to).is_bridge:
            yield from ((link, *rest) for rest in paths(instance, flow, (*visited, link.to)))


def routes(instance, flow):
    """The paths that the flow may take when it is alone."""
    def allowed(path):
        slots = [slot(instance, flow, link) for link in path]
        return (
            flow.route in (None, (flow.source, *(link.to for link in path)))
            and (flow.frames == 1 or slots == sorted(slots))
            and all(window(instance, flow, link) <= flow.cycle for link in path)
            and (flow.deadline is None or latency(instance, flow, path) <= flow.deadline)
        )
    return [path for path in paths(instance, flow) if allowed(path)]


@dataclass(frozen=True)
class Choice:
    """A route and a phase for one flow."""
    route: tuple
    starts: tuple
    latency: int
    busy: int  # a bit for each link and nanosecond of the hyper-cycle
    loads: tuple  # (link's index, the flow's metric at each nanosecond), in hundredths


def hyper_cycle(instance):
    return math.lcm(*(flow.cycle for flow in instance.flows))


def hundredths(value):
    scaled = Fraction(str(value)) * 100
    assert scaled.denominator == 1
    return int(scaled)


def choices(instance, flow):
    """Everything that the flow may do when it is alone."""
    hyper = hyper_cycle(instance)
    metric = [hundredths(value) for value in flow.metric]
    cells = [metric[t * len(metric) // flow.cycle] for t in range(flow.cycle) if metric]
    cells *= hyper // flow.cycle
    found = []
    for route in routes(instance, flow):
        indices = [instance.links.index(link) for link in route]
        windows = [window(instance, flow, link) for link in route]
        delays, total = offsets(instance, flow, route), latency(instance, flow, route)
        for phase in range(0, flow.cycle - windows[0] + 1, instance.tick):
            starts = tuple(phase + delay for delay in delays)
            crosses = any(s % flow.cycle + w > flow.cycle for s, w in zip(starts, windows))
            if flow.phase not in (None, phase) or (crosses and not instance.wrap):
                continue
            busy = sum(
                1 << (index * hyper + (start + turn + t) % hyper)
                for index, start, width in zip(indices, starts, windows)
                for turn in range(0, hyper, flow.cycle) for t in range(width)
            )
            loads = tuple(
                (index, tuple(cells[-start % hyper:] + cells[:-start % hyper]))
                for index, start in zip(indices, starts) if cells
            )
            found.append(Choice(route, starts, total, busy, loads))
    return found


def with_load(instance, loads, choice):
    """The summed metrics by link with the choice added; None if that breaks a metric_limit."""
    loads = dict(loads)
    for index, cells in choice.loads:
        loads[index] = [a + b for a, b in zip(loads[index], cells)] if index in loads else cells
        limit = instance.links[index].metric_limit
        if limit is not None and max(loads[index]) > hundredths(limit):
            return None
    return loads


def peak(loads):
    return max((max(cells) for cells in loads.values()), default=0)


def groups(domains):
    """Splits the flows' lists of choices into groups that share no link with each other."""
    found = []
    for domain in domains:
        links, members = {link for choice in domain for link in choice.route}, [domain]
        for other in [group for group in found if group[0] & links]:
            found.remove(other)
            links, members = links | other[0], members + other[1]
        found.append((links, members))
    return [members for _, members in found]


def combine(instance, domains, highest_peak, longest_total, loads=None):
    """One choice from each domain, with no overlap and within both bounds; None if impossible."""
    def fits(choice, loads):
        more = with_load(instance, loads, choice)
        return more is not None and peak(more) <= highest_peak

    if not domains:
        return []
    loads = loads or {}
    domains = sorted(([c for c in d if not c.loads or fits(c, loads)] for d in domains), key=len)
    if not domains[0]:
        return None
    first, *others = domains
    least_rest = sum(min(choice.latency for choice in domain) for domain in others)
    for choice in first:
        if choice.latency + least_rest <= longest_total:
            rest = combine(
                instance, [[c for c in domain if not c.busy & choice.busy] for domain in others],
                highest_peak, longest_total - choice.latency, with_load(instance, loads, choice))
            if rest is not None:
                return [choice, *rest]
    return None


def group_cost(instance, domains, objective):
    """Asks for a better plan until there is none. None if there is no plan at all."""
    best, highest_peak, longest_total = None, math.inf, math.inf
    while (chosen := combine(instance, domains, highest_peak, longest_total)) is not None:
        if objective == "total_latency":
            best = sum(choice.latency for choice in chosen)
            longest_total = best - 1
        else:
            best = peak(reduce(partial(with_load, instance), chosen, {})) if objective else 0
            highest_peak = best - 1
            if best == 0:
                break
    return best


def least_cost(instance, objective):
    domains = [choices(instance, flow) for flow in instance.flows]
    costs = [group_cost(instance, group, objective) for group in groups(domains)]
    if None in costs:
        return None
    return sum(costs) if objective == "total_latency" else max(costs, default=0)


def feasible(instance):
    return least_cost(instance, None) is not None


@lru_cache(maxsize=None)
def optimum(instance):
    """The least value of the objective (0 without one) as a Fraction; None if there is no plan."""
    cost = least_cost(instance, instance.objective)
    scale = 100 if instance.objective == "peak_metric" else 1
    return None if cost is None else Fraction(cost, scale)


def plainly_impossible(instance):
    """Whether a flow alone, or the flows that cannot avoid some link, show that there is no plan.
    Of the rest, `tsnc check` catches only the few that overload a link whatever their routes."""
    bound = {link: [] for link in instance.links}
    for flow in instance.flows:
        usable = {choice.route for choice in choices(instance, flow)}
        if not usable:
            return True
        for link in set.intersection(*map(set, usable)):
            bound[link].append(flow)
    for link, flows in bound.items():
        needs = [(window(instance, flow, link), flow.cycle) for flow in flows]
        mean = sum(Fraction(sum(map(hundredths, f.metric)), len(f.metric) or 1) for f in flows)
        if (
            sum(Fraction(*need) for need in needs) > 1
            or any(w + v > math.gcd(c, d) for (w, c), (v, d) in combinations(needs, 2))
            or (link.metric_limit is not None and mean > hundredths(link.metric_limit))
        ):
            return True
    return False


def stated_choice(instance, flow, entry):
    """The choice that a plan file's entry describes. Fails if the flow has no such choice."""
    links = {(link.start, link.to, link.name): link for link in instance.links}
    route = tuple(links[step["from"], step["to"], step.get("link")] for step in entry["hops"])
    starts = tuple(step["start_ns"] for step in entry["hops"])
    matches = [c for c in choices(instance, flow) if (c.route, c.starts) == (route, starts)]
    assert matches, f"{flow.name} may not take this route at these times"
    assert entry["cycle_ns"] == flow.cycle and entry["latency_ns"] == matches[0].latency, flow.name
    lengths = [length(instance, flow, link) for link in route]
    assert [step["length_ns"] for step in entry["hops"]] == lengths, flow.name
    return matches[0]


def check_plan(instance, plan):
    """Asserts that a parsed plan file is valid and adds up. Returns its objective's true value."""
    flows = {flow.name: flow for flow in instance.flows}
    rejected = plan.get("rejected", [])
    assert sorted(entry["name"] for entry in plan["flows"] + rejected) == sorted(flows)
    assert all(entry["reason"] for entry in rejected)
    assert (plan["status"] in ("complete", "optimal")) == (not rejected)
    busy, loads, total = 0, {}, 0
    for entry in plan["flows"]:
        choice = stated_choice(instance, flows[entry["name"]], entry)
        assert not busy & choice.busy, f"{entry['name']} overlaps another flow"
        loads = with_load(instance, loads, choice)
        assert loads is not None, f"{entry['name']} breaks a metric_limit"
        busy, total = busy | choice.busy, total + choice.latency
    values = {None: 0, "total_latency": total, "peak_metric": Fraction(peak(loads), 100)}
    if instance.objective and not rejected:
        assert plan["objective"]["name"] == instance.objective
        assert Fraction(str(plan["objective"]["value"])) == values[instance.objective]
    return values[instance.objective]
