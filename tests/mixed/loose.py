"""Draws a small spec with room to spare. Each rule below is used in about half of the specs, and
there on some of the nodes, links or flows.

To add an attribute that is simply drawn, write one more rule. One that bounds a plan belongs in
tight.py.
"""

import math
from itertools import combinations

from draft import Draft, Flow, Statement, Time

RULES = []
CYCLE_SETS = ([100], [100, 200, 400], [200, 300, 600], [125, 250, 1000], [120, 180])  # us
BASIC = "cycle size rate processing sync_error"  # the attributes that every spec has


def rule(attributes, chance=0.5):
    def register(function):
        RULES.append((attributes, chance, function))
        return function
    return register


def some(rng, items, chance=0.4):
    return [item for item in items if rng.random() < chance]


def simple(attribute, items_of, values, chance=0.5):
    @rule(attribute, chance)
    def draw(draft, rng):
        for attributes in some(rng, items_of(draft)):
            attributes[attribute] = rng.choice(values)


def links(draft):
    return draft.links.values()


def bridges(draft):
    return draft.bridges.values()


def hosts(draft):
    return draft.hosts.values()


def flows(draft):
    return [flow.attributes for flow in draft.flows]


def scheduled(draft):
    return [flow.attributes for flow in draft.flows if flow.has_windows]


def times(*nanoseconds):
    return [Time(time) for time in nanoseconds]


def bytes_of(flow):
    return int(flow["size"][:-1])


def skeleton(rng):
    draft = Draft({"rate": "1Gbps", "processing": Time(rng.randrange(3000)),
                   "sync_error": Time(rng.choice([0, 0, 30, 200]))})
    draft.bridges = {f"s{i}": {} for i in range(rng.randint(1, 4))}
    draft.hosts = {f"h{i}": {} for i in range(rng.randint(3, 4))}
    names = list(draft.bridges)
    cables = list(zip(names, names[1:]))
    cables += some(rng, [pair for pair in combinations(names, 2) if pair not in cables])
    cables += [(host, bridge) for host in draft.hosts
               for bridge in rng.sample(names, min(len(names), rng.choice([1, 1, 2])))]
    draft.links = {ends: {} for a, b in cables for ends in ((a, b), (b, a))}
    cycles = rng.choice(CYCLE_SETS)
    for number in range(rng.randint(3, 8)):
        talker, listener = rng.sample(list(draft.hosts), 2)
        size = rng.choice([64, rng.randint(64, 300), rng.randint(64, 800)])
        draft.flows.append(Flow(f"f{number}", talker, [listener],
                                {"cycle": Time(1000 * rng.choice(cycles)), "size": f"{size}B"}))
    return draft


def draw(rng):
    draft = skeleton(rng)
    for _, chance, function in RULES:
        if rng.random() < chance:
            function(draft, rng)
    return draft


# --- The network ---

@rule("tick")
def coarse_tick(draft, rng):
    draft.network["tick"] = Time(rng.choice([8, 200, 1000]))


@rule("wrap", 0.2)
def no_wrapping(draft, rng):
    draft.network["wrap"] = False


@rule("preamble gap", 0.2)
def other_overhead(draft, rng):
    draft.network.update(preamble=rng.choice(["0B", "8B"]), gap=rng.choice(["0B", "40B"]))


@rule("scheduled_priorities")
def more_priorities(draft, rng):
    draft.network["scheduled_priorities"] = rng.choice([[6, 7], [4, 6, 7], [5]])


simple("processing_jitter", bridges, times(30, 500, 3000))
simple("cut_through", bridges, ["24B", "64B"])
simple("send_jitter", hosts, times(30, 500))
simple("send_delay", hosts, times(700))
simple("receive_delay", hosts, times(400))
simple("rate", links, ["100Mbps", "500Mbps", "500Mbps", "2500Mbps"])
simple("propagation", links, times(50, 333))

# --- Ports ---

simple("margin", links, times(30, 200, 1000))
simple("gate_step", links, times(8, 200, 1000), 0.3)
simple("max_gate_entries", links, [2, 3, 4, 8], 0.3)
simple("max_gate_openings", links, [1, 2], 0.2)
simple("max_gate_cycle", links, times(100_000, 200_000, 250_000), 0.3)
simple("max_gate_interval", links, times(30_000, 150_000), 0.15)
simple("min_gate_opening", links, times(1000, 12_500), 0.15)
simple("queues", links, [3, 4], 0.3)
simple("preemption", links, [True], 0.3)
simple("best_effort_frame", links, ["none", "200B"], 0.3)
simple("port_mode", links, ["offload", "launch_time"], 0.2)


@rule("staggered_gates", 0.15)
def staggered_ports(draft, rng):
    for bridge in some(rng, bridges(draft), 0.6):
        bridge["staggered_gates"] = True


def install(draft, port, cycle, openings):
    link = draft.links[port]
    link["schedule"] = "_".join(("list", *port))
    times = ", ".join(f"{start}ns..{end}ns" for start, end in openings)
    draft.statements.append(
        Statement(f"schedule {link['schedule']} {{ cycle = {cycle}ns; open = [{times}]; }}"))
    for limit in [name for name in link if "gate" in name]:
        del link[limit]
    link["staggered_gates"] = False
    link.pop("device", None)


@rule("schedule open", 0.25)
def installed(draft, rng):
    """Frames with a fixed phase must often wait for these lists."""
    cycle = math.gcd(*(flow["cycle"] for flow in flows(draft)))
    for port in some(rng, [port for port in draft.links if port[0] in draft.bridges], 0.3):
        starts = sorted(rng.sample(range(0, cycle - 12_000, 12_500), rng.randint(1, 3)))
        install(draft, port, cycle,
                [(start + rng.choice([0, 123]), start + 11_000) for start in starts])


@rule("interface", 0.2)
def named_ports(draft, rng):
    for (_, to), link in draft.links.items():
        link["interface"] = f'"to_{to}"'


@rule("credit_shaped idle_slope", 0.3)
def shapers(draft, rng):
    for link in some(rng, links(draft)):
        link["credit_shaped"] = [3]
        if rng.random() < 0.5:
            link["idle_slope"] = ["50Mbps"]


@rule("asynchronous_shaped", 0.3)
def asynchronous_shapers(draft, rng):
    for (start, _), link in some(rng, draft.links.items()):
        if start in draft.bridges and "queues" not in link:
            link["asynchronous_shaped"] = [2]


@rule("express", 0.5)
def express_classes(draft, rng):
    for link in links(draft):
        if link.get("preemption") and "queues" not in link and rng.random() < 0.5:
            link["express"] = [3, *draft.network.get("scheduled_priorities", [7])]


@rule("device", 0.15)
def chips(draft, rng):
    """Only on plain ports, since a chip refuses by name what it cannot do."""
    extras = {"schedule", "queues", "preemption", "credit_shaped", "asynchronous_shaped"}
    for link in some(rng, links(draft)):
        if not extras & set(link):
            chip = rng.choice(["generic", "cpsw", "sja1105"])
            link.update(device=f'"{chip}"', port_mode="offload")


# --- Flows ---

@rule("listeners")
def trees(draft, rng):
    for flow in some(rng, draft.flows):
        flow.listeners = rng.sample([host for host in draft.hosts if host != flow.talker], 2)


@rule("min_size")
def short_frames(draft, rng):
    for flow in some(rng, flows(draft)):
        flow["min_size"] = f"{rng.randint(64, bytes_of(flow))}B"


@rule("scheduled priority arrival", 0.4)
def without_windows(draft, rng):
    for flow in some(rng, flows(draft)[1:], 0.3):
        flow.update(scheduled=rng.choice([False, False, "auto"]), priority=rng.choice([1, 2, 3]),
                    cycle=Time(4 * flow["cycle"]))
        if flow["scheduled"] == "auto":
            flow["deadline"] = Time(rng.choice([40_000, 400_000]))
        elif rng.random() < 0.3:
            flow["arrival"] = f"token_bucket({3 * bytes_of(flow) + 150}B, 5Mbps)"
            del flow["cycle"]


@rule("duration", 0.2)
def fixed_durations(draft, rng):
    for flow in some(rng, scheduled(draft)):
        if "min_size" not in flow:
            del flow["size"]
            flow["duration"] = Time(rng.randint(500, 5000))


@rule("metric", 0.3)
def metrics(draft, rng):
    for flow in some(rng, scheduled(draft), 0.7):
        flow["metric"] = rng.choice([1, 2, 0.5, [0, 1, 3, 0], [2, 0]])


@rule("max_wait")
def waits(draft, rng):
    """A frame waits to end its spread, so these flows get one."""
    for flow in some(rng, scheduled(draft), 0.7):
        flow["max_wait"] = Time(rng.choice([10_000, 50_000]))
        if "size" in flow and rng.random() < 0.5:
            flow["min_size"] = f"{max(64, bytes_of(flow) // 2)}B"


simple("redundancy", flows, [2], 0.4)


@rule("mac vlan", 0.3)
def addresses(draft, rng):
    for number, flow in some(rng, enumerate(flows(draft))):
        vlans = [60 + 10 * copy + number for copy in range(flow.get("redundancy", 1))]
        flow.update(rng.choice([{"mac": f'"03:00:00:00:00:{number:02x}"'},
                                {"vlan": 2 * number + 10},
                                {"vlan": vlans if len(vlans) > 1 else 0}]))


@rule("request", 0.1)
def requests(draft, rng):
    """It only keeps what a stream was called, so that it can be answered."""
    address = {name: f"02-00-00-00-00-{number:02x}" for number, name in enumerate(draft.hosts)}
    for name, host in draft.hosts.items():
        host["mac"] = f'"{address[name]}"'
    flow = draft.flows[0]
    listeners = [[number, f'"{address[name]}"', '""'] for number, name in enumerate(flow.listeners)]
    talker = address[flow.talker]
    flow.attributes["request"] = [['""', '""', f'"{talker}:00-01"'], [f'"{talker}"', '""', "0ns"],
                                  *listeners]


simple("frames", scheduled, [2, 3], 0.3)
simple("utility", flows, [2, 0.5], 0.3)
simple("pinned", scheduled, [True], 0.2)
simple("max_shift", scheduled, times(0, 20_000), 0.2)
simple("max_affected", scheduled, [1, 2], 0.2)


# --- Flows whose windows repeat only after a period ---

def without_lists(draft):
    return [flow for flow in flows(draft) if not isinstance(flow.get("metric"), list)]


@rule("frequency", 0.2)
def rates(draft, rng):
    for flow in some(rng, without_lists(draft), 0.3):
        if "cycle" in flow:
            flow["frequency"] = f"3 / {Time(2 * flow.pop('cycle'))}"


@rule("payload header max_payload", 0.2)
def payloads(draft, rng):
    for flow in some(rng, without_lists(draft), 0.3):
        if "size" in flow and not {"frames", "min_size", "arrival"} & set(flow):
            flow.update(payload=flow.pop("size"), header=rng.choice(["0B", "28B"]),
                        max_payload=rng.choice(["300B", "1500B"]))


@rule("back_to_back", 0.5)
def frames_apart(draft, rng):
    for flow in some(rng, without_lists(draft)):
        if "scheduled" not in flow and ("frames" in flow or "payload" in flow):
            flow["back_to_back"] = "payload" in flow


@rule("strictly_periodic", 0.2)
def varying_windows(draft, rng):
    for flow in some(rng, without_lists(draft), 0.6):
        if "scheduled" not in flow:
            flow["strictly_periodic"] = False


@rule("port guard mode service buffer", 0.1)
def element(draft, rng):
    start, to = rng.choice(list(draft.links))
    draft.statements.append(Statement(
        f"element e {{ port = {start} -> {to}; arrival = token_bucket(1kB, 1Mbps); guard = 1us;"
        " mode = halt_restart; service = constant_rate(100Mbps); buffer = 1MB; }"))
