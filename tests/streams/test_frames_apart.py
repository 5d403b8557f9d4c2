"""What tsnc tells of a message whose frames are slow, or costly, because they go apart."""

import json
import os
import random

import pytest

from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", 1))

CAMERA = """param limit = 1ms; param train = false; param waits = 0ns;
network { rate = 1Gbps; processing = 2us; }
host camera, pc; bridge near { margin = 12us; } bridge far { margin = 12us; }
link camera <-> near; link near <-> far; link far <-> pc;
flow image: camera -> pc {
  cycle = 2ms; payload = 45kB; deadline = limit; back_to_back = train; max_wait = waits;
}
"""


def test_the_spread_of_each_frame_proves_a_message_late():
    """A frame takes 12.336us, so its last window is 36.336us long. The first takes 3 x 12.24us, two
    bridges and two margins, which is 64.72us; the other 29 add 1053.744us."""
    said = tsnc("check", "-", stdin=CAMERA, expect=1).stderr
    assert "its 30 frames take at least 1.118464ms" in said
    assert "`back_to_back = true`" in said
    tsnc("solve", "-", "-q", "-D", "train=true", stdin=CAMERA)
    tsnc("solve", "-", "-q", "-D", "limit=1.118464ms", stdin=CAMERA)


def test_frames_that_may_wait_shed_their_spread():
    tsnc("check", "-", "-D", "waits=100us", stdin=CAMERA)


def test_a_train_that_would_be_late_too_is_not_advised():
    assert "back_to_back = true" not in tsnc("check", "-", "-D", "limit=300us", stdin=CAMERA,
                                             expect=1).stderr


def random_ring(rng):
    lines = [f"network {{ processing = 2us; tick = {rng.choice([1, 100, 1000])}ns; "
             f"sync_error = {rng.choice([0, 300])}ns; send_jitter = {rng.choice([0, 900])}ns; }}",
             "host a, b; param limit = 1s;"]
    cables = ["a <-> s[0]", "s[2] <-> b", *(f"s[{i}] <-> s[{(i + 1) % 4}]" for i in range(4))]
    lines += [f"bridge s[{i}] {{ margin = {rng.choice([0, 1, 15])}us; "
              f"processing_jitter = {rng.choice([0, 700, 9000])}ns; }}" for i in range(4)]
    lines += [f"link {cable} {{ rate = {rng.choice([100, 1000, 1000])}Mbps; }}" for cable in cables]
    lines.append(f"flow f: a -> b {{ frequency = {rng.choice([60, 100])}Hz; deadline = limit; "
                 f"payload = {rng.randrange(1600, 20000)}B; %s }}")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(20 * CASES))
def test_no_latency_that_a_route_reaches_is_proved_impossible(seed):
    text = random_ring(random.Random(seed))
    plans = [tsnc("solve", "-", "--json", stdin=text % f"route = [a, s[0], s[{by}], s[2], b];")
             for by in (1, 3)]
    least = min(json.loads(plan.stdout)["flows"][0]["latency_ns"] for plan in plans)
    tsnc("check", "-", "-D", f"limit={least}ns", stdin=text % "")


@pytest.mark.parametrize("change", [
    ("-> pc {", "-> [pc, far] {"),
    ("deadline = limit;", "} task t: pc { cycle = 2ms; duration = 1us; } "
                          "chain c: image -> t { deadline = limit; } flow back: pc -> camera { "
                          "cycle = 2ms; size = 64B;")])
def test_a_rejection_says_what_the_frames_take_alone(change):
    run = tsnc("solve", "-", "--json", "--engine", "search", "--time-limit", "1",
               stdin=CAMERA.replace(*change), expect=3)
    [rejected] = json.loads(run.stdout)["rejected"]
    assert "even alone on its quickest route, its 30 frames take 1.118464ms" in rejected["reason"]


def test_a_long_gate_list_is_put_down_to_the_frames():
    text = CAMERA.replace("cycle = 2ms; payload = 45kB", "cycle = 50ms; payload = 900kB")
    said = tsnc("solve", "-", "-D", "limit=50ms", stdin=text).stderr
    assert "W016" in said and "each of the 600 frames of flow `image` has its own window" in said
    assert "W016" not in tsnc("solve", "-", "-D", "limit=50ms", "-D", "train=true",
                              stdin=text).stderr
