"""The evaluator is recursive, but its files and folders call down only."""

import graphlib
import re
import subprocess

from support.tool import ROOT, TSNC

SOURCES = sorted((ROOT / "src/lang").rglob("*.c"))
FOLDERS = ["syntax", "value", "eval", "builtin", "expression", "draft", "statement", "flat"]


def symbols(source, kind):
    built = TSNC.parent / source.relative_to(ROOT).with_suffix(".o")
    listed = subprocess.run(["nm", "-gP", kind, built], capture_output=True, text=True, check=True)
    return [line.split()[0] for line in listed.stdout.splitlines()]


def test_no_files_call_each_other():
    homes = {name: source for source in SOURCES for name in symbols(source, "--defined-only")}
    calls = {source: {homes[name] for name in symbols(source, "--undefined-only") if name in homes}
             for source in SOURCES}
    assert any(calls.values())
    graphlib.TopologicalSorter(calls).prepare()


def test_folders_include_only_those_before_them():
    assert [
        (path.name, included)
        for rank, folder in enumerate(FOLDERS)
        for path in (ROOT / "src/lang" / folder).iterdir()
        for included in re.findall(r'#include "lang/(\w+)/', path.read_text("utf-8"))
        if FOLDERS.index(included) > rank
    ] == []
