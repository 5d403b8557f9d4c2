"""802.1Qdj: requests become flows, and each answer keeps to what its request asked."""

import json
import os
import random
import shutil
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from support.tool import ROOT, tsnc

CASES = int(os.environ.get("TSNC_CASES", "1"))
SCHEMAS = Path(os.environ.get("TSNC_YANG", ROOT.parent / "shared" / "yang"))
MODULE = "ieee802-dot1q-cnc-config"
NETWORK = """import "requests"; network { rate = 1Gbps; processing = 2us; } bridge s[0..2];
    for i in 0..5 { host h[i] { mac = text("0a:00:00:00:00:0", i); } }
    for i in 0..5 { link h[i] <-> s[0]; link h[i] <-> s[1]; }"""


def station(number, name=""):
    return {"end-station-interfaces": [
        {"mac-address": f"0A-00-00-00-00-0{number}", "interface-name": name}]}


def request(number, talker=0, listeners=(1,), size=100, per_second=1000, frames=1, offsets=None,
            latency=0, trees=1, rank=1, fields=()):
    traffic = {"interval": {"numerator": 1, "denominator": per_second},
               "max-frames-per-interval": frames, "max-frame-size": size}
    if offsets:
        keys = ["earliest-transmit-offset", "latest-transmit-offset", "jitter"]
        traffic["time-aware"] = dict(zip(keys, offsets))
    return {
        "stream-id": f"0A-00-00-00-00-0{talker}:00-{number:02X}",
        "talker": {
            "stream-rank": {"rank": rank}, **station(talker, 'eth "0" \\ <é>'),
            "data-frame-specification": [{"index": 0}, *fields], "traffic-specification": traffic,
            "user-to-network-requirements": {"num-seamless-trees": trees, "max-latency": latency}},
        "listener": [{"index": 9 - node, **station(node)} for node in listeners]}


def as_xml(name, value):
    if isinstance(value, list):
        return "".join(as_xml(name, item) for item in value)
    inner = ("".join(as_xml(*child) for child in value.items()) if isinstance(value, dict)
             else escape(str(value)))
    return f"<{name}>{inner}</{name}>"


def config_of(streams):
    cucs = [{"cuc-id": f"cuc {index}", "stream": streams[index::2]} for index in range(2)]
    return {"domain": [{"domain-id": "plant", "cuc": cucs}]}


def imported(streams, **options):
    text = json.dumps({f"{MODULE}:cnc-config": config_of(streams)})
    return tsnc("import", "qdj", "-", stdin=text, **options)


def answers(folder, streams):
    """Plans the requests. Gives their answers in the same order."""
    (folder / "requests.tsn").write_text(imported(streams).stdout, "utf-8")
    (folder / "net.tsn").write_text(NETWORK)
    tsnc("solve", "net.tsn", "-q", "-o", "plan.json", cwd=folder, expect=(0, 1, 3))
    tsnc("export", "net.tsn", "plan.json", "--format", "qdj", "-o", "answer.json", cwd=folder)
    [domain] = json.loads((folder / "answer.json").read_text("utf-8"))[
        f"{MODULE}:cnc-config"]["domain"]
    for cuc, asked in zip(domain["cuc"], config_of(streams)["domain"][0]["cuc"]):
        assert cuc["cuc-id"] == asked["cuc-id"]
        assert [s["stream-id"] for s in cuc["stream"]] == [s["stream-id"] for s in asked["stream"]]
    found = {stream["stream-id"]: stream for cuc in domain["cuc"] for stream in cuc["stream"]}
    return [found[stream["stream-id"]] for stream in streams]


def values(party, name):
    [interface] = party["interface-configuration"]["interface-list"]
    return [entry[name] for entry in interface["config-list"] if name in entry]


def random_requests(rng):
    for number in range(8):
        talker, *listeners = rng.sample(range(5), rng.randint(2, 4))
        earliest, jitter = 100_000 * number + 500, rng.choice([0, 0, 300])
        offsets = rng.choice([None, (earliest, earliest + rng.choice([0, 20_000]), jitter)])
        yield request(number, talker, listeners, rng.choice([10, 200, 1500]), 1000,
                      rng.choice([1, 2]), offsets, rng.choice([0, 990_000]), rng.choice([0, 1, 2]))


@pytest.mark.parametrize("seed", range(4 * CASES))
def test_answers_keep_to_their_requests(seed, tmp_path):
    streams = list(random_requests(random.Random(seed)))
    for asked, answer in zip(streams, answers(tmp_path, streams)):
        assert answer["status-info"] == {
            "talker-status": "ready", "listener-status": "ready", "failure-code": 0}
        talker, traffic = answer["talker"], asked["talker"]["traffic-specification"]
        needs = asked["talker"]["user-to-network-requirements"]
        assert talker["end-station-interfaces"] == asked["talker"]["end-station-interfaces"]
        assert {entry["index"]: entry["end-station-interfaces"] for entry in answer["listener"]} \
            == {entry["index"]: entry["end-station-interfaces"] for entry in asked["listener"]}
        copies = max(needs["num-seamless-trees"], 1)
        assert len({tag["vlan-id"] for tag in values(talker, "ieee802-vlan-tag")}) == copies
        offsets, aware = values(talker, "time-aware-offset"), traffic.get("time-aware")
        assert len(offsets) == (copies if aware else 0)
        if aware:
            assert aware["earliest-transmit-offset"] <= offsets[0]
            assert offsets[0] <= aware["latest-transmit-offset"]
        two_hops = 2 * 8 * (traffic["max-frame-size"] + 22 + 8) + 2000
        latencies = [listener["accumulated-latency"] for listener in answer["listener"]]
        assert min(latencies) >= two_hops + (offsets[0] + aware["jitter"] if aware else 0)
        assert max(latencies) == talker["accumulated-latency"] <= (needs["max-latency"] or 10**9)
    tsnc("simulate", "net.tsn", "plan.json", "-q", "--rounds", 2, cwd=tmp_path)


def test_xml_reads_as_json_does_and_the_flat_core_keeps_it_all(tmp_path):
    streams = list(random_requests(random.Random(1)))
    xml = f"<rpc-reply><data>{as_xml('cnc-config', config_of(streams))}</data></rpc-reply>"
    assert tsnc("import", "qdj", "-", stdin=xml).stdout == imported(streams).stdout
    answers(tmp_path, streams)
    flat = tsnc("check", "--flat", "net.tsn", cwd=tmp_path).stdout
    assert tsnc("check", "--flat", "-", stdin=flat).stdout == flat
    again = tsnc("export", "-", "plan.json", "--format", "qdj", stdin=flat, cwd=tmp_path).stdout
    assert sorted(again.replace(",", "").splitlines()) == sorted(
        (tmp_path / "answer.json").read_text("utf-8").replace(",", "").splitlines())


def test_the_window_covers_a_talker_that_is_early_or_late_by_its_jitter(tmp_path):
    [answer] = answers(tmp_path, [request(1, size=103, offsets=(5000, 5000, 400))])
    [flow] = json.loads((tmp_path / "plan.json").read_text())["flows"]
    assert values(answer["talker"], "time-aware-offset") == [5000]
    assert flow["hops"][0]["start_ns"] == 5000 - 400
    assert answer["talker"]["accumulated-latency"] == 5000 + 400 + 2 * 8 * (125 + 8) + 2000


def test_a_stream_fails_for_want_of_room_or_of_time(tmp_path):
    streams = [*(request(number, offsets=(0, 0, 0), rank=int(number == 0))
                 for number in range(3)),  # for the talker's two links
               request(3, talker=3, offsets=(50_000, 60_000, 0), latency=51_000),
               request(4, talker=4, latency=3000)]
    found = answers(tmp_path, streams)
    assert [answer["status-info"]["failure-code"] for answer in found] == [1, 0, 0, 21, 21]
    assert found[0]["status-info"]["talker-status"] == "failed"
    assert "interface-configuration" not in found[0]["talker"]


def test_an_interval_of_no_whole_nanoseconds_stays_exact(tmp_path):
    [answer] = answers(tmp_path, [request(1, per_second=4800, offsets=(7000, 7000, 0))])
    assert "cycle = 625us / 3" in tsnc("check", "--flat", "net.tsn", cwd=tmp_path).stdout
    assert values(answer["talker"], "time-aware-offset") == [7000]


def test_a_flow_that_one_offset_cannot_describe_keeps_no_request_from_its_answer(tmp_path):
    (tmp_path / "net.tsn").write_text(
        NETWORK + "flow image: h[2] -> h[3] { cycle = 1ms; payload = 5kB; }")
    for requests, code in [("", 2), (imported([request(1, offsets=(0, 0, 0))]).stdout, 0)]:
        (tmp_path / "requests.tsn").write_text(requests, "utf-8")
        tsnc("solve", "net.tsn", "-q", "-o", "plan.json", cwd=tmp_path)
        run = tsnc("export", "net.tsn", "plan.json", "--format", "qdj", cwd=tmp_path, expect=code)
        assert "`image`" in run.stderr
    [domain] = json.loads(run.stdout)[f"{MODULE}:cnc-config"]["domain"]
    assert [stream["stream-id"] for cuc in domain["cuc"] for stream in cuc["stream"]] == [
        "0A-00-00-00-00-00:00-01"]


def test_a_talkers_own_address_and_tag_are_kept(tmp_path):
    fields = [
        {"index": 1, "ieee802-mac-addresses": {"destination-mac-address": "01-00-5E-00-00-07"}},
        {"index": 2, "ieee802-vlan-tag": {"priority-code-point": 5, "vlan-id": 77}}]
    [answer] = answers(tmp_path, [request(1, fields=fields)])
    for party in (answer["talker"], *answer["listener"]):
        assert values(party, "ieee802-vlan-tag") == [fields[1]["ieee802-vlan-tag"]]
        [addresses] = values(party, "ieee802-mac-addresses")
        assert addresses["destination-mac-address"] == "01-00-5e-00-00-07"
    spec = imported([request(1, fields=fields, offsets=(0, 0, 0))]).stdout
    assert "priority = 5;" in spec and "scheduled_priorities = [5]" in spec


@pytest.mark.parametrize("path", [
    "talker traffic-specification", "talker traffic-specification interval", "listener",
    "talker traffic-specification max-frames-per-interval",
    "talker traffic-specification max-frame-size"])
def test_an_incomplete_request_is_named_and_left_out(path):
    parent = broken = request(1)
    *way, missing = path.split()
    for key in way:
        parent = parent[key]
    del parent[missing]
    result = imported([broken, request(2)])
    assert f"stream `0A-00-00-00-00-00:00-01` has no `{missing}`, and is left out" in result.stderr
    assert result.stdout.count("\nflow ") == 1


@pytest.mark.skipif(not SCHEMAS.is_dir() or not shutil.which("yanglint"), reason="needs schemas")
def test_answers_and_the_examples_follow_the_schema(tmp_path):
    answers(tmp_path, [*random_requests(random.Random(2)), request(9, latency=1)])
    with open(tmp_path / "net.tsn", "a") as spec:
        spec.write("flow own: h[0] -> h[1] { cycle = 1ms; size = 64B; }")
    tsnc("update", "net.tsn", "--from", "plan.json", "-o", "plan.json", cwd=tmp_path, expect=(1, 3))
    for output in ["answer.json", "answer.xml", "nodes/"]:
        tsnc("export", "net.tsn", "plan.json", "--format", "qdj", "-o", output, cwd=tmp_path)
    assert "<cuc-id>tsnc</cuc-id>" in (tmp_path / "answer.xml").read_text("utf-8")
    examples = ROOT / "examples" / "requests"
    for path in [*tmp_path.glob("answer.*"), tmp_path / "nodes" / "h[0].json",
                 examples / "first.xml", examples / "later.json"]:
        subprocess.run(["yanglint", "-t", "data", "-p", SCHEMAS, SCHEMAS / f"{MODULE}.yang", path],
                       check=True)
