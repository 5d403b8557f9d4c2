"""The emitted script and the plot, as files that other tools take."""

import dataclasses
import importlib.util
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from support.analysis import analyze_with_script
from support.tool import ROOT, tsnc

GATE = ROOT / "examples" / "analysis" / "gate.tsn"
NAMES = ["class", "ELEMENTS", "größe[3][14]", "入口", "ворота" * 20, "x" * 200]
SCHEDULE = "schedule g { cycle = 1000s; open = [i * 20s..i * 20s + 10s for i in 0..9]; }\n"
AWKWARD = SCHEDULE + "".join(
    f"element {name} {{ schedule = g; service = piecewise([[1s, 1bit], [2s, 9kB]], 1000Gbps);"
    " arrival = token_bucket(8000000000bit, 100Gbps) + bursts(8000000000bit, 1000s, 999s); }\n"
    for name in NAMES
)


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=120)


def test_script_is_clean_python_whatever_the_names(tmp_path):
    results, script = analyze_with_script(AWKWARD, tmp_path)
    assert list(script.ELEMENTS) == list(results) == NAMES
    for checker in [["flake8", "--isolated"], ["mypy", "--strict"]]:
        checked = run(*checker, "emitted.py", cwd=tmp_path)
        assert checked.returncode == 0, checked.stdout


def test_script_follows_changed_parameters(tmp_path):
    _, script = analyze_with_script(GATE.read_text("utf-8"), tmp_path)
    assert script.bounds("anytime")["direct"] == (4000, 1500)
    script.ELEMENTS["anytime"] = dataclasses.replace(script.ELEMENTS["anytime"], open=[(0, 4000)])
    assert script.bounds("anytime")["direct"] == (5000, 2000)
    assert script.direct("anytime", 4000.5) == 0.5
    with pytest.raises(ValueError, match="not valid for halt-restart"):
        script.leftover("restarting", 1000)


def test_script_needs_only_the_standard_library(tmp_path):
    tsnc("analyze", GATE, "--script", tmp_path / "gate.py")
    finished = run(sys.executable, "-I", "-S", "gate.py", cwd=tmp_path)
    assert finished.returncode == 0 and "install matplotlib" in finished.stderr
    assert finished.stdout.splitlines()[2].split() == ["time_variant", "4000", "1500"]


@pytest.mark.skipif(not importlib.util.find_spec("matplotlib"), reason="matplotlib is optional")
def test_script_plots_with_matplotlib(tmp_path):
    tsnc("analyze", GATE, "--script", tmp_path / "gate.py")
    assert run(sys.executable, "gate.py", cwd=tmp_path).returncode == 0
    assert (tmp_path / "gate-plot.png").read_bytes().startswith(b"\x89PNG")


def test_plot_marks_the_bounds_and_can_stand_inline():
    root = ElementTree.fromstring(tsnc("analyze", GATE, "--plot", "-").stdout)
    texts = [node.text for node in root.iter() if node.tag.endswith("text")]
    first = texts[:texts.index("on_time")]
    assert first.count("delay 4us") == first.count("backlog 1500bit") == 3
    assert not any({"id", "class", "style"} & set(node.attrib) for node in root.iter())


def test_plot_keeps_names_as_text():
    root = ElementTree.fromstring(tsnc("analyze", "-", "--plot", "-", stdin=AWKWARD).stdout)
    assert set(NAMES) <= {node.text for node in root.iter()}
