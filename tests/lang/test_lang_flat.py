"""`check --flat`: equal meanings print equal bytes, other meanings do not, and it reads back."""

import random
import re
from decimal import Decimal

import pytest

from specs import CASES, flat

TIME = {"ns": 1, "us": 10**3, " µs": 10**3, "ms": 10**6, "s": 10**9}
SIZE = {"bit": 1, "B": 8, " kB": 8000}
RATE = {"bps": 1, "Mbps": 10**6, "Mbit/s": 10**6, " Gbps": 10**9}
PLAIN = {"": 1}
NAMES = ["a", "a1", "a01", "a10", "a2", "io[2]", "io[10]", "io[2][0]", "Tür", "传感器", "in", "_"]

# For each attribute: its units and some values. The first is the language's default, if it has one.
NETWORK = {"tick": (TIME, [1, 100]), "preamble": (SIZE, [64, 0]), "gap": (SIZE, [96, 7])}
NODE = {"send_delay": (TIME, [0, 1500]), "receive_delay": (TIME, [0, 30])}
BRIDGE = {"processing": (TIME, [0, 900, 2000]), "cut_through": (SIZE, [None, 192])}
LINK = {"rate": (RATE, [10**9, 2500 * 10**6]), "propagation": (TIME, [0, 50]),
        "metric_limit": (PLAIN, [None, 2, Decimal("0.125")]),
        "max_gate_entries": (PLAIN, [None, 64])}
FLOW = {"cycle": (TIME, [10**6, 250_000]), "size": (SIZE, [512, 1001]), "frames": (PLAIN, [1, 3]),
        "deadline": (TIME, [None, 40_001]), "phase": (TIME, [None, 0, 300]),
        "metric": (PLAIN, [0, 3, Decimal("0.4")]), "max_shift": (TIME, [None, 0]),
        "max_affected": (PLAIN, [None, 0, 2])}
ATTRIBUTES = {**NETWORK, **NODE, **BRIDGE, **LINK, **FLOW}
REQUIRED = {"rate", "cycle", "size"}


def draw(rng, table):
    return {name: rng.choice(values) for name, (_, values) in table.items()}


def random_meaning(rng):
    """Maps the head of each statement to all its attributes."""
    names = rng.sample(NAMES, 5)
    meaning = {"network": draw(rng, NETWORK)}
    meaning.update({f"host {name}": draw(rng, NODE) for name in names[:2]})
    meaning.update({f"bridge {name}": draw(rng, {**NODE, **BRIDGE}) for name in names[2:]})
    for _ in range(6):
        label, (a, b), wire = rng.choice(["", "", "x: "]), rng.sample(names, 2), draw(rng, LINK)
        meaning[f"link {label}{a} -> {b}"] = wire
        if rng.random() < 0.8:
            meaning[f"link {label}{b} -> {a}"] = wire if rng.random() < 0.7 else draw(rng, LINK)
    for name in rng.sample(NAMES, 4):
        meaning["flow {}: {} -> {}".format(name, *rng.sample(names, 2))] = draw(rng, FLOW)
    return meaning


def body(rng, values, implied):
    def spell(name, value):
        unit, factor = rng.choice(list(ATTRIBUTES[name][0].items()))
        return "none" if value is None else f"{Decimal(value) / factor}{unit}"
    fields = [f"{name} = {spell(name, value)};" for name, value in values.items()
              if implied.get(name, ...) != value or rng.random() < 0.3]
    rng.shuffle(fields)
    return "{{ use {{ {} }}; }}".format(" ".join(fields)) if rng.random() < 0.2 else (
        "{{ {} }}".format(" ".join(fields)))


def random_text(rng, meaning):
    """One of the many ways to write it."""
    implied = {name: values[0] for name, (_, values) in ATTRIBUTES.items() if name not in REQUIRED}
    defaults = draw(rng, {**BRIDGE, **LINK})
    statements = [f"network {body(rng, defaults, implied)}", rng.choice(["", "let unused = 1;"])]
    left = dict(meaning)
    while left:
        head, values = left.popitem()
        back = re.sub(r"(\S+) -> (\S+)", r"\2 -> \1", head)
        if head.startswith("link") and left.get(back) == values and rng.random() < 0.5:
            head = head.replace("->", "<->")
            del left[back]
        statements.append(f"{head} {body(rng, values, {**implied, **defaults})}")
    rng.shuffle(statements)
    return "\n".join(statements)


def read_back(printed):
    """The meaning of a flat spec, by a reader of its own."""
    units = {**TIME, **SIZE, **RATE, **PLAIN, "Gbps": 10**9}
    tables = {"network": NETWORK, "host": NODE, "bridge": {**NODE, **BRIDGE}, "link": LINK,
              "flow": FLOW}
    meaning = {}
    for line in ["network;", *printed.splitlines()]:
        head = re.match(r"[^{;]*", line)[0].strip()
        values = {name: values[0] for name, (_, values) in tables[head.split()[0]].items()}
        for name, digits, unit in re.findall(r"(\w+) = ([\d.]+)(\w*);", line):
            values[name] = Decimal(digits) * units[unit]
        meaning[head.replace("<->", "->")] = values
        if "<->" in head:
            meaning[re.sub(r"(\S+) <-> (\S+)", r"\2 -> \1", head)] = values
    return meaning


@pytest.mark.parametrize("seed", range(15 * CASES))
def test_flat_keeps_the_meaning_and_nothing_else(seed):
    rng = random.Random(seed)
    meaning = random_meaning(rng)
    printed = flat(random_text(rng, meaning))
    assert read_back(printed) == meaning
    assert flat(random_text(rng, meaning)) == printed
    assert flat(printed) == printed


@pytest.mark.parametrize("written, printed", [
    ("[2, 2, 2]", "2"), ("[0.5]", "0.5"), ("[1, 1, 0.5, 0.50]", "[1, 0.5]"),
    ("[0, 0, 0, 0, 3, 3]", "[0, 0, 3]"), ("[1, 1, 2, 2, 2, 1]", "[1, 1, 2, 2, 2, 1]"),
    ("[1, 2, 1, 2]", "[1, 2, 1, 2]"),
])
def test_a_metric_has_the_fewest_cells_that_give_its_steps(written, printed):
    assert f"metric = {printed}; }}" in flat(
        f"host a, b; link a -> b; flow f: a -> b {{ cycle = 6ms; duration = 1us; "
        f"metric = {written}; }}")


def test_a_long_sum_of_arrivals_reads_back():
    printed = flat("""
        schedule gate { cycle = 2ms; open = 0ms..1ms; }
        element e {
          schedule = gate;
          service = constant_rate(1Gbps);
          arrival = sum([bursts(64B, 2ms, i * 1us) for i in 0..1500]);
        }""")
    assert printed.count("bursts(") == 1500
    assert flat(printed) == printed


def test_a_definition_at_the_end_of_a_long_flat_file_still_applies():
    flows = "".join(f"flow f{i}: a -> far {{ cycle = 1s; duration = 1ns; }}\n" for i in range(900))
    assert flat(f"host a, b; link a -> b; {flows} let far = b;") == flat(
        f"host a, b; link a -> b; {flows.replace('far', 'b')}")
