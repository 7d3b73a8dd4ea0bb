"""Schema 2 and archive format 2, from invented data. Every later release must open them."""

import datetime

import pytest

import store
from solver import Limit, assess
from solver.bundle import InputFile, read_bundle
from solver.changes import disruption
from store.exports import EXTENSIONS
from tests.store.test_fixtures import FIXTURES, history

PLANNER = "planner@example.org"


def assert_is_the_replan(run):
    assert (run.status, run.now, run.parent, run.hours) == ("legal", "10:10", "plan", "05:30–13:15")
    assert (run.fingerprint, run.score) == ("e0022cce2ad39fb8", pytest.approx(0.89854422))
    people = {person.name: person for person in run.problem.controllers}
    assert people["C4"].limits == (Limit("other_duty", 60, 66, None, "Reunión"),)
    assert (people["C6"].leaves, people["C6"].end, people["C9"].away) == (True, 54, ((70, 76),))
    assert people["R1"].arrives
    assert disruption(run.problem, run.result.roster, run.settings).total == 53
    assert all(store.export_run(run, extension, "es") for extension in EXTENSIONS)


@pytest.mark.parametrize("way", ["found in place", "restored"])
def test_a_version_2_history_opens_whole(home, tmp_path, way):
    if way == "restored":
        (tmp_path / "backup").write_bytes(history(2))
        store.restore_backup(tmp_path / "backup")
    else:
        home.mkdir()
        (home / "history.duckdb").write_bytes(history(2))
    assert len(store.list_runs()) == 6
    plan, replan = store.load_run("plan"), store.load_run("replan")
    assert_is_the_replan(replan)
    assert replan.problem.plan == plan.result.roster
    today = store.new_run(read_bundle(plan.files.values()), plan.settings)
    assert today.fingerprint == plan.fingerprint == "4852526cd3a77130"

    remedies = store.remedies_of("impossible")
    assert remedies.complete
    assert [(run.remedy, run.status) for run in remedies.runs] == [
        ("call_in", "legal"),
        ("reduce_opening", "legal"),
        ("least_breach", "illegal"),
    ]
    called = store.load_run(remedies.runs[0].id)
    assert called.remedy_message.en.startswith("Call in 2 controllers")
    assert assess(called.problem, called.result.roster).status == "legal"

    latest, first = store.force_record("Valdemora", datetime.date(2030, 3, 4))
    assert store.list_in_force() == (latest,)
    assert (latest.run.id, latest.version, latest.reason) == ("replan", 2, "C6 is ill")
    assert (latest.people, first.author) == (("C7", "C1", "C6", "C9", "R1"), PLANNER)
    assert latest.changes[0].en.startswith("10:00 C6 is away")

    assert [draft.title for draft in store.list_drafts(PLANNER)] == ["Mañana"]
    assert store.load_draft(PLANNER, "note", "tomorrow") == b"C1;PTD\n"
    assert store.centre_zone("Valdemora") == "Europe/Madrid"
    assert [person.barred for person in store.centre_people("Valdemora")] == [{"HAYA"}, set()]
    assert len(store.centre_files("Valdemora")) == 4


def test_a_version_2_archive_is_imported_as_a_replan(home):
    store.import_archive(InputFile("run-v2.zip", (FIXTURES / "run-v2.zip").read_bytes()))
    assert_is_the_replan(store.load_run("replan"))
