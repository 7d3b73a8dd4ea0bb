"""The others in the room: chiefs, supervisors, and trainees beside their instructors."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.components.shift_editor import edits
from pages.components.shift_editor.rows import Editor, as_options
from pages.components.ui.language import say, tr
from solver.bundle.rewrite.sheet import OtherRow, Sheet
from solver.text import Text

FUNCTIONS = (
    Text("Room chief", "Jefe de sala"),
    Text("Supervisor", "Supervisor"),
    Text("Trainee", "Alumno"),
)


def show_others(editor: Editor) -> None:
    sheet = editor.sheet
    instructors = {"": tr("No instructor", "Sin instructor")}
    instructors |= as_options(person.name for person in sheet.staff)
    for place in editor.page_of("others"):
        row = editor.row("others", place, str(place + 1))
        row.text("name", Text("Name", "Nombre"), "stretch")
        row.text("function", Text("Function", "Función"), 170)
        row.choice("instructor", Text("Instructor", "Instructor"), instructors, 200)
        row.close(partial(edits.without_row, role="others", place=place))
    with st.container(width=340):
        functions = as_options(map(say, FUNCTIONS))
        editor.adder(tr("Someone else", "Otra persona"), "add.other", functions, _added)
    st.caption(
        tr(
            "They hold no position. A trainee has their instructor's duties.",
            "No ocupan posición. Un alumno hace el servicio de su instructor.",
        )
    )


def _added(sheet: Sheet, function: str) -> Sheet:
    return replace(sheet, others=(*sheet.others, OtherRow("", function)))
