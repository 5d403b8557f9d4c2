"""Small specs that mix all attributes, each tightened around a plan that is known to be valid, are
solved, verified, exported, simulated, updated and switched over. No frame may be late, no proof
false, and at most 1 spec in 100 may be given up. trial.py says how to look into a seed."""

import re
from collections import Counter

import pytest

import loose
import tight
from support.judge import seeds
from support.tool import ROOT
from trial import Trial


def test_every_attribute_has_a_rule():
    table = (ROOT / "src/lang/attribute_table.c").read_text()
    attributes = set(re.findall(r'\] = \{TEXT\("(\w+)"\)', table))
    drawn = " ".join([loose.BASIC, *(names for names, _, _ in loose.RULES + tight.RULES)]).split()
    assert attributes - set(drawn) == set(), "add a rule to loose.py or tight.py"


def go_through(seed, folder):
    print("seed", seed)
    trial = Trial(seed, folder / str(seed))
    trial.folder.mkdir()
    trial.go_through()
    return trial.seen


def test_no_frame_of_a_few_specs_is_late(tmp_path):
    """Few enough for the sanitizers."""
    given_up = [go_through(seed, tmp_path)["given up"] for seed in seeds(12)]
    assert sum(given_up) <= len(given_up) // 4


@pytest.mark.large
def test_no_frame_is_late_and_few_specs_are_given_up(tmp_path):
    seen, given_up = Counter(), []
    for seed in seeds(100):
        of_seed = go_through(seed, tmp_path)
        seen += of_seed
        given_up += [seed] * of_seed["given up"]
    count = len(seeds(100))
    assert len(given_up) <= count // 100, given_up
    assert seen["redrawn"] < count // 4 and seen["switch refused"] < count // 20, seen
    for kind in ("waits", "step 2 start", "step 2 stop", "old plan under step 1",
                 "new plan under step 1"):
        assert seen[kind] >= count // 20, seen
