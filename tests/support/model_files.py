"""Strict readers for emitted CPLEX LP and free MPS files.

They accept only the subset that docs/model-files.md promises, since CPLEX and Gurobi cannot be
run here. What they read can be evaluated, or handed to Z3, without any code of tsnc.
"""

import operator
import re
import subprocess
from dataclasses import dataclass, field

FORMULATIONS = [(model, style) for model in ("joint", "paths") for style in ("compact", "textbook")]
NAME = r"(?!(?i:e(?![a-df-z])|inf|nan))[A-Za-z][A-Za-z0-9_]{0,99}"
NUMBER = r"(?:0|-?[1-9]\d*)"
TERM = rf"(?: (?:0|[1-9]\d*))? {NAME}"
SUM = rf"(?: [-+])?{TERM}(?: [-+]{TERM})*"
SENSES = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
KEYWORDS = set("""min max minimize maximize minimum maximum st subject such bound bounds free gen
                  general generals int integer integers bin binary binaries semi semis sos
               """.split())


@dataclass
class Row:
    terms: dict
    sense: str
    bound: int = 0
    guard: tuple = None  # (binary, value)

    def holds(self, values):
        total = sum(factor * values[name] for name, factor in self.terms.items())
        is_off = self.guard and values[self.guard[0]] != self.guard[1]
        return is_off or SENSES[self.sense](total, self.bound)


@dataclass
class Program:
    objective: dict = field(default_factory=dict)
    rows: dict = field(default_factory=dict)
    bounds: dict = field(default_factory=dict)
    binaries: set = field(default_factory=set)
    reals: set = field(default_factory=set)
    columns: list = field(default_factory=list, compare=False)  # by first appearance

    def broken(self, values):
        """The names of the bounds and rows that the values break."""
        outside = [n for n, (low, high) in self.bounds.items() if not low <= values[n] <= high]
        return outside + [name for name, row in self.rows.items() if not row.holds(values)]


def match(pattern, text):
    found = re.fullmatch(pattern, text)
    assert found, f"outside the subset: {text!r}"
    return found.groups()


def add_new(mapping, key, value):
    assert key not in mapping, f"{key} is there twice"
    mapping[key] = value


def sections(text, comment, keywords):
    """The indented lines under each keyword. Keywords stand alone in column 1, in order."""
    assert text.isascii() and text.endswith("\n")
    found, lines = {}, None
    for line in text[:-1].split("\n"):
        assert line.isprintable() and 0 < len(line) <= 255, line
        if line.startswith(" "):
            lines.append(line)
        elif not line.startswith(comment):
            lines = []
            add_new(found, line, lines)
    assert list(found) == [keyword for keyword in keywords if keyword in found], list(found)
    assert found.get(keywords[-1]) == [] and text.endswith(f"\n{keywords[-1]}\n")
    return found


def statements(lines):
    """Joins wrapped lines, which must have been broken before a sign."""
    joined = []
    for line in lines:
        if re.match(r"  [-+] ", line):
            joined[-1] += line[1:]
        else:
            joined.append(line)
    return joined


def read_sum(text):
    terms = {}
    for sign, factor, name in re.findall(r"(?: ([-+]))?(?: (\d+))? (\w+)", text):
        add_new(terms, name, int(sign + (factor or "1")))
    return terms


def checked(program):
    assert program.rows and "obj" not in program.rows
    assert set(program.columns) == set(program.bounds), "a variable is unused or undeclared"
    assert not KEYWORDS & {name.lower() for name in [*program.bounds, *program.rows]}
    times = ("t", "phase", "send", "lo", "hi", "slo", "shi", "base", "left", "gap", "start")
    assert all(name.partition("_")[0] in times for name in program.reals), "lost integrality"
    assert all(low <= high for low, high in program.bounds.values())
    for name, row in program.rows.items():
        assert row.terms and all(row.terms.values()), name
        assert not row.guard or row.guard[0] in program.binaries, name
    program.objective = {name: cost for name, cost in program.objective.items() if cost}
    return program


def read_lp(text):
    parts = sections(text, "\\",
                     ["Minimize", "Subject To", "Bounds", "Generals", "Binaries", "End"])
    (objective,) = statements(parts["Minimize"])
    program = Program(read_sum(*match(rf" obj:({SUM})", objective)))
    mentioned = list(program.objective)
    for line in statements(parts["Subject To"]):
        name, guard, value, terms, sense, bound = match(
            rf" ({NAME}):(?: ({NAME}) = ([01]) ->)?({SUM}) (<=|>=|=) ({NUMBER})", line)
        row = Row(read_sum(terms), sense, int(bound), guard and (guard, int(value)))
        add_new(program.rows, name, row)
        mentioned += [guard] * bool(guard) + list(row.terms)
    program.columns = list(dict.fromkeys(mentioned))
    for line in parts["Bounds"]:
        low, name, high = match(rf" ({NUMBER}) <= ({NAME}) <= ({NUMBER})", line)
        add_new(program.bounds, name, (int(low), int(high)))
    generals = " ".join(parts["Generals"]).split()
    program.reals = set(program.bounds) - set(generals)
    assert generals == [name for name in program.bounds if name not in program.reals]
    for name in " ".join(parts.get("Binaries", [])).split():
        add_new(program.bounds, name, (0, 1))
        program.binaries.add(name)
    return checked(program)


def read_mps_columns(program, lines):
    marker = lines.index(" M1 'MARKER' 'INTORG'")
    assert lines[-1] == " M2 'MARKER' 'INTEND'"
    program.reals = {line.split()[0] for line in lines[:marker]}
    for line in lines[:marker] + lines[marker + 1:-1]:
        name, row, factor = match(rf" ({NAME}) ({NAME}) ({NUMBER})", line)
        add_new(program.objective if row == "obj" else program.rows[row].terms, name, int(factor))
        if program.columns[-1:] != [name]:
            program.columns.append(name)
    assert len(set(program.columns)) == len(program.columns), "a column is split"


def read_mps_bounds(program, lines):
    lines = iter(lines)
    for line in lines:
        if line.startswith(" BV"):
            (name,), low, high = match(rf" BV BND ({NAME})", line), 0, 1
            program.binaries.add(name)
        else:
            name, low = match(rf" LO BND ({NAME}) ({NUMBER})", line)
            same, high = match(rf" UP BND ({NAME}) ({NUMBER})", next(lines))
            assert same == name
        add_new(program.bounds, name, (int(low), int(high)))


def read_mps(text):
    parts = sections(text, "*", ["NAME tsnc FREE", "ROWS", "COLUMNS", "RHS", "BOUNDS", "INDICATORS",
                                 "ENDATA"])
    program = Program()
    assert parts["NAME tsnc FREE"] == [] and parts["ROWS"][0] == " N obj"
    for line in parts["ROWS"][1:]:
        sense, name = match(rf" ([LGE]) ({NAME})", line)
        add_new(program.rows, name, Row({}, {"L": "<=", "G": ">=", "E": "="}[sense]))
    read_mps_columns(program, parts["COLUMNS"])
    for line in parts["RHS"]:
        name, bound = match(rf" RHS ({NAME}) ({NUMBER})", line)
        program.rows[name].bound = int(bound)
    read_mps_bounds(program, parts["BOUNDS"])
    for line in parts.get("INDICATORS", []):
        name, guard, value = match(rf" IF ({NAME}) ({NAME}) ([01])", line)
        program.rows[name].guard = (guard, int(value))
    return checked(program)


def ask_z3(script):
    return subprocess.run(["z3", "-in"], input=script, capture_output=True, text=True,
                          timeout=120).stdout


def run_z3(lines, objective="0"):
    """The least value of the objective under the assertions; None if they have no solution."""
    script = "\n".join([*lines, "(declare-const goal Int)", f"(assert (= goal {objective}))",
                        "(minimize goal)", "(check-sat)", "(get-value (goal))"])
    said = ask_z3(script)
    return None if said.startswith("unsat\n") else int(*match(r"sat\n\(\(goal (\d+)\)\)\n", said))


def total(program, terms):
    """Binaries are Bools, with which Z3 is far quicker."""
    parts = [f"(ite {name} {factor} 0)" if name in program.binaries else f"(* {factor} {name})"
             for name, factor in terms.items()]
    return f"(+ 0 0 {' '.join(parts)})"


def assertions(program):
    """The program in SMT-LIB, with indicators read as implications."""
    lines = [f"(declare-const {name} Bool)" if name in program.binaries else
             f"(declare-const {name} Int) (assert (<= {low} {name} {high}))"
             for name, (low, high) in program.bounds.items()]
    for row in program.rows.values():
        condition = f"(= {row.guard[0]} {['false', 'true'][row.guard[1]]})" if row.guard else "true"
        comparison = f"({row.sense} {total(program, row.terms)} {row.bound})"
        lines.append(f"(assert (=> {condition} {comparison}))")
    return lines


def minimum(program):
    """The program's optimum by Z3; None if it has none."""
    return run_z3(assertions(program), total(program, program.objective))


def any_solution(program):
    """Values by Z3, as `name value` lines. The program must have a solution."""
    query = f"(check-sat) (get-value ({' '.join(program.bounds)}))"
    said = ask_z3("\n".join([*assertions(program), query]))
    assert said.startswith("sat\n")
    said = re.sub(r"\(- (\d+)\)", r"-\1", said)
    numbers = {"false": 0, "true": 1}
    return "".join(f"{name} {numbers.get(value, value)}\n"
                   for name, value in re.findall(r"\((\w+)\s+([-\w]+)\)", said))
