"""`-o OLD_PLAN`: whatever ends the run, the file holds the old plan or the whole new one."""

import json
import resource
import signal
import subprocess
import time

import pytest

from support.tool import ENVIRONMENT, TSNC, tsnc

SPEC = """
param first = 0;
network { tick = 1us; processing = 2us; }
for i in 0..8 { bridge n[i]; link n[i] <-> n[(i + 1) % 8]; }
for i in first..first + 200 {
  flow f[i]: n[i % 8] -> n[(i + 1 + i % 7) % 8] { cycle = 1ms; duration = 3us; }
}
"""
UPDATE = [TSNC, *"update spec.tsn -D first=20 --from plan.json -q -o plan.json".split()]


@pytest.fixture(name="plans")
def old_and_new_plan(tmp_path):
    (tmp_path / "spec.tsn").write_text(SPEC)
    tsnc("solve", "spec.tsn", "-q", "-o", "plan.json", cwd=tmp_path)
    old = (tmp_path / "plan.json").read_bytes()
    started = time.monotonic()
    tsnc(*UPDATE[1:], cwd=tmp_path)
    duration = time.monotonic() - started
    new = (tmp_path / "plan.json").read_bytes()
    assert new != old and len(json.loads(new)["flows"]) == 200
    (tmp_path / "plan.json").write_bytes(old)
    return old, new, duration


@pytest.mark.parametrize("on_limit", [signal.SIG_DFL, signal.SIG_IGN], ids=["killed", "refused"])
def test_a_write_that_ends_halfway_leaves_the_old_plan(plans, on_limit, tmp_path):
    old, new, _ = plans

    def limit_file_size():
        signal.signal(signal.SIGXFSZ, on_limit)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(new) // 2, len(new) // 2))

    result = subprocess.run(UPDATE, cwd=tmp_path, env=ENVIRONMENT, preexec_fn=limit_file_size,
                            capture_output=True)
    assert result.returncode in (4, -signal.SIGXFSZ)
    assert (tmp_path / "plan.json").read_bytes() == old


def test_a_kill_at_any_time_leaves_a_whole_plan(plans, tmp_path):
    old, new, duration = plans
    for tenths in range(0, 12, 2):
        (tmp_path / "plan.json").write_bytes(old)
        with subprocess.Popen(UPDATE, cwd=tmp_path, env=ENVIRONMENT) as process:
            time.sleep(duration * tenths / 10)
            process.kill()
        assert (tmp_path / "plan.json").read_bytes() in (old, new)


@pytest.mark.parametrize("engine", ["search", "gfh"])
def test_a_spent_budget_keeps_the_active_flows(plans, engine, tmp_path):
    tsnc(*UPDATE[1:], "--engine", engine, "--time-limit", "0.000001", cwd=tmp_path, expect=3)
    old, new = (json.loads(text) for text in (plans[0], (tmp_path / "plan.json").read_bytes()))
    assert new["flows"] == old["flows"][20:]
