"""`tsnc report`, as a reader meets it in Chromium."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from browser import Browser

from support.tool import ENVIRONMENT, ROOT, TSNC, tsnc

CELL = Path(__file__).with_name("cell.tsn")
FORMATS = ROOT / "tests" / "cli" / "formats"
V1 = FORMATS / "v1.tsn"
GRID = """
network { rate = 1Gbps; processing = 1us; }
for i in 0..36 {
  bridge n[i];
  if i % 6 > 0 { link n[i - 1] <-> n[i]; }
  if i >= 6 { link n[i - 6] <-> n[i]; }
}
for i in 0..1000 {
  flow f[i]: n[i % 36] -> n[(i + 1 + i * 11 % 35) % 36] { cycle = 1ms * (1 + i % 2); size = 200B; }
}
"""


def is_lit(browser, canvas, x, y, colour="chosen"):
    """Whether the pixel has the colour of the choice."""
    pixel = browser.value(
        f"[...byId('{canvas}').getContext('2d').getImageData({x}, {y}, 1, 1).data]"
    )
    colour = browser.value(f"getComputedStyle(document.body).getPropertyValue('--{colour}').trim()")
    return bytes(pixel) == bytes.fromhex(colour[1:] + "ff")


def lit_links(browser, colour="chosen"):
    middles = browser.value("""links.map(({from, to, line: [a, b]}) =>
        [from.name, to.name, (a.x + b.x) / 2, (a.y + b.y) / 2])""")
    return {frozenset((a, b)) for a, b, x, y in middles
            if is_lit(browser, "network-canvas", x, y, colour)}


def spot(browser, row, time, down=5):
    return browser.value(f"""[timeline.left + ({time} - timeline.from) * timeline.scale,
                              AXIS_HEIGHT + {row} * LANE_HEIGHT + {down}]""")


def make_page(folder, spec, plan=None, *options):
    """Returns the page's path and the plan."""
    if plan is None:
        plan = folder / "plan.json"
        tsnc("solve", spec, "-q", "-o", plan)
    assert tsnc("report", spec, plan, "-o", folder / "page.html", *options).stderr == ""
    return folder / "page.html", json.loads(plan.read_text("utf-8"))


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def browser(tab):
    """Whatever a test does, the page throws nothing and fetches nothing."""
    yield tab
    complaints, tab.complaints = tab.complaints, []
    assert complaints == []
    assert len([url for url in tab.requests if not url.startswith("data:")]) == 1


def choose(browser, name):
    browser.click("#flow-search")
    browser.call("Input.insertText", text=name)
    browser.click("#flow-list tbody tr")


def test_choosing_a_flow_lights_its_route_and_windows(browser, tmp_path):
    page, plan = make_page(tmp_path, CELL)
    hops = next(flow for flow in plan["flows"] if flow["name"] == "setpoint[2]")["hops"]
    browser.open(page)
    assert browser.texts("#verdict") == ["complete: 26 of 26 flows planned"]
    assert len(browser.texts("#elements svg")) == 1
    assert browser.texts("#elements .good") == ["The deadline of 500us is met."]

    assert lit_links(browser) == set()
    choose(browser, "setpoint[2]")
    assert lit_links(browser) == {frozenset((hop["from"], hop["to"])) for hop in hops}
    assert browser.texts("#detail span") == [" → ".join(["plc"] + [hop["to"] for hop in hops])]

    for row, hop in enumerate(hops):
        start, end = hop["start_ns"], hop["start_ns"] + hop["length_ns"]
        lit = [is_lit(browser, "timeline-canvas", *spot(browser, row, time))
               for time in (start - 200, start + 200, end - 200, end + 200)]
        assert lit == [False, True, True, False]

    # The address names the flow, Escape drops it, and a click on its window chooses it again.
    assert browser.value("location.hash") == "#flow=setpoint%5B2%5D"
    browser.press("Escape")
    assert lit_links(browser) == set()
    row = browser.value("timeline.rows.findIndex(link => link.label === 'plc → sw[0]')")
    browser.click("#timeline-canvas", *spot(browser, row, hops[0]["start_ns"] + 126000))
    assert browser.texts("#detail b") == ["setpoint[2]"]


def test_the_whole_tree_is_lit(browser, tmp_path):
    spec = ROOT / "examples" / "multicast.tsn"
    page, plan = make_page(tmp_path, spec)
    browser.open(page, "#flow=speed")
    hops = plan["flows"][0]["hops"]
    assert lit_links(browser) == {frozenset((hop["from"], hop["to"])) for hop in hops}


def test_each_copy_is_lit_and_failures_are_shown(browser, tmp_path):
    spec = ROOT / "examples" / "redundancy.tsn"
    page, plan = make_page(tmp_path, spec)
    browser.open(page, "#flow=curtain[1]")
    for copy, colour in enumerate(["chosen", "second-copy"]):
        hops = [hop for hop in plan["flows"][1]["hops"] if hop.get("copy", 0) == copy]
        assert lit_links(browser, colour) == {frozenset((hop["from"], hop["to"])) for hop in hops}
    told = tsnc("failures", spec, tmp_path / "plan.json").stdout.splitlines()
    assert browser.texts("#failure-verdict") == told[-1:]
    assert len(browser.texts("#failure-list tbody tr")) == len(told) - 3
    browser.click("#failure-list tbody tr")
    assert browser.texts("#flow-count") == ["4 on ring[3]"]
    assert browser.texts("#flow-list tbody tr:last-child .tag") == ["lost"]


def test_waits_and_ports(browser, tmp_path):
    (tmp_path / "x.tsn").write_text("""
        network { max_gate_entries = 8; }
        host a, b; bridge s { processing_jitter = 20us; } link a -> s; link s -> b;
        flow f: a -> b { cycle = 100us; duration = 10us; phase = 0us; jitter = 0ns;
                         max_wait = 20us; }""")
    browser.open(make_page(tmp_path, tmp_path / "x.tsn")[0], "#flow=f")
    assert browser.texts("#detail span") == ["a → s (waits 20 µs) → b"]
    lit = [is_lit(browser, "timeline-canvas", *spot(browser, 1, time, down))
           for time in (9000, 11000, 35000) for down in (5, 12)]
    assert lit == [False, False, False, True, True, True]
    assert browser.texts("#port-list td") == [
        "a → s", "2 of 8", "90%", "90 µs", "s → b", "3 of 8", "90%", "90 µs"]


def test_flows_without_windows_have_a_route(browser, tmp_path):
    devices = ROOT / "tests" / "cli" / "verify" / "devices"
    page, plan = make_page(tmp_path, devices.with_suffix(".tsn"), devices.with_suffix(".json"))
    queued = plan["unscheduled"][0]
    browser.open(page, f"#flow={queued['name']}")
    assert "not scheduled" in browser.texts("#detail")[0]
    assert lit_links(browser) == {frozenset((hop["from"], hop["to"])) for hop in queued["hops"]}


def test_due_and_bounds_are_deadlines_and_every_flow_is_load(browser, tmp_path):
    (tmp_path / "x.tsn").write_text("""
        network { rate = 1Gbps; preamble = 0B; gap = 0B; best_effort_frame = none; }
        host a, b, c; link a -> b; link a -> c;
        flow set: a -> b { cycle = 1ms; size = 125B; release = 8us; phase = 10us; due = 12us;
                           deadline = 1ms; }
        flow image: a -> c { scheduled = false; priority = 2; cycle = 100us; size = 1250B;
                             frames = 4; deadline = 50us; }""")
    browser.open(make_page(tmp_path, tmp_path / "x.tsn")[0], "#flow=set")
    assert browser.texts("#flow-list td:nth-child(n + 4)") == [
        "1 µs", "due 12 µs", "≤ 40 µs", "50 µs"]
    assert browser.value("flows.map(flow => flow.urgency)") == [3 / 4, 4 / 5]
    assert "1 µs to spare" in browser.texts("#detail")[0]
    assert browser.texts("#figures dd")[2:] == ["40%a → c", "80% usedimage"]


def test_every_node_of_a_long_line_has_its_name(browser, tmp_path):
    (tmp_path / "x.tsn").write_text("""
        bridge axis[0..30]; host io[0..6];
        for i in 1..30 { link axis[(i * 7) % 30] <-> axis[(i * 7 - 7) % 30]; }
        for i in 0..6 { link io[i] <-> axis[5 * i]; }""")
    browser.open(make_page(tmp_path, tmp_path / "x.tsn")[0])
    assert browser.value("network.named.length") == 36
    lengths = browser.value("links.map(({from, to}) => Math.hypot(from.x - to.x, from.y - to.y))")
    assert max(lengths) < 3 * min(lengths)


def test_zoom_and_pan(browser, tmp_path):
    browser.open(make_page(tmp_path, V1, FORMATS / "v1-core-keys.json")[0])
    assert browser.texts("#timeline-range") == ["0 ns to 1 ms"]
    browser.click("#timeline-in")
    browser.click("#timeline-in")
    assert browser.value("timeline.span") == 250000
    before, point = browser.value("timeline.from"), browser.point("#timeline-canvas")
    browser.mouse("Pressed", button="left", clickCount=1, **point)
    point["x"] -= 100
    browser.mouse("Moved", button="left", buttons=1, **point)
    browser.mouse("Released", button="left", clickCount=1, **point)
    assert browser.value(f"(timeline.from - {before}) * timeline.scale") == pytest.approx(100)
    browser.click("#timeline-fit")
    assert browser.texts("#timeline-range") == ["0 ns to 1 ms"]


def test_an_updated_partial_plan_and_its_gate_list(browser, tmp_path):
    page, plan = make_page(tmp_path, V1, FORMATS / "v1-all-keys.json", "--guard=1us")
    browser.open(page, "#flow=alarm")
    assert browser.texts("#verdict.partial")
    assert "peak_metric = 1.25" in browser.texts("#remarks")[0]
    assert browser.texts("#rejected td")[::3] == ["video", plan["rejected"][0]["reason"]]
    assert browser.texts(".tag") == ["moved", "new"]
    assert "new, waits 1ms" in browser.texts("#detail")[0]
    browser.click("#timeline-canvas", 30, browser.value("AXIS_HEIGHT + 1.5 * LANE_HEIGHT"))
    assert browser.texts("#flow-count") == ["2 of 3 on spur: sw → io"]
    assert browser.texts("#gate-summary") == ["13 entries in a cycle of 1 ms"]
    assert browser.texts("#gate-list td")[:15] == [
        "0", "0 ns", "2.088 µs", "0x7f", "other traffic",
        "1", "2.088 µs", "1 µs", "0x00", "nothing: guard band",
        "2", "3.088 µs", "1.856 µs", "0x80", "control, alarm",
    ]


def test_text_stays_text_in_an_infeasible_plan(browser, tmp_path):
    reason = """</script><!--<script><img src=x onerror="alert('run')">{{data}} &lt; \\ \u2028"""
    spec = tmp_path / "<b>&amp;'\"{{title}}.tsn"
    spec.write_text(
        "host 制御, __proto__; link 制御 -> __proto__;"
        "flow Überwachung: 制御 -> __proto__ { cycle = 1us; duration = 2us; }", "utf-8",
    )
    (tmp_path / "plan.json").write_text(json.dumps({
        "format": "tsnc-plan", "version": 1, "status": "infeasible", "tick_ns": 1, "flows": [],
        "rejected": [{"name": "Überwachung", "reason": reason}],
    }))
    browser.open(make_page(tmp_path, spec, tmp_path / "plan.json")[0])
    assert browser.texts("#rejected td") == ["Überwachung", "制御 → __proto__", "1 µs", reason]
    assert browser.texts("h1") == [spec.name]
    assert browser.value("document.title") == f"{spec.name}: infeasible plan"
    assert browser.texts("img, b") == []


@pytest.mark.parametrize("spec, where, warning", [
    ("""network { max_gate_entries = 3; }
        for i in 0..3 { flow f[i]: a -> b { cycle = 9us; size = 64B; phase = 3us * i; } }""",
     "#gate-summary", "shortened to fit"),
    ("flow f: a -> b { cycle = 2us; size = 64B; } flow g: a -> b { cycle = 1s; size = 64B; }",
     "#gate-summary", "too long for the page"),
    ("""network { tick = 10us; }
        flow fast: a -> b { cycle = 100us; size = 64B; phase = 0us; }
        flow train: s -> b { cycle = 100us; size = 105B; frames = 8; phase = 0us; }""",
     "#gate-fault:not([hidden])", "may overtake"),
], ids=["entries", "size", "order"])
def test_trouble_with_gate_lists_is_shown(browser, tmp_path, spec, where, warning):
    (tmp_path / "x.tsn").write_text(
        "host a, b; bridge s; link a -> s { rate = 1Gbps; } link s -> b { rate = 1Gbps; }" + spec
    )
    browser.open(make_page(tmp_path, tmp_path / "x.tsn")[0])
    assert warning in browser.texts(where)[0]


def test_a_thousand_flows(browser, tmp_path):
    (tmp_path / "grid.tsn").write_text(GRID)
    page, plan = make_page(tmp_path, tmp_path / "grid.tsn")
    browser.open(page, "#flow=f[999]")
    assert browser.texts(".chosen td:first-child") == ["f[999]"]
    assert len(browser.texts("#flow-list tr")) < 100
    browser.press("Escape")
    browser.click("[data-sort=latency]")
    browser.value("byId('flow-list').focus()")
    browser.press("ArrowDown")
    slowest = max(plan["flows"], key=lambda flow: flow["latency_ns"])
    assert browser.texts("#detail b") == [slowest["name"]]


def report_with_path(folder):
    """With nothing on PATH but `folder`."""
    return subprocess.run(
        [TSNC, "report", V1, FORMATS / "v1-core-keys.json"], check=True,
        env={**ENVIRONMENT, "PATH": str(folder)}, capture_output=True, encoding="utf-8",
    )


def test_graphviz_is_used_if_it_is_there(browser, tmp_path):
    plain = report_with_path(tmp_path)
    assert plain.stderr == ""
    (tmp_path / "plain.html").write_text(plain.stdout, "utf-8")
    browser.open(tmp_path / "plain.html")
    assert browser.value("plan.layout") == "circle"
    assert browser.value("""nodes.every(a => nodes.every(b =>
        a === b || Math.hypot(a.at.x - b.at.x, a.at.y - b.at.y) > 40))""")

    (tmp_path / "dot").symlink_to(shutil.which("dot"))
    drawn = report_with_path(tmp_path).stdout
    assert '"layout":"graphviz"' in drawn and drawn == report_with_path(tmp_path).stdout
