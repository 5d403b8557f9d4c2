"""Flows that share an address and VLAN. The judge is a bridge: it gets the exported YANG tables,
and sends each frame wherever they say."""

import json
import os
import random
from itertools import product

import pytest

from support.tool import tsnc
from support.wire import Rig

CASES = int(os.environ.get("TSNC_CASES", 1))
GROUP = 'mac = "01:00:5e:00:00:09";'
STATION = 'mac = "02:00:00:00:00:09";'


def forwarding_of(*documents):
    """The ports by bridge, address and VLAN, after loading each document in turn."""
    entries = {}
    ports = [port["description"].split(" -> ")
             for port in documents[0]["ietf-interfaces:interfaces"]["interface"]]
    for data in documents:
        for bridge in data["ieee802-dot1q-bridge:bridges"]["bridge"]:
            neighbours = [None, *(to for start, to in ports if start == bridge["name"])]
            database = bridge["component"][0].get("filtering-database", {})
            for entry in database.get("filtering-entry", []):
                key = bridge["name"], entry["address"].replace("-", ":"), int(entry["vids"])
                entries[key] = {neighbours[row["port-ref"]] for row in entry["port-map"]
                                if row["static-filtering-entries"]["control-element"] == "forward"}
    return entries


def copies_of(flow):
    """The VLAN and the links of each copy."""
    count = 1 + max(hop.get("copy", 0) for hop in flow["hops"])
    vlans = flow.get("vlans") or range(flow["vlan"], flow["vlan"] + count)
    return [(vlan, [(hop["from"], hop["to"]) for hop in flow["hops"] if hop.get("copy", 0) == copy])
            for copy, vlan in enumerate(vlans)]


def follows_its_tree(entries, mac, vlan, links):
    taken = [link for link in links if link[0] == links[0][0]]
    for sender, node in taken:
        taken += [(node, to) for to in entries.get((node, mac, vlan or 1), set()) - {sender}]
        if len(taken) > len(links):
            return False
    return sorted(taken) == sorted(links)


def assert_forwarded(plan, entries):
    for flow in plan["flows"] + plan["unscheduled"]:
        for vlan, links in copies_of(flow):
            assert follows_its_tree(entries, flow["mac"], vlan, links), flow["name"]


def exported(rig):
    return json.loads(rig.run("export", "--format", "yang").stdout)


def ring(count):
    return f"""network {{ rate = 1Gbps; }}
        for i in 0..{count} {{ bridge s[i]; host h[i]; link h[i] <-> s[i]; }}
        for i in 0..{count} {{ link s[i] <-> s[(i + 1) % {count}]; }}"""


def ring_path(count, talker, listener, step):
    bridges = [talker]
    while bridges[-1] != listener:
        bridges.append((bridges[-1] + step) % count)
    return [f"h[{talker}]", *(f"s[{i}]" for i in bridges), f"h[{listener}]"]


def can_share(paths, is_group):
    entries = {}
    for path in paths:
        for bridge, after in zip(path[1:], path[2:]):
            entries.setdefault((bridge, "", 1), set()).add(after)
    return (is_group or all(len(ports) == 1 for ports in entries.values())) and all(
        follows_its_tree(entries, "", 1, list(zip(path, path[1:]))) for path in paths)


@pytest.mark.parametrize("seed", range(30 * CASES))
def test_a_plan_is_found_on_a_ring_if_any_routes_allow_one(seed, tmp_path):
    rng = random.Random(seed)
    count, is_group = rng.randint(3, 6), rng.random() < 0.7
    ends = [rng.sample(range(count), 2) for _ in range(2)]
    spec = ring(count) + "".join(
        f"""flow f[{i}]: h[{a}] -> h[{b}] {{ cycle = 1ms; size = 100B; vlan = {rng.choice([0, 1])};
            {GROUP if is_group else STATION} {rng.choice(["", "scheduled = false; priority = 2;"])}
        }}""" for i, (a, b) in enumerate(ends))
    exists = any(can_share([ring_path(count, *pair, step) for pair, step in zip(ends, steps)],
                           is_group) for steps in product([1, -1], repeat=len(ends)))
    solved = tsnc("solve", "-", "--json", stdin=spec, expect=0 if exists else 3)
    if exists:
        rig = Rig(tmp_path, spec, json.loads(solved.stdout))
        assert_forwarded(rig.plan, forwarding_of(exported(rig)))
    else:
        assert "E528" in solved.stderr and not solved.stdout


def test_no_proof_comes_from_routes_that_were_fixed():
    """Each flow fills most of a link, so they fit only on routes that part at a bridge."""
    spec = """network { rate = 1Gbps; } host a, b, c, d; bridge s, x, y, t;
        link a -> s; link b -> s; link s -> x; link s -> y; link x -> t; link y -> t;
        link t -> c { rate = 10Gbps; }
        for talker in [a, b] {
          flow name("from_", talker): talker -> c { cycle = 20us; size = 1500B; %s }
        }"""
    assert json.loads(tsnc("solve", "-", "--json", stdin=spec % "").stdout)["status"] == "complete"
    solved = tsnc("solve", "-", "--json", stdin=spec % f"{GROUP} vlan = 5;", expect=3)
    plan = json.loads(solved.stdout)
    assert (plan["status"], len(plan["flows"])) == ("partial", 1)
    assert "W529" in solved.stderr and "error" not in solved.stderr


def test_both_copies_keep_their_vlan_in_their_own_lan(tmp_path):
    rig = Rig(tmp_path, """network { rate = 100Mbps; } host unit, x, y; bridge p, q;
        for h in [unit, x, y] { link h <-> p; link h <-> q; }
        let twice = { cycle = 1ms; size = 90B; redundancy = 2; vlan = [7, 7]; };
        flow values: unit -> [x, y] { use twice; }
        flow events: x -> [unit, y] { use twice; scheduled = false; priority = 4; }""")
    flows = rig.plan["flows"] + rig.plan["unscheduled"]
    assert rig.plan["version"] == 3 and [flow["vlans"] for flow in flows] == [[7, 7]] * 2
    assert_forwarded(rig.plan, forwarding_of(exported(rig)))
    flat = tsnc("check", "--flat", "net.tsn", cwd=tmp_path).stdout
    assert tsnc("verify", "-", "plan.json", stdin=flat, cwd=tmp_path).stdout.startswith("valid")


@pytest.mark.parametrize("vlan", [0, 9])
def test_the_first_step_of_a_switch_forwards_old_and_new_frames(vlan, tmp_path):
    """`back` stops, `forth` goes on through the entries that they shared, and `next` joins it."""
    common = f"cycle = 1ms; size = 100B; {GROUP} vlan = {vlan};"
    forth = f"flow forth: h[0] -> h[1] {{ {common} }}"
    rig = Rig(tmp_path, ring(4) + forth + f"flow back: h[1] -> h[0] {{ {common} }}")
    running = exported(rig)
    (tmp_path / "new.tsn").write_text(ring(4) + forth + f"flow next: h[2] -> h[1] {{ {common} }}"
                                      + "flow plain: h[0] -> h[1] { cycle = 1ms; size = 64B; }")
    changed = ["new.tsn", "--from", "plan.json"]
    tsnc("update", *changed, "-o", "new.json", cwd=tmp_path)
    tsnc("export", *changed, "new.json", "--at=0", "--format=yang", "-o", "steps/", cwd=tmp_path)
    plan = json.loads((tmp_path / "new.json").read_text())
    first, last = ([json.loads(path.read_text()) for path in tmp_path.glob(f"steps/{step}-s*.json")]
                   for step in (1, 3))
    rows = [line.split(",") for line in (tmp_path / "steps/steps.csv").read_text().splitlines()]
    sent = {row[5]: int(row[9]) for row in rows if row[0] == "2" and row[2] != "stop"}
    assert set(sent) == {"next", "plain"} and sent["next"] not in (vlan, 1)
    during = [{**flow, "vlans": [sent.get(flow["name"], vlan)]} for flow in plan["flows"]]
    assert_forwarded({**plan, "flows": during + rig.plan["flows"]}, forwarding_of(running, *first))
    assert_forwarded(plan, forwarding_of(running, *first, *last))


def test_an_update_routes_a_request_around_the_running_flow_with_its_address(tmp_path):
    """The short way of `request` would part from `running` at s[1]."""
    common = f"cycle = 1ms; size = 100B; {STATION} vlan = 6;"
    running = ring(7) + f"flow running: h[1] -> h[2] {{ {common} }}"
    rig = Rig(tmp_path, running)
    before, = rig.plan["flows"]
    spec = running + f"link s[1] <-> s[4]; flow request: h[0] -> h[4] {{ {common} }}"
    (tmp_path / "net.tsn").write_text(spec)
    updated = tsnc("update", "net.tsn", "--from", "plan.json", "--json", cwd=tmp_path)
    rig = Rig(tmp_path, spec, json.loads(updated.stdout))
    kept, request = rig.plan["flows"]
    assert kept["hops"] == before["hops"]
    assert [hop["to"] for hop in request["hops"]] == ["s[0]", "s[6]", "s[5]", "s[4]", "h[4]"]
    assert_forwarded(rig.plan, forwarding_of(exported(rig)))
