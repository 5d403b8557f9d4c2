"""The native search as a user meets it: repeatable, interruptible, and tidy."""

import json
import os
import pty
import signal
import subprocess

import pytest

from support.tool import ENVIRONMENT, ROOT, TSNC, tsnc

# Flows of 34% on two links: only four fit, but no quick check can tell.
UNPROVABLE = """
bridge a, b;
link one: a -> b;
link two: a -> b;
for i in 0..5 { flow f[i]: a -> b { cycle = 100us; duration = 34us; } }
for i in 0..200 { host h[i]; link h[i] -> a; flow g[i]: h[i] -> a { cycle = 1ms; duration = 1us; } }
"""


def solve(*arguments, stdin="", expect=0):
    result = tsnc("solve", *arguments, "--engine", "search", "--json", stdin=stdin, expect=expect)
    return json.loads(result.stdout)


def packed_ring(flows):
    """Hard enough that flows must be evicted, and so that the seed matters."""
    return f"""
    network {{ tick = 1us; processing = 1us; }}
    for i in 0..6 {{ bridge n[i]; link n[i] <-> n[(i + 1) % 6]; }}
    for i in 0..{flows} {{
      flow f[i]: n[i % 6] -> n[(i + 1 + i * i % 5) % 6] {{
        cycle = 20us * (1 + i % 5 % 2); duration = 1us * (2 + i * 7 % 11 % 3);
      }}
    }}"""


@pytest.mark.parametrize("threads", [1, 3])
def test_a_seed_and_thread_count_give_one_plan(threads):
    spec = packed_ring(48)
    plans = [solve("-", "--seed", seed, "--threads", threads, stdin=spec) for seed in (1, 1, 1, 2)]
    assert plans[0] == plans[1] == plans[2] != plans[3]


def test_a_time_limit_gives_the_best_partial_plan_with_reasons():
    plan = solve("-", "--time-limit", 1, stdin=UNPROVABLE, expect=3)
    assert plan["status"] == "partial" and len(plan["flows"]) == 204
    assert plan["rejected"][0]["reason"].startswith("out of time")


def test_ctrl_c_after_progress_on_a_terminal_writes_the_plan(tmp_path):
    (tmp_path / "spec.tsn").write_text(UNPROVABLE)
    screen, terminal = pty.openpty()
    command = [TSNC, "solve", "spec.tsn", "--engine", "search", "-o", "plan.json"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=ENVIRONMENT, stdout=subprocess.DEVNULL, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = b""
        while b"search: 204 of 205 flows" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 3
    os.close(screen)
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert plan["rejected"][0]["reason"].startswith("interrupted")


def test_an_impossible_spec_still_gets_a_plan_for_the_rest():
    plan = solve(ROOT / "tests/cli/core/no-route.tsn", expect=1)
    assert plan["status"] == "infeasible"
    assert [flow["name"] for flow in plan["flows"]] == ["just_in_time"]
    assert "3.152us" in {entry["name"]: entry["reason"] for entry in plan["rejected"]}["hasty"]


@pytest.mark.parametrize("stagger", ["0us", "3us"])
def test_windows_touch_so_that_gate_lists_stay_short(stagger):
    spec = f"let stagger = {stagger};" + """
    network { rate = 1Gbps; } bridge sw; host sink; link sw -> sink;
    for i in 0..20 {
      host h[i]; link h[i] -> sw { propagation = (20 - i) * stagger; }
      flow f[i]: h[i] -> sink { cycle = 1ms; size = 64B + i * 1B; }
    }"""
    hops = sorted(
        (flow["hops"][1]["start_ns"], flow["hops"][1]["length_ns"])
        for flow in solve("-", stdin=spec)["flows"]
    )
    assert all(start + length == after for (start, length), (after, _) in zip(hops, hops[1:]))


def test_fixed_routes_and_phases_hold():
    spec = """bridge a, b, c; link a <-> b; link b <-> c; link a <-> c;
    flow free: a -> b { cycle = 10us; duration = 5us; }
    flow fixed: a -> c { cycle = 10us; duration = 5us; route = [a, b, c]; phase = 1us; }"""
    fixed = next(flow for flow in solve("-", stdin=spec)["flows"] if flow["name"] == "fixed")
    assert [(hop["to"], hop["start_ns"]) for hop in fixed["hops"]] == [("b", 1000), ("c", 6000)]


def test_cycles_far_apart_and_a_huge_hyper_cycle_are_no_obstacle():
    spec = """host a, b; link a -> b;
    flow fast: a -> b { cycle = 100ns; duration = 60ns; }
    for p in [9999999967, 9999999943, 9999999929] {
      flow slow[p]: a -> b { cycle = p * 100ns; duration = 13ns; }
    }"""
    assert solve("-", stdin=spec)["status"] == "complete"
    assert len(solve("-", stdin=spec.replace("13ns", "14ns"), expect=3)["flows"]) == 3


def test_many_long_routes():
    plan = solve(ROOT / "examples/thesis/cgtp.tsn", "-Dnodes=600", "-Dflows=1200", "-Dcycle=5ms")
    assert plan["status"] == "complete"
    assert sum(len(flow["hops"]) for flow in plan["flows"]) > 50000


def test_links_with_very_many_windows_are_filled_behind_a_frontier():
    """The verifier passes every plan before its table is written."""
    spec = """host a, b, c; bridge s; link a -> s; link b -> s; link s -> c;
    for i in 0..12500 {
      flow quick[i]: a -> c { cycle = 50ms; duration = 1us; }
      flow slow[i]: b -> c { cycle = 100ms; duration = 2us; }
    }"""
    assert "complete: 25000 of" in tsnc("solve", "-", "--time-limit", 200, stdin=spec).stdout
