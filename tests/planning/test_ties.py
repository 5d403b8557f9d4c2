"""Tasks, chains and constraints, from the spec to the wire."""

import json
import os
import random

import pytest

from support import ties
from support.tool import tsnc

SEEDS = range(12 * int(os.environ.get("TSNC_CASES", 1)))
QUICK = ("--engine", "search", "--time-limit", "0.15s")


def solve(tmp_path, case, *flags, expect=(0, 1, 3)):
    (tmp_path / "net.tsn").write_text(str(case))
    tsnc("solve", "net.tsn", "-q", "-o", "plan.json", *flags, cwd=tmp_path, expect=expect)
    return json.loads((tmp_path / "plan.json").read_text())


def latencies(plan):
    return {chain["name"]: chain["latency_ns"] for chain in plan["chains"]}


@pytest.mark.parametrize("seed", SEEDS)
def test_plans_keep_their_ties(seed, tmp_path):
    case = ties.draw(random.Random(seed))
    plan = solve(tmp_path, case, *QUICK)
    judge = ties.Judge(case, plan)
    assert judge.is_valid() and not judge.loose_steps()
    is_whole = {*judge.flows, *judge.starts, *judge.stated} == {*case.steps, *case.chains}
    assert is_whole == (plan["status"] in ("complete", "optimal"))
    if is_whole and case.objective:
        assert plan["objective"]["lower_bound"] <= plan["objective"]["value"] == judge.objective()
    flat = tsnc("check", "--flat", "net.tsn", cwd=tmp_path, expect=(0, 1)).stdout
    assert tsnc("check", "--flat", "-", stdin=flat, expect=(0, 1)).stdout == flat
    tsnc("verify", "-", "plan.json", stdin=flat, cwd=tmp_path)
    seen = json.loads(tsnc("simulate", "net.tsn", "plan.json", "--json", cwd=tmp_path).stdout)
    assert {chain["name"] for chain in seen.get("chains", [])
            if 0 < chain["greatest_age_ns"] <= judge.stated[chain["name"]]} == set(judge.stated)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_verifier_agrees_about_moved_tasks(seed, tmp_path):
    rng = random.Random(seed)
    case = ties.draw(rng)
    case.objective = ""
    plan = solve(tmp_path, case, *QUICK)
    for task in plan.get("tasks", [])[:4]:
        kept = task["start_ns"]
        moved = kept + rng.randrange(-30_000, 30_000)
        task["start_ns"] = int(moved % case.steps[task["name"]].cycle) // case.tick * case.tick
        for chain in plan.get("chains", []):
            chain["latency_ns"] = ties.Judge(case, plan).age(chain["name"])
        (tmp_path / "moved.json").write_text(json.dumps(plan))
        is_valid = ties.Judge(case, plan).is_valid()
        tsnc("verify", "net.tsn", "moved.json", cwd=tmp_path, expect=0 if is_valid else 1)
        task["start_ns"] = kept


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_updates_keep_the_chains_that_run(seed, tmp_path):
    rng = random.Random(seed)
    case = ties.draw(rng)
    case.objective, case.constraints = "", []
    old = solve(tmp_path, case, *QUICK)
    ties.add_chain(rng, case)
    (tmp_path / "new.tsn").write_text(str(case))
    result = tsnc("update", "new.tsn", "--from", "plan.json", "--json", cwd=tmp_path,
                  expect=(0, 1, 3))
    judge = ties.Judge(case, json.loads(result.stdout))
    assert judge.is_valid() and set(ties.Judge(case, old).stated) <= set(judge.stated)


def test_an_update_that_must_move_a_chain_takes_no_needless_detour(tmp_path):
    (tmp_path / "ring.tsn").write_text("""param bytes = 6kB; network { rate = 1Gbps; }
        host camera, pc, valve; bridge s[0..3]; for i in 0..3 { link s[i] <-> s[(i + 1) % 3]; }
        link camera <-> s[0]; link pc <-> s[1]; link valve <-> s[2];
        flow image: camera -> pc { cycle = 1ms; payload = bytes; phase = 0us; }
        task look: pc { cycle = 1ms; duration = 300us; }
        flow verdict: pc -> valve { cycle = 1ms; size = 64B; }
        chain sort: image -> look -> verdict { deadline = 600us; }""")
    tsnc("solve", "ring.tsn", "-q", "-o", "plan.json", cwd=tmp_path)
    for seed in range(20):
        result = tsnc("update", "ring.tsn", "--from", "plan.json", "-D", "bytes=12kB", "--json",
                      "--seed", seed, cwd=tmp_path)
        assert [len(flow["hops"]) for flow in json.loads(result.stdout)["flows"]] == [3, 3]


STAR = "network { tick = 1us; processing = 1us; } host a, b, c; bridge s;" \
       "link a <-> s; link b <-> s; link c <-> s;"


def test_unequal_cycles_wait_only_as_long_as_they_must(tmp_path):
    """A sample takes 11us, and the reader 20us. Of its reads at 0, 400 and 800us, the one at 400us
    finds a sample that has waited 400us."""
    plan = solve(tmp_path, STAR + """
        flow sample: a -> b { cycle = 600us; duration = 5us; }
        task read: b { cycle = 400us; duration = 20us; }
        chain c: sample -> read;
        minimize chain_latency;""", "--engine", "search", expect=0)
    assert (plan["status"], latencies(plan)) == ("optimal", {"c": 431_000})


def test_a_chain_may_cross_the_end_of_its_cycle_and_close_a_loop(tmp_path):
    plan = solve(tmp_path, STAR + """
        task plant: a { cycle = 100us; duration = 30us; phase = 90us; }
        task control: b { cycle = 100us; duration = 48us; }
        flow up: a -> b { cycle = 100us; duration = 5us; }
        flow down: b -> a { cycle = 100us; duration = 5us; }
        chain there: plant -> up -> control { deadline = 89us; }
        chain back: control -> down -> plant { deadline = 89us; }
        """, "--engine", "search", expect=0)
    assert {task["name"]: task["start_ns"] for task in plan["tasks"]}["control"] == 31_000


def test_an_impossible_chain_goes_alone(tmp_path):
    plan = solve(tmp_path, STAR + """
        task sense: a { cycle = 100us; duration = 10us; }
        flow near: a -> b { cycle = 100us; duration = 5us; }
        flow far: a -> c { cycle = 100us; duration = 5us; }
        chain easy: sense -> near { deadline = 21us; }
        chain hard: sense -> far { deadline = 20us; }""", expect=1)
    assert latencies(plan) == {"easy": 21_000}
    assert [flow["name"] for flow in plan["rejected"]] == ["far"]
    assert [chain["name"] for chain in plan["rejected_chains"]] == ["hard"]


def test_admission_trades_whole_chains_by_utility(tmp_path):
    """The link into c holds two flows. Each chain needs it, and the lone flow is worth most."""
    plan = solve(tmp_path, STAR + """
        for i in 0..3 {
          flow ask[i]: a -> b { cycle = 100us; duration = 5us; }
          flow tell[i]: b -> c { cycle = 100us; duration = 40us; utility = 1 + i; }
          chain c[i]: ask[i] -> tell[i] { deadline = 95us; }
        }
        flow lone: a -> c { cycle = 100us; duration = 40us; utility = 10; }""", expect=1)
    assert {flow["name"] for flow in plan["flows"]} == {"lone", "ask[2]", "tell[2]"}


def test_the_search_keeps_thousands_of_differences(tmp_path):
    """They are declared against their order, and leave no room to spare."""
    plan = solve(tmp_path, STAR + """
        for i in reverse(0..2000) {
          flow f[i]: a -> b { cycle = 6ms; duration = 1us; }
          flow g[i]: c -> a { cycle = 6ms; duration = 1us; }
          constraint pair[i]: phase(g[i]) == phase(f[i]) + 2us;
          if i > 0 { constraint order[i]: phase(f[i]) - phase(f[i - 1]) >= 3us; }
        }""", "--engine", "search", expect=0)
    starts = {flow["name"]: flow["hops"][0]["start_ns"] for flow in plan["flows"]}
    assert all(starts[f"f[{i}]"] == 3000 * i == starts[f"g[{i}]"] - 2000 for i in range(2000))


def test_a_full_node_is_packed(tmp_path):
    """Halves, quarters and eighths that use all of the node's time."""
    solve(tmp_path, STAR + """
        for i in 0..4 { task slow[i]: a { cycle = 80us; duration = 5us; } }
        for i in 0..2 { task middle[i]: a { cycle = 40us; duration = 5us; } }
        task quick: a { cycle = 20us; duration = 10us; }""", "--engine", "search", expect=0)


def test_chains_from_one_task_leave_in_the_order_of_their_deadlines(tmp_path):
    """Each frame takes 1us on the first link, so no other order will do."""
    solve(tmp_path, STAR + """
        task tick: a { cycle = 1ms; duration = 10us; }
        for i in 0..300 {
          flow f[i]: a -> b { cycle = 1ms; duration = 1us; }
          chain c[i]: tick -> f[i] { deadline = 13us + (i * 7 % 300) * 1us; }
        }""", "--engine", "search", expect=0)


def test_a_task_leaves_running_unscheduled_flows_their_route_and_proof(tmp_path):
    net = """network { rate = 100Mbps; } host a, b; bridge s, t, u;
        link a <-> s; link s <-> t; link s <-> u; link u <-> t; link t <-> b;
        task work: a { cycle = 1ms; duration = 10us; }
        flow log: a -> b { cycle = 1ms; size = 500B; scheduled = false; priority = 2;
                           deadline = 900us; }
        """

    def update(text, expect):
        (tmp_path / "next.tsn").write_text(net + text)
        said = tsnc("update", "next.tsn", "--from", "plan.json", "--json", cwd=tmp_path,
                    expect=expect)
        plan = json.loads(said.stdout)
        return ["".join(hop["to"] for hop in flow["hops"]) for flow in plan["unscheduled"]]

    solve(tmp_path, net + "constraint round: not uses(log, s, t);", expect=0)
    assert update("", 0) == ["sutb"]
    assert update("flow big: a -> b { cycle = 1ms; size = 1500B; frames = 7; }", 3) == ["sutb"]
    assert update("constraint direct: not uses(log, u);", 0) == ["stb"]


@pytest.mark.parametrize("kind", ["", "scheduled = false; priority = 2;"])
@pytest.mark.parametrize("site", ["s[0], s[1]", "s[1], s[2]", "s[2], s[3]", "s[1]", "s[2]"])
def test_a_flow_avoids_a_site_anywhere_on_its_quickest_path(site, kind, tmp_path):
    plan = solve(tmp_path, f"""network {{ rate = 1Gbps; }} host a, b;
        link a <-> s[0]; link b <-> s[3];
        for i in 0..7 {{ bridge s[i]; link s[i] <-> s[(i + 1) % 7]; }}
        flow f: a -> b {{ cycle = 1ms; size = 100B; {kind} }}
        constraint away: not uses(f, {site});""", expect=0)
    flow, = plan["flows"] + plan["unscheduled"]
    assert [hop["to"] for hop in flow["hops"]] == ["s[0]", "s[6]", "s[5]", "s[4]", "s[3]", "b"]
