"""Expressions, against Python's fractions and against values worked by hand."""

import math
import random
import statistics
from collections import Counter
from fractions import Fraction

from specs import CASES, flat, refusal, shown

PRIME = 1_000_000_007


def random_literal(rng):
    """Many lie near 2^63, where small numbers hand over to GMP."""
    digits = rng.choice([rng.randrange(1, 10), rng.randrange(1, 10**9), rng.randrange(1, 10**25),
                         2**63 + rng.randint(-2, 2), 2**31 + rng.randint(-2, 2)])
    exponent = rng.choice([0, 0, 0, -1, -3, -19, 2, 18])
    return f"{digits}e{exponent}", digits * Fraction(10) ** exponent


def gcd(a, b):
    below = a.denominator * b.denominator
    return Fraction(math.gcd(a.numerator * b.denominator, b.numerator * a.denominator), below)


OPERATIONS = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({} * {})": lambda a, b: a * b,
    "({} / {})": lambda a, b: a / b,
    "({} % {})": lambda a, b: a % b,
    "(-{} ^ 2 + {} ^ -1)": lambda a, b: -a**2 + b**-1,
    "(1 if {} < {} else -2)": lambda a, b: Fraction(1 if a < b else -2),
    "min({}, {})": min,
    "max([{}, {}])": max,
    "sum(abs({}), {})": lambda a, b: abs(a) + b,
    "sort([{}, {}])[1]": max,
    "floor({}, {})": lambda a, b: math.floor(a / abs(b)) * abs(b),
    "ceil({}, {})": lambda a, b: math.ceil(a / abs(b)) * abs(b),
    "round({}, {})": lambda a, b: math.floor(a / abs(b) + Fraction(1, 2)) * abs(b),
    "gcd({}, {})": gcd,
    "lcm({}, {})": lambda a, b: abs(a * b) / gcd(a, b),
}


def random_expression(rng, depth):
    if depth == 0:
        return random_literal(rng)
    (left, a), (right, b) = (random_expression(rng, rng.randrange(depth)) for _ in range(2))
    form = rng.choice(list(OPERATIONS))
    return (form.format(left, right), OPERATIONS[form](a, b)) if b else (left, a)


def test_arithmetic_is_exact():
    rng = random.Random(1)
    for _ in range(CASES):
        cases = [random_expression(rng, 3) for _ in range(600)]
        actual = shown([f"floor({text} * 1e120) % {PRIME}" for text, _ in cases])
        for (text, value), printed in zip(cases, actual):
            assert int(printed) == math.floor(value * 10**120) % PRIME, text


def check(table, prelude=""):
    assert dict(zip(table, shown(list(table), prelude))) == table


def test_units():
    check({
        "1e-3s": "1ms", "10_000ns": "10us", "250 us": "250us", "2µs": "2us", "2μs": "2us",
        "3\u00a0ms": "3ms", "3\u202fms": "3ms", ".5us": "500ns", "1.5E+3ns": "1.5us",
        "2000ps": "2ns", "1 sec": "1s", "2kB": "2000B", "1KiB": "1024B", "12bit": "12bit",
        "2 bytes": "2B", "1Mbit": "125000B", "100Mbit/s": "100Mbps", "100 Mb/s": "100Mbps",
        "1MB/s": "8Mbps", "2.5Gbps": "2.5Gbps", "0.1Gbps": "100Mbps", "1bps": "1bps",
        "125B / 1Gbps": "1us", "1Gbps * 1us": "125B", "1kB / 1ms": "8Mbps", "1ms / 250us": "4",
        "8B/size": "4B", "8us/s": "2us", "1ms % 300us": "100us", "ceil(1ms / 3, 1us)": "334us",
        "lcm(250us, 400us)": "2ms", "0.1 + 0.2 == 0.3": "true", "1 / 3 * 3": "1",
    }, "let size = 2; let s = 4;")


def test_operators_and_lists():
    check({
        "2 + 3 * 4": "14", "-2 ^ 2": "-4", "2 ^ 3 ^ 2": "512", "10 - 4 - 3": "3", "-7 % 3": "2",
        "round(2.5)": "3", "round(-2.5)": "-2", "not 1 > 2 and true": "true",
        "true or 1 / 0 > 0": "true", "false and 1 / 0 > 0": "false", "1 if true else 1 / 0": "1",
        "len(2..2 + 3)": "3", "len(5..2)": "0", "(10..1e18)[5]": "15", "4 in 0..4": "false",
        "b in [a, b]": "true", "[1, 2] + [3,]": "[1, 2, 3]", "reverse(0..3)": "[2, 1, 0]",
        "[5, 6, 7][1..3]": "[6, 7]", "sw[1..3]": "[sw[1], sw[2]]", "io[007][1 + 1]": "io[7][2]",
        "[i * j for i in 1..4 if i != 2 for j in i..4]": "[1, 2, 3, 9]", "sum([])": "0",
        "[1 for i in 0..2]": "[1, 1]", "[[1], [2]] == [[1], [2]]": "true", "sum(1..101)": "5050",
        "{ use { a = 1; b = 2; }; a = 3; } == { b = 2; a = 3; }": "true", "{ a = 1; }.a": "1",
        'name(cell, "_", 3)[1]': "cell_3[1]", "none == 1us": "false",
    })


def test_in_needs_an_item_of_the_same_sort():
    check({'1us in [1, "a", 1us]': "true", '2us in [1, "a", 1us]': "false", "a in []": "false",
           "none in [1us]": "false", "1us in [none]": "false", "1.5 in 0..4": "false"})
    for slip, code in {"250 in [250us]": "E122", "2us in 0..5": "E122", "1B in [8ns]": "E124",
                       '"ring" in [ring]': "E140", 'ring in ["ring"]': "E140",
                       '"1" in [1, 2]': "E123"}.items():
        assert refusal(f"let x = {slip};") == [code], slip


def test_definitions_hold_before_they_stand_and_scopes_are_lexical():
    check({"early": "7", "factorial(20)": "2432902008176640000", "scaled(2)": "[6, 20]",
           "scaled(2, by = 5)": "[10, 20]", "[outer() for late in 0..1]": "[3]"}, """
        let early = late + 4;
        let late = 3;
        let outer() = late;
        let factorial(n) = 1 if n == 0 else n * factorial(n - 1);
        let scaled(x, by = late, also = x * 10) = [x * by, also];
    """)


def test_keywords_may_be_names():
    words = ("network host bridge link flow schedule element minimize import param let template "
             "for if else in and or use port s none").split()
    printed = flat("".join(
        f"host {word}; link {word}: {word} <-> hub;"
        f"flow {word}: hub -> {word} {{ cycle = 1ms; duration = 1us; route = [hub, {word}]; }}\n"
        for word in words) + "bridge hub;")
    assert [line for line in printed.splitlines() if line.startswith("host")] == [
        f"host {word};" for word in sorted(words)]
    assert flat(printed) == printed


def draws(expression, count):
    return shown([expression.replace("KEY", str(key)) for key in range(count)])


def test_draws_have_their_distributions():
    dice = Counter(draws("random_int(1, 6, KEY)", 1200))
    assert sorted(dice) == list("123456") and all(150 < n < 250 for n in dice.values())
    orders = Counter(draws("sample([a, b, c], 3, 9, KEY)", 1200))
    assert len(orders) == 6 and all(150 < n < 250 for n in orders.values())
    uniform = list(map(float, draws('random(KEY, "x")', 1200)))
    assert 0 <= min(uniform) < 0.01 and 0.99 < max(uniform) < 1
    normal = list(map(float, draws("normal([KEY])", 1200)))
    assert abs(statistics.mean(normal)) < 0.1 and abs(statistics.stdev(normal) - 1) < 0.1


def test_a_sample_repeats_nothing():
    assert set(draws("sort(sample(0..40, 40, KEY)) == [i for i in 0..40]", 50)) == {"true"}


def splitmix(state):
    def mix(bits):
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        return bits ^ bits >> 31
    return mix(state % 2**64)


def test_draws_never_change():
    """The generator, written out again for whole numbers as keys."""
    def drawn(bound, *keys):
        state, step = 0, 0x9E3779B97F4A7C15
        for key in keys:
            state = splitmix(splitmix(state + step) ^ (splitmix(key) + 2) % 2**64)
        return str(splitmix(state + step) * bound >> 64)
    assert draws("random_int(0, 999999, 42, KEY)", 20) == [drawn(10**6, 42, i) for i in range(20)]


def test_draws_keep_the_values_of_the_first_release():
    """Users' specs rely on these: every function, and every sort of key. Never edit them."""
    check({
        "random(1)": "0.350618", "random(-1, 2)": "0.348023", 'random("cycle")': "0.952462",
        'random("Tür")': "0.965744", 'random("")': "0.320812", "random(true)": "0.546183",
        "random(false)": "0.357329", "random(1 / 3)": "0.522726", "random(250us)": "0.015709",
        "random(64B)": "0.941804", "random(1Gbps)": "0.639355", "random(10 ^ 30)": "0.803167",
        "random(-1 / 10 ^ 30)": "0.388201", 'random([1, ["a"], []])': "0.687715",
        'normal(7, "x")': "0.932494", "random_int(-5, 1e18, 7)": "487432673900117156",
        "choice([a, b, c, d, e, f, g], 7, 1)": "c", "choice(10..1000, 7)": "492",
        "sample(0..1e9, 3, 7)": "[487432673, 79548764, 71022669]",
        'sample([a, b, c, d], 4, 7, "ends")': "[b, a, d, c]",
    })
