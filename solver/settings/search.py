"""What to search for, with which method, and for how long."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, get_args

from solver.problem import MAX_CONTROLLERS
from solver.settings.fields import Group, setting
from solver.settings.rules import RuleSettings, minutes
from solver.settings.score import ScoreSettings
from solver.text import Text

Method = Literal["hybrid", "vns", "sa", "template"]
Scheme = Literal["descent", "reduced", "basic", "skewed", "decomposition"]
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_SECONDS = 10.0
VARIANT_A = (1, 2, 3, 4)
VARIANT_B = (2, 1, 3, 4)


@dataclass(frozen=True)
class VnsSettings(Group):
    scheme: Scheme = setting(
        "descent",
        ("Scheme", "Esquema"),
        ("How neighbourhoods are used; descent is the thesis's.", "Descent es el de la tesis."),
        kind="choice",
        choices=get_args(Scheme),
    )
    pyramid_order: tuple[int, ...] = setting(
        VARIANT_A,
        ("Order while removing rows", "Orden al eliminar filas"),
        ("Neighbourhoods 1 to 4, while rows outnumber people.", "Entornos 1 a 4, si sobran filas."),
        kind="order",
        choices=VARIANT_A,
    )
    order: tuple[int, ...] = setting(
        VARIANT_B,
        ("Neighbourhood order", "Orden de los entornos"),
        (
            "Neighbourhoods 1' to 4'. Variant A is 1-2-3-4, Variant B 2-1-3-4.",
            "Entornos 1' a 4'. La variante A es 1-2-3-4 y la B, 2-1-3-4.",
        ),
        kind="order",
        choices=VARIANT_A,
    )
    laps: int = setting(
        4,
        ("Laps", "Vueltas"),
        ("Rounds without a gain before a descent ends.", "Rondas sin mejora antes de parar."),
        within=(1, 1000),
    )
    seeds: int = setting(
        2,
        ("Walks per neighbourhood", "Semillas por entorno"),
        ("Starting points of each local search.", "Puntos de partida de cada búsqueda local."),
        within=(1, 100),
    )
    walk_percent: int = setting(
        25,
        ("Walk (%)", "Recorrido (%)"),
        ("Share of a neighbourhood tried without a gain.", "Parte del entorno probada sin mejora."),
        within=(1, 100),
    )
    starts: int = setting(
        100,
        ("Starts", "Arranques"),
        (
            "Runs through the three phases, from the ten templates in turn.",
            "Pasadas por las tres fases, desde las diez plantillas por turno.",
        ),
        within=(1, 10**6),
    )
    min_block_minutes: int = minutes(
        5,
        ("Shortest block (min)", "Bloque mínimo (min)"),
        ("The first block size that is swapped.", "Primer tamaño de bloque que se intercambia."),
    )
    max_block_minutes: int = minutes(
        75,
        ("Longest block (min)", "Bloque máximo (min)"),
        ("After it the neighbourhood changes.", "Tras él se cambia de entorno."),
    )
    skew: float = setting(
        0.01,
        ("Skew", "Sesgo"),
        (
            "Skewed scheme: the loss accepted for a wholly different roster.",
            "Esquema sesgado: pérdida aceptada por un estadillo distinto del todo.",
        ),
        kind="float",
        within=(0, 1),
    )

    def contradictions(self) -> Iterator[Text]:
        return _block_order(self.min_block_minutes, self.max_block_minutes)


@dataclass(frozen=True)
class SaSettings(Group):
    temperature: float = setting(
        0.0007,
        ("First temperature", "Temperatura inicial"),
        ("Higher accepts worse moves at first.", "Si es mayor, acepta al principio más pérdidas."),
        kind="float",
        within=(0.000001, 10),
    )
    cooling: float = setting(
        0.925,
        ("Cooling factor", "Factor de enfriamiento"),
        ("Multiplies the temperature at each step.", "Multiplica la temperatura en cada paso."),
        kind="float",
        within=(0.01, 0.9999),
    )
    moves_per_step: int = setting(
        90_000,
        ("Moves per temperature", "Movimientos por temperatura"),
        ("More is slower and more thorough.", "Más es más lento y más minucioso."),
        within=(1, 10**9),
    )
    min_block_minutes: int = minutes(
        10,
        ("Shortest block (min)", "Bloque mínimo (min)"),
        ("The shortest period that is swapped.", "El periodo más corto que se intercambia."),
    )
    max_block_minutes: int = minutes(
        60,
        ("Longest block (min)", "Bloque máximo (min)"),
        ("The longest period that is swapped.", "El periodo más largo que se intercambia."),
    )

    def contradictions(self) -> Iterator[Text]:
        return _block_order(self.min_block_minutes, self.max_block_minutes)


def _block_order(shortest: int, longest: int) -> Iterator[Text]:
    if shortest > longest:
        yield Text(
            f"The shortest block ({shortest} min) is longer than the longest ({longest} min).",
            f"El bloque mínimo ({shortest} min) supera al máximo ({longest} min).",
        )


@dataclass(frozen=True)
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
        ("Processor cores", "Núcleos del procesador"),
        ("All of them unless given.", "Todos, si no se indica."),
        within=(1, 256),
    )
    rules: RuleSettings = field(default_factory=RuleSettings)
    score: ScoreSettings = field(default_factory=ScoreSettings)
    vns: VnsSettings = field(default_factory=VnsSettings)
    sa: SaSettings = field(default_factory=SaSettings)

    @property
    def seconds_allowed(self) -> float | None:
        """None when only the iteration limit ends the search."""
        if self.time_limit is None and self.iterations is None:
            return DEFAULT_SECONDS
        return self.time_limit

    def contradictions(self) -> Iterator[Text]:
        if self.goal == "repair" and self.method != "hybrid":
            yield Text(
                f"Only the hybrid method repairs with few changes, not {self.method}.",
                f"Solo el método híbrido repara con pocos cambios, no {self.method}.",
            )
        if self.goal == "repair" and self.staff == "fewest":
            yield Text(
                "Ask for either few changes or the fewest people, not both.",
                "Pida pocos cambios o el mínimo de personas, pero no ambos.",
            )
