"""Brute force for the tiny instances of instances.py, and a checker of plan files.

It shares nothing with tsnc: every tree, phase, wait and priority of choices.py is tried.
"""

import math
from fractions import Fraction
from functools import lru_cache, partial, reduce
from itertools import combinations

from support.choices import choices, hundredths, hyper_cycle, stated_choice
from support.rules import hop, latency, length, offsets, receive, routes, slot, window, wire_time

__all__ = ["choices", "hop", "hyper_cycle", "latency", "length", "offsets", "receive", "routes",
           "slot", "stated_choice", "wire_time"]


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


def classes_suffice(chosen):
    """Each scheduled priority on a port needs a class, and one is left to other traffic."""
    used = {}
    for choice in chosen:
        for link in choice.route:
            if link.queues < 8:
                used.setdefault(link, set()).add(choice.priority)
    return all(len(priorities) < link.queues for link, priorities in used.items())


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


def combine(instance, domains, highest_peak, longest_total, loads=None, chosen=()):
    """One choice from each domain, with no overlap and within both bounds; None if impossible."""
    def fits(choice, loads):
        more = with_load(instance, loads, choice)
        return more is not None and peak(more) <= highest_peak

    if not domains:
        return list(chosen)
    loads = loads or {}
    domains = sorted(([c for c in d if not c.loads or fits(c, loads)] for d in domains), key=len)
    if not domains[0]:
        return None
    first, *others = domains
    least_rest = sum(min(choice.latency for choice in domain) for domain in others)
    for choice in first:
        if choice.latency + least_rest <= longest_total and classes_suffice((*chosen, choice)):
            found = combine(
                instance, [[c for c in domain if not c.busy & choice.shuns] for domain in others],
                highest_peak, longest_total - choice.latency, with_load(instance, loads, choice),
                (*chosen, choice))
            if found is not None:
                return found
    return None


def group_cost(instance, domains, objective):
    """Asks for a better plan until there is none. None if there is no plan at all."""
    best, highest_peak, longest_total = None, math.inf, math.inf
    while (chosen := combine(instance, domains, highest_peak, longest_total)) is not None:
        if objective == "total_latency":
            best = sum(choice.latency for choice in chosen)
            longest_total = best - 1
        elif objective == "makespan":
            best = max(choice.end for choice in chosen)
            domains = [[choice for choice in domain if choice.end < best] for domain in domains]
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


def utility(flows):
    return sum(Fraction(str(flow.utility)) for flow in flows)


@lru_cache(maxsize=None)
def most_utility(instance):
    """Of any set of flows that has a plan."""
    subsets = [flows for count in range(len(instance.flows) + 1)
               for flows in combinations(instance.flows, count)]
    subsets.sort(key=utility, reverse=True)
    return next(utility(flows) for flows in subsets if feasible(instance.with_flows(flows)))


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


def check_plan(instance, plan):
    """Asserts that a parsed plan file is valid and adds up. Returns its objective's true value."""
    flows = {flow.name: flow for flow in instance.flows}
    rejected = plan.get("rejected", [])
    assert sorted(entry["name"] for entry in plan["flows"] + rejected) == sorted(flows)
    assert all(entry["reason"] for entry in rejected)
    assert (plan["status"] in ("complete", "optimal")) == (not rejected)
    assert plan["version"] == instance.version
    busy, loads, chosen = 0, {}, []
    for entry in plan["flows"]:
        choice = stated_choice(instance, flows[entry["name"]], entry)
        assert not busy & choice.shuns, f"{entry['name']} overlaps another flow"
        loads = with_load(instance, loads, choice)
        assert loads is not None, f"{entry['name']} breaks a metric_limit"
        busy |= choice.busy
        chosen.append(choice)
    assert classes_suffice(chosen), "a port has too few queues"
    values = {None: 0, "total_latency": sum(choice.latency for choice in chosen),
              "makespan": max((choice.end for choice in chosen), default=0),
              "peak_metric": Fraction(peak(loads), 100)}
    if instance.objective and not rejected:
        assert plan["objective"]["name"] == instance.objective
        assert Fraction(str(plan["objective"]["value"])) == values[instance.objective]
    return values[instance.objective]
