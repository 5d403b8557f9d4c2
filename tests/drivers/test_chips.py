"""The models refuse what the drivers refuse, and scripts cope with the machines that they meet."""

import pytest

from bench_network import Network, flat_form, read_plan, sizes_of
from chips import I210, I225, I226, Cpsw, Schedule, Shaper, Sja1105, Vsc9959, Refused
from support.tool import tsnc

NOW = 10**18
MS = 10**6


def ports(chip, count=1):
    siblings = []
    siblings += (chip(1000, siblings) for _ in range(count))
    return siblings


def window(base, cycle, length=2000, masks=(0x80, 0x7f)):
    return Schedule(base, ((masks[0], length), (masks[1], cycle - length)))


@pytest.mark.parametrize("chip, first, second, reason", [
    (I210, None, window(0, MS), "no taprio offload"),
    (I226, None, Schedule(0, ((1, 500), (2, 500), (1, 500))), "opens twice"),
    (I225, None, window(NOW + 1, MS, masks=(1, 14)), "future"),
    (Sja1105, window(0, 2 * MS), window(400, 3 * MS), "divide"),
    (Sja1105, window(0, MS), window(MS + 2000, 2 * MS, 400), "one instant"),
    (Sja1105, None, window(0, 53 * MS), "too long"),
    (Cpsw, None, window(0, 10 * MS), "fetch RAM")])
def test_a_list_is_refused(chip, first, second, reason):
    one, other = ports(chip, 2)
    if first:
        one.set_schedule(first, NOW)
    with pytest.raises(Refused, match=reason):
        other.set_schedule(second, NOW)


@pytest.mark.parametrize("chip, queue", [(I210, 2), (I225, 2), (I225, 1), (Cpsw, 0)])
def test_a_shaper_is_refused(chip, queue):
    with pytest.raises(Refused):
        ports(chip)[0].set_shaper(queue, Shaper(1000, -999_000))


def test_a_vsc9959_counts_the_start_of_its_list_as_an_opening():
    """(2768 - 35) ns hold 341 bytes, of which 20 are preamble and gap."""
    port, = ports(Vsc9959)
    port.set_schedule(Schedule(0, ((0x7f, 2768), (0x80, 13_000), (0x7f, 984_232))), NOW)
    assert (port.longest_in(3), port.longest_in(7)) == (321, 1526)


def test_an_sja1105_rounds_a_slope_down():
    port, = ports(Sja1105)
    port.set_shaper(3, Shaper(7000, -993_000))
    assert port.shaper_rate(3) == 0


SPEC = """import "std/devices"; param period = 2ms; param extra = true;
    network {{ rate = 100Mbps; processing = 2us; use {profile}; credit_shaped = [2, 4]; }}
    host a, b; bridge s, t, u;
    link s <-> t {{ interface = ["tot", "tos"]; }} link t <-> u {{ interface = ["tou", "tot"]; }}
    link u <-> s {{ interface = ["tos", "tou"]; }}
    link a <-> s {{ interface = ["tos", "toa"]; }} link b <-> u {{ interface = ["tou", "tob"]; }}
    flow out: a -> b {{ cycle = period; size = 100B; }}
    flow home: b -> a {{ cycle = period; size = 100B; }}
    if extra {{
        flow station: a -> b {{ cycle = period; size = 100B; mac = "02:00:00:00:00:0b"; }}
        flow low: a -> b {{ cycle = 9ms; size = 100B; scheduled = false; priority = 2; }}
        flow high: a -> b {{ cycle = 9ms; size = 100B; scheduled = false; priority = 4; }}
    }}"""


class Bench:
    """Bridge `s` of that spec on a modelled machine."""

    def __init__(self, folder, profile, speed=None):
        self.folder = folder
        (folder / "net.tsn").write_text(SPEC.format(profile=profile))
        self.flat = flat_form(folder / "net.tsn")
        self.network = Network(folder, self.flat, {"s": profile}, speed=speed)
        self.machine = self.network.machines["s"]

    def script(self, *defines):
        tsnc("solve", "net.tsn", *defines, "-o", "plan.json", cwd=self.folder)
        return tsnc("export", "net.tsn", "plan.json", *defines, "--format=linux", "--node=s",
                    cwd=self.folder).stdout

    def apply(self, *defines):
        assert self.machine.run(self.script(*defines)) == (0, "")
        assert self.network.faults(read_plan(self.folder / "plan.json"), sizes_of(self.flat)) == []

    def state(self):
        return [(port.chip.schedule, dict(port.chip.shapers))
                for port in self.machine.ports.values()]


@pytest.mark.parametrize("profile", ["i225", "sja1105"])
def test_a_faster_machine_goes_from_plan_to_plan_and_back_after_a_failure(profile, tmp_path):
    bench = Bench(tmp_path, profile, speed=1000)
    bench.apply()
    before = bench.state()
    assert sum(len(shapers) for _, shapers in before) == 2

    failing = bench.script("-Dperiod=3ms").replace("\n    commit\n", "\n    try false\n")
    assert bench.machine.run(failing)[0] == 2 and bench.state() == before

    bench.apply("-Dperiod=3ms", "-Dextra=false")
    assert bench.machine.entries["fdb"] == set()


@pytest.mark.parametrize("profile, floods", [("i225", "on"), ("sja1105", "off")])
def test_only_cards_flood_multicast_off_the_spanning_tree(profile, floods, tmp_path):
    bench = Bench(tmp_path, profile)
    bench.apply()
    assert bench.machine.devices["tou"]["mcast_flood"] == floods


def test_a_software_list_is_set_again_if_its_link_resets_meanwhile(tmp_path):
    bench = Bench(tmp_path, "software_taprio")
    answer, lists = bench.machine.answer, []

    def answer_with_a_reset(words):
        if words[:3] == ["bridge", "vlan", "add"]:
            (tmp_path / "machine-s/net/toa/carrier_down_count").write_text("1\n")
        lists.extend(words[4:5] * ("sched-entry" in words))
        return answer(words)

    bench.machine.answer = answer_with_a_reset
    bench.apply("-Dextra=false")
    assert sorted(lists) == ["toa", "toa", "tou"]
