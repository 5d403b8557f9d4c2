"""A frame may wait behind an installed schedule until that list next opens."""

import json

import pytest

from support.tool import tsnc
from support.wire import Rig

# The frame is ready on `sw -> b` 3us after its phase, and takes 1.096us there with its gap.
SPEC = """network {{ rate = 1Gbps; processing = 2us; sync_error = 100ns; tick = {tick}; }}
    schedule fixed {{ cycle = 100us; open = [{open}]; }}
    host a, b; bridge sw; link a -> sw; link sw -> b {{ schedule = fixed; }}
    flow f: a -> b {{ cycle = {cycle}; size = 117B; {flow} }}"""


def spec(flow="phase = 0us; max_wait = 50us;", tick="1ns", open="40us..45us", cycle="100us"):
    return SPEC.format(flow=flow, tick=tick, open=open, cycle=cycle)


def solve(text, *flags, expect=0):
    return json.loads(tsnc("solve", "-", "--json", *flags, stdin=text, expect=expect).stdout)


@pytest.mark.parametrize("engine", ["search", "z3"])
@pytest.mark.parametrize("parts, start, latency", [
    ({}, 40_000, 40_000 + 96 + 1000 + 100),
    ({"tick": "1us", "open": "40950ns..45us"}, 40_000, 42_000 + 1000 + 100),
    ({"cycle": "50us", "open": "20us..25us, 70us..72us"}, 20_000, 21_196),
])
def test_the_window_takes_in_the_overrun(engine, parts, start, latency, tmp_path):
    rig = Rig(tmp_path, spec(**parts), solve(spec(**parts), "--engine", engine))
    [flow] = rig.plan["flows"]
    assert flow["hops"][1]["waits"]
    assert (flow["hops"][1]["start_ns"], flow["latency_ns"]) == (start, latency)
    assert start + 1000 < rig.simulate()["flows"]["f"]["greatest_ns"] <= latency


def test_a_free_gap_makes_way_for_a_frame_that_must_wait():
    text = spec("phase = 20us; max_wait = 50us;")
    text = text.replace("link a -> sw;", "link a -> sw { free_gap = 95us; }")
    assert solve(text, "--engine", "search")["status"] == "complete"


def test_a_frame_that_can_pass_does_not_wait():
    assert "waits" not in solve(spec("max_wait = 50us;"))["flows"][0]["hops"][1]


@pytest.mark.parametrize("parts", [
    {"flow": "phase = 0us; max_wait = 37195ns;"},
    {"open": "40us..41191ns"},
    {"open": "10us..10500ns, 40us..45us"},
    {"cycle": "50us", "open": "20us..25us, 69us..75us"},
], ids=["too long", "too short", "not the next opening", "not in every cycle"])
def test_a_wait_that_the_list_does_not_give_is_impossible(parts):
    assert solve(spec(**parts), expect=1)["status"] == "infeasible"


@pytest.mark.parametrize("times, code", [("39us..45us", "E535"), ("41us..45us", "E552")])
def test_the_verifier_wants_the_opening_where_the_wait_ends(times, code, tmp_path):
    rig = Rig(tmp_path, spec(open=times), solve(spec()))
    assert code in rig.run("verify", expect=1).stderr


def test_an_update_admits_such_a_frame_and_keeps_it(tmp_path):
    rig = Rig(tmp_path, spec(open="40us..45us, 60us..65us"))
    (tmp_path / "new.tsn").write_text(spec(open="40us..45us, 60us..65us") + """
        flow g: a -> b { cycle = 100us; size = 117B; phase = 45us; max_wait = 20us; }""")
    result = tsnc("update", "new.tsn", "--from", "plan.json", "--json", cwd=tmp_path)
    plan = json.loads(result.stdout)
    assert plan["flows"][0]["hops"] == rig.plan["flows"][0]["hops"]
    assert plan["flows"][1]["hops"][1]["start_ns"] == 60_000
