"""Values that are known by hand or from the literature."""

import json
from statistics import mean

from support.analysis import analyze, analyze_with_script, pairs
from support.tool import ROOT, tsnc

EXAMPLES = ROOT / "examples" / "analysis"
MICROSECONDS = range(0, 13000, 1000)


def element(gate, service, arrival="token_bucket(1000bit, 1Mbps)", mode="blocking"):
    return (f"schedule g {{ {gate}; }} element e {{ schedule = g;"
            f" mode = {mode}; service = {service}; arrival = {arrival}; }}")


def kilobits(text):
    return [int(word) * 1000 for word in text.split()]


def test_curves_and_bounds_of_the_first_gate(tmp_path):
    results, script = analyze_with_script((EXAMPLES / "gate.tsn").read_text("utf-8"), tmp_path)
    name, worst = "anytime", kilobits("0 0 0 1 1 2 2 3 4 4 4 5 5")
    from_zero = [script.time_variant(name, 0, t) for t in MICROSECONDS]
    assert from_zero == kilobits("0 1 1 2 3 3 3 4 4 5 5 6 7")
    assert [script.time_variant(name, 4000, 4000 + t) for t in MICROSECONDS] == worst
    assert [script.direct(name, t) for t in MICROSECONDS] == worst
    assert [script.leftover(name, t) for t in MICROSECONDS] == worst
    assert set(pairs(results[name]).values()) == {(4000, 1500)}
    assert results[name]["pessimism"]["direct"]["delta_v_bit"] == 2000
    assert results["on_time"]["time_variant"]["delay_ns"] == 1000
    assert results["on_time"]["direct"]["delay_ns"] == 3000


def test_direct_curve_tries_starts_before_a_closing(tmp_path):
    """Theorem 6.3 as printed gives 0 0 0 0 0 0 1 2 3 3 3 3 3, and so a delay of 6us."""
    spec = element("cycle = 8us; open = [0us..4us]", "rate_latency(1Gbps, 1us)",
                   mode="halt_restart")
    results, script = analyze_with_script(spec, tmp_path)
    assert [script.direct("e", t) for t in MICROSECONDS] == kilobits("0 0 0 0 0 0 0 1 2 3 3 3 3")
    assert results["e"]["direct"]["delay_ns"] == 7000
    assert results["e"]["leftover"] is None


def test_leftover_curve_does_not_count_on_a_fast_beginning():
    """Equation 6.17 as printed would serve the 1000 bit in 1us, which holds only at time 0."""
    spec = element("cycle = 8us; open = [0us..8us]", "piecewise([[1us, 1000bit]], 100Mbps)")
    assert set(pairs(analyze(spec)["e"]).values()) == {(10000, 1000)}


def test_touching_intervals_have_no_restart_between_them():
    def bounds(intervals):
        spec = element(f"cycle = 8us; open = {intervals}", "rate_latency(1Gbps, 1us)",
                       mode="halt_restart")
        return pairs(analyze(spec)["e"])

    assert bounds("[0us..2us, 2us..4us]") == bounds("[0us..1us, 5us..8us]") == bounds("[0us..4us]")
    assert bounds("[0us..8us]")["time_variant"] == (2000, 1001)


def test_figures_past_64_bits_stay_exact():
    """Each cycle of 1000s serves a billionth of a bit."""
    spec = element("cycle = 1000s; open = [0ns..1ns]", "constant_rate(1bps)",
                   "token_bucket(8000000000bit, 0bps)")
    assert set(pairs(analyze(spec)["e"]).values()) == {(8 * 10**30, 8 * 10**9)}


def test_port_is_open_outside_windows_and_guard_bands(tmp_path):
    """Closed for 3us + 10us in each 100us; then 8000 bit take 8us."""
    spec = """network { rate = 1Gbps; } bridge a, b; link a <-> b;
        flow f: a -> b { cycle = 100us; duration = 10us; phase = 1us; }
        element used { port = a -> b; guard = 375B; arrival = token_bucket(1kB, 100Mbps); }
        element unused { port = b -> a; guard = 375B; arrival = token_bucket(1kB, 100Mbps); }"""
    tsnc("solve", "-", "-o", tmp_path / "plan.json", stdin=spec)
    results, script = analyze_with_script(spec, tmp_path, "--plan", tmp_path / "plan.json")
    assert pairs(results["used"])["time_variant"] == (21000, 9300)
    assert results["used"]["worst_start"]["for_backlog_ns"] == 98000
    assert pairs(results["unused"])["time_variant"] == (8000, 8000)
    assert all(script.bounds(name) == pairs(result) for name, result in results.items())


def test_script_agrees_on_a_port_with_many_windows(tmp_path):
    spec, options = (EXAMPLES / "port.tsn").read_text("utf-8"), ["-D", "windows=70"]
    tsnc("solve", "-", *options, "-o", tmp_path / "plan.json", stdin=spec)
    options += ["--plan", tmp_path / "plan.json"]
    results, script = analyze_with_script(spec, tmp_path, *options)
    assert results["video"]["gate"]["intervals"] == 70
    assert script.bounds("video") == pairs(results["video"])
    assert script.pessimism("video") == pairs(results["video"]["pessimism"])


def test_pessimism_grows_with_the_number_of_intervals():
    """As in the dissertation, each figure is relative to its schedule's mean interval."""
    output = tsnc("analyze", EXAMPLES / "trend.tsn", "-D", "samples=20", "--json").stdout
    results = json.loads(output)["elements"]
    for kind in ["direct", "leftover"]:
        for figure in ["delta_h_ns", "delta_v_bit"]:
            means = [
                mean(r["pessimism"][kind][figure] * 2 * count / r["gate"]["cycle_ns"]
                     for r in results if r["gate"]["intervals"] == count)
                for count in [2, 5, 10, 20]
            ]
            assert means == sorted(means) and means[-1] > 1.5 * means[0], (kind, figure)
