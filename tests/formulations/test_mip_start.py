"""`emit --start` gives every variable a value, every row holds, and CBC takes it."""

import json
import os
import re
import subprocess
from xml.etree import ElementTree

import pytest

from support import oracle
from support.instances import tiny
from support.model_files import FORMULATIONS, read_lp, read_mps
from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", 1))


def read_gurobi(text):
    pairs = [line.split() for line in text.splitlines() if not line.startswith("#")]
    return {name: int(value) for name, value in pairs}


def read_cplex(text):
    root = ElementTree.fromstring(text)
    assert root.tag == "CPLEXSolution"
    variables = root.findall("variables/variable")
    assert [int(item.get("index")) for item in variables] == list(range(len(variables)))
    return {item.get("name"): int(item.get("value")) for item in variables}


def read_cbc(text):
    triples = [line.split() for line in text.splitlines()[1:]]
    assert [int(index) for index, _, _ in triples] == list(range(len(triples)))
    return {name: int(value) for _, name, value in triples}


READERS = {"gurobi": read_gurobi, "cplex": read_cplex, "cbc": read_cbc}


def planned(seed, model, folder, **choices):
    metrics = {"metrics": "scalar"} if model == "joint" else {}
    instance = tiny(seed, feasible=True, **metrics, **choices)
    (folder / "spec.tsn").write_text(instance.text)
    tsnc("solve", "spec.tsn", "-o", "plan.json", cwd=folder)
    oracle.check_plan(instance, json.loads((folder / "plan.json").read_text()))


def emit_with_start(folder, model, style, ending, solver, *options):
    tsnc("emit", "spec.tsn", "--model", model, "--style", style, "--paths", 100, *options,
         "-o", f"m.{ending}", "--start", "plan.json", "--start-format", solver, cwd=folder)
    program = {"lp": read_lp, "mps": read_mps}[ending]((folder / f"m.{ending}").read_text())
    return program, READERS[solver]((folder / "m.mst").read_text())


@pytest.mark.parametrize("seed", range(8 * CASES))
def test_every_row_holds(seed, tmp_path):
    model, style = FORMULATIONS[seed % 4]
    planned(seed, model, tmp_path)
    for target in [("lp", "gurobi"), ("mps", "cbc"), ("lp", "cplex", "--indicators")]:
        program, values = emit_with_start(tmp_path, model, style, *target)
        assert list(values) == program.columns
        assert program.broken(values) == []


@pytest.mark.parametrize("model, style", FORMULATIONS)
def test_cbc_accepts_the_start(model, style, tmp_path):
    planned(2, model, tmp_path, objective="total_latency")
    program, values = emit_with_start(tmp_path, model, style, "lp", "cbc")
    cost = sum(factor * values[name] for name, factor in program.objective.items())
    log = subprocess.run(["cbc", "m.lp", "mipstart", "m.mst", "solve"], cwd=tmp_path,
                         capture_output=True, text=True, timeout=120).stdout
    assert f"MIPStart values read for {len(values)} variables" in log
    assert "MIPStart provided solution" in log
    assert re.search(rf"Integer solution of {cost} found by Reduced search after 0 iter", log), log
