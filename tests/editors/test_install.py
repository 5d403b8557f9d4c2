"""`make setup` and `make deb`, without touching the system."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from support.tool import ENVIRONMENT, ROOT, TSNC


def run(*words, cwd=ROOT, **settings):
    """As from a shell, and not from within `make test`."""
    outside = {name: value for name, value in ENVIRONMENT.items() if not name.startswith("MAKE")}
    return subprocess.run(
        words, cwd=cwd, env={**outside, **settings}, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def with_programs(folder, **scripts):
    """A PATH on which these scripts come first."""
    for name, script in scripts.items():
        program = folder / name.replace("_", "-")
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
    return f"{folder}{os.pathsep}{ENVIRONMENT['PATH']}"


MARKERS = {"bison", "chromium", "python3-pulp", "clang-tidy", "libclang-rt-dev", "dpkg-dev"}


@pytest.mark.parametrize("goals, wanted", [
    ("demo", {"bison"}),
    ("test", {"bison", "chromium", "dpkg-dev"}),
    ("bench", {"bison", "python3-pulp"}),
    ("lint", {"bison", "clang-tidy"}),
    ("fuzz deb", {"bison", "libclang-rt-dev", "dpkg-dev"}),
    ("", MARKERS),
])
def test_setup_installs_what_its_goals_need(tmp_path, goals, wanted):
    path = with_programs(tmp_path, dpkg_query="exit 1", apt_get='echo "apt $*"', sudo='"$@"')
    skipped = [f"--assume-old={goal}" for goal in goals.split()]
    printed = run("make", "setup", *goals.split(), *skipped, PATH=path, TSNC_KERNEL=str(tmp_path))
    assert set(re.search("^apt install .*", printed, re.M)[0].split()) & MARKERS == wanted


@pytest.mark.parametrize("goal", ["demo", "test", "lint", "fuzz", "deb"])
def test_nothing_starts_before_the_packages_are_there(tmp_path, goal):
    path = with_programs(tmp_path, dpkg_query="exit 1", apt_get="exit 1", sudo='"$@"')
    script = f'make --keep-going setup {goal} BUILD="$0" || echo failed'
    printed = run("sh", "-c", script, tmp_path / "build", PATH=path).splitlines()
    assert printed[0].startswith("installing: ") and printed[1:] == ["failed"]
    assert not (tmp_path / "build").exists()


@pytest.mark.parametrize("words, jobs", [
    ("setup flags", ["-j7"]), ("-j3 flags", ["-j3"]), ("-j1 flags", ["-j1"]), ("dist flags", []),
])
def test_one_goal_gets_all_cores(tmp_path, words, jobs):
    (tmp_path / "flags.mk").write_text("flags:\n\t@echo $(MAKEFLAGS)\n")
    printed = run(
        "make", "-f", "Makefile", "-f", tmp_path / "flags.mk", "-o", "setup", "-o", "dist",
        *words.split(), PATH=with_programs(tmp_path, nproc="echo 7"),
    )
    assert re.findall(r"-j\d+", printed) == jobs


def test_z3_is_found_through_pkg_config(tmp_path):
    (tmp_path / "z3.pc").write_text(
        "Name: z3\nDescription: z3\nVersion: 4\nCflags: -I/opt/z3/inc\nLibs: -L/opt/z3/lib -lz3\n"
    )
    printed = run("make", "-n", f"BUILD={tmp_path}/build", PKG_CONFIG_PATH=str(tmp_path))
    assert "-isystem /opt/z3/inc" in printed and "-L/opt/z3/lib -lz3" in printed


def test_the_package_installs_plans_and_is_removed(tmp_path):
    settings = [f"BUILD={TSNC.parent}", f"DEB_FOLDER={tmp_path}"]
    run("make", "-s", "-o", "all", "deb", *settings, DPKG_DEB_COMPRESSOR_TYPE="none")
    [package] = tmp_path.glob("tsnc_*.deb")
    root = tmp_path / "root"
    (root / "var/lib/dpkg").mkdir(parents=True)
    dpkg = ["dpkg", f"--root={root}", f"--log={tmp_path}/log", "--force-not-root,depends,bad-path"]
    run(*dpkg, "--install", package)
    program = root / "usr/bin/tsnc"
    assert (root / "usr/share/nvim/site/syntax/tsn.vim").exists()

    (tmp_path / "ring.tsn").write_text(
        'import "std/topology"; ring(sw, 4); flow f: sw[0] -> sw[2] {cycle=1ms; duration=1us;}'
    )
    run(program, "solve", "ring.tsn", "--engine", "z3", "-o", "plan.json", cwd=tmp_path)
    run(program, "verify", "ring.tsn", "plan.json", cwd=tmp_path)

    depends = re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", package, "Depends"))
    shipped = {Path(path).name for path in run("dpkg", "--listfiles", *depends).split("\n")}
    needed = set(re.findall(r"NEEDED +(\S+)", run("objdump", "-p", program)))
    assert needed and needed <= shipped

    run(*dpkg, "--remove", "tsnc")
    assert [path.name for path in root.iterdir()] == ["var"]
