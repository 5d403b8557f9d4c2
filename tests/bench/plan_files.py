"""Reading and checking plan files: against the time to make them, and with many cycles."""

import json
from pathlib import Path

from measure import Bench, Run, median, row


def against(run: Run, solve: Run) -> str:
    return (
        f"{run.seconds / solve.seconds:.2f} of solve's time, "
        f"{run.megabytes / solve.megabytes:.2f} of its memory"
    )


def verify_plant(bench: Bench, flows: int, base: str, repeats: int) -> None:
    spec = bench.scenario("plant.tsn", side=32, flows=flows, base=base)
    plan = spec.with_suffix(".json")
    solve = bench.write(plan, "solve", spec, repeats=repeats)
    row(f"solve, plant with {flows} flows", solve, f"writes {plan.stat().st_size / 1e6:.0f} MB")
    verify = median([bench.tsnc("verify", spec, plan) for _ in range(repeats)])
    row("  verify", verify, against(verify, solve))
    shared = bench.write(plan, "solve", spec, "--threads", 2, repeats=repeats)
    row("  solve on two threads", shared, against(shared, solve))
    plan.unlink()


def write_different_cycles(spec: Path, count: int) -> None:
    """Flow i has the cycle (count + i) ms, and the i-th nanosecond of each millisecond."""
    cycles = [(count + i) * 1_000_000 for i in range(count)]
    spec.write_text("host a, b; link a -> b;\n" + "".join(
        f"flow f{i}: a -> b {{ cycle = {cycle}ns; duration = 1ns; }}\n"
        for i, cycle in enumerate(cycles)
    ))
    flows = [
        {"name": f"f{i}", "cycle_ns": cycle, "latency_ns": 1,
         "hops": [{"from": "a", "to": "b", "start_ns": i, "length_ns": 1}]}
        for i, cycle in enumerate(cycles)
    ]
    head = {"format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": 1}
    spec.with_suffix(".json").write_text(json.dumps({**head, "flows": flows}))


def verify(bench: Bench) -> None:
    verify_plant(bench, 100_000, "10ms", repeats=3)
    spec = bench.folder / "cycles.tsn"
    runs: list[Run] = []
    for count in (10_000, 100_000):
        write_different_cycles(spec, count)
        plan = spec.with_suffix(".json")
        runs.append(median([bench.tsnc("verify", spec, plan) for _ in range(3)]))
        ratio = f"{runs[-1].seconds / runs[0].seconds:.1f} times the time" if runs[1:] else ""
        row(f"verify, {count} different cycles on a link", runs[-1], ratio)


def million(bench: Bench) -> None:
    verify_plant(bench, 1_000_000, "100ms", repeats=1)
