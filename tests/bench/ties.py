"""Benchmarks of tasks and chains."""

from pathlib import Path
from typing import Any

from measure import Bench, row

SPEC = str(Path(__file__).with_name("chains.tsn"))


def held(plan: Any) -> str:
    count = len(plan.get("chains", []))
    return f"{count} of {count + len(plan.get('rejected_chains', []))} chains"


def chains(bench: Bench) -> None:
    small, plan = bench.solve(bench.scenario(SPEC), repeats=5)
    row("chains of two flows and a task, 32 x 32 bridges", small, held(plan))
    large, plan = bench.solve(bench.scenario(SPEC, flows=100_000, base="100ms"), repeats=3)
    ratios = f"{large.seconds / small.seconds:.1f} times the time"
    ratios += f", {large.megabytes / small.megabytes:.1f} the memory"
    row("  ten times the flows and cycles", large, f"{held(plan)}; {ratios}")
    spec = bench.scenario(SPEC, side=3, flows=1100, base="100us", load="1us", limit="50us")
    run, plan = bench.solve(spec, "--time-limit", 5)
    row("too many chains, 3 x 3 bridges, 5 s limit", run, held(plan))
    spec = bench.scenario(SPEC, side=3, flows=600, base="100us", load="1us", goal="true")
    run, plan = bench.solve(spec, "--time-limit", 5)
    objective = plan["objective"]
    gap = 1 - objective["lower_bound"] / objective["value"]
    row("minimize chain_latency, 3 x 3 bridges, 5 s limit", run, f"{held(plan)}; gap {gap:.1%}")
