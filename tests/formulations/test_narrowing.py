"""Bounds that only speed up a solver keep a plan, and their answers solve the whole model."""

import json
import random

import pytest

from support import outside
from support.judge import seeds
from support.tool import tsnc


def crowded_start(rng):
    """Fixed flows leave gaps on `s -> t` that are a little too short for `free`, at times for all
    of the first 40 ns. It fits later in any case."""
    length = rng.randint(3, 5)
    phases = range(2 * length - 1, rng.randint(20, 60), length)
    return "bridge r, s, t; link r -> s; link s -> t;\n" + "".join([
        rng.choice(["", "network { margin = 0ns; }\n"]),
        *(f"flow f{at}: s -> t {{ cycle = 120ns; duration = 1ns; phase = {at}ns; }}\n"
          for at in phases),
        f"flow free: r -> t {{ cycle = 120ns; duration = {length}ns; }}\n",
        "flow aside: r -> s { cycle = 40ns; duration = 1ns; phase = 39ns; }\n"])


def light_ring(rng):
    """Flows that travel together, in step or not, some of them with room in the first 100 ns."""
    size = rng.randint(4, 5)
    lines = [f"network {{ wrap = {rng.choice(['true', 'false'])}; }}",
             f"for i in 0..{size} {{ bridge n[i]; }}",
             f"for i in 0..{size} {{ link n[i] <-> n[(i + 1) % {size}]; }}",
             rng.choice(["", "link n[0] -> n[2];"]), rng.choice(["", "minimize total_latency;"])]
    for flow in range(rng.randint(3, 5)):
        source, target = rng.sample(range(size), 2)
        lines.append(f"flow f{flow}: n[{source}] -> n[{target}] {{"
                     f" cycle = {rng.choice([100, 200])}ns;"
                     f" duration = {rng.choice([3, 3, 7, 16])}ns; }}")
    return "\n".join(lines) + "\n"


def through(solver, text, folder, *flags):
    """The model's text, and the plan. `decode` checks the answer in the whole model."""
    print(text)  # shown if the test fails
    spec, model = folder / "spec.tsn", folder / "m.lp"
    spec.write_text(text)
    tsnc("emit", spec, *flags, "-o", model)
    return model.read_text(), json.loads(
        tsnc("decode", spec, "-", *flags, "--json", stdin=solver(model)).stdout)


@pytest.mark.parametrize("kind", ["joint", "paths"])
def test_narrowed_bounds_keep_a_plan(kind, tmp_path):
    narrowed = set()
    for seed in seeds(12):
        text = crowded_start(random.Random(seed))
        model, plan = through(outside.cbc, text, tmp_path, "--model", kind)
        narrowed.add("Bounds keep" in model)
        assert plan["status"] == "complete"
    assert narrowed == {True, False}
    assert "Bounds keep" not in tsnc("emit", "-", "--model", kind, "--all-plans", stdin=text).stdout


def test_flows_that_travel_together_share_a_quotient(tmp_path):
    shared = 0
    for seed in seeds(8):
        text = light_ring(random.Random(seed))
        model, plan = through([outside.cbc, outside.glpsol_plain][seed % 2], text, tmp_path)
        shared += model.count(" together_")
        searched = json.loads(tsnc("solve", "-", "--json", stdin=text).stdout)
        assert plan["status"] == searched["status"]
        assert plan.get("objective") == searched.get("objective")
    assert shared > 0
