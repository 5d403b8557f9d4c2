"""Brute force, the search, Z3, lp_solve and CBC on tolerances, trees, copies, waits and admission.
Odd seeds have no plan."""

import pytest

from support import choices, oracle, outside
from support.devices import KINDS, overloaded, tiny_devices, without_waits
from support.judge import check_exact, check_explanation, check_honest, model_flags, seeds
from support.tool import tsnc

each_kind = pytest.mark.parametrize("kind", KINDS)
each_model = pytest.mark.parametrize("model", ["joint", "paths"])


def solve(instance, *flags):
    print(instance.text, *flags)  # shown if the test fails
    return tsnc("solve", "-", "--json", *flags, stdin=instance.text, expect=(0, 1, 3))


def through(solver, instance, folder, *flags):
    """What `decode` makes of a solver's answer; None if `emit` proves that there is no plan."""
    print(instance.text, *flags)
    spec = folder / "spec.tsn"
    model = folder / ("model.smt2" if solver is outside.z3 else "model.lp")
    spec.write_text(instance.text)
    tsnc("emit", spec, *flags, "-o", model, expect=(0, 1))
    if not model.exists():
        return None
    return tsnc("decode", spec, "-", *flags, "--json", stdin=solver(model), expect=(0, 1, 3))


def admitted(instance, result):
    names = {entry["name"] for entry in check_honest(instance, result)["flows"]}
    return oracle.utility(flow for flow in instance.flows if flow.name in names)


@each_kind
@pytest.mark.parametrize("seed", seeds(4))
def test_auto_settles_and_explains(seed, kind):
    instance = tiny_devices(seed, kind)
    result = solve(instance)
    check_exact(instance, result)
    if "[E470]" in result.stderr:
        check_explanation(instance, result.stderr)


@each_kind
@pytest.mark.parametrize("seed", seeds(4))
def test_the_search_finds_a_plan_if_there_is_one(seed, kind):
    instance = tiny_devices(seed, kind)
    plan = check_honest(instance, solve(instance, "--engine", "search", "--time-limit", 0.3))
    assert (not plan["rejected"]) == oracle.feasible(instance)


@each_kind
@each_model
@pytest.mark.parametrize("seed", seeds(4))
def test_z3_is_exact(seed, model, kind):
    instance = tiny_devices(seed, kind)
    check_exact(instance, solve(instance, "--engine", "z3", *model_flags(model, "compact")))


@each_kind
@pytest.mark.parametrize("seed", seeds(2))
def test_lp_solve_is_exact(seed, kind):
    instance = tiny_devices(seed, kind, most_flows=3)
    check_exact(instance, solve(instance, "--engine", "lpsolve"))


@each_kind
@each_model
@pytest.mark.parametrize("seed", seeds(2))
def test_cbc_is_exact(seed, model, kind, tmp_path):
    instance = tiny_devices(seed, kind)
    result = through(outside.cbc, instance, tmp_path, *model_flags(model, "compact"))
    if oracle.feasible(instance):
        check_exact(instance, result)
    else:
        assert result is None or result.returncode == 1


@each_kind
@pytest.mark.parametrize("seed", seeds(2))
def test_all_admit_the_most_utility(seed, kind, tmp_path):
    instance = overloaded(seed, kind)
    best = oracle.most_utility(instance)
    assert admitted(instance, solve(instance)) == best
    assert admitted(instance, solve(instance, "--engine", "search")) >= best * 3 / 4
    for solver in (outside.cbc, outside.z3):
        assert admitted(instance, through(solver, instance, tmp_path, "--admission")) == best


@pytest.mark.parametrize("seed", seeds(2))
def test_a_proof_names_max_wait_where_waiting_would_help(seed):
    instance = without_waits(tiny_devices(4 * seed, "waits"))
    result = solve(instance)
    check_exact(instance, result)
    assert "max_wait" in result.stderr


def test_instances_cover_both_sides_and_every_feature():
    instances = [tiny_devices(seed, kind) for seed in range(4) for kind in KINDS]
    owners = {
        "flows": "min_size release due jitter max_wait priority",
        "nodes": "send_jitter processing_jitter",
        "links": "margin schedule",
    }
    for owner, names in owners.items():
        for name in names.split():
            users = [i for i in instances if any(getattr(x, name) for x in getattr(i, owner))]
            assert set(map(oracle.feasible, users)) == {True, False}, name
    assert {oracle.feasible(i) for i in instances if i.sync_error} == {True, False}
    assert "makespan" in {instance.objective for instance in instances}
    assert any(choice.has_waits for i in instances for flow in i.flows
               for choice in choices.choices(i, flow))
