"""The cells of the editor's rows, and each fault under its row with the fixes to click."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components.shift_editor.cells import CellEdit
from pages.components.shift_editor.editor_state import EditorState, SheetEdit
from pages.components.shift_editor.edits import mended
from pages.components.ui.language import escape_markdown, say, tr
from pages.components.ui.notices import note_at_row
from pages.components.upload.unknown_ratings import answer
from solver.bundle import Role
from solver.bundle.rewrite.airspace import Airspace
from solver.bundle.rewrite.sheet import FIRST_LINE, Sheet
from solver.bundle.tabular.fixes import Fix, fixes_of
from solver.errors import Note
from solver.text import Text
from store import Person

TIME_WIDTH = 76
PAGE_ROWS = 50
FROM, UNTIL = Text("From", "Desde"), Text("Until", "Hasta")
# The reader points to lines of files, which nobody sees here.
_LINE = re.compile(r" (on line|en la línea) \d+")


@dataclass(frozen=True)
class Editor:
    state: EditorState
    sheet: Sheet
    airspace: Airspace
    centre: str
    known: list[Person]  # the people whom the centre remembers
    notes: dict[tuple[Role, int], list[tuple[Note, bool]]]  # by row, and whether each is a fault

    def key(self, name: str, value: Any, edit: CellEdit) -> str:
        """The key of a widget that shows a `value` of the sheet, and makes an `edit`."""
        return self.state.cells.key(name, value, edit)

    def button(self, label: str, name: str, edit: SheetEdit, **look: Any) -> None:
        st.button(label, key=f"sheet.{name}", on_click=self.state.edit, args=(edit,), **look)

    def adder(self, prompt: str, name: str, options: dict[str, str], edit: CellEdit) -> None:
        """Show a list whose choice adds a row. `options` are the labels by value."""
        st.selectbox(
            escape_markdown(prompt),
            list(options),
            None,
            options.__getitem__,
            placeholder=f"+ {prompt}",
            label_visibility="collapsed",
            key=self.key(name, None, lambda sheet, new: edit(sheet, new) if new else sheet),
        )

    def page_of(self, role: Role) -> range:
        """The places of the rows to draw. Hundreds at once would make each edit slow."""
        count = len(self.sheet.rows(role))
        pages = [range(n, min(n + PAGE_ROWS, count)) for n in range(0, count, PAGE_ROWS)]
        if len(pages) < 2:
            return range(count)
        faulty = min((place for own, place in self.notes if own == role), default=0)
        chosen = st.selectbox(
            tr("Rows", "Filas"),
            range(len(pages)),
            faulty // PAGE_ROWS,
            lambda page: f"{pages[page][0] + 1}–{pages[page][-1] + 1}",
            key=f"sheet.{role}.page.{len(pages)}",
            width=140,
        )
        return pages[chosen]

    def row(self, role: Role, place: int, about: str) -> EditorRow:
        """Begin a row. `about` tells its cells from other rows' for a screen reader."""
        return EditorRow(self, role, place, about)


class EditorRow:
    def __init__(self, editor: Editor, role: Role, place: int, about: str) -> None:
        self.editor, self.role, self.place, self.about = editor, role, place, about
        self.cells = editor.sheet.rows(role)[place]
        self.box: DeltaGenerator = st.container(key=f"row-{role}-{place}", gap="xxsmall")
        self.line = self.box.container(horizontal=True, vertical_alignment="center", gap="xsmall")

    def text(self, column: str, label: Text, width: Any, edit: CellEdit | None = None) -> None:
        self.line.text_input(
            self._label(label),
            placeholder="HH:MM" if width == TIME_WIDTH else say(label),
            width=width,
            autocomplete="off",
            label_visibility="collapsed",
            key=self._key(column, edit),
        )

    def choice(
        self,
        column: str,
        label: Text,
        options: dict[str, str],
        width: Any = "stretch",
        edit: CellEdit | None = None,
    ) -> None:
        """Show a list of `options`, labels by value. A faulty value is listed until mended."""
        value = getattr(self.cells, column)
        options = options if value in options else {value: value or "…", **options}
        self.line.selectbox(
            self._label(label),
            list(options),
            format_func=options.__getitem__,
            width=width,
            label_visibility="collapsed",
            key=self._key(column, edit),
        )

    def close(self, removal: SheetEdit | None, also: Iterable[int] = ()) -> None:
        """End the row with its Remove button, its notes and those of the rows in `also`."""
        editor, name = self.editor, f"{self.role}.{self.place}"
        if removal:
            with self.line:
                label = self._label(Text("Remove", "Quitar"))
                editor.button(
                    label, f"{name}.remove", removal, icon=":material/close:", type="tertiary"
                )
        notes = {
            note.message: (note, fault)
            for place in (*also, self.place)
            for note, fault in editor.notes.get((self.role, place), ())
        }
        for number, (note, fault) in enumerate(notes.values()):
            with self.box.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                note_at_row(without_lines(note), fault)
                for count, fix in enumerate(fixes_of(note)):
                    editor.button(self._offer(fix), f"{name}.fix.{number}.{count}", self._mend(fix))

    def _mend(self, fix: Fix) -> SheetEdit:
        return lambda sheet: mended(sheet, self.role, fix)

    def _offer(self, fix: Fix) -> str:
        if fix.column == "rating":
            return answer(fix)
        if fix.column not in ("start", "end") or self.role != "opening":
            return escape_markdown(fix.right)
        name = self.editor.sheet.opening[fix.line - FIRST_LINE].name
        side = say(FROM if fix.column == "start" else UNTIL).lower()
        return escape_markdown(f"{name} {side} {fix.right}")

    def _label(self, label: Text) -> str:
        return escape_markdown(f"{say(label)}, {self.about}")

    def _key(self, column: str, edit: CellEdit | None) -> str:
        def plain(sheet: Sheet, value: str) -> Sheet:
            return sheet.with_cells(self.role, self.place, **{column: value})

        name = f"{self.role}.{self.place}.{column}"
        return self.editor.key(name, getattr(self.cells, column), edit or plain)


def without_lines(note: Note) -> str:
    return _LINE.sub(tr(" in another row", " en otra fila"), say(note.message))


def as_options(values: Iterable[str]) -> dict[str, str]:
    """Options that are their own labels."""
    return {value: value for value in values}
