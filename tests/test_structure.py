"""Within a layer too, code depends only on what lies below it, and a name means one thing."""

import re
import subprocess
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from support.tool import ROOT, TSNC

SOURCES = ROOT / "src"


def files(pattern):
    return {str(path.relative_to(SOURCES)): path for path in sorted(SOURCES.rglob(pattern))
            if "assets" not in path.parts}


def circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_no_headers_include_each_other():
    graph = {name: re.findall(r'#include "(.*)"', path.read_text("utf-8"))
             for name, path in files("*.h").items()}
    assert "base/out.h" in graph["base/json.h"]
    assert circle_in(graph) is None


def test_no_files_call_each_other():
    """A table, such as that of the commands, may still be read by the functions that it lists."""
    objects = [name[:-1] + "o" for name in files("*.c")]
    listing = subprocess.run(["nm", "-A", "-g", "-P", *objects], cwd=TSNC.parent / "src",
                             check=True, capture_output=True, text=True).stdout
    symbols = re.findall(r"^(\S+): (\S+) (\w)", listing, re.M)
    homes = {symbol: name for name, symbol, kind in symbols if kind == "T"}
    graph = defaultdict(set)
    for name, symbol, kind in symbols:
        if kind == "U" and symbol in homes:
            graph[name].add(homes[symbol])
    assert "job/job.o" in graph["cli/cmd_update.o"]
    assert circle_in(graph) is None


def test_no_two_headers_name_a_type_alike():
    homes = defaultdict(list)
    for name, path in files("*.h").items():
        for word in re.findall(r"^(?:\}|typedef (?!struct \w+ \w+;).*) ([A-Z]\w+);",
                               path.read_text("utf-8"), re.M):
            homes[word].append(name)
    assert homes["Problem"] == ["net/problem.h"]
    assert {word: names for word, names in homes.items() if len(names) > 1} == {}
