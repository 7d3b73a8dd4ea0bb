"""What planners call the product's own terms."""

from __future__ import annotations

from pages.components.ui.language import say
from pages.components.ui.notices import Tone
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.settings import OBJECTIVES
from solver.settings.rules import SEAT_ORDERS
from solver.text import Text
from store import RunSummary, shift_name

_CHOICES: dict[object, Text] = {
    **dict(METHOD_NAMES.items()),
    **dict(OBJECTIVES.items()),
    "all": Text("Everyone", "Todos"),
    "fewest": Text("The fewest", "El mínimo de personas"),
    "number": Text("A number", "Un número"),
    "best": Text("Best roster", "Mejor estadillo"),
    "repair": Text("Repair with few changes", "Reparar con pocos cambios"),
    **{str(order): name for order, name in SEAT_ORDERS.items()},
    "descent": Text("Descent", "Descendente"),
    "reduced": Text("Reduced", "Reducida"),
    "basic": Text("Basic", "Básica"),
    "skewed": Text("Skewed", "Sesgada"),
    "decomposition": Text("Decomposition", "Con descomposición"),
}


def choice_name(choice: object) -> Text:
    """A setting's value in words. Numbers stay as they are."""
    return _CHOICES.get(choice, Text(str(choice), str(choice)))


def run_name(run: RunSummary) -> str:
    """The name that a run was given, or else its shift's."""
    return run.name or say(shift_name(run))


def outcome(run: RunSummary) -> tuple[Tone, Text]:
    """How a run stands, in a word or two."""
    if run.status is None:
        return "info" if run.active else "warning", STATE_NAMES[run.state]
    return "good" if run.status == "legal" else "bad", STATUS_NAMES[run.status]
