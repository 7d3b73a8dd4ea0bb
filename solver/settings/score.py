"""The targets and weights of the score."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from solver.settings.fields import Group, setting
from solver.settings.rules import minutes
from solver.text import Text

OBJECTIVES = {
    "conditions": Text("Working conditions", "Condiciones de trabajo"),
    "structure": Text("Readable layout", "Estructura legible"),
    "rests": Text("Few changeovers", "Pocos relevos"),
    "balance": Text("Even workloads", "Carga equilibrada"),
}


def _share(default: float, label: tuple[str, str], help: tuple[str, str]) -> float:
    return setting(default, label, help, kind="float", within=(0, 1))


@dataclass(frozen=True)
class ScoreSettings(Group):
    conditions_weight: float = _share(
        0.52,
        ("Weight of working conditions", "Peso de las condiciones de trabajo"),
        (
            "Ideal time in position and at work, and a fair executive share.",
            "Tiempo ideal en posición y de trabajo, y reparto justo de ejecutivo.",
        ),
    )
    structure_weight: float = _share(
        0.27,
        ("Weight of a readable layout", "Peso de la estructura legible"),
        ("Sectors and rests form solid blocks.", "Sectores y descansos forman bloques."),
    )
    rests_weight: float = _share(
        0.15,
        ("Weight of few changeovers", "Peso de los pocos relevos"),
        ("Fewer, longer rests.", "Menos descansos, y más largos."),
    )
    balance_weight: float = _share(
        0.06,
        ("Weight of even workloads", "Peso de la carga equilibrada"),
        ("Everyone works about as long.", "Todos trabajan un tiempo parecido."),
    )
    currency_weight: float = _share(
        0.0,
        ("Weight of keeping ratings current", "Peso de mantener la habilitación"),
        ("Each person works much of the airspace.", "Cada persona pasa por mucho espacio aéreo."),
    )
    ranking: tuple[str, ...] | None = setting(
        None,
        ("Ranking of the objectives", "Orden de los objetivos"),
        (
            "Most important first. It sets the first four weights.",
            "Primero el más importante. Fija los cuatro primeros pesos.",
        ),
        kind="order",
        choices=tuple(OBJECTIVES),
    )
    ideal_position_minutes: int = minutes(
        45,
        ("Ideal position (min)", "Posición ideal (min)"),
        ("Best time in one sector and role.", "Tiempo ideal en un sector y puesto."),
    )
    ideal_work_minutes: int = minutes(
        90,
        ("Ideal work (min)", "Trabajo ideal (min)"),
        ("Best time between two rests.", "Tiempo ideal entre dos descansos."),
    )
    position_scale_minutes: int = minutes(
        30,
        ("Position scale (min)", "Escala de posición (min)"),
        ("A larger one forgives odd positions more.", "Si es mayor, tolera más las desviaciones."),
    )
    work_scale_minutes: int = minutes(
        75,
        ("Work scale (min)", "Escala de trabajo (min)"),
        ("A larger one forgives odd stretches more.", "Si es mayor, tolera más las desviaciones."),
    )
    min_executive_share: float = _share(
        0.4,
        ("Least executive share", "Parte mínima como ejecutivo"),
        ("Of the time that a person works.", "Del tiempo que trabaja una persona."),
    )
    max_executive_share: float = _share(
        0.6,
        ("Most executive share", "Parte máxima como ejecutivo"),
        ("Of the time that a person works.", "Del tiempo que trabaja una persona."),
    )

    @property
    def weights(self) -> dict[str, float]:
        """Each objective's weight. A ranking gives the thesis's rounded rank-order centroids."""
        if self.ranking is None:
            return {name: getattr(self, f"{name}_weight") for name in (*OBJECTIVES, "currency")}
        count = len(self.ranking)
        centroids = {
            name: round(sum(1 / k for k in range(rank, count + 1)) / count, 2)
            for rank, name in enumerate(self.ranking, 1)
        }
        return {name: centroids[name] for name in OBJECTIVES} | {"currency": self.currency_weight}

    @property
    def share_scale(self) -> float:
        """The farthest that an executive share can lie from its range."""
        return max(self.min_executive_share, 1 - self.max_executive_share) or 1.0

    def contradictions(self) -> Iterator[Text]:
        if self.min_executive_share > self.max_executive_share:
            yield Text(
                "The least executive share is above the most.",
                "La parte mínima como ejecutivo supera a la máxima.",
            )
        if not any(self.weights.values()):
            yield Text("Every weight is zero.", "Todos los pesos son cero.")
        names = [f"{name}_weight" for name in OBJECTIVES]
        if self.ranking and any(getattr(self, n) != getattr(ScoreSettings, n) for n in names):
            yield Text(
                "Give either a ranking of the objectives or their weights, not both.",
                "Indique el orden de los objetivos o sus pesos, pero no ambos.",
            )
