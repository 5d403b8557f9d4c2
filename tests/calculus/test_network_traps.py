"""Known ways to get end-to-end bounds wrong. Each test gives the bound as worked out by hand, and
where it can, has the simulation pass what the mistake would have promised.

Links run at 100 Mbit/s without overhead, so 125 bytes take 10 us. Times here are in us."""

import json
from fractions import Fraction

import pytest

from support.tool import tsnc
from support.wire import Rig

NETWORK = "network { rate = 100Mbps; preamble = 0B; gap = 0B; best_effort_frame = none; }\n"


def size(time):
    return f"{time * 100}bit"


def flow(name, priority, frame, burst=1, rate=1, ends="a -> b", more=""):
    return (f"flow {name}: {ends} {{ scheduled = false; priority = {priority};"
            f" size = {size(frame)}; arrival = token_bucket({size(frame * burst)}, {rate}Mbps);"
            f" {more} }}\n")


def port(terms="", shut=(), cycle=1000):
    """One link from a to b, whose gate is shut to the flows in these intervals."""
    intervals = ", ".join(f"{start}us..{end}us" for start, end in shut)
    gate = f"schedule g {{ cycle = {cycle}us; open = [{intervals}]; }}\n" if shut else ""
    terms += " schedule = g;" if shut else ""
    return f"{NETWORK}{gate}host a, b; link a -> b {{ {terms} }}\n"


def shaper(slopes):
    rates = ", ".join(f"{slope}Mbps" for slope in slopes.values())
    return f"credit_shaped = {list(slopes)}; idle_slope = [{rates}];"


def analysis(spec, expect=0):
    found = json.loads(tsnc("analyze", "-", "--json", stdin=spec, expect=expect).stdout)
    queues = {(entry["port"], queue["priorities"][0]): queue
              for entry in found["ports"] for queue in entry["queues"]}
    return {flow["name"]: flow for flow in found["flows"]}, queues


@pytest.fixture
def both(tmp_path):
    """The bound of flow f, and the worst delay in a simulation, which may not pass it."""
    def run(spec):
        bound = analysis(spec)[0]["f"]["delay_ns"]
        seen = Rig(tmp_path, spec).simulate()["flows"]["f"]["greatest_ns"]
        assert seen <= bound
        return Fraction(bound, 1000), Fraction(seen, 1000)
    return run


def test_a_link_passes_whole_frames_and_not_a_fluid(both):
    """As a fluid, one link into another of the same rate would never make a queue."""
    line = "host a, b; bridge s; link a -> s; link s -> b;\n"
    assert both(NETWORK + line + flow("f", 3, frame=50, burst=2)) == (150, 150)


def test_a_frame_that_does_not_fit_waits_for_the_opening(both):
    """Without the guard band the bound would be 180. With service that only has to reach the data
    ahead of the frame, which is none, it would be 30."""
    bound, seen = both(port(shut=[(100, 250)]) + flow("f", 3, frame=30))
    assert bound == 30 + 150 + 30 and seen > bound - 1


def test_higher_frames_widen_the_guard_band(both):
    """No gap but the last holds a frame of h, so those pile up. With a guard band of its own size,
    f would be through after a few gaps."""
    gate = port(shut=[(start, start + 5) for start in range(0, 600, 75)], cycle=1500)
    bound, seen = both(gate + flow("h", 5, frame=80, rate=50) + flow("f", 3, frame=5, rate=2))
    assert bound > 80 + 530 and seen > 400


def test_credit_rises_in_the_guard_band(both):
    """The tight case. With frozen credit the greatest would be 0. The slope is the one in force,
    and is not scaled again."""
    spec = port(shaper({5: 20}), shut=[(0, 300)]) + flow("f", 5, frame=100, burst=2, rate=5)
    queue = analysis(spec)[1]["a -> b", 5]
    assert queue["credit_max_bit"] in (2000, 2001) and queue["credit_min_bit"] == -80 * 100
    bound, seen = both(spec)
    assert int(bound) == 100 + 300 + 500 + 100 and seen > bound * Fraction(95, 100)


def test_guard_bands_count_against_the_slopes():
    """Slopes of 95 Mbit/s fit the line, but guard bands take a fifth of the open time."""
    flows, queues = analysis(port(shaper({5: 95}), shut=[(0, 500)]) + flow("f", 5, frame=100))
    assert flows["f"]["delay_ns"] is None and queues["a -> b", 5]["credit_max_bit"] is None
    assert "credit without a limit" in flows["f"]["costliest"]["cause"]


@pytest.mark.parametrize("rate, is_carried", [(9, True), (11, False)])
def test_a_shaper_sends_its_slope_only_while_the_gate_is_open(rate, is_carried):
    spec = port(shaper({5: 20}), shut=[(0, 500)]) + flow("f", 5, frame=10, rate=rate)
    found = analysis(spec, expect=0 if is_carried else 1)[0]["f"]
    assert (found["delay_ns"] is not None) == is_carried
    assert ("overloaded" in found["costliest"]["cause"]) != is_carried


def test_a_lower_shaper_gains_more_credit_than_one_frame_gives():
    """The usual formula for `hicredit` would give 4 the 800 bits of one lower frame."""
    terms = shaper({5: 50, 4: 10}) + f"best_effort_frame = {size(80)};"
    queues = analysis(port(terms) + flow("h", 5, frame=40) + flow("f", 4, frame=20))[1]
    assert queues["a -> b", 5]["credit_max_bit"] == 4000
    assert queues["a -> b", 4]["credit_max_bit"] == 10 * (8000 + 2000) // 50


def test_credit_rises_while_an_unshaped_class_sends(both):
    """So the shaper keeps its whole slope in the long run, and not 60% of it."""
    spec = port(shaper({4: 30})) + flow("h", 6, frame=20, burst=5, rate=40)
    spec += flow("f", 4, frame=30, rate=30)
    assert analysis(spec)[1]["a -> b", 4]["credit_max_bit"] == 30 * 10000 // 60
    bound, seen = both(spec)
    assert abs(bound - (Fraction(100) / Fraction(6, 10) + 30)) < 1 and seen > 100 + 30 + 30


def test_a_shaper_may_release_more_than_just_arrived(both):
    """The class above has saved credit behind a lower frame, and spends it ahead of f."""
    terms = shaper({5: 80}) + f"best_effort_frame = {size(100)};"
    bound, seen = both(port(terms) + flow("h", 5, frame=10, burst=60, rate=2) + flow("f", 3, 10))
    assert seen > 100 + 400 and bound < 750


def test_a_frame_is_in_the_backlog_until_it_has_left():
    """The service counts bits as they leave, so the distance to it is a frame short."""
    queue = analysis(port() + flow("f", 3, frame=50, burst=3))[1]["a -> b", 3]
    assert queue["backlog_bit"] == (3 + 1) * 5000


def test_bursts_grow_from_hop_to_hop(both):
    """A sum of per-hop figures for the talkers' own bursts would give 3 * (10 + 100)."""
    line = "host a, b; bridge s, t; link a -> s; link s -> t; link t -> b { rate = 20Mbps; }\n"
    cross = "host c; link c -> s; host d; link t -> d;\n" + flow("x", 5, 100, 8, ends="c -> d")
    _, seen = both(NETWORK + line + cross + flow("f", 3, frame=10, rate=15))
    alone = analysis(NETWORK + line + flow("f", 3, frame=10, rate=15))[1]["t -> b", 3]
    crossed = analysis(NETWORK + line + cross + flow("f", 3, frame=10, rate=15))[1]["t -> b", 3]
    assert crossed["delay_ns"] > 5 * alone["delay_ns"] and seen > 800


def test_cut_through_adds_to_the_jitter():
    def jitter(terms):
        line = f"host a, b; bridge s {{ {terms} }} link a -> s; link s -> b;\n"
        return analysis(NETWORK + line + flow("f", 3, frame=100))[0]["f"]["jitter_ns"]

    assert jitter("") == 0 and jitter(f"cut_through = {size(2)};") == 98_000


def test_a_lower_frame_that_was_cut_goes_on_after_the_closing(both):
    """Without preemption no frame runs through a closing."""
    terms = f"preemption = true; best_effort_frame = {size(120)};"
    bound, seen = both(port(terms, shut=[(0, 200)]) + flow("f", 3, frame=10))
    assert 120 + 200 + 10 <= seen <= bound < 350


def test_a_lower_frame_may_begin_at_every_closing(both):
    """A frame of f cannot be cut. Where it does not fit, the least piece of a lower one may. With
    one lower frame in all, the bound would be 1.4 ms."""
    spec = port("preemption = true;", shut=[(0, 100)], cycle=300)
    spec = spec.replace("preamble = 0B; gap = 0B;", "") + """
        let rare = { scheduled = false; cycle = 10ms; };
        flow f: a -> b { use rare; priority = 5; size = 123B; min_size = 100B; frames = 60; }
        flow low: a -> b { use rare; priority = 2; size = 1500B; frames = 20; }"""
    assert both(spec)[1] > 2000


def test_an_express_frame_waits_only_for_what_cannot_be_cut(both):
    """It also passes the higher priority, which is not express."""
    terms = f"preemption = true; express = [3]; best_effort_frame = {size(120)};"
    bound, seen = both(port(terms) + flow("f", 3, frame=10) + flow("h", 6, frame=100, burst=3))
    assert bound == Fraction(143 * 8, 100) + 10 and seen > 10 + 5


def test_each_express_frame_costs_the_others_a_cut(both):
    """Express frames of 8 us take a fifth of the link. Without their cuts, f would be through in
    (1000 + 8) / 0.8 = 1260 us."""
    spec = port("preemption = true; express = [6];").replace("preamble = 0B; gap = 0B;", "") + """
        flow e: a -> b { scheduled = false; priority = 6; cycle = 40us; size = 80B; }
        flow f: a -> b { scheduled = false; priority = 3; cycle = 9ms;
                         size = 1230B; frames = 10; }"""
    bound, seen = both(spec)
    assert 1300 < seen and bound < 1350


def chain(bridges, terms=""):
    """From a to b. Each port is shut for 100 us of every 1000, by a clock of its own."""
    nodes = ["a", *(f"s{i}" for i in range(bridges)), "b"]
    text = f"{NETWORK} host a, b; bridge {', '.join(nodes[1:-1])};\n"
    for i, (near, far) in enumerate(zip(nodes, nodes[1:])):
        start = i * 110 % 900
        text += (f"schedule g{i} {{ cycle = 1ms; open = [{start}us..{start + 100}us]; }}\n"
                 f"link {near} -> {far} {{ schedule = g{i}; {terms} }}\n")
    return text


def test_a_burst_is_paid_once_along_a_chain(both):
    """Each port serves 89% after 110 us. So 6 ports take 6 * (110 + 10) + 4990 / 0.89 us."""
    spec = chain(5) + flow("f", 3, frame=10, burst=500)
    bound, seen = both(spec)
    found = analysis(spec)[0]["f"]
    assert 5600 < seen and bound <= 6 * 120 + Fraction(499000, 89) + 1
    assert found["method"] == "whole_path"
    assert sum(hop["delay_ns"] for hop in found["hops"]) > found["delay_ns"] + 500_000


def test_a_gate_limits_what_leaves_its_port():
    """Half of the time is open before s, so a link of 60 Mbit/s after it falls behind only for
    one opening: by 500 us * 40%, and the frame that was whole. By the first link's rate alone, the
    whole burst would count."""
    spec = NETWORK + """schedule g { cycle = 1ms; open = [0us..500us]; }
        host a, b; bridge s; link a -> s { schedule = g; } link s -> b { rate = 60Mbps; }"""
    queue = analysis(spec + flow("f", 3, frame=6, burst=1000))[1]["s -> b", 3]
    assert 300_000 < queue["delay_ns"] < 360_000


def ring(rate, terms=""):
    """Five bridges one way round. Each flow crosses four of their links."""
    text = f"{NETWORK} network {{ {terms} }}\n" + "".join(
        f"host h{i}; bridge s{i}; link h{i} <-> s{i}; link s{i} -> s{(i + 1) % 5};\n"
        for i in range(5))
    names = "f", "g", "h", "i", "j"
    return text + "".join(flow(name, 3, frame=20, rate=rate, ends=f"h{i} -> h{(i + 4) % 5}")
                          for i, name in enumerate(names))


def test_flows_that_travel_together_do_not_make_each_other_burstier(both):
    """Flow by flow, it would converge only while 6 r^2 < 1 - 3 r: up to a rate of 22.87%."""
    assert both(ring(23))[0] < 2000


def test_no_bound_on_a_ring_is_not_an_overload():
    found = analysis(ring(24.9))[0]["f"]
    assert found["delay_ns"] is None and "round a ring" in found["costliest"]["cause"]
    assert "overloaded" in analysis(ring(26), expect=1)[0]["f"]["costliest"]["cause"]


def test_asynchronous_shapers_bound_a_full_ring(both):
    """Each of four ring ports has four bursts of one frame, and the two host links have one."""
    assert both(ring(25, "asynchronous_shaped = [3];"))[0] == 4 * 80 + 2 * 20


MERGE = NETWORK + """host a, b, c; bridge s, t; link a -> s; link c -> s;
    link s -> t { %s } link t -> b { asynchronous_shaped = [3]; }"""


def test_an_asynchronous_shaper_is_free_only_behind_shaped_traffic(both):
    flows = flow("f", 3, frame=10, burst=4) + flow("x", 3, frame=50, ends="c -> b")
    assert both(MERGE % "asynchronous_shaped = [3];" + flows)[0] == 40 + 90 + 90
    found = analysis(MERGE % "" + flows)[0]["f"]
    assert found["delay_ns"] is None and "met without one" in found["costliest"]["cause"]
    flows += flow("y", 3, frame=10, rate=99, ends="t -> b")
    assert "overloaded" in analysis(MERGE % "" + flows, expect=1)[1]["t -> b", 3]["cause"]


def test_flows_that_came_the_whole_way_together_pass_it_for_free(both):
    assert both(MERGE % "" + flow("f", 3, frame=10, burst=4))[0] == 40 + 10 + 40


def test_an_asynchronous_shaper_spaces_frames_that_were_bunched(tmp_path):
    """Frames of x pile up behind a gate. Unshaped, they hold f up together on the last link."""
    def worst(terms):
        spec = NETWORK + f"""schedule g {{ cycle = 1ms; open = [0us..500us]; }}
            host a, b, c; bridge s; link a -> s; link c -> s {{ schedule = g; }}
            link s -> b {{ {terms} }}"""
        spec += flow("x", 5, 10, rate=20, ends="c -> b") + flow("f", 3, 10, rate=9)
        return Rig(tmp_path, spec).simulate()["flows"]["f"]["greatest_ns"]

    assert worst("") > 100_000 and worst("asynchronous_shaped = [5];") <= 30_000


def test_all_eight_priorities_are_free_without_windows(both):
    others = "".join(flow(f"p{priority}", priority, frame=10) for priority in range(7))
    assert both(port() + others + flow("f", 7, frame=10))[0] == 10 + 10
    timed = "flow w: a -> b { cycle = 1ms; size = 64B; }"
    assert "E175" in tsnc("check", "-", stdin=port() + flow("f", 7, 10) + timed, expect=2).stderr


def test_a_tree_counts_once_on_a_port():
    star = "host a, b, c; bridge s; link a -> s; link s -> b; link s -> c { rate = 50Mbps; }\n"
    found = analysis(NETWORK + star + flow("f", 3, frame=10, ends="a -> [b, c]"))[0]["f"]
    assert [end["delay_ns"] for end in found["listeners"]] == [20_000, 30_000]
