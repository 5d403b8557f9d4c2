"""Takes one seeded spec through every command. To try many, and keep the files of those that fail:

    PYTHONPATH=tests python3 tests/mixed/trial.py FIRST_SEED LAST_SEED FOLDER
"""

import csv
import json
import random
import re
import shutil
import sys
import traceback
from collections import Counter
from pathlib import Path

import loose
import tight
from draft import Statement, Time
from support import replay, switch
from support.tool import tsnc

PLANNED = (0, 1, 3)  # the exit codes that come with a plan
OBJECTIVES = ("total_latency", "makespan", "peak_metric")
TOLERATED = re.compile("W555|W708")  # faults that only a stored plan may have
TIME_LIMIT = 15  # s; only a spec that is given up takes it


class Trial:
    def __init__(self, seed, folder):
        self.seed, self.folder, self.rng = seed, folder, random.Random(seed)
        self.seen = Counter()

    def run(self, *arguments, expect=0):
        result = tsnc(*arguments, cwd=self.folder, expect=expect)
        assert not TOLERATED.search(result.stderr), result.stderr
        return result

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def read(self, name):
        return json.loads((self.folder / name).read_text())

    def scatter(self, draft):
        """Asks for times that a planner would not choose, and for waits."""
        draft = draft.copy()
        tick = draft.network.get("tick", 1)
        for flow in loose.scheduled(draft):
            time = Time(self.rng.randrange(self.rng.choice([1, 5000, 65_000])) // tick * tick)
            flow[self.rng.choice(["release", "release", "phase"])] = time
            if "max_wait" in flow and self.rng.random() < 0.5:
                flow["jitter"] = Time(self.rng.choice([1000, 2500, 5000]))
        return draft

    def find_witness(self, draft):
        """An update does a fixed amount of work, so it finds the same plan on every machine."""
        self.write("scattered.tsn", self.scatter(draft).text)
        self.write("empty.json", json.dumps({
            "format": "tsnc-plan", "version": 2, "status": "complete", "flows": [],
            "tick_ns": draft.network.get("tick", 1)}))
        plan = json.loads(self.run("update", "scattered.tsn", "--from", "empty.json", "--json",
                                   "--defensive", expect=PLANNED).stdout)
        plan.update(status="complete", rejected=[], utility=None)
        held = plan["flows"] + plan.get("unscheduled", [])
        draft = draft.with_only([entry["name"] for entry in held])
        self.write("loose.tsn", draft.text)
        self.write("witness.json", json.dumps(plan))
        if not plan["flows"] or not self.is_valid("loose.tsn"):
            return draft, None
        files = ("loose.tsn", "witness.json")
        lists = replay.read_yang(self.run("export", *files, "--format", "yang").stdout)
        bounds = {}
        if plan.get("unscheduled"):
            result = self.run("analyze", files[0], "--plan", files[1], "--json", expect=(0, 1))
            bounds = {flow["name"]: flow["delay_ns"] and int(flow["delay_ns"]) + 1
                      for flow in json.loads(result.stdout)["flows"]}
        return draft, tight.Witness(plan, lists, bounds)

    def is_valid(self, spec):
        result = tsnc("verify", spec, "witness.json", cwd=self.folder, expect=(0, 1))
        return result.returncode == 0 and not TOLERATED.search(result.stderr)

    def draw(self):
        """Limits can change the lists and bounds of the witness, so it is verified once more."""
        while True:
            draft, witness = self.find_witness(loose.draw(self.rng))
            if witness:
                draft = tight.tighten(draft, witness, self.rng)
                self.write("tight.tsn", draft.text)
                self.write("witness.json", json.dumps(witness.plan))
                if self.is_valid("tight.tsn"):
                    return draft
            self.seen["redrawn"] += 1

    def simulate(self, spec, plan, *options):
        self.run("simulate", spec, plan, "--rounds", 8, "--seed", self.seed, "-q", *options)

    def solve(self):
        """Returns whether it found a plan."""
        result = self.run("solve", "tight.tsn", "-qo", "plan.json", "--time-limit", TIME_LIMIT,
                          expect=PLANNED)
        assert result.returncode != 1, f"a false proof:\n{result.stderr}"
        self.run("verify", "tight.tsn", "plan.json")
        self.run("export", "tight.tsn", "plan.json", "--format", "yang", "-o", "gates.json")
        self.simulate("tight.tsn", "plan.json", "--gates", "gates.json")
        return result.returncode == 0

    def update(self, draft):
        """From some of the flows to others, which may need the places of those that stay."""
        names = [flow.name for flow in draft.flows]
        before = draft.with_only(loose.some(self.rng, names, 0.7))
        after = draft.with_only(loose.some(self.rng, names, 0.85))
        if self.rng.random() < 0.2:
            before.statements.append(Statement(f"minimize {self.rng.choice(OBJECTIVES)};"))
        self.write("old.tsn", before.text)
        self.write("new.tsn", after.text)
        self.run("solve", "old.tsn", "-qo", "old.json", "--time-limit", 0.15, expect=PLANNED)
        self.run("update", "new.tsn", "--from", "old.json", "-qo", "new.json", expect=PLANNED)
        self.run("verify", "new.tsn", "new.json", "--from", "old.json")
        self.simulate("new.tsn", "new.json")
        return after

    def switch_over(self, draft):
        common = ["--format", "yang", "--base-time", switch.BASE_TIME]
        self.run("export", "old.tsn", "old.json", *common, "-o", "old/")
        result = self.run("export", "new.tsn", "new.json", *common, "-o", "steps/", "--from",
                          "old.json", "--at", switch.BASE_TIME + 5_000_001, expect=(0, 2))
        if result.returncode:
            assert "E716" in result.stderr, result.stderr
            self.seen["switch refused"] += 1
            return
        with open(self.folder / "steps/steps.csv") as table:
            steps = list(csv.DictReader(table))
        self.seen.update({f"step {row['step']} {row['action']}" for row in steps})
        overruns = {port: overrun(draft, link) for port, link in draft.links.items()}
        if steps:
            switch.follow(self.folder, self.read("old.json"), self.read("new.json"), steps,
                          lambda network, flow, origin, _: switch.check_gates(
                              network, flow, origin, draft.network["sync_error"], overruns.get))
        self.simulate_first_step(steps)

    def simulate_first_step(self, steps):
        """Lists that start before the activation must serve the old plan, and the new one too if
        no flow is put off. Other traffic has no promises meanwhile."""
        ports = [port for path in self.folder.glob("steps/1-*")
                 for port in replay.gated_interfaces(json.loads(path.read_text()))]
        document = json.dumps({"ietf-interfaces:interfaces": {"interface": ports}})
        activation = [int(row["time_ns"]) for row in steps if row["step"] == "2"]
        if not ports or not activation or any(
                start >= min(activation) for _, start in replay.read_yang(document).values()):
            return
        self.write("first.json", document)
        plans = ["old"] + ["new"] * all(row["step"] != "4" for row in steps)
        for name in plans:
            result = self.run("simulate", f"{name}.tsn", f"{name}.json", "--gates", "first.json",
                              "--base-time", switch.BASE_TIME, "--rounds", 8, "--json",
                              expect=(0, 1))
            for flow in json.loads(result.stdout)["flows"]:
                verdicts = {listener["verdict"] for listener in flow["listeners"]}
                assert not flow["scheduled"] or verdicts == {"kept"}, result.stderr
            self.seen[f"{name} plan under step 1"] += 1

    def go_through(self):
        draft = self.draw()
        self.seen["given up"] += not self.solve()
        self.switch_over(self.update(draft))
        self.seen["waits"] += '"waits"' in (self.folder / "plan.json").read_text()
        return draft


def overrun(draft, link):
    """None on a port that keeps its own list."""
    if "schedule" in link:
        return None
    if link.get("best_effort_frame") == "none":
        return 0
    megabits = 1000 if "rate" not in link else int(link["rate"].removesuffix("Mbps"))
    return -(-8000 * int(draft.network.get("gap", "12B")[:-1]) // megabits)


def main(first, last, root):
    seen = Counter()
    for seed in range(int(first), int(last) + 1):
        trial = Trial(seed, Path(root) / str(seed))
        shutil.rmtree(trial.folder, ignore_errors=True)
        trial.folder.mkdir(parents=True)
        try:
            trial.go_through()
        except Exception:
            trial.write("fault.txt", traceback.format_exc())
            trial.seen["failed"] += 1
        kinds = [kind for kind in ("failed", "given up") if trial.seen[kind]]
        if kinds:
            print(seed, *kinds, flush=True)
        else:
            shutil.rmtree(trial.folder)
        seen += trial.seen
    print(dict(seen))


if __name__ == "__main__":
    main(*sys.argv[1:])
