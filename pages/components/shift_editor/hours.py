"""The shift's date, type and hours."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.components.shift_editor import edits
from pages.components.shift_editor.cells import CellEdit
from pages.components.shift_editor.editor_state import SheetEdit
from pages.components.shift_editor.rows import FROM, TIME_WIDTH, UNTIL, Editor
from pages.components.ui.language import local_today, say, tr
from pages.components.ui.notices import safe
from solver.bundle.parsers.roles import date_in
from solver.bundle.rewrite.sheet import Sheet
from solver.text import Text

TYPE_NAMES = {
    "M": Text("Morning", "Mañana"),
    "MC": Text("Morning, short", "Mañana corta"),
    "ML": Text("Morning, long", "Mañana larga"),
    "T": Text("Evening", "Tarde"),
    "TC": Text("Evening, short", "Tarde corta"),
    "TL": Text("Evening, long", "Tarde larga"),
    "N": Text("Night", "Noche"),
}
SHIFT_TYPE = Text("Shift", "Turno")


def type_names() -> dict[str, str]:
    return {kind: say(name) for kind, name in TYPE_NAMES.items()}


def offer_start(edit: Callable[[SheetEdit], None], cores: list[str]) -> None:
    """Show a button for each kind of shift, which begins one with its usual hours."""
    date = local_today()
    for kind in edits.USUAL_HOURS:
        begin = partial(edits.begun, cores=cores, kind=kind, date=date)
        st.button(say(TYPE_NAMES[kind]), key=f"sheet.begin.{kind}", on_click=edit, args=(begin,))


def show_hours(editor: Editor) -> None:
    sheet = editor.sheet
    with st.container(horizontal=True, gap="xsmall"):
        st.date_input(
            tr("Date", "Fecha"),
            None,
            datetime.date(1900, 1, 1),
            datetime.date(2999, 12, 31),
            format="DD/MM/YYYY",
            width=165,
            label_visibility="collapsed",
            key=editor.key("date", _date(sheet), lambda s, new: s.dated(new) if new else s),
        )
        with st.container(gap="xsmall"):
            _rows(editor)


def _date(sheet: Sheet) -> datetime.date | None:
    date = date_in(sheet.identifier)
    return date if date and 1900 <= date.year < 3000 else None


def _rows(editor: Editor) -> None:
    sheet = editor.sheet
    alike: dict[tuple[str, ...], list[int]] = {}
    for place, cells in enumerate(sheet.shift):
        alike.setdefault(cells[1:], []).append(place)
    cores = {row.core for row in sheet.shift}
    shared = all(len(places) == len(cores) for places in alike.values())
    apart = not shared or st.session_state.get("sheet.apart") == editor.state.key
    groups = [[place] for place in range(len(sheet.shift))] if apart else list(alike.values())
    one_length = len({row.type.endswith("L") for row in sheet.shift}) == 1
    if not groups:
        with st.container(horizontal=True):
            offer_start(editor.state.edit, list(editor.airspace.sectors))
    for places in groups:
        cells = sheet.shift[places[0]]
        about = tr("shift", "turno")
        if len(groups) > 1:
            about += f" {cells.type}"
        if apart:
            about += f" {cells.core}"
        row = editor.row("shift", places[0], about)
        row.choice("type", SHIFT_TYPE, type_names(), 160, _edit(places, "type"))
        row.text("start", FROM, TIME_WIDTH, _edit(places, "start"))
        row.text("end", UNTIL, TIME_WIDTH, _edit(places, "end"))
        removal = partial(edits.without_hours, places=places)
        row.close(removal if len(groups) > 1 else None, places)
        with row.line:
            if apart:
                st.html(f'<p class="es-remark">{safe(cells.core)}</p>', width="content")
            if places is groups[0] and one_length and cells.type[:1] in ("M", "T"):
                long = cells.type.endswith("L")
                label = (
                    tr("Short shift", "Turno corto") if long else tr("Long shift", "Turno largo")
                )
                editor.button(
                    label,
                    "other_length",
                    edits.with_other_length,
                    type="tertiary",
                    icon=":material/add:",
                )
            if not apart and len(cores) > 1 and places is groups[0]:
                st.button(
                    tr("Hours by core", "Horario por núcleo"),
                    type="tertiary",
                    on_click=st.session_state.update,
                    args=({"sheet.apart": editor.state.key},),
                )


def _edit(places: list[int], column: str) -> CellEdit:
    return lambda sheet, value: edits.with_hours(sheet, places, column, value)
