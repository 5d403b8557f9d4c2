"""Frames wait only for a gain, and plans leave other traffic what they can."""

import json
import random

import pytest

from support.judge import seeds
from support.tool import tsnc
from support.wire import PORT, TABLE, Rig

STAR = """
network {{ rate = 1Gbps; processing = 2us; {network} }}
bridge s;
host c;
link s -> c {{ {port} }}
for i in 0..8 {{ host h[i]; link h[i] -> s; }}
"""


def solve(spec, *flags, expect=0):
    return json.loads(tsnc("solve", "-", "--json", *flags, stdin=spec, expect=expect).stdout)


def waiting_hops(plan):
    return [hop for flow in plan["flows"] for hop in flow["hops"] if hop.get("waits")]


def list_to_c(rig):
    """(gate states, length) of each entry."""
    document = json.loads(rig.run("export", "--format", "yang").stdout)
    ports = document["ietf-interfaces:interfaces"]["interface"]
    table = next(port for port in ports if port["description"] == "s -> c")[PORT][TABLE]
    entries = table["admin-control-list"]["gate-control-entry"]
    return [(entry["gate-states-value"], entry["time-interval-value"]) for entry in entries]


def share_left(entries):
    return sum(length for mask, length in entries if mask & 1) / sum(n for _, n in entries)


@pytest.mark.parametrize("engine", ["auto", "search", "z3"])
def test_no_frame_waits_in_a_network_with_room(engine):
    spec = STAR.format(network="sync_error = 100ns;", port="") + """
    for i in 0..4 { flow f[i]: h[i] -> c { cycle = 100us; size = 200B; max_wait = 50us; } }"""
    assert waiting_hops(solve(spec, "--engine", engine)) == []


@pytest.mark.parametrize("engine", ["auto", "search", "z3"])
def test_of_two_frames_with_one_phase_one_waits_for_just_the_other(engine):
    spec = STAR.format(network="scheduled_priorities = [7, 6];", port="") + """
    for i in 0..2 {
      flow f[i]: h[i] -> c { cycle = 100us; duration = 5us; phase = 0us; max_wait = 50us; }
    }"""
    plan = solve(spec, "--engine", engine)
    assert [hop["start_ns"] for hop in waiting_hops(plan)] == [12000]
    assert sorted(flow["latency_ns"] for flow in plan["flows"]) == [12000, 17000]


def test_waits_win_time_for_other_traffic_on_a_crowded_port(tmp_path):
    """A frame of 100 to 1,230 bytes takes up to 10 us, and may be ready 9 us early."""
    def left(max_wait):
        rig = Rig(tmp_path, STAR.format(network="sync_error = 200ns;", port="") + f"""
        for i in 0..4 {{
          flow f[i]: h[i] -> c {{
            cycle = 100us; size = 1230B; min_size = 100B; max_wait = {max_wait};
          }}
        }}""")
        rig.simulate()
        return share_left(list_to_c(rig))

    assert left("0us") < 0.24
    assert left("20us") == pytest.approx(0.6 - 4 * 96 / 100_000)  # less the overruns


def test_slow_flows_take_turns_where_the_list_is_folded(tmp_path):
    """In a list of 100 us, the quick flow needs a tenth, and all slow ones can share another."""
    rig = Rig(tmp_path, STAR.format(network="sync_error = 0ns;", port="max_gate_entries = 3;") + """
    flow quick: h[0] -> c { cycle = 100us; size = 1230B; }
    for i in 1..8 { flow slow[i]: h[i] -> c { cycle = 800us; size = 1230B; } }""")
    entries = list_to_c(rig)
    assert len(entries) <= 3 and share_left(entries) == pytest.approx(0.8 - 96 / 100_000)
    rig.simulate()


def coarse_line(seed, with_metrics=False):
    rng = random.Random(seed)
    spec = """network { rate = 1Gbps; tick = 1us; processing = 1050ns; max_gate_entries = 4; }
    for i in 0..6 { bridge s[i]; host h[i]; link h[i] <-> s[i]; }
    for i in 0..5 { link s[i] <-> s[i + 1]; }\n"""
    for index in range(24):
        talker, listener = sorted(rng.sample(range(6), 2))
        cycle, size = rng.choice((50, 100, 200)), rng.randrange(64, 200)
        spec += f"flow f{index}: h[{talker}] -> h[{listener}]"
        metric = f"metric = {[rng.randrange(99) for _ in range(10)]};" if with_metrics else ""
        spec += f" {{ cycle = {cycle}us; size = {size}B; {metric} }}\n"
    return spec


def test_list_limits_are_met_when_an_objective_takes_all_the_time():
    spec = coarse_line(1, with_metrics=True) + "minimize peak_metric;"
    result = tsnc("solve", "-", "--engine", "search", "--time-limit", 0.5, stdin=spec)
    assert "W704" not in result.stderr


@pytest.mark.parametrize("seed", seeds(6))
def test_a_version_1_plan_with_a_coarse_tick_meets_its_list_limits(tmp_path, seed):
    spec = coarse_line(seed)
    rig = Rig(tmp_path, spec, solve(spec))
    assert rig.plan["version"] == 1 and rig.plan["status"] == "complete"
    assert "W704" not in rig.run("export", "--format", "yang").stderr
    rig.simulate()


def test_a_request_does_not_keep_a_wait_that_gains_nothing(tmp_path):
    star = STAR.format(network="scheduled_priorities = [7, 6];", port="")
    flow = "flow f{0}: h[{0}] -> c {{ cycle = {1}; duration = 5us; phase = 0us; max_wait = {2}; }}"
    old = solve(star + flow.format(0, "100us", "0us") + flow.format(1, "100us", "50us"))
    assert len(waiting_hops(old)) == 1
    (tmp_path / "old.json").write_text(json.dumps(old))
    result = tsnc("update", "-", "--from", tmp_path / "old.json", "--json",
                  stdin=star + flow.format(1, "200us", "50us"))
    assert waiting_hops(json.loads(result.stdout)) == []


def port_with_one_opening(limits, held, passing):
    """On s -> t a frame of priority 7 waits over the span `held`, since t -> d is shut till then.
    The `passing` frames have a start, a length and a priority. Times are in us."""
    ready, start = held
    spec = f"""network {{ scheduled_priorities = [7, 6, 5]; }} bridge s, t; host a, d;
    schedule slot {{ cycle = 48us; open = [{start + 1}us..{start + 2}us]; }}
    link a -> s; link s -> t {{ max_gate_openings = 1; {limits} }}
    link t -> d {{ schedule = slot; }}
    flow held: a -> d {{
      cycle = 48us; duration = 1us; phase = {ready - 1}us; priority = 7; max_wait = 9us;
    }}"""
    for i, (start, length, priority) in enumerate(passing):
        spec += f"""host h{i}; link h{i} -> s; flow f{i}: h{i} -> t {{
          cycle = 48us; duration = {length}us; phase = {start - length}us; priority = {priority};
        }}"""
    return spec


def test_a_running_flow_stays_when_another_leaves_its_list(tmp_path):
    """Without the last flow, two gaps are the longest, and only one serves as the free gap."""
    def spec(*passing):
        return port_with_one_opening("max_gate_entries = 2; free_gap = 2us;", (13, 15), passing)

    tsnc("solve", "-", "-o", tmp_path / "old.json", stdin=spec((38, 3, 6), (31, 1, 7)))
    result = tsnc("update", "-", "--from", tmp_path / "old.json", stdin=spec((38, 3, 6)))
    assert "update: 2 kept" in result.stdout + result.stderr


def test_no_flow_gives_way_if_the_list_is_then_lost():
    """A list is found for all five flows on the port, but not without `f3`."""
    spec = port_with_one_opening("max_gate_entries = 3; free_gap = 8us;", (10, 13),
                                 [(6, 3, 5), (34, 1, 7), (40, 1, 5), (27, 3, 7)])
    spec += "flow dear: h3 -> s { cycle = 48us; duration = 5us; phase = 24us; utility = 1.5; }"
    assert len(solve(spec, "--engine", "search", expect=3)["flows"]) == 5


def test_a_free_gap_lies_within_a_list_that_can_be_built():
    """Beside both flows the gap is only in a list of over a million windows."""
    spec = """bridge a, b; link a -> b { free_gap = 5us; }
    flow quick: a -> b { cycle = 10us; duration = 4us; }
    flow slow: a -> b { cycle = 10us * 1000003; duration = 4us; }"""
    assert len(solve(spec, "--engine", "search", expect=3)["flows"]) == 1


def test_a_short_list_keeps_gaps_beside_waiting_frames(tmp_path):
    """Three pairs of frames meet, and one of each waits. Ten more windows lie in between, a
    microsecond apart, so the list must give up their gaps, and can keep the long ones."""
    network = "scheduled_priorities = [7, 6];"
    rig = Rig(tmp_path, STAR.format(network=network, port="max_gate_entries = 14;") + """
    let frame = { cycle = 1ms; duration = 1us; };
    for i in 0..3 {
      flow first[i]: h[0] -> c { use frame; phase = i * 300us; priority = 7; }
      flow second[i]: h[1] -> c { use frame; phase = i * 300us; priority = 6; max_wait = 5us; }
      for k in 1..11 {
        flow more[i][k]: h[2] -> c { use frame; phase = i * 300us + k * 3us; priority = 7; }
      }
    }""")
    entries = list_to_c(rig)
    assert len(entries) <= 14 and share_left(entries) > 0.89
    rig.simulate()
