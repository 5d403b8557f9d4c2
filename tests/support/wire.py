"""Runs `tsnc simulate`, on the plan's own gate lists or on others."""

import json
from fractions import Fraction

from support.tool import tsnc

PORT = "ieee802-dot1q-bridge:bridge-port"
TABLE = "ieee802-dot1q-sched-bridge:gate-parameter-table"


def yang_of(lists):
    """A document from {(from, to): ([(mask, length), ...], base time)}."""
    def table(entries, base_time):
        cycle = Fraction(sum(length for _, length in entries), 10**9)
        rows = [{"index": index, "operation-name": "set-gate-states", "gate-states-value": mask,
                 "time-interval-value": length} for index, (mask, length) in enumerate(entries)]
        return {
            "gate-enabled": True, "admin-control-list": {"gate-control-entry": rows},
            "admin-cycle-time": {"numerator": cycle.numerator, "denominator": cycle.denominator},
            "admin-base-time": dict(zip(("seconds", "nanoseconds"), divmod(base_time, 10**9))),
        }

    ports = [{"description": " -> ".join(port), PORT: {TABLE: table(*found)}}
             for port, found in lists.items()]
    return json.dumps({"ietf-interfaces:interfaces": {"interface": ports}})


class Rig:
    """A spec and its plan in a folder. Without a plan, `solve` makes one."""

    def __init__(self, folder, spec, plan=None):
        self.folder = folder
        (folder / "net.tsn").write_text(spec)
        if plan is None:
            solved = tsnc("solve", "net.tsn", "--json", "--engine", "search", "--time-limit", 1,
                          cwd=folder, expect=(0, 1, 3))
            plan = json.loads(solved.stdout)
        self.plan = plan
        (folder / "plan.json").write_text(json.dumps(plan))

    def run(self, command, *options, expect=0):
        return tsnc(command, "net.tsn", "plan.json", *options, cwd=self.folder, expect=expect)

    def analyze(self, *options, expect=0):
        return tsnc("analyze", "net.tsn", "--plan", "plan.json", *options, cwd=self.folder,
                    expect=expect)

    def simulate(self, *options, gates=None, expect=0):
        """`gates` is the text of a YANG document. Returns the result, with its flows by name."""
        if gates:
            (self.folder / "gates.json").write_text(gates)
            options = (*options, "--gates", "gates.json")
        result = json.loads(self.run("simulate", "--json", *options, expect=expect).stdout)
        return {**result, "flows": {flow["name"]: flow for flow in result["flows"]}}
