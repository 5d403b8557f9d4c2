"""The model for real devices in every format, and as a MIP start."""

import json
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


def meeting(network="", first="", second=""):
    """Both frames reach the queue of `s -> b` at one instant."""
    return f"""network {{ rate = 1Gbps; {network} }}
        host a, b, c; bridge s; link a -> s; link c -> s; link s -> b;
        let fixed = {{ cycle = 1ms; size = 200B; phase = 0us; }};
        flow f: a -> b {{ use fixed; {first} }} flow g: c -> b {{ use fixed; {second} }}"""


@pytest.mark.parametrize("network, advised", [("", "[7, 6]"), ("credit_shaped = [6];", "[7, 5]")])
def test_advice_to_wait_names_the_queues_that_it_takes(network, advised):
    message = tsnc("solve", "-", "-q", stdin=meeting(network), expect=1).stderr
    assert f"set `scheduled_priorities = {advised}`" in message
    waiter, wait = re.search(r"give `(\w)` `(max_wait = [\w.]+)`", message).groups()
    waits = [f"{wait};" * (name == waiter) for name in "fg"]
    tsnc("solve", "-", stdin=meeting(f"{network} scheduled_priorities = {advised};", *waits))


def test_advice_to_wait_frees_a_shared_priority():
    alike = "priority = 7; max_wait = 1ms;"
    spec = meeting("scheduled_priorities = [7, 6];", alike, alike)
    message = tsnc("solve", "-", "-q", stdin=spec, expect=1).stderr
    assert "to itself: leave their `priority` to the planner" in message
    tsnc("solve", "-", stdin=spec.replace("priority = 7;", ""))


def test_a_proof_says_how_few_frames_wait_behind_an_installed_schedule():
    spec = """network { rate = 1Gbps; } schedule late { cycle = 1ms; open = [100us..200us]; }
        host a, b; bridge s; link a -> s; link s -> b { schedule = late; }
        flow f: a -> b { cycle = 1ms; size = 64B; phase = 0us; max_wait = 500us; }
        flow g: a -> b { cycle = 1ms; size = 64B; phase = 9us; max_wait = 500us; }"""
    assert "one frame can wait for each opening" in tsnc("solve", "-", stdin=spec, expect=1).stderr


@pytest.mark.parametrize("objective", ["total_latency", "makespan"])
def test_an_objective_finer_than_the_tick_needs_no_large_m(objective, tmp_path):
    spec = write_spec(tmp_path, f"""minimize {objective};
        network {{ rate = 1Gbps; tick = 1us; sync_error = 101ns; scheduled_priorities = [7, 6]; }}
        host a, c; bridge s, t, b; link a -> s; link c -> s; link s -> t; link s -> b; link t -> b;
        flow f: a -> b {{ cycle = 1ms; size = 200B; max_wait = 300us; }}
        flow g: c -> b {{ cycle = 1ms; size = 100B; }}""")
    assert "W420" not in tsnc("emit", spec, "-o", tmp_path / "m.lp").stderr
    decoded = tsnc("decode", spec, "-", "--json", stdin=outside.glpsol_report(tmp_path / "m.lp"))
    searched = tsnc("solve", spec, "--engine", "search", "--json")
    assert (json.loads(decoded.stdout)["objective"]["value"]
            == json.loads(searched.stdout)["objective"]["value"])
