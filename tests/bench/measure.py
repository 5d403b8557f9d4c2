"""Runs whole processes, and prints what they took."""

import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@dataclass
class Run:
    seconds: float
    megabytes: float
    code: int
    output: str


def row(work: str, run: Run, remark: str = "") -> None:
    print(f"{work:<54} {run.seconds:8.3f} s {run.megabytes:5.0f} MB  {remark}".rstrip(), flush=True)


def median(runs: list[Run]) -> Run:
    """The median time, and the largest memory."""
    seconds = statistics.median(run.seconds for run in runs)
    return Run(seconds, max(run.megabytes for run in runs), runs[-1].code, runs[-1].output)


@dataclass
class Bench:
    program: Path
    folder: Path

    def run(self, *command: object) -> Run:
        """GNU time gives the peak memory: a child of Python would inherit Python's own."""
        peak = self.folder / "peak"
        words = ["time", "-q", "-f", "%M", "-o", str(peak), *map(str, command)]
        start = time.perf_counter()
        result = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
        megabytes = int(peak.read_text()) * 1024 / 1e6
        return Run(seconds, megabytes, result.returncode, result.stdout + result.stderr)

    def tsnc(self, *arguments: object, codes: tuple[int, ...] = (0,)) -> Run:
        run = self.run(self.program, *arguments)
        if run.code not in codes:
            sys.exit(f"tsnc {' '.join(map(str, arguments))}: exit {run.code}\n{run.output}")
        return run

    def write(self, output: Path, *arguments: object, repeats: int = 1) -> Run:
        """Times a command that writes `output`. Deleting the last run's file is not counted."""
        runs = []
        for _ in range(repeats):
            output.unlink(missing_ok=True)
            runs.append(self.tsnc(*arguments, "-q", "-o", output, codes=(0, 1, 3)))
        return median(runs)

    def scenario(self, example: str, **parameters: object) -> Path:
        """An example in the flat core, so that drawing its random flows is not timed."""
        defines = [f"-D{name}={value}" for name, value in parameters.items()]
        spec = self.folder / f"{Path(example).stem}{''.join(defines)}.tsn"
        self.tsnc("check", "--flat", EXAMPLES / example, *defines, "-o", spec, codes=(0, 1))
        return spec

    def solve(self, spec: Path, *flags: object, repeats: int = 1) -> tuple[Run, Any]:
        """Plans into SPEC.json, has the file verified, and returns the plan too."""
        plan = spec.with_suffix(".json")
        run = self.write(plan, "solve", spec, *flags, repeats=repeats)
        self.tsnc("verify", spec, plan)
        return run, read_plan(plan)


def read_plan(path: Path, with_hops: bool = False) -> Any:
    """The hops take most of the room, so they are dropped unless asked for."""
    def slim(entry: dict[str, Any]) -> Any:
        return None if "start_ns" in entry and not with_hops else entry

    return json.loads(path.read_text(encoding="utf-8"), object_hook=slim)


def placed(plan: Any) -> str:
    return f"{len(plan['flows'])} of {len(plan['flows']) + len(plan['rejected'])} flows"
