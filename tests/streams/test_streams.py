"""Rates, payloads and windows that vary. Plans are unrolled here with exact fractions, by rules
written from the manual, and their frames are sent by the simulator."""

import csv
import io
import json
import math
import os
import random
from fractions import Fraction

import pytest

from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", 1))

LINE = """network { rate = 1Gbps; processing = 2us; %s }
host a, b, c; bridge sw;
link a <-> sw { rate = 100Mbps; } link b <-> sw; link c <-> sw;
"""


def solve(folder, text, *options, expect=0):
    (folder / "net.tsn").write_text(text)
    tsnc("solve", "net.tsn", "-q", "-o", "plan.json", *options, cwd=folder, expect=expect)
    return json.loads((folder / "plan.json").read_text())


def flows_of(plan):
    return {flow["name"]: flow for flow in plan["flows"]}


def windows(flow, hop):
    starts = hop.get("starts_ns", [hop["start_ns"]])
    return list(zip(starts, hop.get("lengths_ns", [hop["length_ns"]] * len(starts))))


def period(flow):
    return flow.get("period_ns", flow["cycle_ns"])


def assert_wires_are_free(plan):
    """Lays all windows out over the hyper-cycle."""
    hyper_cycle = math.lcm(*map(period, plan["flows"]))
    links = {}
    for flow in plan["flows"]:
        for hop in flow["hops"]:
            links.setdefault((hop["from"], hop["to"]), []).extend(
                ((start + lap) % hyper_cycle, length) for start, length in windows(flow, hop)
                for lap in range(0, hyper_cycle, period(flow)))
    for held in map(sorted, links.values()):
        for (start, length), (after, _) in zip(held, held[1:] + [(held[0][0] + hyper_cycle, 0)]):
            assert start + length <= after


def delays(flow, cycle, idle):
    """From each message being ready to its last bit at the listener; `idle` is the last gap."""
    last = windows(flow, flow["hops"][-1])
    messages = period(flow) // cycle
    phase = flow.get("phase_ns", flow["hops"][0]["start_ns"])
    each = len(last) // messages
    return [sum(last[(k + 1) * each - 1]) - idle - phase - k * cycle for k in range(messages)]


@pytest.mark.parametrize("payload, more, sizes", [
    ("1B", "", [64]), ("42B", "", [64]), ("43B", "", [65]), ("1500B", "", [1522]),
    ("1501B", "", [1522, 64]), ("3000B", "header = 28B;", [1522, 1522, 106]),
    ("10kB", "max_payload = 9000B;", [9022, 1022]),
])
def test_a_payload_is_cut_and_padded(tmp_path, payload, more, sizes):
    text = LINE % "" + f"flow f: b -> c {{ cycle = 1ms; payload = {payload}; {more} }}"
    flow, = solve(tmp_path, text)["flows"]
    assert [length for _, length in windows(flow, flow["hops"][0])] == [
        (size + 20) * 8 for size in sizes]
    train, = solve(tmp_path, text.replace("cycle", "back_to_back = true; cycle"))["flows"]
    assert train["hops"][1]["length_ns"] == sum(size + 20 for size in sizes) * 8
    assert train["latency_ns"] == (sizes[0] + 8) * 8 + 2000 + train["hops"][1]["length_ns"] - 96


@pytest.mark.parametrize("tick", [1, 100, 1000])
def test_a_talker_sends_on_the_first_tick(tmp_path, tick):
    text = LINE % f"tick = {tick}ns;" + "flow f: b -> sw { frequency = 4.8kHz; size = 136B; }"
    flow, = solve(tmp_path, text)["flows"]
    cycle = Fraction(625_000, 3)
    assert flow["hops"][0]["starts_ns"] == [math.ceil(k * cycle / tick) * tick for k in range(3)]
    spans = delays(flow, cycle, 96)
    assert (flow["latency_ns"], flow["jitter_ns"]) == (math.ceil(max(spans)),
                                                       math.ceil(max(spans) - min(spans)))
    assert "cycle = 625us / 3;" in tsnc("check", "--flat", "net.tsn", cwd=tmp_path).stdout


def test_a_frequency_from_a_table(tmp_path):
    (tmp_path / "t.csv").write_text("Name,Rate [Hz],Other\nf,4800,4.8 kHz\n")
    flat = [
        tsnc("check", "--flat", "-", cwd=tmp_path, stdin=LINE % "strictly_periodic = true;" + f"""
             template send(class) {{ flow f: b -> c {{ use class; size = 64B; }} }}
             for row in table("t.csv") {{ let rate = row.rate; {statement} }}""").stdout
        for statement in (
            "flow f: b -> c { frequency = row.rate; size = 64B; }",
            "flow f: b -> c { frequency = rate; size = 64B; }",
            "send({ frequency = row.rate; });", "send({ frequency = row.other; });",
            "send({ cycle = 1s / row.rate; });", "send({ cycle = 1 / (row.rate * 1Hz); });")]
    assert len(set(flat)) == 1 and "625us / 3" in flat[0]


@pytest.mark.parametrize("attributes, version", [
    ("cycle = 250us; size = 64B;", 1), ("cycle = 1s / 4000; size = 64B;", 1),
    ("cycle = 1 / 4000Hz; size = 64B;", 3), ("cycle = 1s / 4800; size = 64B;", 3),
    ("cycle = 1ms; payload = 1B;", 3), ("cycle = 1ms; size = 64B; strictly_periodic = true;", 3),
])
def test_only_new_words_make_a_plan_of_version_3(tmp_path, attributes, version):
    assert solve(tmp_path, LINE % "" + f"flow f: b -> c {{ {attributes} }}")["version"] == version
    flat = tsnc("check", "--flat", "net.tsn", cwd=tmp_path).stdout
    assert solve(tmp_path, flat)["version"] == version


def test_images_stay_short_beside_quick_flows(tmp_path):
    plan = solve(tmp_path, """
        network { rate = 1Gbps; processing = 2us; sync_error = 100ns; }
        host computer, camera[0..4], drive[0..4]; bridge sw[0..4];
        for i in 0..4 {
          link (sw[i - 1] if i > 0 else computer) <-> sw[i];
          link camera[i] <-> sw[i] { rate = 100Mbps; } link drive[i] <-> sw[i];
          flow image[i]: camera[i] -> computer { frequency = 30Hz; payload = 100kB; }
          for k in 0..10 { flow control[i][k]: drive[i] -> computer { cycle = 1ms; size = 256B; } }
        }""")
    on_wire = (100_000 + 67 * 42) * 80
    assert all(on_wire < flow["latency_ns"] < 1.25 * on_wire
               for flow in plan["flows"] if flow["name"].startswith("image"))
    assert_wires_are_free(plan)


def test_windows_vary_only_where_they_must(tmp_path):
    plan = flows_of(solve(tmp_path, LINE % "strictly_periodic = false;" + """
        flow quick: a -> c { cycle = 100us; duration = 12us; }
        flow beat: b -> c { cycle = 120us; duration = 12us; }
        flow alone: c -> b { cycle = 140us; duration = 12us; }"""))
    assert sorted(period(flow) // flow["cycle_ns"] for flow in plan.values()) in ([1, 1, 5],
                                                                                  [1, 1, 6])
    assert "period_ns" not in plan["alone"]


def test_a_fixed_phase_leaves_only_waits_to_vary(tmp_path):
    plan = solve(tmp_path, LINE % "scheduled_priorities = [6, 7];" + """
        flow rigid: a -> c { cycle = 100us; duration = 12us; phase = 0us; }
        flow f: b -> c { cycle = 120us; duration = 12us; phase = 0us; max_wait = 30us;
                         strictly_periodic = false; }""")
    sent, relayed = flows_of(plan)["f"]["hops"]
    assert sent["starts_ns"] == list(range(0, 600_000, 120_000))
    assert len({late - soon for soon, late in zip(sent["starts_ns"], relayed["starts_ns"])}) > 1
    assert_wires_are_free(plan)


def drawn_flows(rng):
    flows = {}
    for name in "fghi":
        cycle = rng.choice([Fraction(625_000, 3), Fraction(10**6, 6), 250_000, 200_000, 500_000])
        body = rng.choice(["size = 700B;", "payload = 1600B;", "size = 300B; frames = 3; "
                           "back_to_back = false;", "payload = 2000B; back_to_back = true;"])
        limits = {"deadline": rng.choice([150_000, 400_000]), "jitter": rng.choice([3000, 90_000])}
        body += f" cycle = {cycle.numerator}ns / {cycle.denominator};"
        body += "".join(f" {key} = {value}ns;" for key, value in limits.items())
        body += rng.choice(["", " max_wait = 50us;"]) + rng.choice(
            ["", " strictly_periodic = false;", " strictly_periodic = false;"])
        flows[name] = f"flow {name}: {rng.choice('bd')} -> c {{ {body} }}\n", cycle, limits
    return flows


def drawn_network(rng):
    tick = rng.choice([1, 1, 200])
    return (LINE % f"tick = {tick}ns; scheduled_priorities = [6, 7];" + "host d; link d <-> sw;\n")


@pytest.mark.parametrize("seed", range(12 * CASES))
def test_drawn_streams_keep_their_promises_also_after_an_update(tmp_path, seed):
    rng = random.Random(seed)
    network, flows = drawn_network(rng), drawn_flows(rng)
    lines = [line for line, _, _ in flows.values()]
    limit = "--time-limit", "300ms", "--engine", "search"
    old = solve(tmp_path, network + "".join(lines[:3]), *limit, expect=(0, 1, 3))
    (tmp_path / "next.tsn").write_text(network + "".join(lines))
    tsnc("update", "next.tsn", "--from", "plan.json", "-q", "-o", "next.json", *limit[:2],
         cwd=tmp_path, expect=(0, 1, 3))
    new = json.loads((tmp_path / "next.json").read_text())
    assert flows_of(old) and flows_of(old).keys() <= flows_of(new).keys()
    for plan in old, new:
        assert_wires_are_free(plan)
        for name, flow in flows_of(plan).items():
            _, cycle, limits = flows[name]
            spans = delays(flow, cycle, 96)
            assert math.ceil(max(spans)) == flow["latency_ns"] <= limits["deadline"]
            assert max(spans) - min(spans) <= flow["jitter_ns"] <= limits["jitter"]
            assert new["activation_period_ns"] % period(flow) == 0
    tsnc("simulate", "next.tsn", "next.json", "-q", "--rounds", "8", cwd=tmp_path)
    tsnc("verify", "next.tsn", "next.json", "--from", "plan.json", cwd=tmp_path)


CAMERA = LINE % "" + "flow f: a -> c { cycle = 10ms / 3; payload = 4000B; }"


def shifted(indices, by):
    def change(flow):
        for hop in flow["hops"]:
            for index in indices:
                hop["starts_ns"][index] += by
    return change


def swapped(flow):
    for hop in flow["hops"]:
        hop["starts_ns"][3:5] = hop["starts_ns"][4:2:-1]


def without_period(flow):
    for item in flow, *flow["hops"]:
        for key in "period_ns", "starts_ns", "lengths_ns":
            item.pop(key, None)


@pytest.mark.parametrize("change, code, words", [
    (shifted([3, 4, 5], -1), 1, "starts message 1 at"),
    (shifted([3, 4, 5], 1), 1, "starts message 1 at"),
    (shifted([8], 1000), 1, "differ from those of message 0"),
    (swapped, 1, "out of order"),
    (without_period, 1, "needs a period"),
    (lambda flow: flow.update(period_ns=20_000_000), 1, "not 3 cycles of 10ms / 3"),
    (lambda flow: flow.update(phase_ns=-1), 1, "has a phase that"),
    (lambda flow: flow.update(latency_ns=flow["latency_ns"] - 1), 1, "has a latency of"),
    (lambda flow: flow["hops"][1]["starts_ns"].__setitem__(4, 3_600_000), 1, "must start on"),
    (lambda flow: flow["hops"][1].pop("lengths_ns"), 1, "takes"),
    (lambda flow: flow["hops"][1]["starts_ns"].pop(), 2, "for each of `starts_ns`"),
    (lambda flow: flow["hops"][1].pop("starts_ns"), 2, "starts_ns"),
    (lambda flow: flow["hops"][0]["starts_ns"].__setitem__(1, "soon"), 2, "whole number"),
    (lambda flow: flow.pop("period_ns"), 2, "period_ns"),
    (lambda flow: flow.update(messages=2), 2, "whole number of cycles"),
])
def test_the_verifier_refuses_a_damaged_period(tmp_path, change, code, words):
    plan = solve(tmp_path, CAMERA)
    change(plan["flows"][0])
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    assert words in tsnc("verify", "net.tsn", "plan.json", cwd=tmp_path, expect=code).stderr


def with_period(flow, messages, phase):
    flow.update(period_ns=messages * flow["cycle_ns"], phase_ns=phase)
    for hop in flow["hops"]:
        hop["starts_ns"] = [hop["start_ns"] + k * flow["cycle_ns"] for k in range(messages)]


@pytest.mark.parametrize("messages", [1, 2])
def test_an_update_keeps_a_flow_whose_plan_states_a_needless_period(tmp_path, messages):
    plan = solve(tmp_path, LINE % "strictly_periodic = false;"
                 + "flow f: a -> c { cycle = 1ms; size = 64B; phase = 5us; pinned = true; }")
    with_period(plan["flows"][0], messages, 5000)
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    tsnc("verify", "net.tsn", "plan.json", cwd=tmp_path)
    tsnc("update", "net.tsn", "--from", "plan.json", "-o", "next.json", cwd=tmp_path)
    flow, = json.loads((tmp_path / "next.json").read_text())["flows"]
    assert "start_delay_ns" not in flow and period(flow) == messages * 1_000_000


def test_a_lone_window_starts_at_the_phase(tmp_path):
    plan = solve(tmp_path, LINE % "strictly_periodic = false;"
                 + "flow f: a -> c { cycle = 1ms; size = 64B; release = 5us; }")
    with_period(plan["flows"][0], 1, 4000)
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    said = tsnc("update", "net.tsn", "--from", "plan.json", cwd=tmp_path, expect=2).stderr
    assert "if each hop has one window" in said


@pytest.mark.parametrize("start", ["phase", "release"])
def test_a_message_leaves_its_talker_within_the_cycle(tmp_path, start):
    """At 100 Mbit/s, two frames of 1522B take 123.36us each, and the rest of 222B takes 19.36us."""
    text = LINE % "" + f"flow f: a -> c {{ cycle = 1ms; payload = 3200B; {start} = %dns; }}"
    assert solve(tmp_path, text % 733_920)["status"] == "complete"
    said = tsnc("check", "-", stdin=text % 733_921, expect=1).stderr
    assert "error[E304]" in said and f"the {start} can be at most 733.92us" in said


@pytest.mark.parametrize("tick, code", [("1ns", 0), ("1us", 2)])
def test_one_offset_serves_no_cycle_off_a_coarse_tick(tmp_path, tick, code):
    solve(tmp_path, f"""network {{ rate = 1Gbps; tick = {tick}; }} link a -> b;
        host a {{ mac = "02:00:00:00:00:01"; }} host b {{ mac = "02:00:00:00:00:02"; }}
        flow f: a -> b {{ frequency = 4800Hz; size = 136B; }}""")
    said = tsnc("export", "net.tsn", "plan.json", "--format", "qdj", cwd=tmp_path, expect=code)
    assert ("error[E719]" in said.stderr) == (code != 0)


@pytest.mark.parametrize("options, warns", [
    ("inet", True), ("tsnkit", True), ("linux", True), ("linux --node a", False), ("csv", False)])
def test_an_export_with_talkers_names_the_tasks_that_it_leaves_out(tmp_path, options, warns):
    solve(tmp_path, CAMERA + "task look: c { cycle = 10ms; duration = 1ms; }")
    said = tsnc("export", "net.tsn", "plan.json", "-o", "out/", "--format", *options.split(),
                cwd=tmp_path).stderr
    assert ("starts no task, such as `look`" in said) == warns


def test_exports_send_every_frame_of_the_period(tmp_path):
    flow, = solve(tmp_path, CAMERA)["flows"]
    starts = flow["hops"][0]["starts_ns"]

    def export(form, *options):
        return tsnc("export", "net.tsn", "plan.json", "--format", form, *options,
                    cwd=tmp_path).stdout

    sends = [row for row in csv.DictReader(io.StringIO(export("csv"))) if row["kind"] == "send"]
    assert [(int(row["start_ns"]), int(row["length_ns"])) for row in sends] == windows(
        flow, flow["hops"][0])
    assert {(row["cycle_ns"], row["frames"]) for row in sends} == {("10000000", "1")}
    inet = export("inet")
    assert [line.split()[-1] for line in inet.splitlines() if "ProductionOffset" in line] == [
        f"{start}ns" for start in starts]
    assert inet.count("packetLength = 972B") == 3
    assert "--then=" + ",".join(map(str, starts[1:])) in export("linux", "--node", "a")


@pytest.mark.parametrize("attributes, code", [
    ("cycle = 1ms; payload = 20kB;", "E305"),
    ("cycle = 10ms; payload = 20kB; deadline = 1ms;", "E301"),
    ("cycle = 10ms; payload = 20kB; due = 1ms;", "E309"),
    ("frequency = 4800Hz; size = 64B; jitter = 0ns;", "E310"),
    ("cycle = 10ms; payload = 20kB; back_to_back = true;", "E303"),
])
def test_a_whole_message_counts_in_proofs(attributes, code):
    text = LINE % "" + f"flow f: a -> c {{ {attributes} }}"
    assert f"error[{code}]" in tsnc("check", "-", stdin=text, expect=1).stderr


def test_a_long_message_to_very_many_listeners_is_refused():
    text = """network { rate = 1Gbps; } host a; bridge s; link a -> s;
        for i in 0..501 { host h[i]; link s -> h[i]; }
        flow f: a -> [h[i] for i in 0..501] { cycle = 1s; payload = 15MB; }"""
    assert "needs 5010000 windows" in tsnc("check", "-", stdin=text, expect=2).stderr
