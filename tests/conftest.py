"""Puts tests/ on the import path, so that every test can import from `support`."""

import pytest

pytest.register_assert_rewrite("support")


def pytest_configure(config):
    config.addinivalue_line("markers", "large: too large to run under the sanitizers")


def pytest_runtest_setup(item):
    from support.tool import TSNC  # only after the line above has registered `support`

    if item.get_closest_marker("large") and TSNC.parent.name == "sanitize":
        pytest.skip("too large for the sanitizers")
