"""On seeded elements, tsnc, its emitted script and brute force agree."""

import math
import os
import random
from xml.etree import ElementTree

import pytest

from support.analysis import analyze_with_script, pairs
from support.fluid import STEP, random_queue

BATCHES = 4 * int(os.environ.get("TSNC_CASES", 1))
BATCH_SIZE = 15

# tsnc rounds the worst start down to a whole ns. A start that is 1 ns off loses at most this much.
NEAR_NS, NEAR_BIT = 100, 10


def check_curves(queue, name, result, script):
    """On the grid, where brute force is exact. The largest vertical gaps lie on it, too."""
    length = queue.settling + queue.period + queue.cycle
    grid = range(0, length + STEP, STEP)
    for start in range(0, queue.cycle + STEP, 3 * STEP):
        row = [script.time_variant(name, start, start + t) for t in grid]
        assert row == queue.service_row(start, length)
    worst, best = queue.over_starts(min, length), queue.over_starts(max, length)
    assert [script.direct(name, t) for t in grid] == worst
    if not queue.halt_restart:
        leftover = [script.leftover(name, t) for t in grid]
        assert leftover == queue.leftover_row(length)
        assert all(low <= high for low, high in zip(leftover, worst))

    def check_distances(demand, figures):
        wait, gap = figures
        assert gap == math.ceil(max(high - low for high, low in zip(demand, worst)))
        if wait is not None:
            assert all(script.direct(name, t + wait) >= level for t, level in zip(grid, demand))

    check_distances(best, pairs(result["pessimism"])["direct"])
    delay, backlog = pairs(result)["direct"]
    if backlog is not None:
        arrivals = queue.arrival_row(length)
        check_distances(arrivals, (delay, backlog))
        if delay and not queue.rate:
            assert any(script.direct(name, t + delay - 1) < y for t, y in zip(grid, arrivals))


def check_simulation(queue, result):
    delay, backlog = pairs(result)["time_variant"]
    named = [start + late for start in result["worst_start"].values() for late in (0, 1)]
    starts = {*named, *range(0, queue.settling + queue.period, STEP)}
    duration = queue.settling + queue.period + queue.cycle + STEP
    waits, backlogs = zip(*(queue.simulate(start, duration) for start in starts))
    assert max(waits) <= delay and max(backlogs) <= backlog
    # A restarted server that slows down gains from each new backlog, which no bound can count on.
    if not queue.halt_restart or queue.slopes == sorted(queue.slopes):
        assert max(waits) >= delay - NEAR_NS and max(backlogs) >= backlog - NEAR_BIT


def check_element(queue, name, result, script):
    bounds = pairs(result)
    assert script.bounds(name) == bounds
    assert script.pessimism(name) == pairs(result["pessimism"])
    assert ("leftover" in bounds) == (not queue.halt_restart)
    check_curves(queue, name, result, script)

    if queue.rate + queue.burst_rate > queue.service_rate():
        assert set(bounds.values()) == {(None, None)} and result["unbounded"]
    elif queue.service_rate():
        assert not result["unbounded"]
        for figures in zip(*bounds.values()):
            assert list(figures) == sorted(figures)
        assert queue.bursts or bounds["time_variant"] == bounds["direct"]
        check_simulation(queue, result)


@pytest.mark.parametrize("seed", range(BATCHES))
def test_three_ways_agree(seed, tmp_path):
    rng = random.Random(seed)
    queues = {f"e{i}": random_queue(rng) for i in range(BATCH_SIZE)}
    spec = "".join(queue.spec(name) for name, queue in queues.items())
    results, script = analyze_with_script(spec, tmp_path, "--plot", tmp_path / "plot.svg")
    for name, queue in queues.items():
        print(queue.spec(name))  # shown on failure
        check_element(queue, name, results[name], script)
    drawing = ElementTree.tostring(ElementTree.parse(tmp_path / "plot.svg").getroot(), "unicode")
    assert "nan" not in drawing and "inf" not in drawing
