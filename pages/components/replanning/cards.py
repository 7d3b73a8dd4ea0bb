"""The kinds of card in the replan form, and the boxes that tell of an event."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pages.components.replanning import room_cards, staff_cards
from pages.components.replanning.fields import Fields
from pages.components.replanning.scene import Scene
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Event,
    Leaves,
    NeverComes,
    OtherDuty,
    Recalled,
    Returns,
    Swaps,
)
from solver.text import Text

KINDS: dict[str, tuple[Text, Callable[[Fields, Scene], list[Event]]]] = {
    "leaves": (Text("Leaves", "Se va"), staff_cards.leaves),
    "returns": (Text("Returns", "Vuelve"), staff_cards.returns),
    "arrives": (Text("Arrives", "Llega"), staff_cards.arrives),
    "never_comes": (Text("Not coming", "No viene"), staff_cards.never_comes),
    "other_duty": (Text("Other duty", "Otra tarea"), staff_cards.other_duty),
    "swaps": (Text("Swap", "Intercambio"), room_cards.swaps),
    "configuration": (room_cards.CONFIGURATION, room_cards.configuration),
    "worked": (Text("Correct the past", "Corregir lo trabajado"), room_cards.worked),
    "takes_back": (Text("Take back", "Anular"), room_cards.takes_back),
}


def kinds_for(scene: Scene) -> list[str]:
    return [kind for kind in KINDS if kind != "takes_back" or room_cards.withdrawable(scene)]


def boxes_for(event: Event) -> dict[str, Any] | None:
    """The values of a card that tells of this event. None if it is kept or removed whole."""
    match event:
        case Leaves(person, at):
            return {"kind": "leaves", "people": [person], "start": at}
        case Returns(person, at):
            return {"kind": "returns", "people": [person], "start": at}
        case NeverComes(person):
            return {"kind": "never_comes", "people": [person]}
        case Recalled(person, at):
            return {"kind": "arrives", "name": person, "start": at}
        case Arrives(person, at, rating, core, shift_type, None):
            who = {"name": person, "rating": rating, "core": core, "shift_type": shift_type}
            return {"kind": "arrives", "start": at, **who}
        case OtherDuty(person, start, end, note):
            period = {"start": start, "end": end}
            return {"kind": "other_duty", "people": [person], "note": note, **period}
        case Swaps(person, other, start, end):
            return {"kind": "swaps", "people": [person, other], "start": start, "end": end}
        case ChangesConfiguration(core, name, start, end):
            where = {"core": core, f"configuration.{core}": name}
            return {"kind": "configuration", "start": start, "end": end, **where}
    return None
