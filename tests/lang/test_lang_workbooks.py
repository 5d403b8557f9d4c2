"""`table` reads a workbook as it reads the same table in CSV, whichever program saved it."""

import csv
import datetime
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter

from specs import CASES
from support.tool import tsnc

FLOWS = """network { rate = 1Gbps; } host plc, io, Tür;
for row in table(%s) { flow name(row.name): row.talker -> row.listeners {
    cycle = row.cycle; size = row.size; deadline = row.deadline; pinned = row.pinned; } }"""
HEADER = ["Name", "Talker", "Listeners", "Cycle\n[ms]", "Size [B]", "Deadline [µs]", "Pinned",
          "Note"]


def by_openpyxl(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)


def by_xlsxwriter(path, rows, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def with_inline_strings(path, rows):
    by_xlsxwriter(path, rows, constant_memory=True)


def random_rows(rng):
    rows = [*rng.sample([["Line 3"], [], ["Name", "Streams | all"]], rng.randint(0, 3)), HEADER]
    for index in range(rng.randint(1, 9)):
        talker, *listeners = rng.sample(["plc", "io", "Tür"], rng.randint(2, 3))
        rows += [[]] * rng.choice([0, 0, 2])
        rows.append([
            f" Fluß {index}", talker, rng.choice([", ", "\n", "\r\n", "|"]).join(listeners),
            rng.choice([0.07, 0.25, 1.125, 8, 1e-3, "500 us"]), rng.choice([64, 1000, "1500"]),
            rng.choice([None, 40.5, "-", "2 ms"]), rng.choice([None, True, False, "yes"]),
            rng.choice([None, 'a 19" rack <b> & more', "#1", "_x000D_"])])
    return rows


def flat(folder, arguments):
    return tsnc("check", "--flat", "-", stdin=FLOWS % arguments, cwd=folder, expect=(0, 1)).stdout


@pytest.mark.parametrize("save", [by_openpyxl, by_xlsxwriter, with_inline_strings])
def test_a_workbook_reads_as_its_csv(save, tmp_path):
    for seed in range(6 * CASES):
        rows = random_rows(random.Random(seed))
        save(tmp_path / "list.xlsx", rows)
        with open(tmp_path / "list.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        assert "flow Fluß_0" in flat(tmp_path, '"list.csv"')
        assert flat(tmp_path, '"list.xlsx"') == flat(tmp_path, '"list.csv"'), seed


def cells(folder, members, arguments='"list.xlsx"'):
    """The text of those members, for each row; or the error that reading them gives."""
    parts = ', "/", '.join(f"row.{member}" for member in members.split())
    spec = f"require(false, [text({parts}) for row in table({arguments})]);"
    return tsnc("check", "-", stdin=spec, cwd=folder, expect=2).stderr.split("]: ", 1)[1]


def listed(*rows):
    return "[" + ", ".join(f'"{row}"' for row in rows) + "]\n"


@pytest.fixture
def book():
    return openpyxl.Workbook()


def filled(sheet, rows, *merged):
    for row in rows:
        sheet.append(row)
    for cells_of_range in merged:
        sheet.merge_cells(cells_of_range)


def test_merged_cells_show_their_value_but_a_title_stays_in_its_column(book, tmp_path):
    filled(book.active, [
        ["Streams"], ["Name", "Talker", "Times"], [None, None, "Cycle", "Deadline"],
        ["a", "plc", 1, 2], ["b", None, 3], ["Second cell"], ["c", "io", 4, None, None, "a note"],
    ], "A1:D1", "A2:A3", "B2:B3", "C2:D2", "B4:B5", "C5:D5", "A6:D6")
    book.save(tmp_path / "list.xlsx")
    assert cells(tmp_path, "name talker cycle deadline").startswith(
        listed("a/plc/1/2", "b/plc/3/3", "Second cell///", "c/io/4/"))


def test_a_row_of_units_may_stand_beside_merged_headings(book, tmp_path):
    filled(book.active, [["Name", "Cycle"], [None, "ms"], ["a", 2]], "A1:A2")
    book.save(tmp_path / "list.xlsx")
    assert cells(tmp_path, "name cycle").startswith(listed("a/2ms"))


def test_the_sheet_is_the_first_visible_one_or_the_one_named(book, tmp_path):
    book.active.sheet_state = "hidden"
    filled(book.active, [["x"], [1]])
    filled(book.create_sheet("Nodes"), [["x"], [2]])
    filled(book.create_sheet("Streams & more"), [["x"], [3]])
    book.active = 2
    book.save(tmp_path / "list.xlsx")
    assert cells(tmp_path, "x").startswith(listed(2))
    assert cells(tmp_path, "x", '"list.xlsx", "streams & MORE"').startswith(listed(3))
    assert cells(tmp_path, "y", '"list.xlsx", "Sheet", ["y"]').startswith(listed("x", 1))


@pytest.mark.parametrize("value, form, meaning", [
    (0.25, '0.0 "ms"', "250us"), (64, r"0\ \B", "64B"), (5, 'General" µs"', "5us"),
    (2000, '0.0,"ms"', "2000"), (7, "0.00E+00", "7"), (7, "[Red]#,##0_);(#,##0)", "7"),
    (0.05, "0%", "0.05"), (datetime.date(2024, 2, 1), "d-mmm", "2024-02-01"),
    (datetime.time(1, 30), "[h]:mm", "01:30:00")])
def test_a_format_may_give_a_unit_or_make_a_date(value, form, meaning, book, tmp_path):
    filled(book.active, [["x"], [value]])
    book.active["A2"].number_format = form
    book.save(tmp_path / "list.xlsx")
    assert cells(tmp_path, "x").startswith(listed(meaning))


def test_a_number_does_not_decide_the_decimal_mark_of_a_text(tmp_path):
    by_openpyxl(tmp_path / "list.xlsx", [
        HEADER, ["a", "plc", "io", 0.25, 64], ["b", "plc", "io", "1,500", 64]])
    result = tsnc("check", "-", stdin=FLOWS % '"list.xlsx"', cwd=tmp_path, expect=2)
    assert "thousands or decimals" in result.stderr and "sheet Sheet, cell D3\n" in result.stderr


@pytest.mark.parametrize("save", [by_openpyxl, by_xlsxwriter])
def test_a_formula_that_was_never_calculated_is_refused_where_it_is_read(save, tmp_path):
    save(tmp_path / "list.xlsx", [["x", "y"], [1, "=A2*2"]])
    assert cells(tmp_path, "x").startswith(listed(1))
    assert cells(tmp_path, "y").startswith("the formula in this cell has no stored result")


RELATION = '<Relationship Id="%s" Type="http://purl.oclc.org/ooxml/x/%s" Target="%s"/>'


def by_hand(folder, rows, strings="", head="", tail=""):
    """With prefixes and paths that none of the programs above writes."""
    parts = {
        "_rels/.rels": f"<R>{RELATION % ('a', 'officeDocument', '/book/main.xml')}</R>",
        "book/_rels/main.xml.rels": f"<R>{RELATION % ('s', 'worksheet', 'One.xml')}"
                                    f"{RELATION % ('t', 'sharedStrings', '/texts.xml')}</R>",
        "book/main.xml": '<x:workbook><x:sheet name="One" sheetId="1" q:id="s"/></x:workbook>',
        "book/one.xml": f"{head}<x:worksheet><x:sheetData>{rows}</x:sheetData>{tail}</x:worksheet>",
        "texts.xml": f"<sst>{strings}</sst>"}
    with zipfile.ZipFile(folder / "list.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


HEADLESS = '"list.xlsx", ["x"]'


@pytest.mark.parametrize("cell, meaning", [
    ("<x:c><x:v>7.0000000000000007E-2</x:v></x:c>", "0.07"),
    ("<x:c><x:f>0.1+0.2</x:f><x:v>0.30000000000000004</x:v></x:c>", "0.3"),
    ("<x:c><x:f>1-1</x:f><x:v>0</x:v></x:c>", "0"),
    ("<x:c><x:v>-1.125</x:v></x:c>", "-1.125"),
    ("<x:c><x:v>1E+16</x:v></x:c>", "10000000000000000"),
    ('<x:c t="str"><x:f>"p"&amp;"lc"</x:f><x:v>plc</x:v></x:c>', "plc"),
    ('<x:c t="b"><x:v>1</x:v></x:c>', "true"),
    ('<x:c t="s"><x:v>0</x:v></x:c>', "front camera"),
    ('<x:c t="inlineStr"><x:is> <x:t>a_x005F_x0041__x0042_</x:t> </x:is></x:c>', "a_x0041_B")])
def test_cells_as_the_standard_allows_them(cell, meaning, tmp_path):
    runs = "<si><r><t>front </t></r> <r><rPr/><t>camera</t></r><rPh><t>hint</t></rPh></si>"
    by_hand(tmp_path, f"<x:row>{cell}</x:row>", runs)
    assert cells(tmp_path, "x", HEADLESS).startswith(listed(meaning))


@pytest.mark.parametrize("around", ["<!-- > %s -->", "<![CDATA[ > %s ]]>", "<?note > %s ?>"])
def test_what_only_looks_like_a_row_is_none(around, tmp_path):
    row = "<row><c><v>%d</v></c></row>"
    by_hand(tmp_path, row % 1 + around % (row % 2 * 9) + row % 3)
    assert cells(tmp_path, "x", HEADLESS).startswith(listed(1, 3))


def test_plain_and_other_rows_may_alternate_across_many_chunks(tmp_path):
    forms = ["<row><c><v>%d</v></c></row>", "<row\n><c t='n'><v>%d</v></c></row>\r\n",
             '<row a="é"><c><f>1&lt;2</f><v>%d</v></c></row>']
    rng = random.Random(1)
    by_hand(tmp_path, "".join(rng.choice(forms) % number for number in range(30_000)))
    tsnc("check", "-", cwd=tmp_path, stdin=f"""host a;
        require([row.x for row in table({HEADLESS})] == [i for i in 0..30000]);""")


ONE = "<row><c><v>1</v></c></row>"


@pytest.mark.parametrize("parts, words", [
    ({"rows": '<row><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>'}, "ended in an error"),
    ({"rows": '<row><c t="s"><v>9</v></c></row>'}, "not of its type"),
    ({"rows": '<row r="2"/><row r="1"/>'}, "out of order"),
    ({"rows": '<row><c r="XFE1"/></row>'}, "past column 16384"),
    ({"rows": "<row>"}, "not valid XML"),
    ({"rows": "<row><c></v></row>"}, "not valid XML"),
    ({"rows": "<a>" * 100}, "nest too deeply"),
    ({"rows": " " * 40_000_000}, "unpacks to more than 32 MiB"),
    ({"rows": f'<row a="{"x" * 5_000_000}"/>'}, "a tag or a text of more than 4 MiB"),
    ({"rows": ONE, "head": '<!DOCTYPE a [<!ENTITY b "bb">]>'}, "entities could expand"),
    ({"rows": '<row><c t="s"><v>0</v></c></row>' * 200,
      "strings": f"<si><t>{'x' * 1_000_000}</t></si>"}, "more than the limit of 128 MiB"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_damaged_or_swollen_workbook_is_refused(parts, words, tmp_path):
    by_hand(tmp_path, **parts)
    assert words in cells(tmp_path, "x", HEADLESS)


def test_a_false_size_in_the_archive_does_not_lift_the_limit(tmp_path):
    by_hand(tmp_path, f"<a>{' ' * 1000}</a>" * 40_000)
    path = tmp_path / "list.xlsx"
    size = zipfile.ZipFile(path).getinfo("book/one.xml").file_size.to_bytes(4, "little")
    path.write_bytes(path.read_bytes().replace(size, (100).to_bytes(4, "little")))
    assert "unpacks to more than 32 MiB" in cells(tmp_path, "x", HEADLESS)
