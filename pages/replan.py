"""Replan the run `?id=ID` in mid-shift.

`&like=ID` starts from an earlier replan of it, and `&say=KIND` from a card of that kind.
"""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

import store
from pages.components.auth.login import VIEWER, author, may_change
from pages.components.control_room.clock import is_over
from pages.components.control_room.in_force_mark import show_in_force
from pages.components.frame.launch import start
from pages.components.frame.shell import open_run, page, show_title
from pages.components.replanning.form import Incident, ask_incident
from pages.components.run.result_view import asked_run
from pages.components.ui.language import escape_markdown, language, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import guarded, notice
from pages.components.ui.terms import run_name
from pages.components.widgets.settings_form import ask_search_from_roster
from solver import InputError, Settings
from solver.bundle.rewrite.events import Event, Worked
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
        show_title(TITLE, f"{run_name(run)} · {run.hours}")
        back = tr("← Back to the roster", "← Volver al estadillo")
        link_to_run(back, run.id)
    if not may_change():
        notice("info", VIEWER)
        return
    plan = store.worked_from(run)
    show_in_force(run)
    incident = ask_incident(run, plan, earlier_try(run))
    with guarded():
        offer_to_start(run, incident)
    st.subheader(tr("The plan", "El plan"), anchor=False)
    st.html(timeline_html(run.problem, plan, language(), rules=run.settings.rules))


def earlier_try(run: store.Run) -> store.Run | None:
    like = store.load_run(st.query_params["like"]) if "like" in st.query_params else None
    return like if like and like.parent == run.id and like.problem.plan else None


def offer_to_start(run: store.Run, incident: Incident) -> None:
    replan = incident.replan
    told = [item.event for item in replan.story.news] if replan else []
    told = told[len(told) - len(incident.events) :]  # as the replan has completed them
    corrects = bool(told) and all(isinstance(event, Worked) for event in told)
    label = tr("Find the changes", "Buscar los cambios")
    if corrects:
        label = tr("Save the correction", "Guardar la corrección")
    with inline(key="go"):
        go = st.button(label, "replan.go", type="primary", icon=":material/update:")
        with st.popover(tr("Options", "Opciones"), type="tertiary"):
            settings = choose_settings(run)
        if told:
            words = join((event.message(run.problem) for event in told), " · ")
            st.markdown(f"**{escape_markdown(words)}**")
    if replan is None:
        if go or incident.complete:
            raise InputError(*incident.faults)
        return
    if go and corrects:
        save_if_enough(run, replan.problem.now, incident.events)
    if go:
        start(replan, settings, run.name, parent=run.id)
    asked = replan.story.cautions(replan.problem)
    if cautions := [note.text for note in replan.problem.cautions if note not in asked]:
        notice("warning", tr("Worth a look first", "Conviene revisarlo antes"), cautions)


def save_if_enough(run: store.Run, now: int, corrections: Sequence[Event]) -> None:
    """Save and open a corrected roster, unless what lies ahead must change because of it."""
    made = store.judged_replan(run, now, corrections, author=author())
    if made.status == "legal" or is_over(run):
        store.save_runs([made])
        open_run(made.id)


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
            "Telling one more person counts as this many 5-minute changes",
            "Avisar a una persona más equivale a tantos cambios de 5 minutos",
        ),
        0,
        1000,
        run.settings.person_price,
        key="replan.price",
    )
    return with_values(settings, {"person_price": price})


page(TITLE, replan_page, heading=False)
