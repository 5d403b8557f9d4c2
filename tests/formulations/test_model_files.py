"""Emitted LP and MPS files keep to the promised subset, and mean what brute force says."""

import os
from fractions import Fraction

import pytest

from support import oracle
from support.instances import tiny
from support.model_files import FORMULATIONS, minimum, read_lp, read_mps
from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", 1))
LONG = "x" * 120

# Names that collide once simplified, that solvers take for keywords or numbers, that are not Latin,
# and that are too long.
AWKWARD = f"""
network {{ wrap = false; }}
bridge e1, a_b, a, b_c, c, io[3], io_3, io__3, 交换机, 交换器, Größe, _, {LONG}1, {LONG}2;
link e1 <-> a_b; link a_b <-> c; link e1 <-> a; link a <-> b_c; link b_c <-> c;
link c <-> io[3]; link io[3] <-> io_3; link io_3 <-> io__3; link io__3 <-> 交换机;
link 交换机 <-> 交换器; link 交换器 <-> Größe; link Größe <-> _; link _ <-> {LONG}1;
link {LONG}1 <-> {LONG}2; link {LONG}: {LONG}1 <-> {LONG}2;
""" + "".join(
    f"flow {name}: {source} -> {LONG}2 {{ cycle = 12ns; duration = 2ns; metric = 1; }}\n"
    for name, source in [("inf", "e1"), ("流", "a"), ("flow1", "c"), (LONG + "a", "_"),
                         (LONG + "b", "Größe")]
) + "minimize peak_metric;"


def emit(text, model, style, *options):
    return tsnc("emit", "-", "--model", model, "--style", style, "--paths", 100, *options,
                stdin=text).stdout


def read_both(text, *options):
    program = read_lp(emit(text, *options))
    assert read_mps(emit(text, *options, "--format", "mps")) == program
    return program


def scaled(instance, text, value):
    """The model's objective in the spec's terms, by the unit that the file's heading states."""
    if value is None or not instance.objective:
        return value
    lead = {"peak_metric": "Metrics count in units of ",
            "total_latency": "total_latency, in units of "}[instance.objective]
    unit = text.partition(lead)[2].partition(".\n")[0]
    return value * Fraction(unit.removesuffix("ns"))


@pytest.mark.parametrize("model, style", FORMULATIONS)
@pytest.mark.parametrize("lowering", [(), ("--indicators",)])
def test_awkward_names_stay_legal_and_apart(model, style, lowering):
    read_both(AWKWARD, model, style, *lowering)


def test_heading_explains_changed_names():
    text = emit(AWKWARD, "joint", "compact")
    assert "\\ flow1 is the flow `<U+6D41>`.\n" in text
    assert "\\ flow1_x2 is the flow `flow1`.\n" in text
    assert "\\ Gro_e is the node `Gr<U+00F6><U+00DF>e`.\n" in text
    assert " t_inf__c_io_3 " in text


@pytest.mark.parametrize("model, style", FORMULATIONS)
def test_spec_without_flows(model, style):
    assert minimum(read_both("bridge a; minimize total_latency;", model, style)) == 0


@pytest.mark.parametrize("seed", range(16 * CASES))
def test_indicator_files_mean_what_brute_force_says(seed):
    model, style = FORMULATIONS[seed // 2 % 4]
    choices = {"metrics": [None, "scalar"][seed // 8 % 2]} if model == "joint" else {}
    instance = tiny(seed, **choices)
    if tsnc("check", "-", stdin=instance.text, expect=(0, 1)).returncode == 1:
        assert oracle.optimum(instance) is None
        return
    assert not any(row.guard for row in read_both(instance.text, model, style).rows.values())
    program = read_both(instance.text, model, style, "--indicators")
    heading = emit(instance.text, model, style)
    assert scaled(instance, heading, minimum(program)) == oracle.optimum(instance)


@pytest.mark.parametrize("model, style", FORMULATIONS)
def test_indicators_replace_every_big_m(model, style):
    """Only a period, which multiplies a quotient or a wrap, may be a large coefficient."""
    text = """bridge a, b, c; link a -> b; link b -> c; link a -> c;
              flow f: a -> c { cycle = 50ns; duration = 3ns; }
              flow g: a -> c { cycle = 100ns; duration = 4ns; }"""
    rows = read_both(text, model, style, "--indicators").rows.values()
    large = {name for row in rows for name, factor in row.terms.items() if abs(factor) > 4}
    assert any(row.guard for row in rows)
    assert all(name.startswith(("k_", "c_")) for name in large)


@pytest.mark.parametrize("old, new", [
    ("t_f__a_b", "t_f[0]"), ("t_f__a_b", "e_f"), ("t_f__a_b", "t" * 101), ("\nEnd\n", "\n"),
    ("\nGenerals\n", "\nGen\n"), (" reach_f:", " leave_f:"), (" = 1\n", " + 1 = 2\n"),
    (" = 1\n", " = 1 \\ one\n"), (" 0 <= t_f__a_b", " t_f__a_b"), (" = 1\n", " + u_f__a_b = 1\n"),
])
def test_the_reader_is_strict(old, new):
    text = emit("bridge a, b; link a -> b; flow f: a -> b { cycle = 4ns; duration = 1ns; }",
                "joint", "compact")
    read_lp(text)
    with pytest.raises(AssertionError):
        read_lp(text.replace(old, new))
