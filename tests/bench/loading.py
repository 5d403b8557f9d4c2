"""Reading specs and tables."""

import zipfile
from pathlib import Path
from typing import Sequence

from measure import Bench, median, row


def language(bench: Bench) -> None:
    for flows in (100_000, 1_000_000):
        spec = bench.folder / "flat.tsn"
        body = "a -> b { cycle = 1s; duration = 100ns; }"
        spec.write_text(
            "host a, b; link a <-> b;\n" + "".join(f"flow f{i}: {body}\n" for i in range(flows))
        )
        row(f"check, {flows} flat flows", median([bench.tsnc("check", spec) for _ in range(3)]))
    tables(bench)


def write_workbook(path: Path, rows: Sequence[Sequence[object]]) -> None:
    """With shared strings and a reference in each cell, as spreadsheet programs write them."""
    strings: dict[str, int] = {}

    def cell(place: str, value: object) -> str:
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    def relations(**targets: str) -> str:
        return "<Relationships>" + "".join(
            f'<Relationship Id="{kind}" Type="/{kind}" Target="{target}"/>'
            for kind, target in targets.items()) + "</Relationships>"

    data = "".join(
        f'<row r="{number}" spans="1:{len(values)}">'
        + "".join(cell(f"{letter}{number}", value) for letter, value in zip("ABCDEFGH", values))
        + "</row>" for number, values in enumerate(rows, 1))
    parts = {
        "_rels/.rels": relations(officeDocument="book.xml"),
        "_rels/book.xml.rels": relations(worksheet="sheet.xml", sharedStrings="strings.xml"),
        "book.xml": '<workbook><sheet name="Streams" r:id="worksheet"/></workbook>',
        "sheet.xml": f"<worksheet><sheetData>{data}</sheetData></worksheet>",
        "strings.xml": f"<sst>{''.join(f'<si><t>{text}</t></si>' for text in strings)}</sst>"}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def tables(bench: Bench) -> None:
    network = "network { rate = 100Gbps; } host a, b; link a <-> b;\n"
    flows = [(f"f{i}", 100 * (1 + i % 2), 64 + i % 999) for i in range(100_000)]
    (bench.folder / "list.csv").write_text("Name;Talker;Listener;Cycle [ms];Size [B]\n" + "".join(
        f"{name};a;b;{cycle},0;{size}\n" for name, cycle, size in flows))
    write_workbook(bench.folder / "list.xlsx", [
        ("Name", "Talker", "Listener", "Cycle [ms]", "Size [B]"),
        *((name, "a", "b", cycle, size) for name, cycle, size in flows)])
    texts = {
        "typed out": "".join(f"flow {name}: a -> b {{ cycle = {cycle}ms; size = {size}B; }}\n"
                             for name, cycle, size in flows),
        "from a table": """for row in table("list.csv") { flow name(row.name):
            row.talker -> row.listener { cycle = row.cycle; size = row.size; } }""",
    }
    texts["from a workbook"] = texts["from a table"].replace(".csv", ".xlsx")
    for way, text in texts.items():
        spec = bench.folder / "list.tsn"
        spec.write_text(network + text)
        row(f"check, 100000 flows {way}", median([bench.tsnc("check", spec) for _ in range(5)]))
