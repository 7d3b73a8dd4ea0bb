"""A viewer's change is refused where it is made, whatever a page offers."""

import pytest
from streamlit.testing.v1 import AppTest

import store
import studies
from pages.components.auth import login
from pages.components.auth.access import Access
from solver import InputError, Settings
from solver.bundle import InputFile
from tests.support.demo_runs import finished_run
from tests.support.in_force import put, run_at
from tests.support.studies import demo_files


def with_a_callback(change):
    import streamlit as st

    from pages.components.frame.shell import page
    from solver.text import Text

    page(Text("", ""), lambda: st.button("Change", on_click=change))


@pytest.mark.parametrize(
    ("access", "refusal"), [(Access("viewer"), login.VIEWER), (Access(expired=True), login.EXPIRED)]
)
def test_every_change_is_refused_even_in_a_callback(access, refusal, home, monkeypatch):
    run, spare = run_at("Watched"), run_at("Watched")
    entry, archive = put(run), InputFile("run.zip", store.export_archive(finished_run()))
    manifest = studies.season_manifest(demo_files("morning"), studies.Overrides("S", ["template"]))
    study = studies.create_study(manifest)
    changes = [
        lambda: store.start_runs([store.new_run(run.bundle, Settings(method="template"))]),
        lambda: store.save_runs([finished_run()]),
        lambda: store.stop_run(spare.id),
        lambda: store.annotate(spare.id, name="Mine"),
        lambda: store.set_archived([spare.id], True),
        lambda: store.delete_runs([spare.id]),
        lambda: store.import_archive(archive),
        lambda: put(spare),
        lambda: store.withdraw(entry.number, ""),
        lambda: store.remember_centre(run.bundle),
        lambda: store.forget_centre("Watched"),
        lambda: store.set_centre_zone("Watched", "UTC"),
        lambda: store.set_centre_people("Watched", []),
        lambda: store.save_draft("me", "edit", run.id, b""),
        lambda: studies.create_study(manifest),
        lambda: studies.start_study(study.id),
        lambda: studies.stop_study(study.id),
        lambda: studies.remove_study(study.id),
    ]
    refusals, before = [], (store.list_runs(archived=None), store.force_record())

    def try_them_all():
        for change in changes:
            try:
                change()
            except InputError as error:
                refusals.append(error.notes[0].message)

    monkeypatch.setattr("store.db.guard._guard", None)  # and so back to none afterwards
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)  # this app has no pages
    app = AppTest.from_function(with_a_callback, args=(try_them_all,), default_timeout=60).run()
    monkeypatch.setattr(login, "_access", lambda: access)
    app.button[0].click().run()
    assert refusals == [refusal] * len(changes)
    assert (store.list_runs(archived=None), store.force_record()) == before
