"""Makespan, peak metric and utility, against hand-worked values and enumeration."""

import itertools
import json
import random

import pytest

from support.judge import seeds
from support.tool import tsnc

TWO_LINKS = "network { tick = 1us; } bridge a, b; link one: a -> b; link two: a -> b;\n"


def solve(spec, expect=0):
    return json.loads(
        tsnc("solve", "-", "--json", "--engine", "search", stdin=spec, expect=expect).stdout
    )


def test_the_makespan_sends_the_longest_way_first():
    """Each frame takes 2 us on the talker's link and on each further one. Frame i has i more."""
    spec = "network { tick = 1us; } for i in 0..7 { bridge n[i]; } minimize makespan;"
    spec += "for i in 0..6 { link n[i] -> n[i + 1];"
    spec += "  flow f[i]: n[0] -> n[i + 1] { cycle = 100us; duration = 2us; } }"
    plan = solve(spec)
    assert plan["status"] == "optimal"
    assert [flow["hops"][0]["start_ns"] for flow in plan["flows"]] == [*range(10000, -1, -2000)]


def least_peak(lists):
    """Over all shifts of the lists against each other."""
    def peak(shifts):
        return max(
            sum(values[(time + shift) % len(values)] for values, shift in zip(lists, shifts))
            for time in range(8)
        )

    return min(map(peak, itertools.product(*(range(len(values)) for values in lists))))


@pytest.mark.parametrize("seed", seeds(8))
def test_the_bound_on_a_cut_is_the_best_packing_of_its_links(seed):
    rng = random.Random(seed)
    lengths = [1] * 7 if seed % 2 else [2, 4, 4, 8, 1]
    lists = [[rng.randrange(1, 30) for _ in range(length)] for length in lengths]
    spec = TWO_LINKS + "minimize peak_metric;\n"
    for index, values in enumerate(lists):
        spec += f"flow f{index}: a -> b {{ cycle = {10 * len(values)}us; duration = 1us;"
        spec += f" metric = {values}; }}\n"
    best = min(
        max(least_peak([values for values, side in zip(lists, sides) if side == link])
            for link in (0, 1))
        for sides in itertools.product((0, 1), repeat=len(lists))
    )
    assert solve(spec)["objective"]["lower_bound"] == best


@pytest.mark.parametrize("seed", seeds(6))
def test_admission_on_one_link_solves_the_knapsack(seed):
    rng = random.Random(seed)
    items = [(rng.randrange(5, 40), rng.randrange(1, 50)) for _ in range(12)]
    spec = "network { tick = 1us; } bridge a, b; link a -> b;\n"
    for index, (length, utility) in enumerate(items):
        spec += f"flow f{index}: a -> b {{ cycle = 100us; duration = {length}us;"
        spec += f" utility = {utility}; }}\n"
    most = [0] * 101
    for length, utility in items:
        most = [max(value, most[room - length] + utility if room >= length else 0)
                for room, value in enumerate(most)]
    found = solve(spec, expect=1)["utility"]
    assert 0.95 * most[100] <= found["value"] <= most[100] <= found["upper_bound"]


def test_an_update_admits_the_requests_that_are_worth_most(tmp_path):
    """Beside the running flow there is time for `big`, or for the two that give more for theirs."""
    running = "bridge a, b; link a -> b; flow old: a -> b { cycle = 100us; duration = 40us; }\n"
    tsnc("solve", "-", "-q", "-o", "old.json", stdin=running, cwd=tmp_path)

    def admitted(utility):
        spec = running + f"""
        for i in 0..2 {{ flow small[i]: a -> b {{ cycle = 100us; duration = 10us; utility = 3; }} }}
        flow big: a -> b {{ cycle = 100us; duration = 55us; utility = {utility}; }}"""
        result = tsnc("update", "-", "--from", "old.json", "--json", stdin=spec, cwd=tmp_path,
                      expect=1)
        return {flow["name"] for flow in json.loads(result.stdout)["flows"]}

    assert admitted(5) == {"old", "small[0]", "small[1]"}
    assert admitted(7) == {"old", "big"}
