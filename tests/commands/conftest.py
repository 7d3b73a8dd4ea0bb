import pytest

from tests.support.runs import write_bundle


@pytest.fixture
def shift(tmp_path):
    """A folder with the seven files of a demo."""
    return write_bundle(tmp_path / "shift")
