"""Files as people save them, and files past the limits."""

import unicodedata

import pytest

from specs import flat, refusal
from support.tool import tsnc

CLEAN = """# Förderband
network { rate = 1Gbps; processing = 2 µs; }
host Tür, plc;
link plc <-> Tür { interface = "eth0"; }
flow größe: plc -> Tür { cycle = 250 µs; size = 64 B; }
"""

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16, big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.replace(" ", "\u00a0").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "NEL": CLEAN.replace("\n", "\x85").encode(),
    "line separators": CLEAN.replace("\n", "\u2028").encode(),
    "paragraph separators": CLEAN.replace("\n", "\u2029").encode(),
    "symbols in a comment": CLEAN.replace("#", "# \u00b0 \u2026 \u2027 \u2192 \u2a28").encode(),
    "no last newline": CLEAN.rstrip().encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "non-breaking spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "narrow spaces": CLEAN.replace(" ", "\u202f").encode(),
    "ideographic spaces": CLEAN.replace(" ", "\u3000").encode(),
    "zero-width spaces": CLEAN.replace(";", "\u200b;").encode(),
    "files joined with their marks": CLEAN.replace("\n", "\n\ufeff").encode(),
    "Greek mu": CLEAN.replace("\u00b5", "\u03bc").encode(),
    "decomposed letters": CLEAN.replace("Tür", unicodedata.normalize("NFD", "Tür"), 2).encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_read_as_the_clean_file(form, tmp_path):
    (tmp_path / "saved.tsn").write_bytes(SAVED[form])
    (tmp_path / "main.tsn").write_text('import "saved.tsn";')
    expected = flat(CLEAN)
    assert "flow größe: plc -> Tür { cycle = 250us; size = 64B; }" in expected
    for name in ("saved.tsn", "main.tsn"):
        assert tsnc("check", "--flat", tmp_path / name).stdout == expected


def chain(count, first, step):
    return f"let v0 = {first};" + "".join(
        f"let v{i + 1} = {step.replace('V', f'v{i}')};" for i in range(count))


BEYOND = {
    "brackets": ("let x = " + "(" * 100_000, "E190"),
    "blocks": ("if true {" * 100_000, "E190"),
    "a long sum": ("let x = 1" + " + 1" * 5000 + ";", "E190"),
    "templates": ("template t(n) { if true { for i in 0..1 { t(n + 1); } } } t(0);", "E190"),
    "defaults": ("let f(x = f()) = x; let y = f();", "E190"),
    "sets": ("let f(n) = { use f(n + 1); }; let y = f(0);", "E190"),
    "clauses": ("let x = [1 " + "for i in 0..1 " * 5000 + "];", "E190"),
    "comparing nested lists": (chain(3000, "[]", "[V]") + "let x = v3000 == v3000;", "E190"),
    "a nested key": (chain(3000, "[]", "[V]") + "let x = random(v3000);", "E190"),
    "a loop in a loop": ("for i in 0..1e8 { for j in 0..1.5e8 { } }", "E191"),
    "a giant sum": ("let x = sum(0..1e18);", "E191"),
    "big numbers in a loop": ("let b = 3 ^ 900; for i in 0..1.99e8 { let x = b * b - b; }", "E191"),
    "squaring": (chain(40, "3", "V * V"), "E192"),
    "digits": ("let x = " + "9" * 100_000 + ";", "E192"),
    "an exponent": ("let x = 1e-" + "9" * 100 + ";", "E192"),
    "a word": ("host " + "a" * 100_000 + ";", "E193"),
    "indices": (chain(400, "a", "V[1]"), "E193"),
    "doubling a string": (chain(40, '"ab"', "text(V, V)"), "E193"),
    "a sample": ("let x = sample(0..1e18, 1e17, 1);", "E193"),
    "parameters": ("let f(" + ", ".join(f"p{i}" for i in range(17)) + ") = 1;", "E193"),
}


@pytest.mark.parametrize("case", BEYOND)
def test_limits(case):
    text, code = BEYOND[case]
    assert refusal(text) == [code]


@pytest.mark.large
@pytest.mark.parametrize("things, most, each, statement", [
    ("nodes", 1_000_000, 1, "host a[i];"),
    ("links", 4_000_000, 2, "link a <-> b;"),
    ("flows", 2_000_000, 1, "flow f[i]: a -> b { use period; }"),
], ids=["nodes", "links", "flows"])
def test_counts_stop_at_the_first_declaration_too_many(things, most, each, statement):
    spec = f"let period = {{ cycle = 1s; duration = 1ns; }}; for i in 0..1e7 {{ {statement} }}"
    said = tsnc("check", "-", stdin=spec, expect=2).stderr
    assert f"error[E193]: this passes the limit of {most} {things}\n" in said
    assert f"in the iteration with i = {most // each}\n" in said


def test_a_message_passes_on_no_control_character():
    said = tsnc("check", "-", stdin='require(false, "a\x9b2Jb\x1bc\xa0d");', expect=2).stderr
    assert said.count("a2Jb c\xa0d") == 2


def test_deep_imports_are_refused(tmp_path):
    for level in range(150):
        (tmp_path / f"{level}.tsn").write_text(f'import "{level + 1}";')
    said = tsnc("check", tmp_path / "0.tsn", expect=2).stderr
    assert "error[E193]: this passes the limit of 100 imports within imports" in said


def test_endless_faults_end():
    assert set(refusal("host $;\n" * 100_000)) == {"E104"}
    assert refusal("template t(n) { host 1; t(n); t(n); } t(1);") == ["E123", "E190"]
