"""Headless Neovim as a real client, set up as the manual says; and the highlighting."""

import json
import re
import subprocess

import pytest

from support.tool import ENVIRONMENT, ROOT

EDITORS = ROOT / "grammar/editors"
KEYWORDS = re.findall(r'^"([a-z]+)" +return', (ROOT / "grammar/tsn.l").read_text(), re.M)

# Each piece of a spec, with its Vim group and its TextMate scope.
PIECES = [
    ("flow", "tsnDeclaration", "storage.type"),
    (" flow2: hosts ", "", ""),
    ("->", "tsnArrow", "keyword.operator.arrow"),
    (" row", "", ""),
    (".link", "tsnMember", "variable.other.member"),
    (" { ", "", ""),
    ("schedule", "tsnAttribute", "variable.other.property"),
    (" = ", "", ""),
    ("max", "tsnCall", "entity.name.function"),
    ("(", "", ""),
    ("1_000.5µs", "tsnNumber", "constant.numeric"),
    (", x == ", "", ""),
    ("0", "tsnNumber", "constant.numeric"),
    ("..", "", ""),
    ("10Mbit/s", "tsnNumber", "constant.numeric"),
    (", ", "", ""),
    (r'"if \" #"', "tsnString", "string.quoted.double"),
    ("); } ", "", ""),
    ("chain", "tsnDeclaration", "storage.type"),
    (" c: ", "", ""),
    ("task", "tsnCall", "entity.name.function"),
    ("() ", "", ""),
    ('# for "1', "tsnComment", "comment.line.number-sign"),
]
SAMPLE = "".join(piece[0] for piece in PIECES)


def neovim(folder, spec, *arguments):
    """Opens the spec, and returns what the arguments have written to seen.json."""
    (folder / "main.tsn").write_bytes(spec.encode())
    homes = {f"XDG_{kind}_HOME": str(folder) for kind in ["CONFIG", "DATA", "CACHE", "STATE"]}
    subprocess.run(
        ["nvim", "--headless", "-n", "-i", "NONE", "--cmd", f"set runtimepath^={EDITORS}/vim",
         "main.tsn", *arguments],
        cwd=folder, env={**ENVIRONMENT, **homes}, stdin=subprocess.DEVNULL, timeout=300, check=True,
    )
    return json.loads((folder / "seen.json").read_text("utf-8"))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_session_with_columns_after_wide_characters(tmp_path, ending):
    manual = (ROOT / "docs/editors.md").read_text("utf-8")
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", manual, re.S)[1])
    spec = """network { rate = 1Gbps; } host plc, tür; link plc <-> tür;
        let a = "größe 😀 工場"; let period= 1ms / 4;
        let b = "😀😀 é"; flow 𝒻: plc -> türen { cycle = period; size = 64B; }
    """
    session = ROOT / "tests/editors/session.lua"
    seen = neovim(tmp_path, spec.replace("\n", ending), "-u", "init.lua", "-S", session)
    assert "= 250us" in seen.pop("hover", ""), seen
    assert seen == dict(underlined="türen", definition="period= 1ms / 4;", completions=["cycle"])


def vim_groups(folder, line):
    """The group of each character."""
    group = "synIDattr(synID(1, byteidx(getline(1), v:val) + 1, 1), 'name')"
    groups = f'map(range(strchars(getline(1))), "{group}")'
    write = f"call writefile([json_encode({groups})], 'seen.json')"
    return neovim(folder, line, "-c", write, "-c", "qall!")


def textmate_scopes(line):
    """The scope of each character: the earliest match wins, and of those the first rule."""
    rules = json.loads((EDITORS / "vscode/tsn.tmLanguage.json").read_text())["patterns"]
    scopes = [""] * len(line)
    either = "|".join(f"(?P<rule{i}>{rule['match']})" for i, rule in enumerate(rules))
    for match in re.finditer(either, line):
        name = rules[int(match.lastgroup.removeprefix("rule"))]["name"].removesuffix(".tsn")
        scopes[match.start():match.end()] = [name] * len(match[0])
    return scopes


def test_each_piece_has_its_colour(tmp_path):
    assert vim_groups(tmp_path, SAMPLE) == [group for text, group, _ in PIECES for _ in text]
    assert textmate_scopes(SAMPLE) == [scope for text, _, scope in PIECES for _ in text]


def test_the_coloured_words_are_the_keywords_of_the_scanner(tmp_path):
    sources = "".join(path.read_text("utf-8") for path in EDITORS.rglob("tsn.*"))
    words = sorted({*KEYWORDS, *re.findall("[a-z]+", sources)})
    line = " ".join(words)
    for colours in [vim_groups(tmp_path, line), textmate_scopes(line)]:
        coloured = [word[0] for word in re.finditer(r"\w+", line) if colours[word.start()]]
        assert coloured and coloured == sorted(KEYWORDS)
