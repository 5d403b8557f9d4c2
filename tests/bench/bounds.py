"""Unscheduled flows: the analysis at scale, and `scheduled = auto`."""

import re

from measure import Bench, median, row


def large_plant(bench: Bench) -> None:
    spec = bench.scenario("plant.tsn", side=32, flows=20_000, base="4ms")

    def unschedule(match: re.Match[str]) -> str:
        index = int(match[1])
        terms = f" scheduled = false; priority = {2 + index // 2 % 5};"
        return match[0] + (terms if index % 2 else "")

    mixed = re.sub(r"flow f\[(\d+)\][^{]*\{", unschedule, spec.read_text(encoding="utf-8"))
    shaped = re.sub(r"(?m)^link [^{]*\{", r"\g<0> credit_shaped = [6, 5];", mixed)
    for label, text in ("priorities", mixed), ("shapers", shaped):
        spec.write_text(text, encoding="utf-8")
        run, plan = bench.solve(spec)
        row(f"solve, 10000 + 10000 unscheduled, {label}", run, plan["status"])
        runs = [bench.tsnc("analyze", spec, "--plan", spec.with_suffix(".json"), "-q")
                for _ in range(3)]
        row(f"analyze, the same, {label}", median(runs))


def bounds(bench: Bench) -> None:
    large_plant(bench)
    for flows in (150, 300):
        run, plan = bench.solve(bench.scenario("backbone.tsn", flows=flows))
        row(f"solve, {flows} flows with scheduled = auto", run,
            f"{plan['status']}, {len(plan['flows'])} with windows")
    spec = bench.folder / "drift.tsn"
    windows = ", ".join(f"{i * 1000}ns..{i * 1000 + 300 + i % 7}ns" for i in range(1000))
    spec.write_text(f"schedule g {{ cycle = 1ms; open = [{windows}]; }}\n"
                    "element e { schedule = g; service = constant_rate(1Gbps);"
                    " arrival = bursts(9kB, 33333333ns); }\n")
    row("analyze, 30 bursts a second, 1000 windows", bench.tsnc("analyze", spec))
    windows = ", ".join(f"{i * 1000}ns..{i * 1000 + 300 + i * i % 17}ns" for i in range(100))
    spec.write_text(f"schedule g {{ cycle = 100us; open = [{windows}]; }}\n"
                    "let wire = { schedule = g; service = constant_rate(1Gbps); };\n"
                    "element e[0] { use wire; arrival = token_bucket(9kB, 100Mbps); }\n"
                    "for i in 1..4 { element e[i] { use wire; arrival = e[i - 1]; } }\n")
    row("analyze, 4 elements in a row, 100 windows", bench.tsnc("analyze", spec))
