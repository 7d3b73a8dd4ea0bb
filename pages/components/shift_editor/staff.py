"""Who is on the shift: ticked off the centre's list, pasted from Excel, or added by number."""

from __future__ import annotations

from functools import partial

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.shift_editor import staff_edits
from pages.components.shift_editor.hours import SHIFT_TYPE, type_names
from pages.components.shift_editor.pasted_staff import read_pasted
from pages.components.shift_editor.rows import Editor, as_options
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.notices import guarded
from solver.bundle.parsers.roles import date_in
from solver.bundle.rewrite.sheet import Sheet, StaffRow
from solver.bundle.tabular.spelling import fold
from solver.problem import MAX_CONTROLLERS
from solver.text import Text

NAME, RATING = Text("Name", "Nombre"), Text("Rating", "Habilitación")
CORE = Text("Core", "Núcleo")
RATINGS = as_options(["CON", "PTD"])


def show_staff(editor: Editor) -> None:
    sheet = editor.sheet
    if editor.known:
        _tick_list(editor)
    _show_other_duties(editor)
    _adding(editor)
    types = {row.type: type_names().get(row.type, row.type) for row in sheet.shift}
    for place in editor.page_of("staff"):
        person = sheet.staff[place]
        row = editor.row("staff", place, person.name)
        row.text("name", NAME, "stretch", partial(staff_edits.renamed, place))
        row.choice("rating", RATING, RATINGS, 95)
        row.choice("core", CORE, as_options(editor.airspace.sectors), 220)
        if len(types) > 1 or person.type not in types:
            row.choice("type", SHIFT_TYPE, types, 160)
        row.close(partial(_without, place=place))


def usual_rating(editor: Editor, core: str) -> str:
    """The rating of the core's people or, if it has none, the one that its sectors need."""
    ratings = {person.rating for person in editor.sheet.staff if person.core == core}
    return (
        "PTD" if ratings == {"PTD"} or (not ratings and core in editor.airspace.approach) else "CON"
    )


def _without(sheet: Sheet, place: int) -> Sheet:
    return sheet.with_staff((p for n, p in enumerate(sheet.staff) if n != place))


def _tick_list(editor: Editor) -> None:
    listed = {fold(person.name) for person in editor.sheet.staff}
    for number, core in enumerate(dict.fromkeys(person.core for person in editor.known)):
        names = sorted((person.name for person in editor.known if person.core == core), key=fold)
        ticked = [name for name in names if fold(name) in listed]
        st.pills(
            escape_markdown(
                tr(f"{core}: tick who is on this shift", f"{core}: marque quién está de turno")
            ),
            names,
            selection_mode="multi",
            format_func=escape_markdown,
            key=editor.key(f"crew.{number}", ticked, partial(_ticked, editor, names)),
        )


def _show_other_duties(editor: Editor) -> None:
    """Say who already has a duty in force on the shift's day."""
    if (day := date_in(editor.sheet.identifier)) is None:
        return
    crews: dict[str, list[str]] = {}
    with guarded():
        for duty in sorted(store.duties_on(editor.centre, day), key=lambda duty: duty.begins):
            crews.setdefault(duty.hours, []).append(duty.person)
    for hours, names in crews.items():
        lead = tr(f"Already working {hours}: ", f"Ya trabajan el {hours}: ")
        st.caption(escape_markdown(lead + ", ".join(sorted(names, key=fold))))


def _ticked(editor: Editor, names: list[str], sheet: Sheet, ticked: list[str]) -> Sheet:
    off = set(map(fold, names)) - set(map(fold, ticked))
    sheet = sheet.with_staff(p for p in sheet.staff if fold(p.name) not in off)
    new = set(map(fold, ticked)) - {fold(person.name) for person in sheet.staff}
    people = (StaffRow(p.name, p.rating, p.core, "") for p in editor.known if fold(p.name) in new)
    return staff_edits.with_people(sheet, people, editor.known)


def _adding(editor: Editor) -> None:
    opening = [row.core for row in editor.sheet.opening if row.core in editor.airspace.sectors]
    cores = list(dict.fromkeys([*opening, *editor.airspace.sectors]))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="adding"):
        core = st.selectbox(
            tr("Add people to", "Añadir personas a"), cores, key="sheet.new.core", width=220
        )
        usual = list(RATINGS).index(usual_rating(editor, core))
        rating = st.selectbox(
            tr("Rated", "Habilitación"), RATINGS, usual, key=f"sheet.new.rating.{core}", width=95
        )
        st.number_input(
            tr("How many", "Cuántas"), 1, MAX_CONTROLLERS, key="sheet.new.count", width=80
        )
        st.button(tr("Add", "Añadir"), icon=":material/add:", on_click=_add, args=(editor, core))
        with st.popover(
            tr("Paste a list", "Pegar una lista"), key=f"sheet.paste.{len(editor.sheet.staff)}"
        ):
            _pasting(editor, StaffRow("", rating, core, ""))
        if editor.known and may_change():
            with st.popover(tr("Forget…", "Olvidar…"), type="tertiary"):
                _forgetting(editor)


def _add(editor: Editor, core: str) -> None:
    """Add numbered people. The boxes are read now, as they may have changed since the drawing."""
    how_many, rating = (st.session_state[f"sheet.new.{key}"] for key in ("count", f"rating.{core}"))
    editor.state.edit(lambda sheet: staff_edits.with_numbered(sheet, how_many, rating, core))


def _pasting(editor: Editor, like: StaffRow) -> None:
    def paste(replacing: bool) -> None:
        text, cores = st.session_state["sheet.pasted"], list(editor.airspace.sectors)
        pasted = read_pasted(text, like, cores, editor.known)
        people, editor.state.remark = pasted.people, pasted.remark

        def edit(sheet: Sheet) -> Sheet:
            if replacing and people:
                names = {fold(person.name) for person in people}
                sheet = sheet.with_staff(p for p in sheet.staff if fold(p.name) in names)
            return staff_edits.with_people(sheet, people, editor.known)

        editor.state.edit(edit)

    with st.form("sheet.pasting", clear_on_submit=True, border=False, width=440):
        st.text_area(
            tr("A person to a line, copied from Excel", "Una persona por línea, copiadas de Excel"),
            placeholder=tr(
                "Name   Rating   Core   Shift", "Nombre   Habilitación   Núcleo   Turno"
            ),
            height=160,
            key="sheet.pasted",
        )
        usual = f"{like.rating}, {like.core}"
        st.caption(
            escape_markdown(
                tr(
                    f"A name will do: they are as the centre remembers them, or else {usual}.",
                    f"Basta el nombre: se toma lo que el centro recuerde o, si no, {usual}.",
                )
            )
        )
        with st.container(horizontal=True):
            st.form_submit_button(
                tr("Add them", "Añadirlas"), on_click=paste, args=(False,), type="primary"
            )
            if editor.sheet.staff:
                st.form_submit_button(
                    tr("Replace the list", "Sustituir la lista"), on_click=paste, args=(True,)
                )


def _forgetting(editor: Editor) -> None:
    gone = st.multiselect(
        tr("Who has left the centre?", "¿Quién ya no está en el centro?"),
        [person.name for person in editor.known],
        placeholder=tr("Choose", "Elija"),
        width=320,
    )
    if st.button(tr("Forget them", "Olvidarlos"), disabled=not gone):
        store.set_centre_people(editor.centre, (p for p in editor.known if p.name not in gone))
        st.rerun()
