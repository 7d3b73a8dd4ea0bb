"""Each person's limits, in a planner's words."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.components.shift_editor import edits
from pages.components.shift_editor.rows import FROM, TIME_WIDTH, UNTIL, Editor, as_options
from pages.components.ui.language import say, tr
from solver.bundle.parsers.limits import KIND_NAMES, WITH_SECTOR
from solver.bundle.rewrite.sheet import LimitRow, Sheet
from solver.text import Text


def show_limits(editor: Editor) -> None:
    sheet = editor.sheet
    people = as_options(person.name for person in sheet.staff)
    kinds: dict[str, str] = {kind: say(name) for kind, name in KIND_NAMES.items()}
    for place in editor.page_of("limits"):
        limit = sheet.limits[place]
        row = editor.row("limits", place, f"{limit.name} {place + 1}")
        row.choice("name", Text("Who", "Quién"), people, 170)
        row.choice("kind", Text("Limit", "Restricción"), kinds, 165, partial(_of_kind, place))
        if limit.kind in WITH_SECTOR:
            row.choice("sector", Text("Sector", "Sector"), as_options(_sectors(editor, limit)), 135)
        if limit.kind != "VETO":
            row.text("start", FROM, TIME_WIDTH)
            row.text("end", UNTIL, TIME_WIDTH)
        row.text("note", Text("Note", "Nota"), "stretch")
        row.close(partial(edits.without_row, role="limits", place=place))
    with st.container(width=340):
        editor.adder(tr("A limit for…", "Una restricción para…"), "add.limit", people, _added)
    st.caption(
        tr(
            "Other duty, such as a meeting, is neither a position nor rest. Own hours replace the "
            "shift's. Someone with a fixed position cannot be released.",
            "Otra tarea, como una reunión, no es puesto ni descanso. El horario propio sustituye "
            "al del turno. No se puede liberar a quien tiene un puesto fijado.",
        )
    )


def _sectors(editor: Editor, limit: LimitRow) -> list[str]:
    """The sectors of the person's core, with those that open listed first."""
    airspace, sheet = editor.airspace, editor.sheet
    core = next((person.core for person in sheet.staff if person.name == limit.name), "")
    opened = {
        name
        for row in sheet.opening
        for name in airspace.configurations.get(row.core, {}).get(row.name, [row.name])
    }
    return sorted(airspace.sectors.get(core, ()), key=lambda name: name not in opened)


def _added(sheet: Sheet, name: str) -> Sheet:
    """Add a limit with no hours, since made-up ones might be rostered uncorrected."""
    return replace(sheet, limits=(*sheet.limits, LimitRow(name, "OTRA")))


def _of_kind(place: int, sheet: Sheet, kind: str) -> Sheet:
    limit = sheet.limits[place]
    start, end = ("", "") if kind == "VETO" else (limit.start, limit.end)
    if kind == "HORARIO" and not (start or end):
        start, end = edits.horizon(sheet)
    sector = limit.sector if kind in WITH_SECTOR else ""
    return sheet.with_cells("limits", place, kind=kind, start=start, end=end, sector=sector)
