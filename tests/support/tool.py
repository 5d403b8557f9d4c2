"""Runs the tsnc under test."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TSNC = Path(os.environ.get("TSNC", ROOT / "build" / "tsnc"))

# A sanitizer's own exit code would be 1, which tsnc uses for "no".
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{TSNC.parent}{os.pathsep}{os.environ['PATH']}",
    "LC_ALL": "C.UTF-8",
    "ASAN_OPTIONS": "exitcode=99:handle_sigill=1",
    "UBSAN_OPTIONS": "exitcode=99",
}


def tsnc(*arguments, stdin="", cwd=None, expect=0):
    """Returns the finished process. `expect` is its exit code, or a tuple of allowed ones."""
    result = subprocess.run(
        [TSNC, *map(str, arguments)], input=stdin, cwd=cwd, env=ENVIRONMENT,
        capture_output=True, encoding="utf-8", timeout=300,
    )
    allowed = expect if isinstance(expect, tuple) else (expect,)
    assert result.returncode in allowed, f"tsnc {arguments}\n{result.stdout}{result.stderr}"
    return result
