"""`table`: a stream list, however it was saved, declares what its flows typed out declare."""

import csv
import io
import random
from decimal import Decimal

import pytest

from specs import CASES, flat, refusal, shown
from support.tool import ROOT, tsnc

NODES = ["plc", "io[3]", "Tür", "传感器", "off", "yes", "x1"]
NETWORK = f"network {{ rate = 1Gbps; }} host {', '.join(NODES)};"
LOOP = """for row in table("streams.csv") {
  flow name(row.name): row.talker -> row.listeners {
    cycle = row.cycle; size = row.frame_size; frames = row.frames; deadline = row.deadline;
    pinned = row.pinned;
  }
}"""
TIMES = {"ns": 1, "µs": 10**3, "us": 10**3, "MS": 10**6, "ms": 10**6, "seconds": 10**9}


def random_flows(rng):
    for index in range(rng.randint(1, 12)):
        talker, *listeners = rng.sample(NODES, rng.choice([2, 2, 3, 4]))
        yield {"name": f"Fluß_{index}", "talker": talker, "listeners": listeners,
               "cycle": rng.choice([31_250, 250_000, 1_500_000, 20_000_000]),
               "size": rng.randint(64, 1522), "frames": rng.choice([None, 1, 3]),
               "deadline": rng.choice([None, 40_500, 2_000_000]),
               "pinned": rng.choice([None, True, False])}


def typed_out(flow):
    units = {"cycle": "ns", "size": "B", "frames": "", "deadline": "ns", "pinned": ""}
    body = "".join(f"{key} = {str(flow[key]).lower()}{unit};" for key, unit in units.items()
                   if flow[key] is not None)
    return f"flow {flow['name']}: {flow['talker']} -> [{', '.join(flow['listeners'])}] {{{body}}}"


def saved(rng, flows):
    """The bytes of one of the many ways to save the list."""
    delimiter, point = rng.choice([",.", ";,", ";.", "\t.", "\t,", "|."])
    unit, joint = rng.choice(list(TIMES)), rng.choice([", ", ";", " ", "\n", " | "])

    def time(nanos):
        own = rng.choice([None, *TIMES])
        digits = f"{Decimal(nanos) / TIMES[own or unit]:f}"
        digits += "0" * (len(digits.partition(".")[2]) == 3)  # three decimals are ambiguous
        return digits.replace(".", point) + (rng.choice(["", " ", "\u00a0"]) + own if own else "")

    columns = {
        "Name": lambda flow: flow["name"].replace("_", rng.choice(["_", " ", " - "])),
        "TALKER": lambda flow: flow["talker"],
        " listeners ": lambda flow: joint.join(flow["listeners"]),
        rng.choice(["Cycle [{}]", "cycle ({})", "Cycle\n[ {} ]"]).format(unit):
            lambda flow: time(flow["cycle"]),
        rng.choice(["Frame size (B)", "FrameSize [bytes]", "frame-size[B]"]):
            lambda flow: rng.choice(["{}", "{}.0", "{}0E-1"]).format(flow["size"]).replace(
                ".", point),
        "Frames": lambda flow: flow["frames"] or rng.choice(["", "-", " "]),
        f"Deadline [{unit}]": lambda flow: time(flow["deadline"]) if flow["deadline"] else "",
        "Pinned?": lambda flow: rng.choice(
            {None: [""], True: ["TRUE", "yes"], False: ["False", "No"]}[flow["pinned"]]),
        "Remark": lambda flow: rng.choice(["", 'a 19" rack; see\nname, cycle', "192.168.100.200"]),
    }
    order = rng.sample(list(columns), len(columns))
    titles = [[], ["Name", "Line 3"], ["Streams, by cycle; " * 9], [""] * 9, list("abcdefghijkl")]
    rows = [*rng.sample(titles, rng.randint(0, 3)), order]
    for flow in flows:
        rows += [[columns[heading](flow) for heading in order], *rng.choice([[], [[]], [[""] * 9]])]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"]),
               quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]))


@pytest.mark.parametrize("seed", range(40 * CASES))
def test_a_saved_list_declares_the_flows_typed_out(seed, tmp_path):
    rng = random.Random(seed)
    flows = list(random_flows(rng))
    (tmp_path / "streams.csv").write_bytes(saved(rng, flows))
    (tmp_path / "net.tsn").write_text(NETWORK + LOOP, "utf-8")
    printed = tsnc("check", "--flat", tmp_path / "net.tsn", cwd="/", expect=(0, 1)).stdout
    assert printed == flat(NETWORK + "".join(map(typed_out, flows)))


@pytest.fixture
def table(tmp_path):
    """Saves the text, and gives the expression that reads it."""
    def save(text, columns="", encoding="utf-8"):
        (tmp_path / "t.csv").write_text(text, encoding)
        return f'table("{tmp_path / "t.csv"}"{columns and ", " + columns})'
    return save


def test_a_cell_is_what_its_place_needs(table):
    rows = table('Größe [B];kind;nodes;gap;note;Length [m];big\n-1,5;Edge bridge;"a, b";;"5"" x";7;'
                 "1e30", encoding="cp1252")
    meanings = {
        "r.größe": "-12bit", "r.length": "7", "r.big / 1e29": "10", "r.note": '5\\" x',
        'r.kind == "Edge bridge"': "true", "r.kind == Edge_bridge": "true",
        "r.kind in [host, bridge]": "false", 'r.length == "n/a"': "false",
        "len(r.nodes)": "2", "b in r.nodes": "true", "r.nodes[1]": "b", "len(r.gap)": "0",
        "r.gap == none": "true", 'r.gap == ""': "true", "r.kind != none": "true",
        "r.length == none": "false", 'text("<", r.gap, ">")': "<>", '"gap" in r': "true",
        '"jitter" in r': "false", "name(r.length)": "_7", 'name("to ", r.kind)': "to_Edge_bridge",
        'random(r.kind) == random("Edge bridge")': "true", "r == r": "true",
    }
    assert shown(meanings, f"let r = {rows}[0];") == list(meanings.values())


@pytest.mark.parametrize("text, value", [
    ("x,y\n1.500,a", "1.5"), ('x,y\n"1,500",0.5', "1500"), ('x,y\n"1,500",a', None),
    ("x;y\n1.500;a", None), ("x;y\n1,500;a", None), ("x;y\n1.500;0,5", "1500"),
    ("x;y\n1,500;0,5", "1.5"), ("x;y\n1,500;a\n2.25;a", "1500"), ("x;y\n1,500;1.2", None),
    ("x,y\n1.500,192.168.100.200", "1.5"), ("x\ty\n1.500\t192.168.100.200", None),
    ("x;y\n1,500;a\n0,5;a\n0.5;a", None), ("x;y\n1,000;0,5\n96;1", None),
    ("x,y\n1.500,a\n96,a", None), ("x,y\n1.125,a\n2,a", "1.125"),
])
def test_a_doubtful_number_is_settled_by_others_or_refused(table, text, value):
    expression = f"{table(text)}[0].x + 0"
    if value:
        assert shown([expression]) == [value]
    else:
        assert refusal(f"let x = {expression};") == ["E743"]


def test_an_empty_cell_leaves_the_default_of_a_set_or_the_network(table):
    rows = table("to,rate,delay,margin\nb,,,\nc,1Gbps,0ns,\nd,none,,")
    printed = flat(f"""network {{ rate = 5Mbps; }} host a, b, c, d;
        let wire = {{ propagation = 9ns; }};
        for row in {rows} {{
          let own = {{ propagation = row.delay; margin = row.margin; }};
          link a -> row.to {{ use own; rate = row.rate; }}
          link row.to -> a {{ use wire; propagation = row.delay; }}
        }}""")
    assert printed == flat("""host a, b, c, d; link a -> b { rate = 5Mbps; } link a -> d;
        link a -> c { rate = 1Gbps; } link c -> a { rate = 5Mbps; }
        for x in [b, d] { link x -> a { rate = 5Mbps; propagation = 9ns; } }""")


def test_lists_strings_and_choices_come_from_cells(table):
    rows = table("route,ports,shaped,slopes [Mbps],mode,mac,scheduled\n"
                 'a -> s -> b,"eth0, swp1","6, 5",10; 20,Offload,01:00:5E:00:00:01,no')
    spec = """network {{ rate = 1Gbps; }} host a, b; bridge s; link s -> b; link a <-> s {{
        interface = {}; credit_shaped = {}; idle_slope = {}; port_mode = {}; }}
        flow f: a -> b {{ route = {}; mac = {}; scheduled = {};
        priority = 5; cycle = 1s; size = 1B; }}"""
    columns = ["ports", "shaped", "slopes", "mode", "route", "mac", "scheduled"]
    assert flat(f"let r = {rows}[0];" + spec.format(*(f"r.{name}" for name in columns))) == flat(
        spec.format('["eth0", "swp1"]', "[6, 5]", "[10Mbps, 20Mbps]", "offload", "[a, s, b]",
                    '"01:00:5e:00:00:01"', "false"))


@pytest.mark.parametrize("text", [
    "a,1.5,\nb,2,x", "sep=;\n# delays\na;1,5;\n\nb;2;x", "a\t1,5\nb\t2\tx",
])
def test_a_table_without_a_header_takes_its_columns_from_the_spec(table, text):
    rows = table(text, '[node, "Delay [us]", "remark"]')
    assert flat(f"for row in {rows} {{ host row.node {{ send_delay = row.delay; }} }}") == (
        "host a { send_delay = 1.5us; }\nhost b { send_delay = 2us; }\n")


def test_spaces_in_a_cell_may_lie_within_a_name(table):
    rows = table("name,to\nFront camera,Zone ECU\nZone ECU,Front camera\nx,Front-camera")
    printed = flat(f"""let rows = {rows}; host [row.name for row in rows]; for row in rows {{
        flow name(row.name): row.name -> row.to {{ cycle = 1s; duration = 1us; }} }}""")
    assert [line.split(" {")[0] for line in printed.splitlines()[3:]] == [
        "flow Front_camera: Front_camera -> Zone_ECU", "flow Zone_ECU: Zone_ECU -> Front_camera",
        "flow x: x -> Front_camera"]


def test_a_row_of_units_belongs_to_the_header(table):
    rows = table("node,delay,size\n,[µs],B\na,2,64")
    assert shown([f"[[r.delay, r.size] for r in {rows}][0]"]) == ["[2us, 64B]"]
    rows = table("node\ns\nB")
    assert shown([f"[r.node for r in {rows}]"]) == ["[s, B]"]


def test_a_flat_statement_may_read_a_table(table):
    rows = table("Hosts\nid,name\n1,a\n2,b")
    assert flat(f"host [row.name for row in {rows}];") == "host a;\nhost b;\n"


def test_a_path_counts_from_the_file_that_names_it():
    spec = 'import "examples/packaging/line";'
    printed = tsnc("check", "--flat", "-", cwd=ROOT, stdin=spec).stdout
    assert "link infeed <-> sw[1] { rate = 100Mbps;" in printed
    assert "flow Safe_stop: safety_plc -> [film_drive, robot, sealer] { cycle = 2ms;" in printed


@pytest.mark.parametrize("text, use, code", [
    ("x\n" + "a" * 100_001, "row.x", "E193"), ("x\n" + "a" * 1001, "name(row.x)", "E193"),
    ("x,y\n" + "," * 16_384 + "1", "row.x + row.y", "E741"), ("x,y\n,1", "row.x + 1", "E123"),
    ("x\n1", "{ use row; }", "E123"), ('x,"Maß', "row.x", "E740"),
], ids=["cell", "name", "columns", "empty", "row", "quote"])
def test_what_is_too_large_or_misplaced_is_refused(table, text, use, code):
    assert refusal(f"for row in {table(text)} {{ let value = {use}; }}") == [code]


def test_only_a_regular_file_is_a_table():
    assert refusal('let a = table("-"); let b = table(".");') == ["E147", "E147"]
