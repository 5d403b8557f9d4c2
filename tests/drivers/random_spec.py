"""Seeded specs for one device profile. With `-D later=true` a spec loses flows and gains others."""

import random

SWITCHES = ("vsc9959", "sja1105")
USES = {"i226": 'use i225; device = "i226"'}


def draw_flow(rng, name, ends, profile, unscheduled, sizes):
    talker, *listeners = rng.sample(ends, rng.choice([2, 2, 2, 3]))
    body = f"size = {rng.choice(sizes)}B;"
    if unscheduled and rng.random() < 0.4:
        body += (f" cycle = {rng.choice([2, 5, 10])}ms; scheduled = false;"
                 f" priority = {rng.choice(unscheduled)};")
    else:
        cycle = rng.choice([500, 1000, 1000, 2000, 3000, 10000])
        body += f" cycle = {cycle}us;"
        if rng.random() < 0.4:  # often at one instant, or across the end of the cycle
            body += f" phase = {rng.choice([0, 0, 100, cycle - 80])}us;"
        if rng.random() < 0.5:
            body += " max_wait = 400us;"
        if profile != "i210" and rng.random() < 0.2:
            body += " frames = 2;"
    if len(listeners) == 1 and rng.random() < 0.3:
        body += f' mac = "02:00:00:00:{name[1:]:0>2}:{listeners[0][1:]:0>2}";'
    return f"flow {name}: {talker} -> [{', '.join(listeners)}] {{ {body} }}"


def draw_ports(rng, profile):
    """The network's port attributes, and the priorities of unscheduled flows."""
    text = rng.choice(["", "scheduled_priorities = [6, 7];"])
    if profile == "i210" and rng.random() < 0.6:  # with launch times it has one queue
        return text, []
    shaped = rng.choice([[], [], [4], [4, 3]][:4 - (profile in ("i225", "i226") and bool(text))])
    if shaped:
        text += f" credit_shaped = {shaped};"
    if len(shaped) == 1 and rng.random() < 0.5:
        text += f" idle_slope = [{rng.choice([45, 61])}Mbps];"
    if profile != "i210":
        text += rng.choice(["", "", " free_gap = 1542B;", " preemption = true;"])
    return text, shaped or [3]


def draw(seed, profile):
    """The spec, and the profile of each node that is to be checked."""
    rng = random.Random(f"{profile} {seed}")
    hosts = [f"h{i}" for i in range(rng.randint(3, 4))]
    bridges = [f"s{i}" for i in range(rng.choice([1, 1, 2, 3]))]
    ports, unscheduled = draw_ports(rng, profile)
    # The other nodes have a profile too, of which the checked ones must inherit nothing.
    other = rng.choice(["i225", "software_taprio"]) if profile in SWITCHES else "software_taprio"
    checked = bridges if profile in SWITCHES else hosts + bridges * (profile != "i210")
    rate = "100Mbps" if profile in ("sja1105", "cpsw") and rng.random() < 0.3 else "1Gbps"
    lines = ['import "std/devices"; import "std/cpsw"; param later = false;',
             f"network {{ rate = {rate}; processing = 2us; use {other}; {ports}",
             f"  sync_error = {rng.choice([0, 100, 500])}ns; }}"]
    for node in hosts + bridges:
        use = USES.get(profile, f"use {profile}") + ";" if node in checked else ""
        lines.append(f"{'host' if node in hosts else 'bridge'} {node} {{ {use} }}")
    cables = [(host, bridges[i % len(bridges)]) for i, host in enumerate(hosts)]
    cables += list(zip(bridges, bridges[1:] + bridges[:len(bridges) > 2]))
    lines += [f'link {a} <-> {b} {{ interface = ["to{b}", "to{a}"]; }}' for a, b in cables]
    for index in range(rng.randint(3, 9)):
        flow = draw_flow(rng, f"f{index}", hosts, profile, unscheduled,
                         [64, 100] + [300, 1000, 1522] * (rate == "1Gbps"))
        if profile == "i210" and unscheduled:
            flow = flow if "scheduled" in flow else ""
        lines.append(rng.choice(["%s", "%s", "%s", "if later { %s }", "if later { %s }",
                                 "if not later { %s }"]) % flow)
    # Running a script takes the most time, so a host and a bridge stand for the others.
    return "\n".join(lines) + "\n", dict.fromkeys([checked[0], checked[-1]], profile)
