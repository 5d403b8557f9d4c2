"""A network of modelled machines, and what its drivers would do to the frames of a plan."""

import json
import re

from chips import CHIPS
from linux_model import LAUNCH_TIMES, Machine
from support.tool import tsnc


class Network:
    """Is made from the flat form of a spec, whose links all have an `interface`."""

    def __init__(self, folder, flat, profiles, release="6.12.0", speed=None):
        """`profiles` names the chip of each node that is to be modelled. `speed` is that of all
        ports in Mbit/s, where it differs from the spec."""
        self.interfaces, self.steps, speeds = {}, {}, {node: {} for node in profiles}
        for one, arrow, other, body in re.findall(r"^link (\w+) (<?->) (\w+) \{(.*)", flat, re.M):
            number, unit = re.search(r"rate = (\d+)(.)", body).groups()
            names = re.findall(r'"(.*?)"', body)
            step = re.search(r"gate_step = (\d+)ns", body)
            for link, name in zip([(one, other), (other, one)], names):
                self.interfaces[link], self.steps[link] = name, int(step[1]) if step else 1
                speeds.get(link[0], {})[name] = speed or int(number) * {"M": 1, "G": 1000}[unit]
        self.machines = {node: Machine(folder / f"machine-{node}", CHIPS[profile], speeds[node],
                                       release) for node, profile in profiles.items()}

    def load(self, folder, prefix="", now=None):
        """Runs each node's script. Returns what the ones that failed said."""
        failures = []
        for node, machine in self.machines.items():
            path = folder / f"{prefix}{node}.sh"
            machine.now = now or machine.now
            code, said = machine.run(path.read_text()) if path.exists() else (0, "")
            failures += [f"{node}: {said}"] * (code != 0)
        return failures

    def passages(self, flows):
        for flow in flows:
            for hop in flow["hops"]:
                if hop["from"] in self.machines:
                    machine = self.machines[hop["from"]]
                    port = machine.ports[self.interfaces[hop["from"], hop["to"]]]
                    queue = port.queue_of(flow, hop["from"] != flow["hops"][0]["from"])
                    yield flow, hop, machine, port, queue

    def scheduled_faults(self, plan, sizes, only_lists_in_force=False):
        """`sizes` has the bytes of each flow's frames."""
        for flow, hop, machine, port, queue in self.passages(plan["flows"]):
            name, gates = f"{flow['name']} on {hop['from']} -> {hop['to']}", port.gates()
            if sizes[flow["name"]] > port.chip.longest_in(queue):
                yield f"{name}: dropped"
            if gates is None:
                yield f"{name}: no list"
            elif port.taprio.flags == LAUNCH_TIMES and queue not in port.chip.launch_queues:
                yield f"{name}: no launch time"
            elif gates.base <= machine.now or not only_lists_in_force:
                step = self.steps[hop["from"], hop["to"]]
                yield from (f"{name}: {fault}" for fault in
                            window_faults(flow, hop, gates, queue, port.chip.guard(queue), step))

    def unscheduled_faults(self, plan, sizes, has_software_shapers):
        slopes = {(row["from"], row["to"], priority): slope for row in plan.get("shapers", [])
                  for priority, slope in enumerate(row["idle_slopes_bps"])}
        ranks, shaped = {}, set()
        for flow, hop, machine, port, queue in self.passages(plan.get("unscheduled", [])):
            link = hop["from"], hop["to"]
            name = f"{flow['name']} on {' -> '.join(link)}"
            if sizes[flow["name"]] > port.chip.longest_in(queue):
                yield f"{name}: dropped"
            gates = port.gates()
            if gates and not any(mask >> queue & 1 for mask, _ in gates.entries):
                yield f"{name}: its gate never opens"
            slope = slopes.get((*link, flow["priority"]))
            if slope:
                shaped.add((id(port), queue))
                yield from (f"{name}: {fault}" for fault in
                            shaper_faults(port, queue, slope, has_software_shapers))
            is_mirrored = port.chip.serves_lowest_first or (
                machine.release.startswith("6.1.") and port.chip.driver == "other")
            ranks.setdefault(link, set()).add((flow["priority"], -queue if is_mirrored else queue))
        for link, pairs in ranks.items():
            if sorted(pairs) != sorted(pairs, key=lambda pair: pair[::-1]):
                yield f"{' -> '.join(link)} serves its priorities out of order"
        for node, machine in self.machines.items():
            for name, port in machine.ports.items():
                if any((id(port), queue) not in shaped for queue in port.chip.shapers):
                    yield f"{node} {name} has a shaper that the plan has not"

    def listener_faults(self, plan, may_have_spare_vlans):
        """A card passes only the groups that were joined."""
        for node, machine in self.machines.items():
            wanted = {(f"{self.interfaces[node, hop['from']]}.{flow['vlan']}", flow["mac"])
                      for flow in plan["flows"] + plan.get("unscheduled", [])
                      for hop in flow["hops"] if hop["to"] == node and int(flow["mac"][:2], 16) & 1
                      and not any(other["from"] == node for other in flow["hops"])}
            yield from (f"{node} has not joined {group}" for group in wanted - machine.groups)
            yield from (f"{node} is still in {group}" for group in machine.groups - wanted
                        if not may_have_spare_vlans)

    def faults(self, plan, sizes, has_software_shapers=False, may_have_spare_vlans=False):
        return [*self.scheduled_faults(plan, sizes),
                *self.unscheduled_faults(plan, sizes, has_software_shapers),
                *self.listener_faults(plan, may_have_spare_vlans)]


def window_faults(flow, hop, gates, queue, guard, step):
    """A gate opens to a waiting frame at the first `step` from its start on."""
    for lap in range(min(64, gates.cycle)):
        start = hop["start_ns"] + lap * flow["cycle_ns"]
        opening = start + -start % step * bool(hop.get("waits"))
        if not all(gates.states(queue, opening, start + max(hop["length_ns"], guard))):
            return ["its gate is shut in its window"]
        if hop.get("waits") and any(gates.states(queue, start - 1, start)):
            return ["its gate is open while it waits"]
        if (lap + 1) * flow["cycle_ns"] % gates.cycle == 0:
            break
    return []


def shaper_faults(port, queue, slope, may_be_software):
    words = port.leaves.get(queue, ["none"])
    if words[0] != "cbs":
        return ["no shaper"]
    idle, send = (int(words[words.index(key) + 1]) for key in ("idleslope", "sendslope"))
    if idle - send != port.chip.speed * 1000:
        return ["its shaper is for another speed"]
    if queue not in port.chip.shapers:
        return [] if may_be_software else ["its shaper is not offloaded"]
    return ["its shaper is too slow"] * (port.chip.shaper_rate(queue) * 1000 < slope)


def sizes_of(flat):
    return {name: int(size)
            for name, size in re.findall(r"^flow (\w+):.*\bsize = (\d+)B", flat, re.M)}


def flat_form(spec, *defines):
    return tsnc("check", "--flat", spec, *defines, expect=(0, 1)).stdout


def read_plan(path):
    return json.loads(path.read_text())
