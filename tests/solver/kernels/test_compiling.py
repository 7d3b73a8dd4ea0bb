"""The compiled cache heals by itself, and says whenever it compiles."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

SCRIPT = """
import sys
if "full" in sys.argv:
    import resource
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
from solver.kernels.compiling import entry, prepare

@entry
def double(number: int) -> int:
    return 2 * number

prepare(lambda: print("compiling"))
print(double(21))
"""
COMPILES, LOADS = ["compiling", "42"], ["42"]


@pytest.fixture
def start(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)

    def run(*arguments, **variables):
        env = os.environ | {"ESTADILLO_CACHE": str(tmp_path / "cache")} | variables
        command = [sys.executable, "-B", tmp_path / "script.py", *arguments]
        return subprocess.check_output(command, env=env, text=True).split()

    return run


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [("nbi", lambda _: b""), ("nbc", lambda code: code[:900] + b"??" + code[902:])],
    ids=["emptied index", "altered code"],
)
def test_a_damaged_file_is_compiled_again_once(start, tmp_path, suffix, damage):
    assert start() == COMPILES
    (file,) = tmp_path.glob(f"cache/*/*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [start(), start()] == [COMPILES, LOADS]


@pytest.mark.skipif(os.name == "nt", reason="it limits the size of files, which Windows cannot")
def test_a_full_disk_costs_only_the_cache(start):
    assert [start("full"), start(), start()] == [COMPILES, COMPILES, LOADS]


def test_compiling_for_another_processor_is_announced(start):
    assert [start(NUMBA_CPU_NAME="generic"), start(), start()] == [COMPILES, COMPILES, LOADS]
