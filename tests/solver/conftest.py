import sys

import pytest


@pytest.fixture
def without_or_tools(monkeypatch):
    """As on a Python for which it has no wheel."""
    for name in ["ortools", *(name for name in sys.modules if name.startswith("ortools."))]:
        monkeypatch.setitem(sys.modules, name, None)
