"""Shell transcripts, as golden files and the docs' `console` blocks write them.

    # a comment, before the first command or after an empty line
    $ command, with any further lines after "> "
    what it prints, both streams together
    [exit code, unless 0]

In the output, a line of `...` stands for any lines, and `...` within a line for any text.
"""

import re
import subprocess
from dataclasses import dataclass, field

from support.tool import ENVIRONMENT


@dataclass
class Step:
    lead: list  # comments and empty lines before the command
    command: list
    expected: list = field(default_factory=list)


def split_lead(lines):
    """Takes the empty lines and comments that lead to the next command off the end of `lines`."""
    start = len(lines)
    for index in range(len(lines) - 1, -1, -1):
        if not lines[index]:
            start = index
        elif not lines[index].startswith("#"):
            break
    lead = lines[start:]
    del lines[start:]
    return lead


def parse(text):
    steps, header = [], []
    for line in text.splitlines():
        if line.startswith("$ "):
            steps.append(Step(split_lead(steps[-1].expected) if steps else header, [line[2:]]))
        elif not steps:
            header.append(line)
        elif (line.startswith("> ") or line == ">") and not steps[-1].expected:
            steps[-1].command.append(line[2:])
        else:
            steps[-1].expected.append(line)
    return steps


def run(step, folder):
    result = subprocess.run(
        ["bash", "-c", "\n".join(step.command)], cwd=folder, env=ENVIRONMENT, timeout=300,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )
    lines = result.stdout.decode("utf-8", "replace").rstrip("\n").splitlines()
    return lines + ([f"[{result.returncode}]"] if result.returncode else [])


def exit_line(lines):
    return [line for line in lines[-1:] if re.fullmatch(r"\[-?\d+\]", line)]


def matches(expected, actual):
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in expected
    )
    text = "".join(f"{line}\n" for line in actual)
    return exit_line(expected) == exit_line(actual) and re.fullmatch(pattern, text) is not None


def replay(text, folder):
    """Runs a transcript. Returns None if it holds, else the transcript as it really went."""
    steps, lines, holds = parse(text), [], True
    assert steps, "the transcript has no command"
    for step in steps:
        actual = run(step, folder)
        same = matches(step.expected, actual)
        holds = holds and same
        lines += step.lead + [f"$ {step.command[0]}"]
        lines += [f"> {line}".rstrip() for line in step.command[1:]]
        lines += step.expected if same else actual
    return None if holds else "".join(f"{line}\n" for line in lines)
