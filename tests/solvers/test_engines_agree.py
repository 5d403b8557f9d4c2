"""Every engine, model and style against brute force. Odd seeds have no plan."""

import pytest

from support import oracle
from support.instances import tiny
from support.judge import (
    check_exact, check_explanation, check_honest, for_model, model_flags, seeds)
from support.tool import tsnc


def solve(instance, *flags):
    print(instance.text, *flags)  # shown if the test fails
    return tsnc("solve", "-", "--json", *flags, stdin=instance.text, expect=(0, 1, 3))


@pytest.mark.parametrize("seed", seeds(32, first=300))
def test_auto_settles_and_explains(seed):
    instance = tiny(seed)
    result = solve(instance)
    check_exact(instance, result)
    if "[E470]" in result.stderr:
        check_explanation(instance, result.stderr)


@pytest.mark.parametrize("style", ["compact", "textbook"])
@pytest.mark.parametrize("model", ["joint", "paths"])
@pytest.mark.parametrize("engine", ["z3", "lpsolve"])
@pytest.mark.parametrize("seed", seeds(12))
def test_solvers_are_exact(seed, engine, model, style):
    most_flows = 5 if engine == "z3" else 4 if style == "compact" else 3  # lp_solve is slow
    instance = for_model(seed, model, most_flows)
    check_exact(instance, solve(instance, "--engine", engine, *model_flags(model, style)))


@pytest.mark.parametrize("engine", ["z3", "lpsolve"])
@pytest.mark.parametrize("seed", seeds(8, first=100))
def test_solvers_widen_the_paths_themselves(seed, engine):
    instance = tiny(seed, most_flows=4)
    check_exact(instance, solve(instance, "--engine", engine, "--paths", 1))


@pytest.mark.parametrize("seed", seeds(16, first=200))
def test_one_path_proves_only_what_it_can(seed):
    instance = tiny(seed)
    result = solve(instance, "--engine", "z3", "--model", "paths", "--paths", 1)
    plan = check_honest(instance, result)
    assert ("[E471]" in result.stderr) == (plan["status"] == "partial")


@pytest.mark.parametrize("engine", ["search", "cgtp", "gfh"])
@pytest.mark.parametrize("seed", seeds(12))
def test_heuristics_claim_nothing_false(seed, engine):
    instance = tiny(seed)
    check_honest(instance, solve(instance, "--engine", engine, "--time-limit", 0.5))


def test_instances_cover_both_sides_and_every_feature():
    instances = [tiny(seed) for seed in range(60)]
    features = {
        "wraps": lambda i: i.wrap,
        "does not wrap": lambda i: not i.wrap,
        "tick": lambda i: i.tick > 1,
        "mixed rates": lambda i: len({link.rate for link in i.links}) > 1,
        "cut-through": lambda i: any(node.cut_through for node in i.nodes),
        "parallel links": lambda i: any(link.name for link in i.links),
        "long hops": lambda i: any(n.processing > f.cycle for n in i.nodes for f in i.flows),
        "hosts": lambda i: not all(node.is_bridge for node in i.nodes),
        "metric_limit": lambda i: any(link.metric_limit for link in i.links),
        "list metrics": lambda i: i.has_list_metric,
        "trains": lambda i: any(flow.frames > 1 for flow in i.flows),
        "deadlines": lambda i: any(flow.deadline for flow in i.flows),
        "fixed routes": lambda i: any(flow.route for flow in i.flows),
        "fixed phases": lambda i: any(flow.phase is not None for flow in i.flows),
        "peak_metric": lambda i: i.objective == "peak_metric",
        "total_latency": lambda i: i.objective == "total_latency",
    }
    for name, has in features.items():
        assert {oracle.feasible(i) for i in instances if has(i)} == {True, False}, name
