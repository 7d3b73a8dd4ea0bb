"""Files written by version 1 from invented data. Every later release must open them."""

import gzip
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

import store
from commands.support.json_fields import run_json
from solver import assess
from solver.bundle import InputFile, read_bundle
from solver.rules import RULE_NAMES
from solver.settings import RuleSettings, ScoreSettings
from solver.settings.fields import setting
from solver.text import Text
from store.db import database, keys
from store.exports import EXTENSIONS
from studies import study_results
from tests.released.test_python import DEFAULTS

FIXTURES = Path(__file__).parents[1] / "fixtures"
FIXTURE_SETTINGS = DEFAULTS.keys() - {"vns.starts"}  # which came after they were written


def history(version):
    return gzip.decompress((FIXTURES / f"history-v{version}.duckdb.gz").read_bytes())


@pytest.fixture(params=["found in place", "restored"])
def old_history(request, home, tmp_path):
    content = history(1)
    if request.param == "restored":
        (tmp_path / "backup").write_bytes(content)
        store.restore_backup(tmp_path / "backup")
    else:
        home.mkdir()
        (home / "history.duckdb").write_bytes(content)


def test_a_version_1_history_opens_whole(old_history):
    runs = {run.method: store.load_run(run.id) for run in store.list_runs(archived=None)}
    assert {method: (run.state, run.status, run.controllers) for method, run in runs.items()} == {
        "vns": ("finished", "legal", 13),
        "own": ("finished", "legal", 13),
        "edited": ("finished", "illegal", 13),
        "template": ("finished", "legal", 11),
        "hybrid": ("failed", None, None),
    }
    solved, edited = runs["vns"], runs["edited"]
    assert (solved.name, solved.author) == ("Noche de prueba", "planner@example.org")
    assert (solved.settings.seed, solved.version) == (7, "0.1.0")
    assert solved.score == solved.result.score.total == pytest.approx(0.84209585)
    assert solved.result.trace
    assert {(run.hours, run.now, run.remedy) for run in store.list_runs(archived=None)} == {
        (solved.problem.hours(0, solved.problem.slots), None, None)
    }
    assert (edited.parent, edited.start_from) == (solved.id, solved.result.roster)
    assert "LC14" in {found.rule for found in edited.result.violations}
    assert runs["own"].archived
    assert runs["hybrid"].failure.es == "Sin memoria."
    assert all(store.export_run(edited, extension, "es") for extension in EXTENSIONS)

    (study,) = store.list_studies()
    assert [run.id for run in study_results(study.id).runs] == [runs["template"].id]
    (centre,) = store.list_centres()
    assert set(store.centre_files(centre.name)) < set(solved.files.values())

    # A run made today of the same files still stands in one table with the old ones.
    today = store.new_run(read_bundle(list(solved.files.values())), solved.settings)
    store.save_runs([today.ended(solved.result)])
    assert {run.fingerprint for run in store.list_runs(archived=None)} == {"4afb461fe2063e49"}


def test_a_version_1_history_that_cannot_be_written_is_read_and_backed_up(
    home, tmp_path, monkeypatch
):
    home.mkdir()
    (home / "history.duckdb").write_bytes(history(1))
    connect = database.connect

    def on_a_read_only_disk(path, *, read_only=False):  # permissions do not stop an administrator
        if path.parent == home and not read_only:
            raise PermissionError("Read-only file system")
        return connect(path, read_only=read_only)

    monkeypatch.setattr(database, "connect", on_a_read_only_disk)
    assert store.load_run(store.list_runs(method="vns")[0].id).result.trace
    assert store.list_in_force() == ()
    assert store.back_up(tmp_path / "backup") == 5
    assert (home / "history.duckdb").read_bytes() == history(1)


def test_a_version_1_archive_is_imported_whole(home):
    store.import_archive(InputFile("run-v1.zip", (FIXTURES / "run-v1.zip").read_bytes()))
    run = store.load_run("mended")
    assert (run.name, run.status, run.controllers) == ("Reparado", "legal", 13)
    assert (run.settings.goal, run.parent, len(run.files)) == ("repair", "edited", 7)
    assert run.score == pytest.approx(0.89683211)
    assert run.result.roster.changes_from(run.start_from)
    assert run.result.trace
    assert run.fingerprint == "4afb461fe2063e49"
    assert run.setting_names == FIXTURE_SETTINGS


def test_an_old_run_shows_no_later_rule(old_history, monkeypatch):
    monkeypatch.setitem(RULE_NAMES, "LC99", Text("A later rule", "Una regla posterior"))
    old = store.load_run(store.list_runs(method="vns")[0].id)
    assert old.result.rules_checked == tuple(f"LC{number}" for number in range(1, 15))
    assert b"A later rule" not in store.export_run(old, ".html", "en")

    today = store.new_run(old.bundle, old.settings)
    store.save_runs([today.ended(assess(old.problem, old.result.roster))])
    assert b"A later rule" in store.export_run(store.load_run(today.id), ".html", "en")


def test_an_old_run_shows_no_later_setting(old_history):
    run = store.load_run(store.list_runs(method="vns")[0].id)
    assert run_json(run, "en")["settings"].keys() == FIXTURE_SETTINGS
    today = store.new_run(run.bundle, run.settings).ended(run.result)
    assert b">Starts<" in store.export_run(today, ".html", "en")
    assert b">Starts<" not in store.export_run(run, ".html", "en")


def test_a_later_setting_alters_a_fingerprint_only_off_its_default(monkeypatch):
    @dataclass(frozen=True)
    class LaterRules(RuleSettings):
        later: int = setting(3, ("Later", "Posterior"), ("", ""), within=(1, 9))

    released = keys.fingerprint("shift", RuleSettings(), ScoreSettings())
    monkeypatch.setattr(keys, "RuleSettings", LaterRules)
    assert keys.fingerprint("shift", LaterRules(), ScoreSettings()) == released
    assert keys.fingerprint("shift", LaterRules(later=4), ScoreSettings()) != released


def test_a_job_folder_left_by_version_1_is_recovered(home):
    with zipfile.ZipFile(FIXTURES / "job-v1.zip") as left:
        left.extractall(home / "jobs")
    run = store.load_run("cut-off")
    assert (run.state, run.status, run.version) == ("interrupted", "legal", "0.1.0")
    assert run.result.trace
    assert not list((home / "jobs").iterdir())
