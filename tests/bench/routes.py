"""Benchmarks of trees and copies, the static proofs, and `tsnc failures`."""

import random
from collections import Counter
from pathlib import Path

from measure import Bench, median, placed, row


def write(bench: Bench, lines: list[str]) -> Path:
    spec = bench.folder / "routes.tsn"
    spec.write_text("\n".join(lines))
    return spec


def ends(rng: random.Random, name: str, nodes: int, most_listeners: int) -> str:
    talker, *listeners = rng.sample(range(nodes), 1 + rng.randint(1, most_listeners))
    return f"{name}[{talker}] -> [{', '.join(f'{name}[{node}]' for node in listeners)}]"


def grid(side: int, flows: int, base_ms: int) -> list[str]:
    """Flows have 1 to 8 listeners, and a tenth of them two copies."""
    rng = random.Random(1)
    return [
        "network { rate = 1Gbps; processing = 2us; propagation = 50ns; }",
        f"for i in 0..{side * side} {{ bridge n[i];",
        f"  if i % {side} > 0 {{ link n[i - 1] <-> n[i]; }}",
        f"  if i >= {side} {{ link n[i - {side}] <-> n[i]; }} }}",
        *(f"flow f{i}: {ends(rng, 'n', side * side, 8)} {{ size = {rng.randint(64, 500)}B;"
          f" cycle = {base_ms << rng.randrange(4)}ms; {'' if i % 10 else 'redundancy = 2;'} }}"
          for i in range(flows)),
    ]


def leaves_and_spines(seed: int) -> list[str]:
    """Sixteen hosts under four leaves and two spines, with full frames and tight cycles."""
    rng = random.Random(seed)
    return [
        "network { rate = 1Gbps; processing = 4us; }",
        "host h[0..16]; bridge leaf[0..4], spine[0..2];",
        "for i in 0..16 { link h[i] <-> leaf[i % 4]; }",
        "for i in 0..4 { for k in 0..2 { link leaf[i] <-> spine[k]; } }",
        *(f"flow f{i}: {ends(rng, 'h', 16, 4)} {{ size = {rng.choice([500, 1000, 1500])}B;"
          f" cycle = {100 << rng.randrange(3)}us; deadline = 150us; }}" for i in range(48)),
    ]


def trees(bench: Bench) -> None:
    small, plan = bench.solve(write(bench, grid(32, 10_000, 10)), repeats=3)
    row("grid of 32 x 32, 1 to 8 listeners, a tenth twice", small, placed(plan))
    large, plan = bench.solve(write(bench, grid(32, 100_000, 100)))
    row("  ten times the flows and cycles", large,
        f"{placed(plan)}; {large.seconds / small.seconds:.1f} times the time")
    results = [bench.solve(write(bench, leaves_and_spines(seed)), "--time-limit", 2)
               for seed in range(30)]
    statuses = Counter(plan["status"] for _, plan in results)
    row("multicast under two spines, 30 seeds, 2 s limit", median([run for run, _ in results]),
        ", ".join(f"{count} {status}" for status, count in sorted(statuses.items())))


def proofs(bench: Bench) -> None:
    """Each frame has time enough alone, and the link is mostly idle."""
    for flows in (1000, 100_000):
        spec = write(bench, [
            "host h[0..100], sink; bridge s; link s -> sink; for i in 0..100 { link h[i] -> s; }",
            *(f"flow f{i}: h[{i % 100}] -> sink {{ cycle = 1s; duration = 1us;"
              f" release = {i // 2}us; due = {flows}us; }}" for i in range(flows))])
        run = bench.tsnc("check", spec, codes=(0, 1))
        row(f"check, {flows} frames due 1 us too soon", run,
            "proved infeasible" if "E314" in run.output else "not proved")


def failures(bench: Bench) -> None:
    spec = write(bench, grid(8, 500, 1))
    bench.solve(spec)
    run = bench.tsnc("failures", spec, spec.with_suffix(".json"), codes=(0, 3))
    row("failures, grid of 8 x 8, 500 trees", run, run.output.splitlines()[-1])
