"""Benchmarks of overloaded networks, and of planning for real devices."""

import json
from typing import Any

from measure import Bench, placed, row

PORT = "ieee802-dot1q-bridge:bridge-port"
TABLE = "ieee802-dot1q-sched-bridge:gate-parameter-table"


def admission(bench: Bench) -> None:
    for shape, flows, waits, engine in (
        ("ring", 800, "false", "auto"), ("ring", 800, "true", "auto"),
        ("grid", 2000, "true", "auto"), ("grid", 2000, "true", "search"),
    ):
        spec = bench.scenario("loaded.tsn", shape=shape, flows=flows, waits=waits)
        run, plan = bench.solve(spec, "--time-limit", 5, "--engine", engine)
        bound = plan.get("utility", {}).get("upper_bound", flows)
        row(f"loaded {shape}, waits {waits}, {engine}, 5 s limit", run,
            f"{placed(plan)}; at most {bound}")


def loaded(bench: Bench) -> None:
    """Large networks that are nearly full, and overloaded ones whose flows differ in utility."""
    for side, flows, fine, limit in (
        (32, 48_000, "false", 5), (32, 48_000, "false", 3), (32, 48_000, "true", 10),
        (14, 14_000, "false", 5),
    ):
        spec = bench.scenario("loaded.tsn", shape="random", side=side, flows=flows, fine=fine)
        run, plan = bench.solve(spec, "--time-limit", limit)
        tick = "1 ns" if fine == "true" else "1 us"
        row(f"random, {side * side} bridges, tick {tick}, {limit} s limit", run, placed(plan))
    for shape, flows in (("ring", 800), ("grid", 2000)):
        spec = bench.scenario("loaded.tsn", shape=shape, flows=flows, by_rate="true")
        run, plan = bench.solve(spec, "--time-limit", 5)
        utility = plan["utility"]
        row(f"{shape}, {flows} flows, utility in Mbit/s, 5 s limit", run,
            f"{utility['value']}; at most {utility.get('upper_bound', 'all')}")


def share_left(port: Any) -> float:
    entries = port[PORT][TABLE].get("admin-control-list", {}).get("gate-control-entry", [])
    times = [(entry["gate-states-value"] & 1, entry["time-interval-value"]) for entry in entries]
    return float(sum(time for is_open, time in times if is_open) / sum(t for _, t in times)
                 if times else 1)


def devices(bench: Bench) -> None:
    text = bench.scenario("loaded.tsn", shape="grid", flows=400, waits="false").read_text()
    spec, lists = bench.folder / "devices.tsn", bench.folder / "lists.json"
    for limit in ("none", "30", "8"):
        more = f"sync_error = 500ns; processing_jitter = 200ns; max_gate_entries = {limit};"
        spec.write_text(text.replace("sync_error = 0ns;", more))
        run, plan = bench.solve(spec, repeats=3)
        bench.write(lists, "export", spec, spec.with_suffix(".json"), "--format", "yang")
        ports = json.loads(lists.read_text())["ietf-interfaces:interfaces"]["interface"]
        row(f"grid with tolerances, lists of {limit}", run,
            f"{placed(plan)}; other traffic keeps {min(map(share_left, ports)):.0%} or more")
