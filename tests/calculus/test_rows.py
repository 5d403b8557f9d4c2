"""Elements in a row: bounds by hand, against a convolution by brute force, and in the script."""

import os
import random
import re
from fractions import Fraction

import pytest

from support.analysis import analyze, analyze_with_script, pairs
from support.fluid import STEP, Queue, random_gate, random_queue, random_service

CASES = 8 * int(os.environ.get("TSNC_CASES", 1))


def row_figures(result):
    row = result["end_to_end"]
    return {kind: tuple(row[kind].values())
            for kind in ("time_variant", "direct", "sum") if row[kind]}


def test_an_element_without_a_gate_pays_its_latency_in_each_backlog():
    found = analyze("element q { service = rate_latency(50Mbps, 30us);"
                    " arrival = token_bucket(500B, 20Mbps); }")["q"]
    assert pairs(found)["time_variant"] == (30_000 + 80_000, 4000 + 600)


def test_the_burst_is_paid_once_at_the_slowest_rate():
    """The second server alone meets a burst that has grown by 2 Mbit/s for 50 us."""
    found = analyze("""
        element b { service = rate_latency(4Mbps, 300us); arrival = a; deadline = 1.4ms; }
        element a { service = rate_latency(20Mbps, 50us); arrival = token_bucket(500B, 2Mbps); }
    """)["b"]
    assert pairs(found)["time_variant"][0] == 300_000 + 4100 * 250
    convolved = (50_000 + 300_000 + 4000 * 250, 4000 + 700)
    assert row_figures(found) == {"time_variant": convolved, "direct": convolved,
                                  "sum": (250_000 + 1_325_000, 4100 + 4700)}
    assert found["meets_deadline"]


def two_gates(second, more=""):
    return analyze(f"""
        schedule g {{ cycle = 100us; open = [0us..20us]; }}
        schedule h {{ cycle = 100us; open = [{second}us..{second + 20}us]; }}
        let wire = {{ service = constant_rate(1Gbps); {more} }};
        element a {{ use wire; schedule = g; arrival = token_bucket(5000bit, 10Mbps); }}
        element b {{ use wire; schedule = h; arrival = a; }}""")["b"]


def test_aligned_gates_beat_every_time_invariant_curve():
    """Gates that open together are shut for 80 us once. Direct curves count that twice."""
    assert [delay for delay, _ in row_figures(two_gates(0)).values()][:2] == [85_000, 165_000]


def test_a_later_gate_adds_its_offset():
    """A burst that just misses the first gate waits 80 us, and 30 us more for the second."""
    assert two_gates(30)["end_to_end"]["delay_ns"] == 80_000 + 30_000 + 5000


def test_a_frame_must_be_whole_before_it_goes_on():
    """Frames of 2 us: one more guard band, and one more frame from server to server."""
    assert two_gates(0, "size = 230B;")["end_to_end"]["delay_ns"] == 85_000 + 2000 + 2000


def test_the_script_knows_frames_shapers_and_minima(tmp_path):
    results, script = analyze_with_script("""
        schedule g { cycle = 100us; open = [0us..30us, 80us..100us]; }
        element a { schedule = g; service = constant_rate(1Gbps); size = 200B;
                    arrival = bursts(900B, 200us, 5us); }
        element b { schedule = g; service = cbs(400Mbps, 1Gbps); size = 200B; arrival = a; }
        element c { service = rate_latency(90Mbps, 7us); arrival = b; }
        element d { service = rate_latency(50Mbps, 9us);
                    arrival = min(token_bucket(1kB, 80Mbps), token_bucket(3kB, 2Mbps)); }
        element e { schedule = g; service = constant_rate(1Gbps); arrival = d; }
        """, tmp_path, "--plot", tmp_path / "row.svg")
    for name in "bce":
        assert script.bounds(name) == pairs(results[name])
        assert script.end_to_end(name) == row_figures(results[name])
    assert (tmp_path / "row.svg").read_text().count("The single bounds add up to") == 3


def test_equal_rates_and_overload():
    def row(rate):
        return analyze(f"""
            element a {{ service = rate_latency(1Mbps, 1ms);
                        arrival = token_bucket(1000bit, {rate}); }}
            element b {{ service = rate_latency(9Mbps, 1ms); arrival = a; }}""")["b"]

    assert row("1Mbps")["end_to_end"]["delay_ns"] == 3_000_000
    assert row("2Mbps")["end_to_end"]["delay_ns"] is None and "feeds" in row("2Mbps")["unbounded"]


def random_row(rng):
    """Gates of few cycles, so that all repeats soon; and traffic that each server can carry."""
    while True:
        queues = [random_queue(rng)]
        queues += [Queue(*random_gate(rng), rng.random() < 0.5, *random_service(rng))
                   for _ in range(rng.choice([1, 1, 2]))]
        load = queues[0].rate + queues[0].burst_rate
        if all(24 * STEP % queue.cycle == 0 and load < queue.service_rate() * Fraction(2, 3)
               for queue in queues) and 24 * STEP % queues[0].period == 0:
            return queues


def row_spec(queues):
    specs = [queue.spec(f"e{i}") for i, queue in enumerate(queues)]
    return specs[0] + "".join(re.sub(r"arrival = [^;]*", f"arrival = e{i}", spec)
                              for i, spec in enumerate(specs[1:]))


def grid_bounds(queues, length):
    """Equations 6.7 and 6.9 over all times on the grid, where alone the curves bend. So the backlog
    is exact. A worst delay may lie between grid points, by less than a step at either end."""
    first = queues[0]
    starts = max(queue.settling for queue in queues) // STEP + 25
    steps = length // STEP + 2
    rows = [[queue.service_row(s * STEP, steps * STEP) for s in range(starts + steps + 1)]
            for queue in queues]
    delay = backlog = 0
    for s in range(starts):
        served = rows[0][s]
        for row in rows[1:]:
            served = [min(served[k] + row[s + k][n - k] for k in range(n + 1))
                      for n in range(steps + 1)]
        arrived, out = first.depth - first.rate * STEP, 0
        for t in range(steps + 1):
            arrived += first.rate * STEP + first.burst_at((s + t) * STEP)
            backlog = max(backlog, arrived - served[t])
            while out <= steps and served[out] < arrived:
                out += 1
            delay = max(delay, out - 1 - t)
    return delay * STEP, backlog


def delay_from(script, row, start):
    """The worst delay of a backlog that begins there, which needs no pivot."""
    sent = script.arrivals_from(row.source, start, row.longest)
    arrived = script.add(sent, script.line(script.traffic(row.source).depth, 0), row.longest)
    return script.horizontal(arrived, script.passage(row.servers, start, row.longest), row.longest)


@pytest.mark.parametrize("seed", range(CASES))
def test_brute_force_and_script_agree(seed, tmp_path):
    queues = random_row(random.Random(seed))
    name = f"e{len(queues) - 1}"
    results, script = analyze_with_script(row_spec(queues), tmp_path)
    found = row_figures(results[name])
    assert script.end_to_end(name) == found
    assert script.bounds(name) == pairs(results[name])
    delay, backlog = found["time_variant"]
    assert all(delay <= other and backlog <= size for other, size in found.values())

    row = script.row_of(list(script.ELEMENTS.values()))
    longest = row.longest
    rng = random.Random(seed)
    assert all(delay_from(script, row, rng.randrange(30 * STEP)) <= delay for _ in range(12))
    least_delay, exact_backlog = grid_bounds(queues, min(longest, 40 * STEP))
    assert least_delay <= delay and exact_backlog <= backlog
    if longest <= 40 * STEP:
        assert delay <= least_delay + 2 * STEP and backlog < exact_backlog + 1
