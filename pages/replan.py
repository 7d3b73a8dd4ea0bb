"""Replan the run `?id=ID` in mid-shift. `&like=ID` starts from an earlier replan of it."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import VIEWER, may_change
from pages.components.control_room.in_force_mark import show_in_force
from pages.components.frame.launch import start
from pages.components.frame.shell import page, show_title
from pages.components.replanning.form import Incident, ask_incident
from pages.components.run.result_view import asked_run
from pages.components.ui.language import escape_markdown, language, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import guarded, notice
from pages.components.widgets.settings_form import ask_search_from_roster
from pages.components.widgets.shift_view import shift_hours
from solver import InputError, Settings
from solver.bundle import Bundle
from solver.export import timeline_html
from solver.settings import with_values
from solver.text import Text, join

TITLE = Text("Replan", "Replanificar")
GOALS = {
    "repair": Text("As few changes as can be", "Los mínimos cambios"),
    "best": Text("The best score, whatever changes", "La mejor puntuación, cambie lo que cambie"),
}


def replan_page() -> None:
    if (run := asked_run()) is None:
        return
    with inline():
        show_title(TITLE, f"{run.title} · {shift_hours(run.problem)}")
        back = tr("← Back to the roster", "← Volver al estadillo")
        link_to_run(back, run.id)
    if not may_change():
        notice("info", VIEWER)
        return
    if not (run.result and run.result.roster):
        raise InputError(
            Text("This run has no roster to replan.", "Esta ejecución no tiene un estadillo aún.")
        )
    plan = store.worked_from(run)
    show_in_force(run)
    incident = ask_incident(run, plan, earlier_try(run))
    with guarded():
        offer_to_start(run, incident)
    st.subheader(tr("The plan", "El plan"), anchor=False)
    st.html(timeline_html(run.problem, plan, language()))


def earlier_try(run: store.Run) -> store.Run | None:
    like = store.load_run(st.query_params["like"]) if "like" in st.query_params else None
    return like if like and like.parent == run.id and like.problem.plan else None


def offer_to_start(run: store.Run, incident: Incident) -> None:
    with inline(key="go"):
        go = st.button(
            tr("Find the changes", "Buscar los cambios"), type="primary", icon=":material/update:"
        )
        with st.popover(tr("Options", "Opciones"), type="tertiary"):
            settings = choose_settings(run)
        if not incident.missing and incident.events:
            told = join((event.message(run.problem) for event in incident.events), " · ")
            st.markdown(f"**{escape_markdown(told)}**")
    if incident.missing or incident.now is None:
        if go:
            raise InputError(*incident.missing)
        return
    bundle = replanned(run, incident.now, incident)
    if go:
        start(bundle, settings, run.name, parent=run.id)
    if cautions := [note.text for note in bundle.problem.cautions]:
        notice("warning", tr("Worth a look first", "Conviene revisarlo antes"), cautions)


def replanned(run: store.Run, now: int, incident: Incident) -> Bundle:
    """Build the replan's bundle once per incident, so that faults show before the click."""
    kept: tuple[object, Bundle] | None = st.session_state.get("replan_read")
    if kept is None or kept[0] != (run.id, incident):
        kept = (run.id, incident), store.replan_of(run, now, incident.events)
        st.session_state["replan_read"] = kept
    return kept[1]


def choose_settings(run: store.Run) -> Settings:
    """Ask for the search's options. The rule values and weights stay the plan's."""
    goal = st.radio(
        tr("Aim for", "Objetivo"),
        list(GOALS),
        format_func=lambda g: say(GOALS[g]),
        key="replan.goal",
    )
    settings = ask_search_from_roster(run.settings, goal, "replan")
    price = st.number_input(
        tr(
            "Telling one more person counts as this many changed cells",
            "Avisar a una persona más equivale a tantas celdas cambiadas",
        ),
        0,
        1000,
        run.settings.person_price,
        key="replan.price",
    )
    return with_values(settings, {"person_price": price})


page(TITLE, replan_page, heading=False)
