"""Benchmarks of the planners."""

import re
import shutil
import statistics
from collections import Counter
from pathlib import Path

from measure import Bench, Run, median, placed, read_plan, row


def scale(bench: Bench) -> None:
    spec = bench.scenario("plant.tsn", side=32, flows=10_000, base="1ms")
    small, plan = bench.solve(spec, repeats=7)
    row("plant, 32 x 32 bridges", small, placed(plan))
    row("  verify its plan file", bench.tsnc("verify", spec, spec.with_suffix(".json")))
    large, plan = bench.solve(
        bench.scenario("plant.tsn", side=32, flows=100_000, base="10ms"), repeats=3
    )
    ratios = f"{large.seconds / small.seconds:.1f} times the time"
    ratios += f", {large.megabytes / small.megabytes:.1f} the memory"
    row("  ten times the flows and cycles", large, f"{placed(plan)}; {ratios}")
    spec = bench.scenario("thesis/cgtp.tsn", nodes=1000, flows=10_000, cycle="10ms")
    run, plan = bench.solve(spec, repeats=3)
    row("long paths, ring of 1000", run, placed(plan))


def dense(bench: Bench) -> None:
    for flows in (2000, 3000, 4500):
        spec = bench.scenario("thesis/mixed.tsn", nodes=64, flows=flows)
        run, plan = bench.solve(spec, "--time-limit", 5)
        row("mixed, ring of 64, 5 s limit", run, placed(plan))


def objectives(bench: Bench) -> None:
    for metric in ("scalar", "cells"):
        runs, gains, gaps = [], [], []
        for seed in range(1, 6):
            spec = bench.scenario("thesis/grid.tsn", flows=14, metric=metric, seed=seed)
            run, plan = bench.solve(spec, "--time-limit", 4)
            best = plan["objective"]
            runs.append(run)
            gains.append(unoptimised_peak(bench, spec) / best["value"] - 1)
            gaps.append(best["value"] / best["lower_bound"] - 1)
        gain, gap = statistics.mean(gains), statistics.mean(gaps)
        row(f"grid, 14 flows, {metric}, 4 s limit, 5 seeds", median(runs),
            f"reduction {gain:.0%} (least {min(gains):.0%}), {gap:.0%} above the bound")


def unoptimised_peak(bench: Bench, spec: Path) -> float:
    """Plans without the objective, then fixes that plan's routes and phases to have it valued."""
    plain = bench.folder / "plain.tsn"
    text = spec.read_text()
    plain.write_text(text.replace("minimize peak_metric;", ""))
    bench.solve(plain)
    for flow in read_plan(plain.with_suffix(".json"), with_hops=True)["flows"]:
        route = ", ".join([flow["hops"][0]["from"], *(hop["to"] for hop in flow["hops"])])
        fixed = f"route = [{route}]; phase = {flow['hops'][0]['start_ns']}ns;"
        text = re.sub(rf"(flow {re.escape(flow['name'])}:.*?{{)", rf"\1 {fixed}", text)
    plain.write_text(text)
    return float(bench.solve(plain, "--time-limit", 0.2)[1]["objective"]["value"])


def graphs(bench: Bench) -> None:
    for nodes, flows, cycle in ((50, 150, "300us"), (400, 400, "1ms")):
        spec = bench.scenario("thesis/cgtp.tsn", nodes=nodes, flows=flows, cycle=cycle)
        for engine in ("cgtp", "gfh"):
            run, plan = bench.solve(spec, "--engine", engine, repeats=3)
            row(f"--engine {engine}, ring of {nodes}", run, placed(plan))


def exchange_rounds(bench: Bench, flows: int, step: int, *flags: str) -> tuple[Run, str]:
    """Ten rounds, each of which retires `step` flows and asks for as many new ones."""
    spec = bench.scenario("thesis/mixed.tsn", nodes=64, flows=flows, first=0)
    old, new = bench.folder / "old.json", bench.folder / "new.json"
    bench.write(old, "solve", spec, "--time-limit", 2)
    runs, rejected, moved = [], 0, 0
    for first in range(step, 11 * step, step):
        spec = bench.scenario("thesis/mixed.tsn", nodes=64, flows=flows, first=first)
        runs.append(bench.write(new, "update", spec, "--from", old, *flags))
        bench.tsnc("verify", spec, new, "--from", old)
        plan = read_plan(new)
        rejected += len(plan["rejected"])
        moved += sum("shift_ns" in flow for flow in plan["flows"])
        shutil.copy(new, old)
    return median(runs), f"{rejected} rejections and {moved} moves in 10 rounds"


def updates(bench: Bench) -> None:
    for flows, step, flags in (
        (500, 25, ""), (500, 25, "--engine=gfh"),
        (2100, 50, "--defensive"), (2100, 50, ""),
        (2100, 50, "--engine=gfh --defensive"), (2100, 50, "--engine=gfh"),
    ):
        run, outcome = exchange_rounds(bench, flows, step, *flags.split())
        row(f"update, {step} of {flows} flows {flags}", run, outcome)


def with_cycles_scaled(text: str, percent: int) -> str:
    def scale_cycle(match: re.Match[str]) -> str:
        return f"cycle = floor({match[1]} * {percent} / 100, 1ns);"

    return re.sub(r"cycle = (.*?);", scale_cycle, text)


def tsnbench(bench: Bench, data: Path) -> None:
    """Stream files are named TOPOLOGY_..., and the lightly loaded ones have frames of 100 bytes."""
    spec = bench.folder / "tsnbench.tsn"
    streams = sorted(data.rglob("*.pat"))
    heavy = [path for path in streams if "_fs0100_" not in path.name]
    for name, paths, percent in (("all", streams, 100), ("heavy", heavy, 70)):
        runs, verdicts = [], Counter[str]()
        for path in paths:
            (topology,) = path.parent.glob(re.sub("_.*", "[._]*top", path.name))
            bench.tsnc("import", "tsnbench", topology, path, "-o", spec)
            spec.write_text(with_cycles_scaled(spec.read_text(), percent))
            run, plan = bench.solve(spec, "--time-limit", 2)
            runs.append(run)
            verdicts[plan["status"]] += 1
        counts = ", ".join(f"{count} {status}" for status, count in sorted(verdicts.items()))
        row(f"TSNBench, {name}, cycles at {percent}%, 2 s limit, median", median(runs),
            f"{counts}; slowest {max(run.seconds for run in runs):.3f} s")
