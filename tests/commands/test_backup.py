import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import store
from tests.support.in_force import put, run_at, version_of
from tests.support.runs import finished_run

PAGE = Path(__file__).parents[2] / "docs" / "administrators" / "service.md"
UNITS = dict(re.findall(r"```ini\n# \S+/(\S+)\n(.*?)```", PAGE.read_text("utf-8"), re.S))


def test_the_wrong_data_folder_is_named_and_nothing_is_written(estadillo, home):
    outcome = estadillo("backup", "copy.duckdb")
    assert (outcome.code, str(home) in outcome.err) == (2, True)
    assert not Path("copy.duckdb").exists() and not home.exists()


@pytest.mark.parametrize("place", ["gone", "gone/", "gone.d/", "gone/a.duckdb", "gone.d --keep 2"])
def test_a_missing_folder_is_refused(estadillo, place):
    store.save_runs([finished_run()])
    outcome = estadillo("backup", *place.split())
    assert (outcome.code, "folder" in outcome.err) == (2, True)
    assert not list(Path().glob("gone*"))


def test_the_nightly_command_keeps_the_last_backups_and_every_other_file(estadillo):
    command = shlex.split(re.search("ExecStart=(.*)", UNITS["estadillo-backup.service"])[1])
    nightly = [word.replace("/var/backups/estadillo", ".") for word in command[1:]]
    old = [Path(f"estadillo-202001{day:02}-033000.duckdb") for day in range(1, 16)]
    for file in (*old, mine := Path("estadillo-mine.duckdb")):
        file.touch()
    assert estadillo(*nightly).code == 2  # there is no history yet
    assert all(file.exists() for file in old)
    store.save_runs([finished_run()])
    made = estadillo(*nightly, "--json").json
    assert set(Path().glob("*.duckdb")) == {*old[2:], mine, Path(made["file"])}
    assert sorted(made["deleted"]) == [str(file) for file in old[:2]]


def test_restore_names_what_leaves_force(estadillo):
    put(first := run_at("North"))
    estadillo("backup", "copy.duckdb")
    put(second := version_of(first, {}))
    said = " ".join(estadillo("restore", "copy.duckdb").out.split())
    assert "North, 04/03/2030 05:30–13:15: Version 2 left force, and version 1 is in" in said
    assert second.id in said
    (undo,) = store.home().glob("before-restore-*.duckdb")
    (shift,) = estadillo("restore", undo, "--json").json["in_force"]
    assert (shift["left_run_id"], shift["run_id"], shift["version"]) == (first.id, second.id, 2)


@pytest.mark.skipif(
    not (shutil.which("systemd-analyze") or os.environ.get("CI")), reason="needs systemd's tools"
)
def test_systemd_accepts_the_units_of_the_manual(tmp_path):
    assert len(UNITS) == 3 and "\nKillMode=process\n" in UNITS["estadillo.service"]
    for name, unit in UNITS.items():
        (tmp_path / name).write_text(unit.replace("/opt/estadillo/bin/estadillo", sys.executable))
    command = ["systemd-analyze", "verify", *(tmp_path / name for name in UNITS)]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    # A misspelt key is only a warning, which names its file.
    assert (checked.returncode, "estadillo" in checked.stderr) == (0, False), checked.stderr
