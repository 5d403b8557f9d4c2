"""Elements with frames, shapers, minima and maxima of curves, and periods that rarely meet."""

import random
from fractions import Fraction

import pytest

from support.analysis import analyze, analyze_with_script, pairs
from support.tool import tsnc

OPEN = "schedule g { cycle = 1ms; open = [0ms..1ms]; }\n"


def element(terms, gate=OPEN):
    return f"{gate}element e {{ schedule = g; {terms} }}\n"


def agreed(spec, folder):
    """The results for element e, which the script and the flat core must give too."""
    results, script = analyze_with_script(spec, folder)
    assert script.bounds("e") == pairs(results["e"])
    assert analyze(tsnc("check", "-", "--flat", stdin=spec).stdout) == results
    return results["e"]


def test_the_least_bucket_and_the_greatest_service_count(tmp_path):
    """Arrivals bend at 100 us and 10.9 kbit. The second service passes that level at 318 us."""
    result = agreed(element("""mode = halt_restart;
        service = max(rate_latency(10Mbps, 7us), rate_latency(50Mbps, 100us));
        arrival = min(token_bucket(900bit, 100Mbps), token_bucket(10800bit, 1Mbps));"""), tmp_path)
    assert pairs(result)["time_variant"] == (218_000, 10_900 - 930) and result["tight"]


def test_a_shaper_waits_for_one_lower_frame(tmp_path):
    terms = "service = cbs(20Mbps, 100Mbps, 980B); arrival = token_bucket(500B, 1Mbps);"
    assert agreed(element(terms), tmp_path)["direct"]["delay_ns"] == 80_000 + 200_000


def test_a_shaper_behind_a_gate_gains_credit_in_the_guard_band(tmp_path):
    gate = "schedule g { cycle = 1ms; open = [0us..600us]; }\n"
    terms = "service = cbs(%dMbps, 100Mbps, 0B); size = 1230B; arrival = token_bucket(1250B, 0bps);"
    assert agreed(element(terms % 25, gate), tmp_path)["direct"]["delay_ns"] in (900_000, 900_040)
    assert "credit" in agreed(element(terms % 90, gate), tmp_path)["unbounded"]


def last_frame_leaves(frames, start, cycle, intervals):
    """Frames of these lengths in ns, all queued at `start`."""
    now = start
    for length in frames:
        laps = range(now // cycle, now // cycle + 2)
        fitting = (max(now, lap * cycle + opening) for lap in laps for opening, closing in intervals
                   if max(now, lap * cycle + opening) + length <= lap * cycle + closing)
        now = min(fitting) + length
    return now - start


@pytest.mark.parametrize("seed", range(6))
def test_whole_frames_never_pass_their_bound(seed, tmp_path):
    rng = random.Random(seed)
    least, most = sorted(rng.randrange(200, 900, 8) for _ in range(2))
    edges = sorted(rng.sample(range(2000, 9000, 50), 4))
    intervals = [(10, 1000 + rng.randrange(900)), (edges[0], edges[1]), (edges[2], edges[3])]
    depth = most * rng.randint(1, 9)
    listed = ", ".join(f"{start}ns..{end}ns" for start, end in intervals)
    gate = f"""network {{ preamble = 0B; gap = 0B; }}
        schedule g {{ cycle = 9us; open = [{listed}]; }}"""
    result = agreed(element(f"""service = constant_rate(1Gbps); size = {most}bit;
        min_size = {least}bit; arrival = token_bucket({depth}bit, 0bps);""", gate), tmp_path)
    for start in range(1, 9000, 7):
        frames = [rng.choice([least, most, rng.randint(least, most)]) for _ in range(50)]
        while sum(frames) > depth:
            frames.pop()
        taken = last_frame_leaves(frames, start, 9000, intervals)
        assert taken <= result["whole_frames"]["delay_ns"]


def test_one_frame_in_each_window_is_bounded_closely(tmp_path):
    gate = "schedule g { cycle = 100us; open = [0us..1us]; }\n"
    terms = "service = constant_rate(1Gbps); size = 64B; arrival = token_bucket(420B, 0bps);"
    worst = last_frame_leaves([672] * 5, 1000 - 671, 100_000, [(0, 1000)])
    bound = agreed(element(terms, gate), tmp_path)["whole_frames"]["delay_ns"]
    assert worst <= bound <= worst * Fraction(1001, 1000)


@pytest.mark.parametrize("seed", range(8))
def test_the_lattice_finds_what_a_sweep_over_the_common_period_does(seed, tmp_path):
    rng = random.Random(seed)
    step = rng.choice([1, 3, 20])
    cycle = 1009 * step
    edges = sorted(rng.sample(range(cycle), 6))
    listed = ", ".join(f"{start}ns..{end}ns" for start, end in zip(edges[::2], edges[1::2]))
    longest = max(end - start for start, end in zip(edges[::2], edges[1::2]))
    mode, latency, bucket = [("blocking", 0, 40), ("blocking", cycle // 2, 40),
                             ("halt_restart", longest // 4, 0), ("blocking", 0, 0)][seed % 4]
    period = 2003 * step
    spec = element(f"""mode = {mode}; service = rate_latency(1Gbps, {latency}ns);
        arrival = bursts({longest // 3}bit, {period}ns, {rng.randrange(period)}ns)
          + bursts({longest // 5 + 1}bit, {period}ns, {rng.randrange(period)}ns)
          + token_bucket({bucket}bit, {bucket // 4}Mbps);""",
                   f"schedule g {{ cycle = {cycle}ns; open = [{listed}]; }}\n")
    results, script = analyze_with_script(spec, tmp_path)
    queue = script.ELEMENTS["e"]
    swept = script.swept_bounds(queue, script.settling(queue) + script.common_period(queue))
    assert script.lattice_starts(queue) and results["e"]["tight"]
    assert pairs(results["e"])["time_variant"] == script.round_up(*swept)
    assert script.bounds("e") == pairs(results["e"])


GATE = "schedule g { cycle = 1ms; open = [0us..400us]; }\n"


def test_a_rare_burst_keeps_its_place_on_the_clock(tmp_path):
    terms = "service = constant_rate(1Gbps); arrival = bursts(1000bit, 1000s, 50us);"
    assert pairs(agreed(element(terms, GATE), tmp_path))["time_variant"] == (1000, 1000)


def test_a_drifting_burst_meets_the_closing(tmp_path):
    terms = "service = constant_rate(1Gbps); arrival = bursts(9kB, 33333333ns);"
    result = agreed(element(terms, GATE), tmp_path)
    assert pairs(result)["time_variant"] == (672_000, 72_000) and result["tight"]
    start = result["worst_start"]["for_delay_ns"]
    assert start % 33333333 == 0 and 328_000 < start % 1_000_000 <= 400_000


def test_bursts_without_a_common_period_are_taken_at_their_worst(tmp_path):
    cycles = [33333333, 16666667, 41708333, 999983, 1000000]
    bursts = " + ".join(f"bursts(1kB, {cycle}ns)" for cycle in cycles)
    result = agreed(element(f"service = constant_rate(1Gbps); arrival = {bursts};", GATE), tmp_path)
    assert pairs(result)["time_variant"] == (640_000, 40_000) and not result["tight"]
