"""Exports in the hands of the tools that read them: sh, tc and CSV readers."""

import csv
import io
import json
import os
import re
import resource
import shutil
import subprocess

import pytest

from support import oracle, replay
from support.tool import ENVIRONMENT, ROOT, TSNC, tsnc

ODD_INTERFACES = ["$(touch${IFS}x)", "`id`;'&|>x", "=1+1,\"a\"", "-@é*"]
ODD_SPEC = "network { rate = 1Gbps; }\nbridge 交换机, esac, cell[1][2], cell_1_2;\n" + "".join(
    f"link {a} -> {b} {{ interface = {json.dumps(name, ensure_ascii=False)}; }}\n"
    for (a, b), name in zip([("交换机", "esac"), ("esac", "cell[1][2]"),
                             ("cell[1][2]", "cell_1_2"), ("cell_1_2", "交换机")], ODD_INTERFACES)
) + """flow Größe: 交换机 -> cell_1_2 { cycle = 1ms; size = 100B; }
flow back: cell_1_2 -> 交换机 { cycle = 1ms; size = 100B; }
"""


def planned(folder, spec, plan=None):
    """Returns a function that exports the plan."""
    (folder / "net.tsn").write_text(spec, "utf-8")
    if plan:
        (folder / "plan.json").write_text(json.dumps(plan))
    else:
        tsnc("solve", "net.tsn", "-o", "plan.json", cwd=folder)
    return lambda *options, expect=0: tsnc("export", "net.tsn", "plan.json", "--format", *options,
                                           cwd=folder, expect=expect).stdout


def spaced_windows(count):
    """One port, whose list has twice `count` entries."""
    return f"""network {{ rate = 1Gbps; }} host a, b; link a -> b;
        for i in 0..{count} {{ flow f[i]: a -> b {{ cycle = 2s; size = 64B; phase = i * 9us; }} }}
        """


def run_with_stub(folder, script, *nodes):
    """The exit code, and the device of each call to a `tc` that only prints it."""
    stub = "tc() { printf '%s\\n' \"$4\"; }\n"
    result = subprocess.run(["sh", "-c", stub + script, "script", *nodes], cwd=folder,
                            capture_output=True, encoding="utf-8")
    return result.returncode, result.stdout.splitlines()


def test_names_stay_text_in_the_shell(tmp_path):
    script = planned(tmp_path, ODD_SPEC)("taprio")
    nodes = ["交换机", "esac", "cell[1][2]", "cell_1_2"]
    assert run_with_stub(tmp_path, script, *nodes) == (0, ODD_INTERFACES)
    assert run_with_stub(tmp_path, script, "cell12") == (2, [])
    assert sorted(os.listdir(tmp_path)) == ["net.tsn", "plan.json"]


def test_a_script_with_real_interfaces_needs_a_node(tmp_path):
    code, devices = run_with_stub(tmp_path, planned(tmp_path, ODD_SPEC)("taprio"))
    assert code != 0 and devices == []


def test_made_up_interfaces_are_unique_and_valid(tmp_path):
    spec = re.sub(r" \{ interface.*", ";", ODD_SPEC).replace("esac", "a_rather_long_name")
    code, devices = run_with_stub(tmp_path, planned(tmp_path, spec)("taprio"))
    assert code == 0 and len(set(devices)) == 4
    assert all(re.fullmatch(r"[\w-]{1,15}", device, re.A) for device in devices)


def test_inet_modules_are_unique(tmp_path):
    modules = re.findall(r"\*\.(.*)\.hasEgress", planned(tmp_path, ODD_SPEC)("inet"))
    assert modules == ["交换机", "esac", "cell_1_2_2", "cell_1_2"]


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    text = planned(tmp_path, ODD_SPEC)("csv")
    assert text.startswith("\ufeff")
    rows = [row for row in csv.DictReader(io.StringIO(text[1:])) if row["kind"] == "window"]
    assert [row["interface"] for row in rows] == [
        *ODD_INTERFACES[:2], *("'" + name for name in ODD_INTERFACES[2:])]
    assert rows[0]["flow"] == "Größe"


def windows(instance, plan, cycle_of):
    """Every (from, to, start, length, cycle), by the definition."""
    flows = {flow.name: flow for flow in instance.flows}
    links = {(link.start, link.to): link for link in instance.links}
    return sorted(
        (*port, start, oracle.length(instance, flows[entry["name"]], links[port]), cycle_of[port])
        for entry in plan["flows"] for hop in entry["hops"] for port in [(hop["from"], hop["to"])]
        for start in range(hop["start_ns"] % entry["cycle_ns"], cycle_of[port], entry["cycle_ns"])
    )


@pytest.mark.parametrize("seed", range(8))
def test_tables_hold_every_window(seed, tmp_path):
    instance, plan = replay.crowded(seed)
    export = planned(tmp_path, instance.text, plan)
    rows = list(csv.DictReader(io.StringIO(export("csv"))))
    assert {row["flow"]: int(row["start_ns"]) for row in rows if row["kind"] == "send"} == {
        entry["name"]: entry["hops"][0]["start_ns"] for entry in plan["flows"]}
    found = sorted((row["from"], row["to"], *(int(row[f"{key}_ns"]) for key in
                                              ("start", "length", "cycle")))
                   for row in rows if row["kind"] == "window")
    assert found == windows(instance, plan, replay.port_cycles(plan))

    wraps = any(start + length > cycle for *_, start, length, cycle in found)
    export("tsnkit", "-o", "sim", expect=2 if wraps else 0)
    assert (tmp_path / "sim-GCL.csv").exists() != wraps
    if not wraps:
        rows = csv.DictReader(io.StringIO((tmp_path / "sim-GCL.csv").read_text()))
        found = sorted((*(instance.nodes[int(n)].name for n in re.findall(r"\d+", row["link"])),
                        int(row["start"]), int(row["end"]) - int(row["start"]), int(row["cycle"]))
                       for row in rows)
        assert found == windows(instance, plan, dict.fromkeys(replay.port_cycles(plan),
                                                              oracle.hyper_cycle(instance)))


def many_talkers(folder):
    planned(folder, """network { rate = 1Gbps; } host sink;
        for i in 0..150 { host t[i]; link t[i] -> sink;
                          flow f[i]: t[i] -> sink { cycle = 1ms; size = 64B; } }
        host last; for i in 0..9 { host r[i]; link last -> r[i];
                                   flow g[i]: last -> r[i] { cycle = 1ms; size = 64B; } }""")


def export_under_limit(folder, limit, value):
    return subprocess.run(
        [TSNC, "export", "net.tsn", "plan.json", "--format=yang", "-o", "devices/"], cwd=folder,
        env=ENVIRONMENT, capture_output=True,
        preexec_fn=lambda: resource.setrlimit(limit, (value, value))).returncode


def test_more_files_than_descriptors(tmp_path):
    many_talkers(tmp_path)
    assert export_under_limit(tmp_path, resource.RLIMIT_NOFILE, 32) == 0
    assert len(os.listdir(tmp_path / "devices")) == 151


def test_a_failed_last_file_leaves_none(tmp_path):
    many_talkers(tmp_path)
    assert export_under_limit(tmp_path, resource.RLIMIT_FSIZE, 4096) == 4
    assert sorted(os.listdir(tmp_path)) == ["net.tsn", "plan.json"]


def test_a_kill_leaves_no_mix_and_says_so(tmp_path):
    many_talkers(tmp_path)
    folder = tmp_path / "devices"
    command = [TSNC, "export", "net.tsn", "plan.json", "--format=yang", "-o", "devices/", "-q"]
    quiet = {"cwd": tmp_path, "env": ENVIRONMENT, "stderr": subprocess.DEVNULL}
    for awaited in ("t[0].json", "t[100].json", "last.json"):
        subprocess.run(command, check=True, **quiet)
        assert not (folder / "INCOMPLETE").exists()
        with subprocess.Popen([*command, "--base-time=777"], **quiet) as run:
            while run.poll() is None and (folder / awaited).exists():
                pass
            run.kill()
        are_new = ['"nanoseconds": 777' in path.read_text() for path in folder.glob("*.json")]
        assert len(set(are_new)) <= 1
        assert len(are_new) == 151 or (folder / "INCOMPLETE").exists()


@pytest.mark.parametrize("example", sorted(
    str(path.relative_to(ROOT)) for path in (ROOT / "examples").rglob("*.tsn")))
def test_every_example_exports_to_taprio(example, tmp_path):
    plan = tmp_path / "plan.json"
    tsnc("solve", example, "-q", "-o", plan, "--time-limit", 0.5, cwd=ROOT, expect=(0, 1, 3))
    script = tsnc("export", example, plan, "--format", "taprio", cwd=ROOT).stdout
    lists = replay.read_taprio(script)
    assert lists.keys() == replay.port_cycles(json.loads(plan.read_text())).keys()
    assert all(len(entries) <= 30 for entries, _ in lists.values())


def in_own_network(script):
    """Runs a script in a network namespace that is made for it, and has only a veth pair."""
    setup = "ip link add name a-eth0 numtxqueues 8 type veth peer name peer0 || exit 77\n"
    return subprocess.run(["unshare", "--map-root-user", "--net", "sh", "-c", setup + script],
                          capture_output=True, text=True,
                          env={**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"})


@pytest.mark.parametrize("mode", ["software", "launch_time", "offload"])
def test_tc_parses_the_longest_command(mode, tmp_path):
    if not shutil.which("unshare") or in_own_network("tc qdisc show").returncode:
        pytest.skip("needs tc and a network namespace")
    spec = spaced_windows(15) + f"network {{ port_mode = {mode}; best_effort_frame = none; }}"
    script = planned(tmp_path, spec)("taprio", "--base-time", 1_800_000_000 * 10**9)
    assert script.count("sched-entry") == 30
    # "Error:" comes from the kernel, which may lack taprio, once tc has parsed the whole command.
    result = in_own_network(script)
    assert result.returncode == 0 or re.search("(mode|failed): Error: ", result.stderr)
    assert "Usage" in in_own_network(script.replace("S 80", "X 80")).stderr
