"""`tsnc explain`: each example gives its code, and no longer does once it is cured."""

import re
import subprocess

import pytest

from support.explanations import ENTRIES, EXAMPLES
from support.tool import ENVIRONMENT, ROOT, tsnc


def run(example, dropped, folder):
    """Runs the example without the lines of that mark. Gives its exit code and its messages."""
    lines = [re.sub(r"^[-+] ", "", line) for line in example.splitlines()
             if not line.startswith(dropped)]
    commands = [line[2:] for line in lines if line.startswith("$ ")] or ["tsnc check net.tsn"]
    folder.mkdir()
    (folder / "net.tsn").write_text(
        "".join(f"{line}\n" for line in lines if not line.startswith("$ ")), "utf-8")
    result = subprocess.run(["sh", "-ec", "\n".join(commands)], cwd=folder, env=ENVIRONMENT,
                            capture_output=True, encoding="utf-8", timeout=300)
    assert result.returncode < 4, result.stderr
    return result.returncode, result.stderr


@pytest.mark.parametrize("code", EXAMPLES)
def test_the_example_fails_and_its_cure_works(code, tmp_path):
    _, said = run(EXAMPLES[code], "+ ", tmp_path / "failing")
    assert f"[{code}]" in said
    status, said = run(EXAMPLES[code], "- ", tmp_path / "cured")
    assert status == 0 and f"[{code}]" not in said, said


def test_each_entry_has_a_cause_and_ends_in_a_cure():
    shape = r"[^\n]+\n\n(?!```|Cure:).+\n\nCure: (?:(?!\n\n).)+"
    assert [code for code, text in ENTRIES if not re.fullmatch(shape, text.strip(), re.S)] == []


def test_the_page_is_current():
    written = (ROOT / "docs" / "diagnostics.md").read_text("utf-8")
    assert written == tsnc("manual", "diagnostics").stdout, \
        "tsnc manual diagnostics -o docs/diagnostics.md"


def test_the_printed_example_is_the_failing_one():
    printed = tsnc("explain", "E306").stdout
    spec = re.search(r"`net.tsn`:\n\n(.*?)\n *\n", printed, re.S)[1]
    assert "[E306]" in tsnc("check", "-", stdin=spec, expect=1).stderr
    assert re.search(r"\nCure: .*\n    - flow .*\n    \+ flow [^\n]*\n$", printed, re.S)
    assert all(len(line) <= 80 for line in printed.splitlines() if not line.startswith(" "))


def test_a_code_may_be_written_as_a_message_has_it():
    words = ["W330", "w330", "330", "warning[W330]:"]
    assert len({tsnc("explain", word).stdout for word in words}) == 1
    assert "`E999`" in tsnc("explain", "E999", expect=2).stderr
    assert len(tsnc("explain").stdout.splitlines()) == len(ENTRIES)


def test_links_become_paths():
    assert "Timing (docs/timing.md) gives" in " ".join(tsnc("explain", "E301").stdout.split())
