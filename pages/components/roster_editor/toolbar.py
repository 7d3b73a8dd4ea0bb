"""Undoing, redoing, saving and discarding the draft."""

from __future__ import annotations

from contextlib import suppress
from typing import NoReturn

import streamlit as st

import store
from pages.components.frame.shell import open_run
from pages.components.roster_editor.actions import attempt
from pages.components.roster_editor.draft import RosterDraft, draft_of
from pages.components.roster_editor.improve import improve_form
from pages.components.roster_editor.verdict import judge, show_standing
from pages.components.ui.language import tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice, show_error
from solver import InputError
from solver.export import roster_csv


def show_tools(draft: RosterDraft) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            tr("Undo", "Deshacer"),
            key="edit.undo",
            on_click=attempt,
            args=(draft, draft.revision, draft.undo),
            disabled=not draft.steps,
        )
        st.button(
            tr("Redo", "Rehacer"),
            key="edit.redo",
            on_click=attempt,
            args=(draft, draft.revision, draft.redo),
            disabled=not draft.undone,
        )
        improve = st.button(tr("Improve…", "Mejorar…"), key="edit.improve")
        save = st.button(
            tr("Save…", "Guardar…"),
            key="edit.save",
            type="primary",
            disabled=not draft.steps,
            width="stretch",
        )
    if improve:
        st.dialog(tr("Improve", "Mejorar"))(_improve)(draft.saved)
    if save:
        st.dialog(tr("Save as a new run", "Guardar como estadillo nuevo"))(_save)(draft.saved)


def keep_draft(draft: RosterDraft) -> InputError | None:
    """Store the draft, and return the error that prevented it, if any."""
    try:
        draft.keep()
    except InputError as error:
        return error
    return None


def show_keeping(draft: RosterDraft, failure: InputError | None) -> None:
    if failure:
        headline = tr("The draft could not be stored", "No se ha podido guardar el borrador")
        notice("bad", headline, [note.text for note in failure.notes])
    elif draft.steps:
        with inline(key="kept"):
            count = len(draft.steps)
            st.caption(tr(f"Draft kept. Edits: {count}", f"Borrador a salvo. Cambios: {count}"))
            with st.popover(tr("Discard", "Descartar"), type="tertiary"):
                st.button(
                    tr("Discard all my edits", "Descartar todos mis cambios"),
                    on_click=attempt,
                    args=(draft, draft.revision, draft.discard),
                )


def _improve(run: store.Run) -> None:
    with guarded():
        draft = draft_of(run)
        if started := improve_form(draft, legal=judge(draft).status == "legal"):
            _leave(draft, started)


def _save(run: store.Run) -> None:
    with guarded():
        draft = draft_of(run)
        show_standing(draft, judge(draft))
        notice("info", tr("Your edits", "Sus cambios"), [step.told for step in draft.steps])
        name = st.text_input(tr("Name (optional)", "Nombre (opcional)"), max_chars=200)
        st.caption(tr("The original run stays as it is.", "El estadillo original no cambia."))
        if not st.button(tr("Save", "Guardar"), type="primary", disabled=not draft.steps):
            return
        if not draft.steps:  # another tab has saved them
            return
        saved = draft.as_run(name.strip())
        try:
            store.save_runs([saved])
        except store.StorageError as error:
            show_error(error)
            content = roster_csv(saved.problem, draft.roster)
            label = tr("Download the roster", "Descargar el estadillo")
            st.download_button(label, content, "DistribucionInicial.csv", on_click="ignore")
            return
        _leave(draft, saved)


def _leave(draft: RosterDraft, run: store.Run) -> NoReturn:
    """Go to the `run` that now holds the draft's edits."""
    draft.discard()
    with suppress(store.StorageError):  # at worst the draft is offered again
        draft.keep()
    open_run(run.id)
