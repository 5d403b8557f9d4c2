"""A "no" of tsnc, confirmed by solvers that share no code with it: `solve --core`, then
`emit --force`, then CBC and cvc5."""

import re

import pytest

from support import outside
from support.tool import tsnc

LINE = """network { tick = 1us; rate = 1Gbps; processing = 1us; %s }
host a, b, c, d; bridge s { %s }
link a -> s; link b -> s; link s -> c { %s } link d -> a;
flow idle: d -> a { cycle = 10us; duration = 1us; }
"""


def line(flows, network="", bridge="", port=""):
    return LINE % (network, bridge, port) + flows


def flow(name, body, ends="a -> c"):
    return f"flow {name}: {ends} {{ {body} }}\n"


TEN = "cycle = 10us; duration = "

# The code, the flows of the core, the spec with a blank, and what makes it impossible and possible.
PROOFS = [
    ("E300", "f", line(flow("f", TEN + "1us;", "a -> @")), "b", "c"),
    ("E301", "f", line(flow("f", TEN + "2us; deadline = @;")), "4us", "5us"),
    ("E302", "f", line(flow("f", "cycle = 10us; size = @;"), port="rate = 100Mbps;"),
     "106B", "105B"),
    ("E303", "f", line(flow("f", "cycle = 10us; size = 230B; frames = @;"), port="rate = 10Gbps;"),
     "2", "1"),
    ("E304", "f", line(flow("f", TEN + "3us; phase = @;")), "8us", "7us"),
    ("E305", "fgh", line(flow("f", TEN + "4us;") + flow("g", TEN + "4us;", "b -> c")
                         + flow("h", TEN + "@;")), "3us", "2us"),
    ("E306", "fg", line(flow("f", "cycle = 6us; duration = @;")
                        + flow("g", "cycle = 8us; duration = 1us;", "b -> c")), "2us", "1us"),
    ("E307", "fg", line(flow("f", TEN + "1us; metric = 2;") + flow("g", TEN + "1us; metric = 3;"),
                        port="metric_limit = @;"), "4", "5"),
    ("E308", "fgh", line("link two: d -> a;\n" + flow("f", TEN + "8us;", "d -> a")
                         + flow("g", TEN + "8us;", "d -> a") + flow("h", TEN + "@;", "d -> a")),
     "7us", "2us"),
    ("E309", "f", line(flow("f", TEN + "2us; release = 2us; due = @;")), "6us", "7us"),
    ("E310", "f", line(flow("f", TEN + "2us; jitter = @;"), bridge="processing_jitter = 2us;"),
     "1us", "2us"),
    ("E311", "f", line("bridge t; link a -> t; link t -> c { propagation = 3us; }\n"
                       + flow("f", TEN + "1us; redundancy = 2; deadline = @;")), "3us", "6us"),
    ("E312", "fg", line(flow("f", TEN + "1us; priority = 6;")
                        + flow("g", TEN + "1us; priority = 7;"),
                        network="scheduled_priorities = [6, 7];", port="queues = @;"), "2", "3"),
    ("E313", "f", line(flow("f", TEN + "3us;"), port="free_gap = @;"), "8us", "6us"),
    ("E314", "fg", line(flow("f", TEN + "2us; due = @;") + flow("g", TEN + "2us; due = @;")),
     "6us", "7us"),
    ("E470", "fgh", line(flow("f", TEN + "4us;")
                         + flow("g", "cycle = 20us; duration = 3us;", "b -> c")
                         + flow("h", "cycle = 30us; duration = @;")), "4us", "1us"),
]


def verdicts(spec, folder, *flags):
    """The exit codes of `decode` for the answers of CBC and cvc5."""
    codes = []
    for name, solver in ("m.lp", outside.cbc), ("m.smt2", outside.cvc5):
        tsnc("emit", spec, "--force", *flags, "-o", folder / name)
        result = tsnc("decode", spec, "-", "--force", *flags, stdin=solver(folder / name),
                      expect=(0, 1))
        assert result.returncode == 0 or "[E461]" in result.stderr
        codes.append(result.returncode)
    return codes


@pytest.mark.parametrize("code, culprits, text, impossible, possible", PROOFS,
                         ids=[proof[0] for proof in PROOFS])
def test_other_solvers_confirm_the_core(code, culprits, text, impossible, possible, tmp_path):
    spec, core = tmp_path / "spec.tsn", tmp_path / "core.tsn"
    spec.write_text(text.replace("@", impossible))
    assert f"[{code}]" in tsnc("solve", spec, "--core", core, expect=1).stderr
    assert "".join(re.findall(r"^flow (\w+)", core.read_text(), re.M)) == culprits
    assert "It is minimal" in core.read_text()
    assert verdicts(core, tmp_path) == [1, 1]
    if "sync_error" not in core.read_text():  # the dissertation's rules
        assert verdicts(core, tmp_path, "--style", "textbook") == [1, 1]
    spec.write_text(text.replace("@", possible))
    assert verdicts(spec, tmp_path) == [0, 0]
