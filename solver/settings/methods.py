"""The registry of methods, and the settings that belong to one method alone.

The form, the flags, studies and comparisons all derive from it. It names each method's code and
does not import it, because numba is slow to load.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args

from solver.settings.fields import Group, setting
from solver.settings.rules import minutes
from solver.text import Text

Scheme = Literal["descent", "reduced", "basic", "skewed", "decomposition"]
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
            "Pasadas por las tres fases, desde cada una de las diez rotaciones fijas.",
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


@dataclass(frozen=True)
class TabuSettings(Group):
    sample: int = setting(
        1400,
        ("Swaps per step", "Intercambios por paso"),
        ("The best of these is made, even a worse one.", "Se hace el mejor, aunque empeore."),
        within=(1, 10_000),
    )
    tenure: int = setting(
        7,
        ("Tenure (steps)", "Permanencia (pasos)"),
        ("For how long a swap may not be undone.", "Cuánto tiempo no se puede deshacer un cambio."),
        within=(0, 10**6),
    )
    patience: int = setting(
        1000,
        ("Patience (steps)", "Paciencia (pasos)"),
        ("Steps without a gain that end a walk.", "Pasos sin mejora que terminan un recorrido."),
        within=(1, 10**8),
    )
    max_block_minutes: int = minutes(
        60,
        ("Longest block (min)", "Bloque máximo (min)"),
        ("The longest period that is swapped.", "El periodo más largo que se intercambia."),
    )


def _block_order(shortest: int, longest: int) -> Iterator[Text]:
    if shortest > longest:
        yield Text(
            f"The shortest block ({shortest} min) is longer than the longest ({longest} min).",
            f"El bloque mínimo ({shortest} min) supera al máximo ({longest} min).",
        )


@dataclass(frozen=True)
class MethodEntry:
    name: str
    label: Text
    help: Text
    # For a search, a module with `legalise`, `mend` and `improve`: see methods/driver.py.
    # Otherwise a function from a problem and settings to a roster.
    code: str
    settings: type[Group] | None = None  # they appear in Settings under the method's name
    searches: bool = True  # so it takes a seed, a limit and a roster to start from
    repairs: bool = False  # its module also has `repair`
    seeks_reserve: bool = False  # it obeys the setting `reserve`
    # A function that says whether the method's fixed patterns keep LC3 on a problem's own step.
    fits_step: str | None = None

    def load(self) -> Any:
        return pkgutil.resolve_name(self.code)


_BEST_FIRST = (
    MethodEntry(
        "hybrid",
        Text("Hybrid", "Híbrido"),
        Text(
            "Recommended: the best rosters, soonest.",
            "Recomendado: los mejores estadillos, y antes.",
        ),
        "solver.methods.hybrid",
        repairs=True,
        seeks_reserve=True,
    ),
    MethodEntry(
        "tabu",
        Text("Tabu", "Tabú"),
        Text(
            "Tabu search, a published method, for comparison.",
            "Búsqueda tabú, un método publicado, para comparar.",
        ),
        "solver.methods.published.tabu",
        TabuSettings,
    ),
    MethodEntry(
        "vns",
        Text("VNS", "VNS"),
        Text(
            "Variable neighbourhood search, a published method, for comparison.",
            "Búsqueda de entorno variable, un método publicado, para comparar.",
        ),
        "solver.methods.published.vns",
        VnsSettings,
    ),
    MethodEntry(
        "sa",
        Text("SA", "SA"),
        Text(
            "Simulated annealing, an earlier method, for comparison.",
            "Recocido simulado, un método anterior, para comparar.",
        ),
        "solver.methods.published.sa",
        SaSettings,
    ),
    MethodEntry(
        "template",
        Text("Template", "Rotación fija"),
        Text(
            "The fixed patterns that centres use by hand. It may break rules.",
            "Los patrones fijos que los centros usan a mano. Puede incumplir reglas.",
        ),
        "solver.methods.template:template_roster",
        searches=False,
        fits_step="solver.methods.template:keeps_rest",
    ),
)
REGISTRY = {entry.name: entry for entry in _BEST_FIRST}


def bears_on(setting_name: str, method: str) -> bool:
    """Whether a setting, by its dotted name, is not one that belongs to another method."""
    if setting_name == "reserve":
        return REGISTRY[method].seeks_reserve
    group, dot, _ = setting_name.partition(".")
    return not dot or group == method or group not in REGISTRY
