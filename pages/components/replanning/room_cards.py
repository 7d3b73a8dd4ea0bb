"""The cards that tell what the room does, or did: swaps, configurations and corrections."""

from __future__ import annotations

from collections.abc import Iterable

import streamlit as st

from pages.components.replanning.fields import (
    CHOOSE,
    CHOOSE_CORE,
    CORE,
    FROM,
    UNTIL,
    WHO,
    Fields,
    row,
)
from pages.components.replanning.scene import Scene
from pages.components.ui.language import escape_markdown, say, tr
from solver import InputError, Position
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.events import (
    ChangesConfiguration,
    Event,
    NamesCallIn,
    RosterEvent,
    Swaps,
    TakesBack,
    Worked,
    seat_name,
)
from solver.bundle.rewrite.opening_news import displaced_by, next_planned_change, planned_opening
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.rewrite.story import story_of
from solver.text import Text

CONFIGURATION = Text("Configuration", "Configuración")
_RESTED = "rest"


def swaps(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(Text("Which two", "Qué dos personas"), scene.present)
    with row():
        start = fields.start(FROM)
        end = fields.time("end", UNTIL, Text("End of the shift", "Fin del turno"))
    if len(people) != 2:
        fields.missing.append(Text("Choose two people.", "Elija a dos personas."))
        return []
    if end is not None and not fields.is_period(start, end):
        return []
    return [Swaps(people[0], people[1], start, end)]


def configuration(fields: Fields, scene: Scene) -> list[Event]:
    bundle = scene.run.bundle
    known = airspace_of(bundle.files).configurations
    with row():
        core = fields.one_of("core", CORE, [name for name in scene.cores if name in known])
        options = {
            name: f"{name} · {', '.join(sorted(sectors))}"
            for name, sectors in known.get(core or "", {}).items()
        }
        # Cores share the names of their configurations, so a choice must not carry over.
        name = fields.pick(f"configuration.{core}", CONFIGURATION, options, CHOOSE, 420)
        start = fields.start(FROM)
        usual = fields.problem.clock(next_planned_change(bundle, core or "", start))
        end = fields.time("end", UNTIL, Text(f"As planned ({usual})", f"Lo previsto ({usual})"))
    fields.need(core, CHOOSE_CORE)
    fields.need(name, Text("Choose the configuration.", "Elija la configuración."))
    if core:
        planned = _periods(planned_opening(bundle, core))
        st.caption(tr("Planned: ", "Previsto: ") + planned)
    if not (core and name) or (end is not None and not fields.is_period(start, end)):
        return []
    change = ChangesConfiguration(core, name, start, end)
    try:
        if displaced := _periods(displaced_by(bundle, change)):
            st.markdown(tr("It displaces ", "Sustituye a ") + f"**{displaced}**")
    except InputError as error:
        fields.missing += [note.message for note in error.notes]
    return [change]


def worked(fields: Fields, scene: Scene) -> list[Event]:
    """A correction of the past: what one person really did."""
    sectors = sorted({sector for each in fields.problem.open_sectors for sector in each})
    seats = {
        f"{sector} {executive}": Position(sector, executive)
        for sector in sectors
        for executive in (True, False)
    }
    doing = {key: say(seat_name(seat)) for key, seat in seats.items()}
    doing[_RESTED] = tr("Rested", "Descansó")
    people = {name: f"{name} {remark}".strip() for name, remark in scene.everyone.items()}
    with row():
        name = fields.pick("person", WHO, people, CHOOSE, 260)
        did = fields.pick("did", Text("Really worked", "En realidad llevó"), doing, CHOOSE, 300)
        start, end = fields.time("start", FROM, CHOOSE), fields.time("end", UNTIL, CHOOSE)
    if name is None or did is None or start is None or end is None:
        fields.missing.append(
            Text("Say who worked what, and when.", "Indique quién llevó qué puesto, y cuándo.")
        )
        return []
    return [Worked(name, start, end, seats.get(did))] if fields.is_period(start, end) else []


def takes_back(fields: Fields, scene: Scene) -> list[Event]:
    events = withdrawable(scene)
    told = {place: say(event.message(fields.problem)) for place, event in enumerate(events)}
    place = fields.pick("event", Text("No longer so", "Ya no es así"), told, CHOOSE, 520)
    fields.need(place, Text("Choose what is no longer so.", "Elija qué se anula."))
    return [] if place is None else [TakesBack(events[place])]


def withdrawable(scene: Scene) -> list[Event]:
    """What the run was told and can forget. A swap, a name or a correction is part of its past."""
    events = (item.event for item in story_of(scene.run.bundle).standing)
    return [event for event in events if not isinstance(event, RosterEvent | NamesCallIn)]


def _periods(rows: Iterable[OpeningRow]) -> str:
    return escape_markdown(" · ".join(f"{each.name} {each.start}–{each.end}" for each in rows))
