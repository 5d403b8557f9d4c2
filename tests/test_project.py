"""Rules that hold for the tree as a whole."""

import re
import subprocess

from support.explanations import ENTRIES, EXAMPLES
from support.tool import ROOT, TSNC

LAYERS = """base sheet net lang plan verify transition model schedule calculus unscheduled
            job import simulate export failures report diagnostics lsp cli""".split()

# Only a fault in tsnc itself can raise these, so no input shows them.
UNREACHABLE = {"E013"}


def text_of(folder, *patterns):
    paths = [path for pattern in patterns for path in (ROOT / folder).rglob(pattern)]
    return "".join(path.read_text("utf-8", "replace") for path in paths)


def test_includes_run_one_way():
    backwards = [
        (str(path.relative_to(ROOT)), included)
        for rank, layer in enumerate(LAYERS)
        for path in (ROOT / "src" / layer).rglob("*.[ch]")
        for included in re.findall(r'#include "(\w+)/', path.read_text("utf-8"))
        if LAYERS.index(included) > rank
    ]
    assert sorted(path.name for path in (ROOT / "src").iterdir()) == sorted(LAYERS)
    assert backwards == []


def test_every_diagnostic_has_one_code_an_entry_and_a_golden_test():
    codes = re.findall(r'#define \w+ "([EW]\d{3})"', text_of("src", "*codes.h"))
    assert codes and len(codes) == len(set(codes))
    assert sorted(code for code, _ in ENTRIES) == sorted(codes)
    shown = set(re.findall(r"\[([EW]\d{3})\]", text_of("tests/cli", "*.t", "*.stderr")))
    assert set(codes) - shown - set(EXAMPLES) == UNREACHABLE
    by_a_spec = set(re.findall(r"\[([EW]\d{3})\]", text_of("tests/cli", "*.stderr")))
    assert by_a_spec - set(EXAMPLES) == set()


def test_install_honours_prefix_and_destdir(tmp_path):
    def make(target):
        settings = [f"BUILD={TSNC.parent}", f"DESTDIR={tmp_path}", "PREFIX=/opt/x"]
        subprocess.run(["make", "-s", "-o", "all", target, *settings], cwd=ROOT, check=True)

    make("install")
    assert (tmp_path / "opt/x/share/man/man1/tsnc.1").read_text().count(".TH") == 1
    spec = 'import "std/topology"; ring(sw, 4); flow f: sw[0] -> sw[2] {cycle=1ms; duration=1us;}'
    subprocess.run(
        [tmp_path / "opt/x/bin/tsnc", "solve", "-q", "-"], input=spec.encode(), cwd="/", check=True
    )
    make("uninstall")
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []
