"""Linux scripts as far as they can be judged without the kernel of tests/kernel."""

import json
import random
import re
import subprocess

import pytest

from support.tool import ROOT, tsnc

ODD_INTERFACES = ["$(touch${IFS}x)", "`id`;'&|>x", "a\\\"*", "-@é#"]


def export(folder, spec, *options):
    (folder / "net.tsn").write_text(spec, "utf-8")
    tsnc("solve", "net.tsn", "-o", "plan.json", cwd=folder)
    return tsnc("export", "net.tsn", "plan.json", "--format", *options, cwd=folder).stdout


def table(script, name):
    """As the shell reads it."""
    head = script.partition("# --- From here on")[0]
    text = subprocess.run(["sh"], input=f'{head}\nprintf %s "${name}"', capture_output=True,
                          encoding="utf-8", check=True).stdout
    return [line.split() for line in text.splitlines() if line]


def lists(script):
    """The (mask, length) entries by interface."""
    commands = re.findall(r"replace dev (\S+) parent root handle 100 (.*)",
                          script.replace("\\\n", ""))
    return {port: [(int(mask, 16), int(length))
                   for mask, length in re.findall(r"sched-entry S (\w+) (\d+)", words)]
            for port, words in commands}


def mesh(seed):
    """A ring with chords, a host on each bridge, and flows of all shapes. Port toN leads to N."""
    rng = random.Random(seed)
    count = rng.randint(3, 6)
    cables = {tuple(sorted((f"s{i}", f"s{(i + step) % count}")))
              for i in range(count) for step in (1, rng.randint(1, count - 1))}
    cables = rng.sample(sorted(cables), len(cables)) + [(f"h{i}", f"s{i}") for i in range(count)]
    text = "network { rate = 1Gbps; margin = 1us; }\n"
    text += "".join(f"host h{i}; bridge s{i};\n" for i in range(count))
    text += "".join(f'link {a} <-> {b} {{ interface = ["to{b}", "to{a}"]; }}\n' for a, b in cables)
    for flow in range(6):
        talker, *listeners = rng.sample([f"h{i}" for i in range(count)], rng.randint(2, 3))
        given = rng.choice(["", "vlan = 1;", "vlan = 9;"])
        if len(listeners) == 1 and rng.random() < 0.5:
            given = f'mac = "02:00:00:00:00:{listeners[0][1:]:0>2}";'
        text += (f"flow f{flow}: {talker} -> [{', '.join(listeners)}] "
                 f"{{ cycle = 1ms; size = 99B; redundancy = {rng.randint(1, 2)}; {given} }}\n")
    return text, count


def spread(ports_of, start):
    """The hops of a frame that each node sends on `ports_of(node, the node before)`."""
    hops = [(None, start)]
    for before, node in hops:
        assert len(hops) < 100, "it circles"
        hops += [(node, port[2:]) for port in ports_of(node, before) if port != f"to{before}"]
    return sorted(hops[1:])


@pytest.mark.parametrize("seed", range(4))
def test_tables_lead_each_copy_along_its_tree_and_other_traffic_everywhere_once(seed, tmp_path):
    text, count = mesh(seed)
    export(tmp_path, text, "linux", "-o", "nodes/")
    nodes = {path.stem: {name: table(path.read_text(), name)
                         for name in ("vlans", "groups", "stations", "priorities")}
             for path in (tmp_path / "nodes").iterdir()}

    for flow in json.loads((tmp_path / "plan.json").read_text())["flows"]:
        for copy in {hop.get("copy", 0) for hop in flow["hops"]}:
            identity = [flow["mac"], str(flow["vlan"] + copy)]

            def ports_of(node, before):
                rows = nodes[node]
                ports = [row[0] for row in rows["priorities"] if row[1:3] == identity]
                if node.startswith("s"):
                    assert ports == [row[0] for row in rows["groups"] + rows["stations"]
                                     if row[1:] == identity]
                    assert all([port, identity[1]] in rows["vlans"]
                               for port in [f"to{before}", *ports])
                return ports

            planned = [(hop["from"], hop["to"]) for hop in flow["hops"]
                       if hop.get("copy", 0) == copy]
            assert spread(ports_of, planned[0][0]) == sorted(planned)

    flooded = spread(lambda node, _: [row[0] for row in nodes[node]["vlans"]
                                      if "pvid" in row and row[0].startswith("to")], "s0")
    assert sorted(to for _, to in flooded) == sorted(set(nodes) - {"s0"})
    assert len(nodes) == 2 * count


def test_update_keeps_identities(tmp_path):
    """Chosen afresh, `b` would move up to the VLAN that `a` leaves."""
    network = "network { rate = 1Gbps; } host x, y; link x <-> y;\n"
    flow = 'flow {}: x -> y {{ cycle = 1ms; size = 64B; mac = "02:00:00:00:00:01"; }}\n'
    export(tmp_path, network + flow.format("a") + flow.format("b"), "linux")
    (tmp_path / "net.tsn").write_text(network + flow.format("b") + flow.format("c"))
    tsnc("update", "net.tsn", "--from", "plan.json", "-o", "next.json", cwd=tmp_path)
    script = tsnc("export", "net.tsn", "next.json", "--format=linux", "--node=x", cwd=tmp_path)
    vlans = {row[0]: row[-1].split(",")[0] for row in table(script.stdout, "flows")}
    assert vlans == {"b": "--copy=3", "c": "--copy=2"}


def test_names_stay_text(tmp_path):
    spec = "network { rate = 1Gbps; } bridge 交换机;\n" + "".join(
        f"host h[{i}]; link h[{i}] <-> 交换机"
        f"{{ interface = {json.dumps(name, ensure_ascii=False)}; }}"
        f"flow Größe[{i}]: 交换机 -> h[{i}] {{ cycle = 1ms; size = 64B; }}\n"
        for i, name in enumerate(ODD_INTERFACES))
    script = export(tmp_path, spec, "linux")
    for i, name in enumerate(ODD_INTERFACES):
        printed = subprocess.run(["sh", "-s", f"h[{i}]", "flow", f"Größe[{i}]"], input=script,
                                 cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
        assert printed.stdout.endswith(f",{name}\n")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["net.tsn", "plan.json"]


def with_profile(folder, profile):
    script = export(folder, f"""import "std/devices"; network {{ rate = 1Gbps; }}
        host a {{ use {profile}; }} host b; link a <-> b {{ interface = "a-eth0"; }}
        flow fast: a -> b {{ cycle = 500us; size = 128B; }}
        flow odd: a -> b {{ cycle = 1ms; size = 201B; phase = 200us; }}
        flow slow: a -> b {{ cycle = 3s; size = 200B; }}""", "taprio", "--node=a")
    return script, lists(script)["a-eth0"]


@pytest.mark.parametrize("profile, classes, mode, longest", [
    ("software_taprio", 8, "clockid CLOCK_TAI", 2**31), ("i210", 4, "flags 0x1", 2**31),
    ("i225", 4, "flags 0x2", 10**9), ("vsc9959", 8, "flags 0x2", 10**9),
    ("sja1105", 8, "flags 0x2", 200 * 2**18)])
def test_one_use_line_meets_the_rules_of_the_driver(profile, classes, mode, longest, tmp_path):
    script, entries = with_profile(tmp_path, profile)
    assert f"num_tc {classes} " in script and f"  {mode}" in script
    assert len(entries) <= 30 and sum(length for _, length in entries) <= longest
    assert all(mask < 2**classes and length >= 480 for mask, length in entries)
    if profile == "i225":  # igc does not join the last entry to the first
        for queue in range(classes):
            assert re.fullmatch("0*1*0*", "".join(str(mask >> queue & 1) for mask, _ in entries))
    if profile == "sja1105":
        assert all(length % 200 == 0 for _, length in entries)
    if profile == "vsc9959":
        assert all(length - 35 > (1522 + 24) * 8 for mask, length in entries if mask == 0x80)


def test_a_window_across_the_end_of_the_cycle_is_one_entry(tmp_path):
    script = export(tmp_path, """network { rate = 1Gbps; margin = 0ns; processing = 2us; }
        host a, b; bridge s; link a <-> s;
        link s <-> b { best_effort_frame = none; interface = "out"; }
        flow f: a -> b { cycle = 100us; duration = 1us; phase = 96.5us; }""",
                    "linux", "--node=s", "--base-time=1000000")
    assert lists(script)["out"] == [(0x80, 1000), (0x7f, 99000)]
    assert "base-time 999500 " in script


def test_ports_of_a_stepping_switch_start_where_their_gates_switch(tmp_path):
    script = export(tmp_path, """import "std/devices"; network { rate = 1Gbps; processing = 2us; }
        host a, b; bridge s { use sja1105; } link a <-> s; link b <-> s;
        flow up: a -> b { cycle = 1ms; size = 128B; }
        flow down: b -> a { cycle = 1ms; size = 128B; release = 5us; }""", "taprio", "--node=s")
    bases = map(int, re.findall(r"base-time (\d+)", script))
    instants = [(base + sum(length for _, length in entries[:count])) % 10**6
                for base, entries in zip(bases, lists(script).values())
                for count in range(len(entries))]
    assert len(set(instants)) == 4 and all(instant % 200 == 0 for instant in instants)


@pytest.mark.parametrize("form", ["linux", "taprio"])
def test_shellcheck_accepts_the_scripts(form, tmp_path):
    spec = (ROOT / "tests" / "kernel" / "scenarios" / "line.tsn").read_text()
    # Words are split on purpose, and some variables are set through `append`.
    result = subprocess.run(["shellcheck", "--shell=dash", "--exclude=SC2086,SC2034,SC2317", "-"],
                            input=export(tmp_path, spec, form), capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")
