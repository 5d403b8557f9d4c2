"""How many frames `tsnc simulate` moves."""

import json

from measure import Bench, median, row


def simulate(bench: Bench) -> None:
    """The time is that of the whole process, which also verifies the plan and builds its lists."""
    for nodes, flows, rounds in ((16, 100, 512), (64, 1500, 32)):
        spec = bench.scenario("thesis/mixed.tsn", nodes=nodes, flows=flows)
        bench.solve(spec)
        plan = spec.with_suffix(".json")
        run = median([bench.tsnc("simulate", spec, plan, "--rounds", rounds, "--json")
                      for _ in range(3)])
        rate = json.loads(run.output)["frame_hops"] / run.seconds / 1e6
        row(f"simulate, {flows} flows", run, f"{rate:.1f} million frame hops a second")
