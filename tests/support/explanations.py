"""The texts of `tsnc explain`, whose form src/diagnostics/catalog.h describes."""

import re

from support.tool import ROOT

# Each code with its text.
ENTRIES = [entry for path in sorted((ROOT / "src/diagnostics/assets").glob("*.md"))
           for entry in re.findall(r"^## (\S+) (.*?)(?=^## |\Z)", path.read_text("utf-8"),
                                   re.M | re.S)]

EXAMPLES = {code: example for code, text in ENTRIES
            for example in re.findall(r"^```example\n(.*?)^```", text, re.M | re.S)}
