"""Handing the roster to the solver, to repair it or to better it."""

from __future__ import annotations

import streamlit as st

import store
from pages.components import login
from pages.components.editor.draft import Draft
from pages.components.language import say, tr
from pages.components.shell import open_run
from solver.settings import DEFAULT_SECONDS, with_values
from solver.settings.methods import REGISTRY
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


def improve_form(draft: Draft, *, legal: bool) -> None:
    goals = ["best"] if legal else list(_GOALS)
    goal = st.radio(
        tr("What should the solver do?", "¿Qué debe hacer el optimizador?"),
        goals,
        format_func=lambda goal: say(_GOALS[goal][0]),
        captions=[say(_GOALS[goal][1]) for goal in goals],
        key=draft.key("goal"),
    )
    if legal:
        st.caption(
            tr("It is legal, so there is nothing to repair.", "Es legal: no hay nada que reparar.")
        )
    label = tr("Time limit (s)", "Tiempo máximo (s)")
    seconds = st.number_input(label, 1, 3600, int(DEFAULT_SECONDS), key="improve.seconds")
    if draft.steps:
        st.caption(
            tr(
                "Your edits are saved first, as a run of their own.",
                "Sus cambios se guardan antes, como una ejecución aparte.",
            )
        )
    if not st.button(tr("Start", "Empezar"), type="primary", width="stretch"):
        return
    parent = draft.run
    if draft.steps:
        parent = draft.as_run()
        store.save_runs([parent])
    method = next(name for name, entry in REGISTRY.items() if entry.repairs)
    # From a given roster, "all" keeps its own people unless they are proven too few.
    wanted = {"method": method, "goal": goal, "staff": "all", "time_limit": seconds}
    run = store.new_run(
        parent.bundle,
        with_values(parent.settings, wanted | {"iterations": None}),
        start_from=draft.roster,
        author=login.author(),
        parent=parent.id,
    )
    store.start_runs([run])
    draft.discard()
    open_run(run.id)
