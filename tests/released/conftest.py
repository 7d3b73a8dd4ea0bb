import pytest


@pytest.fixture
def ask(estadillo):
    """The JSON of a command line that must end with this code. Paths follow the words."""

    def run(words, *paths, code=0):
        outcome = estadillo(*words.split(), *paths, "--json")
        assert outcome.code == code, outcome.err
        return outcome.json

    return run
