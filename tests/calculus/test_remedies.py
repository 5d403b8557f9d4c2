"""What tsnc says would help a rejected flow does help, and `--time-limit` ends an analysis."""

import json

import pytest

from support.tool import tsnc
from support.wire import Rig

LINE = """network { rate = 100Mbps; %(network)s }
    host a, b, c; bridge s; link a -> s; link c -> s; link s -> b;
    flow bulk: c -> b { scheduled = false; priority = 4; cycle = 20ms; size = 1500B; frames = 20; }
    flow f: a -> b { scheduled = %(scheduled)s; priority = %(priority)s; cycle = 1ms; size = 100B;
                     deadline = %(deadline)s; }"""
PLAIN = {"network": "", "scheduled": "false", "priority": 3}
CHANGES = {
    "`priority = 6`": {"priority": 6},
    "3 in `asynchronous_shaped` on every port": {"network": "asynchronous_shaped = [3];"},
    "4 in `credit_shaped` on every port": {"network": "credit_shaped = [4];"},
    "`preemption` with 3 in `express` on every port": {
        "network": "preemption = true; express = [3];"},
    "windows, by `scheduled = auto`": {"scheduled": "auto"},
}


def solve(spec):
    return json.loads(tsnc("solve", "-", "--json", stdin=spec, expect=(0, 3)).stdout)


@pytest.mark.parametrize("deadline, count", [("900us", 4), ("100us", 2), ("30us", 1)])
def test_the_changes_that_are_named_are_those_that_work(deadline, count):
    terms = PLAIN | {"deadline": deadline}
    [rejected] = solve(LINE % terms)["rejected"]
    named = rejected["reason"].partition("each is enough: ")[2].split("; ")
    assert len(named) == count
    assert named == [words for words, change in CHANGES.items()
                     if solve(LINE % (terms | change))["status"] == "complete"]
    assert "; ".join(named) in tsnc("analyze", "-", stdin=LINE % terms, expect=1).stderr


def test_what_does_not_help_is_named_as_such():
    spec = (LINE % (PLAIN | {"deadline": "30us"})).replace(
        "cycle = 1ms;", "arrival = token_bucket(120B, 1Mbps);")
    assert "none is enough: `priority = 6`; " in solve(spec)["rejected"][0]["reason"]


def test_windows_are_tried_for_a_message_at_any_rate():
    spec = (LINE % (PLAIN | {"deadline": "300us"})).replace(
        "cycle = 1ms; size = 100B;", "frequency = 30Hz; payload = 1600B;")
    assert solve(spec)["rejected"][0]["reason"].endswith("with `back_to_back = true`")
    cured = spec.replace("false; priority = 3;", "auto; back_to_back = true; priority = 3;")
    assert solve(cured)["status"] == "complete"


def test_windows_move_by_lot_where_the_estimate_misleads():
    spec = """network { rate = 1Gbps; processing_jitter = 3us; }
        host a, b; bridge s, t; link a -> s; link s -> t; link t -> b;
        flow w: a -> b { cycle = 80us; size = 128B; }
        flow v: a -> b { cycle = 40us; size = 64B; }
        let queued = { scheduled = false; priority = 2; cycle = 80us; };
        flow f: a -> b { use queued; size = 240B; deadline = 78us; }
        flow g: a -> b { use queued; size = 128B; }"""
    assert solve(spec)["status"] == "complete"


def test_a_time_limit_that_has_passed_leaves_the_verdict_open(tmp_path):
    rig = Rig(tmp_path, LINE % (PLAIN | {"deadline": "none"}))
    assert "E663" in rig.run("verify", "--time-limit", "0.000001", expect=3).stderr
    assert "E663" in rig.analyze("--time-limit", "0.000001", expect=3).stderr
    assert rig.run("verify", "--time-limit", 100).stdout.startswith("valid")
