import json
import os
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

import cli
from tests.support.shared import SHARED, load_judge, reference

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # No test may touch the history of whoever runs it.
    home = tempfile.mkdtemp(prefix="estadillo-tests-")
    os.environ["ESTADILLO_HOME"] = home
    # The tests start many processes, and each would otherwise compile the sources again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    config.add_cleanup(lambda: shutil.rmtree(home, ignore_errors=True))


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if {"chromium", "cluster", "shared"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def absent(reason):
    """Skip for want of something, except in CI, which must have it."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(autouse=True)
def main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as `__main__`, which a spawned process would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty data folder."""
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def estadillo(home, tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in an empty folder and with an empty history."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ESTADILLO_LANGUAGE", raising=False)

    def run(*arguments):
        return Outcome(cli.run([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def shared():
    if not SHARED.exists():
        pytest.skip("there is no ../shared with the real cases and the judge")
    if not ((SHARED / "judge.py").exists() and reference()):
        absent("../shared lacks the real cases or the judge")
    return SHARED


@pytest.fixture(scope="session")
def judge(shared):
    return load_judge()


@pytest.fixture(scope="session")
def chromium():
    names = (os.environ.get("ESTADILLO_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        absent("no Chromium on PATH or in ESTADILLO_CHROMIUM")
    return Path(found)
