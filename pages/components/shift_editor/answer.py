"""The panel beside the editor: what is left to do, or the people that the shift needs."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.shift_editor import staff_edits
from pages.components.shift_editor.edits import unchanged
from pages.components.shift_editor.rows import Editor, without_lines
from pages.components.shift_editor.view import TABS, SheetReading, open_tab
from pages.components.ui.language import escape_markdown, say, tr
from pages.components.ui.notices import notice
from solver import Problem
from solver.bundle import Role
from solver.bundle.rewrite.sheet import LimitRow, hours_for
from solver.bundle.tabular.spelling import fold
from solver.formats import counted
from solver.text import Text

TO_DO: dict[Role, Text] = {
    "shift": Text("Choose the kind of shift.", "Elija el tipo de turno."),
    "opening": Text("Say what each core opens.", "Indique qué abre cada núcleo."),
    "staff": Text("Add the people on hand.", "Añada el personal disponible."),
}


def what_is_left(reading: SheetReading) -> Text:
    """Say in a line why there is no shift to roster yet."""
    editor = reading.editor
    faults = {n.message for notes in editor.notes.values() for n, fault in notes if fault}
    if count := len(faults) + len(reading.elsewhere):
        return counted(
            count,
            Text("thing needs mending", "cosa que corregir"),
            Text("things need mending", "cosas que corregir"),
        )
    return next(todo for role, todo in TO_DO.items() if not editor.sheet.rows(role))


def show_what_is_left(reading: SheetReading) -> None:
    editor = reading.editor
    faulty = list(dict.fromkeys(role for role, _ in editor.notes))
    lines = [note.text for note in reading.elsewhere]
    at_rows = dict.fromkeys(without_lines(note) for own in editor.notes.values() for note, _ in own)
    notice("bad" if faulty or lines else "info", what_is_left(reading), [*lines, *at_rows])
    empty = [role for role in TO_DO if not editor.sheet.rows(role)]
    shown = st.session_state.get("sheet.tab") or say(TABS["opening"][0])
    for role in (*faulty, *empty):
        if role in TABS and shown != (name := say(TABS[role][0])):
            st.button(tr(f"Go to {name}", f"Ir a {name}"), on_click=open_tab, args=(role,))
    if lines and reading.sound_as_shown:
        editor.button(
            tr("Use it as it is shown here", "Usarlo tal como se ve aquí"), "accept", unchanged
        )


def offer_more_people(editor: Editor, problem: Problem) -> None:
    """Offer to add a person to each open core, rated and timed for all it opens."""
    for core in dict.fromkeys(row.core for row in editor.sheet.opening):
        approach = any(sector.approach and core in sector.cores for sector in problem.opened)
        rating, kind = "PTD" if approach else "CON", hours_for(editor.sheet, core)[0].type
        editor.button(
            escape_markdown(
                tr(
                    f"Add a controller: {rating}, {core}",
                    f"Añadir un controlador: {rating}, {core}",
                )
            ),
            f"more.{core}",
            partial(staff_edits.with_numbered, how_many=1, rating=rating, core=core, kind=kind),
            icon=":material/person_add:",
        )


def missing_bars(editor: Editor) -> list[LimitRow]:
    sectors = {name for own in editor.airspace.sectors.values() for name in own}
    return [r for r in staff_edits.missing_bars(editor.sheet, editor.known) if r.sector in sectors]


def ask_about_bars(editor: Editor, bars: list[LimitRow]) -> None:
    """Ask whether the bars that the centre remembers, and this shift lacks, apply."""
    headline = tr(
        "The centre remembers barred sectors that this shift lacks",
        "El centro recuerda sectores vetados que faltan en este turno",
    )
    notice("warning", headline, [f"{row.name}: {row.sector}" for row in bars])
    with st.container(horizontal=True):
        editor.button(
            tr("Bar them here too", "Vetarlos también aquí"),
            "bars",
            lambda sheet: replace(sheet, limits=(*sheet.limits, *bars)),
        )
        if may_change() and st.button(tr("They no longer apply", "Ya no se aplican")):
            lifted = {(fold(row.name), row.sector) for row in bars}
            people = (
                replace(p, barred=frozenset(s for s in p.barred if (fold(p.name), s) not in lifted))
                for p in store.centre_people(editor.centre)
            )
            store.set_centre_people(editor.centre, people)
            st.rerun()
