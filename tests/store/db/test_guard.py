import inspect

import pytest

import store
import studies
from solver import InputError
from solver.text import Text
from store.jobs.folder import Job
from tests.support.runs import QUICK, bundle
from tests.support.studies import write_season

# Every other function that `store` exports must be refused, so a new one cannot be forgotten.
CHANGE_NOTHING = {
    *("back_up", "restore_notices", "centre_choices", "zone_of_files"),
    *("centre_files", "centre_people", "centre_zone", "processors", "export_archive"),
    *("export_run", "force_record", "home", "in_force_for", "keep_worker_ready", "list_centres"),
    *("list_drafts", "list_in_force", "list_runs", "list_studies", "load_draft", "load_run"),
    *("load_study", "new_id", "new_run", "product_version", "remedies_of", "run_centres"),
    *("run_report", "set_guard", "watch", "digest", "problem_key", "read_archive_file"),
    *("compare_with_remembered", "read_shift", "run_facts", "study_files", "differences_between"),
    *("centre_now", "change_mark", "duties_on", "other_shifts"),
    *("review_for_force", "redone", "from_now", "judged_replan"),
    *("plan_of", "replan_of", "retold", "told_since"),
    *("unasked_recalls", "version_before", "what_happened", "worked_from"),
    *("by_shift", "shift_name", "sources_of"),
    *("plain_event", "read_event", "with_serving_step"),
}
EXPORTED = {name: getattr(store, name) for name in store.__all__ if name not in CHANGE_NOTHING}


@pytest.fixture
def refuse(home):
    yield lambda: store.set_guard(lambda: Text("Only looking", "Solo mira"))
    store.set_guard(None)


@pytest.mark.parametrize("function", list(filter(inspect.isfunction, EXPORTED.values())))
def test_every_change_is_refused_before_it_begins(refuse, function):
    refuse()
    parameters = inspect.signature(function).parameters
    with pytest.raises(InputError, match="Only looking"):
        function(**dict.fromkeys(parameters))


def test_studies_are_guarded_too(refuse, tmp_path):
    manifest = studies.read_manifest([write_season(tmp_path / "season", "morning")])
    id = studies.create_study(manifest).id
    refuse()
    with pytest.raises(InputError, match="Only looking"):
        studies.create_study(manifest)
    for act in (studies.start_study, studies.run_study, studies.stop_study, studies.remove_study):
        with pytest.raises(InputError, match="Only looking"):
            act(id)


def test_a_dead_run_is_recovered_whoever_looks(refuse):
    job = Job.create(store.new_run(bundle(), QUICK))
    job.started()
    refuse()
    assert [run.state for run in store.list_runs()] == ["interrupted"]
