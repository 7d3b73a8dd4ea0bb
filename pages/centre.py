"""Type a new centre in, or change a remembered one: `?centre=NAME`."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import VIEWER, current_user, may_change
from pages.components.centre_editor.draft import CentreDraft
from pages.components.centre_editor.tables import show_table, take_typing
from pages.components.frame.shell import page, show_title
from pages.components.shift_editor.editor_state import switch_draft
from pages.components.shift_editor.view import STYLE
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, note_at_row, notice
from pages.components.upload.centre_choice import remembered_files
from pages.components.upload.checklist import zipped
from solver.bundle import sort_files
from solver.bundle.rewrite.centre_faults import centre_notes
from solver.bundle.rewrite.centre_sheet import CentreSheet, files_after
from solver.bundle.tabular.spelling import MAX_NAME_LENGTH, fold
from solver.text import Text

NEW_CENTRE = Text("New centre", "Nuevo centro")
STRICTEST = Text(
    "Left empty, an executive rests before changing sector, and every sector counts apart.",
    "Si se dejan vacíos, el ejecutivo descansa antes de cambiar de sector, y cada sector cuenta "
    "por separado.",
)


def centre_page() -> None:
    if not may_change():
        notice("info", VIEWER)
        return
    draft = open_draft(st.query_params.get("centre", ""))
    take_typing(draft)
    st.html(STYLE)
    show_title(draft.before.name or NEW_CENTRE)
    with inline():
        if not draft.files:
            ask_name(draft)
        st.session_state.setdefault("centre.whole", any(row.affine for row in draft.sheet.sectors))
        label = tr("Affinities and volumes", "Afinidades y volúmenes")
        whole = st.toggle(label, key="centre.whole", help=say(STRICTEST))
    with guarded():
        draft.keep()
    sheet, name_box = draft.sheet, st.container()
    notes = centre_notes(sheet, draft.before if draft.files else None)
    # Until the first try to save, what is merely not typed yet is no fault.
    tried = st.session_state.get("centre.save") or draft.files
    shown = [note for note in notes if tried or note.place is not None]
    if (name_fault := fault_in_name(draft)) and (tried or sheet.name):
        with name_box:
            note_at_row(name_fault, True)
    sectors, configurations = (
        (st.container(), st.container()) if whole else st.columns([5, 6], gap="large")
    )
    with sectors:
        show_table(draft, "sectors", shown, whole)
    with configurations:
        show_table(draft, "configurations", shown, whole)
    with st.bottom:
        show_bar(draft, sound=not name_fault and not any(note.stops for note in notes))


def open_draft(centre: str) -> CentreDraft:
    """The draft at hand if it is of this centre as it is now remembered, or else the stored one."""
    draft: CentreDraft | None = st.session_state.get("centre_draft")
    if draft is None or (draft.user, draft.files) != (current_user(), remembered_files(centre)):
        draft = st.session_state["centre_draft"] = CentreDraft.open(current_user(), centre)
    return draft


def ask_name(draft: CentreDraft) -> None:
    label = tr("The centre's name", "Nombre del centro")
    st.session_state.setdefault("centre.name", draft.name)
    draft.name = st.text_input(
        label,
        key="centre.name",
        max_chars=MAX_NAME_LENGTH,
        placeholder=label,
        width=300,
        autocomplete="off",
        label_visibility="collapsed",
    )


def fault_in_name(draft: CentreDraft) -> Text | None:
    name = draft.sheet.name
    if draft.files:
        return None
    if not name:
        return Text("Give the centre a name.", "Ponga nombre al centro.")
    if fold(name) in (fold(centre.name) for centre in store.list_centres()):
        return Text("A centre has that name already.", "Ya hay un centro con ese nombre.")
    if sort_files(CentreSheet(name).files().values()).centre != name:
        return Text(
            "Its files will bear this name. Leave out dates, and signs such as / or :.",
            "Sus archivos llevarán este nombre. Quite las fechas y los signos como / o :.",
        )
    return None


def show_bar(draft: CentreDraft, *, sound: bool) -> None:
    sheet = draft.sheet
    with inline(key="bar"):
        # Never disabled, or a click straight after typing the last cell would be lost.
        if st.button(tr("Save and plan", "Guardar y planificar"), "centre.save", type="primary"):
            if sound:
                save(draft)
            else:
                note_at_row(tr("Mend what is marked in red.", "Corrija lo marcado en rojo."), True)
        st.download_button(
            tr("Download the files", "Descargar los archivos"),
            lambda: zipped(files_after(sheet, draft.files).values()),
            tr("estadillo-centre.zip", "estadillo-centro.zip"),
            "application/zip",
            on_click="ignore",
            type="tertiary",
            disabled=not sound,
        )
        with st.popover(tr("Discard", "Descartar"), type="tertiary"):
            if st.button(tr("Discard what is not saved", "Descartar lo no guardado")):
                leave(draft)


def save(draft: CentreDraft) -> None:
    with guarded():
        store.remember_centre_files(draft.sheet.name, files_after(draft.sheet, draft.files))
        switch_draft()
        leave(draft)


def leave(draft: CentreDraft) -> None:
    draft.discard()
    del st.session_state["centre_draft"]
    st.switch_page("pages/plan.py")


page(Text("Centre", "Centro"), centre_page, heading=False)
