"""Puts tests/ on the import path, so that every test can import from `support`."""

import pytest

pytest.register_assert_rewrite("support")
