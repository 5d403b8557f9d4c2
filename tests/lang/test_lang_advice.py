"""Advice on bursts and on fractional cycles is followed to the letter, and must lead to a plan."""

import json
import random
import re
from fractions import Fraction

import pytest

from specs import CASES, flat
from support.tool import tsnc


def spec(edge, flows):
    return f"""import "std/traffic"; network {{ rate = 1Gbps; processing = 3us; }}
        host x, y, sink; bridge s; link x <-> s {{ rate = {edge}; }} link y <-> s; link s <-> sink;
        {" ".join(flows.values())}"""


def plan(edge, flows):
    return json.loads(tsnc("solve", "-", "--json", stdin=spec(edge, flows)).stdout)["flows"]


def follow(edge, attributes):
    """Declares a flow from each talker, does as `check` says, and gives the codes and the plan."""
    flows = {name: f"flow {name}: {name} -> sink {body}" for name, body in attributes.items()}
    said = tsnc("check", "-q", "-", stdin=spec(edge, flows), expect=1).stderr
    for name, cure in re.findall(r"frames of `(\w+)` may part, give it `(.*?)`", said):
        flows[name] = flows[name].replace("}", cure + "; }")
    for name, cure in re.findall(r"give `(\w+)` `(frequency.*?)` in its place", said):
        flows[name] = re.sub("cycle = [^;]*", cure, flows[name])
    assert "trains" not in said and "interleaved" not in said
    return re.findall(r"^error\[(\w+)\]", said, re.M), plan(edge, flows)


def parts(flows, name):
    """When each part of a flow is sent, and when it has arrived."""
    return [(flow["hops"][0]["start_ns"], flow["hops"][0]["start_ns"] + flow["latency_ns"])
            for flow in flows if flow["name"].startswith(name)]


@pytest.mark.parametrize("edge, code", [("1Gbps", "E306"), ("100Mbps", "E303")])
@pytest.mark.parametrize("seed", range(3 * CASES))
def test_a_burst_that_parts_arrives_in_order_and_in_time(edge, code, seed):
    frames = random.Random(seed).randint(45, 130)
    codes, (burst, _) = follow(edge, {
        "x": f"{{ cycle = 40ms; size = 1500B; frames = {frames}; deadline = 25ms; }}",
        "y": "{ cycle = 500us; size = 128B; }"})
    starts = burst["hops"][-1]["starts_ns"]
    assert codes == [code] and len(starts) == frames
    assert starts == sorted(starts) and burst["latency_ns"] <= 25_000_000


def test_two_bursts_that_clash_may_both_part():
    codes, flows = follow("1Gbps", {"x": "{ cycle = 6ms; size = 1500B; frames = 30; }",
                                    "y": "{ cycle = 7ms; size = 1500B; frames = 60; }"})
    assert codes == ["E306"] and [flow["frames"] for flow in flows] == [30, 60]


@pytest.mark.parametrize("rate", [60, 4800, 14400])
def test_samples_at_a_frequency_never_drift(rate):
    codes, (samples, _) = follow("1Gbps", {
        "x": f"{{ cycle = ceil(1s / {rate}, 1ns); size = 140B; }}",
        "y": "{ cycle = 2ms; size = 300B; }"})
    assert codes == ["E306"]
    assert Fraction(samples["period_ns"], samples["messages"]) == Fraction(10**9, rate)


def test_trains_arrive_in_order_and_in_time():
    flows = plan("1Gbps", {
        "x": "trains(x, x, sink, 30, {cycle = 40ms; size = 1500B; frames = 90; deadline = 25ms;});",
        "y": "flow y: y -> sink { cycle = 500us; size = 128B; }"})
    times = [time for part in parts(flows, "x") for time in part]
    assert len(times) == 6 and times == sorted(times) and times[-1] <= 25_000_000


@pytest.mark.parametrize("rate", [60, 4800, 14400])
def test_interleaved_samples_never_drift(rate):
    flows = plan("1Gbps", {
        "x": f"interleaved(x, x, sink, {{ cycle = 1s / {rate}; size = 140B; }});",
        "y": "flow y: y -> sink { cycle = 2ms; size = 300B; }"})
    period, samples = Fraction(10**9, rate), parts(flows, "x")
    assert {flow["cycle_ns"] for flow in flows if flow["name"] != "y"} == {len(samples) * period}
    for index, (sent, arrived) in enumerate(samples):
        assert index * period <= sent and arrived <= (index + 1) * period


def declared(call, attribute):
    printed = flat('import "std/traffic"; host a, b; link a -> b;' + call)
    return re.findall(rf" {attribute} = ([^;]*);", printed)


def test_trains_share_frames_and_time_evenly():
    call = "trains(f, a, b, 4, { cycle = 10ms; duration = 1us; frames = 11; phase = 1ms; });"
    assert declared(call, "frames") == ["3", "4", "4"]
    assert declared(call, "phase") == ["1ms"]
    assert declared(call, "release") == ["1ms", "4ms", "7ms"]
    assert declared(call, "due") == ["4ms", "7ms", "10ms"]


def test_interleaved_flows_keep_to_the_tick_and_the_deadline():
    call = "interleaved(f, a, b, { cycle = 62.5us; duration = 1us; deadline = 9us; }, tick = 1us);"
    assert declared(call, "cycle") == ["125us", "125us"]
    assert declared(call, "due") == ["9us", "71.5us"]


def test_the_templates_keep_a_flows_own_times():
    call = "trains(f, a, b, 1, { cycle = 9s; duration = 1s; frames = 2; release = 2s; due = 8s; });"
    assert (declared(call, "release"), declared(call, "due")) == (["2s", "5s"], ["5s", "8s"])
    call = "interleaved(f, a, b, { cycle = 1us / 3; duration = 1ns; phase = 10ns; });"
    assert declared(call, "phase") == ["10ns", "344ns", "677ns"]
