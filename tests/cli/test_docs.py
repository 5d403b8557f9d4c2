"""The examples in the docs run, in order, in one folder for each page, with examples/ beside them.

```console     a transcript
```tsn         a spec that `tsnc check` must accept
```LANG NAME   is saved as NAME for the transcripts that follow
"""

import re
import shutil

import pytest

from support import transcript
from support.tool import ROOT, tsnc

PAGES = sorted([*ROOT.glob("README.md"), *(ROOT / "docs").glob("*.md")])
RUNNABLE = re.compile(r"^```(console|tsn|\w+ \S+)\n(.*?)^```$", re.M | re.S)


def named(pages):
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@named([page for page in PAGES if RUNNABLE.search(page.read_text("utf-8"))])
def test_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for info, text in RUNNABLE.findall(page.read_text("utf-8")):
        if info == "console":
            assert (transcript.replay(text, tmp_path) or text) == text
        elif info == "tsn":
            tsnc("check", "-", stdin=text, cwd=tmp_path)
        else:
            (tmp_path / info.split()[1]).write_text(text, "utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"\(.*?\)|[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@named(PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.M | re.S)
    links = re.findall(r"\]\((?!https?:)([^)]+)", prose)
    assert [link for link in links if not leads_somewhere(page, link)] == []
