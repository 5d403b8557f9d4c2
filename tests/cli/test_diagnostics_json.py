"""`--diagnostics json` says what the text says."""

import json
import os
import re
import subprocess

import pytest

from support.tool import ROOT, TSNC, tsnc

ERRORS = ROOT / "tests" / "cli" / "lang" / "errors"
KEYS = {"code", "severity", "message", "file", "line", "column", "notes", "help"}


def messages(*arguments, **options):
    stderr = tsnc(*arguments, "--diagnostics", "json", **options).stderr
    lines = [json.loads(line) for line in stderr.splitlines()]
    assert all(KEYS <= set(line) for line in lines)
    return lines


@pytest.mark.parametrize("name", sorted(path.name for path in ERRORS.glob("*.tsn"))[::3])
def test_codes_places_and_help_are_those_of_the_text(name):
    text = tsnc("check", name, cwd=ERRORS, expect=(0, 1, 2)).stderr
    lines = [line for line in messages("check", name, cwd=ERRORS, expect=(0, 1, 2)) if line["code"]]
    heads = re.findall(r"^(error|warning)\[(\w+)\]: .*(?:\n --> (.*):(\d+):(\d+)$)?", text, re.M)
    assert heads and heads == [
        (line["severity"], line["code"],
         *((line["file"], str(line["line"]), str(line["column"])) if line["line"] else ("",) * 3))
        for line in lines]
    assert re.findall(r"^help: (.*)", text, re.M) == [tip for line in lines for tip in line["help"]]


def test_notes_have_their_own_places():
    spec = ('host a, b; link a -> b;\nfor i in 0..1 {\n'
            ' flow name("ü"): a -> b { cycle = 3; duration = 1us; } }')
    fault, = messages("solve", "-", stdin=spec, expect=2)
    assert (fault["file"], fault["line"], fault["column"]) == ("<stdin>", 3, 35)
    assert fault["notes"] == [
        {"message": "in the iteration with i = 0", "file": "<stdin>", "line": 2, "column": 5}]


def test_every_command_takes_it_even_after_a_wrong_option():
    commands = re.findall(r"^\| `tsnc (\w+)", tsnc("manual", "markdown").stdout, re.M)
    assert len(commands) >= 14
    for command in commands:
        fault, = messages(command, "--no-such-option", expect=2)
        assert (fault["code"], fault["file"], fault["line"]) == ("E010", None, None)
        assert "--diagnostics" in tsnc(command, "--help").stdout


def test_remarks_are_json_too(tmp_path):
    spec = "host a, b; link a -> b; flow f: a -> b { cycle = 1ms; duration = 1us; }"
    remark = messages("emit", "-", "-o", "f.lp", stdin=spec, cwd=tmp_path)[-1]
    assert (remark["severity"], remark["code"]) == ("info", None)
    assert remark["message"].startswith("wrote f.lp")


def test_a_name_that_is_no_unicode_leaves_the_json_valid():
    done = subprocess.run([TSNC, "check", "--diagnostics=json", os.fsdecode(b'caf\xe9"\n.tsn')],
                          capture_output=True, check=False)
    assert 'caf\ufffd"\n.tsn' in json.loads(done.stderr.decode("utf-8"))["message"]
