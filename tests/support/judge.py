"""Holds what tsnc says about a tiny instance against brute force."""

import json
import math
import os
import re
from fractions import Fraction
from functools import lru_cache

from support import oracle
from support.instances import tiny
from support.tool import tsnc

EXIT_CODES = {"complete": 0, "optimal": 0, "infeasible": 1, "partial": 3}
ALL_PATHS = 64  # more than any tiny instance has


def seeds(count, first=0):
    """TSNC_CASES multiplies the count."""
    return range(first, first + count * int(os.environ.get("TSNC_CASES", "1")))


def model_flags(model, style):
    return ["--model", model, "--style", style, "--paths", ALL_PATHS]


@lru_cache(maxsize=None)
def for_model(seed, model, most_flows):
    """An instance that the model can express, and that it takes a solver to settle."""
    instance = tiny(seed, most_flows=most_flows)
    if model == "joint" and instance.has_list_metric:
        instance = tiny(seed, metrics="scalar", most_flows=most_flows)
    if oracle.optimum(instance) is None:
        if tsnc("check", "-", stdin=instance.text, expect=(0, 1)).returncode == 1:
            return for_model(seed + 1_000_000, model, most_flows)
    return instance


def check_honest(instance, result):
    """The plan is valid and claims nothing false. Returns it."""
    plan, best = json.loads(result.stdout), oracle.optimum(instance)
    value = oracle.check_plan(instance, plan)
    assert result.returncode == EXIT_CODES[plan["status"]]
    assert plan["status"] != "infeasible" or best is None
    assert plan["status"] != "optimal" or value == best
    if best is not None:
        assert Fraction(str(plan.get("objective", {}).get("lower_bound", 0))) <= best
    if "utility" in plan:
        names = {entry["name"] for entry in plan["flows"]}
        stated = {key: Fraction(str(value)) for key, value in plan["utility"].items()}
        assert stated["value"] == oracle.utility(f for f in instance.flows if f.name in names)
        assert stated.get("upper_bound", math.inf) >= oracle.most_utility(instance)
    return plan


def check_exact(instance, result):
    """The answer is also the whole truth."""
    truth = ("infeasible" if oracle.optimum(instance) is None
             else "optimal" if instance.objective else "complete")
    assert check_honest(instance, result)["status"] == truth


def check_explanation(instance, message):
    """The flows that it names cannot coexist, and without any one of them the others can."""
    names = re.findall(r"^note: flow `(\w+)`", message, re.M)
    culprits = [flow for flow in instance.flows if flow.name in names]
    assert culprits and not oracle.feasible(instance.with_flows(culprits))
    for spared in culprits:
        assert oracle.feasible(instance.with_flows(flow for flow in culprits if flow != spared))
