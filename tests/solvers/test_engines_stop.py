"""A time limit or Ctrl-C ends a solver's run with a partial plan, and with no claim."""

import json
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support.tool import ENVIRONMENT, TSNC, tsnc

ENGINES = pytest.mark.parametrize("engine", ["z3", "lpsolve", "auto"])

# 21 windows, each too long to share a gap, and 20 gaps: impossible, and far too hard to prove.
PIGEONS = """
bridge a, b;
link a -> b;
flow beat: a -> b { cycle = 100us; duration = 20us; }
for i in 0..21 { flow long[i]: a -> b { cycle = 2ms; duration = 41us + i * 1us; } }
"""


def check_gave_up(text, engine):
    plan = json.loads(text)
    assert plan["status"] == "partial"
    assert all(entry["reason"] for entry in plan["rejected"])
    assert engine == "auto" or not plan["flows"]
    return plan


def catches_interrupt(process):
    caught = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{process.pid}/status").read_text())[1]
    return int(caught, 16) >> (signal.SIGINT - 1) & 1


@ENGINES
def test_time_limit(engine):
    result = tsnc("solve", "-", "--json", "--engine", engine, "--time-limit", 0.5, stdin=PIGEONS,
                  expect=3)
    check_gave_up(result.stdout, engine)


@ENGINES
def test_interrupt(engine, tmp_path):
    spec = tmp_path / "pigeons.tsn"
    spec.write_text(PIGEONS)
    command = [TSNC, "solve", spec, "--json", "--engine", engine, "--time-limit", "100000"]
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE) as process:
        try:
            while process.poll() is None and not catches_interrupt(process):
                time.sleep(0.01)
            time.sleep(0.4)
            process.send_signal(signal.SIGINT)
            output = process.communicate(timeout=120)[0]
        finally:
            process.kill()
    assert process.returncode == 3
    assert "interrupted" in check_gave_up(output, engine)["rejected"][0]["reason"]
