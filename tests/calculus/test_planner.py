"""What `solve` does to prove the deadlines of flows without windows."""

import json

from support.tool import ROOT, tsnc
from support.wire import PORT, TABLE, Rig

LINE = """network { rate = 100Mbps; best_effort_frame = none; %s }
host a, b; bridge s; link a <-> s; link s <-> b;
"""


def solve(spec, *options, expect=0):
    return json.loads(tsnc("solve", "-", "--json", *options, stdin=spec, expect=expect).stdout)


def names(plan, key):
    return [flow["name"] for flow in plan[key]]


def test_windows_are_spread_where_their_block_breaks_a_bound(tmp_path):
    """Side by side, the ten windows shut the gate for 816 us."""
    spec = LINE % "" + """
        for i in 0..10 { flow w[i]: a -> b { cycle = 4ms; size = 1000B; } }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 4ms; size = 100B; deadline = %s; }
    """
    packed = Rig(tmp_path, spec % "none")
    assert json.loads(packed.analyze("--json").stdout)["flows"][0]["delay_ns"] > 1_600_000
    spread = Rig(tmp_path, spec % "250us")
    assert spread.plan["status"] == "complete"
    assert spread.simulate()["flows"]["f"]["greatest_ns"] <= 250_000


def test_copies_without_windows_have_their_single_points_named():
    for scheduled in ("false", "auto"):
        spec = LINE % "" + f"""flow f: a -> b {{
            scheduled = {scheduled}; priority = 3; cycle = 1ms; size = 100B; redundancy = 2; }}"""
        assert tsnc("solve", "-", stdin=spec).stderr.count("W330") == 1


def test_the_objective_counts_for_windows_that_the_planner_chose():
    spec = LINE % "" + """minimize makespan; for i in 0..3 { flow f[i]: a -> b {
        cycle = 1ms; size = 105B; deadline = 19us; %s } }"""
    chosen = solve(spec % "scheduled = auto; priority = 3;")
    assert chosen["objective"]["value"] == solve(spec % "")["objective"]["value"]


def test_windows_give_way_to_an_unscheduled_flow_of_more_utility():
    spec = LINE % "" + """let heavy = { cycle = 1ms; size = 1500B; frames = 5; };
        flow light: a -> b { cycle = 1ms; size = 64B; }
        flow timed: a -> b { use heavy; utility = 5; }
        flow queued: a -> b { use heavy; scheduled = false; priority = 3; utility = %d; }"""
    assert names(solve(spec % 6, expect=3), "rejected") == ["timed"]
    assert names(solve(spec % 5, expect=3), "rejected") == ["queued"]


def test_a_slope_grows_for_a_tight_deadline():
    spec = LINE % "credit_shaped = [5];" + """flow f: a -> b {
        scheduled = false; priority = 5; size = 480B; arrival = token_bucket(5kB, 10Mbps);
        deadline = %s; }"""
    slopes = [solve(spec % deadline)["shapers"][0] for deadline in ("10ms", "600us")]
    relaxed, tight = (json.dumps(port) for port in slopes)
    assert "55000000" in relaxed and "55000000" not in tight


def test_flows_go_round_a_full_link():
    spec = """import "std/topology"; network { rate = 100Mbps; } ring(s, 3);
        for i in 0..2 { flow f[i]: s[0] -> s[1] {
          scheduled = false; priority = 3; size = 500B; arrival = token_bucket(1kB, 60Mbps); } }"""
    assert sorted(len(flow["hops"]) for flow in solve(spec)["unscheduled"]) == [1, 2]


def test_auto_gives_windows_only_where_no_bound_will_do():
    example = (ROOT / "examples" / "mixed.tsn").read_text("utf-8")
    assert names(solve(example), "flows") == ["setpoint", "stop"]
    assert names(solve(example, "-Dalarm_deadline=30us"), "flows") == ["setpoint", "stop", "alarm"]


def test_auto_prefers_one_window_that_cures_many():
    """Each small flow is late only because of the large one above it."""
    spec = LINE % "" + """
        flow big: a -> b { scheduled = auto; priority = 6; cycle = 10ms; size = 300B; frames = 4;
                           jitter = 5us; }
        for i in 0..3 { flow small[i]: a -> b {
          scheduled = auto; priority = 3; cycle = 10ms; size = 64B; deadline = 280us; } }"""
    assert names(solve(spec), "flows") == ["big"]


def test_a_rival_gets_windows_for_a_flow_that_can_have_none():
    """Among its equals the rival's frames come in one block; windows can lie apart."""
    spec = LINE % "" + """
        for i in 0..6 { flow rival[i]: a -> b { scheduled = auto; priority = 3; cycle = 5ms;
                                               size = 1000B; } }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 5ms; size = 64B;
                         deadline = 250us; }
    """
    plan = solve(spec)
    assert "f" in names(plan, "unscheduled") and plan["flows"]


def test_the_flow_that_is_worth_less_is_left_out():
    spec = LINE % "" + """
        flow hog: a -> b { scheduled = false; priority = 4; cycle = 5ms; size = 1500B; frames = 4;
                           utility = %d; }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 5ms; size = 64B; deadline = 100us;
                         utility = 5; }"""
    assert names(solve(spec % 9, expect=3), "rejected") == ["f"]
    assert names(solve(spec % 2, expect=3), "rejected") == ["hog"]


def test_an_update_keeps_routes_and_slopes(tmp_path):
    rig = Rig(tmp_path, (ROOT / "examples" / "mixed.tsn").read_text("utf-8"))
    with (tmp_path / "net.tsn").open("a") as spec:
        spec.write("flow more: camera -> panel { scheduled = false; priority = 5; cycle = 1ms;"
                   " size = 200B; }")
    updated = tsnc("update", "net.tsn", "--from", "plan.json", "--json", cwd=tmp_path)
    plan = json.loads(updated.stdout)
    assert plan["shapers"] == rig.plan["shapers"]
    assert plan["unscheduled"][:-1] == rig.plan["unscheduled"]


def test_the_same_spec_gives_the_same_plan():
    spec = (ROOT / "examples" / "backbone.tsn").read_text("utf-8")
    assert solve(spec, "-Dflows=40") == solve(spec, "-Dflows=40")


def test_a_gap_that_runs_past_the_closing_delays_no_window(tmp_path):
    """The gap of 12 bytes takes 960 ns."""
    rig = Rig(tmp_path, LINE % "" + """
        flow w: a -> b { cycle = 1ms; size = 100B; phase = 500us; }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 100B; }""")
    ports = json.loads(rig.run("export", "--format", "yang").stdout)
    talker = next(port for port in ports["ietf-interfaces:interfaces"]["interface"]
                  if port["description"] == "a -> s")
    entries = talker[PORT][TABLE]["admin-control-list"]["gate-control-entry"]
    assert entries[0]["time-interval-value"] == 500_000 - 960


def test_windows_move_together_to_let_a_long_frame_through():
    spec = LINE % "" + """
        flow v: a -> b { cycle = 200us; size = 200B; phase = 0us; }
        flow w: a -> b { cycle = 200us; size = 200B; release = 90us; }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 2ms; size = 1500B; }"""
    assert names(solve(spec), "unscheduled") == ["f"]
