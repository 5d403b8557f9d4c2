"""WOPANet's XML: what it means, against bounds worked by hand."""

import json

import pytest

from support.tool import ROOT, tsnc

SAMPLE = (ROOT / "examples" / "afdx.xml").read_text()
SPEED, ECHO, SWITCH = 10_000, 100_000, 16_000  # ns of each frame on a link, and in the switch


def changed(*pairs):
    text = SAMPLE
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


def delays(text):
    spec = tsnc("import", "wopanet", "-", stdin=text).stdout
    flows = json.loads(tsnc("analyze", "-", "--json", stdin=spec).stdout)["flows"]
    return {flow["name"]: flow["delay_ns"] for flow in flows}


def test_each_frame_may_find_the_other_ahead_of_it():
    assert delays(SAMPLE) == {"speed": 2 * SPEED + SWITCH + ECHO, "echo": 2 * ECHO + SWITCH + SPEED}


@pytest.mark.parametrize("pairs", [
    [("100Mbps", "100000000")], [("100Mbps", "1E8")], [('"16"', '"0.016 ms"')],
    [('period="2"', "period = '2.0'")], [("<elements>", "<!DOCTYPE elements><elements>")],
    [('<path node="SW"/>', '<path node="radar"/><path node="SW"/>'), ("air data", "radar"),
     ('<station name="radar"/>\n  <station name="radar"/>', '<station name="radar"/>')],
    [(' transmission-capacity="100Mbps"', ""),
     ('"SW" tech', '"SW" transmission-capacity="1e8" tech')],
], ids=str)
def test_other_spellings_mean_the_same(pairs):
    plain = changed(*[pair for pair in pairs[1:] if "radar" in pair[1]])
    assert delays(changed(*pairs)) == delays(plain)


def test_priorities_count_only_under_their_policy():
    high = ('name="speed"', 'name="speed" priority="High"')
    policy = ('name="SW"', 'name="SW" service-policy="STATIC_PRIORITY"')
    assert "priority = 3" in tsnc("import", "wopanet", "-", stdin=changed(high, policy)).stdout
    result = tsnc("import", "wopanet", "-", stdin=changed(high))
    assert "priority = 3" not in result.stdout and "`priority` is ignored" in result.stderr


def test_jitter_lets_frames_come_in_a_burst():
    spec = tsnc("import", "wopanet", "-", stdin=changed(('period="2"', 'period="2" jitter="3"')))
    assert "arrival = token_bucket(2500bit, 500kbps)" in spec.stdout
