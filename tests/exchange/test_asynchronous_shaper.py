"""The exports of `asynchronous_shaped` and `express`."""

import json

import pytest

from support.wire import PORT, Rig

SPEC = """network { rate = 1Gbps; asynchronous_shaped = [4]; send_jitter = 10us;
                    preemption = true; express = [4]; port_mode = offload; }
    host a, b, c, d; bridge s; link a <-> s; link b <-> s; link s <-> c; link s <-> d;
    let shaped = { scheduled = false; priority = 4; size = 230B; };
    flow tree: a -> [c, d] { use shaped; arrival = token_bucket(2kB, 30Mbps); }
    flow beside: a -> d { use shaped; cycle = 1ms; frames = 3; }
    flow apart: b -> c { use shaped; cycle = 2ms; }
    flow plain: b -> c { use shaped; cycle = 2ms; priority = 2; }"""


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    return Rig(tmp_path_factory.mktemp("shaped"), SPEC)


def test_yang_holds_each_flow_to_its_contract_once(rig):
    document = json.loads(rig.run("export", "--format", "yang", "--tables", "all").stdout)
    [component] = document["ieee802-dot1q-bridge:bridges"]["bridge"][0]["component"]
    filters = component["ieee802-dot1q-ats-bridge:stream-filters"]["stream-filter-instance-table"]
    schedulers = {entry["stream-handle"]: entry["schedulers"]["scheduler-instance-table"][0]
                  for entry in filters}
    assert len(filters) == 3
    assert {handle: (int(entry["committed-information-rate"]), entry["committed-burst-size"])
            for handle, entry in schedulers.items()} == {
        10: (30_000_000, 16000 + 300), 20: (6_000_000, 6000 + 60), 30: (1_000_000, 2000 + 10)}
    groups = [schedulers[handle]["scheduler-group-ref"] for handle in (10, 20, 30)]
    assert groups[0] == groups[1] != groups[2]

    [port] = [entry[PORT] for entry in document["ietf-interfaces:interfaces"]["interface"]
              if entry["description"] == "s -> c"]
    classes = port["transmission-selection-algorithm-table"]["transmission-selection-algorithm-map"]
    assert [entry["traffic-class"] for entry in classes
            if "asynchronous" in entry["transmission-selection-algorithm"]] == [4]
    status = port["ieee802-dot1q-preemption-bridge:frame-preemption-parameters"]
    assert [name for name, kind in status["frame-preemption-status-table"].items()
            if kind == "express"] == ["priority4"]


@pytest.mark.parametrize("form", ["yang", "taprio", "linux", "inet", "tsnkit", "csv"])
def test_a_format_that_leaves_the_shaper_out_says_so(rig, form):
    said = rig.run("export", "--format", form, "-o", f"{form}/").stderr
    assert "the asynchronous shaper of port `s -> c`" in said


def test_linux_marks_the_express_class_without_a_gate_list(rig):
    assert "fp P P P P E P P P " in rig.run("export", "--format", "linux", "--node", "a").stdout
