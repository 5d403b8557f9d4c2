"""The YANG documents: their encodings agree, and their tables take frames along the plan."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from support import replay
from support.tool import ROOT, tsnc
from support.wire import PORT, TABLE, Rig

SCHEMAS = Path(os.environ.get("TSNC_YANG", ROOT.parent / "shared" / "yang"))
INTERFACES, BRIDGES = "ietf-interfaces:interfaces", "ieee802-dot1q-bridge:bridges"
SLOPES = "ieee802-dot1q-cbsa-bridge:cbsa"
OPERATION = "{urn:ietf:params:xml:ns:netconf:base:1.0}operation"
DEVICES = ROOT / "tests/cli/verify/devices"
ODD_NAMES = """network { rate = 1Gbps; margin = 0ns; queues = 2; preemption = true; }
    bridge 交换机, a_bridge_whose_name_is_longer_than_the_schema_allows; host b;
    link 交换机 <-> b { interface = ["<a&b>/\\"1\\" é", "eth0"]; }
    link a_bridge_whose_name_is_longer_than_the_schema_allows <-> 交换机;
    flow f: a_bridge_whose_name_is_longer_than_the_schema_allows -> b {
        cycle = 3000000001ns; size = 100B; }"""


def devices(folder, change=lambda spec: spec):
    return Rig(folder, change(DEVICES.with_suffix(".tsn").read_text()),
               json.loads(DEVICES.with_suffix(".json").read_text()))


def export(rig, form, *options):
    return rig.run("export", "--format", form, *options).stdout


def leaves_of_json(name, value, path=()):
    """Each leaf in order, with the module and the name of every node on its path."""
    module, _, local = name.rpartition(":")
    here = (*path, (module or path[-1][0], local))
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, dict):
            for child in item.items():
                yield from leaves_of_json(*child, here)
        else:
            yield here, json.dumps(item) if isinstance(item, bool) else str(item)


def leaves_of_xml(element, path=()):
    here = (*path, re.fullmatch(r"\{urn:.*:yang:(.*)\}(.*)", element.tag).groups())
    if not len(element) and element.text.strip():
        yield here, element.text
    for child in element:
        yield from leaves_of_xml(child, here)


@pytest.mark.parametrize("odd", [False, True])
def test_the_encodings_agree_and_replace_each_list(odd, tmp_path):
    rig = Rig(tmp_path, ODD_NAMES) if odd else devices(tmp_path)
    data = json.loads(export(rig, "yang", "--tables=all"))
    names = [port["name"] for port in data[INTERFACES]["interface"]]

    text = re.sub(r' xmlns:id="urn:[^"]*:yang:([^"]*)">id:', r">\1:",
                  export(rig, "xml", "--tables=all"))
    config = ElementTree.fromstring(f"<config>{text}</config>")
    assert [leaf for tree in config for leaf in leaves_of_xml(tree)] == [
        leaf for tree in data.items() for leaf in leaves_of_json(*tree)]
    assert [(node.tag.split("}")[1], node.get(OPERATION)) for node in config.iter()
            if node.attrib] == [
                ("cbsa", "replace"), ("admin-control-list", "replace")] * len(names)

    patch = json.loads(export(rig, "yang-patch", "--tables=all"))["ietf-yang-patch:yang-patch"]
    *removals, interfaces, bridges = patch["edit"]
    assert {**interfaces["value"], **bridges["value"]} == data
    assert [(edit["operation"], *map(unquote, edit["target"].split("/"))) for edit in removals] == [
        ("remove", "", INTERFACES, f"interface={name}", PORT, *node)
        for name in names for node in [(TABLE, "admin-control-list"), (SLOPES,)]]


def links_taken(data, talker_links, address, vlan):
    """Follows a frame through bridges whose ports count in the order of the document."""
    ports = [tuple(port["description"].split(" -> ")) for port in data[INTERFACES]["interface"]]
    databases = {bridge["name"]: bridge["component"][0].get("filtering-database")
                 for bridge in data[BRIDGES]["bridge"]}
    taken = list(talker_links)
    for sender, node in taken:
        if node in databases:
            neighbours = [None, *(to for start, to in ports if start == node)]
            members, = [{neighbours[row["port-ref"]] for row in entry["port-map"]}
                        for entry in databases[node]["vlan-registration-entry"]
                        if entry["vids"] == str(vlan)]
            barred, = [{neighbours[row["port-ref"]] for row in entry["port-map"]
                        if row["static-filtering-entries"]["control-element"] == "filter"}
                       for entry in databases[node]["filtering-entry"]
                       if (entry["address"], entry["vids"]) == (address, str(vlan))]
            assert sender in members and len(taken) < 100
            taken += [(node, to) for to in members - barred]
    return sorted(taken)


def test_frames_follow_their_trees_and_no_other_link(tmp_path):
    rig = devices(tmp_path)
    data = json.loads(export(rig, "yang"))
    identities = {(row[1], int(row[12])): (row[14].replace(":", "-"), row[15])
                  for line in export(rig, "csv").splitlines()[1:] for row in [line.split(",")]}
    flows = {flow["name"]: flow for flow in rig.plan["flows"] + rig.plan["unscheduled"]}
    assert len(set(identities.values())) == len(flows) + 1
    for (name, copy), identity in identities.items():
        links = [(hop["from"], hop["to"]) for hop in flows[name]["hops"]
                 if hop.get("copy", 0) == copy]
        assert links_taken(data, links[:1], *identity) == sorted(links)


def test_version_1_has_the_tables_on_request(tmp_path):
    instance, plan = replay.crowded(0)
    rig = Rig(tmp_path, instance.text, plan)
    assert BRIDGES not in json.loads(export(rig, "yang"))
    assert "traffic-class-table" not in export(rig, "yang")
    data = json.loads(export(rig, "yang", "--tables=bridge"))
    assert [bridge["name"] for bridge in data[BRIDGES]["bridge"]] == [
        node.name for node in instance.nodes if node.is_bridge]
    assert all("traffic-class" in port[PORT] for port in data[INTERFACES]["interface"])


@pytest.mark.parametrize("queues", [4, 8])
def test_the_exported_gates_and_classes_keep_every_promise(queues, tmp_path):
    rig = devices(tmp_path, lambda spec: spec.replace("rate =", f"queues = {queues}; rate ="))
    document = export(rig, "yang")
    masks = {mask for entries, _ in replay.read_yang(document).values() for mask, _ in entries}
    assert max(masks) == 2**queues - 1
    assert rig.simulate(gates=document)["flows"] == rig.simulate()["flows"]


def yanglint(*arguments):
    return subprocess.run(
        ["yanglint", "-p", SCHEMAS, "-t", "config", "-F", "ieee802-dot1q-sched:scheduled-traffic",
         "-F", "ieee802-dot1q-cbsa-bridge:*", "-F", "ieee802-dot1q-preemption-bridge:*",
         *sorted(SCHEMAS.glob("*.yang")), *arguments], capture_output=True, text=True)


@pytest.mark.skipif(not (SCHEMAS.is_dir() and shutil.which("yanglint")),
                    reason="needs yanglint and the IEEE schemas")
def test_yanglint_accepts_the_documents(tmp_path):
    def write(rig, name, *options):
        for form, ending in (("yang", "json"), ("xml", "xml")):
            export(rig, form, "-o", tmp_path / "out" / f"{name}.{ending}", *options)

    (tmp_path / "out").mkdir()
    instance, plan = replay.crowded(0)
    rig = Rig(tmp_path, instance.text, plan)
    write(rig, "gates", "--guard=1522B", "--base-time", 2**63 - 1)
    write(rig, "bridges", "--tables=bridge")
    export(rig, "yang", "-o", "out/")
    rig = devices(tmp_path)
    write(rig, "devices")
    write(rig, "all", "--tables=all")
    write(rig, "empty", "--node=b")
    write(Rig(tmp_path, ODD_NAMES), "odd")
    write(Rig(tmp_path, SHAPED), "shaped", "--tables=all")
    # Given a module of this name, libyang knows NETCONF's `operation`.
    netconf = tmp_path / "ietf-netconf.yang"
    netconf.write_text('module ietf-netconf { prefix nc; '
                       'namespace "urn:ietf:params:xml:ns:netconf:base:1.0"; }')
    result = yanglint(netconf, *(tmp_path / "out").iterdir())
    assert (result.returncode, result.stderr) == (0, "")

    wrong = tmp_path / "wrong.json"
    wrong.write_text(re.sub(r'list-max": \d+', 'list-max": 1',
                            (tmp_path / "out/odd.json").read_text()))
    assert yanglint(wrong).returncode != 0


SHAPED = """param busy = true;
    network { rate = 1Gbps; margin = 1us; }
    if busy { network { credit_shaped = [4]; idle_slope = [80Mbps]; preemption = true; } }
    host a, b; bridge s; link a <-> s; link s <-> b;
    flow block: a -> b { cycle = 400us; duration = 99us; }
    flow sound: a -> b { cycle = 4ms; size = 900B; scheduled = false; priority = 4; }
    if busy { flow gone: b -> a { cycle = 400us; size = 64B; } }"""


def ports_of(document):
    return {port["description"]: port[PORT] for port in document[INTERFACES]["interface"]}


def test_a_bridge_scales_the_managed_slope_to_the_planned_one(tmp_path):
    port = ports_of(json.loads(export(Rig(tmp_path, SHAPED), "yang", "--tables=all")))["s -> b"]
    entries = port[TABLE]["admin-control-list"]["gate-control-entry"]
    opened = sum(row["time-interval-value"] for row in entries if row["gate-states-value"] >> 4 & 1)
    row, = port[SLOPES]["cbsa-parameter-table"]
    assert 290_000 < opened < 300_000
    assert 0 <= int(row["admin-idle-slope"]) * 400_000 / opened - 80e6 < 2


def test_the_steps_of_an_update_leave_no_shaper_preemption_or_forwarding_behind(tmp_path):
    rig = Rig(tmp_path, SHAPED)
    gone, = (flow["mac"] for flow in rig.plan["flows"] if flow["name"] == "gone")
    change = ["net.tsn", "-Dbusy=false", "--from=plan.json"]
    tsnc("update", *change, "-o", "next.json", cwd=tmp_path)
    tsnc("export", *change, "next.json", "--at=0", "--format=yang", "--tables=all", "-o", "steps/",
         cwd=tmp_path)
    assert "algorithm" not in (tmp_path / "steps/1-s.json").read_text()
    for node in "abs":
        text = (tmp_path / f"steps/3-{node}.json").read_text()
        count = len(ports_of(json.loads(text)))
        assert text.count("strict-priority") == text.count('"express"') == 8 * count > 0
    database = json.loads(text)[BRIDGES]["bridge"][0]["component"][0]["filtering-database"]
    assert [row["static-filtering-entries"]["control-element"]
            for entry in database["filtering-entry"] for row in entry["port-map"]
            if entry["address"].lower() == gone.replace(":", "-")] == ["filter"] * 2
