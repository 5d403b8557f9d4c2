"""Benchmarks of the emitted models: writing them, and solving them."""

import re
import statistics
import sys
from pathlib import Path

from measure import Bench, Run, median, row

SOLVER_SECONDS = 20


def ilp(bench: Bench, shape: str, nodes: int, flows: int, seed: int, frequency: str = "hf") -> Path:
    return bench.scenario(
        "thesis/ilp.tsn", shape=shape, nodes=nodes, flows=flows, frequency=frequency, seed=seed
    )


def emit(bench: Bench) -> None:
    """The file's size depends much on the cycles that the seed draws."""
    for seed in (1, 2, 3, 4):
        emit_one(bench, ilp(bench, "ring", 8, 15, seed))


def emit_one(bench: Bench, spec: Path) -> None:
    model = bench.folder / "model.lp"
    textbook = bench.write(model, "emit", spec, "--style", "textbook", repeats=7)
    size, rows = model.stat().st_size, len(re.findall(r"(?m)^ \w+:", model.read_text())) - 1
    row("textbook joint LP, ring of 8, 15 flows", textbook, f"{size / 1e6:.1f} MB, {rows} rows")
    compact = bench.write(model, "emit", spec, repeats=7)
    row("  compact", compact, f"{size / model.stat().st_size:.0f} times smaller")
    for python in (sys.executable, "/usr/bin/python3"):
        pulp = bench.run(python, Path(__file__).with_name("pulp_baseline.py"), spec, model)
        if pulp.code == 0:
            ratio = pulp.seconds / textbook.seconds
            row("  textbook through PuLP", pulp, f"{pulp.output.strip()} rows; {ratio:.0f} times")
            return
    print("  no baseline: PuLP is not installed (python3-pulp)")


def solve_outside(bench: Bench, solver: str, spec: Path, *flags: str) -> Run:
    """Times the solver alone, and has its answer decoded. A time-out counts as SOLVER_SECONDS."""
    model = bench.folder / ("model.lp" if solver == "cbc" else "model.smt2")
    answer = bench.folder / "answer"
    bench.write(model, "emit", spec, *flags)
    words = [model, "solve", "solu", answer] if solver == "cbc" else [model]
    run = bench.run("timeout", "-s", "KILL", "--foreground", SOLVER_SECONDS, solver, *words)
    if run.seconds < SOLVER_SECONDS:
        if solver == "z3":
            answer.write_text(run.output)
        bench.tsnc("decode", spec, answer, *flags, "-q")
    return run


def styles(bench: Bench) -> None:
    specs = [ilp(bench, shape, 8, size, 1) for shape in ("ring", "random") for size in (6, 10, 15)]
    for solver in ("cbc", "z3"):
        for model in ("joint", "paths"):
            compact, textbook = (
                [solve_outside(bench, solver, spec, "--model", model, style) for spec in specs]
                for style in ("--style=compact", "--style=textbook")
            )
            ratios = [slow.seconds / fast.seconds for slow, fast in zip(textbook, compact)]
            row(f"{solver}, compact {model}, median of {len(specs)}", median(compact),
                f"slowest {max(run.seconds for run in compact):.2f} s")
            cut = sum(run.seconds >= SOLVER_SECONDS for run in textbook)
            row("  textbook", median(textbook),
                f"{statistics.geometric_mean(ratios):.0f} times, least {min(ratios):.0f}; "
                f"{cut} stopped at {SOLVER_SECONDS} s")


def unaided(bench: Bench) -> None:
    specs = [ilp(bench, "ring", 8, 60, seed, "lf") for seed in range(1, 6)]
    for model in ("paths", "joint"):
        runs = [solve_outside(bench, "cbc", spec, "--model", model) for spec in specs]
        row(f"cbc with no start, {model}, 60 flows, median of 5", median(runs),
            f"slowest {max(run.seconds for run in runs):.2f} s")


def embedded(bench: Bench) -> None:
    specs = [ilp(bench, "ring", 8, 30, seed, "lf") for seed in range(1, 6)]
    runs = [bench.solve(spec, "--engine", "z3", "--model", "paths")[0] for spec in specs]
    row("--engine z3 --model paths, 30 flows, median of 5", median(runs))
