"""Benchmarks of cycles that do not divide each other, and of messages of many frames."""

from measure import Bench, placed, row

CYCLES = ("[250, 500, 1250, 2500, 4000]", "[300, 400, 500, 1000]", "[240, 250, 400, 1000]")


def streams(bench: Bench) -> None:
    for shape, flows in (("ring", 200), ("ring", 800), ("grid", 2000)):
        for cycles in CYCLES:
            spec = bench.scenario("loaded.tsn", shape=shape, flows=flows, cycles=cycles,
                                  strict="false")
            run, plan = bench.solve(spec, "--time-limit", 5)
            varying = sum("period_ns" in flow for flow in plan["flows"])
            row(f"{shape}, cycles {cycles}", run, f"{placed(plan)}; {varying} vary")
    run, plan = bench.solve(bench.scenario("cameras.tsn"), repeats=3)
    slowest = max(flow["latency_ns"] for flow in plan["flows"])
    row("four cameras beside 40 control flows", run,
        f"{placed(plan)}; an image takes {slowest / 1e6:.2f} ms")
