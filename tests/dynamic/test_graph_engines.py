"""The conflict-graph engines, the written graph and its max-cover model, against brute force."""

import json
import os
import random
import re
import shutil
import subprocess
from itertools import combinations

import pytest

from support import oracle
from support.instances import tiny
from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", "1"))
EVERYTHING = ("--paths", 64, "--configurations", 5000)


def solve(text, engine, *flags, expect):
    result = tsnc("solve", "-", "--json", "--engine", engine, *flags, stdin=text, expect=expect)
    return json.loads(result.stdout)


@pytest.mark.parametrize("seed", range(16 * CASES))
def test_cgtp_decides_what_brute_force_does(seed):
    instance = tiny(seed, objective=None)
    plan = solve(instance.text, "cgtp", "--paths", 64, expect=0 if seed % 2 == 0 else 1)
    oracle.check_plan(instance, plan)


@pytest.mark.parametrize("flags", [(), EVERYTHING], ids=["growing", "fixed"])
def test_gfh_is_valid_and_nearly_always_complete(flags):
    missed = 0
    for seed in range(0, 16 * CASES, 2):
        instance = tiny(seed, objective=None)
        plan = solve(instance.text, "gfh", *flags, expect=(0, 3))
        oracle.check_plan(instance, plan)
        missed += len(plan["rejected"])
    assert missed <= CASES


TWO_WAYS = """
host a, b; link a -> b; link slow: a -> b { propagation = 1ns; }
flow f: a -> b { cycle = 4ns; duration = 3ns; }
flow g: a -> b { cycle = 4ns; duration = 3ns; }
"""


def test_cgtp_proves_nothing_from_some_paths_or_configurations():
    assert solve(TWO_WAYS, "cgtp", "--paths", 1, expect=3)["status"] == "partial"
    assert solve(TWO_WAYS, "cgtp", "--configurations", 1, expect=(0, 3))["status"] != "infeasible"
    assert solve(TWO_WAYS, "cgtp", expect=0)["status"] == "complete"


def busy_ring(seed):
    """A nanosecond tick under cycles of milliseconds, with windows that fill a good part."""
    rng = random.Random(seed)
    lines = ["network { rate = 10Mbps; processing = 1237ns; wrap = false; }"]
    lines += [f"bridge n{i}; link n{i} <-> n{(i + 1) % 6};" for i in range(6)]
    for flow in range(30):
        source, target = rng.sample(range(6), 2)
        timing = f"cycle = {rng.choice((2, 4, 8))}ms; size = {rng.randint(64, 300)}B;"
        lines.append(f"flow f{flow}: n{source} -> n{target} {{ {timing} }}")
    return "\n".join(lines)


@pytest.mark.parametrize("engine", ["cgtp", "gfh"])
def test_a_fine_tick_is_planned_and_repeats(engine):
    first, second = (solve(busy_ring(1), engine, expect=0) for _ in range(2))
    assert first == second != solve(busy_ring(1), engine, "--seed", 2, expect=0)


@pytest.mark.parametrize("engine", ["cgtp", "gfh"])
def test_a_spent_budget_leaves_a_partial_plan(engine):
    assert solve(busy_ring(1), engine, "--time-limit", "0.000001", expect=3)["status"] == "partial"


def emit(instance, *flags):
    return tsnc("emit", "-", *flags, *EVERYTHING, stdin=instance.text).stdout


def read_dimacs(instance, text):
    """The oracle's choice behind each vertex, with its flow; and the edges."""
    known = {}
    for flow in instance.flows:
        for choice in oracle.choices(instance, flow):
            steps = [f"{'-' + link.name if link.name else ''}> {link.to}" for link in choice.route]
            known[f"{flow.name} {choice.starts[0]} {flow.source} {' '.join(steps)}"] = flow, choice
    vertices = {int(n): known.pop(rest) for n, rest in re.findall(r"^c v (\d+) (.*)", text, re.M)}
    edges = [(int(a), int(b)) for a, b in re.findall(r"^e (\d+) (\d+)$", text, re.M)]
    assert f"\np edge {len(vertices)} {len(edges)}\n" in text
    for flow, choice in known.values():  # left out only if it breaks a limit all by itself
        assert oracle.with_load(instance, {}, choice) is None
    return vertices, edges


@pytest.mark.parametrize("seed", range(4 * CASES))
def test_the_written_graph_has_every_configuration_and_conflict(seed):
    instance = tiny(seed, objective=None)
    vertices, edges = read_dimacs(instance, emit(instance, "--format", "dimacs"))
    assert sorted(edges) == [
        (a, b) for (a, (f, x)), (b, (g, y)) in combinations(vertices.items(), 2)
        if f != g and x.busy & y.busy
    ]
    dot = emit(instance, "--format", "dot")
    assert [(int(a), int(b)) for a, b in re.findall(r"(\d+) -- (\d+);", dot)] == edges
    assert dot.count("label=") == len(vertices)


@pytest.mark.skipif(not shutil.which("cbc"), reason="needs cbc")
@pytest.mark.parametrize("style", ["compact", "textbook"])
@pytest.mark.parametrize("seed", range(6 * CASES))
def test_cbc_covers_as_many_flows_as_brute_force(seed, style, tmp_path):
    """An instance without a plan has one flow too many."""
    instance = tiny(seed, objective=None, metrics=(None, "scalar", "list")[seed % 3])
    flags = ("--model", "cover", "--style", style)
    (tmp_path / "cover.lp").write_text(emit(instance, *flags))
    subprocess.run(["cbc", "cover.lp", "solve", "solu", "cover.sol"], cwd=tmp_path, check=True,
                   capture_output=True)
    decoded = tsnc("decode", "-", "cover.sol", "--json", *flags, *EVERYTHING, stdin=instance.text,
                   cwd=tmp_path, expect=3 if seed % 2 else 0)
    plan = json.loads(decoded.stdout)
    oracle.check_plan(instance, plan)
    assert len(plan["flows"]) == len(instance.flows) - seed % 2
