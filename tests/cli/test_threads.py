"""Threads share the reading, routing, verifying and writing, and change no result."""

import json

import pytest

from support.tool import tsnc

BRIDGES = 6


def large_spec(flows=3000, last=""):
    """Flat, and so large that every part is shared. Some flows must wait, and some are trees."""
    lines = ["network { rate = 1Gbps; processing = 1us; processing_jitter = 300ns; }"]
    lines += [f"bridge s{n}; host h{n}; link h{n} <-> s{n};" for n in range(BRIDGES)]
    lines += [f"link s{n} <-> s{(n + 1) % BRIDGES};" for n in range(BRIDGES)]
    for n in range(flows):
        one, other = (f"h{(n + step) % BRIDGES}" for step in (2 + n // 6 % 3, 1))
        listeners = f"[{one}, {other}]" if n % 7 == 0 else one
        more = "jitter = 400ns; max_wait = 10us;" if n % 50 == 1 else ""
        lines.append(f"flow f{n}: h{n % BRIDGES} -> {listeners} "
                     f"{{ cycle = {20 << n % 3}ms; size = {64 + n % 200}B; {more} }}")
    return "\n".join([*lines, last])


def test_the_plan_is_the_same_on_any_number_of_threads():
    spec = large_spec(9000).replace("jitter = 400ns; max_wait = 10us;", "")
    plans = {tsnc("solve", "-", "--json", "--threads", n, stdin=spec).stdout for n in (1, 2, 5)}
    assert len(plans) == 1 and len(json.loads(plans.pop())["flows"]) == 9000


@pytest.mark.parametrize("last", [
    "flow late: h0 -> nowhere { cycle = 1ms; size = 64B; }",
    "flow broken h0 -> h1 {",
    "let size = 64B; flow defined: h0 -> h1 { cycle = 3ms; size = size; duration = 1us; }",
])
@pytest.mark.parametrize("is_first", [False, True])
def test_a_mistake_in_a_large_spec_gets_the_same_message(last, is_first):
    spec = f"{last}\n{large_spec()}" if is_first else large_spec(last=last)
    said = {tsnc("solve", "-", "--threads", n, stdin=spec, expect=2).stderr for n in (1, 2)}
    assert len(said) == 1 and "error" in said.pop()


def shift(plan, flow, to):
    hops = plan["flows"][flow]["hops"]
    delay = to - hops[0]["start_ns"]
    for hop in hops:
        hop["start_ns"] += delay


def test_threads_find_the_same_faults_in_a_plan(tmp_path):
    spec, file = tmp_path / "spec.tsn", tmp_path / "plan.json"
    spec.write_text(large_spec(9000))
    text = tsnc("solve", spec, "--json").stdout
    assert '"waits": true' in text

    def verdicts(plan, expect):
        file.write_text(json.dumps(plan))
        return {tsnc("verify", spec, file, "--threads", n, expect=expect).stderr for n in (1, 3)}

    assert len(verdicts(json.loads(text), 0)) == 1
    overlapping, mistimed = json.loads(text), json.loads(text)
    shift(overlapping, 8003, overlapping["flows"][5]["hops"][0]["start_ns"])
    mistimed["flows"][7000]["hops"][1]["start_ns"] += 1
    for plan, name in ((overlapping, "`f8003`"), (mistimed, "`f7000`")):
        (said,) = verdicts(plan, 1)
        assert name in said
