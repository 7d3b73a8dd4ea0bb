"""Handing the roster to the solver, to repair it or to better it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.auth import login
from pages.components.roster_editor.draft import RosterDraft
from pages.components.ui.language import say, tr
from pages.components.widgets.settings_form import ask_search_from_roster
from solver.errors import Note
from solver.text import Text

_GOALS = {
    "repair": (
        Text("Repair with few changes", "Reparar con pocos cambios"),
        Text(
            "Makes it legal, and keeps as much of it as can be kept.",
            "Lo hace legal y conserva todo lo posible.",
        ),
    ),
    "best": (
        Text("Best roster", "Mejor estadillo"),
        Text(
            "Changes anything for a higher score. A legal roster never comes back worse.",
            "Cambia lo que haga falta para puntuar más. Si es legal, nunca empeora.",
        ),
    ),
}
_NEAR_THE_PLAN = (
    Text("Fewest changes to the plan", "Cambiar el plan lo menos posible"),
    Text(
        "Legal from now on, and as near the plan as can be. It may undo edits that are not pinned.",
        "Legal desde ahora y lo más cerca posible del plan. Puede deshacer lo que no esté fijado.",
    ),
)


def improve_form(draft: RosterDraft, *, legal: bool) -> store.Run | None:
    """Ask what the solver should do. Returns the new run once it has been started."""
    goals = dict(_GOALS)
    if draft.problem.plan:
        goals["repair"] = _NEAR_THE_PLAN
    elif legal:
        del goals["repair"]
    goal = st.radio(
        tr("What is the aim?", "¿Qué se busca?"),
        list(goals),
        format_func=lambda goal: say(goals[goal][0]),
        captions=[say(caption) for _, caption in goals.values()],
    )
    settings = ask_search_from_roster(draft.run.settings, goal, "improve")
    remarks = [tr("Whatever is pinned stays as it is.", "Lo que esté fijado no cambia.")]
    if draft.steps:
        remarks.append(
            tr(
                "Your edits are saved first, as a run of their own.",
                "Sus cambios se guardan antes, como un estadillo aparte.",
            )
        )
    st.caption(" ".join(remarks))
    if not st.button(tr("Start", "Empezar"), type="primary", width="stretch"):
        return None
    parent = draft.run
    if draft.steps:
        parent = draft.as_run()
        store.save_runs([parent])
    # What a remedy depends on, such as a person to call in, must stay beside the verdict.
    warnings = (*parent.problem.warnings, *map(Note, draft.remarks))
    run = store.new_run(
        replace(parent.bundle, problem=replace(parent.problem, warnings=warnings)),
        settings,
        start_from=draft.roster,
        author=login.author(),
        parent=parent.id,
    )
    store.start_runs([run])
    return run
