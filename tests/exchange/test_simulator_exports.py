"""INET, tsnkit and CSV carry the trees, copies, waits and classes of a version 2 plan."""

import csv
import json
import re

import pytest

from support import replay
from support.tool import ROOT
from support.wire import PORT, Rig

DEVICES = ROOT / "tests/cli/verify/devices"
NODES = "a b c d s t u".split()


@pytest.fixture
def rig(tmp_path):
    spec = DEVICES.with_suffix(".tsn").read_text().replace("rate =", "queues = 4; rate =")
    return Rig(tmp_path, spec, json.loads(DEVICES.with_suffix(".json").read_text()))


def export(rig, *options):
    return rig.run("export", "--format", *options).stdout


def sends(plan):
    """(flow, its hop out of the talker), for each copy."""
    return [(flow, hop) for flow in plan["flows"] for hop in flow["hops"]
            if hop["from"] == flow["hops"][0]["from"]]


def test_inet_sends_each_copy_at_its_time_and_priority(rig):
    ini = export(rig, "inet", "--base-time=99000")
    found = set()
    for node, name, lines in re.findall(r"^# (\w+) sends (\w+)\n((?:.+\n)+)", ini, re.M):
        port, = set(re.findall(r"destPort = (\d+)", lines))
        stream, = re.findall(rf'stream: "(\w+)", packetFilter: expr\(udp.destPort == {port}\)', ini)
        priority, = re.findall(rf'stream: "{stream}", pcp: (\d)', ini)
        found |= {(node, name, int(priority), int(start))
                  for start in re.findall(r"Offset = (\d+)ns", lines) if name != "video"}
    assert found == {(hop["from"], flow["name"], flow["priority"],
                      (99_000 + hop["start_ns"]) % flow["cycle_ns"])
                     for flow, hop in sends(rig.plan)}
    for node, count in re.findall(r"\*\.(\w+)\.numApps = (\d+)", ini):
        assert re.findall(rf"\*\.{node}\.app\[(\d+)\]\.typename", ini) == [
            str(index) for index in range(int(count))]


def test_inet_has_the_gates_and_classes_of_yang(rig):
    ini, document = export(rig, "inet"), export(rig, "yang")
    lists = replay.read_yang(document)
    tables = {port["description"]: port[PORT]["traffic-class"]["traffic-class-table"]
              for port in json.loads(document)["ietf-interfaces:interfaces"]["interface"]}
    mappings = re.findall(r"^# (.*), cycle.*\n.*\n.*mapping = (.*)", ini, re.M)
    assert len(mappings) == len({(hop["from"], hop["to"]) for flow in rig.plan["flows"]
                                 for hop in flow["hops"]})
    for port, mapping in mappings:
        assert [row[3] for row in json.loads(mapping)] == [
            tables[port][f"priority{priority}"] for priority in range(8)]
    for port, gates in replay.read_inet(ini).items():
        assert gates == [gate if gate[1] else (1, []) for gate in replay.gates(*lists[port])[:4]]


def test_tsnkit_has_a_stream_for_each_copy(rig):
    export(rig, "tsnkit", "-o", "sim")

    def rows(part):
        return list(csv.DictReader((rig.folder / f"sim-{part}.csv").read_text().splitlines()))

    def link(hop):
        return str((NODES.index(hop["from"]), NODES.index(hop["to"])))

    streams = sorted(sends(rig.plan), key=lambda send: send[1].get("copy", 0))
    assert [row["stream"] for row in rows("TASK")] == [str(n) for n in range(len(streams))]
    windows = {(row["link"], row["queue"], int(row["start"]), int(row["end"]))
               for row in rows("GCL")}
    for (flow, first), task, offset in zip(streams, rows("TASK"), rows("OFFSET"), strict=True):
        hops = [hop for hop in flow["hops"] if hop.get("copy") == first.get("copy")]
        leaves = {hop["to"] for hop in hops} - {hop["from"] for hop in hops}
        queue = str(flow["priority"] - 6)
        assert {NODES[node] for node in json.loads(task["dst"])} == leaves
        assert (int(task["period"]), int(offset["offset"])) == (flow["cycle_ns"], first["start_ns"])
        assert [(row["link"], row["queue"]) for row in rows("QUEUE")
                if row["stream"] == task["stream"]] == [(link(hop), queue) for hop in hops]
        assert windows >= {(link(hop), queue, hop["start_ns"], hop["start_ns"] + hop["length_ns"])
                           for hop in hops}


def test_csv_lists_every_hop(rig):
    rows = list(csv.DictReader(export(rig, "csv").splitlines()))
    assert sorted((row["flow"], int(row["start_ns"])) for row in rows if row["kind"] == "send") == (
        sorted((flow["name"], hop["start_ns"]) for flow, hop in sends(rig.plan)))
    assert {(row["kind"], row["flow"], row["from"], row["to"], int(row["copy"]), int(row["waits"]))
            for row in rows if row["kind"] != "send"} == {
        (kind, flow["name"], hop["from"], hop["to"], hop.get("copy", 0), hop.get("waits", 0))
        for kind, key in (("window", "flows"), ("unscheduled", "unscheduled"))
        for flow in rig.plan[key] for hop in flow["hops"]}


def test_inet_gets_what_the_timing_relies_on(tmp_path):
    rig = Rig(tmp_path, """network { rate = 100Mbps; propagation = 35ns; credit_shaped = [2]; }
        host a, b; bridge s { processing = 3us; } bridge t { cut_through = 64B; }
        link a <-> s; link s <-> t; link t <-> b;
        flow f: a -> b { cycle = 1ms; size = 100B; }
        flow g: a -> b { cycle = 9ms; size = 100B; scheduled = false; priority = 2; }""")
    result = rig.run("export", "--format", "inet")
    settings = dict(re.findall(r"^\*\.(\S+) = (.*)", result.stdout.replace(",\n   ", ","), re.M))
    streams = '[{stream: "p2", pcp: 2}, {stream: "p7", pcp: 7}]'
    shaper = "s.eth[1].macLayer.queue.transmissionSelectionAlgorithm[2]"
    assert settings.items() >= {
        "b.hasIncomingStreams": "true", "t.hasCutthroughSwitching": "true",
        "s.bridging.directionReverser.delayer.delay": "3000ns",
        "b.eth[0].bitrate": "100000000bps", "a.ethg$o[0].channel.length": "7m",
        f"{shaper}.accumulateCreditInGuardBand": "true",
        **{f"{node}.bridging.streamCoder.{coder}.mapping": streams
           for node in "st" for coder in ("decoder", "encoder")}}.items()
    assert "s.hasCutthroughSwitching" not in settings and "`cut_through`" in result.stderr
