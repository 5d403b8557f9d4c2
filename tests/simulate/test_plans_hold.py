"""Frames that go through the exported lists of seeded plans, with errors at their extremes, short
frames and losses, are never late. With larger errors some are."""

from collections import Counter

import pytest

from support.judge import seeds
from support.plants import Plant
from support.wire import Rig

HARSHER = {"--sync-error": "3us", "--send-jitter": "3us", "--processing-jitter": "3us",
           "--margin": "3us", "--min-size": "8B"}


@pytest.mark.parametrize("turn", seeds(4))
def test_no_frame_is_late_unless_errors_pass_the_stated_ones(turn, tmp_path):
    seen = Counter()
    for seed in range(6 * turn, 6 * turn + 6):
        rig = Rig(tmp_path, Plant(seed, always=("tolerances", "short")).with_flows(14).text)
        gates = rig.run("export", "--format", "yang").stdout
        result = rig.simulate("--rounds", 16, "--loss", 5, "--seed", seed, gates=gates)
        for entry in rig.plan["flows"]:
            flow = result["flows"][entry["name"]]
            assert flow["arrived"] > 0 and flow["greatest_ns"] <= entry["latency_ns"], seed
            seen["close"] += entry["latency_ns"] - flow["greatest_ns"] < 500
        for flag, value in HARSHER.items():
            harsh = rig.simulate("--rounds", 8, flag, value, gates=gates, expect=(0, 1))
            seen[flag] += harsh["status"] == "broken"
    assert min(seen[kind] for kind in ("close", *HARSHER)) >= 3, seen
