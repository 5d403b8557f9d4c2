"""Benchmarks of `export` and `update`, beside `solve` of the same plant."""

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
    fewer = bench.scenario("plant.tsn", side=32, flows=99_900, base="10ms")
    bench.write(plan, "solve", fewer)
    run = bench.write(output, "update", spec, "--from", plan)
    row("  update, 100 more flows", run, f"{run.seconds / solved.seconds:.1f} times solve")
