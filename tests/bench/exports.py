"""Benchmarks of `export`, beside `solve` of the same plant."""

from measure import Bench, row


def exports(bench: Bench) -> None:
    spec = bench.scenario("plant.tsn", side=32, flows=100_000, base="10ms")
    plan = spec.with_suffix(".json")
    solved = bench.write(plan, "solve", spec)
    row("plant, 100000 flows: solve", solved)
    output = bench.folder / "export"
    for form in ("yang", "taprio", "csv"):
        run = bench.write(output, "export", spec, plan, "--format", form)
        ratio = run.seconds / solved.seconds
        row(f"  export {form}", run, f"{ratio:.1f} times solve; {output.stat().st_size >> 20} MiB")
    output.unlink()
