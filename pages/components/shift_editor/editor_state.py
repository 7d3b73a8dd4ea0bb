"""The draft that a browser has open. Each change is stored before the page is drawn again."""

from __future__ import annotations

import datetime
import functools
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

import store
from pages.components.auth.login import current_user, may_change
from pages.components.control_room.clock import day_of
from pages.components.shift_editor import draft as drafts
from pages.components.shift_editor.cells import CellWidgets
from pages.components.shift_editor.draft import ShiftDraft
from pages.components.shift_editor.edits import next_day
from pages.components.ui.language import local_today
from pages.components.ui.terms import run_name
from pages.components.upload.drop_zone import Intake
from pages.components.upload.dropped_files import Files, GatheredFiles, sorted_files
from solver import Settings
from solver.bundle import CENTRE_ROLES, InputFile, Role
from solver.bundle.read import unused_file_notes
from solver.bundle.rewrite.sheet import PARTS, Sheet
from solver.bundle.rewrite.transcribe import lost_cautions, sheet_in
from solver.errors import InputError
from solver.text import Text, join

SheetEdit = Callable[[Sheet], Sheet]
MOST_UNDONE = 50
GONE = Text(
    "That draft is not here. It was discarded, or is someone else's.",
    "Ese borrador no está. Se descartó o es de otra persona.",
)


@dataclass
class EditorState:
    user: str
    draft: ShiftDraft = field(default_factory=ShiftDraft)
    key: str = field(default_factory=store.new_id)
    form: str = "new"  # keeps one draft's settings widgets apart from another's
    origin: tuple[str, bool] | None = None  # the run that it copies, until it is changed
    remark: Text | None = None
    stored: bool = False
    unsaved: Text | None = None  # why the last change is not stored
    shown: Intake = field(default_factory=Intake)  # what the waiting edits were made on
    editing: bool = False  # the editor was open when the page was last drawn
    refold: bool = True  # the upload area must follow that
    first_settings: Settings | None = None  # as the form first showed them
    last_settings: Settings | None = None  # as it last did; a demo's are in no draft
    form_language: str = ""
    waiting: list[SheetEdit] = field(default_factory=list)
    cells: CellWidgets = field(default_factory=CellWidgets)
    # A run that is abandoned goes on for a while beside the next.
    lock: threading.RLock = field(default_factory=threading.RLock)
    earlier: list[GatheredFiles] = field(default_factory=list)

    def keep(self, **changes: Any) -> None:
        """Store the draft with `changes` to its fields. A failure is only noted, in `unsaved`."""
        with self.lock:
            self.draft, self.origin = replace(self.draft, **changes), None
            try:
                if may_change() and self.draft.gathered == GatheredFiles():
                    store.drop_draft(self.user, drafts.OPEN, self.key)
                    self.stored, self.unsaved = False, None
                elif may_change():
                    drafts.save(self.user, self.key, self.draft)
                    self.stored, self.unsaved = True, None
            except InputError as error:
                self.unsaved = error.notes[0].text

    def keep_files(self, gathered: GatheredFiles) -> None:
        if gathered != self.draft.gathered:
            self.earlier = [*self.earlier, self.draft.gathered][-MOST_UNDONE:]
            self.keep(gathered=gathered)

    def undo(self) -> None:
        if self.earlier:
            self.keep(gathered=self.earlier.pop())
            self.cells.suspend()

    def edit(self, edit: SheetEdit) -> None:
        """Queue a button's edit, to be made after whatever was typed before the click."""
        self.waiting.append(edit)

    def show(self, gathered: GatheredFiles, intake: Intake) -> None:
        """Note what the upload area made of the files, unless a later run has changed them."""
        with self.lock:
            if gathered == self.draft.gathered:
                self.shown = intake

    def catch_up(self) -> bool:
        """Make the edits that are due, and return whether there were any."""
        held = self.cells.held()
        with self.lock:
            changes, clicks, self.waiting = self.cells.take_changes(held), self.waiting, []
            if not (changes or clicks) or not self.shown.files:
                return False
            files = self.shown.files
            sheet = sheet_of_files(files)
            self._recall_cautions(files)
            for change, value in changes:
                sheet = change(sheet, value)
            for click in clicks:
                sheet = click(sheet)
                self.cells.suspend()
            if self.shown.demo:  # a draft of its own, beside whatever was open
                self.key, self.earlier = store.new_id(), []
                self.draft = replace(self.draft, gathered=GatheredFiles(kept=files))
            files = {
                role: file for role, file in files.items() if role not in PARTS
            } | sheet.files()
            self.keep_files(self.draft.gathered.holding(files))
            self.shown = replace(self.shown, files=files, demo=False)
        return True

    def _recall_cautions(self, files: Files) -> None:
        """Repeat the cautions about dropped files, which an edit replaces with tidy ones."""
        unused = unused_file_notes(sorted_files(self.draft.gathered.dropped))
        lost = [note.text for note in (*lost_cautions(files), *unused) if not note.harmless]
        if lost:
            lead = Text(
                "Editing has replaced your files with what is shown here. Check it against this:",
                "Al editar, lo que se ve aquí sustituye a sus archivos. Revíselo, porque:",
            )
            self.remark = join([lead, *lost], " ")


def open_state() -> EditorState:
    """The draft that the address names, a copy of the run that it names, or the one at hand."""
    query, user = st.query_params, current_user()
    state: EditorState | None = st.session_state.get("editor_state")
    if state and state.user != user:
        state = None
    # Streamlit gives this page the query of the page that it leads to, and Back returns to that.
    solved = query.get("id") or query.get("runs", "").partition(",")[0]
    if copied := query.get("from") or solved:
        origin = copied, query.get("day") == "next"
        if state is None or (
            state.origin != origin and st.session_state.get("copied_from") != origin
        ):
            state = _copy(user, *origin)
        st.session_state["copied_from"] = origin
    elif "draft" in query and (state is None or state.key != query["draft"]):
        state = _reopened(user, query["draft"])
    elif state is None or state.origin:
        state = EditorState(user)
    with state.lock:
        if state.stored and not state.unsaved:
            _refresh(state)
    st.session_state["editor_state"] = state
    return state


def show_address(state: EditorState) -> None:
    """Put the draft's key in the address, so that a reload finds it."""
    if state.origin is None:
        wanted = {"draft": state.key} if state.stored else {}
        if st.query_params.to_dict() != wanted:
            st.query_params.from_dict(wanted)
        st.session_state.pop("copied_from", None)


def redraw_on_reconnecting() -> None:
    """Redraw the page after a lost connection, so that the next edit finds its cell.

    A browser that gets its connection back asks for the page again only if it has a timer.
    """

    def idle() -> None: ...

    st.fragment(idle, run_every=datetime.timedelta(hours=12))()


def switch_draft(key: str | None = None) -> None:
    """Go to the draft with that `key`, or to none. The open one stays stored."""
    for name in ("editor_state", "copied_from"):
        st.session_state.pop(name, None)
    st.session_state["plan.source"] = "files"
    st.query_params.from_dict({"draft": key} if key else {})


def sheet_of_files(files: Files) -> Sheet:
    """Read files as a sheet. Raises InputError if a fault leaves their rows in doubt."""
    return _sheet(tuple(files.items()))


@functools.lru_cache(maxsize=16)
def _sheet(files: tuple[tuple[Role, InputFile], ...]) -> Sheet:
    return sheet_in(dict(files))


def _refresh(state: EditorState) -> None:
    """Load the draft again if another tab has changed it, so that no edit undoes that."""
    stored = drafts.load(state.user, state.key)
    if stored and stored.gathered != state.draft.gathered:
        state.draft, state.waiting, state.cells = stored, [], CellWidgets()
        state.remark = Text(
            "This draft was changed in another window, and is shown as it is now. Check your last "
            "change.",
            "Este borrador se ha cambiado en otra ventana, y se muestra como está ahora. Revise su "
            "último cambio.",
        )


def _reopened(user: str, key: str) -> EditorState:
    draft = drafts.load(user, key)
    return (
        EditorState(user, draft, key, key, stored=True) if draft else EditorState(user, remark=GONE)
    )


def _copy(user: str, run_id: str, tomorrow: bool) -> EditorState:
    run = store.load_run(run_id)
    day = day_of(run) or local_today()
    if tomorrow:  # what happened that day, and what was done about it, stays with that day
        run = store.sources_of(run)[-1]
    files = dict(run.files)
    remark = Text(
        f"Files and settings from “{run_name(run)}”.", f"Archivos y ajustes de «{run_name(run)}»."
    )
    if tomorrow:
        sheet = sheet_of_files(files)
        copy = next_day(run.story.planned if run.story else sheet, day)
        files = {role: files[role] for role in CENTRE_ROLES} | copy.files()
        remark = Text(
            f"A copy of “{run_name(run)}” for the next day, as it was first planned.",
            f"Copia de «{run_name(run)}» para el día siguiente, tal como se planificó.",
        )
        if sheet.limits != copy.limits or sheet.staff_changes or sheet.opening_changes:
            remark = Text(
                f"{remark.en} Barred sectors are copied; other limits and changes are not.",
                f"{remark.es} Se copian los sectores vetados, pero no las demás "
                "restricciones ni los cambios.",
            )
    draft = ShiftDraft(GatheredFiles(kept=files), replace(run.settings, goal="best"))
    return EditorState(user, draft, form=run.id, origin=(run_id, tomorrow), remark=remark)
