"""Every example checks, reads back from its flat form, and is planned."""

import json
import re

import pytest

from specs import flat
from support.tool import ROOT, tsnc

EXAMPLES = ROOT / "examples"
SPECS = sorted(EXAMPLES.rglob("*.tsn"))


def flat_file(name, *defines):
    options = [f"-D{define}" for define in defines]
    return tsnc("check", "--flat", EXAMPLES / name, *options).stdout


@pytest.mark.parametrize("path", SPECS, ids=[str(path.relative_to(EXAMPLES)) for path in SPECS])
def test_example(path):
    printed = flat_file(path)
    assert flat(printed) == printed
    flows = re.findall(r"^flow (\S+):", printed, re.M)
    if path.name == "infeasible.tsn":
        assert json.loads(tsnc("solve", path, "--json", expect=1).stdout)["status"] == "infeasible"
    else:
        plan = json.loads(tsnc("solve", path, "--json", "--time-limit", 5).stdout)
        held = plan["flows"] + plan.get("unscheduled", [])
        assert sorted(flow["name"] for flow in held) == sorted(flows)


def test_the_infeasible_example_has_the_cure_that_it_names():
    tsnc("solve", EXAMPLES / "infeasible.tsn", "-Dexposure=30us")


@pytest.mark.parametrize("shape, links", [("line", 7), ("ring", 8), ("tree", 7), ("random", 11)])
def test_ilp_shapes(shape, links):
    printed = flat_file("thesis/ilp.tsn", f"shape={shape}", "nodes=8", "flows=15", "frequency=lf")
    assert (printed.count("<->"), len(re.findall("cycle = [1248]ms", printed))) == (links, 15)


def test_a_mixed_flow_depends_only_on_seed_and_index():
    def flows(*defines):
        return re.findall(r"^flow.*", flat_file("thesis/mixed.tsn", *defines), re.M)
    assert flows("first=10", "flows=5") == flows("flows=20")[10:15] != flows("seed=2")[10:15]


def test_the_grid_can_leave_out_its_objective():
    printed = flat_file("thesis/grid.tsn", "metric=cells", "objective=false")
    assert printed.count("metric = [") == 4 and "minimize" not in printed
