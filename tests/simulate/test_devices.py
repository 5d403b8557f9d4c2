"""The simulator's queues, gates and shapers against times that are worked out by hand.

At 1 Gbit/s a frame of 105 bytes takes 904 ns to arrive, and 1000 ns with the gap after it.
"""

import os
import pty
import subprocess

import pytest

from support.tool import ENVIRONMENT, TSNC
from support.wire import Rig, yang_of

FULL_SLOT = 1542 * 8
ALWAYS_OPEN = yang_of({("a", "b"): ([(255, 1000)], 0)})
HALF = "schedule half { cycle = 100us; open = [0us..50us]; }"


def unscheduled(folder, port, flows, before=""):
    """Flows on the one link a -> b, as {name: (priority, attributes)}."""
    spec = f"{before} host a, b; link a -> b {{ rate = 1Gbps; {port} }}" + "".join(
        f"flow {name}: a -> b {{ scheduled = false; priority = {priority}; {body} }}"
        for name, (priority, body) in flows.items())
    hops = [{"from": "a", "to": "b"}]
    plan = {"format": "tsnc-plan", "version": 2, "status": "complete", "tick_ns": 1, "flows": [],
            "unscheduled": [{"name": name, "priority": priority, "hops": hops}
                            for name, (priority, _) in flows.items()], "rejected": []}
    return Rig(folder, spec, plan)


def spread(flow):
    return flow["least_ns"], flow["greatest_ns"]


def test_a_full_frame_of_other_traffic_may_have_just_started(tmp_path):
    rig = unscheduled(tmp_path, "", {"f": (3, "cycle = 1ms; size = 105B;")})
    assert spread(rig.simulate()["flows"]["f"]) == (904, FULL_SLOT - 1 + 904)


def test_an_unscheduled_flow_is_held_to_its_proved_bound(tmp_path):
    rig = unscheduled(tmp_path, "", {"f": (3, "cycle = 1ms; size = 105B;")})
    assert 0 < rig.simulate()["flows"]["f"]["promised_latency_ns"] - (FULL_SLOT + 903) < 100
    half_shut = yang_of({("a", "b"): ([(255, 50_000), (0, 50_000)], 0)})
    assert rig.simulate(gates=half_shut, expect=1)["flows"]["f"]["verdict"] == "late"


@pytest.mark.parametrize("queues, greatest", [(8, 999 + 904), (1, 5000 + 904)])
def test_a_higher_class_waits_for_one_frame_and_the_same_class_for_all(queues, greatest, tmp_path):
    rig = unscheduled(tmp_path, f"best_effort_frame = none; queues = {queues};", {
        "low": (1, "cycle = 10us; size = 105B; frames = 5;"),
        "high": (2, "cycle = 10001ns; size = 105B;")})
    flows = rig.simulate("--duration", "120ms", "--rounds", 1)["flows"]
    assert spread(flows["high"]) == (904, greatest)
    assert spread(flows["low"]) == (4904, 5904)


SHAPED = "best_effort_frame = none; credit_shaped = [3]; idle_slope = [100Mbps];"


def test_a_shaper_spaces_a_train(tmp_path):
    rig = unscheduled(tmp_path, SHAPED, {"f": (3, "cycle = 1ms; size = 105B; frames = 3;")})
    assert spread(rig.simulate()["flows"]["f"]) == (20_904, 20_904)


def test_a_shut_gate_freezes_the_credit(tmp_path):
    """Eleven frames earn their credit in 110 us of open time, which spans two or three closings."""
    rig = unscheduled(tmp_path, SHAPED + "schedule = half;",
                      {"f": (3, "cycle = 1001us; size = 105B; frames = 12;")}, HALF)
    least, greatest = spread(rig.simulate("--duration", "110ms", "--rounds", 8)["flows"]["f"])
    assert least == 210_904 and 260_904 <= greatest <= 260_904 + 999


def test_a_frame_that_just_misses_its_gate_waits_for_the_next(tmp_path):
    rig = unscheduled(tmp_path, "best_effort_frame = none; schedule = half;",
                      {"f": (3, "cycle = 1ms; size = 105B;")}, HALF)
    assert spread(rig.simulate()["flows"]["f"]) == (904, 903 + 50_000 + 904)


def test_a_token_bucket_sends_its_depth_at_once_and_then_its_rate(tmp_path):
    rig = unscheduled(tmp_path, "best_effort_frame = none;",
                      {"f": (3, "size = 105B; arrival = token_bucket(4000bit, 10Mbps);")})
    flow = rig.simulate("--duration", "100ms", "--rounds", 1)["flows"]["f"]
    assert spread(flow) == (904, 3904)
    assert 500 <= flow["sent"] <= 1004  # it starts in the first half of the round


def test_only_a_port_that_preempts_gets_a_long_frame_through_short_gaps(tmp_path):
    """A gap of 5 us holds 625 bytes, of which 24 go to the piece's preamble, checksum and gap."""
    short = "schedule short { cycle = 10us; open = [0us..5us]; }"
    port = "best_effort_frame = none; schedule = short;"
    flows = {"f": (3, "cycle = 1001us; size = 1500B;")}
    rig = unscheduled(tmp_path, port + "preemption = true;", flows, short)
    least, greatest = spread(rig.simulate(expect=1)["flows"]["f"])  # the analysis cannot prove it
    assert least == 20_000 + 8 * (8 + 1500 - 2 * 601) and greatest < least + 10_000


@pytest.mark.parametrize("preemption, blocking", [("false", FULL_SLOT), ("true", 8 * 84)])
def test_an_express_frame_cuts_another_after_its_least_piece(preemption, blocking, tmp_path):
    rig = Rig(tmp_path, f"""host a, b; link a -> b {{ rate = 1Gbps; preemption = {preemption}; }}
                            flow f: a -> b {{ cycle = 100us; size = 105B; }}""")
    flow = rig.simulate("--rounds", 2, gates=ALWAYS_OPEN, expect=1)["flows"]["f"]
    assert spread(flow) == (904, blocking - 1 + 904)


def test_a_run_ends_though_other_traffic_takes_every_window(tmp_path):
    rig = Rig(tmp_path, """host a, b; link a -> b { rate = 1Gbps; }
                           flow f: a -> b { cycle = 100us; size = 105B; phase = 0ns; }""")
    never_shut = yang_of({("a", "b"): ([(255, 1000), (127, 99_000)], 0)})
    flow = rig.simulate("--rounds", 1, gates=never_shut, expect=1)["flows"]["f"]
    assert flow["verdict"] == "late" and flow["least_ns"] > 100_000


def test_the_gap_after_an_unscheduled_frame_can_reach_into_a_window(tmp_path):
    rig = Rig(tmp_path, """host a, b; link a -> b { rate = 1Gbps; }
        flow f: a -> b { cycle = 100us; size = 105B; phase = 0ns; }
        flow g: a -> b { cycle = 100us; size = 105B; scheduled = false; priority = 3; }""")
    no_room = yang_of({("a", "b"): ([(128, 1000), (127, 99_000)], 0)})
    assert spread(rig.simulate(gates=no_room, expect=1)["flows"]["f"]) == (904, 96 + 904)
    assert spread(rig.simulate()["flows"]["f"]) == (904, 904)


LINE = """network { rate = 1Gbps; processing = 1us; propagation = 50ns; sync_error = 300ns; }
          host a { send_jitter = 10ns; } host b; bridge s { processing_jitter = 200ns; }
          link a -> s; link s -> b { margin = 4ns; }
          flow f: a -> b { cycle = 100us; size = 105B; min_size = 80B; }"""


def test_tolerances_reach_both_extremes(tmp_path):
    flow = Rig(tmp_path, LINE).simulate()["flows"]["f"]
    assert spread(flow) == (2 * 754 + 1000, 2 * 954 + 1000 + 214)
    assert (flow["promised_latency_ns"], flow["promised_jitter_ns"]) == (3122, 614)


def test_the_clock_error_that_a_plan_survives_is_its_own_and_the_gap_after_a_frame(tmp_path):
    result = Rig(tmp_path, LINE).simulate("--find-sync-error")
    assert (result["sync_error_kept_ns"], result["sync_error_broken_ns"]) == (396, 397)


def test_each_link_loses_its_share_and_a_seed_repeats(tmp_path):
    rig = Rig(tmp_path, LINE)
    first, again, other = (rig.simulate("--loss", 10, "--duration", "10ms", "--seed", seed)
                           for seed in (1, 1, 2))
    flow = first["flows"]["f"]
    assert first == again and first["lost"] != other["lost"]
    assert flow["arrived"] == flow["sent"] - first["lost"]
    assert flow["arrived"] / flow["sent"] == pytest.approx(0.81, abs=0.02)


def test_a_long_run_shows_its_progress_on_a_terminal(tmp_path):
    Rig(tmp_path, LINE)
    screen, terminal = pty.openpty()
    command = [TSNC, "simulate", "net.tsn", "plan.json", "--duration", "1000s", "--rounds", "1000"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENVIRONMENT, stdout=subprocess.PIPE,
                          stderr=terminal, text=True) as process:
        os.close(terminal)
        shown = b""
        while b"frame hops" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
        assert "unfinished" in process.communicate()[0] and process.returncode == 3
    os.close(screen)
