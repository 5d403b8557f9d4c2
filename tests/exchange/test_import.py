"""Imports: files as people save them, numbers in every spelling, and names of any kind."""

import csv
import io
import json
import random
import re
import unicodedata

import pytest

from support.tool import ROOT, tsnc

SAMPLES = ROOT / "tests" / "cli" / "import"


def rows_of(name):
    return list(csv.reader(io.StringIO((SAMPLES / name).read_text())))


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def each_cell(rows, change):
    return [rows[0]] + [[change(cell) for cell in row] for row in rows[1:]]


def german(rows):
    return table(each_cell(rows, lambda cell: cell.replace(".", ",")), delimiter=";")


SAVED_AS = {
    "utf-16 with tabs": lambda rows: table(rows, delimiter="\t").encode("utf-16"),
    "byte-order mark": lambda rows: table(rows).encode("utf-8-sig"),
    "decimal commas": german,
    "sep line": lambda rows: "sep=;\r\n" + german(rows),
    "title in a code page": lambda rows: ('Größen; "Halle 3\n\n' + german(rows)).encode("cp1252"),
    "title with a header's word": lambda rows: table([["link", "stream"], *rows]),
    "columns reversed": lambda rows: table(row[::-1] for row in rows),
    "capitals": lambda rows: table([[c.title().replace("_", " ") for c in rows[0]], *rows[1:]]),
    "old header": lambda rows: table(rows).replace("stream", "id"),
    "empty rows": lambda rows: table(r for row in rows for r in (row, [], [""] * 9)),
    "all quoted": lambda rows: table(rows, quoting=csv.QUOTE_ALL),
    "padded": lambda rows: table(each_cell(rows, lambda cell: f" {cell}\u00a0")),
    "index column": lambda rows: table([n or "", *row] for n, row in enumerate(rows)),
    "floats": lambda rows: table(each_cell(rows, lambda c: c + ".0" * c.isdigit())),
    "floats with commas": lambda rows: german(each_cell(rows, lambda c: c + ".00" * c.isdigit())),
    "exponents": lambda rows: table(each_cell(rows, lambda c: c + "0E-01" * c.isdigit())),
    "no last line end": lambda rows: table(rows, lineterminator="\r").rstrip(),
}


@pytest.fixture(scope="module")
def clean():
    return tsnc("import", "tsnkit", "task.csv", "topo.csv", cwd=SAMPLES).stdout


@pytest.mark.parametrize("way", SAVED_AS)
def test_saved_tables_read_as_clean_ones(way, clean, tmp_path):
    for name in ("task.csv", "topo.csv"):
        saved = SAVED_AS[way](rows_of(name))
        (tmp_path / name).write_bytes(saved if isinstance(saved, bytes) else saved.encode())
    result = tsnc("import", "tsnkit", "task.csv", "topo.csv", cwd=tmp_path)
    assert (result.stdout, result.stderr) == (clean, "")


def with_deadlines(spellings, delimiter, expect):
    rows = [[n, 10, "[2]", 100, 1000, text] for n, text in enumerate(spellings)]
    task = table([rows_of("task.csv")[0], *rows], delimiter=delimiter)
    return tsnc("import", "tsnkit", "-", "topo.csv", stdin=task, cwd=SAMPLES, expect=expect)


@pytest.mark.parametrize("delimiter", ",;")
def test_numbers_are_exact(delimiter):
    spellings = {
        "+007": "7ns", "2E+06": "2ms", "1,5e3": "1.5us", "1.234e3": "1.234us", "120e-1": "12ns",
        "1,234,567": "1.234567ms", "1.234.567": "1.234567ms", "1 234": "1.234us",
        "1\u202f234\u202f567": "1.234567ms", "1'234": "1.234us", "1,234.00": "1.234us",
        "1.234,00": "1.234us", "1234,000": "1.234us", ".5e1": "5ns", "5." + "0" * 40: "5ns",
        "999999999999": "999.999999999s",
    }
    spec = with_deadlines(spellings, delimiter, 0).stdout
    assert re.findall(r"deadline = (.*?);", spec) == list(spellings.values())


@pytest.mark.parametrize("delimiter", ",;")
def test_doubtful_numbers_are_refused(delimiter):
    faults = {
        "1.5": "not a whole", "1,5": "not a whole", "1e-999999999999999999999": "not a whole",
        "0": "outside", "-5": "outside", "1e13": "outside", "1" + "0" * 60: "outside",
        "1e999999999999999999999": "outside", "5us": "not a plain", "1,23,456": "not a plain",
        "nan": "not a plain", "0x10": "not a plain", "1e": "not a plain", "1 2": "not a plain",
        "2*3": "not a plain", "1.234.567.0": "not a plain",
        "2,000": "ambiguous", "2.500": "ambiguous",
    }
    said = with_deadlines(faults, delimiter, 2).stderr
    for text, fault in faults.items():
        assert f"is `{text}`, which is {fault}" in said


@pytest.mark.parametrize("delimiter, doubtful, other, meaning", [
    (",", "2,000", "7", None), (",", "2.000", "7", "2ns"), (";", "2.000", "7", None),
    (",", "2,000", "1,000,000", "2us"), (",", "2.000", "1.000.000", "2us"),
    (";", "2.000", "7,0", "2us"), (";", "2,000", "7,0", "2ns"), (";", "2.000", "1 000.0", "2ns"),
    (";", "2,000", "3,000", None),
])
def test_other_numbers_settle_a_doubtful_one(delimiter, doubtful, other, meaning):
    result = with_deadlines([doubtful, other], delimiter, 0 if meaning else 2)
    if meaning:
        assert re.findall(r"deadline = (.*?);", result.stdout)[0] == meaning
    else:
        assert f"`{doubtful}`, which is ambiguous" in result.stderr


def test_decomposed_letters_name_the_same_node():
    streams = unicodedata.normalize("NFD", (SAMPLES / "line.pat").read_text("utf-8"))
    assert (tsnc("import", "tsnbench", "line.top", "-", stdin=streams, cwd=SAMPLES).stdout
            == tsnc("import", "tsnbench", "line.top", "line.pat", cwd=SAMPLES).stdout)


def star(folder, hosts, streams):
    """Imports a stream from each host to the next, over a bridge, and returns the spec."""
    wire = {"link_speed_mbps": 1e3, "propagation_delay_ns": 0}
    topology = {
        "nodes": [{"id": -1, "is_switch": True, "processing_delay_ns": 0},
                  *({"id": host, "is_switch": False} for host in hosts)],
        "edges": [{"key": host, "source": a, "target": b, **wire}
                  for host in hosts for a, b in ((host, -1), (-1, host))],
    }
    patterns = {
        name: {"sources": [a], "destinations": [b], "cycle_time_ns": 10**7, "frame_size_b": 64 + n,
               "route": [[a, -1, a], [-1, b, b]]}
        for n, (name, a, b) in enumerate(zip(streams, hosts, hosts[1:] + hosts))
    }
    (folder / "t.top").write_text(json.dumps(topology))
    (folder / "t.pat").write_text(json.dumps(patterns))
    return tsnc("import", "tsnbench", "t.top", "t.pat", cwd=folder).stdout


def test_any_names_become_valid_and_unique(tmp_path):
    names = ["a b", "a_b", "a-b", "a_b_2", "", " ", "1", "n1", "true", "not", "flow", "for", "us",
             "x; host evil", "x\nhost evil;", "x\u2028host evil;", "x\x85host evil;", '"', "#",
             "io[3]", "io[03]", "io[", "é", "a\u0301", "\u0301", "名前", "a→b", "🙂", "x" * 2000,
             "x" * 2001, "я" * 600, "_", "network", "min", "pi"]
    rng = random.Random(1)
    names += sorted({"".join(rng.choices("xé1_[]; \n\u200d\u0301", k=4)) for _ in range(200)})
    spec = star(tmp_path, names, names)
    code = re.sub("#.*", "", tsnc("check", "--flat", "-", stdin=spec).stdout)
    assert not re.search(r"\bevil\b", code)
    flows = re.findall(r"^flow (\S+): (\S+) -> (\S+) .*size = (\d+)B", spec, re.M)
    assert [int(size) - 64 for *_, size in flows] == list(range(len(names)))
    sources = [source for _, source, _, _ in flows]
    assert len(set(sources)) == len(names) == len({name for name, *_ in flows})
    assert [to for _, _, to, _ in flows] == sources[1:] + sources[:1]
    for valid in ("a_b", "a_b_2", "n1", "io[3]", "é", "名前"):
        assert sources[names.index(valid)] == valid


def test_numbered_nodes_and_links(tmp_path):
    spec = star(tmp_path, [0, 1], ["0"])
    assert "link n0 -> n_1;" in spec and "link e1: n1 -> n_1;" in spec
    assert "flow s0: n0 -> n1 { cycle = 10ms; size = 64B; route = [n0, n_1, n1]; }" in spec


@pytest.mark.large
def test_a_table_with_more_rows_than_a_spec_holds_is_refused_at_that_row():
    rows = "stream,src,dst,size,period,deadline\n" + "1\n" * 3_000_000
    said = tsnc("import", "tsnkit", "-", SAMPLES / "topo.csv", stdin=rows, expect=2).stderr
    assert said.count("error[") == 1 and "error[E747]" in said and "<stdin>:2000002:1" in said
