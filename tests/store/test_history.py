import datetime
import sys
from dataclasses import replace

import pytest

import store
from data import demos
from solver import InputError, Settings, assess
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, Bundle, InputFile, read_bundle
from solver.settings import with_values
from solver.text import Text
from store.db.database import reading
from store.studies import study_files
from tests.support.runs import QUICK, broken_roster, bundle, finished_run, legal_result

pytestmark = pytest.mark.usefixtures("home")


def ids(**filters):
    return [run.id for run in store.list_runs(**filters)]


def count(table):
    with reading() as db:
        return db.run(f"SELECT count(*) FROM {table}")[0][0]


def test_a_new_history_is_empty():
    assert store.list_runs() == store.list_centres() == store.list_studies() == []


def test_a_run_comes_back_whole():
    settings = with_values(QUICK, {"seed": 7, "vns.order": "4-3-2-1", "rules.max_sectors": 4})
    details = {"name": "Monday", "notes": "n", "author": "a@example.org", "parent": "p"}
    run = store.new_run(bundle(), settings, start_from=broken_roster(), **details)
    run = run.ended(replace(assess(run.problem, broken_roster()), trace=legal_result().trace))
    store.save_runs([run])

    loaded = store.load_run(run.id)
    assert loaded == run
    assert loaded.settings == settings
    assert loaded.result.violations
    assert loaded.result.trace


def test_a_run_opens_without_reading_its_files_again():
    unreadable = {role: InputFile("x", b"no reader takes this") for role in bundle().files}
    run = finished_run(files=unreadable)
    store.save_runs([run])
    assert store.load_run(run.id).problem == bundle().problem


def test_an_ended_run_never_changes():
    run = finished_run()
    store.save_runs([run])
    store.save_runs([run.ended(assess(run.problem, broken_roster())), finished_run(id="other")])
    assert store.load_run(run.id) == run
    assert len(ids()) == 2


def test_a_name_given_while_it_ran_is_kept():
    run = store.new_run(bundle(), QUICK)
    store.save_runs([run])
    store.annotate(run.id, name="Renamed")
    store.save_runs([run.ended(legal_result())])
    loaded = store.load_run(run.id)
    assert (loaded.name, loaded.state) == ("Renamed", "finished")


def test_content_is_stored_once_and_goes_with_its_last_run():
    first, second = finished_run(), finished_run()
    store.save_runs([first])
    once = count("contents")
    store.save_runs([second])
    assert count("contents") == once

    store.delete_runs([first.id])
    assert store.load_run(second.id) == second
    store.delete_runs([second.id])
    assert count("contents") == count("attachments") == 0


def test_filters():
    def noon(day):
        return datetime.datetime(2026, 3, day, 12).astimezone()

    may = datetime.date(2026, 5, 1)
    store.save_runs(
        [
            finished_run(id="a", created=noon(1), centre="Norte", notes="Revisión", shift_date=may),
            finished_run(Settings(method="vns"), id="b", created=noon(2), centre="Sur", study="s"),
            finished_run(id="c", created=noon(3), centre="Sur", method="own", status="illegal"),
            finished_run(id="d", created=noon(4), centre="Sur", archived=True, state="stopped"),
        ]
    )
    assert ids() == ["c", "b", "a"]
    assert ids(limit=1) == ids(method="own") == ids(status="illegal") == ["c"]
    assert ids(centre="Sur") == ids(method=["vns", "own"]) == ["c", "b"]
    assert ids(archived=True) == ids(state="stopped", archived=None) == ["d"]
    assert ids(since=noon(2).date(), until=noon(2).date()) == ids(study="s") == ["b"]
    assert ids(shift_since=may, shift_until=may) == ids(search="REVISION") == ["a"]
    assert ids(ids=[]) == ids(search="%") == []
    assert store.run_centres() == ["Norte", "Sur"]


@pytest.mark.parametrize("text", ["'); DROP TABLE runs; --", "a\x00b\n<b>?$1"])
def test_names_are_only_text(text):
    store.save_runs([finished_run(id="a", centre=text)])
    store.annotate("a", name=text, notes=text)
    (run,) = store.list_runs(centre=text, search=text)
    assert run.name == run.notes == text


def test_a_name_that_is_not_unicode_is_still_saved():
    store.save_runs([finished_run(id="a", name="caf\udce9")])
    assert store.load_run("a").name == "caf?"


def test_archive_and_restore():
    store.save_runs([finished_run(id="a")])
    store.set_archived(["a"], True)
    assert ids() == []
    store.set_archived(["a"], False)
    assert ids() == ["a"]


@pytest.mark.parametrize("unknown", ["nothing", "../jobs", ""])
def test_an_unknown_run_is_refused_and_nothing_is_deleted(unknown):
    store.save_runs([finished_run(id="a")])
    with pytest.raises(InputError, match="There is no run"):
        store.load_run(unknown)
    with pytest.raises(InputError, match="There is no run"):
        store.delete_runs(["a", unknown])
    assert ids() == ["a"]


def test_the_fingerprint_follows_problem_rules_and_score_alone():
    def fingerprint(problem=None, **values):
        shift = Bundle(problem or bundle().problem, {})
        return store.new_run(shift, with_values(Settings(), values)).fingerprint

    problem, usual = bundle().problem, fingerprint()
    assert fingerprint(method="sa", seed=9, time_limit=3, staff="fewest") == usual
    assert fingerprint(replace(problem, shift="renamed", date=None, warnings=())) == usual
    assert fingerprint(**{"score.ranking": "conditions structure rests balance"}) == usual
    assert fingerprint(**{"score.currency_weight": 0}) == usual
    others = {
        fingerprint(**{"rules.max_sectors": 4}),
        fingerprint(**{"score.rests_weight": 0.2}),
        fingerprint(replace(problem, controllers=problem.controllers[1:])),
        fingerprint(replace(problem, affine=frozenset())),
        fingerprint(read_bundle(demos()[1].files).problem),
    }
    assert len(others - {usual}) == 5


def test_a_remembered_centre_completes_a_shift():
    store.remember_centre(bundle())
    store.remember_centre(bundle())
    (centre,) = store.list_centres()
    files = store.centre_files(centre.name)
    assert len(files) == len(CENTRE_ROLES)
    shift = [bundle().files[role] for role in SHIFT_ROLES]
    assert read_bundle(files + shift).problem.sectors == bundle().problem.sectors

    store.forget_centre(centre.name)
    assert store.list_centres() == store.centre_files(centre.name) == []


def test_a_study_keeps_its_record_and_takes_its_runs_when_deleted():
    files = list(bundle().files.values()) * 2
    study = store.Study("s", "Season", {"seeds": [1, 2]})
    store.save_study(study, files)
    study = replace(study, failures={"monday": Text("Bad.", "Mal.")})
    store.save_study(study)
    store.save_runs([finished_run(study="s"), finished_run(id="mine")])
    assert store.list_studies() == [store.load_study("s")] == [study]
    assert study_files("s") == files

    store.delete_study("s")
    assert ids() == ["mine"]
    with pytest.raises(InputError, match="no study"):
        store.load_study("s")


def test_the_saver_saves_full_batches_and_the_rest_even_after_an_error():
    with pytest.raises(KeyboardInterrupt), store.RunSaver(seconds=sys.maxsize, size=3) as saver:
        for _ in range(4):
            saver.add(finished_run())
        assert len(ids()) == 3
        raise KeyboardInterrupt
    assert len(ids()) == 4
