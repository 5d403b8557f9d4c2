"""Brute force, the search, Z3, lp_solve and CBC on rates, frames apart, windows that vary, tasks,
chains and constraints."""

import json
import random
import re
from fractions import Fraction

import pytest

from support import outside, streams
from support.devices import KINDS as DEVICE_KINDS, tiny_devices
from support.judge import model_flags, seeds
from support.model_files import read_lp
from support.tool import tsnc

KINDS = {**dict.fromkeys(["rates", "apart", "varies"], streams.with_periods),
         **dict.fromkeys(["chains", "constraints", "both"], streams.with_ties)}
each_kind = pytest.mark.parametrize("kind", KINDS)


def make(seed, kind):
    spec = KINDS[kind](seed, kind)
    print(spec.text)  # shown if the test fails
    return spec


def varies(spec):
    """Then a plan may have a longer period than the brute force tries."""
    return any(flow.varies for flow in spec.flows)


def value_of(spec, plan):
    """By the brute force's own reading of the plan."""
    flows = {entry["name"]: entry for entry in plan["flows"]}
    starts = {entry["name"]: entry["start_ns"] // 1000 for entry in plan.get("tasks", [])}
    placed = [(entry["hops"][0]["to"], entry.get("phase_ns", entry["hops"][0]["start_ns"]) // 1000,
               Fraction(entry["latency_ns"], 1000))
              for entry in (flows[flow.name] for flow in spec.flows)]
    starts = tuple(starts[task.name] for task in spec.tasks)
    assert starts in streams.task_starts(spec)
    value = streams.judge(spec, placed, starts)
    assert value is not None
    return value


def check_honest(spec, result):
    """Returns the status, and the objective of a plan that holds everything."""
    best = streams.optimum(spec)
    plan = json.loads(result.stdout) if result.stdout else {
        "status": "infeasible" if result.returncode == 1 else "partial"}
    if plan["status"] in ("infeasible", "partial"):
        assert plan["status"] == "partial" or best is None
        if plan["status"] == "infeasible" and varies(spec) and streams.is_tiny(spec):
            assert streams.optimum(spec, turns=2) is None
        return plan["status"], None
    value = value_of(spec, plan)
    assert varies(spec) or value >= best
    assert plan["status"] != "optimal" or best is None or value <= best
    if spec.objective:
        assert Fraction(str(plan["objective"]["value"])) == 1000 * value
        bound = plan["objective"].get("lower_bound")
        assert None in (best, bound) or Fraction(str(bound)) <= 1000 * best
    return plan["status"], value


def check_exact(spec, result, may_leave_open=False):
    best = streams.optimum(spec)
    status, value = check_honest(spec, result)
    if varies(spec):
        assert best is None or value <= best
    else:
        assert value == best
        assert may_leave_open or status == (
            "infeasible" if best is None else "optimal" if spec.objective else "complete")


def solve(spec, *flags):
    return tsnc("solve", "-", "--json", *flags, stdin=spec.text, expect=(0, 1, 3))


@each_kind
@pytest.mark.parametrize("seed", seeds(4))
def test_z3_is_exact(seed, kind):
    spec = make(seed, kind)
    model = ["joint", "paths"][seed % 2]
    check_exact(spec, solve(spec, "--engine", "z3", *model_flags(model, "compact")))


@each_kind
@pytest.mark.parametrize("seed", seeds(1))
def test_lp_solve_is_honest(seed, kind):
    spec = make(seed, kind)
    result = solve(spec, "--engine", "lpsolve", "--time-limit", 2)
    check_honest(spec, result)


@each_kind
@pytest.mark.parametrize("seed", seeds(2))
def test_cbc_is_exact_and_takes_a_start(seed, kind, tmp_path):
    spec = make(seed, kind)
    file, model, plan = tmp_path / "spec.tsn", tmp_path / "m.lp", tmp_path / "plan.json"
    flags = [*model_flags(["paths", "joint"][seed % 2], "compact"), "--force"]
    file.write_text(spec.text)
    tsnc("emit", file, *flags, "-o", model, "--map", tmp_path / "map.json")
    words = json.loads((tmp_path / "map.json").read_text())
    assert [e["name"] for e in words["variables"] + words["rows"] if not e["meaning"]] == []
    result = tsnc("decode", file, "-", *flags, "--json", "-o", plan, stdin=outside.cbc(model),
                  expect=(0, 1, 3))
    check_exact(spec, result, may_leave_open=bool(spec.objective))
    if result.returncode == 0:
        tsnc("emit", file, *flags, "-o", model, "--start", plan)
        start = re.findall(r"^(\w+) (-?\d+)$", model.with_suffix(".mst").read_text(), re.M)
        assert read_lp(model.read_text()).broken({name: int(value) for name, value in start}) == []


@each_kind
@pytest.mark.parametrize("seed", seeds(4))
def test_auto_settles_and_names_what_a_proof_needs(seed, kind):
    spec = make(seed, kind)
    is_decided = not varies(spec) or not spec.objective and streams.optimum(spec) is not None
    result = solve(spec, "--time-limit", 10 if is_decided else 0.5)
    (check_exact if is_decided else check_honest)(spec, result)
    if "[E470]" in result.stderr and "is minimal" in result.stderr and not varies(spec):
        names = set(re.findall(r"^note: (?:flow|task|chain|constraint) `(\w+)`",
                               result.stderr, re.M))
        assert streams.optimum(spec.only(names)) is None
        assert all(streams.optimum(spec.only(names - {name})) is not None for name in names)


@each_kind
@pytest.mark.parametrize("seed", seeds(2))
def test_the_search_finds_a_plan_if_there_is_one(seed, kind):
    spec = make(seed, kind)
    result = solve(spec, "--engine", "search", "--time-limit", 0.3)
    _, value = check_honest(spec, result)
    if not varies(spec) and "[W474]" not in result.stderr:  # there `auto` may need Z3
        assert (value is None) == (streams.optimum(spec) is None)


@each_kind
@pytest.mark.parametrize("seed", seeds(1))
def test_a_unit_that_is_coarser_than_the_tick_loses_nothing(seed, kind):
    """A sum of two times, which binds nothing, makes the model count in ticks."""
    spec = make(seed, kind)
    fine = spec.text.replace("tick = 1us", "tick = 500ns").replace("= false", "= true")
    plans = [json.loads(tsnc("solve", "-", "--json", "--engine", "z3", stdin=fine + more,
                             expect=(0, 1, 3)).stdout)
             for more in ("", "constraint ticks: phase(f) + latency(f) <= 1s;")]
    assert plans[0]["status"] == plans[1]["status"]
    if plans[0]["status"] != "infeasible":
        assert plans[0].get("objective") == plans[1].get("objective")


@pytest.mark.parametrize("kind", ["chains", "constraints", "both"])
@pytest.mark.parametrize("seed", seeds(2))
def test_admission_keeps_the_most_flows(seed, kind, tmp_path):
    spec = make(seed, kind)
    file, model = tmp_path / "spec.tsn", tmp_path / "m.smt2"
    file.write_text(spec.text)
    if tsnc("emit", file, "--admission", "-o", model, expect=(0, 2)).returncode == 2:
        assert len(spec.chains) > 1 and spec.constraints
        return
    result = tsnc("decode", file, "-", "--admission", "--json", stdin=outside.z3(model),
                  expect=(0, 1, 3))
    assert len(json.loads(result.stdout)["flows"]) == streams.most_flows(spec)
    assert (result.returncode == 0) == (streams.optimum(spec) is not None)


def with_instances(text, rng):
    """Gives the flows of a spec for real devices odd cycles, frames apart and windows that vary."""
    def change(found):
        cycle, body = int(found[2]), found[3]
        more = rng.choice(["", " strictly_periodic = false;"])
        if "frames" not in body and rng.random() < 0.4:
            cycle, more = 2 * cycle, more + " frames = 2; back_to_back = false;"
        rate = rng.choice([f"cycle = {cycle}ns", f"cycle = {2 * cycle}ns",
                           f"frequency = 3 / {4 * cycle}ns"])
        return f"{found[1]}{rate};{more}{body}"
    text = re.sub(r"^(flow .*?)cycle = (\d+)ns;(.*)$", change, text, flags=re.M)
    slower = re.sub(r"(\d)ns", r"\1us", text)  # a frequency is at most 10MHz
    return slower.replace("Gbps", "Mbps").replace("000bps", "bps")


def some_ties(instance, rng):
    """A chain from a listener of one flow, and rules that need exact latencies."""
    one, two = rng.choice(instance.flows), rng.choice(instance.flows)
    bridge = rng.choice([node.name for node in instance.nodes if node.is_bridge])
    return (f"task work: {rng.choice(one.listeners)} {{ cycle = {one.cycle}us; duration = 3us; }}\n"
            f"chain loop: {one.name} -> work;\n"
            f"constraint slow: latency({two.name}) >= {rng.randint(2, 9)}us"
            f" or uses({two.name}, {bridge}) and latency(loop) >= {rng.randint(9, 40)}us;\n")


@pytest.mark.parametrize("kind", DEVICE_KINDS)
@pytest.mark.parametrize("seed", seeds(2))
def test_the_search_and_z3_agree_with_tolerances_trees_and_copies(seed, kind, tmp_path):
    """A plan has passed the verifier, so it refutes a "no", and any model that lacks it."""
    instance, rng = tiny_devices(2 * seed, kind, most_flows=3), random.Random(f"{seed} {kind}")
    text = with_instances(instance.text, rng) + (some_ties(instance, rng) if seed % 2 else "")
    print(text)
    file = tmp_path / "spec.tsn"
    file.write_text(text)
    codes = {engine: tsnc("solve", file, "--engine", engine, "--time-limit", seconds, "-q",
                          "-o", tmp_path / f"{engine}.json", expect=(0, 1, 3)).returncode
             for engine, seconds in (("search", 0.1), ("z3", 0.5))}
    assert {*codes.values()} != {0, 1}
    for engine in [engine for engine, code in codes.items() if code == 0]:
        tsnc("emit", file, "--start", tmp_path / f"{engine}.json", "-o", tmp_path / "m.lp")
