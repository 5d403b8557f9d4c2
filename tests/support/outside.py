"""Runs the outside solvers on an emitted model. Each function returns the text of the answer."""

import subprocess


def run(*command):
    """Exit codes say little here: some solvers fail with 0, and others answer "no" with 1 or 2."""
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout


def written(model, *command):
    answer = model.with_suffix(".answer")
    answer.unlink(missing_ok=True)
    log = run(*command, answer)
    assert answer.exists(), log
    return answer.read_text("utf-8")


def cbc(model):
    return written(model, "cbc", model, "solve", "solu")


def glpsol(model, form):
    return written(model, "glpsol", "--lp" if model.suffix == ".lp" else "--freemps", model, form)


def glpsol_report(model):
    return glpsol(model, "-o")


def glpsol_plain(model):
    return glpsol(model, "-w")


def lp_solve(model):
    return run("lp_solve", "-S3", *(["-fmps"] if model.suffix == ".mps" else []), model)


def z3(model):
    return run("z3", model)


def cvc5(model):
    """cvc5 does not optimise."""
    lines = model.read_text("utf-8").splitlines(keepends=True)
    plain = model.with_name("plain.smt2")
    plain.write_text("".join(
        line for line in lines if not line.startswith(("(minimize", "(get-objectives"))), "utf-8")
    return run("cvc5", plain)
