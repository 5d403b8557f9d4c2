"""`emit --map` and `--annotate`: every name has its words, and each "if" is what its row does."""

import json
import random
import re

import pytest

from support.devices import KINDS, tiny_devices
from support.judge import for_model, model_flags, seeds
from support.model_files import FORMULATIONS, SENSES, read_lp, read_mps, read_sum
from support.tool import tsnc


def check_condition(program, row, text):
    """Where the "if" holds, the row says the "then". Elsewhere it says nothing."""
    premise, _, conclusion = text.removeprefix("if ").rpartition(", then ")
    guards = {name: int(value) for name, value in re.findall(r"(\w+) = ([01])", premise)}
    terms, sense, bound = re.fullmatch(r"(.*) (<=|>=|=) (-?\d+)", conclusion).groups()
    terms, rng = read_sum(" " + terms), random.Random(text)
    for trial in range(8):
        values = {name: rng.randint(*program.bounds[name])
                  for name in [*row.terms, *terms, *guards]}
        values.update(guards if trial % 2 else {})
        holds = SENSES[sense](sum(k * values[name] for name, k in terms.items()), int(bound))
        is_off = any(values[name] != value for name, value in guards.items())
        assert row.holds(values) == (holds or is_off), text


def check_words(text, flags, folder):
    print(text, *flags)  # shown if the test fails
    for form, read in ("lp", read_lp), ("mps", read_mps), ("smt2", None):
        asked = ["emit", "-", "--force", "--format", form, *flags]
        model = tsnc(*asked, "--annotate", "--map", folder / "map.json", stdin=text).stdout
        words = json.loads((folder / "map.json").read_text("utf-8"))
        assert [e["name"] for e in words["variables"] + words["rows"] if not e["meaning"]] == []
        if not read:
            continue
        program = read(model)
        assert program == read(tsnc(*asked, stdin=text).stdout)
        assert {v["name"]: (v["lower"], v["upper"]) for v in words["variables"]} == program.bounds
        assert {v["name"] for v in words["variables"] if v["type"] == "continuous"} == program.reals
        assert [row["name"] for row in words["rows"]] == list(program.rows)
        if form == "lp":
            assert len(re.findall(r"^\\ .*\.\n \w+:", model, re.M)) == len(program.rows)
            for row in [row for row in words["rows"] if "stands_for" in row][:200]:
                check_condition(program, program.rows[row["name"]], row["stands_for"])


@pytest.mark.parametrize("model, style",
                         [*FORMULATIONS, ("cover", "compact"), ("cover", "textbook")])
@pytest.mark.parametrize("seed", seeds(2))
def test_the_models_of_the_dissertation(seed, model, style, tmp_path):
    check_words(for_model(seed, model, 3).text, model_flags(model, style), tmp_path)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", seeds(2))
def test_the_model_for_real_devices(seed, kind, tmp_path):
    flags = [["--model", "joint"], ["--model", "paths", "--admission"]][seed % 2]
    check_words(tiny_devices(seed, kind).text, flags, tmp_path)


def test_the_map_has_the_names_of_the_spec_where_the_model_cuts_them():
    name = "Überwachung_" + "x" * 60
    text = f"""host {name}, b; link {name} -> b;
        for i in 0..2 {{ flow {name}s[i]: {name} -> b {{ cycle = 9ns; duration = 1ns; }} }}"""
    words = json.loads(tsnc("emit", "-", "-o", "/dev/null", "--map", "-", stdin=text).stdout)
    (quotient,) = [entry for entry in words["variables"] if entry["family"] == "k"]
    assert "___" in quotient["name"]
    assert quotient["about"] == [{"flow": f"{name}s[0]"}, {"flow": f"{name}s[1]"},
                                 {"link": f"{name} -> b"}]


def test_waits_at_an_installed_schedule_and_a_free_gap(tmp_path):
    text = """network { tick = 1us; sync_error = 1us; }
        schedule half { cycle = 20us; open = [10us..20us]; }
        host a, b; bridge s, t;
        link a -> s; link s -> t { schedule = half; } link t -> b { free_gap = 2us; }
        flow f: a -> b { cycle = 40us / 3; duration = 1us; max_wait = 15us; }"""
    check_words(text, [], tmp_path)
