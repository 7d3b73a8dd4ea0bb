"""The people behind a roster's rows: who is called in, from when, and where else they work."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

import store
from pages.components.control_room.clock import day_of
from pages.components.replanning.fields import CHOOSE, Fields, row
from pages.components.ui.language import escape_markdown, tr
from solver import Controller, Roster
from solver.bundle.rewrite.events import Event, NamesCallIn, Recalled
from solver.bundle.tabular.spelling import fold
from solver.placeholders import looks_called_in
from solver.text import Text


def placeholders_in(run: store.Run) -> list[Controller]:
    """The people whom a roster calls in, and nobody has named yet."""
    rows = run.roster.rows if run.roster else {}
    people = run.problem.controllers
    return [p for p in people if looks_called_in(p.name) and any(rows.get(p.name, ()))]


def centre_person(run: store.Run, name: str) -> store.Person | None:
    return next((p for p in store.centre_people(run.centre) if fold(p.name) == fold(name)), None)


def could_come(run: store.Run, plan: Roster, core: str | None = None) -> dict[str, str]:
    """The centre's people who hold no position in `plan`, each with any other duty that day."""
    day = day_of(run)
    duties = store.duties_on(run.centre, day, run) if day else []
    busy = {fold(d.person): f"({d.begins:%H:%M}–{d.ends:%H:%M})" for d in duties}
    taken = {fold(name) for name, cells in plan.rows.items() if any(cells)}
    cores = {core} if core else {person.core for person in run.problem.controllers}
    people = [p for p in store.centre_people(run.centre) if p.core in cores]
    names = sorted((p.name for p in people if fold(p.name) not in taken), key=fold)
    return {name: busy.get(fold(name), "") for name in names}


def ask_call_in(fields: Fields, run: store.Run, placeholder: Controller) -> list[Event]:
    """Ask who comes in a placeholder's stead, and when. Either may be left unsaid."""
    assert run.roster
    old, needed = placeholder.name, fields.problem.clock(placeholder.start)
    who = f"{old} ({placeholder.rating}, {placeholder.core})"
    with row():
        label = Text(f"Who is {who}?", f"¿Quién es {who}?")
        name = fields.name(f"{old}.name", label, could_come(run, run.roster, placeholder.core))
        at = fields.time(f"{old}.at", Text("Here at", "Llega a las"), Text(needed, needed))
    if not name:
        return [] if at in (None, placeholder.start) else [Recalled(old, at)]
    event = NamesCallIn(old, name, placeholder.start if at is None else at)
    if known := centre_person(run, name):
        barred = tuple(sorted(known.barred))
        event = replace(
            event, person=known.name, rating=known.rating, core=known.core, barred=barred
        )
    return [event]


def ask_recall(fields: Fields, name: str) -> list[Event]:
    """Ask from when someone who had been released can be there."""
    label = Text(f"{name} can be here at", f"{name} puede estar a las")
    at = fields.time(f"{name}.at", label, CHOOSE, first=fields.problem.now)
    fields.need(
        at, Text(f"Say from when {name} can be here.", f"Indique desde cuándo puede estar {name}.")
    )
    return [] if at is None else [Recalled(name, at)]


def point_to_other_shifts(run: store.Run, people: Iterable[str]) -> None:
    """Link to the replan of each later shift in force in which an absent person works."""
    for name in people:
        for duty in store.other_shifts(run, name, day_of(run)):
            if (now := store.centre_now(run.centre)) and duty.ends <= now:
                continue
            label = tr(f"{name} also works {duty.hours}", f"{name} también trabaja el {duty.hours}")
            query = {"id": duty.run_id}
            st.page_link("pages/replan.py", label=f"{escape_markdown(label)} →", query_params=query)
