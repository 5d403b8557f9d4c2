"""Seeded plans, updates and switch-overs, on the commands that their scripts really run.

`TSNC_CASES=100` gives 200 for each profile.
"""

import csv
import random

import pytest

import random_spec
from bench_network import Network, flat_form, read_plan, sizes_of
from chips import CHIPS
from support.judge import seeds
from support.tool import tsnc

SOFTWARE_SHAPER = "must run in software"
SOLVED = (0, 1, 3)  # a partial plan is exported too


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.parametrize("profile", CHIPS)
def test_the_driver_takes_a_plan_its_update_and_the_steps_between(profile, seed, tmp_path):
    def run(command, *arguments, expect=0):
        return tsnc(command, "net.tsn", *arguments, cwd=tmp_path, expect=expect)

    def check(plan_name, exported):
        in_software = profile == "software_taprio" or SOFTWARE_SHAPER in exported.stderr
        assert network.faults(read_plan(tmp_path / plan_name), sizes, in_software,
                              "--from=old.json" in exported.args) == []

    text, profiles = random_spec.draw(seed, profile)
    (tmp_path / "net.tsn").write_text(text)
    flat = flat_form(tmp_path / "net.tsn")
    sizes = sizes_of(flat + flat_form(tmp_path / "net.tsn", "-Dlater=true"))
    is_old_kernel = "preemption" not in text and profile != "cpsw" and seed % 2
    network = Network(tmp_path, flat, profiles, "6.1.0" if is_old_kernel else "6.12.0")

    run("solve", "-o", "old.json", "--engine=search", "--time-limit=2", expect=SOLVED)
    exported = run("export", "old.json", "--format=linux", "-o", "old/")
    assert network.load(tmp_path / "old") == []
    check("old.json", exported)

    later = ["-Dlater=true", "--from=old.json"]
    run("update", *later, "-o", "new.json", "--time-limit=2", expect=SOLVED)
    if random.Random(seed).random() < 0.3:
        exported = run("export", "new.json", later[0], "--format=linux", "-o", "new/")
        assert network.load(tmp_path / "new") == []
        return check("new.json", exported)

    at = next(iter(network.machines.values())).now + 10**12
    exported = run("export", "new.json", *later, f"--at={at}", "--format=linux", "-o", "steps/",
                   expect=(0, 2))
    if exported.returncode:
        assert "[E716]" in exported.stderr
        pytest.skip("no list serves both plans")
    assert network.load(tmp_path / "steps", "1-", at - 10**9) == []
    assert list(network.scheduled_faults(read_plan(tmp_path / "old.json"), sizes, True)) == []
    steps = csv.DictReader((tmp_path / "steps" / "steps.csv").read_text().splitlines())
    drained = max([at, *(int(row["time_ns"]) for row in steps if row["step"] == "3")])
    assert network.load(tmp_path / "steps", "3-", drained) == []
    check("new.json", exported)
