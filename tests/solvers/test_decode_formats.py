"""decode reads every solver's layout, and never makes a plan from a damaged or foreign answer.

Gurobi, CPLEX, HiGHS and SCIP do not run here: their layouts are filled with CBC's values.
"""

import json
import re
from dataclasses import replace

import pytest

from support import outside
from support.instances import tiny
from support.judge import check_exact, check_honest
from support.tool import tsnc

INSTANCE = tiny(2, feasible=True, objective="total_latency", metrics=None)


def nonzero(values):
    return {name: value for name, value in values.items() if value}


def gurobi_sol(values):
    lines = [f"{name} {value + 2e-10 if value else '-0'}\n" for name, value in values.items()]
    return "# Solution for model obj\n# Objective value = 1\n" + "".join(lines)


def gurobi_json(values, status=2, number=float):
    return json.dumps({
        "SolutionInfo": {"Status": status, "SolCount": int(bool(values))},
        "Vars": [{"VarName": name, "X": number(x)} for name, x in nonzero(values).items()],
    }, indent=1) + "\n"


def gurobi_json_quoted(values):
    return gurobi_json(values, number=str)


def gurobi_json_tagged(values):
    return re.sub(r'"VarName": ("\w+")', r'"VTag": [\1]', gurobi_json(values))


def integers(values):
    """Times are the only continuous variables."""
    return {name: value for name, value in values.items() if not name.startswith("t_")}


def gurobi_mst(values):
    return "# MIP start\n" + "".join(f"{name} {x}\n" for name, x in integers(values).items())


def cplex_solution(values, status, level=1):
    variables = "".join(f'  <variable name="{name}" index="{index}"\n   value="{x - 1.1e-15}"/>\n'
                        for index, (name, x) in enumerate(values.items()))
    return (f'<CPLEXSolution version="1.2">\n <header\n  solutionStatusValue="{status}"'
            f' writeLevel="{level}"/>\n'
            ' <linearConstraints><constraint name="stamp" slack="0"/></linearConstraints>\n'
            f" <variables>\n{variables} </variables>\n</CPLEXSolution>\n")


def cplex(values, status=101):
    return '<?xml version = "1.0" encoding="UTF-8"?>\n' + cplex_solution(values, status)


def cplex_level_2(values):
    return cplex_solution(integers(values), 101, 2)


def cplex_level_3(values):
    return cplex_solution(nonzero(values), 101, 3)


def cplex_level_4(values):
    return cplex_solution(nonzero(integers(values)), 101, 4)


def cplex_display(values):
    lines = "".join(f"{name:30} {x:.6f}\n" for name, x in nonzero(values).items())
    return (f"CPLEX> Incumbent solution\nVariable Name           Solution Value\n{lines}"
            "All other variables in the range 1-99 are 0.\nCPLEX> \n")


def cplex_pool(values):
    other = cplex_solution(dict.fromkeys(values, 0), 101)
    return f"<CPLEXSolutions>\n{cplex_solution(values, 101)}{other}</CPLEXSolutions>\n"


def highs_frame(status, primal):
    return f"Model status\n{status}\n\n# Primal solution values\n{primal}"


def highs(values):
    lines = "".join(f"{name} {value}\n" for name, value in values.items())
    return highs_frame("Optimal", f"Feasible\nObjective 1\n# Columns {len(values)}\n{lines}")


def highs_sparse(values):
    lines = [f"{name} {x} {index}\n" for index, (name, x) in enumerate(values.items()) if x]
    return highs_frame("Optimal", f"Feasible\nObjective 1\n# Columns -{len(lines)}\n"
                       + "".join(lines))


def highs_improving(values):
    worse = dict.fromkeys(values, 1)
    return "".join(highs(each).partition("Feasible\n")[2] for each in (worse, values))


def scip(values):
    lines = "".join(f"{name:40} {x} \t(obj:0)\n" for name, x in nonzero(values).items())
    return f"solution status: optimal solution found\nobjective value:     1\n{lines}"


def scip_with_slacks(values):
    return scip({**values, "indslack_after_f0__f1": 3.5})


def scip_display(values):
    shown = scip(values).partition("\n")[2]
    return ("SCIP Status        : problem is solved [optimal solution found]\nGap : 0.00 %\n\n"
            f"SCIP> display solution\n\n{shown}\nSCIP> quit\n")


def cbc_with(model, *options):
    return outside.written(model, "cbc", model, "solve", *options)


def cbc_integers(model):
    return cbc_with(model, "printingOptions", "integer", "solu")


def cbc_csv(model):
    return cbc_with(model, "printingOptions", "csv", "solu")


def cbc_as_glpk(model):
    return cbc_with(model, "gsolu")


def lp_solve_nonzero(model):
    return outside.run("lp_solve", "-S3", "-ia", "-fmps", model)


LAYOUTS = [gurobi_sol, gurobi_json, gurobi_json_quoted, cplex, cplex_pool, highs, highs_sparse,
           scip]
RARE_LAYOUTS = [gurobi_json_tagged, gurobi_mst, cplex_level_2, cplex_level_3, cplex_level_4,
                cplex_display, highs_improving, scip_with_slacks, scip_display]
RARE_SOLVERS = {cbc_integers: "lp", cbc_csv: "lp", cbc_as_glpk: "lp", lp_solve_nonzero: "mps"}
SOLVERS = {outside.cbc: "lp", outside.glpsol_report: "lp", outside.glpsol_plain: "lp",
           outside.lp_solve: "mps", outside.z3: "smt2", outside.cvc5: "smt2"}
PRODUCERS = pytest.mark.parametrize("producer", [*LAYOUTS, *SOLVERS], ids=lambda f: f.__name__)


class Case:
    def __init__(self, folder):
        self.folder, self.spec = folder, folder / "spec.tsn"
        self.spec.write_text(INSTANCE.text, "utf-8")
        for form in set(SOLVERS.values()):
            tsnc("emit", self.spec, "-o", folder / f"model.{form}")
        text = outside.cbc(folder / "model.lp")
        rows = [line.split() for line in text.splitlines()[1:]]
        found = {name: round(float(value)) for _, name, value, _ in rows}
        columns = outside.glpsol_report(folder / "model.lp").partition("Column name")[2]
        names = re.findall(r"^ +\d+ (\w+)", columns, re.M)
        self.values = {name: found.get(name, 0) for name in names}

    def answer(self, producer):
        if form := {**SOLVERS, **RARE_SOLVERS}.get(producer):
            return producer(self.folder / f"model.{form}")
        return producer(self.values)

    def refusal(self, text, *flags, expect=2, spec=None):
        """The code of the first message. No plan may come out."""
        plan = self.folder / "refused.json"
        result = tsnc("decode", spec or self.spec, "-", "-o", plan, *flags, stdin=text,
                      expect=expect)
        assert not result.stdout and not plan.exists()
        return re.match(r"error\[(\w+)\]", result.stderr)[1]


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    return Case(tmp_path_factory.mktemp("decode"))


@PRODUCERS
def test_reads_it_however_it_was_saved(case, producer):
    text = case.answer(producer)
    clean = tsnc("decode", case.spec, "-", "--json", stdin=text)
    has_no_verdict = producer in (gurobi_sol, outside.cvc5)
    (check_honest if has_no_verdict else check_exact)(INSTANCE, clean)
    assert (json.loads(clean.stdout)["status"] == "complete") == has_no_verdict
    saved = case.folder / "saved"
    saved.write_bytes(text.rstrip().replace("\n", " \r\n").encode("utf-16"))
    assert tsnc("decode", case.spec, saved, "--json").stdout == clean.stdout


@pytest.mark.parametrize("producer", [*RARE_LAYOUTS, *RARE_SOLVERS], ids=lambda f: f.__name__)
def test_reads_the_other_documented_forms(case, producer):
    assert any(case.values[name] for name in case.values.keys() - integers(case.values).keys())
    result = tsnc("decode", case.spec, "-", "--json", stdin=case.answer(producer))
    assert check_honest(INSTANCE, result)["status"] in ("complete", "optimal")


@PRODUCERS
def test_cut_off_answer(case, producer):
    text = case.answer(producer)
    stamp = max(text.find("tsnc_"), text.find("\nj ") + 30)
    start_of_line = text.rindex("\n", 0, stamp) + 1
    for end in (start_of_line, stamp + 3, start_of_line - 3):
        assert case.refusal(text[:end]) == "E453", text[:end]


@PRODUCERS
def test_answer_to_another_spec(case, producer):
    other = case.folder / "other.tsn"
    first, *rest = INSTANCE.flows
    other.write_text(INSTANCE.with_flows([replace(first, cycle=2 * first.cycle), *rest]).text)
    assert case.refusal(case.answer(producer), spec=other) == "E456"


@pytest.mark.parametrize("text, code, exit_code", [
    (gurobi_json({}, status=9), "E460", 3),
    (cplex({}, status=108), "E460", 3),
    (highs_frame("Time limit reached", "None\n"), "E460", 3),
    ("solution status: time limit reached\nno solution available\n", "E460", 3),
    ("Stopped on time (no integer solution - continuous used) - objective value 1.5\n"
     "      0 t_a    0.5    1\n", "E460", 3),
    ("s mip 2 3 u 0\ne o f\n", "E460", 3),
    ("\nTimeout\n", "E460", 3),
    ("unknown\n", "E460", 3),
    ("timeout\n", "E460", 3),
    ("\nUser aborted\n", "E460", 3),
    ("no solution available\n", "E460", 3),
    ('{"Status": "Time limit reached", "ObjectiveValue": null, "Columns": {}}', "E460", 3),
    # Whole files that hold no usable answer.
    ('{"SolutionInfo": {"Status": "2", "SolCount": 1}}', "E458", 2),
    (cplex({}), "E458", 2),
    (cplex({}, status=121), "E458", 2),
    ("2 3 : Number of columns and rows for primal or dual solution or basis\n", "E458", 2),
    ("SCIP Status        : problem is solved [optimal solution found]\n", "E458", 2),
    ("Optimal - objective value 0\n\tint intIndicesV[]={\n", "E458", 2),
    # The instance has a plan, so each "infeasible" is found out.
    (gurobi_json({}, status=3), "E464", 2),
    (gurobi_json({}, status=5), "E464", 2),
    (cplex({}, status=103), "E464", 2),
    (highs_frame("Infeasible", "None\n"), "E464", 2),
    ("solution status: infeasible\nno solution available\n", "E464", 2),
    ("Integer infeasible - objective value 3\n**    0 t_a    0.5    1\n", "E464", 2),
    ('unsat\n(error "model is not available")\n', "E464", 2),
])
def test_verdicts_without_values(case, text, code, exit_code):
    assert case.refusal(text, expect=exit_code) == code


def test_stopped_with_a_solution_is_not_optimal(case):
    for text in (gurobi_json(case.values, status=9), cplex(case.values, status=107),
                 cplex(case.values, status=102),
                 highs(case.values).replace("Optimal", "Time limit reached"),
                 scip(case.values).replace("optimal solution found", "gap limit reached"),
                 case.answer(outside.cbc).replace("Optimal", "Stopped on time"),
                 "\nSuboptimal solution\n" + case.answer(outside.lp_solve)):
        result = tsnc("decode", case.spec, "-", "--json", stdin=text)
        assert check_honest(INSTANCE, result)["status"] == "complete"


def test_cbc_with_its_log_in_the_pipe(case):
    text = outside.run("cbc", case.folder / "model.lp", "solve", "solu", "/dev/stdout")
    check_exact(INSTANCE, tsnc("decode", case.spec, "-", "--json", stdin=text))


def test_a_changed_value_is_refused_or_harmless(case):
    refused = 0
    for name, value in list(case.values.items())[::3]:
        text = gurobi_sol({**case.values, name: value + 1})
        result = tsnc("decode", case.spec, "-", "--json", stdin=text, expect=(0, 2))
        if result.returncode == 0:
            check_honest(INSTANCE, result)
        else:
            refused += 1
            assert result.stderr.startswith("error[E457]") and not result.stdout
    assert refused > 0


def test_smt_values_in_place_of_a_model(case):
    script = (case.folder / "model.smt2").read_text("utf-8")
    names = " ".join(f"|{name}|" for name in re.findall(r"^\(declare-const (\w+)", script, re.M))
    asking = case.folder / "asking.smt2"
    asking.write_text(script.replace("(get-model)", f"(get-value ({names}))"), "utf-8")
    for solver in (outside.z3, outside.cvc5):
        text = solver(asking)
        assert "define-fun" not in text
        check_honest(INSTANCE, tsnc("decode", case.spec, "-", "--json", stdin=text))
