"""Schema 3 and archive format 3, from invented data. Every later release must open them."""

import pytest

import store
from solver import assess
from solver.bundle import InputFile
from store.exports import EXTENSIONS
from tests.store.test_fixtures import FIXTURES, history

HAPPENED = [
    "Ana (PTD, Valdemora Norte) arrives at 10:10",
    "C3 leaves at 10:00",
    "C5 has other duty, 12:00–12:30",
]


def assert_is_the_replan(run):
    assert (run.status, run.now, run.fingerprint) == ("legal", "10:10", "119e733fb8cc2baa")
    assert (run.score, run.settings.reserve) == (pytest.approx(0.89538238), True)
    assert [event.message(run.problem).en for event in store.what_happened(run, None)] == HAPPENED
    assert [(one.name, one.instructor) for one in run.problem.others] == [("S1", ""), ("A1", "C4")]
    assert any("who covered" in str(note) for note in run.problem.cautions)
    assert all(store.export_run(run, extension, "es") for extension in EXTENSIONS)


@pytest.mark.parametrize("way", ["found in place", "restored"])
def test_a_version_3_history_opens_whole(home, tmp_path, way):
    if way == "restored":
        (tmp_path / "backup").write_bytes(history(3))
        store.restore_backup(tmp_path / "backup")
    else:
        home.mkdir()
        (home / "history.duckdb").write_bytes(history(3))
    runs = {run.name: store.load_run(run.id) for run in store.list_runs()}
    assert set(runs) == {"plan", "replan", "team", "night"}
    for run in runs.values():
        assert assess(run.problem, run.roster, run.settings).score == run.result.score
    assert_is_the_replan(runs["replan"])

    team, night = runs["team"], runs["night"]
    assert (team.problem.step_minutes, team.settings.rules.seat_order) == (2.5, "planner_first")
    assert (team.fingerprint, night.fingerprint) == ("a516d90b1c1e79f0", "276a8f0288357c65")
    assert (night.hours, night.minutes, night.problem.clock(57)) == ("22:15–07:30", 615, "02:00B")

    # A restore took version 2 out of force.
    latest, first = store.force_record("Valdemora")
    assert (first.version, latest.version, latest.run.name) == (1, 3, "replan")
    assert [text.en for text in latest.happened] == HAPPENED
    assert store.centre_choices("Valdemora") == {"reserve": True}


def test_a_version_3_archive_is_imported_with_its_events(home):
    store.import_archive(InputFile("run-v3.zip", (FIXTURES / "run-v3.zip").read_bytes()))
    (run,) = store.list_runs()
    assert_is_the_replan(store.load_run(run.id))
