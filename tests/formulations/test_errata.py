"""Each departure from the published equations has a spec on which the printed form is wrong."""

import pytest

import printed
from support import oracle
from support.instances import Flow, Instance, Link, Node
from support.model_files import minimum, read_lp
from support.tool import tsnc


def network(links, flows, processing=0, hosts="", **settings):
    """Nodes have one letter. A link is its two ends, and then perhaps a name."""
    links = tuple(Link(link[0], link[1], link[2:] or None) for link in links.split())
    names = sorted({name for link in links for name in (link.start, link.to)})
    nodes = tuple(Node(name, False) if name in hosts else Node(name, True, processing)
                  for name in names)
    flows = tuple(Flow(f"f{number}", **flow) for number, flow in enumerate(flows))
    return Instance(nodes, links, flows, **settings)


def flow(ends, cycle, duration, **rest):
    return dict(source=ends[0], destination=ends[1], cycle=cycle, duration=duration, **rest)


# Three windows of 3 in 5 do not fit on two links.
CROWD = [flow("ab", 5, 3)] * 3
# The phases are 0 and 2, so one window starts at 3 on the second link.
WRAPPING = [flow("ac", 4, 2)] * 2

ERRATA = {
    "loops at both ends": ("joint", "4.8", network("ab abspare ax xa by yb", CROWD, processing=2)),
    "through a host": ("joint", "4.8", network("ab abspare ah hb", CROWD, hosts="h")),
    "never wraps": ("joint", "4.7", network("ab bc", WRAPPING, processing=1)),
    "always wraps": ("paths", "4.26", network("ab bc", WRAPPING, processing=1, wrap=False)),
    "long hop": ("joint", "4.18", network("ab bc", [flow("ac", 4, 1)], processing=9)),
    "last hop": ("joint", "4.20", network("ab bc", [flow("ac", 8, 1, deadline=4)], processing=2)),
    "paths that part": ("paths", "4.31", network("ab bc bcspare", [flow("ac", 4, 1)])),
    "sum over links": ("paths", "4.37", network(
        "ab bc", [flow("ac", 4, 1, metric=(3, 1)), flow("ac", 4, 1, metric=(2, 1))],
        objective="peak_metric")),
}


@pytest.mark.parametrize("case", ERRATA)
def test_printed_form_is_wrong_and_ours_is_right(case):
    model, equation, instance = ERRATA[case]
    truth = oracle.optimum(instance)
    assert getattr(printed, model)(instance, {equation}) != truth
    assert getattr(printed, model)(instance, set()) == truth
    for style in ("textbook", "compact"):
        text = tsnc("emit", "-", "--model", model, "--style", style, stdin=instance.text).stdout
        assert minimum(read_lp(text)) == truth
