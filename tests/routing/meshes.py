"""Small random networks with trees and copies, and plain graph searches on them."""

import random
from dataclasses import dataclass


@dataclass(frozen=True)
class Flow:
    name: str
    talker: str
    listeners: tuple
    copies: int
    length: int  # us in a cycle of 100


@dataclass
class Mesh:
    bridges: list
    hosts: list
    cables: dict  # by name, the two ends
    flows: list

    def text(self, without=None, flows=None):
        return "\n".join([
            f"bridge {', '.join(self.bridges)}; host {', '.join(self.hosts)};",
            *(f"link {name}: {a} <-> {b};" for name, (a, b) in self.left(without).items()),
            *(f"flow {f.name}: {f.talker} -> [{', '.join(f.listeners)}] {{ cycle = 100us;"
              f" duration = {f.length}us; redundancy = {f.copies}; }}"
              for f in (self.flows if flows is None else flows))])

    def left(self, broken):
        return {name: ends for name, ends in self.cables.items() if broken not in (name, *ends)}

    def reached(self, talker, broken):
        seen, fresh = {talker}, [talker]
        while fresh:
            node = fresh.pop()
            for ends in self.left(broken).values():
                if node in ends and (node == talker or node in self.bridges):
                    fresh += set(ends) - seen
                    seen |= set(ends)
        return seen


def random_mesh(seed, flows=5, longest=2):
    """Some cables are parallel, and some hosts and bridges hang on only one."""
    rng = random.Random(seed)
    bridges = [f"b{i}" for i in range(rng.randint(3, 9))]
    hosts = [f"h{i}" for i in range(5)]
    ends = [(rng.choice(bridges[:i]), bridges[i]) for i in range(1, len(bridges))]
    ends += [tuple(rng.sample(bridges, 2)) for _ in range(rng.randint(1, len(bridges)))]
    ends += [(host, rng.choice(bridges)) for host in hosts for _ in range(rng.choice([1, 2, 2, 3]))]
    drawn = []
    for i in range(flows):
        talker, *listeners = rng.sample(hosts + bridges[:1], rng.randint(2, 4))
        drawn.append(Flow(f"f{i}", talker, tuple(listeners), rng.choice([1, 2, 2, 3]),
                          rng.randint(1, longest)))
    return Mesh(bridges, hosts, {f"c{i}": pair for i, pair in enumerate(ends)}, drawn)


def served(planned, talker, broken):
    """The nodes that some copy of a plan's flow still reaches."""
    holders = set()
    for hop in planned["hops"]:
        copy = hop.get("copy", 0)
        if (hop["from"] == talker or (copy, hop["from"]) in holders) and (
                broken not in (hop["from"], hop["to"], hop["link"])):
            holders.add((copy, hop["to"]))
    return {node for _, node in holders}
