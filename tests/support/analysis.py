"""Runs `tsnc analyze`, and imports the script that it emits."""

import importlib.util
import json

from support.tool import tsnc


def analyze(spec, *options, expect=0):
    """The results for the text of a spec, by element name."""
    output = tsnc("analyze", "-", "--json", *options, stdin=spec, expect=expect).stdout
    return {element["name"]: element for element in json.loads(output)["elements"]}


def load_script(path):
    description = importlib.util.spec_from_file_location("emitted", path)
    script = importlib.util.module_from_spec(description)
    description.loader.exec_module(script)
    return script


def analyze_with_script(spec, folder, *options):
    """The results, and the emitted script as a module."""
    path = folder / "emitted.py"
    results = analyze(spec, "--script", path, *options)
    return results, load_script(path)


def pairs(figures):
    """{kind: (time, size)} for the curves that apply, from a result or its `pessimism`."""
    kinds = ["time_variant", "direct", "leftover", "whole_frames"]
    return {kind: tuple(figures[kind].values()) for kind in kinds if figures.get(kind)}
