"""The model for real devices in every format, as a MIP start, and with narrowed bounds."""

import json
import random
import re
from dataclasses import replace

import pytest

from support import oracle, outside
from support.devices import KINDS, tiny_devices, without_waits
from support.judge import check_honest, model_flags, seeds
from support.model_files import read_lp, read_mps
from support.tool import tsnc

READERS = [("mps", outside.glpsol_plain), ("lpsolve", outside.lp_solve), ("smt2", outside.cvc5),
           ("lp", outside.glpsol_report)]


def write_spec(folder, text):
    print(text)  # shown if the test fails
    (folder / "spec.tsn").write_text(text, "utf-8")
    return folder / "spec.tsn"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", seeds(2))
def test_other_solvers_and_starts(seed, kind, tmp_path):
    instance = tiny_devices(2 * seed, kind, most_flows=3)
    spec, plan = write_spec(tmp_path, instance.text), tmp_path / "plan.json"
    flags = model_flags("paths" if seed % 2 and kind in ("tolerances", "waits") else "joint",
                        "compact")
    form, solver = READERS[(seed + KINDS.index(kind)) % len(READERS)]
    tsnc("emit", spec, *flags, "-o", tmp_path / f"model.{form}")
    answer = solver(tmp_path / f"model.{form}")
    check_honest(instance, tsnc("decode", spec, "-", *flags, "--json", stdin=answer))
    tsnc("solve", spec, "-q", "-o", plan)
    for lowering in [(), ("--indicators",)]:
        start = [*flags, *lowering, "--start", plan, "--start-output", tmp_path / "m.mst"]
        program = read_lp(tsnc("emit", spec, *start).stdout)
        assert read_mps(tsnc("emit", spec, *start, "--format", "mps").stdout) == program
        pairs = re.findall(r"^(\w+) (\S+)$", (tmp_path / "m.mst").read_text(), re.M)
        assert program.broken({name: int(value) for name, value in pairs}) == []


@pytest.mark.parametrize("seed", seeds(6))
def test_advice_to_wait_works(seed):
    instance = without_waits(tiny_devices(4 * seed, "waits"))
    print(instance.text)
    message = tsnc("solve", "-", "-q", stdin=instance.text, expect=1).stderr
    assert "`max_wait" in message and "no `max_wait` would help" not in message
    if advice := re.search(r"give (.*) `max_wait = (\d+)ns`", message):
        named = re.findall(r"^note: flow `(\w+)`", message, re.M)
        followed = [replace(flow, max_wait=int(advice[2]) * (f"`{flow.name}`" in advice[1]))
                    for flow in instance.flows if flow.name in named]
        assert oracle.feasible(instance.with_flows(followed))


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


def test_narrowed_bounds_keep_a_plan(tmp_path):
    narrowed = set()
    for seed in seeds(16):
        spec, model = write_spec(tmp_path, crowded_start(random.Random(seed))), tmp_path / "m.lp"
        tsnc("emit", spec, "--model", "paths", "-o", model)
        narrowed.add("Bounds keep" in model.read_text())
        result = tsnc("decode", spec, "-", "--model", "paths", "--json", stdin=outside.cbc(model))
        assert json.loads(result.stdout)["status"] == "complete"
        assert "Bounds keep" not in tsnc("emit", spec, "--model", "paths", "--all-plans").stdout
    assert narrowed == {True, False}
