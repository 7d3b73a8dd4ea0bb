"""The timeline of the roster being edited. board.js says what was done to it."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from pages.components.roster_editor.actions import Selection, attempt, choose, chosen_in
from pages.components.roster_editor.draft import RosterDraft, draft_of
from pages.components.ui.language import language, tr
from solver import InputError, Position, Result
from solver.editing import MoveHandover
from solver.editing.edits import giving
from solver.editing.refusals import in_the_past
from solver.export import timeline_html
from solver.present import summary, terms

_HERE = Path(__file__).parent
_JS, _CSS = ((_HERE / name).read_text(encoding="utf-8") for name in ("board.js", "board.css"))
_HTML = """<div class="board"><p class="silence" role="alert"></p>
<div class="drawing" role="application" aria-describedby="keys"></div>
<p class="help" id="keys"></p><p class="spoken" aria-live="polite"></p></div>"""


def show_board(draft: RosterDraft, result: Result, view: terms.View, spoken: str) -> None:
    """Draw the draft with the violations in `result`. A screen reader is told `spoken`."""
    problem, chosen = draft.problem, chosen_in(draft)
    timeline = timeline_html(
        problem,
        draft.roster,
        language(),
        by=view,
        violations=result.violations,
        past_violations=result.past_violations,
        changed=summary.changed_cells(problem, draft.roster, draft.original),
        rules=draft.run.settings.rules,
    )
    data = {
        "html": str(timeline),
        "revision": draft.revision,
        "answer": secrets.token_hex(4),  # the browser hears back even if nothing has changed
        "chosen": chosen and chosen._asdict(),
        "spoken": spoken,
        "name": tr("Roster being edited", "Estadillo en edición"),
        "row": tr("Whole row", "Toda la fila"),
        "handover": tr("Handover at", "Relevo a las"),
        "keys": tr(
            "Keyboard: the arrows go from block to block, and Enter chooses one; Tab then leads "
            "to what can be done with it. Shift with ← or → moves the handover at its start. "
            "Ctrl+Z undoes, and Ctrl+Y redoes.",
            "Teclado: las flechas recorren los bloques e Intro elige uno; Tab lleva entonces a lo "
            "que se puede hacer con él. Mayús con ← o → mueve el relevo con el que empieza. "
            "Ctrl+Z deshace y Ctrl+Y rehace.",
        ),
        "silence": tr(
            "No answer from the server. Your last change is not made until it shows here.",
            "El servidor no responde. Su último cambio no está hecho hasta que aparezca aquí.",
        ),
    }

    def acted() -> None:
        if act := st.session_state["board"]["act"]:
            current = draft_of(draft.saved)
            attempt(current, act["revision"], lambda: _carry_out(current, act))

    board = st.components.v2.component("edit_board", html=_HTML, css=_CSS, js=_JS)
    board(key="board", data=data, on_act_change=acted)


def _carry_out(draft: RosterDraft, act: Mapping[str, Any]) -> None:
    problem = draft.problem
    if act["do"] == "move":
        draft.apply(MoveHandover(act["person"], act["at"], act["to"]))
        return
    choose(draft, None)
    if step := {"undo": draft.undo, "redo": draft.redo}.get(act["do"]):
        step()
        return
    if act["do"] == "clear":
        return
    if act["end"] <= problem.now:
        raise InputError(in_the_past(problem, act["start"]))
    position = Position(act["sector"], act["role"] == "executive") if act.get("sector") else None
    # Of a block that is being worked, only what is left can change.
    holder, start, end = act.get("person"), max(act["start"], problem.now), act["end"]
    if act["do"] == "give":
        draft.apply(giving(draft.roster, holder, position, act["taker"], start, end))
    else:
        choose(draft, Selection(holder, position, start, end, act["row"]))
