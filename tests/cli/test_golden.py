"""Golden files under tests/cli. UPDATE_GOLDEN=1 rewrites those that differ.

NAME.t is a transcript. It runs in a copy of its folder, with examples/ beside it.
NAME.stderr is what `tsnc check NAME.tsn` says. The spec marks each message with `#~ CODE` on its
line, so that a careless update still fails.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

from support import transcript
from support.tool import ROOT, tsnc

HERE = Path(__file__).parent


def cases(pattern):
    paths = sorted(HERE.rglob(pattern))
    return pytest.mark.parametrize("path", paths, ids=[str(p.relative_to(HERE)) for p in paths])


def compare(path, actual):
    if os.environ.get("UPDATE_GOLDEN"):
        path.write_text(actual, encoding="utf-8")
    assert actual == path.read_text(encoding="utf-8")


@cases("*.t")
def test_transcript(path, tmp_path):
    shutil.copytree(path.parent, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    actual = transcript.replay(path.read_text(encoding="utf-8"), tmp_path)
    if actual is not None:
        compare(path, actual)


@cases("*.stderr")
def test_diagnostics(path):
    spec = path.with_suffix(".tsn")
    said = tsnc("check", spec.name, cwd=path.parent, expect=(0, 1, 2)).stderr
    marked = [
        (code, str(number))
        for number, line in enumerate(spec.read_text("utf-8", "replace").split("\n"), 1)
        for code in line.partition("#~")[2].split()
    ]
    place = rf"^\w+\[(\w+)\].*\n --> {re.escape(spec.name)}:(\d+)"
    assert marked and sorted(re.findall(place, said, re.M)) == sorted(marked), said
    compare(path, said)
