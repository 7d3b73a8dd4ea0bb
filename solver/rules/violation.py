"""A broken rule, and what planners call each rule."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from solver.roster import runs
from solver.text import Text, join

T = TypeVar("T")

RULE_NAMES = {
    "LC1": Text("Own core only", "Solo en su núcleo"),
    "LC2": Text("Rated for the sector", "Habilitado para el sector"),
    "LC3": Text("Enough rest in the shift", "Descanso suficiente en el turno"),
    "LC4": Text("Night crews", "Equipos de noche"),
    "LC5": Text("Longest work in a row", "Trabajo continuo máximo"),
    "LC6": Text("Own shift only", "Solo en su turno"),
    "LC7": Text("Rest in every window", "Descanso en cada ventana"),
    "LC8": Text("Executive to executive", "De ejecutivo a ejecutivo"),
    "LC9": Text("Shortest work", "Trabajo mínimo"),
    "LC10": Text("Shortest rest", "Descanso mínimo"),
    "LC11": Text("Shortest position", "Posición mínima"),
    "LC12": Text("Few sectors each", "Pocos sectores por persona"),
    "LC13": Text("Every position staffed", "Todas las posiciones cubiertas"),
    "LC14": Text("Everyone works", "Todos trabajan"),
    "PIN": Text("Pinned duties and absences", "Tareas fijadas y ausencias"),
    "VETO": Text("Barred sectors", "Sectores vetados"),
    "SEAT": Text("Seat order", "Orden de entrada"),
    "PAST": Text("The past stays as it was", "El pasado no cambia"),
}
# What the first release checked. It never grows.
FIRST_RULES = tuple(f"LC{number}" for number in range(1, 15))


def named_rules(rules: Iterable[str]) -> Text:
    """List rules once each, by name and then code: "Shortest rest (LC10), Night crews (LC4)"."""
    names = {rule: RULE_NAMES[rule] for rule in rules}
    return join((Text(f"{n.en} ({rule})", f"{n.es} ({rule})") for rule, n in names.items()), ", ")


def cited(rule: str) -> Text:
    """A rule as an aside in a sentence: "(Shortest rest, LC10)"."""
    name = RULE_NAMES[rule]
    return Text(f"({name.en}, {rule})", f"({name.es}, {rule})")


@dataclass(frozen=True)
class Violation:
    rule: str
    controller: str | None  # None when no one person is at fault
    start: int  # slots, end excluded
    end: int
    message: Text  # who, when and by how much
    sector: str | None = None
    past: bool = False  # a replan's past alone broke it, so it is no reason to refuse the replan

    @property
    def told(self) -> Text:
        """The message, led by the rule's name and code."""
        return join([named_rules([self.rule]), self.message], " · ")


def runs_cut_at(values: Iterable[T], now: int) -> Iterator[tuple[T, int, int]]:
    """As `runs`, but none lies on both sides of now."""
    for value, start, end in runs(values):
        if start < now < end:
            yield value, start, now
            start = now
        yield value, start, end
