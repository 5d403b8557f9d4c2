"""Cuts every cable and bridge of seeded networks, and follows the planned copies."""

import json
import re
from collections import Counter
from dataclasses import replace

import pytest
from meshes import random_mesh, served

from support.tool import tsnc


def solve(mesh, folder):
    (folder / "net.tsn").write_text(mesh.text())
    said = tsnc("solve", "net.tsn", "-q", "-o", "plan.json", "--engine", "search",
                "--time-limit", "5", cwd=folder, expect=(0, 1, 3)).stderr
    plan = json.loads((folder / "plan.json").read_text())
    return {flow["name"]: flow for flow in plan["flows"]}, said


def failures(folder):
    found = json.loads(tsnc("failures", "net.tsn", "plan.json", "--json", cwd=folder).stdout)
    return {row.get("bridge") or row["cable"]["link"]: row for row in found["failures"]}


@pytest.mark.parametrize("seed", range(25))
def test_a_copy_survives_every_avoidable_cut(seed, tmp_path):
    mesh = random_mesh(seed)
    planned, said = solve(mesh, tmp_path)
    for flow in mesh.flows:
        is_exposed = False
        for broken in [*mesh.cables, *mesh.bridges]:
            if flow.copies > 1 and broken != flow.talker:
                listeners = set(flow.listeners) - {broken}
                reachable = listeners & mesh.reached(flow.talker, broken)
                assert listeners & served(planned[flow.name], flow.talker, broken) == reachable
                is_exposed |= reachable != listeners
        assert is_exposed == bool(re.search(rf"W330\]: flow `{flow.name}`", said))


def expected_fate(mesh, flow, planned, broken):
    """Where there is room for any route."""
    if not any(broken in (hop["from"], hop["to"], hop["link"]) for hop in planned["hops"]):
        return None
    if set(flow.listeners) <= served(planned, flow.talker, broken):
        return "arrive"
    return "replanned" if set(flow.listeners) <= mesh.reached(flow.talker, broken) else "lost"


def test_each_flow_gets_the_fate_that_the_graph_gives_it(tmp_path):
    seen = Counter()
    for seed in range(12):
        mesh = random_mesh(seed)
        planned, _ = solve(mesh, tmp_path)
        rows = failures(tmp_path)
        assert sorted(rows) == sorted([*mesh.cables, *mesh.bridges])
        for broken, row in rows.items():
            fates = {name: key for key in ("arrive", "replanned", "undecided") for name in row[key]}
            cut_off = {loss["name"]: set(loss["cut_off"]) for loss in row["lost"]}
            fates.update(dict.fromkeys(cut_off, "lost"))
            assert row["untouched"] == len(mesh.flows) - len(fates)
            for flow in mesh.flows:
                assert fates.get(flow.name) == expected_fate(mesh, flow, planned[flow.name], broken)
                assert cut_off.get(flow.name, set()) == (
                    set(flow.listeners) - mesh.reached(flow.talker, broken))
            seen.update(fates.values())
    assert min(seen[fate] for fate in ("arrive", "replanned", "lost")) > 20


def test_update_does_what_was_foretold_in_a_full_network(tmp_path):
    seen = Counter()
    for seed in range(4):
        mesh = random_mesh(seed, flows=7, longest=35)
        mesh.flows = [replace(flow, copies=1) for flow in mesh.flows]
        planned, _ = solve(mesh, tmp_path)
        running = [flow for flow in mesh.flows if flow.name in planned]
        for broken, row in failures(tmp_path).items():
            lost = {loss["name"] for loss in row["lost"]}
            if any(loss["cut_off"] for loss in row["lost"]) or not (lost or row["replanned"]):
                continue
            after = tsnc("update", "-", "--from", "plan.json", "--json", cwd=tmp_path,
                         stdin=mesh.text(broken, running), expect=(0, 1, 3)).stdout
            assert {flow["name"] for flow in json.loads(after).get("rejected", [])} == lost
            seen.update(lost=len(lost), replanned=len(row["replanned"]))
    assert seen["lost"] > 0 and seen["replanned"] > 10


@pytest.mark.parametrize("detour, fate", [("1us", "replanned"), ("1ms", "lost")])
def test_a_flow_without_windows_needs_its_bound_on_the_detour(detour, fate, tmp_path):
    (tmp_path / "net.tsn").write_text(f"""
        network {{ rate = 1Gbps; }} host a, b; bridge s;
        link direct: a <-> b; link up: a <-> s; link down: s <-> b {{ propagation = {detour}; }}
        flow timed: a -> b {{ cycle = 1ms; size = 100B; }}
        flow queued: a -> b {{ cycle = 1ms; size = 100B; deadline = 200us;
                               scheduled = false; priority = 3; }}""")
    tsnc("solve", "net.tsn", "-q", "-o", "plan.json", cwd=tmp_path)
    row = failures(tmp_path)["direct"]
    assert row["replanned"] == ["timed"] + ["queued"] * (fate == "replanned")
    assert [loss["name"] for loss in row["lost"]] == ["queued"] * (fate == "lost")


TRIANGLE = """network { rate = 1Gbps; processing = 2us; }
host a, b, c; bridge s, t, u;
link a <-> s; link b <-> t; link c <-> u; link st: s <-> t; link s <-> u; link t <-> u;
"""


def fates(folder, text):
    (folder / "net.tsn").write_text(TRIANGLE + text)
    tsnc("solve", "net.tsn", "-q", "-o", "plan.json", cwd=folder)
    found = json.loads(tsnc("failures", "net.tsn", "plan.json", "--json", cwd=folder).stdout)
    return {row.get("bridge") or row["cable"].get("link"):
            (row["replanned"], [loss["name"] for loss in row["lost"]]) for row in found["failures"]}


@pytest.mark.parametrize("sends",
                         ["frequency = 4800Hz; size = 136B", "cycle = 5ms; payload = 9kB"])
def test_flows_with_a_period_are_replanned(sends, tmp_path):
    rows = fates(tmp_path, f"flow f: a -> b {{ {sends}; }} flow g: c -> b {{ {sends}; }}")
    assert rows["st"] == (["f"], [])


@pytest.mark.parametrize("deadline, fate", [("107us", ([], ["f"])), ("110us", (["f"], []))])
def test_a_detour_must_keep_the_chain(deadline, fate, tmp_path):
    """A frame takes 576ns on each link and 2us in each bridge: 5.728us, or 8.304us round by u."""
    rows = fates(tmp_path, f"""flow f: a -> b {{ cycle = 1ms; size = 64B; }}
        task work: b {{ cycle = 1ms; duration = 100us; }}
        chain way: f -> work {{ deadline = {deadline}; }}""")
    assert rows["st"] == fate


def test_a_chain_ends_with_the_listener_that_it_leads_through(tmp_path):
    rows = fates(tmp_path, """host d, e; link d <-> s; link d <-> u; link e <-> t; link e <-> u;
        flow all: a -> [b, c, d] { cycle = 1ms; size = 64B; }
        flow other: e -> c { cycle = 1ms; size = 64B; }
        flow back: a -> e { cycle = 1ms; size = 64B; }
        task at_b: b { cycle = 1ms; duration = 100us; }
        task at_c: c { cycle = 1ms; duration = 100us; }
        chain to_b: all -> at_b; chain to_c: all -> at_c;""")
    assert {*rows["t"][1], *rows["u"][1]} == {"all", "other"}
    assert "back" in rows["t"][0] + rows["u"][0]
