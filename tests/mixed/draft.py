"""A spec as plain dictionaries of attributes, which can be changed and written out."""

import copy
from dataclasses import dataclass, field


class Time(int):
    """In ns."""

    def __str__(self):
        return f"{int(self)}ns"


def written(value):
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(written, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def body(attributes):
    return "{ " + "".join(f"{key} = {written(value)}; " for key, value in attributes.items()) + "}"


@dataclass
class Flow:
    name: str
    talker: str
    listeners: list
    attributes: dict

    @property
    def has_windows(self):
        return "scheduled" not in self.attributes


@dataclass
class Statement:
    """Any other declaration. It is left out of a spec that lacks one of the flows that it names."""
    text: str
    flows: tuple = ()


@dataclass
class Draft:
    network: dict = field(default_factory=dict)
    hosts: dict = field(default_factory=dict)  # attributes by name, as are those below
    bridges: dict = field(default_factory=dict)
    links: dict = field(default_factory=dict)  # by (from, to)
    flows: list = field(default_factory=list)
    statements: list = field(default_factory=list)

    def copy(self):
        return copy.deepcopy(self)

    def with_only(self, names):
        part = self.copy()
        part.flows = [flow for flow in part.flows if flow.name in names]
        part.statements = [one for one in part.statements if set(one.flows) <= set(names)]
        return part

    @property
    def text(self):
        return "\n".join([
            f"network {body(self.network)}",
            *(f"host {name} {body(node)}" for name, node in self.hosts.items()),
            *(f"bridge {name} {body(node)}" for name, node in self.bridges.items()),
            *(f"link {a} -> {b} {body(link)}" for (a, b), link in self.links.items()),
            *(f"flow {flow.name}: {flow.talker} -> {written(flow.listeners)}"
              f" {body(flow.attributes)}"
              for flow in self.flows),
            *(statement.text for statement in self.statements), ""])
