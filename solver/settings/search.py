"""What to search for, with which method, and for how long."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeVar

from solver.clock import STEPS
from solver.problem import MAX_CONTROLLERS
from solver.settings.fields import Group, setting
from solver.settings.methods import REGISTRY, SaSettings, VnsSettings
from solver.settings.rules import RuleSettings
from solver.settings.score import ScoreSettings
from solver.text import Text

G = TypeVar("G", bound=Group)
METHODS = tuple(REGISTRY)
if TYPE_CHECKING:
    Method = str
else:
    Method = Literal[METHODS]
DEFAULT_SECONDS = 10.0
PATIENT_SHARE, LEAST_PATIENCE = 0.2, 1.0  # of the time limit, and in seconds


def _with_method_settings(kind: type[G]) -> type[G]:
    """Add a field for each registered method that has settings of its own."""
    for entry in REGISTRY.values():
        if entry.settings:
            kind.__annotations__.setdefault(entry.name, entry.settings.__name__)
            setattr(kind, entry.name, field(default_factory=entry.settings))
    return kind


@dataclass(frozen=True)
@_with_method_settings
class Settings(Group):
    method: Method = setting(
        "hybrid",
        ("Method", "Método"),
        ("Hybrid gives the best rosters.", "El híbrido da los mejores estadillos."),
        kind="choice",
        choices=METHODS,
    )
    staff: Literal["all", "fewest"] | int = setting(
        "all",
        ("Staffing", "Personal"),
        ("Everyone listed, the fewest possible, or a number.", "Todos, los mínimos o un número."),
        within=(1, MAX_CONTROLLERS),
        choices=("all", "fewest"),
    )
    goal: Literal["best", "repair"] = setting(
        "best",
        ("Goal", "Objetivo"),
        (
            "From a given roster: the best score, or legal with few changes.",
            "Desde un estadillo dado: la mejor puntuación, o legal con pocos cambios.",
        ),
        kind="choice",
        choices=("best", "repair"),
    )
    time_limit: float | None = setting(
        None,
        ("Time limit (s)", "Tiempo máximo (s)"),
        ("10 s if neither limit is given.", "10 s si no se da ningún límite."),
        kind="float",
        within=(0.01, 86400),
    )
    iterations: int | None = setting(
        None,
        ("Iteration limit", "Máximo de iteraciones"),
        (
            "Moves to try. With the same seed it gives the same roster.",
            "Movimientos que se prueban. Con la misma semilla da el mismo estadillo.",
        ),
        within=(1, 10**15),
    )
    seed: int = setting(
        1,
        ("Seed", "Semilla"),
        ("Another seed gives another roster.", "Otra semilla da otro estadillo."),
        within=(0, 2**31 - 1),
    )
    workers: int | None = setting(
        None,
        ("Processors", "Procesadores"),
        ("All of them unless given.", "Todos, si no se indica."),
        within=(1, 256),
    )
    rules: RuleSettings = field(default_factory=RuleSettings)
    score: ScoreSettings = field(default_factory=ScoreSettings)
    # Released by name, so declared for type checkers. Any method's are reached through `of`.
    vns: VnsSettings = field(default_factory=VnsSettings)
    sa: SaSettings = field(default_factory=SaSettings)
    person_price: int = setting(
        3,
        ("Price of telling one more person", "Precio de avisar a una persona más"),
        (
            "In a replan, how many changes of 5 minutes it counts as.",
            "Al replanificar, a cuántos cambios de 5 minutos equivale.",
        ),
        within=(0, 1000),
    )
    step_minutes: float | None = setting(
        None,
        ("Step (min)", "Paso entre relevos (min)"),
        (
            "Reliefs fall on multiples of it. The coarsest that serves, unless given.",
            "Los relevos caen en sus múltiplos. Si no se indica, el mayor que sirva.",
        ),
        kind="choice",
        choices=STEPS,
    )
    reserve: bool = setting(
        False,
        ("Keep a reserve on call", "Mantener un retén"),
        (
            "Hybrid staggers the rests to cover a sudden absence, for a little of the score.",
            "El híbrido escalona los descansos para cubrir una baja, y puntúa algo menos.",
        ),
        kind="flag",
    )
    patience: float | None = setting(
        None,
        ("Patience (s)", "Paciencia (s)"),
        (
            "A repair ends early once it has gone this long without fewer changes.",
            "Una reparación termina antes si pasa este tiempo sin reducir los cambios.",
        ),
        kind="float",
        within=(0.01, 86400),
    )

    def of(self, kind: type[G]) -> G:
        """The group of settings that has this class."""
        return next(group for group in vars(self).values() if isinstance(group, kind))

    @property
    def seconds_allowed(self) -> float | None:
        """The time limit in force, or None if only the iteration limit ends the search."""
        if self.time_limit is None and self.iterations is None:
            return DEFAULT_SECONDS
        return self.time_limit

    @property
    def seeks_reserve(self) -> bool:
        """Whether the reserve is asked for, of a method that can seek it."""
        return self.reserve and REGISTRY[self.method].seeks_reserve

    def as_quick_repair(self) -> Settings:
        """These settings for a repair that someone waits for. It ends when it stops improving."""
        patience = self.seconds_allowed and max(
            LEAST_PATIENCE, PATIENT_SHARE * self.seconds_allowed
        )
        return replace(self, goal="repair", method="hybrid", staff="all", patience=patience)

    def contradictions(self) -> Iterator[Text]:
        if self.goal == "repair" and not REGISTRY[self.method].repairs:
            yield Text(
                f"Only the hybrid method repairs with few changes, not {self.method}.",
                f"Solo el método híbrido repara con pocos cambios, no {self.method}.",
            )
        if self.goal == "repair" and self.staff == "fewest":
            yield Text(
                "Ask for either few changes or the fewest people, not both.",
                "Pida pocos cambios o el mínimo de personas, pero no ambos.",
            )


def processors() -> int:
    """How many processors this process may use, which is the default number of workers."""
    if hasattr(os, "sched_getaffinity"):  # a container may see more than it is given
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
