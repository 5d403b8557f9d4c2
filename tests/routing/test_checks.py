"""The static checks are proofs: they never refuse a problem for which brute force finds a plan."""

import itertools
import random
import re

import pytest

from support import oracle
from support.devices import tiny_devices
from support.tool import tsnc


def refusals(spec):
    said = tsnc("check", "-q", "-", stdin=spec, expect=(0, 1)).stderr
    return re.findall(r"^error\[(\w+)\]", said, re.M)


def test_a_refusal_is_a_proof():
    instances = [tiny_devices(seed, kind) for seed in range(6) for kind in ("copies", "mixed")]
    refused = [instance for instance in instances if refusals(instance.text)]
    assert refused
    for instance in refused:
        assert not oracle.feasible(instance), instance.text


def test_every_crowded_interval_is_found():
    """On one link, against a trial of all pairs of instants."""
    rng, found = random.Random(1), 0
    for _ in range(60):
        frames = []
        for _ in range(rng.randint(2, 6)):
            release, length = rng.randrange(20), rng.randint(1, 5)
            frames.append((release, length, release + length + rng.randrange(8)))
        spec = "host a, b; link a -> b;" + "".join(
            f"flow f{i}: a -> b {{ cycle = 50ns; release = {r}ns; duration = {n}ns; due = {d}ns; }}"
            for i, (r, n, d) in enumerate(frames))
        is_crowded = any(
            sum(n for r, n, d in frames if start <= r and d <= end) > end - start
            for start, end in itertools.combinations(range(33), 2))
        assert refusals(spec) == ["E314"] * is_crowded, spec
        found += is_crowded
    assert 10 < found < 50


@pytest.mark.parametrize("talker, error, is_refused", [("s", 2, False), ("a", 2, True),
                                                       ("a", 0, False)])
def test_an_opening_needs_no_room_for_the_clock_of_its_own_talker(talker, error, is_refused):
    spec = f"""network {{ sync_error = {error}ns; }} host a, b; bridge s;
        schedule old {{ cycle = 20ns; open = [4ns..9ns]; }}
        link a -> s; link s -> b {{ schedule = old; }}
        flow f: {talker} -> b {{ cycle = 20ns; duration = 5ns; }}"""
    assert refusals(spec) == ["E313"] * is_refused


def test_each_copy_counts_towards_the_largest_sum_of_metrics():
    spec = "host a, b; link a -> b; flow f: a -> b { cycle = 1ms; duration = 1us; metric = %d; %s }"
    tsnc("check", "-", stdin=spec % (2**61, ""))
    assert "E170" in tsnc("check", "-", stdin=spec % (2**61, "redundancy = 8;"), expect=2).stderr
