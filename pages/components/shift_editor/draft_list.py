"""A planner's drafts: those to go on with, and what can be done with the open one."""

from __future__ import annotations

from functools import partial

import streamlit as st

import store
from pages.components.shift_editor.draft import OPEN
from pages.components.shift_editor.editor_state import EditorState, switch_draft
from pages.components.ui.language import escape_markdown, moment, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded
from pages.components.upload.checklist import zipped

MOST_SHOWN = 20


def show_drafts(state: EditorState) -> None:
    others = [draft for draft in store.list_drafts(state.user, OPEN) if draft.key != state.key]
    if not others:
        return
    st.markdown(f"**{tr('Or go on with a draft', 'O siga con un borrador')}**")
    for draft in others[:MOST_SHOWN]:
        with inline(key=f"draft-{draft.key}"):
            title = draft.title or tr("Some files", "Unos archivos")
            st.button(
                escape_markdown(title),
                key=f"open.{draft.key}",
                on_click=switch_draft,
                args=(draft.key,),
            )
            st.caption(moment(draft.saved), width="content")
            if st.button(tr("Discard", "Descartar"), key=f"drop.{draft.key}", type="tertiary"):
                with guarded():
                    store.drop_draft(state.user, OPEN, draft.key)
                    st.rerun()


def show_tools(state: EditorState) -> None:
    st.button(
        tr("Undo", "Deshacer"),
        icon=":material/undo:",
        type="tertiary",
        disabled=not state.earlier,
        on_click=state.undo,
    )
    st.download_button(
        tr("Download the files", "Descargar los archivos"),
        partial(zipped, list(state.shown.files.values())),
        tr("estadillo-shift.zip", "estadillo-turno.zip"),
        "application/zip",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    st.button(
        tr("Another shift", "Otro turno"),
        icon=":material/add:",
        type="tertiary",
        on_click=switch_draft,
    )
