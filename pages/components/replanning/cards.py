"""The cards of the replan form, each of which turns its boxes into events and back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import streamlit as st

from pages.components.replanning.fields import TIME_WIDTH, Fields
from pages.components.ui.language import say, tr
from solver.bundle import Bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Event,
    Leaves,
    OtherDuty,
    Returns,
)
from solver.bundle.rewrite.sheet import hours_for
from solver.bundle.rewrite.transcribe import sheet_of
from solver.text import Text

WHO, CORE = Text("Who", "Quién"), Text("Core", "Núcleo")
FROM, UNTIL = Text("From", "Desde"), Text("Until", "Hasta")
CONFIGURATION = Text("Configuration", "Configuración")
CHOOSE = Text("Choose", "Elija")
CHOOSE_CORE = Text("Choose the core.", "Elija el núcleo.")


class Scene(NamedTuple):
    """What a card may choose from."""

    bundle: Bundle
    rostered: frozenset[str]
    earlier: Sequence[Event]  # those of the cards above

    @property
    def gone(self) -> set[str]:
        names = {person.name for person in self.bundle.problem.controllers if person.leaves}
        for event in self.earlier:
            if isinstance(event, Leaves):
                names.add(event.person)
            elif isinstance(event, Returns):
                names.discard(event.person)
        return names

    @property
    def present(self) -> dict[str, str]:
        """Who has not left, by name, with a remark for those who are released."""
        gone, released = self.gone, tr("(released)", "(libre)")
        people = {
            person.name: "" if person.name in self.rostered else released
            for person in self.bundle.problem.controllers
        }
        people |= {event.person: "" for event in self.earlier if isinstance(event, Arrives)}
        return {name: remark for name, remark in people.items() if name not in gone}

    @property
    def cores(self) -> list[str]:
        staffed = {person.core for person in self.bundle.problem.controllers}
        return sorted(staffed | {row.core for row in sheet_of(self.bundle).opening})


def _row() -> st.delta_generator.DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom")


def _leaves(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(WHO, scene.present)
    fields.need(
        people,
        Text(
            "Choose who leaves, or press Remove if nobody does.",
            "Elija quién se va o, si no se va nadie, pulse Quitar.",
        ),
    )
    with _row():
        start = fields.start(Text("Leaves at", "Se va a las"))
        back = fields.time("end", Text("Back at", "Vuelve a las"), Text("Not back", "No vuelve"))
    events: list[Event] = [Leaves(name, start) for name in people]
    if back is None:
        return events
    if back <= start:
        fields.missing.append(
            Text("The return must come after the leaving.", "La vuelta debe ser tras la salida.")
        )
    return [*events, *(Returns(name, back) for name in people)]


def _returns(fields: Fields, scene: Scene) -> list[Event]:
    if not scene.gone:
        nobody = Text(
            "Nobody has left, so nobody can return. For a new person, choose “Arrives”.",
            "Nadie se ha ido, así que nadie puede volver. Para alguien nuevo, elija «Llega».",
        )
        st.caption(say(nobody))
        fields.missing.append(nobody)
        return []
    people = fields.people(WHO, dict.fromkeys(sorted(scene.gone), ""))
    fields.need(people, Text("Choose who returns.", "Elija quién vuelve."))
    start = fields.start(Text("Back at", "Vuelve a las"))
    return [Returns(name, start) for name in people]


def _arrives(fields: Fields, scene: Scene) -> list[Event]:
    with _row():
        name = fields.words("name", Text("Name", "Nombre"))
        rating = fields.one_of("rating", Text("Rating", "Habilitación"), ["CON", "PTD"])
        core = fields.one_of("core", CORE, scene.cores)
        start = fields.start(Text("Arrives at", "Llega a las"))
        ends = {row.type: row.end for row in hours_for(sheet_of(scene.bundle), core or "")}
        shift_type: str | None = next(iter(ends))
        if len(set(ends.values())) > 1:
            types = {kind: f"{end} ({kind})" for kind, end in ends.items()}
            stays = Text("Stays until", "Se queda hasta")
            shift_type = fields.pick("shift_type", stays, types, CHOOSE, TIME_WIDTH)
    fields.need(name, Text("Give the name of who arrives.", "Indique el nombre de quien llega."))
    fields.need(rating, Text("Choose the rating.", "Elija la habilitación."))
    fields.need(core, CHOOSE_CORE)
    fields.need(shift_type, Text("Say until when they stay.", "Indique hasta cuándo se queda."))
    if not (name and rating and core and shift_type):
        return []
    return [Arrives(name, start, "PTD" if rating == "PTD" else "CON", core, shift_type)]


def _other_duty(fields: Fields, scene: Scene) -> list[Event]:
    people = fields.people(WHO, scene.present)
    with _row():
        start, end = fields.start(FROM), fields.time("end", UNTIL, CHOOSE)
        note = fields.words("note", Text("What (optional)", "Cuál (opcional)"))
    fields.need(people, Text("Choose who has other duty.", "Elija quién tiene otra tarea."))
    fields.need(end, Text("Say when the other duty ends.", "Indique cuándo acaba la otra tarea."))
    if end is None or _ends_too_soon(fields, start, end):
        return []
    return [OtherDuty(name, start, end, note) for name in people]


def _configuration(fields: Fields, scene: Scene) -> list[Event]:
    known = airspace_of(scene.bundle.files).configurations
    with _row():
        core = fields.one_of("core", CORE, [name for name in scene.cores if name in known])
        options = {
            name: f"{name} · {', '.join(sorted(sectors))}"
            for name, sectors in known.get(core or "", {}).items()
        }
        # Cores share the names of their configurations, so a choice must not carry over.
        name = fields.pick(f"configuration.{core}", CONFIGURATION, options, CHOOSE, 420)
        start = fields.start(FROM)
        end = fields.time("end", UNTIL, Text("End of the shift", "Fin del turno"))
    fields.need(core, CHOOSE_CORE)
    fields.need(name, Text("Choose the configuration.", "Elija la configuración."))
    if not (core and name) or (end is not None and _ends_too_soon(fields, start, end)):
        return []
    return [ChangesConfiguration(core, name, start, end)]


def _ends_too_soon(fields: Fields, start: int, end: int) -> bool:
    if end <= start:
        first, last = fields.problem.clock(start), fields.problem.clock(end)
        fields.missing.append(
            Text(
                f"What begins at {first} cannot end at {last}.",
                f"Lo que empieza a las {first} no puede acabar a las {last}.",
            )
        )
    return end <= start


KINDS: dict[str, tuple[Text, Callable[[Fields, Scene], list[Event]]]] = {
    "leaves": (Text("Leaves", "Se va"), _leaves),
    "returns": (Text("Returns", "Vuelve"), _returns),
    "arrives": (Text("Arrives", "Llega"), _arrives),
    "other_duty": (Text("Other duty", "Otra tarea"), _other_duty),
    "configuration": (CONFIGURATION, _configuration),
}


def boxes_for(event: Event) -> dict[str, Any] | None:
    """The values of a card that tells of this event. None if no card can."""
    match event:
        case Leaves(person, at):
            return {"kind": "leaves", "people": [person], "start": at}
        case Returns(person, at):
            return {"kind": "returns", "people": [person], "start": at}
        case Arrives(person, at, rating, core, shift_type):
            who = {"name": person, "rating": rating, "core": core, "shift_type": shift_type}
            return {"kind": "arrives", "start": at, **who}
        case OtherDuty(person, start, end, note):
            period = {"start": start, "end": end}
            return {"kind": "other_duty", "people": [person], "note": note, **period}
        case ChangesConfiguration(core, name, start, end):
            where = {"core": core, f"configuration.{core}": name}
            return {"kind": "configuration", "start": start, "end": end, **where}
    return None
