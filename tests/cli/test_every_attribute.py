"""No engine, model or exporter ignores an attribute in silence: it honours it, or names it in a
refusal or a warning. Each case adds one attribute to a small spec, in which it makes a difference.
"""

import json
import re
from dataclasses import dataclass

import pytest

from support import outside
from support.tool import ROOT, tsnc
from support.wire import Rig

SPEC = """
    network {{ sync_error = {sync_error}; tick = {tick}; {overhead} {network} }}
    schedule late {{ cycle = 40us; open = [{open}]; }}
    host a {{ {a} }} host b {{ {b} }} host c, d;
    bridge s {{ {s} }} bridge t; bridge u {{ {u} }}
    let wire = {{ rate = 1Gbps; }};
    link a <-> s {{ use wire; }} link c <-> s {{ use wire; }} link t <-> d {{ use wire; }}
    link s <-> u {{ use wire; }} link u <-> t {{ use wire; }} link s <-> t {{ use wire; {trunk} }}
    link t -> b {{ rate = {rate}; {port} }}
    flow f: a -> {listeners} {{ {cycle} {size} {f} }}
    flow g: c -> b {{ cycle = 40us; size = 250B; {g} }}
    {more}
"""
DEFAULTS = dict.fromkeys("network a b s u trunk port f g more".split(), "") | {
    "sync_error": "0ns", "tick": "1us", "open": "20us..36us", "rate": "1Gbps", "listeners": "b",
    "cycle": "cycle = 40us;", "size": "size = 125B;", "overhead": "preamble = 0B; gap = 0B;"}


@dataclass(frozen=True)
class Case:
    added: dict
    given: dict  # is there with and without the attribute
    careless: dict  # leads the planner to what the attribute forbids

    def text(self, *changes):
        parts = dict(DEFAULTS)
        for key, value in (item for change in (self.given, *changes) for item in change.items()):
            parts[key] = value if DEFAULTS[key] else f"{parts[key]} {value}"
        return SPEC.format(**parts)


def case(given=None, careless=None, **added):
    return Case(added, given or {}, careless or {})


APART = {"f": "phase = 0ns;", "g": "phase = 16us;"}
DETOUR = {"f": "route = [a, s, u, t, b];"}
TWO = {"network": "scheduled_priorities = [6, 7];"}
LONG = {"size": "size = 250B;"}
CLASH = {**LONG, "f": "phase = 0ns; route = [a, s, t, b];",
         "g": "phase = 0ns; route = [c, s, t, b];"}
VIDEO = "flow v: c -> b { size = 500B; scheduled = false; priority = 3; %s }"
WITH_VIDEO = {"more": VIDEO % "cycle = 1ms;"}
SHAPED = {**WITH_VIDEO, "port": "credit_shaped = [3];"}

# A plan that is made without one of these is no complete plan with it.
OF_PLANS = {
    "cycle": case(cycle="cycle = 20us;"),
    "size": case(size="size = 250B;"),
    "duration": case(size="duration = 2us;"),
    "frames": case(f="frames = 2;"),
    "rate": case(rate="500Mbps"),
    "propagation": case(trunk="propagation = 1us;"),
    "processing": case(s="processing = 1us;"),
    "cut_through": case(s="cut_through = 125B;"),
    "send_delay": case(a="send_delay = 1us;"),
    "receive_delay": case(b="receive_delay = 1us;"),
    "preamble": case(overhead="preamble = 125B; gap = 0B;"),
    "gap": case(overhead="preamble = 0B; gap = 125B;"),
    "tick": case(tick="2us"),
    "route": case(f="route = [a, s, u, t, b];"),
    "phase": case(f="phase = 16us;"),
    "sync_error": case(sync_error="1us"),
    "send_jitter": case(a="send_jitter = 1us;"),
    "processing_jitter": case(s="processing_jitter = 1us;"),
    "margin": case(port="margin = 1us;"),
    "min_size": case(f="min_size = 64B;"),
    "release": case(f="release = 16us;"),
    "due": case(f="due = 6us;", careless={"f": "phase = 16us;"}),
    "deadline": case(f="deadline = 3us;", careless=DETOUR),
    "jitter": case(f="jitter = 0ns;", given={"u": "processing_jitter = 1us;"}, careless=DETOUR),
    "wrap": case(network="wrap = false;", given=LONG, careless={"f": "phase = 37us;"}),
    "metric": case(f="metric = 1;", given={"g": "metric = 1;", "trunk": "metric_limit = 1;"}),
    "metric_limit": case(trunk="metric_limit = 1;", given=dict.fromkeys("fg", "metric = 1;")),
    "queues": case(trunk="queues = 2;", given={
        **TWO, "f": "priority = 6;", "g": "priority = 7;"}),
    "free_gap": case(port="free_gap = 30us;", careless=APART),
    "max_wait": case(f="max_wait = 10us;", given=TWO | CLASH),
    "listeners": case(listeners="[b, d]"),
    "redundancy": case(f="redundancy = 2;"),
    "scheduled_priorities": case(network="scheduled_priorities = [5];"),
    "priority": case(f="priority = 6;", given=TWO),
    "schedule": case(port="schedule = late;"),
    "open": case(open="10us..18us", given={"port": "schedule = late;"}),
    "scheduled": case(**WITH_VIDEO),
    "mac": case(f='mac = "02:00:00:00:00:77";'),
    "vlan": case(f="vlan = 77;"),
    "frequency": case(cycle="frequency = 75kHz;"),
    "payload": case(size="payload = 228B;"),
    "header": case(f="header = 125B;", given={"size": "payload = 228B;"}),
    "max_payload": case(f="max_payload = 103B;", given={"size": "payload = 206B;"}),
    "back_to_back": case(f="back_to_back = false;", given={
        **CLASH, "size": "size = 125B; frames = 2;"}),
    "strictly_periodic": case(f="strictly_periodic = false;", given={
        "cycle": "cycle = 42us;", "g": "route = [c, s, t, b];"}),
}

# These tell how a port is to be set up.
OF_PORTS = {
    "max_gate_entries": case(port="max_gate_entries = 3;", given=APART),
    "max_gate_openings": case(port="max_gate_openings = 1;", given=APART),
    "max_gate_cycle": case(port="max_gate_cycle = 20us;", given=APART),
    "gate_step": case(port="gate_step = 4us;", given=APART),
    "max_gate_interval": case(port="max_gate_interval = 9us;", given=APART),
    "min_gate_opening": case(port="min_gate_opening = 5us;", given=APART),
    "staggered_gates": case(network="staggered_gates = true;", given={
        **APART, "more": "flow h: a -> d { cycle = 40us; size = 125B; phase = 1us; }"}),
    "device": case(port="device = generic;",
                   given={**APART, "tick": "1ns", "size": "size = 20B;"}),
    "port_mode": case(port="port_mode = offload;"),
    "interface": case(port='interface = "eth7";'),
    "preemption": case(port="preemption = true;"),
    "credit_shaped": case(port="credit_shaped = [3];", given=WITH_VIDEO),
    "idle_slope": case(port="idle_slope = [300Mbps];", given=SHAPED),
}

# These are for `update`, for bounds, or for a spec that is too full. They must do no harm here.
ELEMENT = "element e { port = t -> b; arrival = token_bucket(1kB, 1Mbps); %s }"
OF_OTHERS = {
    "pinned": case(f="pinned = true;"),
    "max_shift": case(f="max_shift = 1us;"),
    "max_affected": case(f="max_affected = 1;"),
    "request": case(a='mac = "02:00:00:00:00:0a";', b='mac = "02:00:00:00:00:0b";', f="""request = [
        ["", "", "02-00-00-00-00-0a:00-01"], ["02-00-00-00-00-0a", "", 0ns],
        [1, "02-00-00-00-00-0b", ""]];"""),
    "utility": case(f="utility = 2;"),
    "best_effort_frame": case(port="best_effort_frame = 200B;"),
    "express": case(port="preemption = true; express = [3];", given=WITH_VIDEO),
    "asynchronous_shaped": case(port="asynchronous_shaped = [3];", given=WITH_VIDEO),
    "arrival": case(more=VIDEO % "arrival = token_bucket(1kB, 1Mbps);"),
    "port guard mode service buffer": case(more=ELEMENT % (
        "guard = 1us; mode = halt_restart; service = constant_rate(1Gbps); buffer = 9kB;")),
}
CASES = OF_PLANS | OF_PORTS | OF_OTHERS


def words_of(command, flag):
    return re.search(rf"--{flag} (\S+)", tsnc(command, "--help").stdout)[1].split("|")


MODELS = words_of("emit", "model")
FORMATS = words_of("export", "format")
# Z3 runs each model in each style, and CBC those that no engine takes.
PLANNERS = [["--engine", engine] for engine in words_of("solve", "engine") if engine != "z3"] + [
    ["--engine", "z3", "--model", model, "--style", style]
    for model in MODELS if model != "cover" for style in words_of("solve", "style")]

# Messages may use these words for an attribute.
OTHER_NAMES = {"open": "schedule", "scheduled": "unscheduled", "credit_shaped": "shaper",
               "idle_slope": "shaper", "preemption": "preempt", "frequency": "cycle",
               "max_payload": "back_to_back"}

# What a format has no use for. The delays at the ends of a route move no frame in any of them.
END_DELAYS = {"send_delay", "receive_delay"}
NO_CONCERN = {
    "qdj": set(CASES),  # it answers only stations with a `mac`; see test_qdj.py
    "taprio": {"mac", "vlan"},  # gates only
    "csv": set(OF_PORTS) - {"interface"},  # windows, and no lists
    "tsnkit": {*OF_PORTS, "mac", "vlan", "scheduled_priorities"},  # the same, in its own queues
    # It gives out addresses itself, and its gates have no entries.
    "inet": {"mac", "vlan", "port_mode", "max_gate_interval"},
    **dict.fromkeys(["yang", "xml", "yang-patch"], {"port_mode"}),  # which is for Linux
}


def names(attribute, result):
    """In the head of an error or a warning, or in its help; not in a line that quotes the spec."""
    word = OTHER_NAMES.get(attribute, attribute)
    return re.search(rf"^(error|warning|help).*\b{word}", result.stderr, re.M)


def test_every_attribute_has_a_case():
    table = (ROOT / "src/lang/attribute_table.c").read_text()
    attributes = re.findall(r'\] = \{TEXT\("(\w+)"\)', table)
    assert sorted([*attributes, "listeners"]) == sorted(" ".join(CASES).split())


def through_cover(folder):
    flags = ["--model", "cover", "--configurations", 40]
    result = tsnc("emit", "net.tsn", *flags, "-o", "cover.lp", cwd=folder, expect=(0, 2))
    if result.returncode:
        return result
    return tsnc("decode", "net.tsn", "-", *flags, "--json", cwd=folder,
                stdin=outside.cbc(folder / "cover.lp"))


def check_planners(attribute, rig):
    """tsnc verifies each plan that it writes, so a complete one honours the attribute."""
    results = [tsnc("solve", rig.folder / "net.tsn", "--json", *flags, expect=(0, 2))
               for flags in PLANNERS]
    for result in [*results, through_cover(rig.folder)]:
        if result.returncode:
            assert names(attribute, result) and "help:" in result.stderr, result.args
        else:
            assert json.loads(result.stdout)["status"] == "complete", result.args


def export(rig, form):
    """The result, and the text of all its files."""
    folder = rig.folder / form
    result = rig.run("export", "--format", form, "-o", f"{folder}/", expect=(0, 2))
    return result, "".join(path.read_text() for path in sorted(folder.glob("*")))


def check_exporters(attribute, rig, careless):
    for form in FORMATS:
        result, text = export(rig, form)
        has_no_use = attribute in {*OF_OTHERS, *END_DELAYS, *NO_CONCERN.get(form, ())}
        is_honoured = result.returncode == 0 and (has_no_use or text != export(careless, form)[1])
        assert is_honoured or names(attribute, result), form
    rig.simulate("--rounds", 4, gates=rig.run("export", "--format", "xml").stdout)


@pytest.mark.parametrize("attribute", CASES)
def test_each_is_honoured_or_named(attribute, tmp_path):
    chosen = CASES[attribute]
    (tmp_path / "careless").mkdir()
    careless = Rig(tmp_path / "careless", chosen.text(chosen.careless))
    rig = Rig(tmp_path, chosen.text(chosen.added))
    assert rig.plan["status"] == "complete"
    if attribute in OF_PLANS and careless.plan["status"] == "complete":
        tsnc("verify", "net.tsn", "careless/plan.json", cwd=tmp_path, expect=1)
    check_planners(attribute, rig)
    check_exporters(attribute, rig, careless)


@pytest.mark.parametrize("flags", PLANNERS, ids=" ".join)
@pytest.mark.parametrize("worthier", "fg")
def test_utility_decides_between_flows_that_clash(worthier, flags):
    spec = case(given=CLASH).text({worthier: "utility = 2;"})
    result = tsnc("solve", "-", "--json", *flags, stdin=spec, expect=(1, 2, 3))
    if not names("utility", result):
        assert [entry["name"] for entry in json.loads(result.stdout)["flows"]] == [worthier]
