"""One Linux machine, as far as an exported script can see it.

A real shell runs the script, with `tc`, `ip` and `bridge` as functions that ask this model. It
follows sch_taprio.c and sch_cbs.c, and hands offloads to the classes of chips.py.
"""

import os
import re
import subprocess
from dataclasses import dataclass, field

from chips import Refused, Schedule, Shaper, require

PRELUDE = """
ask() {
    printf '%s\\n' "$*" >&8
    while IFS= read -r answer <&9; do
        case $answer in =*) return "${answer#=}" ;; *) printf '%s\\n' "${answer#.}" ;; esac
    done
}
tc() { local IFS=' '; ask tc "$@"; }
ip() { local IFS=' '; ask ip "$@"; }
bridge() { local IFS=' '; ask bridge "$@"; }
uname() { ask uname; }
sleep() { ask sleep; }
"""
SOFTWARE, LAUNCH_TIMES, OFFLOAD = 0, 1, 2


def after(words, key, usual=None):
    return words[words.index(key) + 1] if key in words else usual


@dataclass
class Taprio:
    flags: int
    classes: list  # by socket priority
    queues: list  # by class
    schedule: Schedule  # with masks of classes

    @staticmethod
    def parse(words):
        count = int(after(words, "num_tc"))
        entries = [(int(words[i + 2], 16), int(words[i + 3]))
                   for i, word in enumerate(words) if word == "sched-entry"]
        room = 1024 - 164 - 20 * count * ("fp" in words)  # bytes of tc's request
        require(28 * len(entries) <= room, "addattr_l ERROR: message exceeded bound of 1024")
        return Taprio(int(after(words, "flags", "0"), 16),
                      [int(word) for word in words[words.index("map") + 1:][:16]],
                      [int(word[2:]) for word in words[words.index("queues") + 1:][:count]],
                      Schedule(int(after(words, "base-time")), tuple(entries)))

    def by_queue(self):
        def mask_of(classes):
            return sum({1 << queue for tc, queue in enumerate(self.queues) if classes >> tc & 1})
        return Schedule(self.schedule.base,
                        tuple((mask_of(mask), length) for mask, length in self.schedule.entries))

    def show(self):
        clock = ["TAI", "TAI flags 0x1 txtime delay 300000", "invalid flags 0x2"][self.flags]
        yield (f"qdisc taprio 100: root refcnt 9 tc {len(self.queues)} map "
               + " ".join(map(str, self.classes)))
        yield "queues " + " ".join(f"offset {queue} count 1" for queue in self.queues)
        yield (f"clockid {clock}\tbase-time {self.schedule.base} cycle-time {self.schedule.cycle} "
               "cycle-time-extension 0")
        for index, (mask, length) in enumerate(self.schedule.entries):
            yield f"\tindex {index} cmd S gatemask {mask:#x} interval {length}"


@dataclass
class Port:
    chip: object
    taprio: Taprio = None
    leaves: dict = field(default_factory=dict)  # the words of its qdisc, by queue
    has_clsact: bool = False
    filters: list = field(default_factory=list)  # the words of each

    def set_taprio(self, words, machine):
        new, old = Taprio.parse(words), self.taprio
        require(len(new.queues) <= self.chip.queues, "more classes than queues")
        require(all(length >= 480_000 // self.chip.speed for _, length in new.schedule.entries),
                "Invalid interval for schedule entry")
        require(new.schedule.cycle < 2**31, "'cycle_time' is too big")
        require(not old or (old.flags, old.classes, old.queues)
                == (new.flags, new.classes, new.queues), "a running schedule cannot change so")
        require("fp" not in words or "P" not in words
                or (new.flags == OFFLOAD and self.chip.has_mac_merge), "no preemption")
        if new.flags == OFFLOAD:
            self.chip.set_schedule(new.by_queue(), machine.now)
        self.taprio = new

    def set_leaf(self, queue, words):
        require(self.taprio and queue < self.chip.queues, "no such class")
        if words[0] == "cbs" and after(words, "offload") == "1":
            self.chip.set_shaper(queue, Shaper(int(after(words, "idleslope")),
                                               int(after(words, "sendslope"))))
        elif words[0] == "etf" and "offload" in words:
            self.chip.set_launch_times(queue)
        self.leaves[queue] = words

    def remove_leaf(self, queue):
        words = self.leaves.pop(queue, None)
        require(words, "no such qdisc")
        if after(words, "offload") == "1":
            self.chip.clear_shaper(queue)
        self.chip.launch_queues.discard(queue)

    def remove_root(self):
        require(self.taprio, "Cannot delete qdisc with handle of zero")
        for queue in sorted(self.leaves):
            self.remove_leaf(queue)
        self.chip.clear_schedule()
        self.taprio = None

    def show_qdiscs(self):
        yield from self.taprio.show() if self.taprio else ["qdisc mq 0: root"]
        for queue, (kind, *words) in sorted(self.leaves.items(), reverse=True):
            shown = re.sub(r"offload (skip_sock_check)", r"offload on deadline_mode off \1 on",
                           " ".join(words))
            yield f"qdisc {kind} 800{queue}: parent 100:{queue + 1} {shown}"
        if self.has_clsact:
            yield "qdisc clsact ffff: parent ffff:fff1"

    def queue_of(self, flow, is_forwarded):
        """Where a frame of a plan's flow waits."""
        if self.chip.sorts_by_tag and (is_forwarded or not self.chip.is_switch):
            return flow["priority"]
        matches = [words for words in self.filters
                   if after(words, "dst_mac") == flow["mac"] and "skbedit" in words
                   and after(words, "vlan_prio") in (None, str(flow["priority"]))]
        first = min(matches, key=lambda words: after(words, "pref"), default=None)
        priority = int(first[first.index("skbedit") + 2], 16) if first else flow["priority"]
        return self.taprio.queues[self.taprio.classes[priority]] if self.taprio else 0

    def gates(self):
        """The list that is in force, by queue. The CPU has no say in what a switch forwards."""
        if self.taprio and self.taprio.flags != OFFLOAD and not self.chip.is_switch:
            return self.taprio.by_queue()
        return self.chip.schedule


class Machine:
    """Its ports all have one kind of chip, and are up."""

    def __init__(self, folder, chip, speeds, release="6.12.0"):
        """`speeds` has the Mbit/s of each port, by name."""
        self.folder, self.release, self.now = folder, release, 1_800_000_000 * 10**9
        siblings = []
        siblings += (chip(speed, siblings) for speed in speeds.values())
        self.ports = {name: Port(each) for name, each in zip(speeds, siblings)}
        self.devices = {name: {} for name in speeds}  # what `ip link` was told
        self.groups = set()  # (device, address)
        self.entries = {"vlan": set(), "mdb": set(), "fdb": set()}  # of the bridge
        self.refusals = []
        (folder / "drivers" / chip.driver).mkdir(parents=True)
        for index, (name, speed) in enumerate(speeds.items(), 1):
            sys = folder / "net" / name
            for queue in range(chip.queues):
                (sys / "queues" / f"tx-{queue}").mkdir(parents=True)
            (sys / "device").mkdir()
            (sys / "device" / "driver").symlink_to(folder / "drivers" / chip.driver)
            (sys / "ifindex").write_text(f"{index}\n")
            (sys / "speed").write_text(f"{speed}\n")
            if chip.is_switch:
                (sys / "phys_switch_id").write_text("00\n")

    def run(self, script, *arguments):
        """Returns the script's exit code, and what it said."""
        for path, own in (("/sys/class/net", "net"), ("/sys/bus/pci/drivers", "drivers"),
                          ("/run/tsnc", "run"), ("/proc/net/vlan/config", "vlans")):
            script = script.replace(path, str(self.folder / own))
        (self.folder / "script.sh").write_text(PRELUDE + script)
        with open(self.folder / "said", "w+") as said, subprocess.Popen(
                ["sh", "-c", 'exec sh script.sh "$@" 8>&1 9<&0 >&2 </dev/null', "-", *arguments],
                cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=said,
                text=True, env={"PATH": os.environ["PATH"]}) as shell:
            for line in shell.stdout:
                lines, code = self.answer(line.split())
                shell.stdin.write("".join(f".{each}\n" for each in lines) + f"={code}\n")
                shell.stdin.flush()
            shell.wait()
            said.seek(0)
            return shell.returncode, said.read()

    def answer(self, words):
        try:
            return list(getattr(self, words[0])(words[1:]) or []), 0
        except Refused as refusal:
            self.refusals.append(str(refusal))
            return [f"Error: {refusal}"], 2

    def uname(self, _):
        return [self.release]

    def sleep(self, _):
        pass

    def tc(self, words):
        require(after(words, "dev") in self.ports, "Cannot find device")
        port, verb = self.ports[after(words, "dev")], words[1]
        if words[0] == "filter":
            return self.tc_filter(port, verb, words)
        if verb == "show":
            return port.show_qdiscs()
        parent = after(words, "parent", "root")
        if "clsact" in words:
            port.has_clsact, port.filters = verb == "add", []
        elif parent == "root":
            port.remove_root() if verb == "del" else port.set_taprio(words, self)
        elif verb == "del":
            port.remove_leaf(int(parent[4:]) - 1)
        else:
            port.set_leaf(int(parent[4:]) - 1, words[words.index("parent") + 2:])

    @staticmethod
    def tc_filter(port, verb, words):
        place = words[4:7] if verb != "show" else words[4:5]
        alike = [each for each in port.filters if each[4:4 + len(place)] == place]
        if verb == "show":
            return [f"filter protocol 802.1Q pref {after(each, 'pref')} flower" for each in alike]
        if verb != "add":
            port.filters = [each for each in port.filters if each not in alike]
        if verb != "del":
            port.filters.append(words)

    def show_link(self, name):
        mtu = self.ports[name].chip.mtu if name in self.ports else 1500
        told = "".join(f" {key} {self.devices[name][key]}" for key in ("master", "alias")
                       if key in self.devices[name])
        return f"{list(self.devices).index(name) + 1}: {name}: <UP,LOWER_UP> mtu {mtu}{told} \\"

    def ip(self, words):
        words = words[words[0] == "-o":]
        name = after(words, "name") or after(words, "dev")
        if words[0] == "maddr":
            return self.ip_maddr(name, words)
        if words[:3] == ["link", "show", "master"]:
            return [self.show_link(each) for each, told in self.devices.items() if "master" in told]
        if words[1] == "add":
            self.devices[name] = {key: after(words[2:], key) for key in ("link", "id")}
        require(name in self.devices, "Cannot find device")
        if words[:2] == ["link", "show"]:
            return [self.show_link(name)]
        if words[1] == "set":
            self.set_link(name, words)
        elif words[1] == "del":
            del self.devices[name]
            self.groups = {group for group in self.groups if group[0] != name}
        (self.folder / "vlans").write_text("".join(
            f"{each} | {told['id']} | {told['link']}\n"
            for each, told in self.devices.items() if told.get("id")))

    def set_link(self, name, words):
        self.devices[name] |= {key: after(words, key) for key in ("master", "alias")
                               if key in words}
        if "nomaster" in words:
            del self.devices[name]["master"]
        if "mtu" in words:
            self.ports[name].chip.mtu = int(after(words, "mtu"))

    def ip_maddr(self, name, words):
        require(name in self.devices, "Cannot find device")
        if words[1] == "show":
            return [f"\tlink  {address} static" for each, address in self.groups if each == name]
        (self.groups.add if words[1] == "add" else self.groups.discard)((name, words[2]))

    def bridge(self, words):
        table, verb = words[words[0] == "-d":][:2]
        if table == "link":
            if verb == "set":
                self.devices[after(words, "dev")]["mcast_flood"] = after(words, "mcast_flood")
            return None
        if verb == "show":
            return [line for entry in sorted(self.entries[table])
                    for line in self.show_entry(table, *entry)]
        entry = {"vlan": (after(words, "dev"), "pvid" in words, after(words, "vid")),
                 "mdb": (after(words, "port"), after(words, "grp"), after(words, "vid")),
                 "fdb": (after(words, "dev"), words[2], after(words, "vlan"))}[table]
        require(verb != "del" or entry in self.entries[table], "No such file or directory")
        (self.entries[table].remove if verb == "del" else self.entries[table].add)(entry)

    def show_entry(self, table, port, key, vlan):
        if table == "vlan":
            yield f"{port} {vlan}" + " PVID Egress Untagged" * key
        elif table == "mdb":
            yield f"dev br port {port} grp {key} permanent vid {vlan}"
        else:
            yield f"{key} dev {port} vlan {vlan} sticky master br static"
            if self.ports[port].chip.driver == "sja1105":  # sja1105_fdb_dump
                yield f"{key} dev {port} vlan {vlan} self static"
