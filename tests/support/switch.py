"""Follows the steps of a switch-over in time, through the lists that the devices then run."""

import json
from bisect import bisect_left

from support import replay
from support.wire import PORT

BASE_TIME = 1_800_000_000_000_000_007
LONGEST_STEP = 1000  # the most by which a gate_step may delay an opening


class Network:
    """What the devices run over time, counted from the base time."""

    def __init__(self):
        self.lists = {}  # by port: (start, gate of each priority), in order of time
        self.forwarding = []  # (loaded at, {(bridge, address, vlan): ports})

    def load(self, path, time):
        data = json.loads(path.read_text())
        interfaces = replay.gated_interfaces(data)
        lists = replay.read_yang(path.read_text())
        for interface, (port, (entries, start)) in zip(interfaces, lists.items()):
            classes = interface[PORT]["traffic-class"]["traffic-class-table"]
            gates = replay.gates(entries, start - BASE_TIME)
            assert start - BASE_TIME >= time
            self.lists.setdefault(port, []).append(
                (start - BASE_TIME, [gates[classes[f"priority{p}"]] for p in range(8)]))
        for bridge in data.get("ieee802-dot1q-bridge:bridges", {}).get("bridge", []):
            database = bridge["component"][0].get("filtering-database", {})
            self.forwarding.append((time, {
                (bridge["name"], entry["address"].replace("-", ":"), int(entry["vids"])):
                {row["port-ref"] for row in entry["port-map"]
                 if row["static-filtering-entries"]["control-element"] == "forward"}
                for entry in database.get("filtering-entry", [])}))

    def open_time(self, port, priority, start, end):
        def until(gate, time):
            laps, rest = divmod(time, gate[0])
            return sum(laps * (b - a) + min(max(rest, a), b) - a for a, b in gate[1])

        lists = self.lists[port]
        ends = [later for later, _ in lists[1:]] + [end]
        total = 0
        for (first, gates), last in zip(lists, ends):
            span = max(start, first), min(end, last)
            total += max(0, until(gates[priority], span[1]) - until(gates[priority], span[0]))
        return total

    def first_open(self, port, priority, start, end):
        return start + bisect_left(range(start, end), 1,
                                   key=lambda time: self.open_time(port, priority, start, time + 1))

    def ports_taken(self, key, time):
        tables = [table for loaded, table in self.forwarding if loaded <= time and key in table]
        return tables[-1][key]


def period_of(flow):
    return flow.get("period_ns", flow["cycle_ns"])


def frames_of(flow):
    """For each frame of the flow's period that has windows of its own: its hops, with its times."""
    def own(hop, index):
        ready = hop["ready_afters_ns"][index] if "ready_afters_ns" in hop else None
        length = hop["lengths_ns"][index] if "lengths_ns" in hop else hop["length_ns"]
        return {**hop, "start_ns": hop["starts_ns"][index], "length_ns": length,
                "waits": ready is not None, "ready_after_ns": ready}

    count = len(flow["hops"][0].get("starts_ns", ()))
    return [{**flow, "hops": [own(hop, index) for hop in flow["hops"]]}
            for index in range(count)] or [flow]


def check_gates(network, flow, origin, sync_error, overrun_of):
    """Each gate is as the frame needs it. overrun_of(port) is how long the gap after a frame of
    other traffic lasts, or None on a port that keeps its own list."""
    talker = flow["hops"][0]["from"]
    starts = {(hop.get("copy", 0), hop["to"]): hop["start_ns"] for hop in flow["hops"]}
    for hop in flow["hops"]:
        port, start = (hop["from"], hop["to"]), origin + hop["start_ns"]
        if overrun_of(port) is None:
            continue
        error = 0 if hop["from"] == talker else sync_error
        opens, shuts = start - error, start + hop["length_ns"] + error
        if hop.get("waits"):
            ready = origin + starts[hop.get("copy", 0), hop["from"]] + hop["ready_after_ns"]
            assert network.open_time(port, flow["priority"], ready - error, start) == 0
            opens, shuts = start + LONGEST_STEP, shuts - error
            first = network.first_open(port, flow["priority"], start, opens)
        else:
            first = opens
        assert network.open_time(port, flow["priority"], opens, shuts) == max(0, shuts - opens)
        assert network.open_time(port, 0, first - overrun_of(port), shuts) == 0


def follow(folder, old, new, steps, check_frame):
    """The exports are in old/ and steps/. Calls check_frame(network, flow, origin, vlan) for each
    frame that a flow of either plan sends; `origin` is the start of its period."""
    network = Network()
    for path in (folder / "old").iterdir():
        network.load(path, 0)
    times = {step: min(int(row["time_ns"]) for row in steps if row["step"] == step) - BASE_TIME
             for step in {row["step"] for row in steps}}
    for row in steps:
        if row["action"] == "load":
            assert int(row["time_ns"]) - BASE_TIME == times[row["step"]]
            network.load(folder / "steps" / row["file"], 1 if row["step"] == "1" else times["3"])
    period = new["activation_period_ns"]
    end = max(times.values()) + 2 * period
    for name in {flow["name"] for plan in (old, new) for flow in plan["flows"]}:
        before, after = (next((f for f in plan["flows"] if f["name"] == name), None)
                         for plan in (old, new))
        stretches = [(min(times.values()) - period, before, before and before["vlan"])]
        stretches += [(int(row["time_ns"]) - BASE_TIME, after if row["vlan"] else None,
                       row["vlan"] and int(row["vlan"].split()[0]))
                      for row in steps if row["flow"] == name]
        _, last, vlan = stretches[-1]
        assert (last and (last["hops"], vlan)) == (after and (after["hops"], after["vlan"]))
        for (start, flow, vlan), (stop, *_) in zip(stretches, [*stretches[1:], (end,)]):
            assert not flow or start % period_of(flow) == 0
            for frame in frames_of(flow) if flow else []:
                for origin in range(start, stop, period_of(flow)):
                    check_frame(network, frame, origin, vlan)
