"""The exported scripts and the example programs on a real kernel; see scenarios/."""

import json
import platform
import re
import shutil

import pytest

import machine
from support.tool import ROOT, tsnc

SCENARIOS = machine.HERE / "scenarios"

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="the guest is x86-64")


def export(folder, name, plan="plan", form="linux", *defines):
    """Writes the scripts of a scenario's spec, and returns the planned flows by name."""
    scenario = folder / "root" / "scenario"
    scenario.mkdir(parents=True, exist_ok=True)
    shutil.copy(SCENARIOS / f"{name}.sh", scenario / "run.sh")
    spec = [SCENARIOS / f"{name}.tsn", *(f"-D{define}" for define in defines)]
    tsnc("solve", *spec, "-o", folder / "plan.json")
    tsnc("export", *spec, folder / "plan.json", "--format", form, "-o", f"{scenario / plan}/")
    return {flow["name"]: flow for flow in json.loads((folder / "plan.json").read_text())["flows"]}


def figures(section):
    return {key: int(value) for key, value in re.findall(r"(\w+)=(-?\d+)", section.text)}


def comparable(state):
    """Without what the kernel numbers, learns or notices late, and without the order of lines."""
    state = re.sub(r".* temp .*\n|.* link/ether .*\n", "", state + "\n")
    state = re.sub(r"^\d+: |@if\d+| 8[0-9a-f]{3}:|refcnt \d+|pref 780[23]|index \d+ ref.*", "",
                   state, flags=re.M)
    state = re.sub(r"NO-CARRIER,|,LOWER_UP|,M-DOWN| state [A-Z]+", "", state)
    return "\n".join(sorted(state.splitlines()))


def test_frames_pass_a_bridge_in_their_windows(tmp_path):
    flows = export(tmp_path, "line")
    seen = machine.boot(tmp_path)
    for name, frames in {"first": 100, "second": 100, "home": 200, "own": 100, "back": 100}.items():
        heard = figures(seen[name])
        assert heard["in_cycle"] >= 0.95 * frames
        assert heard["mean_ns"] <= flows[name]["latency_ns"]

    sent, opened = (hop["start_ns"] for hop in flows["second"]["hops"])
    assert figures(seen["second"])["least_ns"] >= opened - sent > 100_000
    assert figures(seen["early"])["received"] == 20
    assert figures(seen["early"])["least_ns"] >= 1_000_000

    before, after, last = (dict(line.split() for line in seen[f"queues.{when}"].text.splitlines())
                           for when in ("before", "after", "socket"))
    scheduled, = (queue for queue in before if before[queue] == "120")
    assert after[scheduled] == "120"
    assert sum(map(int, after.values())) - sum(map(int, before.values())) >= 37

    assert int(last[scheduled]) - 120 == 5
    assert int(seen["socket.after"].text) - int(seen["socket.before"].text) == 5
    assert int(seen["back.socket"].text) >= 95
    assert flows["first"]["mac"] in seen["groups"].text


def test_a_talker_sends_each_frame_of_a_period_in_its_window(tmp_path):
    flows = export(tmp_path, "streams")
    seen = machine.boot(tmp_path)
    assert len(flows["image"]["hops"][0]["starts_ns"]) == 9
    heard = figures(seen["image"])
    assert heard["received"] == 180 and heard["in_cycle"] >= 171
    sent, relayed = flows["image"]["hops"]
    assert heard["mean_ns"] <= relayed["start_ns"] - sent["start_ns"] + relayed["length_ns"]
    assert figures(seen["control"])["received"] == 20


def test_a_ring_with_multicast_copies_other_traffic_and_a_switch_over(tmp_path):
    export(tmp_path, "ring")
    changed = [SCENARIOS / "ring.tsn", "-Ddetour=true", "--from=plan.json"]
    tsnc("update", *changed, "-o", "next.json", cwd=tmp_path)
    tsnc("export", *changed, "next.json", "--at=0", "--format=linux", "-o", "root/scenario/steps/",
         cwd=tmp_path)
    seen = machine.boot(tmp_path)
    for name in "multi.left", "multi.right", "twice", "cut", "mended", "tag":
        assert figures(seen[name])["in_cycle"] >= 95
    duplicates = {name: figures(seen[name])["duplicates"]
                  for name in ("multi.left", "multi.right", "twice", "cut", "mended")}
    assert duplicates["multi.left"] == duplicates["multi.right"] == 0
    assert duplicates["twice"] >= 95 and duplicates["mended"] >= 95
    assert 0 < duplicates["cut"] < 80

    assert figures(seen["low_tag"])["received"] == 100
    for name in "multi.other", "twice.other", "twice.left":
        assert figures(seen[name])["received"] == 0
    assert "150 packets received, 0% packet loss" in seen["background"].text
    # Broadcasts arrive, but neither the stray flow nor anything that circles the ring.
    assert 0 < int(seen["heard.other"].text) < 100

    for name in "first", "last":
        assert seen[f"{name}.overlap"].code == 0, "the talker ended before the scripts"
        assert figures(seen[name])["received"] == 520 and figures(seen[name])["in_cycle"] >= 494
    assert figures(seen["planned"])["received"] == 20


def test_a_script_reaches_the_plan_from_any_state_or_changes_nothing(tmp_path):
    export(tmp_path, "states")
    export(tmp_path, "states", "other", "linux", "other=true")
    export(tmp_path, "states", "offload", "linux", "mode=offload")
    export(tmp_path, "states", "installed", "linux", "installed=true")
    export(tmp_path, "states", "gates", "taprio")
    export(tmp_path, "states", "gates.offload", "taprio", "mode=offload")
    seen = machine.boot(tmp_path)
    state = {name: comparable(section.text) for name, section in seen.items()}

    refusals = {"offload.over.other": ("other", "refused in offload mode"),
                "offload.over.foreign": ("foreign", "refused in offload mode"),
                "lists.offload": ("lists", "refused in offload mode"),
                "taken.after": ("taken", "br-sw.7"),
                "enslaved.after": ("enslaved", "ip link set dev swp2 nomaster"),
                "missing.after": ("missing", "no such port"),
                "narrow.after": ("narrow", "needs 8 transmit queues")}
    for name, (before, cause) in refusals.items():
        said = seen.pop(f"{name}.said")
        assert said.code == 2 and cause in said.text and said.text.endswith("nothing was changed")
        assert state[name] == state[before], name
    assert {section.code for name, section in seen.items() if name.endswith(".said")} == {0}

    assert state["planned"].count("taprio 100:") == 2 and state["other"] != state["planned"]
    assert state["back"] == state["over.foreign"] == state["planned"]
    assert state["checked"] == state["undone"] == state["fresh"]
    assert "removed its qdisc, tbf" in seen["over.foreign.said"].text
    assert state["foreign.again"].count(" tc 2 map") == 2 and " cbs " in state["foreign.again"]

    assert "running lists: 2" in state["planned"] and "running lists: 3" in state["installed"]
    assert "taprio 5: dev swp2" in state["installed"]
    assert state["installed.undone"] == state["foreign.again"]

    assert state["lists.replaced"].count(" tc 8 map") == 2
    assert " cbs " not in state["lists.replaced"] and " cbs " in state["lists.in.place"]


def test_launch_times_shapers_and_strict_priority(tmp_path):
    export(tmp_path, "modes")
    seen = machine.boot(tmp_path)
    assert seen["no.offload"].code == 2 and "not support ETF" in seen["no.offload"].text
    # The talker hands each frame over 500 us early.
    timed = figures(seen["timed"])
    assert timed["received"] >= 95 and -30_000 <= timed["least_ns"] <= timed["most_ns"] < 100_000

    # At 4 Mbit/s, each frame of 1000 bytes takes 2 ms of credit.
    video = figures(seen["video"])
    assert video["received"] == 20
    assert video["most_ns"] == pytest.approx(19 * 2_000_000, rel=0.05)

    alarm, log = figures(seen["alarm"]), figures(seen["log"])
    assert (alarm["received"], log["received"]) == (5, 100)
    assert 500_000 < alarm["least_ns"] <= alarm["most_ns"] < log["mean_ns"]


def test_the_tutorial_ends_with_frames_on_the_wire(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    files = dict(re.findall(r"^```\w+ (\S+)\n(.*?)^```$", page, re.M | re.S))
    scenario = tmp_path / "root" / "scenario"
    scenario.mkdir(parents=True)
    for name in "bench.tsn", "wire.sh":
        (scenario / name).write_text(files[name])
    paused = files["wire.sh"].replace("$node.sh; done", "$node.sh; sleep 1.1; done")
    # Here the first script raises its port itself, and finds no carrier.
    unprepared = paused.replace(" up type", " type", 1).replace("in swp0 swp1", "in swp1")
    assert len({files["wire.sh"], paused, unprepared}) == 3
    (scenario / "paused.sh").write_text(paused)
    (scenario / "unprepared.sh").write_text(unprepared)
    (scenario / "run.sh").write_text(". /network.sh; cp /sbin/talker /sbin/listener .\n"
                                     "for way in wire paused unprepared; do\n"
                                     "    record $way sh $way.sh\n"
                                     "done")
    tsnc("solve", "bench.tsn", "-o", "bench.json", cwd=scenario)
    tsnc("export", "bench.tsn", "bench.json", "--format=linux", "-o", "nodes/", cwd=scenario)
    seen = machine.boot(tmp_path)
    for way in "wire", "paused", "unprepared":
        assert figures(seen[way])["received"] == 100 and figures(seen[way])["in_cycle"] >= 95
        assert ("no carrier" in seen[way].text) == (way == "unprepared")
