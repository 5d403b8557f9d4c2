"""`tsnc manual`: the reference is current, groff takes the man page, and real bash completes."""

import os
import pty
import re
import select
import subprocess

import pytest

from support.tool import ENVIRONMENT, ROOT, tsnc


def test_the_reference_is_current():
    written = (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert written == tsnc("manual", "markdown").stdout, "tsnc manual markdown -o docs/commands.md"


def test_an_unknown_kind_is_refused():
    assert "man, bash, markdown or diagnostics" in tsnc("manual", "info", expect=2).stderr


def test_the_man_page_says_all_that_help_does():
    groff = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou"], input=tsnc("manual", "man").stdout,
        capture_output=True, encoding="utf-8", check=True,
    )
    assert groff.stderr == ""
    sections = dict(re.findall(r"^   (\w+)\n(.*?)(?=^ {0,3}\w)", groff.stdout, re.M | re.S))
    commands = re.findall(r"^  ([a-z]+) ", tsnc("--help").stdout, re.M)
    assert list(sections) == commands and "solve" in commands
    for command in commands:
        options = re.search(r"options:\n(.*)\nexample:", tsnc(command, "--help").stdout, re.S)[1]
        assert re.sub(r"[\s`]", "", options) in "".join(sections[command].split())


@pytest.fixture
def folder(tmp_path):
    for name in ("plant.tsn", "plan.json", "two words.tsn", "library/x"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    tsnc("manual", "bash", "-o", tmp_path / "completion")
    return tmp_path


def complete(typed, folder):
    """Types into an interactive bash, presses Tab, and returns the words that tsnc then gets."""
    (folder / "rc").write_text(
        "source completion; PS1='ready '; tsnc() { printf '[%s]' \"$@\"; echo ' done'; }\n"
    )
    terminal, device = pty.openpty()
    bash = subprocess.Popen(
        ["bash", "--rcfile", "rc", "-i"], stdin=device, stdout=device, stderr=device, cwd=folder,
        env={**ENVIRONMENT, "TERM": "dumb", "INPUTRC": os.devnull, "HISTFILE": os.devnull},
        start_new_session=True,
    )

    def read_until(mark):
        text = ""
        while mark not in text:
            assert select.select([terminal], [], [], 60)[0], text
            text += os.read(terminal, 4096).decode()
        return text

    try:
        read_until("ready ")
        os.write(terminal, f"tsnc {typed}\t\n".encode())
        return re.findall(r"\[(.*?)\]", read_until(" done"))
    finally:
        bash.kill()
        bash.wait()
        os.close(terminal)
        os.close(device)


@pytest.mark.parametrize("typed, last", [
    ("ver", "verify"),
    ("solve pla", "plant.tsn"),
    ("solve tw", "two words.tsn"),
    ("verify plant.tsn plan.", "plan.json"),
    ("solve --time", "--time-limit"),
    ("check --time", "--time"),
    ("solve --engine lp", "lpsolve"),
    ("solve --engine=lp", "--engine=lpsolve"),
    ("solve --seed pla", "pla"),
    ("solve --seed=2 -D n=4 -q pla", "plant.tsn"),
    ("solve -I l", "library/"),
    ("emit plant.tsn --format m", "mps"),
    ("export plant.tsn plan.json --format ta", "taprio"),
    ("update plant.tsn --from plan.", "plan.json"),
    ("import tsnk", "tsnkit"),
    ("manual ba", "bash"),
])
def test_bash_completes(typed, last, folder):
    assert complete(typed, folder)[-1] == last
