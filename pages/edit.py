"""Change a run's roster by hand, or have the solver improve it. The run itself never changes."""

from __future__ import annotations

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import store
from pages.components import roster_editor
from pages.components.auth import login
from pages.components.control_room.clock import clock_in_address
from pages.components.frame.shell import page, show_title
from pages.components.roster_editor.actions import chosen_in, take_refusal
from pages.components.roster_editor.board import show_board
from pages.components.roster_editor.draft import KIND, RosterDraft, draft_of
from pages.components.roster_editor.selection import show_chosen
from pages.components.roster_editor.toolbar import keep_draft, show_keeping, show_tools
from pages.components.roster_editor.verdict import NOT_MADE, judge, show_last_change, show_standing
from pages.components.run.result_view import choose_view
from pages.components.shift_editor.editor_state import redraw_on_reconnecting
from pages.components.ui.language import escape_markdown, moment, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import guarded, notice
from pages.components.ui.terms import run_name
from solver.text import Text

TITLE = Text("Edit or improve", "Editar o mejorar")
HOW = Text(
    "Drag the edge between two blocks to move a handover. Drag a block to another person. Click a "
    "block or a name for stand-ins and pins.",
    "Arrastre el borde entre dos bloques para mover un relevo. Arrastre un bloque a otra persona. "
    "Pulse un bloque o un nombre para buscar sustituto o fijarlo.",
)


def main() -> None:
    run = store.load_run(st.query_params["id"]) if st.query_params.get("id") else None
    if run and run.result and run.result.roster and login.may_change():
        st.html(Path(roster_editor.__file__).with_name("editor.css"))
        show_editor(run)
        redraw_on_reconnecting()
        return
    show_title(TITLE, run_name(run) if run else "")
    if run is None:
        notice("info", tr("Open a run to edit it.", "Abra un estadillo para editarlo."))
        show_drafts()
        st.page_link("pages/history.py", label=tr("Go to the history", "Ir al historial"))
        return
    no_roster = Text("This run has no roster to edit.", "Este cálculo no tiene estadillo.")
    notice("info", no_roster if login.may_change() else login.VIEWER)
    label = tr("Go to the run", "Ir al cálculo")
    link_to_run(label, run.id)


def show_drafts() -> None:
    for draft in store.list_drafts(login.current_user(), KIND):
        label = f"{tr('Draft', 'Borrador')}: {draft.title} · {moment(draft.saved)} →"
        st.page_link("pages/edit.py", label=escape_markdown(label), query_params={"id": draft.key})


@st.fragment
def show_editor(run: store.Run) -> None:
    with guarded():
        draft = draft_of(run)
        board, panel = st.columns([5, 2], gap="small")
        side = panel.container(gap="xsmall", key="panel")
        try:
            draw(draft, board, side)
        finally:  # after the verdict, which must not wait for the disk; even if the tab has closed
            failure = keep_draft(draft)
        with side:
            show_keeping(draft, failure)


def draw(draft: RosterDraft, board: DeltaGenerator, side: DeltaGenerator) -> None:
    result, refusal = judge(draft), take_refusal()
    with board:
        with inline():
            show_title(TITLE, run_name(draft.run))
            view = choose_view()
            if draft.problem.now:
                label = tr("Correct the past →", "Corregir lo trabajado →")
                query = {"id": draft.run.id, "say": "worked", **clock_in_address()}
                st.page_link("pages/replan.py", label=label, query_params=query)
        with st.container(key="standing"):
            headline = show_standing(draft, result)
        told = [NOT_MADE, *refusal] if refusal else [draft.last.told]
        show_board(draft, result, view, " ".join([*map(say, told), headline]))
    with side:
        show_tools(draft)
        with st.container(gap="xsmall"), guarded():
            if refusal:
                notice("warning", NOT_MADE, refusal)
            if chosen := chosen_in(draft):
                with st.container(gap="xsmall", key="chosen"):
                    show_chosen(draft, chosen)
            elif not refusal:
                st.caption(say(HOW))
            show_last_change(draft, result)


page(TITLE, main, heading=False)
