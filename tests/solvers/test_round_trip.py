"""emit, a real solver, decode and verify, in every format, against brute force."""

import itertools

import pytest

from support import oracle, outside
from support.judge import check_exact, check_honest, for_model, model_flags, seeds
from support.model_files import FORMULATIONS, any_solution, read_lp
from support.tool import tsnc

READERS = [
    ("lp", outside.cbc), ("mps", outside.cbc),
    ("lp", outside.glpsol_report), ("lp", outside.glpsol_plain), ("mps", outside.glpsol_plain),
    ("lpsolve", outside.lp_solve), ("mps", outside.lp_solve),
    ("smt2", outside.z3), ("smt2", outside.cvc5),
]


@pytest.mark.parametrize("style", ["compact", "textbook"])
@pytest.mark.parametrize("model", ["joint", "paths"])
@pytest.mark.parametrize("turn", range(len(READERS)),
                         ids=[f"{form}-{solver.__name__}" for form, solver in READERS])
@pytest.mark.parametrize("seed", seeds(2))
def test_round_trip(seed, turn, model, style, tmp_path):
    form, solver = READERS[turn]
    instance = for_model(seed + 10_000 * turn, model, 3 if style == "textbook" else 4)
    flags = model_flags(model, style)
    print(instance.text, *flags)  # shown if the test fails
    spec, file, plan = tmp_path / "spec.tsn", tmp_path / f"model.{form}", tmp_path / "plan.json"
    spec.write_text(instance.text, "utf-8")
    tsnc("emit", spec, *flags, "--format", form, "-o", file)
    has_plan = oracle.optimum(instance) is not None
    result = tsnc("decode", spec, "-", *flags, "--json", "-o", plan, stdin=solver(file),
                  expect=0 if has_plan else 1)
    if not has_plan:
        assert "[E461]" in result.stderr and not result.stdout and not plan.exists()
        return
    (check_honest if solver is outside.cvc5 else check_exact)(instance, result)
    tsnc("verify", spec, plan)


@pytest.mark.parametrize("model, style", FORMULATIONS)
@pytest.mark.parametrize("turn", seeds(2))
def test_round_trip_with_indicators(turn, model, style, tmp_path):
    """None of the MIP solvers here reads indicators, so Z3 solves what the strict reader read."""
    instances = (for_model(seed, model, 3) for seed in itertools.count(100 * turn))
    instance = next(case for case in instances if oracle.optimum(case) is not None)
    flags = [*model_flags(model, style), "--indicators"]
    spec = tmp_path / "spec.tsn"
    spec.write_text(instance.text, "utf-8")
    answer = any_solution(read_lp(tsnc("emit", spec, *flags).stdout))
    check_honest(instance, tsnc("decode", spec, "-", *flags, "--json", stdin=answer))


@pytest.mark.parametrize("form, solver", [("lp", outside.cbc), ("smt2", outside.z3)])
@pytest.mark.parametrize("seed", seeds(2))
def test_cover_proves_nothing(seed, form, solver, tmp_path):
    instance = for_model(seed, "joint", 4)
    flags = ["--model", "cover", "--configurations", 6]
    spec, file = tmp_path / "spec.tsn", tmp_path / f"model.{form}"
    spec.write_text(instance.text, "utf-8")
    tsnc("emit", spec, *flags, "-o", file)
    result = tsnc("decode", spec, "-", *flags, "--json", stdin=solver(file), expect=(0, 3))
    assert check_honest(instance, result)["flows"]
