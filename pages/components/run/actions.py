"""What can be done to runs, from a run's page and from the history alike."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.run.describing import how_made
from pages.components.ui.dialogs import open_dialog
from pages.components.ui.language import moment, say, tr
from pages.components.ui.notices import confirm_deletion, guarded
from pages.components.ui.terms import run_name
from store import RunSummary


def rename_button(run: RunSummary) -> None:
    label = tr("Name and notes", "Nombre y notas")
    if may_change() and st.button(label, icon=":material/edit_note:"):
        open_dialog(label, lambda: _rename(run))


def copy_button(run: RunSummary) -> None:
    label = tr("Copy to the next day", "Copiar al día siguiente")
    if may_change() and st.button(label, icon=":material/content_copy:"):
        st.switch_page("pages/plan.py", query_params={"from": run.id, "day": "next"})


def archive_button(runs: Sequence[RunSummary]) -> None:
    restore = bool(runs) and all(run.archived for run in runs)
    label = tr("Restore", "Restaurar") if restore else tr("Archive", "Archivar")
    icon = ":material/unarchive:" if restore else ":material/archive:"
    if may_change() and st.button(label, icon=icon, disabled=not runs):
        store.set_archived([run.id for run in runs], not restore)
        st.rerun()


def delete_button(runs: Sequence[RunSummary]) -> None:
    if not may_change():
        return
    worked = {entry.run.id for entry in store.force_record()} & {run.id for run in runs}
    kept = tr(
        "A run that has been in force can be archived, but not deleted.",
        "Un estadillo que ha estado en vigor se puede archivar, pero no eliminar.",
    )
    if st.button(
        tr("Delete", "Eliminar"),
        icon=":material/delete:",
        disabled=bool(worked) or not runs,
        help=kept if worked else None,
    ):
        open_dialog(tr("Delete for good?", "¿Eliminar para siempre?"), lambda: _delete(runs))


def _rename(run: RunSummary) -> None:
    with guarded(), st.form("rename", border=False):
        name = st.text_input(tr("Name", "Nombre"), run.name, 120, placeholder=run_name(run))
        notes = st.text_area(tr("Notes", "Notas"), run.notes, max_chars=4000)
        if st.form_submit_button(tr("Save", "Guardar"), type="primary"):
            store.annotate(run.id, name=name.strip(), notes=notes.strip())
            st.rerun()


def _delete(runs: Sequence[RunSummary]) -> None:
    warning = tr(
        "This cannot be undone, and shared links will stop working. Archiving only hides a run.",
        "No se puede deshacer y sus enlaces dejarán de funcionar. Archivar solo los oculta.",
    )
    doomed = (f"{run_name(run)} ({say(how_made(run))}, {moment(run.created)})" for run in runs)
    if confirm_deletion(warning, doomed):
        with guarded():
            store.delete_runs([run.id for run in runs])
            st.switch_page("pages/history.py")
