"""Nearly empty links whose ports leave little choice: the search must not give up on them."""

import pytest

from support.tool import tsnc
from support.wire import Rig

SPEC = """network {{ rate = 1Gbps; {network} }} host a, b;
    schedule narrow {{ cycle = 90us; open = [11904ns..12672ns]; }}
    link a -> b {{ {port} }} link b -> a;
    flow there: a -> b {{ cycle = 90us; size = 64B; {flow} }}
    flow back: b -> a {{ cycle = 60us; size = 64B; }}
    {more}"""
OTHER = "flow other: a -> b {{ cycle = {}; size = 64B; {} }}"


@pytest.mark.parametrize("parts", [
    # A list of 45us serves, though the cycle of `back` suggests one of 60us.
    {"port": "max_gate_cycle = 60us; free_gap = 40us;"},
    # The window and the overrun must lie within one step.
    {"port": "gate_step = 1us; free_gap = 89us;"},
    # The two windows must touch, once the list is folded.
    {"port": "max_gate_cycle = 30us; free_gap = 28560ns;",
     "more": OTHER.format("60us", "phase = 47us;")},
    # The frame fits the opening, and its window, which is rounded to the tick, does not.
    {"port": "schedule = narrow;", "network": "tick = 1us;"},
    # The overrun must not take the only gap of a list of two entries.
    {"port": "max_gate_entries = 2;", "flow": "phase = 0us;",
     "more": OTHER.format("1ms", "scheduled = false; priority = 1;")},
], ids=["folded", "step", "touching", "installed", "two entries"])
def test_the_search_finds_the_few_places(parts, tmp_path):
    rig = Rig(tmp_path, SPEC.format(**{"network": "", "flow": "", "more": "", **parts}))
    assert rig.plan["status"] == "complete"
    rig.simulate()


@pytest.mark.parametrize("limit, is_proved", [(6, True), (7, False)])
def test_a_list_metric_peaks_on_top_of_the_least_of_the_others(limit, is_proved):
    """The means add up to only 4.5."""
    spec = SPEC.format(network="", port=f"metric_limit = {limit};", flow="metric = [2, 3];",
                       more=OTHER.format("180us", "metric = [1, 1, 5, 1];"))
    result = tsnc("check", "-", stdin=spec, expect=int(is_proved))
    assert ("E307" in result.stderr and "at least 7" in result.stderr) == is_proved
