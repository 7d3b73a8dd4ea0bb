"""The editor as a whole: the sheet on one side, and what the reader makes of it on the other."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import streamlit as st

import store
from pages.components.shift_editor.editor_state import EditorState, sheet_of_files
from pages.components.shift_editor.hours import show_hours
from pages.components.shift_editor.limits import show_limits
from pages.components.shift_editor.opening import show_opening
from pages.components.shift_editor.others import show_others
from pages.components.shift_editor.rows import Editor
from pages.components.shift_editor.staff import show_staff
from pages.components.ui.language import say, tr
from pages.components.ui.notices import guarded
from pages.components.upload.drop_zone import Intake, read_files
from pages.components.upload.dropped_files import sorted_files
from pages.components.widgets.shift_view import show_charts
from solver.bundle import CENTRE_ROLES, ROLE_NAMES, SHIFT_ROLES, Bundle, Role
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.sheet import FIRST_LINE, PARTS
from solver.errors import InputError, Note
from solver.text import Text

STYLE = Path(__file__).with_name("editor.css")
TABS: dict[Role, tuple[Text, Callable[[Editor], None]]] = {
    "opening": (Text("Opening", "Apertura"), show_opening),
    "staff": (Text("Staff", "Personal"), show_staff),
    "limits": (Text("Personal limits", "Restricciones"), show_limits),
    "others": (ROLE_NAMES["others"], show_others),
}


@dataclass(frozen=True)
class SheetReading:
    editor: Editor
    bundle: Bundle | None
    elsewhere: list[Note]  # faults that no row of the editor can show
    sound_as_shown: bool  # then any fault is in how the files put it


def read_for_editing(state: EditorState, intake: Intake) -> SheetReading | None:
    """Read the files for the editor. None if missing, unreadable or another centre's."""
    files = intake.files
    if not {*CENTRE_ROLES, *SHIFT_ROLES} <= set(files):
        return None
    try:
        sheet, airspace = sheet_of_files(files), airspace_of(files)
    except InputError:
        return None  # the upload area tells why
    if sheet.opening and not {row.core for row in sheet.opening} & set(airspace.sectors):
        return None
    # The sheet's own files are read, because their lines are its rows.
    written = sheet.files()
    bundle, faults = read_files({r: f for r, f in files.items() if r not in PARTS} | written)
    roles: dict[str | None, Role] = {
        file.name: role for role, file in written.items() if role == "shift" or role in TABS
    }
    notes: dict[tuple[Role, int], list[tuple[Note, bool]]] = {}
    elsewhere = []
    for note in bundle.problem.warnings if bundle else faults:
        role, place = roles.get(note.file), (note.line or 0) - FIRST_LINE
        if role and 0 <= place < len(sheet.rows(role)):
            notes.setdefault((role, place), []).append((note, not bundle))
        elif not bundle and (role is None or sheet.rows(role)):
            elsewhere.append(note)
    centre, known = sorted_files(tuple(files.values())).centre, []
    with guarded():
        known = [p for p in store.centre_people(centre) if p.core in airspace.sectors]
    editor = Editor(state, sheet, airspace, centre, known, notes)
    return SheetReading(
        editor, intake.bundle, list(intake.faults) if bundle else elsewhere, bool(bundle)
    )


def show_editor(reading: SheetReading) -> None:
    editor = reading.editor
    st.html(STYLE)
    show_hours(editor)
    labels = [*(say(label) for label, _ in TABS.values()), tr("Charts", "Gráficos")]
    *tabs, charts = st.tabs(labels, key="sheet.tab", on_change="rerun")
    for tab, (_, show) in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show(editor)
    if charts.open:
        with charts:
            if reading.bundle:
                show_charts(reading.bundle.problem)
            else:
                st.caption(
                    tr("They appear once the shift is whole.", "Aparecen al completar el turno.")
                )


def open_tab(role: Role) -> None:
    """Select the tab of a kind of file. Call it before the tabs are drawn."""
    if role in TABS:
        st.session_state["sheet.tab"] = say(TABS[role][0])
