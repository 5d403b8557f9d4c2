"""What the tests of the language share."""

import os
import re

from support.tool import tsnc

CASES = int(os.environ.get("TSNC_CASES", "1"))


def flat(text, *options):
    """The spec in the flat core. It may be impossible, but must be well formed."""
    return tsnc("check", "--flat", "-", *options, stdin=text, expect=(0, 1)).stdout


def shown(expressions, prelude=""):
    """What each expression evaluates to, as `text` writes it."""
    links = "".join(
        f"link l[{index}]: a[{index}] -> b {{ interface = text({expression}); }}\n"
        for index, expression in enumerate(expressions)
    )
    printed = flat(f"{prelude}\nhost b, a[0..{len(expressions)}];\n{links}")
    values = re.findall(r'^link l\[\d+\]: .* interface = "(.*)"; }$', printed, re.M)
    assert len(values) == len(expressions)
    return values


def refusal(text, *options):
    """The codes of the errors in a spec that must have some."""
    said = tsnc("check", "-", *options, stdin=text, expect=2).stderr
    return re.findall(r"^error\[(\w+)\]", said, re.M)
