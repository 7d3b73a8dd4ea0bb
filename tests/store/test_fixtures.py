"""Files written by version 1 from invented data. Every later release must open them."""

import gzip
from pathlib import Path

import pytest

import store
from solver.bundle import InputFile, read_bundle
from store.exports import EXTENSIONS
from studies import study_results

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(params=["found in place", "restored"])
def old_history(request, home, tmp_path):
    content = gzip.decompress((FIXTURES / "history-v1.duckdb.gz").read_bytes())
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
    assert len({run.fingerprint for run in store.list_runs()}) == 1


def test_a_version_1_archive_is_imported_whole(home):
    store.import_archive(InputFile("run-v1.zip", (FIXTURES / "run-v1.zip").read_bytes()))
    run = store.load_run("mended")
    assert (run.name, run.status, run.controllers) == ("Reparado", "legal", 13)
    assert (run.settings.goal, run.parent, len(run.files)) == ("repair", "edited", 7)
    assert run.score == pytest.approx(0.89683211)
    assert run.result.roster.changes_from(run.start_from)
    assert run.result.trace
