import json
from dataclasses import dataclass

import pytest

import cli
from tests.support.runs import write_bundle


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


@pytest.fixture
def shift(tmp_path):
    """A folder with the seven files of a demo."""
    return write_bundle(tmp_path / "shift")
