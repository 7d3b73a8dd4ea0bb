"""The timeline of the roster being edited, whose blocks can be clicked."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import streamlit as st

from pages.components.editor.draft import Draft
from pages.components.language import language
from solver import Roster
from solver.export import terms, timeline_html
from solver.export.timeline_layout import LAYOUTS, Block
from solver.rules import Violation

# The timeline stays plain HTML. This only tells which block of which lane was clicked.
_LISTENER = """
export default function ({ setTriggerValue }) {
  const clicked = (event) => {
    const block = event.target.closest(".st-key-board .block");
    if (!block) return;
    const lanes = [...block.closest(".lanes").querySelectorAll(".track")];
    const blocks = [...block.parentElement.querySelectorAll(".block")];
    setTriggerValue("click", [lanes.indexOf(block.parentElement), blocks.indexOf(block)]);
  };
  document.addEventListener("click", clicked);
  document.body.classList.add("listening");
  return () => {
    document.removeEventListener("click", clicked);
    document.body.classList.remove("listening");
  };
}
"""
_STYLE = """<style>
.listening .st-key-board .est-timeline .block { cursor: pointer; }
.listening .st-key-board .est-timeline .block:hover { outline: 2px solid #8a93a3; }
.st-key-panel .es-notice, .st-key-panel .es-notice li { font-size: 0.875rem; }
</style>"""


def show_board(
    draft: Draft,
    roster: Roster,
    violations: Sequence[Violation],
    view: terms.View,
    chosen: Sequence[tuple[str, int, int]],
    on_click: Callable[[Block], None],
) -> None:
    problem, changed = draft.run.problem, roster.changes_from(draft.original)

    def clicked() -> None:
        lanes = LAYOUTS[view](problem, roster, language())
        blocks = {(i, j): b for i, lane in enumerate(lanes) for j, b in enumerate(lane.blocks)}
        if block := blocks.get(tuple(st.session_state["board_clicks"]["click"] or ())):
            on_click(block)

    st.html(_STYLE)
    with st.container(key="board", gap=None):
        st.html(
            timeline_html(
                problem,
                roster,
                language(),
                by=view,
                violations=violations,
                changed=changed,
                chosen=chosen,
            )
        )
        listener = st.components.v2.component("board_clicks", js=_LISTENER)
        listener(key="board_clicks", on_click_change=clicked)
