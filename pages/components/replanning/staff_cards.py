"""The cards that tell who comes and who goes."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.replanning.fields import (
    CHOOSE,
    CHOOSE_CORE,
    CORE,
    FROM,
    TIME_WIDTH,
    UNTIL,
    WHO,
    Fields,
    row,
)
from pages.components.replanning.real_people import (
    centre_person,
    could_come,
    point_to_other_shifts,
)
from pages.components.replanning.scene import Scene
from pages.components.ui.language import say
from solver import Controller
from solver.bundle.rewrite.events import (
    Arrives,
    Event,
    Leaves,
    NeverComes,
    OtherDuty,
    Recalled,
    Returns,
)
from solver.bundle.rewrite.sheet import hours_for
from solver.bundle.rewrite.story import story_of
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.tabular.spelling import fold
from solver.text import Text

_BACK_AT = Text("Back at", "Vuelve a las")


def leaves(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(WHO, scene.everyone)
    fields.need(
        people,
        Text(
            "Choose who leaves, or press Remove if nobody does.",
            "Elija quién se va o, si no se va nadie, pulse Quitar.",
        ),
    )
    with row():
        start = fields.start(Text("Leaves at", "Se va a las"))
        back = fields.time("end", _BACK_AT, Text("Not back", "No vuelve"))
    events: list[Event] = [Leaves(name, start) for name in people]
    if back is None:
        point_to_other_shifts(scene.run, people)
        return events
    if back <= start:
        fields.missing.append(
            Text("The return must come after the leaving.", "La vuelta debe ser tras la salida.")
        )
    return [*events, *(Returns(name, back) for name in people)]


def returns(fields: Fields, scene: Scene) -> list[Event]:
    if not scene.absent:
        nobody = Text(
            "Nobody has left, so nobody can return. For a new person, choose “Arrives”.",
            "Nadie se ha ido, así que nadie puede volver. Para alguien nuevo, elija «Llega».",
        )
        st.caption(say(nobody))
        fields.missing.append(nobody)
        return []
    people = fields.people(WHO, scene.absent)
    fields.need(people, Text("Choose who returns.", "Elija quién vuelve."))
    start = fields.start(_BACK_AT)
    return [Returns(name, start) for name in people]


def never_comes(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(WHO, scene.everyone)
    fields.need(people, Text("Choose who does not come.", "Elija quién no viene."))
    point_to_other_shifts(scene.run, people)
    return [NeverComes(name) for name in people]


def arrives(fields: Fields, scene: Scene) -> list[Event]:
    """Someone new, from the centre's list or by name, or a new time for someone expected."""
    run = scene.run
    with row():
        name = fields.name("name", WHO, could_come(run, scene.plan) | scene.everyone)
        start = fields.start(Text("Arrives at", "Llega a las"))
        fields.need(name, Text("Say who arrives.", "Indique quién llega."))
        if not name:
            return []
        if own := next((p for p in run.problem.controllers if fold(p.name) == fold(name)), None):
            return _new_time(scene, own, start)
        return _newcomer(fields, scene, name, start, centre_person(run, name))


def other_duty(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(WHO, scene.present)
    with row():
        start, end = fields.start(FROM), fields.time("end", UNTIL, CHOOSE)
        note = fields.words("note", Text("What (optional)", "Cuál (opcional)"))
    fields.need(people, Text("Choose who has other duty.", "Elija quién tiene otra tarea."))
    fields.need(end, Text("Say when the other duty ends.", "Indique cuándo acaba la otra tarea."))
    if end is None or not fields.is_period(start, end):
        return []
    return [OtherDuty(name, start, end, note) for name in people]


def _new_time(scene: Scene, person: Controller, at: int) -> list[Event]:
    name, problem = person.name, scene.run.problem
    told = (item.event for item in reversed(story_of(scene.run.bundle).standing))
    if said := next((e for e in told if isinstance(e, Arrives) and e.person == name), None):
        return [replace(said, at=at)]
    if at <= person.start or not any(scene.plan.rows.get(name, ())[: max(at, problem.now)]):
        return [Recalled(name, at)]
    # They were down for a position before they came, and someone must have covered it.
    return [Leaves(name, person.start), Returns(name, at)]


def _newcomer(
    fields: Fields, scene: Scene, name: str, start: int, known: store.Person | None
) -> list[Event]:
    ratings = [known.rating] if known else ["CON", "PTD"]
    rating = fields.one_of("rating", Text("Rating", "Habilitación"), ratings)
    core = fields.one_of("core", CORE, [known.core] if known else scene.cores)
    ends = {each.type: each.end for each in hours_for(sheet_of(scene.run.bundle), core or "")}
    shift_type: str | None = next(iter(ends))
    if len(set(ends.values())) > 1:
        types = {kind: f"{end} ({kind})" for kind, end in ends.items()}
        stays = Text("Stays until", "Se queda hasta")
        shift_type = fields.pick("shift_type", stays, types, CHOOSE, TIME_WIDTH)
    fields.need(rating, Text("Choose the rating.", "Elija la habilitación."))
    fields.need(core, CHOOSE_CORE)
    fields.need(shift_type, Text("Say until when they stay.", "Indique hasta cuándo se queda."))
    if not (rating and core and shift_type):
        return []
    arrival = Arrives(name, start, "PTD" if rating == "PTD" else "CON", core, shift_type)
    return [replace(arrival, barred=tuple(sorted(known.barred))) if known else arrival]
