"""The benchmark behind `make bench`. docs/performance.md gives the method and the figures."""

import argparse
import functools
import tempfile
from collections.abc import Callable
from pathlib import Path

import admission
import bounds
import exports
import loading
import models
import plan_files
import planners
import routes
import simulation
import streams
import ties
from measure import Bench, median, row


def analysis(bench: Bench) -> None:
    spec = bench.scenario("analysis/port.tsn", windows=1000)
    bench.solve(spec)
    runs = [bench.tsnc("analyze", spec, "--plan", spec.with_suffix(".json")) for _ in range(3)]
    row("analyze, a port with 1000 windows", median(runs))


def main() -> None:
    groups: dict[str, Callable[[Bench], None]] = {
        group.__name__: group
        for group in (
            planners.scale, planners.dense, planners.objectives, planners.graphs, planners.updates,
            admission.admission, admission.loaded, admission.devices,
            routes.trees, routes.proofs, routes.failures,
            bounds.bounds, analysis, simulation.simulate, exports.exports, loading.language,
            plan_files.verify, plan_files.million, streams.streams, ties.chains,
            models.emit, models.embedded, models.styles, models.unaided,
        )
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tsnc", type=Path, required=True)
    parser.add_argument("--tsnbench", type=Path, help="a folder of TSNBench .top and .pat files")
    parser.add_argument("groups", nargs="*", help=f"any of: tsnbench {' '.join(groups)}")
    arguments = parser.parse_args()
    if arguments.tsnbench:
        if not any(arguments.tsnbench.rglob("*.pat")):
            parser.error(f"there is no .pat file in {arguments.tsnbench}")
        groups["tsnbench"] = functools.partial(planners.tsnbench, data=arguments.tsnbench)
    if unknown := [name for name in arguments.groups if name not in groups]:
        parser.error(f"there is no group {unknown[0]}; tsnbench needs its folder")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.groups or groups:
            print(f"\n{name}")
            groups[name](Bench(arguments.tsnc.resolve(), Path(folder)))


if __name__ == "__main__":
    main()
